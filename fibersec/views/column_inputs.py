"""What a checked column was given, in an engineer's words."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from fibersec.common.spec import given_fields
from fibersec.common.summary import Value, figure, quantity
from fibersec.design.check import ColumnCheck
from fibersec.design.column import Column
from fibersec.views.steelwork import bar_groups, length_text, transverse

_OPTIONS = {
    "aggregate_size": ("Largest aggregate", "length"),
    "seismic_cases": ("Seismic combinations", ""),
    "beam_share": ("Share of the hinges' shear that the beams deliver", ""),
    "sustained": ("Sustained share of the load, βdns", ""),
    "stiffness": ("Stiffness (EI)eff from", ""),
    "stability_index": ("Stability index Q", ""),
    "storey_ratio": ("The storey's ΣPu/ΣPc", ""),
    "gamma_c": ("Partial factor of concrete, γc", ""),
    "gamma_s": ("Partial factor of steel, γs", ""),
    "alpha_cc": ("Long-term factor, αcc", ""),
    "method": ("Second-order method", ""),
    "biaxial": ("Bending about both axes", ""),
    "creep": ("Effective creep ratio, φef", ""),
    "c": ("Curvature's distribution, c", ""),
    "theta_0": ("Basic inclination, θ0", ""),
    "most_cot_theta": ("Largest cotθ", ""),
    "least_bar": ("Least bar", "length"),
    "least_steel": ("Least steel ratio", "percent"),
    "most_steel": ("Largest steel ratio", "percent"),
    "most_spacing": ("Largest link spacing", "length"),
    "spacing_in_bars": ("Largest link spacing, in bar diameters", ""),
    "q0": ("Basic behaviour factor, q0", ""),
    "period_ratio": ("Period over the corner period, T1/TC", ""),
    "steel_class": ("Bars' ductility class", ""),
    "at_base": ("At the base of the frame", ""),
    "edition": ("Edition", ""),
}


def _both(texts: Sequence[str]) -> str:
    return texts[0] if texts[0] == texts[1] else f"{texts[0]} about x; {texts[1]} about y"


def _option(value: Any, kind: str, units: str) -> str:
    if isinstance(value, tuple):
        return ", ".join(dict.fromkeys(_option(one, kind, units) for one in value))
    return ("no", "yes")[value] if isinstance(value, bool) else quantity(value, kind, units)


def _section(column: Column, units: str) -> Iterator[Value]:
    survey, section = column.at_ends, column.at_ends.section
    left, bottom, right, top = survey.figure.bounds
    size = (
        f"{length_text(right - left, units)} along x by {length_text(top - bottom, units)} along y"
    )
    outline = f"{'Rectangle' if survey.figure.is_box else 'As drawn, overall'} {size}"
    if survey.is_round:
        outline = f"Circle of diameter {length_text(survey.diameter, units)}"
    yield Value("Section", outline + ", hollow" * (len(survey.figure.rings) > 1))
    strengths = dict.fromkeys(quantity(one.fc, "stress", units) for one in survey.concretes)
    yield Value("Concrete", f"Cylinder strength {' and '.join(strengths)}")
    groups = " and ".join(group.name for group in bar_groups(section, units))
    yields = " and ".join(dict.fromkeys(quantity(y.stress, "stress", units) for y in survey.yields))
    share = quantity(survey.steel_area / survey.figure.area, "percent")
    yield Value("Bars", f"{groups}, yielding at {yields}; {share} of the section")
    names = dict.fromkeys(
        system.steel.name.replace("\n", " ") for system in transverse(section, units)
    )
    yields = " and ".join(dict.fromkeys(quantity(s.fy, "stress", units) for s in survey.transverse))
    yield Value(
        "Transverse steel", f"{'; '.join(names)}, yielding at {yields}" if yields else "None"
    )
    if section.cover is not None:
        yield Value("Clear cover", section.cover, "length")


def column_inputs(check: ColumnCheck, units: str) -> Iterator[Value]:
    column, framing = check.judged.column, check.judged.column.framing
    yield from _section(column, units)
    if framing.middle_spacing:
        ends, middle = (
            quantity(x, "length", units) for x in (framing.end_length, framing.middle_spacing)
        )
        yield Value("Ties in the middle", f"At {middle}, beyond {ends} from each end")
    spans = [dict.fromkeys(np.sort(own[check.rows])[[0, -1]].tolist()) for own in column.lengths]
    texts = [" to ".join(quantity(one, "length", units) for one in own) for own in spans]
    yield Value("Clear height", _both(texts), "", "" if framing.length else "from the stations")
    sway = "Unbraced, with the sway in the moments" if framing.sway_included else "Unbraced"
    yield Value("Frame", _both(["Braced" if braced else sway for braced in framing.braced]))
    if framing.restraint:
        texts = [
            f"{top:g} at the top, {bottom:g} at the bottom" for top, bottom in framing.restraint
        ]
        yield Value("Ends' flexibility", _both(texts))
    else:
        factors = framing.effective_length_factor or (1.0, 1.0)
        yield Value("Effective length factor", _both(list(map(figure, factors))))
    given = given_fields(column.options)
    for key, (name, kind) in _OPTIONS.items():
        if given.get(key) is not None:
            yield Value(name, _option(given[key], kind, units))
