"""Plots of laws and of curves against a deformation."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fibersec.analysis.bilinear import Bilinear
from fibersec.analysis.compare import Comparison
from fibersec.analysis.curvature import STATE_LABELS, MomentCurvature
from fibersec.analysis.stress_block import StressBlock
from fibersec.analysis.stub import StubColumn
from fibersec.common.errors import InputError
from fibersec.common.result import columns_of
from fibersec.common.summary import quantity
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.member.pushover import Pushover
from fibersec.member.slender.result import SlenderResult
from fibersec.opensees.run import Verification
from fibersec.section.layout import Zone
from fibersec.studies.run import Study
from fibersec.views.style import BLUE, VERMILION, Chart

_BENDING = ("curvature", "curvature"), ("moment", "moment")
_STATE_SHAPES = {label: shape for shape, label in enumerate(STATE_LABELS.values())}


def draw_law(chart: Chart, law: Law, label: str | None = None) -> None:
    chart = chart.of(("strain, compression positive", ""), ("stress", "stress"))
    strain, stress = sample(law)
    used = strain < law.ultimate_strain
    chart.line(
        np.append(strain[used], law.ultimate_strain),
        np.append(stress[used], law.stress(law.ultimate_strain)),
        label or getattr(law, "name", getattr(law, "type", None)),
    )


def draw_laws(chart: Chart, laws: Mapping[str, Law]) -> None:
    for name, law in laws.items():
        draw_law(chart, law, name)


def draw_zone_laws(chart: Chart, zones: Sequence[Zone]) -> None:
    for zone in zones:
        draw_law(chart, zone.law, zone.name)


def draw_stress_block(chart: Chart, block: StressBlock) -> None:
    draw_law(chart, block.law)
    edge, stress = block.strain * (1 - block.beta), block.alpha * block.law.peak_stress
    chart.of(("strain", ""), ("stress", "stress")).line(
        [edge, edge, block.strain, block.strain], [0, stress, stress, 0], "stress block"
    )


def draw_curve(chart: Chart, curve: MomentCurvature) -> None:
    chart = chart.of(*_BENDING)
    name = curve.section.name[:40]
    load = f"N = {quantity(curve.axial, 'force', chart.units)}" + f", {curve.angle:g}°" * bool(
        curve.angle
    )
    chart.line(curve.curvature, curve.moment, f"{name}: {load}" if name else load)
    for label, state in curve.states.items():
        chart.marks(state.curvature, state.moment, label, _STATE_SHAPES[label])


def draw_bilinear(chart: Chart, bilinear: Bilinear) -> None:
    curvature, moment = (column.values for column in columns_of(bilinear))
    chart.of(*_BENDING).line(curvature, moment, f"bilinear ({bilinear.method.title()})")


def draw_comparison(chart: Chart, comparison: Comparison) -> None:
    chart = chart.of(*_BENDING)
    for name, curve in comparison.curves.items():
        chart.line(curve.curvature, curve.moment, name, linewidth=1.2)
    chart.title(f"N = {quantity(comparison.axial, 'force', chart.units)}")


def draw_verification(chart: Chart, run: Verification) -> None:
    chart = chart.of(*_BENDING)
    chart.line(run.curvature, run.moment, "fibersec")
    chart.line(run.curvature, run.opensees_moment, "OpenSees")
    chart.title(f"Largest difference: {run.largest_difference:.2%} of the peak moment")


def draw_stub(chart: Chart, stub: StubColumn) -> None:
    chart = chart.of(("strain", ""), ("axial load", "force"))
    chart.line(stub.strain, stub.axial, "whole section", linewidth=2.2)
    for name, load in stub.shares.items():
        chart.line(stub.strain, load, name)
    chart.marks(stub.squash_strain, stub.squash, "squash load")


def draw_pushover(chart: Chart, pushover: Pushover) -> None:
    chart = chart.of(("displacement", "length"), ("lateral force", "force"))
    chart.line(
        pushover.displacement,
        pushover.force,
        f"N = {quantity(pushover.axial, 'force', chart.units)}",
    )
    own = [label for label in pushover.states if label not in _STATE_SHAPES]
    for label, state in pushover.states.items():
        if label in own:
            style: dict[str, Any] = {
                "shape": own.index(label),
                "markerfacecolor": VERMILION,
                "markersize": 4,
            }
        else:
            style = {"shape": _STATE_SHAPES[label]}
        chart.marks(state.displacement, state.force, label, **style)
    chart.title("Flexure only: shear failure is not checked")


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


def draw_study(chart: Chart, study: Study) -> None:
    """The first figure against the first parameter that varies."""
    table = study.to_dict()
    numeric = [
        name
        for name, values in table.items()
        if name != "case"
        and {type(v) for v in values} - {type(None)} in ({float}, {int}, {int, float})
    ]
    x = next((n for n in numeric if n in study.parameters and len(set(table[n])) > 1), "case")
    y = next((n for n in numeric if n not in study.parameters), None)
    if y is None:
        raise InputError("the study has no figure to plot: every case failed")
    chart = chart.of((x, study.kinds[x]), (y.replace("_", " "), study.kinds[y]))
    chart.marks(table[x], table[y], None, color=BLUE, markersize=4)
