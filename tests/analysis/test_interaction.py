import math
import pickle

import numpy as np
import pytest
import shapely
from builders import circular, column, fault
from pytest import approx

import fibersec as fs
from validation import paper_tables, worked_examples as worked
from validation.numerics import utilisation_errors
from validation.slender_range import strapped

METHODS = ("peak", "ultimate", "aci318", "ec2")


@pytest.fixture(scope="module")
def lopsided():
    """Four bars below and two above."""
    rows = [
        fs.RowBars(diameter=25, count=n, start=(-180, y), end=(180, y))
        for n, y in ((4, -180), (2, 180))
    ]
    return column(bars=rows, confinement=[])


def test_published_examples():
    assert worked.structurepoint_ratios() == approx([1] * 11, abs=0.003)
    assert worked.biaxial_ratios() == approx([1] * 3, abs=0.003)
    assert worked.warner_ratios() == approx([1] * 5, abs=0.02)


def test_cumbia_diagram(data):
    assert list(worked.cumbia_diagram_ratios(data).values()) == approx([1] * 20, abs=0.06)


def test_aci_factors_and_cap():
    diagram = fs.interaction(worked.structurepoint_section(), method="aci318")
    for name, (axial, moment, phi) in list(worked.STRUCTUREPOINT.items())[1:]:
        point = diagram.control_points[name]
        assert (point.axial, point.moment) == approx(
            (phi * axial * 1e3, phi * moment * 1e6), rel=0.003, abs=10
        )
    assert diagram.axial.max() == approx(0.8 * 0.65 * 6823.57e3, rel=1e-4)
    spiral = circular(fs.Spiral(diameter=12, spacing=60, fy=400))
    nominal, factored = (fs.interaction(spiral, method="aci318", factored=f) for f in (False, True))
    assert factored.axial.max() == approx(0.85 * 0.75 * nominal.axial.max())
    assert ("nominal" in nominal.label, "factored" in factored.label) == (True, True)


def test_eurocode_in_closed_form():
    section = worked.layered(300, 500, 30, [(450, 1200)], fs.Steel(fy=500))
    diagram, fyd = fs.interaction(section, method="ec2", options={"alpha_cc": 0.85}), 500 / 1.15
    depth = 1200 * fyd / (17 / 21 * 300 * 17)
    assert diagram.moment_at(0) == approx(1200 * fyd * (450 - 99 / 238 * depth), rel=2e-4)
    assert diagram.axial.max() == approx(17 * (150000 - 1200) + 400 * 1200)
    assert diagram.axial.min() == approx(-1200 * fyd)
    assert fs.interaction(section, method="ec2", factored=False).axial.min() == approx(-600e3)


def test_the_sweep_goes_past_a_neutral_axis_at_the_block_depth():
    section = worked.layered(
        400, 500, 5 * fs.units.ksi, [(60, 1000), (440, 1000)], fs.Steel(fy=420)
    )
    far = 600 * (1 - 440 / 700)  # with the neutral axis at 700
    axial = 0.85 * section.concrete.fc * 198000 + 1000 * (420 + far)
    assert fs.interaction(section, method="aci318", factored=False).moment_at(axial) == approx(
        190e3 * (420 - far), rel=1e-4
    )


@pytest.mark.parametrize("row", paper_tables.MA)
def test_mas_balanced_curvatures_and_depths(row):
    depth, straps, curvature, axis, _ = row
    point = fs.balanced(strapped(straps, depth=depth))
    assert (1e3 * point.curvature, point.depth) == approx((curvature, axis), rel=0.01)


def test_the_balanced_point_is_at_the_cores_edge_unless_a_strain_is_named(square):
    assert fs.balanced(square).curvature == approx((0.02 + 0.00225) / (205 + 187.5))
    named = fs.balanced(square, 90, concrete_strain=0.003)
    assert named.depth == approx(437.5 * 0.003 / 0.00525)
    assert named.moment == approx(named.my)


@pytest.mark.parametrize("method", METHODS)
def test_an_unsymmetric_diagram_is_closed_with_its_tips_off_the_axis(lopsided, method):
    diagram, surface = (
        fs.interaction(lopsided, method=method),
        fs.interaction_surface(lopsided, method=method),
    )
    assert (diagram.axial[0], diagram.moment[0]) == (diagram.axial[-1], diagram.moment[-1])
    assert shapely.Polygon(np.column_stack([diagram.moment, diagram.axial])).is_valid
    assert diagram.moment[0] == approx(-diagram.axial[0] * 60)
    tension = 0.97 * diagram.axial.min()
    assert surface.utilisation(tension, -60 * tension) == approx(0.97, abs=0.005)
    assert surface.utilisation(tension) > 1
    if method != "aci318":  # its cap cuts the top off
        top = diagram.axial.argmax()
        assert (
            surface.utilisation(0.99 * diagram.axial[top], 0.99 * diagram.moment[top])
            < 1
            < surface.utilisation(0.99 * diagram.axial[top])
        )


@pytest.mark.parametrize("method", ["peak", "ultimate"])
def test_the_tension_tip_is_bounded_by_rupture(square, method):
    assert fs.interaction(square, method=method).axial.min() == approx(
        -12 * 490.874 * (450 + 2000 * 0.09775)
    )


@pytest.mark.parametrize(("name", "angle"), [("tied", 0), ("ell", 0), ("ell", 130)])
def test_moment_at_matches_the_curves(name, angle, request):
    section = request.getfixturevalue(name)
    peak, ultimate = (fs.interaction(section, angle, method=m) for m in ("peak", "ultimate"))
    for share in (-0.1, 0.13, 0.47, 0.8):
        axial = share * peak.axial.max()
        curve, back = (fs.moment_curvature(section, axial, angle + turn) for turn in (0, 180))
        assert peak.moment_at(axial) == approx(curve.peak.moment, rel=0.01)
        assert peak.moment_at(axial, negative=True) == approx(-back.peak.moment, rel=0.01)
        if share < 0.5:
            assert ultimate.moment_at(axial) == approx(curve.ultimate.moment, rel=1e-4)
    with pytest.raises(fs.CapacityError):
        peak.moment_at([0, 1.01 * peak.axial.max()])


@pytest.mark.parametrize("name", ["square", "ell"])
def test_utilisation_matches_a_direct_solve(name, request):
    assert utilisation_errors(request.getfixturevalue(name), 30) == approx(0, abs=0.01)


@pytest.mark.parametrize("method", ["aci318", "ec2"])
def test_points_of_a_code_diagram_use_all_of_the_surface(tied, method):
    surface = fs.interaction_surface(tied, method=method)
    for angle in (0, 17, 45):
        diagram = fs.interaction(tied, angle, method=method)
        assert surface.utilisation(diagram.axial / 2, diagram.mx / 2, diagram.my / 2) == approx(
            0.5, rel=0.01
        )


def test_capacity_along_a_direction_and_at_an_eccentricity(ell):
    surface = fs.interaction_surface(ell)
    assert surface.axial.shape == surface.mx.shape == (30, 36)
    held = fs.moment_curvature(ell, 1.5e6, 30, hold="moment").peak
    assert surface.moment_at(1.5e6, 30) == approx(held.moment, rel=0.002)
    assert surface.axial_at(held.my / 1.5e6, held.mx / 1.5e6) == approx(1.5e6, rel=0.01)
    assert surface.utilisation([0, 1e9]).tolist() == [0, approx(1e9 / surface.axial_at(0, 0))]


def test_a_surface_is_no_hull(square):
    contour = fs.interaction_surface(square).contour(0)
    outline = shapely.Polygon(np.column_stack([contour.mx, contour.my]))
    assert outline.area < 0.99 * outline.convex_hull.area


def test_plain_concrete_carries_no_tension():
    surface = fs.interaction_surface(column(bars=[], confinement=[]), 8, 5)
    assert surface.utilisation([-1e3, 5e6]).tolist() == [math.inf, approx(0.5)]


@pytest.mark.parametrize(("spacing", "after_spalling"), [(200, False), (25, True)])
def test_the_squash_load_may_come_before_or_after_spalling(spacing, after_spalling):
    section = circular(fs.Spiral(diameter=12, spacing=spacing, fy=500))
    stub = fs.stub_column(section)
    assert (stub.squash_strain > 0.0064) == after_spalling
    assert list(stub.shares) == ["unconfined", "weak", "high", "steel"]
    assert sum(stub.shares.values()) == approx(section.forces(stub.strain)[0], abs=1)
    assert stub.axial.max() == approx(stub.squash) == fs.interaction(section).axial.max()


def test_methods_refuse_what_they_cannot_use(square, tied):
    for section, arguments, message in (
        (square, {"method": "aci318"}, "needs fc"),
        (tied, {"factored": True}, "has no factors"),
        (tied, {"method": "ec2", "factored": False, "options": {"gamma_c": 1.4}}, "drop one"),
        (column(concrete=fs.Concrete(fc=100)), {"method": "ec2"}, "C90"),
    ):
        with pytest.raises(fs.InputError, match=message):
            fs.interaction(section, **arguments)


def test_a_cracking_unsymmetric_section_has_a_surface():
    surface, steel = fs.interaction_surface(fault("crack-unsym")), math.pi * (4 * 12.5**2 + 2 * 64)
    assert surface.axial.min() == approx(-500 * steel)
    lever = 240 * math.pi * (4 * 12.5**2 - 2 * 64) / steel
    assert surface.utilisation(-400 * steel, 400 * steel * lever) == approx(0.8, rel=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_a_utilisation_depends_on_no_other_load(lopsided, method):
    loads = np.random.default_rng(3).uniform((-1e6, -4e8, -4e8), (9e6, 4e8, 4e8), (40, 3))
    together = fs.interaction_surface(lopsided, 4, 3, method)
    used = together.utilisation(*loads.T)
    alone = fs.interaction_surface(lopsided, 8, 5, method)
    assert [alone.utilisation(*load) for load in loads[:-6:-1]] == approx(used[:-6:-1], rel=1e-9)
    assert pickle.loads(pickle.dumps(together)).utilisation(*loads[0]) == approx(used[0])


@pytest.mark.parametrize("name", ["tied", "ell"])
@pytest.mark.parametrize("angle", [0, 35, 200])
def test_ultimate_above_half_the_squash_load_is_the_curves_end(name, angle, request):
    section = request.getfixturevalue(name)
    surface = fs.interaction_surface(section, 4, 3, "ultimate")
    for share in (0.5, 0.6, 0.68):
        end = fs.moment_curvature(
            section, share * surface.axial.max(), angle, hold="moment"
        ).ultimate
        assert surface.utilisation(end.axial, end.mx, end.my) == approx(1, abs=0.005)
