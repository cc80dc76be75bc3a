"""Seeded tubes, encased shapes, jackets and prestressed piles, with nothing centred."""

import random

import fibersec as fs
from validation.realistic_columns import materials, transverse


def _tube(r, width, depth):
    shape = r.choice([fs.Circle(diameter=width), fs.Rectangle(width=width, depth=depth)])
    wall = fs.Tube(thickness=width / r.choice([25, 40, 80]), fy=r.choice([275, 355, 460]))
    return {"shape": shape, "confinement": [wall], "bars": []}


def _encased(r, width, depth):
    sizes = {"depth": 0.3 * width, "width": 0.2 * width, "web": 10, "flange": 16}
    place = {"angle": r.uniform(0, 180), "centre": (r.uniform(-30, 30), r.uniform(-30, 30))}
    kind = r.choice([fs.IProfile, fs.CrossProfile])
    return {"profiles": [kind(**sizes, **place, steel=fs.Steel(fy=345))]}


def _jacketed(r, width, depth):
    x, y, shift = width / 2 - 130, depth / 2 - 130, r.uniform(-20, 20)
    old = fs.Section(
        shape=fs.Polygon(points=[(shift - x, -y), (shift + x, -y), (shift + x, y), (shift - x, y)]),
        cover=25,
        concrete=fs.Concrete(fc=20),
        steel=fs.Steel(fy=280),
        bars=[fs.PerimeterBars(diameter=16, spacing=200)],
        confinement=[fs.Ties(diameter=6, spacing=200, fy=240)],
    )
    return {"existing": old, "preload": r.choice([0, 0.3, 0.6]) * 20 * 4 * x * y}


def _prestressed(r, width, depth):
    keys = {"area": 140, "steel": "strand 270", "prestress": r.choice([900, 1200])}
    rows = [(r.choice([2, 3]), depth / 2 - 90), (r.choice([3, 5]), 90 - depth / 2)]
    x = width / 2 - 90
    return {"bars": [fs.RowBars(count=n, start=(-x, y), end=(x, y), **keys) for n, y in rows]}


KINDS = _tube, _encased, _jacketed, _prestressed


def composite_column(seed: int) -> fs.Section:
    r = random.Random(seed)
    width = r.randrange(500, 801, 50)
    depth = width * r.choice([1, 1.2, 1.5])
    plain = {
        "shape": fs.Rectangle(width=width, depth=depth),
        "bars": [fs.PerimeterBars(diameter=20, spacing=250)],
        "confinement": [transverse(r, "ties")],
    }
    return fs.Section(**materials(r) | plain | KINDS[seed % len(KINDS)](r, width, depth))
