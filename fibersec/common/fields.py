"""The kinds of number that input holds, each with its plausible range."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import core_schema

from fibersec.common.errors import InputError, shown
from fibersec.common.limits import MAX_PARTS, MAX_VERTICES
from fibersec.common.quantities import parse_quantity

_UNITS = {"length": " mm", "area": " mm²", "stress": " MPa"}


def _cure(hint: str, value: object) -> str:
    """What is said of a bare number does not help one that has its unit."""
    has_unit = isinstance(value, str) and value.rstrip()[-1:].isalpha()
    return f"; {hint}" if hint and not (has_unit and "bare" in hint) else ""


@dataclass(frozen=True)
class Measure:
    """Reads a quantity and checks its range. Serves as a pydantic field and for arguments."""

    kind: str = "number"
    low: float = -math.inf
    high: float = math.inf
    if_low: str = ""
    if_high: str = ""
    whole: bool = False

    def read(self, value: object) -> float:
        if type(value) is float and self.low < value < self.high and not self.whole:
            return value
        number = parse_quantity(value, self.kind)
        unit = _UNITS.get(self.kind, "")
        if number < self.low:
            cure = _cure(self.if_low, value) if number > 0 else ""
            raise InputError(f"{shown(value)} is below the least, {self.low:g}{unit}{cure}")
        if number > self.high:
            cure = _cure(self.if_high, value)
            raise InputError(f"{shown(value)} is above the limit of {self.high:g}{unit}{cure}")
        if self.whole and number != int(number):
            raise InputError(f"{shown(value)} is not a whole number; round it")
        return int(number) if self.whole else number

    def argument(self, name: str, value: object) -> float:
        try:
            return self.read(value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def __get_pydantic_core_schema__(
        self, source: object, handler: object
    ) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: object, handler: object) -> JsonSchemaValue:
        ends = {"minimum": self.low, "maximum": self.high}
        limits: JsonSchemaValue = {key: end for key, end in ends.items() if math.isfinite(end)}
        if self.kind == "number":
            return {"type": "integer" if self.whole else "number", **limits}
        unit = _UNITS.get(self.kind) or {"force": " N", "moment": " N·mm"}.get(
            self.kind, " degrees"
        )
        described = {"description": f"In{unit}, or text with its unit", "x-kind": self.kind}
        return {"type": ["number", "string"], **limits, **described}


def whole_number(name: str, value: object, low: int, high: int) -> int:
    if type(value) is int and low <= value <= high:
        return value
    return int(Measure(low=low, high=high, whole=True).argument(name, value))


def as_pair(value: object) -> Sequence[object]:
    """One value stands for both."""
    return value if isinstance(value, list | tuple) else (value, value)


_METRES = "were metres or inches meant? A bare length is in mm, or write it like '0.5 m'"
_KSI = "were ksi meant? A bare stress is in MPa, or write it like '5 ksi'"
_PSI = "were psi or Pa meant? A bare stress is in MPa, or write it like '5000 psi'"
_GPA = "were GPa or ksi meant? A bare modulus is in MPa, or write it like '200 GPa'"
_PERCENT = "was percent or microstrain meant? A strain is a plain ratio, such as 0.002"

FORCE = Measure("force", -1e15, 1e15)
MOMENT = Measure("moment", -1e20, 1e20)
ANGLE = Measure("angle", -1e6, 1e6)
SIZE = Measure("length", 20, 1e6, _METRES)
COORDINATE = Measure("length", -1e9, 1e9)
STRAIN = Measure("number", 1e-6, 0.5, "", _PERCENT)
DIAMETER = Measure("length", 1.5, 200, _METRES)
PRESSURE = Measure("stress", 0, 1000, "", _PSI)

Size = Annotated[float, SIZE]
Coordinate = Annotated[float, COORDINATE]
Distance = Annotated[float, Measure("length", 0, 1e6)]
Spacing = Annotated[float, Measure("length", 5, 1e5, _METRES)]
Thickness = Annotated[float, Measure("length", 0.01, 100, _METRES)]
Area = Annotated[float, Measure("area", 2, 1e5, "were in² meant? Write it like '0.79 in2'")]
Angle = Annotated[float, ANGLE]
Strain = Annotated[float, STRAIN]
PeakStrain = Annotated[float, Measure("number", 0.0005, 0.02, "", _PERCENT)]
Stress = Annotated[float, Measure("stress", 0, 5000, "", _PSI)]
LateralStress = Annotated[float, PRESSURE]
ConcreteStrength = Annotated[float, Measure("stress", 8, 250, _KSI, _PSI)]
ConcreteModulus = Annotated[float, Measure("stress", 1000, 1.5e5, _GPA, _PSI)]
SteelStrength = Annotated[float, Measure("stress", 130, 3000, _KSI, _PSI)]
SteelModulus = Annotated[float, Measure("stress", 5e4, 4e5, _GPA, _PSI)]
Fraction = Annotated[float, Measure("number", 0, 1)]
PartialFactor = Annotated[float, Measure("number", 0.5, 3)]
Count = Annotated[int, Measure(low=1, high=10_000, whole=True)]

Item = TypeVar("Item")
Point = tuple[Coordinate, Coordinate]
Pair = Annotated[tuple[Item, Item], BeforeValidator(as_pair)]
Parts = Annotated[Sequence[Item], Field(max_length=MAX_PARTS), AfterValidator(tuple)]
Many = Annotated[Sequence[Item], Field(max_length=MAX_VERTICES), AfterValidator(tuple)]
