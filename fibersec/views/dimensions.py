"""Dimensions below and left of a section, and notes on its right, fitted to the axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

from fibersec.common.arrays import Floats
from fibersec.views.spacing import Arranger, spread
from fibersec.views.style import Chart

_INK = "#333333"
_GAP = 3.0  # points, as are all the sizes here
_LEAST_FONT = 4.0


@dataclass(frozen=True)
class Dimension:
    """A row of lengths end to end, along x (axis 0) or y. The stations are in mm."""

    axis: int
    stations: Sequence[float]
    texts: Sequence[str]


@dataclass(frozen=True)
class Note:
    """Words with a leader to a point, in mm. `span` holds the two ends of a length they give."""

    text: str
    target: Floats
    span: Floats | None = None


class Annotations(Arranger):
    """Sets the axes' limits so that all fits, until the user sets them or zooms."""

    def __init__(
        self, chart: Chart, bounds: Floats, dimensions: Sequence[Dimension], notes: Sequence[Note]
    ) -> None:
        super().__init__(chart.ax)
        self.chart, self.dimensions = chart, dimensions
        self.notes = sorted(notes, key=lambda note: note.target[1])
        self.corner, self.span = bounds[:2], bounds[2:] - bounds[:2]
        self.texts = [
            *(
                self._text(text, "center", 90 * row.axis)
                for row in dimensions
                for text in row.texts
            ),
            *(self._text(note.text, "left", 0) for note in self.notes),
        ]
        self.lines = LineCollection([], colors=_INK, linewidths=0.5, zorder=6)
        self.ax.add_collection(self.lines, autolim=False)
        self.leaders = [
            FancyArrowPatch((0, 0), (1, 1), arrowstyle="-|>", shrinkA=0, shrinkB=0) for _ in notes
        ]
        for leader, note in zip(self.leaders, self.notes, strict=True):
            if note.span is not None:
                leader.set_arrowstyle("-")
            leader.set(color=_INK, linewidth=0.5, zorder=6, in_layout=False)
            self.ax.add_artist(leader)
        self.arrange(None)

    def _text(self, words: str, align: str, rotation: float) -> Text:
        text = self.ax.text(0, 0, words, ha=align, va="center", rotation=rotation, clip_on=True)
        text.set_in_layout(False)
        return text

    def arrange(self, renderer: RendererBase | None) -> None:
        ax = self.ax
        room = np.array(ax.bbox.size) / self.point
        unit = self.chart.number(1.0, "length")
        for font in np.linspace(np.clip(room.min() / 24, 5.5, 9), _LEAST_FONT, 4).tolist():
            for text in self.texts:
                text.set_fontsize(font)
            sizes = np.array([self.size_of(text, renderer) for text in self.texts])
            scale, middle, fits = self._fit(room - 1.5 * font, sizes, font)
            if fits:
                break
        if ax.get_autoscale_on():
            low, high = (unit * (self.corner + (middle + s * room / 2) / scale) for s in (-1, 1))
            ax.set_xlim(low[0], high[0], auto=None)
            ax.set_ylim(low[1], high[1], auto=None)
        scale = room[0] * unit / abs(ax.viewLim.width)

        def shown(points: Floats) -> Floats:
            return np.asarray(unit * (self.corner + points / scale))

        places, lines = self._lay_out(scale, sizes, font)
        for text, place in zip(self.texts, shown(places), strict=True):
            text.set_position(tuple(place))
        self.lines.set_segments(list(shown(lines)))
        starts = shown(places[len(places) - len(self.notes) :] - (_GAP, 0))
        for leader, start, note in zip(self.leaders, starts, self.notes, strict=True):
            leader.set_positions(tuple(start), tuple(unit * note.target))
            leader.set_mutation_scale(0.8 * font)

    def _fit(self, room: Floats, sizes: Floats, font: float) -> tuple[float, Floats, bool]:
        """The largest scale that fits (points to the mm), the middle of it all, and if any did."""
        left_aligned = np.arange(len(sizes)) >= len(sizes) - len(self.notes)
        for scale in float(np.abs(room / self.span).min()) * np.linspace(1, 0.25, 31):
            places, lines = self._lay_out(scale, sizes, font)
            places[left_aligned, 0] += sizes[left_aligned, 0] / 2
            corners = np.vstack([places - sizes / 2, places + sizes / 2, *lines, scale * self.span])
            if fits := bool((np.ptp(corners, axis=0) <= room).all()):
                break
        return float(scale), (corners.min(axis=0) + corners.max(axis=0)) / 2, fits

    def _lay_out(self, scale: float, sizes: Floats, font: float) -> tuple[Floats, Floats]:
        """Each text's place and the lines, in points from the section's lower left corner.

        No text starts before that corner, so those of different sides cannot meet.
        """
        places: list[Floats] = []
        lines: list[Floats] = []
        levels, tick = [-1.2 * font, -1.2 * font], font / 4
        for row in self.dimensions:
            stations = scale * (np.array(row.stations) - self.corner[row.axis])
            level, order = levels[row.axis], slice(None, None, -1 if row.axis else 1)
            own = sizes[len(places) :][: len(row.texts), row.axis]
            centres = spread([(a + b) / 2 for a, b in pairwise(stations)], own + _GAP, -font)
            places += [np.array([centre, level - font])[order] for centre in centres]
            strokes = [[(stations[0], level), (stations[-1], level)]]
            strokes += [[(at, level + 0.7 * font), (at, level - tick)] for at in stations]
            strokes += [[(at - tick, level - tick), (at + tick, level + tick)] for at in stations]
            lines += list(np.array(strokes)[..., order])
            levels[row.axis] -= 2.4 * font
        if self.notes:
            wished = [scale * (note.target[1] - self.corner[1]) for note in self.notes]
            heights = spread(wished, sizes[len(places) :, 1] + _GAP, -font / 2)
            places += [np.array([scale * self.span[0] + 2 * font, y]) for y in heights]
        for span in (note.span for note in self.notes if note.span is not None):
            ends = scale * (span - self.corner)
            lines += [ends, *(np.array([end - tick, end + tick]) for end in ends)]
        return np.array(places), np.array(lines)
