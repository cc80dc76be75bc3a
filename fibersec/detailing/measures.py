"""What a confinement model is told about a core, and the core's geometry."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.summary import Value
from fibersec.detailing.figure import Figure
from fibersec.detailing.sizes import area_of
from fibersec.detailing.systems import Embedded

SystemName = Literal[
    "ties", "shaped ties", "spiral", "multi-spiral", "straps", "wrap", "pressure", "tube"
]  # fmt: skip
"""Ties enclose a rectangle and shaped ties anything else. Circular hoops count as a spiral."""

JACKETS = ("straps", "wrap")
HELD_LENGTH = 6.0
"""Ties up to so many diameters apart restrain a bar. A jacket is assumed to do as much."""

RECTANGULAR_FILL = 0.98
"""A tied core is a rectangle if it fills this share of the least rectangle round it."""


class Binding(NamedTuple):
    """One set of transverse reinforcement. A ratio times its stress is a lateral pressure."""

    kind: Literal["ties", "spiral", "straps", "wrap", "tube"]
    ratio_x: float
    ratio_y: float
    volume_ratio: float
    effectiveness: float  # Mander's
    strength: float
    modulus: float
    rupture_strain: float
    spacing: float = 0.0
    held_spacing: tuple[float, float] = (0.0, 0.0)  # of restrained bars, along x and along y
    prestress: float = 0.0
    vertical_factor: float = 1.0  # the share that the arches between its levels leave
    hoop_share: float = 1.0  # of a tube's yield stress: its `strength`

    @property
    def mean_ratio(self) -> float:
        return (self.ratio_x + self.ratio_y) / 2

    def held_length(self, diameter: float | Floats) -> Floats:
        """Over which a bar can buckle, in its diameters."""
        least = HELD_LENGTH if self.kind in (*JACKETS, "tube") else 0.0
        return np.asarray(np.maximum(self.spacing / diameter, least))

    def stress_at(self, strain: float) -> float:
        return min(self.strength, self.prestress + self.modulus * strain)


class Measures(NamedTuple):
    system: SystemName
    bindings: tuple[Binding, ...]
    width: float = math.nan
    depth: float = math.nan
    arching: float = 1.0  # the share of the core that lies inside the arches
    given_pressure: tuple[float, float] = (0.0, 0.0)
    fill: float = 1.0  # a tied core's share of the least rectangle round it
    axis: complex = 1  # the direction of its width, and so of each `ratio_x`
    spiral_share: float = 1.0  # Yang's γ
    corner_radius: float | None = None  # of a jacketed rectangle
    bar_ratio: float = 0.0
    is_bearing: bool = False  # a tube that carries load
    stiffness_is_known: bool = True  # not for straps given by their ratio
    values: tuple[Value, ...] = ()
    cautions: tuple[str, ...] = ()

    @property
    def lacks_hoop(self) -> bool:
        """Whether it is several spirals with no ties round them."""
        return self.system == "multi-spiral" and all(b.kind == "spiral" for b in self.bindings)


class CoreDetail(NamedTuple):
    figure: Figure
    high: Figure
    measures: Measures


class SteelLine(NamedTuple):
    """Transverse reinforcement as it is drawn."""

    kind: str
    lines: Sequence[Floats] | Floats  # the points along each centreline
    counted: int = 0  # the last lines, which stand for legs that are given only by their number
    steel: Embedded | None = None  # None for a jacket
    weights: Sequence[float] = ()  # of ties' legs
    enclosed: Figure | None = None  # the concrete within the centreline of embedded steel

    @property
    def volume(self) -> float:
        """Of embedded steel, in a unit of the column's length."""
        assert self.steel is not None
        lengths = [np.hypot(*np.diff(leg, axis=0).T).sum() for leg in self.lines]
        length = float(np.dot(lengths, self.weights) if self.weights else sum(lengths))
        length = math.hypot(length, self.steel.spacing * (self.kind == "spiral"))
        return area_of(self.steel.diameter) * length / self.steel.spacing
