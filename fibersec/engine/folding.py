"""The fast path for a section that is symmetric about its direction of bending.

Such a section has no moment across that direction, so only its width at each height matters. Its
edges fold into one stack of trapezoids for each law, and its bars into one point for each height.
"""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined, inner, kernel
from fibersec.engine.equilibrium import GAUGE_STRAIN, GAUGE_X, GAUGE_Y, height
from fibersec.engine.integrate import AREA, EDGES_END, POINTS_END, X0, X1, Y0, Y1, Body, X, Y

MOST_ITEMS = 3000
"""Folding compares every item with every height, so larger sections go without."""

_SAME = 1e-9  # of the section's radius


@inlined
def _turned(x: float, y: float, c: float, s: float) -> tuple[float, float]:
    """The offset across the direction, and the height along it."""
    return x * c - y * s, x * s + y * c


@inner
def _next_height(rows: Floats, first: int, end: int, c: float, s: float, above: float) -> float:
    nearest = math.inf
    for i in range(first, end):
        if above < height(rows, i, c, s) < nearest:
            nearest = height(rows, i, c, s)
    return nearest


@inner
def _fold_edges(
    edges: Floats, first: int, end: int, c: float, s: float, radius: float, out: Floats, count: int
) -> int:
    """Append one edge for each trapezoid, and give the new count; −1 if one is off centre."""
    low = _next_height(edges, first, end, c, s, -math.inf)
    while True:
        high = _next_height(edges, first, end, c, s, low + _SAME * radius)
        if high == math.inf:
            return count
        bottom = top = lean = 0.0
        for i in range(first, end):
            u0, v0 = _turned(edges[i, X0], edges[i, Y0], c, s)
            u1, v1 = _turned(edges[i, X1], edges[i, Y1], c, s)
            if min(v0, v1) < (low + high) / 2 < max(v0, v1):
                sign, rate = math.copysign(1.0, v1 - v0), (u1 - u0) / (v1 - v0)
                under, over = u0 + rate * (low - v0), u0 + rate * (high - v0)
                bottom, top = bottom + sign * under, top + sign * over
                # Uneven weights, so that a lean at the top cannot cancel one at the bottom.
                lean += sign * (under * under + 2.1 * under * over + 3.3 * over * over)
        if abs(lean) * (high - low) > 100 * _SAME * radius**3:
            return -1
        out[count, X0], out[count, Y0] = bottom * c + low * s, low * c - bottom * s
        out[count, X1], out[count, Y1] = top * c + high * s, high * c - top * s
        low, count = high, count + 1


@inner
def _fold_points(
    points: Floats, first: int, end: int, c: float, s: float, radius: float, out: Floats, count: int
) -> int:
    level = _next_height(points, first, end, c, s, -math.inf)
    while level < math.inf:
        area = lean = 0.0
        for i in range(first, end):
            if level <= height(points, i, c, s) <= level + _SAME * radius:
                offset, _ = _turned(points[i, X], points[i, Y], c, s)
                area, lean = area + points[i, AREA], lean + points[i, AREA] * offset
        if abs(lean) > _SAME * radius * abs(area):
            return -1
        out[count, X], out[count, Y], out[count, AREA] = level * s, level * c, area
        level, count = _next_height(points, first, end, c, s, level + _SAME * radius), count + 1
    return count


@kernel
def fold(
    body: Body, limits: Floats, c: float, s: float, radius: float, out: Body, kept: Floats
) -> int:
    """Fill `out` with the folded body and `kept` with the limits that can govern, and give their
    number; 0 if the section is not symmetric. The folded body's moment across is meaningless."""
    edges, points, laws = body.edges, body.points, body.laws
    edge = point = new_edges = new_points = len(kept) * 0  # a literal would compile them twice
    for law in range(len(laws)):
        edges_end, points_end = int(laws[law, EDGES_END]), int(laws[law, POINTS_END])
        new_edges = _fold_edges(edges, edge, edges_end, c, s, radius, out.edges, new_edges)
        new_points = _fold_points(points, point, points_end, c, s, radius, out.points, new_points)
        if new_edges < 0 or new_points < 0:
            return 0
        out.laws[law, EDGES_END], out.laws[law, POINTS_END] = new_edges, new_points
        edge, point = edges_end, points_end
    count = 0
    for i in range(len(limits)):
        strain, row = limits[i, GAUGE_STRAIN], 0
        while row < count and kept[row, GAUGE_STRAIN] != strain:
            row += 1
        if row == count or strain * (height(limits, i, c, s) - height(kept, row, c, s)) > 0:
            kept[row, GAUGE_X], kept[row, GAUGE_Y] = limits[i, GAUGE_X], limits[i, GAUGE_Y]
            kept[row, GAUGE_STRAIN], count = strain, max(count, row + 1)
    return count
