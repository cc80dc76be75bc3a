"""Where rays from the origin first leave an interaction surface, which need not be convex.

The surface is a stack of contours. Their levels lie on a grid that halves, and a ray halves it
until the surface between is flat enough for that ray. What it needs and is not yet known, it marks
as wanted. So a ray's answer depends on the surface alone, and not on the rays before it.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.bracket import Bracket, narrowed, secant
from fibersec.engine.compiling import inlined, inner, kernel
from fibersec.engine.contour_tables import (
    Polygons,
    Reaches,
    Ring,
    place_of,
    ring_of_polygon,
    ring_of_reaches,
)

LEVEL_STRIDE = 4096
"""Places on the grid of levels from one of the coarsest levels to the next."""

_SLACK = 1e-7  # lets a concentric load reach the tip, where the contour has no size
_TOLERANCE = 0.002  # of a ray's length, at the middle of a step that is then halved once more
_TANGLED_STEP = 0.016  # of the load: a fold of the contour may pass over the ray and be gone
_SHORTEST = 16  # step, but where the strength factor changes: at a corner it all but jumps
_CLEAR = 0.6  # of the reach: a ray within this needs no closer look
_GRAZING = 1e-4  # of the reach: a contour's own error, where the strength factor changes


class _Ray(NamedTuple):
    n: float
    x: float
    y: float
    margin: float  # a share of the reach, by which it must pass the surface to have left it


class Contours(NamedTuple):
    """`rows` gives each level's row in `centres` and in one of the two tables, or −1."""

    levels: Floats
    zero: int  # the place of no axial load
    rows: Ints
    wanted: NDArray[np.bool_]
    centres: Floats
    reaches: Reaches
    polygons: Polygons
    softens: bool  # so that a contour may cross itself
    least_factor: float


class _Gap(NamedTuple):
    """A point beyond a contour by `outside`, or within it if that is negative."""

    outside: float
    reach: float
    factor: float
    is_tangled: bool


class _Exit(NamedTuple):
    """The ray's scale where it leaves the surface, and the strength factor there."""

    scale: float
    factor: float


_UNKNOWN = _Exit(math.nan, math.nan)  # it takes what is not yet solved


@inner
def _ring(stack: Contours, row: int, place: float, x: float, y: float, tolerance: float) -> Ring:
    if len(stack.polygons.starts):
        return ring_of_polygon(stack.polygons, row, place, x, y, stack.softens)
    return ring_of_reaches(stack.reaches, row, place, tolerance)


@inner
def _gap(
    stack: Contours, a: int, b: int, share: float, ray: _Ray, scale: float, tolerance: float
) -> _Gap:
    """Of the ray's moments at `scale`, from the contour a `share` of the way from level a to b."""
    one, other, centres = stack.rows[a], stack.rows[b], stack.centres
    if one < 0 or other < 0:
        stack.wanted[a] = stack.wanted[b] = True
        return _Gap(math.nan, math.nan, math.nan, False)
    x = scale * ray.x - centres[one, 0] - share * (centres[other, 0] - centres[one, 0])
    y = scale * ray.y - centres[one, 1] - share * (centres[other, 1] - centres[one, 1])
    size, place = abs(x) + abs(y), place_of(x, y)
    near, far, factor, is_tangled = 0.0, 0.0, 0.0, False
    for row, weight in ((one, 1 - share), (other, share)):
        if weight != 0:
            ring = _ring(stack, row, place, x, y, tolerance)
            near, far = near + weight * ring.near, far + weight * ring.far
            factor, is_tangled = factor + weight * ring.factor, is_tangled or ring.is_tangled
    # A load with no curvature strains the section least, so it passes wherever a contour lies.
    outside = size - far if size < _SLACK or not near else max(near - size, size - far)
    return _Gap(outside - _SLACK - ray.margin * far, far, factor, is_tangled)


@inlined
def _along(stack: Contours, a: int, b: int, ray: _Ray, scale: float, tolerance: float) -> _Gap:
    """The gap of the ray's point at `scale`, which lies between levels a and b."""
    share = (scale * ray.n - stack.levels[a]) / (stack.levels[b] - stack.levels[a])
    return _gap(stack, a, b, share, ray, scale, tolerance)


@inner
def _leaving(
    stack: Contours, a: int, b: int, ray: _Ray, low: float, high: float, tolerance: float
) -> _Exit:
    """Where the ray crosses the surface that runs straight from level a to level b."""
    first = _along(stack, a, b, ray, low, tolerance)
    last = _along(stack, a, b, ray, high, tolerance)
    if math.isnan(first.outside + last.outside):
        return _UNKNOWN
    if first.outside >= 0 or last.outside <= 0:
        return _Exit(low, first.factor) if first.outside >= 0 else _Exit(high, last.factor)
    bracket = Bracket(low, high, first.outside, last.outside)
    for _ in range(100):
        scale = secant(bracket)
        gap = _along(stack, a, b, ray, scale, tolerance)
        if math.isnan(gap.outside):
            return _UNKNOWN
        if abs(gap.outside) < 1e-3 * tolerance or bracket.high - bracket.low < 1e-6 * bracket.high:
            break
        bracket = narrowed(bracket, scale, gap.outside, gap.outside < 0)
    return _Exit(scale, gap.factor)


@inlined
def _is_clear(gap: _Gap) -> bool:
    return gap.outside < (_CLEAR - 1) * gap.reach and not gap.is_tangled


@inlined
def _is_flat(
    behind: _Gap, ahead: _Gap, straight: _Gap, true: _Gap, tolerance: float, is_short: bool
) -> bool:
    """Whether a step's `true` middle lies close enough to the `straight` line between its ends."""
    bulge = abs(true.outside - straight.outside)
    if (behind.is_tangled or true.is_tangled or ahead.is_tangled) and not is_short:
        return False
    if ahead.outside > 0:
        return bulge <= tolerance and abs(true.factor - straight.factor) <= _TOLERANCE
    return bulge <= max(tolerance, -0.5 * max(behind.outside, ahead.outside))


@inner
def _first_exit(stack: Contours, ray: _Ray) -> _Exit:
    levels, sign, has_polygons = stack.levels, 1 if ray.n >= 0 else -1, len(stack.polygons.starts)
    farthest = 1e3 / (abs(ray.x) + abs(ray.y))
    a, stride, low, was_flat = stack.zero, LEVEL_STRIDE, 0.0, 0
    behind = _gap(stack, a, a, 0.0, ray, 0.0, math.inf)
    while 0 <= a + sign < len(levels):
        b, middle = a + sign * stride, a + sign * stride // 2
        high = min(levels[b] / ray.n, farthest)
        if high == farthest:
            ahead = _along(stack, a, b, ray, high, math.inf)
        else:
            ahead = _gap(stack, b, b, 0.0, ray, high, math.inf)
        if math.isnan(ahead.outside + behind.outside):
            return _UNKNOWN
        if ahead.outside > 0 and stride == LEVEL_STRIDE:  # so long a step could bend both ways
            stride //= 2
            continue
        if not (_is_clear(behind) and _is_clear(ahead)):
            # A moment's error moves the answer by its share of how fast the ray nears the surface.
            rate = abs(ahead.outside - behind.outside) / (high - low)
            soon = min(high, low + abs(behind.outside) / (rate + 1e-30))
            tolerance = _TOLERANCE * max(soon * rate, 0.02 * ahead.reach, _SLACK)
            shortest = _SHORTEST
            if abs(ahead.factor - behind.factor) > 1e-9:  # which magnifies an error in the position
                tolerance, shortest = tolerance / 5, 2
            if not has_polygons:
                ahead = _along(stack, a, b, ray, high, tolerance)
            scale = soon if ahead.outside > 0 else (low + high) / 2
            straight = _gap(stack, a, b, 0.5, ray, scale, tolerance)
            true = _gap(stack, middle, middle, 0.0, ray, scale, tolerance)
            if math.isnan(straight.outside + true.outside + ahead.outside):
                return _UNKNOWN
            is_short = high - low <= _TANGLED_STEP * high or stride <= 4 * _SHORTEST
            flat = _is_flat(behind, ahead, straight, true, tolerance, is_short)
            if flat and ahead.outside > 0 and was_flat != 2 * stride and has_polygons:
                # At a ridge one middle can lie on the chord by chance, so a second must agree.
                flat, was_flat = False, stride
            if not flat and stride > shortest:
                stride //= 2
                continue
            if ahead.outside > 0:
                half = min(levels[middle] / ray.n, farthest)
                there = _along(stack, a, middle, ray, half, tolerance).outside
                if math.isnan(there):
                    return _UNKNOWN
                if there < 0:
                    return _leaving(stack, middle, b, ray, half, high, tolerance)
                return _leaving(stack, a, middle, ray, low, half, tolerance)
        a, low, behind = b, high, ahead
        while stride < LEVEL_STRIDE and a % (2 * stride) == 0:
            stride *= 2
    return _Exit(low, behind.factor)


@kernel
def utilisations(stack: Contours, loads: Floats, out: Floats) -> None:
    """For rows of (N, x, y), the load over the capacity on its ray, or NaN for now."""
    for row in range(len(loads)):
        n, x, y = loads[row, 0] + 0.0, loads[row, 1], loads[row, 2]
        out[row] = 0.0
        # A ray that grazes a ridge may meet a much lower strength factor just after it has left.
        for margin in (0.0, _GRAZING):
            if n == 0 and x == 0 and y == 0:
                break
            leaving = _first_exit(stack, _Ray(n, x, y, margin))
            if not 1 / (leaving.scale * leaving.factor) <= out[row]:
                out[row] = 1 / (leaving.scale * leaving.factor)
            if not leaving.factor > stack.least_factor + 1e-9:
                break
