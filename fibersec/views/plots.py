"""Picks the drawing for each thing, and puts it on axes or into a file."""

import io
from collections.abc import Callable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from fibersec.analysis.bilinear import Bilinear
from fibersec.analysis.compare import Comparison
from fibersec.analysis.curvature import MomentCurvature
from fibersec.analysis.cyclic.curvature import CyclicCurve
from fibersec.analysis.cyclic.results import FiberHistory
from fibersec.analysis.interaction.check import LoadCheck
from fibersec.analysis.interaction.diagram import Interaction
from fibersec.analysis.interaction.surface import Contour, Surface
from fibersec.analysis.side_by_side import SectionComparison
from fibersec.analysis.state import State
from fibersec.analysis.stress_block import StressBlock
from fibersec.analysis.stub import StubColumn
from fibersec.common.errors import require_choice
from fibersec.common.summary import shown_unit
from fibersec.design.check import ColumnCheck
from fibersec.design.schedule.result import Schedule
from fibersec.design.sizing.result import Design
from fibersec.io.history import History
from fibersec.laws.law import Law
from fibersec.member.assess.asce41 import AsceHinge
from fibersec.member.assess.assessment import Assessment
from fibersec.member.assess.caltrans import CaltransHinge
from fibersec.member.cyclic_pushover import CyclicPushover
from fibersec.member.pushover import Pushover
from fibersec.member.slender.families import SlenderComparison, SlenderInteraction
from fibersec.member.slender.result import SlenderResult
from fibersec.opensees.column import ColumnRun, OpenSeesColumn
from fibersec.opensees.export import OpenSeesExport
from fibersec.opensees.run import Verification
from fibersec.section.describe import steel_laws
from fibersec.section.fibers import Fibers
from fibersec.section.section import Section
from fibersec.studies.run import Study
from fibersec.views import (
    checks,
    columns,
    comparisons,
    curves,
    designs,
    diagrams,
    loops,
    sections,
    studies,
)
from fibersec.views.style import Chart
from fibersec.views.view import View

FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")

_SIZE = (6.4, 5.2)
_DRAWINGS: dict[type, Callable[[Chart, Any], None]] = {
    Section: sections.draw_section,
    Fibers: sections.draw_fibers,
    State: sections.draw_state,
    OpenSeesExport: lambda chart, export: sections.draw_fibers(chart, export.fibers),
    Law: curves.draw_law,
    tuple: curves.draw_zone_laws,
    dict: curves.draw_laws,
    StressBlock: curves.draw_stress_block,
    MomentCurvature: curves.draw_curve,
    Bilinear: curves.draw_bilinear,
    Comparison: comparisons.draw_curves,
    SectionComparison: comparisons.draw_sections,
    Design: designs.draw_front,
    Verification: curves.draw_verification,
    StubColumn: curves.draw_stub,
    Pushover: columns.draw_pushover,
    CyclicCurve: loops.draw_cyclic_curve,
    CyclicPushover: loops.draw_cyclic_pushover,
    FiberHistory: loops.draw_fiber,
    History: loops.draw_measured,
    Assessment: columns.draw_assessment,
    AsceHinge: columns.draw_asce_hinge,
    CaltransHinge: columns.draw_caltrans_hinge,
    OpenSeesColumn: columns.draw_history,
    ColumnRun: columns.draw_run,
    SlenderResult: curves.draw_load_deflection,
    Study: studies.draw_study,
    Interaction: diagrams.draw_interaction,
    Contour: diagrams.draw_contour,
    Surface: diagrams.draw_surface,
    LoadCheck: diagrams.draw_check,
    ColumnCheck: checks.draw_checks,
    Schedule: checks.draw_storeys,
    SlenderInteraction: diagrams.draw_slender_diagrams,
    SlenderComparison: diagrams.draw_slender_methods,
}
_VIEWS: dict[tuple[type, str], Callable[[Chart, Any], None]] = {
    (Section, "laws"): lambda chart, section: curves.draw_zone_laws(chart, section.zones),
    (Section, "steel"): lambda chart, section: curves.draw_laws(chart, steel_laws(section.layout)),
    (Section, "plain"): lambda chart, section: sections.draw_section(chart, section, False),
    (Comparison, "laws"): comparisons.draw_laws,
    (SectionComparison, "diagrams"): comparisons.draw_diagrams,
    (SectionComparison, "steel"): comparisons.draw_steel,
    (SlenderResult, "shape"): curves.draw_deflected_shape,
}


def _layout() -> ConstrainedLayoutEngine:
    """With room on the right for a tick, since a section sets its limits after the layout."""
    return ConstrainedLayoutEngine(rect=(0, 0, 0.98, 1))


def _projection(thing: object) -> str | None:
    return "3d" if isinstance(thing, Surface) else None


def draw(thing: object, ax: Axes | None, units: str, view: str = "") -> Axes:
    shown_unit("", units)
    if isinstance(thing, View):
        return draw(thing.thing, ax, units, thing.name)
    choices = {kind: d for (kind, name), d in _VIEWS.items() if name == view} or _DRAWINGS
    drawing = next(found for kind, found in choices.items() if isinstance(thing, kind))
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_SIZE, layout=_layout()).add_subplot(
            projection=_projection(thing)
        )
    chart = Chart(ax, units)
    drawing(chart, thing)
    chart.legend()
    return ax


def picture(panels: Sequence[Sequence[object]], units: str, file_format: str) -> bytes:
    """Panels side by side, each with its things drawn over one another. It needs no display."""
    require_choice("the plot's file type", file_format, FORMATS)
    figure = Figure(figsize=(_SIZE[0] * len(panels), _SIZE[1]), layout=_layout())
    for index, things in enumerate(panels, 1):
        ax = figure.add_subplot(1, len(panels), index, projection=_projection(things[0]))
        for thing in things:
            draw(thing, ax, units)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, dpi=130)
    return buffer.getvalue()
