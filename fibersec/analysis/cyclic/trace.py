"""A section's path through the steps of a history."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.cyclic.stepping import Turns, turns_of
from fibersec.common.arrays import Floats
from fibersec.common.directions import direction
from fibersec.common.errors import CapacityError
from fibersec.common.progress import progress
from fibersec.common.summary import quantity
from fibersec.engine.cyclic import rules, steel, steps
from fibersec.engine.cyclic.rules import Mesh
from fibersec.engine.cyclic.steps import Control, walk
from fibersec.engine.path import AXIAL_CAPACITY, BAR_RUPTURE, require_carried
from fibersec.engine.planes import NO_GAUGES
from fibersec.section.assembly import Assembly
from fibersec.section.hysteresis import Meshed, Options, meshed
from fibersec.section.layout import JACKET_RUPTURE

FINISHED, BAR_BUCKLING = "the history's end", "bar buckling"

_RETRACED = 0.25  # of the yield strain
_FIBER_STEPS_AT_ONCE = 2_000_000  # Ctrl-C waits for them
_ROWS_AT_ONCE = 2000


def _walked(
    mesh: Mesh, control: Control, stops: Floats, targets: Floats, turns: Turns, strain: float
) -> tuple[Floats, Floats, int]:
    """From a uniform `strain`: a row for each step that is reached, the fibers then, and the cause.

    In one push a bar keeps to its own law until it has yielded. Each turn starts a stiff new curve,
    so in a noisy history slight ones are retraced.
    """
    mesh = mesh._replace(rules=mesh.rules.copy(), fibers=mesh.fibers.copy())
    knees, results = mesh.rules[:, rules.KNEE], np.zeros((len(targets) + 1, steps.RESULT_WIDTH))
    mesh.rules[:, rules.LEAST_TURN] = _RETRACED * knees * turns.are_noise
    results[0, steps.STRAIN], done, cause = strain, 0, steps.FINISHED
    with progress("Cycles", len(targets)) as advance:
        while done < len(targets) and cause == steps.FINISHED:
            start, is_first_push = done, done < turns.first
            mesh.rules[:, rules.UNTURNED] = knees * is_first_push
            end = start + 1 + _FIBER_STEPS_AT_ONCE // (len(mesh.fibers) + 10)
            some = targets[start : min(end, turns.first) if is_first_push else end]
            done, cause = walk(mesh, control, stops, some, results, start)
            advance(done - start)
    return results[1 : done + 1], mesh.fibers, cause


@dataclass(frozen=True, eq=False)
class Trace:
    assembly: Assembly
    options: Options
    meshed: Meshed
    turns: Turns
    targets: Floats  # of the steps that were reached
    rows: Floats  # one for each step that was reached, with the columns that `steps` names
    memory: Floats  # the fibers at the end
    ended_by: str

    @property
    def axial(self) -> Floats:
        return self.targets[:, steps.AXIAL]

    def turned(self, gauges: Floats) -> Floats:
        return _turned(gauges, self.options)

    def _first_reaching(self, gauges: Floats) -> int | None:
        weights = np.column_stack([np.ones(len(gauges)), self.turned(gauges)[:, 1::-1]]).T
        for start in range(0, len(self.rows) * bool(len(gauges)), _ROWS_AT_ONCE):
            strains = self.rows[start : start + _ROWS_AT_ONCE, : steps.MOMENT] @ weights
            if (reached := (strains / gauges[:, 2] >= 1).any(axis=1)).any():
                return start + int(reached.argmax())
        return None

    def _first_of_the_bars(self, column: int) -> int | None:
        marks = self.memory[self.meshed.bar_fibers, column]
        return min(int(marks[marks > 0].min()), len(self.rows)) - 1 if marks.any() else None

    def events(self, gauged: Assembly | None = None) -> Iterator[tuple[str, int]]:
        """The step at which each limit state is first reached, by its own gauges or another's."""
        assembly = gauged or self.assembly
        found = {
            "cracking": self._first_reaching(assembly.cracking),
            "first yield": self._first_reaching(assembly.yielding),
            "spalling": self._first_reaching(assembly.spalling),
            assembly.crushing_cause: self._first_reaching(assembly.crushing),
            BAR_BUCKLING: self._first_of_the_bars(steel.BUCKLED),
            BAR_RUPTURE: self._first_of_the_bars(steel.BROKE),
        }
        if assembly.layout.plates and found[BAR_RUPTURE] is None:
            found[BAR_RUPTURE] = self._first_reaching(assembly.rupture)
        if self.ended_by != FINISHED:
            found[self.ended_by] = len(self.rows) - 1
        return ((name, step) for name, step in found.items() if step is not None)

    def _fiber_history(self, law: int, y: float, x: float) -> tuple[Floats, Floats]:
        mesh, fiber = self.meshed.mesh, np.zeros((1, rules.FIBER_WIDTH))
        # At a height of 1 and with no curvature, its moment is its stress.
        fiber[0, rules.Y] = fiber[0, rules.AREA] = 1.0
        alone, targets = mesh.rules.copy(), np.zeros((len(self.rows), steps.TARGET_WIDTH))
        alone[:, rules.FIBERS_END] = np.arange(len(alone)) >= law
        targets[:, steps.IS_KEPT] = self.targets[:, steps.IS_KEPT]
        targets[:, 0] = strain = self.rows[:, : steps.MOMENT] @ (1.0, y, x)
        point, unsolved = mesh._replace(rules=alone, fibers=fiber), Control(1.0, 0.0, 1.0)
        stress = _walked(point, unsolved, NO_GAUGES, targets, self.turns, 0.0)[0][:, steps.MOMENT]
        strain = strain + alone[law, rules.INITIAL]
        if alone[law, rules.KIND] != rules.CONCRETE:
            is_past = (strain < alone[law, rules.LOWEST]) | (strain > alone[law, rules.HIGHEST])
            stress[np.maximum.accumulate(is_past)] = 0.0
        return strain, stress

    def in_zone(self, zone: int, x: float, y: float) -> tuple[Floats, Floats]:
        """The strain and stress at each step, of a point given in the section's own axes."""
        place = self.turned(np.array([[*np.subtract((x, y), self.assembly.layout.reference), 0.0]]))
        return self._fiber_history(zone, place[0, 1], place[0, 0])

    def in_bar(self, bar: int) -> tuple[Floats, Floats]:
        row = self.meshed.bar_fibers[bar]
        law = int(self.meshed.mesh.rules[:, rules.FIBERS_END].searchsorted(row, "right"))
        strain, stress = self._fiber_history(law, *self.memory[row, [rules.Y, rules.X]])
        if broke := int(self.memory[row, steel.BROKE]):
            stress[broke - 1 :] = 0.0
        return strain, stress


def _turned(gauges: Floats, options: Options) -> Floats:
    """Into the fibers' axes."""
    c, s = direction(options.angle or 0.0)
    return np.asarray(gauges @ np.array([[c, s, 0.0], [-s, c, 0.0], [0.0, 0.0, 1.0]]))


def traced(assembly: Assembly, options: Options, targets: Floats, arm: float = 1.0) -> Trace:
    """As far as it goes. A jacket's rupture ends it, as no zone's law holds after that."""
    tension, squash = assembly.axial_range
    require_carried(first := float(targets[0, steps.AXIAL]), tension, squash)
    fibers, turns = meshed(assembly, options), turns_of(targets)
    control = Control(arm, 1e-7 * (squash - tension), assembly.radius)
    is_jacketed = assembly.crushing_cause == JACKET_RUPTURE
    stops = _turned(assembly.crushing, options) if is_jacketed else NO_GAUGES
    start = assembly.uniform_strain(first)
    rows, memory, cause = _walked(fibers.mesh, control, stops, targets, turns, start)
    if not len(rows):
        raise CapacityError(f"the section cannot stand straight under {quantity(first, 'force')}")
    causes = {steps.NO_EQUILIBRIUM: AXIAL_CAPACITY, steps.AT_STOP: JACKET_RUPTURE}
    ending = causes.get(cause, FINISHED)
    return Trace(assembly, options, fibers, turns, targets[: len(rows)], rows, memory, ending)
