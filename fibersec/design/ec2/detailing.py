"""The bars and links of any column, by Eurocode 2."""

import numpy as np

from fibersec.codes.ec2 import detailing as clauses, materials
from fibersec.common.summary import Value
from fibersec.design.column import Column
from fibersec.design.detailing import check_bar_gap, check_end_length, check_held, has_ties
from fibersec.design.ec2.options import Options


def check(column: Column, options: Options) -> None:
    survey, sheet = column.survey, column.working("Detailing")
    rules, area = column.checklist("detailing", sheet), survey.figure.area
    weakest = min(own.stress for own in survey.yields) / options.gamma_s
    sheet.let("fyd,min", weakest, "stress", "of the weakest bars")
    least = clauses.least_steel(column.axial, weakest, area, options.least_steel)
    sheet.put(least, f"max(0.1·[NEd]/[fyd,min], {options.least_steel:g}·[Ag])")
    rules.at_least("least steel", survey.steel_area, least)
    rules.add(
        "largest steel ratio", "9.5.2(3)", survey.steel_area / area, options.most_steel, "percent"
    )
    smallest, largest = min(survey.bar_sizes), float(np.max(survey.bars.diameter))
    rules.gate("bar size", "9.5.2(1), from memory", options.least_bar, smallest, "length")
    rules.gate("least fck", "Table 3.1", materials.LEAST_FCK, survey.fc, "stress")
    rules.gate("largest fyk", "3.2.2(3), from memory", survey.fy, materials.FYK_RANGE[1], "stress")
    shape = survey.sides[1] / (survey.least_side if survey.figure.is_convex else survey.sides[0])
    rules.at_most("ratio of the sides, or it is a wall", shape, clauses.MOST_SIDE_RATIO)
    check_bar_gap(column, rules, clauses.bar_gap)
    if not has_ties(column, rules, "9.5.3"):
        return
    if not survey.restraint.corners:
        fewest = clauses.LEAST_BARS
        rules.gate("number of bars", fewest.source, fewest.value, len(survey.bars))
    size = clauses.link_size(largest)
    rules.gate("link size", size.source, size.value, survey.tie_size, "length")
    limits = options.spacing_in_bars, options.most_spacing
    most = clauses.link_spacing(smallest, survey.least_side, *limits)
    sheet.put(most, "min({:g}·[db], [b], {:g} mm)".format(*limits))
    rules.at_most("link spacing", survey.spacing, most)
    near_ends = clauses.end_spacing(most.value)
    sheet.put(near_ends, "0.6·[scl,tmax]")
    rules.at_most("link spacing at the ends", column.at_ends.spacing, near_ends)
    if survey.spacing > near_ends.value:
        length = Value("", survey.sides[1], "length", near_ends.source)
        check_end_length(column, rules, length, "length of the ends' links")
    check_held(column, rules, "9.5.2(4) and 9.5.3(6), from memory")
    if survey.ties:
        rules.at_most(
            "free bar from a held one", survey.restraint.nearest_reach, clauses.FREE_REACH
        )
