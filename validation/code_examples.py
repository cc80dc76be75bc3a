"""Worked examples of ACI 318 and the Eurocodes, through `check_column` where they are columns."""

import tempfile
from pathlib import Path
from typing import NamedTuple

import fibersec as fs
from fibersec.codes.aci318 import slenderness as aci_slenderness, special
from fibersec.codes.aci318.editions import INCH_POUND
from fibersec.codes.ec2 import biaxial, shear as ec2_shear
from fibersec.units import inch, kip, kipft, kN, kNm, ksi
from validation.common import CASES, Chapter, Finding, example, page, percent, table, worst

LIMIT = 0.015


class Row(NamedTuple):
    name: str
    ours: float
    source: float
    why: str = ""  # it may differ by more than the limit


def loads(*rows, header="N [N],Mx [N-mm],My [N-mm],Vx [N],Vy [N]"):
    """Rows that are short end in zeros."""
    count = len(header.split(","))
    lines = [header, *(",".join(map(str, [*row, *[0] * count][:count])) for row in rows)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "loads.csv").write_text("\n".join(lines), encoding="utf-8")
        return fs.read_loads(Path(folder, "loads.csv"))


def two_ends(axial, top, bottom):
    """Each end's Mx, or its Mx and My."""
    ends = [end if isinstance(end, tuple) else (end,) for end in (top, bottom)]
    rows = ("top", axial, *ends[0]), ("bottom", axial, *ends[1])
    return loads(*rows, header="Location,N [N],Mx [N-mm],My [N-mm]")


def worked(result, title, row=0):
    """The steps of the working whose title starts so, by their symbols."""
    rules = result.judged.column.findings.rules
    sheets = [result.judged.column.given, *(s for rule in rules for s in rule.workings)]
    sheet = next(sheet for sheet in sheets if sheet.title.startswith(title))
    return {line.value.name: line.value.value for line in sheet.lines(row)}


def check(result, name):
    [found] = [one for one in result.checks if one.name == name]
    return found


def rectangle(width, depth, fc, fy, bars, *confinement, **more):
    shape, concrete = fs.Rectangle(width=width, depth=depth), fs.Concrete(fc=fc)
    steel = fs.Steel(fy=fy)
    return fs.Section(
        shape=shape, concrete=concrete, steel=steel, bars=bars, confinement=confinement, **more
    )


def _points(size, *points):
    return [fs.PointBars(diameter=size, points=points)]


def _resistance(section, axial, angle=0):
    surface = fs.interaction_surface(section, 4, 3, "ec2", options={"alpha_cc": 0.85})
    return surface.moment_at(axial, angle) / kNm


_DEPTH = "The sheet takes d to the outer bars, and we take Eq. 5.35's h/2 + is."
_BALANCE = "The sheet has c = π² and Kr = 1; Eq. 5.36 gives 0.969, and we take c = 10."
_BLOCK = "The sheet uses the rectangular block, and we use the parabola-rectangle."


def _braced():
    """Examples 1 and 4."""
    places = [(x, y) for y in (-106, 106) for x in (-206, 0, 206)] + [(-206, 0), (206, 0)]
    section, table = rectangle(500, 300, 50, 500, _points(12, *places)), loads((1155e3, 14.6e6))
    options, frame = {"alpha_cc": 0.85, "creep": 1.65}, {"restraint": (0.212, 0.1)}
    steps = worked(
        fs.check_column(section, table, "ec2", 5550, **frame, options=options),
        "Slenderness about x",
    )
    for symbol, value in {"l0": 3466.3, "λ": 40.02, "λlim": 21.98, "Kφ": 1.550}.items():
        yield Row(f"1: {symbol}", steps[symbol], value)
    first = (steps["M02"] + steps["Mi"]) / kNm
    yield Row("1: M02", first, 23.10)
    yield Row("1: MEd", steps["MEd,i"] / kNm, 73.83, _DEPTH)
    yield Row(
        "1: MEd, scaled to the sheet's d", first + steps["M2"] / kNm * steps["d"] / 256, 73.83
    )
    yield Row("1: MRd", _resistance(section, 1155e3), 160.8, _BLOCK)
    other = fs.check_column(section, table, "ec2", 5550, **frame, options=options | {"c": 10})
    yield Row("1: MEd with c = 10", worked(other, "Slenderness about x")["MEd,i"] / kNm, 66.06)
    gross, options = section.replace(deduct_bars=False), options | {"method": "general"}
    steps = worked(fs.check_column(gross, table, "ec2", 5550, **frame, options=options), "General")
    yield Row("4: general method, MEd", steps["Mx"] / kNm, 26.7)
    yield Row("4: general method, capacity", steps["NRd"] / kN, 2850)


def _unbraced():
    """Examples 2, 3 and 5."""
    places = [(x, y) for y in (-179.5, 179.5) for x in (-179.5, 0, 179.5)]
    section = rectangle(450, 450, 45, 500, _points(25, *places))
    result = fs.check_column(
        section,
        loads((2201e3, 25.2e6, 83.9e6)),
        "ec2",
        (3550, 3400),
        restraint=((0.4745, 0.5197), (0.7747, 0.7883)),
        braced=False,
        sway_included=False,
        options={"alpha_cc": 0.85, "creep": 0.825, "c": 10, "biaxial": "simplified"},
    )
    published = {
        2: ("x", 0, (6622.8, 50.98, 22.51, 1.194), 61.64, 201.12, 508.4),
        3: ("y", 90, (7531.8, 57.98, 22.51, 1.155), 125.34, 299.92, 432.4),
    }
    for number, (axis, angle, values, first, design, strength) in published.items():
        steps = worked(result, f"Slenderness about {axis}")
        for symbol, value in zip(("l0", "λ", "λlim", "Kφ"), values, strict=True):
            yield Row(f"{number}: {symbol}", steps[symbol], value)
        own = (steps["M02"] + steps["Mi"]) / kNm
        yield Row(f"{number}: M02", own, first)
        yield Row(f"{number}: MEd", steps["MEd,i"] / kNm, design, f"{_BALANCE} {_DEPTH}")
        second = steps["M2"] / kNm / steps["Kr"] * 10 / 9.8696 * steps["d"] / 404.5
        yield Row(f"{number}: MEd, scaled to the sheet's c, Kr and d", own + second, design)
        yield Row(f"{number}: MRd", _resistance(section, 2201e3, angle), strength, _BLOCK)
    yield Row("2: MEd with c = 10", worked(result, "Slenderness about x")["MEd,i"] / kNm, 195.04)
    steps = worked(result, "Both axes")
    yield Row("2 and 3: NRd", steps["NRd"] / kN, 6444)
    yield Row("2 and 3: a", steps["a"], 1.201)
    why = "The sheet has the imperfection both ways, and its own moments."
    yield Row("2 and 3: Eq. 5.39", steps["sum"], 0.9726, why)
    own = biaxial.interaction(201.12 / 508.4, 299.92 / 432.4, steps["a"]).value
    yield Row("2 and 3: Eq. 5.39, from the sheet's moments", own, 0.9726)
    small = rectangle(
        300, 300, 30, 500, _points(25, *[(x, y) for x in (-104, 104) for y in (-104, 104)])
    )
    options = {"alpha_cc": 0.85, "biaxial": "simplified"}
    steps = worked(
        fs.check_column(small, loads((1620e3, 38.5e6, 32.4e6)), "ec2", 300, options=options), "Both"
    )
    yield Row("5: NRd", steps["NRd"] / kN, 2383.9)
    yield Row("5: a", steps["a"], 1.48)
    own = biaxial.interaction(38.5 / 76.1, 32.4 / 76.1, steps["a"]).value
    yield Row("5: Eq. 5.39, from the book's MRd", own, 0.64)


def _eurocode_shear():
    """Example 6 is of beams, so it is run on the clauses."""

    def concrete(fck, width, depth, bars, pressure):
        size = ec2_shear.size_factor(depth).value
        plain = ec2_shear.plain_stress(fck, size, bars / (width * depth), 1.5).value
        return ec2_shear.concrete_strength(plain, pressure, fck / 1.5, width * depth).value / kN

    yield Row("6: VRd,c with no bars", concrete(40, 100, 175, 0, 5), 24.08)
    yield Row("6: VRd,c", concrete(20, 100, 250, 200, 50e3 / 30e3), 20.54)
    links, strut = 226.2 / 150 * 450 / 1.15, 150 * ec2_shear.strength_reduction(30).value * 20
    cotangent = ec2_shear.best_cotangent(strut, links, 2.5).value
    yield Row("6: cotθ", cotangent, 1.298)
    yield Row("6: VRd", ec2_shear.link_strength(links, 500, cotangent).value / kN, 382.9)
    factor = ec2_shear.strut_factor(2.5 / (20 / 1.5)).value
    strut = factor * 100 * ec2_shear.strength_reduction(20).value * 20 / 1.5
    yield Row("6: VRd,max", ec2_shear.strut_strength(strut, 300, 1.0).value / kN, 131.1)


def held_square(side, fc, fy, bar, tie, spacing=100):
    """12 bars, all held."""
    bars = [fs.PerimeterBars(diameter=bar, along_width=4, along_depth=4)]
    ties = fs.Ties(diameter=tie, spacing=spacing, fy=fy, legs_x=4, legs_y=4)
    return rectangle(side, side, fc, fy, bars, ties, cover=40)


def _ductile():
    """Example 7."""
    for letter, needed in (("C", 0.103), ("B", 0.171)):
        options = {"q0": 3.9, "period_ratio": 0.55 / 0.6, "steel_class": letter}
        section, table = held_square(500, 25, 500, 28, 10), loads((983.8e3,))
        result = fs.check_column(section, table, "ec2", 3000, seismic="dcm", options=options)
        yield Row(f"7: α·ωwd needed, class {letter}", check(result, "confinement").demand, needed)
    steps = worked(result, "Confinement")
    for symbol, value in {"b0": 410, "αn": 0.817, "αs": 0.771, "ωwd": 0.4, "α·ωwd": 0.252}.items():
        yield Row(f"7: {symbol}", steps[symbol], value)
    yield Row("7: νd", check(result, "normalised axial load νd").demand, 0.236)


def _us_square(side, fc, bar, count, spacing, cover=1.5):
    bars = [fs.PerimeterBars(diameter=bar, along_width=count, along_depth=count)]
    ties = fs.Ties(diameter="#3", spacing=spacing * inch, fy=60 * ksi)
    return rectangle(side * inch, side * inch, fc * ksi, 60 * ksi, bars, ties, cover=cover * inch)


def _sway():
    """Example 8."""
    unbraced = {"braced": False, "sway_included": False}
    total, part = (loads((48 * kip, moment * kipft)) for moment in (126.2 + 76.8, 76.8))
    result = fs.check_column(
        _us_square(12, 4, "#9", 3, 12),
        total,
        "aci318",
        135 * inch,
        effective_length_factor=1.95,
        sway_loads=part,
        options={"stiffness": "gross"},
        **unbraced,
    )
    steps = worked(result, "Slenderness about x")
    why = "The book takes r = 0.3·h, and we take √(Ig/Ag); the code allows both."
    yield Row("8, McCormac: k·lu/r", steps["klu/r"], 73.12, why)
    yield Row("8, McCormac: Pc, with βds = 0", steps["Pc,s"] / kip, 354.9)
    yield Row("8, McCormac: δs", steps["δs"], 1.220)
    yield Row("8, McCormac: M2", steps["M2"] / kipft, 219.9)
    yield Row("8, McCormac: k", aci_slenderness.length_factor(1.48, 10, False).value, 2.00)
    total = two_ends(300 * kip, (50.2 + 53.8) * kipft, -(47.6 + 46.3) * kipft)
    part = two_ends(300 * kip, 53.8 * kipft, -46.3 * kipft)
    result = fs.check_column(
        _us_square(18, 4, "#6", 3, 12, 2.0 - 0.25),
        total,
        "aci318",
        160 * inch,
        restraint=(2.027, 0),
        sway_loads=part,
        options={"storey_ratio": 2031 / 49_976.83},
        **unbraced,
    )
    steps = worked(result, "Slenderness about x")
    yield Row("8, StructurePoint: k", steps["k"], 1.282)
    yield Row("8, StructurePoint: δs", steps["δs"], 1.057)
    yield Row("8, StructurePoint: top", steps["Mtop,δs"] / kipft, 107.1)
    yield Row("8, StructurePoint: bottom", -steps["Mbottom,δs"] / kipft, 96.6)


def _hoops():
    """Example 9."""
    light = loads((100e3,))
    result = fs.check_column(_us_square(14, 4, "#7", 2, 14), light, "aci318", 3000)
    yield Row("9: tie spacing", check(result, "tie spacing").limit / inch, 14)
    pier = fs.Section(
        shape=fs.Circle(diameter=18 * inch),
        cover=1.5 * inch,
        concrete=fs.Concrete(fc=4 * ksi),
        steel=fs.Steel(fy=60 * ksi),
        bars=[fs.RingBars(diameter="#9", count=6)],
        confinement=[fs.Spiral(diameter="#3", spacing=2 * inch, fy=60 * ksi)],
    )
    found = check(fs.check_column(pier, light, "aci318", 3000), "spiral's ratio")
    yield Row("9: spiral's ratio", found.demand, 0.0132)
    yield Row("9: spiral's pitch", 2 / found.utilisation, 2.17)
    bars = [fs.PerimeterBars(diameter="#8", along_width=3, along_depth=4)]
    ties = fs.Ties(diameter="#4", spacing=4 * inch, fy=60 * ksi, legs_x=4, legs_y=3)
    element = rectangle(16 * inch, 34 * inch, 5 * ksi, 60 * ksi, bars, ties, cover=1.5 * inch)
    result = fs.check_column(element, light, "aci318", 3000, seismic="special")
    yield Row("9: MNL-17's (a)", worked(result, "Confinement")["(a)"], 0.00875)
    yield Row("9: MNL-17's (b)", worked(result, "Confinement")["(b)"], 0.0075)
    yield Row("9: MNL-17's legs", 3 * check(result, "confining legs along y").utilisation, 2.3)
    yield Row("9: MNL-17's so", special.spacing_by_legs(11 * inch, INCH_POUND).value / inch, 5.0)
    for axial, needed in ((6000, 659), (3000, 492)):
        section = held_square(600, 40, 420, 25, 12)
        result = fs.check_column(section, loads((axial * kN,)), "aci318", 3000, seismic="special")
        own = check(result, "confining legs along x").demand * 100 * 520
        yield Row(f"9: Ash under {axial} kN", own, needed)
    yield Row("9: hx", worked(result, "Confinement")["hx"], 157)
    steps = worked(result, "Capacity shear along y")
    yield Row("9: Mpr", steps["ΣM"] / 2 / kNm, 1221)
    for symbol, value in {"Ve": 814, "Vc": 791.7, "Vs": 1017.5, "φVn": 1357}.items():
        yield Row(f"9: {symbol}", steps[symbol] / kN, value)


def _aci_shear():
    """Example 10, with the same bars at both faces."""

    def steps_of(depth, axial, *ties):
        level = (depth - 8) * inch
        places = [(x * inch, y) for x in (-2.8, 2.8) for y in (-level, level)]
        section = rectangle(
            10 * inch,
            16 * inch,
            4 * ksi,
            60 * ksi,
            _points(0.625 * inch, *places),
            *ties,
            cover=1.375 * inch,
        )
        result = fs.check_column(section, loads((axial, 0, 0, 0, 1e3)), "aci318", 1000)
        return worked(result, "Shear along y")

    ties = fs.Ties(diameter=0.5 * inch, spacing=6 * inch, fy=60 * ksi)
    loaded = steps_of(13.8125, 20 * kip, ties)
    yield Row("10: φVc under 20 kip", 0.75 * loaded["Vc"] / kN, 67.888)
    yield Row("10: φVs", 0.75 * loaded["Vs"] / kN, 180.96)
    dense = ties.model_copy(update={"spacing": 2 * inch})
    yield Row("10: the cap", steps_of(13.8125, 20 * kip, dense)["φVn"] / kN, 301.04)
    yield Row("10: φVc", 0.75 * steps_of(13.8125, 0, ties)["Vc"] / kN, 58.288)
    yield Row("10: φVc with no ties", steps_of(14.1875, 0)["φVn"] / kN, 35.48)
    circle = fs.Section(
        shape=fs.Circle(diameter=600),
        cover=40,
        concrete=fs.Concrete(fc=25),
        steel=fs.Steel(fy=420),
        bars=[fs.RingBars(diameter=20, count=12)],
        confinement=[fs.Hoops(diameter=10, spacing=150, fy=420)],
    )
    steps = worked(fs.check_column(circle, loads((0, 0, 0, 0, 1e3)), "aci318", 1000), "Shear")
    yield Row("10: a circle's Vc", steps["Vc"] / kN, 244.8)
    yield Row("10: a circle's Vs", steps["Vs"] / kN, 211.1)


EXAMPLES = _braced, _unbraced, _eurocode_shear, _ductile, _sway, _hoops, _aci_shear
# The section, its length, the load's (y, x) at the top and at the bottom, and the way it buckles.
SPATIAL = {
    "400 x 600, bent about both axes": ("both-axes", 9000, (100, 48), (100, 48), "x"),
    "the same, bent about its strong axis": ("both-axes", 12000, (150, 1), (150, 1), "x"),
    "the same, in double curvature one way": ("both-axes", 11000, (200, 40), (-150, 40), "x"),
    "an L": ("tied-ell", 12000, (120, 30), (120, 30), "y"),
    "a spiral pier": ("spiral-pier", 20000, (200, 150), (50, 100), "y"),
}


def spatial_ratio(name):
    """Our capacity over OpenSees's."""
    from validation.opensees_models import spatial_column_peak

    file, length, top, bottom, pushed = SPATIAL[name]
    section = fs.load(CASES / "faults" / f"{file}.toml") if file == "both-axes" else example(file)
    across = {"eccentricity_across": (top[1], bottom[1])}
    ours = fs.slender_capacity(section, length, (top[0], bottom[0]), "biaxial", options=across)
    step = ours.values[4 if pushed == "y" else 5].value / 25
    return ours.capacity / spatial_column_peak(section, length, top, bottom, pushed, step)


def chapter() -> Chapter:
    rows = [row for rows in EXAMPLES for row in rows()]
    apart = [row for row in rows if abs(row.ours / row.source - 1) > LIMIT]
    close = [row.ours / row.source for row in rows if row not in apart]
    spatial = {name: spatial_ratio(name) for name in SPATIAL}
    heading = "Columns to a code"
    text = page(
        f"## {heading}",
        "`validation/code_examples.py` has ten examples. 1 to 3 are the Concrete Centre's sheet "
        "TCC53, and 5 its Worked Examples. 8 and 9 are from McCormac and Brown, StructurePoint and "
        "ACI's MNL-17. 6 and 10 are test values of xc, structuralcodes and mento. All those were "
        "read at second hand. 4, 7 and parts of 9 and 10 have no published answer, and were "
        "model-calculated apart from this code. Example 4's nominal stiffness is a method that "
        "fibersec does not have.",
        f"{len(close)} of their {len(rows)} figures agree within {worst(close):.1%}. The rest "
        f"differ by over {LIMIT:.1%}, by a choice that the code leaves open; the sheet's moments "
        "agree once its choices are taken.",
        table(
            ["example", "source", "difference", "why"],
            [
                (row.name, f"{row.source:g}", percent(row.ours / row.source, 1), row.why)
                for row in apart
            ],
        ),
        "The exact analysis about both axes is held against a pinned column of 20 corotational "
        "elements in OpenSees, in 3D, with the same laws and no twist.",
        table(["column", "capacity"], [(name, percent(ratio)) for name, ratio in spatial.items()]),
    )
    result = f"{len(close)} of {len(rows)} figures within {LIMIT:.1%}; the rest are explained."
    return Chapter(
        text,
        [
            Finding("Checks to ACI 318 and the Eurocodes", heading, "Ten worked examples", result),
            Finding(
                "Slender columns about both axes",
                heading,
                f"OpenSees in 3D, on {len(spatial)} columns",
                f"The capacity agrees within {worst(spatial.values()):.2%}.",
            ),
        ],
    )
