"""A column under a history of displacement, through the hinge that `assess` uses."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.cyclic.loops import STRENGTH_LOSS, Loops, work_along
from fibersec.analysis.cyclic.results import Cycled, fiber_options, warn_if_unfinished
from fibersec.analysis.cyclic.stepping import in_steps
from fibersec.analysis.cyclic.trace import Trace, traced
from fibersec.common.arrays import Floats
from fibersec.common.histories import checked_history
from fibersec.common.spec import given_fields
from fibersec.common.summary import Column, Summary, Value
from fibersec.engine.cyclic import steps
from fibersec.member.assess import cautions
from fibersec.member.assess.cantilever import Cantilever
from fibersec.member.assess.column import column_ends, reversed_end
from fibersec.member.assess.response import Response
from fibersec.member.supports import Support
from fibersec.models.ultimate import fracture_strain
from fibersec.section.layout import CORE_CRUSHING
from fibersec.section.section import Section, quiet_section

NO_RESISTANCE = "no lateral resistance"

_LOST_AT = 1.5  # of Priestley's core strain, which is a lower bound in bending; as in CUMBIA
_RECOVERED_SLIP = 0.5  # with no axial load; chosen on the twelve recorded histories


@dataclass(frozen=True, repr=False, eq=False)
class CyclicPushover(Cycled):
    """A column's loops. Each array has one entry for each point of the history that was reached.

    Attributes:
        axial: The constant load in N, compression positive.
        length: In mm.
        angle: The direction of a positive displacement, in degrees.
        support: "cantilever" or "fixed".
        displacement: Of one end against the other, in mm.
        force: The lateral force in N, net of P-delta unless that was turned off.
        moment: At the base, or the mean of two fixed ends, in N·mm.
    """

    axial: float
    length: float
    angle: float
    support: str
    displacement: Floats
    force: Floats
    moment: Floats
    _ways: tuple[Response, Response]  # pushed forth, and back
    _traces: Sequence[Trace]
    _moments: Floats  # at every step

    def _own_trace(self) -> Trace:
        return self._traces[0]

    def _first_beyond(self, limit: Callable[[Response], float]) -> Iterator[tuple[int, Response]]:
        """For each way, the step at which one cantilever passes a displacement, if it does."""
        for sign, way in zip((1, -1), self._ways, strict=True):
            drift = sign * self.loops.deformation / self.length
            for step in np.flatnonzero((drift >= limit(way) / way.span) & (drift > 0))[:1]:
                yield int(step), way

    @property
    def _is_assessed(self) -> bool:
        return not self._ways[0].ends[0].curve.section.regions

    def _events(self) -> Iterator[tuple[str, int]]:
        for trace, end in zip(self._traces, self._ways[0].ends, strict=True):
            yield from trace.events(end.curve.section.assembly)
        yield from ((STRENGTH_LOSS, step) for step in self.loops.falls_to(0.8, self._moments))
        yield from ((NO_RESISTANCE, step) for step in self.loops.falls_to(0, self.loops.response))
        if self._is_assessed:
            for step, _ in self._first_beyond(lambda way: way.shear_failure):
                yield "shear failure", step

    def _cautions(self) -> Iterator[str]:
        yield from super()._cautions()
        if lost := self.states.get(NO_RESISTANCE):
            yield (
                f"the lateral force has fallen to nothing at a drift of "
                f"{lost.deformation / self.length:.2%}; unless it is held, the column collapses"
            )
        if not self._is_assessed:
            yield "regions describe no transverse steel, so nothing says when shear fails"
            return
        for way in self._ways:
            yield from cautions.beyond_the_tests(way)
        for _, way in self._first_beyond(lambda way: min(way.shear_failure, way.ultimate)):
            yield from cautions.shear_first(way) or [
                "assess expects 20% of the moment to be lost at a drift of "
                f"{way.ultimate / way.span:.2%}; beyond it these loops may be too strong"
            ]

    def _notes(self) -> Iterator[str]:
        yield "The hinge length, bar slip and shear flexibility are assess's, from memory."
        yield from super()._notes()

    def _summary(self) -> Summary:
        ending, notes = self._ending()
        values = [
            Value("peak force", np.abs(self.loops.response).max(), "force"),
            Value("energy", self.energy, "energy"),
            *ending,
        ]
        heads = [("displacement", "length"), ("force", "force"), ("energy", "energy")]
        tables = self.loops.tables(self.states, [*heads, ("stiffness", "spring")])
        return Summary(f"Cyclic pushover, {self.support}", values, tables, notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("displacement", self.displacement, "length"),
            Column("force", self.force, "force"),
            Column("moment", self.moment, "moment"),
        ]


def _in_a_hinge(section: Section) -> Section:
    """With its cores lost later than they start to crush, where that is by Priestley's rule."""
    ends = [(c.law, fracture_strain(c.measures.bindings, c.law.peak_stress)) for c in section.cores]
    by_rule = all(math.isclose(law.ultimate_strain, strain) for law, strain in ends)
    if section.layout.crushing_cause != CORE_CRUSHING or not (ends and by_rule):
        return section
    strain = min(0.5, _LOST_AT * min(strain for _, strain in ends))
    return quiet_section(given_fields(section) | {"core_ultimate_strain": strain})


def _in_series(end: Cantilever, furthest: Floats) -> tuple[float, Floats]:
    """The hinge's arm, and the spring's compliance at each step. Part of the slip closes again as
    the moment comes off, and so pinches the loops: it moves from the hinge to the spring."""
    hinge, first = end.hinge, end.curve.elastic_limit
    share = min(0.5, end.slip_length * end.span / hinge.plastic) * _RECOVERED_SLIP
    share *= min(1.0, max(0.0, 1 - 2 * end.axial_ratio))
    slip = share * np.maximum(0.0, furthest - end.displacement_at(first))
    compliance = end.compliance + share * hinge.plastic * first.curvature / first.moment
    return (1 - share) * hinge.plastic, compliance + slip / end.yielding.yield_moment


def _hinge_and_springs(ways: Sequence[Cantilever], moved: Floats) -> tuple[float, list[Floats]]:
    """One arm for both ways. Each way's spring makes up the difference until the section yields."""
    furthest = np.maximum.accumulate(np.abs(moved))
    own = [_in_series(way, furthest) for way in ways]
    arm, springs = fmean(one for one, _ in own), []
    for way, (its_arm, spring) in zip(ways, own, strict=True):
        first = way.curve.elastic_limit
        springs.append(spring + (its_arm - arm) * first.curvature / first.moment)
    return arm, [
        np.maximum(spring, 0.1 * its) for spring, (_, its) in zip(springs, own, strict=True)
    ]


def cyclic_pushover(
    section: Section,
    axial: float = 0.0,
    *,
    length: float,
    displacements: ArrayLike,
    angle: float = 0.0,
    support: Support = "cantilever",
    p_delta: bool = True,
    divisions: int | None = None,
    buckling: bool = False,
    fatigue: bool = False,
) -> CyclicPushover:
    """A column's loops under a signed history of displacement. Its hinge, slip and shear
    flexibility are `assess`'s, from memory. Shear failure is warned of, and changes no loop.

    Args:
        section: The cross-section, which needs bars.
        axial: The constant axial load in N, compression positive.
        length: The cantilever's, or between the fixed ends, in mm.
        displacements: In mm. The path starts from zero, and is straight between them.
        angle: Where a positive one goes, in degrees: 0 compresses +y and 90 compresses +x.
        support: "cantilever", or "fixed" at both ends, which bend opposite ways.
        p_delta: Whether the axial load's moment comes off the lateral force.
        divisions: The strips across the depth; by default 100.
        buckling: Whether bars buckle between the ties, by a formula from memory.
        fatigue: Whether bars break by low-cycle fatigue, with constants from memory.

    Returns:
        Arrays `displacement`, `force` and `moment` at each point, with the `cycles`, `envelope` and
        `states`. If the column fails on the way they end there, with a warning, and `ended_by` says
        why.

    Raises:
        CapacityError: The axial load alone crushes or yields the section, bent either way.
    """
    ends, cantilevers = column_ends(section, axial, length, angle, support)
    end, length = ends[0], cantilevers * ends[0].span
    history = checked_history("displacements", displacements, "mm", length / 2) / cantilevers
    options = fiber_options(divisions, end.curve.angle, buckling, fatigue)
    section, loads = _in_a_hinge(end.curve.section), np.full(len(history), end.axial)
    ways = [end, ends[1] if ends[1:] else reversed_end(end)]
    least_arm = min(way.hinge.plastic for way in ways)
    targets, given = in_steps(section.assembly, loads, history, 0 * history, least_arm)
    arm, springs = _hinge_and_springs(ways, targets[:, steps.TARGET])
    traces = []
    for one, own in zip(ends, (springs, springs[::-1]), strict=False):
        targets = targets.copy()
        targets[:, steps.COMPLIANCE], targets[:, steps.COMPLIANCE_BACK] = own
        traces.append(
            traced(section.assembly, options._replace(angle=one.curve.angle), targets, arm)
        )
    shortest = min(traces, key=lambda trace: len(trace.rows))
    count = len(shortest.rows)
    moved, given = targets[:count, steps.TARGET], given[given < count]
    moment = np.mean([trace.rows[:count, steps.MOMENT] for trace in traces], axis=0)
    force = (moment - bool(p_delta) * end.axial * moved) / end.span
    moved = cantilevers * moved
    result = CyclicPushover(
        end.axial,
        length,
        end.curve.angle,
        support,
        moved[given],
        force[given],
        moment[given],
        (Response(ends, "mean"), Response(ways[::-1][: len(ends)], "mean")),
        traces,
        moment,
        loops=Loops(moved, force, work_along(moved, force), given),
        name=section.name,
        trace=shortest,
    )
    warn_if_unfinished(result)
    return result
