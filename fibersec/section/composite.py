"""Steel plates among the concrete's zones: a tube's wall, and encased profiles."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import Problem, refuse
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import areal
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.profiles import placed
from fibersec.detailing.shapes import Circle, Rectangle, centre_of, outline_of
from fibersec.detailing.systems import tube_of
from fibersec.laws.law import tensile_end
from fibersec.laws.tube_wall import tube_wall
from fibersec.section.details import Details
from fibersec.section.layout import Edge, Layout, Zone

_SLIVER = 1e-6  # of an area


def cut(zones: Sequence[Zone], area: BaseGeometry, keep: bool = False) -> dict[Figure, Zone]:
    """What is left of each zone without the area, or within it, by the zone's old figure."""
    operation = shapely.intersection if keep else shapely.difference
    left = ((zone, Figure(areal(operation(zone.geometry, area)))) for zone in zones)
    return {
        zone.figure: replace(zone, figure=figure)
        for zone, figure in left
        if figure.area > _SLIVER * zone.figure.area
    }


def displaced(layout: Layout, area: BaseGeometry) -> Layout:
    """With no concrete in the area. A core keeps its whole figure."""
    zones, whole = cut(layout.zones, area), {zone.figure for zone in layout.zones}

    def edges(old: Sequence[Edge]) -> tuple[Edge, ...]:
        return tuple(
            edge._replace(figure=zones[edge.figure].figure) if edge.figure in zones else edge
            for edge in old
            if edge.figure in zones or edge.figure not in whole
        )

    return replace(
        layout,
        zones=tuple(zones.values()),
        crushing=edges(layout.crushing),
        spalling=edges(layout.spalling),
        nests=(),
    )


def clashes(layout: Layout, area: BaseGeometry, name: str) -> Iterator[Problem]:
    """Of something solid with the concrete's face, the bars and the hoops."""
    slack = 1e-3 * np.sqrt(layout.figure.area)  # a circle is drawn as a polygon
    if not layout.outline.buffer(slack).covers(area):
        yield name, "lies outside the concrete, in part or whole; move it, or make it smaller"
        return
    yield from _bars_in(layout.bars, area, name)
    for line in layout.steel_lines:
        hoop = shapely.MultiLineString([leg.tolist() for leg in line.lines]).convex_hull.boundary
        if line.steel and hoop.intersects(area):
            yield name, f"is crossed by the {line.kind}; move one of them"


def _bars_in(bars: PlacedBars, area: BaseGeometry, name: str) -> Iterator[Problem]:
    gaps = shapely.distance(area, shapely.points(bars.x, bars.y))
    for i in np.flatnonzero(gaps < 0.49 * bars.diameter)[:1]:
        yield name, f"overlaps the bar at ({bars.x[i]:.6g}, {bars.y[i]:.6g}); move one of them"


def legs_through(layout: Layout, area: BaseGeometry, name: str) -> tuple[str, ...]:
    legs = [leg for line in layout.steel_lines if line.steel for leg in line.lines]
    is_crossed = any(shapely.LineString(leg).intersects(area) for leg in legs)
    return (
        f"inner legs of the ties cross {name}, and count as if they ran through it",
    ) * is_crossed


def with_profiles(section: Details, layout: Layout) -> Layout:
    centre, plates, problems = centre_of(section.shape, layout.figure), list[Zone](), []
    for index, profile in enumerate(section.profiles):
        name, figure = f"profiles[{index}]", placed(profile, centre, section.mesh)
        problems += list(clashes(layout, figure.geometry, name))
        if tensile_end(profile.steel) == 0 or profile.steel.peak_stress <= 0:
            problems.append((name, "its steel must carry both tension and compression"))
        problems += [
            (name, f"overlaps profiles[{other}]; move one, or draw the two as one polygon")
            for other, plate in enumerate(plates)
            if plate.geometry.intersection(figure.geometry).area > _SLIVER * figure.area
        ]
        label = f"profile {index + 1}" if section.profiles[1:] else "profile"
        plates.append(Zone("steel", label, figure, 0.0, profile.steel))
    refuse(problems)
    steel = shapely.union_all([plate.geometry for plate in plates])
    left = displaced(layout, steel)
    refuse([("profiles", "leave no concrete")] * (not left.zones))
    cautions = (*left.cautions, *legs_through(layout, steel, "a profile"))
    return replace(left, zones=(*left.zones, *plates), cautions=cautions)


def with_tube_wall(section: Details, layout: Layout) -> Layout:
    tube, shape = tube_of(section.confinement), section.shape
    if not (tube and tube.carries_load):
        return layout
    assert isinstance(shape, Circle | Rectangle)
    is_round = isinstance(shape, Circle)
    size = shape.diameter if isinstance(shape, Circle) else max(shape.width, shape.depth)
    law = tube_wall(tube.fy, tube.modulus, tube.rupture_strain, size / tube.thickness, is_round)
    outside = outline_of(shape, section.mesh)
    wall = Zone("steel", "tube", Figure(outside.without([layout.figure]).geometry), 0.0, law)
    cautions = [
        f"the tube's wall is so slender that it buckles at {law.peak_stress / tube.fy:.0%} of fy"
    ] * (law.buckling_strain < tube.fy / tube.modulus)
    return replace(
        layout,
        figure=outside,
        zones=(*layout.zones, wall),
        nests=(),
        cautions=(*layout.cautions, *cautions),
    )
