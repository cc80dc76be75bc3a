"""A section once it is built: its zones, cores and bars."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats, Ints
from fibersec.common.summary import Value
from fibersec.detailing.geometry import centroid_of, inertia
from fibersec.detailing.measures import Measures, SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.laws.law import Law

ZoneKind = Literal["unconfined", "weak", "high"]


@dataclass(frozen=True)
class Zone:
    """An area with one law.

    Attributes:
        kind: "unconfined", "weak" or "high".
        name: As plots and tables show it.
        geometry: A Shapely area in mm. It is gross: the bars are not cut out of it.
        pressure: The lateral pressure that its law is for, in MPa; 0 for cover or a region.
        law: Its stress against strain.
    """

    kind: ZoneKind
    name: str
    geometry: BaseGeometry = field(repr=False)
    pressure: float
    law: Law


@dataclass(frozen=True)
class Core:
    """A confined area, and the published law for the whole of it.

    Attributes:
        model: The model's name.
        effectiveness: ke, the share of the full lateral pressure that counts.
        pressure: The effective lateral pressure, in MPa.
        law: The model's law at that pressure.
        geometry: A Shapely area in mm.
        values: Each step to the law, with its `name`, `value` and `source`.
    """

    model: str
    effectiveness: float
    pressure: float
    law: Law
    geometry: BaseGeometry = field(repr=False)
    values: tuple[Value, ...] = field(repr=False)
    measures: Measures = field(repr=False)
    """Internal: the detailing as the models read it."""


@dataclass(frozen=True)
class Edge:
    """Concrete whose most compressed point marks a state when it reaches `strain`."""

    geometry: BaseGeometry
    strain: float


class Nest(NamedTuple):
    """A zone together with all the zones inside it, and the index of the zone that it lies in."""

    geometry: BaseGeometry
    host: int | None


@dataclass(frozen=True)
class Layout:
    outline: BaseGeometry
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

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """Of the gross concrete."""
        return centroid_of(self.outline)

    @cached_property
    def gross_inertia(self) -> Floats:
        return inertia(self.outline, self.centroid)

    @cached_property
    def reference_arms(self) -> Floats:
        """Mx and My about the centroid of a unit load at the reference point."""
        return np.subtract(self.reference, self.centroid)[::-1].round(6)

    @cached_property
    def hosts(self) -> Ints:
        """The index of the zone that each bar lies in."""
        bars = self.bars
        hosts = np.full(len(bars), -1)
        for index, zone in enumerate(self.zones):
            hosts[shapely.intersects_xy(zone.geometry, bars.x, bars.y)] = index
        for bar in np.flatnonzero(hosts < 0):  # on a hairline between two zones
            centre = shapely.Point(bars.x[bar], bars.y[bar])
            hosts[bar] = np.argmin([zone.geometry.distance(centre) for zone in self.zones])
        return hosts

    @property
    def named_laws(self) -> list[tuple[str, Law]]:
        """Each zone's name and law, then each steel's."""
        laws = self.bars.laws
        steels = [
            (f"steel {i}" if len(laws) > 1 else "steel", law) for i, law in enumerate(laws, 1)
        ]
        return [*((zone.name, zone.law) for zone in self.zones), *steels]
