"""Every verdict says what it covers and what it leaves out."""

import html
import json
import re

import pytest
from builders import FAULTS, fault
from pytest import approx

import fibersec as fs
from validation.common import ROOT

SQUARE = ROOT / "sections" / "tied-square.toml"


@pytest.fixture
def light(tmp_path):
    path = tmp_path / "loads.csv"
    path.write_text("name,N [kN],Mx [kN-m],My [kN-m]\na,500,50,20\n")
    return path


def page_text(path):
    return html.unescape(re.sub(r"<[^>]+>", " ", path.read_text("utf-8")))


@pytest.mark.parametrize("method", ["peak", "ultimate", "ec2 --nominal", "aci318 --nominal"])
def test_an_unfactored_check_is_never_ok(command, light, method, tmp_path):
    flags = ["--method", *method.split()]
    status, text, _ = command("check", SQUARE, light, *flags, "--csv", tmp_path / "out.csv")
    assert status == 0
    assert not re.search(r"\b(ok|passes)\b", text + (tmp_path / "out.csv").read_text("utf-8"))
    assert "not a code check" in text
    found = json.loads(command("check", SQUARE, light, *flags, "--json")[1])
    assert (found["passed"], found["factored"]) == (True, False)
    assert "unfactored" in found["verdict"]


@pytest.mark.parametrize("method", ["aci318", "ec2"])
def test_a_code_check_lists_what_it_leaves_out(command, light, method):
    text = command("check", SQUARE, light, "--method", method)[1]
    found = json.loads(command("check", SQUARE, light, "--method", method, "--json")[1])
    for words in ("slenderness", "shear", "detailing", *["least eccentricity"] * (method == "ec2")):
        assert words in text.split("Not checked:")[-1]
        assert words in " ".join(found["not_checked"])


@pytest.mark.parametrize("below", [0, 250])
def test_a_load_that_passes_only_without_the_least_eccentricity(tied, tmp_path, below):
    squash, path = fs.interaction(tied, method="ec2").axial.max(), tmp_path / "loads.csv"
    rows = [
        f"{name},{n * squash},{n * squash * below}" for name, n in (("heavy", 0.97), ("light", 0.5))
    ]
    path.write_text("\n".join(["name,N [N],Mx [N-mm]", *rows]))
    [warning] = fs.check(tied.replace(reference=(0, -below)), fs.read_loads(path), "ec2").warnings
    assert re.search("1 of the passing loads would FAIL: 'heavy'", warning)


@pytest.mark.parametrize("method", ["general", "ec2", None])
def test_a_slender_verdict_names_its_basis(command, method):
    flags = ["slender", SQUARE, "--length", "4m", "--eccentricity", "50", "--axial", "1MN"]
    flags += ["--method", method] if method else []
    found = json.loads(command(*flags, "--json")[1])
    assert ("unfactored" in found["verdict"]) == (method != "ec2")
    assert "out of the plane" in " ".join(found["not_checked"])
    assert found["verdict"] in command(*flags)[1]


def test_a_weaker_axis_is_announced():
    section = fault("skew")
    assert "LOWER" in fs.slender_capacity(section, 6000, 50).warnings[0]
    assert not fs.slender_capacity(section, 6000, 50, angle=90).warnings


def test_the_report_claims_no_more_than_was_checked(light, tmp_path):
    fs.report(fault("illegal"), tmp_path / "r.html", method="aci318", loads=fs.read_loads(light))
    findings = page_text(tmp_path / "r.html").split("1. Inputs")[0]
    assert "passes for this alone: the section under N, Mx and My" in findings
    assert re.search("Not checked: .*load factors and combinations.*detailing", findings)
    assert "0.42%" in findings


@pytest.mark.parametrize(
    ("method", "option"), [("aci318", "sustained=0.9"), ("ec2", "creep=2"), ("ec2", "gamma_c=2")]
)
def test_the_reports_headline_is_the_chosen_methods(command, tied, tmp_path, method, option):
    flags = ["--length", "7m", "--eccentricity", "100", "--method", method, "--option", option]
    assert command("report", SQUARE, "-o", tmp_path / "r.html", *flags)[0] == 0
    shown = re.search(r"slender capacity\s+([\d,]+) kN", page_text(tmp_path / "r.html"))[1]
    expected = fs.slender_capacity(tied, 7000, 100, method, options=dict([option.split("=")]))
    assert float(shown.replace(",", "")) == approx(expected.capacity / 1e3, abs=0.5)


def test_a_report_never_replaces_a_section_file(tied, tmp_path):
    (path := tmp_path / "c.toml").write_bytes((FAULTS / "column.toml").read_bytes())
    with pytest.raises(fs.InputError, match="would be lost"):
        fs.report(tied, path)


def test_the_report_command_prints_a_failure(command, tmp_path):
    flags = ["--axial", "9MN", "--length", "8m", "--eccentricity", "200"]
    assert "fails: the column" in command("report", SQUARE, "-o", tmp_path / "r.html", *flags)[1]


def test_the_report_command_prints_its_warnings_and_what_it_leaves_out(command, tmp_path):
    (tmp_path / "t.csv").write_text("N [kN],Mx [kNm]\n10,1\n")
    flags = ["--method", "aci318", "--loads", tmp_path / "t.csv", "-o", tmp_path / "r.html"]
    printed = command("report", FAULTS / "illegal.toml", *flags)[1]
    assert re.search("(?s)passes for this alone.*0.42%.*Not checked: .*detailing", printed)


def test_a_code_reports_findings_speak_of_no_other_approximate_method(tied, tmp_path):
    given = {"axial": 9e6, "length": 9000, "eccentricity": 100}
    lines = fs.report(tied, tmp_path / "r.html", method="ec2", **given)
    assert "The axial load exceeds the exact slender capacity." in lines
    assert "'ma'" not in "".join(lines)


def test_a_report_under_tension_holds_no_slender_verdict(tied, tmp_path):
    lines = fs.report(tied, tmp_path / "r.html", axial=-1e6, length=4000, eccentricity=500)
    assert "The axial load is not compressive, so the column is not checked." in lines
    assert not any(line.startswith(("passes", "within", "fails")) for line in lines)
    assert "not compressive" in page_text(tmp_path / "r.html")
