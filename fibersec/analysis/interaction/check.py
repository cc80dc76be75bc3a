"""A table of loads checked against a surface."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fibersec.analysis.interaction.cautions import narrow_passes
from fibersec.analysis.interaction.methods import Method
from fibersec.analysis.interaction.surface import Surface, interaction_surface
from fibersec.analysis.loads import Loads
from fibersec.analysis.scope import Scope, not_checked_line
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.section.section import Section

_MOST_ROWS_SHOWN = 500
_SECOND_ORDER = "slenderness (the moments are taken as given)"


@dataclass(frozen=True, repr=False, eq=False)
class LoadCheck(Result):
    """A section's check under a table of loads.

    Attributes:
        label: Says what the method is, and whether it is factored.
        loads: Those that were checked.
        utilisation: Each load over the capacity on its ray from the origin. Above 1 it fails.
        warnings: Where a model or code is outside its range, or a load passes narrowly.
    """

    label: str
    loads: Loads
    utilisation: Floats
    warnings: tuple[str, ...]
    surface: Surface = field(repr=False)
    """Internal: the surface that the loads were held against."""

    _derived = ("governing", "passed", "factored", "verdict", "not_checked", "notes")

    @property
    def _scope(self) -> Scope:
        return self.surface.scope

    @property
    def governing(self) -> int:
        """The index of the load with the largest utilisation."""
        return int(np.argmax(self.utilisation))

    @property
    def passed(self) -> bool:
        """Whether no utilisation is above 1. It is a code's check only if `factored`."""
        return bool(self.utilisation.max() <= 1)

    @property
    def factored(self) -> bool:
        """Whether the capacities have a code's factors."""
        return self._scope.factored

    @property
    def verdict(self) -> str:
        """The outcome in words, with what was checked and by which method."""
        return self._scope.verdict(self.passed, f"the section under N, Mx and My, by {self.label}")

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the verdict leaves out, such as slenderness and shear."""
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


@progress("Checking")
def check(
    section: Section,
    loads: Loads,
    method: Method = "peak",
    *,
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
) -> LoadCheck:
    """Check a section under N, Mx and My as given. The default method has no safety factor.

    Args:
        section: The cross-section.
        loads: Design loads, from `read_loads`. For arrays, use a surface's `utilisation`.
        method: "peak", "ultimate", "aci318" or "ec2", as in `interaction`.
        factored: False drops the factors of "aci318" or "ec2". No other method has any.
        options: The method's own, as in `interaction`.

    Returns:
        Each load's `utilisation`, whether all `passed`, the `verdict`, and what is `not_checked`.
    """
    if not isinstance(loads, Loads):
        raise InputError("loads: read a table with read_loads; for arrays, use Surface.utilisation")
    # A utilisation does not depend on the surface's grid, which here only scales the plot.
    surface = interaction_surface(section, 4, 5, method, factored=factored, options=options)
    used = surface.utilisation(loads.axial, loads.mx, loads.my)
    cautions = (*surface.warnings, *narrow_passes(surface, loads, used))
    return LoadCheck(surface.label, loads, used, cautions, surface)
