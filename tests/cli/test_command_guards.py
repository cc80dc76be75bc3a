"""What the command refuses, so that no flag is lost and no file of the user's."""

import json
import shutil

import pytest
import typer

import fibersec as fs
from fibersec.cli.main import app
from validation.common import CASES

TIED = CASES / "tied-square.toml"
SINGLE_FLAGS = [
    (name, option.opts[0])
    for name, subcommand in typer.main.get_command(app).commands.items()
    for option in subcommand.params
    if option.param_type_name == "option" and not option.multiple and not option.is_flag
]


def test_no_flag_of_any_command_keeps_only_its_last_value(command):
    assert {("mphi", "--axial"), ("check", "--method"), ("batch", "--table")} <= set(SINGLE_FLAGS)
    for name, flag in dict.fromkeys(SINGLE_FLAGS):
        status, out, err = command(name, flag, "1", f"{flag}=2")
        assert (status, out) == (2, "")
        assert flag in err
        assert "is given '1' and '2'" in err


@pytest.mark.parametrize(
    "words",
    [
        ["pushover", TIED, "--length", "3m", "--p-delta", "--no-p-delta"],
        ["schema", "-o", "a.json", "--output", "b.json"],
    ],
)
def test_two_spellings_of_one_flag_count_as_one(command, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, _, err = command(*words)
    assert (status, "takes one value" in err) == (2, True)


def test_the_same_value_twice_is_harmless(command):
    assert command("show", TIED, "--units", "us", "--units", "us", "--json", "--json")[0] == 0


@pytest.mark.parametrize("name", ["c.toml", "c.json", "c.txt", "broken.json", "c.dxf"])
@pytest.mark.parametrize(
    "words",
    [
        ["schema", "-o"],
        ["report", TIED, "-o"],
        ["export", TIED, "--format", "tcl", "-o"],
        ["mphi", TIED, "--csv"],
    ],
    ids=lambda words: words[0],
)
def test_no_output_replaces_a_section_file(command, tmp_path, words, name):
    path = shutil.copy(TIED, tmp_path / name)
    if name == "c.json":
        fs.load(TIED).save(path)
    before = path.read_bytes()
    status, _, err = command(*words, path)
    assert (status, "would be lost" in err, path.read_bytes()) == (2, True, before)


def test_a_schema_replaces_an_earlier_schema(command, tmp_path):
    path = tmp_path / "section.schema.json"
    assert [command("schema", "-o", path)[0] for _ in range(2)] == [0, 0]
    assert "shape" in json.loads(path.read_text())["properties"]
