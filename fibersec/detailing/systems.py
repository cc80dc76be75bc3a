"""The confinement systems, as an engineer specifies them."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fibersec.common.errors import InputError
from fibersec.common.fields import (
    Coordinate,
    Count,
    LateralStress,
    Measure,
    Parts,
    Point,
    Size,
    Spacing,
    SteelModulus,
    SteelStrength,
    Strain,
    Stress,
    Thickness,
    as_pair,
)
from fibersec.common.limits import MAX_PARTS
from fibersec.common.spec import Spec, require_one
from fibersec.detailing.geometry import require_outline
from fibersec.detailing.shapes import Ring
from fibersec.detailing.sizes import BarSize, diameter_of
from fibersec.laws.grades import Graded

Legs = Annotated[float, Measure("number", 2, MAX_PARTS)]


class Embedded(Graded):
    """Transverse bars inside the concrete. `spacing` is centre to centre."""

    diameter: BarSize
    spacing: Spacing
    fy: SteelStrength
    modulus: SteelModulus = 200_000.0
    rupture_strain: Strain = 0.1

    @model_validator(mode="after")
    def _check_spacing(self) -> Self:
        if self.spacing < diameter_of(self.diameter):
            raise InputError(
                f"spacing of {self.spacing:g} mm is less than the bar's diameter; widen it"
            )
        return self


class Ties(Embedded):
    """A hoop that follows the outline, with `legs_x` and `legs_y` legs in all, or `paths`: the
    centreline of each hoop. `cross_ties` adds straight legs, each from one point to another.

    Args:
        grade: In place of `fy`, like "B500B". It sets `rupture_strain` too.
        expected: True for the grade's expected strength, in place of its specified one.
        diameter: Of the bar, in mm, or a size such as "#4".
        spacing: Along the column, centre to centre, in mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        rupture_strain: The core's ultimate strain rests on it. The default suits mild steel.
        legs_x: The legs parallel to x, with the outer hoop's two. Fractions stand for diagonals.
        legs_y: The same, parallel to y.
        paths: (x, y) in mm round each hoop, in place of `legs_x` and `legs_y`.
        cross_ties: Pairs of (x, y), in mm.
    """

    type: Literal["ties"] = "ties"
    legs_x: Legs | None = None
    legs_y: Legs | None = None
    paths: Parts[Ring] = ()
    cross_ties: Parts[tuple[Point, Point]] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.paths and (self.legs_x or self.legs_y):
            raise InputError("paths show every hoop; remove legs_x and legs_y, or use cross_ties")
        for path in self.paths:
            require_outline(path)
        if any(start == end for start, end in self.cross_ties):
            raise InputError("a cross-tie starts where it ends; give it two different points")
        return self


class Round(Embedded):
    core_diameter: Size | None = None
    centre: Point | None = None


class Spiral(Round):
    """A spiral of pitch `spacing`. Without `core_diameter` it is the largest that fits.

    Args:
        grade: In place of `fy`, like "B500B". It sets `rupture_strain` too.
        expected: True for the grade's expected strength, in place of its specified one.
        diameter: Of the bar, in mm, or a size such as "#4".
        spacing: Along the column, centre to centre, in mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        rupture_strain: The core's ultimate strain rests on it. The default suits mild steel.
        core_diameter: To the bar's centreline, in mm. A polygon or a `centre` needs it.
        centre: (x, y) in mm; by default the outline's centroid.
    """

    type: Literal["spiral"] = "spiral"


class Hoops(Round):
    """Circular hoops. Without `core_diameter` they are the largest that fit.

    Args:
        grade: In place of `fy`, like "B500B". It sets `rupture_strain` too.
        expected: True for the grade's expected strength, in place of its specified one.
        diameter: Of the bar, in mm, or a size such as "#4".
        spacing: Along the column, centre to centre, in mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        rupture_strain: The core's ultimate strain rests on it. The default suits mild steel.
        core_diameter: To the bar's centreline, in mm. A polygon or a `centre` needs it.
        centre: (x, y) in mm; by default the outline's centroid.
    """

    type: Literal["hoops"] = "hoops"


class MultiSpiral(Embedded):
    """Several spirals: a `pattern`, or (x, y, centreline diameter) for each.

    Args:
        grade: In place of `fy`, like "B500B". It sets `rupture_strain` too.
        expected: True for the grade's expected strength, in place of its specified one.
        diameter: Of the bar, in mm, or a size such as "#4".
        spacing: Along the column, centre to centre, in mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        rupture_strain: The core's ultimate strain rests on it. The default suits mild steel.
        pattern: "two", "four" or "five" spirals that touch the outer `Ties`, or else the cover.
        spirals: In mm, in place of `pattern`.
    """

    type: Literal["multi-spiral"] = "multi-spiral"
    pattern: Literal["two", "four", "five"] | None = None
    spirals: Annotated[Parts[tuple[Coordinate, Coordinate, Size]], Field(min_length=1)] | None = (
        None
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_one(self, "pattern", "spirals")
        if self.spirals and len(set(self.spirals)) < len(self.spirals):
            raise InputError("spirals lists one spiral twice; remove the repeat")
        return self


class Straps(Spec):
    """Tensioned steel straps round the outside: their mechanical `ratio` Vs·fy/(Vc·fc), or their
    `width`, `thickness`, `layers`, `spacing` (centre to centre) and `fy`.

    Args:
        ratio: A plain number, in place of the sizes, `fy` and `prestress`.
        width: Of one strap, in mm.
        thickness: Of one layer, in mm.
        layers: How many lie on each other.
        spacing: Along the column, in mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        prestress: The straps' tension before loading, in MPa.
        rupture_strain: Of the straps' steel.
    """

    type: Literal["straps"] = "straps"
    ratio: Annotated[float, Measure("number", 0, 5)] | None = None
    width: Annotated[float, Measure("length", 2, 1000)] | None = None
    thickness: Thickness | None = None
    layers: Count = 1
    spacing: Spacing | None = None
    fy: SteelStrength | None = None
    modulus: SteelModulus = 200_000.0
    prestress: Stress = 0.0
    rupture_strain: Strain = 0.05

    @model_validator(mode="after")
    def _check(self) -> Self:
        sizes = {name: getattr(self, name) for name in ("width", "thickness", "spacing", "fy")}
        if self.ratio is not None:
            if any(sizes.values()) or self.layers != 1 or self.prestress:
                raise InputError("give only the ratio, or only the straps' sizes and strength")
            return self
        if not (self.width and self.thickness and self.spacing and self.fy):
            absent = ", ".join(name for name, size in sizes.items() if size is None)
            raise InputError(f"give ratio, or add {absent}")
        if self.spacing < self.width:
            raise InputError(
                f"spacing of {self.spacing:g} mm is centre to centre, so it cannot be less than "
                f"the width of {self.width:g} mm"
            )
        if self.prestress > self.fy:
            raise InputError(f"prestress of {self.prestress:g} MPa is above fy; lower it")
        return self


class Wrap(Spec):
    """A continuous FRP wrap. It ruptures at `efficiency` times its coupons' `rupture_strain`.

    Args:
        thickness: Of one layer, in mm.
        layers: How many lie on each other.
        modulus: Round the column, in MPa.
        rupture_strain: A plain ratio, such as 0.015.
        efficiency: From 0.05 to 1.
    """

    type: Literal["wrap"] = "wrap"
    thickness: Thickness
    layers: Count = 1
    modulus: Annotated[float, Measure("stress", 2000, 1e6, "were GPa meant? Write '230 GPa'")]
    rupture_strain: Strain
    efficiency: Annotated[float, Measure("number", 0.05, 1)] = 0.586


class Tube(Graded):
    """A steel tube that the concrete fills. The section's `shape` is its outside.

    Args:
        grade: In place of `fy`, like "B500B". It sets `rupture_strain` too.
        expected: True for the grade's expected strength, in place of its specified one.
        thickness: In mm.
        fy: Yield strength, in MPa.
        modulus: In MPa.
        rupture_strain: The wall's, on which the concrete's ultimate strain rests too.
        carries_load: False for a jacket that stops short of the ends, and only confines.
    """

    type: Literal["tube"] = "tube"
    thickness: Annotated[float, Measure("length", 0.5, 200, "were metres or inches meant?")]
    fy: SteelStrength
    modulus: SteelModulus = 200_000.0
    rupture_strain: Annotated[float, Measure("number", 0.02, 0.5)] = 0.1
    carries_load: bool = True


class Pressure(Spec):
    """A constant lateral pressure on the whole section: one value, or two along x and y.

    Args:
        pressure: In MPa, compression positive.
    """

    type: Literal["pressure"] = "pressure"
    pressure: Annotated[
        tuple[LateralStress, LateralStress],
        BeforeValidator(as_pair, json_schema_input_type=float | str | list[float | str]),
    ]


External = Straps | Wrap | Pressure | Tube
System = Annotated[
    Ties | Spiral | Hoops | MultiSpiral | Straps | Wrap | Pressure | Tube,
    Field(discriminator="type"),
]


def tube_of(systems: Sequence[System]) -> Tube | None:
    return next((system for system in systems if isinstance(system, Tube)), None)


def is_retrofit(system: System) -> bool:
    """Whether it only confines, from outside a column that could stand without it."""
    return (
        not system.carries_load if isinstance(system, Tube) else isinstance(system, Straps | Wrap)
    )
