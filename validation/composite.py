"""Filled tubes and encased shapes, against the tests of Denavit's Composite-Column-Database."""

import csv
import math
from collections import defaultdict
from pathlib import Path

import numpy as np

import fibersec as fs
from validation.common import Chapter, Finding, page, table

_STUB = 4.0  # the length over the depth
_MODULUS = 200_000.0


def _rows(path: Path) -> list[dict]:
    def read(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    with path.open(encoding="utf-8", newline="") as file:
        return [{key: read(cell) for key, cell in row.items()} for row in csv.DictReader(file)]


def tube(row) -> fs.Section:
    depth, is_round = row["h_mm"], row["shape"] == "circle"
    return fs.Section(
        shape=fs.Circle(diameter=depth)
        if is_round
        else fs.Rectangle(width=row["b_mm"], depth=depth),
        concrete=fs.Concrete(fc=row["fc_mpa"]),
        confinement=[fs.Tube(thickness=row["t_mm"], fy=row["fy_mpa"])],
    )


def encased(row) -> fs.Section:
    """The table has no ties, so the concrete is unconfined. h lies along the web."""
    sizes = {"depth": "d_mm", "width": "bf_mm", "web": "tw_mm", "flange": "tf_mm"}
    profile = fs.IProfile(
        **{name: row[key] for name, key in sizes.items()}, steel=fs.Steel(fy=row["fy_mpa"])
    )
    bars = []
    if row["db_mm"]:
        x, y = (row[side] / 2 - row["to_bar_centre_mm"] for side in ("b_mm", "h_mm"))
        corners, steel = [(x, y), (-x, y), (x, -y), (-x, -y)], fs.Steel(fy=row["fy_bars_mpa"])
        bars = [fs.PointBars(diameter=row["db_mm"], points=corners, steel=steel)]
    return fs.Section(
        shape=fs.Rectangle(width=row["b_mm"], depth=row["h_mm"]),
        concrete=fs.Concrete(fc=row["fc_mpa"]),
        profiles=[profile],
        bars=bars,
    )


def _loading(row) -> str:
    if row["e_top_mm"] or row["e_bottom_mm"]:
        return "eccentric"
    return "stubs" if row["length_mm"] <= _STUB * row["h_mm"] else "slender, concentric"


def _kind(row) -> str:
    """Compact walls are within AISC 360's limits, from memory."""
    if "shape" not in row:
        return "encased"
    ratio, stiffness = max(row["h_mm"], row["b_mm"]) / row["t_mm"], _MODULUS / row["fy_mpa"]
    if row["shape"] == "circle":
        return "round" if ratio <= 0.15 * stiffness else "round, slender wall"
    return (
        "rectangular" if ratio - 2 <= 2.26 * math.sqrt(stiffness) else "rectangular, slender wall"
    )


def predicted(row) -> float:
    section, length = (tube if "shape" in row else encased)(row), row["length_mm"]
    if _loading(row) == "stubs":
        return fs.stub_column(section).squash
    ends = row["e_top_mm"], row["e_bottom_mm"]
    bow = math.copysign(length / 1000, sum(ends))
    angle = 90 * (row.get("axis") == "weak")
    return fs.slender_capacity(section, length, ends, "general", angle=angle, bow=bow).capacity


def ratios(data: Path, wanted=lambda group: True) -> tuple[dict, list[str]]:
    """Tested over predicted load by kind and loading, and why any test is refused."""
    found, refused = defaultdict(list), []
    for row in _rows(data / "tubes.csv") + _rows(data / "encased.csv"):
        if wanted(group := (_kind(row), _loading(row))):
            try:
                ratio = 1e3 * row["p_test_kn"] / predicted(row)
            except fs.InputError as error:
                refused.append(f"{row['reference']} {row['specimen']}: {error}")
            else:
                found[group].append(ratio)
    return {group: np.array(found[group]) for group in sorted(found)}, refused


def round_stubs(data: Path, model: str) -> np.ndarray:
    rows = [r for r in _rows(data / "tubes.csv") if (_kind(r), _loading(r)) == ("round", "stubs")]
    loads = [fs.stub_column(tube(row).replace(model=model)).squash for row in rows]
    return 1e3 * np.array([row["p_test_kn"] for row in rows]) / loads


def scatter(values) -> tuple[float, float]:
    return values.mean(), values.std(ddof=1) / values.mean()


def chapter(data: Path | None) -> Chapter:
    if data is None:
        return Chapter("", [])
    found, refused = ratios(data)
    cells = {group: "{:.2f} ({:.3f})".format(*scatter(own)) for group, own in found.items()}
    rows = [
        (*group, len(own), cells[group], f"{(own < 0.85).mean():.0%}")
        for group, own in found.items()
    ]
    text = page(
        "## Tubes and encased shapes",
        "Pinned columns from Denavit's Composite-Column-Database, with all defaults and nothing "
        f"fitted. A stub is concentric and at most {_STUB:g} depths long, and is given its squash "
        "load. The rest are by `general`, with a bow of L/1000. A wall is slender beyond AISC "
        "360's compact limit. The table of encased shapes has no ties, so their concrete is "
        "unconfined. Slender concentric tests scatter widely, as their real bows and end "
        f"restraints are not known. Refused as input: {'; '.join(refused) or 'none'}.",
        table(["kind", "loading", "tests", "tested over predicted load (CoV)", "below 0.85"], rows),
        "Sakino's law is on the safe side of these round stubs, which do not include his own. With "
        '`model = "mander"` at the same hoop stress they have '
        "{:.2f} ({:.3f}).".format(*scatter(round_stubs(data, "mander"))),
    )
    result = (
        f"Tested over predicted load (CoV): round stubs {cells['round', 'stubs']}; eccentric round "
        f"tubes {cells['round', 'eccentric']}, rectangular ones "
        f"{cells['rectangular', 'eccentric']} and encased shapes {cells['encased', 'eccentric']}."
    )
    against = f"{sum(map(len, found.values())):,} tests"
    heading = "Tubes and encased shapes"
    return Chapter(text, [Finding("Composite and slender columns", heading, against, result)])
