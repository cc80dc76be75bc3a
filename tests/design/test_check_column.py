"""A whole column: the worked examples, its invariances, and the ways a failing one might pass."""

import json
import math
import re

import numpy as np
import pytest
from builders import circular, column, fault, ties

import fibersec as fs
from fibersec.analysis.interaction.direct import DirectSurface
from fibersec.units import inch, kip, kipft, ksi
from validation import code_examples
from validation.code_examples import check, held_square, loads, two_ends, worked
from validation.common import example
from validation.realistic_columns import column as realistic

STRENGTH = "axial load with bending"
each_code = pytest.mark.parametrize("code", ["aci318", "ec2"])
ETABS = (
    "Story,Column,Output Case,Step Type,Station,P,V2,V3,T,M2,M3\n,,,,m,kN,kN,kN,kN-m,kN-m,kN-m\n"
)


@pytest.mark.parametrize("rows", code_examples.EXAMPLES, ids=lambda rows: rows.__name__)
def test_the_worked_examples_agree_or_say_why(rows):
    limits = {row: 0.06 if row.why else code_examples.LIMIT for row in rows()}
    assert [row for row, limit in limits.items() if abs(row.ours / row.source - 1) > limit] == []


def test_both_second_order_moments_act_together():
    section, table, creep = fault("both-axes"), loads((2.5e6, 250e6, 120e6)), {"creep": 1.5}
    for angle, eccentricity in ((0, 100), (90, 48)):
        alone = fs.slender_capacity(section, 6000, eccentricity, "ec2", angle=angle, options=creep)
        assert alone.capacity > 2.5e6
    assert (
        check(fs.check_column(section, table, "ec2", 6000, options=creep), STRENGTH).utilisation
        > 1.1
    )


def test_the_illegal_column_fails_with_its_reasons():
    result = fs.check_column(fault("illegal"), loads((1e6,)), "aci318", length=3000)
    failing = {one.name: one.utilisation for one in result.checks if one.utilisation > 1}
    assert failing == pytest.approx(
        {
            "least steel ratio": 0.01 * 576 / 2.4,
            "tie spacing": 30 / 8,
            "free bars side by side": 2,
            "free bar from a held one": 12.5 / 6,
        }
    )
    assert not result.passed and result.utilisation == pytest.approx(30 / 8)
    assert "tie spacing" in result.verdict and "splices" in " ".join(result.not_checked)


@each_code
def test_units_play_no_part(code, read):
    def built(length, stress):
        return fs.Section(
            shape=fs.Rectangle(width=length(18), depth=length(24)),
            cover=length(1.5),
            concrete=fs.Concrete(fc=stress(5)),
            steel=fs.Steel(fy=stress(60)),
            bars=[fs.PerimeterBars(diameter=length(1), along_width=3, along_depth=4)],
            confinement=[
                fs.Ties(diameter=length(0.5), spacing=length(16), fy=stress(60), legs_x=4)
            ],
        )

    table = read("N [kip],Mx [kip-ft],My [kip-ft],Vx [kip],Vy [kip]\n600,150,60,20,45")
    us = fs.check_column(built("{} in".format, "{} ksi".format), table, code, "16 ft")
    table = loads((600 * kip, 150 * kipft, 60 * kipft, 20 * kip, 45 * kip))
    si = fs.check_column(built(inch.__mul__, ksi.__mul__), table, code, 4876.8)
    assert us.verdict == si.verdict
    assert [one.utilisation for one in us.checks] == pytest.approx(
        [c.utilisation for c in si.checks]
    )


def _turned(points, turns):
    return [tuple(np.round([z.real, z.imag], 9)) for z in np.array(points) @ (1, 1j) * 1j**turns]


def _ell(turns):
    """With a heavier heel, so that it has no symmetry."""
    corners = [(0, 0), (800, 0), (800, 300), (300, 300), (300, 600), (0, 600)]
    hoops = [[(45, 45), (x, 45), (x, y), (45, y)] for x, y in ((755, 255), (255, 555))]
    light = [
        (62, 238),
        (238, 62),
        (238, 238),
        (738, 62),
        (738, 238),
        (62, 538),
        (238, 538),
        (490, 62),
    ]
    return fs.Section(
        shape=fs.Polygon(points=_turned(corners, turns)),
        concrete=fs.Concrete(fc=35),
        steel=fs.Steel(fy=500),
        bars=[
            fs.PointBars(diameter=22, points=_turned(light, turns)),
            fs.PointBars(diameter=32, points=_turned([(67, 67)], turns)),
        ],
        confinement=[ties(paths=[_turned(hoop, turns) for hoop in hoops])],
    )


def _oblong(turns):
    width, depth, across, along = (400, 600, 3, 4) if turns % 2 == 0 else (600, 400, 4, 3)
    bars = [fs.PerimeterBars(diameter=25, along_width=across, along_depth=along)]
    shape = fs.Rectangle(width=width, depth=depth)
    return column(shape=shape, bars=bars, confinement=[ties(legs_x=along, legs_y=across)])


@pytest.mark.parametrize("build", [_oblong, _ell])
@pytest.mark.parametrize(
    ("code", "more"),
    [("aci318", {"seismic": "special"}), ("ec2", {"seismic": "dcm", "options": {"q0": 3}})],
)
def test_a_turned_column_has_the_same_checks(build, code, more):
    found = []
    for turns in range(4):
        (my, mx), (vx, vy) = _turned([(-70e6, 150e6), (60e3, 140e3)], turns)
        result = fs.check_column(build(turns), loads((1.8e6, mx, my, vx, vy)), code, 5500, **more)
        found.append(sorted(one.utilisation for one in result.checks))
    assert found[1:] == [pytest.approx(found[0], rel=2e-3)] * 3


@each_code
def test_the_reference_point_plays_no_part(code):
    moved = column(reference=(100, -50))
    own = fs.check_column(column(), loads((3e6, 120e6, 60e6)), code, 7000)
    other = fs.check_column(moved, loads((3e6, 120e6 + 150e6, 60e6 - 300e6)), code, 7000)
    assert check(other, STRENGTH).utilisation == pytest.approx(
        check(own, STRENGTH).utilisation, rel=1e-3
    )


def _realistic(seed):
    return fs.Section.from_dict(realistic(seed)[1])


@each_code
@pytest.mark.parametrize("seed", range(12))
def test_a_column_is_no_stronger_than_its_section(code, seed):
    section, random = _realistic(seed), np.random.default_rng(seed)
    if section.concrete.fc > 90:
        section = section.replace(concrete=fs.Concrete(fc=90))
    depth = 2 * math.sqrt(
        np.linalg.eigvalsh(section.layout.gross_inertia)[0] / section.layout.figure.area * 3
    )
    axial = random.uniform(0.05, 0.4) * section.concrete.fc * section.layout.figure.area
    table = loads((axial, *axial * depth * random.uniform(-0.3, 0.3, 2)))
    result = fs.check_column(section, table, code, 14 * depth)
    assert (
        check(result, STRENGTH).utilisation >= 0.997 * fs.check(section, table, code).utilisation[0]
    )


@each_code
@pytest.mark.parametrize("seed", range(8))
def test_rays_solved_directly_agree_with_the_contours_and_none_that_governs_is_skipped(code, seed):
    section, random = _realistic(seed), np.random.default_rng(seed)
    surface = fs.interaction_surface(section.replace(concrete=fs.Concrete(fc=40)), 8, 5, code)
    sizes = [surface.axial.max(), np.abs(surface.mx).max(), np.abs(surface.my).max()]
    points, owners = random.uniform((-0.2, -1, -1), 1, (1200, 3)) * sizes, np.arange(1200) // 30
    direct = DirectSurface(surface)
    every = direct.utilisation(points)
    assert every[:60] == pytest.approx(surface.utilisation(*points[:60].T), rel=0.003)
    worst = direct.governing(points, owners).reshape(-1, 30).max(axis=1)
    assert worst == pytest.approx(every.reshape(-1, 30).max(axis=1), rel=1e-9)


def _evaluated(line):
    text = line.filled(lambda value: f"({value.value!r})")
    text = re.sub(r"(\d) (mm|MPa)", r"\1", text).replace("MPa", "1")
    for sign, python in {"·": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt", "π": "pi"}.items():
        text = text.replace(sign, python)
    return eval(text, {"sqrt": math.sqrt, "pi": math.pi})


UNBRACED = {"braced": False, "sway_included": False, "restraint": (1.0, 0.5)}
WORKED = [
    ("aci318", {"seismic": "special", "middle_spacing": 140, "end_length": 900}),
    ("aci318", {**UNBRACED, "options": {"stiffness": "gross", "edition": "inch-pound"}}),
    ("aci318", {**UNBRACED, "options": {"stability_index": 0.1}}),
    ("ec2", {"seismic": "dch", "options": {"q0": 4.5, "steel_class": "C", "period_ratio": 0.8}}),
    ("ec2", {**UNBRACED, "seismic": "dcm", "options": {"q0": 3, "biaxial": "simplified"}}),
]


@pytest.mark.parametrize(("code", "more"), WORKED)
@pytest.mark.parametrize(
    "section", [column(), circular(fs.Spiral(diameter=10, spacing=60, fy=420))]
)
def test_each_equation_in_the_report_gives_its_value(code, more, section, read):
    rows = ["A,top,3600,90,-20,30,40", "A,bottom,3650,-30,15,30,40", "B,top,300,200,0,400,90"]
    table = read("\n".join(["Case,Location,N [kN],Mx [kNm],My [kNm],Vx [kN],Vy [kN]", *rows]))
    judged = fs.check_column(section, table, code, 6000, **more).judged.column
    sheets = {judged.given, *(sheet for rule in judged.findings.rules for sheet in rule.workings)}
    lines = [
        line for sheet in sheets for row in (0, 1) for line in sheet.lines(row) if line.equation
    ]
    lines = [line for line in lines if math.isfinite(line.value.value)]
    assert len(lines) > 40
    wrong = [
        one.value for one in lines if _evaluated(one) != pytest.approx(one.value.value, rel=1e-3)
    ]
    assert wrong == []


def test_stations_give_the_ends_the_length_and_the_shears(read):
    rows = "S,C1,U,,0,-2000,30,5,0,10,60\nS,C1,U,,3,-1990,30,5,0,-5,-30\n"
    rows += "S,C1,U,,6,-1980,30,5,0,-20,-120"
    result = fs.check_column(column(), read(ETABS + rows), "aci318")
    steps = worked(result, "Slenderness about x")
    assert (steps["lu"], steps["Mtop"], steps["Mbottom"], steps["M1/M2"]) == (
        6000,
        -120e6,
        60e6,
        0.5,
    )
    assert (check(result, "shear along y").demand, check(result, "shear along x").demand) == (
        30e3,
        5e3,
    )
    turned = fs.check_column(column(), read(ETABS + rows, local_2="x"), "aci318")
    assert check(turned, "shear along x").demand == 30e3


@each_code
@pytest.mark.parametrize(
    "rows",
    [
        "S,C,U,,0,-3000,0,0,0,0,0\nS,C,U,,4,-3000,0,0,0,0,200\nS,C,U,,8,-3000,0,0,0,0,0",
        "S,C,U,Max,0,-10,0,0,0,0,200\nS,C,U,Max,8,-10,0,0,0,0,200\n"
        "S,C,U,Min,0,-3000,0,0,0,0,-9\nS,C,U,Min,8,-3000,0,0,0,0,-9",
        "S,C,A,,0,-9,0,0,0,0,0\nS,C,A,,8,-9,0,0,0,0,0\nS,C,U,,0,-3000,0,0,0,0,200\nS,C,U,,1,-3000,0,0,0,0,0",
    ],
    ids=["a load between the ends", "an envelope", "a missing end"],
)
def test_what_may_be_a_constant_moment_is_taken_as_one(code, rows, read):
    constant = fs.check_column(column(), loads((3e6, 200e6)), code, 8000)
    found = fs.check_column(column(), read(ETABS + rows), code)
    assert check(found, STRENGTH).utilisation == pytest.approx(
        check(constant, STRENGTH).utilisation
    )


def test_a_peak_between_two_stations_is_bounded_by_their_shears(read):
    """A point load of 200 kN at 1 m of 4 m, where the moment is 150 kN·m."""
    rows = "S,C,U,,0,-800,150,0,0,0,0\nS,C,U,,2,-800,-50,0,0,0,-100\nS,C,U,,4,-800,-50,0,0,0,0"
    result = fs.check_column(column(), read(ETABS + rows), "aci318")
    constant = fs.check_column(column(), loads((800e3, 150e6)), "aci318", 4000)
    assert check(result, STRENGTH).utilisation == pytest.approx(
        check(constant, STRENGTH).utilisation, rel=1e-3
    )
    assert "changes its sign" in result.warnings[0]


@each_code
def test_end_moments_that_the_shear_belies_are_taken_in_single_curvature(code, read):
    table = read("End,N [kN],Mx [kNm],My [kNm],Vy [kN]\ntop,3000,200,0,0\nbottom,3000,-200,0,0")
    found, constant = (
        fs.check_column(column(), one, code, 8000) for one in (table, loads((3e6, 200e6)))
    )
    assert check(found, STRENGTH).utilisation == pytest.approx(
        check(constant, STRENGTH).utilisation
    )
    assert check(found, "shear along y").demand == 50e3


def test_an_unstable_storey_fails_its_stocky_columns_too():
    frame = {"braced": False, "sway_included": False, "effective_length_factor": 1}
    assert not fs.check_column(
        column(), loads((1e5,)), "aci318", 2000, **frame, options={"stability_index": 1.2}
    ).passed


def test_moments_too_small_to_hold_sway_are_warned_of():
    result = fs.check_column(
        column(), loads((1e6, 50e6)), "ec2", 4000, braced=False, sway_included=True
    )
    assert [text[:19] for text in result.warnings] == ["the moments about y"]


def test_a_cantilevers_curvature_is_not_constant():
    frame = {"braced": False, "sway_included": False, "effective_length_factor": 2}
    result = fs.check_column(column(), two_ends(1e6, 0, 100e6), "ec2", 4000, **frame)
    steps = worked(result, "Slenderness about x")
    assert (steps["c"], steps["rm"], steps["M0e"]) == (10, 1, 100e6)


def test_a_length_beyond_the_stations_earns_nothing_for_double_curvature(read):
    table = read(ETABS + "S,C,U,,0,-3000,50,0,0,0,100\nS,C,U,,4,-3000,50,0,0,0,-100")
    assert (
        worked(fs.check_column(column(), table, "aci318", 8000), "Slenderness about x")["Cm"] == 1
    )


def test_shear_that_the_table_lacks_comes_from_the_ends_or_is_listed(read):
    result = fs.check_column(column(), two_ends(1e6, 300e6, -300e6), "ec2", 1000)
    assert check(result, "shear along y").demand == 600e3
    result = fs.check_column(column(), read("N [kN],Mx [kNm]\n1000,100"), "ec2", 3000)
    assert result.not_checked[0] == "the shear Vy, which the table lacks"
    assert not [one for one in result.checks if one.group == "shear"]


def test_mapped_moments_leave_the_shears_to_be_mapped(read):
    text, mapping = (
        "FX [kN],MY [kNm],MZ [kNm],Vy [kN],Vz [kN]\n900,10,5,20,700",
        {"N": "FX", "Mx": "MY", "My": "MZ"},
    )
    bare = fs.check_column(
        column(), read(text, mapping=mapping, compression="positive"), "ec2", 3000
    )
    assert (
        "'Vz [kN]' is NOT checked" in " ".join(bare.warnings)
        and "the shear Vy, which the table lacks" in bare.not_checked
    )
    table = read(text, mapping=mapping | {"Vy": "Vz", "Vx": "Vy"}, compression="positive")
    assert check(fs.check_column(column(), table, "ec2", 3000), "shear along y").demand == 700e3


def test_a_bad_shear_stops_a_columns_check_but_not_a_sections(read):
    table = read("N [kN],Mx [kNm],My [kNm],Vy [kN]\n900,10,5,20\n900,10,5,n/a")
    assert fs.check(column(), table, "ec2").passed
    with pytest.raises(fs.InputError, match="line 3, Vy"):
        fs.check_column(column(), table, "ec2", 3000)


def test_the_middles_ties_carry_the_shear():
    table, wider = loads((0, 0, 0, 0, 300e3)), {"middle_spacing": 200, "end_length": 600}
    found = fs.check_column(column(), table, "ec2", 3000, **wider)
    assert check(found, "shear along y").limit == pytest.approx(
        math.pi / 2 * 393.75 * 420 / 1.15 * 2.5
    )


def test_the_capacity_shear_has_the_worst_axial_load_between_the_combinations():
    section, named = held_square(600, 40, 420, 25, 12), "Case,N [N],Mx [N-mm]"
    table = loads(("EQ1", 1e6), ("EQ2", 10e6), ("gravity", 0), header=named)
    diagram = fs.interaction(
        section.replace(steel=fs.Steel(fy=525)), points=200, method="aci318", factored=False
    )
    options = {"seismic_cases": "eq*", "beam_share": 0.8}
    result = fs.check_column(section, table, "aci318", 3000, seismic="special", options=options)
    found = check(result, "capacity shear along y")
    assert found.demand == pytest.approx(0.8 * 2 * diagram.moment.max() / 3000, rel=0.005)
    assert found.combination == "EQ1"


def test_a_re_entrant_bend_holds_no_bar():
    corners = [(0, 0), (700, 0), (700, 300), (300, 300), (300, 700), (0, 700)]
    section = column(
        shape=fs.Polygon(points=corners),
        bars=[fs.PerimeterBars(diameter=20, spacing=900)],
        confinement=[ties()],
    )
    found = check(fs.check_column(section, loads((1e6,)), "ec2", 3000), "free bar from a held one")
    assert found.demand == pytest.approx(180 * math.sqrt(2))


@each_code
def test_a_buckled_column_fails_and_still_gives_its_files(code, tmp_path):
    options = {"method": "general"} if code == "ec2" else {}
    result = fs.check_column(column(), loads((5e6, 50e6)), code, 20000, options=options)
    assert not result.passed and result.utilisation > 2
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["passed"] is False
    result.to_csv(tmp_path / "r.csv", "us")
    result.report(tmp_path / "r.html")
    assert "axial compression,6.1,1124.04" in (tmp_path / "r.csv").read_text("utf-8").replace(
        "22.4.2.1", "6.1"
    )
    assert result.plot().get_xlabel().startswith("utilisation")


@pytest.mark.parametrize(
    ("code", "arguments", "message"),
    [
        ("gb50010", {}, "code: 'gb50010' is not known"),
        ("ec2", {"length": None}, "length: is needed"),
        ("ec2", {"length": 3.2}, "were metres"),
        ("ec2", {"braced": False}, "sway_included: say whether"),
        ("ec2", {"braced": False, "sway_included": False}, "needs one of at least 1"),
        ("ec2", {"restraint": (1, 1), "effective_length_factor": 1}, "only one"),
        (
            "ec2",
            {"braced": False, "sway_included": True, "effective_length_factor": 2},
            "is 1 where",
        ),
        (
            "aci318",
            {"braced": False, "sway_included": True, "effective_length_factor": 0.7},
            "is 1",
        ),
        ("ec2", {"seismic": "special"}, "seismic: 'special' is not known"),
        ("ec2", {"seismic": "dcm"}, "q0"),
        ("ec2", {"options": {"q0": 3}}, "give seismic too"),
        ("ec2", {"options": {"sustained": 0.5}}, "sustained: unknown key"),
        ("ec2", {"middle_spacing": 200}, "go together"),
        ("ec2", {"middle_spacing": 50, "end_length": 600}, "must be wider"),
        ("aci318", {"options": {"stability_index": 0.1}}, "serves only"),
        ("aci318", {"seismic": "special", "options": {"seismic_cases": "EQ*"}}, "no combination"),
        ("aci318", {**UNBRACED, "sway_loads": loads((1,), (2,))}, "must have the rows"),
    ],
)
def test_bad_arguments_are_refused(code, arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.check_column(column(), loads((1e6,)), code, **{"length": 3000} | arguments)


@pytest.mark.parametrize("name", ["filled-tube", "prestressed-pile", "concrete-jacket"])
def test_composite_columns_are_refused(name):
    with pytest.raises(fs.InputError, match="plain reinforced concrete"):
        fs.check_column(example(name), loads((1e6,)), "aci318", 3000)


def test_the_report_is_of_its_code_alone_and_in_words(tmp_path):
    section = column(name="<b>C1</b>")
    result = fs.check_column(section, loads((3e6, 200e6, 50e6, 20e3, 90e3)), "aci318", 6000)
    result.report(tmp_path / "r.html", project={"job": "<i>2107</i>"}, units="us")
    page = re.sub(r'src="[^"]*"', "", (tmp_path / "r.html").read_text("utf-8"))
    first = page[: page.index("Input and scope")]
    assert all(
        text in first
        for text in ("&lt;i&gt;2107", "&lt;b&gt;C1", "<img", "Fails ACI", "Governing checks")
    )
    assert "max(Cm/(1 − Pu/(0.75·Pc)), 1)" in page and "(674.4 kip)" in page
    assert not re.search(r"GB 50010|Mander|Ma et al|EN 1992|legs_x|along_width|https?:", page)
