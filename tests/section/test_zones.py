import itertools
import math

import pytest
import shapely
from builders import circular, column, steps, ties
from pytest import approx

import fibersec as fs
from validation import realistic_columns
from validation.common import EXAMPLES, example
from validation.numerics import zoned_load_ratio
from validation.properties import section_of

BAR = math.pi * 25**2 / 4
TIE = math.pi * 10**2 / 4


def area(section, kind):
    return sum(zone.geometry.area for zone in section.zones if zone.kind == kind)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_zones_tile_the_outline_and_keep_the_published_load(path):
    section = fs.load(path)
    shapes, outline = [zone.geometry for zone in section.zones], section.layout.outline
    assert all(shape.is_valid for shape in shapes)
    assert shapely.union_all(shapes).symmetric_difference(outline).area < 1e-8 * outline.area
    assert all(a.intersection(b).area < 1e-6 for a, b in itertools.combinations(shapes, 2))
    if section.cores:
        assert zoned_load_ratio(section) == approx(1, abs=0.01)


def test_the_high_zone_has_manders_effective_area(tied):
    effective = (410**2 - 12 * 100**2 / 6) * (1 - 90 / 820) ** 2
    core, (_, weak, high) = tied.cores[0], tied.zones
    assert area(tied, "high") == approx(effective)
    assert area(tied, "unconfined") == approx(500**2 - 410**2)
    assert core.effectiveness == approx(effective / (410**2 - 12 * BAR))
    assert core.pressure == approx(core.effectiveness * 4 * TIE * 420 / (100 * 410))
    assert weak.pressure == approx(high.pressure / 2)
    assert weak.law.ultimate_strain == high.law.ultimate_strain == core.law.ultimate_strain


def test_two_zones_are_the_classical_cover_and_core(tied):
    cover, core = tied.replace(zoning="two").zones
    assert (cover.kind, core.kind, core.geometry.area) == ("unconfined", "high", approx(410**2))
    assert core.law.peak_stress == tied.cores[0].law.peak_stress


def test_arches_span_only_between_restrained_bars():
    found = steps(column(confinement=[ties()]).cores[0])
    assert found["arches in plan"] == 4
    assert found["plan factor"] == approx(1 - 4 * 350**2 / (6 * 410**2))


def test_legs_x_run_parallel_to_x():
    bars = [fs.PerimeterBars(diameter=25, along_width=3, along_depth=5)]
    section = column(
        shape=fs.Rectangle(width=400, depth=800), bars=bars, confinement=[ties(legs_x=5)]
    )
    found = steps(section.cores[0])
    assert found["tie ratio ρx"] == approx(5 * TIE / (100 * 710))
    assert found["tie ratio ρy"] == approx(2 * TIE / (100 * 310))
    assert found["plan factor"] == approx(1 - (2 * 250**2 + 8 * 143.75**2) / (6 * 310 * 710))


def test_drawn_ties_equal_the_same_legs():
    hoop = shapely.box(-205, -205, 205, 205)
    across = [((-205, level), (205, level)) for level in (-62.5, 62.5)]
    legs = across + [(a[::-1], b[::-1]) for a, b in across]
    drawn = column(confinement=[ties(paths=[hoop], cross_ties=legs)])
    assert drawn.cores[0].pressure == approx(column().cores[0].pressure)


def test_a_diamond_counts_as_root_two_legs():
    found = steps(example("diamond-ties").cores[0])
    assert found["tie ratio ρx"] == approx((2 + math.sqrt(2)) * TIE / (50 * 340))
    assert found["arches in plan"] == 8


def test_a_wall_has_two_cores(command, tmp_path):
    command("new", "wall", tmp_path / "wall.toml")
    cores = fs.load(tmp_path / "wall.toml").cores
    assert [core.geometry.area for core in cores] == approx([230 * 365] * 2)
    assert cores[0].pressure == approx(cores[1].pressure)


def test_sparse_ties_leave_no_high_zone():
    section = column(confinement=[ties(spacing=900)])
    assert [zone.kind for zone in section.zones] == ["unconfined", "weak"]
    assert section.cores[0].law.peak_stress == approx(40)


def test_overlapping_arches():
    bars = [fs.PerimeterBars(diameter=20, along_width=2, along_depth=2)]
    section = column(shape=fs.Rectangle(width=300, depth=680), bars=bars, confinement=[ties()])
    effective = (210 * 590 - (2 * 160**2 + 2 * 540**2) / 6) * (1 - 90 / 420) * (1 - 90 / 1180)
    assert area(section, "high") == approx(effective)
    assert len(section.zones[2].geometry.geoms) == 2


@pytest.mark.parametrize(("kind", "power"), [(fs.Spiral, 1), (fs.Hoops, 2)])
def test_spirals_and_hoops(kind, power):
    section = circular(kind(diameter=10, spacing=80, fy=400))
    core, arching = math.pi * 510**2 / 4, (1 - 70 / 1020) ** power
    assert area(section, "high") == approx(arching * core)
    assert section.cores[0].pressure == approx(
        arching / (1 - 800 * math.pi / core) * 2 * TIE * 400 / (510 * 80)
    )


def test_interlocking_spirals_count_their_overlap_once():
    radius, apart = 402, 450
    lens = 2 * radius**2 * math.acos(apart / (2 * radius)) - apart / 2 * math.sqrt(
        4 * radius**2 - apart**2
    )
    section = example("two-spiral-pier")
    assert area(section, "high") == approx(2 * math.pi * radius**2 - lens, rel=1e-4)
    assert steps(section.cores[0])["spiral ratio ρs"] == approx(
        math.pi * 16**2 / (804 * 55), rel=1e-6
    )


def test_four_spirals_share_their_pressure_by_yangs_equation_7():
    steel = {"diameter": 10, "spacing": 50, "fy": 420}
    section = column(
        concrete=fs.Concrete(fc=25),
        bars=[],
        confinement=[fs.Ties(**steel), fs.MultiSpiral(**steel, pattern="four")],
    )
    gamma = math.pi * 190**2 / 410**2
    spiral = (1 - 40 / 380) * 2 * TIE * 420 / (190 * 50)
    hoop = (1 - 40 / 820) ** 2 / 3 * 2 * TIE * 420 / (410 * 50)
    _, weak, high = section.zones
    assert section.cores[0].pressure == approx((spiral + hoop) * gamma + hoop * (1 - gamma))
    assert weak.pressure / high.pressure == approx(hoop / (spiral + hoop))


def test_spirals_with_no_hoop_enclose_a_weak_middle():
    section = column(
        confinement=[
            fs.MultiSpiral(
                diameter=10,
                spacing=50,
                fy=420,
                spirals=[(x, y, 220) for x in (-100, 100) for y in (-100, 100)],
            )
        ]
    )
    assert len(section.cores) == 1
    assert section.zones[1].geometry.contains(shapely.Point(0, 0))


def test_straps_confine_the_cover_and_arch_between_rounded_corners():
    straps = fs.Straps(width=15, thickness=0.5, layers=2, spacing=30, fy=900)
    round_one = circular(straps, diameter=200, fc=60, cover=20)
    assert [zone.kind for zone in round_one.zones] == ["high"]
    assert steps(round_one.cores[0])["strap ratio ρv"] == approx(4 * 0.5 / 200 * 900 / 60)
    with pytest.warns(fs.RangeWarning, match="fitted to circles"):
        shape = fs.Rectangle(width=500, depth=500, corner_radius=50)
        square = column(
            shape=shape, concrete=fs.Concrete(fc=60), confinement=[fs.Straps(ratio=0.4)]
        )
    assert area(square, "weak") == approx(4 * 400**2 / 6)


def test_a_retrofit_adds_the_pressures_and_warns():
    wrap, spiral = (
        fs.Wrap(thickness=1, modulus=230e3, rupture_strain=0.015),
        fs.Spiral(diameter=10, spacing=80, fy=400),
    )
    with pytest.warns(fs.RangeWarning, match="beyond the models' tests"):
        inner, outer = circular(wrap, spiral).cores
    assert outer.pressure == approx(2 * 230e3 * 0.586 * 0.015 / 600)
    assert inner.pressure == approx(outer.pressure + circular(spiral).cores[0].pressure)


def test_hollow_shapes_keep_their_area_and_warn():
    with pytest.warns(fs.RangeWarning, match="hollow"):
        section = circular(
            fs.Hoops(diameter=10, spacing=80, fy=400), shape=fs.Circle(diameter=1200, wall=250)
        )
    assert sum(zone.geometry.area for zone in section.zones) == approx(math.pi * (600**2 - 350**2))


def test_a_drawn_rectangle_anywhere_is_the_same_column():
    moved = column(shape=shapely.box(-950, 0, -450, 500))
    assert fs.moment_curvature(moved, 2e6, 20).moment == approx(
        fs.moment_curvature(column(), 2e6, 20).moment, rel=1e-4, abs=10
    )


@pytest.mark.parametrize("angle", [2, 30, 45, 80])
@pytest.mark.parametrize("model", ["auto", "razvi-saatcioglu"])
def test_a_turned_rectangle_keeps_its_model_and_law(angle, model):
    def core(turn):
        shape = shapely.affinity.rotate(shapely.box(0, 0, 400, 700), turn)
        bars = [fs.PerimeterBars(diameter=25, spacing=200)]
        return column(
            shape=shape, bars=bars, concrete=fs.Concrete(fc=80), confinement=[ties()], model=model
        ).cores[0]

    assert (core(angle).model, core(angle).pressure) == (core(0).model, approx(core(0).pressure))


def test_realistic_columns_of_every_kind_are_zoned_and_keep_the_published_load():
    for seed in range(100):
        section = fs.Section.from_dict(realistic_columns.column(seed)[1])
        covered = sum(zone.geometry.area for zone in section.zones)
        assert covered == approx(section.layout.outline.area), section.name
        if len(section.cores) == 1:
            assert zoned_load_ratio(section) == approx(1, abs=0.01), section.name


def test_a_law_that_ends_too_early_to_split_serves_the_whole_core():
    spec = realistic_columns.column(121, "multi_spiral")[1]
    for steel in spec["confinement"]:
        steel["rupture_strain"] = 0.03
    section = fs.Section.from_dict(spec)
    (core,) = section.cores
    assert [zone.law for zone in section.zones[1:]] == [core.law]
    assert "ends before its peak" in core.values[-1].source


@pytest.mark.parametrize(
    "paths",
    [
        [[(-355, -155), (0, -155), (355, -155), (355, 0), (355, 155), (0, 155), (-355, 155)]],
        [
            [(-355, -155), (355, -155), (355, 155), (-355, 155)],
            [(0, -155), (355, 0), (0, 155), (-355, 0)],
        ],
    ],
)
def test_a_point_on_a_hoops_side_that_holds_no_bar_ends_no_arch(paths):
    corners = [(x, y) for x in (-340, 340) for y in (-140, 140)]
    section = column(
        shape=fs.Rectangle(width=800, depth=400),
        bars=[fs.PointBars(diameter=20, points=corners)],
        confinement=[ties(paths=paths)],
    )
    plan = 1 - 2 * (660**2 + 260**2) / (6 * 710 * 310)  # Mander, Eq. 21
    assert steps(section.cores[0])["plan factor"] == approx(plan)


@pytest.mark.parametrize("seed", [5, 75, 195, 305])
def test_the_zones_of_a_slanting_outline_are_valid_shapes(seed):
    assert all(zone.geometry.is_valid for zone in section_of(seed).zones)


def test_a_hoop_that_only_touches_another_takes_none_of_its_steel():
    upper = [(-205, 0), (205, 0), (205, 205), (-205, 205)]
    diamond = [(0, 0), (-100, -100), (0, -200), (100, -100)]
    both, alone = (column(confinement=[ties(paths=p)]) for p in ([upper, diamond], [diamond]))
    assert min(both.cores, key=lambda core: core.geometry.area).pressure == approx(
        alone.cores[0].pressure
    )


def test_an_ells_high_zone_keeps_clear_of_its_arches():
    """The arch over the 170 mm between the first two bars rises a quarter of that."""
    section = example("tied-ell").replace(
        confinement=[example("tied-ell").confinement[0].model_copy(update={"spacing": 12})]
    )
    high = section.zones[2].geometry
    assert not high.contains(shapely.Point(150, 40 + 170 / 4 - 1))
    assert high.contains(shapely.Point(150, 40 + 170 / 4 + 3))


def test_a_cross_tie_through_two_cores_gives_each_its_own_length():
    hoops = [[(a, -100), (b, -100), (b, 100), (a, 100)] for a, b in ((-210, -90), (-80, 210))]
    section = column(bars=[], confinement=[ties(paths=hoops, cross_ties=[((-210, 0), (210, 0))])])
    for core in section.cores:
        assert steps(core)["tie ratio ρx"] == approx(3 * TIE / (100 * 200), rel=1e-4)
