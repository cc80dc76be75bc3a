"""The area under a curve of moment against the curvature's size."""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import kernel
from fibersec.engine.equilibrium import CURVATURE, MOMENT, MOMENT_RATE, TURN, TURN_RATE


@kernel
def area_through(
    rows: Floats, size: float, moment: float, last_size: float, last_moment: float
) -> float:
    """From one state through the points to another, in cubic pieces with the points' slopes."""
    area = slope = 0.0
    for i in range(len(rows) + 1):
        next_size, next_moment, next_slope = last_size, last_moment, 0.0
        if i < len(rows):
            along, turn = rows[i, CURVATURE], rows[i, TURN]
            next_size, next_moment = math.sqrt(along * along + turn * turn), rows[i, MOMENT]
            growth = (along + turn * rows[i, TURN_RATE]) / (next_size + 1e-30)
            next_slope = rows[i, MOMENT_RATE] / (growth + 1e-30)
        step, rise = next_size - size, next_moment - moment
        leaving, arriving = step * slope, step * next_slope
        # A state is often at a kink, so the piece beside it is a parabola.
        if i == 0 and len(rows):
            leaving = 2 * rise - arriving
        elif i == len(rows) and i:
            arriving = 2 * rise - leaving
        most = abs(rise) / 2  # at a snap the slopes say nothing of the piece between them
        area += step * (moment + rise / 2 + min(max((leaving - arriving) / 12, -most), most))
        size, moment, slope = next_size, next_moment, next_slope
    return area
