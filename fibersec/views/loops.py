"""Plots of loops."""

import textwrap

import numpy as np

from fibersec.analysis.cyclic.curvature import CyclicCurve
from fibersec.analysis.cyclic.results import Cycled, FiberHistory
from fibersec.common.result import columns_of
from fibersec.common.summary import quantity
from fibersec.io.history import History
from fibersec.member.cyclic_pushover import CyclicPushover
from fibersec.views.columns import SWAY
from fibersec.views.curves import BENDING, STRESS_STRAIN
from fibersec.views.states import mark_states
from fibersec.views.style import Chart


def _draw_loops(chart: Chart, result: Cycled) -> None:
    loops, (low, high) = result.loops, (result.trace.axial.min(), result.trace.axial.max())
    loads = dict.fromkeys(quantity(load, "force", chart.units) for load in (low, high))
    name = textwrap.shorten(result.name, 40, placeholder="…")
    label = f"{name}: " * bool(name) + f"N = {' to '.join(loads)}"
    chart.line(loops.deformation, loops.response, label, linewidth=1, linestyle="-")
    mark_states(chart, {name: (s.deformation, s.response) for name, s in result.states.items()})
    if not result.completed:
        chart.title(f"The history stops early, by {result.ended_by}")


def draw_cyclic_curve(chart: Chart, curve: CyclicCurve) -> None:
    _draw_loops(chart.of(*BENDING), curve)


def draw_cyclic_pushover(chart: Chart, column: CyclicPushover) -> None:
    chart.title("Flexure only: shear failure does not change these loops")
    _draw_loops(chart.of(*SWAY), column)


def draw_fiber(chart: Chart, fiber: FiberHistory) -> None:
    label = f"{fiber.material} at ({fiber.x:.4g}, {fiber.y:.4g})"
    chart.of(*STRESS_STRAIN).line(fiber.strain, fiber.stress, label, linewidth=1, linestyle="-")


def draw_measured(chart: Chart, history: History) -> None:
    """In grey, behind anything else."""
    (name, moved, kind, _), *measured = columns_of(history)
    if not measured:
        chart.of(("point", ""), (name, kind)).line(np.arange(len(moved)), np.asarray(moved))
        return
    chart = chart.of((name, kind), (measured[0].name, measured[0].kind))
    x, y = (
        chart.scaled(history.deformation, kind),
        chart.scaled(np.asarray(measured[0].values), chart.y_kind),
    )
    chart.ax.plot(x, y, color="0.65", linewidth=0.8, zorder=1.5, label="measured")
