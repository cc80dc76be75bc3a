"""Which closed shapes inside the outline are voids, and which are ties. Lengths are in mm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.detailing.geometry import polygons
from fibersec.io.dxf.figures import (
    Geometries,
    Round,
    chains,
    clusters,
    faces,
    filled,
    geometries,
    joined,
)
from fibersec.io.dxf.sheet import LARGEST_BAR, THICKEST_TIE, TIE_REACH, USED, Bars, Sheet

_TOUCHING = 3.0  # no void comes this close to a bar
_CLEAR = 25.0  # no tie keeps this far from every bar
_MOST_COVER = 80.0  # to a tie
_LEAST_SHARE = 0.02  # of the outline, for a shape on another layer to be asked about


@dataclass(frozen=True, eq=False)
class _Loop:
    """It is `plain` if drawn as one shape on an outline layer, and not by lines that cross."""

    area: shapely.Polygon
    plain: bool

    @property
    def thickness(self) -> float:
        return float(2 * shapely.maximum_inscribed_circle(self.area, 0.5).length)


def _inner_lines(sheet: Sheet, lines: Geometries, outline: shapely.Polygon) -> Geometries:
    lines = lines[shapely.covers(outline.buffer(sheet.snap), lines)]
    edge = outline.exterior.buffer(2 * sheet.snap)
    cut = shapely.intersects(edge, lines)
    pieces = shapely.get_parts(shapely.difference(lines[cut], edge))
    return geometries([*lines[~cut], *pieces[shapely.length(pieces) > 0]])


def _require_closed(sheet: Sheet, lines: Geometries, outline: shapely.Polygon) -> None:
    """Lines that run most of the way round an area may be a void with a gap."""
    reach = 0.02 * shapely.minimum_bounding_radius(outline)
    lines = lines[shapely.distance(outline.exterior, lines) > reach]
    for group in clusters(lines, reach):
        drawn = shapely.union_all(list(lines[group]))
        hull = drawn.convex_hull
        if not isinstance(hull, shapely.Polygon) or _Loop(hull, False).thickness < _CLEAR:
            continue
        if hull.exterior.intersection(drawn.buffer(reach / 4)).length > 0.66 * hull.length:
            raise InputError(
                f"the lines round {sheet.place(hull)} close no area; join them if they are a void, "
                "or pass --no-voids (voids=False in Python) if not"
            )


def _loops(
    sheet: Sheet, lines: Geometries, bars: Bars, outline: shapely.Polygon
) -> Iterator[_Loop]:
    loose = []
    for chain in chains(lines):
        closed = polygons(filled(shapely.union_all(faces(lines[chain]))))
        yield from (_Loop(area, True) for area in closed)
        loose += [] if closed else [line for line in lines[chain] if bars.gap(line) > THICKEST_TIE]
    # Lines that overlap or cross close areas too; but not so cross-ties, which come up to bars.
    crossed = [f for f in faces(loose) if f.distance(outline.exterior) > 4 * sheet.snap]
    whole = filled(shapely.union_all(crossed))
    yield from (_Loop(area, False) for area in polygons(whole))
    if sheet.voids is not False:
        rest = [line for line in loose if not whole.intersects(line)]
        rest = [line for line in rest if not bars.count_in(line.convex_hull)]
        _require_closed(sheet, geometries(rest), outline)


def _is_tie(loop: _Loop, bars: Bars, others: Sequence[_Loop]) -> bool:
    gap = bars.gap(loop.area.exterior)
    if bars.count_in(loop.area):
        return bars.gap(loop.area.exterior, loop.area) <= TIE_REACH
    if gap <= _TOUCHING:
        return True
    if gap >= _CLEAR:
        return False
    is_strip = loop.thickness < _CLEAR and loop.area.length > 6 * loop.thickness
    return is_strip or _surrounds(loop, others)


def _may_be_outline(loop: _Loop, bars: Bars, outline: shapely.Polygon) -> bool:
    """A line that leaves the bars a thin cover, where the outermost would leave a thick one."""
    gap, cover = bars.gap(loop.area.exterior), bars.gap(outline.exterior)
    return (
        loop.plain
        and bars.count_in(loop.area) == len(bars) > 0
        and gap >= 12
        and cover > (65 if gap > THICKEST_TIE else _MOST_COVER + THICKEST_TIE)
    )


def _between_walls(lines: Geometries, outline: shapely.Polygon) -> list[shapely.Polygon]:
    """What is left open where closed shapes together make the outline."""
    walls = [filled(shapely.union_all(faces([line]))) for line in lines[shapely.is_closed(lines)]]
    whole = shapely.union_all([wall for wall in walls if outline.buffer(1).covers(wall)])
    if filled(whole).area < 0.999 * outline.area:
        return []
    holes = [shapely.Polygon(ring) for part in polygons(whole) for ring in part.interiors]
    return [hole for hole in holes if _Loop(hole, True).thickness > _CLEAR]


def _drawn_otherwise(
    sheet: Sheet, bars: Bars, outline: shapely.Polygon, known: Sequence[shapely.Polygon]
) -> list[shapely.Polygon]:
    """Voids on other layers, and those that only a hatch's island or a wipeout shows."""
    marks = [
        mark
        for mark in sheet.visible
        if (
            mark.role == "blank"
            or (mark.role == "curve" and mark.layer not in sheet.outline_layers)
        )
        and outline.contains_properly(mark.geometry)
        and bars.gap(mark.geometry) >= _CLEAR
    ]
    lines = joined(marks, sheet.snap) if marks else geometries([])
    found: list[shapely.Polygon] = []
    for chain in chains(lines):
        for area in polygons(filled(shapely.union_all(faces(lines[chain])))):
            new = area.difference(shapely.union_all([*known, *found])).area / outline.area
            if (
                new > _LEAST_SHARE * (5 if sheet.is_labelled(area) else 1)
                and not bars.count_in(area)
                and not any(area.contains(void) for void in known)
                and sheet.is_void(
                    f"the {marks[chain[0]].kind} on layer '{marks[chain[0]].layer}' encloses an "
                    f"area at {sheet.place(area)} that may or may not be a void",
                    "they are ties or marks, to be ignored",
                )
            ):
                found.append(area)
                sheet.record((marks[i] for i in chain), USED)
    return found


def _surrounds(loop: _Loop, others: Sequence[_Loop]) -> bool:
    return any(
        loop.area.contains_properly(other.area) and other.area.area > 0.1 * loop.area.area
        for other in others
    )


def _is_in_doubt(
    sheet: Sheet,
    loop: _Loop,
    bars: Bars,
    loops: Sequence[_Loop],
    ties: Sequence[_Loop],
    face: shapely.LinearRing,
) -> bool:
    area = loop.area
    if bars.count_in(area) or _surrounds(loop, loops) or sheet.is_labelled(area):
        return True
    if not (sheet.mixed or ties):
        # A layer of the outline alone; yet a bar or a loosely drawn tie may have strayed onto it.
        size = 2 * shapely.minimum_bounding_radius(area)
        is_like_bar = np.isclose(2 * bars.radii, size, rtol=0.02).any()
        return bool(is_like_bar or bars.gap(area.exterior) <= THICKEST_TIE or not loop.plain)
    inner_ties = [t.area for t in ties if not bars.count_in(t.area) and t.area.contains(area)]
    cover = min((tie.exterior.distance(area) for tie in inner_ties), default=np.inf)
    is_hatched = any(
        mark.role == "fill" and shapely.hausdorff_distance(mark.geometry, area.exterior) < 1
        for mark in sheet.visible
    )
    wall = face.distance(area)
    is_parallel = shapely.hausdorff_distance(face, area.exterior) < 1.6 * wall
    return bool(
        not loop.plain
        or (not len(bars) and wall < _MOST_COVER)
        or cover <= THICKEST_TIE
        or (not inner_ties and bars.gap(area.exterior) < _CLEAR * (1 if is_parallel else 2))
        or loop.thickness <= LARGEST_BAR
        or area.area < 0.7 * area.convex_hull.area  # as a steel shape
        or is_hatched
    )


def _is_mark(sheet: Sheet, loop: _Loop, bars: Bars) -> bool:
    """An arrowhead, or a second drawing of a bar."""
    size = 2 * shapely.minimum_bounding_radius(loop.area)
    is_arrow = shapely.get_num_coordinates(loop.area.simplify(0.01)) == 4 or loop.thickness < 5
    return bool(
        size <= LARGEST_BAR and (bars.count_in(loop.area) or (is_arrow and not sheet.voids))
    )


def find_voids(
    sheet: Sheet, lines: Geometries, large: Sequence[Round], bars: Bars, outline: shapely.Polygon
) -> list[shapely.Polygon]:
    """From the lines of the outline layers, and the `large` circles of the bar layers."""
    loops = [
        *_loops(sheet, _inner_lines(sheet, lines, outline), bars, outline),
        *(
            _Loop(circle.disc, False)
            for circle in large
            if outline.contains(circle.disc)
            and not any(m.layer in sheet.outline_layers and m.role == "curve" for m in circle.marks)
        ),
    ]
    loops = [loop for loop in loops if not _is_mark(sheet, loop, bars)]
    ties = [loop for loop in loops if _is_tie(loop, bars, loops)]
    if sheet.voids is not False:
        ties = [tie for tie in ties if not _may_be_outline(tie, bars, outline)]
    drawn_ties = [tie for tie in ties if tie.plain]
    voids = _between_walls(lines, outline)
    for loop in sorted(loops, key=lambda loop: (-round(loop.area.area, -2), not loop.plain)):
        if loop in ties or any(void.buffer(_TOUCHING).covers(loop.area) for void in voids):
            continue
        if bars.count_in(loop.area) == len(bars) > 0 and sheet.voids is not False:
            raise InputError(
                f"two lines round the bars leave them cover when read in {sheet.unit}, so either "
                "may be the outline; pass --no-voids (voids=False in Python) if the inner one is a "
                "tie, or move the outer to a layer that --outline-layer does not name"
            )
        if not _is_in_doubt(
            sheet, loop, bars, loops, drawn_ties, outline.exterior
        ) or sheet.is_void(
            f"the closed shape at {sheet.place(loop.area)}, {loop.thickness:.0f} mm across when "
            f"read in {sheet.unit}, may or may not be a void",
            "they are ties or marks, to be ignored",
        ):
            voids.append(loop.area)
    voids += _drawn_otherwise(sheet, bars, outline, voids)
    tie_lines = shapely.union_all([tie.area.exterior.buffer(sheet.snap) for tie in ties])
    shapely.prepare(tie_lines)
    sheet.record(
        (
            mark
            for mark in sheet.visible
            if mark.role == "curve"
            and mark.entity not in sheet.fates
            and runs_along(mark.geometry, tie_lines, mark.geometry.length / 2)
        ),
        "a tie or hoop",
    )
    sheet.record(
        (m for c in large if any(t.area is c.disc for t in ties) for m in c.marks), "a tie or hoop"
    )
    return voids


def runs_along(line: BaseGeometry, band: BaseGeometry, length: float) -> bool:
    return bool(band.intersects(line) and line.intersection(band).length > length)
