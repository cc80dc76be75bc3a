"""The fibers' forces under a trial strain plane, and their memory of an accepted one."""

from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined, inner
from fibersec.engine.cyclic.concrete import RESIDUAL, concrete_stress, remember_concrete
from fibersec.engine.cyclic.rules import (
    AREA,
    CONCRETE,
    FIBERS_END,
    INITIAL,
    KIND,
    LOWEST,
    STEEL,
    Mesh,
    X,
    Y,
    envelope,
)
from fibersec.engine.cyclic.steel import BROKE, breaks, remember_steel, steel_stress
from fibersec.engine.integrate import unsigned

_LEAST_SPREAD = 1e-5


class Plane(NamedTuple):
    strain: float
    along: float  # the curvature that goes with the fibers' y
    across: float


class Sums(NamedTuple):
    """The forces, and the stiffnesses of the first two with the strain and the curvatures."""

    n: float
    along: float
    across: float
    knn: float
    kny: float
    knx: float
    kyy: float


@inlined
def _spread(mesh: Mesh, plane: Plane) -> float:
    """The strain across one fiber."""
    return max(_LEAST_SPREAD, abs(plane.along) * mesh.pitch_y, abs(plane.across) * mesh.pitch_x)


@inlined
def _strain(mesh: Mesh, i: int, plane: Plane) -> float:
    return float(plane.strain + plane.along * mesh.fibers[i, Y] + plane.across * mesh.fibers[i, X])


@inlined
def _own(plane: Plane, rules: Floats, law: int) -> Plane:
    return Plane(plane.strain + rules[law, INITIAL], plane.along, plane.across)


@inlined
def _added(sums: Sums, mesh: Mesh, i: int, stress: float, slope: float) -> Sums:
    y, x, area = mesh.fibers[i, Y], mesh.fibers[i, X], mesh.fibers[i, AREA]
    force, stiffness = stress * area, slope * area
    return Sums(
        sums.n + force,
        sums.along + force * y,
        sums.across + force * x,
        sums.knn + stiffness,
        sums.kny + stiffness * y,
        sums.knx + stiffness * x,
        sums.kyy + stiffness * y * y,
    )


@inner
def forces(mesh: Mesh, plane: Plane) -> Sums:
    envelopes, rules, fibers, _, _ = mesh
    sums, spread, first = Sums(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0), _spread(mesh, plane), unsigned(0)
    for law in range(unsigned(len(rules))):
        own = _own(plane, rules, law)
        end, kind = unsigned(rules[law, FIBERS_END]), rules[law, KIND]
        if kind == CONCRETE:
            takes_tension = rules[law, LOWEST] < 0
            for i in range(first, end):
                strain = _strain(mesh, i, own)
                if strain >= fibers[i, RESIDUAL] or takes_tension:
                    stress, slope = concrete_stress(
                        envelopes, rules, law, fibers, i, strain, spread
                    )
                    sums = _added(sums, mesh, i, stress, slope)
        else:
            for i in range(first, end):
                if not fibers[i, BROKE]:
                    strain = _strain(mesh, i, own)
                    if kind == STEEL:
                        stress, slope = steel_stress(envelopes, rules, law, fibers, i, strain)
                    else:
                        stress, slope = envelope(envelopes, law, strain)
                    sums = _added(sums, mesh, i, stress, slope)
        first = end
    return sums


@inner
def break_bars(mesh: Mesh, plane: Plane, step: float) -> bool:
    """Whether any has broken, so that the plane must be found again."""
    rules, fibers, first, any_broke = mesh.rules, mesh.fibers, unsigned(0), False
    for law in range(unsigned(len(rules))):
        own = _own(plane, rules, law)
        end = unsigned(rules[law, FIBERS_END])
        for i in range(end if rules[law, KIND] == CONCRETE else first, end):
            if not fibers[i, BROKE] and breaks(rules, law, fibers, i, _strain(mesh, i, own)):
                fibers[i, BROKE], any_broke = step, True
        first = end
    return any_broke


@inner
def remember(mesh: Mesh, plane: Plane, step: float) -> None:
    envelopes, rules, fibers, _, _ = mesh
    spread, first = _spread(mesh, plane), unsigned(0)
    for law in range(unsigned(len(rules))):
        own = _own(plane, rules, law)
        end = unsigned(rules[law, FIBERS_END])
        if rules[law, KIND] == CONCRETE:
            for i in range(first, end):
                remember_concrete(envelopes, rules, law, fibers, i, _strain(mesh, i, own), spread)
        elif rules[law, KIND] == STEEL:
            for i in range(first, end):
                if not fibers[i, BROKE]:
                    remember_steel(envelopes, rules, law, fibers, i, _strain(mesh, i, own), step)
        first = end
