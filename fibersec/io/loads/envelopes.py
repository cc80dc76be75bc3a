"""Max and Min rows. Each force in them is an extreme of its own, so they bound a box of loads,
and every corner of that box is checked."""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import Problem, refuse, shown
from fibersec.io.loads.columns import CASES, IDENTITY, Heading
from fibersec.io.loads.headers import LoadTable, text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import Row
from fibersec.io.workbook import UNSAVED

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
_TITLE = re.compile(r"envelop|(?<![a-z])(?:env|max|min)(?:imum)?(?![a-z])", re.IGNORECASE)
_SINGLE_STEP = re.compile(
    r"(?:.*(?:step|time|mode|stage|single|freq|period).*|age|none|n/?a|\W*)", re.IGNORECASE
)
_SPECTRUM = re.compile(r"resp.*spec|spectrum", re.IGNORECASE)


@dataclass(frozen=True)
class _Bound:
    at: int  # among the rows
    line: int
    side: str  # "max" or "min"
    heading: Heading  # of the cell that says so
    rest: str  # of that cell
    is_certain: bool  # and not just a word in a name


def _bound(
    at: int, row: Row, roles: Roles, step: Heading | None, titled: bool, problems: list[Problem]
) -> _Bound | None:
    """`titled` says that the table calls itself an envelope."""
    line, cells = row

    def marked(heading: Heading, match: re.Match[str], is_certain: bool) -> _Bound:
        rest = re.sub(
            r"\(\s*\)|\[\s*\]", "", match.string[: match.start()] + match.string[match.end() :]
        )
        side = "max" if match[1].lower().endswith("x") else "min"
        return _Bound(at, line, side, heading, rest.strip(" _-"), is_certain)

    if step and (text := text_under(step, cells)):
        matches = list(_ANYWHERE.finditer(text))
        if _CONCURRENT.search(text) or (not matches and _SINGLE_STEP.fullmatch(text)):
            return None
        if len(matches) == 1:
            return marked(step, matches[0], True)
        problems.append(
            (f"line {line}, {step.name}", f"{shown(text)} is not known; write Max, Min or nothing")
        )
        return None
    if not (titled or _ANY_SIGN_OF_ONE.search("|".join(c for c in cells if isinstance(c, str)))):
        return None
    for heading in sorted(roles.labels, key=lambda h: h.plain not in CASES):
        text = text_under(heading, cells)
        if titled and _SIDE.fullmatch(text) and text != "-":
            text = f"envelope {text}"
        text = _SIGNED_ENVELOPE.sub(lambda own: f"{own[1]} {'max' if own[2] else 'min'}", text)
        if matches := list(_ANYWHERE.finditer(text)):
            last_word = _LAST_WORD.search(text)
            if last_word and roles.is_csi and (heading.plain in CASES or not last_word.start()):
                return marked(heading, last_word, step is None)
            if not _CONCURRENT.search(text):
                return marked(heading, matches[-1], False)
    return None


def _grouped(
    bounds: Sequence[_Bound], rows: Sequence[Row], headings: Sequence[Heading]
) -> tuple[list[list[_Bound]], list[_Bound]]:
    """The groups that agree under these headings and have as many Max as Min; and the rest."""
    groups = defaultdict(list)
    for bound in bounds:
        texts = (text_under(h, rows[bound.at][1]) for h in headings if h != bound.heading)
        groups["".join("|".join([bound.rest, *texts]).lower().split())].append(bound)
    paired, single = [], []
    for group in groups.values():
        if 2 * sum(bound.side == "max" for bound in group) == len(group):
            paired.append(group)
        else:
            single += group
    return paired, single


def _spectra(
    table: LoadTable, rows: Sequence[Row], values: Floats, bounds: Sequence[_Bound]
) -> set[int]:
    """The rows that hold magnitudes without signs."""
    if kind := table.first("casetype"):
        return {at for at, row in enumerate(rows) if _SPECTRUM.search(text_under(kind, row[1]))}
    # With no Case Type, a spectrum shows as a case with only Max rows and no negative value.
    case, cases = table.first(*CASES), defaultdict(list)
    for bound in bounds:
        name = bound.rest if bound.heading == case else text_under(case, rows[bound.at][1])
        cases[name].append(bound)
    return {
        bound.at
        for group in cases.values()
        if all(b.is_certain and b.side == "max" and values[b.at].min() >= 0 for b in group)
        for bound in group
    }


def _corners(
    box: Floats, forces: Sequence[str], words: tuple[str, str]
) -> Iterator[tuple[str, Sequence[float]]]:
    choices = [
        [(f"{force} {words[0]}", high), (f"{force} {words[1]}", low)] if high > low else [("", low)]
        for force, high, low in zip(forces, box.max(axis=0), box.min(axis=0), strict=True)
    ]
    for corner in itertools.product(*choices):
        labels, values = zip(*corner, strict=True)
        yield ", ".join(filter(None, labels)), values


def with_corners(
    table: LoadTable,
    roles: Roles,
    naming: Sequence[Heading],
    rows: Sequence[Row],
    values: Floats,
    notes: list[str],
) -> tuple[list[str], Floats]:
    """The name and the values of each load. `values` has a column for each of `roles.forces`."""
    problems: list[Problem] = []
    step = table.first("steptype")
    titled = bool(_TITLE.search(f"{table.title} {table.sheet.name}"))
    found = (_bound(at, row, roles, step, titled, problems) for at, row in enumerate(rows))
    bounds = {bound.at: bound for bound in found if bound}
    refuse(problems)
    spectra = _spectra(table, rows, values, list(bounds.values()))
    pairs, single = _grouped(
        [b for b in bounds.values() if b.at not in spectra], rows, roles.labels
    )
    # A counter or a remark may differ between the two rows of a pair.
    identity = [h for h in roles.labels if h.plain in IDENTITY or h in (roles.storey, roles.member)]
    later, single = _grouped(single, rows, identity)
    pairs += later
    _refuse_unpaired(single, list(bounds.values()))
    boxes = {group[0].at: values[[bound.at for bound in group]] for group in pairs}
    boxes |= {at: np.array([values[at], -values[at]]) for at in spectra}
    absorbed = {bound.at for group in pairs for bound in group[1:]}
    names, loads = [], []
    for at, (_, cells) in enumerate(rows):
        bound = bounds.get(at) if at in boxes else None
        words = (
            bound.rest if bound and h == bound.heading else text_under(h, cells) for h in naming
        )
        name = " ".join(word for word in words if word not in ("", UNSAVED)) or f"load {at + 1}"
        if at in boxes:
            sides = ("+", "-") if at in spectra else ("max", "min")
            for corner, load in _corners(boxes[at], list(roles.forces), sides):
                names.append(f"{name} ({corner})" if corner else name)
                loads.append(load)
        elif at not in absorbed:
            names.append(name)
            loads.append(values[at].tolist())
    if pairs:
        notes.append(
            f"{sum(map(len, pairs))} Max and Min rows do not give forces that act together, so "
            "each pair is checked at all its corners."
        )
    if spectra:
        notes.append(
            f"{len(spectra)} response-spectrum rows have no signs, so each is checked with every "
            "choice of them; they hold no gravity load."
        )
    if single:
        notes.append(
            f"{len(single)} rows have max or min in their name and no partner; their forces are "
            "taken to act together."
        )
    if titled and not pairs:
        notes.append(
            "The title or the sheet's name speaks of an envelope, but no rows pair as Max and Min, "
            "so each row's forces are taken to act together; that is unsafe for an envelope."
        )
    if roles.is_csi and not bounds and (repeats := len(names) - len(set(names))):
        notes.append(
            f"{repeats} rows repeat another's name, and are checked as they stand; if they are an "
            "envelope's, export its Step Type column too."
        )
    return names, np.array(loads, float)


def _refuse_unpaired(single: Sequence[_Bound], bounds: Sequence[_Bound]) -> None:
    """A word in a name counts too, once the table has that name with the other word."""
    sides = Counter(rest for rest, _ in {(b.rest.lower(), b.side) for b in bounds})
    refuse(
        (
            f"line {bound.line}",
            f"this {bound.side.title()} row has no {'Min' if bound.side == 'max' else 'Max'} row "
            "of the same member, case and station; add it, or if its forces act together, take "
            f"the word out of {bound.heading}",
        )
        for bound in single
        if bound.is_certain or sides[bound.rest.lower()] > 1
    )
