"""What a section tells people about itself."""

from collections.abc import Iterator

import numpy as np

from fibersec.common.summary import Summary, Table, Value
from fibersec.laws.grades import Graded, as_used
from fibersec.laws.law import Law
from fibersec.laws.yielding import yield_point
from fibersec.models.registry import MODELS
from fibersec.section.details import Details
from fibersec.section.layout import Layout


def graded_materials(section: Details) -> Iterator[tuple[str, Graded]]:
    """Those that are given by their grade, each with its key."""
    parts = [("concrete", section.concrete), ("steel", section.steel)]
    for key in ("bars", "profiles", "confinement"):
        own = enumerate(getattr(section, key))
        parts += [(f"{key}[{i}]", getattr(one, "steel", one)) for i, one in own]
    yield from ((key, one) for key, one in parts if isinstance(one, Graded) and one.grade)
    if section.existing:
        yield from ((f"existing.{key}", one) for key, one in graded_materials(section.existing))


def _grades(section: Details) -> Iterator[Value]:
    for key, material in graded_materials(section):
        name, strength, source = as_used(material)
        yield Value(f"{key}: {name}", strength, "stress", source)


def composite_assumptions(section: Details, layout: Layout) -> Iterator[str]:
    if any(plate.name == "tube" for plate in layout.plates):
        yield (
            "The tube's wall follows Sakino et al., and buckles by Denavit and Hajjar; its fall "
            "after that is partly from memory."
        )
    if layout.unusual:
        yield "All parts are fully bonded; no shear between them is checked."
    if section.profiles:
        yield "Profiles neither buckle nor confine the concrete."
    if section.preload and not section.existing:
        yield "The jacket's gain lags by the preload's strain, which is fibersec's own assumption."


def steel_laws(layout: Layout) -> dict[str, Law]:
    return {f"steel {number}": law for number, law in enumerate(layout.bars.laws, 1)}


def describe(section: Details, layout: Layout) -> Summary:
    area, steel = layout.outline.area, float(layout.steel_points.area.sum())
    values = [
        Value("gross area", area, "area"),
        Value("bars", len(layout.bars)),
        Value("steel area", steel, "area"),
        Value("steel ratio", steel / area, "percent"),
        Value("reference x", layout.reference[0], "length"),
        Value("reference y", layout.reference[1], "length"),
        *_grades(section),
    ]
    if layout.existing and section.preload:
        values.append(Value("old column's initial strain", layout.zones[-1].initial_strain))
    picked = ", picked automatically" if section.model == "auto" else ""
    cores = [
        Summary(
            f"Core {number}: {core.measures.system}, model '{core.model}'{picked} "
            f"({MODELS[core.model].source})",
            core.values,
        )
        for number, core in enumerate(layout.cores, 1)
    ]
    tables = [_zones(layout), *([_bars(layout)] if len(layout.bars) else [])]
    return Summary(section.name or "Section", values, tables, layout.cautions, cores)


def _zones(layout: Layout) -> Table:
    heads = [
        ("zone", ""),
        ("area", "area"),
        ("pressure", "stress"),
        ("peak stress", "stress"),
        ("peak strain", ""),
        ("ultimate strain", ""),
    ]
    rows = [
        (
            z.name,
            z.geometry.area,
            z.pressure,
            z.law.peak_stress,
            z.law.peak_strain,
            z.law.ultimate_strain,
        )
        for z in layout.zones
    ]
    return Table.of_rows("Zones", heads, rows)


def _bars(layout: Layout) -> Table:
    heads = [
        ("count", ""),
        ("diameter", "length"),
        ("area of each", "area"),
        ("yield stress", "stress"),
        ("peak stress", "stress"),
        ("ultimate strain", ""),
    ]
    bars, rows = layout.bars, []
    is_strained = any(bars.initial_strains)
    heads += [("prestress", "stress"), ("initial strain", "")] * is_strained
    kinds = np.column_stack([bars.steel, bars.diameter, bars.area])
    for (steel, diameter, area), count in zip(
        *np.unique(kinds, axis=0, return_counts=True), strict=True
    ):
        law = bars.laws[int(steel)]
        row = [count, diameter, area, yield_point(law)[1], law.peak_stress, law.ultimate_strain]
        start = [bars.prestress[int(steel)], bars.initial_strains[int(steel)]]
        rows.append(row + start * is_strained)
    return Table.of_rows("Bars", heads, rows)
