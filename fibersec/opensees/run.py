"""An export run in OpenSees, beside fibersec's own curve."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.curvature import moment_curvature
from fibersec.common.arrays import Floats
from fibersec.common.errors import FibersecError, InputError, missing_extra
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.opensees.scripts import UNITS, Model, Session, apply
from fibersec.section.section import Section

# Each with its most iterations. The last is slow, but gets past the snap as a row of cover spalls.
ALGORITHMS = (
    (300, "Newton"),
    (300, "KrylovNewton"),
    (300, "NewtonLineSearch"),
    (5000, "ModifiedNewton", "-initial"),
)
NO_START = "OpenSees did not converge under the axial load alone; try a lower one"


def openseespy() -> Session:
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError, OSError) as error:
        raise FibersecError(
            f"{missing_extra('opensees', 'Running OpenSees')}. On Debian and Ubuntu, openseespy "
            f"also needs the packages libblas3 and liblapack3. ({error})"
        ) from None
    return ops


@contextmanager
def empty_session() -> Iterator[Session]:
    ops = openseespy()
    if ops.getNodeTags():
        raise FibersecError(
            "running would wipe the model that OpenSees holds; call ops.wipe() first"
        )
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")  # a step that needs a second algorithm is no news
    try:
        yield ops
    finally:
        ops.wipe()
        ops.logFile(os.devnull)


@dataclass(frozen=True, repr=False, eq=False)
class Verification(Result):
    """Both curves, up to the ultimate state or as far as OpenSees converged.

    Attributes:
        axial: The constant load in N, compression positive.
        curvature: In 1/mm.
        moment, opensees_moment: fibersec's and OpenSees's at each curvature, in N·mm.
        largest_difference: Between the two, over fibersec's peak moment.
        peak_difference: OpenSees's peak less fibersec's, over the latter.
        completed: Whether OpenSees reached the ultimate state.
    """

    axial: float
    curvature: Floats
    moment: Floats
    opensees_moment: Floats
    largest_difference: float
    peak_difference: float
    completed: bool

    def _summary(self) -> Summary:
        values = [
            Value("largest difference", self.largest_difference, "percent", "of the peak moment"),
            Value("difference of the peaks", self.peak_difference, "percent"),
            Value("axial load", self.axial, "force"),
        ]
        notes = [] if self.completed else ["OpenSees stopped converging before the ultimate state."]
        return Summary("OpenSees against fibersec", values, (), notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("curvature", self.curvature, "curvature"),
            Column("fibersec", self.moment, "moment"),
            Column("OpenSees", self.opensees_moment, "moment"),
        ]


def take_step(ops: Session, tolerance: float) -> bool:
    """One step of the current analysis, by whichever algorithm converges."""
    for iterations, *algorithm in ALGORITHMS:
        ops.test("NormUnbalance", tolerance, iterations)
        ops.algorithm(*algorithm)
        if ops.analyze(1) == 0:
            return True
    return False


def _moments(
    ops: Session, model: Model, section: Section, axial: float, angle: float, curvatures: Floats
) -> list[float]:
    force, length = UNITS[model.units]
    quarter = round((angle - model.angle) / 90) % 4
    turned, sign = (
        (3, 1 - quarter) if model.ndm == 2 else ((6, 1), (5, -1), (6, -1), (5, 1))[quarter]
    )
    freedoms = 3 * (model.ndm - 1)
    ops.model("basic", "-ndm", model.ndm, "-ndf", freedoms)
    apply(model, ops)
    for node in (1, 2):
        ops.node(node, *[0.0] * model.ndm)
    ops.fix(1, *[1] * freedoms)
    ops.fix(2, *[int(freedom not in (1, turned)) for freedom in range(1, freedoms + 1)])
    ops.element("zeroLengthSection", 1, 1, 2, model.tag)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    tolerance = 1e-7 * section.assembly.axial_range[1] / force
    ops.test("NormUnbalance", tolerance, 1)
    # Pseudo-time brings on the axial load from 0 to 1, and then one curvature in each unit.
    ops.timeSeries("Path", 1, "-time", 0.0, 1.0, 1e9, "-values", 0.0, 1.0, 1.0)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -axial / force, *[0.0] * (freedoms - 1))
    values = [0.0, *(sign * curvatures * length).tolist()]
    ops.timeSeries("Path", 2, "-dt", 1.0, "-values", *values, values[-1])
    ops.pattern("Plain", 2, 2)
    ops.sp(2, turned, 1.0)
    ops.integrator("LoadControl", 0.125)
    ops.algorithm("Newton")
    ops.analysis("Static")
    moments: list[float] = []
    if not all(take_step(ops, tolerance) for _ in range(7)):
        return moments
    while len(moments) < len(curvatures) and take_step(ops, tolerance):
        ops.integrator("LoadControl", 1.0)
        moments.append(sign * ops.eleResponse(1, "force")[freedoms + turned - 1] * force * length)
    return moments


@progress("Running OpenSees")
def verify(model: Model, section: Section, axial: float, angle: float) -> Verification:
    if (angle - model.angle) % (180 if model.ndm == 2 else 90):
        raise InputError(
            "angle: a 2D export bends only about its own axis, and a 3D one is run about x or y"
        )
    curve = moment_curvature(section, axial, angle)
    with empty_session() as ops:
        theirs = np.array(_moments(ops, model, section, curve.axial, angle, curve.curvature))
    if not len(theirs):
        raise FibersecError(NO_START)
    ours, peak = curve.moment[: len(theirs)], max(np.abs(curve.moment).max(), 1e-9)
    return Verification(
        curve.axial,
        curve.curvature[: len(theirs)],
        ours,
        theirs,
        float(np.abs(theirs - ours).max() / peak),
        float((theirs.max() - curve.peak.moment) / peak),
        len(theirs) == len(curve.moment),
    )
