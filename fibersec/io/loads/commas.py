"""Numbers that a thousands comma has split over two cells of a comma-separated load table."""

import re
from collections.abc import Iterator, Sequence
from statistics import median

from fibersec.common.errors import Problem
from fibersec.io.loads.columns import Heading, cell_at, starts_as_number
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import Cell, Row, text_of

_HEAD = re.compile(r"[-+]?[1-9]\d{0,2}")
_TAIL = re.compile(r"\d{3}(?:\.\d*)?(?: ?[^\W\d]\S*)?")
_OUTLIER = 10  # times smaller than the usual axial force


def _splits(cells: Sequence[Cell], numeric: Sequence[Heading], last: int) -> list[Heading]:
    """The columns whose cell could join the next, and leave a number for every force."""
    return [
        h
        for h in numeric
        if _HEAD.fullmatch(text_under(h, cells))
        and _TAIL.fullmatch(text_of(cell_at(cells, h.index + 1)))
        and all(starts_as_number(cell_at(cells, n.index + 1)) for n in numeric if n.index > h.index)
        and len(cells) > last + 1
    ]


def _usual_size(heading: Heading, rows: Sequence[Row]) -> float:
    found = (re.match(r"[-+]?(\d+)", text_under(heading, cells)) for _, cells in rows)
    return median([float(match[1]) for match in found if match] or [0.0])


def split_numbers(table: LoadTable, roles: Roles) -> Iterator[Problem]:
    """4,500 is also two good numbers, so it is refused only where something else shows it."""
    last = max(h.index for h in roles.forces.values())
    rows = [row for row in table.rows if len(row[1]) > last]
    if table.sheet.delimiter != "," or not rows:
        return
    axial, widths = next(iter(roles.forces.values())), table.sheet.widths
    numeric = [h for h in (*roles.forces.values(), *roles.unchecked) if h.index <= last]
    splits = {line: _splits(cells, numeric, last) for line, cells in rows}
    # A row that cannot hold a split number shows that its width is a true one.
    true_widths = {widths[line] for line, _ in rows if not splits[line]}
    narrowest = min(widths[table.line], *(widths[line] for line, _ in rows))
    shortest = min(len(cells) for _, cells in rows)
    usual = _usual_size(axial, [row for row in rows if len(row[1]) == shortest])
    # Names such as 001 have zeros in front by right.
    names = {
        h.index
        for h in (*roles.labels, *roles.ignored)
        if not h.kind
        and (not h.holds_unexplained_numbers(rows) or (rows[1:] and h.index < shortest))
    }
    for line, cells in rows:
        is_wide = widths[line] > narrowest and widths[line] not in true_widths
        for heading in splits[line]:
            head, tail = map(text_of, cells[heading.index : heading.index + 2])
            is_small = heading == axial and _OUTLIER * abs(int(head)) < usual
            if tail.startswith("0") and heading.index + 1 not in names:
                sign, cure = f"{tail} starts with a zero", "remove the zeros in front"
            elif is_wide or (is_small and len(cells) > shortest):
                sign = "this row is longer than the header or another row"
                cure = "give every row exactly one value under each header"
            else:
                continue
            yield (
                f"line {line}, {heading.name or heading}",
                f"{head},{tail} may be one number, as {sign}; save the numbers without thousands "
                f"separators, or if they are two, {cure}",
            )
            break
