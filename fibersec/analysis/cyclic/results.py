"""What the results of cyclic analyses share."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from fibersec.analysis.cyclic.loops import Cycle, Envelope, Event, Loops
from fibersec.analysis.cyclic.trace import FINISHED, Trace
from fibersec.analysis.scope import NO_SAFETY, not_checked_line, warning_lines
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError, RangeWarning
from fibersec.common.fields import COORDINATE, whole_number
from fibersec.common.lazy import cached_property
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.section.hysteresis import Options


@dataclass(frozen=True, repr=False, eq=False)
class FiberHistory(Result):
    """One point's history, at every step of the analysis. Compression is positive.

    Attributes:
        material: The name of its zone or steel.
        x, y: In the section's own coordinates, in mm.
        strain: A plain ratio.
        stress: In MPa.
    """

    material: str
    x: float
    y: float
    strain: Floats
    stress: Floats

    def _summary(self) -> Summary:
        values = [
            Value("largest strain", self.strain.max()),
            Value("least strain", self.strain.min()),
            Value("largest stress", self.stress.max(), "stress"),
            Value("least stress", self.stress.min(), "stress"),
        ]
        return Summary(f"History of {self.material} at ({self.x:.4g}, {self.y:.4g})", values)

    def _columns(self) -> Sequence[Column]:
        return [Column("strain", self.strain), Column("stress", self.stress, "stress")]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Cycled(Result):
    """Loops under a history, as far as it could be followed."""

    loops: Loops = field(repr=False)
    """Internal: every step."""
    name: str = field(repr=False)
    """Internal: the section's."""
    trace: Trace = field(repr=False)
    """Internal: the section's own path; of two, the one that ended first."""

    _derived = (
        "completed",
        "ended_by",
        "energy",
        "cycles",
        "envelope",
        "states",
        "warnings",
        "notes",
    )

    def _events(self) -> Iterator[tuple[str, int]]:
        raise NotImplementedError

    def _cautions(self) -> Iterator[str]:
        yield from self.trace.assembly.layout.cautions
        if not self.completed:
            yield _unfinished(self)
        for name in self.trace.meshed.elastic:
            yield f"{name} does not yield alike both ways, so it unloads along its own law"

    def _notes(self) -> Iterator[str]:
        options = self.trace.options
        if options.buckling:
            yield "Bars buckle between the ties by Dhakal and Maekawa's curve, from memory."
        if options.fatigue:
            yield "Bars fatigue by Coffin and Manson, with Brown and Kunnath's data, from memory."
        left_out = ["bar buckling"] * (not options.buckling) + ["fatigue"] * (not options.fatigue)
        yield not_checked_line([NO_SAFETY, "shear failure", *left_out, "splices and anchorage"])

    @property
    def completed(self) -> bool:
        """Whether the history was followed to its end. If not, the arrays are shorter than it."""
        return self.ended_by == FINISHED

    @property
    def ended_by(self) -> str:
        """One of "the history's end", "axial capacity" and "jacket rupture"."""
        return self.trace.ended_by

    @property
    def energy(self) -> float:
        """The work done over the whole history: in N·mm, or for a section in N·mm per mm."""
        return float(self.loops.work[-1])

    @property
    def cycles(self) -> tuple[Cycle, ...]:
        """Each one's energy, damping, stiffness and residual deformation."""
        return self.loops.cycles

    @property
    def envelope(self) -> Envelope:
        """The first peak at each new amplitude."""
        return self.loops.envelope

    @cached_property
    def states(self) -> dict[str, Event]:
        """The first time that each limit state is reached, by name and in their order."""
        return self.loops.states(self._events())

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the history stops, or goes beyond what the model can show."""
        return tuple(dict.fromkeys(self._cautions()))

    @property
    def notes(self) -> tuple[str, ...]:
        """What is left out, and which formulas are from memory."""
        return tuple(self._notes())

    def fiber(self, x: float, y: float) -> FiberHistory:
        """Returns the stress-strain history of the bar at a point, or else of the concrete there.

        Args:
            x, y: In the section's own coordinates, in mm.
        """
        x, y = COORDINATE.argument("x", x), COORDINATE.argument("y", y)
        trace = self._own_trace()
        layout, bars = trace.assembly.layout, trace.assembly.layout.bars
        for bar in np.flatnonzero(np.hypot(bars.x - x, bars.y - y) <= bars.diameter / 2)[:1]:
            name = layout.named_laws[len(layout.zones) + bars.steel[bar]][0]
            return FiberHistory(name, bars.x.item(bar), bars.y.item(bar), *trace.in_bar(int(bar)))
        gaps = [zone.geometry.distance(shapely.Point(x, y)) for zone in layout.zones]
        if min(gaps) > 0.01:
            raise InputError(f"x, y: ({x:g}, {y:g}) lies outside the section")
        zone = int(np.argmin(gaps))
        return FiberHistory(layout.zones[zone].name, x, y, *trace.in_zone(zone, x, y))

    def _own_trace(self) -> Trace:
        return self.trace

    def _ending(self) -> tuple[list[Value], list[str]]:
        """The last values of a summary, and its notes."""
        values = [Value("ended by", self.ended_by), Value("cycles", len(self.cycles))]
        return values, [*warning_lines(self.warnings), *self.notes]


def _unfinished(result: Cycled) -> str:
    return f"the history stops after {len(result.loops.given)} of its points, by {result.ended_by}"


def warn_if_unfinished(result: Cycled) -> None:
    if not result.completed:
        warnings.warn(_unfinished(result), RangeWarning, stacklevel=3)


def fiber_options(
    divisions: int | None, angle: float | None, buckling: bool, fatigue: bool
) -> Options:
    """Strips across an angle, or with none a grid."""
    default, most = (40, 300) if angle is None else (100, 5000)
    count = whole_number("divisions", default if divisions is None else divisions, 10, most)
    return Options(count, angle, bool(buckling), bool(fatigue))
