"""Tables that are split in several pieces, and whose columns hold many distinct texts."""

import csv

import numpy as np
import pandas
import pytest

import fibersec as fs
from fibersec.io import delimited
from fibersec.io.cells import Rows
from fibersec.io.grid import pack
from validation.etabs_table import write_table

ROWS = 3000


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "forces.csv"
    write_table(path, ROWS)
    return path


def test_the_loads_are_those_that_pandas_reads(table):
    frame = pandas.read_csv(table, skiprows=[0, 2])
    for column, rows in ((None, frame), ("C7", frame[frame["Column"] == "C7"])):
        loads = fs.read_loads(table, column=column)
        labels = rows[["Story", "Column", "Output Case", "Station"]].to_numpy()
        assert loads.names == tuple("{} {} {} {:g}".format(*row) for row in labels)
        expected = rows[["P", "M3", "M2"]].to_numpy() * [-1e3, 1e6, -1e6]
        assert np.column_stack([loads.axial, loads.mx, loads.my]) == pytest.approx(expected, 1e-15)


@pytest.mark.parametrize(("name", "delimiter"), [("commas.csv", ";"), ("book.xlsx", ",")])
def test_every_form_gives_the_corners_of_each_envelope(tmp_path, name, delimiter):
    write_table(tmp_path / "plain.csv", 1200, envelopes=30)
    write_table(tmp_path / name, 1200, envelopes=30, delimiter=delimiter)
    frame = pandas.read_csv(tmp_path / "plain.csv", skiprows=[0, 2])
    loads = fs.read_loads(tmp_path / name)
    assert loads.names[5] == "Story1 C1 ENV1 0 (P min, M2 max, M3 min)"
    p, m2, m3 = (frame[force].to_numpy().reshape(-1, 2) for force in ("P", "M2", "M3"))
    assert loads.axial == pytest.approx(-1e3 * p[:, [0, 0, 0, 0, 1, 1, 1, 1]].ravel())
    assert loads.my == pytest.approx(-1e6 * m2[:, [0, 0, 1, 1] * 2].ravel())
    assert loads.mx == pytest.approx(1e6 * m3[:, [0, 1] * 4].ravel())


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("S,C1,1,U,Combination,,0,x,1,1,1,1,1,1,0", ", P: 'x' is not a number"),
        ("S,C1,1,U,Combination,,0,1e999,1,1,1,1,1,1,0", ", P: '1e999' is not a number"),
        ("S,C1,1,U,Combination,,0,4,050,1,1,1,1,1,1", ", P: 4,050 may be one number"),
        ("S,C1,1,U,Combination,Max,0,1,1,1,1,1,1,1,0", ": this Max row has no Min"),
        ("S,,1,U,Combination,,0,1,1,1,1,1,1,1,0", ", Column: names nothing"),
        ("N,Mx,My", ": a second table starts here"),
    ],
)
def test_one_bad_row_among_thousands_is_refused_by_its_line(table, read, row, message):
    lines = table.read_text().splitlines()
    lines.insert(2499, row)
    with pytest.raises(fs.InputError, match=f"line 2500{message}"):
        read("\n".join(lines), column="C1")


@pytest.mark.parametrize("piece", [1, 7, 1000])
def test_cells_are_split_as_the_csv_module_splits_them(monkeypatch, piece):
    monkeypatch.setattr(delimited, "_PIECE", piece)
    text = 'a, b ,ü\n\n"x,\n\ny",2\n,,3\n4,5"\n"""6""",7\nlast'
    reader = csv.reader(text.splitlines(keepends=True))
    expected = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    assert list(Rows(pack(delimited.split_cells(text, ",")))) == expected


def test_texts_that_differ_in_one_late_letter_stay_apart():
    generator = np.random.default_rng(0)
    sizes = generator.integers(0, 30, 5000)
    texts = ["".join(generator.choice(list("aé1"), size, p=[0.9, 0.05, 0.05])) for size in sizes]
    found = Rows(pack(delimited.split_cells("\n".join(texts) + "\n", ","))).texts(0)
    assert found.values == list(dict.fromkeys(texts))
    assert found.map(str).tolist() == texts
