"""The inch-pound and the metric edition, which round the same limits differently."""

from typing import NamedTuple

from fibersec.units import inch, ksi, psi


class Edition(NamedTuple):
    name: str
    inch: float  # the size of what stands for one, in limits like "6 in" and "150 mm"
    ksi: float  # the same, as in "60 ksi" and "420 MPa"
    root_unit: float  # the stress in which √fc is taken
    most_root: float
    # Factors on √fc, in shear:
    plain: float
    by_bars: float
    most_concrete: float
    most_steel: float
    least_steel: float
    least_steel_stress: float
    # Limits that the sizes above do not give:
    bar_gap: float
    grade_80: float
    grade_100: float


INCH_POUND = Edition(
    "inch-pound", inch, ksi, psi, 100, 2, 8, 5, 8, 0.75, 50 * psi, 1.5 * inch, 80 * ksi, 100 * ksi
)
METRIC = Edition("metric", 25, 7, 1, 8.3, 0.17, 0.66, 0.42, 0.66, 0.062, 0.35, 40, 550, 690)
EDITIONS = {edition.name: edition for edition in (INCH_POUND, METRIC)}
