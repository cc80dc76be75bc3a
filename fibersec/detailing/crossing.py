"""The transverse steel that a shear crack crosses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.sizes import area_of


class Crossing(NamedTuple):
    """One set of steel. A ring counts as two legs."""

    kind: str
    area: float  # Av/s
    strength: float
    spacing: float
    is_round: bool


def web_levels(low: float, high: float) -> Floats:
    """Heights through the middle half of the depth, where shear is carried. None is a round share
    of it, where two hoops might only meet."""
    return np.asarray(low + (high - low) * (0.2513 + 0.0249 * np.arange(21)))


def crossings(
    lines: Sequence[SteelLine], direction: Direction, levels: Floats
) -> Iterator[Crossing]:
    """Ties count at the level where they are weakest together, and rings by their mean."""
    along = np.array(direction[::-1])
    ties = []
    for line in lines:
        if line.steel is None:
            continue
        steel, heights = line.steel, np.asarray(line.lines) @ along
        low, high = heights.min(axis=1)[:, None], heights.max(axis=1)[:, None]
        is_cut, area = (low < levels) & (levels < high), area_of(steel.diameter) / steel.spacing
        if line.kind == "ties":
            lengths = np.hypot(*np.diff(line.lines, axis=1)[:, 0].T)
            cosines = (high - low)[:, 0] / np.maximum(lengths, 1e-9)
            ties.append((steel, area * (cosines * line.weights) @ is_cut))
        else:
            yield Crossing("spiral", 2 * area * float(is_cut.mean()), steel.fy, steel.spacing, True)
    if ties:
        weakest = int(np.argmin(sum(areas * steel.fy for steel, areas in ties)))
        for steel, areas in ties:
            yield Crossing("ties", float(areas[weakest]), steel.fy, steel.spacing, False)
