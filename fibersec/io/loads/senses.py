"""Columns that mark each axial force as compression or tension."""

import re
from collections.abc import Iterator

from fibersec.common.arrays import Floats
from fibersec.common.errors import Problem, shown
from fibersec.io.cells import Rows
from fibersec.io.loads.columns import COMPRESSION, IDENTITY, TENSION, Heading, plain_name
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles

_COMPRESSION = rf"c|{COMPRESSION}"
_TENSION = rf"t|ten|trac|{TENSION}"
_HEADER = re.compile(
    rf"(?:{_COMPRESSION})(?:or)?(?:{_TENSION})|(?:{_TENSION})(?:or)?(?:{_COMPRESSION})|sense|sign"
)


def _sense(mark: str) -> int:
    """1 for compression, -1 for tension, and 0 for other text."""
    word = plain_name(re.sub(r"(?<=\w)\s*\(.*", "", mark))
    return bool(re.fullmatch(_COMPRESSION, word)) - bool(re.fullmatch(_TENSION, word))


def _holds_senses(heading: Heading, rows: Rows) -> bool:
    if _HEADER.fullmatch(heading.plain):
        return True
    marks = set(map(plain_name, rows.texts(heading.index).values)) - {"", "0", "na", "none"}
    # A case may be named T, for temperature.
    is_name = heading.plain in {*IDENTITY, "name"} and marks in ({"c"}, {"t"})
    return not is_name and all(map(_sense, marks))


def _senses(heading: Heading, rows: Rows, all_marks: bool) -> Floats:
    """Among other text, only a whole word is a mark."""
    marks = rows.texts(heading.index)
    return marks.map(lambda mark: _sense(mark) if all_marks or len(mark) > 4 else 0, float)


def contrary_senses(table: LoadTable, roles: Roles, rows: Rows, axial: Floats) -> Iterator[Problem]:
    """The first row of each such column whose force, compression positive, is not as marked."""
    for heading in roles.labels:
        if heading in (roles.storey, roles.member):
            continue
        all_marks = _holds_senses(heading, table.rows)
        if not all_marks and heading.plain in {*IDENTITY, "name"}:
            continue
        contrary = _senses(heading, rows, all_marks) * axial < 0
        for (line, cells), force in zip(rows[contrary][:1], axial[contrary], strict=False):
            mark = text_under(heading, cells)
            yield (
                f"line {line}, {heading.name or heading}",
                f"{shown(mark)} marks {'tension' if force > 0 else 'compression'}, but the "
                "axial force is read by its sign, which says the opposite; give each force its "
                "sign and check --compression, or if the column means something else, add "
                f"--ignore {heading.index + 1}",
            )
