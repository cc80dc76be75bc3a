"""Plots of laws and of curves against a deformation."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from fibersec.analysis.bilinear import Bilinear
from fibersec.analysis.curvature import MomentCurvature
from fibersec.analysis.stress_block import StressBlock
from fibersec.analysis.stub import StubColumn
from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.result import columns_of
from fibersec.common.summary import quantity
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.member.slender.result import SlenderResult
from fibersec.opensees.run import Verification
from fibersec.section.layout import Zone
from fibersec.views.states import mark_states
from fibersec.views.style import Chart

BENDING = ("curvature", "curvature"), ("moment", "moment")
STRESS_STRAIN = ("strain, compression positive", ""), ("stress", "stress")


def law_points(law: Law) -> tuple[Floats, Floats]:
    """Strains and stresses, up to the ultimate strain."""
    strain, stress = sample(law)
    used, end = strain < law.ultimate_strain, law.ultimate_strain
    return np.append(strain[used], end), np.append(stress[used], law.stress(end))


def draw_law(chart: Chart, law: Law, label: str | None = None) -> None:
    label = label or getattr(law, "name", getattr(law, "type", None))
    chart.of(*STRESS_STRAIN).line(*law_points(law), label)


def draw_laws(chart: Chart, laws: Mapping[str, Law]) -> None:
    for name, law in laws.items():
        draw_law(chart, law, name)


def draw_zone_laws(chart: Chart, zones: Sequence[Zone]) -> None:
    """Zones with one law, such as those at a wall's two ends, share a line."""
    alike: dict[bytes, list[Zone]] = {}
    for zone in zones:
        alike.setdefault(np.round(law_points(zone.law), 5).tobytes(), []).append(zone)
    for group in alike.values():
        draw_law(chart, group[0].law, ", ".join(zone.name for zone in group))


def draw_stress_block(chart: Chart, block: StressBlock) -> None:
    draw_law(chart, block.law)
    edge, stress = block.strain * (1 - block.beta), block.alpha * block.law.peak_stress
    chart.of(*STRESS_STRAIN).line(
        [edge, edge, block.strain, block.strain], [0, stress, stress, 0], "stress block"
    )


def draw_curve(chart: Chart, curve: MomentCurvature) -> None:
    chart = chart.of(*BENDING)
    name = textwrap.shorten(curve.section.name, 40, placeholder="…")
    load = f"N = {quantity(curve.axial, 'force', chart.units)}" + f", {curve.angle:g}°" * bool(
        curve.angle
    )
    chart.line(curve.curvature, curve.moment, f"{name}: {load}" if name else load)
    mark_states(chart, {name: (s.curvature, s.moment) for name, s in curve.states.items()})


def draw_bilinear(chart: Chart, bilinear: Bilinear) -> None:
    curvature, moment = (column.values for column in columns_of(bilinear))
    chart.of(*BENDING).line(
        np.asarray(curvature), np.asarray(moment), f"bilinear ({bilinear.method.title()})"
    )


def draw_verification(chart: Chart, run: Verification) -> None:
    chart = chart.of(*BENDING)
    chart.line(run.curvature, run.moment, "fibersec")
    chart.line(run.curvature, run.opensees_moment, "OpenSees")
    chart.title(f"Largest difference: {run.largest_difference:.2%} of the peak moment")


def draw_stub(chart: Chart, stub: StubColumn) -> None:
    chart = chart.of(("strain", ""), ("axial load", "force"))
    chart.line(stub.strain, stub.axial, "whole section", linewidth=2.2)
    for name, load in stub.shares.items():
        chart.line(stub.strain, load, name)
    chart.marks(stub.squash_strain, stub.squash, "squash load")


def draw_load_deflection(chart: Chart, column: SlenderResult) -> None:
    chart = chart.of(("deflection", "length"), ("axial load", "force"))
    axial, deflection = column.load_deflection
    chart.line(deflection, axial, column.label)
    chart.marks(
        column.deflection,
        column.axial,
        "capacity" if column.axial == column.capacity else "given load",
    )


def draw_deflected_shape(chart: Chart, column: SlenderResult) -> None:
    if column.shape is None:
        raise InputError(
            f"method: '{column.method}' has no deflected shape; use 'general' or 'sine'"
        )
    height, deflection = column.shape
    label = f"N = {quantity(column.axial, 'force', chart.units)}"
    chart.of(("deflection", "length"), ("height", "length")).line(deflection, height, label)
