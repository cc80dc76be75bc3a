"""Concrete and bars, section 3. Table 3.1 is in `laws/shapes.py`, as a model shares it."""

from fibersec.common.summary import Value

LEAST_FCK = 12.0  # Table 3.1
FYK_RANGE = (400.0, 600.0)  # from memory


def design_strength(fck: float, alpha_cc: float, gamma_c: float) -> Value:
    return Value("fcd", alpha_cc * fck / gamma_c, "stress", "Eq. 3.15")


def design_rupture_strain(characteristic: float) -> Value:
    return Value("εud", 0.9 * characteristic, "", "3.2.7(2)")


def design_modulus(fck: float) -> Value:
    return Value("Ecd", 22_000 * ((fck + 8) / 10) ** 0.3 / 1.2, "stress", "Eq. 5.20")


def analysis_strains(fck: float) -> tuple[float, float]:
    """εc1 and εcu1 of Table 3.1."""
    ultimate = 3.5 if fck < 50 else min(3.5, 2.8 + 27 * ((90 - fck) / 100) ** 4)
    return min(2.8, 0.7 * (fck + 8) ** 0.31) / 1000, ultimate / 1000
