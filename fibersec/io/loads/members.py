"""Whether a row's name for its member or storey may mean the one that was asked for."""

import re
import unicodedata
from collections.abc import Iterator

_NO_NAME = re.compile(r"#(N/A|\w+[!?])|(do|ditto|idem|same|all|typ(ical)?)\.?", re.IGNORECASE)
_THROUGH = r"-|~|\.\.+|to|thru|through|bis"
_BESIDE = r"[,;/&+]|and"
_MOST_WORDS = 3  # in one name, like "Col C 3"


def is_blank(name: str) -> bool:
    """Empty, a ditto, a dash, "all", or a spreadsheet's error."""
    return not re.search(r"[^\W_]", name) or bool(_NO_NAME.fullmatch(name))


def name_key(name: str) -> str:
    """C1, c-1 and (C 1) are one member. C1-1 and C11 are two, and so are C1 and C1' or C1*."""
    text = "".join(unicodedata.normalize("NFKC", name).lower().split())
    return re.sub(r"(?<=[a-z])[-_.]?0*(?=\d)", "", text.lstrip("'(").rstrip(").,:;"))


def _spans(name: str, letters: str, shorthand: bool) -> Iterator[tuple[int, int]]:
    """The first and last number of each part of a list like "C1, C3-C5", or "C1,3-5"."""
    start = rf"{letters}[-_. ]?"
    next_one = rf"\s*({_THROUGH}|{_BESIDE})\s*({start}){'?' * shorthand}(\d+)"
    for run in re.finditer(rf"(?<![^\W_]){start}(\d+)((?:{next_one})+)(?![^\W_])", name.lower()):
        low = high = int(run[1])
        for joint, repeated, digits in re.findall(next_one, run[2]):
            if not re.fullmatch(_THROUGH, joint):
                yield low, high
                low = high = int(digits)
            elif repeated or int(digits) > high:
                low, high = sorted((low, int(digits)))
            else:  # C2-1 is a name of its own
                low, high = 0, -1
        yield low, high


def takes_in(name: str, key: str, by_a_person: bool) -> bool:
    """Whether a list or a range holds the member. A person also writes "C3 top" and "C1-4"."""
    own = re.fullmatch(r"([a-z]+)(\d+)", key)
    if own and any(low <= int(own[2]) <= high for low, high in _spans(name, own[1], by_a_person)):
        return True
    if not by_a_person:
        return bool(own) and key in map(name_key, re.split(r"[,;/&+]|\band\b", name))
    words = re.split(r"[\s,;:/&+@_()\[\]]+|[-.](?=[^\W\d_]{2})|(?<=[^\W\d_]{2})[-.]", name)
    return any(
        name_key("".join(words[at : at + count])) == key
        for at in range(len(words))
        for count in range(1, _MOST_WORDS + 1)
    )
