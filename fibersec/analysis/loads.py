"""Named loads, as a table gives them."""

from dataclasses import dataclass

from fibersec.common.arrays import Floats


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

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return f"<{len(self)} loads>"
