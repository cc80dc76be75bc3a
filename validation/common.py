"""What the validation scripts share: the example sections, and Markdown tables."""

import os
import re
from pathlib import Path
from typing import NamedTuple

import fibersec as fs

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
FIGURES = ROOT / "docs" / "figures"
EXAMPLES = sorted((ROOT / "sections").glob("*.toml"))


class Finding(NamedTuple):
    """A row of the table that opens the validation page. `heading` is where its details are."""

    subject: str
    heading: str
    against: str
    result: str


class Chapter(NamedTuple):
    text: str
    findings: list[Finding]


def case(name: str) -> fs.Section:
    return fs.load(CASES / f"{name}.toml")


def example(name: str) -> fs.Section:
    return fs.load(ROOT / "sections" / f"{name}.toml")


def crushing_load(section: fs.Section) -> float:
    """fc·Ag, with the weakest law's peak for fc where the laws are given directly."""
    zones = section.zones
    fc = section.concrete.fc if section.concrete else min(zone.law.peak_stress for zone in zones)
    return fc * sum(zone.geometry.area for zone in zones)


def environment() -> dict[str, str]:
    """For a process that must run this copy of fibersec, and plot as a user's would."""
    inherited = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    search = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    return inherited | {"PYTHONPATH": search, "PYTHONUTF8": "1"}


def table(header, rows) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def percent(ratio: float, digits: int = 2) -> str:
    """How far a ratio is from 1."""
    return f"{round(100 * (ratio - 1), digits) + 0.0:+.{digits}f}%"


def worst(ratios) -> float:
    return max(abs(ratio - 1) for ratio in ratios)


def anchor(heading: str) -> str:
    """What a link to a Markdown heading has after its #."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def page(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in blocks) + "\n"
