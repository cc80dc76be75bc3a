"""Materials by the name of their grade, with specified or expected strengths."""

import re
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

import numpy as np
from pydantic import model_validator

from fibersec.common.errors import InputError, shown, suggestion
from fibersec.common.spec import Spec

Keys = Mapping[str, float | str]


class Grade(NamedTuple):
    specified: Keys
    expected: Keys | None  # those that differ
    source: str


def _bar(
    fy: float, fu: float, strain: float, expected: tuple[float, float] | None, source: str
) -> Grade:
    keys = {"fy": fy, "fu": fu, "ultimate_strain": strain}
    return Grade(keys, expected and {"fy": expected[0], "fu": expected[1]}, source)


def _metric(fy: float, fu: float, strain: float, source: str) -> Grade:
    return _bar(fy, fu, strain, (round(1.1 * fy), round(1.1 * fu)), source)


_EN, _GB = "EN 1992-1-1, Annex C; expected values from memory", "GB 1499.2, from memory"
_ASTM = "ASTM's metric values and ACI 318-19, Table A.9.1, from memory"
_STRAND = {"fy": 1676, "fu": 1862, "modulus": 196_501, "ultimate_strain": 0.035}
_STEELS = {
    "B500A": _metric(500, 525, 0.025, _EN),
    "B500B": _metric(500, 540, 0.05, _EN),
    "B500C": _metric(500, 575, 0.075, _EN),
    "HRB400": _metric(400, 540, 0.075, _GB),
    "HRB400E": _metric(400, 540, 0.09, _GB),
    "HRB500": _metric(500, 630, 0.075, _GB),
    "HRB500E": _metric(500, 630, 0.09, _GB),
    "A615 Grade 60": _bar(420, 550, 0.07, (483, 731), _ASTM),
    "A615 Grade 80": _bar(550, 690, 0.06, None, _ASTM),
    "A706 Grade 60": _bar(420, 550, 0.09, (476, 655), _ASTM),
    "A706 Grade 80": _bar(550, 690, 0.095, (586, 772), _ASTM),
    "strand 270": Grade(
        {**_STRAND, "hardening": "power"}, None, "low relaxation; its rupture strain from memory"
    ),
}
_EN_CUBES = {
    12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85,
    80: 95, 90: 105,
}  # fmt: skip


def _spelling(name: str) -> str:
    return re.sub(r"astm|grade|gr|[\s_.()-]", "", name.lower())


def steel_grade(name: str) -> Grade:
    for known, grade in _STEELS.items():
        if _spelling(known) == _spelling(name):
            return grade
    raise InputError(f"grade: {shown(name)} is not a known steel; {suggestion(name, _STEELS)}")


def _chinese(cube: int) -> Grade:
    ratio = 0.79 if cube < 60 else np.interp(cube, (60, 70, 80), (0.833, 0.857, 0.875))
    scatter = np.interp(cube, (30, 40, 50, 60), (0.172, 0.156, 0.149, 0.141))
    fc = round(float(cube * ratio), 2)
    mean = round(float(fc / (1 - 1.645 * scatter)), 2)
    return Grade({"fc": fc}, {"fc": mean}, "GB 50010's cube as a cylinder, from memory")


def concrete_grade(name: str) -> Grade:
    pattern = r"(gb)?c(\d{2,3})(?:/(\d+)|(cube|gb)|(cylinder))?"
    if found := re.fullmatch(pattern, _spelling(name)):
        size, is_cube = int(found[2]), bool(found[1] or found[4])
        if not (is_cube or found[3] or found[5]):
            raise InputError(
                f"grade: {shown(name)} is a cube strength in China, and often a cylinder's "
                f"elsewhere; write 'GB C{size}' or 'C{size} cylinder', or a class like 'C30/37'"
            )
        if found[5] and not is_cube:
            source = "ACI 318-19, Table A.9.1, from memory"
            return Grade({"fc": size}, {"fc": round(1.3 * size, 2)}, source)
        if found[3] and not is_cube and _EN_CUBES.get(size) == int(found[3]):
            return Grade({"fc": size}, {"fc": size + 8}, "EN 1992-1-1, Table 3.1")
        if is_cube and not (found[3] or found[5]) and size in range(15, 85, 5):
            return _chinese(size)
    raise InputError(
        f"grade: {shown(name)} is not a known concrete; write it like 'C30/37', 'GB C40' or "
        "'C40 cylinder'"
    )


class Graded(Spec):
    """A grade stands for the strength, and for any other of its keys that is left out."""

    _strength: ClassVar[str] = "fy"

    grade: str | None = None
    expected: bool | None = None

    @classmethod
    def _grade(cls, name: str) -> Grade:
        return (concrete_grade if cls._strength == "fc" else steel_grade)(name)

    @classmethod
    def _keys_of(cls, name: str, expected: bool) -> dict[str, object]:
        grade = cls._grade(name)
        if expected and grade.expected is None:
            raise InputError(f"expected: {shown(name)} has no expected values; give the strengths")
        if "hardening" in grade.specified and "hardening" not in cls.model_fields:
            raise InputError(f"grade: {shown(name)} is for longitudinal bars only")
        keys = {**grade.specified, **(grade.expected or {} if expected else {})}
        keys["rupture_strain"] = keys.get("ultimate_strain", 0.0)
        return {key: value for key, value in keys.items() if key in cls.model_fields}

    @model_validator(mode="before")
    @classmethod
    def _filled(cls, fields: object) -> object:
        fields = {"grade": fields} if isinstance(fields, str) else fields
        if not isinstance(fields, dict):
            return fields
        name, expected = fields.get("grade"), fields.get("expected")
        if not isinstance(name, str):
            if expected:
                raise InputError("expected: picks a grade's values; add the grade, or remove it")
            return fields
        if cls._strength in fields:
            raise InputError(f"give only one of grade and {cls._strength}")
        if not isinstance(expected, bool | None):
            raise InputError(f"expected: {shown(expected)} is not true or false")
        return {**cls._keys_of(name, bool(expected)), **fields}

    def _implied(self) -> Mapping[str, object]:
        return self._keys_of(self.grade, bool(self.expected)) if self.grade else {}


def as_used(material: Graded) -> tuple[str, float, str]:
    """Its grade with the kind of its values, its strength, and their source."""
    name = str(material.grade)
    kind = "expected" if material.expected else "specified"
    return f"{name}, {kind}", getattr(material, material._strength), material._grade(name).source
