"""Named loads, as a table gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

from fibersec.common.arrays import Floats, Ints
from fibersec.common.errors import InputError


@dataclass(frozen=True, eq=False)
class Places:
    """Where each load acts, and its shears: what a whole column needs beyond N and M."""

    members: Sequence[tuple[str, str]]  # each one's storey and label
    member: Ints
    cases: Sequence[str]
    case: Ints
    station: Floats | None  # rising from the bottom
    is_measured: bool  # whether stations are in mm, and so give a length
    shears: tuple[Floats | None, Floats | None]  # with Mx and My; an envelope's have no sign
    notes: tuple[str, ...]  # those of the loads that still hold for a whole column
    cautions: tuple[str, ...] = ()
    fault: str = ""  # of these columns, which does not stop a check of the section


@dataclass(frozen=True, repr=False, eq=False)
class Loads:
    """Named loads in fibersec's signs and units, with one entry for each.

    Attributes:
        names: From the table's columns that name a load.
        axial: In N, compression positive.
        mx, my: In N·mm. Positive ones compress +y and +x.
        notes: How the table was read, and what was left out.
    """

    names: tuple[str, ...]
    axial: Floats
    mx: Floats
    my: Floats
    notes: tuple[str, ...]
    _places: Places | None = None

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<{len(self)} loads>"


def places_of(loads: Loads, field: str = "loads") -> Places:
    if not isinstance(loads, Loads) or loads._places is None:
        raise InputError(f"{field}: read a table with read_loads")
    if loads._places.fault:
        raise InputError(f"{field}: {loads._places.fault}")
    return loads._places
