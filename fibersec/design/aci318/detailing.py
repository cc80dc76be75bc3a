"""The bars, ties and spirals of any column, by ACI 318."""

import math
from functools import partial

from fibersec.codes.aci318 import detailing as clauses, materials, spirals, strength
from fibersec.codes.aci318.editions import Edition
from fibersec.design.column import Column
from fibersec.design.detailing import check_bar_gap, check_held, has_ties
from fibersec.design.rules import Checklist
from fibersec.design.survey import Ring
from fibersec.design.working import Working
from fibersec.detailing.sizes import area_of, diameter_of


def ring_ratio(ring: Ring, sheet: Working) -> float:
    steel = ring.steel
    area = sheet.let("Asp", area_of(steel.diameter), "area", "of the ring's bar")
    size = sheet.let("dsp", diameter_of(steel.diameter), "length", "its diameter")
    outside = sheet.let("Dc", ring.diameter + size, "length", "to its outside")
    own = spirals.own_ratio(area, ring.diameter, outside, sheet.let("s", steel.spacing, "length"))
    return float(sheet.put(own, "4·[Asp]·([Dc] − [dsp])/([s]·[Dc]²)"))


def _check_spiral(column: Column, rules: Checklist, sheet: Working, ring: Ring) -> None:
    survey, size = column.survey, diameter_of(ring.steel.diameter)
    own = ring_ratio(ring, sheet)
    core = sheet.let("Ach", math.pi * (ring.diameter + size) ** 2 / 4, "area", "", "π·[Dc]²/4")
    fyt = sheet.let("fyt", min(ring.steel.fy, materials.MOST_FY), "stress", "its cap from memory")
    least = spirals.least_ratio(survey.figure.area, core, survey.largest_fc, fyt)
    sheet.let("ρs,min", least.value, "", least.source, "0.45·([Ag]/[Ach] − 1)·[fc,max]/[fyt]")
    rules.at_least("spiral's ratio", own, least)
    clear, (low, high) = ring.steel.spacing - size, spirals.CLEAR_PITCH
    low = max(low, 4 / 3 * (column.options.aggregate_size or 0))
    rules.add("spiral's least clear pitch", "25.7.3.1, from memory", low, clear, "length")
    rules.add("spiral's clear pitch", "25.7.3.1, from memory", clear, high, "length")
    rules.gate("spiral's bar", "25.7.3.2, from memory", spirals.LEAST_SIZE, size, "length")
    rules.gate("bars in the spiral", "10.7.3.1", spirals.LEAST_BARS.value, len(survey.bars))
    column.findings.notes.append(
        "A spiral is held to 25.7.3. If it is meant only as a tie, describe it as hoops."
    )


def _check_ties(column: Column, edition: Edition, rules: Checklist, sheet: Working) -> None:
    survey, held = column.survey, column.survey.restraint
    has_bundles = any(group.bundle > 1 for group in survey.section.bars)
    size = sheet.let("dt", survey.tie_size, "length", "the thinnest tie")
    least = clauses.tie_size(max(survey.bar_sizes), has_bundles)
    rules.gate("tie size", least.source, least.value, size, "length")
    most = clauses.tie_spacing(min(survey.bar_sizes), size, survey.least_side)
    sheet.put(most, "min(16·[db], 48·[dt], [b])")
    rules.at_most("tie spacing", survey.spacing, most)
    if aggregate := column.options.aggregate_size:
        clear = min(one.spacing - diameter_of(one.diameter) for one in column.at_ends.transverse)
        rules.add(
            "clear gap between ties", "25.7.2.1, from memory", 4 / 3 * aggregate, clear, "length"
        )
    if survey.ties:
        rules.gate("free bars side by side", "25.7.2.3", held.longest_run, 1)
        rules.at_most("free bar from a held one", held.clear_reach, clauses.free_reach(edition))


def check(column: Column, edition: Edition) -> None:
    survey, sheet = column.survey, column.working("Detailing")
    rules, (low, high) = column.checklist("detailing", sheet), strength.STEEL_RATIOS.value
    own = sheet.let("ρ", survey.steel_area / survey.figure.area, "", "", "[Ast]/[Ag]")
    rules.add("least steel ratio", "10.6.1.1", low, own, "percent")
    rules.add("largest steel ratio", "10.6.1.1", own, high, "percent")
    rules.gate("least fc", "19.2.1.1, from memory", materials.LEAST_FC, survey.fc, "stress")
    rules.gate("largest fy", "20.2.2.4, from memory", survey.fy, materials.MOST_FY, "stress")
    check_bar_gap(column, rules, partial(clauses.bar_gap, edition=edition))
    if not has_ties(column, rules, "10.7.6.1"):
        return
    if len(survey.lines) == 1 and survey.rings and survey.rings[0].is_spiral:
        _check_spiral(column, rules, sheet, survey.rings[0])
    else:
        least = clauses.least_bars(survey.restraint.corners == 3)
        rules.gate("number of bars", least.source, least.value, len(survey.bars))
        _check_ties(column, edition, rules, sheet)
    check_held(column, rules, "25.7.2.3")
