import math

import numpy as np
import pytest
import shapely
from builders import MODULUS, circular, column, elastic
from pytest import approx
from random_sections import random_section

import fibersec as fs
from validation import worked_examples as worked
from validation.common import CASES, EXAMPLES, crushing_load
from validation.numerics import mesh_change

REFERENCE = worked.read_table(CASES / "expected-curves.csv")


@pytest.mark.parametrize(
    "row", REFERENCE, ids=lambda r: f"{r['section']}-{r['axial']}-{r['angle']}"
)
def test_reference_curves(row):
    peak, ultimate, curvature = worked.reference_ratios(row)
    assert (peak, ultimate) == approx((1, 1), abs=0.005)
    assert curvature == approx(1, abs=0.01)
    end = fs.moment_curvature(
        worked.case(row["section"]), float(row["axial"]), float(row["angle"])
    ).ultimate
    assert (end.mx, end.my) == approx(
        (float(row["ultimate_mx"]), float(row["ultimate_my"])), abs=0.005 * end.moment
    )


def test_cumbia_states():
    ratios = worked.cumbia_states()
    assert ratios.pop("hinge length") == approx(1, abs=0.001)
    del ratios["ultimate curvature"]  # the manual stops a step short of its own limit
    assert list(ratios.values()) == approx([1] * 5, abs=0.06)


def test_cumbia_curve(data):
    assert worked.cumbia_curve_ratios(data) == approx(1, abs=0.06)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_curves_are_smooth_and_converged(path):
    section = fs.load(path)
    axial = 0.2 * crushing_load(section)
    assert mesh_change(section, axial, 30) < 0.003
    slopes = np.sign(np.diff(fs.moment_curvature(section, axial, points=2000).moment))
    assert (np.diff(slopes) != 0).sum() <= 6


@pytest.mark.parametrize("seed", range(60))
def test_every_point_is_in_equilibrium(seed):
    random = np.random.default_rng(seed)
    section = random_section(random)
    stub = fs.stub_column(section)
    for hold in ("axis", "moment"):
        axial = random.uniform(1.1 * stub.tensile_capacity, 1.1 * stub.squash)
        angle = random.choice([0, 90, 225, random.uniform(0, 360)])
        try:
            curve = fs.moment_curvature(section, axial, angle, 60, hold=hold)
        except fs.CapacityError:
            assert hold == "moment" or not stub.tensile_capacity < axial < stub.squash
            continue
        n, mx, my = section.forces(curve.strain, curve.kx, curve.ky)
        assert n == approx(axial, abs=1e-5 * stub.squash)
        assert np.array([mx, my]) == approx(np.array([curve.mx, curve.my]), abs=1e-2 * stub.squash)
        assert curve.moment.max() <= curve.peak.moment + 1e-3 * stub.squash
        assert curve.ended_by in (
            "core crushing",
            "jacket rupture",
            "concrete crushing",
            "bar rupture",
            "axial capacity",
        )


@pytest.mark.parametrize("name", ["tied", "ell"])
def test_exact_integration_is_the_limit_of_fine_fibers(name, request):
    section = request.getfixturevalue(name)
    state = fs.moment_curvature(section, 2e6, 25).peak
    fibers = state.fibers(150)
    force, (x, y) = fibers.stress * fibers.area, section.layout.reference
    assert (force.sum(), force @ (fibers.y - y), force @ (fibers.x - x)) == approx(
        (2e6, state.mx, state.my), rel=1e-3
    )


def test_elastic_forces_and_signs():
    forces = elastic(300, 600).forces(1e-4, 2e-6, -1e-6)
    assert forces == approx(MODULUS * np.array([180000 * 1e-4, 5.4e9 * 2e-6, -1.35e9 * 1e-6]))


def test_the_neutral_axis_is_not_the_load_angle():
    held = fs.moment_curvature(
        elastic(300, 600), angle=30, hold="moment", curvatures=[0, 1e-6, 2e-6]
    )
    assert held.curvature == approx([0, 1e-6, 2e-6])
    assert held.my[1:] / held.mx[1:] == approx(math.tan(math.radians(30)), rel=1e-4)
    assert held.at_curvature(1e-6).angle == approx(66.587, abs=1e-3)


@pytest.mark.parametrize(("axial", "moment"), [(0, 32.0e6), (1e6, 98.667e6)])
def test_cracking_counts_the_axial_load(axial, moment):
    curve = fs.moment_curvature(elastic(400, 400, cracking=-3 / MODULUS), axial)
    assert curve.cracking.moment == approx(moment, rel=1e-4)


def test_loads_beyond_the_section_are_refused(square):
    stub = fs.stub_column(square)
    for limit, name in ((stub.squash, "squash load"), (stub.tensile_capacity, "tensile capacity")):
        with pytest.raises(
            fs.CapacityError,
            match=f"{1.05 * limit / 1e3:,.0f} kN is beyond the {name} of {limit / 1e3:,.0f}",
        ):
            fs.moment_curvature(square, 1.05 * limit)
        assert fs.moment_curvature(square, limit).peak.moment == approx(0, abs=1e3)
    with pytest.raises(fs.CapacityError, match="beyond the ultimate"):
        fs.moment_curvature(square, curvatures=[0.01])


def test_nothing_branches_on_zero(tied):
    assert fs.moment_curvature(tied, 1e6, curvatures=[0, 1e-12]).strain == approx(
        fs.solve(tied, 1e6).strain, rel=1e-5
    )
    curves = [fs.moment_curvature(tied, axial).moment for axial in (-1, 0, 1)]
    assert curves[0] == approx(curves[1], abs=1e3)
    assert curves[2] == approx(curves[1], abs=1e3)


def test_states_do_not_depend_on_the_points(tied):
    few, many = (fs.moment_curvature(tied, 3e6, points=points) for points in (20, 2000))
    assert (len(few.moment), len(many.moment)) == (20, 2000)
    for name in ("first_yield", "peak", "ultimate"):
        assert getattr(few, name).to_dict() == getattr(many, name).to_dict()


def test_states_lie_on_their_strains(square):
    curve = fs.moment_curvature(square, 6e6)

    def strain(state, y):
        return state.strain + state.kx * y

    assert strain(curve.first_yield, -187.5) == approx(-0.00225)
    assert strain(curve.spalling, 250) == approx(0.005)
    assert strain(curve.nominal, 250) == approx(0.004)
    assert strain(curve.at_strain(core=0.01), 205) == approx(0.01)
    assert strain(curve.at_strain(steel=0.004), -187.5) == approx(-0.004)
    assert (strain(curve.ultimate, 205), curve.ended_by) == (approx(0.02), "core crushing")
    assert curve.strength_loss.moment == approx(0.8 * curve.peak.moment)
    assert curve.cracking is curve.at_strain(steel=0.09) is None


def test_each_cause_of_the_end(square, ell):
    assert fs.moment_curvature(square, -1e6).ended_by == "bar rupture"
    assert fs.moment_curvature(ell, 1e6).ended_by == "concrete crushing"
    end = fs.moment_curvature(square, 12e6)
    assert end.ended_by == "axial capacity"
    further = 1.01 * end.ultimate.kx
    assert square.forces(np.linspace(0, 0.02 - 205 * further, 3000), further)[0].max() < 12e6


def test_bilinear_idealisations(tied):
    curve = fs.moment_curvature(tied, 1e6, points=3000)
    first, caltrans, priestley = curve.first_yield, curve.bilinear(), curve.bilinear("priestley")
    assert curve.effective_stiffness == approx(first.moment / first.curvature)
    assert priestley.yield_curvature == approx(
        first.curvature * curve.nominal.moment / first.moment
    )
    past = curve.curvature > first.curvature
    ideal = np.minimum(caltrans.stiffness * curve.curvature, caltrans.yield_moment)
    assert (ideal - curve.moment)[past] @ np.gradient(curve.curvature)[past] == approx(
        0, abs=2e-4 * first.moment * curve.ultimate.curvature
    )
    assert curve.ductility == approx(curve.ultimate.curvature / caltrans.yield_curvature)


@pytest.mark.parametrize(
    "plane", [(3e-4, 2e-6, -1e-6), (-5e-4, -4e-6, 1e-6), (5e-4, 0, 0), (0, 0, 0)]
)
def test_solve_is_the_inverse_of_forces(ell, plane):
    assert tuple(fs.solve(ell, *ell.forces(*plane))) == approx(plane, rel=1e-4, abs=1e-10)


def test_solve_refuses_a_moment_past_the_peak(square):
    with pytest.raises(fs.CapacityError, match=r"limit is Mx = 804\.8"):
        fs.solve(square, 2e6, 900e6)


def rebuilt(section, move, reverse=False):
    order = slice(None, None, -1 if reverse else 1)
    regions = [
        fs.Region(
            points=shapely.transform(zone.geometry, move).reverse()
            if reverse
            else shapely.transform(zone.geometry, move),
            law=r.law,
            spalls=r.spalls,
        )
        for r, zone in zip(section.regions, section.zones, strict=True)
    ]
    bars = [
        fs.PointBars(
            diameter=b.diameter, points=move(np.array([point])), steel=section.steel.model_copy()
        )
        for b in section.bars
        for point in b.points
    ]
    return section.replace(regions=regions[order], bars=bars[order])


def test_position_winding_and_order_do_not_matter(ell):
    moved = rebuilt(ell, lambda points: points + np.array([-700, 250]), reverse=True)
    fs.interaction(moved)
    assert fs.moment_curvature(moved, 1.5e6, 30).my == approx(
        fs.moment_curvature(ell, 1.5e6, 30).my, rel=1e-4
    )


def test_a_turned_section_keeps_its_area_and_curve(square):
    c, s = math.cos(math.radians(25)), math.sin(math.radians(25))
    turned = rebuilt(square, lambda points: points @ np.array([[c, -s], [s, c]]))
    assert turned.forces(0.001)[0] == approx(square.forces(0.001)[0])
    assert fs.moment_curvature(turned, 2e6, 25).moment == approx(
        fs.moment_curvature(square, 2e6).moment, rel=1e-4, abs=10
    )


def test_forces_are_continuous_as_the_neutral_axis_passes_a_corner(square):
    forces = np.array(square.forces(-500e-5 + np.array([-1e-12, 0, 1e-12]), 1e-5, 1e-5))
    assert np.ptp(forces, axis=1) == approx(0, abs=1)


def test_the_reference_point_and_gross_concrete(tied):
    assert tied.replace(reference=(0, 100)).forces(0.001)[1] == approx(-100 * tied.forces(0.001)[0])
    plain = column(confinement=[])
    displaced = plain.replace(deduct_bars=False).forces(0.001)[0] - plain.forces(0.001)[0]
    assert displaced == approx(12 * 490.874 * plain.zones[0].law.stress(0.001), rel=1e-3)


def test_a_skew_curve_in_tension_goes_on_after_cracking():
    bars = [fs.RingBars(diameter=20, count=7)]
    cracking, plain = (
        circular(bars=bars, concrete=fs.Concrete(fc=30, tensile_strength=f)) for f in (3, 0)
    )
    for axial in np.linspace(-3e5, 0, 7):
        for angle in range(5, 360, 25):
            ends = [
                fs.moment_curvature(s, axial, angle, 2, hold="moment").ultimate
                for s in (cracking, plain)
            ]
            assert ends[0].moment == approx(ends[1].moment, rel=0.01)
