"""How a column stands in its frame, and the options that both codes share."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from fibersec.common.errors import Problem, refuse
from fibersec.common.fields import Fraction, Measure, Pair, Parts, Size, Spacing, as_pair
from fibersec.common.spec import Spec

Length = Annotated[
    float, Measure("length", 200, 1e6, "were metres or feet meant? Write it like '3.2 m'")
]
Factor = Annotated[float, Measure("number", 0.5, 20)]
Flexibility = Annotated[float, Measure("number", 0, 1e6)]


def _for_both_axes(given: object) -> object:
    """One value, or (top, bottom), serves both."""
    pair = as_pair(given)
    return pair if any(isinstance(one, list | tuple) for one in pair) else (pair, pair)


def as_list(given: object) -> object:
    """Of one name or several. A name may be a number."""
    items = given if isinstance(given, list | tuple) else [given]
    return [str(one).strip() if type(one) in (str, int) else one for one in items]


Names = Annotated[Parts[str], BeforeValidator(as_list)]


class Framing(Spec):
    """Each pair is for bending about x, which Mx does, and then about y."""

    length: Pair[Length] | None = None
    effective_length_factor: Pair[Factor] | None = None
    restraint: Annotated[Pair[Pair[Flexibility]], BeforeValidator(_for_both_axes)] | None = None
    braced: Pair[bool] = (True, True)
    sway_included: bool | None = None
    seismic: str | None = None
    middle_spacing: Spacing | None = None
    end_length: Size | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse(self._conflicts())
        return self

    def _conflicts(self) -> Iterator[Problem]:
        sways = not all(self.braced)
        if self.restraint and self.effective_length_factor:
            yield "restraint", "gives the effective_length_factor; give only one of them"
        if sways and self.sway_included is None:
            yield "sway_included", "say whether the moments already hold the frame's sway"
        if not sways and self.sway_included is False:
            yield "sway_included", "a braced column has no sway to add; say that it is not braced"
        if sways and self.sway_included is False:
            factors = zip(self.effective_length_factor or (0, 0), self.braced, strict=True)
            if not self.restraint and any(factor < 1 and not braced for factor, braced in factors):
                yield (
                    "effective_length_factor",
                    "an unbraced column needs one of at least 1, or its ends' restraint",
                )
        if (self.middle_spacing is None) != (self.end_length is None):
            yield "middle_spacing", "and end_length go together; give both, or neither"


class SharedOptions(Spec):
    aggregate_size: Annotated[float, Measure("length", 4, 150)] | None = None
    seismic_cases: Names = ()
    beam_share: Fraction = 1.0
