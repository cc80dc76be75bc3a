"""The rules for detailing that both codes word alike."""

import math
from collections.abc import Callable

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.summary import Value
from fibersec.design.column import Column
from fibersec.design.rules import Checklist, ratio


def check_bar_gap(
    column: Column, rules: Checklist, least: Callable[[Floats, float], Value]
) -> None:
    (gaps, sizes), aggregate = column.survey.bars.closest, column.options.aggregate_size
    needed = least(sizes, aggregate or 0.0)
    worst = int(np.argmax(ratio(needed.value, gaps)))
    rules.add("clear gap between bars", needed.source, needed.value[worst], gaps[worst], "length")
    if not aggregate:
        lacking = "the gaps that the aggregate needs (give the option aggregate_size)"
        column.findings.not_checked.append(lacking)


def has_ties(column: Column, rules: Checklist, clause: str) -> bool:
    """A column with none fails."""
    if not column.survey.transverse:
        rules.gate("ties, hoops or a spiral", clause, 1, 0)
    return bool(column.survey.transverse)


def check_held(column: Column, rules: Checklist, clause: str) -> None:
    held, survey = column.survey.restraint, column.survey
    if not survey.ties:
        rules.gate("bars inside the rings", clause, len(survey.bars), int(held.held.sum()))
    elif held.corners and not survey.coils:
        rules.gate("corners with a held bar", clause, held.corners, held.held_corners)
    if any(line.counted for line in survey.ties):
        column.findings.notes.append(
            "Legs that are given only by their number are taken to hold bars as evenly as they can."
        )


def check_end_length(column: Column, rules: Checklist, least: Value, name: str) -> None:
    """Without a wider spacing in the middle, the closer ties run all the way."""
    rules.at_least(
        name, column.framing.end_length or math.inf, least, bool(column.framing.end_length)
    )


def confining_steel(column: Column, check: Callable[[bool], None]) -> None:
    """Runs a seismic check on the rings (True) or on the ties (False). The codes know one or the
    other, so of a column with both, the better counts alone."""
    survey, rules, tried = column.at_ends, column.findings.rules, []
    for is_round in [True] * bool(survey.coils) + [False] * bool(survey.ties):
        start = len(rules)
        check(is_round)
        tried.append(rules[start:])
        del rules[start:]
    rules += min(tried, key=lambda own: max(np.max(r.utilisation) for r in own), default=[])
    if len(survey.coils) + bool(survey.ties) > 1:
        column.findings.warnings.append(
            "the code has no rule for several spirals, or for a spiral within ties: the ties and "
            "the weakest ring were each checked alone, and the better counts"
        )
