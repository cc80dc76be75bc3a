"""The files that the page offers."""

from collections.abc import Callable, Mapping
from pathlib import Path
from pprint import pformat
from typing import Any

import tomli_w

import fibersec as fs
from fibersec.app.answers import DRAWING, Entered, checked, checking, cycling, swaying
from fibersec.app.dropped import Tables, passing_file
from fibersec.common.errors import require_choice


def _call(function: str, *first: str, **arguments: Any) -> str:
    given = [*first, *(f"{key}={value!r}" for key, value in arguments.items())]
    return f"fs.{function}({', '.join(given)})"


def _further(entered: Entered, tables: Tables) -> str:
    """The view that is shown, as an expression."""
    if entered.view == "earthquake":
        return _call("assess", "section", **swaying(entered))
    if entered.view == "loops":
        return _call("cyclic_pushover", "section", **cycling(entered))
    if entered.view == "check" and entered.table:
        reading, column = checking(entered)
        loads = _call("read_loads", repr(tables.name(entered.table)), **reading)
        return _call("check_column", "section", loads, **column)
    return ""


def _python(entered: Entered, tables: Tables) -> str:
    load, further, units = entered.load(), _further(entered, tables), f"units={entered.units!r}"
    results = {
        "curve": _call("moment_curvature", "section", **load),
        "diagram": _call("interaction", "section", angle=load["angle"]),
    } | ({entered.view: further} if further else {})
    lines = [
        "import matplotlib.pyplot as plt\n\nimport fibersec as fs\n",
        "# A bare number is in N, mm and MPa.",
        f"section = fs.Section.from_dict(\n{pformat(entered.keys, sort_dicts=False)}\n)",
        *(f"{name} = {call}" for name, call in results.items()),
        f"print({', '.join(results)}, sep='\\n')",
        *(f"{name}.plot({units})" for name in ("section", *results)),
        *[f"section.plot_laws({units})"] * (entered.view == "laws"),
        "plt.show()\n",
    ]
    return "\n".join(lines)


def _without_none(data: Any) -> Any:
    if isinstance(data, Mapping):
        return {key: _without_none(value) for key, value in data.items() if value is not None}
    return list(map(_without_none, data)) if isinstance(data, list) else data


def _written(name: str, write: Callable[[Path], object]) -> bytes:
    with passing_file(name) as path, DRAWING:
        write(path)
        return path.read_bytes()


def _of_the_report(entered: Entered) -> dict[str, Any]:
    if entered.view != "earthquake":
        return entered.load()
    own = swaying(entered)
    return {"height": own.pop("length"), **own}


def download(what: str, entered: Entered, tables: Tables) -> bytes:
    """Only of a sound section. Its own file keeps the values as they were typed."""
    section, units = entered.section(), entered.units
    makers: dict[str, Callable[[], str | bytes]] = {
        "section.toml": lambda: tomli_w.dumps(
            {"format": section.to_dict()["format"]} | _without_none(entered.keys)
        ),
        "report.html": lambda: _written(
            what, lambda p: fs.report(section, p, **_of_the_report(entered), units=units)
        ),
        "check.html": lambda: _written(
            what, lambda p: checked(entered, tables).report(p, units=units)
        ),
        "opensees.py": lambda: fs.to_opensees(
            section, angle=entered.load()["angle"], units="kip-in" if units == "us" else "N-mm"
        ).python(),
        "curve.csv": lambda: _written(
            what, lambda p: fs.moment_curvature(section, **entered.load()).to_csv(p, units)
        ),
        "diagram.csv": lambda: _written(
            what, lambda p: fs.interaction(section, entered.load()["angle"]).to_csv(p, units)
        ),
        "script.py": lambda: _python(entered, tables),
    }
    require_choice("download", what, makers)
    content = makers[what]()
    return content.encode(errors="replace") if isinstance(content, str) else content
