"""A whole column checked to a code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fibersec.analysis.loads import Loads, places_of
from fibersec.analysis.scope import not_checked_line, warning_lines
from fibersec.common import door
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError
from fibersec.common.lazy import cached_property
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.design.combinations import combinations_of
from fibersec.design.framing import Framing
from fibersec.design.judging import Code, Judge, Judgement, read_code_options
from fibersec.design.rules import GROUPS, Check, Rule
from fibersec.section.section import Section

Both = float | tuple[float, float]

_MOST_NAMED = 4


def check_columns(checks: Sequence[Check]) -> list[Column]:
    kinds = [check.kind for check in checks]
    return [
        Column("check", [check.name for check in checks]),
        Column("clause", [check.clause for check in checks]),
        Column("demand", [check.demand for check in checks], kinds=kinds),
        Column("limit", [check.limit for check in checks], kinds=kinds),
        Column("utilisation", [check.utilisation for check in checks]),
        Column("result", ["FAILS" if check.utilisation > 1 else "ok" for check in checks]),
        Column("combination", [check.combination for check in checks]),
    ]


@dataclass(frozen=True, repr=False, eq=False)
class ColumnCheck(Result):
    """A column's slenderness, strength, shear and detailing, by one code.

    Attributes:
        label: The code, its edition, and any seismic class.
    """

    label: str
    judged: Judgement = field(repr=False)
    """Internal: the rules for all the members that were checked together."""
    rows: slice = field(repr=False)
    """Internal: this column's combinations among them."""

    _derived = (
        "passed", "utilisation", "verdict", "governing", "checks", "not_checked", "warnings",
        "notes",
    )  # fmt: skip

    @cached_property
    def worst_rows(self) -> list[tuple[Rule, int]]:
        """Internal: each rule that applies, with its worst combination."""
        found = []
        for rule in self.judged.column.findings.rules:
            used = np.atleast_1d(rule.utilisation)
            used = used[self.rows] if np.ndim(rule.utilisation) else used
            if used[worst := int(used.argmax())] >= 0:
                found.append((rule, self.rows.start + worst))
        return found

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Each rule that applies, in its worst combination."""
        name = self.judged.column.combinations.name
        return tuple(rule.check(row, name(row)) for rule, row in self.worst_rows)

    @property
    def governing(self) -> Check:
        """The check with the largest utilisation."""
        return max(self.checks, key=lambda check: check.utilisation)

    @property
    def utilisation(self) -> float:
        """The largest of any check, those of the detailing included."""
        return float(self.judged.by_group[:, self.rows].max())

    @property
    def passed(self) -> bool:
        """Whether no check is above 1. It says nothing of what is `not_checked`."""
        return self.utilisation <= 1

    @property
    def verdict(self) -> str:
        """The outcome in words."""
        ranked = sorted(self.checks, key=lambda check: -check.utilisation)
        if failing := [check.name for check in ranked if check.utilisation > 1]:
            more = f"; and {len(failing) - _MOST_NAMED} more" * (len(failing) > _MOST_NAMED)
            return f"fails {self.label}: {'; '.join(failing[:_MOST_NAMED])}{more}"
        return f"passes the {len(self.checks)} checks that were made to {self.label}"

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the verdict leaves out: first the checks that lacked their input."""
        return tuple(dict.fromkeys(self.judged.column.findings.not_checked))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the code is outside its range, or an assumption may be unsafe."""
        return tuple(dict.fromkeys(self.judged.column.findings.warnings))

    @property
    def notes(self) -> tuple[str, ...]:
        """How the loads and the section were read."""
        column = self.judged.column
        return tuple(dict.fromkeys([*column.combinations.places.notes, *column.findings.notes]))

    def report(
        self, path: FilePath, *, project: Mapping[str, str] | None = None, units: str = "si"
    ) -> None:
        """Write the calculation, one self-contained HTML page that prints to PDF.

        Args:
            path: The .html file.
            project: Fields for the first page, such as `{"Project": "Depot", "Job": "2107"}`.
            units: "si" or "us".
        """
        door.report(self, path, project, units)

    def _summary(self) -> Summary:
        values = [Value("verdict", self.verdict), Value("utilisation", self.utilisation)]
        for group in GROUPS:
            if own := [check for check in self.checks if check.group == group]:
                worst = max(own, key=lambda check: check.utilisation)
                source = ", in ".join(filter(None, (worst.name, worst.combination)))
                values.append(Value(group, worst.utilisation, "", source))
        notes = [*warning_lines(self.warnings), *self.notes, not_checked_line(self.not_checked)]
        return Summary(f"Column: {self.label}", values, [Table("Checks", self._columns())], notes)

    def _columns(self) -> Sequence[Column]:
        return check_columns(self.checks)


def require_same_rows(loads: Loads, sway: Loads | None) -> None:
    if sway is None:
        return
    own, other = places_of(loads), places_of(sway, "sway_loads")
    if sway.names != loads.names or own.members != other.members:
        raise InputError("sway_loads: must have the rows of the loads, with their names and order")


@progress("Checking")
def check_column(
    section: Section,
    loads: Loads,
    code: Code,
    length: Both | None = None,
    *,
    effective_length_factor: Both | None = None,
    restraint: Both | tuple[tuple[float, float], tuple[float, float]] | None = None,
    braced: bool | tuple[bool, bool] = True,
    sway_included: bool | None = None,
    sway_loads: Loads | None = None,
    seismic: str | None = None,
    middle_spacing: float | None = None,
    end_length: float | None = None,
    options: Mapping[str, object] | None = None,
) -> ColumnCheck:
    """Check a whole column: slenderness about both axes, strength, shear and detailing.

    A pair is for bending about x, which Mx does, and then about y.

    Args:
        section: The cross-section, with the ties that the column has at its ends.
        loads: Design loads, from `read_loads`. Stations give each combination's ends; a row by
            itself has its moments at both ends, in single curvature.
        code: "aci318" or "ec2".
        length: The clear height in mm, or a pair; by default that between the table's stations.
        effective_length_factor: One, or a pair; by default 1.
        restraint: In its place, (top, bottom), or a pair of those: ACI's ψ or Eurocode's k.
        braced: Whether other members resist the sway; one, or a pair.
        sway_included: If it is not braced, whether the moments already hold the frame's sway.
        sway_loads: For ACI, the same rows with the moments' part from sway; by default all is.
        seismic: "special" for ACI, or "dcm" or "dch" for EN 1998-1; by default it is ordinary.
        middle_spacing: Of the ties, in mm, where it is wider than at the ends.
        end_length: Then, how far the ends' ties run, in mm.
        options: The code's own, such as `creep` and national values; see docs/columns.md.

    Returns:
        The `checks`, the largest `utilisation`, whether it `passed`, and what is `not_checked`.
    """
    chosen = read_code_options(code, options)
    given: dict[str, Any] = {
        "length": length,
        "effective_length_factor": effective_length_factor,
        "restraint": restraint,
        "braced": braced,
        "sway_included": sway_included,
        "seismic": seismic,
        "middle_spacing": middle_spacing,
        "end_length": end_length,
    }
    framing = Framing(**given)
    rows = combinations_of(loads, places_of(loads), np.arange(len(loads)))
    require_same_rows(loads, sway_loads)
    judged = Judge(code)(section, rows, framing, chosen, sway_loads)
    if (count := len(rows.starts)) > 1:
        judged.column.findings.notes.append(f"{count} members are checked with this one section.")
    return ColumnCheck(judged.label, judged, slice(0, len(rows)))
