"""Steel shapes inside the concrete."""

from typing import Annotated, Literal, Self

import shapely
from pydantic import Field, model_validator
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.common.fields import Angle, Measure, Point, Size
from fibersec.common.spec import Spec
from fibersec.detailing.figure import Figure, disc
from fibersec.detailing.shapes import Outlined, outline_of
from fibersec.laws.custom import BarLaw

Plate = Annotated[float, Measure("length", 1, 500, "were metres or inches meant?")]


def _box(width: float, depth: float) -> BaseGeometry:
    return shapely.box(-width / 2, -depth / 2, width / 2, depth / 2)


class _Placed(Spec):
    steel: BarLaw
    centre: Point | None = None
    angle: Angle = 0.0

    def _shape(self, mesh: int) -> BaseGeometry:
        raise NotImplementedError


class _Flanged(_Placed):
    depth: Size
    width: Size
    web: Plate
    flange: Plate

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.web >= self.width or 2 * self.flange >= self.depth:
            raise InputError("web and flange are thicknesses, and leave no I shape; thin them")
        return self

    def _shape(self, mesh: int) -> BaseGeometry:
        between = _box(2 * self.width, self.depth - 2 * self.flange)
        return _box(self.width, self.depth).difference(between).union(_box(self.web, self.depth))


class IProfile(_Flanged):
    """An I shape with its web along y, and no fillets.

    Args:
        steel: Its law.
        centre: (x, y) of its centroid, in mm; by default the section's.
        angle: Turns its y towards +x, in degrees.
        depth: Overall, in mm.
        width: Of the flanges, in mm.
        web: Its thickness, in mm.
        flange: Their thickness, in mm.
    """

    type: Literal["i"] = "i"


class CrossProfile(_Flanged):
    """Two like I shapes at right angles.

    Args:
        steel: Its law.
        centre: (x, y) of its centroid, in mm; by default the section's.
        angle: Turns its y towards +x, in degrees.
        depth: Overall, in mm.
        width: Of the flanges, in mm.
        web: Its thickness, in mm.
        flange: Their thickness, in mm.
    """

    type: Literal["cross"] = "cross"

    def _shape(self, mesh: int) -> BaseGeometry:
        one = super()._shape(mesh)
        return one.union(shapely.transform(one, lambda at: at[:, ::-1]))


class BoxProfile(_Placed):
    """A rectangular tube with sharp corners, and with concrete inside it too.

    Args:
        steel: Its law.
        centre: (x, y) of its centroid, in mm; by default the section's.
        angle: Turns its y towards +x, in degrees.
        width: Outside, along x, in mm.
        depth: Outside, in mm.
        thickness: In mm.
    """

    type: Literal["box"] = "box"
    width: Size
    depth: Size
    thickness: Plate

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_void(self.thickness, min(self.width, self.depth))
        return self

    def _shape(self, mesh: int) -> BaseGeometry:
        void = _box(self.width - 2 * self.thickness, self.depth - 2 * self.thickness)
        return _box(self.width, self.depth).difference(void)


class PipeProfile(_Placed):
    """A round tube, with concrete inside it too.

    Args:
        steel: Its law.
        centre: (x, y) of its centroid, in mm; by default the section's.
        angle: Changes nothing, as it is round.
        diameter: Outside, in mm.
        thickness: In mm.
    """

    type: Literal["pipe"] = "pipe"
    diameter: Size
    thickness: Plate

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_void(self.thickness, self.diameter)
        return self

    def _shape(self, mesh: int) -> BaseGeometry:
        void = disc(0, 0, self.diameter - 2 * self.thickness, mesh)
        return disc(0, 0, self.diameter, mesh).geometry.difference(void.geometry)


class PolygonProfile(Outlined, _Placed):
    """Any steel shape; `points` may be a Shapely polygon.

    Args:
        steel: Its law.
        centre: (x, y) in mm, to which its centroid is moved; by default it stays as drawn.
        angle: Turns its y towards +x about its centroid, in degrees.
        points: (x, y) in mm round the outline, in either direction.
        holes: The points round each opening, which concrete fills.
    """

    type: Literal["polygon"] = "polygon"

    def _shape(self, mesh: int) -> BaseGeometry:
        return outline_of(self).geometry


def _require_void(thickness: float, size: float) -> None:
    if 2 * thickness >= size:
        raise InputError(f"a thickness of {thickness:g} mm leaves no void in {size:g} mm; thin it")


Profile = Annotated[
    IProfile | CrossProfile | BoxProfile | PipeProfile | PolygonProfile, Field(discriminator="type")
]


def placed(profile: Profile, centre: tuple[float, float], mesh: int) -> Figure:
    """`centre` is the section's."""
    shape = profile._shape(mesh).simplify(0)
    own = shape.centroid.coords[0] if isinstance(profile, PolygonProfile) else (0.0, 0.0)
    x, y = profile.centre or (own if isinstance(profile, PolygonProfile) else centre)
    turned = affinity.rotate(shape, -profile.angle, (own[0], own[1]))
    return Figure(affinity.translate(turned, x - own[0], y - own[1]))
