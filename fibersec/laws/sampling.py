"""Any law as a table of straight pieces, with its kinks and drops kept sharp."""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from fibersec.common.arrays import Floats, Ints
from fibersec.common.errors import InputError
from fibersec.laws.law import Law

_TOLERANCE = 1e-4  # of the peak stress, at the middle of a piece
_PIECES = 64
_NARROWEST = 1e-11
_MOST_POINTS = 200_000


@functools.lru_cache(maxsize=32)
def _places(intervals: int, mesh: int) -> tuple[Ints, Floats]:
    """Each knot's interval and its share of that: closer at the start of each, where the curves
    bend most, and with every other knot half-way between its neighbours."""
    count = max(1, min(_PIECES, 1024 // intervals)) * mesh
    whole, share = np.divmod(np.arange(intervals * count + 1), count)
    ends = whole + share / count * (0.2 + 0.8 * share / count)
    places = np.interp(np.arange(2 * len(ends) - 1) / 2, np.arange(len(ends)), ends)
    interval = np.minimum(places.astype(np.int64), intervals - 1)
    return interval, places - interval


def _finite_stress(law: Law, strain: Floats) -> Floats:
    stress = law._curve(strain)
    if not np.isfinite(stress).all():
        where = strain[~np.isfinite(stress)][0]
        raise InputError(f"law: {law!r} gives NaN or infinity at a strain of {where:g}")
    return stress


def sample(law: Law, mesh: int = 1) -> tuple[Floats, Floats]:
    """Strains and stresses between the law's ends. Zero strain is among them."""
    breaks = law._breaks()
    whole, share = _places(len(breaks) - 1, mesh)
    strain = breaks.take(whole) + share * (breaks[1:] - breaks[:-1]).take(whole)
    strain[-1] = breaks[-1]
    stress = law._curve(strain)
    size = np.abs(stress)
    tolerance = _TOLERANCE / mesh**2 * size.item(size.argmax())
    if not tolerance < math.inf:
        _finite_stress(law, strain)
    rise = stress[1:] - stress[:-1]
    bulge = np.abs(rise[::2] - rise[1::2])
    if bulge.item(bulge.argmax()) > 8 * tolerance:
        strain, stress = _refined(law, strain, stress, (bulge > 8 * tolerance).repeat(2), tolerance)
        rise = stress[1:] - stress[:-1]
    if bulge.item(bulge.argmin()) > 1e-8 * tolerance:
        return strain, stress
    # Straight stretches need only their ends.
    slope = rise / (strain[1:] - strain[:-1])
    keep = strain == 0
    keep[1:-1] |= np.abs(slope[1:] - slope[:-1]) > 1e-6
    keep[0] = keep[-1] = True
    return strain[keep], stress[keep]


def _refined(
    law: Law, strain: Floats, stress: Floats, coarse: NDArray[np.bool_], tolerance: float
) -> tuple[Floats, Floats]:
    """The `coarse` pieces halved until they are straight enough."""
    while coarse.any():
        at = np.flatnonzero(coarse)
        middle = (strain[at] + strain[at + 1]) / 2
        value = _finite_stress(law, middle)
        still = np.abs(value - (stress[at] + stress[at + 1]) / 2) > tolerance
        coarse[at] = still & (middle - strain[at] > _NARROWEST)
        coarse = np.insert(coarse, at + 1, coarse[at])
        strain, stress = np.insert(strain, at + 1, middle), np.insert(stress, at + 1, value)
        if len(strain) > _MOST_POINTS:
            raise InputError(f"law: {law!r} is too ragged to tabulate; smooth it")
    return strain, stress
