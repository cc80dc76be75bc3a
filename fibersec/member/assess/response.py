"""One column pushed one way: where its shear strength cuts its curve, and where it fails."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean, geometric_mean
from typing import Literal, NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.member.assess import drift
from fibersec.member.assess.cantilever import Cantilever
from fibersec.member.assess.shear import MODELS

Mode = Literal["flexure", "flexure-shear", "shear"]

_RANGE_SCORE = 1.2816  # of a normal distribution, at 90%


class Fit(NamedTuple):
    """The only constants that are fitted to tests; `validation/seismic.py` fits and judges them."""

    overstrength: float  # a footing confines the hinge, and cycles harden its bars
    drift_factor: float
    scatter: float  # the standard deviation of the logarithm of tested over predicted drift


FITTED = Fit(1.08, 0.9, 0.34)


@dataclass(frozen=True)
class Response:
    """Displacements are one cantilever's. A column with fixed ends is two that move alike; if its
    section is unsymmetric they are two different `ends`, and the first to fail governs."""

    ends: Sequence[Cantilever]
    shear_model: str
    fit: Fit = FITTED

    def least(self, measure: Callable[[Cantilever], float]) -> float:
        return min(map(measure, self.ends))

    @property
    def span(self) -> float:
        return self.ends[0].span

    @property
    def is_tested(self) -> bool:
        return self.ends[0].sizes.is_tested

    @cached_property
    def yield_displacement(self) -> float:
        return fmean(end.yield_displacement for end in self.ends)

    @property
    def plastic_shear(self) -> float:
        return fmean(end.plastic_shear for end in self.ends)

    @cached_property
    def estimates(self) -> dict[str, float]:
        return {
            name: self.least(one.displacement)
            for name, one in drift.ESTIMATES.items()
            if one.any_outline or self.is_tested
        }

    @cached_property
    def flexural_limit(self) -> float:
        averaged = (v for name, v in self.estimates.items() if drift.ESTIMATES[name].is_averaged)
        return self.fit.drift_factor * geometric_mean(averaged)

    def shear_strength(self, moved: Floats, model: str | None = None) -> Floats:
        strength = MODELS[model or self.shear_model].strength
        ductility = moved / self.yield_displacement
        return np.asarray(
            np.min([strength(end, ductility) + end.sizes.plate_shear for end in self.ends], axis=0)
        )

    def _end_shear(self, end: Cantilever, moved: Floats) -> Floats:
        """The overstrength comes in from first yield to the nominal moment. Where the section's
        curve ends early, a line leads on to the 20% loss."""
        (known, moment), curve = end.track, end.curve
        if known[-1] < self.flexural_limit:
            known = np.append(known, self.flexural_limit)
            moment = np.append(moment, min(moment[-1], 0.8 * moment.max()))
        first = end.displacement_at(curve.elastic_limit)
        full = max(1.2 * first, end.displacement_at(curve.nominal or curve.peak))
        gain = np.interp(moved, (first, full), (1.0, self.fit.overstrength))
        return np.asarray(np.interp(moved, known, moment) * gain / self.span)

    def flexural_shear(self, moved: Floats) -> Floats:
        """The end moments over the length, with no limit from the shear strength."""
        return np.asarray(np.mean([self._end_shear(end, moved) for end in self.ends], axis=0))

    @cached_property
    def _steps(self) -> Floats:
        known = np.concatenate([end.track[0] for end in self.ends])
        return np.union1d(
            known[known < self.flexural_limit], np.linspace(0, self.flexural_limit, 50)
        )

    @cached_property
    def demand(self) -> tuple[Floats, Floats]:
        """Up to the failure in flexure. The shear is held at its peak, as tested columns soften
        later than their sections do."""
        return self._steps, np.maximum.accumulate(self.flexural_shear(self._steps))

    @cached_property
    def shear_failure(self) -> float:
        """Where the shear strength meets the demand; infinite if flexure fails first."""
        moved, demand = self.demand
        excess = demand - self.shear_strength(moved)
        i = int(np.argmax(excess >= 0))
        if excess[i] < 0:
            return math.inf
        return float(np.interp(0.0, excess[i - 1 : i + 1], moved[i - 1 : i + 1])) if i else 0.0

    @cached_property
    def mode(self) -> Mode:
        if math.isinf(self.shear_failure):
            return "flexure"
        is_early = self.plastic_shear > self.shear_strength(np.zeros(1))[0]
        return "shear" if is_early else "flexure-shear"

    @cached_property
    def ultimate(self) -> float:
        if self.mode == "flexure":
            return self.flexural_limit
        if not self.is_tested:
            return self.shear_failure
        limit = self.fit.drift_factor * self.estimates["Elwood-Moehle"]
        if self.mode == "flexure-shear":
            limit = math.sqrt(limit * self.flexural_limit)
        limit = min(limit, self.flexural_limit, self.least(drift.axial_failure))
        return max(self.shear_failure, limit)

    @property
    def ultimate_range(self) -> tuple[float, float]:
        """The tests lie between these from 10 to 90%."""
        factor = math.exp(_RANGE_SCORE * self.fit.scatter)
        return self.ultimate / factor, self.ultimate * factor

    @cached_property
    def axial_failure(self) -> float:
        """Infinite where no formula applies, or there is no load to lose."""
        if not self.is_tested or self.ends[0].axial <= 0:
            return math.inf
        formula = drift.asce_41_collapse if self.mode == "flexure" else drift.axial_failure
        return max(self.ultimate, self.least(formula))

    @cached_property
    def curve(self) -> tuple[Floats, Floats]:
        """The displacement, and the end moments over the length. At the ultimate displacement it
        drops to 80% of its peak, and goes on in a line to nothing at the axial failure."""
        marks = [self.ultimate, min(self.shear_failure, self.ultimate)]
        moved = np.union1d(self._steps[self._steps < self.ultimate], marks)
        shear = np.minimum(self.flexural_shear(moved), self.shear_strength(moved))
        tail = [(self.ultimate, min(shear[-1], 0.8 * shear.max()))]
        tail += [(self.axial_failure, 0.0)] * math.isfinite(self.axial_failure)
        later, left = np.transpose(tail)
        return np.append(moved, later), np.append(shear, left)

    @cached_property
    def net_force(self) -> Floats:
        moved, shear = self.curve
        return shear - self.ends[0].axial * moved / self.span
