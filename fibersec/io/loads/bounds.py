"""Which rows of a load table call themselves a Max or a Min."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Mask
from fibersec.common.errors import refuse, shown
from fibersec.io.cells import Distinct, Rows
from fibersec.io.grid import Indices
from fibersec.io.loads.columns import CASES, Heading
from fibersec.io.loads.headers import LoadTable, texts_under
from fibersec.io.loads.mapping import Roles

_BOUND = r"(m[aá]x|m[ií]n)(?:imum|imo)?\.?"
_ANYWHERE = re.compile(rf"{_BOUND}(?![a-z])", re.IGNORECASE)
_ANY_SIGN_OF_ONE = re.compile(r"m[aá]x|m[ií]n|env", re.IGNORECASE)
_LAST_WORD = re.compile(rf"(?<![a-z]){_BOUND}\W*$", re.IGNORECASE)
_FORCE = r"(?:[npt]|[mv]_?[xyz23t]?|axial|moment|shear|compression|tension)"
# "Max P" and "Nmin" give one force's extreme, with the others that act together with it.
_CONCURRENT = re.compile(
    rf"{_BOUND}[\s_(-]*{_FORCE}(?!\w)|(?<![^\s(_]){_FORCE}[\s_,]*{_BOUND}", re.IGNORECASE
)
# Only an envelope's sign is a bound: EQ+ and EQ- are two loads.
_SIDE = re.compile(
    r"[(\[]?(?:(\+(?:ve)?|pos(?:itive)?|upper)|-(?:ve)?|neg(?:ative)?|lower)[)\]]?", re.IGNORECASE
)
_SIGNED_ENVELOPE = re.compile(rf"((?<![a-z])env[^-+]*?)[\s_]*{_SIDE.pattern}$", re.IGNORECASE)
_SINGLE_STEP = re.compile(
    r"(?:.*(?:step|time|mode|stage|single|freq|period).*|age|none|n/?a|\W*)", re.IGNORECASE
)


@dataclass(frozen=True)
class Bounds:
    """With an entry for each row."""

    found: Mask
    is_max: Mask
    is_certain: Mask  # and not just a word in a name
    column: Indices  # of the cell that says so
    rest: Distinct  # of that cell

    def without_word(self, heading: Heading | None, rows: Rows, where: Mask) -> Distinct:
        """The texts under a heading, less their Max or Min in the rows `where`."""
        texts = texts_under(heading, rows)
        if not heading or not (own := where & (self.column == heading.index)).any():
            return texts
        both = Distinct.of([*self.rest.values, *texts.values])
        rests, wholes = np.split(both.codes, [len(self.rest.values)])
        codes = np.where(own, rests[self.rest.codes], wholes[texts.codes])
        return Distinct(both.values, codes).take(np.arange(len(codes)))


class _Word(NamedTuple):
    is_max: bool
    is_certain: bool
    column: int
    rest: str


def _word(heading: Heading, match: re.Match[str], is_certain: bool) -> _Word:
    rest = match.string[: match.start()] + match.string[match.end() :]
    rest = re.sub(r"\(\s*\)|\[\s*\]", "", rest).strip(" _-")
    return _Word(match[1].lower().endswith("x"), is_certain, heading.index, rest)


def _in_step(step: Heading, text: str) -> _Word | None:
    match = None if _CONCURRENT.search(text) else _ANYWHERE.search(text)
    return _word(step, match, True) if match else None


def _is_unknown_step(text: str) -> bool:
    count = len(_ANYWHERE.findall(text))
    return not (
        _CONCURRENT.search(text) or count == 1 or (not count and _SINGLE_STEP.fullmatch(text))
    )


def _in_label(
    heading: Heading, is_csi: bool, has_step: bool, titled: bool, text: str
) -> _Word | None:
    if titled and _SIDE.fullmatch(text) and text != "-":
        text = f"envelope {text}"
    if not _ANY_SIGN_OF_ONE.search(text):
        return None
    text = _SIGNED_ENVELOPE.sub(lambda own: f"{own[1]} {'max' if own[2] else 'min'}", text)
    if matches := list(_ANYWHERE.finditer(text)):
        last_word = _LAST_WORD.search(text)
        if last_word and is_csi and (heading.plain in CASES or not last_word.start()):
            return _word(heading, last_word, not has_step)
        if not _CONCURRENT.search(text):
            return _word(heading, matches[-1], False)
    return None


def find_bounds(table: LoadTable, roles: Roles, rows: Rows, titled: bool) -> Bounds:
    """By a row's Step Type; or where it has none, by the first of its labels to have the word.
    `titled` says that the table calls itself an envelope."""
    words = [_Word(False, False, -1, "")]  # the first stands for none
    chosen = np.zeros(len(rows), np.intp)

    def look(heading: Heading, read: Callable[[str], _Word | None], where: Mask) -> None:
        def place(text: str) -> int:
            if word := read(text):
                words.append(word)
            return len(words) - 1 if word else 0

        chosen[where] = rows[where].texts(heading.index).map(place, np.intp)

    step = table.first("steptype")
    steps = texts_under(step, rows)
    has_step = steps.test(bool)
    if step:
        refuse(
            (
                f"line {rows.lines[at]}, {step.name}",
                f"{shown(steps.values[steps.codes[at]])} is not known; write Max, Min or nothing",
            )
            for at in np.flatnonzero(steps.test(_is_unknown_step))
        )
        look(step, partial(_in_step, step), has_step)
    for heading in sorted(roles.labels, key=lambda h: h.plain not in CASES):
        read = partial(_in_label, heading, roles.is_csi, step is not None, titled)
        look(heading, read, ~has_step & (chosen == 0))
    *facts, rest = zip(*words, strict=True)
    is_max, is_certain, column = (np.array(fact)[chosen] for fact in facts)
    return Bounds(chosen > 0, is_max, is_certain, column, Distinct.of(rest).take(chosen))
