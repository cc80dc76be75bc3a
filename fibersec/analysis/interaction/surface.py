"""N-Mx-My interaction surfaces, and how much of one a load uses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.interaction.diagram import axial_levels
from fibersec.analysis.interaction.envelope import Envelope, EnvelopeResult
from fibersec.analysis.interaction.methods import Method, envelope_for
from fibersec.analysis.interaction.stack import Stack
from fibersec.common.arrays import Floats, finite_arrays
from fibersec.common.directions import direction
from fibersec.common.errors import CapacityError
from fibersec.common.fields import ANGLE, COORDINATE, FORCE, whole_number
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value, quantity
from fibersec.engine.path import require_carried
from fibersec.section.section import Section


@dataclass(frozen=True, repr=False, eq=False)
class Contour(Result):
    """The closed Mx-My curve at one axial load."""

    label: str
    axial: float
    mx: Floats
    my: Floats

    def _summary(self) -> Summary:
        return Summary(
            f"Mx-My contour: {self.label}",
            [
                Value("axial load", self.axial, "force"),
                Value("largest Mx", self.mx.max(), "moment"),
                Value("largest My", self.my.max(), "moment"),
            ],
        )

    def _columns(self) -> Sequence[Column]:
        return [Column("mx", self.mx, "moment"), Column("my", self.my, "moment")]


@dataclass(frozen=True, repr=False, eq=False)
class Surface(EnvelopeResult):
    """`axial`, `mx` and `my` have a row for each level and a column for each angle."""

    method: str
    label: str
    axial: Floats
    mx: Floats
    my: Floats
    _envelope: Envelope

    def contour(self, axial: float, angles: int = 72) -> Contour:
        """The contour at any axial load, solved anew."""
        axial = FORCE.argument("axial", axial)
        require_carried(axial, *self._envelope.axial_range)
        level = np.clip([axial], *self._envelope.axial_range)
        count = whole_number("angles", angles, 4, 3600)
        points = self._envelope.contours(level, np.arange(count) / count)[0]
        return Contour(self.label, axial, *np.concatenate([points, points[:1]]).T)

    def moment_at(self, axial: float, angle: float = 0.0) -> float:
        """The capacity for a moment that points along `angle`, however the neutral axis turns."""
        axial, along = FORCE.argument("axial", axial), direction(ANGLE.argument("angle", angle))
        require_carried(axial, *self._envelope.axial_range)
        span = self._envelope.span(float(np.clip(axial, *self._envelope.axial_range)), along)
        if not span.limit() >= -span.slack:
            raise CapacityError(
                f"under {quantity(axial, 'force')} the section carries no moment at {angle:g}°"
            )
        return max(0.0, span.limit())

    def axial_at(self, x: float, y: float) -> float:
        """The compressive capacity for a load at (x, y) from the reference point."""
        x, y = COORDINATE.argument("x", x), COORDINATE.argument("y", y)
        return 1 / float(self.utilisation(1.0, y, x))

    @cached_property
    def _stack(self) -> Stack:
        return Stack(self._envelope)

    @overload
    def utilisation(self, axial: float, mx: float = 0.0, my: float = 0.0) -> float: ...
    @overload
    def utilisation(self, axial: ArrayLike, mx: ArrayLike = 0.0, my: ArrayLike = 0.0) -> Floats: ...
    def utilisation(
        self, axial: ArrayLike, mx: ArrayLike = 0.0, my: ArrayLike = 0.0
    ) -> float | Floats:
        """Each load over the capacity on its ray from the origin: above 1 is outside."""
        n, x, y = finite_arrays(axial=axial, mx=mx, my=my)
        out = self._stack.utilisation(n.ravel(), np.column_stack([x.ravel(), y.ravel()]))
        return out.reshape(n.shape) if n.ndim else float(out[0])

    def _summary(self) -> Summary:
        return Summary(
            f"N-Mx-My surface: {self.label}",
            [
                Value("largest axial load", self.axial.max(), "force"),
                Value("tensile capacity", self.axial.min(), "force"),
                Value("largest Mx", self.mx.max(), "moment"),
                Value("largest My", self.my.max(), "moment"),
            ],
            notes=[*self.warnings, *self.notes],
        )

    def _columns(self) -> Sequence[Column]:
        return [
            Column("axial", self.axial.ravel(), "force"),
            Column("mx", self.mx.ravel(), "moment"),
            Column("my", self.my.ravel(), "moment"),
            Column("basis", [self.label] * self.axial.size),
        ]


def interaction_surface(
    section: Section,
    angles: int = 36,
    levels: int = 30,
    method: Method = "peak",
    *,
    factored: bool | None = None,
    options: Mapping[str, Any] | None = None,
) -> Surface:
    """The N-Mx-My surface, by the methods of `interaction`. It need not be convex."""
    angles, levels = whole_number("angles", angles, 4, 720), whole_number("levels", levels, 3, 1000)
    envelope = envelope_for(section, method, factored, options)
    loads = axial_levels(envelope, levels)
    points = envelope.contours(loads, np.arange(angles) / angles)
    axial = np.repeat(loads[:, None], angles, axis=1)
    return Surface(method, envelope.label, axial, points[..., 0], points[..., 1], envelope)
