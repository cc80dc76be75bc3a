"""The one door from an object down to the views, for `.plot()`, `.to_csv()`, `.save()` and Jupyter.

These are the only imports against the layers. Each waits for its call, so that an analysis loads
neither Matplotlib nor Jinja.
"""

from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING

from fibersec.common.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FilePath = str | PathLike[str]


def plot(thing: object, ax: "Axes | None", units: str, view: str = "") -> "Axes":
    """`view` names a second drawing of the thing, such as a section's "laws"."""
    from fibersec.views.plots import draw

    return draw(thing, ax, units, view)


def write(thing: object, path: FilePath, units: str = "si") -> None:
    from fibersec.views.files import write_file

    write_file(thing, path, units)


def report(thing: object, path: FilePath, project: Mapping[str, str] | None, units: str) -> None:
    from fibersec.views.code_report import write_report

    write_report(thing, path, project, units)


def html(summary: Summary, drawn: object = None) -> str:
    from fibersec.views.html import summary_html

    return summary_html(summary, drawn)
