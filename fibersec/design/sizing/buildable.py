"""Why a choice could not be built."""

from collections.abc import Iterator

import numpy as np

from fibersec.detailing.legs import tie_reach
from fibersec.detailing.sizes import diameter_of
from fibersec.section.layout import Layout

LEAST_GAP = 25.0  # mm, for the concrete to pass
_ROUNDING = 1e-6


def faults_of(layout: Layout) -> Iterator[str]:
    bars = layout.bars
    for line in (line for line in layout.steel_lines if line.steel):
        assert line.steel is not None
        size = diameter_of(line.steel.diameter)
        if line.steel.spacing - size < LEAST_GAP - _ROUNDING:
            yield "ties too close to cast between"
        if line.counted and len(bars) and min(line.weights) == 1:
            ends = np.asarray(line.lines)[-line.counted :] @ (1, 1j)
            reach = np.abs(ends[..., None] - bars.centres) / tie_reach(bars, size)
            if (reach.min(axis=(1, 2)) > 1.2).any():
                yield "a leg with no bar to hook"
    if len(bars) > 1:
        gaps, sizes = bars.closest
        if (gaps < np.maximum(sizes, LEAST_GAP) - _ROUNDING).any():
            yield "bars too close to cast between"
