import tomllib

import numpy as np
import pytest
from builders import fault
from pytest import approx

import fibersec as fs
from fibersec.io.section_file import starter
from validation.common import example


@pytest.fixture(scope="module")
def wall():
    return fs.Section.from_dict(tomllib.loads(starter("wall")))


def test_the_plastic_hinge(tied):
    pushed, curve = fs.pushover(tied, 1e6, length=4000), fs.moment_curvature(tied, 1e6)
    first, end, penetration = curve.first_yield, curve.ultimate, 0.022 * 450 * 25
    hinge = 0.2 * (600 / 450 - 1) * 4000 + penetration
    recovered = first.curvature * end.moment / first.moment
    displacement = (
        recovered * (4000 + penetration) ** 2 / 3 + (end.curvature - recovered) * hinge * 4000
    )
    state = pushed.states["ultimate"]
    assert (pushed.hinge_length, state.drift) == approx((hinge, displacement / 4000))
    assert state.force == approx((end.moment - 1e6 * displacement) / 4000)
    fixed = fs.pushover(tied, 1e6, length=8000, support="fixed")
    assert (fixed.displacement[-1], fixed.force[-1]) == approx((2 * displacement, state.force))
    assert "shear" in pushed.note


@pytest.mark.parametrize("points", [3, 200, 5000])
def test_a_snap_ends_the_curve(points):
    pushed = fs.pushover(fault("push-tee"), 35e6, length=20000, points=points)
    assert (np.diff(pushed.displacement) >= 0).all()
    assert pushed.ended_by == "snap-back"
    assert pushed.states["snap-back"].displacement == approx(pushed.displacement[-1])
    assert pushed.ductility >= 1


def test_the_loss_of_force_is_a_state_and_bounds_the_ductility(wall):
    pushed = fs.pushover(wall, 2e6, length=20000)
    peak, loss = pushed.states["peak"], pushed.states["20% loss of force"]
    assert (peak.force, loss.force) == approx((pushed.force.max(), 0.8 * peak.force))
    assert pushed.ductility == approx(loss.displacement / pushed.yield_displacement)
    assert pushed.states["peak moment"].displacement > loss.displacement
    assert "20% loss of force" in pushed.plot().get_legend_handles_labels()[1]


def test_the_curve_ends_where_p_delta_has_used_up_the_moment(wall):
    pushed = fs.pushover(wall, 2e6, length=26000)
    assert pushed.ended_by == "no lateral strength"
    assert pushed.moment[-1] == approx(2e6 * pushed.displacement[-1])
    assert pushed.force.min() > -1e-3


@pytest.mark.parametrize("angle", [0, 180])
def test_fixed_ends_bend_an_unsymmetric_section_both_ways(angle):
    section = fault("slender-reverse")
    pushed = fs.pushover(section, length=4000, support="fixed", angle=angle)
    strong, weak = (fs.moment_curvature(section, 0, turn) for turn in (0, 180))
    assert pushed.force.max() == approx((strong.peak.moment + weak.peak.moment) / 4000, rel=0.02)
    halves = [fs.pushover(section, length=2000, angle=turn).displacement[-1] for turn in (0, 180)]
    assert pushed.displacement[-1] == approx(2 * min(halves))


def test_with_no_p_delta_force_and_moment_are_lost_together():
    pushed = fs.pushover(example("tied-ell"), 6820e3, length=4000, angle=45, p_delta=False)
    losses = [pushed.states[name].displacement for name in ("20% loss", "20% loss of force")]
    assert losses[0] == approx(losses[1])
