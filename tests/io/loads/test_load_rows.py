"""Every row of a load table is checked, counted as left out, or the table is refused."""

import io
import itertools
import json
import zipfile

import openpyxl
import pytest
from pytest import approx

import fibersec as fs
from validation.common import CASES

FAULTS = CASES / "faults"
HEADER = "Story,Column,Output Case,Case Type,Step Type,Station,P,M2,M3\n,,,,,m,kN,kN-m,kN-m\n"
OLD_HEADER = "Story,Column,Load Case/Combo,Station,P,M2,M3\n,,,m,kN,kN-m,kN-m\n"
MEMBERS = "Story,Column,N [kN],Mx [kN-m],My [kN-m]\nL1,C2,1,0,0\nL1,C16,2,0,0\nL2,C3,3,0,0\n"
CORNERS = set(itertools.product((200, 1400), (200, -420), (-30, 10)))


def triples(loads):
    return list(zip(loads.axial / 1e3, loads.mx / 1e6, loads.my / 1e6, strict=True))


def test_an_envelope_is_checked_at_its_corners():
    loads = fs.read_loads(FAULTS / "envelope.csv")
    checked = fs.check(fs.load(FAULTS / "column.toml"), loads, "ec2")
    assert checked.utilisation.max() == approx(1.165, rel=0.005)
    assert loads.names[checked.governing] == "L1 C1 G+RSX 0 (P max, M3 min)"


@pytest.mark.parametrize(
    ("header", "high", "low"),
    [
        (HEADER, "L1,C1,E,Combination,Max,0", "L1,C1,E,Combination,Min,0"),
        (HEADER, "L1,C1,E,Combination,MAXIMUM,0", "L1,C1,E,Combination,min.,0"),
        (HEADER, "L1,C1,E Max,Combination,Máx,0", "L1,C1,E Max,Combination,Mín,0"),
        (HEADER, "L1,C1,E Max,Combination,,0", "L1,C1,E Min,Combination,,0"),
        (HEADER.replace("Step Type", "Bound"), "L1,C1,E,,Max,0", "L1,C1,E,,Min,0"),
        (HEADER.replace(" ", "").replace("Column", "Frame"), ",1,E,,Max,0", ",1,E,,Min,0"),
        (HEADER.replace("Case Type", "Remark"), "L1,C1,E,a,Max,0", "L1,C1,E,b,Min,0"),
        (OLD_HEADER, "L1,C1,G+P Max,0", "L1,C1,G+P Min,0"),
        (OLD_HEADER, "L1,C1,E(max),0", "L1,C1,E(min),0"),
        (OLD_HEADER, "L1,C1,ENVMAX,0", "L1,C1,ENVMIN,0"),
        ("No,Case,P [kN],M2 [kN-m],M3 [kN-m]\n", "1,ULS_Max", "2,ULS_Min"),
    ],
)
def test_max_and_min_pair_up_however_they_are_spelt(read, header, high, low):
    loads = read(f"{header}{low},-1400,-10,-420\n{high},-200,30,200\n", compression="negative")
    assert (len(loads), set(triples(loads))) == (8, CORNERS)


def test_pairs_keep_to_their_member_and_station(read):
    rows = [
        f"L1,{column},E,Combination,{side},{station},{-n - (side == 'Min')},0,0\n"
        for side in ("Max", "Min")
        for column, station, n in (("C1", 0, 10), ("C1", 3, 20), ("C2", 0, 30))
    ]
    assert list(read(HEADER + "".join(rows)).axial / 1e3) == [10, 11, 20, 21, 30, 31]


@pytest.mark.parametrize(
    "table",
    [
        HEADER + "L1,C1,RSX,LinRespSpec,Max,0,50,20,100\n",
        HEADER + "L1,C1,RSX,LinRespSpec,,0,50,20,100\n",
        OLD_HEADER + "L1,C1,RSX Max,0,50,20,100\n",
    ],
)
def test_a_spectrum_is_checked_with_every_sign(read, table):
    assert set(triples(read(table))) == set(itertools.product((50, -50), (100, -100), (20, -20)))


@pytest.mark.parametrize(
    "table",
    [
        HEADER + "L1,C1,E,Combination,Max P,0,-1,-3,2\nL1,C1,E,Combination,Min P,0,-4,-6,5\n",
        HEADER + "L1,C1,E,LinStatic,Step By Step,0,-1,-3,2\nL1,C1,E,LinModHist,Time,0,-4,-6,5\n",
        "name,N [kN],Mx [kN-m],My [kN-m]\nNmin,1,2,3\nNmax,4,5,6\n",
        "name,N [kN],Mx [kN-m],My [kN-m]\nmin Mx,1,2,3\nmax Mx,4,5,6\n",
        "name,N [kN],Mx [kN-m],My [kN-m]\nuplift min,1,2,3\ngravity max,4,5,6\n",
    ],
)
def test_forces_that_act_together_stay_as_they_are(read, table):
    assert triples(read(table)) == [(1, 2, 3), (4, 5, 6)]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (HEADER + "L1,C1,E,Combination,Max,0,2,0,1\n", "line 3: this Max row has no Min"),
        (OLD_HEADER + "L1,C1,E Max,0,-2,0,1\n", "has no Min"),
        (OLD_HEADER + "L1,C1,E Max,0,2,0,1\nL1,C1,E Min,3,-4,0,1\n", "line 4: this Min row"),
        (HEADER + "L1,C1,E,Combination,Upper,0,-2,0,1\n", "'Upper' is not known"),
        (MEMBERS + "L2,,9,9,9\n", "line 5, Column: names nothing"),
        (MEMBERS + "L2,-,9,9,9\n", "names nothing"),
        (MEMBERS + "L2,b,C2,9,9,9\n", "line 5: has more cells"),
        (MEMBERS + "\nStory,Column,N [MN],Mx [MN-m],My [MN-m]\nL3,C2,9,9,9\n", "line 6: a second"),
        (MEMBERS + "Column,Story,N [kN],Mx [kN-m],My [kN-m]\nC2,L3,9,9,9\n", "a second table"),
        (MEMBERS + "In tonnes\n" + MEMBERS, "a second table"),
        (MEMBERS.replace("L1,C16", '"L1,C16') + '"L3",C2,1,0,0\n', "line 3: a quote takes in"),
    ],
)
def test_no_row_is_lost_or_half_checked(read, table, message):
    with pytest.raises(fs.InputError, match=message):
        read(table, column="C2" if "C2" in table else None)


def test_an_envelope_that_lost_its_step_type_is_noted(read):
    loads = read(OLD_HEADER + "L1,C1,E,0,-1,0,2\nL1,C1,E,0,-3,0,-4\n")
    assert "export its Step Type" in " ".join(loads.notes)


def test_a_header_repeated_on_each_page_is_counted(read):
    loads = read(MEMBERS + MEMBERS)
    assert list(loads.axial / 1e3) == [1, 2, 3, 1, 2, 3]
    assert "Skipped 1 rows that repeat" in " ".join(loads.notes)


def test_filters_take_several_names(read, command, tmp_path):
    assert read(MEMBERS, column=["c16", "C 2"]).names == ("L1 C2", "L1 C16")
    alike = MEMBERS + "L3,C-2,4,0,0\nL3,C2',5,0,0\nL3,C1-6,6,0,0\n"
    assert list(read(alike, column="C16").axial / 1e3) == [2]
    assert list(read(alike, column="C2").axial / 1e3) == [1, 4, 6]  # C1-6 may be a range
    assert "is not C2 or C16: C3, C2'." in read(alike, column=["C2", "C16"]).notes[1]
    for wrong, message in ((["C2", "C9"], "no row has 'C9'"), ([], "empty list")):
        with pytest.raises(fs.InputError, match=message):
            read(MEMBERS, column=wrong)
    words = "check", FAULTS / "column.toml", tmp_path / "loads.csv", "--method", "ec2", "--json"
    for flags, names in (
        ("--column C16 --column C2", ["L1 C2", "L1 C16"]),
        ("--storey L2 --story L1", ["L1 C2", "L1 C16", "L2 C3"]),
    ):
        assert json.loads(command(*words, *flags.split())[1])["loads"]["names"] == names


@pytest.mark.parametrize(
    ("name", "member", "names", "load"),
    [
        ("piers", "W1", ("L1 W1 U1 Top", "L1 W1 U1 Bottom"), (900, 100, -10)),
        ("sap2000-frames", 12, ("12 0 COMB1",), (2500, 340, -90)),
        ("etabs-design", "C1", ("Story1 C1 DConS1-1 0",), (1500, 140, -60)),
    ],
)
def test_piers_and_frames_are_named_and_filtered(name, member, names, load):
    loads = fs.read_loads(FAULTS / "programs" / f"{name}.csv", column=member)
    assert (loads.names, triples(loads)[0]) == (names, load)
    assert "not checked: 'V2', 'V3', 'T'" in " ".join(loads.notes)


def workbook(*rows, change=lambda sheet: None, stored=None):
    """`stored` is the value that the file holds for each formula, as if Excel had saved it."""
    book, saved, patched = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (MEMBERS.split("\n")[0].split(","), *rows):
        book.active.append(row)
    change(book.active)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(patched, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            for empty in (b"<v />", b"<v/>", b"<v></v>") if stored else ():
                data = data.replace(empty, b"<v>%s</v>" % stored)
            target.writestr(name, data)
    return patched.getvalue()


@pytest.mark.parametrize("stored", [None, b"0"], ids=["nothing", "a stand-in zero"])
@pytest.mark.parametrize(
    "row", [["=A2", "=B2", "=2*C2", "=2*D2", "=2*E2"], ["L1", "=B2", 9, 9, 9]], ids=["all", "name"]
)
def test_formulas_without_values_are_refused(read, row, stored):
    with pytest.raises(fs.InputError, match=r"line 3.*in Excel and save it"):
        read(workbook(["L1", "C1", 1, 2, 3], row, stored=stored), column="C1")


def test_formulas_with_values_are_read(read):
    assert triples(read(workbook(["L1", "C1", "=3+4", 2, 3], stored=b"7"))) == [(7, 2, 3)]
    book = workbook(["L1", "C1", 1, 2, 3, "=C2/9"], change=lambda s: s.cell(1, 6, "ratio"))
    assert read(book).names == ("L1 C1",)


def test_merged_cells_fill_down_and_hidden_rows_count(read):
    def change(sheet):
        sheet.merge_cells("A2:A4")
        sheet.merge_cells("B2:B3")
        sheet.row_dimensions[3].hidden = True

    book = workbook(
        ["L1", "C1", 1, 0, 0], [None, None, 2, 0, 0], [None, "C2", 3, 0, 0], change=change
    )
    loads = read(book, column="C1", storey="L1")
    assert list(loads.axial) == [1e3, 2e3]
    assert "1 rows that are hidden" in " ".join(loads.notes)
    assert read(book, column="C2", storey="L1").names == ("L1 C2",)
