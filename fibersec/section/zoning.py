"""Splits a core into a high and a weak zone that together carry the published law's peak load.

The published laws are fitted to the mean stress of the whole core, so their effectiveness factor
already pays for the weak parts. Scaling both pressures to that load keeps it from counting twice.
"""

import math

import numpy as np

from fibersec.common.errors import InputError
from fibersec.common.roots import find_root
from fibersec.common.summary import Value
from fibersec.detailing.measures import CoreDetail
from fibersec.detailing.placement import PlacedBars
from fibersec.laws.concrete import ConcreteLaw
from fibersec.models.confining import Confined
from fibersec.section.details import Details
from fibersec.section.layout import Core, Zone

_LOAD_TOLERANCE = 1e-4
_QUICK_TRIES = 3
_SHARES = np.linspace(0, 1, 49)

Splits = dict[tuple[ConcreteLaw, float], tuple[float, ConcreteLaw, ConcreteLaw]]
"""By a core's law and its high zone's share: that zone's pressure and law, and the weak law."""


def zoned_core(
    section: Details, detail: CoreDetail, confined: Confined, bars: PlacedBars, known: Splits
) -> tuple[list[Zone], Core]:
    lateral, law = confined.lateral, confined.law
    if section.zoning == "three":
        displacing = bars if section.deduct_bars else None
        zones, steps = split_core(detail, confined, displacing, section.weak_share, known)
    else:
        zones, steps = [Zone("high", "core", detail.figure, lateral.pressure, law)], ()
    pressure, values = (lateral.effectiveness, lateral.pressure), (*confined.values, *steps)
    return zones, Core(confined.model.name, *pressure, law, detail.figure, values, detail)


def split_core(
    detail: CoreDetail, core: Confined, bars: PlacedBars | None, weak_share: float, known: Splits
) -> tuple[list[Zone], tuple[Value, ...]]:
    """The zones, and the steps to their pressures. `bars` displace concrete where given."""
    whole, high, published = detail.figure, detail.high, core.lateral.pressure
    if high.area < 1e-4 * whole.area:
        return [Zone("weak", "weak", whole, published, core.law)], ()
    if high.area > (1 - 1e-4) * whole.area:
        return [Zone("high", "high", whole, published, core.law)], ()
    source = "assumed"
    if detail.measures.system == "multi-spiral":
        weak_share, source = _yang_share(core), "Yang, Eq. 7"
    in_high, in_whole = (bars.area_in(high), bars.area_in(whole)) if bars else (0.0, 0.0)
    high_share = min(1.0, max(0.0, (high.area - in_high) / (whole.area - in_whole)))
    key = core.law, round(high_share, 12)
    try:
        if key not in known:
            pressure, (high_law, weak_law) = _calibrate(core, high_share, weak_share)
            known[key] = pressure, core.finished(high_law), core.finished(weak_law)
    except InputError as error:
        if core.law.ultimate_strain < core.law.peak_strain:
            # That early more pressure can lower the stress, so no split need reach the load.
            why = "the law ends before its peak, where no two pressures carry its load"
            undivided = Value("high zone's share of the core", 1.0, "", why)
            return [Zone("high", "high", whole, published, core.law)], (undivided,)
        raise InputError(
            f"zoning: the '{core.model.name}' model gives no three zones here: {error}; "
            "use zoning = 'two', or raise weak_share"
        ) from None
    pressure, high_law, weak_law = known[key]
    zones = [
        Zone("weak", "weak", whole.without([high]), weak_share * pressure, weak_law),
        Zone("high", "high", high, pressure, high_law),
    ]
    values = (
        Value("high zone's share of the core", high.area / whole.area),
        Value("weak over high pressure", weak_share, "", source),
        Value("high zone's pressure", pressure, "stress", "matches the published peak load"),
    )
    return zones, values


def _yang_share(core: Confined) -> float:
    """The hoop presses on both zones; the spirals only on the share γ that lies inside them."""
    parts = list(zip(core.case.measures.bindings, core.lateral.parts, strict=True))
    hoop = sum(part for binding, part in parts if binding.kind != "spiral")
    spirals = sum(part for binding, part in parts if binding.kind == "spiral")
    return hoop / (hoop + spirals / core.case.measures.spiral_share) if hoop else 0.0


def _peak_stress(high: ConcreteLaw, weak: ConcreteLaw, high_share: float, end: float) -> float:
    """The largest mean stress up to the strain `end`. It lies between the two laws' peaks."""
    first, last = min(weak.peak_strain, end), min(high.peak_strain, end)
    strain = first + (last - first) * _SHARES
    mean = high_share * high.backbone(strain) + (1 - high_share) * weak.backbone(strain)
    return mean.item(mean.argmax())


def _calibrate(
    core: Confined, high_share: float, weak_share: float
) -> tuple[float, tuple[ConcreteLaw, ConcreteLaw]]:
    end = core.law.ultimate_strain
    target = core.law.peak_stress if core.law.peak_strain <= end else core.law.stress(end)

    tried: dict[float, tuple[float, tuple[ConcreteLaw, ConcreteLaw]]] = {}

    def excess(pressure: float) -> float:
        if pressure not in tried:
            pair = core.zone_law(pressure), core.zone_law(weak_share * pressure)
            miss = _peak_stress(*pair, high_share, end) / target - 1
            tried[pressure] = 0.0 if abs(miss) < _LOAD_TOLERANCE else miss, pair
        return tried[pressure][0]

    start = core.lateral.pressure / max(high_share + (1 - high_share) * weak_share, 0.01)
    if excess(start) == 0:
        return start, tried[start][1]
    # The two zones' laws show how the strength grows with the pressure.
    high, weak = tried[start][1]
    slope = (high.peak_stress - weak.peak_stress) / (target * start * (1 - weak_share) or math.inf)
    slope *= high_share + (1 - high_share) * weak_share
    previous = start
    for _ in range(_QUICK_TRIES):
        step = -excess(previous) / slope if slope > 0 else math.inf
        if not abs(step) < 0.5 * previous:
            break
        if excess(previous + step) == 0:
            high, weak = tried[previous + step][1]
            if high.peak_stress > weak.peak_stress:  # else any lower pressure might match as well
                return previous + step, (high, weak)
            break
        previous, slope = previous + step, (excess(previous + step) - excess(previous)) / step
    previous, factor = start, 1.1 if excess(start) < 0 else 1 / 1.1
    for _ in range(40):
        pressure = previous * factor
        if excess(previous) * excess(pressure) <= 0:
            pressure = find_root(excess, previous, pressure)
            if excess(pressure) == 0:
                return pressure, tried[pressure][1]
            break
        previous = pressure
    # Where more pressure adds no strength, as when a law is cut off before its peak.
    nearest = min((start * 1.1**i for i in range(-10, 20)), key=lambda p: abs(excess(p)))
    if abs(excess(nearest)) > 0.005:
        raise InputError("no pair of pressures carries the published peak load")
    return nearest, tried[nearest][1]
