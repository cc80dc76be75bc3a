"""The user's keys and ranges, as the dimensions of a search."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from fibersec.common.errors import InputError, errors_under, shown
from fibersec.common.limits import MAX_CHOICES
from fibersec.common.quantities import parse_quantity
from fibersec.section.paths import as_number, key_kind, key_parts, require_field
from fibersec.section.section import Section

Keys = str | tuple[str, ...]
"""One key, or several that take the same value."""
Dimension = list[dict[str, object]]
"""One thing that varies: for each of its choices, the keys that it sets."""

_COUNTS = re.compile(r".*\.(legs_.|along_\w+|count|layers|bundle)")
_VALUES_IN_A_RANGE = 11


def alike(keys: Sequence[str], values: Iterable[object]) -> Dimension:
    own = list(values)
    return [dict.fromkeys(keys, value) for at, value in enumerate(own) if value not in own[:at]]


def stepped(text: str, kind: str, count: int) -> list[float]:
    """Of "LOW..HIGH:STEP"; or with no step, `count` even values. Both ends are among them."""
    ends, _, step = text.partition(":")
    if ends.count("..") != 1:
        raise InputError(f"{shown(text)} is not a range like '50..200:25'")
    if (
        len(
            {
                bool(re.search(r"[\d.]\s*$", part))
                for part in (*ends.split(".."), step)
                if part.strip() not in ("", "0")
            }
        )
        > 1
    ):
        raise InputError(f"{shown(text)} must give each of its numbers a unit, or none")
    low, high = (parse_quantity(end, kind) for end in ends.split(".."))
    size = parse_quantity(step, kind) if step else (high - low) / (count - 1)
    if not (high > low and size > 0 and (high - low) / size <= MAX_CHOICES):
        raise InputError(f"{shown(text)} must rise, in at most {MAX_CHOICES:,} steps")
    inner = low + size * np.arange(math.ceil((high - low) / size - 1e-9))
    return [float(f"{value:.12g}") for value in (*inner, high)]


def listed(given: object) -> list[object]:
    """One value, or several."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return [given]
    return given.tolist() if isinstance(given, np.ndarray) else list(given)


def _values(key: str, given: object) -> Iterable[object]:
    for value in listed(given):
        if isinstance(value, str) and ".." in value:
            text = value + ":1" * (":" not in value and bool(_COUNTS.fullmatch(key)))
            with errors_under(key):
                yield from stepped(text, key_kind(key) or "number", _VALUES_IN_A_RANGE)
        else:
            yield as_number(key, value.item() if isinstance(value, np.generic) else value)


def read_vary(section: Section, vary: Mapping[Keys, object] | None) -> list[Dimension]:
    if not isinstance(vary or {}, Mapping):
        raise InputError(f"vary: {shown(vary)} is not a dict like {{'cover': [30, 40]}}")
    found: list[Dimension] = []
    for keys, given in (vary or {}).items():
        own = [".".join(key_parts(str(key).strip())) for key in listed(keys)]
        for key in own:
            if "." not in key and key not in Section.model_fields:
                raise InputError(
                    f"{key}: is not known; a key is a path, like confinement.0.spacing"
                )
            require_field(section, key, ())
            if any(key in other[0] for other in found):
                raise InputError(f"{key}: is varied twice; give it once")
        found.append(alike(own, _values(own[0], given)))
        if not found[-1]:
            raise InputError(f"{own[0]}: has no choices; list some")
    return found
