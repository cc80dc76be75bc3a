"""The outline of the concrete."""

from typing import Annotated, Literal, Self

import shapely
from pydantic import BeforeValidator, Field, model_validator
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.common.fields import SIZE, Distance, Many, Parts, Point, Size, Spacing
from fibersec.common.spec import Spec
from fibersec.detailing.figure import CIRCLE_SIDES, Figure, box, disc, drawn
from fibersec.detailing.geometry import as_points, polygon, polygon_fields, require_outline

Ring = Annotated[Many[Point], BeforeValidator(as_points)]


def _require_void(wall: float | None, least_size: float) -> None:
    if wall is not None and 2 * wall >= least_size:
        raise InputError(
            f"a wall of {wall:g} mm leaves no void in {least_size:g} mm; thin it, or leave it out"
        )


def _hollowed(solid: Figure, void: Figure) -> Figure:
    outer, inner = (shapely.get_coordinates(part.geometry) for part in (solid, void))
    return Figure(polygon(outer, [inner]))


class Rectangle(Spec):
    """A rectangle about the origin, `width` along x. With `wall` it is hollow.

    Args:
        width: In mm.
        depth: Along y, in mm.
        corner_radius: In mm.
        wall: Its thickness, in mm.
    """

    type: Literal["rectangle"] = "rectangle"
    width: Size
    depth: Size
    corner_radius: Distance = 0.0
    wall: Spacing | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        side = min(self.width, self.depth)
        _require_void(self.wall, side)
        if 2 * self.corner_radius > side:
            raise InputError(
                f"corner_radius of {self.corner_radius:g} mm is over half the shorter side; "
                f"use at most {side / 2:g}"
            )
        return self

    def _outline(self, mesh: int) -> Figure:
        x, y, radius = self.width / 2, self.depth / 2, self.corner_radius
        solid = box(-x, -y, x, y)
        if radius:
            corners = [(i * (x - radius), j * (y - radius)) for i in (-1, 1) for j in (-1, 1)]
            spine = shapely.MultiPoint(corners).convex_hull
            solid = Figure(spine.buffer(radius, quad_segs=CIRCLE_SIDES * mesh // 4))
        return solid if self.wall is None else _hollowed(solid, solid.inset(self.wall))


class Circle(Spec):
    """A circle about the origin. With `wall` it is hollow.

    Args:
        diameter: Outside, in mm.
        wall: Its thickness, in mm.
    """

    type: Literal["circle"] = "circle"
    diameter: Size
    wall: Spacing | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_void(self.wall, self.diameter)
        return self

    def _outline(self, mesh: int) -> Figure:
        solid = disc(0, 0, self.diameter, mesh)
        if self.wall is None:
            return solid
        return _hollowed(solid, disc(0, 0, self.diameter - 2 * self.wall, mesh))


class Outlined(Spec):
    """Points round an area, in either direction, and round each of its holes."""

    points: Ring
    holes: Parts[Ring] = ()

    @model_validator(mode="before")
    @classmethod
    def _from_shapely(cls, fields: object) -> object:
        if isinstance(fields, dict) and isinstance(fields.get("points"), BaseGeometry):
            drawn = polygon_fields(fields["points"])
            return {**fields, **drawn, "holes": [*drawn["holes"], *fields.get("holes", ())]}
        return fields

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_outline(self.points, self.holes)
        return self

    def _outline(self, mesh: int) -> Figure:
        return Figure(polygon(self.points, self.holes)) if self.holes else drawn(self.points)


class Polygon(Outlined):
    """Any outline. In Python, a Shapely polygon stands for it.

    Args:
        points: (x, y) in mm round the outline, in either direction.
        holes: The points round each void.
    """

    type: Literal["polygon"] = "polygon"


def outline_of(shape: Rectangle | Circle | Outlined, mesh: int = 1) -> Figure:
    return shape._outline(mesh)


def centre_of(shape: Spec | None, outline: Figure) -> tuple[float, float]:
    """The centroid, which for a rectangle or a circle is exactly the origin."""
    return (0.0, 0.0) if isinstance(shape, Circle | Rectangle) else outline.centroid


def require_plausible_size(field: str, outline: Figure) -> None:
    left, bottom, right, top = outline.bounds
    SIZE.argument(f"{field} (its overall size)", max(right - left, top - bottom))


def _as_shape(value: object) -> object:
    if isinstance(value, BaseGeometry):
        return {"type": "polygon", **polygon_fields(value)}
    return value


Shape = Annotated[
    Rectangle | Circle | Polygon, Field(discriminator="type"), BeforeValidator(_as_shape)
]
