"""What a section tells people about itself."""

import numpy as np

from fibersec.common.summary import Summary, Table, Value
from fibersec.laws.yielding import yield_point
from fibersec.models.registry import MODELS
from fibersec.section.details import Details
from fibersec.section.layout import Layout


def describe(section: Details, layout: Layout) -> Summary:
    area, steel = layout.outline.area, float(layout.bars.area.sum())
    values = [
        Value("gross area", area, "area"),
        Value("bars", len(layout.bars)),
        Value("steel area", steel, "area"),
        Value("steel ratio", steel / area, "percent"),
        Value("reference x", layout.reference[0], "length"),
        Value("reference y", layout.reference[1], "length"),
    ]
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
    kinds = np.column_stack([bars.steel, bars.diameter, bars.area])
    for (steel, diameter, area), count in zip(
        *np.unique(kinds, axis=0, return_counts=True), strict=True
    ):
        law = bars.laws[int(steel)]
        rows.append(
            (count, diameter, area, yield_point(law)[1], law.peak_stress, law.ultimate_strain)
        )
    return Table.of_rows("Bars", heads, rows)
