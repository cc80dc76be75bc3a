"""A history cut into the steps that the kernel takes.

The fibers remember only steps that are set by the path's corners. Its other points are solved on
the way, so the result does not depend on how finely a straight stretch is given.
"""

from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.common.errors import InputError
from fibersec.common.limits import MAX_HISTORY
from fibersec.engine.cyclic import steps
from fibersec.section.assembly import Assembly

_LONGEST_STEP, _SHORTEST_STEP = 5e-4, 5e-6  # of the strain at the section's edge
_STEPS_TO_A_PEAK = 20
_SQUASH_STRAIN = 0.002  # roughly, to count a change of the axial load in strain
_NOISE = 0.1  # of the deformation: a turn that is shorter
_MOST_STEPS = 5 * MAX_HISTORY


class Steps(NamedTuple):
    """The first is the axial load alone."""

    targets: Floats  # with the columns that `steps` names
    given: Ints  # the step of each point of the history


def _kept(strains: Floats, moves: Floats, lengths: Floats, travel: Floats) -> Floats:
    """How far along the path each step is that the fibers remember."""
    moving = np.flatnonzero(lengths)
    headings = moves[:, moving] / lengths[moving]
    is_corner = np.abs(np.diff(headings)).sum(axis=0) > 1e-6
    corners = np.concatenate([[0], moving[1:][is_corner], [len(lengths)]])
    reached = np.maximum.accumulate(np.hypot(*strains[1:, corners[1:]]))
    longest = np.clip(reached / _STEPS_TO_A_PEAK, _SHORTEST_STEP, _LONGEST_STEP)
    counts = np.ceil(np.diff(travel[corners]) / longest - 1e-6).clip(1)
    if counts.sum() > _MOST_STEPS:
        raise InputError(f"the history needs over {_MOST_STEPS} steps; shorten it")
    ends = np.append(0, counts.cumsum())
    return np.asarray(np.interp(np.arange(ends[-1] + 1), ends, travel[corners]))


def in_steps(assembly: Assembly, axial: Floats, along: Floats, across: Floats, arm: float) -> Steps:
    """A deformation is at least `arm` times the curvature."""
    points = np.zeros((3, len(along) + 1))
    points[0, 0], points[:, 1:] = axial[0], (axial, along, across)
    per_force, per_unit = _SQUASH_STRAIN / assembly.axial_range[1], assembly.radius / arm
    strains = points * [[per_force], [per_unit], [per_unit]]
    moves = np.diff(strains)
    lengths = np.abs(moves).sum(axis=0)
    travel = np.append(0.0, lengths.cumsum())
    kept = _kept(strains, moves, lengths, travel)
    places = np.union1d(kept, travel)
    targets = np.zeros((len(places), steps.TARGET_WIDTH))
    for column, values in enumerate(points):
        targets[:, column] = np.interp(places, travel, values)
    targets[places.searchsorted(kept), steps.IS_KEPT] = 1.0
    return Steps(targets, places.searchsorted(travel[1:]))


class Turns(NamedTuple):
    first: int  # the steps before the history first turns back
    are_noise: bool  # whether some are slight beside the rest, as in a record


def turns_of(targets: Floats) -> Turns:
    first, are_noise = len(targets), False
    for path in (targets[:, steps.TARGET], targets[:, steps.TARGET_ACROSS]):
        moving = np.flatnonzero(path[1:] != path[:-1])
        is_rising = path[moving + 1] > path[moving]
        at = moving[1:][is_rising[1:] != is_rising[:-1]]
        if len(at):
            peaks, first = path[at], min(first, int(at[0]) + 1)
            are_noise |= bool((np.abs(np.diff(peaks)) < _NOISE * np.abs(peaks[:-1])).any())
    return Turns(first, are_noise)
