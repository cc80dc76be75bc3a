"""A table that is renamed, moved or re-spelt gives its loads or an InputError, never fewer."""

import csv
import io
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import fibersec as fs


@dataclass(frozen=True)
class Sample:
    text: str
    header_rows: int
    forces: tuple[int, ...]  # their columns
    loads: list[tuple[float, float, float]]  # N, Mx and My in kN and kN·m
    column: str | None = None

    def rows(self):
        return [line.split(",") for line in self.text.splitlines()]


SAMPLES = [
    Sample(
        "name,N [kN],Mx [kN-m],My [kN-m]\nwind,1250.5,-300.25,40\nlive,2000,10.5,900",
        1,
        (1, 2, 3),
        [(1250.5, -300.25, 40), (2000, 10.5, 900)],
    ),
    Sample(
        "Story,Column,Output Case,Case Type,Step Type,Station,P,V2,T,M2,M3\n"
        ",,,,,m,kN,kN,kN-m,kN-m,kN-m\n"
        "L1,C1,E,Combination,Max,0,-200,5,1,30,200.5\n"
        "L1,C2,U,Combination,,0,-70,5,1,8,9\n"
        "L1,C1,E,Combination,Min,0,-1400,5,1,-10,-420\n"
        "L2,C1,U,Combination,,0,-900,5,1,20,100",
        2,
        (6, 9, 10),
        [(900, 100, -20)]
        + [(n, mx, my) for n in (200, 1400) for mx in (200.5, -420) for my in (-30, 10)],
        "C1",
    ),
]
HEADERS = [
    "", "N", "P", "Pu", "NEd", "Axial", "Fz", "FX", "Mx", "My", "Mz", "Myy", "M2", "M3", "M33", "M",
    "Muy", "MEd,y", "Moment", "Mom y", "BM", "weak", "x", "Μy", "弯矩", "-My", "My top", "N_k",
]  # fmt: skip
seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "loads.csv"


def read_rows(path, rows, delimiter, column):
    """The loads in kN and kN·m, or None if the table is refused."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    path.write_bytes(text.getvalue().encode())
    try:
        loads = fs.read_loads(path, column=column)
    except fs.InputError:
        return None
    return np.column_stack([loads.axial / 1e3, loads.mx / 1e6, loads.my / 1e6])


def same(found, sample):
    return sorted(map(tuple, found.round(6))) == sorted(sample.loads)


def respelt(text):
    return st.sampled_from(
        [
            text.upper(), text.lower(), text.title(), f" {text}\xa0", text.replace(" ", ""),
            text.replace(" ", "_"), text.replace(" ", "\n"), text.replace("-", "−"),
            text.replace("-", "·"), text.replace("-", ""), text.replace("-", " "),
            text.replace("[", "(").replace("]", ")"), text.replace("[", "").replace("]", ""),
            text.replace("]", ""), f"{text},", f"{text}:", f"{text}.", f"'{text}", f"({text})",
        ]
    )  # fmt: skip


def renumbered(text):
    value = float(text)
    return st.sampled_from(
        [
            f"{value:.6E}", f"{value:+}", f"{value:,.2f}", f"{value:_.2f}".replace("_", " "),
            text.replace(".", ","), text.replace("-", "−"), text.replace("-", "- "), f" {text} ",
            f"({-value})" if value < 0 else f"0{text}", f"{-value}-" if value < 0 else f"{text}*",
            f"={text}", f"'{text}", "", "n/a", "#REF!", "nan", "inf", f"{text}%", f"{text} mN",
            text.translate({48 + digit: 0xFF10 + digit for digit in range(10)}),
        ]
    )  # fmt: skip


def moved(data, rows, sample):
    order = data.draw(st.permutations(range(len(rows[0]))))
    body = data.draw(st.permutations(rows[sample.header_rows :]))
    return [[row[i] for i in order] for row in (*rows[: sample.header_rows], *body)]


tables = given(sample=st.sampled_from(SAMPLES), delimiter=st.sampled_from(",;\t"), data=st.data())


@seeded
@tables
def test_moved_columns_and_rows_give_the_same_loads(path, sample, delimiter, data):
    rows = moved(data, sample.rows(), sample)
    assert same(read_rows(path, rows, delimiter, sample.column), sample)


@seeded
@tables
def test_a_renamed_header_gives_the_same_loads_or_a_refusal(path, sample, delimiter, data):
    rows = sample.rows()
    at = data.draw(st.integers(0, len(rows[0]) - 1))
    name = data.draw(st.sampled_from(HEADERS) | st.text("MNPxyz23_ ,[]()", max_size=5))
    unit = data.draw(st.sampled_from(["", "".join(rows[0][at].partition(" [")[1:])]))
    rows[0][at] = name + unit
    found = read_rows(path, moved(data, rows, sample), delimiter, sample.column)
    assert found is None or same(found, sample)


@seeded
@tables
def test_respelt_cells_give_the_same_loads_or_a_refusal(path, sample, delimiter, data):
    rows = sample.rows()
    places = st.tuples(st.integers(0, len(rows) - 1), st.integers(0, len(rows[0]) - 1))
    for row, at in data.draw(st.sets(places, min_size=1, max_size=3)):
        is_number = row >= sample.header_rows and at in sample.forces
        rows[row][at] = data.draw((renumbered if is_number else respelt)(rows[row][at]))
    found = read_rows(path, moved(data, rows, sample), delimiter, sample.column)
    assert found is None or same(found, sample)


@seeded
@tables
def test_any_damage_gives_finite_loads_or_a_refusal(path, sample, delimiter, data):
    rows = sample.rows()
    for _ in range(data.draw(st.integers(1, 4))):
        row = rows[data.draw(st.integers(0, len(rows) - 1))]
        at = data.draw(st.integers(0, len(row)))
        words = st.text(st.characters(codec="utf-8"), max_size=6) | st.sampled_from(HEADERS)
        row[at : at + data.draw(st.integers(0, 2))] = data.draw(st.lists(words, max_size=2))
    found = read_rows(path, rows, delimiter, sample.column)
    assert found is None or (len(found) > 0 and np.isfinite(found).all())
