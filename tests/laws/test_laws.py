import math

import numpy as np
import pytest
from builders import column
from pytest import approx

import fibersec as fs

POPOVICS = fs.Popovics(
    peak_stress=40, peak_strain=0.002, modulus=30000, ultimate_strain=0.005, tensile_strength=3
)
LAWS = [
    POPOVICS,
    fs.Steel(fy=500),
    fs.Steel(fy=500, fu=600, hardening="king"),
    fs.TableLaw(strains=[0, 0.002, 0.004], stresses=[0, 30, 20]),
    fs.FunctionLaw(function=lambda e: 30 * math.tanh(e / 0.001), ultimate_strain=0.004),
    fs.confined("mander", fs.Concrete(fc=30), pressure=3),
]


@pytest.mark.parametrize("law", LAWS)
def test_scalars_and_arrays_agree_and_nothing_extrapolates(law):
    end = law.ultimate_strain
    strains = [-1.0, -1e-5, 0.0, 0.3 * end, end, 1.001 * end, 1.0]
    for method in (law.stress, law.tangent):
        assert [method(e) for e in strains] == method(strains).tolist()
        assert isinstance(method(1e-4), float)
    assert law.stress(end) > 0
    assert law.stress([-1.0, 0.0, 1.001 * end, 1.0]).tolist() == [0, 0, 0, 0]


def test_popovics_in_closed_form():
    # r = 30000/(30000 − 20000) = 3
    assert POPOVICS.stress(0.004) == approx(40 * 2 * 3 / (2 + 8))
    assert POPOVICS.tangent(0.001) == approx(20000 * 6 * (1 - 0.125) / (2 + 0.125) ** 2)
    assert POPOVICS.stress([-1e-4, -1.01e-4]) == approx([-3, 0])


@pytest.mark.parametrize("hardening", ["parabolic", "king", "linear"])
def test_hardening_ends_at_fu(hardening):
    steel = fs.Steel(fy=500, fu=600, ultimate_strain=0.045, hardening=hardening)
    assert steel.stress([-0.045, 0.001, 0.0025, 0.045]) == approx([-600, 200, 500, 600])


def test_steel_between_yield_and_rupture():
    assert fs.Steel(fy=400, hardening_ratio=0.01).stress(0.012) == approx(420)
    assert fs.Steel(fy=400, fu=600, hardening_strain=0.02).stress([0.015, 0.06]) == approx(
        [400, 550]
    )
    m = (1.5 * 3.4**2 - 5.8) / 0.096  # King, with r = 0.08
    king = 400 * ((m * 0.04 + 2) / 4.4 + 0.04 * (60 - m) / (2 * 3.4**2))
    assert fs.Steel(fy=400, fu=600, hardening_strain=0.02, hardening="king").stress(0.06) == approx(
        king
    )


def test_cover_falls_on_a_line_from_twice_the_peak_strain():
    concrete = fs.Concrete(fc=40, modulus=30000, peak_strain=0.002, spalling_strain=0.006)
    assert column(concrete=concrete).zones[0].law.stress([0.004, 0.005, 0.006]) == approx(
        [24, 12, 0]
    )


def test_a_modulus_below_the_secant_is_refused():
    with pytest.raises(fs.InputError, match="secant modulus"):
        fs.Concrete(fc=110, peak_strain=0.002, modulus=49000)


@pytest.mark.parametrize("fc", [15, 30, 59, 60, 90, 130])
@pytest.mark.parametrize("given", [{}, {"peak_strain": 0.002}, {"modulus": 40000}])
def test_defaults_are_sound_at_every_strength(fc, given):
    section = column(concrete=fs.Concrete(fc=fc, **given))
    cover = section.zones[0].law
    assert cover.stress(cover.peak_strain) == approx(fc)
    assert cover.tangent(0) > fc / cover.peak_strain
    assert fs.moment_curvature(section, 1e6).peak.moment > 0


def test_a_function_gives_the_curve_of_the_law_it_copies(square):
    core = square.regions[0]
    copy = fs.FunctionLaw(function=core.law.stress, ultimate_strain=0.02)
    section = square.replace(regions=[fs.Region(points=core.points, law=copy), square.regions[1]])
    assert fs.moment_curvature(section, 2e6).peak.moment == approx(804.72e6, rel=1e-3)
    with pytest.raises(fs.InputError, match="TableLaw"):
        section.to_dict()


def test_a_models_law_can_fill_a_region_and_be_saved(square):
    law = fs.confined("mander", fs.Concrete(fc=30), pressure=3)
    section = square.replace(regions=[fs.Region(points=square.regions[1].points, law=law)])
    strain = np.linspace(0, law.ultimate_strain, 50)
    restored = fs.Section.from_dict(section.to_dict()).zones[0].law
    assert restored.stress(strain) == approx(law.stress(strain), abs=0.01)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.TableLaw(strains=[0, 0.002, 0.001], stresses=[0, 1, 2]), "must rise"),
        (lambda: fs.TableLaw(strains=[0.001, 0.002], stresses=[1, 2]), "zero stress"),
        (lambda: fs.TableLaw(strains=[-0.002, 0], stresses=[-30, 0]), "compression is positive"),
        (lambda: fs.FunctionLaw(function=lambda e: math.nan, ultimate_strain=0.01), "NaN"),
        (lambda: fs.Steel(fy=500, fu=400), "below fy"),
        (lambda: fs.Steel(fy=500, hardening="king"), "need fu"),
    ],
)
def test_bad_laws(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


@pytest.mark.parametrize("hole", [math.nan, math.inf])
def test_a_hole_that_only_the_refined_table_finds(hole):
    def stress(strain):
        return hole if 0 < strain < 1e-6 else 400 * math.sqrt(strain)

    with pytest.raises(fs.InputError, match="NaN or infinity"):
        fs.FunctionLaw(function=stress, ultimate_strain=0.01)
