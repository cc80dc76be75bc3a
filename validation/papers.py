"""The confinement models beside their papers' tables."""

import numpy as np
from scipy.optimize import brentq

import fibersec as fs
from validation import paper_tables as printed
from validation.common import Chapter, Finding, page, percent, table

TIE_MODELS = (
    "wang", "cusson-paultre", "razvi-saatcioglu", "li-park-tanaka", "legeron-paultre",
    "saatcioglu-razvi", "mander", "kent-park", "ec2",
)  # fmt: skip


def montoya_ratios(row):
    """Ours over the paper's fcc, εcc and εc80, the last read off the curve."""
    _, fc, pressure, plain_strain, peak_strain, strain_at_80, fcc = row
    law = fs.confined(
        "montoya", fs.Concrete(fc=fc, peak_strain=plain_strain / 1e3), pressure=pressure
    )
    at_80 = brentq(
        lambda e: law.stress(e) - 0.8 * law.peak_stress, law.peak_strain, law.ultimate_strain
    )
    return law.peak_stress / fcc, 1e3 * law.peak_strain / peak_strain, 1e3 * at_80 / strain_at_80


def wrapped_cylinder(layers, efficiency=0.586, **model):
    """Karabinis and Rousakis's, from Montoya's Table 8."""
    wrap = fs.Wrap(
        thickness=0.117, layers=layers, modulus=240e3, rupture_strain=0.0155, efficiency=efficiency
    )
    concrete = fs.Concrete(fc=38.5, modulus=24500, peak_strain=0.0028)
    return (
        fs.Section(shape=fs.Circle(diameter=200), concrete=concrete, confinement=[wrap], **model)
        .cores[0]
        .law
    )


def wang_ratios(model):
    """Calculated over tested fcc, for the specimens that the model applies to."""
    ratios = []
    for _, side, bars, bar, tie, spacing, fy, fc, tested in printed.WANG:
        legs = bars // 4 + 1
        try:
            section = fs.Section(
                shape=fs.Rectangle(width=side, depth=side),
                cover=10,
                concrete=fs.Concrete(fc=fc),
                steel=fs.Steel(fy=400),
                bars=[fs.PerimeterBars(diameter=bar, along_width=legs, along_depth=legs)],
                confinement=[
                    fs.Ties(diameter=tie, spacing=spacing, fy=fy, legs_x=legs, legs_y=legs)
                ],
                model=model,
            )
        except fs.InputError:
            continue
        ratios.append(section.cores[0].law.peak_stress / tested)
    return np.array(ratios)


def _yang_figures(fc, pressure):
    law = fs.confined("yang", fs.Concrete(fc=fc, peak_strain=0.002), pressure=pressure)
    return np.array([law.peak_stress, 1e3 * law.peak_strain, 1e3 * law.ultimate_strain])


def yang_at_implied_pressure(name):
    """The fl/fc that gives the paper's calculated fcc, and ours over its three figures there."""
    _, _, fc, _, calculated = printed.YANG[name]
    pressure = brentq(lambda p: _yang_figures(fc, p)[0] - calculated[0], 0.06 * fc, fc)
    return pressure / fc, _yang_figures(fc, pressure) / calculated


def _yang_core(name, model):
    """With the geometry that the lost figure leaves to a guess."""
    fy, spacing, fc, _, _ = printed.YANG[name]
    steel = {"diameter": 8, "spacing": spacing, "fy": fy}
    spirals = [(x, y, 104) for x in (-56, 56) for y in (-56, 56)] + [(0, 0, 104)] * (name[0] == "B")
    confinement = [fs.Ties(**steel), fs.MultiSpiral(**steel, spirals=spirals)]
    section = fs.Section(
        shape=fs.Rectangle(width=260, depth=260),
        cover=10,
        concrete=fs.Concrete(fc=fc, peak_strain=0.002),
        steel=fs.Steel(fy=235),
        bars=[fs.PerimeterBars(diameter=8, along_width=4, along_depth=4)],
        confinement=[fs.Ties(**steel, legs_x=4, legs_y=4)] if name[0] == "C" else confinement,
        model="mander" if name[0] == "C" else model,
    )
    return section.cores[0]


def yang_from_details(name):
    """Yang's law over the tested figures, and Mander's over the tested strength."""
    _, _, fc, tested, _ = printed.YANG[name]
    ratios = _yang_figures(fc, _yang_core(name, "yang").pressure) / tested
    return *ratios, _yang_core(name, "mander").law.peak_stress / tested[0]


def _yang_batch(fc):
    """The spread of both models' errors in strength over the specimens of one concrete."""
    ratios = np.array([yang_from_details(n) for n, row in printed.YANG.items() if row[2] == fc])
    yang, mander = (f"{percent(r.min(), 0)} to {percent(r.max(), 0)}" for r in ratios.T[[0, 3]])
    return f"{yang} (Mander's law: {mander})"


def _wrapped_rows():
    passive = {
        "model": "passive",
        "model_options": {"active": "montoya", "dilation": "montoya-eq3"},
    }
    for layers, *figures in printed.MONTOYA_WRAPPED:
        laws = (
            wrapped_cylinder(layers, 1.0, **passive),
            wrapped_cylinder(layers, **passive),
            wrapped_cylinder(layers, model="passive"),
            wrapped_cylinder(layers),
        )
        pairs = [
            figures[:2],
            figures[2:],
            *((law.peak_stress, 1e3 * law.ultimate_strain) for law in laws),
        ]
        yield layers, *(f"{stress:.1f}, {strain:.1f}" for stress, strain in pairs)


def _wang_rows():
    for model in TIE_MODELS:
        r = wang_ratios(model)
        yield (
            f"`{model}`",
            len(r),
            (abs(r - 1) <= 0.1).sum(),
            f"{r.mean():.3f}",
            f"{abs(r - 1).mean():.1%}",
            f"{abs(r - 1).max():.1%}",
        )


def _yang_rows():
    for name in printed.YANG:
        phi, ratios = yang_at_implied_pressure(name)
        yield (
            name,
            printed.YANG[name][2],
            f"{phi:.3f}",
            *(percent(r, 1) for r in ratios[1:]),
            *(percent(r, 0) for r in yang_from_details(name)),
        )


def chapter() -> Chapter:
    montoya = np.abs([np.subtract(montoya_ratios(row), 1) for row in printed.MONTOYA]).max(axis=0)
    wang = wang_ratios("wang")
    yang = [yang_from_details(name)[0] for name in printed.YANG]
    text = page(
        "## The papers' tables",
        "### Montoya, Vecchio and Sheikh 2006",
        f"Over the 14 rows of Tables 5 to 7 the largest differences are {montoya[0]:.2%} in fcc, "
        f"{montoya[1]:.2%} in εcc and {montoya[2]:.2%} in εc80. Table 5 needs fc = 103.5, not its "
        "printed 100.",
        "Table 9 came from a finite-element model, so no exact match is expected. Each cell is the "
        "strength in MPa and the ultimate strain in thousandths. The default rupture strain is "
        "0.586 of the coupons'.",
        table(
            [
                "layers",
                "tested",
                "the paper",
                "`passive`, Montoya, full rupture strain",
                "the same, default rupture strain",
                "`passive`, defaults",
                "`lam-teng`",
            ],
            _wrapped_rows(),
        ),
        "### Wang, Huang and Xu 2023",
        "Table 3's 24 columns, each built as a `Section`. The table gives neither cover nor legs: "
        "10 mm is assumed, with four legs for 12 bars and three for 8. The paper finds 92% "
        "within 10%.",
        table(
            [
                "model",
                "applies to",
                "within 10%",
                "mean calculated/tested",
                "mean error",
                "largest error",
            ],
            _wang_rows(),
        ),
        "### Yang, Yu, Ma, Zhao and Sun 2022",
        "The implied fl/fc is the pressure that gives the paper's calculated strength, "
        "and the next two columns compare the strains there with its calculated ones. "
        "Where they differ, its Tables 4 to 6 "
        "imply different pressures, and no program can match them all. The last four compare "
        "the tests with a `Section` whose geometry is a guess, as the paper's figure was not at "
        "hand: 104 mm spirals in a 240 mm hoop, and 12 bars. C-1 has plain ties, whose Mander "
        "pressure is put into Yang's law. Nothing is tuned to these.",
        f"The error in strength follows the concrete batch. It is {_yang_batch(24.9)} for the "
        f"24.9 MPa batch, and {_yang_batch(20.6)} for the 20.6 MPa batch, whose casting the paper "
        "calls faulty. Every specimen had an outer hoop, so the tests say nothing of spirals "
        "without one.",
        table(
            [
                "specimen",
                "fc",
                "implied fl/fc",
                "εcc",
                "εcu",
                "fcc against the test",
                "εcc against the test",
                "εcu against the test",
                "Mander's fcc against the test",
            ],
            _yang_rows(),
        ),
    )
    findings = [
        Finding(
            "The `montoya` law",
            "Montoya, Vecchio and Sheikh 2006",
            f"{len(printed.MONTOYA)} rows that its paper calculates",
            f"It agrees within {montoya.max():.2%}.",
        ),
        Finding(
            "The `wang` law",
            "Wang, Huang and Xu 2023",
            f"The {len(wang)} tests in its paper",
            f"The strength is within 10% for {(abs(wang - 1) <= 0.1).sum()} of them.",
        ),
        Finding(
            "The `yang` law",
            "Yang, Yu, Ma, Zhao and Sun 2022",
            f"The {len(yang)} tests in its paper, with their geometry guessed",
            f"**Not proven.** The strength is off by {percent(min(yang), 0)} to "
            f"{percent(max(yang), 0)}.",
        ),
    ]
    return Chapter(text, findings)
