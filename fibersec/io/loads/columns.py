"""What one column of a load table seems to hold, by its header, its unit and its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from fibersec.common.quantities import is_unit, usual_kind
from fibersec.io.cells import Cell, Rows, text_of

AXIAL, SECTION_MOMENTS, LOCAL_MOMENTS = ("N", "P"), ("Mx", "My"), ("M2", "M3")

# Headers that name a load, as `plain_name` gives them; the first that a table has is taken.
STOREYS = "story", "storey", "level", "floor"
MEMBERS = (
    "column", "pier", "frame", "beam", "brace", "spandrel", "member", "memberno", "bar", "elem",
)  # fmt: skip
CASES = "outputcase", "loadcasecombo", "combo", "combination", "loadcase", "case", "load", "lc"
PLACES = "station", "loc", "location", "position", "part", "node"
ELEMENTS = "uniquename", "element", "elemstation", "frameelem"
IDENTITY = {*STOREYS, *MEMBERS, *CASES, *PLACES, *ELEMENTS, "stepnumber", "stepnum"}

COMPRESSION = r"comp(?:r|ress\w*|resi[oó]n)?|druck\w*|down(?:wards?)?"
TENSION = r"ten(?:s|sion|sile)|tra[cz]\w*i[oó]ne?|zug\w*|uplift|up(?:wards?)?"
REMARKS = re.compile(r"(note|remark|comment|description)s?")

_LABEL = re.compile(
    r".*(name|case|comb|number|label|mark|index|step|factor|ratio|utili|height|length|width|depth).*"
    r"|no|nr|num|id|row|item|lastfall|lf|lk|caso?|elevation"
)
_FORCES = {
    "N": r"axial[ _]?(?:load|force)?|n_?(?:ed|u)?",
    "P": r"p_?u?",
    "Mx": r"m_?u?x",
    "My": r"m_?u?y",
    "M2": r"m_?2",
    "M3": r"m_?3",
}
_SUBSCRIPTS = r"(?:[xyzuijdk\d]|ed|sd|rd|top|bot|bottom|max|min|maj|major|minor)*"
_NAMES_BY_KIND = {
    "shear": re.compile(rf"v{_SUBSCRIPTS}|[qfh]u?[xy]|qz|h|shear.*"),
    "torsion": re.compile(r"m?t(?:u|ed|x|z|or)?|m?tors.*|torque.*"),
    "moment": re.compile(rf"m{_SUBSCRIPTS}|.*(?:moment|bending).*|bm{_SUBSCRIPTS}"),
    "force": re.compile(rf"[npf]{_SUBSCRIPTS}|.*(?:axial|(?<!rein)force|compression|tension).*"),
}
_BRACKETS = re.compile(r"(?<!^)[\[(]([^\[\]()]*)[\])]")
_NUMBER_FIRST = re.compile(r"[-+(]?\s*[.,]?\d")
_NUMBER = re.compile(r"[-+(]? ?[.,]?\d[\d.,' ]*(?:[eE][-+]?\d+)?[-)]?")
_QUANTITY = re.compile(rf"{_NUMBER.pattern} ?([^\W\d].+)")


def plain_name(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())


def kind_of_force(force: str) -> str:
    return "force" if force in AXIAL else "moment"


def starts_as_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_FIRST.match(cell))


def is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(text_of(cell)))


def load_unit_kind(unit: str) -> str:
    """Gives "force" or "moment" if the text is meant as a unit of one, or else ""."""
    if tons := re.fullmatch(r"tons?(\W*(?:[cm]?m|ft|in))?", unit, re.IGNORECASE):
        return "moment" if tons[1] else "force"
    kind = usual_kind(unit)
    return kind if kind in ("force", "moment") else ""


def quantity_kind(cell: Cell) -> str:
    """Of a cell like "300 kN-m"."""
    match = _QUANTITY.fullmatch(text_of(cell))
    return load_unit_kind(match[1]) if match else ""


def cell_at(cells: Sequence[Cell], index: int) -> Cell:
    return cells[index] if index < len(cells) else ""


def _force_named(name: str) -> str:
    return next((f for f, names in _FORCES.items() if re.fullmatch(names, name, re.IGNORECASE)), "")


def _name_and_unit(text: str) -> tuple[str, str]:
    brackets = list(_BRACKETS.finditer(text))
    if brackets:
        unit = next((b for b in reversed(brackets) if usual_kind(b[1])), brackets[-1])
        return f"{text[: unit.start()]} {text[unit.end() :]}".strip(" \n_,/"), unit[1].strip()
    for gap in re.finditer(r"[\s_,/\[(]+", text):
        name, tail = text[: gap.start()], text[gap.end() :]
        force = _force_named(name)
        # In N_k and M_t the letter is a subscript, and no kip or tonne.
        if tail.lower() not in ("k", "t") and (
            load_unit_kind(tail) or (force and is_unit(tail, kind_of_force(force)))
        ):
            return name, tail
    return text, ""


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    name: str
    unit: str

    @classmethod
    def of(cls, index: int, cell: Cell) -> "Heading":
        text = " ".join(text_of(cell).split())
        return cls(index, text, *_name_and_unit(text))

    def __str__(self) -> str:
        return f"'{self.text}'" if self.text else f"column {self.index + 1}"

    @cached_property
    def plain(self) -> str:
        return plain_name(self.name)

    @cached_property
    def force(self) -> str:
        """N, P, Mx, My, M2 or M3, if the header is one of their usual spellings."""
        return _force_named(self.name)

    @cached_property
    def kind(self) -> str:
        """By the header alone: "force", "moment", "shear", "torsion", or "" for a label."""
        if self.force:
            return kind_of_force(self.force)
        by_name = next(
            (k for k, names in _NAMES_BY_KIND.items() if names.fullmatch(self.plain)), ""
        )
        if by_unit := load_unit_kind(self.unit):
            agrees = (by_name, by_unit) in (("shear", "force"), ("torsion", "moment"))
            return by_name if agrees else by_unit
        # As in "t [mm]" and "fy [MPa]".
        return "" if by_name != "moment" and usual_kind(self.unit) else by_name

    def kind_with(self, rows: Rows) -> str:
        """As `kind`, with what the cells tell too."""
        if self.force or load_unit_kind(self.unit):
            return self.kind
        if self.plain in IDENTITY and not self.kind:
            return ""
        cells = rows.forms(self.index).values
        if self.kind:
            return self.kind if any(is_number(c) or quantity_kind(c) for c in cells) else ""
        if _LABEL.fullmatch(self.plain):
            return ""
        return next(filter(None, map(quantity_kind, cells)), "")

    def holds_unexplained_numbers(self, rows: Rows) -> bool:
        """Numbers that no known name or unit explains, and that do not just count the rows."""
        if self.plain in IDENTITY or _LABEL.fullmatch(self.plain) or usual_kind(self.unit):
            return False
        return any(map(is_number, rows.forms(self.index).values)) and not self.counts(rows)

    def counts(self, rows: Rows) -> bool:
        return any(
            all(text == str(n) for n, text in enumerate(rows.each_text(self.index), first))
            for first in (0, 1)
        )
