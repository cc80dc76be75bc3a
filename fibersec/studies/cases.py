"""The cases of a study: grids, random samples, and how a case changes the section."""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError, require_choice, shown
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_CASES
from fibersec.common.quantities import parse_quantity
from fibersec.section.paths import Case, as_number


@dataclass(frozen=True, repr=False)
class Cases:
    """Cases that are made as they are needed, so that a large study takes no more memory.

    `grid` and `samples` make them, and `study` takes them. `len` counts them, and each pass over
    them gives the same dicts of keys and values.
    """

    _count: int
    _make: Callable[[], Iterator[Case]]

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Case]:
        return self._make()

    def __repr__(self) -> str:
        return f"<{self._count} cases>"


def grid(values: Mapping[str, Sequence[object] | Floats]) -> Cases:
    """Make a case of every combination of the values.

    Args:
        values: For each key, its values: `{"concrete.fc": [30, 40], "axial": [0, "2 MN"]}`. A key
            is a path into the section or an argument of the analysis. Numbers are in N, mm and
            MPa; text may carry its unit.

    Returns:
        The cases for `study`, the last key changing fastest.

    Raises:
        InputError: A key has no list of values, or there are too many cases.
    """
    for key, options in values.items():
        if isinstance(options, str) or not hasattr(options, "__len__") or not len(options):
            raise InputError(f"{key}: {shown(options)} is not a list of values")
    lists = {k: v.tolist() if isinstance(v, np.ndarray) else list(v) for k, v in values.items()}
    count = whole_number("the number of cases", math.prod(map(len, lists.values())), 1, MAX_CASES)
    return Cases(
        count,
        lambda: (dict(zip(lists, c, strict=True)) for c in itertools.product(*lists.values())),
    )


def _drawing(key: str, spec: object) -> Callable[[np.random.Generator], float]:
    if not isinstance(spec, tuple | list) or len(spec) != 3:
        raise InputError(f"{key}: {shown(spec)} is not like ('normal', mean, standard deviation)")
    name, *given = spec
    require_choice(key, name, ("normal", "lognormal", "uniform"))
    a, b = (parse_quantity(as_number(key, value), "number") for value in given)
    if (b < a if name == "uniform" else b < 0) or (name == "lognormal" and a <= 0):
        raise InputError(f"{key}: {shown(spec)} is no distribution; check its two numbers")
    if name == "lognormal":
        variance = math.log(1 + (b / a) ** 2)
        a, b = math.log(a) - variance / 2, math.sqrt(variance)
    return lambda random: float(getattr(random, name)(a, b))


def samples(
    distributions: Mapping[str, tuple[str, float | str, float | str]], count: int, *, seed: int
) -> Cases:
    """Make cases of independent random values.

    Args:
        distributions: For each key, ("normal" or "lognormal", mean, standard deviation), or
            ("uniform", low, high). A lognormal's two are those of the value, not of its logarithm.
            Numbers are in N, mm and MPa; text may carry its unit, like "2 in".
        count: How many cases. A larger count keeps the earlier cases.
        seed: A whole number from 0. The same seed gives the same cases.

    Returns:
        The cases for `study`, with their values in N, mm and MPa.

    Raises:
        InputError: A distribution is unknown, or its numbers are impossible.
    """
    count, seed = whole_number("count", count, 1, MAX_CASES), whole_number("seed", seed, 0, 2**53)
    draws = {key: _drawing(key, spec) for key, spec in distributions.items()}

    def make() -> Iterator[Case]:
        random = np.random.default_rng(seed)
        return ({key: draw(random) for key, draw in draws.items()} for _ in range(count))

    return Cases(count, make)
