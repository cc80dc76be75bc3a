"""The choices in the order of their mass. They are tried from the lightest up, so nothing rests on
more steel being better."""

import math
from collections.abc import Callable, Generator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field, replace

from fibersec.common.progress import progress
from fibersec.common.workers import in_order
from fibersec.design.sizing.trial import Choice, Trial

_BATCH = 8  # for a worker


@dataclass(eq=False)
class Ranking:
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

    def weigh(self, choices: list[Choice], own_faults: set[str]) -> None:
        """One system's. A fault of the user's section that no choice mends rules none out."""
        weighed = list(self._run(self.trial.weigh, choices, "Building the choices"))
        excused = own_faults.intersection(*(one._faults for one in weighed if not one.error))
        for choice in weighed:
            error = choice.error or next((f for f in choice._faults if f not in excused), "")
            (self.unbuilt if error else self.ranked).append(replace(choice, error=error))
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
                if self.ranked[at].passed:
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

    def in_range(self, best: Choice) -> Choice | None:
        """A caution that all of a system's choices share is none that a search can profit from."""
        if not best.cautions:
            return best
        tried, shared = [one for one in self.everything() if one.outcomes], dict[str, set[str]]()
        for one in tried:
            shared[one.system] = shared.get(one.system, set(one.cautions)) & set(one.cautions)
        fair = [one for one in tried if one.passed and shared[one.system] >= set(one.cautions)]
        # Another system may lie wholly within its range.
        return min(fair, key=lambda one: bool(one.cautions), default=None)

    def best_of(self, system: str) -> Choice:
        return (self.passing(1, lambda one: one.system == system) or [self.nearest(system)])[0]


def _is_tried(choice: Choice) -> bool:
    return bool(choice.outcomes or choice.error)
