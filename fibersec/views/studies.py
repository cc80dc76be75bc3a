"""A study's first figure, against the values that were varied."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.summary import Figure, labelled, quantity
from fibersec.section.paths import is_remark
from fibersec.studies.run import Study
from fibersec.views.style import BLUE, MARKERS, Chart, literal

Columns = Mapping[str, Sequence[Figure]]

_MOST_SERIES = 12
_MOST_TICKS = 40


def _is_numeric(values: Sequence[Figure]) -> bool:
    return all(type(value) in (int, float) for value in values)


def draw_study(chart: Chart, study: Study) -> None:
    """The number with most values runs along x. The other keys go to the legend or a colour bar."""
    rows = [row for row in study if row["error"] is None]
    table = {name: [row[name] for row in rows] for name in study.kinds}
    given = {name: [v for v in values if v is not None] for name, values in table.items()}
    figures = (name for name in table if name != "case" and name not in study.parameters)
    y = next((name for name in figures if given[name] and _is_numeric(given[name])), None)
    if y is None:
        raise InputError("the study has no figure to plot: every case failed")
    keys = [key for key in study.parameters if not is_remark(key)]
    varied = [key for key in keys if len(set(table[key])) > 1] or keys[:1] or ["case"]
    varied.sort(key=lambda k: (not _is_numeric(table[k]), k == "name", -len(set(table[k]))))
    x, *others = varied
    chart = chart.of((literal(x), study.kinds[x]), (literal(y.replace("_", " ")), study.kinds[y]))
    if _is_numeric(table[x]):
        along = np.array(table[x], dtype=float)
    else:
        chart, along = _categories(chart, x, table[x])
    series: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        words = [
            _said(key, row[key], study.kinds[key], chart.units)
            for key in sorted(others, key=lambda key: key != "name")
            if row[key] is not None
        ]
        series.setdefault(", ".join(words) or "as given" * bool(others), []).append(index)
    heights, remarks = np.array(table[y], dtype=float), []
    if len(series) <= _MOST_SERIES:
        for number, (label, indices) in enumerate(series.items()):
            order = np.array(indices)[along[indices].argsort()]
            joined = _is_numeric(table[x]) and 1 < len(set(along[order])) == len(order)
            style = {} if joined else {"linestyle": ""}
            marker = MARKERS[number % len(MARKERS)]
            chart.line(along[order], heights[order], label, marker=marker, markersize=4.5, **style)
    elif unseen := _scatter(chart, study, table, along, heights, others):
        remarks.append(f"Also varied: {', '.join(unseen)}.")
    if failed := len(study) - len(rows):
        remarks.append(f"{failed} of {len(study)} cases failed, and are not shown.")
    chart.title(" ".join(remarks))


def _said(key: str, value: Figure, kind: str, units: str) -> str:
    if key == "name":
        return str(value)
    return f"{key} = {quantity(value, kind, units) if _is_numeric([value]) else value}"


def _categories(chart: Chart, key: str, values: Sequence[Figure]) -> tuple[Chart, Floats]:
    """Words along x, such as models or bar sizes; and each case's place there."""
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    names = [
        literal(_said(key, value, chart.x_kind, chart.units).removeprefix(f"{key} = "), 24)
        if value is not None
        else "as given"
        for value in places
    ]
    step = 1 + len(names) // _MOST_TICKS
    chart.ax.set_xticks(range(0, len(names), step), names[::step])
    if len(names) * max(map(len, names)) > 10 * chart.inches:
        chart.ax.tick_params(axis="x", labelrotation=90, labelsize=8)
    chart.ax.set_xlabel(literal(key))
    chart.ax.set_xlim(-0.5, len(names) - 0.5)
    return replace(chart, x_kind=""), np.array([places[value] for value in values], dtype=float)


def _scatter(
    chart: Chart, study: Study, table: Columns, x: Floats, y: Floats, others: Sequence[str]
) -> Sequence[str]:
    """A dot for each case, coloured by a second number. Gives the keys that it does not show."""
    key = others[0]
    if not _is_numeric(table[key]):
        chart.marks(x, y, None, color=BLUE, markersize=4)
        return others
    kind = study.kinds[key]
    dots = chart.ax.scatter(
        chart.scaled(x, chart.x_kind),
        chart.scaled(y, chart.y_kind),
        c=chart.scaled(np.array(table[key], dtype=float), kind),
        s=18,
        cmap="viridis",
    )
    chart.ax.figure.colorbar(dots, ax=chart.ax, label=labelled(literal(key), kind, chart.units))
    return others[1:]
