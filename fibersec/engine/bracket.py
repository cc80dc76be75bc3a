"""False position for the kernels. Each caller has its own loop, and its own reasons to stop."""

import math
from typing import NamedTuple

from fibersec.engine.compiling import inlined

GOLDEN = (3 - math.sqrt(5)) / 2
"""The step of a golden-section search."""


class Bracket(NamedTuple):
    """A root lies between `low` and `high`, where the function counts as `below` and `above`."""

    low: float
    high: float
    below: float
    above: float


@inlined
def secant(bracket: Bracket) -> float:
    low, high, below, above = bracket
    return low + (high - low) * min(1 - 1e-9, max(1e-9, below / (below - above)))


@inlined
def narrowed(bracket: Bracket, trial: float, value: float, is_low: bool) -> Bracket:
    """With one end moved to the trial. The end that stays takes Anderson and Björck's weight."""
    low, high, below, above = bracket
    weight = 1 - value / (below if is_low else above)
    weight = weight if weight > 0.1 else 0.5
    if is_low:
        return Bracket(trial, high, value, above * weight)
    return Bracket(low, trial, below * weight, value)
