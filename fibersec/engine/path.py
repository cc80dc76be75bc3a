"""The equilibrium path of a section under one axial load, bent in one direction."""

import math
from functools import cached_property

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.common.errors import CapacityError, FibersecError
from fibersec.common.summary import quantity
from fibersec.engine import march as kernels
from fibersec.engine.equilibrium import CURVATURE, OVERRUN, POINT_SIZE, STRAIN, TURN, Load
from fibersec.engine.packed import Packed, plane_forces

AXIAL_CAPACITY, BAR_RUPTURE, CRACK_OPENING = "axial capacity", "bar rupture", "crack opening"

_MOST_OVERRUN = 1e-4  # of a point between two that are within the strain limits
_NO_GAUGES = np.empty((0, 3))


def require_carried(axial: float, tension: float, squash: float) -> None:
    slack = 1e-12 * (squash - tension)
    if not tension - slack <= axial <= squash + slack:
        name, limit = ("squash load", squash) if axial > 0 else ("tensile capacity", tension)
        raise CapacityError(
            f"the axial load of {quantity(axial, 'force')} is beyond the {name} of "
            f"{quantity(limit, 'force')}"
        )


def straight_moments(packed: Packed, axial: float) -> tuple[float, float]:
    """Mx and My under the axial load with no curvature."""
    require_carried(axial, *packed.axial_range)
    _, mx, my = plane_forces(packed.body, np.array([packed.uniform_strain(axial), 0.0, 0.0]))
    return float(mx), float(my)


class Path:
    """Points are rows with the columns that `equilibrium` names.

    `across` is the moment to hold across the direction; NaN holds the neutral axis instead.
    """

    def __init__(
        self,
        packed: Packed,
        axial: float,
        direction: Direction,
        across: float = math.nan,
        growth: float = 0.15,
    ) -> None:
        tension, squash = packed.axial_range
        require_carried(axial, tension, squash)
        self.packed, self.axial, self.direction = packed, axial, direction
        # A symmetric section has no moment across, so holding none is holding its neutral axis.
        folded = None if abs(across) > 1e-12 * squash * packed.radius else packed.folded(direction)
        load = Load(
            float(axial),
            *direction,
            math.nan if folded else float(across),
            1e-9 * (squash - tension),
            packed.radius,
            bool(folded),
        )
        self._problem = *(folded or (packed.body, packed.limits)), load
        nodes = np.empty((kernels.MOST_NODES, POINT_SIZE))
        count = kernels.march(*self._problem, packed.uniform_strain(axial), growth, nodes)
        if count == kernels.NO_START:
            raise CapacityError(
                f"under {quantity(axial, 'force')} the section cannot hold its moment in that "
                f"direction; its axial range is {quantity(tension, 'force')} to "
                f"{quantity(squash, 'force')}"
            )
        if count == kernels.NO_END:
            raise FibersecError("the curve is too ragged to follow; smooth the laws")
        at_tip = min(squash - axial, axial - tension) < 1e-7 * (squash - tension)
        self.nodes = nodes[: 1 if at_tip and packed.has_bars else count].copy()

    @cached_property
    def peak(self) -> Floats:
        out = np.empty((1, POINT_SIZE))
        kernels.find_peak(*self._problem, self.nodes, out)
        return out[0, :]

    @cached_property
    def nodes_with_peak(self) -> Floats:
        at = self.nodes[:, CURVATURE].searchsorted(self.peak[CURVATURE])
        if self.nodes[at, CURVATURE] == self.peak[CURVATURE]:
            return self.nodes
        return np.concatenate([self.nodes[:at], self.peak[None], self.nodes[at:]])

    @property
    def ended_by(self) -> str:
        last, packed = self.nodes[-1], self.packed
        if last[OVERRUN] <= -kernels.AT_LIMIT:
            return AXIAL_CAPACITY
        strain, kx, ky = self.plane(last)
        x, y, limit = packed.limits.T
        if np.argmax((strain + kx * y + ky * x) / limit) < len(packed.crushing):
            return packed.crushing_cause
        return BAR_RUPTURE if packed.has_bars else CRACK_OPENING

    def plane(self, point: Floats) -> tuple[float, float, float]:
        """The strain, kx and ky of one point."""
        values, (c, s) = point.tolist(), self.direction
        along, across = values[CURVATURE], values[TURN]
        return values[STRAIN], along * c - across * s, along * s + across * c

    def curvatures(self, points: Floats) -> Floats:
        """kx and ky of many."""
        c, s = self.direction
        return np.asarray(np.dot(((c, -s), (s, c)), (points[:, CURVATURE], points[:, TURN])))

    def at(self, curvatures: Floats) -> Floats:
        """The points at rising curvatures along the direction."""
        out = np.empty((len(curvatures), POINT_SIZE))
        kernels.fill(*self._problem, self.nodes_with_peak, curvatures, out)
        if not out[:, OVERRUN].max() <= _MOST_OVERRUN:
            lost = ~(out[:, OVERRUN] <= _MOST_OVERRUN)
            raise CapacityError(
                f"the section cannot carry {quantity(self.axial, 'force')} at a curvature of "
                f"{quantity(curvatures[lost][0], 'curvature')}"
            )
        return out

    def reaching(self, gauges: Floats) -> Floats | None:
        """The first point at which a gauge reaches its strain."""
        return self._locate(self.nodes, gauges, 0.0, 0.0) if len(gauges) else None

    def rising_to(self, moment: float) -> Floats | None:
        return self._locate(self.nodes_with_peak, _NO_GAUGES, moment, 1.0)

    def falling_to(self, moment: float) -> Floats | None:
        """The first point after the peak at which the moment has fallen so far."""
        nodes = self.nodes_with_peak
        return self._locate(
            nodes[nodes[:, CURVATURE] >= self.peak[CURVATURE]], _NO_GAUGES, moment, -1.0
        )

    def _locate(self, nodes: Floats, gauges: Floats, moment: float, sign: float) -> Floats | None:
        out = np.empty((1, POINT_SIZE))
        found = kernels.locate(*self._problem, nodes, gauges, float(moment), sign, out)
        return out[0, :] if found else None
