"""Single clauses against published examples."""

import pytest

from fibersec.codes.aci318 import slenderness as aci, spirals
from fibersec.codes.ec2 import slenderness as ec2
from fibersec.units import inch, kip, ksi, psi


def test_nominal_curvature_in_the_concrete_centres_tcc53():
    """A 300 mm deep C50 column under 1,155 kN, with its outer bars at a depth of 256 mm."""
    creep = ec2.creep_factor(50, 40.02, 1.65).value
    curvature = ec2.curvature(1.0, creep, 500 / 1.15 / 200_000, 256).value
    e2 = ec2.deflection(curvature, 3466.3, ec2.curvature_divisor(1.0).value).value
    assert creep == pytest.approx(1.550, abs=5e-4)
    assert 1155e3 * e2 == pytest.approx(50.73e6, rel=1e-3)


def test_the_critical_load_in_mccormac_and_browns_example_11_5():
    concrete = 57_000 * 4000**0.5 * psi * (12 * inch) ** 4 / 12
    stiffness = aci.effective_stiffness(concrete, None, 0.339).value
    critical = aci.critical_load(stiffness, 1.95 * 135 * inch).value
    assert critical == pytest.approx(264.9 * kip, rel=1e-3)
    assert aci.magnifier(1.0, 48 * kip, critical).value == pytest.approx(1.32, abs=5e-3)


def test_the_spiral_in_mccormac_and_browns_example_9_2():
    assert spirals.least_ratio(18**2, 15**2, 4 * ksi, 60 * ksi).value == pytest.approx(0.0132)
