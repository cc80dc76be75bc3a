"""The transverse steel that a shear crack crosses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.detailing.figure import Figure
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.sizes import area_of, diameter_of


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


def _cuts(figure: Figure, direction: Direction, levels: Floats) -> tuple[Floats, Floats]:
    """For each edge and height: where they cross, and +1 or -1 for the way, or 0 if they do not."""
    c, s = direction
    (u0, u1), (v0, v1) = (
        (figure.edges.reshape(-1, 2, 2) @ axis).T[:, :, None] for axis in ((c, -s), (s, c))
    )
    is_cut = (np.minimum(v0, v1) <= levels) & (levels < np.maximum(v0, v1))
    offsets = u0 + (u1 - u0) * (levels - v0) / np.where(is_cut, v1 - v0, 1.0)
    return offsets, np.sign(v1 - v0) * is_cut


def widths(figure: Figure, direction: Direction, levels: Floats) -> Floats:
    offsets, ways = _cuts(figure, direction, levels)
    return np.asarray((offsets * ways).sum(axis=0))


def web_width(figure: Figure, direction: Direction, levels: Floats) -> float:
    """The least width at these heights."""
    return float(widths(figure, direction, levels).min())


def thinnest(figure: Figure, direction: Direction, levels: Floats) -> float:
    """The narrowest single piece at these heights, such as one wall of a box."""
    offsets, ways = _cuts(figure, direction, levels)
    ends = np.sort(np.where(ways != 0, offsets, np.nan), axis=0)[: len(ways) // 2 * 2]
    return float(np.nan_to_num(ends[1::2] - ends[::2], nan=np.inf).min())


def areas_at(line: SteelLine, direction: Direction, levels: Floats) -> Floats:
    """Av/s at each level."""
    assert line.steel is not None
    heights = np.asarray(line.lines) @ direction[::-1]
    low, high = heights.min(axis=1), heights.max(axis=1)
    legs = np.full(len(heights), 2.0)
    if line.kind == "ties":
        lengths = np.hypot(*np.diff(line.lines, axis=1)[:, 0].T)
        legs = (high - low) / np.maximum(lengths, 1e-9) * line.weights
    is_cut = (low[:, None] < levels) & (levels < high[:, None])
    return np.asarray(area_of(line.steel.diameter) / line.steel.spacing * legs @ is_cut)


def crossings(
    lines: Sequence[SteelLine], direction: Direction, low: float, high: float, cover: float
) -> Iterator[Crossing]:
    """Between faces at these heights. Ties count where they are weakest together in the web, and
    rings by their mean there; but neither by more than its mean over the depth inside the cover."""
    for is_round in (False, True):
        own = [(one, one.steel) for one in lines if one.steel and (one.kind != "ties") == is_round]
        if not own:
            continue
        margin = cover + max(diameter_of(steel.diameter) for _, steel in own)
        inside = low + margin + (high - low - 2 * margin) * (np.arange(200) + 0.5) / 200
        web, whole = (
            np.array([areas_at(line, direction, levels) for line, _ in own])
            for levels in (web_levels(low, high), inside)
        )
        strengths = np.array([steel.fy for _, steel in own])
        in_web = web.mean(axis=1) if is_round else web[:, np.argmin(strengths @ web)]
        areas = (
            in_web if strengths @ in_web < strengths @ whole.mean(axis=1) else whole.mean(axis=1)
        )
        for (_, steel), area in zip(own, areas.tolist(), strict=True):
            yield Crossing(
                "spiral" if is_round else "ties", area, steel.fy, steel.spacing, is_round
            )
