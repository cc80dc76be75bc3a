"""Every column of a load table is used, named as not checked, or the table is refused."""

import json
import re

import pytest
from pytest import approx

import fibersec as fs
from validation.common import CASES

FAULTS = CASES / "faults"
PROGRAMS = FAULTS / "programs"


def first_load(loads):
    return [loads.axial[0] / 1e3, loads.mx[0] / 1e6, loads.my[0] / 1e6]


def offered_flags(message, sign):
    lines = re.findall(r"^    (--.*)", message, re.MULTILINE)
    line = next(line for line in lines if len(lines) == 1 or line.endswith(sign))
    assert re.fullmatch(r"[A-Za-z0-9_= -]+", line)  # so no shell needs quotes
    return line.split()


@pytest.mark.parametrize(
    ("table", "section", "mapping", "ignore", "sign", "utilisation"),
    [
        ("six-forces", "column", {"Mx": "Mz", "My": "My"}, "Mx", "negative", 1.27),
        ("six-forces", "column", {"Mx": "My", "My": "Mz"}, "Mx", "negative", 2.83),
        ("myy", "skew", {"My": "Myy"}, (), "positive", 5.06),
    ],
)
def test_a_moment_never_goes_into_the_name(table, section, mapping, ignore, sign, utilisation):
    path = FAULTS / f"{table}.csv"
    with pytest.raises(fs.InputError, match="may be a moment"):
        fs.read_loads(path)
    loads = fs.read_loads(path, mapping=mapping, ignore=ignore, compression=sign)
    checked = fs.check(fs.load(FAULTS / f"{section}.toml"), loads, "ec2")
    assert checked.utilisation.max() == approx(utilisation, rel=0.01)


@pytest.mark.parametrize(
    ("name", "sign", "load"),
    [
        ("etabs9", "negative", [1500, 140, -60]),
        ("eurocode-names", "positive", [1500, 140, 60]),
        ("k-ft", "positive", [2224.111, 135.5818, 54.23272]),
        ("midas", "negative", [1500, 140, 60]),
        ("one-moment", "positive", [1500, 140, 0]),
        ("rfem6", "negative", [1500, 140, 60]),
        ("robot", "positive", [1500, 140, 260]),
        ("staad", "positive", [1500, 140, 60]),
        ("tekla", "positive", [1500, 140, 60]),
    ],
)
def test_the_flags_that_a_refusal_prints_read_the_table(command, name, sign, load):
    words = "check", FAULTS / "column.toml", PROGRAMS / f"{name}.csv", "--method", "ec2", "--json"
    status, _, message = command(*words)
    assert status == 2
    loads = json.loads(command(*words, *offered_flags(message, sign))[1])["loads"]
    assert [loads["axial"][0] / 1e3, loads["mx"][0] / 1e6, loads["my"][0] / 1e6] == approx(load)


def test_the_report_takes_the_same_flags(command, tmp_path):
    words = "report", FAULTS / "column.toml", "-o", tmp_path / "r.html"
    table = "--loads", PROGRAMS / "robot.csv"
    flags = offered_flags(command(*words, *table)[2], "positive")
    assert command(*words, *table, *flags)[0] == 0
    assert "MZ (kNm)" in (tmp_path / "r.html").read_text("utf-8")
    assert "add --loads" in command(*words, *flags)[2]


@pytest.mark.parametrize(
    ("header", "cells", "flag"),
    [
        ("N [kN],Mx [kN-m],My [kN-m],Mx [kN-m]", "1,2,3,4", "--map Mx=2 --map My=My --ignore 4"),
        ("N [kN],Mx [kN-m],My [kN-m],φMn [kN-m]", "1,2,3,4", "--ignore 4"),
        ("N [kN],Mx [kN-m],My [kN-m],Self weight (kN)", "1,2,3,4", "--ignore Self_weight"),
        ("N [kN],Mx [kN-m],My [kN-m],T [kN]", "1,2,3,4", "--ignore T"),
        ("N [kN],Mx [kN-m],My [kN-m],Mx bottom", "1,2,3,4", "--ignore Mx_bottom"),
        ("N [kN],Mx [kN-m],My [kN-m],extra", "1,2,3,4 kN-m", "--ignore extra"),
        ("N [kN],Mx [kN-m],My [kN-m],extra\nkN,kNm,kNm,kNm", "1,2,3,4", "--ignore extra"),
        ("N [kN],Mx [kN-m],weak", "1,2,900", "(?s)--map My=weak.*instead: --ignore weak"),
        ("N [kN],Mx [kN-m],FX", "1,2,900", "--map My=FX"),
        ("N [kN],Vy [kN],Vz [kN],Mx [kN-m],My [kN-m]", "1,0,0,2,3", "--map Mx=Mx"),
        ("N [kN],Mx [kN-m],M2 [kN-m]", "1,2,3", "--map My=M2"),
        ("-N [kN],Mx [kN-m],My [kN-m]", "1,2,3", "--map N=N"),
        ("N_k,Mx [kN-m],My [kN-m]", "1,2,3", "--force-unit"),
        ("A,B,C\nkN,kN-m,kN-m", "1,2,3", "--map N=A --map Mx=B --map My=C"),
    ],
)
def test_a_column_that_may_be_a_load_stops_the_table(read, header, cells, flag):
    with pytest.raises(fs.InputError, match=flag):
        read(f"{header}\n{cells}\n")


def test_shears_and_torsion_are_noted_and_labels_name_the_load(read):
    loads = read(
        "No,Reinforcement,t [mm],N [kN],Vx [kN],Vy,Torsion [kN-m],Mx [kN-m],My [kN-m]\n"
        "7,8H20,300,1,4,5,6,2,3\n"
    )
    assert (loads.names, first_load(loads)) == (("7 8H20 300",), [1, 2, 3])
    assert "not checked: 'Vx [kN]', 'Vy', 'Torsion [kN-m]'" in loads.notes[1]
    assert read("Case,Factor,N [kN],Mx [kN-m]\n101,1.5,5,6\n").names == ("101 1.5",)
    assert read("Fall,N [kN],Mx [kN-m]\n1,5,6\n2,7,8\n").names == ("1", "2")


def test_any_headers_can_be_mapped_with_units_and_signs(read):
    loads = read(
        "Loads of pier 3\nStütze,a,b,c,d\nS1,-10,2,3,9\nS2,-99,9,9,9\n",
        mapping={"n": "A", "Mx": "-c", "My": 3, "column": "stütze"},
        ignore="d",
        force_unit="t",
        moment_unit="t-m",
        compression="negative",
        column="S1",
    )
    assert first_load(loads) == approx([98.0665, -29.41995, 19.6133])
    assert "Mx = -'c' in t-m" in loads.notes[0]
    assert "not checked: 'd'" in loads.notes[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"mapping": {"Mz": "My"}}, "'Mz' is not known"),
        ({"mapping": {"My": "Mzz"}}, "no column is headed 'Mzz'"),
        ({"mapping": {"Mx": "My", "My": "My"}}, "mapped or ignored twice"),
        ({"mapping": {"N": "-N"}}, "--compression"),
        ({"mapping": {"Mx": "My", "My": "Mx"}}, "sign of the axial force is unclear"),
        ({"mapping": {"Mx": "My"}, "compression": "positive"}, "--map My=Mx"),
        ({"mapping": {"N": "Mx", "Mx": "N"}, "compression": "positive"}, "not a unit of force"),
        ({"mapping": "N=FX"}, "not a dict"),
        ({"ignore": "N"}, "no column is known to be N"),
        ({"force_unit": "kip"}, "is in kN, but --force-unit is kip"),
        ({"moment_unit": "kN"}, "not a unit of moment"),
    ],
)
def test_a_wrong_mapping_is_refused(read, options, message):
    with pytest.raises(fs.InputError, match=message):
        read("N [kN],Mx [kN-m],My [kN-m]\n1,2,3\n", **options)


def test_a_letter_after_a_number_is_not_taken_for_kips_or_tonnes(read):
    for cell in ("1.5k", "300 T"):
        with pytest.raises(fs.InputError, match="unclear under"):
            read(f"N [kN],Mx [kN-m],My [kN-m]\n{cell},2,3\n")
    assert read("N,Mx,My\n100 k,0,0\n").axial == approx([444822.2])


def test_wide_digits_keep_their_value(read):
    assert first_load(read("N [kN];Mx [kN-m];My [kN-m]\n１５００;2,5;3\n")) == [1500, 2.5, 3]
