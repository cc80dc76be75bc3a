"""Files that are written whole or not at all, and CSV that a spreadsheet opens safely."""

import csv
import io
import math
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, missing_extra
from fibersec.common.summary import Column, Figure, labelled, shown_unit
from fibersec.io.text import as_path

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_whole(path: FilePath, content: str | bytes) -> None:
    data = content.encode("utf-8") if isinstance(content, str) else content
    given = as_path(path)
    target = given.resolve()
    draft = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if given.exists() and not given.is_file():
            given.write_bytes(data)  # a pipe or device cannot be replaced
            return
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}; check that its folder exists and that "
            "no other program has it open"
        ) from None


def csv_header(name: str, kind: str, units: str) -> str:
    return labelled(name, kind, units).replace("·", "-").replace("²", "2")


def csv_cell(value: Figure, kind: str = "", units: str = "si") -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, str):
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    if isinstance(value, bool):
        return str(value)
    return f"{value / shown_unit(kind, units)[1] + 0.0:.12g}"


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(rows)
    return buffer.getvalue()


def _with_unit_columns(columns: Sequence[Column], units: str) -> Iterator[Column]:
    """Values of mixed kinds become plain numbers, with their units beside them."""
    for column in columns:
        if not column.kinds:
            yield column
            continue
        labels, sizes = zip(*(shown_unit(kind, units) for kind in column.kinds), strict=True)
        yield Column(column.name, np.divide(np.array(column.values, float), sizes))
        yield Column(f"{column.name}'s unit", [csv_header(label, "", units) for label in labels])


def write_workbook(path: FilePath, sheets: Mapping[str, Sequence[Column]], units: str) -> None:
    try:
        import openpyxl
        from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    except ImportError:
        raise missing_extra("excel", "writing a workbook") from None
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for title, columns in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for at, column in enumerate(_with_unit_columns(columns, units), 1):
            heading = sheet.cell(1, at, csv_header(column.name, column.kind, units))
            widest = max(map(len, [column.name, *column.text(units)]))
            sheet.column_dimensions[heading.column_letter].width = min(60, widest + 2)
            for row, value in enumerate(column.values, 2):
                if isinstance(value, str) or (value is not None and math.isinf(value)):
                    # As text, so that a name is never taken for a formula.
                    sheet.cell(row, at, ILLEGAL_CHARACTERS_RE.sub(" ", str(value))).data_type = "s"
                elif value is not None and not math.isnan(value):
                    sheet.cell(row, at, float(value) / shown_unit(column.kind, units)[1])
    book.save(buffer)
    write_whole(path, buffer.getvalue())


def write_csv(path: FilePath, columns: Sequence[Column], units: str) -> None:
    columns = list(_with_unit_columns(columns, units))
    header = [csv_cell(csv_header(column.name, column.kind, units)) for column in columns]
    cells = [[csv_cell(value, c.kind, units) for value in c.values] for c in columns]
    text = csv_text([header, *zip(*cells, strict=True)])
    # Excel takes a file for UTF-8 only by its byte-order mark.
    write_whole(path, text if text.isascii() else "\ufeff" + text)
