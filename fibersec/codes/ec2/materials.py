"""Concrete and bars, section 3. Table 3.1 is in `laws/shapes.py`, as a model shares it."""

from fibersec.common.summary import Value

LEAST_FCK = 12.0  # Table 3.1
FYK_RANGE = (400.0, 600.0)  # from memory


def design_strength(fck: float, alpha_cc: float, gamma_c: float) -> Value:
    return Value("fcd", alpha_cc * fck / gamma_c, "stress", "Eq. 3.15")


def design_rupture_strain(characteristic: float) -> Value:
    return Value("εud", 0.9 * characteristic, "", "3.2.7(2)")
