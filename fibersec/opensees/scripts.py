"""One list of OpenSees commands, run live or written as Python or Tcl."""

import json
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fibersec import units as u

Command = tuple[str | float, ...]
Session = Any  # openseespy's module, or xara's model; neither has types

UNITS = {"N-mm": (u.N, u.mm), "kN-m": (u.kN, u.m), "N-m": (u.N, u.m), "kip-in": (u.kip, u.inch)}


@dataclass(frozen=True)
class Model:
    tag: int
    ndm: int
    units: str
    angle: float  # of a 2D model's y axis
    header: list[str]
    materials: list[tuple[str, list[Command]]]  # each with its comment
    section: Command
    fibers: list[Command]
    unloads: bool  # whether its materials have hysteresis


def as_comment(text: str) -> str:
    """A user's text, quoted on one ASCII line. Tcl counts braces even in comments."""
    return json.dumps(text).replace("{", "\\u007b").replace("}", "\\u007d")


def _plain(command: Command) -> list[str | float]:
    """OpenSees refuses NumPy's numbers. Twelve digits keep a script readable."""
    return [float(f"{word:.12g}") + 0.0 if isinstance(word, float) else word for word in command]


def apply(model: Model, ops: Session) -> None:
    for _, commands in model.materials:
        for command in commands:
            ops.uniaxialMaterial(*_plain(command))
    ops.section(*_plain(model.section))
    for fiber in model.fibers:
        ops.fiber(*_plain(fiber))


def arguments(command: Command) -> str:
    return ", ".join(json.dumps(word) for word in _plain(command))


def _wrapped(line: str, indent: str) -> Sequence[str]:
    return textwrap.wrap(
        line, 96, initial_indent=indent, subsequent_indent=indent + "    ", break_on_hyphens=False
    )


def python(model: Model) -> str:
    lines = [
        *(f"# {line}" for line in model.header),
        "",
        "",
        "def define_section(ops=None):",
        '    """Define the materials and the section in the current model, and return its tag."""',
        "    if ops is None:",
        "        import openseespy.opensees as ops",
    ]
    for comment, commands in model.materials:
        lines += ["", f"    # {comment}"]
        for command in commands:
            lines += _wrapped(f"ops.uniaxialMaterial({arguments(command)})", "    ")
    lines += ["", f"    ops.section({arguments(model.section)})", "    # y, z, area, material"]
    lines += [f"    ops.fiber({arguments(fiber)})" for fiber in model.fibers]
    return "\n".join([*lines, f"    return {model.tag}", ""])


def words(command: Command) -> str:
    return " ".join(map(str, _plain(command)))


def tcl(model: Model) -> str:
    lines = [f"# {line}" for line in model.header]
    for comment, commands in model.materials:
        lines += ["", f"# {comment}"]
        lines += [" \\\n".join(_wrapped(f"uniaxialMaterial {words(c)}", "")) for c in commands]
    lines += ["", "# Each fiber: y, z, area, material", f"section {words(model.section)} {{"]
    lines += [f"    fiber {words(fiber)}" for fiber in model.fibers]
    return "\n".join([*lines, "}", ""])
