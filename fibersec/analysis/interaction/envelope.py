"""What an envelope answers: the moments that a section carries under an axial load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.scope import Scope
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, on_circle, unit
from fibersec.common.lazy import cached_property
from fibersec.common.result import Result
from fibersec.engine.path import straight_moments
from fibersec.section.assembly import Assembly


@dataclass(frozen=True)
class Span:
    """The moments that are carried in one direction, with none across it, under one axial load.

    `ends` rise, and each pair bounds a stretch that is carried. There is none where the section
    cannot do without a moment across, and more than one in a notch.
    """

    ends: Sequence[float] = ()
    slack: float = 0.0

    def _stretches(self) -> list[tuple[float, float]]:
        return list(zip(self.ends[::2], self.ends[1::2], strict=True))

    def carries(self, *moments: float) -> bool:
        """These moments and all between them."""
        low, high = min(moments) + self.slack, max(moments) - self.slack
        return any(a <= low and high <= b for a, b in self._stretches())

    def limit(self, moment: float = 0.0) -> float:
        """Where the stretch ends that holds the moment, or that it has left; NaN with none."""
        reached = [b for a, b in self._stretches() if a - self.slack <= moment]
        return reached[-1] if reached else self.ends[1] if self.ends else math.nan

    def reversed(self) -> "Span":
        return Span([-end for end in self.ends[::-1]], self.slack)


class Envelope:
    """Moments come as arrays that end in (Mx, My). Axial loads lie within `axial_range`."""

    label: str
    assembly: Assembly
    scope: Scope

    @property
    def axial_range(self) -> tuple[float, float]:
        raise NotImplementedError

    def moments(self, directions: Floats, levels: Floats) -> Floats:
        """(direction, level, 2), with the neutral axis held."""
        raise NotImplementedError

    def _span_ends(self, axial: float, direction: Direction) -> Sequence[float]:
        raise NotImplementedError

    def span(self, axial: float, direction: Direction) -> Span:
        """The one way to ask whether the section carries N, Mx and My, with the neutral axis
        free to turn."""
        low, high = self.axial_range
        if not low <= axial <= high:
            return Span()
        return Span(self._span_ends(axial, direction), 1e-9 * high * self.assembly.radius)

    def side(self, direction: Direction, levels: Floats) -> tuple[Floats, Floats]:
        """The axial loads and moments along one side of the diagram, from tension upwards."""
        return levels, self.moments(np.array([direction]), levels)[0]

    def contours(self, levels: Floats, turns: Floats) -> Floats:
        """(level, turn, 2). A turn runs from 0 to 1, once round."""
        return self.moments(self.axes(turns), levels).transpose(1, 0, 2)

    def centre(self, axial: float) -> Floats:
        """The moments with no curvature, from which all bending starts."""
        low, high = self.assembly.axial_range  # an envelope's own may pass it by rounding
        return np.array(straight_moments(self.assembly, min(high, max(low, axial))))

    @cached_property
    def to_round(self) -> Floats:
        """The map from (Mx, My) to where the section's contours are nearly circles."""
        layout = self.assembly.layout
        sizes, axes = np.linalg.eigh(layout.gross_inertia / layout.outline.area)
        return np.array(axes / np.sqrt(sizes) @ axes.T)

    def axes(self, turns: Floats) -> Floats:
        """Directions of bending whose moments spread evenly round a contour."""
        return unit(on_circle(turns) @ self.to_round)


class EnvelopeResult(Result):
    """A result that is drawn from an envelope, and carries what that has to say."""

    _envelope: Envelope
    _derived = ("warnings", "notes")

    @property
    def scope(self) -> Scope:
        """Internal: what the method covers."""
        return self._envelope.scope

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where a model or the code is used outside its range."""
        return self.scope.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """How the method reads this section."""
        return self.scope.notes
