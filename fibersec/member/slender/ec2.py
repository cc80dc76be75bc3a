"""Eurocode 2's nominal curvature, applied to a column."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np

from fibersec.analysis.interaction.code_materials import code_concretes
from fibersec.analysis.interaction.ec2 import EurocodeFactors, eurocode_envelope
from fibersec.codes.ec2 import materials, slenderness as clauses, strength
from fibersec.common.directions import Direction
from fibersec.common.fields import Distance, Measure
from fibersec.common.summary import Value
from fibersec.laws.yielding import yield_of
from fibersec.member.slender.member import Member, bar_inertia
from fibersec.member.slender.method import Demand, SimplifiedMethod
from fibersec.section.layout import Layout


class EurocodeOptions(EurocodeFactors):
    creep: Annotated[float, Measure("number", 0, 10)] = 0.0
    imperfection: Distance | None = None
    c: Annotated[float, Measure("number", 8, 12)] | None = None


def bars_gyration(layout: Layout, direction: Direction) -> float:
    inertia = bar_inertia(layout, np.ones(len(layout.bars))) @ direction @ direction
    return math.sqrt(inertia / layout.bars.area.sum())


def _unless_given(clause: Value, given: float | None) -> Value:
    return clause if given is None else clause._replace(value=given)


class Eurocode(SimplifiedMethod):
    def __init__(self, member: Member, options: EurocodeOptions) -> None:
        self.member, self.options = member, options
        self.envelope = eurocode_envelope(member.section, options)
        self.label = f"{self.envelope.label}, 5.8.8"
        left_out = () if options.creep else ("creep, as none is given",)
        self.scope = replace(self.envelope.scope, left_out=left_out)
        concretes, bars = code_concretes(member.section, "ec2"), member.layout.bars
        self.concrete_load = sum(
            area.area * materials.design_strength(fck, options.alpha_cc, options.gamma_c).value
            for area, fck in concretes
        )
        yields = [yield_of(law) for law in bars.laws]
        fyd = np.array([own.stress for own in yields])[bars.steel] / options.gamma_s
        self.omega = clauses.mechanical_ratio(float(bars.area @ fyd), self.concrete_load)
        self.yield_strain = max(own.stress / own.modulus for own in yields) / options.gamma_s
        depth = clauses.effective_depth(
            member.depth, bars_gyration(member.layout, member.direction)
        )
        self.depth = depth._replace(value=depth.value / member.skew_factor)
        fck = max(concrete.fc for concrete in concretes)
        self.k_creep = clauses.creep_factor(fck, member.slenderness, options.creep)
        self.c = _unless_given(clauses.curvature_divisor(member.end_ratio), options.c)

    def demand(self, axial: float, side: Member) -> Demand:
        kr = clauses.axial_factor(axial / self.concrete_load, self.omega.value)
        curvature = clauses.curvature(
            kr.value, self.k_creep.value, self.yield_strain, self.depth.value
        )
        e2 = clauses.deflection(curvature.value, side.effective_length, self.c.value)
        own = _unless_given(clauses.imperfection(side.effective_length), self.options.imperfection)
        imperfection, least = side.bow + own.value, strength.least_eccentricity(side.depth)
        near_smaller_end = e2.value / 2 - min(self.member.ends)  # |M01| + M2/2, in double curvature
        lever = imperfection + max(side.equivalent + e2.value, side.larger, near_smaller_end)
        values = [
            Value("slenderness λ", side.slenderness, "", "5.8.3.2"),
            own._replace(value=imperfection),
            Value("M0e", axial * (side.equivalent + imperfection), "moment", "Eq. 5.32, with ei"),
            self.depth,
            self.omega,
            kr,
            self.k_creep,
            curvature,
            self.c,
            Value("M2", axial * e2.value, "moment", e2.source),
            least,
        ]
        return Demand(max(lever, side.least_lever(least.value)), e2.value, values)
