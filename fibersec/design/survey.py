"""A section as the codes' rules for shear and detailing measure it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from fibersec.analysis.interaction.code_materials import code_concretes
from fibersec.common.directions import Direction
from fibersec.common.lazy import cached_property
from fibersec.detailing.bars import single_sizes
from fibersec.detailing.crossing import (
    Crossing,
    areas_at,
    crossings,
    thinnest,
    web_levels,
    web_width,
    widths,
)
from fibersec.detailing.figure import Figure
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.restraint import Restraint, enclosed_by, restraint_of
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Embedded, Spiral
from fibersec.laws.yielding import yield_of
from fibersec.section.section import Section

WALL = 4.0  # depth over width
_ROUND = 0.985  # of a circle's area for the same perimeter
_LEAST_STRIP = 50.0  # of a core, between two of its corners, that is cut for its legs


class Web(NamedTuple):
    """What resists a shear along one direction, on the weaker of its two sides."""

    name: str  # of that direction
    direction: Direction
    width: float
    depth: float
    effective_depth: float  # to the outermost bars
    tension_area: float  # of the bars in the third of the depth at a face
    steel: tuple[Crossing, ...]


class Cut(NamedTuple):
    """Through a tied core, where it has the fewest legs for its width."""

    legs: float  # Ash/s
    width: float  # to the outside of the ties


class Ring(NamedTuple):
    steel: Embedded
    diameter: float  # of its centreline
    is_spiral: bool  # a single one
    is_hoop: bool


@dataclass(eq=False)
class Survey:
    section: Section
    code: str

    def __post_init__(self) -> None:
        self.layout, self.bars = self.section.layout, self.section.layout.bars
        self.figure = self.layout.figure
        self.concretes = code_concretes(self.section, self.code)
        self.fc = min(concrete.fc for concrete in self.concretes)
        self.largest_fc = max(concrete.fc for concrete in self.concretes)
        self.yields = [yield_of(law) for law in self.bars.laws]
        self.fy = max(own.stress for own in self.yields)
        self.steel_area = float(self.bars.area.sum())
        self.lines = [line for line in self.layout.steel_lines if line.steel]
        self.ties = [line for line in self.lines if line.kind == "ties"]
        self.coils = [line for line in self.lines if line.kind != "ties"]
        self.transverse = [line.steel for line in self.lines if line.steel]

    @cached_property
    def is_round(self) -> bool:
        outer = shapely.Polygon(self.figure.rings[0])
        is_whole = shapely.get_num_geometries(self.figure.geometry) == 1
        return bool(is_whole and 4 * math.pi * outer.area > _ROUND * outer.length**2)

    @cached_property
    def axes(self) -> list[Direction]:
        """Of bending along its sides: about x and about y, unless it is drawn askew."""
        runs = np.diff(self.figure.edges.reshape(-1, 2, 2) @ (1, 1j))[:, 0]
        turns = np.append(0.0, (np.angle(runs) + np.pi / 4) % (np.pi / 2) - np.pi / 4)
        lengths = (np.abs(turns[:, None] - turns[1:]) < 0.002) @ np.abs(runs)
        is_straight = self.is_round or lengths[0] >= 0.5 * lengths.max()
        turn = 0.0 if is_straight else -turns[lengths.argmax()]
        c, s = math.cos(turn), math.sin(turn) + 0.0
        return [(c, s), (0.0 - s, c)]

    def _faces(self, figure: Figure, direction: Direction) -> tuple[float, float]:
        heights = figure.hull @ direction[::-1]
        return float(heights.min()), float(heights.max())

    def thickness(self, figure: Figure) -> float:
        """A rectangle's shorter side, a circle's diameter, or that of a leg or a wall."""
        if figure.is_convex:
            return min(float(np.ptp(figure.hull @ axis[::-1])) for axis in self.axes)
        levels = (web_levels(*self._faces(figure, axis)) for axis in self.axes)
        return min(thinnest(figure, *pair) for pair in zip(self.axes, levels, strict=True))

    @cached_property
    def diameter(self) -> float:
        """Of a round outline. Its polygon has the circle's area."""
        return math.sqrt(4 * shapely.Polygon(self.figure.rings[0]).area / math.pi)

    @cached_property
    def least_side(self) -> float:
        is_disc = self.is_round and self.figure.is_convex
        return self.diameter if is_disc else self.thickness(self.figure)

    @cached_property
    def sides(self) -> list[float]:
        """Overall, the shorter first."""
        return [self.diameter] * 2 if self.is_round else sorted(web.depth for web in self.webs)

    def _web(self, name: str, direction: Direction) -> Web:
        low, high = self._faces(self.figure, direction)
        heights, depth = self.bars.y * direction[0] + self.bars.x * direction[1], high - low
        width = min(
            web_width(self.figure, direction, web_levels(low, high)), self.figure.area / depth
        )
        if self.is_round:
            depth, width = self.diameter, self.least_side * (1 if self.figure.is_convex else 2)
        effective = min(high - heights.min(), heights.max() - low)
        thirds = heights <= low + depth / 3, heights >= high - depth / 3
        cover = self.section.cover or max(0.0, depth - effective)
        steel = tuple(crossings(self.lines, direction, low, high, cover))
        # The bars of a ring, or those spread along a wall, do not all act at the outermost depth.
        if self.is_round or depth > WALL * width or (steel and not self.ties):
            effective = 0.8 * depth if self.is_round else min(effective, 0.8 * depth)
        tension = min(float(self.bars.area @ third) for third in thirds)
        return Web(name, direction, width, depth, float(effective), tension, steel)

    @cached_property
    def webs(self) -> list[Web]:
        """For the shear that goes with Mx, and that with My."""
        names = ("y", "x") if self.axes[0][0] == 1 else ("its depth", "its width")
        return [self._web(*pair) for pair in zip(names, self.axes, strict=True)]

    @cached_property
    def bar_sizes(self) -> list[float]:
        return single_sizes(self.section.bars)

    @cached_property
    def restraint(self) -> Restraint:
        return restraint_of(self.ties, self.coils, self.bars)

    @property
    def spacing(self) -> float:
        return max(steel.spacing for steel in self.transverse)

    @property
    def tie_size(self) -> float:
        return min(diameter_of(steel.diameter) for steel in self.transverse)

    @cached_property
    def rings(self) -> list[Ring]:
        areas = [shapely.Polygon(line.lines[0]).area for line in self.coils]
        return [
            Ring(
                line.steel,
                math.sqrt(4 * area / math.pi),
                isinstance(line.steel, Spiral),
                line.kind == "hoops",
            )
            for line, area in zip(self.coils, areas, strict=True)
            if line.steel
        ]

    @property
    def weakest_ring(self) -> Ring:
        def pressure(ring: Ring) -> float:
            return area_of(ring.steel.diameter) * ring.steel.fy / ring.diameter / ring.steel.spacing

        return min(self.rings, key=pressure)

    def outer_core(self, lines: list[SteelLine]) -> float:
        """The area to the outside of this steel."""
        size = min(diameter_of(line.steel.diameter) for line in lines if line.steel)
        core = enclosed_by(lines).geometry.buffer(size / 2, join_style="mitre")
        return float(core.intersection(self.figure.geometry).area)

    def _cut(self, core: Figure, direction: Direction) -> Cut:
        corners = np.unique((core.edges[:, :2] @ direction[::-1]).round(3))
        levels = (corners[:-1] + 0.4871 * np.diff(corners))[np.diff(corners) >= _LEAST_STRIP]
        levels = np.append(levels, web_levels(corners[0], corners[-1]))
        legs = np.sum([areas_at(line, direction, levels) for line in self.ties], axis=0)
        inside = widths(core, direction, levels)
        size = min(diameter_of(line.steel.diameter) for line in self.ties if line.steel)
        worst = np.argmin(np.where(inside > 0, legs / (inside + size), np.inf))
        return Cut(float(legs[worst]), float(inside[worst] + size))

    @cached_property
    def cuts(self) -> list[Cut]:
        core = enclosed_by(self.ties)
        return [self._cut(core, axis) for axis in self.axes]
