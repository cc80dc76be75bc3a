"""A checked building: each column's row, and the verdict on them all."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fibersec.analysis.scope import not_checked_line, warning_lines
from fibersec.common import door
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError
from fibersec.common.result import Result, plain
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.design.check import ColumnCheck
from fibersec.design.rules import GROUPS, Check
from fibersec.io.output import write_workbook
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
