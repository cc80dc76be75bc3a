"""Signed histories of a deformation. Each starts from zero, and is straight between its points."""

import numpy as np
from numpy.typing import ArrayLike

from fibersec.common.arrays import Floats, Ints, finite_array
from fibersec.common.errors import InputError
from fibersec.common.limits import MAX_HISTORY


def checked_history(name: str, values: ArrayLike, unit: str, most: float) -> Floats:
    history = np.atleast_1d(finite_array(name, values))
    if history.ndim != 1 or not 0 < len(history) <= MAX_HISTORY:
        raise InputError(f"{name}: give a flat list of 1 to {MAX_HISTORY} values")
    if (largest := np.abs(history).max()) > most:
        raise InputError(f"{name}: {largest:g} is implausibly large; they are in {unit}")
    return history


def turning_points(history: Floats, slack: float = 0.0) -> Ints:
    """Where it turns back by more than `slack`, and its last point."""
    found, heading, furthest, reach = [], 0.0, -1, 0.0
    for i, value in enumerate(history.tolist()):
        if heading * (value - reach) > 0:
            furthest, reach = i, value
        elif abs(value - reach) > slack:
            found += [furthest] * (furthest >= 0)
            heading, furthest, reach = np.sign(value - reach), i, value
    return np.array([*found, len(history) - 1])
