"""The march in curvature from a straight section to its ultimate state, and points along it.

The march takes its own steps, so that no state depends on how many points the user asks for.
"""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.bracket import GOLDEN, Bracket, narrowed, secant
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.equilibrium import (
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
    overrun,
    plane_curvatures,
)
from fibersec.engine.integrate import Body

MOST_NODES = 1500
NO_START, NO_END = -1, -2
AT_LIMIT = 1e-6
"""A last point whose OVERRUN is within this of zero has reached a strain limit."""


@inner
def _read(rows: Floats, i: int) -> Point:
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
def _write(rows: Floats, i: int, point: Point) -> None:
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


@kernel
def march(
    body: Body, limits: Floats, load: Load, strain: float, growth: float, nodes: Floats
) -> int:
    """Fill `nodes` with the path that starts near the uniform `strain`, and give their number.

    Each step adds `growth` of the curvature so far, or less where the path bends or jumps.
    """
    guess = Point(0.0, strain, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    here = advance(body, limits, load, guess, 0.0)
    if not here.overrun <= AT_LIMIT:
        return NO_START
    _write(nodes, 0, here)
    first_moment, radius = here.moment, load.radius
    count, share, largest = 1, 1.0, 0.0
    while count < len(nodes):
        step = share * growth * (here.curvature + 2e-4 / radius)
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
        elif share > 0.3:
            share /= 2
            continue
        else:
            point, beyond = _close_in(body, limits, load, here, point, curvature)
            if point.overrun <= -AT_LIMIT:
                # A step that was merely too long must not end the curve.
                retry = advance(body, limits, load, point, beyond)
                if retry.overrun <= 0:
                    here = retry
                    _write(nodes, count, here)
                    count += 1
                    continue
            if point.curvature == here.curvature:
                return count
            _write(nodes, count, point)
            return count + 1
        here = point
        _write(nodes, count, here)
        count += 1
    return NO_END


@kernel
def find_peak(body: Body, limits: Floats, load: Load, nodes: Floats, out: Floats) -> None:
    """The largest moment, by golden section round each node that might be nearest to it."""
    best, last = _read(nodes, 0), len(nodes) - 1
    for i in range(last + 1):
        if nodes[i, MOMENT] > best.moment:
            best = _read(nodes, i)
    threshold = best.moment - 0.03 * abs(best.moment - nodes[0, MOMENT])
    for i in range(last + 1):
        middle, left, right = (
            _read(nodes, i),
            _read(nodes, max(i - 1, 0)),
            _read(nodes, min(i + 1, last)),
        )
        if middle.moment < max(threshold, left.moment, right.moment):
            continue
        if i == last and middle.moment_rate > 0:
            continue
        end = right.curvature
        for _ in range(40):
            at = middle.curvature
            if end - left.curvature <= 2e-5 * end:
                break
            onward = end - at > at - left.curvature
            trial = at + GOLDEN * ((end if onward else left.curvature) - at)
            point = advance(body, limits, load, middle if onward else left, trial)
            if point.moment > middle.moment and point.overrun <= 0:
                left, end = (middle, end) if onward else (left, at)
                middle = point
            elif onward:
                end = trial
            elif point.overrun <= 0:
                left = point
            else:
                break
        if middle.moment > best.moment:
            best = middle
    _write(out, 0, best)


@inner
def _aimed(here: Point, nodes: Floats, node: int, curvature: float) -> Point:
    """With its strain rate moved half-way to where it will be, which saves a Newton step."""
    ahead = min(node + 1, len(nodes) - 1)
    gap, rate = nodes[ahead, CURVATURE] - here.curvature, here.strain_rate
    if gap > 0:
        rate += (nodes[ahead, STRAIN_RATE] - rate) * (curvature - here.curvature) / (2 * gap)
    return Point(
        here.curvature,
        here.strain,
        here.turn,
        here.moment,
        here.mx,
        here.my,
        rate,
        here.turn_rate,
        here.moment_rate,
        here.overrun,
    )


@kernel
def fill(
    body: Body, limits: Floats, load: Load, nodes: Floats, curvatures: Floats, out: Floats
) -> None:
    """The points at rising `curvatures`, none past the last node."""
    node, here = 0, _read(nodes, 0)
    for i in range(len(curvatures)):
        while node + 1 < len(nodes) and nodes[node + 1, CURVATURE] <= curvatures[i]:
            node += 1
            here = _read(nodes, node)
        if here.curvature != curvatures[i]:
            aimed = _aimed(here, nodes, node, curvatures[i])
            here = advance(body, limits, load, aimed, curvatures[i])
        if not here.overrun <= AT_LIMIT:
            # Close to a fold the window of equilibrium is narrow; come at it from the other side.
            ahead = _read(nodes, min(node + 1, len(nodes) - 1))
            here = advance(body, limits, load, ahead, curvatures[i])
        _write(out, i, here)


@inner
def _passed(load: Load, gauges: Floats, moment: float, sign: float, point: Point) -> float:
    if sign != 0:
        return sign * (point.moment - moment) / (1e9 * load.tolerance * load.radius)
    kx, ky = plane_curvatures(load, point.curvature, point.turn)
    return overrun(gauges, point.strain, kx, ky)


@kernel
def locate(
    body: Body,
    limits: Floats,
    load: Load,
    nodes: Floats,
    gauges: Floats,
    moment: float,
    sign: float,
    out: Floats,
) -> bool:
    """The first point where a gauge reaches its strain; or, with a `sign`, where the moment rises
    (+1) or falls (−1) to `moment`. Where the path jumps over it, the point after the jump."""
    left = right = _read(nodes, 0)
    before = after = _passed(load, gauges, moment, sign, right)
    slack = 1e-9 if sign != 0 else AT_LIMIT
    i = 0
    while after < -slack:
        i += 1
        if i == len(nodes):
            return False
        left, before, right = right, after, _read(nodes, i)
        after = _passed(load, gauges, moment, sign, right)
    bracket = Bracket(left.curvature, right.curvature, before, after)
    for _ in range(100):
        if after < 1e-10 or bracket.high - bracket.low <= 1e-12 * bracket.high:
            break
        point = advance(body, limits, load, left, secant(bracket))
        if math.isnan(point.moment):
            break
        value = _passed(load, gauges, moment, sign, point)
        bracket = narrowed(bracket, point.curvature, value, value < -1e-10)
        if value < -1e-10:
            left = point
        else:
            right, after = point, value
    _write(out, 0, right)
    return True
