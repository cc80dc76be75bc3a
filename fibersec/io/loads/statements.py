"""What a load table says of its units and signs, outside the places where they are read."""

import re
from collections.abc import Iterator, Sequence

from fibersec.common.quantities import usual_kind
from fibersec.io.loads.columns import COMPRESSION, REMARKS, TENSION, Heading, load_unit_kind
from fibersec.io.loads.headers import LoadTable

_SIGN_FOLLOWS = r"(?=[\s=:(]*(?:[-+](?:ve|(?!\s*\w))|pos|neg))"
_SIGN_WORDS = re.compile(
    rf"\b(?P<compression>{COMPRESSION}|c{_SIGN_FOLLOWS})\b"
    rf"|\b(?P<tension>{TENSION}|t{_SIGN_FOLLOWS})\b"
    r"|(?P<plus>\bpos(?:itiv\w*|itif)?\b|\bplus\b|\+(?!\s*\d|[xyz]\b)(?:ve)?|[>≥]=?\s*0(?![.,]?\d))"
    r"|(?P<minus>\bn[eé]g(?:ativ\w*|atif)?\b|\bminus\b|-\s?ve\b|-(?!\s*\w|-)|[<≤]=?\s*0(?![.,]?\d))"
    r"|(?P<doubt>\b(?:not|opposite|reversed?)\b)",
    re.IGNORECASE,
)
_OF_MOMENTS = re.compile(r"[^,;.]*(?:moment|clockwise|shear)[^,;.]*", re.IGNORECASE)
_SIGN_OF_COMPRESSION = {
    frozenset(("compression", "plus")): "positive",
    frozenset(("tension", "minus")): "positive",
    frozenset(("compression", "minus")): "negative",
    frozenset(("tension", "plus")): "negative",
}
# Not so a lone letter, or a word like "Dan" or "ink".
_SURELY_A_UNIT = re.compile(r"daN|MN|(?i:kn|kip|lb|kgf|ton[fn]|\w[-*·.]\w)")
_MULTIPLIER = re.compile(r"10\s*(?:\^|\*\*)|10[²³⁶]|\b1e\+?\d|(?<!\d)1[,. ]?000|'000|thousand")
_SCALED = re.compile(
    r"\b(?:forces?|loads?|moments?|values?|units?)\b\W*(?:are\s*)?"
    rf"((?:in|[x×*])\s*(?:{_MULTIPLIER.pattern})[\^\d]*)",
    re.IGNORECASE,
)
_UNITS_FOLLOW = re.compile(r"\b(?:units?|einheit(?:en)?|unités?|unidades)\b(.*)", re.IGNORECASE)


def has_multiplier(heading: Heading) -> bool:
    return bool(_MULTIPLIER.search(f"{heading.text} {heading.unit}".lower()))


def title_multiplier(table: LoadTable) -> str:
    found = _SCALED.search(table.title)
    return found[1] if found else ""


def _words(text: str) -> list[str]:
    text = re.sub(r"\d[\d.]*\s*[^\s,]*", "", text)  # a unit that follows a number is that number's
    return [word.strip(".") for word in re.split(r"[\s,;:=&/()\[\]]+", text)]


def _of_kind(words: list[str], kind: str) -> list[str]:
    words = [re.sub(r"\W", "-", word) for word in words]
    words += [word.split("-")[0] for word in words if load_unit_kind(word) == "moment"]
    return [word for word in dict.fromkeys(words) if load_unit_kind(word) == kind]


def declared_units(
    table: LoadTable, kind: str, elsewhere: Sequence[str] = ()
) -> Iterator[list[str]]:
    """For each cell of a Units column, and for a title's "Units:", its units of this kind. A force
    and a length, as in "kip, ft, F", make the unit of a moment where none is named."""
    column = table.first("units", "unit")
    texts = table.rows.texts(column.index).values if column else []
    for words in map(_words, [*_UNITS_FOLLOW.findall(table.title), *sorted(texts), *elsewhere]):
        forces, lengths = _of_kind(words, "force"), [w for w in words if usual_kind(w) == "length"]
        lengths = [word for word in lengths if word != "in"] or lengths  # as in "given in kN, m"
        # Beside another force, a lone N or K is a column's name or a temperature.
        forces = [force for force in forces if len(force) > 1] or forces
        made = [f"{force}-{length}" for force in forces for length in lengths]
        if found := forces if kind == "force" else _of_kind(words, kind) or _of_kind(made, kind):
            yield found


def stated_units(table: LoadTable, kind: str) -> list[list[str]]:
    """The declared units; or else those that the title mentions, or another sheet declares."""
    mentioned = _of_kind([w for w in _words(table.title) if _SURELY_A_UNIT.search(w)], kind)
    elsewhere = [units for text in table.other_texts for units in _UNITS_FOLLOW.findall(text)]
    found = list(declared_units(table, kind)) or [mentioned] * bool(mentioned)
    return found or list(declared_units(table, kind, elsewhere))


def _sign_words(text: str) -> list[str]:
    return [str(found.lastgroup) for found in _SIGN_WORDS.finditer(text)]


def _names_a_sense(text: str) -> bool:
    return not {"compression", "tension"}.isdisjoint(_sign_words(text))


def stated_sign(table: LoadTable) -> str | None:
    """Of compression: "positive" or "negative", None if nothing speaks of it, or else "unclear"."""
    headers = [h.text for h in table.headings if h.kind != "moment"]
    signs = set()
    worded = [h for h in table.headings if REMARKS.fullmatch(h.plain) or "sign" in h.plain]
    remarks = {text for h in worded for text in table.rows.texts(h.index).values}
    for text in (table.title, table.sheet.name, *headers, *remarks, *table.other_texts):
        text = _OF_MOMENTS.sub(lambda own: own[0] * _names_a_sense(own[0]), text)
        words = _sign_words(text)
        if {"plus", "minus"} & {*words} and _names_a_sense(text):
            pairs = (frozenset(words[at : at + 2]) for at in range(0, len(words), 2))
            signs |= {_SIGN_OF_COMPRESSION.get(pair, "unclear") for pair in pairs}
    return "unclear" if len(signs) > 1 else next(iter(signs), None)
