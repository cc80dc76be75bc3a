"""Comparisons: the band that many models span, with a few by name; and several sections."""

from collections.abc import Mapping

import numpy as np

from fibersec.analysis.compare import Comparison
from fibersec.analysis.side_by_side import SectionComparison
from fibersec.common.arrays import Floats
from fibersec.common.summary import quantity
from fibersec.views.curves import BENDING, STRESS_STRAIN, law_points
from fibersec.views.style import BLACK, BLUE, VERMILION, Chart, literal

_MOST_NAMED = 4


def draw_curves(chart: Chart, comparison: Comparison) -> None:
    curves = {name: (curve.curvature, curve.moment) for name, curve in comparison.curves.items()}
    _draw_band(chart.of(*BENDING), curves, comparison.own)
    chart.title(f"N = {quantity(comparison.axial, 'force', chart.units)}")


def draw_laws(chart: Chart, comparison: Comparison) -> None:
    curves = {name: law_points(law) for name, law in comparison.laws.items()}
    _draw_band(chart.of(*STRESS_STRAIN), curves, comparison.own)
    chart.title("The core's concrete")


def _draw_band(chart: Chart, curves: Mapping[str, tuple[Floats, Floats]], own: str) -> None:
    roles: dict[str, list[str]] = {own: ["the section's own"]} if own in curves else {}
    if len(curves) <= _MOST_NAMED:
        roles |= {name: [] for name in curves if name != own}
    else:
        peaks = {name: y.max() for name, (_, y) in curves.items()}
        shortest = min(curves, key=lambda name: curves[name][0][-1])
        for name, role in (
            (max(peaks, key=peaks.__getitem__), "highest peak"),
            (min(peaks, key=peaks.__getitem__), "lowest peak"),
            (shortest, "ends first"),
        ):
            roles.setdefault(name, []).append(role)
        _fill(chart, curves)
    for name, said in roles.items():
        (x, y), label = curves[name], f"{name} ({', '.join(said)})" if said else name
        if name == own:
            chart.line(x, y, label, color=BLACK, linewidth=2)
        else:
            chart.line(x, y, label)


def _fill(chart: Chart, curves: Mapping[str, tuple[Floats, Floats]]) -> None:
    """Between the least and the largest of the curves that reach so far."""
    ends = np.array([(x[-1], y[-1]) for x, y in curves.values()])
    grid = np.unique(np.concatenate([*(x for x, _ in curves.values()), ends[:, 0] * (1 + 1e-9)]))
    grid = grid[grid <= ends[:, 0].max()]
    values = np.array([np.interp(grid, x, y, np.nan, np.nan) for x, y in curves.values()])
    chart.ax.fill_between(
        chart.scaled(grid, chart.x_kind),
        chart.scaled(np.nanmin(values, axis=0), chart.y_kind),
        chart.scaled(np.nanmax(values, axis=0), chart.y_kind),
        color="#8C96A0",
        alpha=0.3,
        linewidth=0,
        label=f"all {len(curves)} models",
    )
    chart.marks(
        ends[:, 0],
        ends[:, 1],
        "where a model ends",
        marker=".",
        color="#555555",
        markerfacecolor="#555555",
    )


def draw_sections(chart: Chart, comparison: SectionComparison) -> None:
    chart = chart.of(*BENDING)
    for name, curve in comparison.curves.items():
        chart.line(curve.curvature, curve.moment, name)
    chart.title(f"N = {quantity(comparison.axial, 'force', chart.units)}")


def draw_diagrams(chart: Chart, comparison: SectionComparison) -> None:
    chart = chart.of(("moment", "moment"), ("axial load", "force"))
    for name, diagram in comparison.diagrams.items():
        chart.line(diagram.moment, diagram.axial, name)
        chart.title(diagram.label)


def draw_steel(chart: Chart, comparison: SectionComparison) -> None:
    chart, found = chart.of(("steel", "mass per length"), ("", "")), comparison.properties
    masses = [(one.longitudinal_mass, one.transverse_mass) for one in found.values()]
    (along, across), places = chart.scaled(masses, chart.x_kind).T, range(len(found))
    chart.ax.barh(places, along, 0.6, color=BLUE, label="longitudinal")
    chart.ax.barh(places, across, 0.6, left=along, color=VERMILION, hatch="//", label="transverse")
    chart.ax.set_yticks(places, [literal(name, 28) for name in found], fontsize=8)
    chart.ax.set(ylabel="", ylim=(len(found) - 0.5, -0.5))
