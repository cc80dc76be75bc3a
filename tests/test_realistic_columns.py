"""The checks of validation/properties.py, on a few seeded columns of every kind."""

import numpy as np
import pytest

import fibersec as fs
from validation import properties
from validation.composite_columns import composite_column
from validation.oracles import ORACLES
from validation.realistic_columns import KINDS

COUNT = len(KINDS)


@pytest.mark.parametrize("seed", range(COUNT, 2 * COUNT))
def test_utilisations_match_an_independent_solver(seed):
    errors = np.concatenate([*properties.utilisation_errors(seed).values()])
    assert errors.min() >= properties.MOST_UNSAFE
    assert errors.max() <= properties.MOST_SAFE


@pytest.mark.parametrize("seed", range(0, 6 * COUNT, 3))
def test_no_end_is_overloaded_and_no_longer_column_is_stronger(seed):
    figures = properties.slender_figures(seed)
    assert figures
    for used, gain in figures.values():
        assert used <= properties.MOST_OVERLOAD
        assert gain <= properties.MOST_GAIN


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("method", ["peak", "ultimate"])
def test_composite_columns_match_the_independent_solver(seed, method):
    section = composite_column(seed)
    oracle = ORACLES[method](section)
    [load] = oracle.loads(np.random.default_rng(seed), 1)
    used = fs.interaction_surface(section, 4, 3, method).utilisation(*load)
    assert (
        properties.MOST_UNSAFE <= used / oracle.utilisation(load, used) - 1 <= properties.MOST_SAFE
    )
    lengths = [fs.slender_capacity(section, length, 60, angle=37 * seed) for length in (4e3, 8e3)]
    assert lengths[1].capacity < lengths[0].capacity < fs.stub_column(section).squash


def test_no_pushover_runs_backwards():
    falls = [fall for fall in map(properties.pushover_fall, range(4 * COUNT)) if fall is not None]
    assert len(falls) > 3 * COUNT
    assert max(falls) <= 0


@pytest.mark.parametrize("seed", range(COUNT))
def test_no_column_is_refused_under_a_load_that_was_not_given(seed):
    assert properties.least_capacity(seed) > 0


@pytest.mark.parametrize(
    ("seed", "method"), [(364, "aci318"), (364, "ec2"), (794, "aci318"), (1404, "aci318")]
)
def test_the_ridges_of_a_walls_surface(seed, method):
    section = properties.section_of(seed)
    oracle = ORACLES[method](section)
    loads = oracle.loads(np.random.default_rng(seed), 4)
    used = fs.interaction_surface(section, 4, 3, method).utilisation(*loads.T)
    errors = used / np.maximum(1, loads[:, 0] / oracle.cap) - 1
    assert properties.MOST_UNSAFE <= errors.min() <= errors.max() <= properties.MOST_SAFE


def test_a_flange_that_spalls_long_before_the_bars_rupture():
    errors = properties.utilisation_errors(584)["ultimate"]
    assert properties.MOST_UNSAFE <= min(errors) <= max(errors) <= properties.MOST_SAFE


def test_a_pass_beside_a_jump_in_acis_factor_is_warned_of(tied, read):
    def warnings_of(section, row):
        checked = fs.check(section, read(f"N [kN],Mx [kNm],My [kNm]\n{row}\n"), "aci318")
        assert checked.passed
        return " ".join(checked.warnings)

    assert "would FAIL" in warnings_of(properties.section_of(24), "36710,-97530,9638")
    edge = 0.999 * fs.interaction_surface(tied, 4, 3, "aci318").moment_at(1e6, 0) / 1e6
    assert "would FAIL" not in warnings_of(tied, f"1000,{edge:.2f},0")
