"""Section data as people type it: keys in any case, stray spaces, and a format number."""

import functools
import re
from collections.abc import Hashable, Mapping
from typing import Any

from fibersec.common.errors import InputError, shown
from fibersec.common.limits import MAX_NESTING

FORMAT = 1

_NUMBERS = float, int, bool

_WORD_KEYS = {
    "type", "layout", "model", "zoning", "pattern", "hardening", "face", "active", "dilation",
    "strength", "strain", "curve", "strain_rule", "method", "hold", "support", "aggregate",
    "shear_model",
}  # fmt: skip

_LENGTH_KEYS = {
    "cover", "width", "depth", "diameter", "corner_radius", "wall", "spacing", "corner_diameter",
    "radius", "core_diameter", "thickness", "points", "holes", "paths", "cross_ties", "spirals",
    "centre", "start", "end", "reference", "length", "eccentricity", "bow", "height",
    "imperfection", "web", "flange",
}  # fmt: skip
_STRESS_KEYS = {
    "fc", "fy", "fu", "modulus", "tensile_strength", "peak_stress", "stresses", "pressure",
    "prestress",
}  # fmt: skip


def kind_of(key: str) -> str:
    """The kind of quantity that a key holds, or "" for a plain number or a word."""
    if key in _LENGTH_KEYS:
        return "length"
    if key in _STRESS_KEYS:
        return "stress"
    return {"area": "area", "angle": "angle", "axial": "force", "preload": "force"}.get(key, "")


@functools.lru_cache(maxsize=512)
def tidy_key(key: Hashable) -> str:
    return re.sub(r"[\s-]+", "_", str(key).strip().lower())


def tidy_word(key: str, text: str) -> str:
    """A value that names a choice, such as "Multi Spiral"; other text as it is."""
    if key in _WORD_KEYS:
        return "-".join(text.lower().split())
    return text


def section_fields(data: object) -> dict[str, Any]:
    """The arguments of Section that the data stands for."""
    if not isinstance(data, Mapping):
        raise InputError(f"a section is a table of keys and values, not {shown(data)}")
    fields = _tidy_table(data, 0)
    fields.pop("$schema", None)
    version = fields.pop("format", FORMAT)
    if str(version).strip() not in ("1", "1.0"):
        raise InputError(
            f"format: {shown(version)} is not known; this fibersec reads format {FORMAT}, "
            "so upgrade it if the file comes from a newer one"
        )
    return fields


def _tidy_table(table: Mapping[Hashable, object], depth: int) -> dict[str, object]:
    tidied: dict[str, object] = {}
    for raw, item in table.items():
        name = tidy_key(raw)
        if name in tidied:
            raise InputError(f"{name}: is given twice, once as {shown(raw)}; remove one")
        tidied[name] = item if type(item) in _NUMBERS else _tidy(item, name, depth + 1)
    return tidied


def _tidy(value: object, key: str, depth: int) -> object:
    if depth > MAX_NESTING:
        raise InputError(f"{key}: is nested deeper than the limit of {MAX_NESTING} levels")
    if isinstance(value, str):
        return tidy_word(key, value)
    if isinstance(value, (list, tuple)):
        return [one if type(one) in _NUMBERS else _tidy(one, key, depth + 1) for one in value]
    return _tidy_table(value, depth) if isinstance(value, (dict, Mapping)) else value
