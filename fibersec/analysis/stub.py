"""The stub column: axial load against uniform strain."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.arguments import assembly_of
from fibersec.common.arrays import Floats
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_POINTS
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.engine.tables import uniform_load
from fibersec.section.section import Section


@dataclass(frozen=True, repr=False, eq=False)
class StubColumn(Result):
    """The axial load against a uniform strain. Compression is positive.

    Attributes:
        strain: From zero to the ultimate strain.
        axial: The load at each strain, in N.
        shares: The part of that load in each zone and steel, by name, in N.
        squash: The peak load, in N.
        squash_strain: The strain there.
        tensile_capacity: In N, as a negative load.
    """

    strain: Floats
    axial: Floats
    shares: dict[str, Floats]
    squash: float
    squash_strain: float
    tensile_capacity: float

    def _summary(self) -> Summary:
        at = int(np.argmax(self.axial))
        rows = [(name, load[at], load[at] / self.squash) for name, load in self.shares.items()]
        heads = [("part", ""), ("load", "force"), ("share", "percent")]
        values = [
            Value("squash load", self.squash, "force"),
            Value("at a strain of", self.squash_strain),
            Value("ultimate strain", self.strain[-1]),
            Value("tensile capacity", self.tensile_capacity, "force"),
        ]
        return Summary("Stub column", values, [Table.of_rows("At the squash load", heads, rows)])

    def _columns(self) -> Sequence[Column]:
        shares = [Column(name, load, "force") for name, load in self.shares.items()]
        return [Column("strain", self.strain), Column("axial", self.axial, "force"), *shares]


def stub_column(section: Section, points: int = 200) -> StubColumn:
    """The load-strain curve in pure compression, up to the ultimate strain.

    Args:
        section: The cross-section.
        points: How many the curve has.

    Returns:
        Arrays `strain` and `axial`, each zone's `shares`, and the `squash` load, in N.
    """
    points = whole_number("points", points, 3, MAX_POINTS)
    assembly = assembly_of(section)
    at_squash, end = assembly.squash_strain, assembly.stub[0][-1]
    strain = np.linspace(0, end, points)
    if at_squash < end:
        strain[1 + np.abs(strain[1:-1] - at_squash).argmin()] = at_squash
    shares: dict[str, Floats] = {}
    for (name, _), material in zip(section.layout.named_laws, assembly.materials, strict=True):
        shares[name] = shares.get(name, 0) + uniform_load([material], strain)
    tension, squash = assembly.axial_range
    return StubColumn(
        strain, np.sum(list(shares.values()), axis=0), shares, squash, at_squash, tension
    )
