"""Tables from CSV and Excel files, however they were saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, shown
from fibersec.common.limits import MAX_TABLE_BYTES
from fibersec.io.text import decode, read_bytes
from fibersec.io.workbook import read_workbook

Cell = str | float
Row = tuple[int, list[Cell]]
"""The line in the file, and its cells without those that are empty at the end."""

_NUMBER = re.compile(r"([-+(]?)\s*(\d[\d.,' ]*|[.,]\d+)([eE][-+]?\d+)?\s*([-)]?)\s*([^\W\d].*|%)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*")
_PLAIN = re.compile(r"-?\d+(\.\d+)?")
_TIDY = str.maketrans(
    {"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'", "\u200b": None}
)


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    delimiter: str = ""
    name: str = ""
    hidden: frozenset[int] = frozenset()  # the lines
    widths: Mapping[int, int] = field(default_factory=dict)  # by line of text, with empty cells


def read_sheets(path: FilePath, encoding: str | None) -> list[Sheet]:
    """The sheets of a workbook, or the one table of a text file. Empty rows are left out."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return [
            Sheet(_filled(sorted(sheet.rows.items())), "", sheet.name, frozenset(sheet.hidden))
            for sheet in read_workbook(data, path)
        ]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or locked Excel file; save it as .xlsx or CSV")
    text = decode(data, path, encoding)
    declared = re.match(r'"?sep=(.)"?[ ,;]*\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=False
    )
    try:
        raw = [(reader.line_num, cells) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}") from None
    rows, widths = _filled(raw), {line: len(cells) for line, cells in raw}
    if '"' in text:
        _refuse_swallowed_rows(rows, delimiter, path)
    return [Sheet(rows[bool(declared) :], delimiter, widths=widths)]


def _refuse_swallowed_rows(rows: list[Row], delimiter: str, path: FilePath) -> None:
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


def _filled(rows: Iterable[tuple[int, Sequence[object]]]) -> list[Row]:
    kept = []
    for line, raw in rows:
        cells = [_cell(value) for value in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept.append((line, cells))
    return kept


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else str(value)
    return (text if text.isascii() else text.translate(_TIDY)).strip()


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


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
