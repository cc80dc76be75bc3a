"""One choice built, weighed and held against the targets. All of it can go to a worker."""

import itertools
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fibersec.analysis.properties import DENSITY, steel_areas
from fibersec.common.errors import FibersecError, InputError, RangeWarning, problems_of, refuse
from fibersec.common.spec import fields_of
from fibersec.design.sizing.buildable import faults_of
from fibersec.design.sizing.choices import Dimension
from fibersec.design.sizing.targets import Outcome, Remarks, Targets
from fibersec.detailing.systems import Ties, Wrap
from fibersec.models.model import Model
from fibersec.models.registry import as_worker
from fibersec.section.paths import key_parts, with_value
from fibersec.section.section import Section, quiet_section

_WRAP_DENSITY = 1800e-6  # kg/m for each mm², as of carbon fibre
_MOST_KEPT = 1000
_SPACING = "confinement.0.spacing"


@dataclass(frozen=True, eq=False)
class Choice:
    """One section of a search.

    Attributes:
        system: Its confinement system's name, where several were compared.
        values: The keys that were varied, with its values, in mm and MPa.
        steel_mass: All its steel, in kg per metre, with no hooks or laps.
        transverse_mass: The part of that in ties, spirals, straps and jackets.
        wrap_mass: An FRP wrap's fibres, in kg per metre; 0 with none.
        outcomes: What it makes of each target.
        cautions: Where it lies outside a model's or a method's range.
        error: Why it could not be built or analysed; or "".
    """

    system: str
    values: Mapping[str, object]
    steel_mass: float = math.nan
    transverse_mass: float = math.nan
    wrap_mass: float = 0.0
    outcomes: tuple[Outcome, ...] = ()
    cautions: tuple[str, ...] = ()
    error: str = ""
    _base: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _order: tuple[float, ...] = field(default=(), repr=False)
    _faults: tuple[str, ...] = field(default=(), repr=False)  # against its being built
    _remarks: Remarks = field(default_factory=Remarks, repr=False)

    @property
    def mass(self) -> float:
        """Internal: what the choices are ranked by, in kg per metre."""
        return self._order[0]

    @property
    def passed(self) -> bool:
        """Whether it reaches every target."""
        return bool(self.outcomes) and all(outcome.is_met for outcome in self.outcomes)

    @property
    def margin(self) -> float:
        """The least of its outcomes' margins; -1 if it has none."""
        return min((outcome.margin for outcome in self.outcomes), default=-1.0)

    @property
    def section(self) -> Section:
        """The section, with the user's other values."""
        fields = self._base
        for key, value in self.values.items():
            fields = with_value(fields, key_parts(key), value)
        return quiet_section(fields)


def choices_of(system: str, section: Section, space: Sequence[Dimension]) -> Iterator[Choice]:
    base = fields_of(section)
    for parts in itertools.product(*space):
        yield Choice(
            system, {key: value for part in parts for key, value in part.items()}, _base=base
        )


def _weighed(choice: Choice, section: Section, scale: float = 1.0) -> Choice:
    """`scale` multiplies the transverse steel."""
    layout, (along, across) = section.layout, steel_areas(section)
    wraps = [system for system in section.confinement if isinstance(system, Wrap)]
    wrap = _WRAP_DENSITY * sum(one.thickness * one.layers * layout.figure.length for one in wraps)
    known = across = scale * across
    if math.isnan(across):  # straps that are given by their ratio
        known = layout.cores[0].measures.bindings[0].volume_ratio * layout.figure.area
    order = round(DENSITY * (along + known) + wrap, 9), round(layout.figure.area, 3)
    whole, ties = DENSITY * (along + across), DENSITY * across
    return replace(choice, steel_mass=whole, transverse_mass=ties, wrap_mass=wrap, _order=order)


def _failed(choice: Choice, error: object) -> Choice:
    return replace(choice, error=" ".join(str(error).split()))


@dataclass(eq=False)
class Trial:
    targets: Targets
    models: Sequence[Model]
    least_bars: float  # as a share of the section
    _tied: dict[str, Section] = field(default_factory=dict)  # sound ones, by their other values

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_tied": {}}

    def _weigh(self, choice: Choice) -> Choice:
        """One set of ties weighs as 1/spacing, so one section serves for all wider spacings."""
        others = {key: value for key, value in choice.values.items() if key != _SPACING}
        key, spacing = repr((choice.system, others)), choice.values.get(_SPACING)
        if (like := self._tied.get(key)) and isinstance(spacing, int | float):
            own = like.confinement[0]
            if isinstance(own, Ties) and spacing >= own.spacing:
                return _weighed(choice, like, own.spacing / spacing)
        try:
            section = choice.section
        except InputError as error:
            # A value that is wrong in itself is a slip, and no choice.
            refuse(p for p in problems_of(error) if ".".join(key_parts(p[0])) in choice.values)
            return _failed(choice, error)
        if faults := tuple(dict.fromkeys(faults_of(section.layout, self.least_bars))):
            return replace(_weighed(choice, section), _faults=faults)
        if len(section.confinement) == 1 and not section.existing and len(self._tied) < _MOST_KEPT:
            self._tied[key] = section
        return _weighed(choice, section)

    def weigh(self, choices: list[Choice]) -> list[Choice]:
        with as_worker(self.models):
            return list(map(self._weigh, choices))

    def _try(self, choice: Choice) -> Choice:
        try:
            section = choice.section
            remarks = Remarks(list(section.layout.cautions))
            outcomes = self.targets.outcomes(section, remarks)
        except FibersecError as error:
            return _failed(choice, error)
        cautions = tuple(dict.fromkeys(remarks.cautions)) if self.targets.uses_the_model else ()
        return replace(choice, outcomes=outcomes, cautions=cautions, _remarks=remarks)

    def judge(self, choices: list[Choice]) -> list[Choice]:
        with as_worker(self.models), warnings.catch_warnings():
            warnings.simplefilter("ignore", RangeWarning)  # each choice holds its own
            return list(map(self._try, choices))
