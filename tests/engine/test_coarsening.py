"""The engine's few edges against the drawn shapes, and its quick peaks against whole curves."""

import math

import numpy as np
import pytest
import shapely
from builders import circular, column
from pytest import approx

import fibersec as fs
from fibersec.engine.coarsening import coarsen
from validation.common import EXAMPLES
from validation.realistic_columns import KINDS, column as realistic


def coarsened(shape, sag=0.0025):
    ring = shapely.get_coordinates(shapely.orient_polygons(shape))
    room, edges = np.empty((2, len(ring), 4))
    edges = edges[: coarsen(ring, (0.0, 0.0), 250.0, sag, room, edges)]
    assert edges[:, :2] == approx(np.roll(edges[:, 2:], 1, axis=0), abs=1e-9)
    return shapely.Polygon(edges[:, :2])


def disc(x, radius):
    return shapely.Point(x, 0).buffer(radius, quad_segs=24)


@pytest.mark.parametrize(
    "shape",
    [
        disc(40, 250),
        disc(-150, 250).union(disc(150, 250)),
        shapely.box(-200, -300, 200, 300).buffer(50, quad_segs=24),
        shapely.box(-250, -250, 250, 250).difference(disc(300, 150)),
    ],
)
def test_arcs_keep_their_area_and_symmetry_in_fewer_edges(shape):
    coarse = coarsened(shape)
    assert len(coarse.exterior.coords) < 0.6 * len(shape.exterior.coords)
    assert coarse.area == approx(shape.area, rel=1e-12)
    assert coarse.hausdorff_distance(shape) < 2 * 0.0025 * 250
    mirrored = shapely.transform(coarse, lambda points: points * (1, -1))
    assert coarse.hausdorff_distance(mirrored) < 1e-9


def test_corners_stay_as_they_are():
    ell = shapely.Polygon([(0, 0), (900, 0), (900, 30), (30, 30), (30, 900), (0, 900)])
    assert coarsened(ell).equals(ell)


def test_a_circles_stiffness_is_the_closed_forms():
    section = circular(bars=[], concrete=fs.Concrete(fc=30, modulus=3e4, tensile_strength=3))
    for angle in (0, 0.07, 1):
        _, mx, my = section.forces(-5e-5, 1e-8 * math.cos(angle), 1e-8 * math.sin(angle))
        assert math.hypot(mx, my) == approx(3e4 * math.pi * 600**4 / 64 * 1e-8, rel=1e-4)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_nested_zones_carry_what_each_zone_does_by_itself(path):
    section, strain = fs.load(path), 0.0015
    bars, layout = section.layout.bars, section.layout
    load = sum(
        zone.geometry.area * zone.law.stress(strain + zone.initial_strain) for zone in section.zones
    )
    for x, y, area, steel in zip(bars.x, bars.y, bars.area, bars.steel, strict=True):
        host = next(z for z in section.zones if z.geometry.intersects(shapely.Point(x, y)))
        own = bars.laws[steel].stress(strain + bars.initial_strains[steel])
        load += area * (own - layout.deduct_bars * host.law.stress(strain + host.initial_strain))
    assert section.forces(strain)[0] == approx(load, rel=1e-4)


def test_a_hole_in_cracking_concrete_loses_its_stress_over_its_depth():
    section = column(
        concrete=fs.Concrete(fc=30, modulus=3e4, tensile_strength=3),
        confinement=[],
        bars=[fs.PointBars(area=400, points=[(0, 0)])],
    )
    plane = -1e-4, 1e-6, 0.0  # the crack's tip is at the bar's centre, so half the hole is cracked
    hole = section.replace(deduct_bars=False).forces(*plane)[0] - section.forces(*plane)[0]
    assert hole == approx(200 * 3e4 * (-1e-4 + 5e-6), rel=1e-4)


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_a_diagrams_peaks_are_those_of_the_whole_curves(seed):
    section = fs.Section.from_dict(realistic(seed)[1])
    diagram = fs.interaction(section, 25, 3)
    loads = np.array([0.5 * diagram.axial.min(), 0, *diagram.axial.max() * np.arange(1, 9) / 10])
    peaks = [fs.moment_curvature(section, axial, 25, 2).peak.moment for axial in loads]
    assert diagram.moment_at(loads) == approx(peaks, abs=1e-3 * max(peaks))
