"""What is read from any loops of a response against a deformation: cycles, envelope and states."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.common.histories import turning_points
from fibersec.common.lazy import cached_property
from fibersec.common.summary import Table

STRENGTH_LOSS = "20% loss"

_NOISE = 0.05  # of the largest deformation: a record may turn back so far within one half-cycle
_LEAST_CYCLE = 0.2  # of the largest deformation so far
_LEAST_PEAK = 0.002  # of the largest deformation
_NEARLY_AS_FAR = 0.9  # of the furthest deformation: a peak that still tests the strength


@dataclass(frozen=True)
class Cycle:
    """From zero through one peak and the next, and back to zero. Each pair is in that order. The
    deformation is a curvature in 1/mm or a displacement in mm, and the response N·mm or N.

    Attributes:
        peaks: The deformation at each.
        responses: The moment or force there.
        energy: The work done over the cycle: in N·mm, or for a section in N·mm per mm.
        damping: The equivalent viscous ratio, energy/(4π·stored energy); NaN if none is stored.
        stiffness: The secant from peak to peak.
        residual: The deformation at which the response is back to zero after each peak, or NaN.
    """

    peaks: tuple[float, float]
    responses: tuple[float, float]
    energy: float
    damping: float
    stiffness: float
    residual: tuple[float, float]


@dataclass(frozen=True)
class Event:
    """The first time that a limit state is reached.

    Attributes:
        point: The index of the history's point at which it is reached, or on the way to which.
        cycle: Counted from 1.
        deformation: The curvature in 1/mm, or the displacement in mm.
        response: The moment in N·mm, or the lateral force in N.
    """

    point: int
    cycle: int
    deformation: float
    response: float


class Envelope(NamedTuple):
    """Through the first peak at each new amplitude, from the most negative to the most positive.

    Attributes:
        deformation: Curvatures in 1/mm, or displacements in mm.
        response: Moments in N·mm, or lateral forces in N.
    """

    deformation: Floats
    response: Floats


@dataclass(frozen=True, eq=False)
class Loops:
    """Every step, from the start."""

    deformation: Floats
    response: Floats
    work: Floats  # up to each step
    given: Ints  # the step of each point of the history that was reached

    def _jitter(self) -> float:
        """The longest swing that a record's noise may make, from its short ones away from zero."""
        turns = self.deformation[turning_points(self.deformation)]
        swings = np.abs(np.diff(turns))
        short = swings[swings < _LEAST_CYCLE * np.abs(turns[1:])]
        return 6 * float(np.median(short)) if len(short) > 20 else 0.0

    @cached_property
    def _peaks(self) -> list[int]:
        sizes = np.abs(self.deformation)
        least = max(_LEAST_PEAK * sizes.max(), self._jitter())
        slack = np.maximum(least, _LEAST_CYCLE * np.maximum.accumulate(sizes))
        return list(turning_points(self.deformation, slack.clip(0, _NOISE * sizes.max())).tolist())

    @cached_property
    def _spans(self) -> list[tuple[int, int, int, int]]:
        """Each whole cycle's first peak, second peak and end, and the peak after that. No cycle
        starts with a peak that is slight beside the next, such as an offset or a pause at zero."""
        x, peaks, found, at = self.deformation, self._peaks, [], 0
        while at + 1 < len(peaks):
            first, second, after = *peaks[at : at + 2], peaks[min(at + 2, len(peaks) - 1)]
            if abs(x[first]) < _LEAST_CYCLE * abs(x[second]):
                at += 1
                continue
            is_back = (x[second] - x[first]) * x[second : after + 1] <= 0
            found.append((first, second, second + int(is_back.argmax()), after))
            at += 2
        return found

    def _unloaded(self, peak: int, last: int) -> float:
        x, y = self.deformation[peak : last + 1], self.response[peak : last + 1]
        is_past = y * np.sign(x[0] - x[-1]) <= 0
        i = int(is_past.argmax())
        return float(x[i] + (x[i - 1] - x[i]) * y[i] / (y[i] - y[i - 1])) if i else math.nan

    @cached_property
    def cycles(self) -> tuple[Cycle, ...]:
        found, before = [], 0.0
        for first, second, end, after in self._spans:
            (x0, x1), (y0, y1) = (
                one[[first, second]].tolist() for one in (self.deformation, self.response)
            )
            work = self._work_at_zero(second, end)
            stored = (x0 - x1) * (y0 - y1) / 8
            damping = (work - before) / (4 * math.pi * stored) if stored > 0 else math.nan
            residual = self._unloaded(first, second), self._unloaded(second, after)
            stiffness = (y0 - y1) / (x0 - x1) if x0 != x1 else math.nan
            found.append(Cycle((x0, x1), (y0, y1), work - before, damping, stiffness, residual))
            before = work
        return tuple(found)

    def _work_at_zero(self, peak: int, end: int) -> float:
        """Less that of the step's part which lies beyond zero."""
        x, work = self.deformation, self.work
        beyond = x[end] / (x[end] - x[end - 1]) if end > peak else 0.0
        return float(work[end] - beyond * (work[end] - work[end - 1]))

    @cached_property
    def _new_peaks(self) -> list[int]:
        """Those that go 2% further than any before them on their side."""
        found, furthest = [], {True: 0.0, False: 0.0}
        for peak in self._peaks:
            at = float(self.deformation[peak])
            if abs(at) > 1.02 * furthest[at > 0]:
                found.append(peak)
                furthest[at > 0] = abs(at)
        return found

    @property
    def envelope(self) -> Envelope:
        steps = sorted([0, *self._new_peaks], key=self.deformation.item)
        return Envelope(self.deformation[steps], self.response[steps])

    def falls_to(self, share: float, strength: Floats) -> Iterator[int]:
        """On each side, the step from which a strength is under a share of its most for good. It
        is judged only at peaks that go nearly as far as any before, since a reloading is weak
        while its cracks are open."""
        for side in (1, -1):
            x, y = side * self.deformation, side * strength
            furthest = np.maximum.accumulate(x)
            is_tested = (x > 0) & (x >= _NEARLY_AS_FAR * furthest)
            if furthest[-1] < _NOISE * np.abs(x).max():
                continue
            held = np.flatnonzero(is_tested & (y > share * y[is_tested].max(initial=0.0)))
            after = int(held[-1]) + 1 if len(held) else int(np.argmax(x > 0))
            for peak in [p for p in self._peaks if p >= after and is_tested[p]][:1]:
                reach = min(x[peak], furthest[after])
                yield after + int(np.argmax(x[after : peak + 1] >= reach))

    def states(self, events: Iterable[tuple[str, int]]) -> dict[str, Event]:
        """In their order; of a name given twice, the earlier."""
        ends, found = np.array([span[2] for span in self._spans]), dict[str, Event]()
        for name, step in sorted(events, key=lambda event: event[1]):
            if name not in found and step < len(self.deformation):
                place = int(self.given.searchsorted(step)), 1 + int(ends.searchsorted(step))
                found[name] = Event(*place, self.deformation.item(step), self.response.item(step))
        return found

    def tables(self, states: dict[str, Event], heads: Sequence[tuple[str, str]]) -> list[Table]:
        """`heads` are the names and kinds of the deformation, response, energy and stiffness."""
        x, y, energy, stiffness = heads
        reached = [(name, str(e.cycle), e.deformation, e.response) for name, e in states.items()]
        cycles = [
            (
                str(number),
                c.peaks[0],
                c.responses[0],
                c.energy,
                c.damping,
                c.stiffness,
                c.residual[0],
            )
            for number, c in enumerate(self.cycles, 1)
        ]
        figures = [
            ("cycle", ""),
            x,
            y,
            energy,
            ("damping", "percent"),
            stiffness,
            ("residual", x[1]),
        ]
        return [
            *[
                Table.of_rows(
                    "Limit states; the 20% loss is of moment",
                    [("state", ""), ("cycle", ""), x, y],
                    reached,
                )
            ]
            * bool(states),
            *[Table.of_rows("Cycles, at their first peak", figures, cycles)] * bool(cycles),
        ]


def work_along(deformation: Floats, response: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.diff(deformation) * (response[1:] + response[:-1]) / 2))
