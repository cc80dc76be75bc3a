"""Drawings of checks to a code: a column's, and a building's by storey."""

import math

import numpy as np

from fibersec.design.check import ColumnCheck
from fibersec.design.schedule.result import Schedule
from fibersec.views.style import BLACK, BLUE, VERMILION, Chart, literal

_MOST_CHECKS, _MOST_STOREY_NAMES = 16, 30
_MOST_SHOWN = 3.0  # utilisation; a larger one is drawn there


def _utilisation_axis(chart: Chart, largest: float) -> Chart:
    chart = chart.of(("utilisation", ""), ("", ""))
    chart.ax.set_ylabel("")
    chart.ax.axvline(1.0, color=BLACK, linewidth=1)
    chart.ax.set_xlim(0, 1.15 * max(1.0, min(largest, _MOST_SHOWN)))
    return chart


def draw_checks(chart: Chart, column: ColumnCheck) -> None:
    ranked = sorted(column.checks, key=lambda check: check.utilisation)[-_MOST_CHECKS:]
    ax = _utilisation_axis(chart, column.utilisation).ax
    for fails, colour, hatch, label in (
        (False, BLUE, "", "passes"),
        (True, VERMILION, "//", "fails"),
    ):
        own = {i: c.utilisation for i, c in enumerate(ranked) if (c.utilisation > 1) == fails}
        if own:
            sizes = np.minimum(list(own.values()), _MOST_SHOWN)
            bars = ax.barh(list(own), sizes, color=colour, hatch=hatch, label=label)
            ax.bar_label(bars, [f"{used:.2f}" for used in own.values()], padding=2, fontsize=8)
    ax.set_yticks(range(len(ranked)), [check.name for check in ranked], fontsize=8)
    chart.title(column.label)


def draw_storeys(chart: Chart, schedule: Schedule) -> None:
    """The table's first storey is on top, as ETABS lists them."""
    levels = {storey: place for place, storey in enumerate(schedule.storeys)}
    used = np.array([column.utilisation for column in schedule.columns])
    chart = _utilisation_axis(chart, used.max(initial=0))
    heights = np.array([levels[column.storey] for column in schedule.columns])
    shown = np.minimum(used, _MOST_SHOWN)
    if (used <= 1).any():
        chart.marks(shown[used <= 1], heights[used <= 1], "passes", color=BLUE)
    if (used > 1).any():
        label = "fails" + f" (beyond {_MOST_SHOWN:g}, drawn there)" * bool(used.max() > _MOST_SHOWN)
        style = {"color": VERMILION, "markerfacecolor": VERMILION}
        chart.marks(shown[used > 1], heights[used > 1], label, shape=6, **style)
    step = math.ceil(len(levels) / _MOST_STOREY_NAMES)
    for height in np.unique(heights)[::step].tolist():
        worst = int(np.argmax(heights == height))
        name, place = literal(schedule.columns[worst].label, 12), (shown[worst], height)
        chart.ax.annotate(name, place, (6, 0), textcoords="offset points", va="center", fontsize=8)
    names = [literal(storey, 24) or "all" for storey in levels]
    chart.ax.set_yticks(range(len(levels))[::step], names[::step], fontsize=8)
    chart.ax.set_ylim(len(levels) - 0.5, -0.5)
    unchecked = len(schedule.no_section) + len(schedule.no_loads)
    chart.title(schedule.label + f"; {unchecked} not checked" * bool(unchecked))
