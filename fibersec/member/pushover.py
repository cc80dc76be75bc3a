"""Lateral force against displacement, by Priestley, Calvi and Kowalsky's 2007 plastic hinge."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.curvature import moment_curvature
from fibersec.common.arrays import Floats
from fibersec.common.errors import CapacityError
from fibersec.common.result import Result
from fibersec.common.roots import find_root
from fibersec.common.summary import Column, Summary, Table, Value, quantity
from fibersec.laws.yielding import yield_of
from fibersec.member.hinge import SNAP, Hinge
from fibersec.member.supports import Support, end_angles, read_member
from fibersec.section.section import Section

PEAK_MOMENT, FORCE_LOSS, COLLAPSE = "peak moment", "20% loss of force", "no lateral strength"

_NOT_CHECKED = (
    "Flexure only, unfactored, with the neutral axis held: shear failure, bar buckling, splices "
    "and deflection out of the plane are not checked."
)


@dataclass(frozen=True)
class LimitState:
    """A named point of a pushover.

    Attributes:
        displacement: In mm.
        force: The lateral force, in N.
        drift: The displacement over the length, as a plain ratio.
        ductility: The displacement over the yield displacement.
    """

    displacement: float
    force: float
    drift: float
    ductility: float


@dataclass(frozen=True, repr=False, eq=False)
class Pushover(Result):
    """Lateral force against displacement.

    Attributes:
        axial: The constant load in N, compression positive.
        length: In mm.
        support: "cantilever" or "fixed".
        displacement: Of one end against the other, in mm. It never falls.
        force: The lateral force in N, net of P-delta unless that was turned off.
        moment: At the base, or the mean of two fixed ends, in N·mm.
        hinge_length: Lp, in mm.
        strain_penetration: Lsp, in mm.
        yield_displacement: Of Priestley's idealisation, in mm.
        ductility: In displacement, to the first 20% loss of moment or force, or else to the end.
        states: The section's and the column's, by name. "peak" is that of the force, and "ultimate"
            the end of the curve.
        ended_by: The cause of that end.
        note: What is not checked.
    """

    axial: float
    length: float
    support: str
    displacement: Floats
    force: Floats
    moment: Floats
    hinge_length: float
    strain_penetration: float
    yield_displacement: float
    ductility: float
    states: dict[str, LimitState]
    ended_by: str
    note: str = _NOT_CHECKED

    def _summary(self) -> Summary:
        values = [
            Value("peak force", self.force.max(), "force"),
            Value("yield displacement", self.yield_displacement, "length", "φy·(L + Lsp)²/3"),
            Value(
                "displacement ductility",
                self.ductility,
                "",
                "to the first 20% loss, of moment or of force, or else to the end",
            ),
            Value("ended by", self.ended_by),
            Value("hinge length Lp", self.hinge_length, "length", "k·L + Lsp, at least 2·Lsp"),
            Value("strain penetration Lsp", self.strain_penetration, "length", "0.022·fy·db"),
        ]
        heads = [
            ("state", ""),
            ("displacement", "length"),
            ("force", "force"),
            ("drift", "percent"),
            ("ductility", ""),
        ]
        rows = [(n, s.displacement, s.force, s.drift, s.ductility) for n, s in self.states.items()]
        table = Table.of_rows("Limit states", heads, rows)
        return Summary(f"Pushover, {self.support}", values, [table], [self.note])

    def _columns(self) -> Sequence[Column]:
        return [
            Column("displacement", self.displacement, "length"),
            Column("force", self.force, "force"),
            Column("moment", self.moment, "moment"),
        ]


@dataclass(frozen=True)
class _Column:
    """One cantilever, or two back to back. Those bend opposite ways through the same drift, so an
    unsymmetric section has two different `hinges`. The first to end leads."""

    hinges: Sequence[Hinge]
    cantilevers: int
    p_delta: bool

    def at(self, curvature: Floats) -> tuple[Floats, Floats, Floats]:
        """The displacement, force and mean end moment at the leading hinge's rising curvatures."""
        lead, *others = self.hinges
        moved, moment = lead.at(curvature)
        for track in (other.track for other in others):
            moment = (moment + np.interp(moved, track.displacement, track.moment)) / 2
        force = (moment - self.p_delta * lead.curve.axial * moved) / lead.span
        return self.cantilevers * moved, force, moment

    def _falling_to(self, force: float, curvature: Floats, forces: Floats) -> float | None:
        """The first curvature after the largest of `forces` at which so little is left."""

        def spare(trial: float) -> float:
            return float(self.at(np.array([trial]))[1][0] - force)

        peak = int(np.argmax(forces))
        i = peak + int(np.argmax(forces[peak:] <= force))
        if i == peak:
            return None
        before, after = curvature[i - 1 : i + 1].tolist()
        if spare(before) * spare(after) > 0:  # it lies on one of the two, but for rounding
            return float(min(before, after, key=lambda trial: abs(spare(trial))))
        return find_root(spare, before, after)

    def _section_states(self) -> dict[str, float]:
        """The leading hinge's curvature when either hinge first reaches each state."""
        lead, *others = self.hinges
        found = {label: state.curvature for label, state in lead.curve.states.items()}
        for other in others:
            for label, state in other.curve.states.items():
                moved = np.interp(
                    state.curvature, other.track.curvature, other.track.displacement, right=np.inf
                )
                own = np.interp(moved, lead.track.displacement, lead.track.curvature, right=np.inf)
                found[label] = min(found.get(label, np.inf), float(own))
        return found

    def events(self) -> tuple[dict[str, float], str]:
        """The curvature at each state up to the end of the curve, and the cause of that end."""
        found, track = self._section_states(), self.hinges[0].track
        curvature, cause, end = track.curvature, track.ended_by, track.curvature[-1]
        _, forces, moments = self.at(curvature)
        found["peak"] = curvature[np.argmax(forces)]
        found[PEAK_MOMENT] = curvature[np.argmax(moments)]
        if cause == SNAP:
            found[SNAP] = end
        if loss := self._falling_to(0.8 * forces.max(), curvature, forces):
            found[FORCE_LOSS] = loss
        if collapse := self._falling_to(0.0, curvature, forces):
            found[cause := COLLAPSE] = end = collapse
        del found["ultimate"]
        reached = sorted((pair for pair in found.items() if pair[1] <= end), key=lambda p: p[1])
        return {**dict(reached), "ultimate": end}, cause


def _hinge_lengths(section: Section, span: float) -> tuple[float, float]:
    """Lp and Lsp, for the largest bar."""
    bars = section.layout.steel_points
    largest = int(np.argmax(bars.diameter))
    steel = yield_of(bars.laws[bars.steel[largest]])
    penetration = 0.022 * steel.stress * float(bars.diameter[largest])
    spread = min(0.2 * (steel.strength / steel.stress - 1), 0.08)
    # Priestley's lengths are for bars. Half the size is this project's assumption for plates.
    least = 0.5 * math.sqrt(section.layout.figure.area) * bool(section.layout.plates)
    return max(spread * span + penetration, 2 * penetration, least), penetration


def pushover(
    section: Section,
    axial: float = 0.0,
    *,
    length: float,
    angle: float = 0.0,
    support: Support = "cantilever",
    p_delta: bool = True,
    points: int = 200,
) -> Pushover:
    """A column's force-displacement curve, by a plastic hinge. Shear failure is not checked.

    Args:
        section: The cross-section, which needs bars.
        axial: The axial load in N, compression positive.
        length: The cantilever's, or between the fixed ends, in mm.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        support: "cantilever", or "fixed" at both ends, which bend opposite ways.
        p_delta: Whether the axial load's moment comes off the lateral force.
        points: How many the curve has.

    Returns:
        Arrays `displacement` in mm and `force` in N, with the limit `states` and the `ductility`.

    Raises:
        CapacityError: The axial load leaves no lateral strength at first yield.
    """
    length, cantilevers = read_member(section, length, support)
    angles, span = end_angles(section, angle, cantilevers), length / cantilevers
    curves = [moment_curvature(section, axial, one, points) for one in angles]
    curve, (hinge_length, penetration) = curves[0], _hinge_lengths(section, span)
    yield_curvature = max(one.bilinear("priestley").yield_curvature for one in curves)
    hinges = [
        Hinge(one, span, (span + penetration) ** 2 / 3, hinge_length * span) for one in curves
    ]
    hinges.sort(key=lambda hinge: hinge.track.displacement[-1])
    column, lead = _Column(hinges, cantilevers, bool(p_delta)), hinges[0]
    if column.at(np.array([lead.curve.elastic_limit.curvature]))[1][0] <= 0:
        raise CapacityError(
            f"under {quantity(curve.axial, 'force')}, P-delta leaves the column no lateral "
            "strength at first yield; see slender_capacity"
        )
    events, cause = column.events()
    moved, force, _ = (values.tolist() for values in column.at(np.array([*events.values()])))
    ends = ("20% loss", FORCE_LOSS, "ultimate")
    usable = min(moved[i] for i, label in enumerate(events) if label in ends)
    at_yield = min(cantilevers * lead.elastic * yield_curvature, usable)
    states = {
        label: LimitState(moved[i], force[i], moved[i] / length, moved[i] / at_yield)
        for i, label in enumerate(events)
    }
    grading = lead.curve.curvature / lead.curve.curvature[-1]
    curvature = np.minimum(grading, 1.0) * events["ultimate"]
    if len(curvature) > 2 and 0 < events["peak"] < curvature[-1]:
        curvature[1 + np.abs(curvature[1:-1] - events["peak"]).argmin()] = events["peak"]
    return Pushover(
        curve.axial,
        length,
        support,
        *column.at(curvature),
        hinge_length,
        penetration,
        at_yield,
        usable / at_yield,
        states,
        cause,
    )
