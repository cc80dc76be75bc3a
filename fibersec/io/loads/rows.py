"""Chooses the rows of a load table, counts those left out, and names the rest."""

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fibersec.common.errors import InputError, Problem, refuse, shown, suggestion
from fibersec.io.cells import Rows
from fibersec.io.loads.columns import CASES, IDENTITY, PLACES, REMARKS, Heading, is_number
from fibersec.io.loads.commas import split_numbers
from fibersec.io.loads.headers import LoadTable, text_under, texts_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.loads.members import is_blank, name_key, takes_in
from fibersec.io.workbook import UNSAVED, UNSAVED_CURE

_MODE_SHAPE = re.compile(r"linmod(eigen|ritz|al$)|linbuckling|mode$", re.IGNORECASE)
_MOST_NAMES_SHOWN = 10


def _without_mode_shapes(table: LoadTable) -> Rows:
    case, kind, step = table.first(*CASES), table.first("casetype"), table.first("steptype")
    rows = table.rows
    shapes = texts_under(kind, rows).test(_MODE_SHAPE.match)
    shapes |= texts_under(step, rows).test(_MODE_SHAPE.match)
    if not kind:
        shapes |= texts_under(case, rows).test(lambda t: re.fullmatch(r"modal( \d+)?", t.lower()))
    return rows[~shapes]


def _damage(table: LoadTable, roles: Roles) -> Iterator[Problem]:
    """Looked for before any filter, as such a row's name cannot be trusted."""
    naming = [h for h in roles.labels if h.plain in {*IDENTITY, "casetype", "steptype"}]
    needed = [*naming, *filter(None, (roles.storey, roles.member)), *roles.forces.values()]
    has_commas, last = table.sheet.delimiter == ",", max(h.index for h in roles.forces.values())
    remarks = [h for h in roles.labels if h.index == last + 1 and REMARKS.fullmatch(h.plain)]
    rows, nowhere = table.rows, np.zeros(len(table.rows), bool)
    forces = [rows.forms(h.index) for h in roles.forces.values()]
    names = [rows.texts(h.index) for h in needed if h not in roles.forces.values()]
    flaws = np.array(
        [
            rows.lengths > len(table.headings),
            ~np.any([column.test(bool) for column in forces], axis=0),
            rows.forms(last + 1).test(is_number) if has_commas and remarks else nowhere,
            np.any([column.test(UNSAVED.__eq__) for column in (*forces, *names)], axis=0),
        ]
    )
    flawed = np.asarray(flaws.any(axis=0))
    for (line, cells), found in zip(rows[flawed], flaws.T[flawed], strict=True):
        is_long, has_no_forces, has_number_as_remark, has_unsaved = found
        if is_long:
            cure = "do commas also mark decimals?" if has_commas else "give each column a header"
            yield f"line {line}", f"has more cells than the header; {cure}"
        elif has_no_forces and not any(map(is_number, cells)):
            yield (
                f"line {line}",
                "holds text but no forces; if it is a heading or a remark, delete it or move it "
                "above the header, and if it is a load, give its forces",
            )
        elif has_number_as_remark:
            yield (
                f"line {line}, {remarks[0].name}",
                "is a bare number; if commas also mark decimals or thousands, remove them, and if "
                f"not, add --ignore {last + 2}",
            )
        elif has_unsaved:
            unsaved = [h for h in needed if text_under(h, cells) == UNSAVED]
            yield from ((f"line {line}, {h.name}", UNSAVED_CURE) for h in unsaved[:1])


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _names_under(heading: Heading | None, rows: Rows) -> list[str]:
    return list(filter(None, texts_under(heading, rows).values))


def _filtered(
    rows: Rows,
    field: str,
    heading: Heading,
    wanted: Sequence[str],
    by_a_person: bool,
    notes: list[str],
) -> Rows:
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
    kept = rows[rows.texts(heading.index).test(lambda name: name_key(name) not in others)]
    notes.append(
        f"Left out {len(rows) - len(kept)} rows whose {field} is not {' or '.join(wanted)}"
        + (f": {_some(list(others.values()))}." if others else ".")
    )
    if shared := [known[key] for key in known if key in keys - {*map(name_key, wanted)}]:
        notes.append(f"Checked too, as their names may take it in: {_some(shared)}.")
    return kept


def shared_section(roles: Roles, rows: Rows) -> list[str]:
    members = _names_under(roles.member, rows)
    note = f"{len(members)} members are checked against this one section: {_some(members)}."
    return [note] * (len(members) > 1)


def select_rows(
    table: LoadTable, roles: Roles, filters: Mapping[str, Sequence[str]], notes: list[str]
) -> Rows:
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
    blank = np.transpose([rows.texts(heading.index).test(is_blank) for heading in used])
    refuse(
        (
            f"line {rows.lines[at]}, {used[which].name}",
            "names nothing, so the filter cannot place it; fill it in",
        )
        for at, which in np.argwhere(blank)
    )
    notes += shared_section(roles, rows)
    if hidden := np.isin(rows.lines, list(table.sheet.hidden)).sum():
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
