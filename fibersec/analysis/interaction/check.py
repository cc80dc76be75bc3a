"""A table of loads checked against a surface."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fibersec.analysis.interaction.methods import Method
from fibersec.analysis.interaction.surface import Surface, interaction_surface
from fibersec.analysis.loads import Loads
from fibersec.analysis.scope import Scope, not_checked_line
from fibersec.codes.ec2.strength import least_eccentricity
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.section.section import Section

_MOST_ROWS_SHOWN = 500
_SECOND_ORDER = "slenderness (the moments are taken as given)"


@dataclass(frozen=True, repr=False, eq=False)
class LoadCheck(Result):
    """Each load's utilisation. `governing` is the index of the largest.

    `verdict` says what was checked and on what basis, and `not_checked` what was left out.
    """

    label: str
    loads: Loads
    utilisation: Floats
    warnings: tuple[str, ...]
    surface: Surface = field(repr=False)

    _derived = ("governing", "passed", "factored", "verdict", "not_checked", "notes")

    @property
    def _scope(self) -> Scope:
        return self.surface.scope

    @property
    def governing(self) -> int:
        return int(np.argmax(self.utilisation))

    @property
    def passed(self) -> bool:
        return bool(self.utilisation.max() <= 1)

    @property
    def factored(self) -> bool:
        return self._scope.factored

    @property
    def verdict(self) -> str:
        return self._scope.verdict(self.passed, f"the section under N, Mx and My, by {self.label}")

    @property
    def not_checked(self) -> tuple[str, ...]:
        return self._scope.not_checked(_SECOND_ORDER)

    @property
    def notes(self) -> tuple[str, ...]:
        """How the method reads this section."""
        return self._scope.notes

    def _summary(self) -> Summary:
        values = [
            Value("loads", len(self.loads)),
            Value("largest utilisation", self.utilisation[self.governing]),
            Value("governing load", self.loads.names[self.governing]),
            Value("loads above 1", int((self.utilisation > 1).sum())),
            Value("verdict", self.verdict),
        ]
        rows = np.sort(np.argsort(-self.utilisation, kind="stable")[:_MOST_ROWS_SHOWN])
        columns = [Column(c.name, np.asarray(c.values)[rows], c.kind) for c in self._columns()[:-1]]
        notes = list(self.loads.notes)
        if len(rows) < len(self.loads):
            notes.append(f"The {len(rows)} largest are listed; the CSV and JSON hold them all.")
        notes += [*self.notes, *self.warnings, not_checked_line(self.not_checked)]
        return Summary(f"Load check: {self.label}", values, [Table("Loads", columns)], notes)

    def _columns(self) -> Sequence[Column]:
        loads, within = self.loads, "ok" if self.factored else "within (unfactored)"
        return [
            Column("load", loads.names),
            Column("N", loads.axial, "force"),
            Column("Mx", loads.mx, "moment"),
            Column("My", loads.my, "moment"),
            Column("utilisation", self.utilisation),
            Column("result", np.where(self.utilisation > 1, "FAILS", within)),
            Column("basis", [f"section under N and M only; {self.label}"] * len(loads)),
        ]


def _least_eccentricity_cautions(surface: Surface, loads: Loads, used: Floats) -> Iterator[str]:
    """For loads that pass as given, but not at Eurocode's least eccentricity about either axis."""
    assembly, worst = surface._envelope.assembly, np.zeros(len(loads))
    shift = -np.outer(loads.axial, assembly.layout.reference_arms)
    given = np.column_stack([loads.mx, loads.my]) - shift
    for axis, depth in enumerate(np.ptp(assembly.face, axis=0)[::-1]):
        least = loads.axial * least_eccentricity(depth).value
        for sign in (1, -1):
            rows = (used <= 1) & (np.abs(given[:, axis]) < least) & (sign * given[:, axis] >= 0)
            moments = given[rows]
            moments[:, axis] = sign * least[rows]
            raised = surface.utilisation(loads.axial[rows], *(moments + shift[rows]).T)
            worst[rows] = np.maximum(worst[rows], raised)
    if worst.max() > 1:
        yield (
            f"At the least eccentricity of 6.1(4), {(worst > 1).sum()} of the passing loads would "
            f"FAIL: '{loads.names[worst.argmax()]}' would use {worst.max():.3f}."
        )


def check(
    section: Section,
    loads: Loads,
    method: Method = "peak",
    *,
    factored: bool | None = None,
    options: Mapping[str, Any] | None = None,
) -> LoadCheck:
    """The utilisation of each load that `read_loads` gave."""
    if not isinstance(loads, Loads):
        raise InputError("loads: read a table with read_loads; for arrays, use Surface.utilisation")
    # A utilisation does not depend on the surface's grid, which here only scales the plot.
    surface = interaction_surface(section, 4, 5, method, factored=factored, options=options)
    used, cautions = surface.utilisation(loads.axial, loads.mx, loads.my), surface.warnings
    if method == "ec2":
        cautions += tuple(_least_eccentricity_cautions(surface, loads, used))
    return LoadCheck(surface.label, loads, used, cautions, surface)
