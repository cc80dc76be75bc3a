"""The equilibrium path of a section under one axial load, bent in one direction."""

import math

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.common.errors import CapacityError, FibersecError
from fibersec.common.lazy import cached_property
from fibersec.common.summary import quantity
from fibersec.common.threads import in_pieces
from fibersec.engine import march, points
from fibersec.engine.equilibrium import (
    AT_LIMIT,
    CURVATURE,
    MX,
    MY,
    OVERRUN,
    POINT_SIZE,
    STRAIN,
    TURN,
    Load,
)
from fibersec.engine.integrate import Body
from fibersec.engine.march import Pace
from fibersec.engine.packed import Packed
from fibersec.engine.planes import NO_GAUGES, plane_forces

AXIAL_CAPACITY, BAR_RUPTURE, CRACK_OPENING = "axial capacity", "bar rupture", "crack opening"

_MOST_OVERRUN = 1e-4  # of a point between two that are within the strain limits
_LAST_STEP = 1e-4
_TO_THE_PEAK = Pace(growth=0.15, last_step=2e-3, hopeless=0.95, hurry=2.5)
_PLANES_PER_PEAK = 150  # roughly
_BLOCK = 256  # points that follow one from another, so that no core count changes them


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


def _problem(
    packed: Packed, axial: float, direction: Direction | None, across: float
) -> tuple[Body, Floats, Load]:
    tension, squash = packed.axial_range
    # A symmetric section has no moment across, so holding none is holding its neutral axis.
    may_fold = direction and not abs(across) > 1e-12 * squash * packed.radius
    folded = packed.folded(direction) if direction and may_fold else None
    load = Load(
        float(axial),
        *(direction or (1.0, 0.0)),
        math.nan if folded else float(across),
        1e-9 * (squash - tension),
        packed.radius,
        _LAST_STEP,
    )
    return *(folded or (packed.body, packed.limits)), load


def _require_followed(packed: Packed, axial: float, count: int) -> None:
    if count == march.NO_START:
        tension, squash = (quantity(end, "force") for end in packed.axial_range)
        raise CapacityError(
            f"under {quantity(axial, 'force')} the section cannot hold its moment in that "
            f"direction; its axial range is {tension} to {squash}"
        )
    if count == march.NO_END:
        raise FibersecError("the curve is too ragged to follow; smooth the laws")


def peak_moments(packed: Packed, axial: Floats, directions: Floats, across: Floats) -> Floats:
    """Mx and My at the peak of each row's path, as `Path` finds it, on all cores."""
    is_one_way = len(axial) and np.isnan(across).all() and not np.ptp(directions, axis=0).any()
    problem = _problem(packed, 0.0, tuple(directions[0].tolist()) if is_one_way else None, math.nan)
    cases = np.column_stack([axial, directions, across, packed.uniform_strains(axial)])
    peaks = np.full((len(cases), POINT_SIZE), math.nan)

    def solve(rows: slice) -> None:
        nodes = np.empty((march.MOST_NODES, POINT_SIZE))
        count = march.follow(*problem, _TO_THE_PEAK, cases[rows], nodes, peaks[rows])
        if count < 0:
            _require_followed(packed, axial[rows][np.isnan(peaks[rows, MX])][0], count)

    in_pieces(solve, len(cases), _PLANES_PER_PEAK * problem[0].seconds, "Curves")
    return peaks[:, MX : MY + 1]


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
        require_carried(axial, *packed.axial_range)
        self.packed, self.axial, self.direction = packed, axial, direction
        self._problem = _problem(packed, axial, direction, across)
        case = np.array([(*self._problem[2][:4], packed.uniform_strain(axial))])
        nodes, peak = np.empty((march.MOST_NODES, POINT_SIZE)), np.empty((1, POINT_SIZE))
        count = march.follow(
            *self._problem, Pace(growth, _LAST_STEP, -math.inf, 1.0), case, nodes, peak
        )
        _require_followed(packed, axial, count)
        at_tip = not packed.bending_range[0] < axial < packed.bending_range[1]
        self.nodes = nodes[: 1 if at_tip else count].copy()
        self.peak: Floats = self.nodes[0] if at_tip else peak[0]

    @cached_property
    def nodes_with_peak(self) -> Floats:
        at = self.nodes[:, CURVATURE].searchsorted(self.peak[CURVATURE])
        if self.nodes[at, CURVATURE] == self.peak[CURVATURE]:
            return self.nodes
        return np.concatenate([self.nodes[:at], self.peak[None], self.nodes[at:]])

    @property
    def ended_by(self) -> str:
        last, packed = self.nodes[-1], self.packed
        if last[OVERRUN] <= -AT_LIMIT:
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

    def curvatures(self, rows: Floats) -> tuple[Floats, Floats, Floats]:
        """The curvature's size, kx and ky of many."""
        c, s = self.direction
        along, turn = rows[:, CURVATURE], rows[:, TURN]
        if math.isnan(self._problem[2].across):
            return along, along * c, along * s
        return np.hypot(along, turn), along * c - turn * s, along * s + turn * c

    def _filled(self, curvatures: Floats) -> Floats:
        out = np.empty((len(curvatures), POINT_SIZE))
        problem, nodes = self._problem, self.nodes_with_peak

        def fill(blocks: slice) -> None:
            for start in range(blocks.start * _BLOCK, blocks.stop * _BLOCK, _BLOCK):
                rows = slice(start, start + _BLOCK)
                points.fill(*problem, nodes, curvatures[rows], out[rows])

        if len(out) <= _BLOCK:
            points.fill(*problem, nodes, curvatures, out)
        else:
            in_pieces(fill, -(-len(out) // _BLOCK), 2 * _BLOCK * problem[0].seconds, "Curve")
        return out

    def between(self, low: float, high: float) -> Floats:
        """The nodes between two curvatures, and each step's middle unless it lies in a snap."""
        known = self.nodes_with_peak[:, CURVATURE]
        inner = known[known.searchsorted(low * (1 + 1e-9)) : known.searchsorted(high * (1 - 1e-9))]
        along = np.empty(2 * len(inner) + 3)
        along[0], along[2:-1:2], along[-1] = low, inner, high
        along[1::2] = (along[:-1:2] + along[2::2]) / 2
        rows = self._filled(along[1:-1])
        return rows[rows[:, OVERRUN] <= _MOST_OVERRUN]

    def at(self, curvatures: Floats) -> Floats:
        """The points at rising curvatures along the direction."""
        out = self._filled(curvatures)
        if not out.item(out[:, OVERRUN].argmax(), OVERRUN) <= _MOST_OVERRUN:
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
        return self._locate(self.nodes_with_peak, NO_GAUGES, moment, 1.0)

    def falling_to(self, moment: float) -> Floats | None:
        """The first point after the peak at which the moment has fallen so far."""
        nodes = self.nodes_with_peak
        return self._locate(
            nodes[nodes[:, CURVATURE] >= self.peak[CURVATURE]], NO_GAUGES, moment, -1.0
        )

    def _locate(self, nodes: Floats, gauges: Floats, moment: float, sign: float) -> Floats | None:
        out = np.empty((1, POINT_SIZE))
        found = points.locate(*self._problem, nodes, gauges, float(moment), sign, out)
        return out[0, :] if found else None
