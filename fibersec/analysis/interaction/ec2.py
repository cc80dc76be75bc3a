"""Eurocode 2's clauses applied to a section. They ignore confinement and hardening."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Annotated, TypeVar

from fibersec.analysis.interaction.code_materials import (
    CodeConcrete,
    bar_cautions,
    code_assembly,
    code_concretes,
    design_steel,
    ratio_notes,
    region_notes,
    within_limits,
)
from fibersec.analysis.interaction.limits import LimitEnvelope
from fibersec.analysis.scope import Scope
from fibersec.codes.ec2 import NAME, materials, strength
from fibersec.common.errors import InputError
from fibersec.common.fields import Measure, PartialFactor
from fibersec.common.spec import Spec, read_options
from fibersec.laws.concrete import ConcreteLaw
from fibersec.laws.law import Law
from fibersec.laws.shapes import eurocode_parameters, parabola_rectangle
from fibersec.section.section import Section

_NO_FACTORS = {"gamma_c": 1.0, "gamma_s": 1.0}
_LEFT_OUT = "the least eccentricity of 6.1(4), and imperfections"


class EurocodeFactors(Spec):
    gamma_c: PartialFactor = 1.5
    gamma_s: PartialFactor = 1.15
    alpha_cc: Annotated[float, Measure("number", 0.5, 1)] = 1.0


Factors = TypeVar("Factors", bound=EurocodeFactors)


def read_factors(
    kind: type[Factors], options: Mapping[str, object] | None, factored: bool
) -> Factors:
    given = read_options(kind, options, "method 'ec2'")
    if not factored and given.model_fields_set & _NO_FACTORS.keys():
        raise InputError("options: partial factors are given, but factored is False; drop one")
    return given if factored else given.model_copy(update=_NO_FACTORS)


def _concrete(factors: EurocodeFactors, fck: float) -> Law:
    """3.1.7's parabola-rectangle."""
    peak_strain, ultimate, exponent = eurocode_parameters(fck)
    fcd = materials.design_strength(fck, factors.alpha_cc, factors.gamma_c).value
    curve = partial(parabola_rectangle, fcd, peak_strain, exponent)
    return ConcreteLaw(curve, fcd, peak_strain, exponent * fcd / peak_strain, ultimate)


def bar_law(factors: EurocodeFactors, law: Law) -> Law:
    """3.2.7's flat top."""
    return design_steel(
        law, factors.gamma_s, lambda side: materials.design_rupture_strain(side.end).value
    )


def _cautions(section: Section, concretes: list[CodeConcrete]) -> Iterator[str]:
    yield from bar_cautions(section, NAME, *materials.FYK_RANGE)
    if (fck := min(concrete.fc for concrete in concretes)) < materials.LEAST_FCK:
        yield f"fc = {fck:.4g} MPa is below {NAME}'s first class, C12"


def eurocode_envelope(section: Section, factors: EurocodeFactors) -> LimitEnvelope:
    """With the pivots of 6.1. Of several concretes, the least εc2 bounds pure compression."""
    concretes = code_concretes(section, "ec2")
    assembly = code_assembly(
        section, concretes, partial(_concrete, factors), partial(bar_law, factors)
    )
    factored = max(factors.gamma_c, factors.gamma_s) > 1
    label = f"{NAME}, {'factored' if factored else 'nominal'}"
    if (factors.gamma_c, factors.gamma_s) != (1, 1):
        label += f" (γc {factors.gamma_c:g}, γs {factors.gamma_s:g})"
    if factors.alpha_cc != 1:
        label += f", αcc {factors.alpha_cc:g}"
    notes = (*region_notes(section), *ratio_notes(section, NAME, strength.STEEL_RATIOS))
    scope = Scope(factored, (_LEFT_OUT,), tuple(_cautions(section, concretes)), notes)
    squash_strain = min(zone.law.peak_strain for zone in assembly.layout.zones)
    return LimitEnvelope(
        label, assembly, assembly.limits, within_limits(assembly, squash_strain), scope
    )
