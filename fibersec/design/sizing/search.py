"""The lightest section that reaches its targets. The choices are tried from the lightest up, so
nothing rests on more steel being better."""

import math
import warnings
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Any, Literal

from fibersec.analysis.arguments import require_section
from fibersec.analysis.curvature import moment_curvature
from fibersec.analysis.scope import BEYOND_BENDING, NO_SAFETY
from fibersec.common.errors import (
    CapacityError,
    InputError,
    RangeWarning,
    reason_of,
    require_choice,
)
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_CHOICES
from fibersec.common.progress import progress
from fibersec.common.workers import MAX_WORKERS, in_order, own_pool
from fibersec.design.sizing.buildable import faults_of
from fibersec.design.sizing.choices import (
    SIZES,
    Keys,
    Vary,
    listed,
    of_bars,
    of_confinement,
    read_vary,
    usual_sizes,
)
from fibersec.design.sizing.result import Design, in_words, lack_of
from fibersec.design.sizing.systems import SYSTEMS, with_system
from fibersec.design.sizing.targets import Targets
from fibersec.design.sizing.trial import Choice, Trial, choices_of
from fibersec.member.supports import Support
from fibersec.models.registry import added_models
from fibersec.section.section import Section

Values = float | str | Sequence[float | str]

_RUNNERS_UP = 3
_BATCH = 8  # for a worker


@dataclass(eq=False)
class _Search:
    trial: Trial
    executor: Executor | None
    ahead: int
    ranked: list[Choice] = field(default_factory=list)  # lightest first; tried ones replace theirs
    unbuilt: list[Choice] = field(default_factory=list)

    def _run(
        self, work: Callable[[list[Choice]], list[Choice]], choices: list[Choice], what: str
    ) -> Generator[Choice, None, None]:
        batches = in_order(work, choices, _BATCH if self.executor else 1, self.executor, self.ahead)
        with closing(batches), progress(what, len(choices)) as advance:
            for _, done in batches:
                advance(len(done))
                yield from done

    def weigh(self, choices: list[Choice]) -> None:
        for choice in self._run(self.trial.weigh, choices, "Building the choices"):
            (self.unbuilt if choice.error else self.ranked).append(choice)
        self.ranked.sort(key=lambda choice: choice._order)

    def passing(self, count: float, is_wanted: Callable[[Choice], bool] = bool) -> list[Choice]:
        """The lightest so many that pass, of those that are wanted."""
        places = [at for at, choice in enumerate(self.ranked) if is_wanted(choice)]
        waiting = [self.ranked[at] for at in places if not _is_tried(self.ranked[at])]
        found: list[Choice] = []
        with closing(self._run(self.trial.judge, waiting, "Trying the choices")) as tried:
            for at in places:
                if not _is_tried(self.ranked[at]):
                    self.ranked[at] = next(tried)
                if self.ranked[at].passed and is_wanted(self.ranked[at]):
                    found.append(self.ranked[at])
                if len(found) >= count:
                    break
        return found

    def everything(self) -> list[Choice]:
        self.passing(math.inf)
        return self.ranked

    def nearest(self, system: str | None = None) -> Choice:
        def closeness(choice: Choice) -> tuple[bool, bool, float]:
            return not choice.error, not any(one.fault for one in choice.outcomes), choice.margin

        return max((one for one in self.ranked if system in (None, one.system)), key=closeness)

    def best_of(self, system: str) -> Choice:
        return (self.passing(1, lambda one: one.system == system) or [self.nearest(system)])[0]


def _is_tried(choice: Choice) -> bool:
    return bool(choice.outcomes or choice.error)


def _variants(section: Section, systems: object, notes: list[str]) -> dict[str, Section]:
    if systems is None:
        return {"": section}
    found = {}
    for number, one in enumerate(listed([systems] if isinstance(systems, Section) else systems), 1):
        if isinstance(one, Section):
            found[one.name if one.name and one.name not in found else f"section {number}"] = one
            continue
        require_choice("systems", one, SYSTEMS)
        try:
            found[str(one)], note = with_system(section, str(one))
        except InputError as error:
            note = f"'{one}' is left out: {reason_of(error)}."
        notes += [note] * bool(note)
    if not found:
        raise InputError(" ".join(["systems: none applies.", *notes]))
    return found


def _space(variant: Section, own: Vary, by_default: bool, bars: bool, sizes: str) -> Vary:
    """The user's keys go before the usual ones."""
    usual = of_confinement(variant, SIZES[sizes], bars) if by_default else {}
    usual |= of_bars(variant, SIZES[sizes]) if bars else {}
    taken = {key for keys in own for key in keys}
    rest = {
        tuple(key for key in keys if key not in taken): values for keys, values in usual.items()
    }
    return {keys: values for keys, values in rest.items() if keys} | own


def _left_out(unbuilt: Sequence[Choice], count: int) -> Iterator[str]:
    yield f"{count - len(unbuilt):,} choices were weighed."
    for reason, number in Counter(choice.error for choice in unbuilt).most_common(4):
        yield f"Left out {number:,} that cannot be built: {reason}."


def _warnings(search: _Search, best: Choice, in_range: Choice | None) -> Iterator[str]:
    if best.cautions:
        other = (
            f"the best within it is {in_words(in_range)}" if in_range else "none within it passes"
        )
        yield f"the answer lies outside its model's range ({'; '.join(best.cautions)}); {other}"
    if lost := [one for one in search.ranked if one.error and one._order <= best._order]:
        yield f"{len(lost)} lighter choices could not be analysed, the first as {lost[0].error}"
    yield from best._remarks.warnings


def _not_checked(targets: Targets, best: Choice) -> list[str]:
    own = best._remarks.not_checked
    if targets.column is not None:
        return own
    is_bare = not (targets.drift or targets.slender)
    return [NO_SAFETY] * (not targets.slender) + own + [*("slenderness", *BEYOND_BENDING) * is_bare]


def _answer(search: _Search, notes: list[str]) -> Design:
    if not (passing := search.passing(1 + _RUNNERS_UP)):
        nearest = search.nearest()
        if nearest.error:
            raise InputError(f"no choice could be analysed: {nearest.error}")
        raise CapacityError(
            f"none of the {len(search.ranked):,} choices passes. The nearest is "
            f"{in_words(nearest)}: {lack_of(nearest)}"
        )
    best, in_range = passing[0], next(iter(search.passing(1, lambda one: not one.cautions)), None)
    names = dict.fromkeys(choice.system for choice in search.ranked if choice.system)
    systems = {name: search.best_of(name) for name in names}
    notes += [
        f"No choice of '{name}' passes: {lack_of(c)}."
        for name, c in systems.items()
        if not c.passed
    ]
    search.executor = None  # it may be gone by the time that the rest are wanted
    return Design(
        best,
        tuple(passing[1:]),
        in_range,
        systems,
        tuple(dict.fromkeys(_warnings(search, best, in_range))),
        tuple(dict.fromkeys(_not_checked(search.trial.targets, best))),
        tuple(dict.fromkeys(notes)),
        search.everything,
    )


def design(
    section: Section,
    vary: Mapping[Keys, object] | None = None,
    *,
    axial: Values = 0.0,
    angle: Values = 0.0,
    ductility: float | None = None,
    drift: float | None = None,
    length: float | None = None,
    support: Support = "cantilever",
    estimate: Literal["best", "low"] = "best",
    moment: float | None = None,
    squash: float | None = None,
    slender: Mapping[str, Any] | None = None,
    column: Mapping[str, Any] | None = None,
    function: Callable[..., float | bool] | None = None,
    bars: bool = False,
    sizes: Literal["metric", "us"] | None = None,
    systems: Sequence[str | Section] | None = None,
    workers: int = 1,
    executor: Executor | None = None,
) -> Design:
    """Find the section with the least steel that reaches every target given.

    Args:
        section: The column. What is not varied stays as it is.
        vary: By a study's key, or a tuple of keys that share a value, the choices: a list, or a
            range like "50..200:25". By default, the confinement's usual sizes.
        axial: In N, compression positive: one load, a list, or a range like "1MN..3MN".
        angle: The direction of bending in degrees, in the same ways.
        ductility: The least curvature ductility.
        drift: The least ultimate drift by `assess`, as a ratio, with no failure in shear.
        length: For the drift, the clear height in mm.
        support: For the drift, "cantilever" or "fixed".
        estimate: For the drift, "best", or "low" for the low end of its range.
        moment: The least peak moment, unfactored, in N·mm.
        squash: The least squash load, unfactored, in N.
        slender: Arguments of `slender_capacity`, whose capacity must reach the largest `axial`.
        column: Arguments of `check_column`, such as `loads` and `code`, which must pass.
        function: Of the section, or of (section, axial, angle). True, or 1 or more, passes.
        bars: Whether to vary the bars' size and number too.
        sizes: "metric" or "us", for the usual sizes; by default those of the bars.
        systems: To compare: "ties", "spiral", "four-spiral", "five-spiral", "straps", "wrap" or
            "jacket", or sections of your own. Each has its usual sizes varied, beside `vary`.
        workers: How many processes.
        executor: Any `concurrent.futures` executor, in their place.

    Returns:
        The `section`, its `steel_mass` in kg per metre, its `margins`, and the `runners_up`.

    Raises:
        CapacityError: No choice passes. It names the nearest, and what that lacks.
    """
    targets = Targets.read(
        axial, angle, ductility=ductility, drift=drift, length=length, support=support,
        estimate=estimate, moment=moment, squash=squash, slender=slender, column=column,
        function=function,
    )  # fmt: skip
    stock = sizes or usual_sizes(require_section(section))
    require_choice("sizes", stock, SIZES)
    workers, notes = whole_number("workers", workers, 1, MAX_WORKERS), list[str]()
    variants = _variants(require_section(section), systems, notes)
    by_default = not vary or systems is not None
    spaces = {
        name: _space(one, read_vary(one, vary), by_default, bars, stock)
        for name, one in variants.items()
    }
    count = sum(math.prod(map(len, space.values())) for space in spaces.values())
    whole_number("the number of choices", count, 1, MAX_CHOICES)
    trial = Trial(targets, added_models(), frozenset(faults_of(section.layout)))
    with ExitStack() as stack:
        if executor is None and workers > 1:
            moment_curvature(section, points=2)  # compiled once here, for all the workers
            executor = stack.enter_context(own_pool(trial, workers, "search"))
        search = _Search(trial, executor, max(4, 2 * workers))
        search.weigh(
            [c for name, one in variants.items() for c in choices_of(name, one, spaces[name])]
        )
        if not search.ranked:
            raise InputError(f"no choice can be built: {search.unbuilt[0].error}")
        built = {choice.system for choice in search.ranked}
        notes += [f"No choice of '{name}' can be built." for name in variants if name not in built]
        found = _answer(search, [*notes, *_left_out(search.unbuilt, count)])
    if found.best.cautions:
        warnings.warn(found.warnings[0], RangeWarning, stacklevel=2)
    return found
