"""Wraps and straps, alone and over inner steel."""

import math

import pytest
from builders import circular, column, ties, warned
from pytest import approx

import fibersec as fs
from fibersec.common.result import summary_of

WRAP = fs.Wrap(thickness=0.167, layers=3, modulus=230e3, rupture_strain=0.015)


def test_inner_ties_do_not_get_the_wraps_shape_factors():
    bare = column(
        shape=fs.Rectangle(width=300, depth=600, corner_radius=30),
        cover=30,
        concrete=fs.Concrete(fc=30, peak_strain=0.002),
        bars=[fs.PerimeterBars(diameter=20, along_width=3, along_depth=5)],
        confinement=[ties(legs_x=4, legs_y=3)],
    )
    inner, outer = bare.replace(confinement=[*bare.confinement, WRAP]).cores
    gross = 300 * 600 - (4 - math.pi) * 30**2
    arches, steel = (540**2 / 2 + 2 * 240**2) / (3 * gross), 1200 * math.pi / gross
    ks2 = math.sqrt(2) * (1 - arches - steel) / (1 - steel)
    rupture = 0.586 * 0.015
    from_wrap = ks2 * 2 * 230e3 * 0.501 * rupture / math.hypot(300, 600)
    for core, pressure in ((outer, from_wrap), (inner, from_wrap + bare.cores[0].pressure)):
        expected = 0.002 * (1.75 + 12 * pressure / 30 * (rupture / 0.002) ** 0.45)
        assert core.law.ultimate_strain == approx(expected, rel=1e-4)


@pytest.mark.parametrize("jacket", [WRAP, fs.Straps(ratio=0.12)], ids=["wrap", "straps"])
def test_a_jacket_that_cuts_a_curve_short_says_so(jacket):
    bare = column(shape=fs.Rectangle(width=500, depth=500, corner_radius=30))
    systems = [*bare.confinement, jacket]
    short, long = (fs.moment_curvature(s, 2e6) for s in (bare.replace(confinement=systems), bare))
    assert (short.ended_by, long.ended_by) == ("jacket rupture", "core crushing")
    assert short.ductility < long.ductility / 2
    (note,) = summary_of(short).notes
    assert "bare column goes further" in note
    assert f"ductility of {long.ductility:.4g}" in note
    text = warned(bare.replace, confinement=systems)
    assert f"the core lasts to {bare.cores[0].law.ultimate_strain:.3g}" in text


def test_a_jacket_that_lengthens_the_curve_needs_no_note():
    curve = fs.moment_curvature(circular(WRAP), 2e6)
    assert (curve.ended_by, list(summary_of(curve).notes)) == ("jacket rupture", [])
    given = circular(WRAP, core_ultimate_strain=0.005)
    assert fs.moment_curvature(given, 2e6).ended_by == "core crushing"
