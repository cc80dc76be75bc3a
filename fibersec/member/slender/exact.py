"""Second-order analysis on the section's own moment-curvature curves."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.common.arrays import Floats
from fibersec.common.summary import Value
from fibersec.engine.column import stable_shape
from fibersec.engine.equilibrium import CURVATURE, MOMENT
from fibersec.engine.path import Path
from fibersec.member.slender.member import Member
from fibersec.member.slender.method import CREEP, IMPERFECTIONS, Response, SlenderMethod

STATIONS = 65
_GROWTH = 0.04  # fine enough to interpolate the curve along straight lines


def _rising(path: Path) -> Floats:
    """Moments and curvatures up to the peak. They step over dips, as a column under a rising load
    snaps through them."""
    points = path.nodes_with_peak[:, [MOMENT, CURVATURE]]
    highest = np.maximum.accumulate(points[:, 0])
    return np.compress(np.append(True, np.diff(highest) > 1e-9 * abs(highest).max()), points, 0)


def first_order(
    ends: Sequence[float], bow: float, is_cantilever: bool, sways: bool, stations: int
) -> list[Floats]:
    """The load's lever arms along a pinned column, for each arrangement that it must stand. An
    imperfection may lie either way, and on an unsymmetric column either may be worse."""
    (top, bottom), along = ends, np.linspace(0, 1, stations)
    if is_cantilever:  # half of a pinned column, with its base at mid-height
        cases = [top + (bottom - top) * (1 - np.abs(1 - 2 * along))]
    elif sways:  # either end may lie where the deflection is largest
        cases = [np.full(stations, end) for end in dict.fromkeys(ends)]
    else:
        cases = [bottom + (top - bottom) * along]
    sizes = dict.fromkeys((bow, -bow))
    return [offsets + size * np.sin(np.pi * along) for offsets in cases for size in sizes]


class _OnCurves(SlenderMethod):
    is_exact = True
    envelope: PeakEnvelope

    def __init__(self, member: Member) -> None:
        self.member, self.envelope = member, PeakEnvelope(member.section.assembly, _GROWTH)
        self.scope = replace(self.envelope.scope, left_out=(CREEP, IMPERFECTIONS), cautions=())

    def _shapes(self, axial: float, levers: Floats, curvatures: Floats) -> list[Response | None]:
        """The response to each arrangement of the load that the column must stand. `levers` is the
        section's moment about the centroid over the load, from one peak to the other."""
        raise NotImplementedError

    def at(self, axial: float) -> Response | None:
        direction = self.member.direction
        if not self.ends_stand(axial, self.span(self.envelope, axial)):
            return None
        forward, backward = map(_rising, self.envelope.paths(axial, direction) or ())
        moment, curvature = np.concatenate([-backward[:0:-1], forward]).T
        if len(moment) < 2:
            return None
        responses = self._shapes(axial, moment / axial + self.member.offset, curvature.copy())
        if not all(responses):
            return None
        found = list(filter(None, responses))
        used = np.array([one.moment / (one.resistance + 1e-9) for one in found])
        return found[int(np.argmax(used >= (1 - 1e-6) * used.max()))]

    def _response(
        self, axial: float, lever: float, levers: Floats, values: list[Value], shape: Floats
    ) -> Response:
        resistance = axial * abs(levers[-1] if lever >= 0 else levers[0])
        values = [Value("effective length l0", self.member.effective_length, "length"), *values]
        deflection = float(np.abs(shape).max())
        return Response(
            float(axial * abs(lever)), float(resistance), deflection, None, values, shape
        )


class General(_OnCurves):
    label = "second-order analysis, unfactored"

    def _shapes(self, axial: float, levers: Floats, curvatures: Floats) -> list[Response | None]:
        member = self.member
        cases = first_order(member.ends, member.bow, member.is_cantilever, member.sways, STATIONS)
        return [self._shape(axial, levers, curvatures, offsets) for offsets in cases]

    def _shape(
        self, axial: float, levers: Floats, curvatures: Floats, offsets: Floats
    ) -> Response | None:
        length = max(self.member.effective_length, 1e-3)
        room = np.abs(levers).max() + np.abs(offsets).max()
        steepest = min(0.51 * np.abs(curvatures).max() * length, 8 * room / length)
        shape = np.empty(STATIONS)
        if not stable_shape(levers, curvatures, offsets, length, steepest, shape):
            return None
        total = offsets + shape
        worst = int(np.argmax(np.where(total > 0, total - levers[-1], levers[0] - total)))
        values = [
            Value("first-order moment there", axial * abs(offsets[worst]), "moment"),
            Value("curvature there", np.interp(total[worst], levers, curvatures), "curvature"),
        ]
        return self._response(axial, total[worst], levers, values, shape)


class Sine(_OnCurves):
    label = "half-sine deflection (Ma et al., Eq. 4), unfactored"

    def _shapes(self, axial: float, levers: Floats, curvatures: Floats) -> list[Response | None]:
        member, other = self.member, self.member.reversed
        sides = [(member.equivalent, member.larger)]
        if other.larger > 0:
            sides.append((-other.equivalent, -other.larger))
        bows = dict.fromkeys((member.bow, -member.bow))
        cases = [(middle + bow, end) for middle, end in sides for bow in bows]
        return [self._shape(axial, levers, curvatures, *case) for case in cases]

    def _shape(
        self, axial: float, levers: Floats, curvatures: Floats, eccentricity: float, end: float
    ) -> Response | None:
        flexibility = (self.member.effective_length / math.pi) ** 2
        spare = levers - eccentricity - flexibility * curvatures
        stable = np.flatnonzero((spare[:-1] <= 0) & (spare[1:] > 0))
        if not len(stable):
            return None
        i = stable[np.abs(curvatures[stable]).argmin()]
        curvature = float(np.interp(0, spare[i : i + 2], curvatures[i : i + 2]))
        deflection = flexibility * curvature
        values = [
            Value("eccentricity at mid-height", eccentricity, "length"),
            Value("curvature at mid-height", curvature, "curvature", "Eq. 4"),
        ]
        shape = deflection * np.sin(np.linspace(0, np.pi, STATIONS))
        lever = max(eccentricity + deflection, end, key=abs)
        return self._response(axial, lever, levers, values, shape)
