"""Which bars the transverse steel holds, as the codes' rules for detailing ask."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from fibersec.common.arrays import Floats, Mask
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import project
from fibersec.detailing.legs import AT_A_BEND, tie_reach
from fibersec.detailing.measures import SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import diameter_of

_LEAST_PULL = 0.76  # of a bend of 135°, in the force of one leg
_CORNER = math.radians(40)  # the least turn that makes one


@dataclass
class Restraint:
    """Distances are between centres and along the outer ties, unless they say otherwise."""

    held: Mask
    at_ties: Mask  # the bars along the outer ties
    longest_run: int = 0  # of free bars, side by side
    clear_reach: float = 0.0  # from a free bar to the held one on its further side
    nearest_reach: float = 0.0  # and to the nearest held one
    gaps: list[float] = field(default_factory=list)  # between held bars
    corners: int = 0
    held_corners: int = 0
    fewest_between: float = math.inf  # bars between two corners


def _reach(line: SteelLine, bars: PlacedBars) -> Floats:
    assert line.steel is not None
    return tie_reach(bars, diameter_of(line.steel.diameter))


def _held_by_ties(ties: Sequence[SteelLine], area: Figure, bars: PlacedBars) -> Mask:
    """In a bend or a hook that pulls into the core. A bend at a re-entrant corner pulls out."""
    pulls, reach = np.zeros(len(bars), complex), np.max([_reach(t, bars) for t in ties], axis=0)
    for line in ties:
        legs = np.asarray(line.lines) @ (1, 1j)
        starts, runs = legs.ravel(), (legs[:, ::-1] - legs).ravel()
        distances = np.abs(bars.centres - starts[:, None])
        nearest = distances.argmin(axis=1)
        is_near = distances.min(axis=1) <= AT_A_BEND * reach[nearest]
        np.add.at(pulls, nearest[is_near], (runs / np.maximum(np.abs(runs), 1e-9))[is_near])
    inwards = bars.centres + 2 * reach * pulls / np.maximum(np.abs(pulls), 1e-9)
    is_inside = shapely.dwithin(area.geometry, shapely.points(bars.x, bars.y), 1.0)
    pulls_in = shapely.dwithin(area.geometry, shapely.points(inwards.real, inwards.imag), 1.0)
    return np.asarray((np.abs(pulls) >= _LEAST_PULL) & is_inside & pulls_in)


def _walk(ring: Floats, bars: PlacedBars, reach: Floats, found: Restraint) -> None:
    """Once round a hoop that has the core on its left."""
    along, gaps, lengths = project(np.column_stack([ring[:-1], ring[1:]]), bars.centres)
    edge, every = gaps.argmin(axis=0), np.arange(len(bars))
    places = (np.cumsum(lengths) - lengths)[edge] + np.clip(along[edge, every], 0, lengths[edge])
    own = np.flatnonzero(gaps.min(axis=0) <= reach)
    own = own[np.argsort(places[own])]
    found.at_ties[own] = True
    points = ring @ (1, 1j)
    runs = np.diff(points)
    corners = points[:-1][np.angle(runs / np.roll(runs, 1)) > _CORNER]
    distances = np.abs(bars.centres[own] - corners[:, None]) / reach[own]
    at_corners = [int(row.argmin()) for row in distances if (row <= AT_A_BEND).any()]
    found.corners += len(corners)
    found.held_corners += int(found.held[own[at_corners]].sum())
    if at_corners:
        between = np.diff(np.sort(at_corners), append=min(at_corners) + len(own)) - 1
        found.fewest_between = min(found.fewest_between, int(between.min()))
    stops = np.flatnonzero(found.held[own]).tolist()
    if not stops:
        found.gaps.append(float(lengths.sum()))
        found.longest_run = max(found.longest_run, len(own))
        return
    for start, end in pairwise([*stops, stops[0] + len(own)]):
        run = own.take(range(start, end + 1), mode="wrap")
        steps, radii = np.abs(np.diff(bars.centres[run])), bars.diameter[run] / 2
        found.gaps.append(float(steps.sum()))
        found.longest_run = max(found.longest_run, len(run) - 2)
        behind = np.cumsum(steps)[:-1]
        clear = np.maximum(behind - radii[0], steps.sum() - behind - radii[-1]) - radii[1:-1]
        found.clear_reach = float(clear.max(initial=found.clear_reach))


def enclosed_by(lines: Sequence[SteelLine]) -> Figure:
    areas = [line.enclosed.geometry for line in lines if line.enclosed]
    return Figure(shapely.union_all(areas).simplify(1e-6))


def restraint_of(
    ties: Sequence[SteelLine], rings: Sequence[SteelLine], bars: PlacedBars
) -> Restraint:
    """A ring holds the bars against it; and with no ties round it, all the bars inside it."""
    held, centres = np.zeros(len(bars), bool), shapely.points(bars.x, bars.y)
    for ring in rings:
        circle = shapely.Polygon(ring.lines[0])
        is_near = (shapely.distance(circle.exterior, centres) <= _reach(ring, bars)) | (not ties)
        held |= is_near & shapely.dwithin(circle, centres, 1.0)
    found = Restraint(held, np.zeros(len(bars), bool))
    if ties:
        area = enclosed_by(ties)
        held |= _held_by_ties(ties, area, bars)
        for outline in area.rings:
            _walk(outline, bars, np.max([_reach(line, bars) for line in ties], axis=0), found)
    for bar in np.flatnonzero(~held).tolist():
        distances = np.abs(bars.centres[held] - bars.centres[bar])
        found.nearest_reach = max(found.nearest_reach, float(distances.min(initial=np.inf)))
        clear = distances - (bars.diameter[held] + bars.diameter[bar]) / 2
        found.clear_reach = max(found.clear_reach, float(clear.min(initial=np.inf)))
    return found
