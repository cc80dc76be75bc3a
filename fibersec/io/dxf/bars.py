"""Which of a drawing's circles are bars. Lengths are in mm."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.common.limits import MAX_BARS
from fibersec.io.dxf.figures import Round, geometries
from fibersec.io.dxf.leaders import without_rings
from fibersec.io.dxf.marks import Mark
from fibersec.io.dxf.sheet import LARGEST_BAR, USED, Bars, Sheet

_LARGEST_DOT = 5.5
_LARGEST_USUAL_BAR = 41.0


def _shares_layer(sheet: Sheet, circle: Round) -> bool:
    return circle.marks[0].layer in sheet.outline_layers


def _is_balloon(sheet: Sheet, circle: Round) -> bool:
    return not circle.filled and any(
        0.2 < label.width / circle.diameter < 1
        and math.dist(label.points[0], (circle.x, circle.y)) < circle.diameter / 2
        for label in sheet.labels
    )


def _without(sheet: Sheet, circles: Sequence[Round], drop: Sequence[bool], why: str) -> list[Round]:
    """Those that are not dropped; or all, if that would leave none."""
    if all(drop):
        return list(circles)
    sheet.record((m for c, d in zip(circles, drop, strict=True) if d for m in c.marks), why)
    return [circle for circle, dropped in zip(circles, drop, strict=True) if not dropped]


def split_by_size(
    sheet: Sheet, circles: Sequence[Round], extent: float
) -> tuple[list[Round], list[Round]]:
    """Of the circles on the bar layers, those that may be bars, and the larger ones."""
    for circle in circles:
        is_apart = circle.marks[0].layer not in sheet.bar_layers
        if is_apart and circle.diameter <= LARGEST_BAR and _is_balloon(sheet, circle):
            sheet.record(circle.marks, "round a label")
    everything = circles
    circles = [circle for circle in circles if circle.marks[0].layer in sheet.bar_layers]
    if len(circles) > 4 * MAX_BARS:
        raise InputError(f"holds more than the limit of {MAX_BARS} bars")
    usual = float(np.percentile([c.diameter for c in circles] or [0], 25))
    small: list[Round] = []
    large: list[Round] = []
    for circle in circles:
        most = LARGEST_BAR if _shares_layer(sheet, circle) else max(LARGEST_BAR, 2 * usual)
        (small if circle.diameter <= min(most, 0.4 * extent) else large).append(circle)
    small = without_rings(sheet, small, everything)
    plain = {c.size for c in small if not _is_balloon(sheet, c)}
    small = _without(sheet, small, [c.size not in plain for c in small], "round a label")
    dot = min(_LARGEST_DOT, 0.4 * max((c.diameter for c in small), default=0))
    small = _without(sheet, small, [c.diameter < dot for c in small], "too small for a bar")
    dashed = [c.marks[0].dashed and not c.filled for c in small]
    return _without(sheet, small, dashed, "dashed, unlike the bars"), large


def _inside(sheet: Sheet, circles: Sequence[Round], outline: BaseGeometry) -> list[Round]:
    inside = [circle for circle in circles if outline.intersects(circle.centre)]
    outside = [circle for circle in circles if not outline.intersects(circle.centre)]
    sizes = {circle.size for circle in inside}
    places = {(c.size, round(c.x), round(c.y)) for c in outside}
    repeats = Counter(size for size, _, _ in places)
    for circle in outside:
        # On a shared layer, a lone circle outside is a legend or a mark.
        is_like_bars = circle.size in sizes and repeats[circle.size] > 1
        if (is_like_bars or not _shares_layer(sheet, circle)) and not _is_balloon(sheet, circle):
            raise InputError(
                f"the bar at {sheet.place(circle.centre)} lies outside the outline; close the "
                "outline round it, or move it to a layer that --bar-layer does not name"
            )
        sheet.record(circle.marks, "outside the outline")
    return inside


def _once_each(sheet: Sheet, circles: Sequence[Round]) -> list[Round]:
    """A bar may be drawn twice, or as a circle and its hatch."""
    circles = sorted(circles, key=lambda circle: (circle.marks[0].role != "curve", circle.diameter))
    tree = shapely.STRtree([circle.centre for circle in circles])
    reach = max((circle.diameter for circle in circles), default=0.0)
    kept: dict[int, Round] = {}
    for index, circle in enumerate(circles):
        for near in tree.query(circle.centre, "dwithin", reach).tolist():
            if (bar := kept.get(near)) is None:
                continue
            apart = math.dist((bar.x, bar.y), (circle.x, circle.y)) / bar.diameter
            ratio = circle.diameter / bar.diameter
            if apart < 0.1 and abs(ratio - 1) < 0.03:
                kept[near] = replace(bar, filled=bar.filled or circle.filled)
                sheet.record(circle.marks, "on top of an equal bar")
                break
            if apart < 0.99 * (1 + ratio) / 2:
                raise InputError(
                    f"circles of {bar.diameter:.4g} and {circle.diameter:.4g} mm overlap at "
                    f"{sheet.place(bar.centre)}; delete the one that is no bar, or move it to a "
                    "layer that --bar-layer does not name"
                )
        else:
            kept[index] = circle
    return list(kept.values())


def _ducts(sheet: Sheet, bars: Sequence[Round]) -> list[Round]:
    """On the outline's layer, an empty circle that is unlike the bars may be a small void."""
    counts, any_filled = Counter(bar.size for bar in bars), any(bar.filled for bar in bars)
    ring = shapely.MultiPoint([bar.centre for bar in bars]).convex_hull.boundary
    return [
        bar
        for bar in bars
        if _shares_layer(sheet, bar)
        and not bar.filled
        and (
            any_filled
            or bar.diameter > max(_LARGEST_USUAL_BAR, 1.5 * min(counts))
            or (counts[bar.size] <= 2 and ring.distance(bar.centre) > 2 * bar.diameter)
        )
        and sheet.is_void(
            f"the {bar.diameter:.4g} mm circle at {sheet.place(bar.centre)} is unlike the bars, "
            "and may be a duct",
            "they are bars",
        )
    ]


def settle(
    sheet: Sheet, circles: Sequence[Round], outline: BaseGeometry
) -> tuple[list[Round], list[Round]]:
    """The bars, and the circles of a bar's size that are voids."""
    found = _once_each(sheet, _inside(sheet, circles, outline))
    ducts = _ducts(sheet, found)
    sheet.record((mark for circle in found for mark in circle.marks), USED)
    return [bar for bar in found if bar not in ducts], ducts


def _is_squat(mark: Mark) -> bool:
    """Closed and about as wide as long, as an arrowhead or a hook is not."""
    if len(mark.points) < 5 or not np.allclose(mark.points[0], mark.points[-1], rtol=0, atol=0.01):
        return False
    radius = shapely.minimum_bounding_radius(mark.geometry)
    return bool(shapely.Polygon(mark.points).area > 0.45 * math.pi * radius**2)


def require_none_missed(
    sheet: Sheet, bars: Sequence[Round], circles: Sequence[Round], outline: BaseGeometry
) -> None:
    """Refuse what looks like a bar and was not read as one."""
    known, round_marks = Bars(bars), {mark for circle in circles for mark in circle.marks}
    extent = 2 * shapely.minimum_bounding_radius(outline)
    if bars:
        least, most = known.radii.min(), LARGEST_BAR
        marks = [m for m in sheet.visible if m.layer in sheet.bar_layers and m not in round_marks]
        marks = [mark for mark in marks if mark.role != "blank" and _is_squat(mark)]
    else:
        least, most = 0.0, extent / 6
        marks = [m for m in sheet.marks if m.role not in ("label", "blank")]
        marks = [mark for mark in marks if mark.layer.casefold() != "defpoints"]
        if sheet.voids:
            marks = [mark for mark in marks if mark.layer not in sheet.outline_layers]
    shapes = geometries([mark.geometry for mark in marks])
    sizes = 2 * shapely.minimum_bounding_radius(shapes)
    small = shapely.contains_properly(outline, shapes) & (least <= sizes) & (sizes <= most)
    for mark, is_small in zip(marks, small.tolist(), strict=True):
        what = f"the {mark.kind} on layer '{mark.layer}'"
        if bars:
            if is_small and known.gap(mark.geometry.centroid) > 0:
                raise InputError(
                    f"{what} at {sheet.place(mark.geometry)} is like a bar but not round; draw it "
                    "as a circle, or move it to a layer that --bar-layer does not name"
                )
        elif is_small or (mark.layer in sheet.bar_layers and not _is_outline(sheet, mark)):
            raise InputError(
                f"no bars were found, yet {what} may be one; {_cure(sheet, mark, round_marks)}. "
                "For plain concrete, pass --bar-layer= (bar_layers=[] in Python)"
            )


def _is_outline(sheet: Sheet, mark: Mark) -> bool:
    """Whether it may belong to the outline. Of a region or a mesh, nothing is known."""
    return mark.layer in sheet.outline_layers and len(mark.points) > 0


def _cure(sheet: Sheet, mark: Mark, round_marks: set[Mark]) -> str:
    if mark.hidden:
        return f"it is {mark.hidden}, so show it in CAD"
    if mark not in round_marks:
        return "draw bars as circles, donuts or round hatches"
    if mark.layer in sheet.bar_layers:
        return (
            f"read in {sheet.unit} it is too large for one, so name the true units with "
            "--drawing-units, or pass --voids if it is a void"
        )
    outlines = " ".join(f"--outline-layer '{layer}'" for layer in sheet.outline_layers)
    return f"if so, pass {outlines} --bar-layer '{mark.layer}'"
