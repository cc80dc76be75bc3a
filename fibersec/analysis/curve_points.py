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
from fibersec.engine.path import Path


@functools.lru_cache(maxsize=8)
def grading(points: int) -> Floats:
    """From 0 to 1, closer at the start, where a curve bends most."""
    share = np.linspace(0, 1, points)
    return share * (0.25 + 0.75 * share)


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
    """Of the moment over the curvature's size, in cubic pieces with the curve's own slopes."""
    c, s = path.direction
    low, high = (max(0.0, state.kx * c + state.ky * s) for state in (first, end))
    points = path.between(low, high).T if low < high else np.empty((columns.POINT_SIZE, 0))
    size, moment, slope = np.empty((3, points.shape[1] + 2))
    size[0], moment[0], size[-1], moment[-1] = (
        first.curvature,
        first.moment,
        end.curvature,
        end.moment,
    )
    along, turn = points[columns.CURVATURE], points[columns.TURN]
    size[1:-1], moment[1:-1] = np.hypot(along, turn), points[columns.MOMENT]
    growth = (along + turn * points[columns.TURN_RATE]) / (size[1:-1] + 1e-30)
    slope[1:-1] = points[columns.MOMENT_RATE] / (growth + 1e-30)
    step, rise = size[1:] - size[:-1], moment[1:] - moment[:-1]
    slope[0] = slope[-1] = 0.0
    leaving, arriving = step * slope[:-1], step * slope[1:]
    if len(step) > 1:  # a state is often at a kink, so the piece beside it is a parabola
        leaving[0], arriving[-1] = 2 * rise[0] - arriving[0], 2 * rise[-1] - leaving[-1]
    # At a snap the slopes say nothing of the piece between them.
    most = np.abs(rise) / 2
    bulge = np.minimum(np.maximum((leaving - arriving) / 12, -most), most)
    return float(step @ (moment[:-1] + rise / 2 + bulge))


def checked_sizes(curvatures: ArrayLike) -> Floats:
    sizes = np.atleast_1d(finite_array("curvatures", curvatures))
    if sizes.ndim != 1 or not 0 < len(sizes) <= MAX_POINTS:
        raise InputError(f"curvatures: give a flat list of 1 to {MAX_POINTS} values")
    if sizes[0] < 0 or (np.diff(sizes) < 0).any():
        raise InputError(
            "curvatures: must rise from zero or above; for the other sign, add 180 to the angle"
        )
    return sizes
