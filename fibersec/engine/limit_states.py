"""Strain planes that just reach a strain limit, from pure tension round to pure compression.

A parameter t runs along them. From 0 to 1 the plane turns about the bar that ruptures first, and
from 1 to 2 about the concrete that crushes first, until the neutral axis leaves the section. From
2 to 3 it moves straight to the uniform strain of the squash load, like Eurocode's pivot C.
"""

import math
from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.bracket import GOLDEN, Bracket, narrowed, secant
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.equilibrium import GAUGE_STRAIN, height
from fibersec.engine.integrate import Body, resultants


class LimitState(NamedTuple):
    axial: float
    mx: float
    my: float
    strain: float
    curvature: float
    past_yield: float  # the outermost bar's tensile strain beyond its yield strain


# The same, as columns of an array.
AXIAL, MX, MY, STRAIN, CURVATURE, PAST_YIELD = range(6)
STATE_SIZE = len(LimitState._fields)

_STEPS = (12, 32, 12)  # of a scan, in each third of t
_FIRST_STRAIN = 0.001  # at the face, below which no concrete softens
_SCAN = sum(_STEPS) + 1
# Columns of a scan, which is kept for each direction and holds only what loads have needed.
_SHARPEST, _LEAVING, _LOWEST, _YIELD, _T, _LOAD = 0, 1, 2, 3, 4, 4 + _SCAN
SCAN_SIZE = _LOAD + _SCAN


class Problem(NamedTuple):
    body: Body
    limits: Floats
    face: Floats
    yielding: Floats
    squash_strain: float
    softens: bool  # so that the load may fall as t rises
    tolerance: float  # of the load


@inner
def _strain_at_limit(limits: Floats, c: float, s: float, curvature: float, sign: float) -> float:
    """The reference strain at which the first limit of that sign is reached."""
    nearest = math.inf
    for i in range(len(limits)):
        if sign * limits[i, GAUGE_STRAIN] > 0:
            reached = limits[i, GAUGE_STRAIN] - curvature * height(limits, i, c, s)
            nearest = min(nearest, sign * reached)
    return sign * nearest


@inner
def _curvature_between(pressed: Floats, pulled: Floats, share: float, c: float, s: float) -> float:
    """The least curvature with one gauge at its compressive strain and another at `share` of its
    tensile strain."""
    least = math.inf
    for i in range(len(pressed)):
        for j in range(len(pulled) if pressed[i, GAUGE_STRAIN] > 0 else 0):
            lever = height(pressed, i, c, s) - height(pulled, j, c, s)
            if lever > 0 and pulled[j, GAUGE_STRAIN] < 0:
                spread = pressed[i, GAUGE_STRAIN] - share * pulled[j, GAUGE_STRAIN]
                least = min(least, spread / lever)
    return least


@inner
def _grade_by_face_strain(problem: Problem, c: float, s: float, scan: Floats) -> None:
    """The first third's steps. A flange takes up its load and spalls within a sliver of that."""
    top, sharpest = -math.inf, scan[_SHARPEST]
    for i in range(len(problem.face)):
        top = max(top, height(problem.face, i, c, s))
    first = _strain_at_limit(problem.limits, c, s, 0.0, -1.0)
    last = _strain_at_limit(problem.limits, c, s, sharpest, -1.0) + sharpest * top
    for i in range(1, _STEPS[0] if last > 2 * _FIRST_STRAIN else 0):
        strain = _FIRST_STRAIN * (last / _FIRST_STRAIN) ** ((i - 1) / (_STEPS[0] - 1))
        scan[_T + i] = 1 - math.sqrt((last - strain) / (last - first))


@inner
def _measure(problem: Problem, c: float, s: float, scan: Floats) -> None:
    limits, bars, scan[_YIELD] = problem.limits, problem.yielding, 0.0
    scan[_LEAVING] = _curvature_between(limits, problem.face, 0.0, c, s)
    scan[_SHARPEST] = min(_curvature_between(limits, limits, 1.0, c, s), 1e4 * scan[_LEAVING])
    for i in range(len(bars)):
        scan[_LOWEST] = min(scan[_LOWEST] if i else math.inf, height(bars, i, c, s))
    for i in range(len(bars)):
        if height(bars, i, c, s) < scan[_LOWEST] + 1e-6:
            scan[_YIELD] = min(scan[_YIELD], bars[i, GAUGE_STRAIN])


@inner
def _prepare(problem: Problem, c: float, s: float, scan: Floats) -> None:
    _measure(problem, c, s, scan)
    for i in range(_SCAN):
        turning = min(i / _STEPS[0], 1.0) + min(max(i - _STEPS[0], 0) / _STEPS[1], 1.0)
        scan[_T + i] = turning + max(i - _STEPS[0] - _STEPS[1], 0) / _STEPS[2]
        scan[_LOAD + i] = math.nan
    if problem.softens:
        _grade_by_face_strain(problem, c, s, scan)


@inner
def _at_plane(
    body: Body, c: float, s: float, scan: Floats, strain: float, curvature: float
) -> LimitState:
    forces = resultants(body, strain, curvature * c, curvature * s)
    past_yield = scan[_YIELD] - strain - curvature * scan[_LOWEST]
    return LimitState(forces.n, forces.mx, forces.my, strain, curvature, past_yield)


@inner
def _state(problem: Problem, c: float, s: float, scan: Floats, t: float) -> LimitState:
    limits, sharpest, leaving = problem.limits, scan[_SHARPEST], scan[_LEAVING]
    if t < 1:
        curvature = sharpest * t * (2 - t)
        strain = _strain_at_limit(limits, c, s, curvature, -1.0)
    elif t < 2:
        # Short steps at first, where the compressed depth may lie within a flange.
        depth = (t - 1) * (0.2 + 0.8 * (t - 1))
        curvature = 1 / (1 / sharpest + depth * (1 / leaving - 1 / sharpest))
        strain = _strain_at_limit(limits, c, s, curvature, 1.0)
    else:
        strain = _strain_at_limit(limits, c, s, leaving, 1.0)
        strain, curvature = strain + (t - 2) * (problem.squash_strain - strain), (3 - t) * leaving
    return _at_plane(problem.body, c, s, scan, strain, curvature)


@inner
def _scan_at(problem: Problem, c: float, s: float, scan: Floats, i: int) -> None:
    """One step. Where the load has turned back, the step before moves to the turning point."""
    scan[_LOAD + i] = _state(problem, c, s, scan, scan[_T + i]).axial
    if i < 2 or not problem.softens:
        return
    left, at, right, best = scan[_T + i - 2], scan[_T + i - 1], scan[_T + i], scan[_LOAD + i - 1]
    for _ in range(14 if scan[_LOAD + i - 2] < best > scan[_LOAD + i] else 0):
        onward = right - at > at - left
        trial = at + GOLDEN * ((right if onward else left) - at)
        load = _state(problem, c, s, scan, trial).axial
        if load > best:
            left, right = (at, right) if onward else (left, at)
            at, best = trial, load
        else:
            left, right = (left, trial) if onward else (trial, right)
    scan[_T + i - 1], scan[_LOAD + i - 1] = at, best


@inner
def _first_step(problem: Problem, c: float, s: float, scan: Floats, load: float) -> int:
    """The first step of the scan that reaches the load, or else the last."""
    short, enough = -1, _SCAN - 1
    while enough - short > 1:
        i = short + 1 if problem.softens else (short + enough) // 2
        # If it softens, one step ahead too, so that a turning point is found before it is passed.
        for step in range(i, i + 1 + problem.softens):
            if math.isnan(scan[_LOAD + step]):
                _scan_at(problem, c, s, scan, step)
        short, enough = (short, i) if scan[_LOAD + i] >= load else (i, enough)
    if math.isnan(scan[_LOAD + enough]):
        _scan_at(problem, c, s, scan, enough)
    return enough


@inner
def first_state(
    problem: Problem, c: float, s: float, scan: Floats, level: float, out: Floats
) -> None:
    """Fill `out` with the first limit state that carries the axial load. `scan` starts as zeros."""
    if not scan[_LEAVING]:
        _prepare(problem, c, s, scan)
    i = _first_step(problem, c, s, scan, level - problem.tolerance)
    before = max(i - 1, 0)
    bracket = Bracket(
        scan[_T + before], scan[_T + i], scan[_LOAD + before] - level, scan[_LOAD + i] - level
    )
    is_between = i > 0 and bracket.above > problem.tolerance
    for _ in range(200):
        t = secant(bracket) if is_between else bracket.high
        point = _state(problem, c, s, scan, t)
        miss = point.axial - level
        if abs(miss) <= problem.tolerance or not is_between:
            break
        bracket = narrowed(bracket, t, miss, miss < 0)
    for column in range(STATE_SIZE):
        out[column] = point[column]


@kernel
def at_levels(
    problem: Problem, directions: Floats, scans: Floats, levels: Floats, out: Floats
) -> None:
    """`first_state` for each direction and level."""
    for i in range(len(directions)):
        c, s = directions[i, 0], directions[i, 1]
        for j in range(len(levels)):
            first_state(problem, c, s, scans[i], levels[j], out[i, j])


@kernel
def at_places(problem: Problem, directions: Floats, ts: Floats, scan: Floats, out: Floats) -> None:
    """The state at each direction and its t. `scan` is only room to work in."""
    for i in range(len(ts)):
        c, s = directions[i, 0], directions[i, 1]
        _measure(problem, c, s, scan)
        point = _state(problem, c, s, scan, ts[i])
        for column in range(STATE_SIZE):
            out[i, column] = point[column]


@kernel
def at_bar_strain(
    problem: Problem, c: float, s: float, scan: Floats, bar: Floats, share: float
) -> LimitState:
    """The state with the concrete at its limit and the gauge `bar` at `share` of its strain. Its
    curvature is infinite if there is none."""
    curvature = _curvature_between(problem.limits, bar, share, c, s)
    if curvature == math.inf:
        return LimitState(0.0, 0.0, 0.0, 0.0, curvature, 0.0)
    _prepare(problem, c, s, scan)
    strain = _strain_at_limit(problem.limits, c, s, curvature, 1.0)
    return _at_plane(problem.body, c, s, scan, strain, curvature)
