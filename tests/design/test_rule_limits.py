"""Each rule, just inside and just outside a limit that is worked out here by hand."""

import math

import pytest
from builders import circular, column, ties

import fibersec as fs
from fibersec.units import inch
from validation.code_examples import check, loads, two_ends, worked

LIGHT = loads((500e3,))
SPECIAL, DCM, DCH = (
    {"seismic": "special"},
    {"seismic": "dcm", "options": {"q0": 3}},
    {"seismic": "dch", "options": {"q0": 4.5, "steel_class": "C"}},
)
SHORT = 1000  # mm; slenderness plays no part


def bars(size=25, count=4, **more):
    return [
        fs.PerimeterBars(**{"diameter": size, "along_width": count, "along_depth": count} | more)
    ]


def of_area(total):
    return column(bars=bars(None, area=total / 12))


def tied(spacing=100, size=10, legs=4, **more):
    return column(
        confinement=[ties(spacing=spacing, diameter=size, legs_x=legs, legs_y=legs)], **more
    )


def sized(width, depth=None, **more):
    return tied(shape=fs.Rectangle(width=width, depth=depth or width), **more)


def apart(gap):
    """Two bars of 20 mm, with this much between them."""
    return column(bars=[fs.PointBars(diameter=20, points=[(0, 0), (20 + gap, 0), (0, 150)])])


def coiled(spacing=50, size=12, count=8, kind=fs.Spiral, **more):
    ring = [fs.RingBars(diameter=25, count=count)]
    return circular(kind(diameter=size, spacing=spacing, fy=420), bars=ring, **more)


def strong(fy):
    return column(steel=fs.Steel(fy=fy))


def weak(fc):
    return column(concrete=fs.Concrete(fc=fc))


# The usual column: 500 square, fc 40, 12 bars of 25 at fy 450, and 10 mm ties at fy 420.
D, LEGS, ROOT = 437.5, 4 * math.pi * 25, math.sqrt(40)
COVER_TERM = 0.3 * (500**2 / 420**2 - 1) * 40 / 420
SPIRAL_PITCH = 4 * math.pi * 36 * 508 / 520**2  # times 1/ρs
OMEGA = 2 * LEGS / 410 * (420 / 1.15) / (40 / 1.5)  # times 1/s
MOST, LEAST = 1, -1
# The check, what its parameter builds, the limit, which kind of limit it is, and other arguments.
ACI = [
    ("least steel ratio", of_area, 2500, LEAST, {}),
    ("largest steel ratio", of_area, 20000, MOST, {}),
    ("least fc", weak, 17, LEAST, {}),
    ("largest fy", strong, 690, MOST, {}),
    ("clear gap between bars", apart, 40, LEAST, {}),
    ("clear gap between bars", apart, 1.5 * inch, LEAST, {"options": {"edition": "inch-pound"}}),
    ("clear gap between bars", apart, 48, LEAST, {"options": {"aggregate_size": 36}}),
    ("tie size", lambda d: tied(size=d), 9.5, LEAST, {}),
    ("tie size", lambda d: tied(size=d, bars=bars(36)), 12.7, LEAST, {}),
    ("tie size", lambda d: tied(size=d, bars=bars(20, bundle=2)), 12.7, LEAST, {}),
    ("tie spacing", tied, 16 * 25, MOST, {}),
    ("tie spacing", lambda s: tied(s, bars=bars(20, bundle=2)), 16 * 20, MOST, {}),
    ("tie spacing", lambda s: tied(s, bars=bars(32)), 48 * 10, MOST, {}),
    ("tie spacing", lambda s: sized(300, 500, spacing=s), 300, MOST, {}),
    ("clear gap between ties", tied, 50, LEAST, {"options": {"aggregate_size": 30}}),
    ("free bar from a held one", lambda b: sized(b, legs=2, bars=bars(25, 3)), 475, MOST, {}),
    ("spiral's ratio", coiled, SPIRAL_PITCH / (0.45 * (600**2 / 520**2 - 1) * 30 / 420), MOST, {}),
    ("spiral's clear pitch", coiled, 12 + 3 * inch, MOST, {}),
    ("spiral's least clear pitch", coiled, 37, LEAST, {}),
    ("spiral's bar", lambda d: coiled(size=d), 9.5, LEAST, {}),
    ("least side", sized, 300, LEAST, SPECIAL),
    ("ratio of the sides", lambda h: sized(400, h), 1000, MOST, SPECIAL),
    ("steel ratio of a special frame", of_area, 15000, MOST, SPECIAL),
    ("fy of a special frame", strong, 551.6, MOST, SPECIAL),
    ("fc of a special frame", weak, 20.68, LEAST, SPECIAL),
    ("confining legs along x", tied, LEGS / 420 / COVER_TERM, MOST, SPECIAL),
    (
        "confining legs along y",
        lambda s: sized(900, spacing=s),
        LEGS / 820 / (0.09 * 40 / 420),
        MOST,
        SPECIAL,
    ),
    (
        "confining ratio",
        lambda s: coiled(s, kind=fs.Hoops, cover=25),
        4 * math.pi * 36 * 538 / 550**2 / (0.12 * 30 / 420),
        MOST,
        SPECIAL,
    ),
    ("spacing of held bars", lambda b: sized(b, legs=2, bars=bars(25, 2)), 475, MOST, SPECIAL),
    ("hoop spacing at the ends", tied, 125, MOST, SPECIAL),
    ("hoop spacing at the ends", lambda s: tied(s, bars=bars(20)), 5 * 20, MOST, SPECIAL),
    (
        "hoop spacing at the ends",
        lambda s: sized(995, spacing=s),
        100 + (350 - 290) / 3,
        MOST,
        SPECIAL,
    ),
    ("hoop spacing in the middle", lambda s: tied(s, bars=bars(32)), 150, MOST, SPECIAL),
    (
        "hoop spacing in the middle",
        lambda s: tied(s, bars=bars(20), steel=fs.Steel(fy=420)),
        120,
        MOST,
        SPECIAL,
    ),
]
EUROCODE = [
    ("least steel", of_area, 500, LEAST, {}),
    ("largest steel ratio", of_area, 10000, MOST, {}),
    ("largest steel ratio", of_area, 20000, MOST, {"options": {"most_steel": 0.08}}),
    ("bar size", lambda d: column(bars=bars(d)), 8, LEAST, {}),
    ("bar size", lambda d: column(bars=bars(d)), 12, LEAST, {"options": {"least_bar": 12}}),
    ("least fck", weak, 12, LEAST, {}),
    ("largest fyk", strong, 600, MOST, {}),
    ("ratio of the sides, or it is a wall", lambda h: sized(300, h), 1200, MOST, {}),
    ("clear gap between bars", apart, 20, LEAST, {}),
    ("clear gap between bars", apart, 37, LEAST, {"options": {"aggregate_size": 32}}),
    ("link size", lambda d: tied(size=d), 6.25, LEAST, {}),
    ("link size", lambda d: tied(size=d, bars=bars(16)), 6, LEAST, {}),
    ("link spacing", tied, 400, MOST, {}),
    ("link spacing", tied, 300, MOST, {"options": {"most_spacing": 300}}),
    ("link spacing", lambda s: tied(s, bars=bars(16)), 320, MOST, {}),
    (
        "link spacing",
        lambda s: tied(s, bars=bars(16)),
        192,
        MOST,
        {"options": {"spacing_in_bars": 12}},
    ),
    ("link spacing", lambda s: sized(300, 500, spacing=s), 300, MOST, {}),
    ("link spacing at the ends", tied, 240, MOST, {}),
    ("free bar from a held one", lambda b: sized(b, legs=2, bars=bars(25, 3)), 425, MOST, {}),
    ("least seismic fck", weak, 16, LEAST, DCM),
    ("least seismic fck", weak, 20, LEAST, DCH),
    ("least seismic steel ratio", of_area, 2500, LEAST, DCM),
    ("largest seismic steel ratio", of_area, 10000, MOST, DCM),
    ("least ωwd", tied, OMEGA / 0.08, MOST, DCM),
    ("least ωwd", tied, OMEGA / 0.12, MOST, DCH),
    ("hoop spacing at the ends", tied, 175, MOST, DCM),
    ("hoop spacing at the ends", lambda s: tied(s, bars=bars(20)), 160, MOST, DCM),
    ("hoop spacing at the ends", lambda s: sized(350, spacing=s), 130, MOST, DCM),
    ("hoop spacing at the ends", tied, 125, MOST, DCH),
    ("hoop spacing at the ends", lambda s: tied(s, bars=bars(20)), 120, MOST, DCH),
    ("hoop spacing at the ends", lambda s: sized(390, spacing=s), 100, MOST, DCH),
    ("hoop size", lambda d: tied(size=d), 6, LEAST, DCM),
    ("hoop size", lambda d: tied(size=d), 10 * math.sqrt(450 / 420), LEAST, DCH),
    ("spacing of held bars", sized, 725, MOST, DCM),
    ("spacing of held bars", sized, 575, MOST, DCH),
    ("least side", lambda b: sized(b, 400), 250, LEAST, DCH),
]


def assert_turns(name, run, limit, sense):
    inside, outside = (run(limit * (1 + step * sense)) for step in (-0.002, 0.002))
    assert all(one.utilisation <= 1 for one in inside.checks if one.name == name)
    assert check(outside, name).utilisation > 1 and not outside.passed


@pytest.mark.parametrize(
    ("code", "name", "build", "limit", "sense", "more"),
    [("aci318", *row) for row in ACI] + [("ec2", *row) for row in EUROCODE],
)
def test_a_rule_on_the_section(code, name, build, limit, sense, more):
    assert_turns(name, lambda x: fs.check_column(build(x), LIGHT, code, 3000, **more), limit, sense)


STEEL = 12 * math.pi * 25**2 / 4
VC, VS = 0.17 * ROOT * 500 * D, LEGS / 100 * 420 * D
SPARSE_VC = 0.66 * math.sqrt(2 / (1 + D / 250)) * (STEEL / 3 / 500 / D) ** (1 / 3) * ROOT * 500 * D
STRUT = 500 * 0.9 * D * 0.6 * (1 - 40 / 250) * 40 / 1.5
PLAIN = 0.12 * (1 + math.sqrt(200 / D)) * (100 * STEEL / 3 / 500 / D * 40) ** (1 / 3) * 500 * D


def pressed(axial):
    return loads((axial,))


def sheared(shear):
    return loads((0, 0, 0, 0, shear))


ON_LOADS = [
    (
        "aci318",
        "axial compression",
        tied(),
        pressed,
        0.52 * (34 * (500**2 - STEEL) + 450 * STEEL),
        {},
    ),
    ("aci318", "axial tension", tied(), lambda n: pressed(-n), 0.9 * 450 * STEEL, {}),
    ("aci318", "shear along y", tied(), sheared, 0.75 * (VC + VS), {}),
    ("aci318", "shear along y", tied(40), sheared, 0.75 * (VC + 0.66 * ROOT * 500 * D), {}),
    (
        "aci318",
        "shear along x",
        tied(),
        lambda v: loads((1.5e6, 0, 0, v)),
        0.75 * (VC + VS + 500 * D),
        {},
    ),
    ("aci318", "shear along x", tied(), lambda v: loads((-3e6, 0, 0, v)), 0.75 * VS, {}),
    (
        "aci318",
        "shear both ways",
        tied(),
        lambda v: loads((0, 0, 0, v, v)),
        0.75**2 * (VC + VS),
        {},
    ),
    ("aci318", "least steel for shear along y", tied(400, legs=2), sheared, 0.375 * SPARSE_VC, {}),
    ("aci318", "tie spacing for shear along y", tied(230), sheared, 0.375 * VC, {}),
    (
        "aci318",
        "tie spacing for shear along y",
        tied(120),
        sheared,
        0.75 * (VC + 0.33 * ROOT * 500 * D),
        {},
    ),
    ("aci318", "every outer bar held", tied(legs=3), pressed, 0.3 * 40 * 500**2, SPECIAL),
    ("aci318", "spacing of held bars", sized(800), pressed, 0.3 * 40 * 800**2, SPECIAL),
    (
        "aci318",
        "confining legs along x",
        tied(50),
        pressed,
        LEGS / 50 / 420 * 420**3 / 0.24,
        SPECIAL,
    ),
    (
        "ec2",
        "axial compression",
        tied(),
        pressed,
        40 / 1.5 * (500**2 - STEEL) + 450 / 1.15 * STEEL,
        {},
    ),
    ("ec2", "axial tension", tied(), lambda n: pressed(-n), 450 / 1.15 * STEEL, {}),
    ("ec2", "least steel", of_area(800), pressed, 8000 * 450 / 1.15, {}),
    ("ec2", "shear along y", tied(200), sheared, LEGS / 200 * 0.9 * D * 420 / 1.15 * 2.5, {}),
    (
        "ec2",
        "shear along y",
        tied(200),
        sheared,
        LEGS / 200 * 0.9 * D * 420 / 1.15 * 2,
        {"options": {"most_cot_theta": 2}},
    ),
    (
        "ec2",
        "shear along y",
        tied(30, 10),
        sheared,
        STRUT
        / 2
        * math.sin(2 * math.asin(math.sqrt(min(0.5, LEGS / 30 * 420 / 1.15 * 0.9 * D / STRUT)))),
        {},
    ),
    ("ec2", "link spacing for shear along y", tied(350), sheared, PLAIN, {}),
    ("ec2", "normalised axial load νd", tied(), pressed, 0.65 * 500**2 * 40 / 1.5, DCM),
    ("ec2", "normalised axial load νd", tied(), pressed, 0.55 * 500**2 * 40 / 1.5, DCH),
    (
        "ec2",
        "confinement",
        tied(),
        pressed,
        ((1 - 12 * 125**2 / 6 / 410**2) * (1 - 100 / 820) ** 2 * OMEGA / 100 + 0.035)
        / (30 * 7.5 * 450 / 1.15 / 2e5 * 500 / 410)
        * 500**2
        * 40
        / 1.5,
        DCM,
    ),
]


@pytest.mark.parametrize(("code", "name", "section", "table", "limit", "more"), ON_LOADS)
def test_a_rule_on_the_loads(code, name, section, table, limit, more):
    assert_turns(
        name, lambda x: fs.check_column(section, table(x), code, SHORT, **more), limit, MOST
    )


@pytest.mark.parametrize(
    ("code", "name", "meets", "breaks", "more"),
    [
        ("aci318", "free bars side by side", tied(legs=3, bars=bars(20, 5)), tied(legs=2), {}),
        ("aci318", "bars in the spiral", coiled(count=6), coiled(count=5), {}),
        (
            "aci318",
            "number of bars",
            coiled(count=4, kind=fs.Hoops),
            coiled(count=3, kind=fs.Hoops),
            {},
        ),
        (
            "aci318",
            "bars in round hoops",
            coiled(count=6, kind=fs.Hoops),
            coiled(count=5, kind=fs.Hoops),
            SPECIAL,
        ),
        ("aci318", "ties, hoops or a spiral", tied(), column(confinement=[]), {}),
        ("ec2", "number of bars", coiled(count=4), coiled(count=3), {}),
        (
            "ec2",
            "corners with a held bar",
            tied(),
            tied(bars=[fs.RingBars(diameter=25, count=8)]),
            {},
        ),
        (
            "ec2",
            "bars inside the rings",
            coiled(),
            circular(fs.Hoops(diameter=10, spacing=99, fy=420, core_diameter=400)),
            {},
        ),
        ("ec2", "bars between corners", tied(bars=bars(25, 3)), tied(bars=bars(25, 2)), DCM),
        (
            "ec2",
            "bars' class (A is 1, B 2 and C 3)",
            column(steel="B500B"),
            column(steel="B500A"),
            DCM,
        ),
    ],
)
def test_a_count(code, name, meets, breaks, more):
    assert_turns(
        name,
        lambda x: fs.check_column(breaks if x > 1 else meets, LIGHT, code, 3000, **more),
        1,
        MOST,
    )


@pytest.mark.parametrize(
    ("code", "name", "length", "least", "more"),
    [
        ("aci318", "length of the ends' hoops", 2400, 500, SPECIAL),
        ("aci318", "length of the ends' hoops", 4200, 700, SPECIAL),
        ("ec2", "length of the ends' links", 3000, 500, {}),
        ("ec2", "length of the ends' hoops", 4200, 700, DCM),
        ("ec2", "length of the ends' hoops", 1400, 700, DCM),
        ("ec2", "length of the ends' hoops", 3000, 750, DCH),
    ],
)
def test_the_closer_ties_run_far_enough(code, name, length, least, more):
    def run(end):
        return fs.check_column(
            tied(), LIGHT, code, length, middle_spacing=300, end_length=end, **more
        )

    assert_turns(name, run, least, LEAST)


RADIUS = 500 / math.sqrt(12)
BARS_INERTIA = STEEL / 12 * (8 * 187.5**2 + 4 * 62.5**2)
STIFFNESS = 0.2 * 4733 * ROOT * 500**4 / 12 + 2e5 * BARS_INERTIA


@pytest.mark.parametrize(
    ("name", "share"), [("buckling about x", 1), ("second over first order about x", 0.4 / 1.4)]
)
def test_acis_limits_on_the_magnifier(name, share):
    limit = 0.75 * share * math.pi**2 * STIFFNESS / 1.6 / 9000**2
    assert_turns(name, lambda n: fs.check_column(tied(), pressed(n), "aci318", 9000), limit, MOST)


@pytest.mark.parametrize(
    ("name", "option", "limit"),
    [
        ("δs from Q about x", "stability_index", 1 / 3),
        ("sway buckling about x", "storey_ratio", 0.75),
    ],
)
def test_acis_limits_on_sway(name, option, limit):
    frame = {"braced": False, "sway_included": False, "effective_length_factor": 1.5}

    def run(index):
        return fs.check_column(tied(), LIGHT, "aci318", 4000, **frame, options={option: index})

    assert_turns(name, run, limit, MOST)


OMEGA_BARS = STEEL * 450 / 1.15 / (500**2 * 40 / 1.5)


@pytest.mark.parametrize(
    ("code", "bottom", "limit", "symbol", "more"),
    [
        ("aci318", 200e6, 22, "δ", {}),
        ("aci318", 0, 34, "δ", {}),
        ("aci318", -200e6, 40, "δ", {}),
        (
            "aci318",
            -200e6,
            22,
            "δs",
            {"braced": False, "sway_included": False, "effective_length_factor": 1},
        ),
        ("ec2", 200e6, 20 * 0.7 * 0.7 * math.sqrt((1 + 2 * OMEGA_BARS) / 0.3), "M2", {}),
        (
            "ec2",
            -200e6,
            20 * 0.7 * math.sqrt((1 + 2 * OMEGA_BARS) / 0.3),
            "M2",
            {"braced": False, "sway_included": True, "options": {"creep": 0}},
        ),
    ],
)
def test_slenderness_is_ignored_up_to_its_limit(code, bottom, limit, symbol, more):
    def is_slender(factor):
        result = fs.check_column(
            tied(), two_ends(2e6, 200e6, bottom), code, factor * limit * RADIUS, **more
        )
        return symbol in worked(result, "Slenderness about x")

    assert (is_slender(0.998), is_slender(1.002)) == (False, True)


@pytest.mark.parametrize(("share", "symbol"), [(0.199, "larger"), (0.201, "sum")])
def test_eurocodes_axes_are_separate_up_to_a_fifth(share, symbol):
    table, options = loads((0, 100e6, share * 100e6)), {"biaxial": "simplified"}
    assert symbol in worked(fs.check_column(tied(), table, "ec2", SHORT, options=options), "Both")


def test_a_special_frames_concrete_carries_no_shear_under_a_light_load():
    def concrete(axial):
        result = fs.check_column(tied(), pressed(axial), "aci318", 3000, **SPECIAL)
        return worked(result, "Capacity shear along x")["Vc"]

    assert concrete(499e3) == 0
    assert concrete(501e3) == pytest.approx(VC + 501e3 / 6 / 500**2 * 500 * D)
