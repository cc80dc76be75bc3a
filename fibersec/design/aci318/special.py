"""The detailing of a special moment frame's column, by ACI 318's 18.7."""

import numpy as np

from fibersec.codes.aci318 import special as clauses
from fibersec.codes.aci318.editions import Edition
from fibersec.common.arrays import Floats, Mask
from fibersec.design.aci318.detailing import ring_ratio
from fibersec.design.column import Column
from fibersec.design.detailing import check_end_length, confining_steel
from fibersec.design.working import Working


def _needed(
    column: Column, edition: Edition, sheet: Working, heavy: Mask, is_round: bool
) -> Floats:
    """The largest term of Table 18.7.5.4."""
    survey = column.at_ends
    lines, fc = survey.coils if is_round else survey.ties, survey.largest_fc
    core = sheet.let("Ach", survey.outer_core(lines), "area", "to the hoops' outside")
    fyt = min(edition.grade_100, *(line.steel.fy for line in lines if line.steel))
    sheet.let("fyt", fyt, "stress", "as far as 20.2.2.4 counts it")
    cover, least, loaded = clauses.confinement_factors(is_round)
    a, b, c = (f"({letter})" for letter in ("def" if is_round else "abc"))
    equation = f"{cover}·([Ag]/[Ach] − 1)·[fc,max]/[fyt]"
    first = cover * (survey.figure.area / core - 1) * fc / fyt
    sheet.let(a, first, "", "Table 18.7.5.4", equation)
    second = sheet.let(b, least * fc / fyt, "", "Table 18.7.5.4", f"{least}·[fc,max]/[fyt]")
    factor = sheet.put(clauses.strength_factor(fc, edition), when=heavy)
    if not is_round:
        held = int((survey.restraint.held & survey.restraint.at_ties).sum())
        sheet.let("nl", held, "", "held bars", when=heavy)
        factor *= sheet.put(clauses.effectiveness_factor(held), "[nl]/([nl] − 2)", heavy)
    third = loaded * factor * np.maximum(column.axial, 1e-9) / (fyt * core)
    equation = f"{loaded}·[kf]{'' if is_round else '·[kn]'}·[Pu]/([fyt]·[Ach])"
    sheet.let(c, third, "", "Table 18.7.5.4", equation, heavy)
    return np.asarray(np.maximum(max(first, second), np.where(heavy, third, 0.0)))


def _check_hoops(column: Column, edition: Edition, heavy: Mask, is_round: bool) -> None:
    survey, sheet = column.at_ends, column.working("Confinement at the ends")
    rules, held, seismic = column.checklist("detailing", sheet), survey.restraint, column.is_seismic
    needed = _needed(column, edition, sheet, heavy, is_round)
    largest_gap = 0.0 if is_round else max(held.gaps)
    by_legs = clauses.spacing_by_legs(largest_gap, edition)
    if is_round:
        ring = survey.weakest_ring
        rules.add("confining ratio", "Table 18.7.5.4", needed, ring_ratio(ring, sheet), "", seismic)
        least = clauses.LEAST_ROUND_BARS
        rules.gate("bars in round hoops", least.source, least.value, len(survey.bars))
        sheet.put(by_legs)
    else:
        for web, cut in zip(survey.webs, survey.cuts, strict=True):
            sheet.let("Ash/s", cut.legs, "area per length", f"the legs along {web.name}")
            sheet.let("bc", cut.width, "length", "the core across them")
            own = sheet.let("Ash/(s·bc)", cut.legs / cut.width, "", "", "[Ash/s]/[bc]")
            rules.add(
                f"confining legs along {web.name}", "Table 18.7.5.4", needed, own, "", seismic
            )
        sheet.let("hx", largest_gap, "length", "between held bars")
        sheet.put(by_legs)
        rules.at_most(
            "spacing of held bars", largest_gap, clauses.held_spacing(heavy, edition), seismic
        )
        counts = int(held.at_ties.sum()), int((held.held & held.at_ties).sum())
        rules.gate("every outer bar held", "18.7.5.2(f)", *counts, when=heavy & seismic)
    count = clauses.bar_spacings(survey.fy)
    by_bars = count * min(survey.bar_sizes)
    most = clauses.end_spacing(survey.least_side, by_bars, by_legs.value)
    sheet.put(most, f"min([b]/4, {count}·[db], [so])")
    rules.at_most("hoop spacing at the ends", survey.spacing, most)
    most = clauses.middle_spacing(by_bars, edition)
    sheet.put(most, f"min({6 * edition.inch:g} mm, {count}·[db])")
    rules.at_most("hoop spacing in the middle", column.survey.spacing, most)
    length = clauses.end_length(survey.sides[1], column.lengths.max(axis=0), edition)
    sheet.put(length._replace(source="18.7.5.1: the ends' hoops must run this far"))
    check_end_length(column, rules, length, "length of the ends' hoops")


def check(column: Column, edition: Edition) -> None:
    survey, rules = column.at_ends, column.checklist("detailing")
    rules.at_least("least side", survey.least_side, clauses.least_side(edition))
    shape = survey.least_side / survey.sides[1]
    rules.at_least("ratio of the sides", shape, clauses.LEAST_SIDE_RATIO)
    own, most = survey.steel_area / survey.figure.area, clauses.MOST_STEEL
    rules.add("steel ratio of a special frame", most.source, own, most.value, "percent")
    rules.gate(
        "fy of a special frame", "20.2.2.4, from memory", survey.fy, clauses.MOST_FY, "stress"
    )
    rules.gate(
        "fc of a special frame", "19.2.1.1, from memory", clauses.LEAST_FC, survey.fc, "stress"
    )
    if (survey.section.cover or 0) > 4 * edition.inch:
        column.findings.warnings.append(
            "so thick a cover needs ties of its own, which are NOT checked (18.7.5.7, from memory)"
        )
    heavy = clauses.is_heavy(column.axial, survey.figure.area, survey.largest_fc, edition)
    confining_steel(column, lambda is_round: _check_hoops(column, edition, heavy, is_round))
