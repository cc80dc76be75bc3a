"""A large table of column forces, laid out as ETABS exports it."""

import csv
import itertools
import random
from collections.abc import Iterator
from pathlib import Path

TITLE = "TABLE:  Element Forces - Columns"
UNITS = {
    "Story": "", "Column": "", "Unique Name": "", "Output Case": "", "Case Type": "",
    "Step Type": "", "Station": "m", "P": "kN", "V2": "kN", "V3": "kN", "T": "kN-m", "M2": "kN-m",
    "M3": "kN-m", "Element": "", "Elem Station": "m",
}  # fmt: skip
COLUMNS, CASES, STATIONS = 60, 30, (0, 1.45, 2.9)
RANGES = (-6000, -200), (-150, 150), (-150, 150), (-9, 9), (-400, 400), (-400, 400)  # P to M3


def _rows(count: int, envelopes: int, seed: int) -> Iterator[list[str | float]]:
    generator = random.Random(seed)

    def forces() -> list[float]:
        return [round(generator.uniform(*ends), 4) for ends in RANGES]

    for member in itertools.count():
        storey, column = divmod(member, COLUMNS)
        for case, station in itertools.product(range(CASES), STATIONS):
            if not count:
                return
            name, steps = f"ULS{case + 1}", {"": forces()}
            if case < envelopes and count > 1:
                both = steps[""], forces()
                name = f"ENV{case + 1}"
                steps = {"Max": list(map(max, *both)), "Min": list(map(min, *both))}
            for step, values in steps.items():
                labels = f"Story{storey + 1}", f"C{column + 1}", member + 1, name, "Combination"
                yield [*labels, step, station, *values, member + 1, station]
            count -= len(steps)


def write_table(
    path: str | Path, rows: int, *, envelopes: int = 0, delimiter: str = ",", seed: int = 0
) -> None:
    """Write `rows` rows of random forces, as a workbook if `path` ends in .xlsx and else as CSV.

    A storey has 60 columns, each with 30 combinations at 3 stations. `envelopes` of the
    combinations have a Max and a Min row. Between semicolons, the decimal mark is a comma.
    """
    top = [[TITLE, *[""] * (len(UNITS) - 1)], list(UNITS), list(UNITS.values())]
    body = _rows(rows, envelopes, seed)
    if Path(path).suffix == ".xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet("Element Forces - Columns")
        # Excel states the sheet's size, which openpyxl leaves out when it writes row by row.
        sheet.calculate_dimension = lambda: f"A1:O{len(top) + rows}"
        for cells in itertools.chain(top, body):
            sheet.append([None if cell == "" else cell for cell in cells])
        book.save(path)
        return
    if delimiter == ";":
        body = ([str(cell).replace(".", ",") for cell in cells] for cells in body)
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows(itertools.chain(top, body))
