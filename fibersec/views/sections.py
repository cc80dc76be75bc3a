"""Drawings of a section: its zones and steel, its fibers, and its stresses."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from fibersec.analysis.state import State
from fibersec.common.summary import labelled, quantity
from fibersec.detailing.geometry import rings
from fibersec.detailing.systems import tube_of
from fibersec.section.fibers import Fibers
from fibersec.section.layout import Layout, Zone
from fibersec.section.section import Section
from fibersec.views import callouts
from fibersec.views.dimensions import Annotations
from fibersec.views.steelwork import Transverse, bar_groups, transverse
from fibersec.views.style import BLACK, VERMILION, Chart

# They differ in lightness too, so that they tell apart in grey.
ZONE_COLOURS = {"unconfined": "#ECEAE4", "weak": "#C2DFF2", "high": "#78B4DE", "steel": "#565C64"}
_LABELS = {
    "unconfined": "unconfined", "weak": "weakly confined", "high": "highly confined",
    "steel": "steel",
}  # fmt: skip
JACKET_COLOURS = {
    "tube": ZONE_COLOURS["steel"],
    "straps": ZONE_COLOURS["steel"],
    "wrap": VERMILION,
    "pressure": VERMILION,
}
_HATCHES = ("", "//", "..", "xx", "\\\\")


def _plane(chart: Chart) -> Chart:
    plane = chart.of(("x", "length"), ("y", "length"))
    plane.ax.grid(False)
    plane.ax.set_aspect("equal", adjustable="datalim")
    return plane


def _patch(chart: Chart, geometry: BaseGeometry, **style: Any) -> PathPatch:
    loops = [Path(chart.scaled(ring, "length"), closed=True) for ring in rings(geometry)]
    return PathPatch(Path.make_compound_path(*loops), **style)


def _bars(chart: Chart, layout: Layout, **style: Any) -> PatchCollection:
    bars = layout.bars
    rows = chart.scaled(np.column_stack([bars.x, bars.y, bars.diameter / 2]), "length")
    circles = PatchCollection([Circle((x, y), radius) for x, y, radius in rows], zorder=4, **style)
    chart.ax.add_collection(circles)
    return circles


def material_of(zone: Zone) -> str:
    """Its kind, or "steel" for a region whose law carries more tension than any concrete."""
    return "steel" if zone.law.stress(-0.001) < -50 else zone.kind


def draw_section(chart: Chart, section: Section, has_zones: bool = True) -> None:
    chart, layout, units = _plane(chart), section.layout, chart.units
    if has_zones:
        _draw_zones(chart, section)
    else:
        chart.ax.add_patch(
            _patch(chart, layout.outline, color=ZONE_COLOURS["unconfined"], linewidth=0)
        )
    chart.ax.add_patch(_patch(chart, layout.outline, fill=False, edgecolor=BLACK, linewidth=0.8))
    if layout.existing:
        old = layout.existing.outline
        label = chart.new_label("old column")
        chart.ax.add_patch(_patch(chart, old, fill=False, linestyle="--", zorder=3, label=label))
    systems = list(transverse(section, units))
    for system in systems:
        _draw_transverse(chart, system, layout.outline)
    _bars(chart, layout, color=BLACK, linewidth=0.3)
    chart.marks(
        *layout.reference, "reference point", marker="+", markersize=min(9, 2.5 * chart.inches)
    )
    chart.title(section.name)
    plates = [zone.geometry for zone in layout.zones if material_of(zone) == "steel"]
    plates += [layout.existing.outline] if layout.existing else []
    notes = callouts.notes(
        section,
        bar_groups(section, units),
        [system.steel for system in systems if system.kind not in JACKET_COLOURS],
        [system.steel for system in systems if system.kind in JACKET_COLOURS],
        units,
        has_cover=not (tube_of(section.confinement) or (section.regions and plates)),
    )
    drawn = [layout.outline, shapely.Point(layout.reference), *(one.body for one in systems)]
    Annotations(
        chart, shapely.total_bounds(drawn), list(callouts.dimensions(section, plates, units)), notes
    )


def zone_label(section: Section, zone: Zone) -> str:
    is_named = section.regions or zone.name.startswith("core")
    return zone.name if is_named else _LABELS[material_of(zone)]


def _draw_zones(chart: Chart, section: Section) -> None:
    seen: list[str] = []
    for zone in section.zones:
        material = material_of(zone)
        patch = _patch(
            chart,
            zone.geometry,
            facecolor=ZONE_COLOURS[material],
            edgecolor="#999999",
            linewidth=0,
            hatch=_HATCHES[seen.count(material) % len(_HATCHES)] if section.regions else "",
            label=chart.new_label(zone_label(section, zone)),
        )
        chart.ax.add_patch(patch)
        seen.append(material)


def _draw_transverse(chart: Chart, system: Transverse, outline: BaseGeometry) -> None:
    """At its true thickness. A jacket is often thinner than a line, so it gets one as well."""
    colour = JACKET_COLOURS.get(system.kind, ZONE_COLOURS["steel"])
    if not system.body.is_empty:
        body = _patch(chart, system.body, color=colour, linewidth=0.2, zorder=3, gid=system.kind)
        chart.ax.add_patch(body)
    if system.kind in JACKET_COLOURS and system.kind != "tube":
        dashes = ":" if system.kind == "pressure" else "-"
        chart.ax.add_patch(
            _patch(
                chart, outline, fill=False, color=colour, linewidth=4, linestyle=dashes, zorder=0.9
            )
        )


def _cells(chart: Chart, cells: Iterable[BaseGeometry], **style: Any) -> PatchCollection:
    patches = PatchCollection([_patch(chart, cell) for cell in cells], **style)
    chart.ax.add_collection(patches)
    return patches


def draw_fibers(chart: Chart, fibers: Fibers) -> None:
    chart, layout = _plane(chart), fibers.layout
    count = len(fibers.cells)
    if fibers.strain.any():
        _stresses(chart, fibers)
    else:
        materials = [material_of(zone) for zone in layout.zones]
        colours = [ZONE_COLOURS[materials[index]] for index in fibers.law_index[:count]]
        _cells(chart, fibers.cells, facecolor=colours, edgecolor="#555555", linewidth=0.25)
        for material in dict.fromkeys(materials):
            chart.marks([], [], _LABELS[material], 1, markerfacecolor=ZONE_COLOURS[material])
        _bars(chart, layout, color=BLACK, linewidth=0)
        chart.title(f"{count} fibers")
    chart.ax.autoscale_view()


def _stresses(chart: Chart, fibers: Fibers) -> None:
    figure = chart.ax.figure
    concrete, bars, plates = (
        chart.scaled(fibers.stress[fibers.kind == kind], "stress")
        for kind in ("concrete", "bar", "plate")
    )
    is_plate = fibers.kind[: len(fibers.cells)] == "plate"
    if len(bars) or len(plates):
        most = float(np.abs(np.append(bars, plates)).max())
        style = {"cmap": "PuOr_r", "norm": Normalize(-most, most)}
        _bars(chart, fibers.layout, edgecolor=BLACK, linewidth=0.6, **style).set_array(bars)
        if len(plates):
            _cells(chart, fibers.cells[is_plate], edgecolor="face", **style).set_array(plates)
        word = "steel" if len(plates) else "bar"
        label = labelled(f"{word} stress, compression positive", "stress", chart.units)
        figure.colorbar(chart.ax.collections[-1], ax=chart.ax, label=label)
    cells = _cells(chart, fibers.cells[~is_plate], cmap="Blues", edgecolor="face", linewidth=0.2)
    cells.set_array(concrete)
    figure.colorbar(cells, ax=chart.ax, label=labelled("concrete stress", "stress", chart.units))
    chart.ax.add_patch(_patch(chart, fibers.layout.outline, fill=False, linewidth=0.8))


def draw_state(chart: Chart, state: State) -> None:
    draw_fibers(chart, state.fibers())
    layout = state.section.layout
    if state.curvature:
        normal = np.array([state.ky, state.kx]) / state.curvature
        foot = layout.reference - normal * state.strain / state.curvature
        along = normal[::-1] * (1, -1) * 2 * state.section.assembly.radius
        axis = shapely.LineString([foot - along, foot + along]).intersection(
            layout.outline.convex_hull
        )
        if not axis.is_empty:
            points = chart.scaled(shapely.get_coordinates(axis), "length")
            chart.ax.plot(
                *points.T, color=VERMILION, linestyle="--", label="neutral axis", zorder=5
            )
    load, moment = (
        quantity(state.axial, "force", chart.units),
        quantity(state.moment, "moment", chart.units),
    )
    chart.title(f"N = {load}, M = {moment}")
