"""The shear that a column delivers once both its ends have hinged."""

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.common.arrays import Floats
from fibersec.design.column import Column
from fibersec.design.working import Working

_LEVELS = 129


def _largest(levels: Floats, moments: Floats, low: Floats, high: Floats) -> Floats:
    is_between = (low[:, None] <= levels) & (levels <= high[:, None])
    at_ends = np.maximum(np.interp(low, levels, moments), np.interp(high, levels, moments))
    return np.asarray(np.maximum(at_ends, (moments * is_between).max(axis=1)))


def capacity_shears(
    column: Column, envelope: Envelope, factor: float, clause: str, sheets: list[Working]
) -> Floats:
    """Along each web, under the worst axial load within the member's seismic combinations."""
    rows, found, is_seismic = column.combinations, [], column.is_seismic
    low = rows.over_member(np.minimum, np.where(is_seismic, column.least_axial, np.inf))
    high = rows.over_member(np.maximum, np.where(is_seismic, column.axial, -np.inf))
    starts, levels = rows.starts, np.linspace(*envelope.axial_range, _LEVELS)
    for i, (web, sheet) in enumerate(zip(column.survey.webs, sheets, strict=True)):
        both = np.array([web.direction, np.negative(web.direction)])
        # The two ends bend opposite ways, so the reference point's lever cancels.
        total = np.einsum("dlm,dm->l", envelope.moments(both, levels), both)
        largest = _largest(levels, total, low[starts], high[starts])
        sheet.let("Nmin", low, "force", "the member's least seismic load")
        sheet.let("Nmax", high, "force", "and its largest")
        moments = np.repeat(largest, np.diff(starts, append=len(rows)))
        sheet.let("ΣM", moments, "moment", "both ends' strengths, at the worst N between")
        is_turned = column.survey.axes[0][0] != 1
        length = column.lengths.min(axis=0) if is_turned else column.lengths[i]
        sheet.let("l", length, "length", "the clear height")
        share = sheet.let("share", column.options.beam_share, "", "what the beams can deliver")
        own = sheet.let("V", np.nan_to_num(column.shears[i]), "force", "from the analysis")
        shear = np.maximum(factor * share * moments / length, own)
        equation = f"max({f'{factor:g}·' * (factor != 1)}[share]·[ΣM]/[l], [V])"
        found.append(sheet.let("Ve", shear, "force", clause, equation))
    return np.array(found)
