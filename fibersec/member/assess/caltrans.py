"""Caltrans's idealised hinge, from the section with its expected materials."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from fibersec.analysis.bilinear import Bilinear
from fibersec.analysis.curvature import moment_curvature
from fibersec.analysis.scope import warning_lines
from fibersec.codes import caltrans
from fibersec.codes.caltrans import capacity, materials
from fibersec.common.errors import InputError
from fibersec.common.result import Result
from fibersec.common.spec import given_fields
from fibersec.common.summary import Column, Summary, Value
from fibersec.detailing.bars import BarLayout
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Embedded, System
from fibersec.laws.concrete import Concrete
from fibersec.laws.steel import Steel
from fibersec.laws.yielding import yield_of
from fibersec.member.assess.cantilever import Cantilever
from fibersec.section.describe import graded_materials
from fibersec.section.section import Section, quiet_section

_NOTES = (
    "The section's strengths are taken as the specified ones, and replaced by expected ones, with "
    "Mander's core.",
    "Not checked: the displacement demand and its ductility limit; detailing, splices and joints; "
    "the flexibility of the footing and cap.",
)


@dataclass(frozen=True, repr=False, eq=False)
class CaltransHinge(Result):
    """Caltrans's idealisation and capacities. Of two unlike fixed ends, each is the worse one's.

    Attributes:
        plastic_moment, overstrength_moment: Mp and Mo, in N·mm.
        overstrength_shear: Vo, in N.
        yield_curvature, ultimate_curvature: In 1/mm.
        hinge_length: Lp, in mm.
        yield_displacement, displacement_capacity: Of one end against the other, in mm.
        ductility: Their ratio.
        shear_strength: Nominal, in the hinge at that ductility, in N; None but in one spiral.
        values: Each step, with its `source`.
        warnings: Where the criteria do not cover the column, or it misses them.
        notes: What is assumed and left out.
    """

    plastic_moment: float
    overstrength_moment: float
    overstrength_shear: float
    yield_curvature: float
    ultimate_curvature: float
    hinge_length: float
    yield_displacement: float
    displacement_capacity: float
    ductility: float
    shear_strength: float | None
    values: tuple[Value, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = _NOTES

    def _summary(self) -> Summary:
        notes = [*warning_lines(self.warnings), *self.notes]
        return Summary(f"{caltrans.NAME} hinge", self.values, (), notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("curvature", [0.0, self.yield_curvature, self.ultimate_curvature], "curvature"),
            Column("moment", [0.0, self.plastic_moment, self.plastic_moment], "moment"),
        ]


def _bar_size(bars: BarLayout) -> float:
    """Of the largest single bar."""
    size = bars.diameter or math.sqrt(4 * (bars.area or 0.0) / math.pi)
    return max(diameter_of(size), diameter_of(getattr(bars, "corner_diameter", None) or 0.0))


def _expected_bars(section: Section, bars: BarLayout) -> BarLayout:
    law = bars.steel or section.steel
    assert law is not None
    fy, fu = materials.steel_strengths(yield_of(law).stress)
    strains = materials.bar_strains(_bar_size(bars))
    steel = Steel(
        fy=fy.value,
        fu=fu.value,
        hardening_strain=max(strains.hardening, fy.value / 199_000),
        ultimate_strain=strains.ultimate,
    )
    return bars.model_copy(update={"steel": steel})


def _expected_hoops(system: System) -> System:
    if not isinstance(system, Embedded):
        raise InputError("confinement: Caltrans's criteria cover ties and spirals, and no jacket")
    strain = min(system.rupture_strain, materials.HOOP_RUPTURE_STRAIN)
    fy = materials.steel_strengths(system.fy)[0].value
    return system.model_copy(update={"grade": None, "fy": fy, "rupture_strain": strain})


def _expected(section: Section) -> Section:
    assert section.concrete is not None
    if unusual := section.layout.unusual:
        raise InputError(f"section: Caltrans's criteria here do not cover {unusual}")
    if any(material.expected for _, material in graded_materials(section)):
        raise InputError("expected: Caltrans works out its own; give the specified strengths")
    fc = materials.concrete_strength(section.concrete.fc).value
    concrete = Concrete(
        fc=fc,
        modulus=max(materials.concrete_modulus(fc).value, 1.1 * fc / materials.PEAK_STRAIN),
        peak_strain=materials.PEAK_STRAIN,
        spalling_strain=materials.SPALLING_STRAIN,
    )
    changes = {
        "concrete": concrete,
        "bars": [_expected_bars(section, bars) for bars in section.bars],
        "confinement": list(map(_expected_hoops, section.confinement)),
        "model": "mander",
        "zoning": "two",
        "model_options": None,
        "core_ultimate_strain": None,
    }
    return quiet_section(given_fields(section) | changes)


def _idealised(expected: Section, end: Cantilever) -> Bilinear:
    """From the first bar's yield, to the core's ultimate strain or a bar's reduced one."""
    curve = moment_curvature(expected, end.axial, end.curve.angle, 2)
    reduced = min(materials.bar_strains(_bar_size(bars)).reduced for bars in expected.bars)
    last = curve.at_strain(steel=reduced) or curve.ultimate
    if curve.strength_loss and curve.strength_loss.curvature < last.curvature:
        last = curve.strength_loss
    first = curve.first_yield
    is_ductile = first is not None and first.curvature < min(last.curvature, curve.peak.curvature)
    return curve.equal_areas(first if first and is_ductile else curve.elastic_limit, last)


def _shear_steps(end: Cantilever, ductility: float) -> tuple[Value, ...]:
    """With the specified strengths. The clause is for one spiral or stack of hoops."""
    sizes, section = end.sizes, end.curve.section
    if sizes.outline != "circle" or [c.measures.system for c in section.cores] != ["spiral"]:
        return ()
    measures, spiral = section.cores[0].measures, section.confinement[0]
    assert isinstance(spiral, Embedded)
    pressure = measures.bindings[0].volume_ratio * spiral.fy
    ring_force = area_of(spiral.diameter) * spiral.fy / spiral.spacing
    return (
        capacity.concrete_shear(sizes.fc, sizes.area, end.axial, pressure, ductility),
        capacity.steel_shear(sizes.fc, sizes.area, ring_force, measures.depth),
    )


def _cautions(end: Cantilever) -> Iterator[str]:
    section, (low, high) = end.curve.section, materials.GRADE_60
    strengths = [yield_of(law).stress for law in section.layout.bars.laws]
    strengths += [system.fy for system in section.confinement if isinstance(system, Embedded)]
    if not all(low <= fy <= high for fy in strengths):
        yield "the expected steel is A706 Grade 60's, and is scaled here to another grade"
    if not section.cores:
        yield "the criteria require hoops, and the section has none"
    if not end.sizes.is_tested:
        yield "the hinge length is for solid columns, and this is not a solid rectangle or circle"
    if end.axial_ratio * end.sizes.fc / min(end.sizes.fc, 34.5) > 0.15:
        yield "the axial load is over the limit of 0.15·fc·Ag for dead load, 5.3.3"


def caltrans_hinge(
    ends: Sequence[Cantilever], cantilevers: int, known: Sequence[str]
) -> CaltransHinge:
    end, span = ends[0], ends[0].span
    expected = _expected(end.curve.section)
    curves = [_idealised(expected, one) for one in ends]
    fy, fu = materials.steel_strengths(end.sizes.fy)
    hinge = capacity.hinge_length(span, fy.value, max(map(_bar_size, expected.bars)))
    moves = [
        capacity.displacements(
            span, min(span, hinge.value), c.yield_curvature, c.ultimate_curvature
        )
        for c in curves
    ]
    worst = min(range(len(ends)), key=lambda i: moves[i][1])
    at_yield, reach = (cantilevers * moved for moved in moves[worst])
    plastic = [curve.yield_moment for curve in curves]
    overstrength = capacity.overstrength_moment(max(plastic))
    shear = capacity.overstrength_moment(fmean(plastic)).value / span
    limit = capacity.p_delta_limit(cantilevers * min(plastic), end.axial)
    steps, warnings = _shear_steps(end, reach / at_yield), [*known, *_cautions(end)]
    strength = sum(step.value for step in steps) if steps else None
    if strength is None:
        warnings.append("shear is not checked here, as 5.3.7 is applied to one spiral only")
    elif 0.9 * strength < shear:
        warnings.append(
            "at the displacement capacity, 0.9 of the shear strength is below the overstrength "
            "shear; check shear at the demand's ductility"
        )
    if limit.value < reach:
        warnings.append("P-delta limits the displacement before its capacity is reached")
    values = (
        Value("plastic moment Mp", min(plastic), "moment", "5.3.6"),
        overstrength,
        Value("overstrength shear Vo", shear, "force", "4.4.2"),
        Value("displacement capacity", reach, "length", "5.3.4"),
        Value("yield displacement", at_yield, "length", "5.3.4"),
        Value("displacement ductility", reach / at_yield),
        Value("yield curvature", curves[worst].yield_curvature, "curvature"),
        Value("ultimate curvature", curves[worst].ultimate_curvature, "curvature"),
        hinge,
        *([limit] if math.isfinite(limit.value) else []),
        *steps,
        (fc := materials.concrete_strength(end.sizes.fc)),
        materials.concrete_modulus(fc.value),
        fy,
        fu,
    )
    return CaltransHinge(
        min(plastic),
        overstrength.value,
        shear,
        curves[worst].yield_curvature,
        curves[worst].ultimate_curvature,
        hinge.value,
        at_yield,
        reach,
        reach / at_yield,
        strength,
        values,
        tuple(warnings),
    )
