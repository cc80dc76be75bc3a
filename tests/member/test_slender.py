import math

import numpy as np
import pytest
from builders import MODULUS, circular, elastic, steps
from pytest import approx

import fibersec as fs
from validation import worked_examples as worked
from validation.common import CASES, example
from validation.slender_range import strapped

LENGTH = 10_000
EULER = math.pi**2 * MODULUS * 300**4 / 12 / LENGTH**2


def elastic_column(**arguments):
    return fs.slender_capacity(elastic(300, 300), **{"length": LENGTH} | arguments)


@pytest.mark.parametrize("row", worked.read_table(CASES / "expected-slender.csv"))
def test_reference_columns(row):
    assert worked.slender_ratio(row) == approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "share"),
    [
        ({}, 1),
        ({"method": "sine"}, 1),
        ({"support": "cantilever"}, 0.25),
        ({"effective_length_factor": 0.5}, 4),
        ({"eccentricity": (5, -5)}, 1),
    ],
)
def test_eulers_load(arguments, share):
    result = elastic_column(**{"eccentricity": 0} | arguments)
    assert (result.axial, result.mode) == (approx(share * EULER, rel=0.005), "stability")


@pytest.mark.parametrize("share", [0.2, 0.8])
def test_elastic_closed_forms(share):
    axial, kl = share * EULER, math.pi * math.sqrt(share)
    secant = elastic_column(eccentricity=20, axial=axial)
    assert secant.moment == approx(axial * 20 / math.cos(kl / 2), rel=0.005)
    assert elastic_column(eccentricity=0, bow=10, axial=axial).deflection == approx(
        10 * share / (1 - share), rel=0.005
    )
    height, deflection = elastic_column(eccentricity=(20, -10), axial=axial).shape
    z = height / LENGTH
    expected = (20 * np.sin(kl * z) - 10 * np.sin(kl * (1 - z))) / math.sin(kl) - (30 * z - 10)
    assert deflection == approx(expected, abs=0.005 * expected.max())
    cantilever = elastic_column(
        length=LENGTH / 2, support="cantilever", eccentricity=20, axial=axial
    )
    assert cantilever.shape[1][[0, -1]] == approx([0, secant.deflection], rel=1e-3)


@pytest.mark.parametrize("method", ["general", "sine"])
@pytest.mark.parametrize("eccentricity", [30, 400, -400])
def test_a_column_of_no_length_has_its_sections_capacity(ell, method, eccentricity):
    result = fs.slender_capacity(ell, length=0, eccentricity=eccentricity, angle=90, method=method)
    curve = fs.moment_curvature(ell, result.axial, math.copysign(90, eccentricity), hold="moment")
    assert result.axial * abs(eccentricity) == approx(curve.peak.moment, rel=0.002)
    assert result.mode == "material"


def test_double_curvature_carries_more(tied):
    loads = [
        fs.slender_capacity(tied, length=12000, eccentricity=(150, e)).axial for e in (150, 0, -150)
    ]
    assert (
        loads[0]
        < loads[1]
        < loads[2]
        <= fs.slender_capacity(tied, length=0, eccentricity=150).axial
    )


def test_aci_magnifier():
    assert worked.magnifier_example() == approx([1] * 4, abs=0.003)
    result = fs.slender_capacity(
        worked.structurepoint_section(), length=9000, eccentricity=30, method="aci318"
    )
    assert (steps(result)["δ"], result.mode) == (approx(1.4, abs=1e-3), "magnifier limit")
    assert result.axial == approx(0.75 * steps(result)["Pc"] * (1 - 1 / 1.4), rel=1e-3)


def test_eurocode_step_by_step():
    # 400 x 400, C30, 1,600 mm² at 50 mm from each face; 1,800 kN at 100 and 40 mm over 6 m.
    section = worked.layered(400, 400, 30, [(50, 1600), (350, 1600)], fs.Steel(fy=500))
    result = fs.slender_capacity(
        section,
        length=6000,
        eccentricity=(100, 40),
        axial=1.8e6,
        method="ec2",
        options={"creep": 1.5},
    )
    found = steps(result)
    assert found["slenderness λ"] == approx(51.96, rel=1e-3)  # 6000/(400/√12)
    assert found["ω"] == approx(0.4348, rel=1e-3)  # 3200·434.8/(160000·20)
    assert found["Kr"] == approx(0.8430, rel=1e-3)  # (1.4348 − 0.5625)/(1.4348 − 0.4)
    assert found["Kφ"] == approx(1.2304, rel=1e-3)  # 1 + (0.35 + 0.15 − 0.3464)·1.5
    assert found["curvature 1/r"] == approx(14.316e-6, rel=1e-3)  # Kr·Kφ·0.002174/(0.45·350)
    assert result.deflection == approx(51.54, rel=1e-3)  # (1/r)·6000²/10
    assert found["M0e"] == approx(163.8e6)  # 1800·(0.6·100 + 0.4·40 + 6000/400)
    assert result.moment == approx(256.57e6, rel=1e-3)
    assert result.resistance == approx(fs.interaction(section, method="ec2").moment_at(1.8e6))
    assert (result.utilisation < 1) == (result.moment < result.resistance)


def test_gb50010_in_closed_form(tied):
    result = fs.slender_capacity(tied, length=10000, eccentricity=80, axial=6e6, method="gb50010")
    assert result.moment == approx(6e6 * 100 * (1 + 400 * (5 / 6) * 0.95 / (1400 * 100 / 437.5)))


def test_mas_equations():
    section, column = strapped(0.25), {"length": 1800, "eccentricity": 30, "method": "ma"}
    options = {"balanced_load": "eq16"}
    result = fs.slender_capacity(section, **column, axial=1.2e6, options=options)
    balanced_load, xi2 = 60 * math.pi * 75**2, 1.15 + 2.1 * (0.0625 - 0.25) - 0.12
    assert result.deflection == approx(
        1800**2 / math.pi**2 * balanced_load / 1.2e6 * xi2 * 0.01324 / 120, rel=1e-3
    )
    assert result.utilisation > 1
    found = steps(
        fs.slender_capacity(
            section, **column, axial=1.2e6, options=options | {"xi1": "eq17", "xi2": "eq20"}
        )
    )
    squash = 0.89875 * 90.288 * math.pi * 75**2 + 460 * 353.43
    assert (found["ξ1"], found["ξ2"]) == approx(
        ((squash - 1.2e6) / (squash - balanced_load), 1), rel=1e-3
    )


@pytest.mark.parametrize("printed", [False, True])
def test_mas_block_with_half_the_circle_in_it(printed):
    depth, stress, bar = 75 / 0.9, 0.89875 * 90.288 * (0.9 if printed else 1), 88.357
    middle = 200e3 * 0.01094 * (1 - 75 / depth)
    axial = stress * math.pi * 75**2 / 2 + 2 * bar * middle
    moment = stress * (math.pi * 75**2 / 2 * 37.5 if printed else 150**3 / 12) + 2 * bar * 460 * 45
    options = {"resistance": "printed" if printed else "block"}
    result = fs.slender_capacity(
        strapped(0.25), length=600, eccentricity=10, method="ma", axial=axial, options=options
    )
    assert result.resistance == approx(moment, rel=1e-4)


def test_nominal_curvature_on_any_section(tied):
    found = steps(fs.slender_capacity(tied, length=6000, eccentricity=100, method="ma"))
    assert (found["φbal"], found["Nbal"]) == approx(
        (fs.balanced(tied).curvature, fs.balanced(tied).axial)
    )


def test_jiang_teng(tied):
    section = circular(fs.Wrap(thickness=1, modulus=230e3, rupture_strain=0.015))
    law, column = section.cores[0].law, {"length": 3000, "eccentricity": 60, "method": "jiang-teng"}
    found = steps(fs.slender_capacity(section, **column))
    assert found["φbal"] == approx(2 * (law.ultimate_strain + 0.00225) / 1100)
    assert found["Nbal"] == approx(0.8 * law.peak_stress * math.pi * 300**2)
    with pytest.raises(fs.InputError, match="FRP wrap"):
        fs.slender_capacity(tied, **column)


def test_stress_blocks():
    block = fs.stress_block(fs.confined("ec2", fs.Concrete(fc=30), pressure=0))
    assert (block.alpha * block.beta, block.beta) == approx((17 / 21, 99 / 119), rel=1e-4)
    assert fs.stress_block(strapped(0.5).cores[0].law, "circle", beta=0.9).alpha == approx(
        0.195 * 0.5 + 0.85, rel=0.03
    )


@pytest.mark.parametrize("method", ["general", "sine", "ma", "ec2", "gb50010", "aci318"])
@pytest.mark.parametrize("times", [0.9, 1.1, 30])
def test_an_overload_is_never_a_pass(tied, method, times):
    column = {"length": 9000, "eccentricity": 80, "method": method}
    capacity = fs.slender_capacity(tied, **column).axial
    try:
        result = fs.slender_capacity(tied, **column, axial=times * capacity)
    except fs.CapacityError:
        assert times > 1
    else:
        assert result.utilisation == approx(times)
        assert 0 < result.moment < math.inf


def test_the_comparison_flags_what_exceeds_the_exact_capacity():
    comparison = fs.compare_slender(example("strapped-circle"), length=3000, eccentricity=60)
    assert "ma" in comparison.unsafe
    assert "ec2" not in comparison.unsafe
    assert list(comparison.skipped) == ["jiang-teng"]
    assert (
        comparison.ratios["ec2"]
        > comparison.results["ec2"].axial / comparison.results["general"].axial
    )


def test_longer_columns_have_smaller_diagrams(square):
    diagrams = fs.slender_interaction(square, lengths=[3000, 9000, 15000], points=5)
    assert (np.diff(diagrams.axial, axis=0) < 0).all()


def test_plain_concrete_loaded_outside_its_section_carries_nothing(tied):
    with pytest.raises(fs.CapacityError, match="no load"):
        fs.slender_capacity(tied.replace(bars=[], confinement=[]), 4000, 300)
