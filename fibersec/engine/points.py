"""Points along a path that is already followed: at given curvatures, or where a state is met."""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.bracket import Bracket, narrowed, secant
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.equilibrium import (
    AT_LIMIT,
    CURVATURE,
    STRAIN_RATE,
    TURN_RATE,
    Load,
    Point,
    advance,
    overrun,
    plane_curvatures,
)
from fibersec.engine.integrate import Body
from fibersec.engine.march import read_point, write_point


@inner
def _aimed(here: Point, nodes: Floats, node: int, curvature: float) -> Point:
    """With its rates moved half-way to where they will be, which saves a Newton step."""
    ahead = min(node + 1, len(nodes) - 1)
    gap = nodes[ahead, CURVATURE] - here.curvature
    share = (curvature - here.curvature) / (2 * gap) if gap > 0 else 0.0
    strain_rate = here.strain_rate + share * (nodes[ahead, STRAIN_RATE] - here.strain_rate)
    turn_rate = here.turn_rate + share * (nodes[ahead, TURN_RATE] - here.turn_rate)
    curvature, strain, turn, moment, mx, my, _, _, rate, past = here
    return Point(curvature, strain, turn, moment, mx, my, strain_rate, turn_rate, rate, past)


@kernel
def fill(
    body: Body, limits: Floats, load: Load, nodes: Floats, curvatures: Floats, out: Floats
) -> None:
    """The points at rising `curvatures`, none past the last node."""
    node, here = 0, read_point(nodes, 0)
    for i in range(len(curvatures)):
        while node + 1 < len(nodes) and nodes[node + 1, CURVATURE] <= curvatures[i]:
            node += 1
            here = read_point(nodes, node)
        # Close to a fold the window of equilibrium is narrow, so come at it in three ways.
        for way in range(3 if here.curvature != curvatures[i] else 0):
            start = read_point(nodes, min(node + way // 2, len(nodes) - 1))
            if way == 0 and here.overrun <= AT_LIMIT:
                start = _aimed(here, nodes, node, curvatures[i])
            here = advance(body, limits, load, start, curvatures[i])
            if here.overrun <= AT_LIMIT:
                break
        write_point(out, i, here)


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
    left = right = read_point(nodes, 0)
    before = after = _passed(load, gauges, moment, sign, right)
    slack = 1e-9 if sign != 0 else AT_LIMIT
    i = 0
    while after < -slack:
        i += 1
        if i == len(nodes):
            return False
        left, before, right = right, after, read_point(nodes, i)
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
    write_point(out, 0, right)
    return True
