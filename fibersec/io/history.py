"""A history of displacement, drift or curvature from a table, with any measured response."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, Problem, errors_from, refuse, shown
from fibersec.common.limits import MAX_HISTORY
from fibersec.common.quantities import unit_size, usual_kind
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.io.cells import Cell, Row, text_of
from fibersec.io.table_file import (
    Sheet,
    as_number,
    decimal_mark,
    may_be_thousands,
    read_sheets,
    split_header,
)

# What a header may be called, and the kind of its unit.
_ROLES = {
    "displacement": (r"\b(dis?pl?|displacements?|deflections?|delta|δ)\b|^[dux]$", "length"),
    "drift": (r"\bdrifts?\b", "number"),
    "curvature": (r"\b(curvatures?|curv|phi|kappa|φ|κ)\b", "curvature"),
    "force": (r"\b(forces?|loads?|shear)\b|^[fvh]$", "force"),
    "moment": (r"\bmoments?\b|^m$", "moment"),
}
_NOT_LATERAL = re.compile(
    r"\b(ax|axial|vert|vertical|gravity|normal|n load|slip)\b"
    r"|\b((shear|flexural) (dis?p|defl|drift)\w*)\b"
)
_LATERAL = re.compile(r"(^|[\W_])(lat|hor)")
_PERCENT = re.compile(r"%|\b(pct|perc|percent|percentage)\b")
_FACTOR = re.compile(r"(^|\W)[x×*/]\s*10|10\^|\d[e][-+]?\d")
_DEFORMATIONS = ("displacement", "drift", "curvature")
_MOST_DRIFT = 0.3


@dataclass(frozen=True, repr=False, eq=False)
class History(Result):
    """A table's history.

    Attributes:
        kind: "displacement", "drift" or "curvature".
        deformation: In mm, as a plain ratio, or in 1/mm.
        response: The force in N, or with curvatures the moment in N·mm; None if there is none.
        notes: Which columns were read, and which were not.
    """

    kind: str
    deformation: Floats
    response: Floats | None
    notes: tuple[str, ...]

    def _summary(self) -> Summary:
        largest = [
            Value(f"largest {n}", np.abs(np.asarray(v)).max(), kind)
            for n, v, kind, _ in self._columns()
        ]
        return Summary(
            "History", [Value("points", len(self.deformation)), *largest], (), self.notes
        )

    def _columns(self) -> Sequence[Column]:
        shown_as = {"displacement": "length", "drift": "percent"}.get(self.kind, self.kind)
        columns, other = [Column(self.kind, self.deformation, shown_as)], _response_to(self.kind)
        return columns if self.response is None else [*columns, Column(other, self.response, other)]


def _response_to(kind: str) -> str:
    return "moment" if kind == "curvature" else "force"


class _Heading(NamedTuple):
    at: int
    text: str
    unit: str
    role: str  # or ""


def _heading(at: int, cell: Cell, below: str) -> _Heading:
    """Its unit stands in brackets, as its last word, or in the row below."""
    name, unit = split_header(cell)
    words = re.split(r"[\s_,:]+", name.strip())
    if not unit and len(words) > 1 and usual_kind(words[-1]):
        unit = words.pop()
    if unit and below and unit.lower() != below.lower():
        raise InputError(f"{shown(text_of(cell))} has the unit '{below}' below it; keep one")
    name, unit = " ".join(words).lower().replace(".", " ").strip(), unit or below
    roles = [role for role, (pattern, _) in _ROLES.items() if re.search(pattern, name)]
    if roles[:1] == ["drift"] and usual_kind(unit) == "length":
        roles = ["displacement"]
    elif roles[:1] == ["drift"] and (_PERCENT.search(f"{name} {unit.lower()}") or unit == "rad"):
        unit = "" if unit == "rad" else "%"
    is_known = roles and not _NOT_LATERAL.search(name)
    return _Heading(at, text_of(cell), unit, roles[0] if is_known else "")


def _is_numbers(cells: Sequence[Cell]) -> bool:
    return any(re.fullmatch(r"[-+(]?\s*[\d.,]*\d\S*( \S+)?", text_of(cell)) for cell in cells)


def _headings(rows: Sequence[Row]) -> tuple[list[_Heading], Sequence[Row]]:
    """The last row that names a deformation before the numbers, and the rows of numbers."""
    for index, (_, cells) in enumerate(rows[:50]):
        body = rows[index + 1 :]
        units = [text_of(cell).strip("[]() -") for cell in body[0][1]] if body else []
        has_units = any(map(usual_kind, units)) and not _is_numbers(body[0][1])
        units, body = (units, body[1:]) if has_units else ([], body)
        if body and _is_numbers(body[0][1]) and not _is_numbers(cells):
            units += [""] * len(cells)
            return [_heading(at, cell, units[at]) for at, cell in enumerate(cells)], body
    raise InputError("needs a header, like 'displacement [mm], force [kN]', and numbers below it")


def _chosen(headings: Sequence[_Heading], name: str | None, roles: Sequence[str]) -> list[_Heading]:
    if name is None:
        return [one for role in roles for one in headings if one.role == role]
    wanted = name.strip().lower()
    named = [h for h in headings if wanted in (h.text.lower(), split_header(h.text)[0].lower())]
    by_unit = {_ROLES[role][1]: role for role in roles}
    if len(named) != 1:
        raise InputError(
            f"{shown(name)} is not one column of {', '.join(h.text for h in headings)}"
        )
    role = named[0].role if named[0].role in roles else by_unit.get(usual_kind(named[0].unit))
    if role is None:
        raise InputError(
            f"{shown(name)} has no unit of a {' or '.join(roles)}; add it to the header"
        )
    return [named[0]._replace(role=role)]


def _numbers(heading: _Heading, body: Sequence[Row], marks: tuple[str, str]) -> Floats:
    if _FACTOR.search(heading.text.lower().replace("_", " ")):
        raise InputError(f"{shown(heading.text)} holds a factor; multiply the column by it")
    kind, found = _ROLES[heading.role][1], np.zeros(len(body))
    sizes, problems = {"": 1.0} if kind == "number" else {}, list[Problem]()
    for row, (line, cells) in enumerate(body):
        cell = cells[heading.at] if heading.at < len(cells) else ""
        try:
            read = as_number(cell, *marks)
            if read is None or not abs(read[0]) < 1e15:
                raise InputError(f"{shown(cell)} is not a number" if cell != "" else "is empty")
            unit = read[1] or heading.unit.strip("-")
            if unit not in sizes:
                sizes[unit] = 0.0  # so that a bad unit is reported once
                if not unit:
                    raise InputError(
                        f"has no unit; put it in the header, like '{heading.text} [..]'"
                    )
                sizes[unit] = unit_size(unit, kind)
            found[row] = read[0] * sizes[unit]
        except InputError as error:
            problems.append((f"line {line}, {heading.text}", str(error)))
    refuse(problems)
    if kind == "number" and np.abs(found).max() > _MOST_DRIFT:
        raise InputError(f"{heading.text}: is too large for a ratio; if in percent, add [%] to it")
    return found


def _require_a_record(
    headings: Sequence[_Heading], used: Sequence[_Heading], values: Sequence[Floats], guessed: bool
) -> None:
    moved, *measured = values
    is_protocol = any(re.search(r"cycles|repe[at]", one.text.lower()) for one in headings)
    if is_protocol and not measured and moved.min() >= 0:
        raise InputError("lists amplitudes and their repeats, not points; give them as amplitudes")
    is_turning = guessed and moved.min() < 0 < moved.max()
    if is_turning and measured and np.ptp(measured[0]) < 0.5 * np.abs(measured[0]).max():
        raise InputError(f"{used[1].text}: hardly changes, like an axial load; name the response")


def _read(sheet: Sheet, deformation: str | None, response: str | None) -> History:
    if len(sheet.rows) > MAX_HISTORY:
        raise InputError(f"has over {MAX_HISTORY} rows; thin it")
    headings, body = _headings(list(sheet.rows))
    moved = _chosen(headings, deformation, _DEFORMATIONS)
    texts = ", ".join(one.text for one in headings)
    if not moved or sum(one.role == moved[0].role for one in moved) > 1:
        raise InputError(f"needs one displacement, drift or curvature among {texts}; name it")
    measured = _chosen(headings, response, [_response_to(moved[0].role)])
    used = [moved[0], *sorted(measured, key=lambda one: not _LATERAL.search(one.text.lower()))[:1]]
    for line, cells in body:
        if len(cells) > len(headings):
            raise InputError(f"line {line}: a cell has no header; are commas decimal marks too?")
    cells = [cells[one.at] for _, cells in body for one in used if one.at < len(cells)]
    mark = decimal_mark(cells, sheet.delimiter) or ("neither" if may_be_thousands(cells) else "")
    values = [_numbers(one, body, (mark, sheet.delimiter)) for one in used]
    _require_a_record(headings, used, values, response is None)
    rest = [one.text for one in headings if one.text and one.at not in (u.at for u in used)]
    notes = [f"Read {' and '.join(one.text for one in used)}."]
    notes += [f"Not read: {', '.join(rest)}."] * bool(rest)
    return History(moved[0].role, values[0], values[1] if used[1:] else None, tuple(notes))


def read_history(
    path: FilePath,
    *,
    deformation: str | None = None,
    response: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> History:
    """Read a test's history from a CSV or .xlsx table, with a header like `disp [mm], force_kN`.

    Args:
        path: The table, with a row for each point, in order. Each column needs its unit.
        deformation: The header of the displacement, drift or curvature, if it is not plain.
        response: That of the measured force or moment; by default the first.
        sheet: The workbook's sheet, if it has several.
        encoding: Of a CSV file that is not UTF-8 or UTF-16, such as "cp1250".

    Returns:
        Arrays `deformation` and `response`, in N and mm, and their `kind`.

    Raises:
        InputError: The file is no such table. The message gives the line and column.
    """
    sheets = [one for one in read_sheets(path, encoding) if one.rows and sheet in (None, one.name)]
    with errors_from(str(path)):
        if len(sheets) != 1:
            cure = "; name one sheet" * bool(sheets or sheet)
            raise InputError(f"holds {len(sheets)} tables{f' named {sheet}' * bool(sheet)}{cure}")
        return _read(sheets[0], deformation, response)
