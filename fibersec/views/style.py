"""What the plots share: colours that survive colour-blindness, units, labels and legends."""

import re
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from fibersec.common.arrays import Floats
from fibersec.common.summary import labelled, shown_unit

# Okabe and Ito's palette, less its yellow, which is faint as a line.
BLUE, VERMILION, BLACK = "#0072B2", "#D55E00", "#000000"
COLOURS = (BLUE, VERMILION, "#009E73", "#E69F00", "#CC79A7", "#56B4E9", BLACK)
DASHES = ("-", "--", ":", "-.")
MARKERS = "os^DvPX*"
KEY = "key"  # the gid of a state's entry in the legend, which follows the curves'
NAMED_IN_PLACE = "named in place"  # the gid of an artist that the legend leaves out


def literal(text: str, most: int = 90) -> str:
    """A user's text as Matplotlib will print it, with no mathematics."""
    text = re.sub(r"[\x00-\x1f\s]+", " ", text).replace("\\", "\u2216").lstrip("_")
    return (text if len(text) <= most else text[: most - 1] + "…").replace("$", r"\$")


def _gid(handle: object) -> str | None:
    return handle.get_gid() if isinstance(handle, Artist) else None


@dataclass(frozen=True)
class Chart:
    """Axes that take values in N and mm, and show them in the user's units."""

    ax: Axes
    units: str
    x_kind: str = ""
    y_kind: str = ""

    def of(self, x: tuple[str, str], y: tuple[str, str]) -> "Chart":
        """With these (name, kind) on its axes."""
        self.ax.set_xlabel(labelled(*x, self.units) if x[1] else f"{x[0]} [-]")
        self.ax.set_ylabel(labelled(*y, self.units) if y[1] else f"{y[0]} [-]")
        self.ax.grid(True, linewidth=0.4, alpha=0.5)
        self.ax.set_axisbelow(True)
        if x[1] == "curvature" and self.ax.get_xscale() == "linear":
            self.ax.locator_params(axis="x", nbins=5 if self.inches > 3 else 3)  # long numbers
        return Chart(self.ax, self.units, x[1], y[1])

    @property
    def inches(self) -> float:
        """The width that the axes are given."""
        return (
            self.ax.get_position(original=True).width
            * self.ax.figure.bbox.width
            / self.ax.figure.dpi
        )

    def scaled(self, values: ArrayLike, kind: str) -> Floats:
        return np.array(np.asarray(values, dtype=float) / shown_unit(kind, self.units)[1])

    def number(self, value: float, kind: str) -> float:
        return value / shown_unit(kind, self.units)[1]

    def line(self, x: ArrayLike, y: ArrayLike, label: str | None = None, **style: Any) -> None:
        """Each line on the axes gets a colour and a dash of its own."""
        count = sum(line.get_gid() == "series" for line in self.ax.lines)
        own: dict[str, Any] = {
            "color": COLOURS[count % 7],
            "linestyle": DASHES[(count + count // 7) % 4],
        }
        self.ax.plot(
            self.scaled(x, self.x_kind),
            self.scaled(y, self.y_kind),
            label=label and literal(label),
            gid="series",
            **(own | style),
        )

    def marks(
        self, x: ArrayLike, y: ArrayLike, label: str | None, shape: int = 0, **style: Any
    ) -> None:
        own: dict[str, Any] = {
            "marker": MARKERS[shape % 8],
            "color": BLACK,
            "markerfacecolor": "white",
            "markersize": 6,
        }
        self.ax.plot(
            self.scaled(x, self.x_kind),
            self.scaled(y, self.y_kind),
            linestyle="",
            zorder=3,
            label=self.new_label(label),
            **(own | style),
        )

    def new_label(self, label: str | None) -> str | None:
        """None if the legend has it already."""
        known = self.ax.get_legend_handles_labels()[1]
        return literal(label) if label and literal(label) not in known else None

    def title(self, text: str) -> None:
        self.ax.set_title(
            textwrap.fill(literal(text, 120), max(20, int(13 * self.inches))),
            fontsize=10 if self.inches > 3 else 9,
            loc="left",
        )

    def legend(self) -> None:
        """Below the axes, where it hides nothing."""
        width = max(24, int(18 * self.inches))  # in letters
        found = zip(*self.ax.get_legend_handles_labels(), strict=True)
        entries = [(handle, text) for handle, text in found if _gid(handle) != NAMED_IN_PLACE]
        if not entries:
            return
        entries.sort(key=lambda entry: _gid(entry[0]) == KEY)
        handles = [handle for handle, _ in entries]
        labels = [textwrap.fill(text, width) for _, text in entries]
        lengths = np.array([len(text) + 8 for text in labels])  # with the handle and the gap
        fitting = (
            count
            for count in range(min(5, len(labels)), 1, -1)
            if sum(column.max() for column in np.array_split(lengths, count)) <= width
        )
        figure = self.ax.figure
        ticks = self.ax.get_xticklabels()
        upright = [tick.get_window_extent().height for tick in ticks if tick.get_rotation()]
        drop = 0.4 + max([0.1, *(height / figure.dpi for height in upright)])  # inches
        below = self.ax.transAxes + ScaledTranslation(0, -drop, figure.dpi_scale_trans)
        self.ax.legend(
            handles,
            labels,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below,
            ncols=next(fitting, 1),
            columnspacing=1.2,
            frameon=False,
            fontsize=8,
        )
