"""Zones, bars and laws packed into the flat arrays that the kernels read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import inner, kernel
from fibersec.engine.integrate import (
    AREA,
    BUCKETS,
    DEAD_ABOVE,
    DEAD_BELOW,
    EDGES_END,
    HIGH,
    LOW,
    NEXT,
    PER_STRAIN,
    POINTS_END,
    SLOPE,
    STRAIN,
    STRESS,
    SUM0,
    TABLE_WIDTH,
    X0,
    X1,
    Y0,
    Y1,
    Body,
    piece_sums,
)
from fibersec.laws.law import END_SLACK

DROP_WIDTH = 1e-7  # of the strain at which a law drops to zero


@dataclass(frozen=True)
class Material:
    """One law's table with all that follows it, about the reference point.

    An end that is held keeps its stress beyond it. A strain limit ends the analysis there, and
    the solver needs the section to be smooth across that limit to find it.
    """

    strain: Floats
    stress: Floats
    edges: Floats
    points: Floats
    held_below: bool
    held_above: bool


@inner
def _finish(table: Floats, buckets: Ints, first: int, last: int) -> None:
    """Fill in one law's slopes, sums and index, given its strains and stresses."""
    zero = first
    for row in range(first, last + 1):
        table[row, NEXT] = table[row + 1, STRAIN] if row < last else math.inf
    for row in range(first + 1, last):
        rise = table[row + 1, STRESS] - table[row, STRESS]
        table[row, SLOPE] = rise / (table[row + 1, STRAIN] - table[row, STRAIN])
        if table[row, STRAIN] == 0:
            zero = row
    for row in range(zero, last):
        sums = piece_sums(table, row, table[row + 1, STRAIN])
        for n in range(3):
            table[row + 1, SUM0 + n] = table[row, SUM0 + n] + sums[n]
    for row in range(zero - 1, first - 1, -1):
        sums = piece_sums(table, row, table[row + 1, STRAIN])
        for n in range(3):
            table[row, SUM0 + n] = table[row + 1, SUM0 + n] - sums[n]
    low, high, row = table[first, STRAIN], table[last, STRAIN], first
    for bucket in range(BUCKETS + 1):
        strain = low + (high - low) * (bucket - 1e-6) / BUCKETS
        while table[row, NEXT] <= strain:
            row += 1
        buckets[bucket] = row


@kernel
def _add_law(
    strain: Floats,
    stress: Floats,
    below: float,
    above: float,
    first: int,
    table: Floats,
    buckets: Ints,
    law: Floats,
) -> None:
    """One law's rows from `first` on, with the stresses `below` and `above` its ends."""
    last = first + len(strain) + 2
    for i in range(len(strain)):
        table[first + 2 + i, STRAIN], table[first + 2 + i, STRESS] = strain[i], stress[i]
    table[first + 2, STRAIN] *= END_SLACK
    table[last - 1, STRAIN] *= END_SLACK
    low, high = strain[0] * (1 + DROP_WIDTH) - 1e-15, strain[-1] * (1 + DROP_WIDTH)
    table[first, STRAIN], table[first + 1, STRAIN], table[last, STRAIN] = low - 1e-15, low, high
    table[first, STRESS], table[first + 1, STRESS], table[last, STRESS] = below, below, above
    _finish(table, buckets, first, last)
    law[LOW], law[HIGH], law[PER_STRAIN] = low - 1e-15, high, BUCKETS / (high - low + 1e-15)
    law[DEAD_BELOW], law[DEAD_ABOVE] = -math.inf if below else low, math.inf if above else high


def pack(materials: Sequence[Material], hold_ends: bool) -> Body:
    table = np.zeros((sum(len(m.strain) + 3 for m in materials), TABLE_WIDTH))
    buckets = np.empty((len(materials), BUCKETS + 1), dtype=np.int64)
    laws = np.empty((len(materials), DEAD_ABOVE + 1))
    first = edges = points = 0
    for material, index, law in zip(materials, buckets, laws, strict=True):
        strain, stress = material.strain, material.stress
        below = stress.item(0) if hold_ends and material.held_below else 0.0
        above = stress.item(-1) if hold_ends and material.held_above else 0.0
        _add_law(strain, stress, below, above, first, table, index, law)
        first, edges, points = (
            first + len(strain) + 3,
            edges + len(material.edges),
            points + len(material.points),
        )
        law[EDGES_END], law[POINTS_END] = edges, points
    all_edges = np.concatenate([m.edges for m in materials])
    return Body(all_edges, np.concatenate([m.points for m in materials]), laws, table, buckets)


@kernel
def _add_uniform_load(
    strain: Floats, stress: Floats, edges: Floats, points: Floats, at: Floats, load: Floats
) -> None:
    """Add one material's axial force under each of the rising uniform strains `at`."""
    area, row = 0.0, 0
    for i in range(len(edges)):
        area += (edges[i, X0] * edges[i, Y1] - edges[i, X1] * edges[i, Y0]) / 2
    for i in range(len(points)):
        area += points[i, AREA]
    for i in range(len(at)):
        if strain[0] <= at[i] <= strain[-1]:
            while strain[row + 1] < at[i]:
                row += 1
            share = (at[i] - strain[row]) / (strain[row + 1] - strain[row])
            load[i] += area * (stress[row] + share * (stress[row + 1] - stress[row]))


def uniform_load(materials: Sequence[Material], strains: Floats) -> Floats:
    load = np.zeros(len(strains))
    for m in materials:
        _add_uniform_load(m.strain, m.stress, m.edges, m.points, strains, load)
    return load
