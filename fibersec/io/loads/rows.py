"""Chooses the rows of a load table, counts those left out, and names the rest."""

import re
from collections.abc import Iterator, Mapping, Sequence

from fibersec.common.errors import InputError, Problem, refuse, shown, suggestion
from fibersec.io.loads.columns import CASES, IDENTITY, PLACES, REMARKS, Heading, is_number
from fibersec.io.loads.commas import split_numbers
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.loads.members import is_blank, name_key, takes_in
from fibersec.io.table_file import Cell, Row
from fibersec.io.workbook import UNSAVED, UNSAVED_CURE

_MODE_SHAPE = re.compile(r"linmod(eigen|ritz|al$)|linbuckling|mode$", re.IGNORECASE)
_MOST_NAMES_SHOWN = 10


def _without_mode_shapes(table: LoadTable) -> list[Row]:
    case, kind, step = table.first(*CASES), table.first("casetype"), table.first("steptype")

    def is_mode_shape(cells: Sequence[Cell]) -> bool:
        if not kind and re.fullmatch(r"modal( \d+)?", text_under(case, cells).lower()):
            return True
        return any(_MODE_SHAPE.match(text_under(heading, cells)) for heading in (kind, step))

    return [row for row in table.rows if not is_mode_shape(row[1])]


def _damage(table: LoadTable, roles: Roles) -> Iterator[Problem]:
    """Looked for before any filter, as such a row's name cannot be trusted."""
    naming = [h for h in roles.labels if h.plain in {*IDENTITY, "casetype", "steptype"}]
    needed = [*naming, *filter(None, (roles.storey, roles.member)), *roles.forces.values()]
    has_commas, last = table.sheet.delimiter == ",", max(h.index for h in roles.forces.values())
    remarks = [h for h in roles.labels if h.index == last + 1 and REMARKS.fullmatch(h.plain)]
    for line, cells in table.rows:
        if len(cells) > len(table.headings):
            cure = "do commas also mark decimals?" if has_commas else "give each column a header"
            yield f"line {line}", f"has more cells than the header; {cure}"
        elif all(text_under(h, cells) == "" for h in roles.forces.values()) and not any(
            map(is_number, cells)
        ):
            yield (
                f"line {line}",
                "holds text but no forces; if it is a heading or a remark, delete it or move it "
                "above the header, and if it is a load, give its forces",
            )
        elif has_commas and remarks and is_number(text_under(remarks[0], cells)):
            yield (
                f"line {line}, {remarks[0].name}",
                "is a bare number; if commas also mark decimals or thousands, remove them, and if "
                f"not, add --ignore {last + 2}",
            )
        elif UNSAVED in cells:
            unsaved = [h for h in needed if text_under(h, cells) == UNSAVED]
            yield from ((f"line {line}, {h.name}", UNSAVED_CURE) for h in unsaved[:1])


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _names_under(heading: Heading | None, rows: Sequence[Row]) -> list[str]:
    return list(filter(None, dict.fromkeys(text_under(heading, cells) for _, cells in rows)))


def _filtered(
    rows: list[Row],
    field: str,
    heading: Heading,
    wanted: Sequence[str],
    by_a_person: bool,
    notes: list[str],
) -> list[Row]:
    """Rows with a blank name stay, as nothing shows that they are another member's."""
    known = {name_key(name): name for name in _names_under(heading, rows)}
    keys = set(map(name_key, wanted))
    for name in wanted:
        sharing = {
            key for key, other in known.items() if takes_in(other, name_key(name), by_a_person)
        }
        keys |= sharing
        if name_key(name) not in known and not sharing:
            cure = suggestion(name, sorted(known.values())[:30]) if known else "fill in the column"
            raise InputError(f"{field}: no row has {shown(name)}; {cure}")
    others = {key: name for key, name in known.items() if key not in keys and not is_blank(name)}
    kept = [row for row in rows if name_key(text_under(heading, row[1])) not in others]
    notes.append(
        f"Left out {len(rows) - len(kept)} rows whose {field} is not {' or '.join(wanted)}"
        + (f": {_some(list(others.values()))}." if others else ".")
    )
    if shared := [known[key] for key in known if key in keys - {*map(name_key, wanted)}]:
        notes.append(f"Checked too, as their names may take it in: {_some(shared)}.")
    return kept


def select_rows(
    table: LoadTable, roles: Roles, filters: Mapping[str, Sequence[str]], notes: list[str]
) -> list[Row]:
    refuse(_damage(table, roles))
    refuse(split_numbers(table, roles))
    rows = _without_mode_shapes(table) if roles.is_csi else table.rows
    if skipped := len(table.rows) - len(rows):
        notes.append(f"Skipped {skipped} rows of mode shapes, which are not loads.")
    if not rows:
        raise InputError("holds no loads below its header")
    used = []
    for field, wanted in filters.items():
        heading = roles.storey if field == "storey" else roles.member
        if heading is None:
            raise InputError(
                f"{field}: the table has no such column to filter by; name it like "
                f"--map {field}=HEADER"
            )
        rows = _filtered(rows, field, heading, wanted, not roles.is_csi, notes)
        used.append(heading)
    refuse(
        (f"line {line}, {heading.name}", "names nothing, so the filter cannot place it; fill it in")
        for line, cells in rows
        for heading in used
        if is_blank(text_under(heading, cells))
    )
    if len(members := _names_under(roles.member, rows)) > 1:
        notes.append(
            f"{len(members)} members are checked against this one section: {_some(members)}."
        )
    if hidden := sum(line in table.sheet.hidden for line, _ in rows):
        notes.append(f"{hidden} rows that are hidden in the sheet are checked too.")
    return rows


def naming_columns(table: LoadTable, roles: Roles) -> list[Heading]:
    """Every label; but of an ETABS or SAP2000 table's many, those that a person looks for."""
    if not roles.is_csi:
        return roles.labels
    steps = table.first("steptype"), table.first("stepnumber", "stepnum")
    member = roles.member or table.first("uniquename")
    chosen = roles.storey, member, table.first(*CASES), *steps, table.first(*PLACES)
    return [heading for heading in roles.labels if heading in chosen]
