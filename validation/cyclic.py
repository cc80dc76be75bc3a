"""The cyclic analyses against OpenSees, the monotonic curve, finer meshes, and recorded tests."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import fibersec as fs
from fibersec.detailing.geometry import polygons
from fibersec.laws.concrete import crushing_strain
from fibersec.opensees.run import empty_session, take_step
from validation.common import EXAMPLES, FIGURES, Chapter, Finding, crushing_load, page, table
from validation.peer_columns import read_specimens

LOADS = (0.0, 0.2)  # of fc·Ag


def growing_cycles(section, axial, angle=0, points=None) -> np.ndarray:
    """Two cycles each at a tenth to six tenths of the ultimate curvature, in even steps."""
    end = min(
        fs.moment_curvature(section, axial, a).ultimate.curvature for a in (angle, angle + 180)
    )
    peaks = np.append(0, fs.history(end * np.array([0.05, 0.1, 0.2, 0.4, 0.6])))
    travel = np.append(0, np.cumsum(np.abs(np.diff(peaks))))
    return np.interp(np.linspace(0, travel[-1], (points or 2000) + 1)[1:], travel, peaks)


def as_popovics(section):
    """In the materials that OpenSees has: Popovics' curve to each zone's end, and bilinear steel.
    None if a core follows another curve, or it is not plain reinforced concrete."""
    if section.regions:
        return section
    if section.layout.unusual or any(core.model != "mander" for core in section.cores):
        return None
    regions = []
    for zone in section.zones:
        law, is_cover = zone.law, zone.kind == "unconfined"
        end = crushing_strain(section.concrete) if is_cover else law.ultimate_strain
        peak = {"peak_stress": law.peak_stress, "peak_strain": law.peak_strain}
        popovics = fs.Popovics(**peak, modulus=law.modulus, ultimate_strain=end)
        regions += [
            fs.Region(points=p, law=popovics, spalls=is_cover) for p in polygons(zone.geometry)
        ]
    bars = section.layout.bars
    points = [
        fs.PointBars(area=a, points=[(x, y)])
        for x, y, a in zip(bars.x, bars.y, bars.area, strict=True)
    ]
    steel = fs.Steel(fy=section.steel.fy, modulus=section.steel.modulus, hardening_ratio=0.01)
    return fs.Section(regions=regions, bars=points, steel=steel, reference=section.layout.reference)


def build_in_opensees(ops, result, axial) -> None:
    """The result's own fibers, with materials written by hand, under the axial load."""
    mesh, layout = result.trace.meshed.mesh, result.trace.assembly.layout
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, (_, law) in enumerate(layout.named_laws, 1):
        if isinstance(law, fs.Steel):
            hardening = law.hardening_ratio or 0.0
            ops.uniaxialMaterial("Steel02", tag, law.fy, law.modulus, hardening, 20.0, 0.925, 0.15)
        else:
            sizes = -law.peak_stress, -law.peak_strain, -law.ultimate_strain, law.modulus
            ops.uniaxialMaterial("Concrete04", tag, *sizes)
    ops.section("Fiber", 1, "-noCentroid")
    tags = 1 + mesh.rules[:, 0].searchsorted(np.arange(len(mesh.fibers)), "right")
    for (y, _, area), tag in zip(mesh.fibers[:, :3].tolist(), tags.tolist(), strict=True):
        ops.fiber(y, 0.0, area, tag)
    for node in (1, 2):
        ops.node(node, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -float(axial), 0.0, 0.0)
    values = [0.0, 0.0, *result.curvature.tolist()]
    ops.timeSeries("Path", 2, "-dt", 1.0, "-values", *values, values[-1])
    ops.pattern("Plain", 2, 2)
    ops.sp(2, 3, 1.0)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormUnbalance", 1.0, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)


def run_in_opensees(ops, count) -> np.ndarray:
    """The moments, as far as it converges. Plain Newton goes first."""
    moments = []
    while len(moments) < count:
        if ops.analyze(1) != 0:
            if not take_step(ops, 1.0):
                break
            ops.test("NormUnbalance", 1.0, 30)
            ops.algorithm("Newton")
        moments.append(ops.eleResponse(1, "force")[5])
    return np.array(moments)


def against_opensees(section, share, angle=0) -> tuple[float, float]:
    """The largest difference over the peak moment, and that of the energy."""
    axial = share * crushing_load(section)
    ours = fs.cyclic(section, axial, growing_cycles(section, axial, angle), angle)
    with empty_session() as ops:
        build_in_opensees(ops, ours, axial)
        theirs = run_in_opensees(ops, len(ours.moment))
    assert ours.completed and len(theirs) == len(ours.moment)
    energies = [np.trapezoid(moment, ours.curvature) for moment in (ours.moment, theirs)]
    return np.abs(ours.moment - theirs).max() / np.abs(theirs).max(), energies[0] / energies[1] - 1


def one_push(section, share) -> float:
    curve = fs.moment_curvature(section, share * crushing_load(section))
    pushed = fs.cyclic(section, curve.axial, 0.995 * curve.curvature)
    return np.abs(pushed.moment - curve.moments_at(pushed.curvature)).max() / curve.peak.moment


def refinements(section, share) -> tuple[float, float]:
    """The largest change, over the peak moment, as the steps are halved and the fibers doubled."""
    axial = share * crushing_load(section)
    history = growing_cycles(section, axial, points=400)
    halved = np.interp(np.arange(1, 801) / 2, np.arange(401), np.append(0, history))
    own = fs.cyclic(section, axial, history).moment
    others = (
        fs.cyclic(section, axial, halved).moment[1::2],
        fs.cyclic(section, axial, history, divisions=200).moment,
    )
    return tuple(np.abs(other - own).max() / np.abs(own).max() for other in others)


class Recorded(NamedTuple):
    number: int
    measured: object
    result: object
    count: int  # of the record's points, up to its 20% loss

    @property
    def is_finished(self) -> bool:
        return len(self.result.force) == self.count

    @property
    def error(self) -> float:
        """The root mean square, over the peak force, as far as the analysis goes."""
        tested = self.measured.response[: self.count]
        misses = self.result.force - tested[: len(self.result.force)]
        return np.sqrt(np.mean(misses**2)) / np.abs(tested).max()

    @property
    def energy(self) -> float:
        moved, force = self.result.displacement, self.result.force
        return np.trapezoid(self.measured.response[: len(moved)], moved) / np.trapezoid(
            force, moved
        )


def recorded(data: Path) -> list[Recorded]:
    specimens, found = {s.number: s for s in read_specimens(data)}, []
    for path in sorted((data / "loops").glob("*.csv")):
        test, measured = specimens[int(path.stem)], fs.read_history(path)
        moved = measured.deformation
        count = int(np.argmax(np.abs(moved) >= test.displacement_at_loss)) or len(moved)
        column = {"length": test.length, "displacements": moved[:count]}
        result = fs.cyclic_pushover(test.section(), test.axial, **column)
        found.append(Recorded(test.number, measured, result, count))
    return found


def _draw(tests: list[Recorded]) -> None:
    figure = Figure(figsize=(11, 7), layout="constrained")
    for test, ax in zip(tests, figure.subplots(3, 4).flat, strict=True):
        moved, force = test.measured.deformation[: test.count], test.measured.response[: test.count]
        ax.plot(moved, force / 1e3, color="0.7", linewidth=0.6, label="tested")
        ax.plot(test.result.displacement, test.result.force / 1e3, linewidth=0.6, label="fibersec")
        ax.set_title(f"test {test.number}", loc="left", fontsize=9)
    figure.supxlabel("displacement [mm]", fontsize=10)
    figure.supylabel("lateral force [kN]", fontsize=10)
    figure.legend(
        *ax.get_legend_handles_labels(), loc="outside upper right", ncols=2, frameon=False
    )
    figure.savefig(FIGURES / "loops.png", dpi=80)


def _of_tests(data: Path) -> tuple[str, Finding]:
    tests = recorded(data)
    _draw(tests)
    rows = [
        (
            t.number,
            "yes" if t.is_finished else t.result.ended_by,
            f"{t.error:.3f}",
            f"{t.energy:.2f}",
        )
        for t in tests
    ]
    result = (
        f"{sum(t.is_finished for t in tests)} finish. The force is off by "
        f"{np.mean([t.error for t in tests]):.3f} of the peak on average, and the median of tested "
        f"over predicted energy is {np.median([t.energy for t in tests]):.2f}."
    )
    text = page(
        "### Recorded histories",
        f"`cyclic_pushover` with its defaults, on {len(tests)} of the PEER tests, up to their 20% "
        f"loss. {result} The error is a root mean square. A history that stops is judged as far as "
        "it goes. The share of the slip that recovers, and the strain at which a core is lost, "
        "were chosen on these same histories.",
        table(["test", "finished", "force's error", "energy, tested over predicted"], rows),
        "![Tested and predicted loops](figures/loops.png)",
    )
    return text, Finding("A column's loops", "Recorded histories", f"{len(tests)} tests", result)


def chapter(data: Path | None) -> Chapter:
    rows, against = [], []
    for path in EXAMPLES:
        section = fs.load(path)
        own = np.max([(one_push(section, n), *refinements(section, n)) for n in LOADS], axis=0)
        cells = ["-", "-"]
        if twin := as_popovics(section):
            against.append(np.abs([against_opensees(twin, n) for n in LOADS]).max(axis=0))
            cells = [f"{one:.2%}" for one in against[-1]]
        rows.append((f"`{path.stem}`", *cells, *(f"{one:.2%}" for one in own)))
    header = ["OpenSees's moment", "its energy", "one push", "steps halved", "fibers doubled"]
    text = page(
        "## Cyclic loading",
        "The largest differences at no load and at 0.2·fc·Ag, over the peak moment. There are "
        "two cycles at each of five amplitudes, up to 0.6 of the ultimate curvature. OpenSees has "
        "the same fibers, in Concrete04 and Steel02. So that those are equivalent, a detailed "
        "section with Mander's core is first given bilinear steel, and Popovics' curve in its "
        "cover. One push is against `moment_curvature`.",
        table(["section", *header], rows),
    )
    result = "Moments agree within {:.1%} of the peak, and energy within {:.1%}."
    finding = Finding(
        "A section's loops",
        "Cyclic loading",
        f"OpenSees, on {len(against)} sections",
        result.format(*np.max(against, axis=0)),
    )
    if data is None:
        return Chapter(text, [finding])
    more, other = _of_tests(data)
    return Chapter(page(text, more), [finding, other])
