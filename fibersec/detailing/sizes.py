"""Bar sizes: a diameter, or a designation such as "#8", "25M" or "H20"."""

import math
import re
from typing import Annotated

from pydantic import PlainValidator, WithJsonSchema

from fibersec.common.errors import InputError, shown
from fibersec.common.fields import DIAMETER
from fibersec.units import inch

# ASTM A615: nominal diameter (in) and area (in²)
_US_BARS = {
    "#3": (0.375, 0.11), "#4": (0.5, 0.20), "#5": (0.625, 0.31), "#6": (0.75, 0.44),
    "#7": (0.875, 0.60), "#8": (1.0, 0.79), "#9": (1.128, 1.00), "#10": (1.27, 1.27),
    "#11": (1.41, 1.56), "#14": (1.693, 2.25), "#18": (2.257, 4.00),
}  # fmt: skip

# CSA G30.18: nominal diameter (mm) and area (mm²)
_CANADIAN_BARS = {
    "10M": (11.3, 100.0), "15M": (16.0, 200.0), "20M": (19.5, 300.0), "25M": (25.2, 500.0),
    "30M": (29.9, 700.0), "35M": (35.7, 1000.0), "45M": (43.7, 1500.0), "55M": (56.4, 2500.0),
}  # fmt: skip
_NAMED_BARS = {
    name: (diameter * inch, area * inch**2) for name, (diameter, area) in _US_BARS.items()
} | _CANADIAN_BARS
# A diameter sign, or the letters that drawings put before a diameter in mm.
_MARKED_DIAMETER = re.compile(r"(?:[Ø⌀∅Φϕ]|HA|HD|DB|RB|[HTYRNB])\s*(\d.*)", re.IGNORECASE)


def is_canadian_bar(text: str) -> bool:
    """These names would otherwise be read as metres."""
    return "".join(text.split()) in _CANADIAN_BARS


def _read_size(value: object) -> float | str:
    if not isinstance(value, str):
        return DIAMETER.read(value)
    name = "".join(value.split())
    if name in _NAMED_BARS:
        return name
    if name.startswith("#"):
        raise InputError(f"{shown(value)} is not a US bar size; use one of {', '.join(_US_BARS)}")
    if re.fullmatch(r"[1-9]\d?[Mm]", name):
        raise InputError(
            f"{shown(value)} is not a Canadian bar size; use one of {', '.join(_CANADIAN_BARS)}"
        )
    if re.fullmatch(r"[Dd]\d+", name):
        raise InputError(
            f"{shown(value)} has different areas in different countries; give its diameter in mm"
        )
    marked = _MARKED_DIAMETER.fullmatch(value.strip())
    return DIAMETER.read(marked[1] if marked else value)


BarSize = Annotated[
    float | str,
    PlainValidator(_read_size),
    WithJsonSchema(
        {
            "type": ["number", "string"],
            "description": 'In mm, or a size: "#8", "25M", "H20"',
            "x-kind": "length",
            "minimum": DIAMETER.low,
            "maximum": DIAMETER.high,
        }
    ),
]


def diameter_of(size: float | str) -> float:
    return _NAMED_BARS[size][0] if isinstance(size, str) else size


def area_of(size: float | str) -> float:
    return _NAMED_BARS[size][1] if isinstance(size, str) else math.pi * size**2 / 4


def is_us_size(diameter: float) -> bool:
    return any(abs(diameter - inches * inch) < 0.03 for inches, _ in _US_BARS.values())
