"""Signed histories of a deformation. Each starts from zero, and is straight between its points."""

import numpy as np
from numpy.typing import ArrayLike

from fibersec.common.arrays import Floats, Ints, finite_array
from fibersec.common.errors import InputError
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_HISTORY


def checked_history(name: str, values: ArrayLike, unit: str, most: float) -> Floats:
    history = np.atleast_1d(finite_array(name, values))
    if history.ndim != 1 or not 0 < len(history) <= MAX_HISTORY:
        raise InputError(f"{name}: give a flat list of 1 to {MAX_HISTORY} values")
    if (largest := np.abs(history).max()) > most:
        raise InputError(f"{name}: {largest:g} is implausibly large; they are in {unit}")
    return history


def turning_points(history: Floats, slack: float | Floats = 0.0) -> Ints:
    """Where it turns back by more than `slack`, and its last point."""
    found, heading, furthest, reach = [], 0.0, -1, 0.0
    slacks = np.broadcast_to(slack, history.shape).tolist()
    for i, value in enumerate(history.tolist()):
        if heading * (value - reach) > 0:
            furthest, reach = i, value
        elif abs(value - reach) > slacks[i]:
            found += [furthest] * (furthest >= 0)
            heading, furthest, reach = np.sign(value - reach), i, value
    return np.array([*found, len(history) - 1])


def history(amplitudes: ArrayLike, repeats: int | ArrayLike = 2) -> Floats:
    """The peaks of full cycles, each first positive and then negative, and a last return to zero.

    Args:
        amplitudes: In order: displacements in mm, or curvatures in 1/mm.
        repeats: The cycles at each amplitude: one number, or one for each.

    Returns:
        The signed history, for `cyclic` or `cyclic_pushover`.
    """
    sizes = checked_history("amplitudes", amplitudes, "mm or 1/mm", 1e6)
    counts = [whole_number("repeats", one, 1, MAX_HISTORY) for one in np.ravel(repeats).tolist()]
    if len(counts) not in (1, len(sizes)):
        raise InputError(f"repeats: has {len(counts)} values; give one, or one for each amplitude")
    if 2 * int(np.broadcast_to(counts, sizes.shape).sum()) >= MAX_HISTORY:
        raise InputError(f"repeats: the history would have over {MAX_HISTORY} points")
    if (sizes <= 0).any():
        raise InputError("amplitudes: must be positive; for other peaks, give the history itself")
    return np.append(np.outer(sizes.repeat(counts), (1, -1)), 0.0)
