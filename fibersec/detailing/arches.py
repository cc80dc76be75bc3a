"""The high zone: a core less the parabolic arches in plan and between the levels of steel."""

import functools
import math
from collections.abc import Sequence
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import FibersecError
from fibersec.detailing.figure import Figure, of_ring
from fibersec.detailing.geometry import areal

_ARCH_PIECES = 6

Span = tuple[complex, complex]
"""The ends of an arch, with the core on its left."""


def plan_factor(core: Figure, spans: Sequence[Span]) -> float:
    """1 − Σw²/(6·Ac), for arches that leave their supports at 45° (Mander, Eq. 21)."""
    return max(0.0, 1 - _arched_area(spans) / core.area)


def _arched_area(spans: Sequence[Span]) -> float:
    return sum([abs(end - start) ** 2 for start, end in spans]) / 6


def vertical_factor(clear: float, width: float, depth: float) -> float:
    """A rectangle's share that is left midway between levels of steel `clear` apart."""
    return max(0.0, 1 - clear / (2 * width)) * max(0.0, 1 - clear / (2 * depth))


def high_zone(
    core: Figure, spans: Sequence[Span], share: float, mesh: int, go_round: bool = False
) -> Figure:
    """The core less an arch over each span, shrunk to `share` of the core.

    Spans that `go_round` are in order, with one of no length at each corner.
    """
    target = share * core.area
    if share < 1e-4:
        return Figure(shapely.Polygon())
    arches = [(start, end) for start, end in spans if start != end]
    traced = _traced(core, spans, mesh) if go_round and arches else None
    plan = traced or _cut(core, arches, mesh)
    if plan.area <= target * (1 + 1e-9):
        return plan
    if core.is_convex:
        scaled = plan.scaled(math.sqrt(target / plan.area), core.centroid)
        if core.is_box or core.circle or scaled.geometry.is_valid:
            return scaled
        return Figure(areal(shapely.make_valid(scaled.geometry)))  # rounding crossed a hairline
    # Scaling would push it out of a hollow or re-entrant core.
    return _shrunk(plan, core, target, *_first_guess(core, arches, plan.area - target))


def _first_guess(core: Figure, spans: Sequence[Span], needed: float) -> tuple[float, float]:
    """The width of a strip along the edge that has the `needed` area outside the arches, and the
    power of that width by which the area grows."""
    widths = [abs(end - start) for start, end in spans]
    distance, power = 2.5 * needed / core.length, 1.0
    corners = 4 * (2 - len(core.rings))  # net of the re-entrant ones, as if all were square
    for _ in range(3):
        left = [max(0.0, 1 - 4 * distance / width) for width in widths]
        pairs = list(zip(widths, left, strict=True))
        lost = (core.length - corners * distance) * distance
        lost -= sum(w * w * (1 - share**1.5) for w, share in pairs) / 6
        rate = core.length - 2 * corners * distance - sum(w * share**0.5 for w, share in pairs)
        if min(lost, rate) <= 0:
            break
        power = max(0.1, rate * distance / lost)
        distance *= min(3.0, (needed / lost) ** (1 / power))
    return distance, power


def _shrunk(plan: Figure, core: Figure, target: float, distance: float, power: float) -> Figure:
    """The part of `plan` that lies so far inside the core that it has the `target` area."""
    needed = plan.area - target
    low, high, last = 0.0, math.inf, None
    # The area lost goes nearly as a power of the distance.
    for _ in range(100):
        left = plan.geometry.intersection(core.inset(distance).geometry)
        lost = max(plan.area - left.area, 1e-9 * needed)
        if abs(lost - needed) < 1e-4 * target or high - low < 1e-9 * distance:
            return Figure(areal(left))
        low, high = (distance, high) if lost < needed else (low, distance)
        if last:
            power = max(0.1, math.log(lost / last[1]) / math.log(distance / last[0]))
        last, distance = (distance, lost), distance * min(3.0, (needed / lost) ** (1 / power))
        if not low < distance < high:
            distance = (low + high) / 2
    raise FibersecError("the high zone's edge was not found")


@functools.cache
def _parabola(mesh: int) -> list[complex]:
    """An arch over the span from 0 to 1, raised so that its chords keep the parabola's area."""
    pieces = _ARCH_PIECES * mesh
    along = [i / pieces for i in range(pieces + 1)]
    return [complex(t, t * (1 - t) / (1 - pieces**-2)) for t in along]


def _traced(core: Figure, spans: Sequence[Span], mesh: int) -> Figure | None:
    """Along the arches, one after another; None if two of them cross."""
    points: list[complex] = []
    (left, bottom, right, top), inner = core.bounds, _parabola(mesh)[1:-1]
    stay_apart = core.is_box
    for start, end in spans:
        run = end - start
        points += [] if points and points[-1] == start else [start]
        points += [*[start + run * at for at in inner], end] if run else []
        # An arch keeps within 45° of its span, so in a rectangle only opposite ones can meet.
        stay_apart &= abs(run.real) < 1.9 * (top - bottom) and abs(run.imag) < 1.9 * (right - left)
    points += [] if points[-1] == points[0] else points[:1]
    ring = np.fromiter(points, complex).view(float).reshape(-1, 2)
    plan = of_ring(ring, core.area - _arched_area(spans), reach=core.bounds)
    return plan if stay_apart or (plan.area > 0 and plan.geometry.is_valid) else None


def _cut(core: Figure, spans: Sequence[Span], mesh: int) -> Figure:
    if not spans:
        return core
    ends = np.array(spans)
    start, chord = ends[:, :1], ends[:, 1:] - ends[:, :1]
    # Each base dips just outside the core, so that rounding leaves no sliver along its edge.
    closed = start + chord * np.array([*_parabola(mesh), 0.5 - 1e-3j])
    cuts = np.asarray(shapely.polygons(closed.view(float).reshape(len(spans), -1, 2)))
    cut = cast(BaseGeometry, shapely.multipolygons(cuts))
    return Figure(areal(core.geometry.difference(cut if cut.is_valid else shapely.union_all(cuts))))
