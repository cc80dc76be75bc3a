"""From a strain plane to the section's forces and stiffness.

A law is a table of straight pieces and a zone is a polygon, so Green's theorem gives each
integral exactly from the polygon's edges. That is the limit of ever finer fibers: it has no mesh
error, no saw-teeth as cover spalls, and nothing to rebuild when the neutral axis turns.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from fibersec.common.arrays import Floats, Ints
from fibersec.engine.compiling import inlined, inner

BUCKETS = 512

# Columns of the table. A law's first and last rows stand for all strains past its ends.
STRAIN, STRESS, SLOPE, NEXT, SUM0, SUM1, SUM2 = range(7)  # SUMn = ∫σ·εⁿ dε from zero strain
TABLE_WIDTH = 7
# Columns of the laws
LOW, HIGH, PER_STRAIN, EDGES_END, POINTS_END, DEAD_BELOW, DEAD_ABOVE, REACH = range(8)
LAW_WIDTH = 8
X0, Y0, X1, Y1 = range(4)  # columns of the edges
X, Y, AREA = range(3)  # columns of the points


class Body(NamedTuple):
    """Edges and points are grouped by law. `buckets` indexes each law's table by strain."""

    edges: Floats
    points: Floats
    laws: Floats
    table: Floats
    buckets: Ints
    is_folded: bool  # so that it has no moment across its one direction of bending

    @property
    def seconds(self) -> float:
        """A rough guess at the time of one strain plane, to share out work by."""
        return 1e-8 * (self.laws.item(-1, EDGES_END) + self.laws.item(-1, POINTS_END) / 2 + 10)


class Forces(NamedTuple):
    """The resultants and their stiffnesses: n goes with the strain, x with kx and y with ky."""

    n: float
    mx: float
    my: float
    knn: float
    knx: float
    kny: float
    kxx: float
    kxy: float
    kyy: float


class _Reading(NamedTuple):
    """A law at one strain: its row in the table, the stress, and the three sums up to there."""

    strain: float
    row: int
    stress: float
    sum0: float
    sum1: float
    sum2: float


_GAUSS = 0.5 / math.sqrt(3)
unsigned = cast(Callable[[float], int], np.uint64)  # to skip the test for a negative index


@inlined
def piece_sums(table: Floats, row: int, strain: float) -> tuple[float, float, float]:
    """∫σ·εⁿ dε from the row's strain up to `strain`, for n = 0, 1, 2."""
    start, width = table[row, STRAIN], strain - table[row, STRAIN]
    stress, rise = table[row, STRESS], table[row, SLOPE] * width
    m0 = width * (stress + rise * 0.5)
    m1 = width * width * (stress * 0.5 + rise * (1 / 3))
    m2 = width * width * width * (stress * (1 / 3) + rise * 0.25)
    return m0, start * m0 + m1, start * (start * m0 + 2 * m1) + m2


@inlined
def row_at(laws: Floats, table: Floats, buckets: Ints, law: int, strain: float) -> int:
    low, high = laws[law, LOW], laws[law, HIGH]
    inside = min(max(strain, low), high)
    row = unsigned(buckets[law, unsigned(int((inside - low) * laws[law, PER_STRAIN]))])
    # Most buckets hold one knot at most, and this first step needs no branch.
    row += unsigned(table[row, NEXT] <= inside)
    while table[row, NEXT] <= inside:
        row += unsigned(1)
    return row


@inlined
def _read(laws: Floats, table: Floats, buckets: Ints, law: int, strain: float) -> _Reading:
    row = row_at(laws, table, buckets, law, strain)
    s0, s1, s2 = piece_sums(table, row, strain)
    stress = table[row, STRESS] + table[row, SLOPE] * (strain - table[row, STRAIN])
    return _Reading(
        strain, row, stress, table[row, SUM0] + s0, table[row, SUM1] + s1, table[row, SUM2] + s2
    )


@inlined
def _along_edge(
    table: Floats, lower: _Reading, upper: _Reading
) -> tuple[float, float, float, float, float, float, float]:
    """∫σ·tⁿ dt for n to 2 and ∫E·tⁿ dt for n to 3, as t runs from one reading to the other."""
    start, first, low, a0, a1, a2 = lower
    end, last, high, b0, b1, b2 = upper
    span = end - start
    if span > 0.01 * max(abs(start), abs(end), 1e-5):
        per, s0, s1, s2 = 1 / span, b0 - a0, b1 - a1, b2 - a2
        m0, m1 = s0 * per, (s1 - start * s0) * per * per
        m2 = (s2 - start * (2 * s1 - start * s0)) * per * per * per
        return (
            m0,
            m1,
            m2,
            (high - low) * per,
            (high - m0) * per,
            (high - 2 * m1) * per,
            (high - 3 * m2) * per,
        )
    # Over a short span the sums would cancel, so each piece is integrated by itself.
    m0 = m1 = m2 = d0 = d1 = d2 = d3 = t0 = 0.0
    for row in range(first, last + unsigned(1)):
        t1 = 1.0 if row == last else (table[row, NEXT] - start) / span
        slope, half = table[row, SLOPE], (t1 - t0) * 0.5
        base = table[row, STRESS] + slope * (start - table[row, STRAIN])
        for offset in (-_GAUSS, _GAUSS):
            t = t0 + half + 2 * half * offset
            stress, stiffness = (base + slope * span * t) * half, slope * half
            m0, m1, m2 = m0 + stress, m1 + stress * t, m2 + stress * t * t
            d0, d1 = d0 + stiffness, d1 + stiffness * t
            d2, d3 = d2 + stiffness * t * t, d3 + stiffness * t * t * t
        t0 = t1
    return m0, m1, m2, d0, d1, d2, d3


@inner
def resultants(body: Body, strain: float, kx: float, ky: float) -> Forces:
    edges, points, laws, table, buckets, is_folded = body
    k = math.sqrt(kx * kx + ky * ky)
    # v runs up the strain gradient and u along the neutral axis.
    c, s = (kx / k, ky / k) if k > 0 else (1.0, 0.0)
    n = mv = mu = kn = knv = knu = kvv = kuv = kuu = 0.0
    edge = point = unsigned(0)
    for law in range(unsigned(len(laws))):
        dead_below, dead_above = laws[law, DEAD_BELOW], laws[law, DEAD_ABOVE]
        behind = _Reading(math.nan, unsigned(0), 0.0, 0.0, 0.0, 0.0)
        for i in range(edge, unsigned(laws[law, EDGES_END])):
            x0, y0, x1, y1 = edges[i, X0], edges[i, Y0], edges[i, X1], edges[i, Y1]
            v, v1 = x0 * s + y0 * c, x1 * s + y1 * c
            start, end = strain + k * v, strain + k * v1
            if v == v1 or max(start, end) < dead_below or min(start, end) > dead_above:
                continue
            # An edge mostly starts where the last one ended.
            lower = behind if behind.strain == start else _read(laws, table, buckets, law, start)
            upper = behind = _read(laws, table, buckets, law, end)
            u, du = x0 * c - y0 * s, (x1 - x0) * c - (y1 - y0) * s
            height = dv = v1 - v
            if dv < 0:
                v, u, dv, du, lower, upper = v1, u + du, -dv, -du, upper, lower
            m0, m1, m2, d0, d1, d2, d3 = _along_edge(table, lower, upper)
            # ∫∫f(v)·uᵖ dA = ∮f(v)·uᵖ⁺¹/(p + 1) dv
            a0, a1 = u * m0 + du * m1, u * m1 + du * m2
            b0, b1, b2 = u * d0 + du * d1, u * d1 + du * d2, u * d2 + du * d3
            n += height * a0
            mv += height * (v * a0 + dv * a1)
            kn += height * b0
            knv += height * (v * b0 + dv * b1)
            kvv += height * (v * v * b0 + dv * (2 * v * b1 + dv * b2))
            if not is_folded:
                c0, c1 = u * b0 + du * b1, u * b1 + du * b2
                mu += height * (u * a0 + du * a1) * 0.5
                knu += height * c0 * 0.5
                kuv += height * (v * c0 + dv * c1) * 0.5
                kuu += height * (u * c0 + du * c1) * (1 / 3)
        edge = unsigned(laws[law, EDGES_END])
        half = k * laws[law, REACH]
        for i in range(point, unsigned(laws[law, POINTS_END])):
            v, u = points[i, X] * s + points[i, Y] * c, points[i, X] * c - points[i, Y] * s
            here = strain + k * v
            if here + half < dead_below or here - half > dead_above:
                continue
            if half > 1e-7 * abs(here) + 1e-12:  # the mean over its depth, which has no jump
                lower = _read(laws, table, buckets, law, here - half)
                upper = _read(laws, table, buckets, law, here + half)
                per = points[i, AREA] / (upper.strain - lower.strain)
                force, stiffness = (
                    per * (upper.sum0 - lower.sum0),
                    per * (upper.stress - lower.stress),
                )
            else:
                row = row_at(laws, table, buckets, law, here)
                stiffness = table[row, SLOPE] * points[i, AREA]
                force = table[row, STRESS] * points[i, AREA]
                force += stiffness * (here - table[row, STRAIN])
            n, mv, mu = n + force, mv + force * v, mu + force * u
            kn, knv, knu = kn + stiffness, knv + stiffness * v, knu + stiffness * u
            kvv, kuv = kvv + stiffness * v * v, kuv + stiffness * u * v
            kuu += stiffness * u * u
        point = unsigned(laws[law, POINTS_END])
    return Forces(
        n,
        c * mv - s * mu,
        s * mv + c * mu,
        kn,
        c * knv - s * knu,
        s * knv + c * knu,
        c * c * kvv - 2 * c * s * kuv + s * s * kuu,
        c * s * (kvv - kuu) + (c * c - s * s) * kuv,
        s * s * kvv + 2 * c * s * kuv + c * c * kuu,
    )
