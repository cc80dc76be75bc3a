"""Nominal curvature: Ma et al. 2016 for straps or any section, and Jiang and Teng 2013 for FRP."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from fibersec.analysis.balanced import balanced
from fibersec.analysis.interaction.envelope import Envelope, Span
from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.common.directions import Direction
from fibersec.common.errors import InputError
from fibersec.common.spec import Spec
from fibersec.common.summary import Value
from fibersec.detailing.shapes import Circle
from fibersec.laws.concrete import unconfined
from fibersec.laws.yielding import yield_point
from fibersec.member.slender.block import BLOCK_DEPTH, BlockEnvelope
from fibersec.member.slender.member import Member
from fibersec.member.slender.method import (
    CREEP,
    IMPERFECTIONS,
    Demand,
    SimplifiedMethod,
    length_factor,
    not_applicable,
)
from fibersec.models.awang import strap_ratio
from fibersec.section.layout import Core
from fibersec.section.section import Section

_MA_TESTS = "Ma et al. tested strapped circles with l/D of 4 to 8 and ρv up to 0.178"


class MaOptions(Spec):
    balanced_load: Literal["fibers", "eq16"] = "fibers"
    xi1: Literal["eq17", "eq18"] = "eq18"
    xi2: Literal["eq19", "eq20"] | None = None
    resistance: Literal["block", "printed", "fibers"] | None = None


def _jacket(section: Section, model: str, system: str) -> Core | None:
    """The section's one core, if that model and system make it."""
    cores = section.cores
    if len(cores) == 1 and (cores[0].model, cores[0].measures.system) == (model, system):
        return cores[0]
    return None


class _NominalCurvature(SimplifiedMethod):
    """M = N·(e + ξ1·ξ2·φbal·l²/π²)."""

    xi2: float
    steps: list[Value]

    def _balanced(self, side: Member) -> tuple[Value, Value]:
        """φbal and Nbal."""
        raise NotImplementedError

    def _xi1(self, axial: float, balanced_load: float) -> Value:
        raise NotImplementedError

    def _prepare(self, member: Member, block: Envelope | None, cautions: list[str]) -> None:
        self.member, self.fibers = member, PeakEnvelope(member.section.assembly)
        self.envelope = block or self.fibers
        left_out = CREEP, IMPERFECTIONS
        self.scope = replace(self.fibers.scope, left_out=left_out, cautions=tuple(cautions))
        # The other side has its own balanced point only where an end bends it.
        main, other = self._balanced(member), member.reversed
        self.points: dict[Direction, tuple[Value, Value]] = {
            member.direction: main,
            other.direction: self._balanced(other) if other.larger >= 0 else main,
        }

    def ends_stand(self, axial: float, span: Span) -> bool:
        """A stress block may promise more than the section's own laws give."""
        return super().ends_stand(axial, self.span(self.fibers, axial))

    def demand(self, axial: float, side: Member) -> Demand:
        at_balance, load = self.points[side.direction]
        xi1 = self._xi1(axial, load.value)
        curvature = xi1.value * self.xi2 * at_balance.value * side.skew_factor
        deflection = curvature * (side.effective_length / math.pi) ** 2
        nominal = Value("nominal curvature", curvature, "curvature", "ξ1·ξ2·φbal")
        lever = max(side.equivalent + side.bow + deflection, side.larger)
        return Demand(lever, deflection, [at_balance, load, *self.steps, xi1, nominal])


class Ma(_NominalCurvature):
    def __init__(self, member: Member, options: MaOptions) -> None:
        section, self.options = member.section, options
        core = _jacket(section, "awang", "straps")
        has_block = core is not None and isinstance(section.shape, Circle)
        resistance = options.resistance or ("block" if has_block else "fibers")
        xi2 = options.xi2 or ("eq19" if core else "eq20")
        if (resistance != "fibers" and not has_block) or (
            core is None and (xi2 == "eq19" or options.balanced_load == "eq16")
        ):
            raise InputError(
                "options: Eqs. 16 and 19 need straps under the 'awang' model, and the stress block "
                "needs them on a circle; leave these options out"
            )
        self.fc = section.concrete.fc if section.concrete else math.nan
        self.ratio = ratio = strap_ratio(core.pressure, self.fc) if core else math.nan
        from_straps = 2.1 * (ratio**2 - ratio) if xi2 == "eq19" else 0.0
        slenderness = member.effective_length / member.depth
        self.xi2 = length_factor("ξ2", 1.15 + from_straps, 0.01, slenderness)
        self.steps, block = [Value("ξ2", self.xi2, "", xi2.replace("eq", "Eq. "))], None
        if resistance != "fibers":
            alpha = 0.195 * ratio + 0.85
            block = BlockEnvelope(section, alpha, resistance == "printed")
            self.steps += [
                Value("α1", alpha, "", "Eq. 36"),
                Value("β1", BLOCK_DEPTH, "", "Section 4.1"),
            ]
        basis = {"block": "stress block", "printed": "printed block", "fibers": "fiber resistance"}
        self.label = f"nominal curvature (Ma et al. 2016), {basis[resistance]}, unfactored"
        beyond = {
            "this section": not has_block,
            f"l/D = {slenderness:.3g}": slenderness > 8 + 1e-9,
            f"ρv = {ratio:.3g}": ratio > 0.178 + 1e-9,
        }
        caution = (
            f"'ma' is beyond the range of its tests with {' and '.join(filter(beyond.get, beyond))}"
            f": {_MA_TESTS}, and further out it was up to 42% above the exact capacity"
        )
        self._prepare(member, block, [caution] * any(beyond.values()))

    def _balanced(self, side: Member) -> tuple[Value, Value]:
        section, rule = side.section, self.options.balanced_load
        point = balanced(section, math.degrees(math.atan2(*side.direction[::-1])))
        load = point.axial
        if rule == "eq16":
            load = (3.8 * self.ratio + 0.05) * self.fc * section.layout.outline.area
        if load <= 0:
            raise not_applicable("ma", "needs a balanced load in compression; use 'general'")
        return (
            Value("φbal", point.curvature, "curvature", "Eq. 14"),
            Value("Nbal", load, "force", rule.replace("eq", "Eq. ")),
        )

    def _xi1(self, axial: float, balanced_load: float) -> Value:
        if self.options.xi1 == "eq18":
            return Value("ξ1", min(1.0, balanced_load / axial), "", "Eq. 18")
        room = self.most_axial - balanced_load
        share = (self.most_axial - axial) / room if room > 0 else 1.0
        return Value("ξ1", min(1.0, max(0.0, share)), "", "Eq. 17")


class JiangTeng(_NominalCurvature):
    label = "nominal curvature (Jiang and Teng 2013), unfactored"

    def __init__(self, member: Member) -> None:
        section, bars = member.section, member.section.layout.bars
        core = _jacket(section, "lam-teng", "wrap")
        if not (core and isinstance(section.shape, Circle) and section.concrete and len(bars)):
            raise not_applicable(
                "jiang-teng",
                "is for reinforced circles in an FRP wrap under the "
                "'lam-teng' model; use 'ma' or 'general'",
            )
        plain, diameter, fcc = unconfined(section.concrete), member.depth, core.law.peak_stress
        outermost = int(np.argmax(np.hypot(bars.x, bars.y)))
        bar_circle = 2 * math.hypot(bars.x[outermost], bars.y[outermost])
        strains = core.law.ultimate_strain + yield_point(bars.laws[bars.steel[outermost]])[0]
        self.point = (
            Value(
                "φbal", 2 * strains / (diameter + bar_circle), "curvature", "2(εcu + εy)/(D + d)"
            ),
            Value("Nbal", 0.8 * fcc * section.layout.outline.area, "force", "0.8·fcc·A"),
        )
        strain_ratio = core.measures.bindings[0].rupture_strain / plain.peak_strain
        slenderness = member.effective_length / diameter
        self.xi2 = length_factor(
            "ξ2", 1.15 + 0.06 * strain_ratio, 0.01 + 0.012 * strain_ratio, slenderness
        )
        alpha = 1.17 - 0.2 * fcc / plain.fc
        self.steps = [
            Value("ξ2", self.xi2, "", "1.15 + 0.06ρε − (0.01 + 0.012ρε)·l/D, unverified"),
            Value("α1", alpha, "", "1.17 − 0.2·fcc/fc"),
        ]
        beyond = f"l/D = {slenderness:.3g} is above the method's range of 12.5"
        self._prepare(member, BlockEnvelope(section, alpha), [beyond] * (slenderness > 12.5))

    def _balanced(self, side: Member) -> tuple[Value, Value]:
        return self.point

    def _xi1(self, axial: float, balanced_load: float) -> Value:
        return Value("ξ1", min(1.0, balanced_load / axial), "", "Nbal/N")
