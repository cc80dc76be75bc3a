"""Plots of a whole column's response to sway."""

import numpy as np

from fibersec.common.result import columns_of
from fibersec.common.summary import quantity
from fibersec.member.assess.asce41 import AsceHinge
from fibersec.member.assess.assessment import Assessment
from fibersec.member.assess.caltrans import CaltransHinge
from fibersec.member.assess.shear import MODELS
from fibersec.member.pushover import Pushover
from fibersec.opensees.column import ColumnRun, OpenSeesColumn
from fibersec.views.states import mark_states
from fibersec.views.style import BLUE, COLOURS, DASHES, VERMILION, Chart

SWAY = ("displacement", "length"), ("lateral force", "force")


def draw_pushover(chart: Chart, pushover: Pushover) -> None:
    chart = chart.of(*SWAY)
    load = f"N = {quantity(pushover.axial, 'force', chart.units)}"
    chart.line(pushover.displacement, pushover.force, load)
    names = {"20% loss": "20% loss of moment"}  # beside that of the force
    states = pushover.states.items()
    mark_states(chart, {names.get(name, name): (s.displacement, s.force) for name, s in states})
    chart.title("Flexure only: shear failure is not checked")


def _draw_shear(chart: Chart, column: Assessment) -> None:
    response, count = column.response, column.cantilevers
    moved, demand = response.demand
    chart.line(count * moved, demand, "shear demand, M/L", color="0.45", linestyle="-", linewidth=1)
    moved = np.linspace(0, max(moved[-1], response.ultimate_range[1]), 100)
    for index, (name, model) in enumerate(MODELS.items()):
        style = {"color": COLOURS[index + 1], "linestyle": DASHES[1 + index % 3], "linewidth": 0.9}
        if name == response.shear_model:
            style = {"color": VERMILION, "linestyle": "-", "linewidth": 1.8}
        label = "shear strength, mean" if name == "mean" else model.label
        chart.line(count * moved, response.shear_strength(moved, name), label, **style)


def draw_assessment(chart: Chart, column: Assessment) -> None:
    """Over another curve, it leaves out the shear strengths and the range."""
    chart, is_first = chart.of(*SWAY), not chart.ax.lines
    label = f"N = {quantity(column.axial, 'force', chart.units)}, net of P-delta"
    chart.line(column.displacement, column.lateral_force, label, linewidth=2.2)
    mark_states(chart, {name: (s.displacement, s.force) for name, s in column.states.items()})
    if is_first:
        _draw_shear(chart, column)
        low, high = chart.scaled(column.ultimate_range, "length")
        chart.ax.axvspan(low, high, color=BLUE, alpha=0.08, lw=0, label="failure, 10 to 90%")
        chart.title(f"Fails in {column.mode}; expected values, with no safety factor")


def draw_asce_hinge(chart: Chart, hinge: AsceHinge) -> None:
    _, shares, turns = (np.asarray(column.values) for column in columns_of(hinge))
    up, down = hinge.positive, hinge.negative
    moments = shares * np.where(np.arange(len(shares)) < 4, down.yield_moment, up.yield_moment)
    chart = chart.of(("plastic rotation", ""), ("moment", "moment"))
    chart.line(turns, moments, "ASCE 41-17")
    limits = {"IO": up.io, "LS": up.ls, "CP": up.cp}
    mark_states(chart, {n: (at, np.interp(at, turns[5:], moments[5:])) for n, at in limits.items()})


def draw_caltrans_hinge(chart: Chart, hinge: CaltransHinge) -> None:
    curvature, moment = (np.asarray(column.values) for column in columns_of(hinge))
    chart = chart.of(("curvature", "curvature"), ("moment", "moment"))
    chart.line(curvature, moment, "Caltrans, with expected materials")
    chart.line(curvature[1:], [hinge.overstrength_moment] * 2, "overstrength")


def draw_history(chart: Chart, column: OpenSeesColumn) -> None:
    peaks = np.append(0.0, column.displacement)
    chart.of(("peak", ""), SWAY[0]).line(np.arange(len(peaks)), peaks)


def draw_run(chart: Chart, run: ColumnRun) -> None:
    label = "OpenSees" if run.completed else "OpenSees, as far as it converged"
    chart.of(*SWAY).line(run.displacement, run.force, label, linewidth=1)
