"""What the page asks for. Each request holds all that the user has entered."""

import inspect
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

from pydantic import Field

import fibersec as fs
from fibersec.app.dropped import Tables
from fibersec.common.errors import refuse
from fibersec.common.fields import ANGLE, FORCE, Measure
from fibersec.common.result import Result, summary_of
from fibersec.common.spec import Spec
from fibersec.views import live
from fibersec.views.html import embedded, summary_html
from fibersec.views.view import View

DRAWING = threading.Lock()
"""Matplotlib serves one thread at a time."""

_OF_A_CHECK = "code", "length", "seismic", "column", "storey", "local_2"
_DRIFT = Measure("number", 0.1, 20)
_SHARES = 0.25, 0.5, 0.75, 1.0  # of the largest drift, each cycled twice


class Entered(Spec):
    keys: dict[str, Any]
    axial: Any = 0
    angle: Any = 0
    units: Literal["si", "us"] = "si"
    view: str = ""
    settings: dict[str, Any] = Field(default_factory=dict)  # of the further views
    table: str = ""  # a dropped one's ticket
    point: int = 0  # of the curve

    def section(self) -> "fs.Section":
        return fs.Section.from_dict(self.keys)

    def load(self) -> dict[str, Any]:
        return {
            "axial": FORCE.argument("axial", self.axial),
            "angle": ANGLE.argument("angle", self.angle),
        }

    def given(self, *names: str) -> dict[str, Any]:
        return {
            name: self.settings[name] for name in names if self.settings.get(name) not in (None, "")
        }


@contextmanager
def _under_the_load() -> Iterator[None]:
    try:
        yield
    except fs.CapacityError as error:
        refuse([("axial", str(error))])


def curve(entered: Entered) -> dict[str, Any]:
    section = entered.section()
    with _under_the_load():
        found = fs.moment_curvature(section, **entered.load())
    return {
        "drawing": live.drawing(section, entered.units),
        "curve": live.curve_points(found),
        "warnings": live.cautions(section),
        "numbers": section.to_dict() | entered.load(),
    }


def diagram(entered: Entered) -> dict[str, Any]:
    section = entered.section()
    found, steel = fs.interaction(section, entered.load()["angle"]), fs.properties(section)
    mass = steel.longitudinal_mass + steel.transverse_mass
    return {"axial": found.axial, "moment": found.moment, "steel": mass}


def state(entered: Entered) -> dict[str, Any]:
    with _under_the_load():
        found = fs.moment_curvature(entered.section(), **entered.load())
    curvature = found.curvature[min(max(entered.point, 0), len(found.curvature) - 1)]
    return live.stresses(found.at_curvature(float(curvature)), entered.units)


def swaying(entered: Entered) -> dict[str, Any]:
    """The arguments of `assess`."""
    height = Measure("length", 200, 1e6).argument("height", entered.settings.get("height"))
    return {**entered.load(), "length": height, **entered.given("support")}


def cycling(entered: Entered) -> dict[str, Any]:
    """Those of `cyclic_pushover`."""
    own = swaying(entered)
    largest = _DRIFT.argument("drift", entered.settings.get("drift")) / 100 * own["length"]
    return own | {"displacements": fs.history([share * largest for share in _SHARES]).tolist()}


def _takes(function: Callable[..., object], given: Mapping[str, Any]) -> dict[str, Any]:
    names = inspect.signature(function).parameters.keys() - {"section", "loads", "path", "options"}
    return {key: value for key, value in given.items() if key in names}


def checking(entered: Entered) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those of `read_loads`, and of `check_column`."""
    more = entered.settings.get("more") or {}
    if not isinstance(more, dict):
        refuse([("more", 'give names and values, like {"aggregate_size": 20}')])
    refuse(
        ("more", f"{key} has a field of its own; give it there")
        for key in _OF_A_CHECK
        if key in more
    )
    given = entered.given(*_OF_A_CHECK) | more
    reading, column = _takes(fs.read_loads, given), _takes(fs.check_column, given)
    return reading, column | {
        "options": {k: v for k, v in given.items() if k not in reading | column}
    }


def checked(entered: Entered, tables: Tables) -> Any:
    reading, column = checking(entered)
    return fs.check_column(entered.section(), tables.loads(entered.table, reading), **column)


def _shown(result: Result | None, drawn: Sequence[object], entered: Entered) -> dict[str, Any]:
    summary = summary_of(result) if result else live.calculation(entered.section())
    with DRAWING:
        images = [embedded([[thing]], entered.units) for thing in drawn]
    return {"html": summary_html(summary, units=entered.units), "images": images}


def view(entered: Entered, tables: Tables) -> dict[str, Any]:
    section = entered.section()
    if entered.view == "confinement":
        return _shown(None, [section], entered)
    if entered.view == "laws":
        return _shown(None, [View(section, "laws"), View(section, "steel")], entered) | {"html": ""}
    if entered.view == "check":
        column = checked(entered, tables)
        return _shown(column, [column], entered) | {
            "verdict": column.verdict,
            "passed": column.passed,
        }
    found: Result
    with _under_the_load():
        if entered.view == "earthquake":
            found = fs.assess(section, **swaying(entered))
        else:
            found = fs.cyclic_pushover(section, **cycling(entered))
    return _shown(found, [found], entered)
