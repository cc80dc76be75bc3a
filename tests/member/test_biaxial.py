"""The exact analysis about both axes."""

import math

import pytest
from builders import MODULUS, elastic, fault

import fibersec as fs
from validation import code_examples
from validation.common import example


def test_a_column_bent_about_its_strong_axis_buckles_at_the_weak_ones_euler_load():
    found = fs.slender_capacity(elastic(200, 600), 12000, 50, "biaxial")
    assert found.capacity == pytest.approx(
        math.pi**2 * MODULUS * 600 * 200**3 / 12 / 12000**2, rel=0.002
    )
    assert found.mode == "stability" and "out of the plane" not in " ".join(found.not_checked)


def test_an_elastic_column_follows_the_secant_formula_each_way():
    options = {"eccentricity_across": -20, "length_factor_across": 0.5}
    found = fs.slender_capacity(elastic(200, 600), 12000, 50, "biaxial", axial=2e6, options=options)
    steps = {value.name: value.value for value in found.values}
    for name, lever, inertia, length in (
        ("Mx", 50, 200 * 600**3, 12000),
        ("My", -20, 600 * 200**3, 6000),
    ):
        secant = 1 / math.cos(length / 2 * math.sqrt(2e6 / (MODULUS * inertia / 12)))
        assert steps[f"{name} at the worst section"] == pytest.approx(
            2e6 * lever * secant, rel=0.003
        )


@pytest.mark.parametrize("name", ["tied-square", "five-spiral", "filled-tube", "prestressed-pile"])
@pytest.mark.parametrize("more", [{"bow": 15}, {"support": "cantilever"}])
def test_held_across_it_is_the_analysis_in_one_plane(name, more):
    column = example(name), 7000, (90, -30)
    held = fs.slender_capacity(*column, "biaxial", options={"length_factor_across": 0.1}, **more)
    assert held.capacity == pytest.approx(fs.slender_capacity(*column, **more).capacity, rel=0.003)


def test_across_keeps_its_side_when_the_eccentricity_is_negative():
    ell, across = example("tied-ell"), "eccentricity_across"
    one = fs.slender_capacity(ell, 9000, -80, "biaxial", options={across: 40})
    other = fs.slender_capacity(ell, 9000, 40, "biaxial", angle=90, options={across: 80})
    assert one.capacity == pytest.approx(other.capacity, rel=0.001)


def test_it_is_below_both_planes_of_a_slender_oblong():
    section = fault("both-axes")
    both = fs.slender_capacity(section, 9000, 100, "biaxial", options={"eccentricity_across": 48})
    assert both.capacity < 0.9 * fs.slender_capacity(section, 9000, 48, angle=90).capacity


@pytest.mark.usefixtures("ops")
@pytest.mark.parametrize("name", code_examples.SPATIAL)
def test_it_agrees_with_a_corotational_column_in_opensees(name):
    assert code_examples.spatial_ratio(name) == pytest.approx(1, abs=0.01)
