"""The lightest section that reaches its targets."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from typing import Any, Literal

from fibersec.analysis.arguments import require_section
from fibersec.analysis.curvature import moment_curvature
from fibersec.common.errors import InputError, RangeWarning, problems_of, require_choice
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_CHOICES
from fibersec.common.workers import MAX_WORKERS, own_pool
from fibersec.design.sizing.answer import answer, left_out
from fibersec.design.sizing.buildable import faults_of
from fibersec.design.sizing.choices import Dimension, Keys, listed, read_vary
from fibersec.design.sizing.ranking import Ranking
from fibersec.design.sizing.result import Design
from fibersec.design.sizing.systems import RETROFITS, SYSTEMS, with_system
from fibersec.design.sizing.targets import Targets
from fibersec.design.sizing.trial import Trial, choices_of
from fibersec.design.sizing.usual import SIZES, of_bars, of_confinement, usual_sizes
from fibersec.detailing.systems import Embedded
from fibersec.member.supports import Support
from fibersec.models.registry import added_models
from fibersec.section.section import Section

Values = float | str | Sequence[float | str]

_AS_IT_IS = "no retrofit"
_LEAST_BARS = 0.01  # of the section, where the usual bars are varied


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
            note = f"'{one}' is left out: {problems_of(error)[0][1]}."
        notes += [note] * bool(note)
    if found.keys() & RETROFITS and all(isinstance(one, Embedded) for one in section.confinement):
        found[_AS_IT_IS] = section
    if not found:
        raise InputError(" ".join(["systems: none applies.", *notes]))
    return found


def _space(
    variant: Section, own: list[Dimension], by_default: bool, bars: bool, sizes: str
) -> list[Dimension]:
    """The user's keys go before the usual ones."""
    usual = of_confinement(variant, SIZES[sizes], bars) if by_default else []
    usual += of_bars(variant, SIZES[sizes]) if bars else []
    taken = {key for dimension in own for key in dimension[0]}
    return [dimension for dimension in usual if taken.isdisjoint(dimension[0])] + own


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
        name: []
        if name == _AS_IT_IS
        else _space(one, read_vary(one, vary), by_default, bars, stock)
        for name, one in variants.items()
    }
    count = sum(math.prod(map(len, space)) for space in spaces.values())
    whole_number("the number of choices", count, 1, MAX_CHOICES)
    own_bars = float(section.layout.bars.area.sum()) / section.layout.figure.area
    trial = Trial(targets, added_models(), min(_LEAST_BARS, own_bars) * bars)
    with ExitStack() as stack:
        if executor is None and workers > 1:
            moment_curvature(section, points=2)  # compiled once here, for all the workers
            executor = stack.enter_context(own_pool(trial, workers, "search"))
        search = Ranking(trial, executor, max(4, 2 * workers))
        own_faults = set(faults_of(section.layout))
        for name, one in variants.items():
            search.weigh(list(choices_of(name, one, spaces[name])), own_faults)
        if not search.ranked:
            raise InputError(f"no choice can be built: {search.unbuilt[0].error}")
        built = {choice.system for choice in search.ranked}
        notes += [f"No choice of '{name}' can be built." for name in variants if name not in built]
        found = answer(search, section, [*notes, *left_out(search.unbuilt, count)])
    if found.best.cautions:
        warnings.warn(found.warnings[0], RangeWarning, stacklevel=2)
    return found
