"""GB 50010's magnifier, applied to a column against the section's own resistance."""

from dataclasses import replace

from fibersec.analysis.interaction.code_materials import code_concretes
from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.codes.gb50010 import NAME, slenderness as clauses
from fibersec.common.summary import Value
from fibersec.member.slender.member import Member
from fibersec.member.slender.method import CREEP, Demand, SimplifiedMethod, length_factor


class Gb50010(SimplifiedMethod):
    label = f"{NAME} magnifier, fiber resistance, unfactored"

    def __init__(self, member: Member) -> None:
        self.member, self.envelope = member, PeakEnvelope(member.section.assembly)
        concretes = code_concretes(member.section, "gb50010")
        self.concrete_load = sum(concrete.geometry.area * concrete.fc for concrete in concretes)
        self.slenderness, most = member.effective_length / member.depth, clauses.MOST_SLENDERNESS
        self.zeta2 = length_factor("ζ2", *clauses.LENGTH_FACTOR, self.slenderness)
        beyond = f"l0/h = {self.slenderness:.3g} is above the method's range of {most}"
        cautions = (beyond,) if self.slenderness > most else ()
        self.scope = replace(self.envelope.scope, left_out=(CREEP,), cautions=cautions)

    def demand(self, axial: float, side: Member) -> Demand:
        added = clauses.added_eccentricity(side.depth)
        initial = side.larger + side.bow + added.value
        zeta1 = clauses.axial_factor(axial, self.concrete_load)
        in_plane = clauses.deflection(
            self.slenderness, zeta1.value, self.zeta2, side.effective_depth
        )
        deflection = in_plane.value * side.skew_factor
        values = [
            Value("initial eccentricity ei", initial, "length", added.source),
            Value("h0", side.effective_depth, "length"),
            zeta1,
            Value("ζ2", self.zeta2, "", in_plane.source),
            Value("η", 1 + deflection / initial if initial > 0 else None, "", in_plane.source),
        ]
        return Demand(initial + deflection, deflection, values)
