"""Numbers that may carry a unit, such as "20 in" or "2000kN", read into N and mm."""

import functools
import math
import numbers
import re
from typing import TYPE_CHECKING

from fibersec import units as u
from fibersec.common.errors import InputError, shown
from fibersec.common.limits import MAX_QUANTITY_CHARACTERS

if TYPE_CHECKING:
    import pint

_METRIC_LENGTHS = {"mm": u.mm, "cm": u.cm, "m": u.m}
_US_LENGTHS = {"in": u.inch, "inch": u.inch, "inches": u.inch, "ft": u.ft, "feet": u.ft}
_LENGTHS = _METRIC_LENGTHS | _US_LENGTHS
_KGF = 9.80665
_FORCES = {
    "n": u.N, "dan": 10 * u.N, "kn": u.kN, "mn": u.MN, "lb": u.lbf, "lbs": u.lbf, "lbf": u.lbf,
    "k": u.kip, "kip": u.kip, "kips": u.kip, "kg": _KGF, "kgf": _KGF, "t": 9806.65, "tf": 9806.65,
    "tonf": 9806.65, "tonne": 9806.65, "tonnes": 9806.65,
}  # fmt: skip
# A single letter goes only with its own system's lengths, so that "km" is no moment.
_PAIRS = [
    (force, length)
    for force in _FORCES
    for length in {"k": _US_LENGTHS, "t": _METRIC_LENGTHS}.get(force, _LENGTHS)
]
# The usual units are looked up here, as loading Pint takes half a second.
_USUAL = {
    "length": _LENGTHS | {'"': u.inch, "″": u.inch},
    "area": {f"{name}2": size**2 for name, size in _LENGTHS.items()},
    "force": _FORCES,
    "moment": {
        spelling: _FORCES[f] * _LENGTHS[n]
        for f, n in _PAIRS
        for spelling in (f + n, n + f)
        # With the length first, "MN" would be a moment and "mMN" would equal "mmN".
        if spelling == f + n or f not in ("n", "mn")
    },
    "stress": {
        "mpa": 1.0, "gpa": u.GPa, "kpa": 1e-3, "psi": u.psi, "ksi": u.ksi, "psf": u.psi / 144,
        "ksf": u.ksi / 144, **{f"{f}/{n}2": _FORCES[f] / _LENGTHS[n] ** 2 for f, n in _PAIRS},
    },
    "curvature": {f"{one}/{n}": 1 / b for n, b in _LENGTHS.items() for one in ("", "1", "rad")},
    "number": {"%": 0.01},
    "angle": {"deg": 1.0, "°": 1.0},
}  # fmt: skip
_BASE = {
    "length": "mm", "area": "mm**2", "force": "N", "moment": "N*mm", "stress": "MPa",
    "curvature": "1/mm",
}  # fmt: skip
_EXAMPLE = {
    "length": "500 mm", "area": "314 mm2", "force": "2000 kN", "moment": "300 kN-m",
    "stress": "40 MPa", "curvature": "0.02 /m", "number": "0.004", "angle": "30",
}  # fmt: skip
_NUMBER = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FRACTION = re.compile(r"([-+]?)(?:(\d+)[\s-]+)?(\d+)\s*/\s*(\d+)\s*(.*)", re.DOTALL)
_FRACTION_SIGNS = str.maketrans(
    {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
# No column carries millinewtons: such a unit is a slip, and would make a load vanish.
_BELOW_A_NEWTON = re.compile(r"(?<![^\W\d_])[dcmuµμnpfazy]N")
# Names with one-digit powers only, so that Pint is never handed arithmetic.
_PLAIN_UNIT = re.compile(r"/?[^\W\d]+(\^?[1-4])?([*/][^\W\d]+(\^?[1-4])?){0,3}")


@functools.cache
def _registry() -> "pint.UnitRegistry[float]":
    import pint

    return pint.UnitRegistry()


def _spelling(unit: str) -> str:
    return re.sub(r"[\s*·⋅∙•×.^_-]", "", unit).replace("²", "2").lower()


def usual_kind(unit: str) -> str:
    """The kind of quantity that a usual unit measures, or "". It does not load Pint."""
    spelling = _spelling(unit)
    return next((kind for kind, sizes in _USUAL.items() if spelling in sizes), "")


def unit_size(unit: str, kind: str) -> float:
    """How many N and mm one `unit` is."""
    unit = unit.strip().replace("²", "2").replace("**", "^")
    if _BELOW_A_NEWTON.search(unit):
        raise InputError(f"{shown(unit)} holds a fraction of a newton; write MN, kN, daN or N")
    usual = _USUAL[kind].get(_spelling(unit))
    if usual is not None:
        return usual
    if kind in ("force", "moment", "stress") and re.search(r"\btons?\b", unit, re.IGNORECASE):
        raise InputError(f"{shown(unit)} may be metric or US tons; write tonf if metric, or kip")
    product = re.sub(r"[\s·⋅-]+", "*", unit)
    if kind in _BASE and len(unit) <= MAX_QUANTITY_CHARACTERS and _PLAIN_UNIT.fullmatch(product):
        import pint

        expression = re.sub(r"\^?([1-4])", r"**\1", product)
        try:
            one = _registry().Quantity(1.0, "1" * expression.startswith("/") + expression)
            return float(one.to(_BASE[kind]).magnitude)
        except (pint.PintError, ValueError, TypeError, AssertionError):  # the last for dB2
            pass
    raise InputError(f"{shown(unit)} is not a unit of {kind}; write it like '{_EXAMPLE[kind]}'")


def is_unit(text: str, kind: str) -> bool:
    try:
        return text[:1].isalpha() and unit_size(text, kind) > 0
    except InputError:
        return False


def parse_quantity(value: object, kind: str) -> float:
    """A finite number in N and mm. In text, a force or moment other than 0 needs its unit."""
    if type(value) is float:
        number = value
    elif isinstance(value, str):
        number = _parse_text(value, kind)
    elif isinstance(value, int | numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
    else:
        raise InputError(f"{shown(value)} is not a number; write it like '{_EXAMPLE[kind]}'")
    if not math.isfinite(number):
        raise InputError(f"{shown(value)} is not finite; give a finite number")
    return number


def _parse_text(text: str, kind: str) -> float:
    if len(text) > MAX_QUANTITY_CHARACTERS:
        raise InputError(f"{shown(text)} is longer than {MAX_QUANTITY_CHARACTERS} characters")
    tidy = text.replace("−", "-").translate(_FRACTION_SIGNS).strip()
    if kind == "length" and (fraction := _FRACTION.fullmatch(tidy)):
        return _fractional_length(text, *fraction.groups())
    match = _NUMBER.fullmatch(tidy)
    if not match:
        raise InputError(f"{shown(text)} is not a number; write it like '{_EXAMPLE[kind]}'")
    digits, unit = match.groups()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"the comma in {shown(text)} may mark decimals or thousands; "
            "use a decimal point, or no separator"
        )
    number = float(digits.replace(",", "."))
    if unit:
        return number * unit_size(unit, kind)
    if kind in ("force", "moment") and number != 0:
        large, small = ("kN", "N") if kind == "force" else ("kN-m", "N-mm")
        raise InputError(
            f"{shown(text)} needs a unit, as {small} and {large} are both plausible; "
            f"write {digits}{large} or {digits}{small}"
        )
    return number


def _fractional_length(
    text: str, sign: str, whole: str | None, above: str, below: str, unit: str
) -> float:
    # "11/2" is as likely a slip for "1 1/2", and a bare "3/4" is not meant in mm.
    if int(above) >= int(below) or not unit:
        raise InputError(
            f"{shown(text)} is not a proper fraction with a unit; write it like '3/4 in' or "
            "'1 1/2 in'"
        )
    size = (int(whole or 0) + int(above) / int(below)) * unit_size(unit, "length")
    return -size if sign == "-" else size
