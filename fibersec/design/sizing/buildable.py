"""Why a choice could not be built."""

from collections.abc import Iterator

import numpy as np
import shapely

from fibersec.detailing.legs import AT_A_BEND, tie_reach
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import diameter_of
from fibersec.section.layout import Layout

LEAST_GAP = 25.0  # mm, for the concrete to pass
_ROUNDING = 1e-6


def _has_an_idle_leg(line: SteelLine, bars: PlacedBars, size: float) -> bool:
    """A fraction of a leg stands for a diamond, which takes the place of one more each way."""
    ends = np.asarray(line.lines)[len(line.lines) - line.counted :] @ (1, 1j)
    reach = (np.abs(ends[..., None] - bars.centres) / tie_reach(bars, size)).min(axis=(1, 2))
    is_along_x = np.diff(ends)[:, 0].imag == 0
    is_whole = np.array(line.weights[len(line.lines) - line.counted :]) == 1
    ways = is_along_x, ~is_along_x
    return any((reach[way] > AT_A_BEND).sum() > (not is_whole[way].all()) for way in ways)


def faults_of(layout: Layout, least_bars: float = 0.0) -> Iterator[str]:
    bars = layout.bars
    for line in layout.steel_lines:
        if line.steel:
            size = diameter_of(line.steel.diameter)
            if line.steel.spacing - size < LEAST_GAP - _ROUNDING:
                yield "ties too close to cast between"
            if line.counted and len(bars) and _has_an_idle_leg(line, bars, size):
                yield "a leg with no bar to hook"
    if len(bars) > 1:
        gaps, sizes = bars.closest
        if (gaps < np.maximum(sizes, LEAST_GAP) - _ROUNDING).any():
            yield "bars too close to cast between"
    if bars.area.sum() < least_bars * layout.figure.area * (1 - _ROUNDING):
        yield f"bars of under {least_bars:.2%} of the section"


def overlaps(layout: Layout) -> list[float]:
    """How deep a hoop or a spiral cuts into each bar that it does. Legs that are only counted, and
    cross-ties, which are often drawn to a bar's centre, are not looked at."""
    bars = layout.bars
    centres, deepest = shapely.points(bars.x, bars.y), np.zeros(len(bars))
    for line in layout.steel_lines:
        if line.steel:
            hoops = len(line.lines) - line.counted - len(getattr(line.steel, "cross_ties", ()))
            distances = shapely.distance(shapely.MultiLineString(list(line.lines[:hoops])), centres)
            needed = (bars.diameter + diameter_of(line.steel.diameter)) / 2
            deepest = np.maximum(deepest, needed - distances)
    return list(deepest[deepest > 0.5].tolist())
