import math
import warnings

import numpy as np
import pytest
from builders import circular, column, steps, ties
from pytest import approx

import fibersec as fs
from fibersec.models.criteria import STRAIN, STRENGTH
from fibersec.models.registry import MODELS
from validation import paper_tables, papers
from validation.common import EXAMPLES, example

C30 = fs.Concrete(fc=30, peak_strain=0.002)
SPIRAL = fs.Spiral(diameter=10, spacing=60, fy=400)


@pytest.mark.parametrize("row", paper_tables.MONTOYA)
def test_montoya_tables_5_to_7(row):
    assert papers.montoya_ratios(row) == approx((1, 1, 1), abs=0.005)


def test_wang_table_3():
    ratios = papers.wang_ratios("wang")
    assert len(ratios) == 24
    assert (abs(ratios - 1) <= 0.1).sum() >= 22


@pytest.mark.parametrize(("name", "phi"), [("A-1", 0.510), ("A-5", 0.356)])
def test_yang_tables_4_to_6(name, phi):
    law = fs.confined("yang", fs.Concrete(fc=24.9, peak_strain=0.002), pressure=phi * 24.9)
    assert (law.peak_stress, 1e3 * law.peak_strain, 1e3 * law.ultimate_strain) == approx(
        paper_tables.YANG[name][4], rel=0.005
    )
    assert law.stress(law.ultimate_strain) == approx(0.85 * law.peak_stress)


def test_yangs_excess_follows_the_concrete_batch():
    for fc, spread in ((24.9, (0.85, 1.16)), (20.6, (1.37, 1.77))):
        names = [name for name, row in paper_tables.YANG.items() if row[2] == fc]
        ratios = [papers.yang_from_details(name)[0] for name in names]
        assert (min(ratios), max(ratios)) == approx(spread, abs=0.005)


def test_yang_never_gives_less_than_fc():
    with pytest.warns(fs.RangeWarning, match="fl/fc"):
        assert fs.confined("yang", fs.Concrete(fc=25), pressure=0).peak_stress == 25


def test_yangs_stirrup_stress_satisfies_equation_17():
    strong = fs.MultiSpiral(diameter=6, spacing=150, fy=1400, pattern="five")
    core = column(concrete=fs.Concrete(fc=25), confinement=[strong], model="yang").cores[0]
    expected = 200e3 * 0.5 * core.law.peak_strain * (1 - core.pressure / core.law.peak_stress)
    assert steps(core)["stress in the spiral"] == approx(expected)
    assert expected < 1400


@pytest.mark.parametrize(
    ("pressure", "ratio"), [((3, 3), 1.565), ((1.5, 4.5), 1.472), ((0, 6), 1.253)]
)
def test_manders_unequal_pressures(pressure, ratio):
    assert fs.confined("mander", C30, pressure=pressure).peak_stress / 30 == approx(
        ratio, abs=0.001
    )


def test_montoyas_categories_and_surface():
    strengths = [fs.confined("montoya", C30, pressure=p).peak_stress for p in (6, 6.0001)]
    assert strengths == approx([49.3, 69.5], abs=0.06)
    for rule in ("0.65fc^0.33", "0.33fc^0.5", "0.60fc^0.5", "0.10fc"):
        assert fs.confined(
            "montoya", C30, pressure=0, options={"tensile_strength": rule}
        ).peak_stress == approx(30)
    assert (
        30
        < fs.confined("montoya", C30, pressure=(1, 5)).peak_stress
        < fs.confined("montoya", C30, pressure=3).peak_stress
    )
    with pytest.raises(fs.InputError, match="εc80"):
        fs.confined("montoya", fs.Concrete(fc=160), pressure=40)


@pytest.mark.parametrize(
    ("model", "fcc", "peak_strain"),
    [
        ("wang", 30 * (1 + 3.32 * 0.1**0.76), 0.002 * 2.192),
        ("shahbeyk", 30 * (0.1 + math.sqrt(1 + 0.93 * math.exp(0.0089))), 0.002 * 2.9551),
        ("awang", 30 * 2.62 * 0.2**0.4, 0.004 * 11.6 * 0.2),
        ("cusson-paultre", 30 * (1 + 2.1 * 0.1**0.7), 0.002 + 0.21 * 0.1**1.7),
        ("legeron-paultre", 30 * (1 + 2.4 * 0.1**0.7), 0.002 * (1 + 35 * 0.1**1.2)),
        ("razvi-saatcioglu", 30 + 6.7 * 3**0.83, 0.002 * (1 + 6.7 * 3**0.83 / 6)),
        ("saatcioglu-razvi", 30 + 6.7 * 3**0.83, 0.002 * (1 + 6.7 * 3**0.83 / 6)),
        ("kent-park", 36, 0.0024),
        ("ec2", 30 * 1.375, 0.002 * 1.375**2),
        ("lam-teng", 39.9, 0.002 * (1.75 + 1.2 * 4.5**0.45)),
        ("teng", 40.5, 0.0055),
        ("binici", 30 * (0.1 + math.sqrt(1.99)), 0.002 * (5 * math.sqrt(1.99) - 3.5)),
        ("xiao", 30 * (1 + 3.24 * 0.1**0.8), 0.002 * (1 + 17.4 * 0.1**1.06)),
        ("composed", 42.3, 0.0061),
    ],
)
def test_peaks_in_closed_form(model, fcc, peak_strain):
    law = fs.confined(model, C30, pressure=3)
    assert (law.peak_stress, law.peak_strain) == approx((fcc, peak_strain), rel=1e-4)


def test_razvi_saatcioglu_by_hand():
    core = column(
        concrete=fs.Concrete(fc=80),
        model="razvi-saatcioglu",
        confinement=[ties(fy=1000, legs_x=4, legs_y=4)],
    ).cores[0]
    k2, ratio = 0.15 * 410 / math.sqrt(100 * 125), 4 * 78.5398 / (100 * 410)
    pressure = k2 * ratio * 200e3 * (0.0025 + 0.04 * (k2 * ratio / 80) ** (1 / 3))
    peak_strain = 0.0024 * (1 + 5 * 0.5 * 6.7 * pressure**0.83 / 80)
    at_85 = 260 * 0.5 * ratio * peak_strain * (1 + 0.5 * k2) + 0.0024 + 0.0018 * 0.25
    assert (core.pressure, core.law.peak_strain) == approx((pressure, peak_strain), rel=1e-5)
    assert core.law.stress(at_85) == approx(0.85 * core.law.peak_stress, rel=1e-5)


def test_attard_setunge_falls_through_its_inflexion_point():
    law, log = fs.confined("attard-setunge", fs.Concrete(fc=60), pressure=6), math.log(60)
    strain = law.peak_strain * (2 + (0.5 - 0.3 * log) / (1.12 * 0.1**0.26 + 1))
    assert law.stress(strain) / law.peak_stress == approx(
        1 + (0.41 - 0.17 * log) / (5.06 * 0.1**0.57 + 1)
    )


def test_the_eurocode_exponent_of_c70():
    law = fs.confined("ec2", fs.Concrete(fc=70), pressure=0)
    assert math.log(1 - law.stress(law.peak_strain / 2) / 70, 0.5) == approx(1.44, abs=0.005)


def test_shahbeyks_backbone_and_size():
    def law(**options):
        return fs.confined("shahbeyk", C30, pressure=3, options=options, ultimate_strain=0.03)

    assert law().tangent(0) == approx(4700 * math.sqrt(30) / 0.6)
    assert law(hydrostatic={"strains": [0, 0.01], "stresses": [0, 200]}).tangent(0) == approx(20000)
    assert law(strain_rule="eq35").peak_strain == approx(
        0.002 * 0.063 * (0.1 + 100 * math.sqrt(4.434) - 158.33)
    )
    assert law(height=200, width=100).stress(0.008) == approx(law().stress(0.008), rel=1e-3)
    assert (
        law(height=600, width=100).stress(0.008)
        < law().stress(0.008)
        < law(height=100, width=100).stress(0.008)
    )


def test_shahbeyks_equation_38_hardens_from_the_elastic_limit():
    law = fs.confined("shahbeyk", C30, pressure=3, options={"hardening": "eq38"})
    modulus = 4700 * math.sqrt(30)
    strain = 0.3 * 30 / modulus
    stress = 3 + modulus * (strain - 3 * 0.6 / modulus)
    run, rise = law.peak_strain - strain, law.peak_stress - stress
    a, x = modulus * run / rise, np.linspace(0, 1, 9)
    b = (a - 1) ** 2 / 0.55 - 1
    expected = stress + rise * (a * x + b * x**2) / (1 + (a - 2) * x + (b + 1) * x**2)
    assert law.stress(strain + run * x) == approx(expected)


@pytest.mark.parametrize(("aggregate", "factor"), [("crushed", 4.26), ("gravel", 3.78)])
def test_the_aggregate_sets_the_inflexion_of_equation_44(aggregate, factor):
    concrete, options = fs.Concrete(fc=40, modulus=30000), {"aggregate": aggregate}
    inflexion = (2.76 - 0.35 * math.log(40)) * 40 / 30000 * factor / 40**0.25
    for model, more in (("samani-attard", {}), ("composed", {"curve": "samani-attard"})):
        law = fs.confined(model, concrete, pressure=0, options=options | more)
        assert law.stress(inflexion) == approx(40 * (1.41 - 0.17 * math.log(40)))
    with pytest.raises(fs.InputError, match="only on the 'samani-attard' curve"):
        fs.confined("composed", concrete, pressure=0, options=options)


def test_every_criterion_starts_from_the_unconfined_peak():
    for rule in (*STRENGTH.values(), *STRAIN.values()):
        assert rule(0.0, 40) == approx(1, abs=0.025)
        assert 1.2 < rule(0.2, 40) < rule(0.4, 40)


@pytest.mark.parametrize(
    "model", [one for one in fs.models() if one.systems != ("tube",)], ids=lambda model: model.name
)
def test_every_model_over_its_range(model):
    (weakest, strongest), (least, most) = (
        model.fc_range or (20, 100),
        model.pressure_range or (0, 0.3),
    )
    for fc in np.linspace(weakest + 0.1, strongest, 3):
        for phi in np.linspace(least, min(most, 1), 4):
            law = fs.confined(model.name, fs.Concrete(fc=fc), pressure=phi * fc)
            strain = np.linspace(0, law.ultimate_strain, 2001)
            stress = law.stress(strain)
            assert stress[0] == 0
            assert 0 <= stress.min() <= stress.max() <= law.peak_stress * (1 + 1e-9)
            assert law.stress(law.peak_strain) == approx(law.peak_stress)
            middle = (strain[1:] + strain[:-1]) / 2
            misses = abs(law.tangent(middle) - np.diff(stress) / strain[1]) > 0.01 * fc / 0.002
            assert misses.mean() < 0.005  # beside a kink or cusp, a chord is no tangent
        section = circular(fs.Pressure(pressure=phi * fc), fc=fc, model=model.name)
        assert fs.moment_curvature(section, 1e6).ended_by in ("core crushing", "bar rupture")


@pytest.mark.parametrize("dilation", ["teng", "montoya-eq2", "montoya-eq3", "spoelstra-monti"])
def test_a_passive_law_ends_on_the_active_curve_of_its_rupture_pressure(dilation):
    law = papers.wrapped_cylinder(
        3, 1.0, model="passive", model_options={"active": "teng", "dilation": dilation}
    )
    pressure = 2 * 240e3 * 0.351 * 0.0155 / 200
    concrete = fs.Concrete(fc=38.5, modulus=24500, peak_strain=0.0028)
    active, end = (
        fs.confined("teng", concrete, pressure=pressure, ultimate_strain=0.1),
        law.ultimate_strain,
    )
    assert law.stress(end) == approx(active.stress(end))
    x, phi = 0.0155 / 0.0028, pressure / 38.5
    squared = (1.9 + 24.2 * phi) / 1000 * (end / active.peak_strain) ** 2
    holds = {
        "teng": end / (0.0028 * 0.85 * (1 + 8 * phi) * (1 + 0.75 * x) ** 0.7),
        "montoya-eq2": squared / 0.0155,
        "montoya-eq3": (squared + 0.2 * end) / 0.0155,
        "spoelstra-monti": (24500 * end / law.stress(end) - 1)
        / (2 * (5700 / 38.5**0.5 - 500))
        / 0.0155,
    }
    assert holds[dilation] == approx(1)


def test_passive_montoya_crosses_its_jump_unbroken():
    law = papers.wrapped_cylinder(3, 1.0, model="passive", model_options={"active": "montoya"})
    assert abs(np.diff(law.stress(np.linspace(0.004, law.ultimate_strain, 500)))).max() < 0.5


def test_ranges_warn_and_misfits_list_the_models_that_apply():
    with pytest.warns(fs.RangeWarning, match="fc = 40 .* 'wang' model, 60 to 115"):
        column(model="wang")
    with pytest.raises(
        fs.InputError, match=r"'wang' cannot apply .* Models that can: mander, montoya"
    ):
        circular(SPIRAL, model="wang")
    with pytest.raises(fs.InputError, match=r"Models that can: mander, montoya$"):
        fs.confined("xiao", C30, pressure=(1, 2))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert all(
            fs.load(path)
            for path in EXAMPLES
            if path.stem not in ("wrapped-retrofit", "concrete-jacket")
        )


def test_a_user_adds_a_model(monkeypatch):
    def richart(concrete, pressure):
        return fs.Popovics(
            peak_stress=concrete.fc + 4.1 * pressure,
            peak_strain=0.005,
            modulus=30000,
            ultimate_strain=0.02,
        )

    monkeypatch.setitem(MODELS, "mine", None)
    fs.register_model("mine", richart, fc_range=(20, 50))
    section = column(model="mine")
    assert section.cores[0].law.peak_stress == approx(40 + 4.1 * column().cores[0].pressure)
    assert "mine" in fs.compare(section).curves
    with pytest.raises(fs.InputError, match="built in"):
        fs.register_model("mander", richart)


def test_compare_runs_each_model_that_applies(tied):
    comparison = fs.compare(tied, 2e6)
    assert (
        {"mander", "wang", "kent-park", "passive"}
        <= comparison.curves.keys()
        == comparison.laws.keys()
    )
    assert list(comparison.skipped) == ["li-park-tanaka"]
    low, high = comparison.spread["peak_moment"]
    assert low < fs.moment_curvature(tied.replace(model="ec2"), 2e6).peak.moment < high
    assert set(fs.compare(example("wrapped-retrofit")).curves) == {"lam-teng", "passive"}
