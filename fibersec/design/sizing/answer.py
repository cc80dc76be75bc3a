"""From the ranked choices to the answer, with all that must be said of it."""

from collections import Counter
from collections.abc import Iterator, Sequence

from fibersec.analysis.scope import BEYOND_BENDING, NO_SAFETY
from fibersec.common.errors import CapacityError, InputError
from fibersec.common.summary import quantity
from fibersec.design.sizing.buildable import overlaps
from fibersec.design.sizing.ranking import Ranking
from fibersec.design.sizing.result import Design, in_words, lack_of
from fibersec.design.sizing.targets import Targets
from fibersec.design.sizing.trial import Choice
from fibersec.section.section import Section

_RUNNERS_UP = 3


def left_out(unbuilt: Sequence[Choice], count: int) -> Iterator[str]:
    yield f"Choices that can be built: {count - len(unbuilt):,}."
    for reason, number in Counter(choice.error for choice in unbuilt).most_common(4):
        yield f"Left out {number:,} that cannot be built: {reason}."


def _of_building(choice: Choice, own: Section) -> Iterator[str]:
    yield from (f"it has {fault}, as your section does" for fault in choice._faults)
    cuts, before = overlaps(choice.section.layout), overlaps(own.layout)
    if cuts and (len(cuts) > len(before) or max(cuts) > max(before) + 0.5):
        deepest = quantity(max(cuts), "length")
        yield f"its hoops or spirals cut up to {deepest} into {len(cuts)} bars, which must be moved"


def _warnings(
    search: Ranking, best: Choice, in_range: Choice | None, own: Section
) -> Iterator[str]:
    if best.cautions:
        other = (
            f"the best within it is {in_words(in_range)}" if in_range else "none within it passes"
        )
        other = "so does every choice of its system" if in_range is best else other
        yield f"the answer lies outside its model's range ({'; '.join(best.cautions)}); {other}"
    yield from _of_building(best, own)
    if best.section.core_ultimate_strain and search.trial.targets.uses_the_model:
        yield "core_ultimate_strain is fixed, so it does not fall with the ties; leave it out"
    if lost := [one for one in search.ranked if one.error and one._order <= best._order]:
        yield f"{len(lost)} lighter choices could not be analysed, the first as {lost[0].error}"
    yield from best._remarks.warnings


def _not_checked(targets: Targets, best: Choice) -> list[str]:
    own = best._remarks.not_checked
    if targets.column is not None:
        return own
    is_bare = not (targets.drift or targets.slender)
    return [NO_SAFETY] * (not targets.slender) + own + [*("slenderness", *BEYOND_BENDING) * is_bare]


def answer(search: Ranking, own: Section, notes: list[str]) -> Design:
    if not (passing := search.passing(1 + _RUNNERS_UP)):
        nearest = search.nearest()
        if nearest.error:
            raise InputError(f"no choice could be analysed: {nearest.error}")
        raise CapacityError(
            f"none of the {len(search.ranked):,} choices passes. The nearest is "
            f"{in_words(nearest)}: {lack_of(nearest)}"
        )
    best, in_range = passing[0], search.in_range(passing[0])
    names = dict.fromkeys(choice.system for choice in search.ranked if choice.system)
    systems = {name: search.best_of(name) for name in names}
    notes += [
        f"No choice of '{name}' passes: {lack_of(c)}."
        for name, c in systems.items()
        if not c.passed
    ]
    for name, choice in systems.items():
        if choice is not best:
            notes += [f"The best '{name}': {text}." for text in _of_building(choice, own)]
    if search.trial.targets.takes_loads and search.trial.targets.axial == (0,):
        notes.append("There is no axial load, which asks far less of the confinement.")
    search.executor = None  # it may be gone by the time that the rest are wanted
    return Design(
        best,
        tuple(passing[1:]),
        in_range,
        systems,
        tuple(dict.fromkeys(_warnings(search, best, in_range, own))),
        tuple(dict.fromkeys(_not_checked(search.trial.targets, best))),
        tuple(dict.fromkeys(notes)),
        search.everything,
    )
