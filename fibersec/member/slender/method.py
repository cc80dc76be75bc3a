"""What a slender method answers at one load, and the check that the simplified ones share."""

from collections.abc import Sequence
from dataclasses import dataclass

from fibersec.analysis.interaction.envelope import Envelope, Span
from fibersec.analysis.scope import Scope
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError, NotApplicable
from fibersec.common.summary import Value
from fibersec.member.slender.member import Member

CREEP = "creep"
IMPERFECTIONS = "imperfections and a least eccentricity, but for the bow given"


@dataclass(frozen=True)
class Response:
    """The column under one load. `failure` names the limit that it has passed, if any."""

    moment: float
    resistance: float
    deflection: float
    failure: str | None
    values: Sequence[Value] = ()
    shape: Floats | None = None


class SlenderMethod:
    label: str
    member: Member
    envelope: Envelope
    scope: Scope
    is_exact = False
    is_in_plane = True

    @property
    def most_axial(self) -> float:
        return self.envelope.axial_range[1]

    def at(self, axial: float) -> Response | None:
        """None where the column has no equilibrium."""
        raise NotImplementedError

    def span(self, envelope: Envelope, axial: float) -> Span:
        """What the section carries, about the centroid."""
        span, shift = envelope.span(axial, self.member.direction), axial * self.member.offset
        return Span([end + shift for end in span.ends], span.slack)

    def ends_stand(self, axial: float, span: Span) -> bool:
        return span.carries(*(axial * end for end in self.member.ends))


@dataclass(frozen=True)
class Demand:
    """A rule's largest eccentricity towards one side of the column, and the steps to it."""

    lever: float
    deflection: float
    values: Sequence[Value]
    failure: str | None = None


class SimplifiedMethod(SlenderMethod):
    """A rule is applied to each side in turn: a reversed end may meet less steel, and an
    unsymmetric column may deflect either way."""

    def demand(self, axial: float, side: Member) -> Demand | None:
        raise NotImplementedError

    def at(self, axial: float) -> Response | None:
        main, other = self.demand(axial, self.member), self.demand(axial, self.member.reversed)
        if main is None or other is None:
            return None
        span = self.span(self.envelope, axial)
        moment, reverse = axial * main.lever, axial * other.lever
        stands = span.carries(moment, -reverse) and self.ends_stand(axial, span)
        failure = main.failure or other.failure or (None if stands else "material")
        resistance = max(0.0, span.limit(moment))
        against = max(0.0, span.reversed().limit(reverse))
        if reverse > 0 and reverse * resistance > 1.000001 * moment * against:
            side = Value("governing side", "opposite to the larger eccentricity")
            return Response(reverse, against, other.deflection, failure, [side, *other.values])
        return Response(moment, resistance, main.deflection, failure, main.values)


def not_applicable(method: str, reason: str) -> NotApplicable:
    return NotApplicable(f"method: '{method}' {reason}", reason)


def length_factor(name: str, start: float, slope: float, slenderness: float) -> float:
    """min(1, start − slope·slenderness), which scales a deflection that goes with length squared.
    Where it falls faster than that grows, a longer column would be stronger."""
    most = max(2 * start / 3, start - 1) / slope
    if slenderness > most:
        raise InputError(
            f"length: at {slenderness:.3g} times the depth, beyond {most:.3g}, {name} would make "
            "a longer column deflect less; use 'general'"
        )
    return min(1.0, start - slope * slenderness)
