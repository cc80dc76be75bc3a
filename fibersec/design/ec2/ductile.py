"""The detailing of a primary seismic column, by EN 1998-1."""

import numpy as np

from fibersec.codes.ec8 import columns as clauses
from fibersec.codes.ec8.columns import NAME, Ductility
from fibersec.common.errors import InputError
from fibersec.design.column import Column
from fibersec.design.detailing import check_end_length, confining_steel
from fibersec.design.ec2.options import Options
from fibersec.design.ec2.strengths import Strengths
from fibersec.design.survey import Survey
from fibersec.design.working import Working
from fibersec.detailing.restraint import enclosed_by
from fibersec.detailing.sizes import area_of

_CLASSES = "ABC"


def _steel_class(column: Column, options: Options, own: Ductility) -> str:
    section = column.survey.section
    grades = {getattr(group.steel or section.steel, "grade", None) or "" for group in section.bars}
    names = ["".join(grade.upper().split()) for grade in grades]
    graded = min(name[-1] if name[:-1] == "B500" else "" for name in names)
    if graded and options.steel_class not in (None, graded):
        raise InputError(f"steel_class: the bars' grade is of class {graded}; leave it out")
    if not (options.steel_class or graded):
        if own.name == "DCH":
            raise InputError("steel_class: is needed for DCH, which takes only 'C'")
        column.findings.notes.append("The bars are taken to be of class B.")
    return options.steel_class or graded or "B"


def _rings(survey: Survey, sheet: Working) -> tuple[float, float, float, float]:
    """b0, the volume ratio, α, and fywk."""
    ring = survey.weakest_ring
    core = sheet.let("b0", ring.diameter, "length", "to the rings' centreline")
    spacing = sheet.let("s", ring.steel.spacing, "length")
    area = sheet.let("Asp", area_of(ring.steel.diameter), "area", "of a ring's bar")
    volume = sheet.let("ρw", 4 * area / (core * spacing), "", "", "4·[Asp]/([b0]·[s])")
    factor = clauses.vertical_factor(spacing, *[core] * (1 + ring.is_hoop)).value
    sheet.let(
        "α", factor, "", "Eq. 5.17, from memory", "max(1 − [s]/(2·[b0]), 0)" + "²" * ring.is_hoop
    )
    return core, volume, factor, ring.steel.fy


def _ties(survey: Survey, sheet: Working) -> tuple[float, float, float, float]:
    enclosed, steels = enclosed_by(survey.ties), [line.steel for line in survey.ties if line.steel]
    core = sheet.let("b0", survey.thickness(enclosed), "length", "to the hoops' centreline")
    area = sheet.let("A0", enclosed.area, "area", "the core")
    other = sheet.let("h0", area / core, "length", "", "[A0]/[b0]")
    spacing = sheet.let("s", max(steel.spacing for steel in steels), "length")
    volume = sum(line.volume for line in survey.ties) / area
    sheet.let("ρw", volume, "", "the hoops' volume over the core's")
    gaps = sheet.let(
        "Σbi²", float(np.square(survey.restraint.gaps).sum()), "area", "between held bars"
    )
    plan = sheet.put(clauses.plan_factor(gaps, area), "max(1 − [Σbi²]/(6·[A0]), 0)")
    equation = "max(1 − [s]/(2·[b0]), 0)·max(1 − [s]/(2·[h0]), 0)"
    vertical = sheet.put(clauses.vertical_factor(spacing, core, other), equation)
    factor = sheet.let("α", plan * vertical, "", "", "[αn]·[αs]")
    return core, volume, factor, min(steel.fy for steel in steels)


def _check_hoops(
    column: Column, options: Options, design: Strengths, is_class_b: bool, is_round: bool
) -> None:
    survey, sheet = column.at_ends, column.working("Confinement in the critical regions")
    rules, own = column.checklist("detailing", sheet), clauses.CLASSES[column.framing.seismic or ""]
    core, volume, factor, strength = (_rings if is_round else _ties)(survey, sheet)
    fywd = sheet.let("fywd", strength / options.gamma_s, "stress", "of the hoops")
    fcd = sheet.let("fcd,max", design.fcd * survey.largest_fc / survey.fc, "stress")
    omega = sheet.let("ωwd", volume * fywd / fcd, "", "", "[ρw]·[fywd]/[fcd,max]")
    clause = f"{NAME}, {own.clause}"
    least = own.least_ratios[options.at_base]
    rules.add("least ωwd", clause, least, omega, "", least > 0)
    if options.at_base or own.name == "DCH":
        if options.q0 is None:
            raise InputError("q0: the behaviour factor is needed for the confinement; give it")
        sheet.let("q0", options.q0, "", "as given")
        sheet.let("T1/TC", options.period_ratio, "", "1 or more, unless given")
        ductility = clauses.curvature_ductility(options.q0, options.period_ratio, is_class_b)
        sheet.put(ductility, "1.5·" * is_class_b + "(1 + 2·([q0] − 1)/min([T1/TC], 1))")
        gross = sheet.let("bc", survey.least_side, "length", "the section's least side")
        load = np.maximum(column.axial, 0) / design.concrete_load
        needed = clauses.needed_confinement(
            ductility.value, load, design.yield_strain, gross / core
        )
        sheet.put(needed, "max(30·[μφ]·[n]·[εyd]·[bc]/[b0] − 0.035, 0)")
        own_amount = sheet.let("α·ωwd", factor * omega, "", "", "[α]·[ωwd]")
        source = f"{NAME}, Eq. 5.15" + "; α of rings from memory" * is_round
        rules.add("confinement", source, needed.value, own_amount, "", column.is_seismic)
    most = clauses.hoop_spacing(own, core, min(survey.bar_sizes))
    sheet.put(
        most, f"min([b0]/{own.core_spacings}, {own.most_spacing} mm, {own.bar_spacings}·[db])"
    )
    rules.add("hoop spacing at the ends", clause, survey.spacing, most.value, "length")
    size = clauses.hoop_size(own, max(survey.bar_sizes), survey.fy / strength)
    rules.gate("hoop size", clause, size.value, survey.tie_size, "length")
    if not is_round:
        held = survey.restraint
        rules.add("spacing of held bars", clause, max(held.gaps), own.held_spacing, "length")
        rules.gate("bars between corners", clause, 1, held.fewest_between, when=held.corners > 0)
    lengths = [clauses.critical_length(own, survey.sides[1], one) for one in column.lengths]
    longest = np.maximum(*(one.value for one in lengths))
    critical = lengths[0]._replace(value=longest, source=clause)
    sheet.put(critical._replace(source="the ends' hoops must run this far"))
    check_end_length(column, rules, critical, "length of the ends' hoops")


def check(column: Column, options: Options, design: Strengths) -> None:
    survey, own = column.at_ends, clauses.CLASSES[column.framing.seismic or ""]
    rules, clause, is_high = (
        column.checklist("detailing"),
        f"{NAME}, {own.clause}",
        own.name == "DCH",
    )
    load = np.maximum(column.axial, 0) / design.concrete_load
    rules.add("normalised axial load νd", clause, load, own.most_load, "", column.is_seismic)
    steel, (low, high) = survey.steel_area / survey.figure.area, clauses.STEEL_RATIOS
    rules.add("least seismic steel ratio", clause, low, steel, "percent")
    rules.add("largest seismic steel ratio", clause, steel, high, "percent")
    rules.add("least side", clause, clauses.LEAST_HIGH_SIDE, survey.least_side, "length", is_high)
    least = clauses.LEAST_FCK[own.name]
    rules.gate("least seismic fck", f"{NAME}, from memory", least, survey.fc, "stress")
    if is_high:
        column.findings.not_checked.append("the longer critical regions of the lowest two storeys")
    letter = _steel_class(column, options, own)
    name = "bars' class (A is 1, B 2 and C 3)"
    rules.gate(name, f"{NAME}, from memory", 2 + is_high, 1 + _CLASSES.index(letter))
    confining_steel(
        column, lambda is_round: _check_hoops(column, options, design, letter != "C", is_round)
    )
