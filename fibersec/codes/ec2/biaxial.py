"""The simplified check of bending about both axes, 5.8.9."""

import numpy as np

from fibersec.common.arrays import Floats, Mask, Numbers
from fibersec.common.summary import Value


def may_be_separate(slenderness: Floats, eccentricities: Floats) -> Mask:
    """Eq. 5.38. Each has a row for each axis, and the eccentricities are over heq and beq."""
    is_alike = slenderness.max(axis=0) <= 2 * slenderness.min(axis=0)
    return np.asarray(is_alike & (eccentricities.min(axis=0) <= 0.2 * eccentricities.max(axis=0)))


def exponent(share: Numbers, is_round: bool) -> Value:
    """`share` is NEd/NRd."""
    power = np.interp(share, (0.1, 0.7, 1.0), (2, 2, 2) if is_round else (1, 1.5, 2))
    return Value("a", power, "", "5.8.9(4)")


def interaction(first: Numbers, second: Numbers, power: Numbers) -> Value:
    """From MEd/MRd about each axis."""
    return Value("sum", first**power + second**power, "", "Eq. 5.39")
