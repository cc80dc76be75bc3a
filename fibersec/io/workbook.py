"""The cells of an .xlsx workbook, as Excel shows them."""

import io
import re
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, missing_extra
from fibersec.common.limits import MAX_TABLE_BYTES

if TYPE_CHECKING:
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet
    from openpyxl.worksheet.cell_range import CellRange

UNSAVED = "#UNSAVED!"
"""Stands for a formula whose value the file does not hold."""
UNSAVED_CURE = "is a formula with no stored value; open the workbook in Excel and save it"


@dataclass(frozen=True)
class Worksheet:
    name: str
    rows: dict[int, list[object]]  # by their number, from 1
    hidden: set[int] = field(default_factory=set)

    def put(self, row: int, column: int, value: object) -> None:
        cells = self.rows.setdefault(row, [])
        cells.extend([None] * (column - len(cells)))
        cells[column - 1] = value

    def drain(self) -> Iterator[tuple[int, list[object]]]:
        """Gives up the rows in order, so that they are not held twice."""
        return ((number, self.rows.pop(number)) for number in sorted(self.rows))


def read_workbook(data: bytes, path: FilePath) -> list[Worksheet]:
    try:
        import openpyxl
    except ImportError:
        raise missing_extra("excel", "Reading an .xlsx file") from None
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(item.file_size for item in archive.infolist()) > 5 * MAX_TABLE_BYTES:
            raise ValueError(f"it unpacks to over {5 * MAX_TABLE_BYTES // 10**6} MB")
        # XlsxWriter stores 0 for every formula, and asks Excel to calculate on opening.
        zeros_stand_in = any(
            re.search(rb"""fullCalcOnLoad=["'](1|true)""", archive.read(name))
            for name in archive.namelist()
            if name.endswith("workbook.xml")
        )
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = cast("list[ReadOnlyWorksheet]", book.worksheets)
        return [_worksheet(sheet, zeros_stand_in) for sheet in sheets]
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise InputError(f"{path}: cannot be read as an .xlsx workbook: {error}") from None


def _worksheet(source: "ReadOnlyWorksheet", zeros_stand_in: bool) -> Worksheet:
    from fibersec.io.worksheet_parser import CellParser

    sheet, last = Worksheet(source.title, {}), 0
    with source._get_source() as xml:  # type: ignore[attr-defined]
        parser: Any = CellParser(xml, source, UNSAVED, zeros_stand_in)
        for number, cells in parser.parse():
            if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                sheet.hidden.add(number)
            values = _in_columns(cells)
            if number > last and any(value not in (None, "") for value in values):
                sheet.rows[number] = values
            last = max(last, number)
    _fill_down(sheet, parser.merged_cells.mergeCell if parser.merged_cells else ())
    return sheet


def _in_columns(cells: list[tuple[int, object]]) -> list[object]:
    width = cells[-1][0] if cells else 0
    return list(map(dict(cells).get, range(1, width + 1)))


def _fill_down(sheet: Worksheet, merges: "Iterable[CellRange]") -> None:
    """A merged cell's value belongs to every row that it spans and that holds anything else."""
    numbers = sorted(sheet.rows)
    for merge in merges:
        top = sheet.rows.get(merge.min_row, [])
        if merge.min_col <= len(top):
            span = slice(bisect_left(numbers, merge.min_row), bisect_right(numbers, merge.max_row))
            for row in numbers[span]:
                sheet.put(row, merge.min_col, top[merge.min_col - 1])
