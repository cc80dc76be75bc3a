"""The outer edge of the concrete, among ties, dimensions and frames. Lengths are in mm."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.detailing.geometry import polygons
from fibersec.io.dxf.figures import Geometries, chains, ends, faces, filled, geometries
from fibersec.io.dxf.sheet import TIE_REACH, Bars, Sheet

_LEAST_COVER, _MOST_COVER = 12.0, 150.0  # to the face of the nearest bar
_MOVE = "move it to a layer that --outline-layer does not name"


def _without_loose(lines: Geometries, snap: float) -> Geometries:
    """Without the lines that have a free end, such as leaders, axes and dimensions."""
    tips = ends(lines).ravel()
    tip, line = shapely.STRtree(lines).query(tips, "dwithin", snap)
    tip, line = tip[tip // 2 != line], line[tip // 2 != line]
    closed, kept = shapely.is_closed(lines), np.ones(len(lines), bool)
    while True:
        held = np.bincount(tip[kept[line]], minlength=len(tips)).reshape(-1, 2).all(axis=1)
        if (kept == (kept := kept & (closed | held))).all():
            break
    # An end that stops just short of another line is let into it.
    found = lines.copy()
    for index in np.unique(line[kept[line] & kept[tip // 2]]).tolist():
        found[index] = shapely.snap(
            lines[index], shapely.multipoints(tips[tip[line == index]]), snap
        )
    return geometries(list(found[kept]))


def _areas(lines: Geometries) -> list[shapely.Polygon]:
    return polygons(filled(shapely.union_all(faces(lines))))


def _reinforced(sheet: Sheet, lines: Geometries, bars: Bars) -> shapely.Polygon | None:
    """The one closed area that holds the bars, looked for inside any frame."""
    areas = _areas(lines)
    if not areas:
        return None
    largest = max(areas, key=lambda area: area.area)
    sizeable = [area for area in areas if area.area > 0.01 * largest.area]
    held = [area for area in areas if bars.count_in(area) > 1]
    held = held or [area for area in areas if bars.count_in(area)] or sizeable
    # Apart from the section, a drawing with text has legends and details too.
    reach = TIE_REACH if sheet.labels else np.inf
    held += [
        area
        for area in sizeable
        if area not in held and area.distance(held[0]) < reach and not sheet.is_labelled(area)
    ]
    if len(held) > 1:
        raise InputError(
            f"the outline layers enclose several areas, as at {sheet.place(held[0])} and "
            f"{sheet.place(held[1])}; keep one section, or name its layers with --outline-layer "
            "and --bar-layer"
        )
    inner = _without_loose(lines[shapely.contains_properly(held[0], lines)], sheet.snap)
    sections = [
        area
        for area in _areas(inner)
        if bars.count_in(area) > 1 and bars.gap(area.exterior, area) >= _LEAST_COVER
    ]
    if not sections:
        return held[0]
    within = shapely.union_all(sections)
    margin = bars.gap(held[0].exterior, within)
    is_annotated = sheet.is_labelled(held[0].difference(_hull(bars, within).buffer(_LEAST_COVER)))
    if margin <= (_MOST_COVER * 2 / 3 if is_annotated else _MOST_COVER):
        return held[0]
    if not is_annotated or margin <= _MOST_COVER:
        raise InputError(
            f"the outermost line is {margin:.0f} mm from the bars of the shape inside it, read in "
            f"{sheet.unit}, and may be a frame; of the two, keep the outline and for the other, "
            f"{_MOVE}"
        )
    return _reinforced(sheet, inner, bars)


def _hull(bars: Bars, within: BaseGeometry) -> BaseGeometry:
    centres = bars.centres[shapely.intersects(within, bars.centres)]
    return shapely.MultiPoint(list(centres)).convex_hull


def _merged(parts: Sequence[BaseGeometry], snap: float) -> BaseGeometry:
    whole = shapely.union_all(list(parts))
    if len(polygons(whole)) > 1:
        whole = whole.buffer(snap, join_style="mitre").buffer(-snap, join_style="mitre")
    return filled(whole)


def _adjoins(part: BaseGeometry, concrete: BaseGeometry, snap: float) -> bool:
    beyond = part.difference(concrete)
    return bool(
        beyond.area > snap * part.length
        and beyond.boundary.intersection(concrete.buffer(snap)).length > 20 * snap
    )


def _belongs(sheet: Sheet, part: shapely.Polygon, concrete: BaseGeometry, closed: bool) -> bool:
    """Whether an area with no bars, drawn against the concrete, is concrete too."""
    if sheet.mixed and part.area < 0.01 * concrete.area:
        return False
    if closed:
        overlaps = part.intersection(concrete).area > sheet.snap * part.length
        if not (sheet.mixed and (overlaps or sheet.is_labelled(part))):
            return True
    elif sheet.has_figure_by(part):
        return False
    elif not sheet.mixed and not concrete.convex_hull.buffer(sheet.snap).contains(part):
        return True
    raise InputError(
        f"the area at {sheet.place(part)} adjoins the outline but holds no bars; if it is concrete "
        f"draw one outline round both, and if not {_MOVE}"
    )


def _is_notch(sheet: Sheet, part: shapely.Polygon, concrete: BaseGeometry, bars: Bars) -> bool:
    """Whether a closed shape drawn inside the concrete, against its face, is cut out of it."""
    on_face = part.exterior.intersection(concrete.boundary.buffer(sheet.snap)).length
    return (
        not bars.count_in(part)
        and part.area < 0.9 * concrete.area
        and concrete.buffer(sheet.snap).covers(part)
        and on_face > _LEAST_COVER
        and sheet.is_void(
            f"the closed shape at {sheet.place(part)} lies against the face, and may be a recess",
            "they are concrete",
        )
    )


def _require_unboxed(
    sheet: Sheet, shapes: Sequence[shapely.Polygon], concrete: BaseGeometry, bars: Bars
) -> None:
    """A box drawn on an L's outer corners would fill the L."""
    if not len(bars) or not any(shape.area > 0.999 * concrete.area for shape in shapes):
        return
    face = concrete.boundary.buffer(sheet.snap)
    for shape in shapes:
        if (
            shape.area < 0.98 * concrete.area
            and bars.count_in(shape) == bars.count_in(concrete)
            and shape.exterior.intersection(face).length > _LEAST_COVER
        ):
            raise InputError(
                f"two closed lines round the bars share a face, and differ at "
                f"{sheet.place(concrete.difference(shape))}, so either may be the outline; keep it "
                f"and for the other, {_MOVE}"
            )


def _concrete(
    sheet: Sheet, lines: Geometries, bars: Bars, area: shapely.Polygon
) -> shapely.Polygon:
    """The part of `area` that is concrete, as dimension lines may close more against it."""
    lines = lines[shapely.covers(area.buffer(sheet.snap), lines)]
    cells = [shapely.Polygon(face.exterior) for face in faces(lines)]
    loops = [
        (shapely.Polygon(face.exterior), len(chain) == 1)
        for chain in chains(lines)
        for face in faces(lines[chain])
    ]
    parts = [*sorted(loops, key=lambda loop: not loop[1]), *((cell, False) for cell in cells)]
    held = [part for part, _ in parts if bars.count_in(part)]
    concrete = _merged(held or [max(parts, key=lambda part: part[0].area)[0]], sheet.snap)
    _require_unboxed(sheet, [part for part, _ in loops], concrete, bars)
    notches = [part for part, closed in loops if closed and _is_notch(sheet, part, concrete, bars)]
    while taken := next(
        (
            part
            for part, closed in parts
            if _adjoins(part, concrete, sheet.snap) and _belongs(sheet, part, concrete, closed)
        ),
        None,
    ):
        if len(bars):
            sheet.notes.append(
                f"The area at {sheet.place(taken)} holds no bars, and is taken as concrete."
            )
        concrete = _merged([concrete, taken], sheet.snap)
    if len(found := polygons(concrete.difference(shapely.union_all(notches)))) > 1:
        raise InputError(
            f"the outline layers enclose several areas, as at {sheet.place(found[0])} and "
            f"{sheet.place(found[1])}; draw one outline round all the concrete"
        )
    return found[0]


def _is_tie(sheet: Sheet, lines: Geometries, bars: Bars, area: shapely.Polygon) -> bool:
    """Where the outline is broken or missing, a tie would pass for it."""
    gap = bars.gap(area.exterior, area)
    if gap > TIE_REACH:
        return False
    if sheet.mixed and gap < _LEAST_COVER:
        return True
    outside = shapely.union_all(list(lines)).difference(area.buffer(2 * sheet.snap))
    hull = shapely.LinearRing(shapely.get_coordinates(area.convex_hull))
    feet = shapely.line_interpolate_point(hull, np.arange(100) / 100, normalized=True)
    reach = area.convex_hull.buffer(_MOST_COVER * 2 / 3).exterior
    return bool(shapely.intersects(outside, shapely.shortest_line(feet, reach)).mean() > 0.7)


def _join_near(lines: Geometries, snap: float) -> Geometries:
    """Closed outlines that stand a hair apart are made to touch."""
    found = lines.copy()
    closed = np.flatnonzero(shapely.is_closed(lines))
    for a, b in closed[shapely.STRtree(lines[closed]).query(lines[closed], "dwithin", snap).T]:
        if a != b and not found[a].intersects(found[b]):
            found[a] = shapely.snap(found[a], found[b], snap)
            found[b] = shapely.snap(found[b], found[a], snap)
    return found


def outer_edge(sheet: Sheet, lines: Geometries, bars: Bars) -> shapely.Polygon:
    """The concrete with its voids still filled, from the lines of the outline layers."""
    tied = _without_loose(_join_near(lines, sheet.snap), sheet.snap)
    area = _reinforced(sheet, tied, bars)
    if area is not None:
        area = _concrete(sheet, tied, bars, area)
        # With no bars to point it out, a closed shape within a broken outline is not the section.
        around = shapely.union_all(list(lines[shapely.disjoint(area, lines)])).convex_hull
        if not (_is_tie(sheet, lines, bars, area) if bars.count_in(area) else around.covers(area)):
            return area
    tips = ends(lines[~shapely.is_closed(lines)]).ravel()
    tree = shapely.STRtree(lines)
    free = [
        tip
        for tip in tips
        if (area is None or area.disjoint(tip)) and len(tree.query(tip, "dwithin", sheet.snap)) < 2
    ]
    if free or area is None:
        where = f", with a free end at {sheet.place(free[0])}" if free else ""
        raise InputError(
            f"the lines of the outline layers close no area{' round the ties' * bool(area)}{where}"
            "; join them, or name the outline's layers with --outline-layer"
        )
    raise InputError(
        "the outermost closed line leaves the bars almost no cover, so it may be a tie; draw the "
        "outline, or put it on a layer of its own and name that with --outline-layer"
    )
