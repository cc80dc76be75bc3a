"""What a search may change: the user's keys, or those that an engineer would."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fibersec.common.errors import InputError, errors_under, shown
from fibersec.common.limits import MAX_CHOICES
from fibersec.common.quantities import parse_quantity
from fibersec.common.result import plain
from fibersec.detailing.bars import PerimeterBars, RingBars, single_sizes
from fibersec.detailing.sizes import is_us_size
from fibersec.detailing.systems import Embedded, Straps, Ties, Tube, Wrap, is_retrofit
from fibersec.section.paths import as_number, key_kind, key_parts, require_field
from fibersec.section.section import Section
from fibersec.units import inch

Keys = str | tuple[str, ...]
"""One key, or several that take the same value."""
Vary = dict[tuple[str, ...], Sequence[object]]


class Sizes(NamedTuple):
    ties: Sequence[float | str]
    bars: Sequence[float | str]
    spacings: Sequence[float]
    pitches: Sequence[float]
    plates: Sequence[float]


def _inches(*sizes: float) -> list[float]:
    return [round(size * inch, 6) for size in sizes]


SIZES = {
    "metric": Sizes(
        (8, 10, 12, 16),
        (12, 16, 20, 25, 32, 40),
        (50, 60, 75, 90, 100, 125, 150, 175, 200, 250, 300),
        (40, 50, 60, 70, 80, 90, 100, 125, 150),
        (3, 4, 5, 6, 8, 10, 12, 15, 20),
    ),
    "us": Sizes(
        ("#3", "#4", "#5", "#6"),
        ("#5", "#6", "#7", "#8", "#9", "#10", "#11"),
        _inches(2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 8, 10, 12),
        _inches(1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 6),
        _inches(1 / 8, 3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8, 3 / 4),
    ),
}
_MOST_LEGS, _MOST_LAYERS, _MOST_PLIES = 10, 6, 12
_STRAP_GAPS = 0, 5, 10, 15, 20, 30, 40, 60, 80  # clear, in mm


def usual_sizes(section: Section) -> str:
    sizes = single_sizes(section.bars)
    return "us" if sizes and all(map(is_us_size, sizes)) else "metric"


def stepped(text: str, kind: str, count: int) -> list[float]:
    """Of "LOW..HIGH:STEP"; or with no step, `count` even values. Both ends are among them."""
    ends, _, step = text.partition(":")
    if ends.count("..") != 1:
        raise InputError(f"{shown(text)} is not a range like '50..200:25'")
    low, high = (parse_quantity(end, kind) for end in ends.split(".."))
    size = parse_quantity(step, kind) if step else (high - low) / (count - 1)
    if not (high > low and size > 0 and (high - low) / size <= MAX_CHOICES):
        raise InputError(f"{shown(text)} must rise, in at most {MAX_CHOICES:,} steps")
    inner = low + size * np.arange(math.ceil((high - low) / size - 1e-9))
    return [float(f"{value:.12g}") for value in (*inner, high)]


def listed(given: object) -> list[object]:
    """One value, or several."""
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        return [given]
    return given.tolist() if isinstance(given, np.ndarray) else list(given)


def read_vary(section: Section, vary: Mapping[Keys, object] | None) -> Vary:
    if not isinstance(vary or {}, Mapping):
        raise InputError(f"vary: {shown(vary)} is not a dict like {{'cover': [30, 40]}}")
    found: Vary = {}
    for keys, given in (vary or {}).items():
        own = tuple(".".join(key_parts(str(key).strip())) for key in listed(keys))
        for key in own:
            require_field(section, key, ())
            if any(key in other for other in found):
                raise InputError(f"{key}: is varied twice; give it once")
        values: list[object] = []
        for value in listed(given):
            with errors_under(own[0]):
                is_range = isinstance(value, str) and ".." in value
                values += stepped(str(value), key_kind(own[0]) or "number", 11) if is_range else []
            values += [] if is_range else [as_number(own[0], _as_data(value))]
        if not values:
            raise InputError(f"{own[0]}: has no choices; list some")
        found[own] = [value for at, value in enumerate(values) if value not in values[:at]]
    return found


def _as_data(value: object) -> object:
    return plain(value) if isinstance(value, np.generic) else value


def _is_square(section: Section) -> bool:
    """With the same bars on each side, so that it would get the same legs each way."""
    (width, depth), bars = section.layout.figure.sides, section.layout.bars
    own = bars.centres - complex(*section.layout.centroid)
    return depth - width < 1e-6 and set(own.round(3)) == set((1j * own).round(3))


def _of_ties(
    section: Section, index: int, more_bars: bool
) -> Iterator[tuple[tuple[str, ...], range]]:
    bars, keys = section.layout.bars, [f"confinement.{index}.legs_{axis}" for axis in "xy"]
    counts = [min(_MOST_LEGS, len(set(at.round(0))) + 2 * more_bars) for at in (bars.y, bars.x)]
    if _is_square(section):
        yield tuple(keys), range(2, max(2, counts[0]) + 1)
    else:
        yield from (((key,), range(2, max(2, n) + 1)) for key, n in zip(keys, counts, strict=True))


def _of_embedded(section: Section, sizes: Sizes, more_bars: bool) -> Vary:
    own = {i: one for i, one in enumerate(section.confinement) if isinstance(one, Embedded)}
    ties = [i for i, one in own.items() if isinstance(one, Ties)]
    rings = [i for i in own if i not in ties]
    is_coiled = any(section.confinement[i].type != "hoops" for i in rings)
    found: Vary = {
        tuple(f"confinement.{i}.diameter" for i in one): sizes.ties for one in (ties, rings) if one
    }
    found[tuple(f"confinement.{i}.spacing" for i in own)] = (
        sizes.pitches if is_coiled else sizes.spacings
    )
    first = own[min(own)]
    if len(own) == 1 and isinstance(first, Ties) and not (first.paths or first.cross_ties):
        found |= dict(_of_ties(section, ties[0], more_bars))
    return found


def of_confinement(section: Section, sizes: Sizes, more_bars: bool) -> Vary:
    """Under a retrofit the old ties stay as they are."""
    for index, system in enumerate(section.confinement):
        key = f"confinement.{index}."
        if isinstance(system, Straps) and system.width:
            spacings = [system.width + gap for gap in _STRAP_GAPS]
            return {(key + "spacing",): spacings, (key + "layers",): range(1, _MOST_LAYERS + 1)}
        if isinstance(system, Straps):
            return {(key + "ratio",): stepped("0.01..1:0.01", "number", 0)}
        if isinstance(system, Wrap):
            return {(key + "layers",): range(1, _MOST_PLIES + 1)}
        if isinstance(system, Tube):
            return {(key + "thickness",): sizes.plates}
    if not any(
        isinstance(system, Embedded) or is_retrofit(system) for system in section.confinement
    ):
        raise InputError("confinement: the section has none to vary; add some, or give systems")
    return _of_embedded(section, sizes, more_bars)


def of_bars(section: Section, sizes: Sizes) -> Vary:
    """Their size, and their number within two of the section's on a side, or four in a ring."""
    groups = [
        (f"bars.{i}.", g) for i, g in enumerate(section.bars) if g.diameter and not g.prestress
    ]
    if not groups:
        raise InputError("bars: none has a diameter to vary; give their keys in vary")
    found: Vary = {tuple(key + "diameter" for key, _ in groups): sizes.bars}
    for key, group in groups:
        if isinstance(group, RingBars):
            found[(key + "count",)] = [
                n for n in range(group.count - 4, group.count + 5, 2) if n >= 6
            ] or [6]
        elif isinstance(group, PerimeterBars) and group.along_width and group.along_depth:
            sides: dict[tuple[str, ...], int] = {
                (key + "along_width",): group.along_width,
                (key + "along_depth",): group.along_depth,
            }
            if _is_square(section):
                sides = {(key + "along_width", key + "along_depth"): group.along_width}
            found |= {keys: range(max(2, count - 2), count + 3) for keys, count in sides.items()}
    return found
