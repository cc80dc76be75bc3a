import math

import numpy as np
import pytest
import shapely
from builders import circular, column
from pytest import approx

import fibersec as fs
from fibersec.units import inch, kip, kipft, ksi
from validation import composite as validation
from validation.common import example

pytestmark = pytest.mark.filterwarnings("ignore::fibersec.RangeWarning")

KINDS = ["filled-tube", "encased-shape", "concrete-jacket", "prestressed-pile"]
PLATE = fs.Steel(fy=350)
HOLLOW, BAR = fs.Rectangle(width=300, depth=300, wall=80), fs.PointBars(area=99, points=[(0, 99)])
I_SHAPE = {"depth": 200, "width": 150, "web": 10, "flange": 15, "steel": PLATE}


def tube(shape, thickness, fy, fc=40.5, **keys):
    walls = [fs.Tube(thickness=thickness, fy=fy, **keys)]
    return fs.Section(shape=shape, concrete=fs.Concrete(fc=fc), confinement=walls)


def nominal_moment(section, axial):
    diagram = fs.interaction(section, 0, 400, "aci318", factored=False)
    order = np.argsort(diagram.axial[diagram.moment > 0])
    return np.interp(
        axial, *(one[diagram.moment > 0][order] for one in (diagram.axial, diagram.moment))
    )


@pytest.mark.parametrize(
    ("sizes", "peak", "strain", "load"),
    [((149, 2.96, 308), 48.72, 0.00517, 1156e3), ((238, 4.54, 507), 52.47, 0.00695, 3662e3)],
)
def test_sakinos_round_stubs(sizes, peak, strain, load):
    section = tube(fs.Circle(diameter=sizes[0]), *sizes[1:])
    law = section.cores[0].law
    assert (law.peak_stress, law.peak_strain) == approx((peak, strain), rel=2e-3)
    assert fs.stub_column(section).squash == approx(load, rel=2e-3)


def test_a_thin_flat_wall_buckles_and_adds_no_strength():
    section, measure = tube(fs.Rectangle(width=400, depth=400), 5, 400), 80 * math.sqrt(0.002)
    wall, size = section.zones[-1].law, 390 * math.sqrt(4 / math.pi)
    assert [zone.kind for zone in section.zones] == ["weak", "high", "steel"]
    assert section.cores[0].law.peak_stress == approx(1.67 * size**-0.112 * 40.5)
    assert wall.peak_stress == approx(400 * 3.14 * measure**-1.48)
    assert wall.stress([-0.02, 0.05]) == approx([-400, 400 * (1.19 - 0.207 * measure)])


def test_a_steel_jacket_only_confines_at_its_full_yield():
    section = tube(fs.Circle(diameter=510), 5, 300, carries_load=False)
    law = fs.confined("mander", section.concrete, 2 * 5 * 300 / 500)
    assert fs.stub_column(section).squash == approx(law.peak_stress * math.pi * 250**2, rel=1e-3)


@pytest.mark.parametrize(
    ("profile", "area"),
    [
        (fs.IProfile(**I_SHAPE, angle=30, centre=(20, -10)), 6200),
        (fs.CrossProfile(**I_SHAPE), 2 * 6200 - 100),
        (fs.BoxProfile(width=200, depth=100, thickness=10, steel=PLATE), 5600),
        (fs.PipeProfile(diameter=200, thickness=10, steel=PLATE), math.pi * 1900),
        (fs.PolygonProfile(points=shapely.box(0, 0, 80, 20), steel=PLATE), 1600),
    ],
    ids=lambda one: getattr(one, "type", ""),
)
def test_a_profile_displaces_concrete(profile, area):
    plain = column(confinement=[])
    gain = plain.replace(profiles=[profile]).forces(0.001)[0] - plain.forces(0.001)[0]
    assert gain == approx(area * (200 - plain.zones[0].law.stress(0.001)), rel=1e-3)


def test_a_profile_alone_yields_and_ruptures_at_its_tip():
    steel = fs.Steel(fy=350, ultimate_strain=0.006)
    profile = fs.IProfile(**I_SHAPE | {"steel": steel}, angle=90, centre=(0, -100))
    curve = fs.moment_curvature(column(bars=[], confinement=[], profiles=[profile]))
    strains = [state.strain - 175 * state.kx for state in (curve.first_yield, curve.ultimate)]
    assert strains == approx([-350 / 2e5, -0.006]) and curve.ended_by == "bar rupture"


@pytest.mark.parametrize("angle", [0, 35])
def test_a_jacket_of_the_same_concrete_is_the_plain_section(angle):
    plain = column(confinement=[])
    old = fs.Section(shape=fs.Rectangle(width=300, depth=200), concrete=plain.concrete)
    own, jacketed = (
        fs.moment_curvature(s, 1e6, angle) for s in (plain, plain.replace(existing=old))
    )
    assert jacketed.peak.moment == approx(own.peak.moment, rel=1e-6)
    assert jacketed.ultimate.curvature == approx(own.ultimate.curvature, rel=1e-6)


def test_a_jackets_ties_confine_the_old_concrete_as_their_own():
    plain = column(mesh=4)
    old = fs.Section(shape=fs.Rectangle(width=300, depth=300), concrete=plain.concrete)
    assert plain.replace(existing=old).forces(0.005, 2e-5) == approx(
        plain.forces(0.005, 2e-5), rel=1e-3, abs=1
    )


def test_the_old_column_alone_carries_its_preload():
    section = example("concrete-jacket")
    fibers = fs.solve(section, 600e3).fibers()
    is_old = np.char.startswith(fibers.material, "old")
    assert section.forces(0)[0] == approx(600e3, rel=1e-3)
    assert np.abs(fibers.stress[~is_old & (fibers.kind == "concrete")]).max() < 0.1


def test_a_wrap_put_on_under_load_gains_later():
    wrapped = circular(fs.Wrap(thickness=1, modulus=2e5, rupture_strain=0.015))
    bare = wrapped.replace(confinement=[])
    late, law = wrapped.replace(preload=bare.forces(0.001)[0]), wrapped.zones[0].law
    assert late.zones[0].law.stress(0.008) == approx(law.stress(0.007), rel=1e-3)
    assert (
        fs.stub_column(bare).squash < fs.stub_column(late).squash < fs.stub_column(wrapped).squash
    )


@pytest.mark.parametrize(
    ("others", "moment"),
    [([], 1036e6), ([(1350, 690)], 1353e6), ([(1350, 690), (900, 60)], 1422e6)],
)
def test_gilbert_mickleborough_and_ranzis_beam(others, moment):
    """Their Examples 6.1 to 6.3."""
    strand = fs.Steel(fy=1770, fu=1910, modulus=195_000, hardening="linear", ultimate_strain=0.035)
    bars = [fs.PointBars(area=1000, points=[(0, -275)], steel=strand, prestress=1200)]
    bars += [fs.PointBars(area=a, points=[(0, 375 - d)], steel=fs.Steel(fy=500)) for a, d in others]
    concrete = fs.Concrete(fc=40, modulus=32_750)
    beam = fs.Section(shape=fs.Rectangle(width=350, depth=750), concrete=concrete, bars=bars)
    assert nominal_moment(beam, 0) == approx(moment, rel=0.02)


def test_a_prestressed_pile_by_hand():
    points = [(5 * x * inch, 5 * y * inch) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]
    strands = fs.PointBars(area="0.153 in2", points=points, steel="strand 270", prestress="160 ksi")
    pile = fs.Section(
        shape=fs.Rectangle(width="16 in", depth="16 in"),
        concrete=fs.Concrete(fc="6 ksi", modulus="4415 ksi"),
        bars=[strands],
    )
    moments = nominal_moment(pile, np.array([0, 200, 400, 800]) * kip) / kipft
    assert moments == approx([156.5, 208.5, 230.7, 180.5], rel=0.02)
    assert pile.layout.initial_strains[-1] == approx(-0.005787, rel=0.005)
    assert fs.interaction(pile, method="aci318").axial.max() == approx(0.52 * 1208 * kip, rel=0.02)
    unloaded = fs.solve(pile).fibers()
    assert unloaded.stress[unloaded.kind == "bar"] == approx(-160 * ksi, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"profiles": [fs.IProfile(**I_SHAPE, centre=(200, 0))]}, r"profiles\[0\].*outside"),
        ({"profiles": [fs.IProfile(**I_SHAPE, centre=(0, 90))]}, "overlaps the bar"),
        ({"profiles": [fs.IProfile(**I_SHAPE)] * 2}, r"overlaps profiles\[0\]"),
        ({"existing": column(shape=fs.Rectangle(width=600, depth=400))}, "existing.*outside"),
        ({"existing": column(shape=fs.Rectangle(width=420, depth=420))}, "crossed by the ties"),
        (
            {"existing": column(shape=fs.Rectangle(width=300, depth=300)), "preload": 9e6},
            "more than",
        ),
        ({"existing": column(weak_share=0.2)}, "existing.weak_share"),
        ({"existing": {"shape": HOLLOW, "concrete": {"fc": 20}}}, "void"),
        ({"existing": {"shape": HOLLOW, "concrete": "C20/25", "bars": [BAR]}}, r"existing\.bars"),
        ({"preload": 1e6}, "add existing"),
        ({"bars": [fs.PointBars(area=100, points=[(0, 0)], prestress=900)]}, "beyond its steel"),
        ({"confinement": [fs.Tube(thickness=5, fy=300), fs.Pressure(pressure=2)]}, "only one of"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(fs.InputError, match=message):
        column(**changes)


@pytest.mark.parametrize("name", KINDS[:3])
@pytest.mark.parametrize("method", ["aci318", "ec2"])
def test_the_codes_refuse_what_they_do_not_cover(name, method):
    with pytest.raises(fs.InputError, match="no composite code"):
        fs.interaction(example(name), method=method)


@pytest.mark.parametrize("name", KINDS)
def test_a_column_is_assessed_cycled_and_reported(name, tmp_path):
    section = example(name)
    assessed = fs.assess(section, 1e6, length=2500)
    first = assessed.states["first yield"]
    loops = fs.cyclic_pushover(section, 1e6, length=2500, displacements=[first.displacement, -40])
    assert loops.completed and loops.force[0] == approx(first.force, rel=0.1)
    assert "transfer of load" in " ".join(fs.slender_capacity(section, 4000, 50).not_checked)
    fs.report(section, tmp_path / "r.html", axial=1e6, height=2500)
    assert "fully bonded" in (tmp_path / "r.html").read_text("utf-8")


def test_aci_stops_strand_at_yield_in_tension_and_a_mild_bar_always():
    surface = fs.interaction_surface(example("prestressed-pile"), 4, 3, "aci318")
    assert surface.utilisation(-0.9 * 1676 * 12 * 98.7, 0, 0) == approx(1)
    closed = fs.interaction(example("prestressed-pile"), method="aci318")
    assert closed.axial[-2] == closed.axial[0] and closed.moment[-2] == approx(-closed.moment[0])
    bars = fs.PerimeterBars(diameter=20, along_width=3, along_depth=3, prestress=50)
    diagram = fs.interaction(column(steel="A706 Grade 60", bars=[bars]), method="aci318")
    assert diagram.axial.min() == approx(-0.9 * 420 * 800 * math.pi)


def test_a_flat_steel_jacket_weakens_nothing_and_may_go_on_under_load():
    bare, jacket = column(), fs.Tube(thickness=10, fy=350, carries_load=False)
    keys = {"shape": fs.Rectangle(width=520, depth=520), "confinement": [*bare.confinement, jacket]}
    loads = [fs.stub_column(bare.replace(**keys, preload=load)).squash for load in (0, 4e6)]
    assert loads[0] > loads[1] > fs.stub_column(bare).squash


def test_a_flat_tubes_cyclic_export_keeps_its_residual_strength(ops):
    section = tube(fs.Rectangle(width=400, depth=400), 10, 350)
    assert fs.to_opensees(section).verify(3e6).largest_difference < 0.05


def test_round_stubs_by_manders_law_at_sakinos_hoop_stress(data):
    mean, scatter = validation.scatter(validation.round_stubs(data, "mander"))
    assert 0.97 <= mean <= 1.10 and scatter <= 0.11


@pytest.mark.xfail(reason="Sakino's own equations give a mean of 1.15 on these tests", strict=True)
def test_round_stubs_by_default(data):
    assert validation.round_stubs(data, "auto").mean() <= 1.10


def test_eccentric_round_tubes(data):
    [own] = validation.ratios(data, lambda group: group == ("round", "eccentric"))[0].values()
    mean, scatter = validation.scatter(own)
    assert 0.95 <= mean <= 1.10 and scatter <= 0.21
