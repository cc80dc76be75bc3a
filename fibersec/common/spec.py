"""The base of every input object: immutable, checked, and wrong only with an InputError."""

import functools
from collections.abc import Iterable, Iterator, Mapping
from typing import Self, TypeVar, cast

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError

from fibersec.common.errors import InputError, Problem, errors_from, refuse, shown, suggestion

_FROM_NUMPY = np.ndarray, np.generic


class Spec(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, protected_namespaces=()
    )

    def __init__(self, /, **fields: object) -> None:
        for key, value in fields.items():
            if isinstance(value, _FROM_NUMPY):
                fields[key] = value.tolist()
        try:
            super().__init__(**fields)
        except ValidationError as error:
            refuse(_problems(error, type(self)))

    def model_copy(self, *, update: Mapping[str, object] | None = None, deep: bool = False) -> Self:
        # Pydantic's own would skip the checks, and keep what was built from the old values.
        return type(self)(**{**given_fields(self), **(update or {})})

    def __repr_args__(self) -> Iterator[tuple[str, object]]:
        for name, value in _stated(self, type(self).model_fields).items():
            if value != type(self).model_fields[name].default:
                yield name, value

    def _implied(self) -> Mapping[str, object]:
        """Values that follow from other fields, and so must change with them."""
        return {}


def _stated(spec: Spec, names: Iterable[str]) -> dict[str, object]:
    fields, implied = {name: getattr(spec, name) for name in names}, spec._implied()
    return {k: v for k, v in fields.items() if k not in implied or implied[k] != v}


def given_fields(spec: Spec) -> dict[str, object]:
    """The arguments that it was made with."""
    return _stated(spec, spec.model_fields_set)


def fields_of(spec: Spec) -> dict[str, object]:
    """Every field with a value, as nested dicts and lists."""
    return _as_table(_stated(spec, type(spec).model_fields))


def _as_table(table: Mapping[str, object]) -> dict[str, object]:
    return {k: _as_data(v) for k, v in table.items() if v is not None and v != ()}


def _as_data(value: object) -> object:
    if isinstance(value, Spec):
        return fields_of(value)
    if isinstance(value, Mapping):
        return _as_table(value)
    return [_as_data(item) for item in value] if isinstance(value, list | tuple) else value


def _problems(error: ValidationError, spec: type[Spec]) -> Iterator[Problem]:
    for item in error.errors():
        where = _field_path(item["loc"])
        context, kind = item.get("ctx", {}), item["type"]
        cause = context.get("error")
        if isinstance(cause, InputError):
            for inner, what in cause._problems:
                yield ".".join(filter(None, (where, inner))), what
        elif kind == "extra_forbidden":
            known = spec.model_fields
            yield where, f"unknown key; {suggestion(where, known) if known else 'remove it'}"
        elif kind == "missing":
            yield where, "is missing; add it"
        elif kind == "union_tag_not_found" and isinstance(item["input"], Mapping):
            yield where, f"does not say what it is; add the key {context['discriminator']}"
        elif kind in ("union_tag_invalid", "literal_error"):
            word = context.get("tag", item["input"])
            choices = context.get("expected_tags", context.get("expected", ""))
            names = choices.replace(" or ", ", ").replace("'", "").split(", ")
            yield where, f"{shown(word)} is not known; {suggestion(word, names)}"
        else:
            yield where, f"{shown(item['input'])} is refused: {item['msg']}"


def _field_path(location: tuple[int | str, ...]) -> str:
    """`bars[0]`, without the names that pydantic adds for the members of a union."""
    if not location:
        return ""
    return str(location[0]) + "".join(f"[{part}]" for part in location[1:] if type(part) is int)


def require_one(spec: Spec, *names: str) -> None:
    given = [name for name in names if getattr(spec, name) is not None]
    if len(given) != 1:
        raise InputError(f"give {'only ' if given else ''}one of {' and '.join(names)}")


Options = TypeVar("Options", bound=Spec)


@functools.cache
def _defaults(kind: type[Spec]) -> Spec:
    return kind()


def read_options(kind: type[Options], options: Mapping[str, object] | None, owner: str) -> Options:
    """A method's or model's own options, checked."""
    if options is not None and not isinstance(options, Mapping):
        raise InputError(f"options of {owner}: {shown(options)} is not a dict of names and values")
    if not options:
        return cast(Options, _defaults(kind))
    with errors_from(f"options of {owner}"):
        return kind(**{str(key): value for key, value in options.items()})


class NoOptions(Spec):
    """For a method or model that has none."""
