"""What both codes' checks of shear start from."""

from collections.abc import Iterator

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.design.column import Column
from fibersec.design.survey import Web
from fibersec.design.working import Working


def analysis_shears(column: Column) -> Iterator[tuple[Web, Working, str, Floats]]:
    """Each web with its working, its check's name, and its shear, which is NaN where unknown. A
    round column takes the resultant, on its weaker web."""
    survey, shears = column.survey, column.shears
    found = [
        (web, f"shear along {web.name}", v) for web, v in zip(survey.webs, shears, strict=True)
    ]
    if survey.is_round:
        web = min(survey.webs, key=lambda w: (sum(s.area for s in w.steel), w.tension_area))
        resultant = np.hypot(*np.nan_to_num(shears))
        found = [(web, "shear", np.where(np.isnan(shears).all(axis=0), np.nan, resultant))]
    for web, name, shear in found:
        sheet = column.working(name.capitalize())
        sheet.let("V", shear, "force", "the resultant" if survey.is_round else "the largest")
        yield web, sheet, name, shear


def describe_web(column: Column, web: Web, sheet: Working, of_a_circle: str) -> None:
    is_round = column.survey.is_round
    sheet.let("bw", web.width, "length", of_a_circle if is_round else "the web's least width")
    rule = "0.8 of the depth" if web.effective_depth == 0.8 * web.depth else "to the outer bars"
    sheet.let("d", web.effective_depth, "length", rule)
