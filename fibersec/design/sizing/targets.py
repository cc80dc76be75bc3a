"""What a section must reach, under each of the axial loads and angles."""

import inspect
import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fibersec.analysis.curvature import moment_curvature
from fibersec.common.errors import CapacityError, InputError, refuse, shown
from fibersec.common.fields import ANGLE, FORCE, Measure, Size
from fibersec.common.spec import Spec
from fibersec.common.summary import quantity
from fibersec.design.check import check_column
from fibersec.design.sizing.choices import listed, stepped
from fibersec.member.assess.assessment import assess
from fibersec.member.assess.cautions import beyond_the_tests
from fibersec.member.slender.capacity import slender_capacity
from fibersec.member.supports import Support
from fibersec.section.section import Section

_LOADS_IN_A_RANGE, _ANGLES_IN_A_RANGE = 5, 7


class Outcome(NamedTuple):
    """What a choice makes of one target, under the load and angle that are worst for it.

    Attributes:
        target: "ductility", "drift", "moment", "squash", "slender", "column" or "function".
        required: What was asked for, in N and mm. For a column or a function it is 1.
        achieved: The same kind of value; for a column, 1 over its utilisation.
        kind: The kind of quantity, such as "force"; "" for a plain number.
        where: That load and angle, or the governing check.
        fault: Why it fails whatever its value, such as a failure in shear; or "".
    """

    target: str
    required: float
    achieved: float
    kind: str = ""
    where: str = ""
    fault: str = ""

    @property
    def margin(self) -> float:
        """`achieved` over `required`, less 1."""
        return self.achieved / self.required - 1

    @property
    def is_met(self) -> bool:
        """Whether the target is reached."""
        return self.achieved >= self.required and not self.fault


@dataclass
class Remarks:
    cautions: list[str] = field(default_factory=list)  # of a model's or a method's range
    warnings: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)


def values_of(name: str, given: object, measure: Measure, count: int) -> tuple[float, ...]:
    found: list[float] = []
    for one in listed(given):
        is_range = isinstance(one, str) and ".." in one
        own = stepped(str(one), measure.kind, count) if is_range else [one]
        found += [measure.argument(name, value) for value in own]
    if not found:
        raise InputError(f"{name}: is an empty list; give at least one")
    return tuple(dict.fromkeys(found))


def _require_arguments(
    name: str, function: Callable[..., object], given: Mapping[str, Any], ours: Sequence[str]
) -> None:
    if taken := next((key for key in ours if key in given), None):
        raise InputError(f"{name}: leave out {taken}, which the search gives")
    try:
        inspect.signature(function).bind(**dict.fromkeys(ours), **given)
    except TypeError as error:
        raise InputError(
            f"{name}: {error}; these are the arguments of {function.__name__}"
        ) from None


class Targets(Spec):
    axial: tuple[float, ...]
    angle: tuple[float, ...]
    ductility: Annotated[float, Measure("number", 1, 1000)] | None = None
    drift: (
        Annotated[float, Measure("number", 1e-4, 0.3, "", "a drift is a ratio, such as 0.03")]
        | None
    ) = None
    estimate: Literal["best", "low"] = "best"
    length: Size | None = None
    support: Support = "cantilever"
    moment: (
        Annotated[float, Measure("moment", 1e4, 1e20, "it is in N·mm, or write '300 kN-m'")] | None
    ) = None
    squash: (
        Annotated[float, Measure("force", 1e4, 1e15, "it is in N, or write '9000 kN'")] | None
    ) = None
    slender: dict[str, Any] | None = None
    column: dict[str, Any] | None = None
    function: Callable[..., object] | None = None

    @classmethod
    def read(cls, axial: object, angle: object, **others: Any) -> Self:
        axial = values_of("axial", axial, FORCE, _LOADS_IN_A_RANGE)
        return cls(
            axial=axial, angle=values_of("angle", angle, ANGLE, _ANGLES_IN_A_RANGE), **others
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not any(getattr(self, name) is not None for name in _OUTCOMES):
            raise InputError(f"give a target: {', '.join(_OUTCOMES)}")
        if self.drift and not self.length:
            refuse([("length", "a drift needs the column's clear height")])
        if not self.drift and (
            self.length or self.estimate != "best" or self.support != "cantilever"
        ):
            raise InputError(
                "length, support and estimate belong to a drift; give one, or drop them"
            )
        if self.slender is not None:
            _require_arguments(
                "slender", slender_capacity, self.slender, ("section", "angle", "axial")
            )
            if max(self.axial) <= 0:
                refuse(
                    [("axial", "a slender column's target is its load; give one in compression")]
                )
        if not self.takes_loads and (self.axial, self.angle) != ((0,), (0,)):
            raise InputError("axial and angle play no part in these targets; leave them out")
        if self.column is not None:
            _require_arguments("column", check_column, self.column, ("section",))
        return self

    @property
    def takes_loads(self) -> bool:
        return bool(self.ductility or self.drift or self.moment or self.slender or self.function)

    @property
    def uses_the_model(self) -> bool:
        """A code's check ignores the confinement model, and so its range."""
        by_code = (self.slender or {}).get("method") in ("aci318", "ec2")
        ignoring = {"column", *["slender"] * by_code}
        return any(getattr(self, name) is not None for name in _OUTCOMES.keys() - ignoring)

    def outcomes(self, section: Section, remarks: Remarks) -> tuple[Outcome, ...]:
        asked = (find for name, find in _OUTCOMES.items() if getattr(self, name) is not None)
        return tuple(find(self, section, remarks) for find in asked)

    def worst(
        self,
        wanted: Outcome,
        value: Callable[[float, float], tuple[float, str]],
        loads: Sequence[float] = (),
    ) -> Outcome:
        """`value` gives what is achieved under a load and an angle, and any fault."""

        def each() -> Iterator[Outcome]:
            for axial, angle in itertools.product(loads or self.axial, self.angle):
                try:
                    achieved, fault = value(axial, angle)
                except CapacityError as error:
                    achieved, fault = 0.0, str(error)
                where = f"{quantity(axial, 'force')}, {angle:g}°"
                yield wanted._replace(achieved=achieved, where=where, fault=fault)

        return min(each(), key=lambda one: (not one.fault, one.achieved))


def _ductility(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    def value(axial: float, angle: float) -> tuple[float, str]:
        curve = moment_curvature(section, axial, angle, 2)
        if curve.strength_loss:
            remarks.warnings.append(
                "the moment falls by over 20% before the ultimate state that gives the ductility"
            )
        return curve.ductility or 0.0, "" if curve.ductility else "its curve has no yield point"

    return own.worst(Outcome("ductility", own.ductility or 0, 0), value)


def _drift(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    def value(axial: float, angle: float) -> tuple[float, str]:
        found = assess(section, axial, length=own.length or 0, angle=angle, support=own.support)
        beyond = [*section.layout.cautions, *beyond_the_tests(found.response)]
        remarks.cautions += beyond
        remarks.warnings += [text for text in found.warnings if text not in beyond]
        remarks.not_checked += found.not_checked
        moved = found.ultimate_range[0] if own.estimate == "low" else found.ultimate_displacement
        return moved / found.length, f"it fails in {found.mode}" * (found.mode != "flexure")

    return own.worst(Outcome("drift", own.drift or 0, 0, "percent"), value)


def _moment(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    def value(axial: float, angle: float) -> tuple[float, str]:
        return moment_curvature(section, axial, angle, 2, hold="moment").peak.moment, ""

    return own.worst(Outcome("moment", own.moment or 0, 0, "moment"), value)


def _squash(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    return Outcome("squash", own.squash or 0, section.assembly.axial_range[1], "force")


def _slender(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    def value(_: float, angle: float) -> tuple[float, str]:
        found = slender_capacity(section, angle=angle, **own.slender or {})
        remarks.cautions += [
            text for text in found.warnings if text not in found.member.out_of_plane
        ]
        remarks.warnings += [text for text in found.warnings if text in found.member.out_of_plane]
        remarks.not_checked += found.not_checked
        return found.capacity, ""

    return own.worst(Outcome("slender", max(own.axial), 0, "force"), value, [max(own.axial)])


def _column(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    found = check_column(section, **own.column or {})
    remarks.warnings += found.warnings
    remarks.not_checked += found.not_checked
    return Outcome("column", 1.0, 1 / max(found.utilisation, 1e-9), "", found.governing.name)


def _function(own: Targets, section: Section, remarks: Remarks) -> Outcome:
    assert own.function is not None
    function, parameters = own.function, inspect.signature(own.function).parameters.values()
    takes_loads = sum(one.default is one.empty for one in parameters) > 1

    def value(axial: float, angle: float) -> tuple[float, str]:
        found = function(section, axial, angle) if takes_loads else function(section)
        if not isinstance(found, Real | np.bool_) or math.isnan(found):
            raise TypeError(f"function: it must return True, False or a number, not {shown(found)}")
        return float(found), ""

    worst = own.worst(Outcome("function", 1.0, 0), value, () if takes_loads else own.axial[:1])
    return worst if takes_loads else worst._replace(where="")


_OUTCOMES = {
    "ductility": _ductility,
    "drift": _drift,
    "moment": _moment,
    "squash": _squash,
    "slender": _slender,
    "column": _column,
    "function": _function,
}
