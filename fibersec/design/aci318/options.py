"""What ACI 318's check of a column can be told."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from fibersec.codes.aci318.editions import EDITIONS, INCH_POUND, METRIC, Edition
from fibersec.common.errors import InputError
from fibersec.common.fields import Measure, Pair
from fibersec.design.framing import SharedOptions
from fibersec.design.survey import Survey
from fibersec.detailing.sizes import is_us_size
from fibersec.member.slender.aci318 import AciOptions

Index = Annotated[float, Measure("number", 0, 10)]


class Options(SharedOptions, AciOptions):
    edition: Literal["inch-pound", "metric"] | None = None
    stability_index: Pair[Index] | None = None
    storey_ratio: Pair[Index] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stability_index and self.storey_ratio:
            raise InputError("give only one of stability_index and storey_ratio")
        return self

    def edition_for(self, survey: Survey) -> Edition:
        """By the bars' sizes, so that the units in which they were typed play no part."""
        if self.edition:
            return EDITIONS[self.edition]
        return INCH_POUND if all(map(is_us_size, survey.bar_sizes)) else METRIC
