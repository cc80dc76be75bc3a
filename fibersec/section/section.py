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

    Args:
        shape: A `Rectangle`, `Circle`, `Polygon` or Shapely polygon.
        concrete: The unconfined concrete. With `regions`, only the code methods need it.
        steel: The law of all bars that have none of their own.
        bars: Groups of `PerimeterBars`, `RingBars`, `RowBars` or `PointBars`.
        cover: Clear, to the outermost embedded steel, in mm.
        confinement: `Ties`, `Spiral`, `Hoops`, `MultiSpiral`, `Straps`, `Wrap`, `Tube` or
            `Pressure`, in a list.
        profiles: Encased steel: `IProfile`, `CrossProfile`, `BoxProfile`, `PipeProfile` or
            `PolygonProfile`, in a list.
        existing: The old column that this one jackets: a `Section`, or its keys.
        preload: The axial load in N as that jacket is cast, or else as an outer one goes on.
        regions: Each a `Region`, in place of `shape` and `confinement`.
        model: A name from `models()`; "auto" picks by the system and the strength.
        model_options: That model's own; see docs/models.md.
        zoning: "three" splits each core into a weak and a high zone; "two" leaves it whole.
        weak_share: The weak zone's pressure over the high zone's.
        core_ultimate_strain: For every core, in place of the model's.
        deduct_bars: Whether bars displace concrete.
        reference: (x, y) in mm, where the axial load acts and about which moments are taken; by
            default the gross outline's centroid.
        mesh: Multiplies the sides of circles and arches, and the points of the laws' tables.
        name: Any text.

    Example:
        A length or stress may also be text with its unit, here and in the parts.

        >>> import fibersec as fs
        >>> fs.Section(
        ...     shape=fs.Rectangle(width=500, depth=500),
        ...     cover="1.5 in",
        ...     concrete=fs.Concrete(fc=40),
        ...     steel=fs.Steel(fy=450),
        ...     bars=[fs.PerimeterBars(diameter=25, along_width=4, along_depth=4)],
        ...     confinement=[fs.Ties(diameter=10, spacing=100, fy=420, legs_x=4, legs_y=4)],
        ... )
        <Section: 3 zones, 12 bars, mander>
    """

    if not TYPE_CHECKING:  # type checkers keep the signature that the fields give

        def __init__(self, /, **fields: object) -> None:
            super().__init__(**fields)
            for caution in self.layout.cautions:
                warnings.warn(caution, RangeWarning, stacklevel=2)

    @classmethod
    def from_dict(cls, data: Mapping[str, object]) -> Self:
        """Returns the section that the keys of a section file describe.

        Args:
            data: Nested dicts and lists, as `to_dict` gives.
        """
        return cls(**section_fields(data))

    def to_dict(self) -> dict[str, Any]:
        """Returns the keys of a section file, in mm and MPa. A `FunctionLaw` is refused."""
        laws = [self.steel, *(law for _, law in self.layout.named_laws)]
        if any(isinstance(law, FunctionLaw) for law in laws):
            raise InputError("a law given as a Python function cannot be saved; use a TableLaw")
        return {"format": FORMAT, **plain(fields_of(self))}

    def replace(self, **changes: object) -> Self:
        """Returns a changed copy, checked and zoned anew.

        Args:
            **changes: Any arguments of `Section`. Each replaces the old value whole.
        """
        return self.model_copy(update=changes)

    def save(self, path: FilePath) -> None:
        """Write a section file, which `load` reads.

        Args:
            path: Its name ends in .toml or .json.
        """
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
        """The areas that each have one law: the cover and the cores' parts, or the regions."""
        return self.layout.zones

    @property
    def cores(self) -> tuple[Core, ...]:
        """The confined areas, each with its model's law; none without `confinement`."""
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
        """The forces under the strain plane `strain + kx·y + ky·x`. Arrays broadcast.

        Args:
            strain: At the reference point, from which x and y run. Compression is positive.
            kx: The curvature that compresses +y, in 1/mm.
            ky: The curvature that compresses +x, in 1/mm.

        Returns:
            (n, mx, my) in N and N·mm. Positive ones compress the section, +y and +x.
        """
        return self.assembly.forces(strain, kx, ky)

    def fibers(self, divisions: int = 40) -> Fibers:
        """Returns the zones cut into cells, and the bars, with no strain or stress.

        Args:
            divisions: The cells each way across the section.
        """
        return mesh_fibers(self.layout, divisions)

    def plot(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the zones with their steel, and return the axes.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units)

    def plot_laws(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw each zone's law, and return the axes.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units, "laws")

    def __hash__(self) -> int:
        return hash((self.shape, self.concrete, self.regions, self.bars, self.confinement))

    def __getstate__(self) -> dict[str, object]:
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


def quiet_section(fields: Mapping[str, object]) -> Section:
    """With no range warnings, for analyses that put those into their result."""
    section = Section.__new__(Section)
    Spec.__init__(section, **fields)
    section.layout  # noqa: B018  # building it completes the checks
    return section
