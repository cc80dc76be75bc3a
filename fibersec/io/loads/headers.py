"""Finds a load table in a file: its sheet, its header, its row of units and its body."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fibersec.common.arrays import Mask
from fibersec.common.errors import InputError, require_choice
from fibersec.common.quantities import is_unit, unit_size
from fibersec.io.cells import Cell, Distinct, Row, Rows, form_of, text_of
from fibersec.io.loads.columns import (
    AXIAL,
    Heading,
    cell_at,
    load_unit_kind,
    plain_name,
    quantity_kind,
    starts_as_number,
)
from fibersec.io.table_file import Sheet
from fibersec.io.workbook import UNSAVED, UNSAVED_CURE

_MOST_TITLE_ROWS = 50


@dataclass(frozen=True)
class LoadTable:
    headings: list[Heading]
    rows: Rows
    sheet: Sheet
    notes: list[str]
    title: str  # all that stands above the header
    line: int  # of the header
    other_texts: Sequence[str] = ()  # the first rows of the sheets that are not read

    def first(self, *names: str) -> Heading | None:
        """The column under the first of these plain names that the table has."""
        return next((h for name in names for h in self.headings if h.plain == name), None)


def text_under(heading: Heading | None, cells: Sequence[Cell]) -> str:
    return text_of(cell_at(cells, heading.index)) if heading else ""


def texts_under(heading: Heading | None, rows: Rows) -> Distinct:
    return rows.texts(heading.index) if heading else Distinct([""], np.zeros(len(rows), np.uint8))


def same_unit(one: str, other: str) -> bool:
    return one == other or any(
        is_unit(one, kind)
        and is_unit(other, kind)
        and unit_size(one, kind) == unit_size(other, kind)
        for kind in ("force", "moment")
    )


def _headings(cells: Sequence[Cell]) -> list[Heading]:
    return [Heading.of(index, cell) for index, cell in enumerate(cells)]


def _bare(cell: Cell) -> str:
    return text_of(cell).strip("[]() ")


def _holds_numbers(cells: Sequence[Cell]) -> bool:
    numbers = (re.fullmatch(r"[-+\d.,]+", text_of(c)) or quantity_kind(c) for c in cells)
    return sum(map(bool, numbers)) > 1


def _likeness(cells: Sequence[Cell], named: Collection[str]) -> tuple[int, int]:
    """How much a row is like a header: 2 if it has N and a moment by their usual names, 1 if it
    has other forces; and the number of its cells."""
    headings = [h for h in _headings(cells) if h.text and not starts_as_number(h.text)]
    forces = {h.force in AXIAL for h in headings if h.force}
    loads = sum(bool(h.kind) or h.plain in named for h in headings)
    return (2 if len(forces) == 2 else int(loads > 1)), len(headings)


def _is_unit_row(cells: Sequence[Cell]) -> bool:
    return sum(bool(load_unit_kind(_bare(cell))) for cell in cells) > 1


def _find_header(sheet: Sheet, named: Collection[str]) -> tuple[int, int]:
    """The likeness of the best header above the first numbers, and its place among the rows."""
    best, place = (-1, 0), 0
    for at, (_, cells) in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        likeness = _likeness(cells, named)
        if likeness[0] == 2:
            return 2, at
        if _holds_numbers(cells):
            if best[0] > 0:
                break
        elif at and _is_unit_row(cells) and not likeness[0]:
            best, place = (1, len(cells)), at - 1  # the units show the row above to be a header
        elif likeness > best:
            best, place = likeness, at
    return best[0], place


def _with_units(headings: list[Heading], row: Row) -> list[Heading] | None:
    """The headings with the units of the row below them; None if it is no row of units."""
    line, cells = row
    below = [_bare(cell_at(cells, h.index)) for h in headings]
    loads = [(h, unit) for h, unit in zip(headings, below, strict=True) if h.kind]
    if _holds_numbers(cells) or any(starts_as_number(unit) for _, unit in loads):
        return None
    if not _is_unit_row(cells) and not any(h.force and is_unit(u, h.kind) for h, u in loads):
        return None
    for heading, unit in loads:
        if heading.unit and load_unit_kind(unit) and not same_unit(heading.unit, unit):
            raise InputError(
                f"line {line}: the header and the row below give different units for {heading}; "
                "keep one"
            )
    return [
        replace(h, unit=unit) if not h.unit or load_unit_kind(unit) else h
        for h, unit in zip(headings, below, strict=True)
    ]


def _shaped_like(cells: Sequence[Cell], rows: Rows) -> Mask:
    """The rows that are these cells, but for their digits."""
    alike: Mask = rows.lengths == len(cells)
    for index, cell in enumerate(cells):
        alike[alike] = rows[alike].forms(index).test(form_of(text_of(cell)).__eq__)
    return alike


def _without_repeats(
    rows: Rows, top: list[list[Cell]], at: int, loads: Sequence[int], named: Collection[str]
) -> Rows:
    """`top` holds the rows above these, with the header `at` that place."""
    doubtful = np.ones(len(rows), bool)
    for index in loads:
        doubtful[doubtful] = ~rows[doubtful].forms(index).test(starts_as_number)
    for cells in top:
        doubtful |= _shaped_like(cells, rows)
    kept, follows_a_title = np.ones(len(rows), bool), False
    for place, (line, cells) in zip(np.flatnonzero(doubtful), rows[doubtful], strict=True):
        if place and kept[place - 1]:
            follows_a_title = rows.lengths[place - 1] == 1
        if cells in top and not (cells == top[at] and follows_a_title):
            kept[place] = False
        # Under a filter, another table's rows would be read by this one's columns and units.
        elif not any(starts_as_number(cell_at(cells, i)) for i in loads) and (
            _likeness(cells, named)[0] or _is_unit_row(cells)
        ):
            raise InputError(
                f"line {line}: a second table starts here; move it to a sheet or file of its own"
            )
    return rows[kept]


def _table(sheet: Sheet, at: int, named: Collection[str]) -> LoadTable:
    first = list(sheet.rows[: at + 2])
    line, cells = first[at]
    if any(_holds_numbers(above) for _, above in first[:at]):
        raise InputError(f"line {line}: rows of numbers lie above this header; move them below")
    headings, start = _headings(cells), at + 1
    if start < len(first) and (united := _with_units(headings, first[start])):
        headings, start = united, start + 1
    for line, cells in first[at:start]:
        if UNSAVED in cells:
            raise InputError(f"line {line}: a header {UNSAVED_CURE}")
    top = [cells for _, cells in first[:start]]
    loads = [h.index for h in headings if h.force or h.plain in named] or range(len(headings))
    rows = _without_repeats(sheet.rows[start:], top, at, loads, named)
    repeats = len(sheet.rows) - start - len(rows)
    notes = [f"Skipped {repeats} rows that repeat the title or header."] if repeats else []
    title = ", ".join(text_of(cell) for cells in top[:at] for cell in cells)
    return LoadTable(headings, rows, sheet, notes, title, first[at][0])


def _holds_forces(sheet: Sheet, at: int) -> bool:
    """Whether numbers stand under a force or a moment, by any header."""
    body = sheet.rows[at + 1 :]
    header, *below = (cells for _, cells in sheet.rows[at : at + 2])
    if len(body) > 1 and _is_unit_row(below[0]):
        return True
    found = [
        h
        for h in _headings(header)
        if h.kind_with(body) in ("force", "moment")
        and any(map(starts_as_number, body.forms(h.index).values))
    ]
    # A bare symbol, like n or fy, may as well describe the section.
    is_sure = any(h.unit or not h.kind or len(h.plain) > 4 for h in found)
    return is_sure or sum(h.name[:1].isupper() or h.kind == "moment" for h in found) > 1


def _continues(sheet: Sheet, table: LoadTable) -> bool:
    """Whether a row with no header above it has a number wherever the table's forces stand."""
    loads = [h.index for h in table.headings if h.kind]
    first = next((cells for _, cells in sheet.rows[sheet.rows.lengths > 1]), [])
    return len(loads) > 1 and all(starts_as_number(cell_at(first, index)) for index in loads)


def find_load_table(sheets: list[Sheet], name: str | None, mapped: Collection[str]) -> LoadTable:
    """`mapped` holds the headers that the user named, which need not look like forces."""
    if name is not None:
        require_choice("sheet", name, [sheet.name for sheet in sheets])
    filled = [sheet for sheet in sheets if sheet.rows]
    sheets = [sheet for sheet in filled if name in (None, sheet.name)]
    named = {plain_name(Heading.of(0, header).name) for header in mapped}
    headers = [_find_header(sheet, named) for sheet in sheets]
    best = max((likeness for likeness, _ in headers), default=-1)
    if best < (0 if mapped else 1):
        if any(UNSAVED in cells for sheet in sheets for _, cells in sheet.rows):
            raise InputError(f"has no header of loads, and a cell {UNSAVED_CURE}")
        raise InputError(
            "has no header of loads; add one like 'N [kN], Mx [kN-m], My [kN-m]', name the "
            "columns like --map N=HEADER --map Mx=HEADER --map My=HEADER, or export the table "
            "'Element Forces - Columns' from ETABS"
        )
    found = [
        (sheet, at)
        for sheet, (likeness, at) in zip(sheets, headers, strict=True)
        if likeness == best or _holds_forces(sheet, at)
    ]
    if len(found) > 1:
        names = ", ".join(sheet.name for sheet, _ in found)
        raise InputError(f"several sheets hold loads ({names}); name one with --sheet")
    table = _table(*found[0], named)
    others = [sheet for sheet in filled if sheet is not table.sheet]
    if name is None and (continued := [s.name for s in others if _continues(s, table)]):
        raise InputError(
            f"the sheet {continued[0]} has no header, and may continue the loads of "
            f"{table.sheet.name}; move its rows there, or leave it out by naming one with --sheet"
        )
    if others:
        names = ", ".join(sheet.name for sheet in others)
        table.notes.append(f"Read the sheet {table.sheet.name}, and not {names}.")
    notes = [sheet for sheet in others if _find_header(sheet, named)[0] < 2]  # no loads of its own
    tops = (cells for sheet in notes for _, cells in sheet.rows[:_MOST_TITLE_ROWS])
    return replace(table, other_texts=[", ".join(map(text_of, cells)) for cells in tops])
