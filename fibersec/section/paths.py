"""Keys like "bars.0.diameter", by which a study or a search changes a section."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from fibersec.common.errors import InputError, suggestion
from fibersec.common.quantities import parse_quantity
from fibersec.common.spec import Spec
from fibersec.detailing.sizes import is_canadian_bar
from fibersec.section.keys import kind_of

Case = Mapping[str, object]


def key_parts(key: str) -> list[str]:
    """Of "bars.0.diameter" or "bars[0].diameter"."""
    return key.replace("[", ".").replace("]", "").split(".")


def require_field(section: Spec, key: str, arguments: Sequence[str]) -> None:
    """A key that names nothing would fail every case, so it stops the study before it starts."""
    holder: object = section
    parts = key_parts(key)
    for depth, part in enumerate(parts):
        if isinstance(holder, Spec):
            known = list(type(holder).model_fields)
        elif isinstance(holder, tuple):
            known = [str(index) for index in range(len(holder))]
        elif parts[0] == "model_options" or holder is None:
            return
        else:
            known = []
        if part not in known:
            cure = (
                suggestion(part, [*known, *(arguments if depth == 0 else ())])
                if known
                else "remove it"
            )
            if len(parts) == 1:
                cure += f" (a column of remarks is headed 'notes', or 'note {key}')"
            raise InputError(f"{key}: '{part}' is not known there; {cure}")
        holder = holder[int(part)] if isinstance(holder, tuple) else getattr(holder, part)


def with_value(data: Any, parts: Sequence[str], value: object) -> Any:
    """A copy of nested dicts and lists, with one value changed."""
    if not parts:
        return value
    if isinstance(data, list):
        index = int(parts[0])
        return [*data[:index], with_value(data[index], parts[1:], value), *data[index + 1 :]]
    data = data or {}
    return {**data, parts[0]: with_value(data.get(parts[0]), parts[1:], value)}


def key_kind(key: str) -> str:
    return kind_of([part for part in ("", *key_parts(key)) if not part.isdigit()][-1])


def is_remark(key: str) -> bool:
    """Only these names are, so that a misspelt key is never taken for one."""
    return bool(re.match(r"(remark|note|comment|description)s?(?![a-z])", key, re.IGNORECASE))


def is_bar_name(key: str, text: str) -> bool:
    return key.endswith("diameter") and not key.startswith("shape") and is_canadian_bar(text)


def as_number(key: str, value: object) -> object:
    """A quantity in N and mm; a word or a bar size as it is."""
    if not isinstance(value, str) or key == "name" or not re.match(r"\s*[-+]?\.?\d", value):
        return value
    if is_remark(key) or is_bar_name(key, value):
        return value
    try:
        return parse_quantity(value, key_kind(key) or "number")
    except InputError as error:
        if not key_kind(key):
            return value
        raise InputError(f"{key}: {error}") from None
