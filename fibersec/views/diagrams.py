"""Plots of interaction diagrams, surfaces and checks."""

import numpy as np

from fibersec.analysis.interaction.check import LoadCheck
from fibersec.analysis.interaction.diagram import Interaction
from fibersec.analysis.interaction.surface import Contour, Surface
from fibersec.common.errors import InputError
from fibersec.common.summary import labelled, quantity
from fibersec.member.slender.families import SlenderComparison, SlenderInteraction
from fibersec.views.style import BLACK, BLUE, VERMILION, Chart

_AXIAL = "axial load, compression positive", "force"
_POINTS = (
    "squash",
    "balanced",
    "pure bending",
    "tension",
    "axial cap",
    "zero bar stress",
    "half yield",
    "tension controlled",
)


def draw_interaction(chart: Chart, diagram: Interaction) -> None:
    chart = chart.of(("moment", "moment"), _AXIAL)
    chart.line(
        diagram.moment, diagram.axial, diagram.label + f", {diagram.angle:g}°" * bool(diagram.angle)
    )
    for name, point in diagram.control_points.items():
        chart.marks(point.moment, point.axial, name, _POINTS.index(name), markersize=5)


def draw_contour(chart: Chart, contour: Contour) -> None:
    chart = chart.of(("Mx", "moment"), ("My", "moment"))
    chart.line(
        contour.mx,
        contour.my,
        f"N = {quantity(contour.axial, 'force', chart.units)}: {contour.label}",
    )
    chart.ax.set_aspect("equal", adjustable="datalim")


def draw_surface(chart: Chart, surface: Surface) -> None:
    if chart.ax.name != "3d":
        raise InputError(
            "ax: a surface needs axes with projection='3d'; or plot surface.contour(axial)"
        )
    closed = [np.hstack([grid, grid[:, :1]]) for grid in (surface.mx, surface.my, surface.axial)]
    chart = chart.of(("Mx", "moment"), ("My", "moment"))
    chart.ax.plot_surface(
        *map(chart.scaled, closed, ("moment", "moment", "force")),
        cmap="viridis",
        rstride=1,
        cstride=1,
        edgecolor="white",
        linewidth=0.2,
    )
    chart.ax.set_zlabel(labelled("axial load", "force", chart.units), labelpad=8)
    chart.ax.set_box_aspect(None, zoom=0.88)
    chart.ax.locator_params(nbins=4)
    chart.ax.tick_params(labelsize=8)
    chart.title(surface.label)


def draw_check(chart: Chart, check: LoadCheck) -> None:
    """The loads against the cut of the surface that holds the governing one."""
    chart, loads, surface = (
        chart.of(("resultant moment", "moment"), _AXIAL),
        check.loads,
        check.surface,
    )
    angle = np.arctan2(loads.my[check.governing], loads.mx[check.governing])
    tension, squash = surface.axial.min(), surface.axial.max()
    sweep = np.linspace(-np.pi / 2, np.pi / 2, 361)
    axial = np.sin(sweep) * np.where(sweep < 0, -tension, squash)
    moment = np.cos(sweep) * np.hypot(surface.mx, surface.my).max()
    used = surface.utilisation(axial, moment * np.cos(angle), moment * np.sin(angle))
    reached = used > 0
    chart.line(
        moment[reached] / used[reached],
        axial[reached] / used[reached],
        f"capacity in the governing load's direction, {np.degrees(angle) % 360:.0f}°",
    )
    size, fails = np.hypot(loads.mx, loads.my), check.utilisation > 1
    if not fails.all():
        chart.marks(
            size[~fails],
            loads.axial[~fails],
            "loads within their capacity",
            color=BLUE,
            markersize=4,
        )
    if fails.any():
        chart.marks(size[fails], loads.axial[fails], "loads above 1", color=VERMILION, marker="x")
    label = f"governing: {check.utilisation[check.governing]:.3f}"
    chart.marks(
        size[check.governing],
        loads.axial[check.governing],
        label,
        3,
        markerfacecolor="none",
        markersize=10,
    )
    chart.title(check.label)


def draw_slender_diagrams(chart: Chart, diagrams: SlenderInteraction) -> None:
    chart = chart.of(("first-order moment", "moment"), _AXIAL)
    for length, moment, axial in zip(
        diagrams.lengths, diagrams.moment, diagrams.axial, strict=True
    ):
        chart.line(moment, axial, f"L = {quantity(length, 'length', chart.units)}")
    chart.title(diagrams.label)


def draw_slender_methods(chart: Chart, comparison: SlenderComparison) -> None:
    chart = chart.of(("capacity", "force"), ("method", ""))
    chart.ax.set_ylabel("method")
    for name, result in comparison.results.items():
        unsafe, factored = name in comparison.unsafe, result.factored
        label = "factored" if factored else "unfactored"
        chart.ax.barh(
            name,
            chart.scaled(result.capacity, "force"),
            color="white" if factored else BLUE,
            edgecolor=VERMILION if unsafe else BLUE,
            hatch="xx" if unsafe else "",
            linewidth=1.5,
            label=chart.new_label(
                f"{label}; above the exact on equal strengths" if unsafe else label
            ),
        )
    exact = chart.scaled(comparison.results["general"].capacity, "force")
    chart.ax.axvline(exact, color=BLACK, linestyle="--", label="exact capacity")
    if comparison.axial:
        chart.ax.axvline(
            chart.scaled(comparison.axial, "force"), color=BLACK, linestyle=":", label="given load"
        )
    chart.ax.yaxis.set_inverted(True)
