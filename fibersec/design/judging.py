"""Applies a code's rules to the members that share one section and one framing."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from fibersec.analysis.arguments import require_section
from fibersec.analysis.interaction.ec2 import EurocodeFactors
from fibersec.analysis.interaction.surface import Surface, interaction_surface
from fibersec.analysis.loads import Loads
from fibersec.codes import aci318, ec2
from fibersec.codes.ec8 import columns as ec8
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError, RangeWarning, require_choice
from fibersec.common.lazy import cached_property
from fibersec.common.limits import MAX_COMBINATIONS
from fibersec.common.spec import given_fields, read_options
from fibersec.design.aci318 import (
    bending as aci_bending,
    detailing as aci_detailing,
    shear as aci_shear,
    special,
)
from fibersec.design.aci318.options import Options as AciOptions
from fibersec.design.bending import Governing
from fibersec.design.column import Column
from fibersec.design.combinations import Combinations
from fibersec.design.ec2 import (
    bending as ec2_bending,
    detailing as ec2_detailing,
    ductile,
    shear as ec2_shear,
)
from fibersec.design.ec2.options import Options as EurocodeOptions
from fibersec.design.ec2.strengths import design_strengths
from fibersec.design.framing import SEISMIC_OPTIONS, SWAY_OPTIONS, Framing, SharedOptions
from fibersec.design.rules import GROUPS
from fibersec.design.scope import add_scope
from fibersec.design.survey import Survey
from fibersec.detailing.systems import Embedded
from fibersec.section.section import Section, quiet_section

Code = Literal["aci318", "ec2"]

_SEISMIC = {"aci318": ("special",), "ec2": tuple(ec8.CLASSES)}


def read_code_options(code: str, options: Mapping[str, object] | None) -> SharedOptions:
    require_choice("code", code, get_args(Code))
    kind = AciOptions if code == "aci318" else EurocodeOptions
    return read_options(kind, options, f"code '{code}'")


@dataclass(frozen=True, eq=False)
class Judgement:
    label: str
    column: Column
    surface: Surface
    governing: Governing

    @cached_property
    def by_group(self) -> Floats:
        """(group, combination): the largest utilisation, or -1 where no rule applies."""
        found = np.full((len(GROUPS), len(self.column.axial)), -1.0)
        for rule in self.column.findings.rules:
            row = found[GROUPS.index(rule.group)]
            np.maximum(row, rule.utilisation, out=row)
        return found


def _widened(section: Section, spacing: float) -> Section:
    own = [system for system in section.confinement if isinstance(system, Embedded)]
    if not own or spacing < min(system.spacing for system in own):
        raise InputError(
            "middle_spacing: must be wider than that of the section's own ties, which are the ends'"
        )
    systems = [
        s.model_copy(update={"spacing": max(spacing, s.spacing)}) if s in own else s
        for s in section.confinement
    ]
    return quiet_section({**given_fields(section), "confinement": systems})


def _require_consistent(
    code: str, framing: Framing, options: SharedOptions, sway: Loads | None
) -> None:
    if framing.seismic is not None:
        require_choice("seismic", framing.seismic, _SEISMIC[code])
    elif unused := sorted(options.model_fields_set & SEISMIC_OPTIONS):
        raise InputError(f"{unused[0]}: is for a seismic column; give seismic too")
    of_sway = ["sway_loads"] * bool(sway) + sorted(options.model_fields_set & SWAY_OPTIONS)
    if of_sway and not (code == "aci318" and framing.adds_sway):
        raise InputError(
            f"{of_sway[0]}: serves only ACI's unbraced column, with sway_included false"
        )


def _describe(column: Column, load: str) -> None:
    survey, sheet = column.survey, column.given
    sheet.let("Ag", survey.figure.area, "area", "gross area")
    sheet.let("b", survey.least_side, "length", "least side")
    sheet.let("Ast", survey.steel_area, "area", "all bars")
    sheet.let("db", min(survey.bar_sizes), "length", "the smallest bar")
    sheet.let("fc", survey.fc, "stress", "the concrete's specified strength; of several, the least")
    sheet.let("fc,max", survey.largest_fc, "stress", "and the largest")
    sheet.let("fy", survey.fy, "stress", "the bars' specified strength")
    sheet.let(load, column.axial, "force", "the larger end's, compression positive")


def _by_aci(column: Column, options: AciOptions, surface: Surface, sway: Loads | None) -> Judgement:
    edition = options.edition_for(column.survey)
    _describe(column, "Pu")
    governing = aci_bending.check(column, options, surface, sway)
    aci_shear.check(column, edition)
    aci_detailing.check(column, edition)
    if column.framing.seismic:
        special.check(column, edition)
    frame = ", special moment frame" * bool(column.framing.seismic)
    return Judgement(f"{aci318.NAME}, {edition.name}{frame}", column, surface, governing)


def _by_eurocode(column: Column, options: EurocodeOptions, surface: Surface) -> Judgement:
    _describe(column, "NEd")
    design, label = design_strengths(column, options), ec2.NAME
    governing = ec2_bending.check(column, options, design, surface)
    ec2_shear.check(column, options, design.fcd, surface.envelope)
    ec2_detailing.check(column, options)
    if column.framing.seismic:
        ductile.check(column, options, design)
        label += f" and {ec8.NAME}, {column.framing.seismic.upper()}"
    return Judgement(label, column, surface, governing)


@dataclass
class Judge:
    """Keeps each section's surface, which is the costly part, for all its members."""

    code: str
    _surfaces: dict[tuple[object, ...], Surface] = field(default_factory=dict)

    def _surface(self, section: Section, options: SharedOptions) -> Surface:
        factors = {k: v for k, v in options if k in EurocodeFactors.model_fields}
        key = section, *factors.values()
        if key not in self._surfaces:
            method: Code = "ec2" if factors else "aci318"
            with warnings.catch_warnings():  # the result holds them
                warnings.simplefilter("ignore", RangeWarning)
                self._surfaces[key] = interaction_surface(section, 4, 3, method, options=factors)
        return self._surfaces[key]

    def __call__(
        self,
        section: Section,
        rows: Combinations,
        framing: Framing,
        options: SharedOptions,
        sway: Loads | None = None,
    ) -> Judgement:
        _require_consistent(self.code, framing, options, sway)
        if unusual := require_section(section).layout.unusual:
            raise InputError(
                f"section: it has {unusual}, and the codes' rules here are for plain reinforced "
                "concrete; use slender_capacity with the method 'biaxial'"
            )
        if len(rows) > MAX_COMBINATIONS:
            raise InputError(
                f"loads: {len(rows):,} combinations are over the limit of {MAX_COMBINATIONS:,}; "
                "split the table"
            )
        survey = at_ends = Survey(section, self.code)
        if framing.middle_spacing:
            survey = Survey(_widened(section, framing.middle_spacing), self.code)
        column = Column(at_ends, survey, framing, options, rows)
        surface = self._surface(survey.section, options)
        if isinstance(options, AciOptions):
            judged = _by_aci(column, options, surface, sway)
        else:
            assert isinstance(options, EurocodeOptions)
            judged = _by_eurocode(column, options, surface)
        add_scope(column, surface)
        return judged
