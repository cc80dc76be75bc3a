"""Files that are written whole or not at all, and CSV that a spreadsheet opens safely."""

import csv
import io
import math
import uuid
from collections.abc import Iterable, Sequence

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError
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


def write_csv(path: FilePath, columns: Sequence[Column], units: str) -> None:
    header = [csv_cell(csv_header(column.name, column.kind, units)) for column in columns]
    cells = [[csv_cell(value, c.kind, units) for value in c.values] for c in columns]
    text = csv_text([header, *zip(*cells, strict=True)])
    # Excel takes a file for UTF-8 only by its byte-order mark.
    write_whole(path, text if text.isascii() else "\ufeff" + text)
