"""A cantilever's displacement from its base curvature, by Priestley, Calvi and Kowalsky 2007."""

from dataclasses import dataclass

import numpy as np

from fibersec.analysis.curvature import MomentCurvature
from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.laws.yielding import yield_of

SNAP = "snap-back"

_SEARCH_POINTS = 600
_LEAST_SNAP = 0.01  # of the displacement: a column that is pushed steps over a smaller one


@dataclass(frozen=True)
class Track:
    """Points close together, with the section's states among them, up to the end or a snap."""

    curvature: Floats
    displacement: Floats
    moment: Floats
    ended_by: str


@dataclass(frozen=True)
class Hinge:
    curve: MomentCurvature
    span: float  # to the point of contraflexure

    @cached_property
    def lengths(self) -> tuple[float, float]:
        """Lp and Lsp, for the largest bar."""
        bars = self.curve.section.layout.bars
        largest = int(np.argmax(bars.diameter))
        steel = yield_of(bars.laws[bars.steel[largest]])
        penetration = 0.022 * steel.stress * float(bars.diameter[largest])
        spread = min(0.2 * (steel.strength / steel.stress - 1), 0.08)
        return max(spread * self.span + penetration, 2 * penetration), penetration

    @property
    def elastic(self) -> float:
        """The displacement for each unit of elastic curvature."""
        return (self.span + self.lengths[1]) ** 2 / 3

    def _displaced(self, curvature: Floats, moment: Floats) -> Floats:
        first = self.curve.elastic_limit
        recovered = np.where(
            curvature > first.curvature, first.curvature * moment / first.moment, curvature
        )
        return self.elastic * recovered + (curvature - recovered) * self.lengths[0] * self.span

    @cached_property
    def track(self) -> Track:
        named = [state.curvature for _, state in self.curve.states.items()]
        end, cause = self.curve.ultimate.curvature, self.curve.ended_by
        curvature = np.union1d(end * np.linspace(0, 1, _SEARCH_POINTS) ** 2, named)
        moment = self.curve.moments_at(curvature)
        displaced = self._displaced(curvature, moment)
        furthest, kept = np.maximum.accumulate(displaced), len(curvature)
        if (snapped := displaced < (1 - _LEAST_SNAP) * furthest).any():
            kept, cause = int(np.argmax(displaced[: np.argmax(snapped)])) + 1, SNAP
        return Track(curvature[:kept], furthest[:kept], moment[:kept], cause)

    def at(self, curvature: Floats) -> tuple[Floats, Floats]:
        """The displacement, which never falls, and the moment at rising curvatures on the track."""
        moment, track = self.curve.moments_at(curvature), self.track
        low = track.displacement[track.curvature.searchsorted(curvature, "right") - 1]
        high = track.displacement[track.curvature.searchsorted(curvature)]
        return np.maximum.accumulate(np.clip(self._displaced(curvature, moment), low, high)), moment
