"""A cantilever's displacement from its base curvature, through a plastic hinge."""

from dataclasses import dataclass

import numpy as np

from fibersec.analysis.curvature import MomentCurvature
from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property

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
    elastic: float  # the displacement for each unit of elastic curvature
    plastic: float  # and for each unit of the rest

    def displaced(self, curvature: Floats, moment: Floats) -> Floats:
        first = self.curve.elastic_limit
        recovered = np.where(
            curvature > first.curvature, first.curvature * moment / first.moment, curvature
        )
        return self.elastic * recovered + (curvature - recovered) * self.plastic

    @cached_property
    def track(self) -> Track:
        named = [state.curvature for _, state in self.curve.states.items()]
        end, cause = self.curve.ultimate.curvature, self.curve.ended_by
        curvature = np.union1d(end * np.linspace(0, 1, _SEARCH_POINTS) ** 2, named)
        moment = self.curve.moments_at(curvature)
        displaced = self.displaced(curvature, moment)
        furthest, kept = np.maximum.accumulate(displaced), len(curvature)
        if (snapped := displaced < (1 - _LEAST_SNAP) * furthest).any():
            kept, cause = int(np.argmax(displaced[: np.argmax(snapped)])) + 1, SNAP
        return Track(curvature[:kept], furthest[:kept], moment[:kept], cause)

    def at(self, curvature: Floats) -> tuple[Floats, Floats]:
        """The displacement, which never falls, and the moment at rising curvatures on the track."""
        moment, track = self.curve.moments_at(curvature), self.track
        low = track.displacement[track.curvature.searchsorted(curvature, "right") - 1]
        high = track.displacement[track.curvature.searchsorted(curvature)]
        return np.maximum.accumulate(np.clip(self.displaced(curvature, moment), low, high)), moment
