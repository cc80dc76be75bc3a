"""A building's columns, checked from one table of loads."""

import itertools
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fibersec.analysis.loads import Loads, places_of
from fibersec.analysis.scope import not_checked_line, warning_lines
from fibersec.common import door
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, RangeWarning, errors_from, errors_under, refuse
from fibersec.common.progress import progress
from fibersec.common.result import Result, plain
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.design.check import ColumnCheck, require_same_rows
from fibersec.design.column import matches
from fibersec.design.combinations import combinations_of
from fibersec.design.judging import Judge
from fibersec.design.rules import GROUPS, Check
from fibersec.design.schedule_file import Entry, ScheduleFile
from fibersec.io.loads.reader import read_loads
from fibersec.io.output import write_workbook
from fibersec.io.section_file import load
from fibersec.io.text import as_path


class ScheduledColumn(NamedTuple):
    """One column in one storey.

    Attributes:
        storey, label: As the table names them.
        section: Its file, as the schedule names it.
        check: Its own check.
    """

    storey: str
    label: str
    section: str
    check: ColumnCheck

    @property
    def by_group(self) -> list[float]:
        """Internal: the largest utilisation in bending, shear and detailing; NaN with no check."""
        used = self.check.judged.by_group[:, self.check.rows].max(axis=1)
        return list(np.where(used < 0, np.nan, used).tolist())

    @property
    def utilisation(self) -> float:
        """The largest in bending and shear, or that of a rule of detailing that fails."""
        bending, shear, detailing = self.by_group
        return max(bending, shear if shear > 0 else 0.0, detailing if detailing > 1 else 0.0)

    @property
    def governing(self) -> Check:
        """The check that gives that utilisation."""
        own = [c for c in self.check.checks if c.group != "detailing" or c.utilisation > 1]
        return max(own, key=lambda check: check.utilisation)


@dataclass(frozen=True, repr=False, eq=False)
class Schedule(Result):
    """A building's columns, each checked to one code.

    Attributes:
        label: The code.
        columns: Those that were checked, worst first.
        no_section: The table's columns that the schedule gives no section.
        no_loads: The schedule's labels and storeys that the table gives no loads.
        project: The schedule's fields for the report.
    """

    label: str
    columns: tuple[ScheduledColumn, ...]
    no_section: tuple[str, ...]
    no_loads: tuple[str, ...]
    project: Mapping[str, str]
    storeys: tuple[str, ...] = field(repr=False)
    """Internal: in the table's order."""
    inputs: tuple[Path, ...] = field(repr=False)
    """Internal: the files that were read."""

    @property
    def passed(self) -> bool:
        """Whether every column has a section and loads, and passes."""
        is_whole = not (self.no_section or self.no_loads)
        return is_whole and all(column.check.passed for column in self.columns)

    @property
    def verdict(self) -> str:
        """The outcome in words."""
        failing = sum(not column.check.passed for column in self.columns)
        counts = {
            f"of {len(self.columns)} columns fail": failing,
            "with no section": len(self.no_section),
            "with no loads": len(self.no_loads),
        }
        faults = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
        if faults:
            return f"{'fails' if failing else 'is incomplete, by'} {self.label}: {faults}"
        return f"all {len(self.columns)} columns pass the checks that were made to {self.label}"

    def _gathered(self, what: str) -> tuple[str, ...]:
        """Each with its sections, unless all have it."""
        owners, names = defaultdict[str, dict[str, None]](dict), set()
        for column in {column.check.judged: column for column in self.columns}.values():
            names.add(column.section)
            for text in getattr(column.check, what):
                owners[text][column.section] = None
        return tuple(
            text if len(own) == len(names) else f"{', '.join(own)}: {text}"
            for text, own in owners.items()
        )

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the verdict leaves out."""
        return self._gathered("not_checked")

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the code is outside its range, or an assumption may be unsafe."""
        return self._gathered("warnings")

    @property
    def notes(self) -> tuple[str, ...]:
        """How the loads and the sections were read."""
        return self._gathered("notes")

    def to_dict(self) -> dict[str, Any]:
        """Returns the verdict and each column's checks, as plain data in N, mm and MPa."""
        whole = "label", "passed", "verdict", "project", "no_section", "no_loads", "not_checked"
        each = "storey", "label", "section", "utilisation", "governing"
        columns = [
            {name: plain(getattr(one, name)) for name in each}
            | {"passed": one.check.passed, "checks": plain(one.check.checks)}
            for one in self.columns
        ]
        names = *whole, "warnings", "notes"
        return {name: plain(getattr(self, name)) for name in names} | {"columns": columns}

    def to_excel(self, path: FilePath, units: str = "si") -> None:
        """Write the table as a workbook, with the verdict and notes on a second sheet.

        Args:
            path: The .xlsx file. It needs the `excel` extra.
            units: "si" or "us".
        """
        if as_path(path).resolve() in [given.resolve() for given in self.inputs]:
            raise InputError(f"{path}: is an input of this schedule; name another file")
        notes = [Column("notes", [self.verdict, *self._summary().notes])]
        write_workbook(path, {"Columns": self._columns(), "Notes": notes}, units)

    def report(self, path: FilePath, *, units: str = "si") -> None:
        """Write a summary and a part for each section, as one HTML page that prints to PDF.

        Args:
            path: The .html file.
            units: "si" or "us".
        """
        door.report(self, path, self.project, units)

    def _summary(self) -> Summary:
        values = [Value("verdict", self.verdict)]
        values += [Value("utilisation", column.utilisation) for column in self.columns[:1]]
        notes = [*warning_lines(self.warnings), *self.notes, not_checked_line(self.not_checked)]
        return Summary(
            f"Schedule: {self.label}", values, [Table("Columns", self._columns())], notes
        )

    def _columns(self) -> Sequence[Column]:
        blank = [None] * 4
        rows: list[Sequence[Any]] = [
            ("", n, "", "NO SECTION", *blank, "", "", "") for n in self.no_section
        ]
        rows += [("", name, "", "NO LOADS", *blank, "", "", "") for name in self.no_loads]
        for column in self.columns:
            worst, result = column.governing, "ok" if column.check.passed else "FAILS"
            why = worst.name, worst.clause, worst.combination
            rows.append((*column[:3], result, worst.utilisation, *column.by_group, *why))
        heads = "storey", "column", "section", "result", "utilisation", *GROUPS
        heads += "governing check", "clause", "combination"
        return Table.of_rows("", [(name, "") for name in heads], rows).columns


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


def scheduled(file: ScheduleFile, loads: Loads, sway: Loads | None = None) -> Schedule:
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
    return scheduled(file, loads, sway)
