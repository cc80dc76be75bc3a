"""How a column stands in its frame, and the options that both codes share."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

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


def _unless_ordinary(word: str | None) -> str | None:
    return None if word == "ordinary" else word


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
    seismic: Annotated[str | None, AfterValidator(_unless_ordinary)] = None
    middle_spacing: Spacing | None = None
    end_length: Size | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse(self._conflicts())
        return self

    @property
    def adds_sway(self) -> bool:
        return not (all(self.braced) or self.sway_included)

    def _conflicts(self) -> Iterator[Problem]:
        sways = not all(self.braced)
        if self.restraint and self.effective_length_factor:
            yield "restraint", "gives the effective_length_factor; give only one of them"
        if sways and self.sway_included is None:
            yield "sway_included", "say whether the moments already hold the frame's sway"
        if not sways and self.sway_included is False:
            yield "sway_included", "a braced column has no sway to add; say that it is not braced"
        factors = zip(self.effective_length_factor or (0, 0), self.braced, strict=True)
        swaying = [factor for factor, braced in factors if not braced]
        if self.sway_included is False and not self.restraint and min(swaying, default=1) < 1:
            yield (
                "effective_length_factor",
                "an unbraced column needs one of at least 1, or its ends' restraint",
            )
        if self.sway_included and set(swaying) - {0, 1}:
            yield (
                "effective_length_factor",
                "is 1 where the moments hold the sway; leave it out, or have the sway added here",
            )
        if (self.middle_spacing is None) != (self.end_length is None):
            yield "middle_spacing", "and end_length go together; give both, or neither"


SEISMIC_OPTIONS = {"seismic_cases", "beam_share", "q0", "period_ratio", "steel_class", "at_base"}
SWAY_OPTIONS = {"stability_index", "storey_ratio"}


class SharedOptions(Spec):
    aggregate_size: Annotated[float, Measure("length", 4, 150)] | None = None
    seismic_cases: Names = ()
    beam_share: Fraction = 1.0
