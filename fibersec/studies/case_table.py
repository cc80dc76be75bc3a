"""Study tables: one row for each column to analyse, one column for each key."""

import re

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, Problem, refuse, shown
from fibersec.common.quantities import is_unit
from fibersec.io.cells import Cell, text_of
from fibersec.io.table_file import as_number, decimal_mark, read_sheets, split_header
from fibersec.io.workbook import UNSAVED, UNSAVED_CURE
from fibersec.section.keys import tidy_key, tidy_word
from fibersec.section.paths import Case, is_bar_name, is_remark, key_kind


def read_cases(path: FilePath, *, encoding: str | None = None) -> list[Case]:
    """Read a CSV or .xlsx table whose headers are keys, like `concrete.fc` or `axial [kN]`.

    Args:
        path: The table, with one row for each case. A unit stands in its header's brackets, in a
            row below, or in the cell. With none, a length is in mm and a stress in MPa; `axial`
            needs one.
        encoding: Of a CSV file that is not UTF-8 or UTF-16, such as "cp1250".

    Returns:
        A dict for each row, for `study`. A value with a unit is text, like "1500.0 kN". An empty
        cell is None, which keeps the section's own value.

    Raises:
        InputError: The file is no such table. The message gives the line and column.
    """
    sheets = [sheet for sheet in read_sheets(path, encoding) if sheet.rows]
    if len(sheets) != 1:
        raise InputError(f"{path}: holds {len(sheets)} tables; a study needs exactly one")
    rows, delimiter = list(sheets[0].rows), sheets[0].delimiter
    start = next(
        (i for i, (_, cells) in enumerate(rows) if _is_header(cells, len(rows[-1][1]))), None
    )
    if start is None or start == len(rows) - 1:
        raise InputError(
            f"{path}: needs a header of keys, like 'concrete.fc, axial [kN]', and rows below it"
        )
    heads = [split_header(cell) for cell in rows[start][1]]
    keys, body = [re.sub(r"_*\._*", ".", tidy_key(name)) for name, _ in heads], rows[start + 1 :]
    below = [text_of(cell).strip("[]() -") for cell in body[0][1]]
    problems: list[Problem] = [
        (f"line {rows[start][0]}", f"'{key}' heads two columns; remove one")
        for index, key in enumerate(keys)
        if key and key in keys[:index]
    ]
    if any(_is_unit(text, key) for key, text in zip(keys, below, strict=False)):
        problems += [
            (
                f"line {body[0][0]}, column {i + 1}",
                f"'{own}' is not the header's '{unit}'; keep one",
            )
            for i, (key, (_, unit), own) in enumerate(zip(keys, heads, below, strict=False))
            if _is_unit(own, key) and unit not in ("", own)
        ]
        heads = [
            (n, unit or own)
            for (n, unit), own in zip(heads, below + [""] * len(heads), strict=False)
        ]
        body = body[1:]
    mark = decimal_mark(
        (c for _, cells in body for k, c in zip(keys, cells, strict=False) if not _is_text(k)),
        delimiter,
    )
    cases = []
    for line, cells in body:
        case: dict[str, object] = dict.fromkeys(filter(None, keys))
        for index, cell in enumerate(cells):
            try:
                if cell != "" and (index >= len(keys) or not keys[index]):
                    raise InputError(
                        f"{shown(cell)} has no header; are commas both decimal and separator?"
                    )
                if cell != "":
                    case[keys[index]] = _value(keys[index], heads[index][1], cell, mark, delimiter)
            except InputError as error:
                problems.append((f"line {line}, column {index + 1}", str(error)))
        cases.append(case)
    refuse(problems, str(path))
    return list(cases)


def _is_text(key: str) -> bool:
    return key == "name" or is_remark(key)


def _is_unit(text: str, key: str) -> bool:
    return bool(key_kind(key)) and is_unit(text, key_kind(key))


def _is_header(cells: list[Cell], width: int) -> bool:
    """A title above the header is one cell, of more than a key."""
    names = [split_header(cell)[0] for cell in cells if cell != ""]
    if len(names) == 1:
        return width <= len(cells) and bool(re.fullmatch(r"[A-Za-z][\w.\[\]]*", names[0]))
    return all(re.fullmatch(r"[A-Za-z][\w.\[\] -]*", name) or is_remark(name) for name in names)


def _value(key: str, unit: str, cell: Cell, mark: str, delimiter: str) -> str | float:
    if cell == UNSAVED:
        raise InputError(UNSAVED_CURE)
    if _is_text(key) or is_bar_name(key, text_of(cell)):
        return text_of(cell)
    found = as_number(cell, mark, delimiter)
    if found is None:
        text = text_of(cell)
        if unit and re.fullmatch(r"[\d -]+/\d+", text):
            return f"{text} {unit}"
        return {"true": True, "false": False}.get(text.lower(), tidy_word(key.split(".")[-1], text))
    number, unit = found[0], found[1] or unit.strip("-")
    if key == "axial" and number and not unit:
        raise InputError("axial has no unit; write its header like 'axial [kN]'")
    return f"{number!r} {unit}" if unit else number
