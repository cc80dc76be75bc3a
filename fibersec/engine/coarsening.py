"""Arcs and arches in the few edges that the integration needs, with their areas kept exactly.

Corners stay where they are, and so do the strain limits, which are read on the drawn shapes. A
symmetric ring stays symmetric, wherever it starts.
"""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined, inner, kernel
from fibersec.engine.integrate import X0, X1, Y0, Y1

_CORNER = math.radians(25)  # an arch's own vertices turn less
_STRAIGHT = 0.25  # of the section's size: so long an edge is no part of an arc
_SECTORS = 24  # a circle keeps a multiple, and so its symmetry about every 7.5°


@inlined
def _between(points: Floats, count: int, place: float) -> tuple[float, float]:
    i = int(place)
    a, b, share = i % count, (i + 1) % count, place - i
    x = points[a, 0] + share * (points[b, 0] - points[a, 0])
    return x, points[a, 1] + share * (points[b, 1] - points[a, 1])


@inner
def _measure(ring: Floats, origin: tuple[float, float], size: float, points: Floats) -> int:
    """Fill rows of x, y, the next edge's length, and the turn, which is −1 at a corner."""
    count = 0
    for i in range(len(ring) - 1):
        length = math.hypot(ring[i + 1, 0] - ring[i, 0], ring[i + 1, 1] - ring[i, 1])
        if length > 1e-9 * size:
            points[count, 0], points[count, 1] = ring[i, 0] - origin[0], ring[i, 1] - origin[1]
            points[count, 2], count = length, count + 1
    for i in range(count):
        a, b = (i + count - 1) % count, (i + 1) % count
        ax, ay = points[i, 0] - points[a, 0], points[i, 1] - points[a, 1]
        bx, by = points[b, 0] - points[i, 0], points[b, 1] - points[i, 1]
        turn = abs(math.atan2(ax * by - ay * bx, ax * bx + ay * by))
        is_corner = turn > _CORNER or max(points[a, 2], points[i, 2]) > _STRAIGHT * size
        points[i, 3] = -1.0 if is_corner else turn
    return count


@inner
def _restore_area(edges: Floats, first: int, end: int, lost: float, is_closed: bool) -> None:
    """Move a stretch's inner points along their normals. `lost` is twice the area to regain."""
    linear = square = last_x = last_y = 0.0
    for i in range(first + 1 - is_closed, end + is_closed):
        here, before = i if i < end else first, i - 1 if i > first else end - 1
        x, y = edges[here, Y1] - edges[before, Y0], edges[before, X0] - edges[here, X1]
        linear += (x * x + y * y) * (i < end)
        square, last_x, last_y = square + last_x * y - last_y * x, x, y
    share = 2 * lost / (linear + math.sqrt(max(linear * linear + 4 * square * lost, 0.0)))
    behind = end - 1 if is_closed else first
    last_x, last_y = edges[behind, X0], edges[behind, Y0]
    for i in range(first + 1 - is_closed, end):
        x, y = edges[i, X0], edges[i, Y0]
        edges[i, X0] += share * (edges[i, Y1] - last_y)
        edges[i, Y0] += share * (last_x - edges[i, X1])
        last_x, last_y = x, y
    for i in range(first + 1 - is_closed, end):
        before = i - 1 if i > first else end - 1
        edges[before, X1], edges[before, Y1] = edges[i, X0], edges[i, Y0]


@kernel
def coarsen(
    ring: Floats,
    origin: tuple[float, float],
    size: float,
    sag: float,
    points: Floats,
    edges: Floats,
) -> int:
    """Fill `edges` for a closed ring, about `origin`, and give their number. Their chords stand off
    the ring by about `sag` of `size` at most. `points` is room for four numbers a vertex."""
    count, start, has_corner = _measure(ring, origin, size, points), 0, False
    for i in range(count):
        if points[i, 3] < 0 or (not has_corner and points[i, 0] > points[start, 0]):
            start, has_corner = i, points[i, 3] < 0
    made, end = 0, start + count
    while start < end:
        stop, length, turn, lost, is_even = start, 0.0, 0.0, 0.0, True
        while stop == start or (stop < end and points[stop % count, 3] >= 0):
            a, b, stop = stop % count, (stop + 1) % count, stop + 1
            length, turn = length + points[a, 2], turn + max(points[a, 3], 0.0)
            lost += points[a, 0] * points[b, 1] - points[a, 1] * points[b, 0]
            is_even = is_even and abs(points[a, 3] - points[b, 3]) < 1e-7
        steps = stop - start
        wanted = math.sqrt(length * turn * steps / max(steps - has_corner, 1) / (8 * sag * size))
        pieces = max(2, math.ceil(wanted)) if wanted < steps else steps
        if not has_corner:
            pieces = _SECTORS * math.ceil(pieces / _SECTORS) if is_even else steps
        pieces = min(pieces, steps)
        for i in range(made, made + pieces):
            x0, y0 = _between(points, count, start + steps * (i - made) / pieces)
            x1, y1 = _between(points, count, start + steps * (i - made + 1) / pieces)
            edges[i, X0], edges[i, Y0], edges[i, X1], edges[i, Y1] = x0, y0, x1, y1
            lost -= x0 * y1 - y0 * x1
        if pieces < steps:
            _restore_area(edges, made, made + pieces, lost, not has_corner)
        start, made = stop, made + pieces
    return made
