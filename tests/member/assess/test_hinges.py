import pytest
from builders import circular, column, steps, ties
from pytest import approx

import fibersec as fs
from fibersec.codes.asce41.hinges import rotations
from fibersec.codes.caltrans import capacity
from fibersec.units import inch, kip, kipft, ksi

pytestmark = pytest.mark.filterwarnings("ignore::fibersec.RangeWarning")


@pytest.mark.parametrize(("is_round", "a", "b"), [(False, 0.0285, 0.0483), (True, 0.0439, 0.0658)])
def test_asce_41s_tables_by_hand(is_round, a, b):
    found = [value.value for value in rotations(0.3, 0.01, 0.3, 50, 525, is_round)]
    assert found == approx([a, b, 0.12, min(0.15 * a, 0.005), 0.5 * b, 0.7 * b], abs=5e-5)


def test_asce_41_gives_nothing_under_a_high_load_or_with_too_few_ties():
    assert rotations(0.7, 0.001, 1.0, 30, 420, False).b.value == 0
    assert rotations(0.1, 0.0004, 0.5, 30, 420, False).a.value == 0


def test_the_backbone_pastes_as_nine_rows(command, tmp_path):
    column().save(tmp_path / "s.toml")
    status, out, _ = command("assess", tmp_path / "s.toml", "--length", "3m", "--paste")
    side = fs.assess(column(), length=3000).asce41().positive
    rows = [tuple(map(float, line.split("\t"))) for line in out.splitlines()]
    half = [(1, 0), (side.peak_ratio, side.a), (0.24, side.a), (0.24, side.b)]
    expected = [*((-m, -r) for m, r in half[::-1]), (0, 0), *half]
    assert status == 0 and rows == [approx(row, rel=1e-3) for row in expected]


def test_a_hinge_yields_no_later_than_its_shear_strength_allows():
    hinge = fs.assess(column(confinement=[ties(spacing=300)]), 1e6, length=1000).asce41()
    assert hinge.positive.yield_moment * hinge.positive.peak_ratio == approx(
        steps(hinge)["VCol0"] * 1000
    )
    assert "shear governs" in " ".join(hinge.warnings)


def test_an_unsymmetric_hinge_has_two_sides():
    rows = [
        fs.RowBars(diameter=size, count=4, start=(-187, y), end=(187, y))
        for size, y in ((25, -187), (12, 187))
    ]
    hinge = fs.assess(column(bars=rows), length=2500).asce41()
    reverse = fs.moment_curvature(column(bars=rows), angle=180).nominal.moment
    assert hinge.negative.yield_moment == approx(reverse)
    assert hinge.positive.yield_moment > 2 * reverse


def test_caltranss_pier_against_another_program():
    """maciejmikulewiczpl-ux/seismic-column, run on a 72 in pier with 26 #14 bars."""
    pier = circular(
        fs.Hoops(diameter="#8", spacing="5 in", fy="60 ksi"),
        diameter=72 * inch,
        fc=4 * ksi,
        cover="2 in",
        steel=fs.Steel(fy="60 ksi"),
        bars=[fs.RingBars(diameter="#14", count=26)],
    )
    hinge = fs.assess(pier, 1694 * kip, length=528 * inch).caltrans()
    assert hinge.hinge_length == approx(59.51 * inch, rel=0.002)
    assert hinge.plastic_moment == approx(13_279 * kipft, rel=0.015)
    assert hinge.overstrength_shear == approx(362 * kip, rel=0.015)
    assert hinge.yield_displacement == approx(7.07 * inch, rel=0.02)
    assert hinge.displacement_capacity == approx((7.07 + 27.7) * inch, rel=0.03)
    assert steps(hinge)["Vs"] == approx(997.7 * kip, rel=0.002)


@pytest.mark.parametrize(("ductility", "shear"), [(3, 746.6), (5, 249.7)])
def test_caltranss_concrete_shear_by_hand(ductility, shear):
    area, pressure = 4071.5 * inch**2, 0.00943 * 60 * ksi
    found = capacity.concrete_shear(4 * ksi, area, 1694 * kip, pressure, ductility)
    assert found.value == approx(shear * kip, rel=0.005)


def test_caltrans_says_what_it_does_not_cover():
    said = " ".join(fs.assess(column(), 3e6, length=3000).caltrans().warnings)
    assert all(part in said for part in ("another grade", "0.15·fc·Ag", "shear is not checked"))
    wrapped = circular(fs.Wrap(thickness=1, modulus=2e5, rupture_strain=0.015))
    with pytest.raises(fs.InputError, match="no jacket"):
        fs.assess(wrapped, length=3000).caltrans()
