"""The cells of an .xlsx workbook, as Excel shows them."""

import io
import re
import zipfile
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from typing import IO, TYPE_CHECKING, cast
from xml.etree.ElementTree import iterparse

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, missing_extra
from fibersec.common.limits import MAX_TABLE_BYTES

if TYPE_CHECKING:
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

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
    source.reset_dimensions()  # some programs state too few rows
    rows = enumerate(source.values, 1)
    sheet = Worksheet(
        source.title,
        {n: list(cells) for n, cells in rows if any(cell not in (None, "") for cell in cells)},
    )
    # openpyxl's streaming mode tells nothing of formulas, merges or hidden rows, and its other
    # mode keeps an object for every cell.
    with source._get_source() as xml:  # type: ignore[attr-defined]
        merges = _scan(xml, sheet, zeros_stand_in)
    _fill_down(sheet, merges)
    return sheet


def _scan(xml: IO[bytes], sheet: Worksheet, zeros_stand_in: bool) -> list[str]:
    """Marks the hidden rows and unsaved formulas, and gives the merged ranges."""
    from openpyxl.utils.cell import coordinate_to_tuple

    merges, row = [], 0
    for _, element in iterparse(xml):
        if element.tag.endswith("}mergeCell"):
            merges.append(element.attrib["ref"])
        elif element.tag.endswith("}row"):
            row, space = int(float(element.get("r", row + 1))), element.tag.removesuffix("row")
            if element.get("hidden") in ("1", "true"):
                sheet.hidden.add(row)
            for position, cell in enumerate(element, 1):
                if cell.find(space + "f") is None or cell.get("t") in ("str", "inlineStr"):
                    continue
                stored = cell.findtext(space + "v")
                if not stored or (zeros_stand_in and stored == "0"):
                    place = cell.get("r")
                    sheet.put(row, coordinate_to_tuple(place)[1] if place else position, UNSAVED)
            element.clear()
    return merges


def _fill_down(sheet: Worksheet, merges: list[str]) -> None:
    """A merged cell's value belongs to every row that it spans and that holds anything else."""
    from openpyxl.worksheet.cell_range import CellRange

    numbers = sorted(sheet.rows)
    for merge in map(CellRange, merges):
        top = sheet.rows.get(merge.min_row, [])
        if merge.min_col <= len(top):
            span = slice(bisect_left(numbers, merge.min_row), bisect_right(numbers, merge.max_row))
            for row in numbers[span]:
                sheet.put(row, merge.min_col, top[merge.min_col - 1])
