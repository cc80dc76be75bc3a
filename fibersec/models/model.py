"""What a confinement model is, and the steps that the models share."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from fibersec.common.errors import InputError
from fibersec.common.spec import NoOptions, Spec
from fibersec.common.summary import Value
from fibersec.detailing.measures import Binding, Measures
from fibersec.laws.concrete import Concrete, ConcreteLaw, Unconfined
from fibersec.laws.shapes import popovics

Range = tuple[float, float]

EMBEDDED = ("ties", "shaped ties", "spiral", "multi-spiral")
STEADY = (*EMBEDDED, "straps", "pressure", "tube")
"""Systems whose pressure levels off. A wrap's grows until it ruptures."""

_LEAST_LEFT_BY_GAPS = 0.75  # of what a model counts; a spiral's clear pitch is then half its core


class Case(NamedTuple):
    """One core, as a model is asked about it."""

    concrete: Concrete
    measures: Measures
    options: Spec  # of the model's own kind


class Lateral(NamedTuple):
    """The effective lateral pressure on a core when it reaches its peak stress."""

    pressure: float
    effectiveness: float
    parts: tuple[float, ...] = ()  # from each binding
    stresses: tuple[float, ...] = ()  # in each binding
    balance: float = 1.0  # the smaller of the two pressures over the larger
    values: tuple[Value, ...] = ()
    factors: tuple[float, ...] = ()  # the effectiveness of each binding

    @property
    def weaker_share(self) -> float:
        """The smaller of the two pressures over their mean."""
        return 2 * self.balance / (1 + self.balance)


def lateral_from(
    case: Case,
    stresses: Sequence[float],
    effectiveness: Sequence[float] | None = None,
    weight_x: float = 0.5,
) -> Lateral:
    """fl = Σ ke·ρ·fs in each direction, and their mean. ke is Mander's unless given."""
    bindings = case.measures.bindings
    factors = [b.effectiveness for b in bindings] if effectiveness is None else effectiveness
    along_x, along_y = case.measures.given_pressure
    parts = []
    for binding, factor, stress in zip(bindings, factors, stresses, strict=True):
        x, y = factor * binding.ratio_x * stress, factor * binding.ratio_y * stress
        along_x, along_y = along_x + x, along_y + y
        parts.append(weight_x * x + (1 - weight_x) * y)
    full = sum(b.mean_ratio * stress for b, stress in zip(bindings, stresses, strict=True))
    kept = sum(k * b.mean_ratio * s for b, k, s in zip(bindings, factors, stresses, strict=True))
    values = []
    balance = min(along_x, along_y) / max(along_x, along_y) if along_x + along_y else 1.0
    if balance < 1 - 1e-9:
        values += [Value("pressure along x", along_x, "stress", "ke·ρx·fs")]
        values += [Value("pressure along y", along_y, "stress", "ke·ρy·fs")]
    pressure = weight_x * along_x + (1 - weight_x) * along_y
    return Lateral(
        pressure,
        kept / full if full else 1.0,
        tuple(parts),
        tuple(stresses),
        balance,
        tuple(values),
        tuple(factors),
    )


def at_yield(case: Case) -> Lateral:
    return lateral_from(case, [binding.strength for binding in case.measures.bindings])


def at_strain(case: Case, strain: float, weight_x: float = 0.5) -> Lateral:
    return lateral_from(case, [b.stress_at(strain) for b in case.measures.bindings], None, weight_x)


def weight_by_sides(measures: Measures) -> float:
    """The weight of the pressure along x, which acts on the faces as long as the depth."""
    return measures.depth / (measures.width + measures.depth) if measures.system == "ties" else 0.5


def at_dilation(
    case: Case, peak: Callable[[float], tuple[float, float]], weight_x: float = 0.5
) -> Lateral:
    """Cusson's iteration from yield: the steel's strain is 0.5·εcc·(1 − fl/fcc)."""
    lateral = at_strain(case, 1.0, weight_x)
    for _ in range(10_000):
        stress, strain = peak(lateral.pressure)
        steel_strain = max(0.0, 0.5 * strain * (1 - lateral.pressure / stress))
        previous, lateral = lateral, at_strain(case, steel_strain, weight_x)
        if abs(lateral.pressure - previous.pressure) <= 1e-10 * previous.pressure:
            return lateral
    raise InputError("the iteration for the tie stress does not settle; choose another model")


def steel_of(case: Case, lateral: Lateral) -> Sequence[Binding]:
    """The core's steel. For a given pressure, a fully effective 420 MPa spiral that gives it."""
    if case.measures.system != "pressure":
        return case.measures.bindings
    ratio = lateral.pressure / 420
    return [Binding("spiral", ratio, ratio, 2 * ratio, 1.0, 420.0, 200_000.0, 0.1)]


def zone_share(lateral: Lateral, pressure: float) -> float:
    """A zone's pressure over its core's. It scales the steel ratios that a curve depends on."""
    return pressure / lateral.pressure if lateral.pressure else 1.0


def popovics_law(
    plain: Unconfined, peak_stress: float, peak_strain: float, *values: Value
) -> ConcreteLaw:
    modulus = plain.modulus_to_reach(peak_stress, peak_strain)
    curve = partial(popovics, peak_stress, peak_strain, modulus)
    return ConcreteLaw(curve, peak_stress, peak_strain, modulus, values=values)


def require_descent(name: str, strain: float, peak_strain: float) -> None:
    if strain <= peak_strain:
        raise InputError(
            f"its {name} of {strain:.4g} does not lie past its peak strain of {peak_strain:.4g}, "
            "so it has no falling branch here"
        )


def _no_cautions(case: Case, lateral: Lateral) -> Iterable[str]:
    return ()


class Rules(NamedTuple):
    """The equations, as they are shown beside their values."""

    strength: str = "the model's strength rule"
    strain: str = "the model's strain rule"
    effectiveness: str = "Mander: Ae/(Ac·(1 − ρcc))"
    steel_stress: str = "at yield, a wrap's rupture, or a tube's hoop stress"


@dataclass(frozen=True)
class Model:
    """A confinement model, with the ranges that it was calibrated on; None where none is known.

    Attributes:
        name: As `Section` and `confined` take it.
        source: Its paper.
        status: How far it has been checked, such as "recomputed" or "unverified".
        systems: The kinds of confinement that it covers.
        fc_range: (least, most) in MPa.
        pressure_range: The same, of the effective pressure over fc.
        fy_range: The same, of the transverse steel's strength in MPa.
    """

    name: str
    source: str
    status: str
    _law: Callable[[Case, Lateral, float], ConcreteLaw] = field(repr=False)
    _lateral: Callable[[Case], Lateral] = field(default=at_yield, repr=False)
    systems: tuple[str, ...] = STEADY
    fc_range: Range | None = None
    pressure_range: Range | None = None
    fy_range: Range | None = None
    _options: type[Spec] = field(default=NoOptions, repr=False)
    _takes_unequal_pressures: bool = field(default=False, repr=False)
    _ends_by_fracture: bool = field(default=False, repr=False)  # if before its own ultimate strain
    _has_size_effect: bool = field(default=False, repr=False)  # so it may be weaker than fc
    _rules: Rules = field(default=Rules(), repr=False)
    _cautions: Callable[[Case, Lateral], Iterable[str]] = field(default=_no_cautions, repr=False)

    def _outside_range(self, case: Case, lateral: Lateral) -> Iterator[str]:
        fc = case.concrete.fc
        checks = [("fc", fc, self.fc_range), ("fl/fc", lateral.pressure / fc, self.pressure_range)]
        checks += [
            ("tie fy", b.strength / b.hoop_share, self.fy_range) for b in case.measures.bindings
        ]
        for name, value, bounds in checks:
            low, high = bounds or (-math.inf, math.inf)
            if not low - 1e-9 <= value <= high + 1e-9:
                yield (
                    f"{name} = {value:.3g} lies outside the range of the '{self.name}' model, "
                    f"{low:g} to {high:g}"
                )
        for steel, factor in zip(case.measures.bindings, lateral.factors, strict=True):
            if steel.vertical_factor < _LEAST_LEFT_BY_GAPS * factor:
                yield (
                    f"the '{self.name}' model takes the {steel.kind} as {factor:.0%} effective, "
                    f"but at a spacing of {steel.spacing:g} mm only {steel.vertical_factor:.0%} of "
                    "the core is confined midway between levels; 'mander' allows for that"
                )
        yield from self._cautions(case, lateral)
