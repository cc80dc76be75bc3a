"""The scripts that build a whole column round an exported section, and move its top."""

import textwrap
from string import Template
from typing import NamedTuple

from fibersec.opensees.run import ALGORITHMS
from fibersec.opensees.scripts import Command, arguments, words


class Frame(NamedTuple):
    """In the model's units."""

    tag: int
    length: float
    axial: float
    is_fixed: bool
    p_delta: bool
    hinge_length: float
    modulus: float
    area: float
    inertia: float
    tolerance: float  # of the forces
    step: float
    peaks: list[float]


_ABOUT = (
    "The column lies along x from node 1 to node 2, whose y is the sway. Each hinge is an element "
    "of the hinge's length beyond the column's end, with the fiber section at its one point, so it "
    "only turns that end. The elastic beam stands for the rest of the flexure, bar slip and shear "
    "deformation. Both follow fibersec's assess, whose formulas for them are from memory. A step "
    "that fails is tried with other algorithms, and then in smaller steps. Shear failure and bar "
    "buckling are not modelled."
)

_PYTHON = Template('''

$about
PEAKS = [
$peaks
]
ALGORITHMS = [
$algorithms
]


def take_step(ops):
    for iterations, *algorithm in ALGORITHMS:
        ops.test("NormUnbalance", $tolerance, iterations)
        ops.algorithm(*algorithm)
        if ops.analyze(1) == 0:
            return True
    return False


def run_column(ops=None):
    """Return each converged (displacement, lateral force), and whether the run finished."""
    if ops is None:
        import openseespy.opensees as ops
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    define_section(ops)
$model
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.test("NormUnbalance", $tolerance, 1)
    ops.algorithm("Newton")
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load($top, $load, 0.0, 0.0)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    if not all(take_step(ops) for _ in range(10)):
        return [], False
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 0.0, 1.0, 0.0)
    points, step = [(ops.nodeDisp(2, 2), 0.0)], $step
    for peak in PEAKS:
        while abs(left := peak - ops.nodeDisp(2, 2)) > 1e-6 * $step:
            ops.integrator("DisplacementControl", 2, 2, max(-step, min(step, left)))
            if take_step(ops):
                points.append((ops.nodeDisp(2, 2), ops.getLoadFactor(2)))
                step = min(2 * step, $step)
            elif step > $step / 1000:
                step /= 4
            else:
                return points, False
    return points, True


if __name__ == "__main__":
    points, completed = run_column()
    print("displacement,force", *(f"{moved},{force}" for moved, force in points), sep="\\n")
    if not completed:
        raise SystemExit("OpenSees stopped converging before the last peak")
''')

# Tcl has dollars of its own, so here a placeholder starts with @.
_TCL = """
@about
set peaks {
@peaks
}
set algorithms {
@algorithms
}

proc takeStep {algorithms} {
    foreach entry $algorithms {
        test NormUnbalance @tolerance [lindex $entry 0]
        algorithm {*}[lrange $entry 1 end]
        if {[analyze 1] == 0} {return 1}
    }
    return 0
}

@model
constraints Plain
numberer Plain
system FullGeneral
test NormUnbalance @tolerance 1
algorithm Newton
timeSeries Linear 1
pattern Plain 1 1 {load @top @load 0.0 0.0}
integrator LoadControl 0.1
analysis Static
for {set i 0} {$i < 10} {incr i} {
    if {![takeStep $algorithms]} {error "OpenSees did not converge under the axial load"}
}
loadConst -time 0.0
pattern Plain 2 1 {load 2 0.0 1.0 0.0}
puts "displacement,force"
puts "[nodeDisp 2 2],0.0"
set step @step
foreach peak $peaks {
    while {abs([set left [expr {$peak - [nodeDisp 2 2]}]]) > 1e-6 * @step} {
        integrator DisplacementControl 2 2 [expr {max(-$step, min($step, $left))}]
        if {[takeStep $algorithms]} {
            puts "[nodeDisp 2 2],[getLoadFactor 2]"
            set step [expr {min(2 * $step, @step)}]
        } elseif {$step > @step / 1000} {
            set step [expr {$step / 4}]
        } else {
            error "OpenSees stopped converging before the last peak"
        }
    }
}
"""


class _TclTemplate(Template):
    delimiter = "@"


def _commands(frame: Frame, hinge: Command) -> list[Command]:
    """`hinge` ends a hinge's element, which the two languages spell differently."""
    commands: list[Command] = [
        ("node", 1, 0.0, 0.0),
        ("node", 2, frame.length, 0.0),
        ("node", 3, -frame.hinge_length, 0.0),
        ("fix", 1, 0, 1, 0),
        ("fix", 3, 1, 1, 1),
        ("geomTransf", "Linear", 1),
        ("geomTransf", "PDelta" if frame.p_delta else "Linear", 2),
        ("element", "elasticBeamColumn", 1, 1, 2, frame.area, frame.modulus, frame.inertia, 2),
        ("element", "dispBeamColumn", 2, 3, 1, *hinge),
    ]
    if frame.is_fixed:
        commands += [
            ("node", 4, frame.length + frame.hinge_length, 0.0),
            ("fix", 4, 0, 1, 1),
            ("element", "dispBeamColumn", 3, 2, 4, *hinge),
        ]
    return commands


def _fields(frame: Frame, peaks: str) -> dict[str, str]:
    numbers = {"tolerance": frame.tolerance, "step": frame.step, "load": -frame.axial}
    return {
        **{name: words((number,)) for name, number in numbers.items()},
        "about": textwrap.fill(_ABOUT, 96, initial_indent="# ", subsequent_indent="# "),
        "peaks": textwrap.indent(textwrap.fill(peaks, 92, break_on_hyphens=False), "    "),
        "top": "4" if frame.is_fixed else "2",
    }


def python(frame: Frame) -> str:
    """What follows the module that defines the section."""
    commands = [("beamIntegration", "Legendre", 1, frame.tag, 1), *_commands(frame, (1, 1))]
    return _PYTHON.substitute(
        _fields(frame, arguments(tuple(frame.peaks))),
        algorithms="\n".join(f"    ({arguments(entry)})," for entry in ALGORITHMS),
        model="\n".join(f"    ops.{one[0]}({arguments(one[1:])})" for one in commands),
    )


def tcl(frame: Frame, section: str) -> str:
    driver = _TclTemplate(_TCL).substitute(
        _fields(frame, words(tuple(frame.peaks))),
        algorithms="\n".join(f"    {{{words(entry)}}}" for entry in ALGORITHMS),
        model="\n".join(map(words, _commands(frame, (1, frame.tag, 1)))),
    )
    return f"wipe\nmodel basic -ndm 2 -ndf 3\n\n{section}{driver}"
