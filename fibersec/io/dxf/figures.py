"""What a drawing's lines make together: chains, closed areas and circles. Lengths are in mm."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from fibersec.detailing.geometry import polygons
from fibersec.io.dxf.marks import Mark

Geometries = NDArray[np.object_]

_LEAST_SIDES = 12  # of a polygon that stands for a circle
_DONUT = 0.2  # a narrower polyline, over its diameter, is only a bold line


@dataclass(frozen=True, eq=False)
class Round:
    """A circle, however it was drawn. It is `smooth` unless that was as a polygon."""

    x: float
    y: float
    diameter: float
    filled: bool
    smooth: bool
    marks: tuple[Mark, ...]

    @property
    def size(self) -> float:
        """The diameter, as equal bars share it."""
        return round(self.diameter, 1)

    @cached_property
    def centre(self) -> shapely.Point:
        return shapely.Point(self.x, self.y)

    @cached_property
    def disc(self) -> shapely.Polygon:
        return self.centre.buffer(self.diameter / 2, quad_segs=32)


def geometries(items: Sequence[BaseGeometry]) -> Geometries:
    return np.array(items, dtype=object)


def filled(area: BaseGeometry) -> BaseGeometry:
    """With no holes."""
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(area)])


def faces(lines: Sequence[BaseGeometry] | Geometries) -> list[shapely.Polygon]:
    return polygons(shapely.polygonize(list(shapely.get_parts(shapely.union_all(list(lines))))))


def clusters(items: Geometries, reach: float) -> list[NDArray[np.intp]]:
    """The indices of each group of items that come within `reach` of one another."""
    if not len(items):
        return []
    pairs = shapely.STRtree(items).query(items, "dwithin", reach)
    links = coo_array((np.ones(pairs.shape[1]), (pairs[0], pairs[1])), shape=(len(items),) * 2)
    labels = connected_components(links, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def ends(lines: Geometries) -> Geometries:
    """Each line's first and last point, as two columns."""
    return np.column_stack([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])


def joined(marks: Sequence[Mark], snap: float) -> Geometries:
    """Their lines, with ends that nearly meet made to meet."""
    lines = [mark.points.copy() for mark in marks]
    tips = np.array([line[i] for line in lines for i in (0, -1)]).reshape(-1, 2)
    points = np.asarray(shapely.points(tips))
    near, other = shapely.STRtree(points).query(points, "dwithin", snap)
    first = np.arange(len(tips))
    np.minimum.at(first, near, other)
    for line, both in zip(lines, tips[first].reshape(-1, 2, 2), strict=True):
        line[[0, -1]] = both
    return geometries([shapely.LineString(line) for line in lines])


def chains(lines: Geometries) -> list[NDArray[np.intp]]:
    """The indices of each closed line, and of each group of open ones that meet end to end."""
    closed = shapely.is_closed(lines)
    rest = np.flatnonzero(~closed)
    groups = clusters(np.asarray(shapely.multipoints(ends(lines[rest]))), 0.0) if len(rest) else []
    return [*np.flatnonzero(closed)[:, None], *(rest[group] for group in groups)]


def _round(marks: Sequence[Mark]) -> Round | None:
    points = np.concatenate([mark.points for mark in marks])
    if len(points) < _LEAST_SIDES:
        return None
    origin = points.mean(axis=0)
    knots = np.concatenate([mark.knots for mark in marks]) - origin
    terms = np.column_stack([2 * knots, np.ones(len(knots))])
    centre = np.linalg.lstsq(terms, (knots**2).sum(axis=1), rcond=None)[0][:2]
    radius = float(np.hypot(*(knots - centre).T).mean())
    spokes = points - origin - centre
    angles = np.sort(np.arctan2(spokes[:, 1], spokes[:, 0]))
    widest = np.diff(angles, append=angles[0] + 2 * math.pi).max()
    error = np.abs(np.hypot(*spokes.T) - radius).max()
    if error >= 0.02 * radius or widest > 1.01 * 2 * math.pi / _LEAST_SIDES:
        return None
    width = max(mark.width for mark in marks)
    is_donut = width >= _DONUT * 2 * radius
    x, y = (origin + centre).tolist()
    return Round(
        x,
        y,
        2 * radius + width * is_donut,
        is_donut or marks[0].role == "fill",
        bool(error < 5e-4 * radius and widest < 0.07),
        tuple(marks),
    )


def _rounds_in(marks: Sequence[Mark], lines: Geometries) -> Iterator[Round | None]:
    """Of a chain, which may run on from a bar into a tie or a leader."""
    whole = _round(marks)
    yield whole
    for face in faces(lines) if whole is None and len(marks) > 2 else ():
        if 4 * math.pi * face.area > 0.95 * face.length**2:
            own = shapely.covers(face.exterior.buffer(1e-3 * face.length), lines)
            yield _round(list(itertools.compress(marks, own))) if own.any() else None


def rounds(marks: Sequence[Mark], snap: float) -> list[Round]:
    """Circles, donuts, round hatches, and arcs or short lines that join into a circle."""
    found = [_round([mark]) for mark in marks if mark.role == "fill"]
    by_layer = defaultdict(list)
    for mark in marks:
        if mark.role == "curve":
            by_layer[mark.layer].append(mark)
    for curves in by_layer.values():
        lines = joined(curves, snap)
        for chain in chains(lines):
            found += _rounds_in([curves[i] for i in chain], lines[chain])
    return [circle for circle in found if circle]
