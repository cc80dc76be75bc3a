"""Results as plain points and SVG paths, for a page that redraws them as fast as they are typed."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.analysis.curvature import MomentCurvature
from fibersec.analysis.state import State
from fibersec.common.result import summary_of
from fibersec.common.summary import Summary, quantity
from fibersec.detailing.geometry import rings
from fibersec.detailing.shapes import Circle
from fibersec.section.describe import describe
from fibersec.section.section import Section
from fibersec.views.sections import JACKET_COLOURS, ZONE_COLOURS, material_of, zone_label
from fibersec.views.steelwork import bar_groups, length_text, transverse

_CELLS = 24  # across a section


def _path(area: BaseGeometry) -> str:
    loops = (" ".join(map(str, ring.round(1).ravel().tolist())) for ring in rings(area))
    return "".join(f"M{loop}Z" for loop in loops)


def drawing(section: Section, units: str) -> dict[str, Any]:
    layout, systems = section.layout, list(transverse(section, units))
    left, bottom, right, top = shapely.total_bounds([layout.outline, *(s.body for s in systems)])
    size = " × ".join(
        length_text(round(side, 1), units) for side in np.ptp(layout.figure.hull, axis=0)
    )
    if isinstance(section.shape, Circle):
        size = f"Ø{length_text(section.shape.diameter, units)}"
    names = [group.name for group in bar_groups(section, units)]
    return {
        "bounds": [left, bottom, right, top],
        "size": size,
        "outline": _path(layout.outline),
        "zones": [
            [zone_label(section, zone), ZONE_COLOURS[material_of(zone)], _path(zone.geometry)]
            for zone in section.zones
        ],
        "steel": [
            [JACKET_COLOURS.get(one.kind), _path(layout.outline if one.body.is_empty else one.body)]
            for one in systems
        ],
        "bars": layout.bars.discs,
        "notes": list(dict.fromkeys([*names, *(one.steel.name for one in systems)])),
    }


def curve_points(curve: MomentCurvature) -> dict[str, Any]:
    return {
        "curvature": curve.curvature,
        "moment": curve.moment,
        "states": [[name, one.curvature, one.moment] for name, one in curve.states.items()],
        "peak": curve.peak.moment,
        "ductility": curve.ductility,
        "ended_by": curve.ended_by,
    }


def _span(values: Iterable[float], kind: str, units: str) -> str:
    own = list(values)
    return " to ".join(quantity(end, kind, units) for end in (min(own), max(own))) if own else "-"


def stresses(state: State, units: str) -> dict[str, Any]:
    fibers = state.fibers(_CELLS)
    cells, is_bar = slice(len(fibers.cells)), fibers.kind == "bar"
    is_concrete, is_steel = fibers.kind == "concrete", is_bar | (fibers.kind == "plate")
    own = np.column_stack([fibers.strain, fibers.stress, is_steel])
    values = {value.name: value for value in summary_of(state).values}
    shown = (values[name] for name in ("curvature", "moment", "neutral-axis depth"))
    return {
        "cells": [
            [_path(cell), *row] for cell, row in zip(fibers.cells, own[cells].tolist(), strict=True)
        ],
        "bars": [
            [*disc, *row]
            for disc, row in zip(fibers.layout.bars.discs, own[is_bar].tolist(), strict=True)
        ],
        "words": [
            *([one.name, quantity(one.value, one.kind, units)] for one in shown),
            ["concrete's strain", _span(fibers.strain[is_concrete], "", units)],
            ["concrete's stress", _span(fibers.stress[is_concrete], "stress", units)],
            ["steel's strain", _span(fibers.strain[is_steel], "", units)],
            ["steel's stress", _span(fibers.stress[is_steel], "stress", units)],
        ],
    }


def cautions(section: Section) -> tuple[str, ...]:
    return section.layout.cautions


def calculation(section: Section) -> Summary:
    """Its zones, and each step to their laws."""
    return describe(section, section.layout)
