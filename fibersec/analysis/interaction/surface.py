"""N-Mx-My interaction surfaces, and how much of one a load uses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import overload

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
from fibersec.common.lazy import cached_property
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value, quantity
from fibersec.engine.path import require_carried
from fibersec.section.section import Section


@dataclass(frozen=True, repr=False, eq=False)
class Contour(Result):
    """The closed Mx-My curve at one axial load.

    Attributes:
        label: Says what the method is, and whether it is factored.
        axial: In N, compression positive.
        mx, my: At each point, in N·mm. The last point repeats the first.
    """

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
    """The N-Mx-My surface. Its arrays have a row for each level and a column for each angle.

    Attributes:
        method: Its name.
        label: Says what the method is, and whether it is factored.
        axial: In N, compression positive.
        mx, my: In N·mm. Positive ones compress +y and +x.
    """

    method: str
    label: str
    axial: Floats
    mx: Floats
    my: Floats
    _envelope: Envelope

    def contour(self, axial: float, angles: int = 72) -> Contour:
        """Returns the Mx-My contour at any axial load, solved anew.

        Args:
            axial: In N. Outside the surface it is a `CapacityError`.
            angles: The points round the contour.
        """
        axial = FORCE.argument("axial", axial)
        require_carried(axial, *self._envelope.axial_range)
        level = np.clip([axial], *self._envelope.axial_range)
        count = whole_number("angles", angles, 4, 3600)
        points = self._envelope.contours(level, np.arange(count) / count)[0]
        return Contour(self.label, axial, *np.concatenate([points, points[:1]]).T)

    def moment_at(self, axial: float, angle: float = 0.0) -> float:
        """Returns the capacity in N·mm for a moment along `angle`, however the neutral axis turns.

        Args:
            axial: In N. Where it leaves no such moment, it is a `CapacityError`.
            angle: In degrees: 0 is a positive Mx, and 90 a positive My.
        """
        axial, along = FORCE.argument("axial", axial), direction(ANGLE.argument("angle", angle))
        require_carried(axial, *self._envelope.axial_range)
        span = self._envelope.span(float(np.clip(axial, *self._envelope.axial_range)), along)
        if not span.limit() >= -span.slack:
            raise CapacityError(
                f"under {quantity(axial, 'force')} the section carries no moment at {angle:g}°"
            )
        return max(0.0, span.limit())

    def axial_at(self, x: float, y: float) -> float:
        """Returns the compressive capacity for an eccentric load, in N.

        Args:
            x: The load's distance along x from the reference point, in mm.
            y: The same along y.
        """
        x, y = COORDINATE.argument("x", x), COORDINATE.argument("y", y)
        return 1 / float(self.utilisation(1.0, y, x))

    @property
    def envelope(self) -> Envelope:
        """Internal: what its contours are solved from."""
        return self._envelope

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
        """Returns each load over the capacity on its ray from the origin: above 1 is outside.

        Args:
            axial: In N, compression positive. Arrays broadcast.
            mx: The moment that compresses +y, in N·mm.
            my: The moment that compresses +x, in N·mm.
        """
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


@progress("Surface")
def interaction_surface(
    section: Section,
    angles: int = 36,
    levels: int = 30,
    method: Method = "peak",
    *,
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
) -> Surface:
    """The N-Mx-My surface. It need not be convex.

    Args:
        section: The cross-section.
        angles: The points round each contour of the arrays.
        levels: Their axial loads. No capacity or utilisation depends on either count.
        method: "peak", "ultimate", "aci318" or "ec2", as in `interaction`.
        factored: False drops the factors of "aci318" or "ec2". No other method has any.
        options: The method's own, as in `interaction`.

    Returns:
        Arrays `axial` in N and `mx` and `my` in N·mm, with `utilisation(axial, mx, my)`.
    """
    angles, levels = whole_number("angles", angles, 4, 720), whole_number("levels", levels, 3, 1000)
    envelope = envelope_for(section, method, factored, options)
    loads = axial_levels(envelope, levels)
    points = envelope.contours(loads, np.arange(angles) / angles)
    axial = np.repeat(loads[:, None], angles, axis=1)
    return Surface(method, envelope.label, axial, points[..., 0], points[..., 1], envelope)
