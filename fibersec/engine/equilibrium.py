"""One point of a curve: the strain plane in equilibrium at a given curvature."""

import math
from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined, inner
from fibersec.engine.integrate import Body, Forces, resultants


class Load(NamedTuple):
    """What is held along a path."""

    axial: float
    c: float  # the cosine and sine of the direction
    s: float
    across: float  # the moment to hold across the direction, or NaN to hold the neutral axis
    tolerance: float  # of the force
    radius: float  # of the section, about its reference point
    last_step: float  # of the strain spread: so short a Newton step is linear, and needs no check


class Point(NamedTuple):
    """`curvature` and `moment` are along the load's direction, and `turn` is the curvature across
    it. The rates are per unit of `curvature` along the path."""

    curvature: float
    strain: float
    turn: float
    moment: float
    mx: float
    my: float
    strain_rate: float
    turn_rate: float
    moment_rate: float
    overrun: float


# The same, as columns of an array.
CURVATURE, STRAIN, TURN, MOMENT, MX, MY, STRAIN_RATE, TURN_RATE, MOMENT_RATE, OVERRUN = range(10)
POINT_SIZE = len(Point._fields)

# Columns of a table of gauges: points of the section, each with a signed strain to watch for.
GAUGE_X, GAUGE_Y, GAUGE_STRAIN = range(3)

AT_LIMIT = 1e-6
"""A point whose overrun is within this of zero has reached a strain limit."""

_NAN = math.nan
_NO_POINT = Point(*[_NAN] * POINT_SIZE)
_QUICK_TRIES = 5
_SEARCH_PAST_LIMIT = 1.3  # a root just past a limit lets the limit be found by secants


@inlined
def height(rows: Floats, i: int, c: float, s: float) -> float:
    """Of a gauge, a point or an edge's start, along the direction (c, s)."""
    return float(rows[i, GAUGE_Y] * c + rows[i, GAUGE_X] * s)


@inner
def plane_curvatures(load: Load, curvature: float, turn: float) -> tuple[float, float]:
    return curvature * load.c - turn * load.s, curvature * load.s + turn * load.c


@inner
def overrun(gauges: Floats, strain: float, kx: float, ky: float) -> float:
    """How far the worst gauge is past its strain, as a share of it; negative before."""
    worst = -1e9
    for i in range(len(gauges)):
        here = strain + kx * gauges[i, GAUGE_Y] + ky * gauges[i, GAUGE_X]
        worst = max(worst, here / gauges[i, GAUGE_STRAIN])
    return worst - 1


@inner
def _strain_bounds(limits: Floats, kx: float, ky: float) -> tuple[float, float]:
    low, high = -2.0, 2.0
    for i in range(len(limits)):
        limit = limits[i, GAUGE_STRAIN]
        bound = _SEARCH_PAST_LIMIT * limit - kx * limits[i, GAUGE_Y] - ky * limits[i, GAUGE_X]
        if limit > 0:
            high = min(high, bound)
        else:
            low = max(low, bound)
    return low, high


@inlined
def _is_last(load: Load, excess: float, step: float, spread: float) -> bool:
    return (
        abs(step) < load.last_step * spread and abs(excess) < 1e8 * load.last_step * load.tolerance
    )


@inlined
def _stride(spread: float) -> float:
    """The longest change of strain that is sure to stay on one branch."""
    return 5e-5 + 0.03 * spread


@inner
def _balance_axial(
    body: Body, limits: Floats, load: Load, kx: float, ky: float, strain: float, retreat: float
) -> tuple[float, Forces]:
    """The nearest stable strain that carries the axial load, or NaN.

    Softening sections have several roots. Short steps towards the load keep to the one that is
    continuous with the guess, and go on to the next only if that one is gone.
    """
    below, above = -math.inf, math.inf
    least, most = _NAN, _NAN
    spread = math.sqrt(kx * kx + ky * ky) * load.radius
    stride = _stride(spread)
    last_step = math.inf
    for attempt in range(300):
        forces = resultants(body, strain, kx, ky)
        excess, stiffness = forces.n - load.axial, forces.knn
        if abs(excess) <= load.tolerance:
            return strain, forces
        if _is_last(load, excess, -excess / stiffness, spread) and stiffness > 0:
            step = -excess / stiffness
            mx, my = forces.mx + step * forces.knx, forces.my + step * forces.kny
            return strain + step, Forces(load.axial, mx, my, *forces[3:])
        if attempt == 0 and excess < 0 and stiffness <= 0 and retreat > 0:
            strain -= retreat  # the guess may lie beyond the hump that carries the load
            continue
        if excess < 0:
            below = strain
        else:
            above = strain
        step = -excess / stiffness if stiffness > 0 else math.copysign(math.inf, -excess)
        if above - below < math.inf:
            if not below < strain + step < above or abs(step) > 0.6 * last_step:
                step = (below + above) / 2 - strain
            if strain + step == strain:
                # Rounding stops the search on a law's sudden drop.
                return (strain if abs(excess) <= 1000 * load.tolerance else _NAN), forces
            last_step = abs(step)
        elif abs(step) > stride or attempt > 8:
            if math.isnan(least):
                least, most = _strain_bounds(limits, kx, ky)
            if (excess < 0 and strain >= most) or (excess > 0 and strain <= least):
                break
            step = math.copysign(min(abs(step), stride), step)
            stride *= 1.2
        strain += step
    return _NAN, forces


class _Bending(NamedTuple):
    """Stiffnesses along (p) and across (t) the direction, with the axial load held."""

    per: float  # the axial flexibility
    knp: float
    knt: float
    kpp: float
    kpt: float
    ktt: float


@inlined
def _bending(forces: Forces, c: float, s: float) -> _Bending:
    _, _, _, kn, knx, kny, kxx, kxy, kyy = forces
    per = 1 / kn if kn > 0 else 0.0
    knp, knt = c * knx + s * kny, c * kny - s * knx
    return _Bending(
        per,
        knp,
        knt,
        c * c * kxx + 2 * c * s * kxy + s * s * kyy - knp * knp * per,
        c * s * (kyy - kxx) + (c * c - s * s) * kxy - knp * knt * per,
        s * s * kxx - 2 * c * s * kxy + c * c * kyy - knt * knt * per,
    )


class _Solved(NamedTuple):
    strain: float  # NaN if there is no equilibrium
    turn: float
    along: float  # the moment
    across: float
    bending: _Bending


@inner
def _by_newton(body: Body, load: Load, curvature: float, strain: float, turn: float) -> _Solved:
    """Both unknowns at once, for as long as the section is stable and the steps are short."""
    c, s, radius, holds = load.c, load.s, load.radius, not math.isnan(load.across)
    spread = math.sqrt(curvature * curvature + turn * turn) * radius
    longest = _stride(spread)
    for _ in range(_QUICK_TRIES):
        kx, ky = plane_curvatures(load, curvature, turn)
        forces = resultants(body, strain, kx, ky)
        bending = _bending(forces, c, s)
        excess = forces.n - load.axial
        step = -excess * bending.per
        along = c * forces.mx + s * forces.my + step * bending.knp
        across = c * forces.my - s * forces.mx + step * bending.knt
        if not forces.knn > 0 or (holds and not bending.ktt > 0):
            break
        miss = across - load.across if holds else 0.0
        twist = -miss / bending.ktt if holds else 0.0
        step -= twist * bending.knt * bending.per
        size, excess = abs(step) + abs(twist) * radius, abs(excess) + abs(miss) / radius
        if excess <= load.tolerance:
            return _Solved(strain, turn, along, across, bending)
        if not size < longest:
            break
        strain, turn, longest = strain + step, turn + twist, 0.7 * size
        if _is_last(load, excess, size, spread):
            return _Solved(strain, turn, along + twist * bending.kpt, across - miss, bending)
    return _Solved(_NAN, _NAN, _NAN, _NAN, bending)


@inner
def _by_search(
    body: Body,
    limits: Floats,
    load: Load,
    start: Point,
    curvature: float,
    strain: float,
    turn: float,
) -> _Solved:
    """The axial load is balanced at each turn, and both searches keep a bracket."""
    c, s, radius, change = load.c, load.s, load.radius, curvature - start.curvature
    retreat = max(0.0, change * start.strain_rate) + abs(change) * radius
    below, above = -math.inf, math.inf
    stride = 2 * abs(change) + 1e-5 / radius
    last_step, restarts = math.inf, 0
    for _ in range(200):
        kx, ky = plane_curvatures(load, curvature, turn)
        strain, forces = _balance_axial(body, limits, load, kx, ky, strain, retreat)
        bending, across = _bending(forces, c, s), c * forces.my - s * forces.mx
        excess, ktt = across - load.across, bending.ktt
        if math.isnan(strain) or not abs(excess) > 10 * load.tolerance * radius:
            return _Solved(strain, turn, c * forces.mx + s * forces.my, across, bending)
        if excess < 0:
            below = turn
        else:
            above = turn
        step = -excess / ktt if ktt > 0 else math.copysign(math.inf, -excess)
        if above - below < 1e-3 * min(abs(step), stride):
            # The section snapped to another branch, where the far end of the bracket means nothing.
            restarts += 1
            if restarts > 3:
                break
            below, above = (turn, math.inf) if excess < 0 else (-math.inf, turn)
            last_step = math.inf
        if above - below < math.inf:
            if not below < turn + step < above or abs(step) > 0.6 * last_step:
                step = (below + above) / 2 - turn
            last_step = abs(step)
        elif abs(step) > stride:
            step = math.copysign(stride, step)
            stride *= 1.5
        turn += step
        strain -= step * min(radius, max(-radius, bending.knt * bending.per))
        retreat = 2 * abs(step) * radius
    return _Solved(_NAN, _NAN, _NAN, _NAN, bending)


@inner
def advance(body: Body, limits: Floats, load: Load, start: Point, curvature: float) -> Point:
    """The point at `curvature` that follows from `start`; all NaN if there is none."""
    c, s, radius, change = load.c, load.s, load.radius, curvature - start.curvature
    guess, turned = start.strain + change * start.strain_rate, start.turn + change * start.turn_rate
    # Never quite zero: a folded body has its area only along the load's direction.
    least = max(curvature, 1e-30)
    solved = _by_newton(body, load, least, guess, turned)
    if math.isnan(solved.strain):
        solved = _by_search(body, limits, load, start, least, guess, turned)
    strain, turn, along, across, (per, knp, knt, kpp, kpt, ktt) = solved
    if math.isnan(strain):
        return _NO_POINT
    across = 0.0 if body.is_folded else across
    rate = min(100.0, max(-100.0, -kpt / ktt if ktt > 0 and not math.isnan(load.across) else 0.0))
    kx, ky = plane_curvatures(load, least, turn)
    return Point(
        curvature,
        strain,
        turn,
        along,
        c * along - s * across,
        s * along + c * across,
        min(20 * radius, max(-20 * radius, -(knp + knt * rate) * per)),
        rate,
        kpp + kpt * rate,
        overrun(limits, strain, kx, ky),
    )
