"""Plots of interaction diagrams, surfaces and checks."""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize, to_rgba
from mpl_toolkits.mplot3d import Axes3D  # type: ignore[import-untyped]

from fibersec.analysis.interaction.check import LoadCheck
from fibersec.analysis.interaction.diagram import Interaction
from fibersec.analysis.interaction.surface import Contour, Surface
from fibersec.common.errors import InputError
from fibersec.common.summary import labelled, quantity
from fibersec.member.slender.families import SlenderComparison, SlenderInteraction
from fibersec.views.states import mark_states
from fibersec.views.style import BLACK, BLUE, VERMILION, Chart

_AXIAL = "axial load, compression positive", "force"
_TOP_RINGS = np.array([0.75, 0.5, 0.25, 0.0])


def draw_interaction(chart: Chart, diagram: Interaction) -> None:
    chart = chart.of(("moment", "moment"), _AXIAL)
    chart.line(
        diagram.moment, diagram.axial, diagram.label + f", {diagram.angle:g}°" * bool(diagram.angle)
    )
    mark_states(chart, {name: (p.moment, p.axial) for name, p in diagram.control_points.items()})


def draw_contour(chart: Chart, contour: Contour) -> None:
    chart = chart.of(("Mx", "moment"), ("My", "moment"))
    chart.line(
        contour.mx,
        contour.my,
        f"N = {quantity(contour.axial, 'force', chart.units)}: {contour.label}",
    )
    chart.ax.set_aspect("equal", adjustable="datalim")


def draw_surface(chart: Chart, surface: Surface) -> None:
    ax = chart.ax
    if not isinstance(ax, Axes3D):
        raise InputError(
            "ax: a surface needs axes with projection='3d'; or plot surface.contour(axial)"
        )
    grids = [surface.mx, surface.my, surface.axial]
    title = surface.label
    if np.ptp(surface.mx[-1]) > 1e-3 * np.ptp(surface.mx):
        title += f"; flat top at {quantity(surface.axial.max(), 'force', chart.units)}"
        # A cap on the axial load leaves a flat top. Rings of the same mesh close it, so that it is
        # sorted by depth with the rest.
        grids = [
            np.vstack([g, g[-1].mean() + np.outer(_TOP_RINGS, g[-1] - g[-1].mean())]) for g in grids
        ]
    closed = [np.hstack([grid, grid[:, :1]]) for grid in grids]
    chart = chart.of(("Mx", "moment"), ("My", "moment"))
    colours = colormaps["viridis"](0.9 * Normalize()(closed[2]))
    colours[len(surface.axial) - 1 :] = to_rgba("#B8BEC6")
    ax.plot_surface(
        *map(chart.scaled, closed, ("moment", "moment", "force")),
        facecolors=colours,
        shade=False,
        rstride=1,
        cstride=1,
        linewidth=0.2,
    ).set_edgecolor("white")
    ax.set_zlabel(labelled("axial load", "force", chart.units), labelpad=8)
    ax.set_box_aspect(None, zoom=0.88)
    chart.ax.locator_params(nbins=4)
    chart.ax.tick_params(labelsize=8)
    chart.title(title)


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
    exact = chart.number(comparison.results["general"].capacity, "force")
    chart.ax.axvline(exact, color=BLACK, linestyle="--", label="exact capacity")
    if comparison.axial:
        chart.ax.axvline(
            chart.number(comparison.axial, "force"), color=BLACK, linestyle=":", label="given load"
        )
    chart.ax.yaxis.set_inverted(True)
