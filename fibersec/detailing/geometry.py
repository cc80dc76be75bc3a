"""Small geometric helpers on top of Shapely."""

import math
import struct
from collections.abc import Sequence
from typing import TypedDict, cast

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Complexes, Floats
from fibersec.common.errors import InputError

Bounds = tuple[float, float, float, float]


def polygon(points: ArrayLike, holes: Sequence[ArrayLike] = ()) -> shapely.Polygon:
    """Through well-known binary, which Shapely reads several times faster than it builds rings."""
    parts = [struct.pack("<BII", 1, 3, 1 + len(holes))]
    for ring in (points, *holes):
        data = np.asarray(ring, "<f8").tobytes()
        data += data[:16] if data[:16] != data[-16:] else b""
        parts += [struct.pack("<I", len(data) // 16), data]
    return cast(shapely.Polygon, shapely.from_wkb(b"".join(parts)))


def polygons(geometry: BaseGeometry) -> list[shapely.Polygon]:
    """The parts that have area."""
    if isinstance(geometry, shapely.Polygon):
        return [] if geometry.is_empty else [geometry]
    return [part for member in getattr(geometry, "geoms", ()) for part in polygons(member)]


def areal(geometry: BaseGeometry) -> BaseGeometry:
    """Without the stray lines and slivers that cutting leaves."""
    parts = [part for part in polygons(geometry) if part.area > 1e-6]
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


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


def project(edges: Floats, points: Complexes) -> tuple[Floats, Floats, Floats]:
    """For each edge and point the distance along the edge and the gap to it; the edges' lengths."""
    ends = np.ascontiguousarray(edges).view(complex)
    run = ends[:, 1:] - ends[:, :1]
    length = np.abs(run)
    if not length.all():  # a repeated vertex makes an edge of no length, which is near nothing
        along, gap, _ = project(edges + (length == 0) * (0, 0, 1, 0), points)
        return along, np.where(length > 0, gap, np.inf), length[:, 0]
    local = (points - ends[:, :1]) * (length / run)
    along = local.real.copy()
    local.real -= np.minimum(np.maximum(along, 0.0), length)
    return along, np.abs(local), length[:, 0]


def box_through(points: Sequence[Sequence[float]]) -> Bounds | None:
    """The bounds, if these are the four corners of a rectangle along the axes, in their order."""
    if len(points) != 4:
        return None
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = points
    sides = (x1, y1, x3, y3) in ((x2, y0, x0, y2), (x0, y2, x2, y0))
    if not sides or x0 == x2 or y0 == y2:
        return None
    return min(x0, x2), min(y0, y2), max(x0, x2), max(y0, y2)


def require_outline(
    points: Sequence[Sequence[float]], holes: Sequence[Sequence[Sequence[float]]] = ()
) -> None:
    if not holes and box_through(points):
        return
    if any(len({tuple(point) for point in ring}) < 3 for ring in (points, *holes)):
        raise InputError("an outline needs at least three different points")
    made = polygon(points, holes)
    if not made.is_valid:
        raise InputError(
            f"the outline crosses itself or a hole ({shapely.is_valid_reason(made)}); "
            "list the points in order round it, with the holes inside"
        )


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


def second_moment(edges: Floats, origin: Sequence[float], direction: Sequence[float]) -> float:
    """∫v² dA, where v runs from `origin` along the unit vector `direction`."""
    x0, y0, x1, y1 = (edges - np.tile(origin, 2)).T
    v0, v1 = x0 * direction[0] + y0 * direction[1], x1 * direction[0] + y1 * direction[1]
    return float(((x0 * y1 - x1 * y0) * (v0**2 + v0 * v1 + v1**2)).sum() / 12)


def inertia(edges: Floats, origin: Sequence[float]) -> Floats:
    """The second moments of area, as the matrix that takes (kx, ky) to (Mx, My) over E."""
    half = math.sqrt(0.5)
    xx, yy, skew = (second_moment(edges, origin, v) for v in ((0, 1), (1, 0), (half, half)))
    xy = skew - (xx + yy) / 2
    return np.array([[xx, xy], [xy, yy]])
