"""What an engineer would vary, over the sizes that are sold. The section's own are among them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fibersec.common.errors import InputError
from fibersec.design.sizing.choices import Dimension, alike, stepped
from fibersec.detailing.bars import PerimeterBars, RingBars, single_sizes
from fibersec.detailing.shapes import Circle, Rectangle
from fibersec.detailing.sizes import diameter_of, is_us_size
from fibersec.detailing.systems import Embedded, Straps, Ties, Tube, Wrap
from fibersec.section.section import Section
from fibersec.units import inch


class Sizes(NamedTuple):
    ties: Sequence[float | str]
    pier_ties: Sequence[float | str]
    bars: Sequence[float | str]
    spacings: Sequence[float]
    pitches: Sequence[float]
    plates: Sequence[float]


def _inches(*sizes: float) -> list[float]:
    return [round(size * inch, 6) for size in sizes]


SIZES = {
    "metric": Sizes(
        (8, 10, 12, 16),
        (20, 25),
        (12, 16, 20, 25, 32, 40),
        (50, 60, 75, 90, 100, 125, 150, 175, 200, 250, 300),
        (40, 50, 60, 70, 80, 90, 100, 125, 150),
        (3, 4, 5, 6, 8, 10, 12, 15, 20),
    ),
    "us": Sizes(
        ("#3", "#4", "#5", "#6"),
        ("#7", "#8"),
        ("#5", "#6", "#7", "#8", "#9", "#10", "#11"),
        _inches(2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 8, 10, 12),
        _inches(1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 6),
        _inches(1 / 8, 3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8, 3 / 4),
    ),
}
_MOST_LEGS, _MOST_LAYERS, _MOST_PLIES = 10, 6, 12
_PIER = 1000.0  # mm across
_STRAP_GAPS = 0, 5, 10, 15, 20, 30, 40, 60, 80  # clear, in mm


def usual_sizes(section: Section) -> str:
    sizes = single_sizes(section.bars)
    return "us" if sizes and all(map(is_us_size, sizes)) else "metric"


def _is_square(section: Section) -> bool:
    """With the same bars on each side, so that it would get the same legs each way."""
    (width, depth), bars = section.layout.figure.sides, section.layout.bars
    own = bars.centres - complex(*section.layout.centroid)
    return depth - width < 1e-6 and set(own.round(3)) == set((1j * own).round(3))


def _rising(values: Iterable[float], *own: float | None) -> list[float]:
    return sorted({*values, *filter(None, own)})


def _bar_sizes(values: Sequence[float | str], own: float | str) -> list[float | str]:
    return sorted({diameter_of(size): size for size in (*values, own)}.values(), key=diameter_of)


def _of_legs(section: Section, key: str, ties: Ties, more_bars: bool) -> Iterator[Dimension]:
    bars, own = section.layout.bars, {key + "legs_x": ties.legs_x, key + "legs_y": ties.legs_y}
    counts = [min(_MOST_LEGS, len(set(at.round(0))) + 2 * more_bars) for at in (bars.y, bars.x)]
    if _is_square(section) and ties.legs_x == ties.legs_y:
        yield alike(list(own), _rising(range(2, max(2, counts[0]) + 1), ties.legs_x))
        return
    for (name, legs), count in zip(own.items(), counts, strict=True):
        yield alike([name], _rising(range(2, max(2, count) + 1), legs))


def _of_embedded(section: Section, sizes: Sizes, more_bars: bool) -> Iterator[Dimension]:
    own = {
        f"confinement.{i}.": s for i, s in enumerate(section.confinement) if isinstance(s, Embedded)
    }
    if not own:
        raise InputError("confinement: the section has none to vary; add some, or give systems")
    stock = [*sizes.ties, *(sizes.pier_ties if section.layout.figure.sides[0] >= _PIER else ())]
    sets: dict[object, list[str]] = {}
    for key, system in own.items():
        sets.setdefault((isinstance(system, Ties), system.diameter), []).append(key)
    for keys in sets.values():
        yield alike([key + "diameter" for key in keys], _bar_sizes(stock, own[keys[0]].diameter))
    is_coiled = any("spiral" in system.type for system in section.confinement)
    spacings = alike(
        [key + "spacing" for key in own], sizes.pitches if is_coiled else sizes.spacings
    )
    given: dict[str, object] = {key + "spacing": system.spacing for key, system in own.items()}
    yield spacings + [given] * (given not in spacings)
    [(key, first), *others] = own.items()
    if not others and isinstance(first, Ties) and not (first.paths or first.cross_ties):
        yield from _of_legs(section, key, first, more_bars)


def round_the_concrete(shape: object, more: float) -> dict[str, object]:
    """A tube's shape is its outside, so a jacket's grows with its thickness."""
    if isinstance(shape, Circle) and not shape.wall:
        return {"diameter": shape.diameter + 2 * more}
    if not isinstance(shape, Rectangle) or shape.wall:
        raise InputError("a steel jacket is sized only round a solid rectangle or circle")
    radius = shape.corner_radius and max(0.0, shape.corner_radius + more)
    return {
        "width": shape.width + 2 * more,
        "depth": shape.depth + 2 * more,
        "corner_radius": radius,
    }


def _of_tube(section: Section, key: str, tube: Tube, sizes: Sizes) -> Dimension:
    found = alike([key + "thickness"], thicknesses := _rising(sizes.plates, tube.thickness))
    for own, size in zip(found, thicknesses * (not tube.carries_load), strict=False):
        grown = round_the_concrete(section.shape, size - tube.thickness)
        own |= {f"shape.{name}": value for name, value in grown.items()}
    return found


def of_confinement(section: Section, sizes: Sizes, more_bars: bool) -> list[Dimension]:
    """Under a retrofit the old ties stay as they are."""
    for index, system in enumerate(section.confinement):
        key = f"confinement.{index}."
        if isinstance(system, Straps) and system.width:
            spacings = _rising((system.width + gap for gap in _STRAP_GAPS), system.spacing)
            layers = _rising(range(1, _MOST_LAYERS + 1), system.layers)
            return [alike([key + "spacing"], spacings), alike([key + "layers"], layers)]
        if isinstance(system, Straps):
            return [
                alike([key + "ratio"], _rising(stepped("0.01..1", "number", 100), system.ratio))
            ]
        if isinstance(system, Wrap):
            return [alike([key + "layers"], _rising(range(1, _MOST_PLIES + 1), system.layers))]
        if isinstance(system, Tube):
            return [_of_tube(section, key, system, sizes)]
    return list(_of_embedded(section, sizes, more_bars))


def _of_counts(section: Section, key: str, group: object) -> Iterator[Dimension]:
    def near(count: int) -> range:
        return range(max(2, count - 2), count + 3)

    if isinstance(group, RingBars):
        counts = (n for n in range(group.count - 4, group.count + 5, 2) if n >= 6)
        yield alike([key + "count"], _rising(counts, group.count))
    elif isinstance(group, PerimeterBars) and group.along_width and group.along_depth:
        if _is_square(section):
            yield alike([key + "along_width", key + "along_depth"], near(group.along_width))
        else:
            yield alike([key + "along_width"], near(group.along_width))
            yield alike([key + "along_depth"], near(group.along_depth))


def of_bars(section: Section, sizes: Sizes) -> Iterator[Dimension]:
    """Bars of one size keep one size."""
    by_size: dict[float | str, list[str]] = {}
    for index, group in enumerate(section.bars):
        for name in ("diameter", "corner_diameter") * (not group.prestress):
            if size := getattr(group, name, None):
                by_size.setdefault(size, []).append(f"bars.{index}.{name}")
        yield from _of_counts(section, f"bars.{index}.", group) if not group.prestress else ()
    if not by_size:
        raise InputError("bars: none has a diameter to vary; give their keys in vary")
    yield from (alike(keys, _bar_sizes(sizes.bars, size)) for size, keys in by_size.items())
