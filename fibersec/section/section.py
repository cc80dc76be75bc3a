"""The section: what the engineer describes, and the entry to everything built from it."""

import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, overload

from numpy.typing import ArrayLike

from fibersec.common import door
from fibersec.common.arrays import Floats
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, RangeWarning
from fibersec.common.result import plain
from fibersec.common.spec import Spec, fields_of
from fibersec.laws.custom import FunctionLaw
from fibersec.section.build import build_layout
from fibersec.section.describe import describe
from fibersec.section.details import Details
from fibersec.section.fibers import Fibers, mesh_fibers
from fibersec.section.keys import FORMAT, section_fields
from fibersec.section.layout import Core, Layout, Zone

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from fibersec.section.assembly import Assembly


class Section(Details):
    """A column's cross-section: a `shape` with its detailing, or `regions` with their laws.

    It is immutable, and is checked and split into zones when it is made.
    """

    if not TYPE_CHECKING:  # type checkers keep the signature that the fields give

        def __init__(self, /, **fields: Any) -> None:
            super().__init__(**fields)
            for caution in self.layout.cautions:
                warnings.warn(caution, RangeWarning, stacklevel=2)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """From the keys of a section file."""
        return cls(**section_fields(data))

    def to_dict(self) -> dict[str, Any]:
        """The keys of a section file, in N and mm."""
        laws = [self.steel, *(b.steel for b in self.bars), *(r.law for r in self.regions)]
        if any(isinstance(law, FunctionLaw) for law in laws):
            raise InputError("a law given as a Python function cannot be saved; use a TableLaw")
        return {"format": FORMAT, **plain(fields_of(self))}

    def replace(self, **changes: Any) -> Self:
        """A copy with some arguments changed."""
        return self.model_copy(update=changes)

    def save(self, path: FilePath) -> None:
        """Write a .toml or .json section file."""
        door.write(self, path)

    @cached_property
    def layout(self) -> Layout:
        """Internal: the zones, cores and bars as the other packages read them."""
        return build_layout(self)

    @cached_property
    def assembly(self) -> "Assembly":
        """Internal: the layout packed for the engine."""
        from fibersec.section.assembly import assemble  # it brings in Numba

        return assemble(self.layout)

    @property
    def zones(self) -> tuple[Zone, ...]:
        return self.layout.zones

    @property
    def cores(self) -> tuple[Core, ...]:
        return self.layout.cores

    @overload
    def forces(
        self, strain: float, kx: float = 0.0, ky: float = 0.0
    ) -> tuple[float, float, float]: ...
    @overload
    def forces(
        self, strain: ArrayLike, kx: ArrayLike = 0.0, ky: ArrayLike = 0.0
    ) -> tuple[Floats, Floats, Floats]: ...
    def forces(
        self, strain: ArrayLike, kx: ArrayLike = 0.0, ky: ArrayLike = 0.0
    ) -> tuple[float | Floats, ...]:
        """(n, mx, my) under the strain plane `strain + kx·y + ky·x`. Arrays broadcast."""
        return self.assembly.forces(strain, kx, ky)

    def fibers(self, divisions: int = 40) -> Fibers:
        """The zones cut by a grid of `divisions` each way, and the bars."""
        return mesh_fibers(self.layout, divisions)

    def plot(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the zones with their steel, and return the axes."""
        return door.plot(self, ax, units)

    def plot_laws(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw each zone's law, and return the axes."""
        return door.plot(self, ax, units, "laws")

    def __hash__(self) -> int:
        return hash((self.shape, self.concrete, self.regions, self.bars, self.confinement))

    def __getstate__(self) -> dict[Any, Any]:
        # What is built from the description is rebuilt, not pickled.
        fields = {name: getattr(self, name) for name in type(self).model_fields}
        return {**super().__getstate__(), "__dict__": fields}

    def __repr__(self) -> str:
        models = ", ".join(dict.fromkeys(core.model for core in self.cores))
        parts = [f"{len(self.zones)} zones", f"{len(self.layout.bars)} bars", models]
        return f"<Section{f' {self.name!r}' * bool(self.name)}: {', '.join(filter(None, parts))}>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return door.html(describe(self, self.layout), self)


def quiet_section(fields: Mapping[str, Any]) -> Section:
    """With no range warnings, for analyses that put those into their result."""
    section = Section.__new__(Section)
    Spec.__init__(section, **fields)
    section.layout  # noqa: B018  # building it completes the checks
    return section
