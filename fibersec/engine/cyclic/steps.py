"""The fibers moved through a history, with each step in equilibrium."""

import math
from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.cyclic.forces import Plane, Sums, break_bars, forces, remember
from fibersec.engine.cyclic.rules import Mesh
from fibersec.engine.equilibrium import AT_LIMIT, overrun

# Columns of the targets, and of the results. The first result is the state before the history.
AXIAL, TARGET, TARGET_ACROSS, COMPLIANCE, COMPLIANCE_BACK, IS_KEPT = range(6)
TARGET_WIDTH = 6
STRAIN, ALONG, ACROSS, MOMENT, MOMENT_ACROSS = range(5)
RESULT_WIDTH = 5
FINISHED, NO_EQUILIBRIUM, AT_STOP = range(3)

_QUICK_TRIES = 8
_LINEAR_STEP = 1e-6  # of the strain: so short a Newton step needs no check
_MOST_STRAIN = 0.5


class Control(NamedTuple):
    """A step's target is `arm`·curvature + `compliance`·moment: a hinge in series with a spring."""

    arm: float
    tolerance: float  # of the force
    radius: float
    compliance: float = 0.0
    compliance_back: float = 0.0  # under a negative moment


@inner
def _compliance(control: Control, sums: Sums) -> float:
    return control.compliance if sums.along >= 0 else control.compliance_back


@inner
def _miss(control: Control, plane: Plane, sums: Sums, target: float) -> float:
    """As a curvature."""
    return plane.along + (_compliance(control, sums) * sums.along - target) / control.arm


@inner
def _is_met(control: Control, miss: float) -> bool:
    moment = control.tolerance * control.radius
    return abs(miss) <= 10 * control.compliance * moment / control.arm + 1e-15


@inner
def _newton_step(
    control: Control, plane: Plane, sums: Sums, axial: float, target: float, across: float
) -> Plane:
    """NaN where the section, or the hinge with its spring, is not stable."""
    strain = (axial - sums.n - sums.knx * (across - plane.across)) / sums.knn
    give = _compliance(control, sums) / control.arm
    stiffness = 1 + give * (sums.kyy - sums.kny**2 / sums.knn)
    turn = -(_miss(control, plane, sums, target) + give * sums.kny * strain) / stiffness
    if not (sums.knn > 0 and stiffness > 0):
        return Plane(math.nan, math.nan, across)
    return Plane(plane.strain + strain - turn * sums.kny / sums.knn, plane.along + turn, across)


@inner
def _balanced(mesh: Mesh, control: Control, plane: Plane, axial: float) -> tuple[Plane, Sums]:
    """At the nearest strain that carries the load, which is NaN if none does."""
    strain, below, above, stride, last = plane.strain, -math.inf, math.inf, 5e-5, math.inf
    for _ in range(2000):
        trial = Plane(strain, plane.along, plane.across)
        sums = forces(mesh, trial)
        excess = sums.n - axial
        if abs(excess) <= control.tolerance:
            return trial, sums
        below, above = (strain, above) if excess < 0 else (below, strain)
        step = -excess / sums.knn if sums.knn > 0 else math.copysign(math.inf, -excess)
        if above - below < math.inf:
            if not below < strain + step < above or abs(step) > 0.6 * last:
                step = (below + above) / 2 - strain
            last = abs(step)
        else:
            step, stride = math.copysign(min(abs(step), stride), step), 1.15 * stride
        if strain + step == strain or abs(strain) > _MOST_STRAIN:
            break
        strain += step
    return Plane(math.nan, plane.along, plane.across), sums


@inner
def _by_search(
    mesh: Mesh, control: Control, plane: Plane, axial: float, target: float
) -> tuple[Plane, Sums]:
    """The curvature goes on in short strides, through any snap, until the target is bracketed."""
    along = plane.along if control.compliance else target / control.arm
    below, above, stride, heading = -math.inf, math.inf, 2e-4 / control.radius, 0.0
    for _ in range(300):
        found, sums = _balanced(mesh, control, Plane(plane.strain, along, plane.across), axial)
        miss = _miss(control, found, sums, target)
        if math.isnan(found.strain) or _is_met(control, miss):
            return found, sums
        heading = heading or -miss
        if miss * heading < 0:
            plane = found  # each trial starts on the side that the step came from
        below, above = (along, above) if miss < 0 else (below, along)
        along -= math.copysign(min(stride, 2 * abs(miss)), miss)
        along, stride = (below + above) / 2 if above - below < math.inf else along, 1.15 * stride
    return Plane(math.nan, along, plane.across), sums


@inner
def _solved(
    mesh: Mesh,
    control: Control,
    start: Plane,
    sums: Sums,
    axial: float,
    target: float,
    across: float,
) -> tuple[Plane, Sums]:
    plane, longest = start, 3e-3
    for attempt in range(_QUICK_TRIES):
        trial = _newton_step(control, plane, sums, axial, target, across)
        shift, turn = trial.strain - plane.strain, trial.along - plane.along
        size = abs(shift) + (abs(turn) + abs(across - plane.across)) * control.radius
        if attempt and size < _LINEAR_STEP:
            along = sums.along + sums.kny * shift + sums.kyy * turn
            return trial, Sums(axial, along, sums.across + sums.knx * shift, *sums[3:])
        # A long step could leave the branch that the section is on.
        if not size < longest:
            break
        plane, longest = trial, min(longest, size + 1e-4)
        sums = forces(mesh, plane)
    return _by_search(mesh, control, Plane(start.strain, start.along, across), axial, target)


@kernel
def walk(
    mesh: Mesh, control: Control, stops: Floats, targets: Floats, results: Floats, done: int
) -> tuple[int, int]:
    """Fill a result for each target, after `done` steps. Gives the steps done then, and why it
    ended. It ends before any of the gauges `stops` is passed. With no tolerance, a target's first
    number is its strain, and nothing is solved. Each target has its own compliance, and the fibers
    remember only those that are kept."""
    plane = Plane(results[done, STRAIN], results[done, ALONG], results[done, ACROSS])
    sums = forces(mesh, plane)
    for row in range(len(targets)):
        axial, target = targets[row, AXIAL], targets[row, TARGET]
        across, step, start = targets[row, TARGET_ACROSS], done + 1.0, plane
        forth, back = targets[row, COMPLIANCE], targets[row, COMPLIANCE_BACK]
        control = Control(control.arm, control.tolerance, control.radius, forth, back)
        if control.tolerance:
            plane, sums = _solved(mesh, control, start, sums, axial, target, across)
            while not math.isnan(plane.strain) and break_bars(mesh, plane, step):
                plane, sums = _solved(
                    mesh, control, plane, forces(mesh, plane), axial, target, across
                )
            if math.isnan(plane.strain):
                return done, NO_EQUILIBRIUM
            if overrun(stops, plane.strain, plane.along, plane.across) > AT_LIMIT:
                return done, AT_STOP
        else:
            plane = Plane(axial, target, across)
            sums = forces(mesh, plane)
        if targets[row, IS_KEPT]:
            remember(mesh, plane, step)
        done += 1
        results[done, STRAIN], results[done, ALONG], results[done, ACROSS] = plane
        results[done, MOMENT], results[done, MOMENT_ACROSS] = sums.along, sums.across
    return done, FINISHED
