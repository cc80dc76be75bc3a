"""Small geometric helpers on top of Shapely."""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Complexes, Floats
from fibersec.common.errors import InputError

CIRCLE_SIDES = 96


def disc(x: float, y: float, diameter: float, mesh: int) -> shapely.Polygon:
    """A regular polygon with exactly the circle's area."""
    sides = CIRCLE_SIDES * mesh
    step = 2 * math.pi / sides
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    angles = step * np.arange(sides)
    points = np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])
    return shapely.Polygon(points)


def centroid_of(geometry: BaseGeometry) -> tuple[float, float]:
    x, y = shapely.get_coordinates(shapely.centroid(geometry))[0].tolist()
    return x, y


def inset(geometry: BaseGeometry, distance: float) -> BaseGeometry:
    """Moved inwards by `distance`, with its corners kept sharp."""
    left, bottom, right, top = geometry.bounds
    if is_rectangle(geometry, 1e-12) and 2 * distance < min(right - left, top - bottom):
        return shapely.box(left + distance, bottom + distance, right - distance, top - distance)
    return geometry.buffer(-distance, join_style="mitre")


def is_rectangle(geometry: BaseGeometry, tolerance: float) -> bool:
    """With its sides along the axes, and short of its bounds by no more than that share."""
    left, bottom, right, top = geometry.bounds
    return geometry.area >= (1 - tolerance) * (right - left) * (top - bottom)


def least_rectangle(geometry: BaseGeometry) -> tuple[float, float, complex]:
    """The width and depth of the least rectangle round a shape, and the direction of that width.

    It lies along the axes unless turning makes it smaller; the width is the side nearer to x.
    """
    left, bottom, right, top = geometry.bounds
    if not is_rectangle(geometry, 1e-9):
        turned = shapely.oriented_envelope(geometry)
        if turned.area < (1 - 1e-6) * (right - left) * (top - bottom):
            sides = np.diff(shapely.get_coordinates(turned)[:3].view(complex).ravel()).tolist()
            depth, width = sorted(sides, key=lambda side: abs(side.real) / abs(side))
            return abs(width), abs(depth), width / abs(width)
    return right - left, top - bottom, 1


def polygons(geometry: BaseGeometry) -> list[shapely.Polygon]:
    """The parts that have area."""
    if isinstance(geometry, shapely.Polygon):
        return [] if geometry.is_empty else [geometry]
    return [part for member in getattr(geometry, "geoms", ()) for part in polygons(member)]


def areal(geometry: BaseGeometry) -> BaseGeometry:
    """Without the stray lines and slivers that cutting leaves."""
    parts = [part for part in polygons(geometry) if part.area > 1e-6]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


def without(whole: BaseGeometry, part: BaseGeometry) -> BaseGeometry:
    """What is left of `whole`. A part well inside a plain rectangle is simply its hole."""
    if isinstance(part, shapely.Polygon) and not part.interiors and is_rectangle(whole, 1e-12):
        (a, b, c, d), (left, bottom, right, top) = whole.bounds, part.bounds
        if isinstance(whole, shapely.Polygon) and a < left and b < bottom and right < c and top < d:
            return shapely.polygons(whole.exterior, [part.exterior])
    return areal(whole.difference(part))


def rings(geometry: BaseGeometry) -> list[Floats]:
    """Closed rings of points, each running with the material on its left."""
    found = []
    for polygon in polygons(shapely.orient_polygons(geometry)):
        points = shapely.get_coordinates(polygon)
        holes: list[Floats] = []
        for index in range(shapely.get_num_interior_rings(polygon) - 1, -1, -1):
            size = shapely.get_num_coordinates(shapely.get_interior_ring(polygon, index))
            points, holes = points[:-size], [points[-size:], *holes]
        found += [points, *holes]
    return found


def segments(geometry: BaseGeometry) -> Floats:
    """Every edge as a row (x0, y0, x1, y1), with the material on its left."""
    edges = [np.concatenate([ring[:-1], ring[1:]], axis=1) for ring in rings(geometry)]
    return edges[0] if len(edges) == 1 else np.concatenate([np.empty((0, 4)), *edges])


def project(edges: Floats, points: Complexes) -> tuple[Floats, Floats, Floats]:
    """For each edge and point the distance along the edge and the gap to it; the edges' lengths."""
    ends = np.ascontiguousarray(edges).view(complex)
    run = ends[:, 1:] - ends[:, :1]
    length = np.abs(run) + 1e-12
    local = (points - ends[:, :1]) * (run.conj() / length)
    gap = np.abs(local - np.minimum(np.maximum(local.real, 0), length))
    # A repeated vertex makes an edge of no length, which is near nothing.
    return local.real, np.where(length > 1e-9, gap, np.inf), length[:, 0]


def checked_polygon(
    points: Sequence[Sequence[float]], holes: Sequence[Sequence[Sequence[float]]] = ()
) -> shapely.Polygon:
    if any(len({tuple(point) for point in ring}) < 3 for ring in (points, *holes)):
        raise InputError("an outline needs at least three different points")
    polygon = shapely.Polygon(points, holes)
    if not polygon.is_valid:
        raise InputError(
            f"the outline crosses itself or a hole ({shapely.is_valid_reason(polygon)}); "
            "list the points in order round it, with the holes inside"
        )
    return polygon


class PolygonFields(TypedDict):
    points: list[tuple[float, float]]
    holes: list[list[tuple[float, float]]]


def polygon_fields(polygon: BaseGeometry) -> PolygonFields:
    """A Shapely polygon as the `points` and `holes` of a section file."""
    parts = polygons(polygon)
    if len(parts) != 1:
        raise InputError(f"a {polygon.geom_type} of {len(parts)} areas is not one polygon")
    outer, *inner = (shapely.get_coordinates(r)[:-1].tolist() for r in shapely.get_rings(parts[0]))
    return {"points": outer, "holes": inner}


def as_points(value: object) -> object:
    """Lets a Shapely outline or an array stand for a list of points."""
    if isinstance(value, shapely.Polygon):
        value = value.exterior
    if isinstance(value, BaseGeometry):
        return shapely.get_coordinates(value).tolist()
    return value.tolist() if isinstance(value, np.ndarray) else value


def second_moment(
    geometry: BaseGeometry, origin: Sequence[float], direction: Sequence[float]
) -> float:
    """∫v² dA, where v runs from `origin` along the unit vector `direction`."""
    x0, y0, x1, y1 = (segments(geometry) - np.tile(origin, 2)).T
    v0, v1 = x0 * direction[0] + y0 * direction[1], x1 * direction[0] + y1 * direction[1]
    return float(((x0 * y1 - x1 * y0) * (v0**2 + v0 * v1 + v1**2)).sum() / 12)


def inertia(geometry: BaseGeometry, origin: Sequence[float]) -> Floats:
    """The second moments of area, as the matrix that takes (kx, ky) to (Mx, My) over E."""
    half = math.sqrt(0.5)
    xx, yy, skew = (second_moment(geometry, origin, v) for v in ((0, 1), (1, 0), (half, half)))
    xy = skew - (xx + yy) / 2
    return np.array([[xx, xy], [xy, yy]])
