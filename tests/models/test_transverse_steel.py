"""Transverse steel that is sparser or more brittle than a model assumes."""

import math

import pytest
from builders import circular, column, ties, warned
from pytest import approx

import fibersec as fs

SPARSE = {"diameter": 12, "spacing": 600, "fy": 420}


@pytest.mark.parametrize("model", ["razvi-saatcioglu", "saatcioglu-razvi"])
def test_a_sparse_spiral_that_counts_in_full_warns(model):
    text = warned(circular, fs.Spiral(**SPARSE), fc=50, model=model)
    assert "100% effective" in text
    assert f"only {1 - 588 / (2 * 508):.0%}" in text
    assert not warned(circular, fs.Spiral(**SPARSE | {"spacing": 100}), fc=50, model=model)
    assert not warned(circular, fs.Spiral(**SPARSE), fc=50, model="mander")


def test_every_kind_of_sparse_steel_warns():
    spirals, straps = (
        fs.MultiSpiral(**SPARSE, pattern="five"),
        fs.Straps(width=30, thickness=2, layers=4, spacing=300, fy=900),
    )
    for text in (
        warned(circular, fs.Hoops(**SPARSE), fc=80),
        warned(column, confinement=[ties(), spirals], concrete=fs.Concrete(fc=80)),
        warned(column, confinement=[ties(spacing=400)], model="kent-park"),
        warned(circular, straps, diameter=300, fc=60),
    ):
        assert "midway between levels" in text


def four_spirals(rupture_strain, **changes):
    steel = {"diameter": 10, "spacing": 50, "fy": 420, "rupture_strain": rupture_strain}
    confinement = [fs.Ties(**steel), fs.MultiSpiral(**steel, pattern="four")]
    return column(concrete=fs.Concrete(fc=25), bars=[], confinement=confinement, **changes)


def test_yangs_law_ends_no_later_than_its_steel_fractures():
    volume = math.pi * 25 * (4 * 410 + 4 * math.pi * 190) / (410**2 * 50)
    brittle, tough = four_spirals(0.03), four_spirals(0.2).cores[0]
    priestley = 0.004 + 1.4 * volume * 420 * 0.03 / tough.law.peak_stress
    assert [zone.law.ultimate_strain for zone in brittle.zones[1:]] == approx([priestley] * 2)
    assert tough.law.ultimate_strain == approx(0.002 * (2 + 41.81 * (tough.pressure / 25) ** 0.76))
    assert four_spirals(0.03, core_ultimate_strain=0.04).cores[0].law.ultimate_strain == 0.04


def test_a_models_own_strain_past_the_steels_fracture_warns():
    for rupture_strain, warns in ((0.01, True), (0.1, False)):
        straps = fs.Straps(ratio=0.3, rupture_strain=rupture_strain)
        for text in (
            warned(four_spirals, rupture_strain, model="ec2"),
            warned(circular, straps, fc=60),
        ):
            assert ("the steel fractures at" in text) == warns


def test_high_grades_need_their_own_rupture_strain(tmp_path):
    def build(core_ultimate_strain=None, **steel):
        return column(confinement=[ties(**steel)], core_ultimate_strain=core_ultimate_strain)

    build(fy=1387).save(tmp_path / "saved.toml")
    for text in (
        warned(build, fy=1387),
        warned(fs.load, tmp_path / "saved.toml"),
        warned(circular, fs.Spiral(diameter=10, spacing=80, fy=900)),
    ):
        assert "rupture_strain of 0.1 suits mild steel" in text
    assert not warned(build, fy=1387, rupture_strain=0.04)
    assert not warned(build, 0.015, fy=1387)
    assert not warned(build, fy=690)
