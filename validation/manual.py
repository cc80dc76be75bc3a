"""Redraws the manual's pictures, and rewrites the outputs stored in the guide and the notebooks.

Run it from the project's root, with the `test` extra: python -m validation.manual
"""

import shutil
import tempfile
import warnings
from pathlib import Path

from matplotlib.figure import Figure

import fibersec as fs
from fibersec.units import kN
from validation import editor, guide, notebooks
from validation.common import FIGURES, crushing_load, example

DPI = 90


def draw_overview() -> None:
    """The README's picture."""
    titles = {
        "tied-square": "Ties",
        "five-spiral": "Five spirals in a hoop",
        "wrapped-retrofit": "FRP wrap over old ties",
    }
    figure = Figure(figsize=(12, 7.4), layout="constrained")
    for (drawing, chart), (name, title) in zip(
        figure.subplots(2, 3).T, titles.items(), strict=True
    ):
        section = example(name).replace(name="")
        section.plot(drawing).set_title(title, loc="left")
        for share in (0.1, 0.4):
            fs.moment_curvature(section, round(share * crushing_load(section), -5)).plot(chart)
    figure.savefig(FIGURES / "overview.png", dpi=DPI)


def draw_theory() -> None:
    section = example("tied-square").replace(name="")
    figure = Figure(figsize=(11, 5), layout="constrained")
    drawing, chart = figure.subplots(1, 2)
    section.plot(drawing)
    section.plot_laws(chart)
    figure.savefig(FIGURES / "theory-zones.png", dpi=DPI)

    figure = Figure(figsize=(6.4, 5.2), layout="constrained")
    fs.moment_curvature(section, 2000 * kN, angle=30).peak.plot(figure.subplots())
    figure.savefig(FIGURES / "theory-plane.png", dpi=DPI)


def rewrite_guide() -> None:
    with tempfile.TemporaryDirectory() as folder:
        guide.PAGE.write_text(guide.followed(Path(folder)), encoding="utf-8")
        for picture in Path(folder).glob("*.png"):
            shutil.copyfile(picture, FIGURES / f"guide-{picture.name}")


def main() -> None:
    warnings.simplefilter("ignore", fs.RangeWarning)
    draw_overview()
    draw_theory()
    editor.screenshot()
    rewrite_guide()
    for path in notebooks.PATHS:
        notebooks.store_outputs(path)
    print("Wrote docs/guide.md, the pictures in docs/figures, and the notebooks")


if __name__ == "__main__":
    main()
