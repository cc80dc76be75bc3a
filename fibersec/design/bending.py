"""A code's design moments about both axes, held against the section's surface."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibersec.analysis.interaction.direct import DirectSurface
from fibersec.analysis.interaction.surface import Surface
from fibersec.common.arrays import Floats, Mask
from fibersec.common.summary import Value
from fibersec.design.column import Column
from fibersec.design.rules import ratio
from fibersec.design.working import Working

STRENGTH = "axial load with bending"


class Demand(NamedTuple):
    """About one axis. A code's least moment or imperfection acts about one axis at a time, so each
    pair of arrays is without it, and with it."""

    ends: Floats  # (without or with, side, combination, end), signed
    along: Floats  # (without or with, side, combination): the largest along the column, signed
    is_slender: Mask
    working: Working


class Governing(NamedTuple):
    """Each combination's worst point, about the section's own axes and reference point."""

    axial: Floats
    mx: Floats
    my: Floats


def put_limit(
    sheet: Working, limit: Value, equation: str, is_beyond: Mask, when: bool | Mask = True
) -> None:
    for where, words in ((is_beyond, "so it is slender"), (~is_beyond, "so it is not slender")):
        sheet.put(limit._replace(source=f"{limit.source}, {words}"), equation, where & when)


def _of_the_section(column: Column, points: Floats) -> Governing:
    """From rows of N and the moments about the principal axes."""
    arms = np.outer(column.layout.reference_arms, points[0])
    return Governing(points[0], *(column.directions.T @ points[1:] - arms))


def _points(column: Column, demands: Sequence[Demand]) -> Iterator[tuple[Mask, Floats, Floats]]:
    """Where each applies, its axial load, and its moments about the two axes. The largest moments
    of a slender column are taken to meet, wherever along it they are."""
    first, second = demands
    is_slender, every = first.is_slender | second.is_slender, np.ones(len(column.axial), bool)
    sides = (0,) if column.is_symmetric else (0, 1)
    for extra, one, other in itertools.product((0, 1), sides, sides):
        along = first.along[1 - extra, one], second.along[extra, other]
        yield is_slender, column.axial, np.array(along)
        for end in (0, 1):
            ends = first.ends[1 - extra, one, :, end], second.ends[extra, other, :, end]
            yield every, column.end_axial[:, end], np.array(ends)


def _worst(column: Column, surface: Surface, demands: Sequence[Demand]) -> tuple[Floats, Floats]:
    """The utilisation of each combination that may govern its member, and the N and two moments
    that give it."""
    applies, points = list[Mask](), list[Floats]()
    for where, axial, moments in _points(column, demands):
        point = np.array([axial, *moments])
        for before, earlier in zip(applies, points, strict=True):
            where = where & ~(before & (earlier == point).all(axis=0))
        applies.append(where)
        points.append(point)
    found, is_tried = np.array(points).transpose(1, 0, 2), np.array(applies)
    is_finite = np.isfinite(found).all(axis=0)
    tried = found[:, is_tried & is_finite]
    used = np.where(is_tried, np.inf, -1.0)
    owners = np.broadcast_to(column.combinations.member, used.shape)[is_tried & is_finite]
    loads = np.column_stack(_of_the_section(column, tried))
    used[is_tried & is_finite] = DirectSurface(surface).governing(loads, owners)
    worst, rows = used.argmax(axis=0), np.arange(used.shape[1])
    return used[worst, rows], found[:, worst, rows]


def check_axial(column: Column, surface: Surface, most: str, least: str) -> None:
    """`most` and `least` are the clauses."""
    (tension, squash), rules = surface.envelope.axial_range, column.checklist("bending")
    rules.add("axial compression", most, column.axial, squash, "force", column.axial > 0)
    pull = -column.least_axial
    rules.add("axial tension", least, pull, -tension, "force", pull > 0)


def check_bending(
    column: Column, surface: Surface, demands: Sequence[Demand], clause: str
) -> Governing:
    used, (axial, first, second) = _worst(column, surface, demands)
    sheet = column.working("The section, where N and the two moments together are worst")
    names = [f"M{axis.name}" for axis in column.axes]
    sheet.let("N", axial, "force")
    for name, moment in zip(names, (first, second), strict=True):
        sheet.let(name, moment, "moment", "one of those above, or an end's")
    size = sheet.let(
        "M", np.hypot(first, second), "moment", "", f"√([{names[0]}]² + [{names[1]}]²)"
    )
    is_finite = np.isfinite(used)
    reach = np.where(is_finite & (used > 0), used, np.nan)
    on_ray = "the surface, with N and both moments scaled together"
    sheet.let("NR", axial / reach, "force", on_ray, when=is_finite & (used > 0))
    sheet.let("MR", size / reach, "moment", on_ray, when=is_finite & (used > 0))
    sheet.let("utilisation", used, "", clause, "[M]/[MR]", is_finite & (size > 0))
    rules = column.checklist("bending", *(demand.working for demand in demands), sheet)
    limit = np.where(is_finite, ratio(size, used), 0.0)
    rules.add(STRENGTH, clause, size, limit, "moment", used >= 0, used)
    return _of_the_section(column, np.where(is_finite, [axial, first, second], np.nan))
