"""The march in curvature from a straight section to its ultimate state, and its peak.

The march takes its own steps, so that no state depends on how many points the user asks for.
"""

from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.bracket import Bracket, narrowed, secant
from fibersec.engine.compiling import inlined, inner, kernel
from fibersec.engine.equilibrium import (
    AT_LIMIT,
    CURVATURE,
    MOMENT,
    MOMENT_RATE,
    MX,
    MY,
    OVERRUN,
    POINT_SIZE,
    STRAIN,
    STRAIN_RATE,
    TURN,
    TURN_RATE,
    Load,
    Point,
    advance,
)
from fibersec.engine.integrate import Body

MOST_NODES = 1500
NO_START, NO_END = -1, -2

_PEAK_RESOLUTION = 1e-5  # of its curvature


class Pace(NamedTuple):
    growth: float  # of the curvature in a step, or less where the path bends or jumps
    last_step: float  # as in `Load`, for the nodes
    hopeless: (
        float  # below this share of its peak so far, a curve may hurry, and needs no exact end
    )
    hurry: float  # times the growth, there and where the curve still climbs steeply


@inner
def read_point(rows: Floats, i: int) -> Point:
    return Point(
        rows[i, CURVATURE],
        rows[i, STRAIN],
        rows[i, TURN],
        rows[i, MOMENT],
        rows[i, MX],
        rows[i, MY],
        rows[i, STRAIN_RATE],
        rows[i, TURN_RATE],
        rows[i, MOMENT_RATE],
        rows[i, OVERRUN],
    )


@inner
def write_point(rows: Floats, i: int, point: Point) -> None:
    for column in range(POINT_SIZE):
        rows[i, column] = point[column]


@inner
def _close_in(
    body: Body, limits: Floats, load: Load, left: Point, right: Point, curvature: float
) -> tuple[Point, float]:
    """The last point within the limits before `curvature`, and the first curvature past it."""
    # Aimed just inside the limit.
    bracket = Bracket(left.curvature, curvature, left.overrun + 1e-10, right.overrun + 1e-10)
    for _ in range(200):
        gap = bracket.high - bracket.low
        # Far from any strain limit this is a fold, where each miss costs a long search.
        resolution = 1e-5 if left.overrun < -0.01 else 1e-9
        if left.overrun > -1e-9 or gap < resolution * bracket.high + 1e-18:
            break
        has_right = bracket.above > 0
        trial = (
            min(secant(bracket), bracket.low + 0.999 * gap) if has_right else bracket.low + gap / 2
        )
        point = advance(body, limits, load, left, trial)
        bracket = narrowed(bracket, trial, point.overrun + 1e-10, point.overrun <= 0)
        if point.overrun <= 0:
            left = point
    return left, bracket.high


@inlined
def _is_past_hope(here: Point, step: float, moment: float) -> bool:
    """Whether the curve stays below the moment for the rest of its last step."""
    return here.moment + 2 * step * max(here.moment_rate, 0.0) < moment


@inner
def _march(body: Body, limits: Floats, load: Load, strain: float, pace: Pace, nodes: Floats) -> int:
    """Fill `nodes` with the path that starts near the uniform `strain`, and give their number."""
    fine = load
    load = Load(*load[:-1], pace.last_step)
    guess = Point(0.0, strain, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    here = advance(body, limits, fine, guess, 0.0)
    if not here.overrun <= AT_LIMIT:
        return NO_START
    write_point(nodes, 0, here)
    first_moment, radius = here.moment, load.radius
    # Concrete in tension may be about to crack, and then its whole curve is short.
    start = 2e-5 if 0 > strain > -2e-4 else 2e-4
    count, share, largest, highest = 1, 1.0, 0.0, 0.0
    while count < len(nodes):
        step = pace.growth * (here.curvature + start / radius)
        gained = here.moment - first_moment
        is_far = gained < pace.hopeless * highest or step * here.moment_rate > 0.03 * gained
        growth = pace.growth * (pace.hurry if is_far else 1.0)
        step *= share * growth / pace.growth
        curvature = here.curvature + step
        point = advance(body, limits, load, here, curvature)
        if point.overrun <= 0:
            size = max(largest, abs(point.moment - first_moment))
            bend = abs(point.moment - here.moment - step * here.moment_rate)
            jump = abs(point.strain - here.strain - step * here.strain_rate)
            rough = bend > 0.1 * growth * size + 100 * load.tolerance * radius
            if (rough or jump > 0.3 * growth * (curvature * radius + 2e-4)) and share > 0.02:
                share /= 2
                continue
            largest, share = size, min(1.0, 2 * share)
            highest = max(highest, point.moment - first_moment)
        elif share > 0.3:
            share /= 2
            continue
        elif highest > 0 and _is_past_hope(here, step, first_moment + pace.hopeless * highest):
            return count
        else:
            point, beyond = _close_in(body, limits, fine, here, point, curvature)
            if point.overrun <= -AT_LIMIT:
                # A step that was merely too long must not end the curve.
                retry = advance(body, limits, fine, point, beyond)
                if retry.overrun <= 0:
                    here = retry
                    write_point(nodes, count, here)
                    count += 1
                    continue
            if point.curvature == here.curvature:
                return count
            write_point(nodes, count, point)
            return count + 1
        here = point
        write_point(nodes, count, here)
        count += 1
    return NO_END


@inner
def _summit(body: Body, limits: Floats, load: Load, left: Point, right: Point) -> Point:
    """The highest point between two, where the curve must turn."""
    best, end = left if left.moment >= right.moment else right, right.curvature
    for attempt in range(60):
        gap, rise, fall = end - left.curvature, left.moment_rate, right.moment_rate
        if gap <= _PEAK_RESOLUTION * end:
            break
        # Where the two tangents meet: at a kink, or half-way round a smooth hump.
        share = ((right.moment - left.moment) / gap - fall) / (rise - fall)
        if not (rise > 0 > fall and 0 < share < 1) or attempt % 8 == 7:
            share = 0.5
        else:
            share = rise / (rise - fall) if abs(share - 0.5) < 0.1 else share
            if min(share, 1 - share) * gap < _PEAK_RESOLUTION * end / 2 and attempt:
                break
        trial = left.curvature + share * gap
        point = advance(body, limits, load, left, trial)
        is_within = point.overrun <= 0
        if is_within and point.moment >= best.moment:
            best = point
        slack = 1e-7 * abs(point.moment)
        climbs = point.moment_rate > 0 and point.moment > left.moment - slack
        if is_within and (climbs or (rise <= 0 and point.moment < right.moment)):
            left = point
        else:
            right, end = point, trial
    return best


@inner
def _peak(body: Body, limits: Floats, load: Load, nodes: Floats, count: int) -> Point:
    best = read_point(nodes, 0)
    for i in range(count):
        if nodes[i, MOMENT] > best.moment:
            best = read_point(nodes, i)
    threshold = best.moment - 0.03 * abs(best.moment - nodes[0, MOMENT])
    for i in range(count - 1):
        left, right = read_point(nodes, i), read_point(nodes, i + 1)
        rises, falls = left.moment_rate > 0, right.moment_rate < 0
        turns = (rises and (falls or right.moment < left.moment)) or (
            falls and right.moment > left.moment
        )
        if turns and max(left.moment, right.moment) >= threshold:
            point = _summit(body, limits, load, left, right)
            best = point if point.moment > best.moment else best
    return best


@kernel
def follow(
    body: Body,
    limits: Floats,
    shared: Load,
    pace: Pace,
    cases: Floats,
    nodes: Floats,
    peaks: Floats,
) -> int:
    """Fill `peaks` for rows of the axial load, c, s, the moment across, and the uniform strain.

    It gives the number of the last case's `nodes`, or stops at a case that fails and gives why.
    """
    count = 0
    for i in range(len(cases)):
        load = Load(cases[i, 0], cases[i, 1], cases[i, 2], cases[i, 3], *shared[4:])
        count = _march(body, limits, load, cases[i, 4], pace, nodes)
        if count < 0:
            break
        write_point(peaks, i, _peak(body, limits, load, nodes, count))
    return count
