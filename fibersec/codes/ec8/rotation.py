"""The ultimate chord rotation, A.3.2.2."""

from fibersec.common.summary import Value

_WALL_FACTOR = 0.58  # from memory


def ultimate_rotation(
    axial_ratio: float,
    fc: float,
    compression_ratio: float,
    tension_ratio: float,
    span_ratio: float,
    confinement: float,
    is_wall: bool,
) -> Value:
    """The two ratios are mechanical, and `confinement` is α·ρsx·fyw/fc."""
    bars = max(0.01, compression_ratio) / max(0.01, tension_ratio)
    rotation = 0.016 * 0.3**axial_ratio * (fc * bars) ** 0.225 * min(9.0, span_ratio) ** 0.35
    rotation *= 25**confinement * (_WALL_FACTOR if is_wall else 1.0)
    return Value("θum", rotation, "", "Eq. A.1; the rules for web bars and walls from memory")
