"""Tables from CSV and Excel files, however they were saved."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, errors_from, shown
from fibersec.common.limits import MAX_TABLE_BYTES
from fibersec.io.cells import Cell, Rows, text_of
from fibersec.io.delimited import split_cells
from fibersec.io.grid import Batch, batch_of_values, pack
from fibersec.io.text import decode, read_bytes
from fibersec.io.workbook import Worksheet, read_workbook

_NUMBER = re.compile(r"([-+(]?)\s*(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?\s*([-)]?)\s*([^\W\d].*|%)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*")
_PLAIN = re.compile(r"-?\d+(\.\d+)?")
_BATCH_ROWS = 1000


@dataclass(frozen=True)
class Sheet:
    rows: Rows
    delimiter: str = ""
    name: str = ""
    hidden: frozenset[int] = frozenset()  # the lines


def read_sheets(path: FilePath, encoding: str | None) -> list[Sheet]:
    """The sheets of a workbook, or the one table of a text file. Empty rows are left out."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return [_sheet_of(sheet, path) for sheet in read_workbook(data, path)]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or locked Excel file; save it as .xlsx or CSV")
    text = decode(data, path, encoding)
    del data
    declared = re.match(r'"?sep=(.)"?[ ,;]*\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    with errors_from(str(path)):
        rows = Rows(pack(split_cells(text, delimiter)))
    _refuse_swallowed_rows(rows[np.diff(rows.lines, prepend=0) > 1], delimiter, path)
    return [Sheet(_filled(rows)[int(bool(declared)) :], delimiter)]


def _sheet_of(sheet: Worksheet, path: FilePath) -> Sheet:
    def batches() -> Iterator[Batch]:
        remaining, size = sheet.drain(), 0
        while rows := list(itertools.islice(remaining, _BATCH_ROWS)):
            # Cells that share a text take no room in the file, but do here.
            size += sum(len(cell) for _, cells in rows for cell in cells if type(cell) is str)
            if size > MAX_TABLE_BYTES:
                raise InputError(
                    f"{path}: a sheet holds over {MAX_TABLE_BYTES // 10**6} MB of text"
                )
            yield batch_of_values(rows)

    return Sheet(_filled(Rows(pack(batches()))), "", sheet.name, frozenset(sheet.hidden))


def _refuse_swallowed_rows(rows: Rows, delimiter: str, path: FilePath) -> None:
    """A quote that is never closed makes one cell of the rows that follow it."""
    for line, cells in rows:
        swallowed = delimiter.join(map(text_of, cells)).split("\n")[1:]
        for cell in cells if swallowed else ():
            for text in text_of(cell).split("\n")[1:]:
                if sum(bool(_NUMBER.fullmatch(one.strip())) for one in text.split(delimiter)) > 1:
                    raise InputError(
                        f"{path}: line {line - len(swallowed)}: a quote takes in the rows below; "
                        "close it or remove it"
                    )


def _delimiter(text: str) -> str:
    """A semicolon, tab or bar on most lines wins over commas, which may then be decimal."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].split("\n") if line.strip()]
    commas = {line.count(",") for line in lines[:50]}
    if len(commas) == 1 and commas != {0} and not re.search(r"[;\t|]", lines[0]):
        return ","  # and the others stand in remarks
    tail = lines[len(lines) // 2 :][:50]
    for mark in ";\t|":
        with_mark = sum(mark in line for line in tail)
        if with_mark > 0.7 * len(tail) and sum(mark in line for line in lines) > 1:
            return mark
    return ","


def _filled(rows: Rows) -> Rows:
    return rows[rows.lengths > 0]


def split_header(cell: Cell) -> tuple[str, str]:
    """The name and the unit of "Mx [kN-m]" or "Mx (kN-m)"."""
    match = re.fullmatch(r"(.*?)\s*[\[(]([^\[\]()]*\D[^\[\]()]*|)[\])]", text_of(cell), re.DOTALL)
    return (match[1], match[2].strip()) if match else (text_of(cell), "")


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The decimal mark that the numbers show: "." or ",", or "" where they leave it open."""
    seen: Counter[str] = Counter()
    for cell in cells:
        match = _NUMBER.fullmatch(cell) if isinstance(cell, str) else None
        digits = match[2].strip() if match else ""
        marks = [mark for mark in digits if mark in ".,"]
        if marks and ((match and match[3]) or not _GROUPED.fullmatch(digits)):
            seen[marks[-1]] += 1
    if seen:
        return next(iter(seen)) if len(seen) == 1 else ""
    return "." if delimiter == "," else ""


def may_be_thousands(cells: Iterable[Cell]) -> bool:
    """Whether the numbers are as 4.500, 100 and 40: whole below a thousand, and grouped above."""
    texts = {text_of(cell).lstrip("-+") for cell in cells} - {"0", ""}
    whole = {text for text in texts if text.isdigit() and len(text) <= 3}
    return bool(whole) and all(map(_GROUPED.fullmatch, texts - whole))


def as_number(cell: Cell, mark: str, delimiter: str) -> tuple[float, str] | None:
    """The number in a cell and the unit that follows it; None if it is other text."""
    if not isinstance(cell, str):
        return cell, ""
    if mark == "." and _PLAIN.fullmatch(cell):
        return float(cell), ""
    match = _NUMBER.fullmatch(cell)
    if (
        not match
        or (match[1] == "(") != (match[4] == ")")
        or (match[1] in "+-" and match[1] and match[4])
    ):
        return None
    digits = match[2].strip()
    marks = [one for one in digits if one in ".,"]
    if len(marks) == 1 and _GROUPED.fullmatch(digits) and not match[3]:
        # Thousands are never guessed, and a lone mark is decimal only where the file agrees.
        usual = "," if delimiter == ";" else "."
        if marks[0] != (mark or usual):
            raise InputError(
                f"the '{marks[0]}' in {shown(cell)} may mark decimals or thousands; "
                "save the numbers without thousands separators"
            )
    whole, fraction = digits, ""
    if marks and marks.count(marks[-1]) == 1:
        whole, fraction = digits.rsplit(marks[-1], 1)
    if (fraction and not fraction.isdigit()) or (
        whole and not (whole.isdigit() or _GROUPED.fullmatch(whole))
    ):
        return None
    number = float(f"0{''.join(filter(str.isdigit, whole))}.{fraction}0{match[3] or ''}")
    return (-number if match[1] in ("-", "(") or match[4] == "-" else number), match[5] or ""
