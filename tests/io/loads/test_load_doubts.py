"""Tables that say one thing to a person, and could be read as a smaller load."""

import openpyxl
import pytest
from pytest import approx

import fibersec as fs

PLAIN = "N [kN],Mx [kNm],My [kNm]"
SI = {"force_unit": "kN", "moment_unit": "kN-m"}


def test_a_header_merged_over_two_moments_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "N [kN]", "Mx [kNm]", None, "My [kNm]"])
    book.active.append(["a", 500, 100, 900, 40])
    book.active.merge_cells("C1:D1")
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(fs.InputError, match="column 4 may be a load"):
        fs.read_loads(tmp_path / "t.xlsx")


def test_unheaded_numbers_before_the_forces_name_the_load(read):
    assert read(f",{PLAIN}\n101,5,6,7\n").names == ("101",)


@pytest.mark.parametrize("header", ["Madd", "Load factor", "e [mm]"])
def test_numbers_that_go_into_the_name_are_noted(read, header):
    notes = read(f"Case,{PLAIN},{header}\n7,500,100,40,1.5\n").notes
    assert f"Taken as part of the name, and not as loads or factors: '{header}'." in notes


@pytest.mark.parametrize("column", ["ey [mm]\n1500,100,400", "Ecc. (m)\n1500,100,0.4"])
def test_an_eccentricity_that_the_moments_lack_is_refused(read, column):
    with pytest.raises(fs.InputError, match=r"line 2.*eccentricity.*--ignore 3"):
        read(f"N [kN],Mx [kNm],{column}\n")
    assert read(f"N [kN],Mx [kNm],{column}\n", ignore=3).mx == approx([100e6])


def test_an_eccentricity_that_the_moment_holds_is_read(read):
    assert read("N [kN],Mx [kNm],e [mm]\n1500,100,67\n").mx == approx([100e6])


@pytest.mark.parametrize("header", ["N [10^3 kN]", "N (x1000)", "N (×10³) [kN]", "N [ton]"])
def test_a_flag_never_replaces_a_multiplier_or_tons(read, header):
    with pytest.raises(fs.InputError, match=r"multiplier|is in ton"):
        read(f"{header},Mx,My\n5,1,1\n", mapping={"N": 1}, compression="positive", **SI)


def test_a_flag_settles_which_ton(read):
    loads = read("N [ton],Mx [ton-m]\n1,1\n", force_unit="tonf", moment_unit="t-m")
    assert [*loads.axial, *loads.mx] == approx([9806.65, 9806.65e3])


@pytest.mark.parametrize(
    "table",
    [
        "All loads in kips and kip-ft\nN,Mx,My\n100,10,0\n",
        "kip,kip-ft,kip-ft\nN,Mx,My\n100,10,0\n",
        "N,Mx,My,Units\n100,10,0,kip-ft\n",
    ],
)
def test_units_stated_elsewhere_are_offered_and_held_to(read, table):
    with pytest.raises(fs.InputError, match=r"--force-unit kips? --moment-unit kip-ft"):
        read(table)
    with pytest.raises(fs.InputError, match="speaks of kip"):
        read(table, **SI)
    assert read(table, force_unit="kip", moment_unit="k-ft").axial == approx([444822.2])


@pytest.mark.parametrize(
    ("table", "moment_unit"),
    [
        ('N,Mx,Units\n5,1,"kip, ft, F"\n', "kN-m"),
        ('N [kN],Mx [kNm],Units\n5,1,"kip, ft, F"\n', "kN-m"),
        ("N,Mx,Units\n5,1,kN m\n5,1,kip ft\n", "kN-m"),
        ("Units: kN and m\nN,Mx\n5,1\n", "kN-mm"),
        ('"Units: t, m"\nN,Mx\n5,1\n', "kN-m"),
    ],
)
def test_declared_units_are_held_to(read, table, moment_unit):
    with pytest.raises(fs.InputError, match=r"speaks of|gives its unit as"):
        read(table, force_unit="kN", moment_unit=moment_unit)


def test_a_declared_force_and_length_make_the_moments_unit(read):
    with pytest.raises(fs.InputError, match="--force-unit kip --moment-unit kip-ft"):
        read('"Units: kip, ft"\nN,Mx\n5,1\n')
    assert read('"Units: kN, mm"\nN [kN],Mx [kNm]\n5,1\n').mx == approx([1e6])


def test_an_offered_unit_needs_no_quotes(read):
    with pytest.raises(fs.InputError, match="--force-unit KN --moment-unit KN-m"):
        read("Units: KN*m\nN,Mx,My\n5,1,1\n")


@pytest.mark.parametrize("title", ["Crane of 20 tonnes", "Checked in ink by Dan"])
def test_other_words_in_a_title_are_not_the_tables_unit(read, title):
    assert read(f"{title}\nN,Mx,My\n5,1,1\n", **SI).axial == approx([5e3])


@pytest.mark.parametrize(
    "top",
    [
        "Compression is negative\nN",
        "Sign: +ve = tension\nN",
        "N (tension +)",
        "Negative values indicate compression\nN",
        "Compression is shown as negative\nN",
        "Positive axial force denotes tension\nN",
        "N < 0: compression\nN",
        '"Axial: (-) compression, (+) tension"\nN',
        '"- compression, + tension"\nN',
        "Comp. -ve\nN",
        "Druck negativ\nN",
        "Sign: T(+) C(-)\nN",
        "C = -ve. T = +ve\nN",
        "Uplift positive\nN",
        "Axial: -ve is downward\nN",
        "Compression is not positive\nN",
    ],
)
def test_a_table_that_states_the_other_sign_needs_the_flag(read, top):
    with pytest.raises(fs.InputError, match="sign of the axial force"):
        read(f"{top},Mx,My\n-5,1,1\n1,1,1\n", **SI)


def test_a_table_that_states_the_usual_sign_needs_none(read):
    titles = ["Compression positive, tension negative", "+ve compression, -ve tension"]
    for title in [
        *titles,
        "N +ve in compression; moments +ve anticlockwise",
        "Wind +X and -X; compression positive",
        "N > 0: compression",
        "Level +3.50 - compression members C-1",
    ]:
        assert read(f'"{title}"\n{PLAIN}\n5,1,1\n').axial == approx([5e3])


def test_mostly_tension_is_noted(read):
    assert "Most loads are in tension" in read(f"{PLAIN}\n-9,1,1\n-8,1,1\n1,1,1\n").notes[-1]


@pytest.mark.parametrize("row", ["4,500,100,40", "1500,5,100,40"])
def test_a_number_cut_by_a_comma_does_not_spill_into_the_remarks(read, row):
    with pytest.raises(fs.InputError, match=r"line 2.*commas"):
        read(f"{PLAIN},Remarks\n{row}\n900,100,40,ok\n")


@pytest.mark.parametrize(("gap", "mark"), [("\t", "."), (";", ",")])
def test_thousands_among_whole_numbers_are_not_taken_for_decimals(read, gap, mark):
    def axial(*cells):
        row = gap.join(cells).replace(".", mark)
        return read(f"{PLAIN.replace(',', gap)}\n{row}\n").axial

    with pytest.raises(fs.InputError, match="decimals or thousands"):
        axial("4.500", "100", "40")
    for others in (("100.000", "0"), ("1200", "40"), ("1.5", "40")):
        assert axial("4.500", *others) == approx([4500])


def test_a_top_moment_is_not_taken_for_torsion(read):
    with pytest.raises(fs.InputError, match=r"'Mtx \[kNm\]', 'Mbx \[kNm\]' may be a moment"):
        read("N [kN],Mtx [kNm],Mbx [kNm]\n1500,900,100\n")


def test_a_row_counter_headed_n_is_not_the_axial_force(read):
    rows = "\n1,3000,300,10\n2,2000,300,10\n"
    assert read("N°,Axial [kN],Mx [kNm],My [kNm]" + rows).axial == approx([3e6, 2e6])
    with pytest.raises(fs.InputError, match="no column is known to be N"):
        read("N,Load,Mx,My" + rows, **SI)


@pytest.mark.parametrize(
    "name",
    [
        '"C1, C2"',
        "C1-C4",
        "C1 to C3",
        "C2/C5",
        "C5 & C2",
        "C02",
        "C2 (bottom)",
        "C2 top",
        "C2_top",
        "C2-top",
        "Col C2",
        "Col.C2",
        '"C1,2"',
        "C1-4",
        "C1 thru C4",
    ],
)
def test_a_filter_keeps_the_rows_that_its_member_shares(read, name):
    others = "".join(
        f"{other},1,1,1\n"
        for other in ("C2-1", "C2A", "C2.1", "C3-5", "C12", "C3-C5", "B1-B4", "C21/C22")
    )
    loads = read(f"Column,{PLAIN}\nC2,5,1,1\n{name},9000,1,1\n{others}", column="C2")
    assert loads.axial == approx([5e3, 9e6])


@pytest.mark.parametrize("name", ["do.", "ditto", "All"])
def test_a_filter_cannot_place_a_ditto(read, name):
    with pytest.raises(fs.InputError, match=r"line 3.*cannot place"):
        read(f"Column,{PLAIN}\nC2,5,1,1\n{name},9000,1,1\n", column="C2")


@pytest.mark.parametrize(
    ("header", "compression", "tension"),
    [
        ("C/T", "C", "T"),
        ("", "(c)", "(t)"),
        ("Type", "Comp.", "Tens."),
        ("Tension/Compression", "", "T"),
        ("C/T", "none", "T"),
        ("Case", "Compression", "Tension"),
    ],
)
def test_tension_that_only_a_mark_shows_is_refused(read, header, compression, tension):
    table = f"N [kN],{header},Mx [kNm],My [kNm]\n900,{compression},1,2\n500,{tension},1,2\n"
    with pytest.raises(fs.InputError, match=r"line 3.*marks tension.*sign.*--ignore 2"):
        read(table)
    assert read(table, ignore=2).axial == approx([900e3, 500e3])
    assert read(table.replace("500", "-500")).axial == approx([900e3, -500e3])


def test_compression_that_is_read_as_tension_is_refused(read):
    with pytest.raises(fs.InputError, match=r"line 2.*marks compression"):
        read(f"{PLAIN},C/T\n900,1,2,C\n", compression="negative")


@pytest.mark.parametrize(("header", "names"), [("End", "TB"), ("Case", "TT"), ("Grid", "CTA")])
def test_letters_that_name_a_load_are_no_marks(read, header, names):
    rows = "".join(f"{name},5,6,7\n" for name in names)
    assert read(f"{header},{PLAIN}\n{rows}").axial == approx([5e3] * len(names))


@pytest.mark.parametrize("last", ["V [kN]", "Ratio"])
@pytest.mark.parametrize(
    "rows",
    [
        "4,500,100,40\n900,100,40",
        "4,500,100,40\n900,100,40,",
        "4,500,100,40,\n900,100,40,7",
        "4,500,100,40,",
        "4,500,100,40\n900,100,40\n1200,90,40,7",
        "-4,500.5,100,40\n900,100,40",
        "4,000,100,40",
        "4,050,100,40",
        "4500,1,200,40\n900,100,40",
        "4500,90,1,200\n900,100,40",
    ],
)
def test_a_thousands_comma_that_fills_a_spare_column_is_refused(read, last, rows):
    with pytest.raises(fs.InputError, match=r"line 2.*may be one number.*thousands"):
        read(f"{PLAIN},{last}\n{rows}\n")


@pytest.mark.parametrize(
    ("last", "rows", "axial"),
    [
        ("V [kN]", "4,500,100,40\n900,100,40,7", 4),
        ("V [kN]", "800,120,30,25\n900,100,40,", 800),
        ("V [kN]", "800,120,30,25,\n1900,10,40,7,", 800),
        ("V [kN]", "4,500,100,40\n900,100,40,0", 4),
        ("Note", "800,120,30,wind\n900,100,40", 800),
        ("Ref", "800,120,30,001\n900,100,40,002", 800),
    ],
)
def test_whole_numbers_side_by_side_are_read(read, last, rows, axial):
    assert read(f"{PLAIN},{last}\n{rows}\n").axial[0] == approx(axial * 1e3)


def two_sheets(tmp_path, rows):
    book = openpyxl.Workbook()
    for sheet, own in (
        (book.active, [PLAIN.split(","), [5, 6, 7]]),
        (book.create_sheet("b"), rows),
    ):
        for row in own:
            sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


@pytest.mark.parametrize(
    "rows",
    [
        [["Case", "FX", "MY", "MZ"], ["a", 9000, 1, 2]],
        [["Seismic"], ["Case", "Load (kN)"], ["a", 9000]],
        [["Case", "Axial force"], ["a", 9000]],
        [["Kraft", "Biegung"], ["kN", "kNm"], [9000, 1]],
    ],
)
def test_forces_on_another_sheet_need_the_sheet_named(tmp_path, rows):
    path = two_sheets(tmp_path, rows)
    with pytest.raises(fs.InputError, match=r"several sheets hold loads \(Sheet, b\).*--sheet"):
        fs.read_loads(path)
    assert fs.read_loads(path, sheet="Sheet").axial == approx([5e3])


@pytest.mark.parametrize(
    "rows",
    [
        [["n", "fy", "b [mm]"], [8, 500, 400]],
        [["Axial force", "Moment"], ["compression is positive", "about the centroid"]],
    ],
)
def test_a_sheet_without_loads_is_only_noted(tmp_path, rows):
    assert "Read the sheet Sheet, and not b." in fs.read_loads(two_sheets(tmp_path, rows)).notes


def test_a_sheet_that_goes_on_without_a_header_is_refused(tmp_path):
    with pytest.raises(fs.InputError, match="b has no header, and may continue"):
        fs.read_loads(two_sheets(tmp_path, [[9000, 1, 2]]))


def test_the_sign_may_be_stated_on_another_sheet(tmp_path):
    with pytest.raises(fs.InputError, match="sign of the axial force"):
        fs.read_loads(two_sheets(tmp_path, [["Notes"], ["Tension is positive"]]))


@pytest.mark.parametrize(("high", "low"), [(" (+)", " (-)"), ("+", "-"), (" pos", " neg")])
def test_an_envelopes_two_signs_are_its_bounds(read, high, low):
    table = f"Case,N [kN],Mx [kNm]\n{{0}}{high},900,10\n{{0}}{low},100,-80\n"
    loads = read(table.format("Envelope"))
    assert (900e3, -80e6) in set(zip(loads.axial, loads.mx, strict=True))
    assert len(read(table.format("EQX"))) == 2


def test_a_title_that_names_an_envelope_pairs_bare_signs_or_is_noted(read):
    table = "ULS envelope\nCase,N [kN],Mx [kNm]\n{},900,10\n{},100,-80\n"
    assert len(read(table.format("+ve", "-ve"))) == 4
    assert "unsafe for an envelope" in " ".join(read(table.format("a", "b")).notes)


def test_the_sign_may_be_stated_in_a_remark(read):
    with pytest.raises(fs.InputError, match="sign of the axial force"):
        read(f"{PLAIN},Notes\n5,1,1,Tension positive\n-5,1,1,\n")


@pytest.mark.parametrize("mark", ["Tension", "Uplift", "Tension (uplift)"])
def test_a_mark_of_tension_counts_among_other_words(read, mark):
    with pytest.raises(fs.InputError, match=r"line 2.*marks tension"):
        read(f"{PLAIN},Type\n5,1,1,{mark}\n0,1,1,Bending only\n")


@pytest.mark.parametrize("title", ["Loads in 1000 kN", "All forces x 1000"])
def test_a_multiplier_in_the_title_is_refused(read, title):
    with pytest.raises(fs.InputError, match="title has a multiplier"):
        read(f"{title}\n{PLAIN}\n5,1,1\n")
    assert len(read(f"Column 500 x 1000\n{PLAIN}\n5,1,1\n")) == 1


def test_etabs_may_head_its_members_label(read):
    header = "Story,Label,Combo,Station,P,V2,V3,T,M2,M3"
    rows = "L1,C1,U1,0,-900,0,0,0,1,2\nL1,C2,U1,0,-5,0,0,0,1,2"
    assert read(f"{header}\n{rows}\n", column="C1", **SI).axial == approx([9e5])


def test_a_row_of_text_is_not_taken_for_empty_forces(read):
    with pytest.raises(fs.InputError, match="line 3: holds text but no forces"):
        read(f"Case,{PLAIN}\na,5,1,1\nSeismic cases\nb,5,1,1\n")


def test_a_total_is_one_more_load(read):
    assert read(f"name,{PLAIN}\na,1,2,3\nb,1,2,3\nTotal,2,4,6\n").names == ("a", "b", "Total")
