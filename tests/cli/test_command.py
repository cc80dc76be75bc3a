import json
import os
import subprocess
import sys

import pytest
from pytest import approx

import fibersec as fs
from fibersec.cli import first_run
from fibersec.engine import compiling, limit_contour
from fibersec.io.section_file import STARTERS
from validation.common import CASES, ROOT

TIED = CASES / "tied-square.toml"
EXAMPLES = ROOT / "docs" / "examples"


def test_mphi_in_a_process_whose_output_has_no_greek():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    outputs = [
        subprocess.check_output(
            [sys.executable, "-m", "fibersec", *words], cwd=ROOT, env=environment
        ).decode("cp1252")
        for words in (["mphi", TIED, "--axial", "2000kN"], ["show", TIED])
    ]
    assert "801.3 kN·m" in outputs[0]
    assert "tie ratio rhox" in outputs[1]


def test_json_is_in_newtons_and_millimetres(command):
    status, out, _ = command("mphi", TIED, "--axial", "449.618 kip", "--json")
    assert (status, json.loads(out)["peak"]["moment"]) == (0, approx(801.26e6, rel=0.005))


@pytest.mark.parametrize(
    "words",
    [
        ["show"],
        ["mphi", "--axial", "-500kN", "--hold", "moment", "--angle", "20"],
        ["interaction", "--method", "ec2", "--option", "gamma_c=1.2"],
        ["surface", "--method", "aci318", "--nominal"],
        ["balanced"],
        ["stub"],
        ["compare", "--model", "mander"],
        ["check", EXAMPLES / "loads.csv", "--method", "ultimate"],
        ["slender", "--length", "6m", "--eccentricity", "80", "--eccentricity", "-40"],
        ["slender", "--length", "6m", "--length", "9m", "--method", "ec2"],
        ["pushover", "--length", "3m"],
        ["assess", "--length", "3m", "--support", "Fixed", "--shear-model", "asce41"],
        ["assess", "--length", "3m", "--hinge", "asce41"],
        ["assess", "--length", "3m", "--hinge", "caltrans"],
        ["cyclic", "--amplitude", "0.02/m", "--buckling", "--fatigue"],
        ["cyclic", "--length", "3m", "--amplitude", "1%", "--amplitude", "2 in", "--repeats", "1"],
        ["export", "--ndm", "3"],
        ["export", "--length", "3m", "--displacement", "2 in", "--displacement", "-50"],
        ["batch", "--vary", "cover=30:40:2", "--set", "axial=1000kN", "--workers", "1"],
    ],
    ids=lambda words: words[0],
)
def test_each_analysis_gives_json_csv_and_a_plot(command, words, tmp_path):
    status, out, err = command(
        words[0],
        TIED,
        *words[1:],
        "--json",
        "--csv",
        tmp_path / "r.csv",
        "--plot",
        tmp_path / "r.png",
    )
    assert status == 0, err
    assert json.loads(out)
    assert (tmp_path / "r.csv").read_text("utf-8").count("\n") > 1
    assert (tmp_path / "r.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["mphi", TIED, "--axial", "2000"], "write 2000kN"),
        (["mphi", TIED, "--axial", "50MN"], "beyond the squash load"),
        (["mphi", "absent.toml"], "absent.toml: cannot be read"),
        (["mphi", TIED, "--csv", TIED], "already an input"),
        (["mphi", TIED, "--plot", "a.txt"], "file type"),
        (["mphi", TIED, "--csv", "absent/r.csv"], "cannot be written"),
        (["interaction", TIED, "--method", "aci"], "did you mean 'aci318'"),
        (["batch", TIED, "--vary", "axial=1000,2000"], "needs a unit"),
        (["new", "tied", TIED], "exists"),
    ],
)
def test_a_users_error_is_one_message_and_status_2(command, words, message):
    status, out, err = command(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_failed_check_exits_with_1(command, tmp_path):
    (tmp_path / "l.csv").write_text("N [kN],Mx [kN-m],My [kN-m]\n2000,400,0\n2000,900,0\n")
    status, out, _ = command("check", TIED, tmp_path / "l.csv", "--method", "ultimate")
    assert (status, out.count("FAILS")) == (1, 1)
    assert "compression is positive" in out
    assert (
        command("slender", TIED, "--length", "15m", "--eccentricity", "200", "--axial", "5MN")[0]
        == 1
    )


@pytest.mark.parametrize("kind", STARTERS)
def test_each_starter_gives_a_report(command, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("new", kind)[0] == command("report", f"{kind}.toml")[0] == 0
    assert fs.load(f"{kind}.toml").name in (tmp_path / f"{kind}.html").read_text("utf-8")


def test_the_first_run_says_that_it_compiles(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    code = f"import fibersec as fs; fs.load({str(TIED)!r}).forces(0.001)"
    said = [
        subprocess.run(
            [sys.executable, "-c", code],
            cwd=ROOT,
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        ).stderr
        for _ in range(2)
    ]
    assert ["compiling" in text for text in said] == [True, False]


def test_a_second_process_compiles_the_surfaces_kernels(monkeypatch):
    started, real = [], subprocess.Popen
    monkeypatch.setattr(compiling, "awaits_cache", lambda kernel: True)
    monkeypatch.setattr(first_run, "thread_count", lambda: 2)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(real(*a, **k)) or started[-1]
    )
    first_run.compile_side_by_side()
    monkeypatch.undo()
    assert [process.returncode for process in started] == [0]
    assert not compiling.awaits_cache(limit_contour.trace)
