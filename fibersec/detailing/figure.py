"""An area of the section. It asks Shapely only for what its maker did not already know.

Each Shapely call costs as much as several points of a curve, and a plain column needs few of them.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.detailing.geometry import Bounds, areal, box_through, polygon, rings

CIRCLE_SIDES = 96


class Figure:
    circle: tuple[float, float, float] | None = None  # the centre and radius, of a disc

    def __init__(self, source: BaseGeometry | Callable[[], BaseGeometry], **known: object) -> None:
        """`known` gives any of the properties."""
        self._source = source
        self.__dict__.update(known)

    @cached_property
    def geometry(self) -> BaseGeometry:
        return self._source if isinstance(self._source, BaseGeometry) else self._source()

    @cached_property
    def area(self) -> float:
        return self.geometry.area

    @cached_property
    def length(self) -> float:
        return self.geometry.length

    @cached_property
    def bounds(self) -> Bounds:
        return self.geometry.bounds

    @cached_property
    def centroid(self) -> tuple[float, float]:
        x, y = shapely.get_coordinates(shapely.centroid(self.geometry))[0].tolist()
        return x, y

    @cached_property
    def rings(self) -> list[Floats]:
        """Closed, each with the material on its left."""
        return rings(self.geometry)

    @cached_property
    def edges(self) -> Floats:
        """Rows of (x0, y0, x1, y1), with the material on their left."""
        edges = [np.concatenate([ring[:-1], ring[1:]], axis=1) for ring in self.rings]
        return edges[0] if len(edges) == 1 else np.concatenate([np.empty((0, 4)), *edges])

    @cached_property
    def hull(self) -> Floats:
        """The corners of its convex hull."""
        return shapely.get_coordinates(shapely.convex_hull(self.geometry))[:-1]

    @cached_property
    def is_convex(self) -> bool:
        return self.geometry.convex_hull.area <= self.area * (1 + 1e-9)

    @cached_property
    def is_box(self) -> bool:
        """A solid rectangle with its sides along the axes."""
        left, bottom, right, top = self.bounds
        return self.area >= (1 - 1e-12) * (right - left) * (top - bottom)

    @cached_property
    def reach(self) -> Bounds:
        """A box that it lies in, which may be larger than its bounds."""
        return self.bounds

    @cached_property
    def sides(self) -> list[float]:
        """Of the least rectangle round it, the shorter first."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(self.geometry))[:3]
        return sorted(np.hypot(*np.diff(corners, axis=0).T).tolist())

    def holds(self, x: Floats, y: Floats) -> NDArray[np.bool_]:
        """Whether each point lies in it. One on its edge may count either way."""
        if self.circle:
            return np.asarray(np.hypot(x - self.circle[0], y - self.circle[1]) <= self.circle[2])
        if self.is_box:
            left, bottom, right, top = self.bounds
            return (left <= x) & (x <= right) & (bottom <= y) & (y <= top)
        return np.asarray(shapely.intersects_xy(self.geometry, x, y))

    def inset(self, distance: float) -> "Figure":
        """Moved inwards by `distance`, with its corners kept sharp."""
        left, bottom, right, top = self.bounds
        if self.is_box and 2 * distance < min(right - left, top - bottom):
            return box(left + distance, bottom + distance, right - distance, top - distance)
        return Figure(shapely.buffer(self.geometry, -distance, join_style="mitre"))

    def scaled(self, factor: float, about: tuple[float, float]) -> "Figure":
        centre, area = np.array(about), self.area * factor**2
        if self.circle and about == self.centroid:
            return disc(*about, math.sqrt(4 * area / math.pi), len(self.hull) // CIRCLE_SIDES)
        left, bottom, right, top = (
            at + factor * (bound - at) for bound, at in zip(self.reach, 2 * about, strict=True)
        )
        if len(self.rings) == 1:
            ring = self.rings[0] * factor + (1 - factor) * centre
            return of_ring(ring, area, reach=(left, bottom, right, top))
        moved = shapely.transform(self.geometry, lambda at: centre + factor * (at - centre))
        return Figure(moved, area=area)

    def without(self, parts: Sequence["Figure"], **known: object) -> "Figure":
        """What is left when parts that lie in it, and apart from each other, are cut out."""
        area = self.area - sum(part.area for part in parts)
        return Figure(partial(_left_of, self, parts), area=area, **known) if parts else self


def _left_of(whole: Figure, parts: Sequence[Figure]) -> BaseGeometry:
    left = whole.geometry
    for part in parts:
        left = areal(left.difference(part.geometry))
    return left


def of_ring(ring: Floats, area: float, **known: object) -> Figure:
    """Inside a closed ring that runs anticlockwise, does not cross itself, and is no box."""
    return Figure(partial(polygon, ring), rings=[ring], area=area, is_box=False, **known)


def drawn(points: Sequence[Sequence[float]]) -> Figure:
    """Inside a valid outline."""
    bounds = box_through(points)
    return box(*bounds) if bounds else simplest(polygon(points))


def simplest(geometry: BaseGeometry) -> Figure:
    """A box loses any points along its sides."""
    figure = Figure(geometry)
    return box(*figure.bounds) if figure.area and figure.is_box else figure


def box(left: float, bottom: float, right: float, top: float) -> Figure:
    ring = np.array([(right, bottom), (right, top), (left, top), (left, bottom), (right, bottom)])
    return Figure(
        partial(polygon, ring),
        rings=[ring],
        hull=ring[:-1],
        area=(right - left) * (top - bottom),
        length=2 * (right - left + top - bottom),
        bounds=(left, bottom, right, top),
        centroid=((left + right) / 2, (bottom + top) / 2),
        is_convex=True,
        is_box=True,
    )


def disc(x: float, y: float, diameter: float, mesh: int) -> Figure:
    """A regular polygon with exactly the circle's area."""
    sides = CIRCLE_SIDES * mesh
    step = 2 * math.pi / sides
    radius = diameter / 2 * math.sqrt(step / math.sin(step))
    ring = (x, y) + radius * _unit_circle(sides)
    return of_ring(
        ring,
        math.pi * diameter**2 / 4,
        circle=(x, y, radius * (1 + 1e-12)),
        hull=ring[:-1],
        length=2 * sides * radius * math.sin(step / 2),
        bounds=(x - radius, y - radius, x + radius, y + radius),
        centroid=(x, y),
        is_convex=True,
    )


@cache
def _unit_circle(sides: int) -> Floats:
    angles = 2 * math.pi / sides * (np.arange(sides + 1) % sides)
    return np.column_stack([np.cos(angles), np.sin(angles)])
