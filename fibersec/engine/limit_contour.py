"""The limit states round one contour, in as many directions of bending as its shape needs."""

import math
from typing import NamedTuple

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.limit_states import MX, MY, PAST_YIELD, STATE_SIZE, Problem, first_state

TURNS = 8192

_COARSEST = TURNS // 32
_TOLERANCE = 1e-3  # of a contour's size, at the middle of an edge that is then halved once more


class Turns(NamedTuple):
    """The directions of bending. Each takes the state of its `source`, with `signs` on Mx and My:
    that is itself, or its mirror image in a symmetric section."""

    directions: Floats
    source: Ints
    signs: Floats
    scans: Floats
    to_round: Floats
    factor_rise: float
    transition: float  # the strain past yield over which the strength factor rises


class _Spot(NamedTuple):
    x: float
    y: float
    factor: float


@inner
def _spot(
    problem: Problem,
    turns: Turns,
    level: float,
    centre: Floats,
    turn: int,
    solved: Ints,
    states: Floats,
) -> _Spot:
    """The state at a turn, about the centre. It is kept in `states`, and marked in `solved`."""
    turn %= TURNS
    source = turns.source[turn]
    if not solved[source]:
        c, s = turns.directions[source, 0], turns.directions[source, 1]
        first_state(problem, c, s, turns.scans[source], level, states[source])
    for column in range(STATE_SIZE):
        states[turn, column] = states[source, column]
    states[turn, MX] *= turns.signs[turn, 0]
    states[turn, MY] *= turns.signs[turn, 1]
    solved[source] = solved[turn] = 1
    factor = turns.factor_rise * min(1.0, max(0.0, states[turn, PAST_YIELD] / turns.transition))
    return _Spot(states[turn, MX] - centre[0], states[turn, MY] - centre[1], factor)


@inner
def _bends(first: _Spot, between: _Spot, last: _Spot, to_round: Floats, least: float) -> bool:
    a, b, c, d = to_round[0, 0], to_round[1, 0], to_round[0, 1], to_round[1, 1]
    dx, dy, ex, ey = last.x - first.x, last.y - first.y, between.x - first.x, between.y - first.y
    dx, dy, ex, ey = a * dx + b * dy, c * dx + d * dy, a * ex + b * ey, c * ex + d * ey
    size = math.hypot(a * between.x + b * between.y, c * between.x + d * between.y) + least
    chord = math.hypot(dx, dy)
    share = min(1.0, max(0.0, (ex * dx + ey * dy) / (chord * chord + 1e-30)))
    # A strength factor that changes with the position magnifies any error in it.
    tolerance = _TOLERANCE if first.factor == between.factor == last.factor else _TOLERANCE / 10
    return (
        math.hypot(share * dx - ex, share * dy - ey) > tolerance * size
        # A middle that is nearly an end says little about the rest of a long edge.
        or abs(share - 0.5) * chord > 0.03 * size
        or abs(first.factor + share * (last.factor - first.factor) - between.factor) > _TOLERANCE
    )


@inner
def _nears(first: _Spot, between: _Spot, last: _Spot, centre: Floats, c: float, s: float) -> bool:
    """Whether the edge may cross the line of the moments along (c, s)."""
    offset = centre[1] * c - centre[0] * s
    a, middle = offset + first.y * c - first.x * s, offset + between.y * c - between.x * s
    b = offset + last.y * c - last.x * s
    bulge, low, high = abs(a + b - 2 * middle) / 2, min(a, middle, b), max(a, middle, b)
    return bool(low <= bulge and -bulge <= high and low < high)


@kernel
def trace(
    problem: Problem,
    turns: Turns,
    level: float,
    centre: Floats,
    line: tuple[float, float],
    solved: Ints,
    states: Floats,
) -> None:
    """Halve each edge while it bends; or, given the direction of a `line`, while it nears that."""
    turn, stride, least = 0, _COARSEST, 300 * problem.tolerance
    while turn < TURNS:
        first = _spot(problem, turns, level, centre, turn % TURNS, solved, states)
        between = _spot(problem, turns, level, centre, turn + stride // 2, solved, states)
        last = _spot(problem, turns, level, centre, turn + stride, solved, states)
        if math.isnan(line[0]):
            coarse = _bends(first, between, last, turns.to_round, least)
        else:
            coarse = _nears(first, between, last, centre, line[0], line[1])
        if coarse and stride > 2:
            stride //= 2
            continue
        turn += stride
        while stride < _COARSEST and turn % (2 * stride) == 0:
            stride *= 2
