"""Ma et al. 2016: the nominal-curvature method beside the exact analysis, and the paper's Table
1."""

import itertools
import math

import numpy as np

import fibersec as fs
from fibersec.units import kN
from validation import paper_tables
from validation.common import Chapter, Finding, page, percent, table

DIAMETER = 150
STRAPS, STEEL = (0.09, 0.25, 0.5), (0.02, 0.03, 0.04)
SLENDERNESS, ECCENTRICITY = (4, 8, 12, 16, 20, 25, 30), (0.05, 0.1, 0.2, 0.4, 0.7, 1.0)


def strapped(straps: float, steel: float = 0.02, depth: float = 120, bars: int = 4) -> fs.Section:
    return fs.Section(
        shape=fs.Circle(diameter=DIAMETER),
        concrete=fs.Concrete(fc=60),
        steel=fs.Steel(fy=460),
        bars=[
            fs.RingBars(
                area=steel * math.pi * DIAMETER**2 / 4 / bars,
                count=bars,
                radius=depth - DIAMETER / 2,
            )
        ],
        confinement=[fs.Straps(ratio=straps)],
    )


def _ratios() -> dict[str, np.ndarray]:
    variants = {
        "defaults: Eqs. 18 and 19, consistent block": {},
        "Eq. 20 for ξ2": {"xi2": "eq20"},
        "Eq. 17 for ξ1": {"xi1": "eq17"},
        "Eq. 16 for Nbal": {"balanced_load": "eq16"},
        "the block as printed": {"resistance": "printed"},
        "fiber resistance": {"resistance": "fibers"},
    }
    found = {name: [] for name in variants}
    for straps, steel in itertools.product(STRAPS, STEEL):
        section = strapped(straps, steel)
        for slenderness, eccentricity in itertools.product(SLENDERNESS, ECCENTRICITY):
            column = {"length": slenderness * DIAMETER, "eccentricity": eccentricity * DIAMETER}
            exact = fs.slender_capacity(section, **column).axial
            for name, options in variants.items():
                found[name].append(
                    fs.slender_capacity(section, **column, method="ma", options=options).axial
                    / exact
                )
    shape = tuple(map(len, (STRAPS, STEEL, SLENDERNESS, ECCENTRICITY)))
    return {name: np.reshape(ratios, shape) for name, ratios in found.items()}


def _over_exact(sections, slenderness, method: str) -> str:
    ratios = [
        fs.slender_capacity(
            section, length * section.shape.diameter, e * section.shape.diameter, method
        )._over_exact
        for section, length, e in itertools.product(sections, slenderness, ECCENTRICITY)
    ]
    return f"{min(ratios):.2f} to {max(ratios):.2f}"


def _layout_rows():
    for name, bars in (("two layers, as in Eqs. 37 and 38", 2), ("four bars on a circle", 4)):
        tested, whole = (
            [strapped(s, steel, bars=bars) for s, steel in itertools.product(straps, STEEL)]
            for straps in ((0.09, 0.178), STRAPS)
        )
        yield name, _over_exact(tested, (4, 8), "ma"), _over_exact(whole, SLENDERNESS, "ma")


def _wrapped_range() -> str:
    sections = [
        fs.Section(
            shape=fs.Circle(diameter=600),
            cover=40,
            concrete=fs.Concrete(fc=30),
            steel=fs.Steel(fy=420),
            bars=[fs.RingBars(diameter=bar, count=12)],
            confinement=[fs.Wrap(thickness=1, layers=layers, modulus=80e3, rupture_strain=0.012)],
        )
        for bar, layers in itertools.product((20, 32), (2, 4, 8))
    ]
    return _over_exact(sections, (2.5, 5, 7.5, 10, 12.5), "jiang-teng")


def _table_1_rows():
    for depth, straps, curvature, axis, load in paper_tables.MA:
        point = fs.balanced(strapped(straps, depth=depth))
        eq_16 = (3.8 * straps + 0.05) * 60 * math.pi * DIAMETER**2 / 4
        yield (
            depth,
            straps,
            percent(1e3 * point.curvature / curvature, 1),
            percent(point.depth / axis, 1),
            f"{load:,.0f}",
            f"{point.axial / kN:,.0f}",
            f"{eq_16 / kN:,.0f}",
        )


def _largest(ratios: np.ndarray) -> str:
    at = np.unravel_index(ratios.argmax(), ratios.shape)
    text = f"{ratios.max():.2f}"
    return f"**{text}** ({ECCENTRICITY[at[1]]:g})" if ratios.max() > 1.005 else text


def chapter() -> Chapter:
    ratios = _ratios()
    default = next(iter(ratios.values()))
    overall = [
        (
            n,
            f"{r.mean():.3f}",
            f"{r.min():.2f}",
            f"{r.max():.2f}",
            f"{(r > 1.005).mean():.0%}",
            f"{(r > 1.05).mean():.0%}",
        )
        for n, r in ratios.items()
    ]
    places = [
        (straps, *(_largest(default[i, :, j]) for j in range(len(SLENDERNESS))))
        for i, straps in enumerate(STRAPS)
    ]
    text = page(
        "## Slender columns in straps and wraps",
        f"The capacity by `ma` over that by `general`, for {default.size} columns like the "
        "paper's: 150 mm, 60 MPa, four bars, ρv from 0.09 to 0.5, steel from 2 to 4%, l/D from 4 "
        "to 30 and e/D from 0.05 to 1. Above 1 the method is unsafe.",
        table(
            ["variant", "mean", "least", "largest", "share above 1.005", "share above 1.05"],
            overall,
        ),
        "The largest ratio with the defaults. Unsafe ones are bold, with the e/D at which they "
        "occur.",
        table(["ρv", *(f"l/D = {s}" for s in SLENDERNESS)], places),
        "The paper's 18 tests span l/D of 4 to 8 and ρv up to 0.178, and it compares its method "
        "with nothing else. Its equations have two layers of steel; with bars on a circle the "
        "method is less safe.",
        table(["steel", "in the tested range", "in the paper's whole range"], _layout_rows()),
        f"`jiang-teng` over `general` is {_wrapped_range()}, for 600 mm wrapped circles of 30 MPa "
        "with 1.3 and 3.4% steel, two to eight layers, l/D up to 12.5 and the same eccentricities.",
        "### The paper's Table 1",
        "Its curvatures and depths follow from effective depths of 110, 120 and 130 mm, not from "
        "the printed 0.75D and 0.85D. Its balanced loads cannot be right: they grow with the "
        "square of the depth, and the last exceeds the 2,105 kN that the whole concrete section "
        "carries at fcc. Ours are for 2% steel.",
        table(
            ["d [mm]", "ρv", "curvature", "depth", "its Nbal [kN]", "ours [kN]", "Eq. 16 [kN]"],
            _table_1_rows(),
        ),
    )
    findings = [
        Finding(
            "Slender capacity by `ma`",
            "Slender columns in straps and wraps",
            f"`general`, on {default.size} strapped columns",
            f"**Often unsafe.** It gives {default.min():.2f} to {default.max():.2f} times the "
            "exact capacity.",
        )
    ]
    return Chapter(text, findings)
