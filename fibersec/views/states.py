"""The markers of states on curves, and their names. None prints over another."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from fibersec.common.arrays import Floats
from fibersec.views.spacing import Arranger
from fibersec.views.style import BLACK, KEY, NAMED_IN_PLACE, Chart

# Each state keeps its marker from plot to plot. Those that one curve can have all differ.
_MARKERS = {
    "cracking": "p", "first yield": "o", "start of spalling": "^", "nominal": "D", "peak": "s",
    "20% loss": "v", "ultimate": ">", "spalling": "^", "bar buckling": "D", "bar fracture": "p",
    "core crushing": "h", "shear failure": "X", "axial failure": "d",
    "squash": "^", "axial cap": "s", "zero bar stress": "p", "half yield": "<", "balanced": "o",
    "tension controlled": ">", "pure bending": "D", "tension": "v",
}  # fmt: skip
_FOREMOST = ("first yield", "peak", "ultimate")  # these keep their markers
_SPARE_MARKERS = "<P*X"
_MARKER_SIZE = 5.5
_MARKER_ROOM = 9.5  # in points; a diamond is √2 times its size across, plus its edge
_NAMING_INCHES = 3.5  # on narrower axes the names go to the legend
_WAYS = np.exp(1j * np.radians([-45, 135, 45, -135, 90, -90, 0, 180, -20, 20, -70, 70, 110, 160]))


@dataclass(frozen=True)
class _State:
    at: Floats
    marker: Line2D
    name: Text
    stems: Line2D


class _States(Arranger):
    """Markers never leave their true points. One whose place is taken shrinks to a dot."""

    def __init__(self, ax: Axes) -> None:
        super().__init__(ax)
        self.states: list[_State] = []
        self.keys: dict[str, Line2D] = {}
        ax.margins(0.07, 0.1)  # room for those at the peak and at the end

    def arrange(self, renderer: RendererBase | None) -> None:
        ax, room = self.ax, np.full(2, _MARKER_ROOM * self.point)
        curves, taken, placed = self._curve_points(), list[Bbox](), []
        for state in self.states:
            at = ax.transData.transform(state.at)
            state.marker.set_visible(not _box(at, room).count_overlaps(taken))
            taken += [_box(at, room)] * state.marker.get_visible()
            placed.append((state, at, bool(ax.bbox.padded(1).contains(*at))))
        to_data = ax.transData.inverted().transform
        for state, at, seen in placed:
            stem = [at]
            state.name.set_alpha(float(seen))
            if seen and state.name.get_visible():
                size = (self.size_of(state.name, renderer) + 2) * self.point
                centre = self._free_place(at, size, room[0] / 2 + 1, taken, curves)
                state.name.set_position(tuple(to_data(centre)))
                taken.append(_box(centre, size))
                nearest = np.clip(at, centre - size / 2, centre + size / 2)
                if np.hypot(*(nearest - at)) > room[0] or not state.marker.get_visible():
                    stem.append(nearest)
                    curves = np.vstack([curves, np.linspace(at, nearest, 10)])
            state.stems.set_data(*to_data(stem).T)

    def _curve_points(self) -> Floats:
        """In pixels, close enough together that no label fits between two."""
        found = [np.empty((0, 2))]
        for line in self.ax.lines:
            points = self.ax.transData.transform(line.get_xydata())
            points = points[np.isfinite(points).all(axis=1)]
            if line.get_gid() == "series" and len(points):
                along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
                steps = np.linspace(0, along[-1], 400)
                found.append(np.column_stack([np.interp(steps, along, axis) for axis in points.T]))
        return np.concatenate(found)

    def _free_place(
        self, near: Floats, size: Floats, gap: float, taken: list[Bbox], curves: Floats
    ) -> Floats:
        """The centre for a box: clear of those taken, and if it can be, inside and off a curve."""
        best, least = near, np.inf
        for step in itertools.count():
            if least <= step:
                break
            for way in _WAYS:
                unit = np.array([way.real, way.imag])
                centre = near + unit / np.abs(unit).max() * (size / 2 + gap)
                centre += unit * step * 4 * self.point
                box = _box(centre, size)
                if box.count_overlaps(taken):
                    continue
                inside = self.ax.bbox.contains(*box.min) and self.ax.bbox.contains(*box.max)
                leader = np.linspace(near, np.clip(near, box.min, box.max), 12)
                crosses = sum(
                    other.count_contains(leader) > 0 for other in taken if not other.contains(*near)
                )
                cost = (
                    step + 6 * crosses + 12 * bool(box.count_contains(curves)) + 40 * (not inside)
                )
                if cost < least:
                    best, least = centre, cost
        return best


def _box(centre: Floats, size: Floats) -> Bbox:
    return Bbox(np.array([centre - size / 2, centre + size / 2]))


def mark_states(chart: Chart, points: Mapping[str, tuple[float, float]]) -> None:
    """Marks the last curve drawn. One curve's states are named in place, several in the legend."""
    ax = chart.ax
    group = next((one for one in ax.artists if isinstance(one, _States)), None) or _States(ax)
    in_place = not group.states and chart.inches >= _NAMING_INCHES
    colour = [line for line in ax.lines if line.get_gid() == "series"][-1].get_color()
    for earlier in group.states:
        earlier.name.set_visible(False)
    for name, (x, y) in sorted(points.items(), key=lambda item: item[0] not in _FOREMOST):
        at = np.array([chart.number(x, chart.x_kind), chart.number(y, chart.y_kind)])
        if not np.isfinite(at).all():
            continue
        if name not in group.keys:
            spares = sum(known not in _MARKERS for known in group.keys)
            shape = _MARKERS.get(name, _SPARE_MARKERS[spares % len(_SPARE_MARKERS)])
            group.keys[name] = _marker(ax, np.empty((2, 0)), shape, BLACK)
            group.keys[name].set_label(name)
        marker = _marker(ax, at, str(group.keys[name].get_marker()), colour)
        text = ax.text(*at, name, fontsize=8, ha="center", va="center", visible=in_place)  # type: ignore[call-arg]
        stems = Line2D([], [], color="#555555", linewidth=0.6, marker=".", markersize=3)
        stems.set(markevery=[0], zorder=2.5)
        ax.add_line(stems)
        for artist in (marker, text, stems):
            artist.set_in_layout(False)
        marker.set_gid("state")
        group.states.append(_State(at, marker, text, stems))
    for key in group.keys.values():
        key.set_gid(NAMED_IN_PLACE if in_place else KEY)


def _marker(ax: Axes, at: Floats, shape: str, colour: object) -> Line2D:
    style = {"markersize": _MARKER_SIZE, "markerfacecolor": "white", "markeredgecolor": colour}
    return ax.plot(*at, linestyle="", marker=shape, color=BLACK, zorder=3, **style)[0]  # type: ignore[arg-type]
