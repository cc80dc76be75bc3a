"""What every result can do: plot itself, and give a dict, a CSV file and a short description."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fibersec.common import door
from fibersec.common.door import FilePath
from fibersec.common.summary import Column, Summary, quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result:
    """A dataclass whose fields are its data. Those with `repr=False` serve the other packages,
    and those that start with `_` its own."""

    _derived: tuple[str, ...] = ()  # properties that belong in the dict too

    def _summary(self) -> Summary:
        raise NotImplementedError

    def _columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """Returns the result as plain data that `json` can write, in N, mm and MPa."""
        fields = getattr(self, "__dataclass_fields__", {}).values()
        names = [field.name for field in fields if field.repr and not field.name.startswith("_")]
        return {name: plain(getattr(self, name)) for name in (*names, *self._derived)}

    def to_csv(self, path: FilePath, units: str = "si") -> None:
        """Write the result's table, with the units in its header.

        Args:
            path: The CSV file.
            units: "si" for kN, kN·m, 1/m, mm and MPa; "us" for kip, kip·ft, 1/in, in and ksi.
        """
        door.write(self, path, units)

    def plot(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the result, and return the axes.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units)

    def __repr__(self) -> str:
        summary = self._summary()
        values = ", ".join(f"{v.name} {quantity(v.value, v.kind)}" for v in summary.values[:4])
        return f"<{summary.title}: {values}>"

    def _repr_html_(self) -> str:
        return door.html(self._summary())


def summary_of(result: Result) -> Summary:
    """What a result shows to people."""
    return result._summary()


def columns_of(result: Result) -> Sequence[Column]:
    """Its table, as in its CSV file."""
    return result._columns()


def plain(value: object) -> Any:
    """Lists, dicts, text and finite numbers only."""
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return plain(value._asdict())
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
