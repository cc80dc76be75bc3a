"""The drawing of a search: the steel of each choice against what it buys."""

from collections.abc import Sequence
from typing import Any

from fibersec.design.sizing.result import Design, front_of
from fibersec.design.sizing.trial import Choice
from fibersec.views.style import BLACK, COLOURS, VERMILION, Chart


def draw_front(chart: Chart, design: Design) -> None:
    """Of several targets, each choice has its least share of one."""
    first, *others = design.best.outcomes
    is_share = bool(others) or first.target in ("column", "function")
    scale, name = (1.0, "achieved over required") if is_share else (first.required, first.target)
    tried = [choice for choice in design.choices if choice.outcomes]
    mass = "steel" + " and wrap" * any(choice.wrap_mass for choice in tried)
    chart = chart.of((mass, "mass per length"), (name, "" if is_share else first.kind))

    def points(own: Sequence[Choice]) -> tuple[list[float], list[float]]:
        return [one.mass for one in own], [scale * (1 + one.margin) for one in own]

    for at, system in enumerate(design.systems or [""]):
        own, colour = [choice for choice in tried if choice.system == system], COLOURS[at % 7]
        faulty = [one for one in own if any(outcome.fault for outcome in one.outcomes)]
        outside = [one for one in own if one.cautions and one not in faulty]
        plain = [one for one in own if not one.cautions and one not in faulty]
        kinds = (plain, None, ".", colour), (outside, "outside its model's range", "o", "none")
        for some, label, marker, face in (
            *kinds,
            (faulty, "fails otherwise, as in shear", "x", colour),
        ):
            if some:
                style: dict[str, Any] = {
                    "color": colour,
                    "markerfacecolor": face,
                    "markersize": 4,
                    "alpha": 0.6,
                }
                chart.marks(*points(some), label, marker=marker, **style)
        front = points(list(front_of(own)))
        chart.line(*front, system or "the best choices", color=colour, drawstyle="steps-post")
    chart.ax.axhline(chart.number(scale, chart.y_kind), color=BLACK, linewidth=1, label="target")
    chart.marks(
        *points([design.best]),
        "the lightest that passes",
        marker="*",
        markersize=14,
        markerfacecolor=VERMILION,
    )
