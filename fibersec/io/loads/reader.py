"""Load tables: plain N, Mx, My; ETABS and SAP2000 forces; or any other, with its columns mapped."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import numpy as np

from fibersec.analysis.loads import Loads
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, errors_from, refuse, require_choice, shown
from fibersec.common.progress import progress
from fibersec.common.quantities import unit_size
from fibersec.io.loads.columns import LOCAL_MOMENTS, SECTION_MOMENTS, Heading
from fibersec.io.loads.envelopes import with_corners
from fibersec.io.loads.extras import lost_eccentricities, numbers_in_names
from fibersec.io.loads.flags import require_clear
from fibersec.io.loads.headers import LoadTable, find_load_table
from fibersec.io.loads.mapping import MAPPING_KEYS, Reading, Roles, assign_roles
from fibersec.io.loads.numbers import force_values
from fibersec.io.loads.places import read_places
from fibersec.io.loads.rows import naming_columns, select_rows, shared_section
from fibersec.io.loads.senses import contrary_senses
from fibersec.io.table_file import read_sheets

_AXES = {
    "y": "Mx = M3 and My = -M2 (local 2 is +y, local 3 is -x)",
    "x": "Mx = M2 and My = M3 (local 2 is +x, local 3 is +y)",
}


def _how_read(roles: Roles, count: int, sign: int, local_2: str) -> str:
    def source(force: str, heading: Heading) -> str:
        minus = "-" * (force in roles.reversed_moments)
        column = "" if heading.force == force and not minus else f" = {minus}{heading}"
        return f"{force}{column} in {heading.unit or 'its own units'}"

    units = ", ".join(source(*pair) for pair in roles.forces.items())
    axial = next(iter(roles.forces.values()))
    signs = "positive" if sign > 0 else f"negative there, so N = -{axial.force or axial}"
    is_local = roles.forces.keys() & LOCAL_MOMENTS
    axes = _AXES[local_2] if is_local else "Mx compresses +y and My compresses +x"
    what = "ETABS or SAP2000 rows" if roles.is_csi else "rows"
    return f"Read {count} {what} ({units}): compression is {signs}; {axes}."


def _unchecked(roles: Roles) -> list[str]:
    listed = ", ".join(map(str, roles.unchecked))
    return [f"Shear and torsion are not checked: {listed}."] * bool(listed)


def _left_out(roles: Roles, local_2: str) -> Iterator[str]:
    yield from _unchecked(roles)
    if roles.ignored:
        yield f"Ignored as asked, and not checked: {', '.join(map(str, roles.ignored))}."
    if len(roles.moments) < 2:
        yield "The table has one moment only; the other is taken as zero."
    if local_2 != "y" and not roles.forces.keys() & LOCAL_MOMENTS:
        yield "The choice of local axis 2 changes nothing here: it turns only M2 and M3."
    if roles.is_csi:
        yield "Load cases are not combined: each is checked by itself."


def _read(
    table: LoadTable, reading: Reading, filters: Mapping[str, Sequence[str]], local_2: str
) -> Loads:
    roles = assign_roles(table, reading)
    require_clear(table, roles, reading)
    notes: list[str] = []
    rows = select_rows(table, roles, filters, notes)
    naming, values = naming_columns(table, roles), force_values(table, roles, rows)
    refuse(lost_eccentricities(roles, rows, values))
    usual = "negative" if roles.is_csi else "positive"
    sign = -1 if (reading.compression or usual) == "negative" else 1
    refuse(contrary_senses(table, roles, rows, sign * values[:, 0]))
    corners = with_corners(table, roles, naming, rows, values, notes)
    names, values = corners.names, corners.values
    forces = {
        force: -column if force in roles.reversed_moments else column
        for force, column in zip(roles.forces, values.T, strict=True)
    }
    n, p, mx, my, m2, m3 = (
        forces.get(name, np.zeros(len(names))) for name in ("N", "P", "Mx", "My", "M2", "M3")
    )
    axial = sign * (n + p) + 0.0
    if forces.keys() & LOCAL_MOMENTS:
        mx, my = (m3, -m2) if local_2 == "y" else (m2, m3)
    notes = [_how_read(roles, len(rows), sign, local_2), *notes, *table.notes]
    notes += [*_left_out(roles, local_2), *numbers_in_names(roles, naming, rows)]
    if axial.max() <= 0 and axial.min() < 0:
        notes.append("No load is in compression; if that is wrong, give the sign of compression.")
    elif 2 * (axial < 0).sum() > len(axial) and not roles.is_csi:
        notes.append("Most loads are in tension; if that is wrong, give the sign of compression.")
    of_a_section = [*_unchecked(roles), *shared_section(roles, rows)]
    kept = tuple(note for note in notes if note not in of_a_section)
    places = read_places(table, roles, reading, rows, corners, local_2, kept)
    return Loads(tuple(names), axial, mx + 0.0, my + 0.0, tuple(notes), places)


def _texts(field: str, given: object) -> list[str]:
    """One name or several. SAP2000's are often numbers."""
    items = list(given) if isinstance(given, list | tuple | set | np.ndarray) else [given]
    if not all(isinstance(one, str | int | np.integer) and str(one).strip() for one in items):
        raise InputError(f"{field}: {shown(given)} is not a name or a list of names")
    return list(dict.fromkeys(str(one).strip() for one in items))


def _mapping(given: object) -> dict[str, str]:
    if not isinstance(given, Mapping):
        raise InputError(f"mapping: {shown(given)} is not a dict like {{'Mx': 'MY'}}")
    keys = {key.lower(): key for key in MAPPING_KEYS} | {"story": "storey"}
    mapping = {}
    for raw, header in given.items():
        key = keys.get(str(raw).strip().lower(), str(raw))
        require_choice("map", key, MAPPING_KEYS)
        headers = _texts(f"map {key}", header)
        if key in mapping or len(headers) != 1:
            raise InputError(f"map {key}: takes one column; give it once")
        if headers[0].startswith("-") and key not in SECTION_MOMENTS:
            raise InputError(
                f"map {key}: only a moment takes a minus; N's sign is given by --compression"
            )
        mapping[key] = headers[0]
    return mapping


def _units(force_unit: object, moment_unit: object) -> dict[str, str]:
    given = {"force": force_unit, "moment": moment_unit}
    units = {kind: str(unit).strip() for kind, unit in given.items() if unit is not None}
    for kind, unit in units.items():
        with errors_from(f"{kind}_unit"):
            unit_size(unit, kind)
    return units


@progress("Reading the loads")
def read_loads(
    path: FilePath,
    *,
    column: str | Sequence[str] | None = None,
    storey: str | Sequence[str] | None = None,
    compression: Literal["positive", "negative"] | None = None,
    local_2: Literal["x", "y"] = "y",
    mapping: Mapping[str, str | int] | None = None,
    ignore: str | Sequence[str | int] = (),
    force_unit: str | None = None,
    moment_unit: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Loads:
    """Read a table of loads: plain N, Mx and My, an ETABS or SAP2000 export, or one that you map.

    Args:
        path: A CSV file, or .xlsx with the `excel` extra.
        column: Keep only the rows of this column, pier or frame, or of these.
        storey: Keep only the rows of this storey, or of these.
        compression: Its sign in the table. By default "negative" for ETABS and SAP2000, and
            "positive" for a plain table; any other must be told.
        local_2: The section's axis along the local axis 2 of ETABS or SAP2000.
        mapping: The header, or number from 1, of "N", "Mx", "My", "Vx", "Vy", "column" or
            "storey". A minus before a header reverses a moment.
        ignore: The table's columns to leave unchecked.
        force_unit: Such as "kN", where the table states none.
        moment_unit: Such as "kN-m", where the table states none.
        sheet: The worksheet's name, where several hold forces.
        encoding: The code page of a CSV file that is neither UTF-8 nor UTF-16.

    Returns:
        The loads for `check` and `check_column`, in N and N·mm with compression positive. Their
        `notes` say how they were read, and what was left out.
    """
    if compression is not None:
        require_choice("compression", compression, ("positive", "negative"))
    require_choice("local_2", local_2, ("x", "y"))
    wanted = {"storey": storey, "column": column}
    filters = {field: _texts(field, names) for field, names in wanted.items() if names is not None}
    refuse((f, "is an empty list; give a name, or None for all") for f in filters if not filters[f])
    reading = Reading(
        _mapping(mapping or {}),
        _texts("ignore", ignore or ()),
        _units(force_unit, moment_unit),
        compression,
    )
    sheets = read_sheets(path, encoding)
    with errors_from(str(path)):
        headers = [h for key, h in reading.mapping.items() if key not in ("column", "storey")]
        return _read(find_load_table(sheets, sheet, headers), reading, filters, local_2)
