"""The keys of a section, and the checks between them."""

import copy
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fibersec.common.errors import Problem, refuse
from fibersec.common.fields import Distance, Fraction, Measure, Parts, Point, Strain
from fibersec.common.spec import Spec, given_fields
from fibersec.detailing.bars import BarLayout
from fibersec.detailing.profiles import Profile
from fibersec.detailing.shapes import Shape
from fibersec.detailing.systems import Embedded, System, is_retrofit
from fibersec.laws.concrete import Concrete
from fibersec.laws.custom import BarLaw
from fibersec.models.registry import find_model
from fibersec.section.keys import section_fields
from fibersec.section.regions import Region

_OF_THE_WHOLE = (
    "existing", "preload", "reference", "model", "model_options", "zoning", "weak_share",
    "core_ultimate_strain", "deduct_bars",
)  # fmt: skip


def _known_model(name: str) -> str:
    return name if name == "auto" else find_model(name, field="").name


def _as_details(column: object) -> object:
    """A whole `Section` may stand for the old column, or its file's keys."""
    if isinstance(column, Details):
        return given_fields(column)
    return section_fields(column) if isinstance(column, dict) else column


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
    profiles: Parts[Profile] = ()
    existing: Annotated["Details | None", BeforeValidator(_as_details)] = None
    preload: Annotated[float, Measure("force", 0, 1e12)] | None = None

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
        if self.preload and not (self.existing or any(map(is_retrofit, self.confinement))):
            yield "preload", "acts as a retrofit goes on; add existing, or a jacket of steel or FRP"
        if self.preload and self.preload < 5000:
            yield "preload", f"{self.preload:g} N is implausible; write kN like '800 kN'"
        if self.existing:
            yield from self._conflicts_with(self.existing)

    def _conflicts_with(self, old: "Details") -> Iterator[Problem]:
        if self.regions or old.regions:
            yield "existing", "needs a shape, and so does its jacket; regions will not do"
        if any(bars.prestress for bars in self.bars):
            yield "bars", "a jacket's cannot be prestressed"
        if not all(isinstance(system, Embedded) for system in old.confinement):
            yield "existing.confinement", "takes only ties, hoops and spirals"
        for name in _OF_THE_WHOLE:
            own = getattr(old, name)
            is_shared = own == getattr(self, name) and name not in ("existing", "preload")
            if own != Details.model_fields[name].default and not is_shared:
                yield f"existing.{name}", "belongs to the whole section; move it to the top level"
