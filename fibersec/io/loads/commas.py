"""Numbers that a thousands comma has split over two cells of a comma-separated load table."""

import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from fibersec.common.arrays import Mask
from fibersec.common.errors import Problem
from fibersec.io.cells import Rows, text_of
from fibersec.io.loads.columns import Heading, starts_as_number
from fibersec.io.loads.headers import LoadTable
from fibersec.io.loads.mapping import Roles

_HEAD = re.compile(r"[-+]?[1-9]\d{0,2}")
_TAIL = re.compile(r"\d{3}(?:\.\d*)?(?: ?[^\W\d]\S*)?")
_OUTLIER = 10  # times smaller than the usual axial force


def _splits(rows: Rows, heading: Heading, numeric: Sequence[Heading], last: int) -> Mask:
    """The rows whose cell could join the next, and leave a number for every force."""
    found = (rows.lengths > last + 1) & rows.forms(heading.index).test(_HEAD.fullmatch)
    found[found] = rows[found].forms(heading.index + 1).test(_TAIL.fullmatch)
    for later in (h for h in numeric if h.index > heading.index):
        found[found] = rows[found].forms(later.index + 1).test(starts_as_number)
    return found


def _usual_size(heading: Heading, rows: Rows) -> float:
    found = map(re.compile(r"[-+]?(\d+)").match, rows.each_text(heading.index))
    return float(np.median([float(match[1]) for match in found if match] or [0.0]))


def split_numbers(table: LoadTable, roles: Roles) -> Iterator[Problem]:
    """4,500 is also two good numbers, so it is refused only where something else shows it."""
    last = max(h.index for h in roles.forces.values())
    rows = table.rows[table.rows.lengths > last]
    if table.sheet.delimiter != "," or not rows:
        return
    axial, header = next(iter(roles.forces.values())), table.sheet.rows.lines == table.line
    numeric = [h for h in (*roles.forces.values(), *roles.unchecked) if h.index <= last]
    splits = np.array([_splits(rows, heading, numeric, last) for heading in numeric])
    may_split = splits.any(axis=0)
    # A row that cannot hold a split number shows that its width is a true one.
    narrowest = min(table.sheet.rows.widths[header][0], rows.widths.min())
    wide = (rows.widths > narrowest) & ~np.isin(rows.widths, rows.widths[~may_split])
    shortest = rows.lengths.min()
    is_short = rows.lengths == shortest
    usual = _usual_size(axial, rows[is_short]) if (splits[0] & ~is_short).any() else 0.0
    # Names such as 001 have zeros in front by right.
    names = {
        h.index
        for h in (*roles.labels, *roles.ignored)
        if not h.kind
        and (not h.holds_unexplained_numbers(rows) or (rows[1:] and h.index < shortest))
    }
    doubtful = may_split & (wide | ~is_short)
    for heading, split in zip(numeric, splits, strict=True):
        doubtful[split] |= rows[split].forms(heading.index + 1).test(lambda tail: tail[0] == "0")
    found = zip(rows[doubtful], wide[doubtful], splits.T[doubtful], strict=True)
    for (line, cells), is_wide, is_split in found:
        for heading in itertools.compress(numeric, is_split):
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
