"""A section as fibers with memory, for the cyclic kernel."""

import functools
import math
from typing import NamedTuple

import numpy as np
import shapely

from fibersec.common.arrays import Floats, Ints
from fibersec.common.directions import direction
from fibersec.common.errors import InputError
from fibersec.engine.cyclic import rules
from fibersec.engine.cyclic.rules import Mesh
from fibersec.engine.tables import Material, pack
from fibersec.laws.buckling import buckled
from fibersec.laws.law import Law, initial_modulus, tensile_end
from fibersec.laws.yielding import is_like_steel, yield_of
from fibersec.section.assembly import Assembly, table_of
from fibersec.section.fibers import mesh_fibers
from fibersec.section.layout import Layout

_UNHELD = 25.0  # diameters: the length over which a bar outside every core buckles


class Options(NamedTuple):
    divisions: int
    angle: float | None  # strips run across it; None gives a grid, for both curvatures
    buckling: bool
    fatigue: bool


class Meshed(NamedTuple):
    mesh: Mesh  # with no history yet
    bar_fibers: Ints  # the fiber of each bar
    elastic: tuple[str, ...]  # the names of the laws that are given no hysteresis


def _rule(law: Law, is_bar: bool, strain: Floats, stress: Floats) -> Floats:
    rule = np.zeros(rules.RULE_WIDTH)
    rule[[rules.HIGHEST, rules.LOWEST, rules.BUCKLES]] = (
        law.ultimate_strain,
        tensile_end(law),
        np.inf,
    )
    if not (is_bar or is_like_steel(law)):
        rule[[rules.KIND, rules.KNEE]] = rules.CONCRETE, law.peak_strain
        rule[rules.MODULUS] = max(initial_modulus(law), law.peak_stress / law.peak_strain)
        return rule
    pulled, pressed = yield_of(law), yield_of(law, compression=True)
    if pressed.stress <= 0:  # a bar that carries no compression cannot fail in it
        rule[rules.HIGHEST] = np.inf
    if pulled.is_brittle or pressed.is_brittle or pressed.stress < 0.5 * pulled.stress:
        rule[rules.KIND] = rules.ELASTIC
        return rule
    slopes = np.diff(stress) / np.diff(strain)
    rule[[rules.KIND, rules.MODULUS, rules.KNEE]] = rules.STEEL, pulled.modulus, pulled.strain
    rule[rules.HARDENING] = min(max(0.0, slopes.min()), 0.5 * pulled.modulus)
    return rule


def _slendernesses(layout: Layout) -> Floats:
    """Each bar's length between the levels of steel that hold it, in its diameters."""
    if not layout.cores:
        raise InputError("buckling: follows the ties' spacing, and the section has no confinement")
    bars = layout.bars
    found, centres = np.full(len(bars), _UNHELD), shapely.points(bars.x, bars.y)
    for core in layout.cores:
        is_held = np.asarray(shapely.distance(core.geometry, centres)) <= bars.diameter / 2
        for binding in core.measures.bindings:
            found[is_held] = np.minimum(found, binding.held_length(bars.diameter))[is_held]
    return found.round(3)


def _table(strain: Floats, stress: Floats) -> Material:
    return Material(strain, stress, np.empty((0, 4)), np.empty((0, 3)), 0.0, True, True)


@functools.lru_cache(maxsize=4)
def meshed(assembly: Assembly, options: Options) -> Meshed:
    layout, is_strips = assembly.layout, options.angle is not None
    fibers = mesh_fibers(layout, options.divisions, options.angle or 0.0, is_strips)
    laws, is_bar = fibers.law_index.copy(), fibers.kind == "bar"
    named = layout.named_laws
    tables = [_table(*table_of(law, layout.mesh)) for _, law in named]
    found = [
        _rule(law, index >= len(layout.zones), table.strain, table.stress)
        for index, ((_, law), table) in enumerate(zip(named, tables, strict=True))
    ]
    elastic = (
        n for (n, _), one in zip(named, found, strict=True) if one[rules.KIND] == rules.ELASTIC
    )
    names = tuple(elastic)
    for rule, initial in zip(found, layout.initial_strains, strict=True):
        rule[rules.INITIAL] = initial
    for rule in found[len(layout.zones) :]:
        rule[rules.FATIGUES] = options.fatigue and rule[rules.KIND] == rules.STEEL
    if options.buckling:
        kinds = np.column_stack([laws[is_bar], _slendernesses(layout)])
        for index, slenderness in np.unique(kinds, axis=0).tolist():
            law, rule = named[int(index)][1], found[int(index)].copy()
            if rule[rules.KIND] == rules.STEEL:
                strain = np.union1d(
                    tables[int(index)].strain, np.linspace(0, law.ultimate_strain, 201)
                )
                stress, rule[rules.BUCKLES] = buckled(law, slenderness, strain)
                rule[rules.HARDENING] *= math.isinf(rule[rules.BUCKLES])
                laws[np.flatnonzero(is_bar)[(kinds == (index, slenderness)).all(axis=1)]] = len(
                    found
                )
                found.append(rule)
                tables.append(_table(strain, stress))
    c, s = direction(options.angle or 0.0)
    x, y = fibers.x - layout.reference[0], fibers.y - layout.reference[1]
    rows, laws, places = _merged(laws, y * c + x * s, x * c - y * s, fibers.area, is_strips)
    table = np.array(found)
    table[:, rules.FIBERS_END] = laws.searchsorted(np.arange(len(table)), "right")
    pitches = np.ptp(assembly.face @ np.array([[s, c], [c, -s]]), axis=0) / options.divisions
    return Meshed(Mesh(pack(tables, True), table, rows, *pitches.tolist()), places[is_bar], names)


def _merged(
    laws: Ints, y: Floats, x: Floats, area: Floats, is_strips: bool
) -> tuple[Floats, Ints, Ints]:
    """The kernel's rows in the order of their laws, those laws, and the row of each fiber. In
    strips, fibers of one law at one height have one history, and become one."""
    apart = np.sign(area) if is_strips else np.arange(len(area))
    keys, places = np.unique(
        np.column_stack([laws, y.round(6), apart]), axis=0, return_inverse=True
    )
    places, rows = places.ravel(), np.zeros((len(keys), rules.FIBER_WIDTH))
    rows[:, rules.Y], rows[:, rules.AREA] = keys[:, 1], np.bincount(places, area)
    rows[:, rules.X] = np.bincount(places, area * x) / rows[:, rules.AREA]
    return rows, keys[:, 0].astype(np.int64), places
