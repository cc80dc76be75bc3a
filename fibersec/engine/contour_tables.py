"""A surface's contours as rays read them: about their centres, by direction.

Directions are places on the diamond |x| + |y| = 1, which needs no trigonometry to look up. A
contour is either a polygon that is known whole, or reaches that are solved as they are wanted.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import inlined, inner, kernel

QUARTER = 256
DIRECTIONS = 4 * QUARTER
X0, Y0, FACTOR0, X1, Y1, FACTOR1, FORWARDS = range(7)  # the columns of an edge
EDGE_SIZE = 7

_COARSEST = DIRECTIONS // 32


class Ring(NamedTuple):
    """The stretch of one direction that lies inside a contour, and the factor at its far end."""

    near: float
    far: float
    factor: float
    is_tangled: bool  # the direction crosses a fold, near the point or the centre


class Reaches(NamedTuple):
    known: Floats  # (row, direction), and NaN where it is not
    wanted: NDArray[np.bool_]


class Polygons(NamedTuple):
    """A row's edges that meet direction i are `listed[starts[row, i] : starts[row, i + 1]]`."""

    starts: Ints
    listed: Ints
    edges: Floats


@inlined
def place_of(x: float, y: float) -> float:
    """From 0 to DIRECTIONS, once round the diamond."""
    size = abs(x) + abs(y)
    if size == 0:
        return 0.0
    return QUARTER * (1 - x / size if y >= 0 else 3 + x / size)


@inlined
def _known(reaches: Reaches, row: int, i: int) -> float:
    reach = float(reaches.known[row, i & (DIRECTIONS - 1)])
    if math.isnan(reach):
        reaches.wanted[row, i & (DIRECTIONS - 1)] = True
    return reach


@inlined
def _chord(first: float, second: float, share: float) -> float:
    """The reach of the straight line between two points of a contour."""
    weight = second + share * (first - second)
    return first * second / weight if weight != 0 else first + share * (second - first)


@inner
def ring_of_reaches(reaches: Reaches, row: int, place: float, tolerance: float) -> Ring:
    """The directions either side are halved until the contour between them is flat enough."""
    stride, i = _COARSEST, int(place) & -_COARSEST
    first, second = _known(reaches, row, i), _known(reaches, row, i + stride)
    flat = tolerance == math.inf
    while stride > 1 and not flat:
        stride //= 2
        middle = _known(reaches, row, i + stride)
        flat = not abs(middle - _chord(first, second, 0.5)) > tolerance
        if math.isnan(first + second + middle):
            return Ring(0.0, math.nan, 1.0, False)
        if place < i + stride:
            second = middle
        else:
            first, i = middle, i + stride
    return Ring(0.0, _chord(first, second, (place - i) / stride), 1.0, False)


@inlined
def _crossing(edges: Floats, i: int, x: float, y: float) -> tuple[float, float, bool]:
    """The multiple of (x, y) on the edge, or −1; the share of the edge; whether it leads out."""
    before, after = edges[i, Y0] * x - edges[i, X0] * y, edges[i, Y1] * x - edges[i, X1] * y
    if (before < 0) == (after < 0):
        return -1.0, 0.0, False
    per, turn = 1 / (after - before), edges[i, X0] * edges[i, Y1] - edges[i, Y0] * edges[i, X1]
    return turn * per, -before * per, bool(before < 0)


@inner
def _folded_ring(edges: Floats, listed: Ints, x: float, y: float, size: float) -> Ring:
    """The stretch that holds the point, or is nearest to it, where a contour may cross itself.

    Inside is where it winds forwards round a point, and ends at a state that bends forwards.
    """
    best, least, near, passed, winding, count = (0.0, 0.0), math.inf, 0.0, 0.0, 0, 0
    nearest, farthest = math.inf, 0.0
    for edge in listed:
        reach, _, leads_out = _crossing(edges, edge, x, y)
        if reach > 0:
            winding, count = winding + (1 if leads_out else -1), count + 1
            nearest, farthest = min(nearest, reach), max(farthest, reach)
    while True:
        far, change, forwards = math.inf, 0, False
        for edge in listed:
            reach, _, leads_out = _crossing(edges, edge, x, y)
            if passed < reach < far:
                far, change, forwards = reach, 0, False
            if reach == far:
                change += -1 if leads_out else 1
                forwards = forwards or edges[edge, FORWARDS] > 0
        if far == math.inf:
            return Ring(
                best[0], best[1], 1.0, count > 1 and nearest < max(2 * size, 0.5 * farthest)
            )
        if winding <= 0 < winding + change:
            near = far
        elif winding + change <= 0 < winding and forwards and max(near - size, size - far) < least:
            best, least = (near, far), max(near - size, size - far)
        winding, passed = winding + change, far


@inner
def ring_of_polygon(
    polygons: Polygons, row: int, place: float, x: float, y: float, softens: bool
) -> Ring:
    starts, listed, edges = polygons
    size, i = abs(x) + abs(y), int(place) & (DIRECTIONS - 1)
    x, y = (x / size, y / size) if size > 0 else (1.0, 0.0)
    if softens:
        return _folded_ring(edges, listed[starts[row, i] : starts[row, i + 1]], x, y, size)
    far, factor = math.inf, edges[listed[starts[row, 0]], FACTOR0]
    for j in range(starts[row, i], starts[row, i + 1]):
        edge = listed[j]
        reach, share, leads_out = _crossing(edges, edge, x, y)
        if leads_out and 0 < reach < far:
            far, factor = reach, edges[edge, FACTOR0] * (1 - share) + edges[edge, FACTOR1] * share
    return Ring(0.0, far if far < math.inf else 0.0, factor, False)


@kernel
def sweeps(edges: Floats, first: Ints, count: Ints) -> None:
    """The first direction that each edge meets, and how many."""
    for i in range(len(edges)):
        start, end = place_of(edges[i, X0], edges[i, Y0]), place_of(edges[i, X1], edges[i, Y1])
        swept = (end - start + 1.5 * DIRECTIONS) % DIRECTIONS - 0.5 * DIRECTIONS
        first[i] = math.floor(min(start, start + swept) - 1e-6)
        count[i] = math.floor(max(start, start + swept) + 1e-6) - first[i] + 1
