"""Layouts of longitudinal bars."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.fields import Angle, Area, Count, Distance, Measure, Point, Spacing, Stress
from fibersec.common.limits import MAX_BARS
from fibersec.common.spec import Spec, require_one
from fibersec.detailing.figure import Figure
from fibersec.detailing.shapes import Circle, Rectangle, Ring, centre_of
from fibersec.detailing.sizes import BarSize, area_of, diameter_of
from fibersec.laws.custom import BarLaw

AtLeastTwo = Annotated[int, Measure(low=2, high=MAX_BARS, whole=True)]


class Cage(NamedTuple):
    """What a layout needs to know to put its bars against the transverse steel."""

    shape: Spec | None
    outline: Figure
    cover: float | None
    tie_diameter: float

    @property
    def centre(self) -> tuple[float, float]:
        return centre_of(self.shape, self.outline)

    def clearance(self) -> float:
        """From the face of the concrete to the face of a bar."""
        if self.cover is None:
            raise InputError("this layout is placed from the cover; give the section a cover")
        return self.cover + self.tie_diameter


class _Bars(Spec):
    diameter: BarSize | None = None
    area: Area | None = None
    bundle: Annotated[int, Measure(low=1, high=4, whole=True)] = 1
    steel: BarLaw | None = None
    prestress: Stress | None = None

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        require_one(self, "diameter", "area")
        return self

    def _size(self, other: float | str | None = None) -> tuple[float, float]:
        """Diameter and area. A bundle acts as one bar of the same area."""
        size = other or self.diameter or math.sqrt(4 * (self.area or 0.0) / math.pi)
        return diameter_of(size) * math.sqrt(self.bundle), area_of(size) * self.bundle

    def _rows(self, centres: Floats) -> Floats:
        """Rows of x, y, diameter and area."""
        rows = np.empty((len(centres), 4))
        rows[:, :2], rows[:, 2:] = centres, self._size()
        return rows


class PerimeterBars(_Bars):
    """Bars inside the ties: so many along each side of a rectangle, corners included, or at
    most `spacing` apart round any outline. `face="inner"` puts them round the void.

    Args:
        diameter: Of one bar, in mm, or a size such as "#8", "25M" or "H20".
        area: Of one bar, in mm², in place of `diameter`.
        bundle: Up to 4 bars at each place, which act as one of the same area.
        steel: This group's own law; by default the section's.
        prestress: Of bonded strand, after losses and with no outside load, in MPa.
        along_width: The bars on each side parallel to x.
        along_depth: The bars on each side parallel to y.
        spacing: Centre to centre, in mm, in place of those two counts.
        corner_diameter: In mm, or a size, where the corner bars differ.
        face: "outer" or "inner".
    """

    layout: Literal["perimeter"] = "perimeter"
    along_width: AtLeastTwo | None = None
    along_depth: AtLeastTwo | None = None
    spacing: Spacing | None = None
    corner_diameter: BarSize | None = None
    face: Literal["outer", "inner"] = "outer"

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_one(self, "along_width", "spacing")
        require_one(self, "along_depth", "spacing")
        return self

    def _place(self, cage: Cage) -> Floats:
        side_inset = cage.clearance() + self._size()[0] / 2
        corner_inset = cage.clearance() + self._size(self.corner_diameter)[0] / 2
        if self.spacing is None:
            corners, sides = self._on_rectangle(cage, corner_inset, side_inset)
        else:
            lines = self._lines(cage, corner_inset)
            corners = np.concatenate([_corners(ring) for ring in lines])
            lines = lines if side_inset == corner_inset else self._lines(cage, side_inset)
            sides = np.concatenate([_between_corners(ring, self.spacing) for ring in lines])
        rows = self._rows(np.concatenate([corners, sides]))
        if self.corner_diameter:
            rows[: len(corners), 2:] = self._size(self.corner_diameter)
        return rows

    def _lines(self, cage: Cage, distance: float) -> list[Floats]:
        found = cage.outline.inset(distance).rings
        found = found[:1] if self.face == "outer" else found[1:]
        if not found:
            raise InputError(f"the {self.face} face has no room for bars {distance:g} mm inside it")
        return found

    def _on_rectangle(self, cage: Cage, corner: float, side: float) -> tuple[Floats, Floats]:
        shape = cage.shape
        if not isinstance(shape, Rectangle) and cage.outline.is_box:
            left, bottom, right, top = cage.outline.bounds
            shape = Rectangle(width=right - left, depth=top - bottom)
        if not isinstance(shape, Rectangle):
            raise InputError("along_width and along_depth need a rectangle; give spacing instead")
        radius = shape.corner_radius
        if self.face == "inner":
            if shape.wall is None:
                raise InputError("face = 'inner' needs a hollow shape; give it a wall")
            corner, side, radius = shape.wall - corner, shape.wall - side, 0.0
        if radius > corner:
            corner = radius - (radius - corner) / math.sqrt(2)
        x, y = shape.width / 2 - corner, shape.depth / 2 - corner
        if min(x, y) <= 0:
            raise InputError("the cover leaves no room for the bars; reduce it")
        across, down = (
            [half * (2 * i / (count - 1) - 1) for i in range(1, count - 1)]
            for half, count in ((x, self.along_width or 2), (y, self.along_depth or 2))
        )
        sides = [(a, s * (shape.depth / 2 - side)) for s in (-1, 1) for a in across]
        sides += [(s * (shape.width / 2 - side), d) for s in (-1, 1) for d in down]
        centres = np.array([(-x, -y), (x, -y), (x, y), (-x, y), *sides])
        if any(cage.centre):
            centres += cage.centre
        return centres[:4], centres[4:]


def _corner_indices(ring: Floats) -> list[int]:
    """Where a closed line turns by over 20°; its start if it never does."""
    run = ring[1:] - ring[:-1]
    heading = np.arctan2(run[:, 1], run[:, 0]).tolist()
    least = math.cos(math.radians(20))
    return [i for i, ahead in enumerate(heading) if math.cos(ahead - heading[i - 1]) < least] or [0]


def _corners(ring: Floats) -> Floats:
    return ring[_corner_indices(ring)]


def _between_corners(ring: Floats, spacing: float) -> Floats:
    along = np.append(0, np.cumsum(np.hypot(*np.diff(ring, axis=0).T)))
    if along[-1] / spacing > MAX_BARS:
        raise InputError(f"spacing of {spacing:g} mm gives over {MAX_BARS} bars; widen it")
    starts = along[_corner_indices(ring)].tolist()
    found = []
    for a, b in pairwise([*starts, starts[0] + along.item(-1)]):
        gaps = math.ceil((b - a) / spacing - 1e-9)
        found += [a + (b - a) * i / gaps for i in range(1, gaps)]
    stations = np.array(found)
    return np.column_stack([np.interp(stations % along[-1], along, axis) for axis in ring.T])


class RingBars(_Bars):
    """Bars on a circle, the first at `angle` from +y towards +x. `radius` runs to their centres;
    left out, they touch the transverse steel.

    Args:
        diameter: Of one bar, in mm, or a size such as "#8", "25M" or "H20".
        area: Of one bar, in mm², in place of `diameter`.
        bundle: Up to 4 bars at each place, which act as one of the same area.
        steel: This group's own law; by default the section's.
        prestress: Of bonded strand, after losses and with no outside load, in MPa.
        count: The number of places, evenly spaced.
        radius: In mm. A ring needs it in a polygon, or with `centre`.
        centre: (x, y) in mm; by default the outline's centroid.
        angle: In degrees.
    """

    layout: Literal["ring"] = "ring"
    count: Count
    radius: Distance | None = None
    centre: Point | None = None
    angle: Angle = 0.0

    def _place(self, cage: Cage) -> Floats:
        radius = self.radius
        if radius is None:
            if self.centre is not None or not isinstance(cage.shape, Circle | Rectangle):
                raise InputError("a ring off centre or in a polygon needs its radius; add it")
            radius = inscribed_diameter(cage.shape) / 2 - cage.clearance() - self._size()[0] / 2
            if radius <= 0:
                raise InputError("the cover leaves no room for the bars; reduce it")
        centre = self.centre or cage.centre
        angles = np.radians(self.angle + 360 * np.arange(self.count) / self.count)
        return self._rows(
            np.array(centre) + radius * np.column_stack([np.sin(angles), np.cos(angles)])
        )


def inscribed_diameter(shape: Circle | Rectangle) -> float:
    return shape.diameter if isinstance(shape, Circle) else min(shape.width, shape.depth)


class RowBars(_Bars):
    """Bars evenly spaced from `start` to `end`, both included.

    Args:
        diameter: Of one bar, in mm, or a size such as "#8", "25M" or "H20".
        area: Of one bar, in mm², in place of `diameter`.
        bundle: Up to 4 bars at each place, which act as one of the same area.
        steel: This group's own law; by default the section's.
        prestress: Of bonded strand, after losses and with no outside load, in MPa.
        count: The number of places, at least 2.
        start: (x, y) of the first centre, in mm.
        end: (x, y) of the last, in mm.
    """

    layout: Literal["row"] = "row"
    count: AtLeastTwo
    start: Point
    end: Point

    def _place(self, cage: Cage) -> Floats:
        (x0, y0), (x1, y1), gaps = self.start, self.end, self.count - 1
        places = [(x0 + (x1 - x0) * i / gaps, y0 + (y1 - y0) * i / gaps) for i in range(gaps)]
        return self._rows(np.array([*places, self.end]))


class PointBars(_Bars):
    """One bar at each point.

    Args:
        diameter: Of one bar, in mm, or a size such as "#8", "25M" or "H20".
        area: Of one bar, in mm², in place of `diameter`.
        bundle: Up to 4 bars at each place, which act as one of the same area.
        steel: This group's own law; by default the section's.
        prestress: Of bonded strand, after losses and with no outside load, in MPa.
        points: (x, y) of each centre, in mm.
    """

    layout: Literal["points"] = "points"
    points: Ring

    def _place(self, cage: Cage) -> Floats:
        if not self.points:
            raise InputError("points is empty; list the bars' centres")
        return self._rows(np.array(self.points))


BarLayout = Annotated[PerimeterBars | RingBars | RowBars | PointBars, Field(discriminator="layout")]


def single_sizes(groups: Sequence[_Bars]) -> list[float]:
    """The diameters of single bars, also where they are bundled."""
    corners = [group.corner_diameter for group in groups if isinstance(group, PerimeterBars)]
    sizes = [group._size()[0] / math.sqrt(group.bundle) for group in groups]
    return sizes + [diameter_of(size) for size in corners if size]
