import json
import math

import numpy as np
import pytest
import shapely
from builders import MODULUS, circular, column, elastic, ties
from pytest import approx

import fibersec as fs
from validation import cyclic as validation
from validation.common import EXAMPLES, crushing_load, example
from validation.properties import section_of

pytestmark = pytest.mark.filterwarnings("ignore::fibersec.RangeWarning")


def two_bars(**steel):
    """In concrete so weak that the moment is the bars' alone: 2·A·σ·100. A stiff rod
    between them holds the neutral axis there."""
    law = fs.TableLaw(strains=[0, 0.5], stresses=[0, 1e-6])
    region = fs.Region(points=shapely.box(-150, -150, 150, 150), law=law)
    rod = fs.PointBars(area=10_000, points=[(0, 0)], steel=fs.Steel(fy=2000))
    bars = [fs.PointBars(area=500, points=[(0, 100), (0, -100)]), rod]
    return fs.Section(regions=[region], bars=bars, steel=fs.Steel(fy=400, **steel))


@pytest.mark.parametrize("name", ["regions-square", "regions-ell", "spiral-pier"])
@pytest.mark.parametrize(("share", "angle"), [(0, 0), (0.2, 0), (0.1, 30)])
def test_against_opensees(ops, name, share, angle):
    moment, energy = validation.against_opensees(
        validation.as_popovics(example(name)), share, angle
    )
    assert moment < 0.02 and abs(energy) < 0.03


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("share", [0, 0.2])
def test_a_push_follows_the_curve_and_finer_steps_or_fibers_change_little(request, path, share):
    assert validation.one_push(fs.load(path), share) < 0.02
    if (path.stem, share) == ("concrete-jacket", 0):
        reason = "1.3%: a bar by the neutral axis turns on one mesh, and not on the other"
        request.applymarker(pytest.mark.xfail(reason=reason))
    assert max(validation.refinements(fs.load(path), share)) < 0.01


@pytest.mark.parametrize("seed", range(0, 40, 2))
def test_a_realistic_columns_push_follows_its_curve(seed):
    section = section_of(seed)
    curve = fs.moment_curvature(section, 0.05 * crushing_load(section), 37 * seed)
    pushed = fs.cyclic(section, curve.axial, [0.9 * curve.peak.curvature], curve.angle)
    state = curve.at_curvature(0.9 * curve.peak.curvature)
    assert (pushed.mx[0], pushed.my[0]) == approx(
        (state.mx, state.my), abs=0.02 * curve.peak.moment
    )


def test_an_elastic_section_in_both_curvatures_under_a_varying_load():
    path = {"kx": [1e-6, 1e-6, -2e-6, 0], "ky": [0, 3e-6, 1e-6, 0]}
    loads = np.array([1e6, 2e6, -1e6, 1e6])
    result = fs.cyclic(elastic(300, 600), loads, **path)
    assert result.mx == approx(MODULUS * 300 * 600**3 / 12 * np.array(path["kx"]), rel=1e-3, abs=10)
    assert result.my == approx(MODULUS * 600 * 300**3 / 12 * np.array(path["ky"]), rel=1e-3, abs=10)
    assert result.strain == approx(loads / (MODULUS * 300 * 600))
    assert result.energy == approx(0, abs=1e-6)


def test_a_skew_line_in_both_curvatures_is_the_skew_history(tied):
    history = fs.history([2e-5, 5e-5], 1)
    strips = fs.cyclic(tied, 2e6, history, 30)
    cells = fs.cyclic(tied, 2e6, angle=30, kx=history * math.sqrt(0.75), ky=history / 2)
    assert cells.moment == approx(strips.moment, abs=0.01 * strips.moment.max())
    assert cells.energy == approx(strips.energy, rel=0.01)


def test_concrete_unloads_to_karsan_and_jirsas_strain_and_keeps_its_own_envelope():
    section = example("five-spiral")
    fiber = fs.cyclic(section, 3e6, [8e-5, -2e-5, 1e-4]).fiber(0, 200)
    law = next(zone.law for zone in section.zones if zone.name == fiber.material)
    turn = int(np.argmax(np.diff(fiber.strain) < -1e-5))
    ratio = fiber.strain[turn] / law.peak_strain
    residual = (0.145 * ratio**2 + 0.13 * ratio) * law.peak_strain
    is_new = fiber.strain >= np.maximum.accumulate(fiber.strain)
    line = (
        fiber.stress[turn]
        * np.maximum(0, fiber.strain - residual)
        / (fiber.strain[turn] - residual)
    )
    assert 0.5 < ratio < 2
    assert fiber.stress == approx(np.where(is_new, law.stress(fiber.strain), line), abs=0.02)


def test_spalled_cover_and_cracks_stay(square):
    cover = fs.cyclic(square, 2e6, [8e-5, 0, 8e-5]).fiber(0, 245)
    assert cover.stress.max() == approx(40, rel=0.02)
    assert not cover.stress[np.argmax(cover.strain > 0.0051) :].any()
    cracking = column(concrete=fs.Concrete(fc=40, tensile_strength=3))
    face = fs.cyclic(cracking, 0, [2e-7, 0, 5e-6, -5e-6, 5e-6]).fiber(0, -249)
    cracked = int(np.argmax(face.strain < -2e-4))
    assert face.stress.min() < -1 and face.stress[cracked:].min() == 0 < face.stress[cracked:].max()


def test_steel_hardens_towards_its_own_curve_and_ruptures_for_good():
    section = two_bars(fu=600, ultimate_strain=0.08)
    result = fs.cyclic(section, 0, [2e-4, -2e-4, 6e-4, 9e-4, 0, -3e-4])
    assert 0.98 < result.moment[2] / (1e5 * section.steel.stress(0.06)) < 1
    assert result.moment[3:] == approx(0, abs=1e3)
    assert result.states["bar rupture"].deformation == approx(8e-4, rel=0.01)


def test_fatigue_breaks_a_bar_after_coffin_and_mansons_half_cycles():
    history, section = fs.history([3e-4], 20), two_bars()
    half_cycles = (0.26 / (0.06 - 2 * 400 / 2e5)) ** (1 / 0.506)
    broke = fs.cyclic(section, 0, history, fatigue=True).states["bar rupture"]
    assert broke.point == approx(half_cycles + 0.75, abs=1)
    assert "bar rupture" not in fs.cyclic(section, 0, history).states


def test_a_bar_buckles_on_dhakal_and_maekawas_curve():
    section = column(confinement=[ties(spacing=250)], core_ultimate_strain=0.1)
    result = fs.cyclic(section, 3e6, [1.2e-4], buckling=True)
    bar, measure = result.fiber(187.5, 187.5), 10 * math.sqrt(4.5)
    knee, stress = 7 * 450 / 2e5, 0.75 * (1.1 - 0.016 * measure) * 450
    assert np.interp([knee, knee + 0.003], bar.strain, bar.stress) == approx(
        [stress, stress - 12], 0.01
    )
    assert "bar buckling" in result.states and "from memory" in " ".join(result.notes)


def test_a_steady_loop_has_the_figures_of_a_parallelogram():
    cycle = fs.cyclic(two_bars(), 0, fs.history([8e-4], 3)).cycles[-1]
    assert cycle.peaks == (8e-4, -8e-4)
    assert cycle.stiffness == approx(4e7 / 8e-4, rel=0.01)
    assert 0.9 < cycle.energy / (4 * 4e7 * (8e-4 - 2e-5)) < 1  # less the rounded corners
    assert cycle.damping == approx(cycle.energy / (2 * math.pi * 4e7 * 8e-4), rel=0.01)
    assert cycle.residual == approx((7.8e-4, -7.8e-4), rel=0.02)


def test_noise_in_a_record_makes_no_cycles_and_hardly_changes_the_loops(tied):
    smooth = 5e-5 * np.sin(np.linspace(0, 6 * np.pi, 3000))
    noisy = smooth + np.random.default_rng(1).normal(0, 2e-7, 3000)
    clean, rough = (fs.cyclic(tied, 2e6, history) for history in (smooth, noisy))
    assert len(rough.cycles) == len(clean.cycles) == 3
    assert rough.energy == approx(clean.energy, rel=0.02)
    assert rough.envelope.deformation == approx([-5e-5, 0, 5e-5], abs=1e-6)


def test_a_history_that_cannot_finish_gives_what_was_reached(tied):
    with pytest.warns(fs.RangeWarning, match="stops after 2 of its points, by axial capacity"):
        result = fs.cyclic(tied, 8e6, [1e-5, -1e-5, 1e-3, 0])
    assert not result.completed and result.curvature.tolist() == [1e-5, -1e-5]
    assert list(result.states)[-1] == "axial capacity"
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["completed"] is False
    assert fs.cyclic(tied, [1e6, 1e8], [1e-6, 1e-6]).ended_by == "axial capacity"


def test_a_jackets_rupture_ends_the_history():
    wrapped = circular(fs.Wrap(thickness=1, modulus=2e5, rupture_strain=0.015))
    end = fs.moment_curvature(wrapped, 3e6, 40).ultimate.curvature
    result = fs.cyclic(wrapped, 3e6, [0.97 * end, 1.03 * end], 40)
    assert (result.ended_by, len(result.moment)) == ("jacket rupture", 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "either curvatures"),
        ({"curvatures": [1e-5], "kx": [0], "ky": [0]}, "either curvatures"),
        ({"kx": [1e-5], "ky": [0, 0]}, "differ in length"),
        ({"curvatures": [0.05]}, "1/mm"),
        ({"curvatures": [math.nan]}, "NaN"),
        ({"curvatures": []}, "flat list"),
        ({"curvatures": [1e-5], "axial": [1, 2]}, "2 values for 1"),
        ({"curvatures": [1e-5], "divisions": 2}, "divisions"),
    ],
)
def test_refusals(tied, arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.cyclic(tied, **arguments)


def test_a_history_from_amplitudes():
    assert fs.history([1, 2], [2, 1]).tolist() == [1, -1, 1, -1, 2, -2, 0]
    with pytest.raises(fs.InputError, match="positive"):
        fs.history([1, -1])


def test_open_cracks_and_the_dip_at_cracking_are_no_loss():
    cracking = column(concrete=fs.Concrete(fc=40, tensile_strength=3.5))
    for section in (example("spiral-pier"), cracking):
        assert "20% loss" not in fs.cyclic(section, 0, fs.history([1.25e-5, 2.5e-5], 1)).states


def test_a_loss_is_seen_on_a_steady_path_and_said_to_be_left_out_on_others(tied):
    history = fs.history([2e-5, 6e-5, 1.2e-4, 2e-4, 3e-4], 2)
    ripple = np.sign(history)
    assert "20% loss" in fs.cyclic(tied, 2e6 + 1e3 * ripple, history).states
    about_y = fs.cyclic(tied, 2e6, kx=0 * history, ky=history)
    assert about_y.angle == 90 and "20% loss" in about_y.states
    assert "no 20% loss is looked for" in fs.cyclic(tied, 2e6 + 1e6 * ripple, history).notes[0]
