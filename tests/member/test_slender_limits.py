"""Slender columns that are unsymmetric, skew, reversed or very long. Figures for the files in
cases/faults come from a separate calculation."""

import math

import numpy as np
import pytest
from builders import MODULUS, elastic, fault, steps
from pytest import approx

import fibersec as fs
from validation import worked_examples as worked
from validation.common import example
from validation.slender_range import strapped

METHODS = ["general", "sine", "ma", "ec2", "gb50010", "aci318"]


def section_capacity(section, method, eccentricity, angle=0):
    surface = fs.interaction_surface(
        section, 4, 3, method if method in ("ec2", "aci318") else "peak"
    )
    turn = math.radians(angle)
    return surface.axial_at(eccentricity * math.sin(turn), eccentricity * math.cos(turn))


@pytest.mark.parametrize("method", METHODS)
def test_the_reversed_end_is_checked(method):
    section = fault("slender-reverse")
    result = fs.slender_capacity(section, 4000, (400, -380), method)
    assert result.capacity <= 1.002 * section_capacity(section, method, -380)
    assert result.moment == approx(result.resistance, rel=1e-3)
    assert method != "ec2" or result.capacity <= 698e3


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ends", [(150, -150), (0, 0)])
def test_even_ends_give_one_answer_from_either_side(method, ends):
    section = fault("slender-reverse")
    one, other = (fs.slender_capacity(section, 9000, ends, method, angle=a) for a in (0, 180))
    assert one.capacity == approx(other.capacity, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_skew_load_has_no_moment_across_it(method):
    section = fault("skew")
    capacity = fs.slender_capacity(section, 3000, 300, method, angle=45).capacity
    assert capacity < section_capacity(section, method, 300, 45)
    assert method != "ec2" or capacity <= 1143e3


def test_an_ell_is_skew_on_its_own_axes():
    assert (
        fs.slender_capacity(example("tied-ell"), 3000, 600, "ec2", axial=1.6e6).utilisation > 1.31
    )


def test_a_skew_stiffness_is_that_of_a_free_neutral_axis():
    result = fs.slender_capacity(
        fault("skew"), 3000, 300, "aci318", angle=45, options={"stiffness": "gross", "sustained": 0}
    )
    inertia = 2 / (12 / (300 * 900**3) + 12 / (900 * 300**3))
    assert steps(result)["(EI)eff"] == approx(0.4 * 57000 * (30 * fs.units.psi) ** 0.5 * inertia)


def test_a_block_holds_the_moments_direction():
    bars = [fs.PointBars(area=300, points=[(45, 0), (0, 45), (0, -45)])]
    section = strapped(0.12).replace(bars=bars)
    short = {"length": 0, "eccentricity": 600, "method": "ma", "axial": 50e3}
    block, fibers = (
        fs.slender_capacity(section, **short, options={"resistance": name}).resistance
        for name in ("block", "fibers")
    )
    assert block == approx(fibers, rel=0.04)
    assert block < fs.interaction(section).moment_at(50e3)


def test_sway_is_refused_by_the_non_sway_magnifier(tied):
    with pytest.raises(fs.InputError, match="non-sway"):
        fs.slender_capacity(tied, 4000, (100, -100), "aci318", effective_length_factor=2)


@pytest.mark.parametrize("method", ["general", "sine", "ma", "ec2", "gb50010"])
def test_unequal_ends_earn_nothing_under_sway(tied, method):
    options = {"c": 10} if method == "ec2" else None
    swaying = fs.slender_capacity(
        tied, 4000, (100, -100), method, effective_length_factor=2, options=options
    )
    assert swaying.capacity == approx(
        fs.slender_capacity(tied, 8000, 100, method, options=options).capacity
    )


def test_a_swaying_elastic_column_has_the_secant_moment():
    axial = 0.5 * math.pi**2 * MODULUS * 300**4 / 12 / 10_000**2
    result = fs.slender_capacity(
        elastic(300, 300), 5000, (20, -20), axial=axial, effective_length_factor=2
    )
    assert result.moment == approx(axial * 20 / math.cos(math.pi / 2 * 0.5**0.5), rel=0.005)


def test_eurocodes_c_is_8_under_a_constant_moment(tied):
    def capacity(ends, **options):
        return fs.slender_capacity(tied, 10_000, ends, "ec2", options=options).capacity

    assert capacity(100) == approx(2691e3, rel=1e-3)
    assert capacity(100, c=10) == approx(3119e3, rel=1e-3)
    assert capacity((100, 99.9)) == approx(2691e3, rel=0.003)


def test_the_concrete_centres_unbraced_column():
    # Sheet TCC53, recomputed with nbal = 0.4 and c = 10.
    steel = 3 * math.pi * 12.5**2
    section = worked.layered(450, 450, 45, [(45.5, steel), (404.5, steel)], fs.Steel(fy=500))
    result = fs.slender_capacity(
        section,
        3550,
        (25.2e6 / 2201e3, 0),
        "ec2",
        axial=2201e3,
        effective_length_factor=6622.8 / 3550,
        options={"alpha_cc": 0.85, "creep": 0.825},
    )
    assert result.moment == approx(195.04e6, rel=1e-3)


def test_great_creep_never_helps_a_longer_column(tied):
    deflections = [
        fs.slender_capacity(tied, length, 20, "ec2", axial=1e5, options={"creep": 10}).deflection
        for length in range(7000, 14000, 500)
    ]
    assert (np.diff(deflections) > -1e-9).all()


@pytest.mark.parametrize(
    ("method", "refused"), [("jiang-teng", 15_000), ("ma", 48_000), ("gb50010", 48_000)]
)
def test_a_length_factor_is_refused_before_it_helps(method, refused):
    section = fault("wrapped")
    loads = [
        fs.slender_capacity(section, refused * s, 30, method).capacity for s in (0.3, 0.6, 0.69)
    ]
    assert loads == sorted(loads, reverse=True)
    with pytest.raises(fs.InputError, match="deflect less"):
        fs.slender_capacity(section, refused, 30, method)


@pytest.mark.parametrize(
    ("straps", "length", "what"), [(0.12, 1500, "l/D = 10"), (0.25, 600, "ρv = 0.25")]
)
def test_ma_warns_beyond_its_tests(straps, length, what):
    with pytest.warns(fs.RangeWarning, match=f"beyond .* {what}"):
        fs.slender_capacity(strapped(straps), length, 30, "ma")
    assert not fs.slender_capacity(strapped(0.12), 600, 30, "ma")._cautions


def test_a_shortcut_says_when_it_exceeds_the_exact_capacity():
    section = strapped(0.09, 0.04)
    exact = fs.slender_capacity(section, 4500, 150).capacity
    with pytest.warns(fs.RangeWarning) as caught:
        result = fs.slender_capacity(section, 4500, 150, "ma")
    assert f"{result.capacity / exact - 1:.0%} above the exact capacity of" in str(
        caught[-1].message
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ends", [(250, 125), (0, 0)])
def test_the_reference_point_moves_no_capacity(tied, method, ends):
    moved = fs.slender_capacity(tied.replace(reference=(0, 250)), 9000, np.add(ends, -250), method)
    assert moved.capacity == approx(
        fs.slender_capacity(tied, 9000, ends, method).capacity, rel=2e-3
    )


@pytest.mark.parametrize("method", ["general", "sine"])
def test_a_bow_lies_on_the_worse_side(method):
    section = fault("slender-reverse")
    one, other = (fs.slender_capacity(section, 8000, 0, method, bow=40, angle=a) for a in (0, 180))
    assert one.capacity == approx(other.capacity)
    assert one.capacity < fs.slender_capacity(section, 8000, 0, method).capacity
