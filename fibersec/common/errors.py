"""The errors and warnings that fibersec raises."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

Problem = tuple[str, str]
"""Where (a dotted field name, or "") and what is wrong."""

MOST_PROBLEMS_SHOWN = 50


class FibersecError(Exception):
    """Base of every error that fibersec raises on purpose."""


class InputError(FibersecError, ValueError):
    """The input is wrong. The message names the field, the value and the cure."""

    def __init__(self, message: str, problems: Iterable[Problem] = ()) -> None:
        super().__init__(message)
        self._problems = tuple(problems) or (("", message),)


class NotApplicable(InputError):
    """A model or method does not cover this column. A comparison skips it, with the `reason`."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class CapacityError(FibersecError):
    """The section or column cannot carry the load."""


class RangeWarning(UserWarning):
    """A model is used outside the range it was calibrated on."""


def problems_of(error: FibersecError) -> tuple[Problem, ...]:
    return error._problems if isinstance(error, InputError) else (("", str(error)),)


def reason_of(error: FibersecError) -> str:
    return error.reason if isinstance(error, NotApplicable) else str(error)


def refuse(problems: Iterable[Problem], origin: str = "") -> None:
    """Raise one InputError that lists every problem, if there is any."""
    found = list(problems)
    if not found:
        return
    lines = [f"{where}: {what}" if where else what for where, what in found]
    if len(lines) > MOST_PROBLEMS_SHOWN:
        lines[MOST_PROBLEMS_SHOWN:] = [f"and {len(lines) - MOST_PROBLEMS_SHOWN} more"]
    text = lines[0] if len(lines) == 1 else "\n  ".join([f"{len(found)} problems", *lines])
    raise InputError(f"{origin}: {text}" if origin else text, found) from None


@contextmanager
def errors_from(origin: str) -> Iterator[None]:
    """Name `origin`, such as a file, in any InputError raised within."""
    try:
        yield
    except InputError as error:
        refuse(error._problems, origin)


@contextmanager
def errors_under(key: str) -> Iterator[None]:
    """Put the key of a table before the fields of any InputError raised within."""
    try:
        yield
    except InputError as error:
        refuse((f"{key}.{where}" if where else key, what) for where, what in error._problems)


def suggestion(word: object, known: Iterable[str]) -> str:
    """The cure for a misspelt word: the nearest known one, or else all of them."""
    names = list(known)
    close = difflib.get_close_matches(str(word)[:80].lower(), names, n=1)
    return f"did you mean '{close[0]}'?" if close else f"use one of: {', '.join(names)}"


def shown(value: object) -> str:
    """A user's value, cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def require_choice(field: str, value: object, known: Iterable[object]) -> None:
    choices = list(known)
    if value not in choices:
        cure = suggestion(value, map(str, choices))
        raise InputError(f"{field and f'{field}: '}{shown(value)} is not known; {cure}")


def missing_extra(extra: str, purpose: str) -> FibersecError:
    return FibersecError(
        f"{purpose} needs the '{extra}' extra: in fibersec's folder, run pip install \".[{extra}]\""
    )
