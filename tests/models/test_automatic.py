"""What `auto` picks, and that it has no unannounced cliff."""

import math

import numpy as np
import pytest
from builders import circular, column, ties, warned
from pytest import approx

import fibersec as fs
from validation import realistic_columns
from validation.common import example

STEEL = {"diameter": 12, "spacing": 75, "fy": 420}
FIVE = fs.MultiSpiral(**STEEL, pattern="five")


def at(fc, section, **changes):
    return section.replace(concrete=fs.Concrete(fc=fc), **changes)


@pytest.mark.parametrize(
    ("systems", "normal", "high"),
    [
        ([ties()], "mander", "wang"),
        ([fs.Spiral(**STEEL)], "mander", "razvi-saatcioglu"),
        ([FIVE], "mander", "razvi-saatcioglu"),
        ([ties(), FIVE], "yang", "razvi-saatcioglu"),
        ([fs.Straps(ratio=0.3)], "awang", "awang"),
        ([fs.Wrap(thickness=1, modulus=230e3, rupture_strain=0.015)], "lam-teng", "lam-teng"),
        ([fs.Pressure(pressure=4)], "attard-setunge", "attard-setunge"),
    ],
)
def test_the_automatic_choice(systems, normal, high):
    section = column(confinement=systems)
    assert [at(fc, section).cores[0].model for fc in (59, 60)] == [normal, high]
    assert ("switches" in warned(at, 60, section)) == (normal != high)


def test_two_coincident_spirals_are_one_spiral():
    pair = fs.MultiSpiral(**STEEL, spirals=[(0, 0, 508), (0.01, 0, 508)])
    bars = [fs.RingBars(diameter=25, count=12)]
    one, two = (circular(s, fc=50, bars=bars).cores[0].law for s in (fs.Spiral(**STEEL), pair))
    assert (one.peak_stress, two.peak_stress) == approx((65.0, 65.0), abs=0.1)
    assert two.ultimate_strain == approx(one.ultimate_strain, rel=1e-3)
    text = warned(circular, pair, fc=50, model="yang")
    assert "had a hoop" in text
    assert "no gain in strength" in text


@pytest.mark.parametrize("name", ["tied-square", "tied-ell", "spiral-pier", "five-spiral"])
def test_both_sides_of_60_mpa_name_both_models_with_their_figures(name):
    section = example(name)
    models = [at(fc, section).cores[0].model for fc in (59.9, 60)]
    for fc in (55, 59.9, 60, 65):
        text = warned(at, fc, section)
        for model in models:
            fcc = at(fc, section, model=model).cores[0].law.peak_stress
            assert f"'{model}' gives fcc = {fcc:.1f} MPa" in text
            assert "switches" not in warned(at, fc, section, model=model)
    assert "switches" not in warned(at, 50, section) + warned(at, 70, section)


@pytest.mark.parametrize(("fill", "model"), [(0.981, "wang"), (0.979, "legeron-paultre")])
def test_nearly_a_rectangle_is_announced(fill, model):
    cut = math.sqrt(2 * (1 - fill)) * 410
    hoop = [(-205, -205), (205, -205), (205, 205 - cut), (205 - cut, 205), (-205, 205)]
    section = column(bars=[], confinement=[ties(paths=[hoop])])
    text = warned(at, 80, section)
    assert at(80, section).cores[0].model == model
    assert "'wang' gives" in text
    assert "'legeron-paultre' gives" in text
    assert not warned(at, 40, section)


def test_every_jump_of_a_realistic_column_is_announced():
    jumps = 0
    for seed in range(60):
        spec, sides = realistic_columns.column(seed)[1], []
        for fc in (59.9, 60):
            section = fs.Section.from_dict(spec | {"concrete": spec["concrete"] | {"fc": fc}})
            loads = 0, 0.3 * 60 * section.layout.outline.area
            curves = [fs.moment_curvature(section, axial, points=2) for axial in loads]
            sides.append(
                (
                    np.array([fs.stub_column(section).squash, *(c.peak.moment for c in curves)]),
                    np.array([c.ductility or 1.0 for c in curves]),
                    "switches at fc = 60" in "".join(section.layout.cautions),
                )
            )
        strength, ductility, announced = zip(*sides, strict=True)
        if any(
            np.abs(np.log(a / b)).max() > math.log(most)
            for (a, b), most in ((strength, 1.05), (ductility, 1.2))
        ):
            jumps += 1
            assert all(announced), spec["name"]
    assert jumps


def test_a_given_pressure_is_continuous_in_strength_and_pressure():
    def law(fc, phi):
        found = fs.confined("auto", fs.Concrete(fc=fc), pressure=phi * fc)
        return found.peak_stress, found.peak_strain, found.ultimate_strain

    for fc in (20, 40, 59.95, 100):
        for phi in (0.02, 0.2, 0.25, 0.9):
            assert law(fc + 0.1, phi + 1e-4) == approx(law(fc, phi), rel=0.015)
    assert 81 <= round(law(40, 0.25)[0]) <= 89


def test_auto_takes_the_smaller_of_two_pressures_and_says_so():
    unequal = fs.Pressure(pressure=(8, 4))
    assert circular(unequal).cores[0].pressure == 4
    assert "takes the smaller, 4 MPa" in warned(circular, unequal)


def test_montoyas_option_still_picks_it():
    section = circular(fs.Pressure(pressure=4), model_options={"tensile_strength": "0.10fc"})
    assert section.cores[0].model == "montoya"


def test_montoya_warns_at_its_jumps_and_in_its_thin_category():
    def text(fc, phi):
        return warned(fs.confined, "montoya", fs.Concrete(fc=fc), phi * fc)

    assert "110.5 MPa in this category, HN" in text(40, 0.25)
    assert "75.2 MPa in this category, HH" in text(40.1, 0.25)
    assert "49.3 MPa in this category, LN, and 69.5" in text(30, 0.2)
    assert "6% of its tests" in text(25, 0.6)
    assert not text(30, 0.1) + text(80, 0.5)
