"""A section as the kernels see it: arrays about its reference point."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fibersec.common.arrays import Floats, finite_arrays
from fibersec.common.directions import Direction
from fibersec.common.errors import InputError
from fibersec.common.lazy import cached_property
from fibersec.engine.equilibrium import GAUGE_STRAIN
from fibersec.engine.folding import MOST_ITEMS, fold
from fibersec.engine.integrate import Body
from fibersec.engine.planes import NO_GAUGES, plane_forces
from fibersec.engine.tables import DROP_WIDTH, Material, pack, uniform_load

_MOST_FOLDS = 1000
_TIP = 1e-7
# Strain planes in general position, from all tension through each stage of the laws to crushing.
_PROBES = np.array([
    (-0.05, 0.03, 0.017), (-0.004, 0.006, -0.011), (0.0002, 0.0005, 0.0003),
    (0.001, -0.003, 0.0007), (0.003, 0.001, 0.0021), (0.008, -0.013, -0.005), (0.05, 0.02, -0.043),
])  # fmt: skip


def gauges(points: Floats, strain: float | Floats) -> Floats:
    """Rows of x, y and the signed strain to watch for there."""
    rows = np.empty((len(points), 3))
    rows[:, :2], rows[:, 2] = points, strain
    return rows


def stacked(parts: Iterable[Floats]) -> Floats:
    found = list(parts)
    return found[0] if len(found) == 1 else np.concatenate(found) if found else NO_GAUGES


@dataclass(eq=False)
class Packed:
    materials: Sequence[Material]
    crushing: Floats  # gauges that end the analysis in compression
    rupture: Floats  # those at the bars, or at the face of a section with none
    face: Floats  # the corners of the outline's convex hull
    has_bars: bool
    crushing_cause: str

    @cached_property
    def _folds(self) -> dict[Direction, tuple[Body, Floats] | None]:
        return {}

    @cached_property
    def body(self) -> Body:
        return pack(self.materials, hold_ends=True)

    @cached_property
    def true_body(self) -> Body:
        """With no stress past any law's end."""
        return pack(self.materials, hold_ends=False)

    @cached_property
    def limits(self) -> Floats:
        return stacked([self.crushing, self.rupture])

    @cached_property
    def radius(self) -> float:
        return max(math.hypot(x, y) for x, y in self.face.tolist())

    @cached_property
    def stub(self) -> tuple[Floats, Floats]:
        """Every uniform strain within the limits at which some law has a knot, and its load."""
        limits = self.limits[:, GAUGE_STRAIN].tolist()
        low, high = max(one for one in limits if one < 0), min(one for one in limits if one > 0)
        # The load drops just past a law's end, where concrete cracks or cover spalls.
        ends = [m.strain.item(at) * (1 + DROP_WIDTH) for m in self.materials for at in (0, -1)]
        knots = np.concatenate([[low, high, *ends], *[m.strain for m in self.materials]])
        knots.sort(kind="stable")
        strain = knots[knots.searchsorted(low) : knots.searchsorted(high) + 1]
        return strain, uniform_load(self.materials, strain)

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        """The tensile capacity, which is negative, and the squash load."""
        load = self.stub[1]
        return load.item(load.argmin()), load.item(load.argmax())

    @property
    def squash_strain(self) -> float:
        strain, load = self.stub
        return float(strain[np.argmax(load)])

    @cached_property
    def bending_range(self) -> tuple[float, float]:
        """A section with bars bends only under loads between these, just inside its axial range."""
        tension, squash = self.axial_range
        slack = _TIP * (squash - tension) if self.has_bars else -math.inf
        return tension + slack, squash - slack

    @cached_property
    def symmetries(self) -> list[tuple[int, int]]:
        """The changes of sign of (kx, ky) that only change the signs of (Mx, My)."""
        planes = _PROBES / (1, self.radius, self.radius)
        x, y, limit = self.limits.T

        def response(signs: tuple[int, int]) -> Floats:
            flipped = planes * (1, *signs)
            forces = plane_forces(self.body, flipped) * (1, *signs) / (1, self.radius, self.radius)
            used = (flipped @ np.array([np.ones_like(x), y, x]) / limit).max(axis=1)
            return np.column_stack([forces / np.ptp(self.axial_range), used])

        own = response((1, 1))
        flips = [(-1, -1), (-1, 1), (1, -1)]
        return [signs for signs in flips if np.abs(response(signs) - own).max() < 1e-9]

    def folded(self, direction: Direction) -> tuple[Body, Floats] | None:
        """The body and limits to use if the section is symmetric about the direction."""
        if direction not in self._folds:
            edges, points, laws, table, buckets, _ = self.body
            out = Body(
                np.empty_like(edges), np.empty_like(points), laws.copy(), table, buckets, True
            )
            kept, count = np.empty_like(self.limits), 0
            if len(edges) + len(points) <= MOST_ITEMS:
                count = fold(self.body, self.limits, *direction, self.radius, out, kept)
            found = (out, kept[:count]) if count else None
            if len(self._folds) >= _MOST_FOLDS:
                return found
            self._folds[direction] = found
        return self._folds[direction]

    def uniform_strain(self, axial: float) -> float:
        """The first uniform strain, going out from zero, that carries the load."""
        (strain, load), (tension, squash) = self.stub, self.axial_range
        axial, zero = min(max(axial, tension), squash), int(strain.searchsorted(0.0))
        is_pulled = axial < load.item(zero)  # initial strains leave a load at no strain
        side = slice(zero, None, -1 if is_pulled else 1)
        strain, load = strain[side], load[side]
        i = int((load <= axial if is_pulled else load >= axial).argmax())
        if i == 0:
            return 0.0
        share = (axial - load.item(i - 1)) / (load.item(i) - load.item(i - 1))
        return float(strain.item(i - 1) + share * (strain.item(i) - strain.item(i - 1)))

    def uniform_strains(self, axial: Floats) -> Floats:
        levels, place = np.unique(axial, return_inverse=True)
        return np.array([self.uniform_strain(level) for level in levels.tolist()])[place]

    def forces(
        self, strain: ArrayLike, kx: ArrayLike, ky: ArrayLike
    ) -> tuple[float, float, float] | tuple[Floats, Floats, Floats]:
        planes = np.stack(finite_arrays(strain=strain, kx=kx, ky=ky), axis=-1)
        if np.abs(planes).max(initial=0) > 1e6:
            raise InputError("strain, kx or ky is implausibly large; they are in 1 and 1/mm")
        n, mx, my = np.moveaxis(plane_forces(self.body, planes, self.true_body, self.limits), -1, 0)
        return (n, mx, my) if planes.ndim > 1 else (float(n), float(mx), float(my))
