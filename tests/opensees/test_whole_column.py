import shutil
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

import fibersec as fs


@pytest.mark.parametrize(("support", "length"), [("cantilever", 2500), ("fixed", 5000)])
@pytest.mark.parametrize("units", ["N-mm", "kip-in"])
def test_a_push_follows_the_hinge_of_assess(ops, tied, support, length, units):
    export = fs.to_opensees(tied, materials="exact", units=units, divisions=200)
    run = export.column(1e6, length=length, support=support).run()
    hinge = fs.assess(tied, 1e6, length=length, support=support).response.ends[0]
    moved, moment = hinge.track
    compared = np.linspace(2, 4, 5) * hinge.yield_displacement
    expected = (np.interp(compared, moved, moment) - 1e6 * compared) / 2500
    assert run.completed
    assert np.interp(compared * length / 2500, run.displacement, run.force) == approx(
        expected, 0.01
    )


def test_the_script_cycles_by_itself(ops, tied, tmp_path):
    column = fs.to_opensees(tied).column(2e6, length=2500, displacements=[50, 100, -100, 100, 0])
    (tmp_path / "column.py").write_text(column.python())
    lines = subprocess.check_output([sys.executable, tmp_path / "column.py"], text=True).split()
    moved, force = np.loadtxt([line for line in lines[1:] if "," in line], delimiter=",").T
    assert column.displacement.tolist() == [100, -100, 100, 0]
    assert (moved.min(), moved.max(), moved[-1]) == approx((-100, 100, 0), abs=1e-3)
    assert np.diff(moved) @ force[1:] > 0.3 * 400 * force.max()


class Stubborn:
    """A spring of 2 N/mm that converges only by KrylovNewton, in steps of up to `longest`."""

    def __init__(self, longest):
        self.longest, self.moved, self.step, self.method = longest, 0.0, 0.0, ""

    def __getattr__(self, name):
        return lambda *words: None

    def integrator(self, name, *words):
        self.step = words[-1] * (name == "DisplacementControl")

    def algorithm(self, name, *words):
        self.method = name

    def analyze(self, steps):
        converges = self.method == "KrylovNewton" and abs(self.step) <= self.longest
        self.moved += self.step * converges
        return 0 if converges else -3

    def nodeDisp(self, *words):
        return self.moved

    def getLoadFactor(self, tag):
        return 2 * self.moved


STUBBORN_TCL = """
proc unknown {args} {}
set moved 0.0
set trial 0.0
proc integrator {name args} {set ::trial [expr {$name eq "LoadControl" ? 0 : [lindex $args end]}]}
proc algorithm {name args} {set ::method $name}
proc analyze {steps} {
    if {$::method ne "KrylovNewton" || abs($::trial) > 0.2} {return -3}
    set ::moved [expr {$::moved + $::trial}]
    return 0
}
proc nodeDisp {args} {return $::moved}
proc getLoadFactor {tag} {expr {2 * $::moved}}
"""


def run_python(column, session):
    module = {"__name__": "column"}
    exec(column.python(), module)
    return module["run_column"](session)


def test_a_run_falls_back_and_says_when_it_stops(tied):
    column = fs.to_opensees(tied).column(length=2500, displacements=[3, -2])
    points, completed = run_python(column, Stubborn(0.2))
    assert completed and points[-1] == approx((-2, -4))
    assert run_python(column, Stubborn(1e-9)) == ([(0.0, 0.0)], False)


def test_the_tcl_script_takes_the_same_steps(tied, tmp_path):
    if not shutil.which("tclsh"):
        pytest.skip("tclsh is not installed")
    column = fs.to_opensees(tied).column(length=2500, displacements=[3, -2])
    (tmp_path / "column.tcl").write_text(STUBBORN_TCL + column.tcl())
    lines = subprocess.check_output(["tclsh", tmp_path / "column.tcl"], text=True).split()
    assert np.loadtxt(lines[1:], delimiter=",") == approx(
        np.array(run_python(column, Stubborn(0.2))[0])
    )


def test_refusals(tied, command, tmp_path):
    with pytest.raises(fs.InputError, match="2D"):
        fs.to_opensees(tied, ndm=3).column(length=2500)
    with pytest.raises(fs.InputError, match="cannot unload"):
        fs.to_opensees(tied, materials="exact").column(length=2500, displacements=[10, -10])
    tied.save(tmp_path / "s.toml")
    status, _, errors = command("export", tmp_path / "s.toml", "--displacement", "10")
    assert status == 2 and "add --length" in errors
