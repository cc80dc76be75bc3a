"""What every stress-strain law can do."""

from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fibersec.common import door
from fibersec.common.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

END_SLACK = 1 + 1e-9
"""A strain that equals a law's end but for rounding still counts as on it."""


class Law:
    """Stress in MPa against strain, compression positive. Past either end the stress is zero.

    Attributes:
        peak_stress: The largest compressive stress, in MPa.
        peak_strain: The strain there.
        ultimate_strain: The compressive strain at which the material fails.
    """

    if TYPE_CHECKING:

        @property
        def peak_stress(self) -> float: ...
        @property
        def peak_strain(self) -> float: ...
        @property
        def ultimate_strain(self) -> float: ...

    def _curve(self, strain: Floats) -> Floats:
        """The stress at strains that lie between the ends."""
        raise NotImplementedError

    def _breaks(self) -> Floats:
        """The two ends and every kink between them, in rising order."""
        raise NotImplementedError

    @overload
    def stress(self, strain: float) -> float: ...
    @overload
    def stress(self, strain: ArrayLike) -> Floats: ...
    def stress(self, strain: ArrayLike) -> float | Floats:
        """Returns the stress in MPa, in the shape of `strain`.

        Args:
            strain: One strain or an array, compression positive.
        """
        strains = np.atleast_1d(np.asarray(strain, dtype=float))
        breaks = self._breaks()
        stress = self._curve(np.clip(strains, breaks[0], breaks[-1]))
        return _like(strain, np.where(_is_past(strains, breaks), 0.0, stress))

    @overload
    def tangent(self, strain: float) -> float: ...
    @overload
    def tangent(self, strain: ArrayLike) -> Floats: ...
    def tangent(self, strain: ArrayLike) -> float | Floats:
        """Returns the curve's slope in MPa; at a kink, the slope on its compression side.

        Args:
            strain: One strain or an array, compression positive.
        """
        strains = np.atleast_1d(np.asarray(strain, dtype=float))
        breaks = self._breaks()
        inside = np.clip(strains, breaks[0], breaks[-1])
        piece = np.clip(np.searchsorted(breaks, inside, side="right"), 1, len(breaks) - 1)
        step = 1e-10 + 1e-6 * np.abs(inside)
        low = np.maximum(inside - step, breaks[piece - 1])
        high = np.minimum(inside + step, breaks[piece])
        slope = (self._curve(high) - self._curve(low)) / (high - low)
        return _like(strain, np.where(_is_past(strains, breaks), 0.0, slope))

    def plot(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the curve, and return the axes.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units)


def _is_past(strains: Floats, breaks: Floats) -> NDArray[np.bool_]:
    low, high = END_SLACK * float(breaks[0]), END_SLACK * float(breaks[-1])
    return (strains < low) | (strains > high)


def _like(strain: ArrayLike, values: Floats) -> float | Floats:
    return values if np.ndim(strain) else float(values[0])


def tensile_end(law: Law) -> float:
    """The strain, zero or negative, at which the law cracks or ruptures."""
    return float(law._breaks()[0])


def initial_modulus(law: Law) -> float:
    """Its own, or else its slope at no strain."""
    return getattr(law, "modulus", 0.0) or law.tangent(0.0)
