"""Columns that mark each axial force as compression or tension."""

import re
from collections.abc import Iterator, Sequence

from fibersec.common.arrays import Floats
from fibersec.common.errors import Problem, shown
from fibersec.io.loads.columns import COMPRESSION, IDENTITY, TENSION, Heading, plain_name
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import Row

_COMPRESSION = rf"c|{COMPRESSION}"
_TENSION = rf"t|ten|trac|{TENSION}"
_HEADER = re.compile(
    rf"(?:{_COMPRESSION})(?:or)?(?:{_TENSION})|(?:{_TENSION})(?:or)?(?:{_COMPRESSION})|sense|sign"
)


def _sense(mark: str) -> int:
    """1 for compression, -1 for tension, and 0 for other text."""
    word = plain_name(re.sub(r"(?<=\w)\s*\(.*", "", mark))
    return bool(re.fullmatch(_COMPRESSION, word)) - bool(re.fullmatch(_TENSION, word))


def _holds_senses(heading: Heading, rows: Sequence[Row]) -> bool:
    if _HEADER.fullmatch(heading.plain):
        return True
    texts = {text_under(heading, cells) for _, cells in rows}
    marks = set(map(plain_name, texts)) - {"", "0", "na", "none"}
    # A case may be named T, for temperature.
    is_name = heading.plain in {*IDENTITY, "name"} and marks in ({"c"}, {"t"})
    return not is_name and all(map(_sense, marks))


def contrary_senses(
    table: LoadTable, roles: Roles, rows: Sequence[Row], axial: Floats
) -> Iterator[Problem]:
    """The first row of each such column whose force, compression positive, is not as marked."""
    for heading in roles.labels:
        if heading in (roles.storey, roles.member):
            continue
        all_marks = _holds_senses(heading, table.rows)
        if not all_marks and heading.plain in {*IDENTITY, "name"}:
            continue
        # Among other text, only a whole word is a mark.
        marks = {text_under(heading, cells) for _, cells in rows}
        senses = {mark: _sense(mark) * (all_marks or len(mark) > 4) for mark in marks}
        for (line, cells), force in zip(rows, axial, strict=True):
            mark = text_under(heading, cells)
            if senses[mark] * force < 0:
                yield (
                    f"line {line}, {heading.name or heading}",
                    f"{shown(mark)} marks {'tension' if force > 0 else 'compression'}, but the "
                    "axial force is read by its sign, which says the opposite; give each force its "
                    "sign and check --compression, or if the column means something else, add "
                    f"--ignore {heading.index + 1}",
                )
                break
