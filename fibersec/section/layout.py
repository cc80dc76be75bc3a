"""A section once it is built: its zones, cores and bars."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.common.summary import Value
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import inertia
from fibersec.detailing.measures import CoreDetail, Measures, SteelLine
from fibersec.detailing.placement import PlacedBars, joined_bars
from fibersec.laws.law import Law

ZoneKind = Literal["unconfined", "weak", "high", "steel"]

CORE_CRUSHING = "core crushing"
CONCRETE_CRUSHING = "concrete crushing"
JACKET_RUPTURE = "jacket rupture"
OLD = "old "  # starts the names of an existing column's zones


@dataclass(frozen=True)
class Zone:
    """An area with one law.

    Attributes:
        kind: "unconfined", "weak" or "high"; or "steel" for a profile or a tube's wall.
        name: As plots and tables show it.
        pressure: The lateral pressure that its law is for, in MPa; 0 for cover or a region.
        law: Its stress against strain.
        initial_strain: Its own strain when the section's is zero, from a `preload`.
    """

    kind: ZoneKind
    name: str
    figure: Figure = field(repr=False)
    """Internal: its area."""
    pressure: float
    law: Law
    initial_strain: float = 0.0

    @property
    def geometry(self) -> BaseGeometry:
        """A Shapely area in mm. It is gross: the bars are not cut out of it."""
        return self.figure.geometry


@dataclass(frozen=True)
class Core:
    """A confined area, and the published law for the whole of it.

    Attributes:
        model: The model's name.
        effectiveness: ke, the share of the full lateral pressure that counts.
        pressure: The effective lateral pressure, in MPa.
        law: The model's law at that pressure.
        values: Each step to the law, with its `name`, `value` and `source`.
    """

    model: str
    effectiveness: float
    pressure: float
    law: Law
    figure: Figure = field(repr=False)
    """Internal: its area."""
    values: tuple[Value, ...] = field(repr=False)
    detail: CoreDetail = field(repr=False)
    """Internal: its arches and its measures."""

    @property
    def measures(self) -> Measures:
        """Internal: the detailing as the models read it."""
        return self.detail.measures

    @property
    def geometry(self) -> BaseGeometry:
        """A Shapely area in mm."""
        return self.figure.geometry


class Edge(NamedTuple):
    """Concrete whose most compressed point marks a state when it reaches `strain`."""

    figure: Figure
    strain: float


class Nest(NamedTuple):
    """A zone together with all the zones inside it, and the index of the zone that it lies in."""

    figure: Figure
    host: int | None


@dataclass(eq=False)
class Layout:
    figure: Figure  # of the gross concrete, with the wall of a tube that carries load
    reference: tuple[float, float]
    zones: tuple[Zone, ...]
    cores: tuple[Core, ...]
    bars: PlacedBars
    crushing: tuple[Edge, ...]  # these end the analysis
    crushing_cause: str
    spalling: tuple[Edge, ...]
    deduct_bars: bool
    mesh: int
    steel_lines: tuple[SteelLine, ...] = ()
    cautions: tuple[str, ...] = ()
    nests: tuple[Nest, ...] = ()  # for each zone, if they come from the detailing
    existing: "Layout | None" = None  # the old column, as it was

    @cached_property
    def plates(self) -> tuple[Zone, ...]:
        return tuple(zone for zone in self.zones if zone.kind == "steel")

    @cached_property
    def steel_points(self) -> PlacedBars:
        """The bars, and then each plate's outer corners, as bars of its thickness."""
        found = self.bars
        for plate in self.plates:
            figure, each = plate.figure, np.ones(len(plate.figure.hull))
            (x, y), thickness = figure.hull.T, 2 * figure.area / figure.length
            steel = np.zeros(len(each), int), (plate.law,), (0.0,), (plate.initial_strain,)
            corners = PlacedBars(x, y, each * thickness, each * figure.area / len(each), *steel)
            found = joined_bars(found, corners)
        return found

    @property
    def initial_strains(self) -> list[float]:
        """For each of `named_laws`."""
        return [*(zone.initial_strain for zone in self.zones), *self.bars.initial_strains]

    @property
    def unusual(self) -> str:
        """What makes it other than plain reinforced concrete, if anything."""
        if self.plates:
            return "a tube or profile"
        return (
            "prestress" if any(self.bars.prestress) else "a concrete jacket" * bool(self.existing)
        )

    @property
    def outline(self) -> BaseGeometry:
        return self.figure.geometry

    @property
    def centroid(self) -> tuple[float, float]:
        """Of the gross concrete."""
        return self.figure.centroid

    @cached_property
    def gross_inertia(self) -> Floats:
        return inertia(self.figure.edges, self.centroid)

    @cached_property
    def reference_arms(self) -> Floats:
        """Mx and My about the centroid of a unit load at the reference point."""
        return np.subtract(self.reference, self.centroid)[::-1].round(6)

    @cached_property
    def hosts(self) -> list[int]:
        """The index of the zone that each bar lies in."""
        bars = self.bars
        hosts = dict.fromkeys(range(len(bars)), -1)
        figures = [nest.figure for nest in self.nests] or [zone.figure for zone in self.zones]
        for index, figure in enumerate(figures):  # an inner nest comes later
            hosts |= dict.fromkeys(hosts if figure is self.figure else bars.inside(figure), index)
        for bar in [bar for bar, host in hosts.items() if host < 0]:  # on a hairline between zones
            centre = shapely.Point(bars.x[bar], bars.y[bar])
            hosts[bar] = int(np.argmin([zone.geometry.distance(centre) for zone in self.zones]))
        return list(hosts.values())

    @property
    def named_laws(self) -> list[tuple[str, Law]]:
        """Each zone's name and law, then each steel's."""
        laws = self.bars.laws
        steels = [
            (f"steel {i}" if len(laws) > 1 else "steel", law) for i, law in enumerate(laws, 1)
        ]
        return [*((zone.name, zone.law) for zone in self.zones), *steels]
