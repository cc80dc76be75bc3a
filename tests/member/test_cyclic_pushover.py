import numpy as np
import pytest
from builders import column, ties
from pytest import approx

import fibersec as fs
from validation import cyclic as validation
from validation.common import example

pytestmark = pytest.mark.filterwarnings("ignore::fibersec.RangeWarning")

HISTORY = fs.history([15, 40, 70], 2)


def test_a_push_yields_where_assess_does(tied):
    first = fs.assess(tied, 1e6, length=2500).states["first yield"]
    pushed = fs.cyclic_pushover(tied, 1e6, length=2500, displacements=[first.displacement, 80])
    assert pushed.force[0] == approx(first.force, rel=0.02)
    assert pushed.states["first yield"].deformation == approx(first.displacement, rel=0.05)


def test_against_the_exported_column_in_opensees(ops):
    """Under half the squash load no slip recovers, so the two are one model."""
    section = validation.as_popovics(column(confinement=[ties(spacing=50, legs_x=4, legs_y=4)]))
    section = section.replace(concrete=fs.Concrete(fc=40))
    theirs = fs.to_opensees(section).column(5e6, length=2500, displacements=HISTORY / 2).run()
    ours = fs.cyclic_pushover(section, 5e6, length=2500, displacements=theirs.displacement)
    assert theirs.completed
    assert np.sqrt(np.mean((ours.force - theirs.force) ** 2)) < 0.02 * theirs.force.max()


def test_p_delta_and_fixed_ends(tied):
    one = fs.cyclic_pushover(tied, 2e6, length=2500, displacements=HISTORY)
    two = fs.cyclic_pushover(
        tied, 2e6, length=5000, displacements=2 * HISTORY, support="fixed", p_delta=False
    )
    assert one.displacement.tolist() == HISTORY.tolist()
    assert one.force == approx((one.moment - 2e6 * HISTORY) / 2500)
    assert two.force == approx(one.moment / 2500)


def test_an_unsymmetric_column_with_fixed_ends_is_alike_both_ways():
    arguments = {"length": 5000, "support": "fixed"}
    forth, back = (
        fs.cyclic_pushover(example("tied-ell"), 1e6, displacements=way * HISTORY, **arguments)
        for way in (1, -1)
    )
    assert forth.force == approx(-back.force, abs=1e-3 * forth.force.max())


def test_passing_the_expected_failure_is_said():
    old = column(confinement=[ties(spacing=450)])
    brittle = fs.cyclic_pushover(old, 1e6, length=1600, displacements=[5, -30])
    assert "fail in shear" in " ".join(brittle.warnings)
    assert brittle.states["shear failure"].point == 1
    far, near = (fs.cyclic_pushover(column(), length=2500, displacements=[d]) for d in (300, 30))
    assert "may be too strong" in " ".join(far.warnings) and near.warnings == ()


def test_the_command_follows_a_record_and_fails_with_it(command, tied, tmp_path):
    tied.save(tmp_path / "s.toml")
    (tmp_path / "t.csv").write_text("Drift (%);Load (kN)\n0,5;100\n-0,5;-100\n25;0\n")
    words = "cyclic", tmp_path / "s.toml", "--history", tmp_path / "t.csv", "--axial", "7MN"
    status, out, errors = command(*words, "--length", "2m", "--plot", tmp_path / "p.png")
    assert status == 1 and "axial capacity" in out and "Read Drift (%) and Load (kN)" in errors
    assert "add --length" in command(*words)[2]


def test_the_recorded_histories_energy(data):
    assert 0.85 <= np.median([test.energy for test in validation.recorded(data)]) <= 1.15


@pytest.mark.xfail(reason="test 221 loses its axial load, and the mean error is 0.12", strict=True)
def test_the_recorded_histories_all_finish_within_their_error(data):
    tests = validation.recorded(data)
    assert all(test.is_finished for test in tests)
    assert np.mean([test.error for test in tests]) <= 0.11


def test_an_unsymmetric_cantilever_is_judged_both_ways():
    rows = [(5, 32, 130, 230), (2, 20, 135, -235)]
    bars = [fs.RowBars(count=n, diameter=d, start=(-x, y), end=(x, y)) for n, d, x, y in rows]
    section = fs.Section(
        shape=fs.Rectangle(width=400, depth=600),
        cover=40,
        concrete=fs.Concrete(fc=30),
        steel=fs.Steel(fy=450, fu=600),
        bars=bars,
        confinement=[fs.Ties(diameter=10, spacing=200, fy=400, legs_x=2, legs_y=2)],
    )
    history = fs.history([8, 16, 40], 1)
    one, mirrored = (
        fs.cyclic_pushover(section, 3e5, length=2000, displacements=way * history, angle=angle)
        for way, angle in ((1, 0), (-1, 180))
    )
    assert one.force == approx(-mirrored.force, abs=1e-3 * one.force.max())
    strong = fs.assess(section, 3e5, length=2000, angle=180).states["shear failure"].displacement
    assert one.states["shear failure"].deformation == approx(-strong, rel=0.03)
    assert "fail in shear" in " ".join(one.warnings)


def test_collapse_by_p_delta_is_a_state_and_a_warning(tied):
    result = fs.cyclic_pushover(tied, 3e6, length=6000, displacements=[120, -120, 300, 0])
    lost = result.states["no lateral resistance"]
    there = fs.cyclic_pushover(tied, 3e6, length=6000, displacements=[120, -120, lost.deformation])
    assert there.moment[-1] == approx(3e6 * lost.deformation, rel=0.02)
    assert "the column collapses" in " ".join(result.warnings)


def test_a_loss_in_repeats_below_an_earlier_peak_is_seen(tied):
    history = [100, -100, *fs.history([95], 70)]
    states = fs.cyclic_pushover(tied, 5e5, length=2500, displacements=history, fatigue=True).states
    assert states["20% loss"].cycle >= states["bar rupture"].cycle > 2


@pytest.mark.parametrize(
    "history", [[-1, 25, -25, 50, -50, 0], [25, -25, 0, -50, 50, 0], [25, -25, 50, -50]]
)
def test_an_extra_turn_does_not_shift_the_cycles(tied, history):
    cycles = fs.cyclic_pushover(tied, 2e6, length=2500, displacements=history).cycles
    assert [sorted(cycle.peaks) for cycle in cycles] == [[-25, 25], [-50, 50]]


@pytest.mark.parametrize("noise", [0.2, 0.5])
def test_noise_before_the_first_peak_makes_no_cycles(tied, noise):
    peaks = np.append([0, 0], fs.history([10, 25, 50, 100], 2))
    record = np.interp(np.linspace(0, len(peaks) - 1, 20_000), np.arange(len(peaks)), peaks)
    record += np.random.default_rng(2).normal(0, noise, len(record))
    assert len(fs.cyclic_pushover(tied, 2e6, length=2500, displacements=record).cycles) == 8
