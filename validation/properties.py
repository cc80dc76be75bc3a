"""What must hold for every realistic column. Each check takes a seed of `realistic_columns`.

Run it over many from the project's root: python -m validation.properties [--columns 2000]
"""

import argparse
import json
import math
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import fibersec as fs
from validation.common import ROOT, page, table
from validation.oracles import ORACLES
from validation.realistic_columns import KINDS, column

MOST_UNSAFE, MOST_SAFE = -0.01, 0.03
MOST_OVERLOAD = 1.005  # the accuracy of the utilisation that measures it
MOST_GAIN = 1.001  # of a longer column; the analysis follows its curves in straight steps

_LOADS = {"peak": 1, "ultimate": 1, "aci318": 4, "ec2": 4}
_SLENDER = ("general", "ec2", "ma", "aci318", "sine", "gb50010")


def section_of(seed: int) -> fs.Section:
    return fs.Section.from_dict(column(seed)[1])


def _round_of(seed: int) -> int:
    return seed // len(KINDS)


def _methods(section: fs.Section, names) -> list[str]:
    """Eurocode 2 ends at C90."""
    return [name for name in names if name != "ec2" or section.concrete.fc <= 90]


def _surface(section: fs.Section, method: str):
    return fs.interaction_surface(section, 4, 3, method if method in ORACLES else "peak")


def utilisation_errors(seed: int) -> dict[str, list[float]]:
    """By method, ours over the strip solver's, less 1. Below zero is unsafe."""
    section, errors, thorough = section_of(seed), {}, _round_of(seed) % 20 == 0
    for method in _methods(section, ORACLES):
        oracle = ORACLES[method](section)
        loads = oracle.loads(np.random.default_rng(seed), _LOADS[method])
        ours = _surface(section, method).utilisation(*loads.T)
        errors[method] = [
            used / oracle.utilisation(load, used, thorough) - 1
            for load, used in zip(loads, ours.tolist(), strict=True)
        ]
    return errors


def slender_figures(seed: int) -> dict[str, tuple[float, float]]:
    """By method: the largest utilisation of an end's section at the capacity, and the capacity of
    a longer column over the shorter one's. The rounds of seeds take the methods in turn."""
    section, random = section_of(seed), np.random.default_rng(seed)
    angle = random.choice([0, 90, 180, 270, *random.uniform(0, 360, 4)])
    along = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    outline = np.array(section.layout.outline.convex_hull.exterior.coords)
    depth = np.ptp(outline @ along[::-1])
    top = depth * random.choice([0, 0.03, 0.1, 0.3, 1, 2]) * random.choice([-1, 1])
    ends = np.array([top, top * random.choice([1, 1, 0.5, 0, -0.5, -0.95, -1])])
    shorter = depth * random.uniform(0.5, 12)
    lengths = shorter, shorter * random.choice([1.05, 1.4, 2])
    support = random.choice(["pinned", "pinned", "pinned", "cantilever"])
    names = [_SLENDER[_round_of(seed) % len(_SLENDER)]]
    names += ["jiang-teng"] * (section.shape.type == "circle" and column(seed)[0] == "wrap")
    found = {}
    for method in _methods(section, names) or ["general"]:
        given = {"angle": angle, "support": "pinned" if method == "aci318" else support}
        given["options"] = {"creep": random.choice([0, 2])} if method == "ec2" else None
        try:
            first, second = (
                fs.slender_capacity(section, length, ends, method, **given).capacity
                for length in lengths
            )
        except fs.InputError as error:
            if "use 'general'" in str(error) or "use 'ma'" in str(error):
                continue  # the method says that it does not apply
            raise
        most = max(first, second)
        used = _surface(section, method).utilisation(most, *np.outer(along, most * ends))
        found[method] = float(used.max()), second / first
    return found


def pushover_fall(seed: int) -> float | None:
    """The largest step back in displacement; None if the column cannot stand the load given."""
    section, random = section_of(seed), np.random.default_rng(seed)
    axial = random.choice([0, 0.05, 0.15, 0.3, 0.5]) * fs.stub_column(section).squash
    try:
        pushed = fs.pushover(
            section,
            axial,
            length=section.assembly.radius * random.uniform(4, 24),
            angle=random.choice([0, 90, 180, random.uniform(0, 360)]),
            support=random.choice(["cantilever", "fixed"]),
            p_delta=random.random() < 0.7,
        )
    except fs.CapacityError:
        if axial == 0:
            raise
        return None
    states = [state.displacement for state in pushed.states.values()]
    return float(-min(np.diff(pushed.displacement).min(), np.diff(states).min(), states[0]))


def least_capacity(seed: int) -> float:
    """Of every analysis that picks its own loads. An error from one is a fault."""
    section, angle = section_of(seed), 37.0 * seed % 360
    found = [fs.stub_column(section).squash, fs.balanced(section, angle).curvature]
    for method in _methods(section, ORACLES):
        found.append(np.ptp(fs.interaction(section, angle, 12, method).moment))
        found.append(np.ptp(fs.interaction_surface(section, 4, 7 + seed % 6, method).mx))
    return float(np.min(found))


def _figures(seed: int) -> dict:
    warnings.simplefilter("ignore", fs.RangeWarning)
    found = {"seed": seed, "refused": []}
    for check in (utilisation_errors, slender_figures, pushover_fall, least_capacity):
        try:
            found[check.__name__] = check(seed)
        except fs.FibersecError as error:
            found["refused"].append(f"{check.__name__}: {error}")
    return found


def _named(seeds) -> str:
    seeds = sorted(set(seeds))
    return f"{len(seeds)} (seeds {', '.join(map(str, seeds[:12]))})" if seeds else "0"


def _utilisation_rows(results):
    for method in ORACLES:
        pairs = [
            (row["seed"], error)
            for row in results
            for error in row.get("utilisation_errors", {}).get(method, [])
        ]
        errors = np.array([error for _, error in pairs])
        yield (
            f"`{method}`",
            len({seed for seed, _ in pairs}),
            len(errors),
            "{:+.2%} to {:+.2%}".format(*np.percentile(errors, [0.5, 99.5])),
            f"{errors.min():+.2%} to {errors.max():+.2%}",
            _named(seed for seed, error in pairs if error < MOST_UNSAFE),
            _named(seed for seed, error in pairs if error > MOST_SAFE),
        )


def _slender_rows(results):
    for method in (*_SLENDER, "jiang-teng"):
        rows = [
            (row["seed"], *row["slender_figures"][method])
            for row in results
            if method in row.get("slender_figures", {})
        ]
        if rows:
            _, used, gain = np.array(rows).T
            broken = (seed for seed, u, g in rows if u > MOST_OVERLOAD or g > MOST_GAIN)
            yield f"`{method}`", len(rows), f"{used.max():.4f}", f"{gain.max():.4f}", _named(broken)


def report(results: list[dict]) -> str:
    kinds = Counter(column(row["seed"])[0] for row in results)
    falls = {row["seed"]: row.get("pushover_fall") for row in results}
    pushed = {seed: fall for seed, fall in falls.items() if fall is not None}
    return page(
        "# Realistic columns",
        f"`python -m validation.properties` rewrites this page. It makes {len(results):,} seeded "
        f"columns of {len(kinds)} kinds: tied rectangles, unsymmetric bars, spirals and hoops, "
        "hollow piers, I, L, T and C walls, polygons, multi-spirals, straps, wraps and no "
        "confinement. They are of 20 to 120 MPa, a third with concrete tension. The tests run the "
        "same checks on a few.",
        "## Utilisation",
        "A strip solver that shares no code with the engine or the analyses puts random loads on "
        "each method's surface, from the method's definition; it takes the section's zones and "
        "laws as given. Where our utilisation is not 1, and for every load of one column in 20, it "
        "also searches the ray for where it first leaves. An error is our utilisation over its, "
        "less 1, so below zero is unsafe. `ec2` has no column above C90.",
        table(
            [
                "method",
                "columns",
                "loads",
                "99% of errors",
                "all",
                "over 1% unsafe",
                "over 3% safe",
            ],
            _utilisation_rows(results),
        ),
        "## Slender columns",
        "Each column takes one method in turn, at a random angle, with random end eccentricities "
        "and two lengths. An end's utilisation is that of its first-order load at the capacity, on "
        f"the method's own code or else on `peak`. The largest figures are shown. Up to "
        f"{MOST_OVERLOAD} is the accuracy of that "
        f"utilisation, and up to {MOST_GAIN} that of the capacity.",
        table(
            ["method", "columns", "an end's utilisation", "longer over shorter", "beyond either"],
            _slender_rows(results),
        ),
        "## Pushover and refusals",
        table(
            ["check", "columns", "faults"],
            [
                (
                    "A pushover's displacement falls, of those that stand the load given.",
                    len(pushed),
                    _named(seed for seed, fall in pushed.items() if fall > 0),
                ),
                (
                    "An analysis is refused under a load that was not given.",
                    len(results),
                    _named(row["seed"] for row in results if row["refused"]),
                ),
            ],
        ),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--columns", type=int, default=2000)
    parser.add_argument("--log", type=Path, help="a file for each column's figures, as JSON lines")
    arguments, results = parser.parse_args(), []
    with ProcessPoolExecutor() as pool:
        for row in pool.map(_figures, range(arguments.columns)):
            results.append(row)
            if arguments.log:
                with arguments.log.open("a", encoding="utf-8") as log:
                    log.write(json.dumps(row) + "\n")
    (ROOT / "docs" / "realistic-columns.md").write_text(report(results), encoding="utf-8")
    print("Wrote docs/realistic-columns.md")


if __name__ == "__main__":
    main()
