"""The benchmark's headline: detailed sections against the first release and against OpenSees."""

import compileall
import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import fibersec as fs
from fibersec.opensees.run import openseespy, take_step
from validation import scaling
from validation.common import ROOT, crushing_load, example, percent, table
from validation.etabs_table import write_table
from validation.realistic_columns import column
from validation.timed_works import read_curve

RELEASE = "d6dd986"
SKEW = 30
_STRIPS = (10, 15, 20, 30, 45, 70, 100, 150, 220, 330, 500)
_SAME_ACCURACY = 0.002  # of the peak moment, anywhere on the curve


def sections() -> dict[str, fs.Section]:
    return {
        "tied": example("tied-square"),
        "spiral": example("spiral-pier"),
        "five-spiral": example("five-spiral"),
        "L-shaped": example("tied-ell"),
        "wall": fs.load(ROOT / "fibersec" / "io" / "starters" / "wall.toml"),
    }


def load_on(section: fs.Section) -> float:
    return 0.2 * crushing_load(section)


@contextmanager
def released_package():
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "fibersec"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        yield Path(folder)


@contextmanager
def worker(package: Path, **environment):
    """Gives a function that times one of `timed_works` with the package in that folder."""
    command = [sys.executable, "-P", ROOT / "validation" / "timed_works.py"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        command, env=os.environ | {"PYTHONPATH": str(package)} | environment, **pipes
    ) as process:

        def timed(work, repeats, section=None, *arguments):
            details = section and section.to_dict()
            print(json.dumps([work, repeats, details, arguments]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield timed


def race(before, after, rounds, *request):
    """The median ratio of the times, taken in turns; the later's time; the ratio of the results."""
    runs = np.array([(before(*request), after(*request)) for _ in range(rounds)])
    ratios = np.median(runs[:, 0] / runs[:, 1], axis=0)
    print(f"{request[0]}: {ratios[0]:.2f}", file=sys.stderr)
    return ratios[0], float(np.median(runs[:, 1, 0])), 1 / ratios[1]


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1e3 * seconds:.3g} ms"


def _ratio(ratio: float) -> str:
    return f"{ratio:.0f}" if ratio >= 20 else f"{ratio:.2f}" if ratio < 3 else f"{ratio:.1f}"


def _row(work: str, results, *more):
    ratios = [result[0] for result in results]
    cells = (f"{_ratio(result[0])} ({_time(result[1])})" for result in results)
    typical = statistics.geometric_mean(ratios)
    return work, *cells, f"**{_ratio(typical)}**", _ratio(min(ratios)), *more


def _widest(results) -> str:
    return percent(max((result[2] for result in results), key=lambda ratio: abs(ratio - 1)))


def against_release(release: Path) -> str:
    found, rows = sections(), []
    cracking = fs.Section.from_dict(column(4)[1])
    with worker(release) as old, worker(ROOT) as new, worker(ROOT, NUMBA_NUM_THREADS="1") as one:
        for timed in (old, new, one):  # so that none compiles while it is timed
            timed("surface", 1, found["tied"], 1), timed("curve", 1, found["tied"], 0, 0)
        works = {
            "a curve with its states and ductility": lambda s: (25, "curve", 8, s, load_on(s), 0),
            f"the same at {SKEW}°": lambda s: (25, "curve", 8, s, load_on(s), SKEW),
            "a new section, to that curve": lambda s: (41, "new_section", 8, s, load_on(s)),
            "a `peak` surface and 20 loads": lambda s: (1, "surface", 1, s, 20),
        }
        for work, request in works.items():
            results = [race(old, new, *request(section)) for section in found.values()]
            rows.append(_row(work, results, _widest(results)))
        cores = [race(one, new, 11, "surface", 3, section, 0) for section in found.values()]
        rows.append(_row(f"a `peak` surface on {os.cpu_count()} cores, against one", cores, ""))
        wall = race(old, new, 1, "surface", 1, cracking, 20)
    return "\n\n".join(
        [
            table(["work", *found, "typical", "least", "result"], rows),
            table(
                ["work", "times faster", "now", "result"],
                [
                    (
                        "a `peak` surface and 20 loads, for a wall with concrete tension and 88 "
                        "bars (seed 4 of the realistic columns)",
                        f"**{_ratio(wall[0])}**",
                        _time(wall[1]),
                        percent(wall[2]),
                    ),
                    _reading(release),
                    _start_up(release),
                ],
            ),
        ]
    )


def _reading(release: Path):
    with tempfile.TemporaryDirectory() as folder, worker(release) as old, worker(ROOT) as new:
        write_table(path := str(Path(folder, "forces.csv")), 200_000)
        ratio, seconds, _ = race(old, new, 1, "table", 1, None, path)
        work = "reading 200,000 ETABS rows from CSV"
        if sys.platform == "linux":
            less, more = new("memory", 1)[1], old("memory", 1)[1]
            work += f", in {less / 1e6:.0f} MB, which is {less / more:.2f} of the memory"
    return work, f"**{_ratio(ratio)}**", _time(seconds), ""


def _start_up(release: Path):
    for package in (release, ROOT):  # as pip does on installing
        compileall.compile_dir(package / "fibersec", quiet=1)

    def run(package):
        return scaling.seconds(lambda: scaling.python(*scaling.MPHI, cwd=package))

    times = np.array([(run(release), run(ROOT)) for _ in range(22)])[1:]
    ratio = np.median(times[:, 0] / times[:, 1])
    return "a whole `fibersec mphi` process", f"**{ratio:.2f}**", _time(np.median(times[:, 1])), ""


def _in_opensees(export, axial: float, last_curvature: float):
    """The seconds of the analysis alone, and its moments."""
    ops = openseespy()
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    export.apply(ops)
    for node, fixed in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *fixed)
    ops.element("zeroLengthSection", 1, 1, 2, export.tag)
    ops.timeSeries("Path", 1, "-time", 0.0, 1.0, 1e9, "-values", 0.0, 1.0, 1.0)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -axial, 0.0, 0.0)
    ops.timeSeries("Path", 2, "-time", 0.0, 1.0, 399.0, "-values", 0.0, 0.0, 2 * last_curvature)
    ops.pattern("Plain", 2, 2)
    ops.sp(2, 3, 1.0)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("BandGeneral")
    tolerance = 1e-5 * axial
    ops.test("NormUnbalance", tolerance, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    start, moments = time.perf_counter(), []
    while len(moments) < 200:
        if ops.analyze(1):
            if not take_step(ops, tolerance):
                break
            ops.algorithm("Newton")
        moments.append(ops.eleResponse(1, "force")[5])
    seconds = time.perf_counter() - start
    ops.wipe()
    return seconds, np.array(moments)


def _beside_opensees(section: fs.Section, angle: float):
    axial = load_on(section)
    last = 0.99 * fs.moment_curvature(section, axial, angle).ultimate.curvature
    ours = fs.moment_curvature(section, axial, angle, curvatures=np.linspace(0, last, 200)).moment
    for strips in _STRIPS:
        export = fs.to_opensees(section, materials="exact", divisions=strips, angle=angle)
        theirs = _in_opensees(export, axial, last)[1]
        if len(theirs) == 200 and np.abs(theirs - ours).max() <= _SAME_ACCURACY * ours.max():
            break
    else:
        raise RuntimeError(f"OpenSees does not reach the accuracy on {section!r}")

    def own():
        return min(scaling.seconds(lambda: read_curve(section, axial, angle)) for _ in range(3))

    def other():
        return min(_in_opensees(export, axial, last)[0] for _ in range(3))

    times = np.array([(other(), own()) for _ in range(9)])
    return np.median(times[:, 0] / times[:, 1]), np.median(times[:, 1]), strips


def against_opensees() -> str:
    found, rows = sections(), []
    for work, angle in (("straight", 0), (f"at {SKEW}°", SKEW)):
        results = [_beside_opensees(section, angle) for section in found.values()]
        rows.append(_row(work, results, ", ".join(str(result[2]) for result in results)))
    return table(["curve", *found, "typical", "least", "OpenSees's strips"], rows)
