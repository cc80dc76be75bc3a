"""openpyxl's parser of a worksheet, made to tell of formulas too, in its one pass.

Its streaming mode tells nothing of formulas, merges or hidden rows, and its other mode keeps an
object for every cell. Importing this module needs the `excel` extra.
"""

import sys
from typing import IO, Any
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string
from openpyxl.worksheet._reader import (  # type: ignore[attr-defined]
    FORMULA_TAG,
    INLINE_STRING,
    VALUE_TAG,
    WorkSheetParser,
    _cast_number,
)
from openpyxl.xml.constants import SHEET_MAIN_NS

_TEXT_TAG = f"{{{SHEET_MAIN_NS}}}t"


class CellParser(WorkSheetParser):
    """Gives each cell as its column and its value, or `unsaved` for a formula that has none."""

    def __init__(self, xml: IO[bytes], sheet: Any, unsaved: str, zeros_stand_in: bool) -> None:
        book = sheet.parent
        super().__init__(
            xml,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        self._unsaved = unsaved
        self._stand_ins = ("", "0") if zeros_stand_in else ("",)

    def parse_cell(self, element: Element) -> tuple[int, object]:  # type: ignore[override]
        place, kind = element.get("r"), element.get("t", "n")
        # A lone number or text needs none of the objects that openpyxl would build for it.
        if place and len(element) == 1:
            child = element[0]
            value: object = None
            if child.tag == VALUE_TAG and child.text:
                if kind == "s":
                    value = self.shared_strings[int(child.text)]
                elif kind == "n" and int(element.get("s") or 0) not in self.date_formats:
                    value = _cast_number(child.text)
            elif kind == "inlineStr" and child.tag == INLINE_STRING and len(child) == 1:
                value = sys.intern(child[0].text or "") if child[0].tag == _TEXT_TAG else None
            if value is not None:
                self.col_counter = column_index_from_string(place.rstrip("0123456789"))
                return self.col_counter, value
        cell = super().parse_cell(element)
        is_formula = element.find(FORMULA_TAG) is not None and kind not in ("str", "inlineStr")
        is_unsaved = is_formula and element.findtext(VALUE_TAG, "") in self._stand_ins
        return cell["column"], self._unsaved if is_unsaved else cell["value"]
