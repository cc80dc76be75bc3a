"""What a result shows to people: labelled values and tables, in SI or US units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec import units as u
from fibersec.common.errors import require_choice

Figure = float | str | None

_SHOWN_UNITS = {
    "force": (("kN", u.kN), ("kip", u.kip)),
    "moment": (("kN·m", u.kNm), ("kip·ft", u.kipft)),
    "curvature": (("1/m", 1 / u.m), ("1/in", 1 / u.inch)),
    "length": (("mm", u.mm), ("in", u.inch)),
    "area": (("mm²", 1.0), ("in²", u.inch**2)),
    "area per length": (("mm²/m", 1e-3), ("in²/ft", u.inch**2 / u.ft)),
    "stress": (("MPa", u.MPa), ("ksi", u.ksi)),
    "stiffness": (("kN·m²", u.kN * u.m**2), ("kip·ft²", u.kip * u.ft**2)),
    "spring": (("kN/mm", u.kN / u.mm), ("kip/in", u.kip / u.inch)),
    "energy": (("kN·m", u.kNm), ("kip·ft", u.kipft)),
    "inertia": (("10⁶ mm⁴", 1e6), ("in⁴", u.inch**4)),
    "mass per length": (("kg/m", 1.0), ("lb/ft", 0.45359237 / 0.3048)),
    "angle": (("deg", 1.0), ("deg", 1.0)),
    "percent": (("%", 0.01), ("%", 0.01)),
    "": (("", 1.0), ("", 1.0)),
}
# Below this, in N and mm, a value is the solver's rounding and is shown as 0.
_NOISE = {"force": 0.1, "moment": 100.0, "curvature": 1e-14, "length": 1e-6}


def shown_unit(kind: str, units: str = "si") -> tuple[str, float]:
    """The label and size of the unit in which this kind of quantity is shown."""
    require_choice("units", units, ("si", "us"))
    return _SHOWN_UNITS[kind][units == "us"]


def labelled(name: str, kind: str, units: str = "si") -> str:
    unit = shown_unit(kind, units)[0]
    return f"{name} [{unit}]" if unit else name


def figure(value: Figure, kind: str = "", units: str = "si") -> str:
    """Four significant digits, without the unit."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if isinstance(value, str):
        return value
    if abs(value) < _NOISE.get(kind, 1e-14):
        return "0"
    number = value / shown_unit(kind, units)[1]
    return f"{number:,.0f}" if abs(number) >= 999.95 else f"{number:.4g}"


def quantity(value: Figure, kind: str = "", units: str = "si") -> str:
    text = figure(value, kind, units)
    return text if text == "-" else f"{text} {shown_unit(kind, units)[0]}".rstrip()


class Value(NamedTuple):
    """One step of a calculation.

    Attributes:
        name: What it is.
        value: A number in N, mm and MPa, or a word.
        kind: The kind of quantity, such as "force" or "length"; "" for a plain number.
        source: The equation or clause that gives it, if any.
    """

    name: str
    value: Any
    kind: str = ""
    source: str = ""

    def __repr__(self) -> str:
        source = f" ({self.source})" if self.source else ""
        return f"{self.name} = {quantity(self.value, self.kind)}{source}"


class Column(NamedTuple):
    name: str
    values: Sequence[Figure] | NDArray[np.generic]
    kind: str = ""
    kinds: Sequence[str] = ()  # in place of `kind`, where each value has its own

    def text(self, units: str) -> list[str]:
        if self.kinds:
            return [quantity(*pair, units) for pair in zip(self.values, self.kinds, strict=True)]
        return [figure(value, self.kind, units) for value in self.values]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]

    @classmethod
    def of_rows(
        cls, title: str, heads: Sequence[tuple[str, str]], rows: Sequence[Sequence[Figure]]
    ) -> "Table":
        """From (name, kind) for each column, and the rows."""
        columns = [Column(n, [row[i] for row in rows], kind) for i, (n, kind) in enumerate(heads)]
        return cls(title, columns)

    def text(self, units: str) -> tuple[list[str], list[Sequence[str]]]:
        header = [labelled(column.name, column.kind, units) for column in self.columns]
        return header, list(zip(*(column.text(units) for column in self.columns), strict=True))


@dataclass(frozen=True)
class Summary:
    title: str
    values: Sequence[Value] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    parts: Sequence["Summary"] = ()
