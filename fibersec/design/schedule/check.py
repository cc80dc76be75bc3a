"""Gives each member of the table its entry in the schedule, and checks it."""

import itertools
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fibersec.analysis.loads import Loads, places_of
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, RangeWarning, errors_from, errors_under, refuse
from fibersec.common.progress import progress
from fibersec.design.check import ColumnCheck, require_same_rows
from fibersec.design.column import matches
from fibersec.design.combinations import combinations_of
from fibersec.design.judging import Judge
from fibersec.design.schedule.file import Entry, ScheduleFile
from fibersec.design.schedule.result import Schedule, ScheduledColumn
from fibersec.io.loads.reader import read_loads
from fibersec.io.section_file import load


def _is_wild(pattern: str) -> bool:
    return "*" in pattern or "?" in pattern


def _chosen(names: Mapping[str, list[int]], patterns: Sequence[str]) -> Iterator[set[int]]:
    """For each pattern, the members that it names."""
    for pattern in patterns:
        found = (
            [name for name in names if matches(name, pattern)]
            if _is_wild(pattern)
            else [pattern.casefold()]
        )
        yield {member for name in found for member in names.get(name, ())}


def _assigned(
    members: Sequence[tuple[str, str]], entries: Sequence[Entry]
) -> tuple[dict[int, int], list[str]]:
    """Each member's entry, and the entries' names that no member has."""
    by_storey, by_label = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
    for member, (storey, label) in enumerate(members):
        by_storey[storey.casefold()].append(member)
        by_label[label.casefold()].append(member)
    owners, idle, twice = dict[int, int](), list[str](), []
    for index, entry in enumerate(entries):
        labels, storeys = (
            list(_chosen(by_label, entry.labels)),
            list(_chosen(by_storey, entry.storeys)),
        )
        own = set[int]().union(*labels) & set[int]().union(*storeys)
        named = zip((*entry.labels, *entry.storeys), (*labels, *storeys), strict=True)
        lacking = [name for name, found in named if name != "*" and own.isdisjoint(found)]
        if not lacking:  # a pattern stands for what there is, but two names promise a column
            pairs = itertools.product(
                zip(entry.storeys, storeys, strict=True), zip(entry.labels, labels, strict=True)
            )
            lacking = [
                f"{a} {b}" for (a, x), (b, y) in pairs if not _is_wild(a + b) and x.isdisjoint(y)
            ]
        idle += [f"{name} of {entry.section}" for name in lacking] or [entry.section] * (not own)
        for member in sorted(own):
            if (first := owners.setdefault(member, index)) != index:
                name = " ".join(members[member]).strip()
                twice.append((f"columns[{index}]", f"'{name}' is in columns[{first}] too"))
    refuse(twice)
    return owners, idle


def _checked(
    file: ScheduleFile, loads: Loads, sway: Loads | None, owners: Mapping[int, int]
) -> Iterator[ScheduledColumn]:
    places, judge, sections = places_of(loads), Judge(file.code), {}
    alike: dict[tuple[object, ...], int] = {}
    firsts = [
        alike.setdefault((e.section, e.framing, e.options), i) for i, e in enumerate(file.entries)
    ]
    of_member = [firsts[owners[m]] if m in owners else -1 for m in range(len(places.members))]
    of_row = np.array(of_member)[places.member]
    order = np.argsort(of_row, kind="stable")
    with progress("Columns", len(owners)) as advance:
        for rows in np.split(order, np.flatnonzero(np.diff(of_row[order])) + 1):
            if (index := int(of_row[rows[0]])) < 0:
                continue
            entry, found = file.entries[index], combinations_of(loads, places, rows)
            if entry.section not in sections:
                with warnings.catch_warnings():  # of the confinement, which no code counts
                    warnings.simplefilter("ignore", RangeWarning)
                    sections[entry.section] = load(file.beside(entry.section))
            with errors_from(str(file.path)), errors_under(f"columns[{index}]"):
                own = sway if entry.framing.adds_sway else None
                judged = judge(sections[entry.section], found, entry.framing, entry.options, own)
            starts = found.starts.tolist()
            for start, stop in zip(starts, [*starts[1:], len(found)], strict=True):
                check = ColumnCheck(judged.label, judged, slice(start, stop))
                storey, label = places.members[found.member.item(start)]
                yield ScheduledColumn(storey, label, entry.section, check)
            advance(len(starts))


def _scheduled(file: ScheduleFile, loads: Loads, sway: Loads | None = None) -> Schedule:
    require_same_rows(loads, sway)
    members = places_of(loads).members
    if not any(label for _, label in members):
        raise InputError(f"{file.keys.loads}: names no columns; map their header as 'column'")
    with errors_from(str(file.path)):
        owners, idle = _assigned(members, file.entries)
    columns = sorted(_checked(file, loads, sway, owners), key=lambda column: -column.utilisation)
    labels = dict.fromkeys(column.check.label for column in columns)
    return Schedule(
        "; ".join(labels) or file.code,
        tuple(columns),
        tuple(
            " ".join(names).strip() or "(blank)"
            for i, names in enumerate(members)
            if i not in owners
        ),
        tuple(idle),
        {key: str(value) for key, value in file.keys.project.items()},
        tuple(dict.fromkeys(storey for storey, _ in members)),
        tuple(file.inputs),
    )


@progress("Schedule")
def check_schedule(path: FilePath, *, encoding: str | None = None) -> Schedule:
    """Check every column of a building, as `check_column` does.

    Args:
        path: A TOML file that names the code, the load table, and each column's section file; see
            docs/columns.md.
        encoding: Its code page, if it is neither UTF-8 nor UTF-16.

    Returns:
        The `columns`, worst first; those with `no_section` or `no_loads`; and whether all `passed`.
    """
    file = ScheduleFile(path, encoding)
    loads, sway = (
        read_loads(file.beside(name), **dict(file.keys.table)) if name else None
        for name in (file.keys.loads, file.keys.sway_loads)
    )
    if loads is None:
        raise InputError(f"{path}: loads: is empty; name the table's file")
    return _scheduled(file, loads, sway)
