"""Drawings of a section: its zones and steel, its fibers, and its stresses."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path

from fibersec.analysis.state import State
from fibersec.common.summary import labelled, quantity
from fibersec.detailing.geometry import rings
from fibersec.section.fibers import Fibers
from fibersec.section.layout import Layout
from fibersec.section.section import Section
from fibersec.views.style import BLACK, VERMILION, Chart

# They differ in lightness too, so that they tell apart in grey.
_ZONE_COLOURS = {"unconfined": "#E4E4E4", "weak": "#A9D3EE", "high": "#3F8FC4"}
_ZONE_LABELS = {"unconfined": "unconfined", "weak": "weakly confined", "high": "highly confined"}
_HATCHES = ("", "//", "..", "xx", "\\\\")


def _plane(chart: Chart) -> Chart:
    plane = chart.of(("x", "length"), ("y", "length"))
    plane.ax.grid(False)
    plane.ax.set_aspect("equal", adjustable="datalim")
    return plane


def _patch(chart: Chart, geometry: Any, **style: Any) -> PathPatch:
    loops = [Path(chart.scaled(ring, "length"), closed=True) for ring in rings(geometry)]
    return PathPatch(Path.make_compound_path(*loops), **style)


def _bars(chart: Chart, layout: Layout, **style: Any) -> Any:
    bars = layout.bars
    rows = chart.scaled(np.column_stack([bars.x, bars.y, bars.diameter / 2]), "length")
    circles = PatchCollection([Circle((x, y), radius) for x, y, radius in rows], zorder=4, **style)
    return chart.ax.add_collection(circles)


def draw_section(chart: Chart, section: Section) -> None:
    chart, layout = _plane(chart), section.layout
    seen: list[str] = []
    for zone in layout.zones:
        label = (
            zone.name
            if section.regions or zone.name.startswith("core")
            else _ZONE_LABELS[zone.kind]
        )
        hatch = _HATCHES[seen.count(zone.kind) % 5] if section.regions else ""
        seen.append(zone.kind)
        chart.ax.add_patch(
            _patch(
                chart,
                zone.geometry,
                facecolor=_ZONE_COLOURS[zone.kind],
                edgecolor="#777777",
                linewidth=0,
                hatch=hatch,
                label=chart.new_label(label),
            )
        )
    chart.ax.add_patch(_patch(chart, layout.outline, fill=False, edgecolor=BLACK, linewidth=0.8))
    for steel in layout.steel_lines:
        outside = steel.kind in ("straps", "wrap", "pressure")
        for part in steel.lines:
            chart.ax.plot(
                *chart.scaled(part, "length").T,
                label=chart.new_label(steel.kind),
                color=VERMILION if outside or steel.kind != "ties" else BLACK,
                linewidth=3 if outside else 1.3,
                linestyle=":" if steel.kind == "pressure" else "-",
            )
    _bars(chart, layout, color=BLACK, linewidth=0)
    if len(layout.bars):
        chart.marks([], [], "bars", markerfacecolor=BLACK)
    chart.marks(*layout.reference, "reference point", marker="+", markersize=9)
    chart.ax.autoscale_view()
    chart.title(section.name)


def _cells(chart: Chart, cells: Iterable[Any], **style: Any) -> Any:
    return chart.ax.add_collection(
        PatchCollection([_patch(chart, cell) for cell in cells], **style)
    )


def draw_fibers(chart: Chart, fibers: Fibers) -> None:
    chart, layout = _plane(chart), fibers.layout
    count = len(fibers.cells)
    if fibers.strain.any():
        _stresses(chart, fibers)
    else:
        colours = [_ZONE_COLOURS[layout.zones[index].kind] for index in fibers.law_index[:count]]
        _cells(chart, fibers.cells, facecolor=colours, edgecolor="#555555", linewidth=0.25)
        for kind in dict.fromkeys(zone.kind for zone in layout.zones):
            chart.marks([], [], _ZONE_LABELS[kind], 1, markerfacecolor=_ZONE_COLOURS[kind])
        _bars(chart, layout, color=BLACK, linewidth=0)
        chart.title(f"{count} fibers")
    chart.ax.autoscale_view()


def _stresses(chart: Chart, fibers: Fibers) -> None:
    figure = chart.ax.get_figure()
    concrete, steel = (
        chart.scaled(fibers.stress[fibers.kind == kind], "stress") for kind in ("concrete", "bar")
    )
    if len(steel):
        bars = _bars(chart, fibers.layout, cmap="PuOr_r", edgecolor=BLACK, linewidth=0.6)
        most = float(np.abs(steel).max())
        bars.set(array=steel, norm=Normalize(-most, most))
        figure.colorbar(
            bars,
            ax=chart.ax,
            label=labelled("bar stress, compression positive", "stress", chart.units),
        )
    cells = _cells(chart, fibers.cells, cmap="Blues", edgecolor="face", linewidth=0.2)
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
