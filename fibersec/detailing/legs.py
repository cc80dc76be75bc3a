"""Where the legs of ties run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.lazy import cached_property
from fibersec.detailing.bars import Cage
from fibersec.detailing.figure import Figure, drawn, simplest
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import diameter_of
from fibersec.detailing.systems import Ties

AT_A_BEND = 1.2
"""A bar within so many times its reach of a tie's bend or end is held there."""


@dataclass
class TieSet:
    """One `Ties` entry, drawn. `legs` has a row (x0, y0, x1, y1) for each straight length."""

    ties: Ties
    enclosed: Figure
    legs: Floats
    weights: Sequence[float]  # below 1 for the inner legs, when their number is fractional
    counted: int = 0  # the last legs, which are given only by their number

    @cached_property
    def ends(self) -> list[list[complex]]:
        return list(np.ascontiguousarray(self.legs).view(complex).tolist())

    @property
    def line(self) -> SteelLine:
        legs = self.legs.reshape(-1, 2, 2)
        return SteelLine("ties", legs, self.counted, self.ties, self.weights, self.enclosed)


def draw_ties(ties: Ties, cage: Cage, bars: PlacedBars) -> TieSet:
    diameter = diameter_of(ties.diameter)
    if ties.paths:
        hoops = [drawn(path) for path in ties.paths]
        legs = [hoop.edges for hoop in hoops]
        enclosed = hoops[0]
        if len(hoops) > 1:
            enclosed = simplest(shapely.union_all([hoop.geometry for hoop in hoops]))
        is_inside = _in_boxes([cage.outline], np.concatenate(legs))
        is_inside = is_inside or cage.outline.geometry.covers(enclosed.geometry)
        if not is_inside:
            enclosed = simplest(enclosed.geometry.intersection(cage.outline.geometry))
    else:
        if cage.cover is None:
            raise InputError("ties are placed from the cover; give the section a cover")
        enclosed = cage.outline.inset(cage.cover + diameter / 2)
        enclosed = enclosed if cage.outline.is_box else simplest(enclosed.geometry)
        if not enclosed.area:
            raise InputError(f"a cover of {cage.cover:g} mm leaves no core; reduce it")
        hoops, legs, is_inside = [enclosed], [enclosed.edges], True
    if ties.cross_ties:
        legs.append(np.array(ties.cross_ties).reshape(-1, 4))
    drawn_count = sum(map(len, legs))
    weights = [1.0] * drawn_count
    counts = ties.legs_x or 2, ties.legs_y or 2
    faces = _face_levels(enclosed, hoops[0], bars, diameter) if max(counts) > 2 else ([], [])
    for axis, count in enumerate(counts):
        if count > 2:
            legs.append(_inner_legs(enclosed, faces[axis], axis, math.ceil(count) - 2))
            weights += [(count - 2) / (math.ceil(count) - 2)] * len(legs[-1])
    tied = TieSet(ties, enclosed, np.concatenate(legs), weights, len(weights) - drawn_count)
    if not is_inside or (ties.cross_ties and not _in_boxes(hoops, legs[len(hoops)])):
        if not _holds_legs(cage.outline, tied.legs, 1e-6):
            raise InputError("a path or cross-tie leaves the concrete; move it inside")
        if ties.cross_ties and not _holds_legs(enclosed, legs[len(hoops)], 2 * diameter):
            raise InputError("a cross-tie runs outside the hoops; end it on their centreline")
    return tied


def _in_boxes(figures: Sequence[Figure], legs: Floats, slack: float = 0.0) -> bool:
    """Whether each leg lies in one of the figures that are boxes."""
    loose = legs.tolist()
    for left, bottom, right, top in (figure.bounds for figure in figures if figure.is_box):
        a, b, c, d = left - slack, bottom - slack, right + slack, top + slack
        loose = [
            (x0, y0, x1, y1)
            for x0, y0, x1, y1 in loose
            if not (a <= x0 <= c and a <= x1 <= c and b <= y0 <= d and b <= y1 <= d)
        ]
    return not loose


def _holds_legs(figure: Figure, legs: Floats, slack: float) -> bool:
    if figure.is_box:
        return _in_boxes([figure], legs, slack)
    steel = cast(BaseGeometry, shapely.multilinestrings(legs.reshape(-1, 2, 2)))
    return figure.geometry.covers(steel) or figure.geometry.buffer(slack).covers(steel)


def tie_reach(bars: PlacedBars, tie_diameter: float) -> Floats:
    """How far from the centreline of a tie a bar's centre may lie and still count as against it."""
    return bars.diameter + tie_diameter


def _face_levels(
    core: Figure, hoop: Figure, bars: PlacedBars, diameter: float
) -> tuple[list[float], list[float]]:
    """Where a leg along x, and one along y, would meet a bar on a face that it crosses."""
    reach, bounds = tie_reach(bars, diameter), core.bounds
    sides, centres = hoop.edges.tolist(), (bars.x.tolist(), bars.y.tolist())
    levels: tuple[set[float], set[float]] = (set(), set())
    near = (bars.beside(hoop)[1] <= reach).nonzero()
    for edge, bar in zip(near[0].tolist(), near[1].tolist(), strict=True):
        x0, y0, x1, y1 = sides[edge]
        other, own = int(abs(y1 - y0) > abs(x1 - x0)), reach.item(bar)
        if bounds[other] + own < centres[other][bar] < bounds[2 + other] - own:
            levels[1 - other].add(round(1e6 * centres[other][bar]) / 1e6)
    return sorted(levels[0]), sorted(levels[1])


def _inner_legs(core: Figure, free: list[float], axis: int, count: int) -> Floats:
    """Legs parallel to `axis`, at those of the `free` levels that spread them most evenly."""
    other, bounds = 1 - axis, core.bounds
    low, high = bounds[other], bounds[2 + other]
    even = [low + (high - low) * (i + 1) / (count + 1) for i in range(count)]
    if len(free) >= count:
        levels = []
        for remaining, wish in zip(range(count - 1, -1, -1), even, strict=True):
            misses = [abs(one - wish) for one in free[: len(free) - remaining]]
            pick = misses.index(min(misses))
            levels.append(free[pick])
            free = free[pick + 1 :]
    else:
        for one in free:
            even.remove(min(even, key=lambda wish: abs(wish - one)))
        levels = free + even
    start, end = bounds[axis], bounds[2 + axis]
    lines = np.array([(at, start, at, end) if axis else (start, at, end, at) for at in levels])
    if core.is_box:
        return lines
    cut = shapely.intersection(shapely.linestrings(lines.reshape(-1, 2, 2)), core.geometry)
    ends = [shapely.get_coordinates(p)[[0, -1]] for p in shapely.get_parts(cut) if p.length > 0]
    return np.reshape(ends, (-1, 4))
