"""A section's elastic properties, and its quantities of steel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from fibersec.analysis.arguments import require_section
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, direction
from fibersec.common.fields import ANGLE
from fibersec.common.result import Result
from fibersec.common.roots import find_root
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import areal
from fibersec.detailing.systems import Straps, Tube
from fibersec.laws.concrete import cover_law, unconfined
from fibersec.laws.law import initial_modulus
from fibersec.laws.yielding import is_like_steel
from fibersec.section.elastic import bar_arms, bar_moduli, moments_of, stiffness
from fibersec.section.layout import OLD, Layout, Zone
from fibersec.section.section import Section

DENSITY = 7850e-6  # kg/m for each mm² of steel


@dataclass(frozen=True)
class AreaProperties:
    """Second moments are in mm⁴, about axes through the centroid.

    Attributes:
        area: In mm².
        centroid: (x, y) in mm.
        ix, iy, ixy: Of y², x² and x·y.
        principal: The largest second moment, and the least.
        angle: The direction of bending that has the largest, in degrees from +y towards +x.
    """

    area: float
    centroid: tuple[float, float]
    ix: float
    iy: float
    ixy: float
    principal: tuple[float, float]
    angle: float


@dataclass(frozen=True, repr=False, eq=False)
class Properties(Result):
    """A section's elastic properties and its steel.

    Attributes:
        gross: Of the outline, with any tube's wall.
        transformed: With each material at its initial modulus over `modulus`.
        cracked: The same with no concrete in tension, under a moment alone and with no prestress;
            None if there is no steel.
        modulus: The concrete's initial tangent, in MPa; of regions, the least stiff one's.
        steel_area: Of the bars, profiles and tube, in mm².
        steel_ratio: That over the gross area.
        transverse_ratio: The volume of ties, spirals, straps and steel jackets over the gross one.
        longitudinal_mass, transverse_mass: In kg per metre, with no laps or hooks.
    """

    gross: AreaProperties
    transformed: AreaProperties
    cracked: AreaProperties | None
    modulus: float
    steel_area: float
    steel_ratio: float
    transverse_ratio: float
    longitudinal_mass: float
    transverse_mass: float

    def _summary(self) -> Summary:
        values = [
            Value("concrete's modulus", self.modulus, "stress"),
            Value("steel area", self.steel_area, "area"),
            Value("steel ratio", self.steel_ratio, "percent"),
            Value(
                "transverse steel ratio", self.transverse_ratio, "percent", "of the gross volume"
            ),
            Value("longitudinal steel", self.longitudinal_mass, "mass per length"),
            Value("transverse steel", self.transverse_mass, "mass per length", "no laps or hooks"),
        ]
        return Summary("Properties", values, [Table("Elastic properties", self._columns())])

    def _columns(self) -> Sequence[Column]:
        named = {"gross": self.gross, "transformed": self.transformed, "cracked": self.cracked}
        rows = [
            (name, p.area, *p.centroid, p.ix, p.iy, p.ixy, *p.principal, p.angle)
            for name, p in named.items()
            if p
        ]
        heads = [("section", ""), ("area", "area"), ("x", "length"), ("y", "length")]
        heads += [(name, "inertia") for name in ("Ix", "Iy", "Ixy", "I1", "I2")]
        return Table.of_rows("", [*heads, ("angle", "angle")], rows).columns


def _about_the_centroid(moments: Floats, origin: tuple[float, float]) -> AreaProperties:
    area, arms = moments.item(0, 0), moments[0, 1:] / moments[0, 0]
    second = moments[1:, 1:] - area * np.outer(arms, arms)
    second[np.abs(second) < 1e-9 * second.trace()] = 0.0
    (ix, ixy), (_, iy) = second.tolist()
    least, most = np.linalg.eigvalsh(second).tolist()
    angle = math.degrees(math.atan2(2 * ixy, ix - iy)) / 2 if most > least * (1 + 1e-9) else 0.0
    x, y = (np.add(origin, arms[::-1]).round(6) + 0.0).tolist()
    return AreaProperties(area, (x, y), ix, iy, ixy, (most, least), angle)


def _cracked(layout: Layout, bent: Direction) -> Floats:
    """The stiffness at the neutral axis that leaves no axial force."""
    along, (own, hosts) = np.array(bent[::-1]), bar_moduli(layout)
    heights, across = (layout.figure.hull - layout.reference) @ along, along[::-1] * (1, -1)
    far, bars = (
        2 * layout.figure.length + np.abs(layout.figure.hull - layout.reference).max(),
        bar_arms(layout)[:, 1:] @ bent,
    )
    is_steel = [is_like_steel(zone.law) for zone in layout.zones]

    def above(level: float) -> Floats:
        corners = [(level, -far), (level, far), (far, far), (far, -far)]
        pressed = shapely.Polygon(np.array(corners) @ [along, across] + layout.reference)
        figures = [
            zone.figure if whole else Figure(areal(zone.geometry.intersection(pressed)))
            for zone, whole in zip(layout.zones, is_steel, strict=True)
        ]
        return stiffness(layout, figures, own - hosts * (bars > level))

    return above(find_root(lambda at: above(at)[0] @ (-at, *bent), heights.min(), heights.max()))


def _transverse_areas(section: Section) -> Iterator[float]:
    """Each system's volume for a unit of the column's length."""
    layout = section.layout
    yield from (line.volume for line in layout.steel_lines if line.steel)
    for system in section.confinement:
        if isinstance(system, Tube) and not system.carries_load:
            yield (
                layout.outline.buffer(system.thickness, join_style="mitre").area
                - layout.figure.area
            )
        elif isinstance(system, Straps):  # by their ratio, they have no size
            ratio = layout.cores[0].measures.bindings[0].volume_ratio
            yield math.nan if system.ratio else ratio * layout.figure.area


def steel_areas(section: Section) -> tuple[float, float]:
    """Longitudinal and transverse, as volumes for a unit of the column's length."""
    plates = sum(zone.figure.area for zone in section.zones if is_like_steel(zone.law))
    return float(section.layout.bars.area.sum()) + plates, sum(_transverse_areas(section))


def properties(section: Section, angle: float = 0.0) -> Properties:
    """Gross, transformed and cracked properties, the steel ratios, and the steel's mass.

    Args:
        section: The cross-section.
        angle: Of the bending that cracks it, in degrees: 0 compresses +y and 90 compresses +x.

    Returns:
        `gross`, `transformed` and `cracked`, each with its `area`, `centroid` and second moments.
    """
    layout, bent = require_section(section).layout, direction(ANGLE.argument("angle", angle))
    modulus = min(initial_modulus(zone.law) for zone in layout.zones)
    if section.concrete and not section.regions:
        modulus = unconfined(section.concrete).modulus
    layout = _with_plain_moduli(section)
    origin, (own, hosts) = layout.reference, bar_moduli(layout)
    whole = stiffness(layout, [zone.figure for zone in layout.zones], own - hosts)
    steel, ties = steel_areas(section)
    return Properties(
        _about_the_centroid(moments_of(layout.figure, origin), origin),
        _about_the_centroid(whole / modulus, origin),
        _about_the_centroid(_cracked(layout, bent) / modulus, origin) if steel else None,
        modulus,
        steel,
        steel / layout.figure.area,
        ties / layout.figure.area,
        steel * DENSITY,
        ties * DENSITY,
    )


def _with_plain_moduli(section: Section) -> Layout:
    """A confinement model may have a modulus of its own, which is no property of the concrete."""
    layout, old = section.layout, section.existing

    def plain(zone: Zone) -> Zone:
        concrete = old.concrete if old and zone.name.startswith(OLD) else section.concrete
        is_own = section.regions or zone.kind == "steel"
        return zone if is_own or concrete is None else replace(zone, law=cover_law(concrete))

    return replace(layout, zones=tuple(map(plain, layout.zones)))
