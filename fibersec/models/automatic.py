"""The automatic choice of a model, and what to tell the user where that choice switches."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from fibersec.detailing.measures import RECTANGULAR_FILL, Measures
from fibersec.laws.concrete import ConcreteLaw

_HIGH_STRENGTH = 60.0
_BELOW_AND_FROM_HIGH_STRENGTH = {
    "ties": ("mander", "wang"),
    "shaped ties": ("mander", "legeron-paultre"),
    "spiral": ("mander", "razvi-saatcioglu"),
    "multi-spiral": ("yang", "razvi-saatcioglu"),
    "straps": ("awang", "awang"),
    "wrap": ("lam-teng", "lam-teng"),
    "flat jacket": ("mander", "mander"),
    "tube": ("sakino", "sakino"),
    "pressure": ("attard-setunge", "attard-setunge"),
}
_NEAR_HIGH_STRENGTH = 5.0  # MPa, either way
_NEARLY_RECTANGULAR = (0.95, 0.99)


def automatic_model(
    measures: Measures, fc: float, options: Mapping[str, object] | None = None
) -> str:
    # Released files may give Montoya's option under "auto", which used to pick that model.
    given = options if isinstance(options, Mapping) else {}
    if measures.system == "pressure" and "tensile_strength" in given:
        return "montoya"
    system: str = "spiral" if measures.lacks_hoop else measures.system
    if system == "tube" and not measures.is_bearing:
        system = "spiral" if measures.corner_radius is None else "flat jacket"
    return _BELOW_AND_FROM_HIGH_STRENGTH[system][fc >= _HIGH_STRENGTH]


def at_smaller_pressure(measures: Measures) -> Measures:
    """For an automatic model that knows one pressure only."""
    low, high = sorted(measures.given_pressure)
    if low == high:
        return measures
    caution = (
        f"the automatic model knows one pressure only, and takes the smaller, {low:g} MPa; "
        "'mander' and 'montoya' use both"
    )
    return measures._replace(given_pressure=(low, low), cautions=(*measures.cautions, caution))


class Switch(NamedTuple):
    """A nearby change of the automatic choice: where, to which model, and the core it then sees."""

    where: str
    model: str
    measures: Measures


def nearby_switches(measures: Measures, fc: float) -> Iterator[Switch]:
    own = automatic_model(measures, fc)
    if abs(fc - _HIGH_STRENGTH) <= _NEAR_HIGH_STRENGTH:
        other = automatic_model(measures, 0.0 if fc >= _HIGH_STRENGTH else _HIGH_STRENGTH)
        if other != own:
            yield Switch(f"at fc = {_HIGH_STRENGTH:g} MPa", other, measures)
    tied = measures.system in ("ties", "shaped ties")
    if tied and _NEARLY_RECTANGULAR[0] <= measures.fill <= _NEARLY_RECTANGULAR[1]:
        reshaped = measures._replace(system="shaped ties" if measures.system == "ties" else "ties")
        other = automatic_model(reshaped, fc)
        if other != own:
            where = f"where a core fills {RECTANGULAR_FILL:.0%} of a rectangle"
            yield Switch(f"{where} (this one fills {measures.fill:.1%})", other, reshaped)


def switch_caution(switch: Switch, own: ConcreteLaw, other: str) -> str:
    """`other` tells of the model across the switch.

    No likeness of the two laws excuses it: where spalling costs about 20% of the moment, laws
    within 1% in strength and strain can differ twofold in a section's ductility.
    """
    return (
        f"the automatic choice of model switches {switch.where}, so strength and ductility can "
        f"jump. For this core {figures(own)}; {other}. Compare them, and name one as the model"
    )


def figures(law: ConcreteLaw) -> str:
    strain = np.linspace(min(law.peak_strain, law.ultimate_strain), law.ultimate_strain, 1001)
    stress = law.backbone(strain)
    usable = strain[np.cumprod(stress >= 0.8 * stress[0]).sum() - 1]
    return (
        f"'{law.name}' gives fcc = {law.peak_stress:.1f} MPa, and fails or has lost 20% at a "
        f"strain of {usable:.3g}"
    )
