"""Reruns every comparison, and rewrites docs/validation.md and its figure.

Run it from the project's root: python -m validation.run [--data FOLDER]
"""

import argparse
import warnings
from pathlib import Path

import fibersec as fs
from validation import (
    code_examples,
    composite,
    cyclic,
    experiments,
    numerics,
    papers,
    seismic,
    slender_range,
    worked_examples,
)
from validation.common import FIGURES, ROOT, Chapter, anchor, page, table


def _summary(chapters: list[Chapter]) -> str:
    rows = [
        (f"[{found.subject}](#{anchor(found.heading)})", found.against, found.result)
        for chapter in chapters
        for found in chapter.findings
    ]
    return table(["what", "checked against", "how well"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--data",
        type=Path,
        help="the folder with peer_columns.csv, tubes.csv, encased.csv and worked_cumbia_*.csv",
    )
    data = parser.parse_args().data
    if data is None:
        print("No --data folder: the tested columns and CUMBIA's full tables are skipped.")
    elif not (data / "peer_columns.csv").exists():
        parser.error(f"{data} holds no peer_columns.csv")
    warnings.simplefilter("ignore", fs.RangeWarning)
    FIGURES.mkdir(exist_ok=True)
    chapters = [
        experiments.chapter(data),
        composite.chapter(data),
        seismic.chapter(data),
        cyclic.chapter(data),
        worked_examples.chapter(data),
        code_examples.chapter(),
        numerics.chapter(),
        papers.chapter(),
        slender_range.chapter(),
    ]
    text = page(
        "# Validation",
        _summary(chapters),
        "Each row links to its details, where a difference is fibersec's value against the "
        "other's. [Realistic columns](realistic-columns.md) checks the surfaces, the slender "
        "methods and the pushover on generated columns, and [models](models.md) says how far each "
        "law was checked against its source. This page has no published example for "
        "GB 50010, and its only tested slender columns are composite ones.",
        "`python -m validation.run --data FOLDER` rewrites this page. It needs the `opensees` "
        "extra. The folder holds other people's test data, which is not part of this project; "
        "without it those parts are skipped.",
        *(chapter.text for chapter in chapters if chapter.text),
    )
    (ROOT / "docs" / "validation.md").write_text(text, encoding="utf-8")
    print("Wrote docs/validation.md")


if __name__ == "__main__":
    main()
