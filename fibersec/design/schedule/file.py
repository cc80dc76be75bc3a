"""A schedule file, which gives each column of a building its section."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, errors_from, errors_under, refuse, suggestion
from fibersec.common.fields import Many
from fibersec.common.spec import Spec
from fibersec.design.framing import SEISMIC_OPTIONS, SWAY_OPTIONS, Framing, Names, SharedOptions
from fibersec.design.judging import read_code_options
from fibersec.io.section_file import read_keys
from fibersec.io.text import as_path
from fibersec.section.keys import tidy_key

_OF_AN_ENTRY = "section", "labels", "storeys"


class TableReading(Spec):
    """The arguments of `read_loads`, which checks them. A schedule leaves no member out."""

    compression: Any = None
    local_2: Any = "y"
    mapping: Any = None
    ignore: Any = ()
    force_unit: Any = None
    moment_unit: Any = None
    sheet: Any = None
    encoding: Any = None


class _Keys(Spec):
    format: Literal[1] = 1
    code: str
    loads: str
    sway_loads: str | None = None
    project: dict[str, Any] = Field(default_factory=dict)
    table: TableReading = TableReading()
    defaults: dict[str, Any] = Field(default_factory=dict)
    columns: Annotated[Many[dict[str, Any]], Field(min_length=1)]


class Entry(Spec):
    section: str
    labels: Names = ("*",)
    storeys: Names = ("*",)
    framing: Framing
    options: SharedOptions


def _tidied(table: dict[str, Any]) -> dict[str, Any]:
    tidied = {tidy_key(key): value for key, value in table.items()}
    if len(tidied) < len(table):
        raise InputError("a key is given twice, in two spellings; remove one")
    return {{"stories": "storeys"}.get(key, key): value for key, value in tidied.items()}


def _with_defaults(own: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """Without those that the entry's own keys leave no place for."""
    dropped = set[str]()
    for rivals in ({"restraint", "effective_length_factor"}, SWAY_OPTIONS):
        dropped |= rivals if rivals & own.keys() else set()
    if own.get("braced") in (True, [True, True]):
        dropped |= {"sway_included", *SWAY_OPTIONS}
    if str(own.get("seismic")).strip().lower() == "ordinary":
        dropped |= SEISMIC_OPTIONS
    return {key: value for key, value in defaults.items() if key not in dropped} | own


def _entry(keys: dict[str, Any], code: str) -> Entry:
    option_names = type(read_code_options(code, None)).model_fields
    known = [*_OF_AN_ENTRY, *Framing.model_fields, *option_names]
    refuse((key, f"unknown key; {suggestion(key, known)}") for key in keys if key not in known)
    if isinstance(keys.get("seismic"), str):
        keys["seismic"] = keys["seismic"].strip().lower()
    own, framing, options = (
        {key: value for key, value in keys.items() if key in names}
        for names in (_OF_AN_ENTRY, Framing.model_fields, option_names)
    )
    return Entry(**own, framing=Framing(**framing), options=read_code_options(code, options))


class ScheduleFile:
    def __init__(self, path: FilePath, encoding: str | None) -> None:
        self.path, data = as_path(path), read_keys(path, encoding)
        with errors_from(str(path)):
            if not isinstance(data, dict):
                raise InputError("a schedule is a table of keys and values")
            tidied = _tidied(data)
            if isinstance(tidied.get("table"), dict):
                tidied["table"] = _tidied(tidied["table"])
            self.keys = _Keys(**tidied)
            self.code, self.entries = self.keys.code.strip().lower(), list[Entry]()
            read_code_options(self.code, None)
            for index, own in enumerate(self.keys.columns):
                with errors_under(f"columns[{index}]"):
                    keys = _with_defaults(_tidied(own), _tidied(self.keys.defaults))
                    self.entries.append(_entry(keys, self.code))
            if self.keys.sway_loads and not any(e.framing.adds_sway for e in self.entries):
                raise InputError("sway_loads: no entry is unbraced with sway_included false")

    def beside(self, name: str) -> Path:
        """A file that it names, also if that was written on Windows."""
        return self.path.parent / name.strip().replace("\\", "/")

    @property
    def inputs(self) -> list[Path]:
        names = self.keys.loads, self.keys.sway_loads, *(entry.section for entry in self.entries)
        return [self.path, *(self.beside(name) for name in dict.fromkeys(names) if name)]
