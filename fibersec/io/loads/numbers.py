"""The numbers in a load table's columns, in N and mm."""

import re
from collections.abc import Sequence

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError, Problem, refuse, shown
from fibersec.common.quantities import unit_size
from fibersec.io.cells import Cell, Rows
from fibersec.io.grid import SPARE_BYTES
from fibersec.io.loads.columns import Heading, cell_at, kind_of_force
from fibersec.io.loads.headers import LoadTable, same_unit
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import as_number, decimal_mark, may_be_thousands

_BARE = re.compile(r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?", re.ASCII)
_TOO_LARGE = 1e15


def _bare_numbers(rows: Rows, index: int, marks: tuple[str, str]) -> Floats:
    """NaN where a cell is more than a sign, digits and a mark that is surely decimal."""

    def is_bare(form: str) -> bool:
        try:
            return bool(
                len(form) <= SPARE_BYTES and _BARE.fullmatch(form) and as_number(form, *marks)
            )
        except InputError:
            return False

    numbers = rows.stored_numbers(index)
    bare = np.isnan(numbers) & rows.forms(index).test(is_bare)
    with np.errstate(over="ignore"):  # such a number is refused later
        numbers[bare] = rows[bare].floats(index)
    return numbers


def _quantity(cell: Cell, heading: Heading, marks: tuple[str, str]) -> tuple[float, str]:
    """A cell's own unit goes before the header's."""
    found = as_number(cell, *marks)
    if cell == "":
        raise InputError("is empty; write 0 if that is meant")
    if found is None or not abs(found[0]) < _TOO_LARGE:
        raise InputError(f"{shown(cell)} is not a number that a load can have")
    unit = found[1] or heading.unit
    # As likely "thousand" or "tension" as kips or tonnes.
    if unit.lower() in ("k", "t") and heading.unit and not same_unit(unit, heading.unit):
        raise InputError(f"{shown(cell)} is unclear under {heading}; write a bare number")
    return found[0], unit


def _column(
    rows: Rows, heading: Heading, kind: str, marks: tuple[str, str], problems: list[Problem]
) -> Floats:
    numbers = _bare_numbers(rows, heading.index, marks)
    bare = np.abs(numbers) < _TOO_LARGE
    # The first bare number that needs the header's unit answers for the rest.
    singly = ~bare
    singly[np.argmax(bare & ((numbers != 0) | bool(heading.unit)))] = True
    sizes: dict[str, float] = {}
    for at, (line, cells) in zip(np.flatnonzero(singly), rows[singly], strict=True):
        try:
            number, unit = _quantity(cell_at(cells, heading.index), heading, marks)
            if unit not in sizes and (unit or number):
                sizes[unit] = 0.0  # so that a bad unit is reported once
                if not unit:
                    raise InputError(f"has no unit; put it in the header, or give --{kind}-unit")
                sizes[unit] = unit_size(unit, kind)
            numbers[at] = number * sizes.get(unit, 0.0)
        except InputError as error:
            problems.append((f"line {line}, {heading.name or heading}", str(error)))
    numbers[~singly] *= sizes.get(heading.unit, 0.0)
    return numbers


def numbers_under(
    table: LoadTable, roles: Roles, rows: Rows, wanted: Sequence[tuple[Heading, str]]
) -> Floats:
    """A column for each heading and its kind, in the table's own signs."""
    problems: list[Problem] = []
    indices = {h.index for h in (*roles.forces.values(), *(heading for heading, _ in wanted))}
    delimiter = table.sheet.delimiter
    forms = {form for i in indices for form in rows.forms(i).values}
    written = {f for i in indices for f in rows[np.isnan(rows.stored_numbers(i))].forms(i).values}
    mark = decimal_mark(written, delimiter) or ("neither" if may_be_thousands(forms) else "")
    columns = [_column(rows, *one, (mark, delimiter), problems) for one in wanted]
    refuse(problems)
    return np.column_stack(columns)


def force_values(table: LoadTable, roles: Roles, rows: Rows) -> Floats:
    wanted = [(heading, kind_of_force(force)) for force, heading in roles.forces.items()]
    return numbers_under(table, roles, rows, wanted)
