"""What the code methods make of a section. Figures for the files in cases/faults come from a
separate calculation."""

import math
import warnings

import numpy as np
import pytest
import shapely
from builders import circular, column, fault
from pytest import approx

import fibersec as fs
from validation.common import example


def code_diagram(section, method, **arguments):
    return fs.interaction(section, method=method, **arguments)


def test_the_aci_notch():
    box = fault("aci-box")
    diagram, surface = code_diagram(box, "aci318"), fs.interaction_surface(box, 8, 5, "aci318")
    assert surface.utilisation(20500e3, 12500e6) == approx(1.118, abs=0.002)
    balanced, controlled = (diagram.control_points[n] for n in ("balanced", "tension controlled"))
    assert (balanced.moment, controlled.moment) == approx((11190e6, 14950e6), rel=1e-3)
    assert balanced.axial < 20500e3 < controlled.axial
    outline = shapely.Polygon(np.column_stack([diagram.moment, diagram.axial]))
    assert outline.is_valid
    assert not outline.contains(shapely.Point(12500e6, 20500e3))
    assert surface.utilisation(diagram.axial, diagram.mx, diagram.my) == approx(1, abs=0.003)
    least = diagram.moment_at(20500e3)
    assert least == approx(surface.moment_at(20500e3))
    assert least < balanced.moment
    assert surface.utilisation(20500e3, least) == approx(1, abs=0.003)


@pytest.mark.parametrize("eccentricity", [560, 610, 690])
def test_a_short_column_meets_the_notch_on_its_ray(eccentricity):
    box = fault("aci-box")
    on_ray = fs.interaction_surface(box, 8, 5, "aci318").axial_at(0, eccentricity)
    assert fs.slender_capacity(box, 0, eccentricity, "aci318").capacity == approx(on_ray, rel=0.003)


def test_a_spiral_that_does_not_conform_counts_as_ties():
    diagram = code_diagram(example("spiral-pier"), "aci318")
    assert diagram.axial.max() == approx(14566e3, rel=1e-4)
    assert "25.7.3" in diagram.notes[0]


@pytest.mark.parametrize(
    ("spiral", "bars", "why"),
    [
        ({}, 8, None),
        ({"diameter": 10, "fy": 400}, 8, "ratio of 0.99%"),
        ({"diameter": 20, "spacing": 100}, 8, "clear pitch"),
        ({"spacing": 30}, 8, "clear pitch"),
        ({"diameter": 8, "spacing": 35, "fy": 690}, 8, "thinner"),
        ({}, 5, "six bars"),
    ],
)
def test_each_condition_on_a_spiral(spiral, bars, why):
    steel = fs.Spiral(**{"diameter": 12, "spacing": 60, "fy": 420} | spiral)
    diagram = code_diagram(circular(steel, bars=[fs.RingBars(diameter=28, count=bars)]), "aci318")
    area = bars * math.pi * 14**2
    squash = 0.85 * 30 * (math.pi * 300**2 - area) + 450 * area
    assert diagram.axial.max() == approx((0.8 * 0.65 if why else 0.85 * 0.75) * squash)
    assert why in diagram.notes[0] if why else not diagram.notes


def test_each_region_has_its_own_concrete():
    jacketed, bars = fault("jacketed"), 4 * math.pi * 100
    assert code_diagram(jacketed, "ec2").axial.max() == approx(5869e3, rel=1e-4)
    squash = 0.85 * (15 * 400**2 + 40 * (550**2 - 400**2 - bars)) + 500 * bars
    with pytest.warns(fs.RangeWarning, match="fc = 15"):
        assert code_diagram(jacketed, "aci318").axial.max() == approx(0.52 * squash)


def test_a_confined_region_is_no_stronger_than_fc(square):
    diagram = code_diagram(square.replace(concrete=fs.Concrete(fc=30)), "ec2")
    bars = 12 * math.pi * 12.5**2
    assert diagram.axial.max() == approx(20 * (500**2 - bars) + 450 / 1.15 * bars)
    assert "stronger than concrete.fc" in diagram.notes[0]


@pytest.mark.parametrize("method", ["aci318", "ec2"])
def test_a_steel_shape_is_refused(method):
    with pytest.raises(fs.InputError, match="'I shape' is not concrete"):
        code_diagram(fault("encased"), method)
    with pytest.raises(fs.InputError, match="'I shape' is not concrete"):
        fs.slender_capacity(fault("encased"), 3000, 50, method)


@pytest.mark.parametrize("name", ["no-compression-bars", "tension-only-bars"])
def test_bars_that_carry_no_compression(name):
    section, concrete = fault(name), 300 * 600 - 1000 * math.pi
    assert code_diagram(section, "ec2").axial.max() == approx(20 * concrete, rel=1e-3)
    with pytest.warns(fs.RangeWarning, match="rupture before they yield"):
        aci = code_diagram(section, "aci318")
    assert aci.axial.max() == approx(0.52 * 0.85 * 30 * concrete, rel=1e-3)
    assert aci.axial.min() == approx(-0.65 * 700 * 1000 * math.pi)
    with pytest.raises(fs.InputError, match="use 'exact'"):
        fs.to_opensees(section)


def test_a_region_must_carry_compression():
    with pytest.raises(fs.InputError, match="carries none"):
        fs.Region(points=shapely.box(0, 0, 300, 300), law=fault("tension-only-bars").steel)


def measured(strains, stresses):
    def both_ways(values):
        return [*(-v for v in values[::-1]), 0, *values]

    return fs.TableLaw(strains=both_ways(strains), stresses=both_ways(stresses))


SMOOTH = np.linspace(25, 600, 47)


@pytest.mark.parametrize(
    "steel",
    [
        fault("measured-steel").steel,
        measured([0.0004, 0.0027, 0.01, 0.1], [40, 500, 505, 600]),  # a seating toe
        measured([0.0005, 0.003, 0.01, 0.1], [0, 500, 505, 600]),  # slack
        measured(SMOOTH / 2e5 + 0.002 * (SMOOTH / 500) ** 20, SMOOTH),  # no plateau
    ],
)
def test_a_measured_steel_yields_at_its_offset(steel):
    diagram = code_diagram(fault("clean-steel").replace(steel=steel), "ec2")
    assert diagram.moment_at(0) == approx(332e6, rel=0.005)
    assert diagram.axial.min() == approx(-500 / 1.15 * 1000 * math.pi, rel=0.005)


def test_a_sharp_knee_is_the_yield_point():
    section = fault("clean-steel").replace(steel=measured([0.0025, 0.1], [500, 890]))
    assert code_diagram(section, "ec2", factored=False).axial.min() == approx(-500e3 * math.pi)


@pytest.mark.parametrize(("method", "most"), [("aci318", 690), ("ec2", 600)])
def test_steel_beyond_a_codes_range_warns(method, most):
    strong, usual = fault("aci-fy900"), column(steel=fs.Steel(fy=most))
    with pytest.warns(fs.RangeWarning, match=f"900 MPa .* {most} MPa .from memory"):
        assert code_diagram(strong, method).warnings
    with pytest.warns(fs.RangeWarning, match="900 MPa"):
        fs.slender_capacity(strong, 3000, 100, method)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not code_diagram(usual, method).warnings


@pytest.mark.parametrize(
    ("steel", "fy"),
    [
        (measured([0.0008, 0.0015, 0.0032, 0.02, 0.3], [160, 210, 240, 320, 620]), 240),
        (measured([0.0014, 0.012, 0.05, 0.15], [280, 280, 480, 650]), 280),
    ],
)
def test_a_steel_that_hardens_to_over_twice_its_yield(steel, fy):
    diagram = code_diagram(fault("clean-steel").replace(steel=steel), "aci318", factored=False)
    assert diagram.axial.min() == approx(-fy * 1000 * math.pi, rel=0.005)


def test_a_bar_with_no_compression_does_not_fail_in_it():
    steel = fs.TableLaw(strains=[-0.1, -0.0025, 0, 0.001], stresses=[-500, -500, 0, 0])
    squash = fs.stub_column(column(steel=steel, confinement=[])).squash
    assert squash == approx(40 * (500**2 - 12 * math.pi * 12.5**2))
