"""The curvatures at which a curve is given, and its points there."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.state import State
from fibersec.common.arrays import Floats, finite_array
from fibersec.common.errors import CapacityError, InputError
from fibersec.common.limits import MAX_POINTS
from fibersec.common.roots import find_root
from fibersec.common.summary import quantity
from fibersec.engine import equilibrium as columns
from fibersec.engine.area import area_through
from fibersec.engine.path import Path


@functools.lru_cache(maxsize=8)
def _grading(points: int) -> Floats:
    """From 0 to 1, closer at the start, where a curve bends most."""
    share = np.linspace(0, 1, points)
    return share * (0.25 + 0.75 * share)


def graded(path: Path, points: int) -> Floats:
    """Curvatures up to the path's end, with the nearest inner one moved to the peak."""
    end, peak = path.nodes.item(-1, columns.CURVATURE), path.peak.item(columns.CURVATURE)
    along = end * _grading(points)
    if points > 2 and 0 < peak < end:
        after = int(along.searchsorted(peak))
        nearest = after - (peak - along.item(after - 1) <= along.item(after) - peak)
        along[min(max(nearest, 1), points - 2)] = peak
    return along


def at_sizes(path: Path, sizes: Floats) -> Floats:
    """The points at rising sizes of the curvature, which may have turned from the direction."""
    along, turn = path.nodes[:, columns.CURVATURE], path.nodes[:, columns.TURN]
    known = np.hypot(along, turn)
    if sizes[-1] > known[-1] * (1 + 1e-9):
        raise CapacityError(
            f"the curvature of {quantity(sizes[-1], 'curvature')} is beyond the ultimate one of "
            f"{quantity(known[-1], 'curvature')} ({path.ended_by}); curvatures are in 1/mm"
        )
    if not turn.any():
        return path.at(np.minimum(sizes, along[-1]))

    def solve(size: float) -> float:
        def excess(trial: float) -> float:
            return math.hypot(trial, path.at(np.array([trial]))[0, columns.TURN]) - size

        i = int(np.argmax(known >= min(size, known[-1])))
        return find_root(excess, along[i - 1], along[i]) if i and known[i] > size else along[i]

    return path.at(np.array([solve(size) for size in sizes.tolist()]))


def area_under(path: Path, first: State, end: State) -> float:
    """Of the moment over the curvature's size."""
    c, s = path.direction
    low, high = (max(0.0, state.kx * c + state.ky * s) for state in (first, end))
    rows = path.between(low, high) if low < high else np.empty((0, columns.POINT_SIZE))
    return area_through(rows, first.curvature, first.moment, end.curvature, end.moment)


def checked_sizes(curvatures: ArrayLike) -> Floats:
    sizes = np.atleast_1d(finite_array("curvatures", curvatures))
    if sizes.ndim != 1 or not 0 < len(sizes) <= MAX_POINTS:
        raise InputError(f"curvatures: give a flat list of 1 to {MAX_POINTS} values")
    if sizes[0] < 0 or (np.diff(sizes) < 0).any():
        raise InputError(
            "curvatures: must rise from zero or above; for the other sign, add 180 to the angle"
        )
    return sizes
