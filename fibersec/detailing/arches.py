"""The high zone: a core less the parabolic arches in plan and between the levels of steel."""

import cmath
import functools
import itertools
import math
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Complexes, Floats
from fibersec.common.errors import FibersecError
from fibersec.detailing.figure import Figure, of_ring
from fibersec.detailing.geometry import areal

_ARCH_PIECES = 6


def plan_factor(core: Figure, spans: Floats) -> float:
    """1 − Σw²/(6·Ac), for arches that leave their supports at 45° (Mander, Eq. 21)."""
    squares: float = sum((x1 - x0) ** 2 + (y1 - y0) ** 2 for x0, y0, x1, y1 in spans.tolist())
    return max(0.0, 1 - squares / (6 * core.area))


def vertical_factor(clear: float, width: float, depth: float) -> float:
    """A rectangle's share that is left midway between levels of steel `clear` apart."""
    return max(0.0, 1 - clear / (2 * width)) * max(0.0, 1 - clear / (2 * depth))


def high_zone(core: Figure, spans: Floats, share: float, mesh: int) -> Figure:
    """The core less an arch over each span (x0, y0, x1, y1), shrunk to `share` of the core."""
    target = share * core.area
    if share < 1e-4:
        return Figure(shapely.Polygon())
    plan = _plan(core, spans, mesh)
    if plan.area <= target * (1 + 1e-9):
        return plan
    if core.is_convex:
        scaled = plan.scaled(math.sqrt(target / plan.area), core.centroid)
        if core.is_box or core.circle or scaled.geometry.is_valid:
            return scaled
        return Figure(areal(shapely.make_valid(scaled.geometry)))  # rounding crossed a hairline

    return _shrunk(plan, core, target)  # scaling would push it out of a hollow or re-entrant core


def _shrunk(plan: Figure, core: Figure, target: float) -> Figure:
    """The part of `plan` that lies so far inside the core that it has the `target` area."""
    needed = plan.area - target
    distance, power, last = 2.5 * needed / core.length, 1.7, None
    low, high = 0.0, math.inf
    # The area lost goes nearly as a power of the distance.
    for _ in range(100):
        left = plan.geometry.intersection(core.inset(distance).geometry)
        lost = max(plan.area - left.area, 1e-9 * needed)
        if abs(lost - needed) < 1e-5 * target or high - low < 1e-9 * distance:
            return Figure(areal(left))
        low, high = (distance, high) if lost < needed else (low, distance)
        if last:
            power = max(0.1, math.log(lost / last[1]) / math.log(distance / last[0]))
        last, distance = (distance, lost), distance * min(3.0, (needed / lost) ** (1 / power))
        if not low < distance < high:
            distance = (low + high) / 2
    raise FibersecError("the high zone's edge was not found")


@functools.cache
def _parabola(mesh: int) -> Complexes:
    """An arch over the span from 0 to 1, raised so that its chords keep the parabola's area."""
    pieces = _ARCH_PIECES * mesh
    along = np.linspace(0, 1, pieces + 1)
    return np.array(along + 1j * along * (1 - along) / (1 - pieces**-2))


def _plan(core: Figure, spans: Floats, mesh: int) -> Figure:
    if not len(spans):
        return core
    ends = np.ascontiguousarray(spans).view(complex)
    start, chord = ends[:, :1], ends[:, 1:] - ends[:, :1]
    arches, (left, bottom, right, top) = start + chord * _parabola(mesh), core.bounds
    # An arch keeps within 45° of its span, so in a rectangle only opposite ones can meet.
    runs = chord.ravel().tolist()
    if core.is_box and all(
        abs(run.real) < 1.9 * (top - bottom) and abs(run.imag) < 1.9 * (right - left)
        for run in runs
    ):
        corners = [complex(x, y) for x in (left, right) for y in (bottom, top)]
        plain, middle = set(corners) - set(ends.ravel().tolist()), corners[0] + corners[3]
        pieces = [*arches.tolist(), *([corner] for corner in plain)]
        pieces.sort(key=lambda piece: cmath.phase(piece[0] + piece[-1] - middle))
        ring = np.array([*itertools.chain(*pieces), pieces[0][0]]).view(float).reshape(-1, 2)
        return of_ring(ring, core.area - sum(abs(run) ** 2 for run in runs) / 6)
    # Each base dips just outside the core, so that rounding leaves no sliver along its edge.
    closed = np.concatenate([arches, start + chord * (0.5 - 1e-3j)], axis=1)
    cuts = np.asarray(shapely.polygons(closed.view(float).reshape(len(spans), -1, 2)))
    cut = cast(BaseGeometry, shapely.multipolygons(cuts))
    return Figure(areal(core.geometry.difference(cut if cut.is_valid else shapely.union_all(cuts))))
