"""What a load table says of its units and signs, outside the places where they are read."""

import re
from collections.abc import Iterator

from fibersec.common.quantities import usual_kind
from fibersec.io.loads.columns import COMPRESSION, TENSION, Heading, load_unit_kind
from fibersec.io.loads.headers import LoadTable, text_under

_SIGN_WORDS = re.compile(
    rf"\b(?P<compression>{COMPRESSION})\b|\b(?P<tension>{TENSION})\b"
    r"|(?P<plus>\bpos(?:itiv\w*|itif)?\b|\bplus\b|\+(?!\s*\d)(?:ve)?|[>≥]=?\s*0(?![.,]?\d))"
    r"|(?P<minus>\bn[eé]g(?:ativ\w*|atif)?\b|\bminus\b|-\s?ve\b|-(?!\s*\w|-)|[<≤]=?\s*0(?![.,]?\d))"
    r"|(?P<doubt>\b(?:not|opposite|reversed?)\b)",
    re.IGNORECASE,
)
_SIGN_OF_COMPRESSION = {
    frozenset(("compression", "plus")): "positive",
    frozenset(("tension", "minus")): "positive",
    frozenset(("compression", "minus")): "negative",
    frozenset(("tension", "plus")): "negative",
}
# Not so a lone letter, or a word like "Dan" or "ink".
_SURELY_A_UNIT = re.compile(r"daN|MN|(?i:kn|kip|lb|kgf|ton[fn]|\w[-*·.]\w)")
_MULTIPLIER = re.compile(r"10\s*(?:\^|\*\*)|10[²³⁶]|\b1e\+?\d|(?<!\d)1[,. ]?000|'000|thousand")
_UNITS_FOLLOW = re.compile(r"\b(?:units?|einheit(?:en)?|unités?|unidades)\b(.*)", re.IGNORECASE)


def has_multiplier(heading: Heading) -> bool:
    return bool(_MULTIPLIER.search(f"{heading.text} {heading.unit}".lower()))


def _words(text: str) -> list[str]:
    text = re.sub(r"\d[\d.]*\s*[^\s,]*", "", text)  # a unit that follows a number is that number's
    return [word.strip(".") for word in re.split(r"[\s,;:=&/()\[\]]+", text)]


def _of_kind(words: list[str], kind: str) -> list[str]:
    words = [re.sub(r"\W", "-", word) for word in words]
    words += [word.split("-")[0] for word in words if load_unit_kind(word) == "moment"]
    return [word for word in dict.fromkeys(words) if load_unit_kind(word) == kind]


def declared_units(table: LoadTable, kind: str) -> Iterator[list[str]]:
    """For each cell of a Units column, and for a title's "Units:", its units of this kind. A force
    and a length, as in "kip, ft, F", make the unit of a moment where none is named."""
    column = table.first("units", "unit")
    texts = {text_under(column, cells) for _, cells in table.rows} if column else set()
    for words in map(_words, [*_UNITS_FOLLOW.findall(table.title), *sorted(texts)]):
        forces, lengths = _of_kind(words, "force"), [w for w in words if usual_kind(w) == "length"]
        lengths = [word for word in lengths if word != "in"] or lengths  # as in "given in kN, m"
        # Beside another force, a lone N or K is a column's name or a temperature.
        forces = [force for force in forces if len(force) > 1] or forces
        made = [f"{force}-{length}" for force in forces for length in lengths]
        if found := forces if kind == "force" else _of_kind(words, kind) or _of_kind(made, kind):
            yield found


def stated_units(table: LoadTable, kind: str) -> list[list[str]]:
    """The declared units; or else those that the title merely mentions."""
    mentioned = _of_kind([w for w in _words(table.title) if _SURELY_A_UNIT.search(w)], kind)
    return list(declared_units(table, kind)) or [mentioned] * bool(mentioned)


def stated_sign(table: LoadTable) -> str | None:
    """Of compression: "positive" or "negative", None if nothing speaks of it, or else "unclear"."""
    headers = [h.text for h in table.headings if h.kind != "moment"]
    signs = set()
    for text in (table.title, *headers, *table.other_texts):
        words = [str(found.lastgroup) for found in _SIGN_WORDS.finditer(text)]
        if {"plus", "minus"} & {*words} and {"compression", "tension"} & {*words}:
            pairs = (frozenset(words[at : at + 2]) for at in range(0, len(words), 2))
            signs |= {_SIGN_OF_COMPRESSION.get(pair, "unclear") for pair in pairs}
    return "unclear" if len(signs) > 1 else next(iter(signs), None)
