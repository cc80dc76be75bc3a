"""How time and memory grow with the size of the work, and what starting a process costs."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

import fibersec as fs
from validation.building import write_building
from validation.common import ROOT, example, page, table
from validation.etabs_table import write_table

MPHI = ["-m", "fibersec", "mphi", str(ROOT / "sections" / "tied-square.toml"), "--axial", "2000kN"]
_STUDY = """
import sys, fibersec as fs
from resource import RUSAGE_CHILDREN, RUSAGE_SELF, getrusage
if __name__ == "__main__":
    section, count, output = sys.argv[1:]
    cases = fs.samples({"concrete.fc": ("uniform", 25, 45)}, int(count), seed=1)
    fs.study(fs.load(section), cases, arguments={"axial": 2e6}, output=output, progress=False)
    print(max(getrusage(who).ru_maxrss for who in (RUSAGE_SELF, RUSAGE_CHILDREN)))
"""
_EVERY_KERNEL = [
    "report", MPHI[3], "-o", "report.html", "--method", "ec2", "--axial", "2MN", "--length", "6m",
    "--eccentricity", "50", "--loads", str(ROOT / "docs" / "examples" / "loads.csv"),
]  # fmt: skip
_CHECK = ["check", MPHI[3], _EVERY_KERNEL[-1]]
_COLUMN = ["column", *_CHECK[1:], "--code", "ec2", "--length", "3m", "--report", "column.html"]
_CYCLIC = ["cyclic", MPHI[3], "--length", "3m", "--amplitude", "2%"]


def seconds(work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def python(*arguments, **options) -> str:
    done = subprocess.run(
        [sys.executable, *arguments], check=True, capture_output=True, text=True, **options
    )
    return done.stdout


def _peak_bytes(work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _with_bars(count: int):
    arguments = {
        "shape": fs.Circle(diameter=8000),
        "concrete": fs.Concrete(fc=40),
        "steel": fs.Steel(fy=450),
        "bars": [fs.RingBars(area=20000 / count, count=count, radius=3800)],
    }
    return lambda: fs.moment_curvature(fs.Section(**arguments), 1e8)


def _cycled(section, steps: int, strips: int):
    history = 5e-5 * np.sin(np.arange(steps) / 50)
    return lambda: fs.cyclic(section, 2e6, history, divisions=strips)


def growth() -> str:
    section = example("tied-square")
    state = fs.moment_curvature(section, 2e6).peak
    loads = np.random.default_rng(1).uniform(-1, 1, (3, 100_000)) * [[1e7], [8e8], [8e8]]
    pairs = {
        "loads on a new `peak` surface, 10,000 to 100,000": [
            lambda n=n: fs.interaction_surface(section, 4, 3).utilisation(*loads[:, :n])
            for n in (10_000, 100_000)
        ],
        "points of a `peak` surface, 1,080 to 10,800": [
            lambda n=n: fs.interaction_surface(section, n) for n in (36, 360)
        ],
        "points, 2,000 to 20,000": [
            lambda n=n: fs.moment_curvature(section, 2e6, points=n) for n in (2000, 20000)
        ],
        "fibers of a state, 10,000 to 100,000": [lambda n=n: state.fibers(n) for n in (100, 316)],
        "bars, 200 to 2,000, with the section's building": [_with_bars(n) for n in (200, 2000)],
        "cyclic steps, 10,000 to 100,000": [_cycled(section, n, 100) for n in (10_000, 100_000)],
        "cyclic strips, 200 to 2,000, once meshed": [
            _cycled(section, 10_000, n) for n in (200, 2000)
        ],
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for count in (20_000, 200_000):
            write_table(path := Path(folder, f"{count}.csv"), count)
            name = "rows of an ETABS table, 20,000 to 200,000"
            pairs.setdefault(name, []).append(partial(fs.read_loads, path))
        for storeys in (2, 20):
            (own := Path(folder, str(storeys))).mkdir()
            name = "columns of a schedule, 100 to 1,000, and their sections"
            pairs.setdefault(name, []).append(
                partial(fs.check_schedule, write_building(own, "aci318", storeys))
            )
        for name, works in pairs.items():
            small, large = np.min([[seconds(work) for work in works] for _ in range(5)], axis=0)
            less, more = map(_peak_bytes, works)
            rows.append((name, f"{large / small:.1f}", f"{more / less:.1f}"))
    if sys.platform != "win32":
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "study.py")
            script.write_text(_STUDY)
            runs = []
            for count in ("1000", "10000"):
                start = time.perf_counter()
                memory = int(python(script, MPHI[3], count, Path(folder, f"{count}.csv")))
                runs.append((time.perf_counter() - start, memory))
        ratios = [f"{large / small:.2f}" for small, large in zip(*runs, strict=True)]
        rows.append(("sections in a study, 1,000 to 10,000 (largest process)", *ratios))
    return table(["ten times the", "time, times", "peak memory, times"], rows)


def first_run() -> str:
    """In a copy of the package whose cache folders cannot be made."""
    rows = []
    for arguments in (MPHI[2:], _CHECK, _COLUMN, _CYCLIC, _EVERY_KERNEL):
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "fibersec")
            shutil.copytree(ROOT / "fibersec", copy, ignore=shutil.ignore_patterns("__pycache__"))
            (copy / "engine" / "__pycache__").touch()
            environment = os.environ | {"XDG_CACHE_HOME": folder, "PYTHONPATH": folder}
            run = partial(python, *MPHI[:2], *arguments, cwd=folder, env=environment)
            first, later = seconds(run), seconds(run)
        rows.append((f"`{arguments[0]}`", f"{first - later:.0f} s", f"{later:.1f} s"))
    return page(
        "The first run of a command compiles its kernels, and says so. The `report` here has a "
        "code's check and a slender column, so it needs the most kernels; it, `slender`, `column` "
        "and a column's `cyclic` compile on two cores. These are measured where the package's "
        "folder can hold no cache, which then goes to the user's own folder.",
        table(["command", "compiling", "a later run"], rows),
    )
