"""Arcs and arches in the few edges that the integration needs, with their areas kept exactly.

Corners stay where they are, and so do the strain limits, which are read on the drawn shapes.
"""

import math

import numpy as np

from fibersec.common.arrays import Complexes, Floats

_CORNER = math.radians(25)  # an arch's own vertices turn less
_STRAIGHT = 0.25  # of the section's size: so long an edge is no part of an arc
_FEW = 16  # vertices
_SECTORS = 24  # a circle keeps a multiple, and so its symmetry about every 7.5°


def _crossed(one: Complexes, other: Complexes) -> Floats:
    return np.asarray((one.conj() * other).imag)


def _circle(ring: Complexes, sag: float) -> Complexes:
    count, centre = len(ring) - 1, ring[:-1].mean()
    spokes = ring[:-1] - centre
    radii = np.abs(spokes)
    least = math.pi * math.sqrt(radii[0] / (2 * sag))
    sides = next((n for n in range(_SECTORS, count, _SECTORS) if n >= least and not count % n), 0)
    if not sides or np.ptp(radii) > 1e-9 * radii[0]:
        return ring
    kept = spokes[(spokes.real.argmax() + count // sides * np.arange(sides + 1)) % count]
    fine, coarse = (n * math.sin(2 * math.pi / n) for n in (count, sides))
    return np.asarray(centre + kept * math.sqrt(fine / coarse))


def coarsened(ring: Complexes, size: float, tolerance: float) -> Complexes:
    """A closed ring whose chords sag by about `tolerance` of `size` at most."""
    if len(ring) <= _FEW:
        return ring
    run = ring[1:] - ring[:-1]
    if not (is_edge := np.abs(run) > 1e-9 * size).all():
        ring, run = np.append(ring[:-1][is_edge], ring[:-1][is_edge][0]), run[is_edge]
    length, behind = np.abs(run), np.arange(-1, len(run) - 1)
    turn, is_straight = np.abs(np.angle(run / run[behind])), length > _STRAIGHT * size
    is_corner = (turn > _CORNER) | is_straight | is_straight[behind]
    if not is_corner.any():
        return _circle(ring, tolerance * size)
    order = (is_corner.argmax() + np.arange(len(ring))) % len(run)
    ring, order = ring[order], order[:-1]
    starts = np.flatnonzero(is_corner[order])
    ends = np.append(starts, len(run))
    edges = ends[1:] - starts
    bend = np.add.reduceat(length[order], starts) * np.add.reduceat(
        (turn * ~is_corner)[order], starts
    )
    wanted = np.ceil(np.sqrt(bend * edges / np.maximum(edges - 1, 1) / (8 * tolerance * size)))
    pieces = np.minimum(np.maximum(wanted, 2).astype(int), edges)
    marks = np.append(0, pieces.cumsum())
    places = np.interp(np.arange(marks[-1] + 1), marks, ends)
    points, first = np.interp(places, np.arange(len(ring)), ring), marks[:-1]
    # Each stretch's inner points move along their normals until its area is back.
    normals = np.zeros_like(points)
    normals[1:-1] = -1j * (points[2:] - points[:-2])
    normals[marks] = 0
    lost = np.add.reduceat(_crossed(ring[:-1], ring[1:]), starts)
    lost -= np.add.reduceat(_crossed(points[:-1], points[1:]), first)
    linear = np.add.reduceat(np.abs(normals[:-1]) ** 2, first) + 1e-12 * size**2
    square = np.add.reduceat(_crossed(normals[:-1], normals[1:]), first)
    shares = 2 * lost / (linear + np.sqrt(np.maximum(linear**2 + 4 * square * lost, 0)))
    points[:-1] += shares.repeat(pieces) * normals[:-1]
    return np.asarray(points)
