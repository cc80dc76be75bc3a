"""The keys of a section, and the checks between them."""

import copy
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from fibersec.common.errors import Problem, refuse
from fibersec.common.fields import Distance, Fraction, Measure, Parts, Point, Strain
from fibersec.common.spec import Spec
from fibersec.detailing.bars import BarLayout
from fibersec.detailing.shapes import Shape
from fibersec.detailing.systems import System
from fibersec.laws.concrete import Concrete
from fibersec.laws.custom import BarLaw
from fibersec.models.registry import find_model
from fibersec.section.regions import Region


def _known_model(name: str) -> str:
    return name if name == "auto" else find_model(name, field="").name


class Details(Spec):
    """What the engineer describes. `Section` adds all that is built from it."""

    name: Annotated[str, Field(max_length=1000)] = ""
    cover: Distance | None = None
    model: Annotated[str, AfterValidator(_known_model)] = "auto"
    zoning: Literal["three", "two"] = "three"
    weak_share: Fraction = 0.5
    core_ultimate_strain: Strain | None = None
    deduct_bars: bool = True
    reference: Point | None = None
    mesh: Annotated[int, Measure(low=1, high=16, whole=True)] = 1
    model_options: Annotated[dict[str, object], AfterValidator(copy.deepcopy)] | None = None
    shape: Shape | None = None
    concrete: Concrete | None = None
    steel: BarLaw | None = None
    regions: Parts[Region] = ()
    bars: Parts[BarLayout] = ()
    confinement: Parts[System] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        refuse(self._conflicts())
        return self

    def _conflicts(self) -> Iterator[Problem]:
        if (self.shape is None) == (not self.regions):
            yield "shape", "give either a shape or regions"
        elif self.shape is not None and self.concrete is None:
            yield "concrete", "is missing; add it, with at least fc"
        if self.regions and self.confinement:
            yield "confinement", "has no effect on regions, whose laws are given; remove it"
        if not self.confinement and (self.model_options or self.core_ultimate_strain):
            yield "confinement", "is missing, so there is no core for the core's settings"
        if self.cover and self.cover < 2:
            yield "cover", f"{self.cover:g} mm is implausible; were metres or inches meant?"
