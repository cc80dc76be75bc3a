"""Chooses the rows of a load table, counts those left out, and names the rest."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from fibersec.common.errors import InputError, Problem, refuse, shown, suggestion
from fibersec.io.loads.columns import CASES, IDENTITY, PLACES, Heading, is_number
from fibersec.io.loads.commas import split_numbers
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import Cell, Row
from fibersec.io.workbook import UNSAVED, UNSAVED_CURE

_MODE_SHAPE = re.compile(r"linmod(eigen|ritz|al$)|linbuckling|mode$", re.IGNORECASE)
_MOST_NAMES_SHOWN = 10
_REMARKS = re.compile(r"(note|remark|comment|description)s?")
_NO_NAME = re.compile(r"#(N/A|\w+[!?])|(do|ditto|idem|same|all)\.?", re.IGNORECASE)
_RANGE = re.compile(r"([a-z]+)(\d+)(?:-|to|~|\.\.+)\1(\d+)")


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
    remarks = [h for h in roles.labels if h.index == last + 1 and _REMARKS.fullmatch(h.plain)]
    for line, cells in table.rows:
        if len(cells) > len(table.headings):
            cure = "do commas also mark decimals?" if has_commas else "give each column a header"
            yield f"line {line}", f"has more cells than the header; {cure}"
        elif has_commas and remarks and is_number(text_under(remarks[0], cells)):
            yield (
                f"line {line}, {remarks[0].name}",
                "is a bare number; if commas also mark decimals or thousands, remove them, and if "
                f"not, add --ignore {last + 2}",
            )
        elif UNSAVED in cells:
            unsaved = [h for h in needed if text_under(h, cells) == UNSAVED]
            yield from ((f"line {line}, {h.name}", UNSAVED_CURE) for h in unsaved[:1])


def _key(name: str) -> str:
    """C1, c-1 and (C 1) are one member. C1-1 and C11 are two, and so are C1 and C1' or C1*."""
    text = "".join(unicodedata.normalize("NFKC", name).lower().split())
    return re.sub(r"(?<=[a-z])[-_.]?0*(?=\d)", "", text.lstrip("'(").rstrip(").,:;"))


def _is_shared(name: str, key: str) -> bool:
    """Whether a list like "C1, C2" or a range like "C1-C4" takes this member in."""
    own = re.fullmatch(r"([a-z]+)(\d+)", key)
    for part in map(_key, re.split(r"[,;/&+]|\band\b", name) if own else ()):
        span = _RANGE.fullmatch(part)
        if part == key or (
            own
            and span
            and span[1] == own[1]
            and (int(span[2]) - int(own[2])) * (int(span[3]) - int(own[2])) <= 0
        ):
            return True
    return False


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES_SHOWN
    return ", ".join(names[:_MOST_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _names_under(heading: Heading | None, rows: Sequence[Row]) -> list[str]:
    return list(filter(None, dict.fromkeys(text_under(heading, cells) for _, cells in rows)))


def _filtered(
    rows: list[Row], field: str, heading: Heading, wanted: Sequence[str], notes: list[str]
) -> list[Row]:
    """Rows with a blank name stay, as nothing shows that they are another member's."""
    known = {_key(name): name for name in _names_under(heading, rows)}
    keys = set(map(_key, wanted))
    for name in wanted:
        sharing = {key for key, other in known.items() if _is_shared(other, _key(name))}
        keys |= sharing
        if _key(name) not in known and not sharing:
            cure = suggestion(name, sorted(known.values())[:30]) if known else "fill in the column"
            raise InputError(f"{field}: no row has {shown(name)}; {cure}")
    others = {key: name for key, name in known.items() if key not in keys and not _is_blank(name)}
    kept = [row for row in rows if _key(text_under(heading, row[1])) not in others]
    notes.append(
        f"Left out {len(rows) - len(kept)} rows whose {field} is not {' or '.join(wanted)}"
        + (f": {_some(list(others.values()))}." if others else ".")
    )
    return kept


def _is_blank(name: str) -> bool:
    """Empty, a ditto, a dash, "all", or a spreadsheet's error."""
    return not re.search(r"[^\W_]", name) or bool(_NO_NAME.fullmatch(name))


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
        rows = _filtered(rows, field, heading, wanted, notes)
        used.append(heading)
    refuse(
        (f"line {line}, {heading.name}", "names nothing, so the filter cannot place it; fill it in")
        for line, cells in rows
        for heading in used
        if _is_blank(text_under(heading, cells))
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
