"""The state in which a section resists a column's governing point, for a checker to follow."""

import math
from collections.abc import Iterator

import numpy as np

from fibersec.analysis.interaction.factored import FactoredEnvelope
from fibersec.analysis.interaction.limits import MOMENTS, LimitEnvelope
from fibersec.common.summary import Value
from fibersec.design.judging import Judgement
from fibersec.engine.limit_states import CURVATURE, STRAIN


def resistance(judged: Judgement, row: int) -> Iterator[Value]:
    """Under that point's axial load, in the direction of its moment. None if there is no such."""
    envelope, (axial, mx, my) = judged.surface.envelope, (own.item(row) for own in judged.governing)
    if not (size := math.hypot(mx, my)) > 0:
        return
    way = mx / size, my / size
    limit = envelope.span(axial, way).limit(size)
    if not limit > 0:
        return
    nominal, load = envelope, axial
    if isinstance(envelope, FactoredEnvelope):
        nominal, load = envelope.nominal, envelope.nominal_load(axial, way)
    assert isinstance(nominal, LimitEnvelope)
    exact, (states, axes) = nominal.cut(load, way)[-1], nominal.contour(load, way)
    nearest = np.abs(states[MOMENTS] - exact[MOMENTS]).sum(axis=1).argmin()
    strain, curvature = states[nearest, [STRAIN, CURVATURE]]
    faces, bars = (
        p @ axes[nearest, ::-1] for p in (nominal.assembly.face, nominal.assembly.bar_points)
    )
    top, lowest = strain + curvature * faces.max(), strain + curvature * bars.min()
    angle = math.degrees(math.atan2(*axes[nearest, ::-1])) % 360
    yield Value("direction of bending", angle, "angle", "0 compresses +y and 90 compresses +x")
    yield Value("strain at the face", top, "", "compression")
    yield Value("depth of the neutral axis", top / curvature, "length")
    yield Value("strain of the outermost bar", -lowest, "", "tension")
    if nominal is not envelope:
        yield Value("φ", float(nominal.strength_factors(exact)), "", "Table 21.2.2")
        yield Value("Pn", load, "force", "N/φ")
        yield Value("Mn", float(np.hypot(*exact[MOMENTS])), "moment", "by the stress block")
    yield Value("design resistance", limit, "moment", "under N, in the direction of M")
    yield Value("M over it", size / limit)
