"""What a spiral must be to earn a spiral column's factors."""

from collections.abc import Iterator

from fibersec.codes.aci318.materials import MOST_FY
from fibersec.common.summary import Value
from fibersec.units import inch

LEAST_BARS = Value("bars in a spiral", 6, "", "10.7.3.1")
CLEAR_PITCH, LEAST_SIZE = (25.0, 3 * inch), 9.5  # from memory


def least_ratio(gross_area: float, core_area: float, fc: float, fyt: float) -> Value:
    """The core runs to the outside of the spiral."""
    ratio = 0.45 * (gross_area / core_area - 1) * fc / min(fyt, MOST_FY)
    return Value("0.45(Ag/Ach − 1)fc/fyt", ratio, "", "25.7.3.3")


def own_ratio(bar_area: float, centreline: float, outside: float, pitch: float) -> Value:
    return Value("ρs", 4 * bar_area * centreline / (pitch * outside**2), "", "25.7.3.3")


def size_faults(bar: float, pitch: float) -> Iterator[str]:
    """25.7.3.1 and 25.7.3.2."""
    if not CLEAR_PITCH[0] - 1e-6 <= pitch - bar <= CLEAR_PITCH[1] + 1e-6:
        yield f"its clear pitch of {pitch - bar:.3g} mm is not within 25 mm to 3 in (from memory)"
    if bar < LEAST_SIZE:
        yield "its bar is thinner than 9.5 mm (from memory)"
