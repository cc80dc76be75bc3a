"""A nominal envelope times a strength factor that depends on the outermost bar's strain.

The factor falls as the load rises, and in a flanged or hollow section it falls faster. The factored
load then turns back, and several states share one level: the envelope has a notch.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.interaction.limits import MOMENTS, LimitEnvelope
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.common.lazy import cached_property
from fibersec.common.roots import find_root
from fibersec.engine.limit_states import AXIAL, PAST_YIELD, STATE_SIZE, STRAIN

_TRANSITION_KNOTS = 17
_MOST_SIDES = 1000


@dataclass(eq=False)
class _Side:
    """One side of a diagram, as a function of the nominal load. It has no state (None) where the
    section needs a moment across the direction."""

    nominal: LimitEnvelope
    state_at: Callable[[float], Floats | None]

    def _past_yield(self, load: float) -> float:
        state = self.state_at(load)
        return float(state[PAST_YIELD] if state is not None else -np.sign(load))

    def _factor(self, load: float) -> float:
        return float(
            np.interp(self._past_yield(load), (0, self.nominal.transition), self.nominal.factors)
        )

    def _reaching(self, strain: float) -> float:
        low, high = self.nominal.axial_range
        if self._past_yield(low) <= strain:
            return low
        return find_root(lambda load: self._past_yield(load) - strain, low, high, 1e-9)

    @cached_property
    def knots(self) -> tuple[Floats, Floats]:
        """Nominal loads between which the factored load only rises or falls, and their factors."""
        low, high = self.nominal.axial_range
        transition = np.linspace(
            self._reaching(self.nominal.transition), self._reaching(0), _TRANSITION_KNOTS
        )
        loads = np.unique([low, *transition, high])
        return loads, np.array([self._factor(load) for load in loads.tolist()])

    def loads_at(self, axial: float) -> list[float]:
        """The nominal loads whose factored load is `axial`: an odd number of them."""
        loads, factors = self.knots
        above = loads * factors > axial
        if above[0] or not above[-1]:
            return [float(loads[0 if above[0] else -1])]
        found = []
        for i in np.flatnonzero(above[:-1] != above[1:]).tolist():
            if abs(factors[i] - factors[i + 1]) < 1e-7:
                found.append(float(np.clip(axial / factors[i], loads[i], loads[i + 1])))
            else:
                found.append(find_root(lambda n: n * self._factor(n) - axial, *loads[i : i + 2]))
        return found

    def points(self, loads: Sequence[float]) -> Floats:
        """Rows of the factored N, Mx and My."""
        states = [state for state in map(self.state_at, loads) if state is not None]
        rows = np.array(states).reshape(-1, STATE_SIZE)
        return np.asarray(rows[:, AXIAL:STRAIN] * self.nominal.strength_factors(rows)[:, None])


@dataclass(eq=False)
class FactoredEnvelope(Envelope):
    nominal: LimitEnvelope
    cap: float
    floor: float = -math.inf  # the like limit in tension
    _sides: dict[tuple[Direction, bool], _Side] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        nominal = self.nominal
        self.label, self.assembly, self.scope = nominal.label, nominal.assembly, nominal.scope

    def __reduce__(self) -> tuple[type["FactoredEnvelope"], tuple[LimitEnvelope, float, float]]:
        return FactoredEnvelope, (self.nominal, self.cap, self.floor)

    @property
    def axial_range(self) -> tuple[float, float]:
        (tension, squash), (low, high) = self.nominal.axial_range, self.nominal.factors
        return max(self.floor, high * tension), min(self.cap, low * squash)

    def _side(self, direction: Direction, hold_moment: bool) -> _Side:
        def state_at(load: float) -> Floats | None:
            if hold_moment:
                states = self.nominal.cut(load, direction)
            else:
                states = self.nominal.states(np.array([direction]), np.array([load]))[0]
            return states[-1] if len(states) else None

        if len(self._sides) > _MOST_SIDES:
            self._sides.clear()
        return self._sides.setdefault((direction, hold_moment), _Side(self.nominal, state_at))

    def moments(self, directions: Floats, levels: Floats) -> Floats:
        """In a notch, the least: a moment that grows under a constant load stops there."""
        out = np.empty((len(directions), len(levels), 2))
        for i, (c, s) in enumerate(directions.tolist()):
            side = self._side((c, s), hold_moment=False)
            for j, axial in enumerate(levels.tolist()):
                moments = side.points(side.loads_at(axial))[MOMENTS]
                out[i, j] = moments[np.argmin(moments @ (c, s))]
        return out

    def side(self, direction: Direction, levels: Floats) -> tuple[Floats, Floats]:
        side = self._side(direction, hold_moment=False)
        found = [(load, axial) for axial in levels.tolist() for load in side.loads_at(axial)]
        loads, factors = side.knots
        factored = loads * factors
        turning = 1 + np.flatnonzero(np.diff(np.diff(factored) > 0))
        found += [(loads[i], factored[i]) for i in turning if factored[i] < levels[-1]]
        nominal, axial = np.array(sorted(found)).T
        return axial, side.points(nominal.tolist())[MOMENTS]

    def _span_ends(self, axial: float, direction: Direction) -> Sequence[float]:
        ends: list[float] = []
        for along in (direction, (-direction[0], -direction[1])):
            side = self._side(along, hold_moment=True)
            moments = side.points(side.loads_at(axial))[MOMENTS] @ direction
            if len(moments) % 2 == 0:  # the line leaves the surface sideways at this level
                return ()
            ends += moments.tolist()
        return sorted(ends)

    def nominal_load(self, axial: float, direction: Direction) -> float:
        """The largest whose factored load is `axial`, with the moment along the direction."""
        return self._side(direction, hold_moment=True).loads_at(axial)[-1]

    def at_bar_strain(self, direction: Direction, share: float, extra: float) -> Floats | None:
        """The factored N, Mx and My of the nominal envelope's state."""
        state = self.nominal.at_bar_strain(direction, share, extra)
        return None if state is None else state[:STRAIN] * self.nominal.strength_factors(state)
