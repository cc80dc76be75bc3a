import math

import pytest
from builders import column, ties
from pytest import approx

import fibersec as fs

CONCRETE = fs.Concrete(fc=30, modulus=25_000)


def test_a_singly_reinforced_beam_by_the_textbook():
    bars = [fs.PointBars(area=750, points=[(-80, -250), (80, -250)], steel=fs.Steel(fy=400))]
    beam = fs.Section(shape=fs.Rectangle(width=300, depth=600), concrete=CONCRETE, bars=bars)
    found, share = fs.properties(beam), 8 * 1500 / (300 * 550)
    depth = 550 * (math.sqrt(2 * share + share**2) - share)
    assert (found.gross.area, found.gross.ix) == approx((180_000, 300 * 600**3 / 12))
    assert found.transformed.area == approx(180_000 + 7 * 1500)
    assert found.transformed.centroid == approx((0, -250 * 7 * 1500 / 190_500))
    assert found.cracked.centroid == approx((0, 300 - depth))
    assert found.cracked.ix == approx(100 * depth**3 + 8 * 1500 * (550 - depth) ** 2)
    assert fs.properties(beam.replace(bars=[])).cracked is None


def test_an_equal_angles_principal_axes():
    points = [(0, 0), (600, 0), (600, 200), (200, 200), (200, 600), (0, 600)]
    gross = fs.properties(fs.Section(shape=fs.Polygon(points=points), concrete=CONCRETE)).gross
    own = (200 * 600**3 + 400 * 200**3) / 3 - 200_000 * 220**2
    product = (200**2 * 600**2 + (600**2 - 200**2) * 200**2) / 4 - 200_000 * 220**2
    assert gross.centroid == approx((220, 220))
    assert (gross.ixy, *gross.principal) == approx((product, own - product, own + product))
    assert gross.angle == approx(-45)


@pytest.mark.parametrize("legs", [2, 4])
def test_the_mass_of_steel(legs):
    found = fs.properties(column(confinement=[ties(legs_x=legs, legs_y=legs)]))
    assert found.longitudinal_mass == approx(12 * math.pi * 25**2 / 4 * 7850e-6)
    assert found.transverse_mass == approx(2 * legs * 410 * math.pi * 25 / 100 * 7850e-6)
