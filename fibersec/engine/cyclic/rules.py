"""The arrays that the fibers' kernels share."""

from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined
from fibersec.engine.integrate import SLOPE, STRAIN, STRESS, Body, row_at

# Columns of the rules: one row for each law. Fibers are grouped by law.
FIBERS_END, KIND, MODULUS, KNEE, HIGHEST, LOWEST, HARDENING, BUCKLES, FATIGUES = range(9)
# A bar retraces a turn that is shorter than the first, or that starts within the second from rest.
LEAST_TURN, UNTURNED = 9, 10
INITIAL = 11  # the fibers' own strain, when the section's is zero
RULE_WIDTH = 12
# KNEE is concrete's peak strain, or steel's yield strain. HIGHEST and LOWEST are where it fails.
CONCRETE, STEEL, ELASTIC = range(3)

# Columns of the fibers. Their memory follows, and differs with the kind.
Y, X, AREA, MEMORY = range(4)
FIBER_WIDTH = 16


class Mesh(NamedTuple):
    envelopes: Body  # only its tables, whose ends are held
    rules: Floats
    fibers: Floats
    pitch_y: float  # of the grid
    pitch_x: float


@inlined
def envelope(envelopes: Body, law: int, strain: float) -> tuple[float, float]:
    """The law's own stress and slope."""
    table = envelopes.table
    row = row_at(envelopes.laws, table, envelopes.buckets, law, strain)
    return table[row, STRESS] + table[row, SLOPE] * (strain - table[row, STRAIN]), table[row, SLOPE]
