"""Published worked examples, and the results of a separate solver."""

import csv
from pathlib import Path

import numpy as np

import fibersec as fs
from fibersec.units import kN, kNm, ksi
from validation.common import CASES, Chapter, Finding, case, page, percent, table, worst

# StructurePoint, Interaction Diagram - Tied RC Column Design Strength (ACI 318-19), May 2022:
# nominal kN and kN·m, and the strength factor.
STRUCTUREPOINT = {
    "squash": (6823.57, 0.0, 0.65),
    "zero bar stress": (4258.73, 354.316, 0.65),
    "half yield": (2887.34, 458.999, 0.65),
    "balanced": (1854.02, 523.088, 0.65),
    "tension controlled": (848.276, 431.977, 0.9),
    "pure bending": (0.0, 322.319, 0.9),
    "tension": (-2135.15, 0.0, 0.9),
}
# Warner, Foster and Kilpatrick 2007, Reinforced Concrete Basics, examples 3.8, 3.9 and 5.2:
# width, depth, fc, layers of (depth, area), kN, kN·m.
_COLUMN = (400, 600, 40, [(74, 1200), (526, 1200)])
WARNER = [
    (300, 450, 32, [(390, 1800)], 0, 302),
    (300, 450, 32, [(60, 900), (390, 1800)], 0, 309),
    (*_COLUMN, 6108, 672),
    (*_COLUMN, 2939, 826),
    (*_COLUMN, 0, 306),
]


def read_table(path: Path) -> list[dict]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def reference_ratios(row: dict) -> tuple[float, float, float]:
    """Peak moment, ultimate moment and ultimate curvature, ours over the separate solver's."""
    curve = fs.moment_curvature(case(row["section"]), float(row["axial"]), float(row["angle"]))
    return (
        curve.peak.moment / float(row["peak_moment"]),
        curve.ultimate.moment / float(row["ultimate_moment"]),
        curve.ultimate.curvature / float(row["ultimate_curvature"]),
    )


def slender_ratio(row: dict) -> float:
    column = {key: float(row[key]) for key in ("length", "eccentricity")}
    return fs.slender_capacity(case(row["section"]), **column).axial / float(row["axial"])


def layered(width, depth, fc, layers, steel) -> fs.Section:
    bars = [
        fs.RowBars(
            area=area / 4,
            count=4,
            start=(-0.33 * width, depth / 2 - down),
            end=(0.33 * width, depth / 2 - down),
        )
        for down, area in layers
    ]
    return fs.Section(
        shape=fs.Rectangle(width=width, depth=depth),
        concrete=fs.Concrete(fc=fc),
        steel=steel,
        bars=bars,
    )


def _grade_60() -> fs.Steel:
    return fs.Steel(fy=60 * ksi, modulus=29000 * ksi)


def structurepoint_section() -> fs.Section:
    return layered(406.4, 406.4, 5 * ksi, [(63.5, 2580.64), (342.9, 2580.64)], _grade_60())


def structurepoint_ratios() -> list[float]:
    points = fs.interaction(
        structurepoint_section(), method="aci318", factored=False
    ).control_points
    pairs = [
        pair
        for name, (axial, moment, _) in STRUCTUREPOINT.items()
        for pair in ((points[name].axial, axial * kN), (points[name].moment, moment * kNm))
    ]
    return [ours / theirs for ours, theirs in pairs if theirs]


def biaxial_ratios() -> list[float]:
    """StructurePoint, Biaxial Bending Interaction Diagrams (ACI 318-19), p. 11; factored."""
    section = fs.Section(
        shape=fs.Rectangle(width=406.4, depth=508),
        cover=63.5 - 12.7,
        concrete=fs.Concrete(fc=6 * ksi),
        steel=_grade_60(),
        bars=[fs.PerimeterBars(diameter="#8", along_width=3, along_depth=4)],
    )
    axial, mx, my = 1262.05 * kN, 290.538 * kNm, 181.449 * kNm
    surface, turn = fs.interaction_surface(section, method="aci318"), np.radians(43.9)
    held_axis = fs.interaction(section, 43.9, method="aci318").moment_at(axial)
    return [
        held_axis / (mx * np.cos(turn) + my * np.sin(turn)),
        surface.moment_at(axial, np.degrees(np.arctan2(my, mx))) / np.hypot(mx, my),
        1 / surface.utilisation(axial, mx, my),
    ]


def warner_ratios(deduct_bars: bool = False) -> list[float]:
    """Their bars displace no concrete: 0.85·40·400·0.77·526 + 500·1200 is their 6,108 kN."""
    sections = [
        layered(*row[:4], fs.Steel(fy=500)).replace(deduct_bars=deduct_bars) for row in WARNER
    ]
    diagrams = [fs.interaction(section, method="aci318", factored=False) for section in sections]
    return [
        d.moment_at(row[4] * kN) / (row[5] * kNm) for d, row in zip(diagrams, WARNER, strict=True)
    ]


def magnifier_example():
    """StructurePoint, Slender Column Design in Non-Sway Frame (ACI 318-19), July 2022."""
    section = layered(431.8, 431.8, 3 * ksi, [(63.5, 3225.8), (368.3, 3225.8)], _grade_60())
    axial = 2335.32 * kN
    result = fs.slender_capacity(
        section,
        length=3048,
        effective_length_factor=0.959,
        eccentricity=(142.361 * kNm / axial, 0),
        axial=axial,
        method="aci318",
        options={"sustained": 0.4},
    )
    steps = {step.name: step.value for step in result.values}
    return [
        steps["(EI)eff"] / 30305.2e9,
        steps["Pc"] / (35012 * kN),
        steps["Cm"] / 0.6,
        result.moment / (142.361 * kNm),
    ]


def cumbia_section() -> fs.Section:
    """Example 1 of the CUMBIA manual (Montejo and Kowalsky): King's steel, and 1.5 times
    Mander's strain."""
    pier = case("spiral-pier")
    steel = fs.Steel(fy=460, fu=620, hardening="king", hardening_strain=0.008, ultimate_strain=0.12)
    return pier.replace(steel=steel, core_ultimate_strain=1.5 * pier.cores[0].law.ultimate_strain)


def cumbia_states() -> dict[str, float]:
    section = cumbia_section()
    curve = fs.moment_curvature(section, 400 * kN)
    return {
        "first yield moment": curve.first_yield.moment / (1524 * kNm),
        "first yield curvature": curve.first_yield.curvature / 0.00352e-3,
        "nominal moment": curve.nominal.moment / (2192 * kNm),
        "equivalent yield curvature": curve.bilinear("priestley").yield_curvature / 0.00506e-3,
        "ultimate moment": curve.ultimate.moment / (2315 * kNm),
        "ultimate curvature": curve.ultimate.curvature / 0.0601e-3,
        "hinge length": fs.pushover(section, 400 * kN, length=3000).hinge_length / 506,
    }


def cumbia_curve_ratios(data: Path, **changes) -> np.ndarray:
    rows = read_table(data / "worked_cumbia_moment_curvature.csv")
    section = cumbia_section().replace(core_ultimate_strain=0.02, **changes)
    curve = fs.moment_curvature(
        section, 400 * kN, curvatures=[float(r["curvature_per_m"]) / 1e3 for r in rows]
    )
    return curve.moment / [float(row["m_knm"]) * kNm for row in rows]


def cumbia_diagram_ratios(data: Path) -> dict[float, float]:
    rows = [
        row for row in read_table(data / "worked_cumbia_interaction.csv") if float(row["m_knm"])
    ]
    limits = {"concrete_strain": 0.004, "steel_strain": 0.015}
    diagram = fs.interaction(cumbia_section(), method="ultimate", options=limits)
    return {
        float(r["n_kn"]): diagram.moment_at(float(r["n_kn"]) * kN) / (float(r["m_knm"]) * kNm)
        for r in rows
    }


def _span(ratios) -> str:
    return f"{percent(min(ratios), 1)} to {percent(max(ratios), 1)}"


def _cumbia_tables(data: Path | None) -> str:
    if data is None:
        return "The whole curve and the N-M diagram were skipped: no data folder was given."
    ours, gross = cumbia_curve_ratios(data), cumbia_curve_ratios(data, deduct_bars=False)
    diagram = cumbia_diagram_ratios(data)
    middle = [ratio for load, ratio in diagram.items() if -3000 < load < 18000]
    return table(
        ["against the manual's figures", "difference"],
        [
            ("the curve, all 31 points", _span(ours)),
            ("its first three points", _span(ours[:3])),
            ("the other 28", _span(ours[3:])),
            ("the other 28, with `deduct_bars = false`", _span(gross[3:])),
            (
                "the N-M diagram at strains of 0.004 and 0.015, from -3,000 to 18,000 kN",
                _span(middle),
            ),
            ("the same, all 20 points with a moment", _span(diagram.values())),
        ],
    )


def chapter(data: Path | None) -> Chapter:
    curves = np.array([reference_ratios(row) for row in read_table(CASES / "expected-curves.csv")])
    slender = [slender_ratio(row) for row in read_table(CASES / "expected-slender.csv")]
    points, biaxial, magnifier = structurepoint_ratios(), biaxial_ratios(), magnifier_example()
    warner = warner_ratios()
    results = [
        ("13 reference curves: peak moment", curves[:, 0], "0.5%"),
        ("the same: ultimate moment", curves[:, 1], "0.5%"),
        ("the same: ultimate curvature", curves[:, 2], "1%"),
        ("3 reference slender columns", slender, "1%"),
        ("StructurePoint's seven ACI points", points, "0.3%"),
        ("StructurePoint's biaxial point", biaxial, "0.3%"),
        ("StructurePoint's non-sway magnifier: EI, Pc, Cm, Mc", magnifier, "0.3%"),
        ("Warner, Foster and Kilpatrick's five points, with their gross concrete", warner, "2%"),
        ("the same with the bars deducted, which they do not do", warner_ratios(True), "-"),
    ]
    text = page(
        "## Worked examples",
        "The reference results in `tests/cases` come from a separate solver with thousands of "
        "strips.",
        table(
            ["example", "largest difference", "allowed"],
            [(n, f"{worst(r):.2%}", a) for n, r, a in results],
        ),
        "### CUMBIA",
        "Example 1 of the manual by Montejo and Kowalsky, with its King steel and 1.5 times "
        "Mander's ultimate strain. Its curve and diagram were model-transcribed from the "
        "manual's figures.",
        table(
            ["figure", "difference"], [(name, percent(r, 1)) for name, r in cumbia_states().items()]
        ),
        _cumbia_tables(data),
        "The moments differ most in the first few rows, where few layers are in compression, and "
        "at one row where the manual's own curve dips. The steady 1% is partly the concrete that "
        "our bars displace. Our ultimate curvature is larger because we solve for the core's "
        "edge at its limit of 0.0122. The manual steps in cover strain, and its last row, at "
        "0.014, has the core's edge at only 0.0113.",
    )
    findings = [
        Finding(
            "Moment-curvature curves",
            "Worked examples",
            f"A separate solver, on {len(curves)} curves",
            f"The peak and ultimate states agree within {worst(curves.flat):.2%}.",
        ),
        Finding(
            "Slender capacity by `general`",
            "Worked examples",
            f"A separate solver, on {len(slender)} columns",
            f"It agrees within {worst(slender):.2%}.",
        ),
        Finding(
            "ACI 318 strengths and magnifier",
            "Worked examples",
            "Examples by StructurePoint, and by Warner, Foster and Kilpatrick",
            f"They agree within {worst([*points, *biaxial, *magnifier]):.2%} and "
            f"{worst(warner):.2%} respectively.",
        ),
    ]
    return Chapter(text, findings)
