"""A building's schedule, and the two commands."""

import csv
import json
import shutil

import openpyxl
import pytest
from builders import FAULTS

import fibersec as fs
from validation.building import write_building
from validation.common import ROOT

FRAME = ROOT / "docs" / "examples" / "frame.csv"
HEAD = 'code = "ec2"\nloads = "frame.csv"\n'


@pytest.fixture
def schedule(tmp_path):
    shutil.copy(FRAME, tmp_path)
    shutil.copy(ROOT / "sections" / "tied-square.toml", tmp_path / "a.toml")
    shutil.copy(FAULTS / "illegal.toml", tmp_path / "b.toml")

    def written(*entries, head=HEAD):
        (tmp_path / "s.toml").write_text(head + "".join(f"[[columns]]\n{one}\n" for one in entries))
        return tmp_path / "s.toml"

    return written


@pytest.mark.parametrize("code", ["aci318", "ec2"])
def test_each_row_is_that_columns_own_check_and_the_worst_is_first(code, tmp_path):
    result = fs.check_schedule(write_building(tmp_path, code, storeys=2, columns=12, cases=50))
    used = [column.utilisation for column in result.columns]
    assert len(used) == 24 and used == sorted(used, reverse=True)
    for storey, label, section, found in result.columns[::8]:
        table = fs.read_loads(tmp_path / "forces.csv", column=label, storey=storey)
        alone = fs.check_column(fs.load(tmp_path / section), table, code)
        assert [one.combination for one in found.checks] == [
            one.combination for one in alone.checks
        ]
        assert [c.utilisation for c in found.checks] == pytest.approx(
            [c.utilisation for c in alone.checks]
        )


def test_an_entry_overrides_the_defaults_and_the_stations(schedule):
    entries = (
        'section = "a.toml"\nlabels = "c1"',
        'section = "a.toml"\nlabels = "C2"\nlength = "30 m"\ncreep = 3',
    )
    result = fs.check_schedule(schedule(*entries, head=HEAD + "[defaults]\ncreep = 0\n"))
    assert [(one.label, one.check.passed) for one in result.columns] == [("C2", False)] * 2 + [
        ("C1", True)
    ] * 2


def test_what_has_no_section_or_no_loads_is_named_and_does_not_pass(schedule, command):
    path = schedule('section = "a.toml"\nlabels = ["C1", "C9"]')
    result = fs.check_schedule(path)
    assert (result.no_section, result.no_loads) == (("Story2 C2", "Story1 C2"), ("C9 of a.toml",))
    assert all(column.check.passed for column in result.columns) and not result.passed
    status, printed, _ = command("schedule", path)
    assert status == 1 and "NO SECTION" in printed and "C9 of a.toml" in printed


@pytest.mark.parametrize(
    ("entries", "head", "message"),
    [
        (
            ['section = "a.toml"', 'section = "b.toml"\nlabels = "C1"'],
            HEAD,
            r"'Story2 C1' is in columns\[0\] too",
        ),
        (['section = "a.toml"\nlenght = 3000'], HEAD, "did you mean 'length'"),
        (['section = "a.toml"\nbraced = false'], HEAD, r"columns\[0\].sway_included"),
        (['labels = "C1"'], HEAD, "section: is missing"),
        (['section = "none.toml"'], HEAD, "none.toml"),
        (['section = "a.toml"'], HEAD + "[table]\ncolumn = 'C1'\n", "column: unknown key"),
        ([], HEAD, "columns: is missing"),
    ],
)
def test_a_wrong_schedule_is_refused(schedule, entries, head, message):
    with pytest.raises(fs.InputError, match=message):
        fs.check_schedule(schedule(*entries, head=head))


def test_the_command_writes_every_kind_of_file(schedule, command, tmp_path):
    path = schedule('section = "a.toml"\nstoreys = "Story1"', 'section = "b.toml"\nstoreys = "*2"')
    files = {
        flag: tmp_path / f"out.{kind}"
        for flag, kind in [
            ("--csv", "csv"),
            ("--xlsx", "xlsx"),
            ("--plot", "png"),
            ("--report", "html"),
        ]
    }
    status, printed, _ = command(
        "schedule", path, "--json", *(word for pair in files.items() for word in pair)
    )
    assert status == 1 and [one["passed"] for one in json.loads(printed)["columns"]] == [
        False,
        False,
        True,
        True,
    ]
    rows = list(csv.reader(files["--csv"].read_text("utf-8-sig").splitlines()))
    sheet = openpyxl.load_workbook(files["--xlsx"])["Columns"]
    assert (
        [row[3] for row in rows]
        == [cell.value for cell in sheet["D"]]
        == ["result", "FAILS", "FAILS", "ok", "ok"]
    )
    assert (
        files["--report"].read_text("utf-8").count(">Section ") == 2
        and files["--plot"].stat().st_size
    )
    assert command("schedule", path, "--xlsx", files["--xlsx"])[0] == 2


def test_no_output_replaces_the_schedules_inputs(schedule, command, tmp_path):
    for flag in ("--csv", "--report"):
        assert (
            command("schedule", schedule('section = "a.toml"'), flag, tmp_path / "frame.csv")[0]
            == 2
        )
    assert (tmp_path / "frame.csv").read_bytes() == FRAME.read_bytes()


def test_the_column_command_passes_on_its_flags(command):
    section = ROOT / "sections" / "tied-square.toml"
    flags = "--length 5m --length 4m --unbraced my --add-sway"
    flags += " --restraint 1 --restraint 0.2 --storey Story1"
    status, printed, _ = command(
        "column",
        section,
        FRAME,
        "--code",
        "ACI318",
        "--json",
        "--option",
        "stability_index=0;0,1",
        *flags.split(),
    )
    own = fs.check_column(
        fs.load(section),
        fs.read_loads(FRAME, storey="Story1"),
        "aci318",
        (5000, 4000),
        restraint=(1, 0.2),
        braced=(True, False),
        sway_included=False,
        options={"stability_index": (0, 0.1)},
    )
    assert (status, json.loads(printed)) == (0 if own.passed else 1, own.to_dict())
    assert command("column", FAULTS / "illegal.toml", FRAME, "--code", "aci318")[0] == 1


def test_a_real_export_gives_each_column_its_length(data, tmp_path):
    shutil.copy(ROOT / "sections" / "tied-square.toml", tmp_path / "a.toml")
    table = (data / "etabs_element_forces_columns.xlsx").as_posix()
    (tmp_path / "s.toml").write_text(
        f'code = "aci318"\nloads = "{table}"\ncolumns = [{{section = "a.toml"}}]'
    )
    result = fs.check_schedule(tmp_path / "s.toml")
    [first] = [one.check for one in result.columns if one[:2] == ("Story3", "C1")]
    assert len(result.columns) == 12 and "no combination" in result.warnings[0]
    assert first.judged.column.lengths[0, first.rows] == pytest.approx(2597)
    assert [one.demand for one in first.checks if one.name == "shear along x"] == pytest.approx(
        [47843.9]
    )


def test_a_column_that_one_named_storey_lacks_is_named(schedule, tmp_path):
    kept = [line for line in FRAME.read_text().splitlines() if not line.startswith("Story1,C2")]
    (tmp_path / "frame.csv").write_text("\n".join(kept))
    entry = 'section = "a.toml"\nlabels = ["C1", "C2"]\nstoreys = ["Story1", "Story2"]'
    assert fs.check_schedule(schedule(entry)).no_loads == ("Story1 C2 of a.toml",)


def test_an_entry_can_undo_a_default(schedule):
    defaults = 'seismic = "dcm"\nq0 = 3\nbraced = false\nsway_included = false\nrestraint = 1\n'
    entry = 'section = "a.toml"\nseismic = "ordinary"\nbraced = true\neffective_length_factor = 1'
    undone = fs.check_schedule(schedule(entry, head=f"{HEAD}[defaults]\n{defaults}"))
    assert undone.to_dict() == fs.check_schedule(schedule('section = "a.toml"')).to_dict()
