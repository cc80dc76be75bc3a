import itertools
import json
import math

import numpy as np
import pytest
import shapely
from builders import circular, column, elastic, steps, ties, warned
from pytest import approx

import fibersec as fs
from fibersec.member.assess.response import FITTED
from validation import seismic
from validation.common import ROOT, crushing_load, example
from validation.experiments import mean_and_variation, ratios
from validation.peer_columns import read_specimens
from validation.peer_predictions import peak
from validation.properties import section_of

pytestmark = pytest.mark.filterwarnings("ignore::fibersec.RangeWarning")

TIE = math.pi * 10**2 / 4
STRAPS = {"width": 32, "thickness": 0.8, "spacing": 64, "fy": 800}


def spiral(spacing):
    return fs.Spiral(diameter=10, spacing=spacing, fy=420)


def strength(section, model, axial=2e6, length=1500, **more):
    return fs.assess(section, axial, length=length, shear_model=model, **more).shear_strength[0]


def test_a_tied_columns_shear_strengths_by_hand():
    section, steel = column(), 4 * TIE * 420 / 100
    x = fs.moment_curvature(section, 2e6).nominal.depth
    cracking, strut, bars = 0.5 * 40**0.5, 2e6 * (500 - x) / 3000, 12 * 490.87 / 250_000
    concrete = 0.8 * 250_000 * cracking * math.sqrt(1 + 8 / cracking)
    expected = {
        "asce41": steel * 400 + concrete / (1500 / 400),
        "sezen-moehle": steel * 437.5 + concrete / (1500 / 437.5),
        "kowalsky-priestley": (0.5 + 20 * bars) * 0.29 * 40**0.5 * 200_000
        + steel * (460 - x) * 3**0.5
        + strut,
        "en1998-3": 0.16 * 100 * bars * (1 - 0.16 * 3) * 40**0.5 * 500 * 437.5
        + steel * 375
        + strut,
    }
    assert {name: strength(section, name) for name in expected} == approx(expected, rel=1e-4)


def test_asce_41s_strength_falls_by_three_tenths():
    result = fs.assess(circular(spiral(50)), 0, length=2500, shear_model="asce41")
    ductility = result.displacement / result.yield_displacement
    assert ductility.max() > 6
    expected = result.shear_strength[0] * np.interp(ductility, [2, 6], [1, 0.7])
    assert result.shear_strength == approx(expected)


@pytest.mark.parametrize(
    ("added", "force"),
    [
        (fs.Straps(**STRAPS), 2 * 0.8 * 32 / 64 * 800),
        (fs.Wrap(thickness=0.5, modulus=2e5, rupture_strain=0.015), 2 * 0.5 * 2e5 * 0.004),
        (fs.Spiral(diameter=10, spacing=50, fy=420, core_diameter=400), 2 * TIE * 420 / 50),
        (ties(paths=[[(0, 205), (205, 0), (0, -205), (-205, 0)]]), 2**0.5 * TIE * 420 / 100),
    ],
    ids=["straps", "wrap", "spiral", "diamond"],
)
def test_each_system_adds_its_steel_to_the_shear_strength(added, force):
    plain, more = (column(confinement=[ties(), *extra]) for extra in ([], [added]))
    assert strength(more, "asce41") - strength(plain, "asce41") == approx(force * 400, rel=1e-3)


def test_only_the_legs_along_the_push_count():
    section = column(confinement=[ties(legs_x=2, legs_y=4)])
    gain = strength(section, "asce41") - strength(section, "asce41", angle=90)
    assert gain == approx(2 * TIE * 420 / 100 * 400, rel=1e-6)


def test_the_published_drifts_by_hand():
    result, n, tie_ratio = fs.assess(column(), 2e6, length=2500), 0.2, 4 * TIE / 50_000
    volume = 8 * TIE / 41_000 * 420 / 40
    buckling = 0.0325 * (1 + 40 * volume * 25 / 500) * (1 - n) * 1.5
    shear = steps(result)["nominal moment"] / 2500 / (500 * 437.5) / (40 * 40**0.5)
    held = 0.02 + 40 * tie_ratio
    capping = 0.186 * 0.16**n * held**0.43 * 0.54**0.4 * 0.66 ** (0.4 * 4.5**0.5) * 2.27**0.23562
    plastic = 0.7 * capping + 0.1 * min(0.1, 0.76 * 0.031**n * held**1.02)
    assert result.estimates["Berry-Eberhard"] == approx(2500 * buckling, rel=1e-4)
    assert result.estimates["Elwood-Moehle"] == approx(
        2500 * (0.03 + 4 * tie_ratio - shear - n / 40)
    )
    assert result.estimates["Haselton"] == approx(result.yield_displacement + 2500 * plastic, 1e-4)


def test_a_slender_unloaded_column_yields_as_a_cracked_beam_that_slips():
    section = column(bars=[fs.PerimeterBars(diameter=25, along_width=4, along_depth=2)])
    result, yielding = fs.assess(section, length=5000), fs.moment_curvature(section)
    curvature, parts = yielding.bilinear("priestley").yield_curvature, steps(result)
    assert parts["its flexure"] == approx(curvature * 5000**2 / 3, rel=0.01)
    assert parts["its bar slip"] == approx(5000 * 25 * 450 * curvature / (6.4 * 40**0.5), rel=1e-4)
    assert result.stiffness * result.yield_displacement == approx(parts["nominal moment"] / 5000)


def test_fixed_ends_are_two_cantilevers():
    one = fs.assess(column(), 2e6, length=1500)
    two = fs.assess(column(), 2e6, length=3000, support="fixed")
    assert (two.force, two.stiffness) == approx((one.force, one.stiffness / 2))
    assert two.ultimate_range == approx(tuple(2 * moved for moved in one.ultimate_range))


def test_fewer_ties_lead_from_flexure_to_shear():
    results = [
        fs.assess(column(confinement=[ties(spacing=spacing)]), 1e6, length=1600)
        for spacing in (60, 200, 450)
    ]
    assert [result.mode for result in results] == ["flexure", "flexure-shear", "shear"]
    assert ["shear failure" in result.states for result in results] == [False, True, True]
    assert results[2].force < results[2].shear_strength[0]


@pytest.mark.parametrize("share", [0.1, 0.4])
@pytest.mark.parametrize(
    "sections",
    [
        [column(confinement=[ties(spacing=s, legs_x=4, legs_y=4)]) for s in (200, 100, 50)],
        [column(confinement=[ties(), *more]) for more in ([], [spiral(100)], [spiral(50)])],
        [
            circular(spiral(75)),
            *(circular(spiral(75), fs.Straps(**STRAPS, layers=n)) for n in (1, 2, 4)),
        ],
    ],
    ids=["ties", "spiral", "straps"],
)
def test_more_confinement_gives_more_drift(sections, share):
    results = [fs.assess(one, share * crushing_load(one), length=3000) for one in sections]
    assert {result.mode for result in results} == {"flexure"}
    assert all(
        a.ultimate_displacement < b.ultimate_displacement for a, b in itertools.pairwise(results)
    )


def test_the_drift_answers_to_the_cores_own_law():
    short, long = (
        fs.assess(column(core_ultimate_strain=strain), 3e6, length=2500) for strain in (0.008, 0.02)
    )
    assert short.ultimate_displacement < 0.85 * long.ultimate_displacement
    assert short.estimates["Haselton"] == approx(long.estimates["Haselton"], rel=0.01)


def test_a_walls_end_hoops_carry_no_shear_but_its_web_bars_do():
    wall = fs.load(ROOT / "fibersec" / "io" / "starters" / "wall.toml")
    said = warned(fs.assess, wall, 2e6, length=6000)
    assert "no transverse steel crosses the web" in said and "not to a wall" in said
    bare, barred = (strength(wall, "asce41", length=6000, web_ratio=r) for r in (0, 0.0025))
    assert barred - bare == approx(0.0025 * 300 * 420 * 1600)
    result = fs.assess(wall, 2e6, length=6000)
    assert "Haselton" not in result.estimates and "axial failure" not in result.states
    with pytest.raises(fs.InputError, match="tables of their own"):
        result.asce41()


def test_a_hollow_pier_carries_shear_in_its_webs():
    shape = fs.Rectangle(width=1200, depth=1200, wall=200)
    pier = column(shape=shape, confinement=[], bars=[fs.PerimeterBars(diameter=25, spacing=200)])
    assert strength(pier, "asce41", 0, 6000) == approx(0.8 * 400 * 1200 * 0.5 * 40**0.5 / 4)


def test_the_weaker_way_and_a_free_top_are_warned_of():
    rows = [
        fs.RowBars(diameter=d, count=4, start=(-187, y), end=(187, y))
        for d, y in ((25, -187), (12, 187))
    ]
    strong, weak = (fs.assess(column(bars=rows), 5e5, length=2500, angle=a) for a in (0, 180))
    assert f"{weak.force / strong.force:.0%} of this force" in " ".join(strong.warnings)
    ell = fs.assess(example("tied-ell"), 1e6, length=4000)
    assert "free to move sideways" in " ".join(ell.warnings)


def test_turning_a_section_with_the_push_changes_nothing():
    outline = shapely.box(-200, -300, 200, 300)
    results = [
        fs.assess(
            column(
                shape=shapely.affinity.rotate(outline, -angle),
                bars=[fs.PerimeterBars(diameter=25, spacing=300)],
                confinement=[ties(spacing=200)],
            ),
            1e6,
            length=1800,
            angle=angle,
        )
        for angle in (0, 30)
    ]
    assert results[1].estimates == approx(results[0].estimates, rel=1e-3)
    assert results[1].shear_strength[0] == approx(results[0].shear_strength[0], rel=1e-3)


@pytest.mark.parametrize(
    ("section", "arguments", "message"),
    [
        (column(), {"length": 300}, "too short for beam theory"),
        (column(), {"length": 3}, "metres"),
        (column(), {"length": 3000, "shear_model": "asce"}, "asce41"),
        (column(), {"length": 3000, "web_ratio": 0.25}, "percent"),
        (example("regions-square"), {"length": 3000}, "no transverse steel"),
        (elastic(400, 400), {"length": 3000}, "needs bars"),
    ],
)
def test_refusals(section, arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.assess(section, **arguments)


def test_a_short_column_is_warned_of_and_a_toppling_one_refused():
    assert "too short for beam theory" in warned(fs.assess, column(), length=700)
    with pytest.raises(fs.CapacityError, match="P-delta"):
        fs.assess(column(), 5e6, length=20_000)


@pytest.mark.parametrize("seed", range(0, 60, 3))
def test_realistic_columns_give_a_curve_that_holds_its_states(seed):
    section = section_of(seed)
    size = np.ptp(section.layout.figure.hull, axis=0).max()
    result = fs.assess(section, 0.15 * crushing_load(section), length=4 * size, angle=37 * seed)
    moved = [state.displacement for state in result.states.values()]
    assert moved == sorted(moved) and moved[-1] <= result.displacement[-1]
    assert (np.diff(result.displacement) >= 0).all()
    assert (result.moment / result.length <= result.shear_strength * (1 + 1e-9))[:-2].all()
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["force"] > 0


def test_the_report_and_a_study_take_it(tmp_path):
    old = column(confinement=[ties(spacing=450)])
    lines = fs.report(old, tmp_path / "r.html", axial=1e6, height=3200, support="fixed")
    assert "In an earthquake at 0° it is expected to fail in shear." in lines
    assert "from memory" in (tmp_path / "r.html").read_text("utf-8")
    cases = fs.grid({"confinement[0].spacing": [60, 450]})
    rows = fs.study(old, cases, "assess", arguments={"length": 1600}, workers=1, progress=False)
    assert [row["mode"] for row in rows] == ["flexure", "shear"]


def test_the_tested_columns(data):
    """In five tests the table's net force exceeds its moment over the length, which cannot be."""
    specimens = read_specimens(data)
    responses = seismic.responses_of(specimens)
    score = seismic.score(specimens, responses)
    possible = [s.axial <= 0 or s.peak_force <= 1.001 * s.peak_moment / s.length for s in specimens]
    limits = [
        (score.displacement, 0.9, 1.15, 0.38),
        (score.force[possible], 0.97, 1.10, 0.13),
        (score.flexibility, 0.9, 1.12, 0.40),
    ]
    for found, low, high, most in limits:
        mean, variation = mean_and_variation(found)
        assert low <= mean <= high and variation <= most
    assert score.right_mode >= 0.8 and score.missed_shear <= 0.25
    assert 0.75 <= score.in_range <= 0.85
    assert seismic.fitted(specimens, responses) == approx(FITTED, abs=0.005)


def test_three_zones_do_no_worse_than_mander_on_the_tested_moments(data):
    specimens = read_specimens(data, "flexure")
    own, classical = (
        mean_and_variation(ratios(specimens, lambda s, changes=changes: peak(s, **changes)))
        for changes in ({}, {"model": "mander", "zoning": "two"})
    )
    assert abs(own[0] - 1) <= abs(classical[0] - 1) + 0.01 and own[1] <= classical[1] + 0.01


def test_ties_that_a_crack_can_pass_between_add_no_shear_strength():
    wide, bare = column(confinement=[ties(spacing=450)]), column(confinement=[])
    assert strength(wide, "mean") == approx(strength(bare, "mean"), rel=0.01)
    assert "can pass between" in warned(fs.assess, wide, length=2000)


def test_a_square_round_one_spiral_is_no_stronger_across_its_corners():
    square = circular(spiral(150), shape=fs.Rectangle(width=600, depth=600))
    straight, skew = (strength(square, "asce41", angle=angle) for angle in (0, 45))
    assert skew == approx(straight, rel=1e-3)


def test_steel_counts_only_over_the_depth_that_it_spans():
    inner = ties(paths=[[(-205, -130), (205, -130), (205, 130), (-205, 130)]])
    plain, more = column(confinement=[ties()]), column(confinement=[ties(), inner])
    gain = strength(more, "asce41") - strength(plain, "asce41")
    assert gain == approx(2 * TIE * 420 / 100 * 400 * 260 / 400, rel=0.01)


def test_with_no_ties_a_shear_failure_is_the_end_even_with_no_load():
    result = fs.assess(column(confinement=[]), length=1200)
    assert result.ultimate_displacement == result.states["shear failure"].displacement


def test_fixed_ends_take_the_moment_of_a_moved_load():
    centred, moved = (
        fs.assess(column(reference=at), 2e6, length=4000, support="fixed")
        for at in (None, (0, 200))
    )
    assert moved.stiffness == approx(centred.stiffness)


def test_a_failure_in_shear_is_passed_on(command, tmp_path):
    old = column(confinement=[ties(spacing=450)])
    result, exported = (
        fs.assess(old, 1e6, length=1600),
        fs.to_opensees(old).column(1e6, length=1600),
    )
    assert "fail in shear" in result.caltrans().warnings[0] and "fail in shear" in exported.tcl()
    old.save(tmp_path / "s.toml")
    errors = command("assess", tmp_path / "s.toml", "--length", "1.6m", "--paste")[2]
    assert "Moment SF" in errors and "shear governs" in errors


def test_the_report_pushes_along_both_axes(tmp_path):
    oblong = column(shape=fs.Rectangle(width=1000, depth=400), confinement=[ties(spacing=250)])
    lines = " ".join(fs.report(oblong, tmp_path / "r.html", axial=1e6, height=2400))
    assert "at 90° it is expected to fail" in lines and "at 0° it is expected" not in lines
