"""Times fibersec beside other programs in one run, and rewrites docs/performance.md.

Run it from the project's root: python -m validation.benchmark
"""

import importlib.metadata
import importlib.util
import os
import platform
import statistics
import sys
import tempfile
import time
import warnings
from functools import partial
from pathlib import Path

if not __package__:  # run as a file
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import numpy as np

import fibersec as fs
from fibersec.opensees.run import empty_session
from validation import cyclic, detailed_set, editor, opensees_models, other_programs, scaling
from validation.building import write_building
from validation.common import ROOT, case, example, page, percent, table
from validation.scaling import seconds

AXIAL = 2e6


def race(ours, theirs, rounds=25, repeats=10):
    """Median seconds of each, warm, taking turns so that both meet the same machine."""
    ours(), theirs()
    times = [
        (seconds(lambda: [ours() for _ in range(repeats)]) / repeats, seconds(theirs))
        for _ in range(rounds)
    ]
    return tuple(map(statistics.median, zip(*times, strict=True)))


def row(work, times, agreement=""):
    ours, theirs = (f"{t:,.1f} s" if t >= 1 else f"{1e3 * t:.3g} ms" for t in times)
    ratio = times[1] / times[0]
    print(f"{work}: {ratio:.2f}", file=sys.stderr)
    return (
        work,
        ours,
        theirs,
        f"**{ratio:,.0f}**" if ratio > 10 else f"**{ratio:.2f}**",
        agreement,
    )


def read_curve(section, **options):
    curve = fs.moment_curvature(section, AXIAL, **options)
    return curve.moment, curve.first_yield, curve.peak, curve.ultimate


def against_opensees(square):
    skew = fs.moment_curvature(square, AXIAL, 30, hold="moment")

    def cells():
        return opensees_models.square_curve(AXIAL, 0.99 * skew.ultimate.kx, 30)

    times = race(lambda: read_curve(square, angle=30, hold="moment"), cells)
    peaks = f"peak {percent(skew.peak.moment / cells().max())}"
    yield row(
        "200-point curve holding the moment at 30°; OpenSees 3D with 1,600 fibers", times, peaks
    )
    levels = np.unique(fs.interaction(square).axial)
    ends = [(n, 0.99 * fs.moment_curvature(square, n).ultimate.curvature) for n in levels[1:-1]]
    times = race(
        lambda: fs.interaction(square),
        lambda: [opensees_models.square_curve(*end) for end in ends],
        3,
        5,
    )
    yield row("50-level `peak` diagram; OpenSees with 100 strips at its 48 inner levels", times)
    column = {"length": 10000, "eccentricity": 100}
    capacity = fs.slender_capacity(square, **column)

    def pushed():
        return opensees_models.square_column_peak(**column, step=capacity.deflection / 50)

    times = race(lambda: fs.slender_capacity(square, **column), pushed, 5, 3)
    work = "`general` slender capacity; 20 corotational elements, 50 steps to the peak"
    yield row(work, times, f"load {percent(capacity.axial / pushed())}")


def cycles_against_opensees(square):
    history = cyclic.growing_cycles(square, AXIAL)
    ours, times = fs.cyclic(square, AXIAL, history), []
    for _ in range(15):
        with empty_session() as ops:
            cyclic.build_in_opensees(ops, ours, AXIAL)
            theirs = seconds(lambda: cyclic.run_in_opensees(ops, len(history)))
        times.append((seconds(lambda: fs.cyclic(square, AXIAL, history)), theirs))
    work = f"{len(history):,} cyclic steps; OpenSees with the same {len(ours.trace.memory)} fibers"
    yield row(f"{work}, neither's meshing timed", np.median(times, axis=0))


def against_python_tools(square):
    curve = fs.moment_curvature(square, AXIAL)
    for name, make in other_programs.CURVES.items():
        if importlib.util.find_spec(name) is None:
            print(f"{name} is not installed, so it is left out", file=sys.stderr)
            continue
        run, named = make(square, curve), f"{name} {importlib.metadata.version(name)}"
        start = time.perf_counter()
        moments = run()
        theirs_once = time.perf_counter() - start
        ours = statistics.median(seconds(lambda: read_curve(square)) for _ in range(50))
        peaks = f"peak {percent(curve.peak.moment / max(moments))}"
        yield row(f"200-point curve; {named}, {len(moments)} points", (ours, theirs_once), peaks)
        if name == "structuralcodes":
            theirs = other_programs.structuralcodes_calculator(square)
            times = race(
                lambda: fs.interaction(square, method="ultimate"),
                lambda: theirs.calculate_nm_interaction_domain(num=50, complete_domain=True),  # noqa: B023
                9,
            )
            yield row("closed 50-point `ultimate` diagram; its fiber integrator", times)
            times = race(
                lambda: fs.interaction_surface(square, method="ultimate"),
                lambda: theirs.calculate_nmm_interaction_domain(num_theta=36, num=30),  # noqa: B023
                5,
            )
            yield row("36 x 30 `ultimate` surface; its fiber integrator", times)


def against_itself(square):
    tied, cases = (
        example("tied-square"),
        fs.samples(
            {"concrete.fc": ("uniform", 25, 45), "shape.width": ("normal", 500, 5)}, 2000, seed=1
        ),
    )

    def study(workers):
        return lambda: fs.study(
            tied, cases, arguments={"axial": AXIAL}, workers=workers, progress=False
        )

    yield row("2,000-section study on two cores; on one", race(study(2), study(1), 3, 1))


def searches():
    def curves():
        return [opensees_models.square_curve(AXIAL, 1e-4) for _ in range(50)]

    square = example("tied-square")
    oblong = square.replace(shape=fs.Rectangle(width=400, depth=650))
    for name, section in (("a square", square), ("an oblong", oblong)):
        search = partial(fs.design, section, axial=AXIAL, ductility=12)
        work = f"default search for the ties of {name}, {len(search().choices)} choices"
        yield row(f"{work}; 50 OpenSees curves of 100 strips", race(search, curves, 7, 1))


def editing():
    def curves():
        return [opensees_models.square_curve(AXIAL, 1e-4) for _ in range(10)]

    if editor.chromium_path():
        work = "from an edit in the editor to its redrawn section and curve, in headless Chromium"
        yield row(f"{work}; 10 OpenSees curves of 100 strips", editor.edit_times(curves))


def buildings():
    for code in ("aci318", "ec2"):
        with tempfile.TemporaryDirectory() as folder:
            schedule = write_building(Path(folder), code)
            check = partial(fs.check_schedule, schedule)
            times = race(check, partial(fs.read_loads, schedule.with_name("forces.csv")), 3, 1)
        yield code, f"{times[0]:.1f} s", f"{times[1]:.1f} s", f"**{times[0] / times[1]:.2f}**"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    names = (
        [line for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    return names[0].split(":")[1].strip() if names else platform.processor()


def main() -> None:
    warnings.simplefilter("ignore")
    square = case("regions-square")
    rows = [*cycles_against_opensees(square)]
    opensees_models.ops.logFile(os.devnull, "-noEcho")
    rows += [*against_opensees(square), *against_python_tools(square), *against_itself(square)]
    rows += [*searches(), *editing()]
    with detailed_set.released_package() as release:
        since_release = detailed_set.against_release(release)
    versions = ", ".join(f"{n} {importlib.metadata.version(n)}" for n in ("numba", "openseespy"))
    text = page(
        "# Performance",
        "`python -m validation.benchmark` measures all of this in one run, and rewrites this page. "
        f"Machine: {os.cpu_count()} cores of {processor()}, {platform.system()}, "
        f"Python {platform.python_version()}, {versions}.",
        "Each pair is run warm and in turns. A cell gives how many times faster fibersec is, and "
        "its own time. *Typical* is the geometric mean of the set.",
        "## Detailed sections, against OpenSees",
        "The set is `tied-square`, `spiral-pier`, `five-spiral` and `tied-ell` from `sections/`, "
        "and the wall of `fibersec new wall`, each under 0.2·fc·Ag. A curve has 200 points, and "
        "ours includes all its states and its ductility. OpenSees runs the same section from the "
        "`exact` export, in 2D, with the fewest strips that keep its whole curve within 0.2% of "
        "our peak. It is told the ultimate curvature, and building its model is not timed.",
        detailed_set.against_opensees(),
        "## Against the first release",
        f"The release is commit {detailed_set.RELEASE}, taken from git and run in a second "
        "process. A surface has 36 directions and 30 levels. *Result* is the largest change in "
        "the peak moment, or in the sum of the utilisations.",
        since_release,
        "## Other work",
        "The section is `sections/regions-square.toml` under 2,000 kN, and for the study "
        "`sections/tied-square.toml`. Here a curve includes its first yield, peak and ultimate "
        "states. OpenSees uses plain Newton, and is timed only as far as it converges. The other "
        "Python tools are timed where they are installed, their curves only once.",
        table(
            ["fibersec's work; the other's", "fibersec", "other", "times faster", "agreement"], rows
        ),
        "## A building",
        "1,000 columns of 20 sections under 50 combinations, at three stations each. The check "
        "includes reading the table, and should take at most three times as long as that alone.",
        table(["code", "check", "reading", "times as long"], list(buildings())),
        "## Growth",
        scaling.growth(),
        "## Cores, progress and stopping",
        "Surfaces, diagrams and long tables of loads use every core that the process may use, and "
        "give the same numbers as one core. Set `NUMBA_NUM_THREADS` to use fewer. Each case of a "
        "[study](studies.md) keeps to one, as the study shares out the cores itself. Work that "
        "has taken 1.5 s shows a progress bar if the error stream is a terminal, and Ctrl-C stops "
        "it between pieces of about 20 ms.",
        "## The first run",
        scaling.first_run(),
    )
    (ROOT / "docs" / "performance.md").write_text(text, encoding="utf-8")
    print(text)


if __name__ == "__main__":
    main()
