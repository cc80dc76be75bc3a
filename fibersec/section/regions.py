"""Sections whose areas and laws are given directly."""

from collections.abc import Sequence

import shapely

from fibersec.common.errors import refuse
from fibersec.detailing.figure import Figure
from fibersec.detailing.shapes import Outlined, outline_of
from fibersec.laws.custom import RegionLaw
from fibersec.section.layout import Edge, Zone


class Region(Outlined):
    """A polygon with its law; `points` may be a Shapely polygon.

    Reaching the law's ultimate strain ends the analysis, unless the region `spalls`.

    Args:
        points: (x, y) in mm round the outline, in either direction.
        holes: The points round each void.
        law: A `Popovics`, `TableLaw`, `FunctionLaw` or `Steel`, or a law from `confined`.
        name: Names its zone; by default "region 1" and so on.
        spalls: True for cover.
    """

    law: RegionLaw
    name: str = ""
    spalls: bool = False


def region_zones(regions: Sequence[Region]) -> tuple[Figure, list[Zone]]:
    """The whole outline, and one zone for each region."""
    figures = [outline_of(region) for region in regions]
    shapes = [figure.geometry for figure in figures]
    near, other = shapely.STRtree(shapes).query(shapes, "intersects")
    refuse(
        (f"regions[{i}]", f"overlaps regions[{j}] by {overlap:.4g} mm²; give the outer one a hole")
        for i, j in zip(near, other, strict=True)
        if i > j
        and (overlap := shapes[i].intersection(shapes[j]).area)
        > 1e-5 * min(shapes[i].area, shapes[j].area)
    )
    has_cover = any(region.spalls for region in regions)
    zones = [
        Zone(
            "high" if has_cover and not region.spalls else "unconfined",
            region.name or f"region {index + 1}",
            figure,
            0.0,
            region.law,
        )
        for index, (region, figure) in enumerate(zip(regions, figures, strict=True))
    ]
    outline = shapely.union_all(shapes)
    if len(shapes) > 1:
        # Closes the hairline gaps that rounding leaves between touching regions.
        outline = outline.buffer(1e-3, join_style="mitre").buffer(-1e-3, join_style="mitre")
    return Figure(outline), zones


def region_edges(regions: Sequence[Region], zones: Sequence[Zone], spalls: bool) -> list[Edge]:
    return [
        Edge(zone.figure, zone.law.ultimate_strain)
        for region, zone in zip(regions, zones, strict=True)
        if region.spalls == spalls
    ]
