"""Outlines and bars from a DXF drawing."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from fibersec.common.arrays import Floats
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, errors_from, require_choice
from fibersec.common.fields import DIAMETER, SIZE
from fibersec.common.limits import MAX_VERTICES
from fibersec.common.progress import progress
from fibersec.common.quantities import unit_size
from fibersec.detailing.bars import PointBars
from fibersec.detailing.geometry import polygon_fields, polygons
from fibersec.detailing.shapes import Circle, Polygon
from fibersec.io.dxf.bars import require_none_missed, settle, split_by_size
from fibersec.io.dxf.callouts import contrary_text, require_named_steel
from fibersec.io.dxf.claims import doubtful_steel, require_plain_layers, require_true_scale
from fibersec.io.dxf.document import marks_of, open_document
from fibersec.io.dxf.figures import Round, joined, rounds
from fibersec.io.dxf.leaders import doubtful_rings
from fibersec.io.dxf.marks import Mark
from fibersec.io.dxf.outline import outer_edge
from fibersec.io.dxf.sheet import LARGEST_BAR, USED, Bars, Sheet
from fibersec.io.dxf.voids import find_voids, runs_along

if TYPE_CHECKING:
    from ezdxf.document import Drawing as Document

_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_BAR_LAYER = re.compile(r"bar|reinf|steel", re.IGNORECASE)
_SNAP = 1e-4  # of the drawing's size: ends this close are joined
_NAME_UNITS = "name the drawing's units with --drawing-units (units= in Python)"


@dataclass(frozen=True)
class Drawing:
    """A drawing's part of a `Section`, in mm, moved so that the centroid is the origin.

    Attributes:
        shape: The outline with its voids.
        bars: One group for each diameter.
        notes: The units used, what was found, and all that was ignored.
    """

    shape: Circle | Polygon
    bars: tuple[PointBars, ...]
    notes: tuple[str, ...]


def _chosen(field: str, wanted: Sequence[str] | str, marks: Sequence[Mark]) -> list[str]:
    shown = {mark.layer.casefold(): mark.layer for mark in marks if not mark.hidden}
    hidden = {mark.layer.casefold(): mark.hidden for mark in marks if mark.hidden}
    names = [wanted] if isinstance(wanted, str) else wanted
    for name in names:
        if name.casefold() in hidden.keys() - shown.keys():
            raise InputError(
                f"{field}: all on '{name}' is {hidden[name.casefold()]}; show it in CAD"
            )
        require_choice(field, name.casefold(), sorted(shown))
    return [shown[name.casefold()] for name in names]


def _layers(
    marks: Sequence[Mark], outline_layers: Sequence[str] | None, bar_layers: Sequence[str] | None
) -> tuple[list[str], list[str]]:
    shown = [mark for mark in marks if not mark.hidden]
    drawn = sorted({mark.layer for mark in shown if mark.role == "curve"})
    if not drawn:
        raise InputError("shows no lines or curves; draw the outline in model space, and show it")
    outlines = _chosen("outline_layers", outline_layers or [], marks)
    if bar_layers is None:
        named = {m.layer for m in shown if m.role != "label" and _BAR_LAYER.search(m.layer)}
        barred = sorted(named - set(outlines))
    else:
        barred = _chosen("bar_layers", bar_layers, marks)
    if not outlines:
        drawn = [layer for layer in drawn if layer.casefold() != "defpoints"] or drawn
        outlines = [layer for layer in drawn if layer not in barred] or drawn
        if len(outlines) != 1:
            raise InputError(
                "name the outline's layers with --outline-layer, and the bars' with --bar-layer "
                f"(outline_layers= and bar_layers= in Python); it has: {', '.join(drawn)}"
            )
    return outlines, barred or (outlines if bar_layers is None else [])


def _require_plausible(sheet: Sheet, what: str, size: float, least: float, most: float) -> None:
    if not least <= size <= most:
        raise InputError(f"read in {sheet.unit}, {what} is {size:g} mm across; {_NAME_UNITS}")


def _shape(concrete: shapely.Polygon, circles: Sequence[Round]) -> tuple[Circle | Polygon, Floats]:
    """The shape, and where its centroid was drawn."""

    def circle_of(ring: shapely.LinearRing) -> Round | None:
        area = shapely.Polygon(ring)
        alike = [
            circle
            for circle in circles
            if circle.smooth
            and math.isclose(math.pi * circle.diameter, ring.length, rel_tol=1e-3)
            and area.symmetric_difference(circle.disc).area < 2e-3 * area.area
        ]
        return alike[0] if alike else None

    if len(concrete.interiors) <= 1:
        outer, *inner = map(circle_of, shapely.get_rings(concrete))
        void = inner[0] if inner else outer
        if outer and void and outer.centre.distance(void.centre) < _SNAP * outer.diameter:
            wall = round((outer.diameter - void.diameter) / 2, 6)
            shape = Circle(diameter=round(outer.diameter, 6), wall=wall or None)
            return shape, np.array([outer.x, outer.y])
    if shapely.get_num_coordinates(concrete) > MAX_VERTICES:
        raise InputError(f"the outline has more than the limit of {MAX_VERTICES} vertices")
    centre = np.array(concrete.centroid.coords[0])
    moved = shapely.transform(concrete.simplify(1e-7), lambda points: (points - centre).round(6))
    return Polygon(**polygon_fields(moved)), centre


def _concrete_and_bars(
    sheet: Sheet, curves: Sequence[Mark], circles: Sequence[Round], extent: float, thickest: float
) -> tuple[shapely.Polygon, list[Round]]:
    small, large = split_by_size(sheet, circles, extent)
    if small:  # first, as the rules below are in mm
        usual = float(np.median([circle.diameter for circle in small]))
        _require_plausible(sheet, "a bar", usual, DIAMETER.low, thickest)
    spoken_for = {mark for circle in small for mark in circle.marks}
    edges = [m for m in curves if m not in spoken_for and m.entity not in sheet.fates]
    if sum(len(mark.points) for mark in edges) > 10 * MAX_VERTICES:
        raise InputError(f"the outline layers pass the limit of {10 * MAX_VERTICES} vertices")
    lines = joined(edges, sheet.snap)
    outline = outer_edge(sheet, lines, Bars(small))
    bars, ducts = settle(sheet, small, outline)
    size = float(np.ptp(shapely.get_coordinates(outline), axis=0).max())
    _require_plausible(sheet, "the outline", size, SIZE.low, SIZE.high)
    if sheet.bar_layers:
        require_none_missed(sheet, bars, circles, outline)
    voids = find_voids(sheet, lines, large, Bars(bars), outline)
    parts = polygons(outline.difference(shapely.union_all([*voids, *(d.disc for d in ducts)])))
    if len(parts) != 1:
        raise InputError("the voids cut the outline into several areas; keep one")
    for bar in bars:
        _require_plausible(sheet, "a bar", bar.diameter, DIAMETER.low, thickest)
        if not parts[0].contains(bar.centre):
            raise InputError(
                f"the bar at {sheet.place(bar.centre)} lies in a void; delete it, or pass "
                "--no-voids if that is no void"
            )
    band = parts[0].boundary.buffer(2 * sheet.snap)
    sheet.record((m for m in edges if runs_along(m.geometry, band, 0.2 * m.geometry.length)), USED)
    sheet.record((m for c in large if any(c.disc is void for void in voids) for m in c.marks), USED)
    return parts[0], bars


def _read(
    document: "Document",
    units: str | None,
    outline_layers: Sequence[str] | None,
    bar_layers: Sequence[str] | None,
    voids: bool | None,
) -> tuple[Circle | Polygon, tuple[PointBars, ...], list[str]]:
    unit = units or _HEADER_UNITS.get(document.units)
    if unit is None:
        raise InputError(f"its header gives no units; {_NAME_UNITS}, such as mm")
    scale = unit_size(unit, "length")
    marks = marks_of(document, scale)
    outlines, barred = _layers(marks, outline_layers, bar_layers)
    curves = [m for m in marks if m.role == "curve" and m.layer in outlines and not m.hidden]
    if not curves:
        raise InputError("the outline layers hold no lines or curves; draw a closed outline")
    extent = float(np.ptp(np.concatenate([mark.points for mark in curves]), axis=0).max())
    read_in = units or f"the header's units ({unit})"
    sheet = Sheet(marks, outlines, barred, voids, read_in, scale, min(_SNAP * extent, 1.0))
    circles = rounds(sheet.visible, sheet.snap / 10)
    thickest = DIAMETER.high if units else 1.2 * LARGEST_BAR  # a header earns less trust
    concrete, bars = _concrete_and_bars(sheet, curves, circles, extent, thickest)
    if bar_layers is None:
        require_plain_layers(sheet, bars)
    require_true_scale(sheet, concrete)
    require_named_steel(sheet, bars)
    shape, centre = _shape(concrete, circles)
    by_size = defaultdict(list)
    rows = np.reshape([(bar.x, bar.y, bar.diameter) for bar in bars], (-1, 3)) - (*centre, 0)
    for x, y, diameter in sorted((rows.round(3) + 0.0).tolist()):
        by_size[diameter].append((x, y))
    groups = tuple(PointBars(diameter=d, points=points) for d, points in sorted(by_size.items()))
    width, depth = np.ptp(shapely.get_coordinates(concrete), axis=0)
    source = "." if units else ", as its header says. Headers are often wrong: check the sizes."
    notes = [
        f"Read in {unit}{source}",
        f"Found an outline with {len(concrete.interiors)} holes.",
        f"It measures {width:.5g} by {depth:.5g} mm.",
        *(f"Found {len(group.points)} bars of {group.diameter:g} mm." for group in groups),
        *["Found no bars."] * (not bars),
        *contrary_text(sheet, bars, concrete),
        *doubtful_steel(sheet, bars, concrete),
        *doubtful_rings(sheet, bars, circles),
        *sheet.notes,
    ]
    return shape, groups, notes + sheet.ignored()


@progress("Reading the drawing")
def read_dxf(
    path: FilePath,
    *,
    units: str | None = None,
    outline_layers: Sequence[str] | None = None,
    bar_layers: Sequence[str] | None = None,
    voids: bool | None = None,
) -> Drawing:
    """Read the outline, voids and bars that CAD shows of a drawing. It needs the `dxf` extra.

    Args:
        path: The DXF file.
        units: Of its lengths, such as "mm" or "in"; by default the header's, which are often wrong.
        outline_layers: By default the one layer with lines that is not the bars'.
        bar_layers: By default those with "bar", "reinf" or "steel" in their name, or else the
            outline's. For plain concrete, give [].
        voids: Whether the closed shapes in doubt are voids. With None, any such is refused.

    Returns:
        The `shape` and `bars` for a `Section`, and `notes` to read. Ties are ignored.
    """
    require_choice("voids", voids, (None, True, False))
    document, lost = open_document(path)
    with errors_from(str(path)):
        shape, bars, notes = _read(document, units, outline_layers, bar_layers, voids)
    return Drawing(shape, bars, (*notes, *lost))
