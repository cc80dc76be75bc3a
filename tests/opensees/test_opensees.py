import ast
import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import fibersec as fs
from fibersec.opensees.scripts import UNITS
from validation.common import EXAMPLES, example
from validation.numerics import export_differences
from validation.opensees_versions import compared, write_cases

AWKWARD = 'a "b" \'c\' [exit] $d {e \\\nputs f\n"""; raise SystemExit # coding: hex \\'


class Recorder:
    def __init__(self):
        self.calls = []

    def __getattr__(self, name):
        return lambda *arguments: self.calls.append((name, *arguments))


def recorded(export):
    recorder = Recorder()
    export.apply(recorder)
    return recorder.calls


def evaluated_tcl(script, tmp_path):
    """The calls that a real Tcl interpreter makes as it runs the script."""
    if not shutil.which("tclsh"):
        pytest.skip("tclsh is not installed")
    (tmp_path / "s.tcl").write_text(
        "proc uniaxialMaterial args {puts [concat uniaxialMaterial $args]}\n"
        "proc fiber args {puts [concat fiber $args]}\n"
        "proc section args {puts [concat section [lrange $args 0 end-1]]; "
        "eval [lindex $args end]}\n"
        f"proc model {{}} {{\n{script}}}\nmodel\n"
    )
    lines = subprocess.check_output(["tclsh", tmp_path / "s.tcl"], text=True).splitlines()
    return [
        tuple(ast.literal_eval(w) if w.lstrip("-")[0].isdigit() else w for w in line.split())
        for line in lines
    ]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("ndm", [2, 3])
def test_every_example_in_opensees(ops, path, ndm):
    exact, cyclic = export_differences(fs.load(path), ndm)
    assert exact < 0.005
    assert abs(cyclic) < 0.03


def section_forces(ops, calls, deformations):
    """P, Mz and My for imposed e0, κz and κy."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for name, *arguments in calls:
        getattr(ops, name)(*arguments)
    for node in (1, 2):
        ops.node(node, 0.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 1, 1)
    ops.fix(2, 0, 1, 1, 0, 0, 0)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for freedom, value in zip((1, 6, 5), deformations, strict=True):
        ops.sp(2, freedom, value)
    ops.constraints("Transformation")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static", "-noWarnings")
    assert ops.analyze(1) == 0
    return ops.eleResponse(1, "section", "force")[:3]


@pytest.mark.parametrize("units", UNITS)
def test_signs_reference_point_and_units_through_tcl(ops, ell, units, tmp_path):
    force, length = UNITS[units]
    strain, kx, ky = 4e-4, 3e-6, -2e-6
    calls = evaluated_tcl(
        fs.to_opensees(ell, ndm=3, materials="exact", units=units).tcl(), tmp_path
    )
    p, mz, my = section_forces(ops, calls, (-strain, kx * length, -ky * length))
    assert (-p * force, mz * force * length, -my * force * length) == approx(
        ell.forces(strain, kx, ky), rel=0.002
    )


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_the_ell_under_load_about_both_axes(ops, ell, angle):
    flat, solid = (
        fs.to_opensees(ell, ndm=n, materials="exact", angle=angle * (n == 2)) for n in (2, 3)
    )
    assert flat.verify(1.5e6).largest_difference < 0.005
    assert solid.verify(1.5e6, angle).largest_difference < 0.005


@pytest.mark.parametrize("materials", ["cyclic", "exact"])
@pytest.mark.parametrize("ndm", [2, 3])
def test_the_scripts_define_the_live_model_whatever_the_name(square, materials, ndm, tmp_path):
    regions = [region.model_copy(update={"name": AWKWARD}) for region in square.regions]
    export = fs.to_opensees(
        square.replace(name=AWKWARD, regions=regions), 7, ndm, materials, divisions=8
    )
    namespace, recorder = {}, Recorder()
    exec(compile(export.python().encode("ascii"), "exported", "exec"), namespace)
    assert namespace["define_section"](recorder) == 7
    assert recorder.calls == recorded(export) == evaluated_tcl(export.tcl(), tmp_path)


@pytest.mark.parametrize(
    "name", ["five-spiral", "spiral-pier", "regions-square", "wrapped-retrofit"]
)
@pytest.mark.parametrize("ndm", [2, 3])
def test_each_materials_area_is_exported(name, ndm):
    section = example(name)
    export = fs.to_opensees(section, ndm=ndm)
    y, z, area, tag = np.array([call[1:] for call in recorded(export) if call[0] == "fiber"]).T
    assert area.min() > 0
    bars, reference = section.layout.bars, section.layout.reference
    for index, zone in enumerate(section.zones):
        own, holes = tag == export.materials[zone.name], np.equal(section.layout.hosts, index)
        assert area[own].sum() == approx(zone.geometry.area - bars.area[holes].sum())
        levers = [(y, 1, bars.y), (z, 0, bars.x)][: ndm - 1]
        for lever, axis, at in levers:
            gross = zone.geometry.area * (zone.geometry.centroid.coords[0][axis] - reference[axis])
            net = gross - bars.area[holes] @ (at[holes] - reference[axis])
            assert area[own] @ lever[own] == approx(net, abs=1.0)
    assert area.sum() == approx(sum(zone.geometry.area for zone in section.zones))


def table_sizes(export):
    return [(len(call) - 6) // 2 for call in recorded(export) if call[1] == "ElasticMultiLinear"]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_tables_are_short_enough_for_older_opensees_and_xara(path):
    export = fs.to_opensees(fs.load(path), materials="exact", divisions=10)
    assert max(table_sizes(export)) <= 64
    assert max(export.misfits.values()) <= 0.001


def test_a_ragged_law_is_a_sum_of_short_tables(ops, square):
    strain = np.linspace(0, 0.1, 201)
    stress = np.minimum(2e5 * strain, 450 + 10 * np.cos(np.pi * np.arange(201)))
    steel = fs.TableLaw(strains=[*-strain[:0:-1], *strain], stresses=[*-stress[:0:-1], *stress])
    export = fs.to_opensees(square.replace(steel=steel), materials="exact")
    assert max(table_sizes(export)) <= 64
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    export.apply(ops)
    ops.testUniaxialMaterial(export.materials["steel"])
    for trial in [*np.linspace(-0.1, 0.1, 777).tolist(), 0.2]:
        ops.setStrain(trial)
        expected = np.sign(trial) * np.interp(abs(trial), strain, stress, right=0)
        assert ops.getStress() == approx(expected, abs=1e-6)


def test_the_scripts_run_in_another_interpreter(ops, tmp_path):
    ours = write_cases(tmp_path, [path for path in EXAMPLES if path.stem == "strapped-circle"])
    _, runs, finished, exact, cyclic = compared(sys.executable, tmp_path, ours)
    assert (runs, finished, exact < 0.005, cyclic < 0.03) == (4, 4, True, True)


def test_sections_share_a_model(ops, tied, ell):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    first = fs.to_opensees(tied, material_tag=10).apply(ops)
    second = fs.to_opensees(ell, 2, material_tag=first.next_material_tag).apply(ops)
    tags = first.material_tags + second.material_tags
    assert tags == tuple(range(10, 10 + len(tags)))
    ops.node(1, 0.0, 0.0)
    with pytest.raises(fs.FibersecError, match="wipe"):
        first.verify()


def test_a_weak_zone_lasts_as_long_as_its_core(tied):
    _, weak, high = (call for call in recorded(fs.to_opensees(tied)) if call[1] == "Concrete04")
    assert weak[5] == high[5] == approx(-tied.cores[0].law.ultimate_strain)


def test_a_cantilever_cycles_to_four_percent_with_open_loops(ops, tied):
    from validation.opensees_models import cycled_cantilever

    displacement, force = cycled_cantilever(
        fs.to_opensees(tied), 1e6, 2500, (0.01, 0.02, 0.04, 0.04)
    ).T
    assert displacement.max() == approx(100)
    first, last = np.flatnonzero(displacement > 99.999)[[0, -1]]
    loop = np.diff(displacement)[first:last] @ force[first:last]
    assert loop > 0.3 * 4 * 100 * force.max()


def test_torsion_and_the_fiber_limit(tied):
    assert fs.to_opensees(tied, ndm=3).gj == approx(31600 / 2.4 * 0.1406 * 500**4, rel=0.002)
    assert ("section", "Fiber", 1, "-noCentroid", "-GJ", 2.0) in recorded(
        fs.to_opensees(tied, ndm=3, gj=2e9, units="kN-m")
    )
    with pytest.raises(fs.InputError, match="10000"):
        fs.to_opensees(tied, ndm=3, divisions=120)


def test_only_running_needs_openseespy(tied, monkeypatch):
    monkeypatch.setitem(sys.modules, "openseespy.opensees", None)
    export = fs.to_opensees(tied)
    assert "import fibersec" not in export.python()
    with pytest.raises(fs.FibersecError, match=r"\[opensees\].*libblas3"):
        export.verify()
