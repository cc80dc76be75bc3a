"""ACI 318's non-sway magnifier, applied to a column."""

import math
from typing import Literal

import numpy as np

from fibersec.analysis.interaction.aci318 import aci_envelope
from fibersec.analysis.interaction.code_materials import code_concretes
from fibersec.codes.aci318 import materials, slenderness as clauses
from fibersec.common.arrays import Floats
from fibersec.common.fields import Fraction
from fibersec.common.spec import Spec
from fibersec.common.summary import Value
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import inertia
from fibersec.laws.yielding import yield_of
from fibersec.member.slender.member import Member, bar_inertia
from fibersec.member.slender.method import Demand, SimplifiedMethod, not_applicable
from fibersec.section.layout import Layout
from fibersec.section.section import Section


class AciOptions(Spec):
    sustained: Fraction = 0.6
    stiffness: Literal["bars", "gross"] = "bars"


def concrete_stiffness(section: Section) -> Floats:
    """Ec·Ig, with the user's modulus where it is given."""
    assert section.concrete is not None
    given, total = {section.concrete.fc: section.concrete.modulus}, np.zeros((2, 2))
    for area, fc in code_concretes(section, "aci318"):
        modulus = given.get(fc) or materials.concrete_modulus(fc).value
        total += modulus * inertia(Figure(area).edges, section.layout.centroid)
    return total


def bar_stiffness(layout: Layout) -> Floats:
    bars = layout.bars
    moduli = [min(yield_of(law, compression=c).modulus for c in (False, True)) for law in bars.laws]
    return bar_inertia(layout, np.array(moduli)[bars.steel])


class Aci(SimplifiedMethod):
    def __init__(self, member: Member, options: AciOptions, factored: bool) -> None:
        if member.sways:
            raise not_applicable(
                "aci318",
                "is the non-sway magnifier, and a cantilever or a length factor above 1 means "
                "sway; give the moments with their sway magnified, and a factor of 1",
            )
        self.member, self.envelope = member, aci_envelope(member.section, factored)
        self.label, self.scope = f"{self.envelope.label}, 6.6.4.5", self.envelope.scope
        bars = bar_stiffness(member.layout) if options.stiffness == "bars" else None
        both_ways = clauses.effective_stiffness(
            concrete_stiffness(member.section), bars, options.sustained
        )
        self.stiffness = both_ways._replace(value=member.stiffness(both_ways.value))

    def demand(self, axial: float, side: Member) -> Demand | None:
        critical = clauses.critical_load(self.stiffness.value, max(side.effective_length, 1e-3))
        least, given = clauses.least_eccentricity(side.depth), self.member.larger + side.bow
        cm = clauses.moment_factor(side.end_ratio, given < least.value)
        delta = clauses.magnifier(cm.value, axial, critical.value)
        if math.isinf(delta.value):
            return None
        least_moment = Value("M2,min", axial * least.value, "moment", least.source)
        deflection = (delta.value - 1) * max(given, least.value)
        own = max(side.larger + side.bow, side.least_lever(least.value))
        lever = max(own, delta.value * own, side.equivalent + deflection)
        failure = "magnifier limit" if delta.value > clauses.MOST_MAGNIFIER else None
        return Demand(
            lever, deflection, [self.stiffness, critical, cm, least_moment, delta], failure
        )
