"""Zones, bars and laws packed into the flat arrays that the kernels read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import kernel
from fibersec.engine.integrate import (
    BUCKETS,
    LAW_WIDTH,
    NEXT,
    SLOPE,
    STRAIN,
    STRESS,
    SUM0,
    TABLE_WIDTH,
    Body,
    piece_sums,
)
from fibersec.laws.law import END_SLACK

DROP_WIDTH = 1e-7  # of the strain at which a law drops to zero

_NO_EDGES, _NO_POINTS = np.empty((0, 4)), np.empty((0, 3))


@dataclass(frozen=True)
class Material:
    """One law's table with all that follows it, about the reference point.

    An end that is held keeps its stress beyond it. A strain limit ends the analysis there, and
    the solver needs the section to be smooth across that limit to find it.

    Where the edges lie within another material, its `host`, they carry the difference of the two
    laws. So a boundary between zones is integrated once, and not from both sides.
    """

    strain: Floats
    stress: Floats
    edges: Floats
    points: Floats
    area: float  # net, of the points too
    held_below: bool
    held_above: bool
    host: int | None = None
    reach: float = 0.0  # half of each point's depth, where it cannot be taken as none


class _Part(NamedTuple):
    """The first and last strains stand for all beyond them."""

    strain: Floats
    stress: Floats
    edges: Floats
    points: Floats
    reach: float


def _part(material: Material, hold_ends: bool) -> _Part:
    strain, stress = np.empty((2, len(material.strain) + 3))
    strain[2:-1], stress[2:-1] = material.strain, material.stress
    first, last = strain.item(2), strain.item(-2)
    low = first * (1 + DROP_WIDTH) - 1e-15
    strain[:3] = low - 1e-15, low, first * END_SLACK
    strain[-2:] = last * END_SLACK, last * (1 + DROP_WIDTH)
    stress[:2] = stress[2] * (hold_ends and material.held_below)
    stress[-1] = stress[-2] * (hold_ends and material.held_above)
    edges = material.edges if material.host is None else _NO_EDGES
    return _Part(strain, stress, edges, material.points, material.reach)


def _difference(own: _Part, host: _Part, edges: Floats) -> _Part:
    strain = np.concatenate([own.strain, host.strain])
    strain.sort(kind="stable")
    strain = strain[np.append(strain[1:] - strain[:-1] > 2e-16, True)]
    stress = np.interp(strain, own.strain, own.stress) - np.interp(strain, host.strain, host.stress)
    return _Part(strain, stress, edges, _NO_POINTS, 0.0)


@kernel
def _finish(table: Floats, buckets: Ints, first: int, zero: int, last: int) -> None:
    """Fill in one law's slopes, sums and index, given its strains and stresses."""
    table[last, NEXT] = math.inf
    for row in range(first, last):
        table[row, NEXT] = table[row + 1, STRAIN]
        rise = table[row + 1, STRESS] - table[row, STRESS]
        table[row, SLOPE] = rise / (table[row, NEXT] - table[row, STRAIN])
    # Outwards from zero strain, where the sums must be exact.
    for step in range(last - first):
        row = zero + step if zero + step < last else last - 1 - step
        sums = piece_sums(table, row, table[row, NEXT])
        for n in range(3):
            if row >= zero:
                table[row + 1, SUM0 + n] = table[row, SUM0 + n] + sums[n]
            else:
                table[row, SUM0 + n] = table[row + 1, SUM0 + n] - sums[n]
    low, high, row = table[first, STRAIN], table[last, STRAIN], first
    for bucket in range(BUCKETS + 1):
        strain = low + (high - low) * (bucket - 1e-6) * (1 / BUCKETS)
        while table[row, NEXT] <= strain:
            row += 1
        buckets[bucket] = row


def pack(materials: Sequence[Material], hold_ends: bool) -> Body:
    own = [_part(material, hold_ends) for material in materials]
    parts = [part for part in own if len(part.edges) or len(part.points)]
    for material, part in zip(materials, own, strict=True):
        if material.host is not None:
            parts.append(_difference(part, own[material.host], material.edges))
    table = np.zeros((sum(len(part.strain) for part in parts), TABLE_WIDTH))
    buckets = np.empty((len(parts), BUCKETS + 1), dtype=np.int64)
    laws = np.empty((len(parts), LAW_WIDTH))
    first = edges = points = 0
    for index, (strain, stress, own_edges, own_points, reach) in enumerate(parts):
        end, low, high = first + len(strain), strain.item(0), strain.item(-1)
        table[first:end, STRAIN], table[first:end, STRESS] = strain, stress
        _finish(table, buckets[index], first, first + int(strain.searchsorted(0.0)), end - 1)
        first, edges, points = end, edges + len(own_edges), points + len(own_points)
        dead = -math.inf if stress[0] else strain.item(1), math.inf if stress[-1] else high
        laws[index] = low, high, BUCKETS / (high - low), edges, points, *dead, reach
    all_edges = np.concatenate([part.edges for part in parts])
    return Body(all_edges, np.concatenate([part.points for part in parts]), laws, table, buckets)


def uniform_load(materials: Sequence[Material], strains: Floats) -> Floats:
    load = np.zeros(len(strains))
    for material in materials:
        load += material.area * np.interp(strains, material.strain, material.stress, 0, 0)
    return load
