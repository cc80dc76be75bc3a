"""The envelope of the states at which a section reaches a strain limit."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.scope import Scope, section_scope
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, mirrored
from fibersec.common.errors import FibersecError
from fibersec.common.lazy import cached_property
from fibersec.common.threads import in_pieces
from fibersec.engine import limit_states
from fibersec.engine.limit_contour import TURNS, Turns, trace
from fibersec.engine.limit_states import AXIAL, CURVATURE, MX, MY, PAST_YIELD, SCAN_SIZE, STATE_SIZE
from fibersec.engine.packed import gauges, stacked
from fibersec.engine.planes import plane_forces
from fibersec.section.assembly import Assembly

MOMENTS = np.s_[..., MX : MY + 1]

_BLOCK = 256  # levels in one call of the kernel, which Ctrl-C must wait for
_SCANNING = threading.Lock()  # an envelope's contours share its scans


def _without_crossing(moments: Floats, directions: Floats, middle: Floats) -> Floats:
    """Where softening leaves a limit state bending backwards, it has no moment to spare."""
    backwards = np.einsum("dlm,dm->dl", moments - middle, directions) < 0
    return np.where(backwards[..., None], middle, moments)


@dataclass(eq=False)
class LimitEnvelope(Envelope):
    """In each direction of bending, the first limit state that carries the axial load.

    Its states are nominal. `factors` are the strength factors that they would get with the
    outermost bar at yield, and at a strain of `transition` beyond that.
    """

    label: str
    assembly: Assembly
    limits: Floats
    squash_strain: float
    scope: Scope
    factors: tuple[float, float] = (1.0, 1.0)
    transition: float = 1.0
    softens: bool = False

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        ends = self.limits[self.limits[:, 2] < 0, 2].max(), self.squash_strain
        tension, squash = plane_forces(self.assembly.body, np.outer(ends, (1.0, 0.0, 0.0)))[:, 0]
        return float(tension), float(squash)

    @cached_property
    def problem(self) -> limit_states.Problem:
        assembly, (low, high) = self.assembly, self.axial_range
        return limit_states.Problem(
            assembly.body,
            self.limits,
            gauges(assembly.face, -1.0),
            assembly.yielding,
            self.squash_strain,
            self.softens,
            1e-9 * (high - low),
        )

    @cached_property
    def _turns(self) -> Turns:
        every = np.arange(TURNS)
        source, signs = every.copy(), np.ones((TURNS, 2))
        for flip in self.assembly.symmetries:
            image = mirrored(every, flip, TURNS)
            nearer = image < source
            source[nearer], signs[nearer] = image[nearer], flip
        scans, rise = np.zeros((TURNS, SCAN_SIZE)), self.factors[1] - self.factors[0]
        return Turns(
            self.axes(every / TURNS), source, signs, scans, self.to_round, rise, self.transition
        )

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_turns"}

    def _converged(self, states: Floats, levels: Floats | float) -> Floats:
        if not np.abs(states[..., AXIAL] - levels).max(initial=0) <= 1e3 * self.problem.tolerance:
            raise FibersecError("a limit state did not converge; smooth the laws")
        return states

    def states(self, directions: Floats, levels: Floats) -> Floats:
        """(direction, level, column), with the columns that `limit_states` names."""
        problem, out = self.problem, np.empty((len(directions), len(levels), STATE_SIZE))
        blocks = max(1, -(-len(levels) // _BLOCK))

        def solve(items: slice) -> None:
            if blocks == 1:
                scans = np.zeros((items.stop - items.start, SCAN_SIZE))
                limit_states.at_levels(problem, directions[items], scans, levels, out[items])
                return
            for i, block in (divmod(item, blocks) for item in range(items.start, items.stop)):
                rows, scans = slice(block * _BLOCK, (block + 1) * _BLOCK), np.zeros((1, SCAN_SIZE))
                own = directions[i : i + 1]
                limit_states.at_levels(problem, own, scans, levels[rows], out[i : i + 1, rows])

        planes = 30 + 6 * min(len(levels), _BLOCK)
        in_pieces(solve, len(directions) * blocks, planes * problem.body.seconds, "Limit states")
        return self._converged(out, levels)

    def moments(self, directions: Floats, levels: Floats) -> Floats:
        if not self.softens:
            return self.states(directions, levels)[MOMENTS]
        both = np.concatenate([directions, -directions])
        forward, backward = np.split(self.states(both, levels)[MOMENTS], 2)
        return _without_crossing(forward, directions, (forward + backward) / 2)

    def contours(self, levels: Floats, turns: Floats) -> Floats:
        axes = self.axes(turns)
        moments = self.states(axes, levels)[MOMENTS]
        return _without_crossing(moments, axes, moments.mean(axis=0)).transpose(1, 0, 2)

    def strength_factors(self, states: Floats) -> Floats:
        return np.asarray(np.interp(states[..., PAST_YIELD], (0, self.transition), self.factors))

    def contour(
        self, axial: float, line: Direction = (math.nan, math.nan)
    ) -> tuple[Floats, Floats]:
        """The states round the contour, and their directions of bending. They are close enough to
        be joined by straight edges; or close only where they cross the `line` of moments.

        The edges are the larger error, so the load is met less closely than in `states`.
        """
        solved, states = np.zeros(TURNS, dtype=np.int64), np.empty((TURNS, STATE_SIZE))
        problem = self.problem._replace(tolerance=300 * self.problem.tolerance)
        with _SCANNING:
            trace(problem, self._turns, axial, self.centre(axial), line, solved, states)
        turns = np.flatnonzero(solved)
        return self._converged(states[turns], axial), self._turns.directions[turns]

    def cut(self, axial: float, direction: Direction) -> Floats:
        """The states that have no moment across the direction, by rising moment along it."""
        c, s = direction
        if self.assembly.folded(direction):
            axes = np.array([(-c, -s), (c, s)])
            states = self.states(axes, np.array([axial]))[:, 0]
        else:
            states, axes = self.contour(axial, direction)
        if self.softens:
            moments = states[:, None][MOMENTS]
            states[MOMENTS] = _without_crossing(moments, axes, moments.mean(axis=0))[:, 0]
        across = states[MOMENTS] @ (-s, c)
        if np.abs(across).max() < 1e-7 * self.axial_range[1] * self.assembly.radius:
            return np.asarray(states[np.argsort(states[MOMENTS] @ direction)[[0, -1]]])
        ahead = np.roll(np.arange(len(states)), -1)
        edges = np.flatnonzero((across > 0) != (across[ahead] > 0))
        share = across[edges] / (across[edges] - across[ahead[edges]])
        found = states[edges] + share[:, None] * (states[ahead[edges]] - states[edges])
        return np.asarray(found[np.argsort(found[MOMENTS] @ direction)])

    def _span_ends(self, axial: float, direction: Direction) -> Sequence[float]:
        return list((self.cut(axial, direction)[MOMENTS] @ direction).tolist())

    def at_bar_strain(
        self, direction: Direction, share: float, extra: float = 0.0
    ) -> Floats | None:
        """The state with the concrete at its limit, and the outermost bar at `share` of its yield
        strain plus `extra`. None if no bar lies on the tension side."""
        bars = self.assembly.yielding
        if not len(bars):
            return None
        heights = bars[:, :2] @ direction[::-1]
        outermost = bars[heights < heights.min() + 1e-6] - (0, 0, extra)
        state = limit_states.at_bar_strain(
            self.problem, *direction, np.zeros(SCAN_SIZE), outermost, share
        )
        return None if state[CURVATURE] == math.inf else np.array(state)


def ultimate_envelope(
    assembly: Assembly, concrete_strain: float | None = None, steel_strain: float | None = None
) -> LimitEnvelope:
    """The section's own strain limits, and the user's at the face and at the bars."""
    limits, named = [assembly.limits], []
    if concrete_strain:
        limits.append(gauges(assembly.face, concrete_strain))
        named.append(f"concrete {concrete_strain:g}")
    if steel_strain:
        limits.append(gauges(assembly.bar_points, -steel_strain))
        named.append(f"steel {steel_strain:g}")
    (strain, load), squash_strain = assembly.stub, assembly.squash_strain
    if concrete_strain and concrete_strain < squash_strain:
        allowed = np.append(strain[strain < concrete_strain], concrete_strain)
        squash_strain = float(allowed[np.argmax(np.interp(allowed, strain, load))])
    label = f"strain limits ({', '.join(named)})" if named else "ultimate strain limits"
    scope = section_scope(assembly.layout)
    return LimitEnvelope(
        f"{label}, unfactored", assembly, stacked(limits), squash_strain, scope, softens=True
    )
