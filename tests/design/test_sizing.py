"""The search for the least steel."""

import itertools
import json
import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from builders import circular, column, ties, warned

import fibersec as fs
from validation.code_examples import held_square, loads
from validation.common import ROOT, example

SPACING, SIZE = "confinement.0.spacing", "confinement.0.diameter"
TIED = ROOT / "sections" / "tied-square.toml"


def mass(section):
    found = fs.properties(section)
    return found.longitudinal_mass + found.transverse_mass


def ductility(section, axial, angle=0):
    try:
        return fs.moment_curvature(section, axial, angle).ductility or 0
    except fs.CapacityError:
        return 0


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_what_trying_every_choice_finds(seed, tmp_path):
    random = np.random.default_rng(seed)
    width, depth, fc = *random.uniform(450, 700, 2), random.uniform(25, 70)
    base = {"shape": fs.Rectangle(width=width, depth=depth), "concrete": fs.Concrete(fc=fc)}
    axials, angles = random.uniform(0, 0.5, 2) * fc * width * depth, random.uniform(0, 90, 2)
    vary = {
        SPACING: random.uniform(50, 250, 4),
        SIZE: [8, 12],
        "confinement.0.legs_x": [2, 4],
        "bars.0.diameter": [16, 32],
    }
    every = []
    for spacing, size, legs, bar in itertools.product(*vary.values()):
        bars = [fs.PerimeterBars(diameter=bar, along_width=4, along_depth=4)]
        own = ties(spacing=spacing, diameter=size, legs_x=legs, legs_y=4)
        section = column(**base, bars=bars, confinement=[own])
        least = min(ductility(section, *pair) for pair in itertools.product(axials, angles))
        every.append((mass(section), least))
    target = max(1.0, np.quantile([least for _, least in every], random.uniform(0.4, 0.9)))
    found = fs.design(column(**base), vary, axial=axials, angle=angles, ductility=target)
    passing = sorted(weight for weight, least in every if least >= target)
    assert [one.steel_mass for one in (found.best, *found.runners_up)] == pytest.approx(passing[:4])
    found.section.save(tmp_path / "best.toml")
    anew = fs.load(tmp_path / "best.toml")
    least = min(ductility(anew, *pair) for pair in itertools.product(axials, angles))
    assert found.margins == {"ductility": pytest.approx(least / target - 1)} and least >= target


def test_more_steel_is_not_taken_to_help():
    def only_odd_ones(section):
        return section.confinement[0].spacing in (60, 130)

    found = fs.design(column(), {SPACING: range(50, 201, 10)}, function=only_odd_ones)
    assert [one.values[SPACING] for one in (found.best, *found.runners_up)] == [130, 60]


@pytest.mark.parametrize(("axial", "spacing"), [(3e6, 91), (6e6, 68)])
def test_the_least_hoops_of_a_special_frame(axial, spacing):
    """By hand, 4 legs of 12 mm may be 91.9 and 68.6 mm apart."""
    checked = {"loads": loads((axial,)), "code": "aci318", "length": 3000, "seismic": "special"}
    found = fs.design(held_square(600, 40, 420, 25, 12), {SPACING: "60..100:1"}, column=checked)
    assert found.section.confinement[0].spacing == spacing
    assert found.best.transverse_mass == pytest.approx(8 * 508 * math.pi * 36 / spacing * 7850e-6)


def test_each_target_holds_on_the_answer():
    slender = {"length": 6000, "eccentricity": 60}
    found = fs.design(
        column(), axial=[1e6, 3e6], drift=0.03, length=3000, support="fixed", estimate="low",
        moment=6e8, squash=12.7e6, slender=slender, function=lambda s, axial, angle: 4e6 / axial,
    )  # fmt: skip
    section, reached = found.section, {one.target: one.achieved for one in found.best.outcomes}
    swaying = [fs.assess(section, n, length=3000, support="fixed") for n in (1e6, 3e6)]
    assert {one.mode for one in swaying} == {"flexure"} and min(found.margins.values()) >= 0
    assert reached == pytest.approx(
        {
            "drift": min(one.ultimate_range[0] for one in swaying) / 3000,
            "moment": fs.moment_curvature(section, 1e6).peak.moment,
            "squash": fs.stub_column(section).squash,
            "slender": fs.slender_capacity(section, **slender).capacity,
            "function": 4 / 3,
        }
    )


def test_a_drift_that_ends_in_shear_does_not_count():
    with pytest.raises(fs.CapacityError, match=r"for the drift, it fails in (flexure-)?shear"):
        fs.design(column(), {SPACING: [400, 500]}, axial=1e6, drift=0.001, length=900)


def test_the_nearest_choice_is_named_with_its_lack():
    with pytest.raises(
        fs.CapacityError, match=r"spacing = 80 mm: for the squash, it reaches .* of 50,000 kN"
    ):
        fs.design(column(), {SPACING: [120, 80, 100]}, squash=5e7)


def test_what_cannot_be_built_is_left_out():
    vary = {SPACING: [8, 30, 60], "confinement.0.legs_x": [4, 6]}
    found = fs.design(column(), vary, squash=1e6)
    assert [dict(one.values) for one in found.choices] == [{SPACING: 60, "confinement.0.legs_x": 4}]
    assert all(why in " ".join(found.notes) for why in ("too close", "no bar to hook", "less than"))


def test_a_winner_outside_its_models_range_says_so_and_gives_the_best_within():
    vary, section = {"confinement.0.fy": [1400, 420], SPACING: [60, 150]}, column(model="mander")
    squash = (
        0.999 * fs.stub_column(column(confinement=[ties(spacing=60, legs_x=4, legs_y=4)])).squash
    )
    arguments = {
        "function": lambda s: s.confinement[0].fy > 1000 or fs.stub_column(s).squash / squash
    }
    found = fs.design(section, vary, **arguments)
    assert found.best.values == {"confinement.0.fy": 1400, SPACING: 150} and found.best.cautions
    assert found.in_range.values == {"confinement.0.fy": 420, SPACING: 60}
    assert "outside its model's range" in warned(fs.design, section, vary, **arguments)


@pytest.mark.parametrize(
    ("section", "names", "kinds"),
    [
        (
            column(),
            ["ties", "spiral", "four-spiral", "five-spiral"],
            ["ties", "spiral", "multi-spiral", "multi-spiral"],
        ),
        (
            circular(fs.Hoops(diameter=6, spacing=300, fy=300)),
            ["straps", "wrap", "jacket"],
            ["straps", "wrap", "tube"],
        ),
    ],
)
def test_each_systems_best_is_its_own_search(section, names, kinds):
    vary = {"concrete.fc": [30]}
    found = fs.design(section, vary, axial=2.5e6, ductility=8, systems=names)
    assert [found.systems[name].section.confinement[-1].type for name in names] == kinds
    assert all(ductility(found.systems[name].section, 2.5e6) >= 8 for name in names)
    assert found.best.mass == min(one.mass for one in found.systems.values() if one.passed)
    alone = fs.design(section, vary, axial=2.5e6, ductility=8, systems=names[-1:])
    assert alone.best.values == found.systems[names[-1]].values


def test_a_system_wholly_outside_its_range_does_not_hide_one_within_it():
    strong = column(name="strong", model="mander", confinement=[ties(fy=1400)])
    found = fs.design(column(), squash=1e6, systems=[strong, column(name="mild")])
    assert (found.best.system, found.in_range.system) == ("strong", "mild")
    assert found.best.cautions and not found.in_range.cautions


def test_a_system_that_cannot_apply_is_named():
    found = fs.design(example("spiral-pier"), squash=1e6, systems=["ties", "five-spiral"])
    assert list(found.systems) == ["ties"] and "'five-spiral' is left out" in found.notes[0]


def test_us_bars_get_us_sizes_and_the_bars_vary_on_request():
    us = example("hooped-us")
    assert fs.design(us, squash=1e6).best.values[SIZE] == "#3"
    found = fs.design(column(), {SPACING: [100]}, moment=3e8, bars=True)
    assert (
        found.steel_mass < mass(column())
        and found.section.bars[0].along_width == found.section.bars[0].along_depth
    )


def test_straps_by_their_ratio_complete_mas_procedure():
    strapped, slender = (
        example("strapped-circle"),
        {"length": 1200, "eccentricity": 10, "method": "ma"},
    )
    ratio = fs.design(strapped, axial=1.1e6, slender=slender).section.confinement[0].ratio
    less, own = (strapped.replace(confinement=[fs.Straps(ratio=r)]) for r in (ratio - 0.01, ratio))
    assert (
        fs.slender_capacity(less, **slender).capacity
        < 1.1e6
        <= fs.slender_capacity(own, **slender).capacity
    )


def test_a_jacket_goes_round_the_old_column():
    old = example("wrapped-retrofit")
    jacket = fs.design(old, axial=1e6, ductility=20, systems=["jacket"]).section
    thickness = jacket.confinement[-1].thickness
    assert (jacket.shape.width, jacket.shape.depth) == (350 + 2 * thickness, 450 + 2 * thickness)
    assert jacket.layout.bars.y == pytest.approx(old.layout.bars.y)


def test_a_column_that_needs_no_retrofit_gets_none():
    assert (
        fs.design(column(), axial=2e6, ductility=5, systems=["wrap"]).best.system == "no retrofit"
    )


@pytest.mark.parametrize("legs", ["2..6", [2, 3, 4.4, 5]])
def test_a_fault_that_a_choice_can_mend_is_not_excused(legs):
    section = column(bars=[fs.PerimeterBars(diameter=25, along_width=3, along_depth=3)])
    found = fs.design(section, {("confinement.0.legs_x", "confinement.0.legs_y"): legs}, squash=1e6)
    assert [one.values["confinement.0.legs_x"] for one in found.choices] == [2, 3]
    assert (
        "no bar to hook, as your section does"
        in fs.design(section, {SIZE: [8]}, squash=1e6).warnings[0]
    )


def test_what_a_search_could_profit_from_unseen_is_said():
    fixed = fs.design(column(core_ultimate_strain=0.03), axial=2e6, ductility=12)
    assert "core_ultimate_strain is fixed" in " ".join(fixed.warnings)
    spirals = fs.design(column(), {"concrete.fc": [30]}, squash=1e6, systems=["spiral"])
    assert "into 8 bars" in " ".join(spirals.warnings)
    thin = fs.design(column(), {SPACING: [100]}, squash=1e6, bars=True)
    assert fs.properties(thin.section).steel_ratio >= 0.01


def test_a_section_that_passes_is_among_its_own_choices():
    pier = circular(fs.Spiral(diameter=22, spacing=83, fy=420), diameter=1800)
    own = fs.stub_column(pier).squash
    assert fs.design(pier, squash=own).steel_mass <= mass(pier) + 1e-9


def test_workers_and_executors_give_the_same_answer():
    arguments = {"vary": {SPACING: "50..200:10", SIZE: [8, 10]}, "axial": 3e6, "ductility": 12}
    alone = fs.design(column(), **arguments)
    with ThreadPoolExecutor(2) as threads:
        shared = fs.design(column(), **arguments, executor=threads)
    assert (
        fs.design(column(), **arguments, workers=2).to_dict() == shared.to_dict() == alone.to_dict()
    )
    margins = [one.margin for one in shared.front]
    assert len(shared.choices) == 32 and margins == sorted(set(margins))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give a target"),
        ({"drift": 3, "length": 3000}, "a drift is a ratio"),
        ({"drift": 0.03}, "length"),
        ({"moment": 500}, "N·mm"),
        ({"squash": 1e6, "vary": {"confinement.0.spaceing": [50]}}, "did you mean 'spacing'"),
        ({"squash": 1e6, "vary": {SPACING: []}}, "has no choices"),
        ({"squash": 1e6, "vary": {SPACING: "200..50"}}, "must rise"),
        ({"squash": 1e6, "vary": {SPACING: [12]}}, "no choice can be built"),
        ({"squash": 1e6, "vary": {SPACING: [100, "abc"]}}, "abc"),
        ({"squash": 1e6, "vary": {SPACING: "2..6in:1in"}}, "each of its numbers"),
        ({"squash": 1e6, "vary": {"spacing": [100]}}, "a key is a path"),
        ({"squash": 1e6, "axial": 1e6}, "no part"),
        ({"squash": 1e6, "systems": ["hoop"]}, "is not known"),
        ({"slender": {"length": 3000, "eccentricity": 20}}, "axial"),
        ({"slender": {"length": 3000}, "axial": 1e6}, "eccentricity"),
        (
            {"column": {"loads": loads((1,)), "code": "ec3"}, "vary": {SIZE: [8]}},
            "'ec3' is not known",
        ),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.design(column(), **arguments)


def test_the_command_saves_the_answer_with_the_users_other_values(command, tmp_path):
    best, table = tmp_path / "best.toml", tmp_path / "all.csv"
    flags = (
        "--axial",
        "1MN..3MN",
        "--ductility",
        12,
        "--vary",
        f"{SPACING}=60,10 cm,140",
        "-o",
        best,
    )
    status, printed, _ = command(
        "design", TIED, *flags, "--json", "--csv", table, "--plot", tmp_path / "p.png"
    )
    expected = fs.load(TIED).to_dict()
    expected["confinement"][0]["spacing"] = json.loads(printed)["best"]["values"][SPACING]
    assert status == 0 and fs.load(best).to_dict() == expected
    assert len(table.read_text("utf-8").splitlines()) == 4
    assert command("design", TIED, *flags)[0] == 2
    assert command("design", TIED, "--squash", "99MN")[0] == 1


def test_sections_are_compared_side_by_side(command, tmp_path):
    small, large = column(), column(shape=fs.Rectangle(width=800, depth=800))
    found = fs.compare([small, large], 15e6)
    assert list(found.curves) == ["2"] and list(found.skipped) == ["1"]
    assert found.curves["2"].peak.moment == fs.moment_curvature(large, 15e6).peak.moment
    assert len(found.plot_diagrams().get_legend().get_texts()) == 2
    other = ROOT / "sections" / "five-spiral.toml"
    status, printed, _ = command("compare", TIED, other, "--plot", tmp_path / "p.png")
    assert status == 0 and "five-spiral.toml" in printed and "20.22" in printed


def test_the_function_keeps_its_name_beside_the_package():
    from fibersec.design import check

    assert callable(fs.design) and check.check_column is fs.check_column
