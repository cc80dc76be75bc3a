import openpyxl
import pytest
from pytest import approx

import fibersec as fs

PLAIN = "name,N [kN],Mx [kN-m],My [kN-m]\nwind,1250.5,-300.25,40\nlive,2000,10.125,0\n"
ETABS = """TABLE:  Element Forces - Columns,,,,,,,
Story,Column,Output Case,Case Type,Station,P,M2,M3
,,,,m,kN,kN-m,kN-m
L1,C1,ULS,Combination,0,-900,20,-100
L1,C2,ULS,Combination,0,-800,10,50
L2,C1,ULS,Combination,0,100,5,25
L1,C1,Modal,LinModEigen,0,1,1,1
"""


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "sep=;\n" + PLAIN.replace(",", ";").replace(".", ",").replace("1250", "1.250"),
        "Loads, rev. B\n\n" + PLAIN.replace("\n", "\n,,,\n").replace(",", " , "),
        PLAIN.replace("N [kN],Mx [kN-m],My [kN-m]", "n (KN),MX_kNm,my kN·m").replace(
            "1250.5", '"1,250.5"'
        ),
        "name,N,Mx,My\n,kN,kN-m,kN-m\nwind,1250.5,(300.25),40\nlive,2 MN,10.125,0\n",
    ],
    ids=range(8),
)
def test_a_plain_table_reads_alike_however_it_was_saved(read, content):
    loads = read(content)
    assert loads.names == ("wind", "live")
    assert [*loads.axial, *loads.mx, *loads.my] == approx(
        [1250.5e3, 2e6, -300.25e6, 10.125e6, 40e6, 0]
    )


def test_us_units(read):
    loads = read("N [kip],Mx [kip-ft],My [kip-in]\n100,10,12\n")
    assert [*loads.axial, *loads.mx, *loads.my] == approx([444822.2, 13558179, 1355817.9])


def test_etabs_signs_axes_and_filters(read):
    loads = read(ETABS)
    assert (loads.axial[0], loads.mx[0], loads.my[0], loads.axial[2]) == (
        900e3,
        -100e6,
        -20e6,
        -100e3,
    )
    assert "N = -P" in loads.notes[0]
    assert "Skipped 1 rows of mode shapes" in loads.notes[1]
    assert read(ETABS, local_2="x").my[0] == -100e6
    assert read(ETABS, column="c1", storey="L2").names == ("L2 C1 ULS 0",)
    with pytest.raises(fs.InputError, match="no row has 'C9'"):
        read(ETABS, column="C9")


def test_the_real_etabs_table_in_both_forms(data):
    text, book = (
        fs.read_loads(data / f"etabs_element_forces_columns.{kind}") for kind in ("csv", "xlsx")
    )
    assert (len(text), text.names) == (72, book.names)
    assert text.mx == approx(book.mx)
    assert "Skipped 324" in text.notes[1]


def test_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.create_sheet("a"), book.create_sheet("b")):
        sheet.append(["N [kN]", "Mx [kN-m]"])
        sheet.append([1.234, 5])
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(fs.InputError, match="several sheets"):
        fs.read_loads(tmp_path / "loads.xlsx")
    assert fs.read_loads(tmp_path / "loads.xlsx", sheet="b").axial == approx([1234])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("N,Mx,My\n1,2,3\n", r"header like 'N \[kN\]'"),
        ("P [kN],Mx [kN-m],My [kN-m]\n1,2,3\n", "sign of the axial force is unclear"),
        ("N [kN],Mx [kN],My [kN-m]\n1,2,3\n", "not a unit of moment"),
        ("N [kN],Mx [kN-m],Mz [kN-m]\n1,2,3\n", "may be a moment"),
        (PLAIN + "a,x,,nan\n", r"(?s)loads.csv: 3 problems.*line 4, N: 'x'.*is empty.*'nan'"),
        (PLAIN + "a,1,5,2,3\n", "line 4: has more cells"),
        ("N [kN];Mx [kN-m];My [kN-m]\n1.250;2;3\n", "line 2, N: .*decimals or thousands"),
        ('N [kN],Mx [kN-m],My [kN-m]\n"1,250",2,3\n', "decimals or thousands"),
        ("1,2,3\n" + PLAIN, "above this header"),
        ("a,b\n1,2\n", "no header"),
        ("N [kN],Mx [kN-m],My [kN-m]\n", "no loads"),
    ],
    ids=range(11),
)
def test_what_is_unclear_is_refused(read, content, message):
    with pytest.raises(fs.InputError, match=message):
        read(content)
