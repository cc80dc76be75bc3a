"""A generated building: section files, an ETABS table in equilibrium, and their schedule."""

import csv
from pathlib import Path

import numpy as np
import tomli_w

import fibersec as fs
from validation.etabs_table import STATIONS, TITLE, UNITS


def _section(size: int) -> fs.Section:
    side, bars = 400 + 25 * size, 3 + size // 5
    return fs.Section(
        shape=fs.Rectangle(width=side, depth=side + 50 * (size % 3)),
        cover=40,
        concrete=fs.Concrete(fc=35),
        steel=fs.Steel(fy=500),
        bars=[fs.PerimeterBars(diameter=25, along_width=bars, along_depth=bars)],
        confinement=[fs.Ties(diameter=10, spacing=150, fy=500, legs_x=bars, legs_y=bars)],
    )


def write_building(folder: Path, code: str, storeys=20, columns=50, cases=50, seed=0) -> Path:
    """Each storey has a section of its own, up to 20. Returns the schedule's file."""
    random, rows, entries = np.random.default_rng(seed), [], {}
    for level in range(storeys):
        size, storey = level % 20, f"Story{storeys - level}"
        entries.setdefault(size, []).append(storey)
        side = 0.4 + 0.025 * size
        for column, case in np.ndindex(columns, cases):
            axial = -35e3 * side**2 * random.uniform(0.03, 0.4)
            bottom, top = 35e3 * side**3 * random.uniform(-0.05, 0.05, (2, 2))
            v3, v2 = (bottom - top) / STATIONS[-1]
            member = level * columns + column + 1
            for station in STATIONS:
                m2, m3 = bottom + (top - bottom) * station / STATIONS[-1]
                forces = np.round([axial + 25 * side**2 * station, v2, v3, 0.1, m2, m3], 4)
                labels = storey, f"C{column + 1}", member, f"ULS{case + 1}", "Combination", ""
                rows.append([*labels, station, *forces, member, station])
    with (folder / "forces.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([[TITLE], list(UNITS), list(UNITS.values()), *rows])
    for size in entries:
        _section(size).save(folder / f"s{size + 1}.toml")
    named = [{"section": f"s{size + 1}.toml", "storeys": own} for size, own in entries.items()]
    keys = {"code": code, "loads": "forces.csv", "columns": named}
    (folder / "building.toml").write_text(tomli_w.dumps(keys), encoding="utf-8")
    return folder / "building.toml"
