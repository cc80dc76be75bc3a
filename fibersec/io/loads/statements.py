"""What a load table says of its units and signs, outside the places where they are read."""

import re

from fibersec.io.loads.columns import Heading, load_unit_kind
from fibersec.io.loads.headers import LoadTable, text_under

_PLUS, _MINUS = r"(?:positive|\+(?:ve)?)", r"(?:negative|-ve|-(?!\s*\w))"
_IS = r"(?:[\s=:(]|\b(?:is|are|in|for|as|taken|means|values?|forces?|loads?)\b)*"
_OTHER_SIGN = re.compile(
    rf"\bcompressi\w+{_IS}{_MINUS}|\btens(?:ion|ile){_IS}{_PLUS}", re.IGNORECASE
)
_SIGN_FIRST = re.compile(rf"({_PLUS}|{_MINUS})({_IS})(compressi\w+|tension)", re.IGNORECASE)
# Not so a lone letter, or a word like "Dan" or "ink".
_SURELY_A_UNIT = re.compile(r"daN|MN|(?i:kn|kip|lb|kgf|ton[fn]|\w[-*·.]\w)")
_MULTIPLIER = re.compile(r"10\s*(?:\^|\*\*)|10[²³⁶]|\b1e\+?\d|(?<!\d)1[,. ]?000|'000|thousand")


def has_multiplier(heading: Heading) -> bool:
    return bool(_MULTIPLIER.search(f"{heading.text} {heading.unit}".lower()))


def stated_units(table: LoadTable, kind: str) -> list[str]:
    """The units of this kind in the title, or in a column of units."""
    column = table.first("units", "unit")
    texts = {text_under(column, cells) for _, cells in table.rows} if column else set()
    # A unit that follows a number is that number's.
    text = re.sub(r"\d[\d.]*\s*[^\s,]*", "", ", ".join([table.title, *sorted(texts)]))
    words = [word.strip(".") for word in re.split(r"[\s,;:=()\[\]]+", text)]
    words = [re.sub(r"\W", "-", word) for word in words if _SURELY_A_UNIT.search(word)]
    words += [word.split("-")[0] for word in words if load_unit_kind(word) == "moment"]
    return [word for word in dict.fromkeys(words) if load_unit_kind(word) == kind]


def states_other_sign(table: LoadTable, axial: Heading) -> bool:
    """Whether the title or the header has compression negative."""
    for clause in re.split(r"[,;.]", f"{table.title}, {axial.text}"):
        first = re.search(rf"{_PLUS}|{_MINUS}|compressi|tension", clause, re.IGNORECASE)
        if first and _SIGN_FIRST.match(clause, first.start()):
            clause = _SIGN_FIRST.sub(r"\3 \1,", clause)
        if _OTHER_SIGN.search(clause):
            return True
    return False
