"""A slender column under one load, with its capacity and its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fibersec.analysis.interaction.methods import CODES
from fibersec.analysis.scope import not_checked_line
from fibersec.common import door
from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.member.slender.member import Member
from fibersec.member.slender.method import SlenderMethod

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OUT_OF_PLANE = "deflection and buckling out of the plane of bending (use method 'biaxial')"
_EXCESS_TO_WARN = 1.05  # of the exact capacity


@dataclass(frozen=True, repr=False, eq=False)
class SlenderResult(Result):
    """A slender column under one load. Moments are sizes, about the concrete's centroid.

    Attributes:
        method: Its name.
        label: Says what the method is, and whether it is factored.
        axial: The load that was given, or else the capacity, in N.
        moment: The design moment under it, with second-order effects, in N·mm.
        deflection: The second-order deflection under it, in mm.
        resistance: The moment that the section carries under it, in N·mm.
        capacity: The largest load, in N.
        mode: What limits that: "material", "stability", or ACI's "magnifier limit".
        values: The method's steps, each with its `name`, `value` and `source`.
    """

    method: str
    label: str
    axial: float
    moment: float
    deflection: float
    resistance: float
    capacity: float
    mode: str
    values: tuple[Value, ...]
    _method: SlenderMethod
    _shape: Floats | None
    _is_check: bool = False  # under a given load
    _over_exact: float | None = None

    _derived = (
        "utilisation", "factored", "verdict", "not_checked", "warnings", "notes", "shape",
        "load_deflection",
    )  # fmt: skip

    @property
    def member(self) -> Member:
        """Internal: the column as the method sees it."""
        return self._method.member

    @property
    def factored(self) -> bool:
        """Whether the capacity has a code's factors."""
        return self._method.scope.factored

    @property
    def verdict(self) -> str | None:
        """The outcome in words, with what was checked and how; None where no load was given."""
        return self.verdict_under(self.axial) if self._is_check else None

    def verdict_under(self, axial: float) -> str:
        """Internal: the verdict for any load."""
        way = "in one plane of bending" if self._method.is_in_plane else "about both axes"
        covers = f"the column's strength {way}, by {self.label}"
        return self._method.scope.verdict(axial <= self.capacity, covers)

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the verdict leaves out, such as the other plane of bending and shear."""
        return self._method.scope.not_checked(*[_OUT_OF_PLANE] * self._method.is_in_plane)

    @property
    def _cautions(self) -> tuple[str, ...]:
        """Those of the method itself."""
        if (self._over_exact or 0) <= _EXCESS_TO_WARN:
            return self._method.scope.cautions
        excess = f"'{self.method}' is {(self._over_exact or 0) - 1:.0%} above the exact capacity"
        return (*self._method.scope.cautions, f"{excess} of this column; use 'general'")

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where a model or the method is outside its range, or the capacity is too high."""
        member = self.member
        of_section = () if self.method in CODES else member.section.layout.cautions
        return (*of_section, *self._cautions, *member.out_of_plane * self._method.is_in_plane)

    @property
    def notes(self) -> tuple[str, ...]:
        """How the method reads this section."""
        return self._method.scope.notes

    @property
    def utilisation(self) -> float:
        """`axial` over `capacity`. Above 1 the column fails."""
        return self.axial / self.capacity

    @property
    def shape(self) -> tuple[Floats, Floats] | None:
        """Heights above the base and the deflections there, in mm, for the exact methods."""
        if self._shape is None:
            return None
        member = self.member
        if member.is_cantilever:
            half = self._shape[len(self._shape) // 2 :]
            return np.linspace(0, member.effective_length / 2, len(half)), half[0] - half
        return np.linspace(0, member.effective_length, len(self._shape)), self._shape

    @cached_property
    def load_deflection(self) -> tuple[Floats, Floats]:
        """Loads up to the capacity in N, and the deflection under each in mm."""
        loads = self.capacity * np.sin(np.linspace(0, np.pi / 2, 31)[1:])
        responses = [(load, self._method.at(load)) for load in loads.tolist()]
        points = [(load, response.deflection) for load, response in responses if response]
        axial, deflection = np.array([(0.0, 0.0), *points] if self._method.is_exact else points).T
        return axial, deflection

    def plot_shape(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the deflected shape, and return the axes. `plot` draws the load-deflection curve.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units, "shape")

    def _summary(self) -> Summary:
        values = [
            Value("axial load", self.axial, "force"),
            Value("design moment", self.moment, "moment"),
            Value("deflection", self.deflection, "length"),
            Value("limited by", self.mode),
            Value("section's resistance", self.resistance, "moment", "under this axial load"),
        ]
        if self._is_check:
            values += [
                Value("capacity", self.capacity, "force"),
                Value("utilisation", self.utilisation),
                Value("verdict", self.verdict),
            ]
        if self._over_exact:
            values.append(Value("over the exact capacity", self._over_exact, "", "by 'general'"))
        notes = [*self.notes, *self.warnings, not_checked_line(self.not_checked)]
        return Summary(f"Slender column: {self.label}", [*values, *self.values], (), notes)

    def _columns(self) -> Sequence[Column]:
        axial, deflection = self.load_deflection
        return [Column("axial", axial, "force"), Column("deflection", deflection, "length")]
