"""From a column's end to its point of contraflexure: how its curvature moves its tip."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec.analysis.bilinear import Bilinear
from fibersec.analysis.curvature import MomentCurvature, moment_curvature
from fibersec.analysis.state import State
from fibersec.common.arrays import Floats
from fibersec.common.directions import direction
from fibersec.common.errors import CapacityError, InputError
from fibersec.common.lazy import cached_property
from fibersec.member.assess.proportions import Proportions, proportions_of
from fibersec.member.hinge import Hinge
from fibersec.section.build import without_jacket
from fibersec.section.layout import JACKET_RUPTURE
from fibersec.section.section import Section, quiet_section

_POINTS = 300
_HEIGHTS = (np.arange(50) + 0.5) / 50  # from the tip
_CRACKING_BAND = 0.25  # of the cracking shear: the web cracks over this, so that nothing jumps
_STEEL_MODULUS = 200_000.0
_LEAST_TRUSS = 0.001  # the tie ratio that stands for the bars' dowel action
_MOST_IN_HINGE = 0.95  # of the elastic displacement


class YieldParts(NamedTuple):
    flexure: float
    slip: float
    shear: float


@dataclass(frozen=True)
class Cantilever:
    curve: MomentCurvature
    span: float
    sizes: Proportions

    @property
    def axial(self) -> float:
        return self.curve.axial

    @property
    def axial_ratio(self) -> float:
        return self.axial / (self.sizes.area * self.sizes.fc)

    @property
    def span_ratio(self) -> float:
        return self.span / self.sizes.depth

    @cached_property
    def yielding(self) -> Bilinear:
        """At the nominal moment."""
        return self.curve.bilinear("priestley")

    @property
    def plastic_shear(self) -> float:
        return self.yielding.yield_moment / self.span

    @cached_property
    def compression_depth(self) -> float:
        depth = (self.curve.nominal or self.curve.peak).depth - self.sizes.overhang
        return min(self.sizes.depth, max(0.0, depth))

    @property
    def strut_slope(self) -> float:
        """Of the axial load's path, from the tip's centre to the compressed zone's."""
        return (self.sizes.depth - self.compression_depth) / (2 * self.span)

    @property
    def _shear_over_cracking(self) -> float:
        """The nominal shear over what cracks the web: Priestley's concrete and axial shares."""
        concrete = 0.29 * math.sqrt(self.sizes.fc) * 0.8 * self.sizes.shear_area
        strut = max(0.0, self.axial) * self.strut_slope
        return self.plastic_shear / (concrete + strut + self.sizes.plate_shear)

    def _flexure(self) -> float:
        """The section's curvature along the height at first yield, scaled to the nominal moment.
        In a cracked web the bars' tension shifts by the lever arm: EN 1998-3, Eq. A.10."""
        first, (curvature, moment) = self.curve.elastic_limit, self._bending
        known = curvature <= first.curvature
        shares = (
            np.interp(_HEIGHTS * first.moment, moment[known], curvature[known]) / first.curvature
        )
        shift = min(1.0, max(0.0, (self._shear_over_cracking - 1) / _CRACKING_BAND))
        arm = float(np.mean(shares * _HEIGHTS)) * self.span + shift * self.sizes.lever_arm / 3
        return self.yielding.yield_curvature * arm * self.span

    def _slip(self) -> float:
        """Elwood and Eberhard 2009, from memory: a bond stress of 0.8√fc."""
        sizes, first = self.sizes, self.curve.elastic_limit
        strains = first.strain + self.curve.section.assembly.bar_points @ (first.ky, first.kx)
        stress = min(sizes.fy, max(0.0, -_STEEL_MODULUS * float(strains.min())))
        length = sizes.diameter * stress / (8 * 0.8 * math.sqrt(sizes.fc))
        return self.yielding.yield_curvature * length * self.span

    def _shear(self) -> float:
        """The same, with half of G; and beyond cracking Park and Paulay's truss, from memory."""
        sizes, modulus = self.sizes, 4700 * math.sqrt(self.sizes.fc)
        uncracked = (0.85 if sizes.is_round else 5 / 6) * sizes.shear_area * modulus / 4.8
        ratio = max(_LEAST_TRUSS, sizes.tie_ratio * (math.pi / 4 if sizes.is_round else 1.0))
        truss = ratio / (1 / _STEEL_MODULUS + 4 * ratio / modulus) * sizes.width * 0.8 * sizes.depth
        on_truss = max(0.0, 1 - 1 / self._shear_over_cracking)
        return self.plastic_shear * (1 / uncracked + on_truss / truss) * self.span

    @cached_property
    def yield_parts(self) -> YieldParts:
        return YieldParts(self._flexure(), self._slip(), self._shear())

    @property
    def yield_displacement(self) -> float:
        return sum(self.yield_parts)

    @cached_property
    def hinge_length(self) -> float:
        """Grammatikou, Biskinis and Fardis's for cyclic loading, from memory."""
        sizes, r, n = self.sizes, min(9.0, self.span_ratio), min(0.7, max(0.0, self.axial_ratio))
        if sizes.is_round:
            return min(self.span, 0.7 * sizes.depth * (1 + r / 7) * (1 - n))
        breadth = math.sqrt(min(2.5, max(0.05, sizes.width / sizes.depth)))
        return 0.3 * sizes.depth * (1 + 0.4 * r) * (1 - 0.45 * n) * (1 - breadth / 3)

    @property
    def slip_length(self) -> float:
        """The end's rotation for each unit of curvature, as yield spreads into the anchorage."""
        return 4.25 * self.sizes.diameter

    @property
    def hinge_arm(self) -> float:
        """The tip's displacement for each unit of curvature in the hinge, without slip."""
        return self.hinge_length * (self.span - self.hinge_length / 2)

    @cached_property
    def hinge(self) -> Hinge:
        elastic = self.yield_displacement / self.yielding.yield_curvature
        plastic = self.hinge_arm + self.slip_length * self.span
        return Hinge(self.curve, self.span, elastic, min(plastic, _MOST_IN_HINGE * elastic))

    @property
    def compliance(self) -> float:
        """The tip's displacement for each unit of end moment, from all outside the hinge."""
        first = self.curve.elastic_limit
        return (self.hinge.elastic - self.hinge.plastic) * first.curvature / first.moment

    @cached_property
    def bare(self) -> "Cantilever | None":
        """What is left once a jacket has ruptured, if that can carry the load."""
        curve = self.curve
        if curve.ended_by != JACKET_RUPTURE:
            return None
        try:
            section = quiet_section(without_jacket(curve.section))
            left = cantilever(section, curve.axial, self.span, curve.angle)
            left.yielding  # noqa: B018  # it fails where the load alone yields the section
        except (InputError, CapacityError):
            return None
        return left

    @cached_property
    def _bending(self) -> tuple[Floats, Floats]:
        """Curvatures, with the section's states among them, and their moments."""
        curve, shares = self.curve, np.linspace(0, 1, _POINTS)
        named = [state.curvature for state in curve.states.values()]
        elastic = curve.elastic_limit.curvature * np.linspace(0, 1, 20)
        curvature = np.union1d(curve.ultimate.curvature * shares**2, [*named, *elastic])
        return curvature, curve.moments_at(curvature)

    @cached_property
    def _points(self) -> tuple[Floats, Floats, Floats]:
        curvature, moment = self._bending
        return curvature, np.maximum.accumulate(self.hinge.displaced(curvature, moment)), moment

    def displacement_at(self, state: State | None) -> float:
        """Infinite if the state is not reached."""
        return float(np.interp(state.curvature, *self._points[:2])) if state else math.inf

    @cached_property
    def track(self) -> tuple[Floats, Floats]:
        """Displacements that never fall, and the moments. A bare column goes on past its jacket."""
        _, moved, moment = self._points
        if self.bare is None or self.bare.track[0][-1] <= moved[-1]:
            return moved, moment
        later = np.append(moved[-1], self.bare.track[0][self.bare.track[0] > moved[-1]])
        return np.append(moved, later), np.append(moment, np.interp(later, *self.bare.track))

    @cached_property
    def moment_loss(self) -> float:
        """The displacement at which the track has lost 20% of its moment; infinite if never."""
        moved, moment = self.track
        return falling_to(moved, moment, 0.8 * moment.max())


def falling_to(x: Floats, y: Floats, level: float) -> float:
    """The first x after the largest y at which y is down to the level; infinite if none is."""
    peak = int(np.argmax(y))
    i = peak + int(np.argmax(y[peak:] <= level))
    return math.inf if i == peak else float(np.interp(level, y[[i, i - 1]], x[[i, i - 1]]))


def cantilever(
    section: Section, axial: float, span: float, angle: float, web_ratio: float = 0.0
) -> Cantilever:
    curve = moment_curvature(section, axial, angle, 2)
    return Cantilever(curve, span, proportions_of(section, direction(curve.angle), web_ratio))
