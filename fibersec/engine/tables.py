"""Zones, bars and laws packed into the flat arrays that the kernels read."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import inlined, kernel
from fibersec.engine.integrate import (
    BUCKETS,
    DEAD_ABOVE,
    DEAD_BELOW,
    EDGES_END,
    HIGH,
    LAW_WIDTH,
    LOW,
    NEXT,
    PER_STRAIN,
    POINTS_END,
    REACH,
    SLOPE,
    STRAIN,
    STRESS,
    SUM0,
    SUM1,
    SUM2,
    TABLE_WIDTH,
    Body,
    piece_sums,
)
from fibersec.laws.law import END_SLACK

DROP_WIDTH = 1e-7  # of the strain at which a law drops to zero

_NO_EDGES, _NO_POINTS = np.empty((0, 4)), np.empty((0, 3))


class Material(NamedTuple):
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


_Curve = tuple[Floats, Floats, float, float]
"""A law's strains and stresses, and the stresses below and above its ends."""


@inlined
def _knot(curve: _Curve, i: int) -> tuple[float, float]:
    """Counted from two before the table to one after it, where it drops to those stresses."""
    strain, stress, below, above = curve
    last = len(strain) - 1
    if i < 2:
        return strain[0] * (1 + DROP_WIDTH) - (2 - i) * 1e-15, below
    if i > last + 2:
        return strain[last] * (1 + DROP_WIDTH) if i == last + 3 else math.inf, above
    slack = END_SLACK if i == 2 or i == last + 2 else 1.0
    return strain[i - 2] * slack, stress[i - 2]


@inlined
def _stress_at(behind: tuple[float, float], ahead: tuple[float, float], strain: float) -> float:
    if strain >= ahead[0] or behind[1] == ahead[1]:
        return ahead[1]
    return behind[1] + (ahead[1] - behind[1]) * (strain - behind[0]) / (ahead[0] - behind[0])


@kernel
def _add_law(
    own: _Curve, host: _Curve, share: float, first: int, table: Floats, buckets: Ints, law: Floats
) -> int:
    """Write `own` less a `share` of `host` from row `first` on, and give the next free row."""
    i = j = 0
    a = a_before = _knot(own, i)
    b = b_before = _knot(host, j)
    row = zero = first
    while min(a[0], b[0]) < math.inf:
        strain = min(a[0], b[0])
        stress = _stress_at(a_before, a, strain) - share * _stress_at(b_before, b, strain)
        if row > first and strain - table[row - 1, STRAIN] < 2e-16:
            row -= 1
        table[row, STRAIN], table[row, STRESS] = strain, stress
        zero, row = row if strain == 0 else zero, row + 1
        if a[0] == strain:
            i, a_before, a = i + 1, a, _knot(own, i + 1)
        if b[0] == strain:
            j, b_before, b = j + 1, b, _knot(host, j + 1)
    last = row - 1
    table[last, NEXT], table[last, SLOPE] = math.inf, 0.0
    table[zero, SUM0] = table[zero, SUM1] = table[zero, SUM2] = 0.0
    # Outwards from zero strain, where the sums must be exact.
    for step in range(last - first):
        row = zero + step if zero + step < last else last - 1 - step
        table[row, NEXT] = table[row + 1, STRAIN]
        rise = table[row + 1, STRESS] - table[row, STRESS]
        table[row, SLOPE] = rise / (table[row, NEXT] - table[row, STRAIN])
        s0, s1, s2 = piece_sums(table, row, table[row, NEXT])
        known, new, sign = (row, row + 1, 1.0) if row >= zero else (row + 1, row, -1.0)
        table[new, SUM0] = table[known, SUM0] + sign * s0
        table[new, SUM1] = table[known, SUM1] + sign * s1
        table[new, SUM2] = table[known, SUM2] + sign * s2
    low, high, row = table[first, STRAIN], table[last, STRAIN], first
    for bucket in range(BUCKETS + 1):
        while table[row, NEXT] <= low + (high - low) * (bucket - 1e-6) * (1 / BUCKETS):
            row += 1
        buckets[bucket] = row
    law[LOW], law[HIGH], law[PER_STRAIN] = low, high, BUCKETS / (high - low)
    law[DEAD_BELOW] = -math.inf if table[first, STRESS] else table[first + 1, STRAIN]
    law[DEAD_ABOVE] = math.inf if table[last, STRESS] else high
    return last + 1


def pack(materials: Sequence[Material], hold_ends: bool) -> Body:
    curves = [
        (
            m.strain,
            m.stress,
            m.stress.item(0) * (hold_ends and m.held_below),
            m.stress.item(-1) * (hold_ends and m.held_above),
        )
        for m in materials
    ]
    parts, rows = [], 0  # the two curves, the share of the second, and what follows that law
    for m, own in zip(materials, curves, strict=True):
        if m.host is None or len(m.points):
            own_edges = m.edges if m.host is None else _NO_EDGES
            parts.append((own, own, 0.0, own_edges, m.points, m.reach))
            rows += len(m.strain) + 3
        if m.host is not None:
            parts.append((own, curves[m.host], 1.0, m.edges, _NO_POINTS, 0.0))
            rows += len(m.strain) + len(materials[m.host].strain) + 6
    table, laws = np.empty((rows, TABLE_WIDTH)), np.empty((len(parts), LAW_WIDTH))
    buckets = np.empty((len(parts), BUCKETS + 1), dtype=np.int64)
    first = edges = points = 0
    for index, (own, host, share, own_edges, own_points, reach) in enumerate(parts):
        law, edges, points = laws[index], edges + len(own_edges), points + len(own_points)
        first = _add_law(own, host, share, first, table, buckets[index], law)
        law[EDGES_END], law[POINTS_END], law[REACH] = edges, points, reach
    all_edges, all_points = (np.concatenate([part[at] for part in parts]) for at in (3, 4))
    return Body(all_edges, all_points, laws, table[:first], buckets, False)


@kernel
def _add_load(strain: Floats, stress: Floats, area: float, rising: Floats, load: Floats) -> None:
    row = 0
    for i in range(len(rising)):
        if strain[0] <= rising[i] <= strain[len(strain) - 1]:
            while strain[row + 1] < rising[i]:
                row += 1
            behind, ahead = (strain[row], stress[row]), (strain[row + 1], stress[row + 1])
            load[i] += area * _stress_at(behind, ahead, rising[i])


def uniform_load(materials: Sequence[Material], rising: Floats) -> Floats:
    load = np.zeros(len(rising))
    for material in materials:
        _add_load(material.strain, material.stress, float(material.area), rising, load)
    return load
