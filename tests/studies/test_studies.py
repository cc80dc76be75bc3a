import json
import multiprocessing
import shutil
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import openpyxl
import pandas
import pytest
from pytest import approx

import fibersec as fs
from validation.common import CASES as CASES_FOLDER, ROOT

CASES = fs.grid(
    {
        "concrete.fc": [30, "5 ksi", 5000],
        "confinement[0].spacing": [80, 160],
        "axial": [0, "2000 kN"],
    }
)


def run(section, cases=CASES, *analysis, **options):
    return fs.study(section, cases, *analysis, **{"progress": False} | options)


@pytest.fixture(scope="module")
def serial(tied):
    return run(tied, workers=1)


def test_rows_follow_the_cases_and_failures_stay_rows(serial, tied):
    rows = list(serial)
    direct = tied.replace(
        concrete=tied.concrete.model_copy(update={"fc": 30}),
        confinement=[tied.confinement[0].model_copy(update={"spacing": 160})],
    )
    assert (rows[3]["axial"], rows[3]["peak_moment"]) == (
        2e6,
        fs.moment_curvature(direct, 2e6).peak.moment,
    )
    assert [row["error"] is None for row in rows] == [True] * 8 + [False] * 4
    assert "psi" in rows[-1]["error"]
    assert pandas.DataFrame(serial.to_dict())["peak_moment"].dtype == float


def test_every_executor_gives_the_same_table(serial, tied):
    assert run(tied, workers=2).to_dict() == serial.to_dict()
    for executor in (
        ThreadPoolExecutor(3),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with executor:
            assert run(tied, executor=executor).to_dict() == serial.to_dict()


def test_a_dask_cluster_serves_unchanged(serial, tied):
    from dask.distributed import Client, LocalCluster

    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "n_workers": 2,
        "threads_per_worker": 1,
    }
    with LocalCluster(**local) as cluster, Client(cluster) as client:
        assert run(tied, executor=client.get_executor()).to_dict() == serial.to_dict()


def test_an_interrupted_study_resumes(tied, tmp_path):
    seen, path = [], tmp_path / "study.csv"
    cases = fs.grid({"cover": range(20, 60)})

    def core_area(section):
        seen.append(section.cover)
        if len(seen) == 27:
            raise KeyboardInterrupt
        return {"area": section.cores[0].geometry.area}

    with pytest.raises(KeyboardInterrupt):
        run(tied, cases, core_area, output=path, workers=1)
    path.write_bytes(path.read_bytes()[:-9])  # and the last row is torn
    finished = run(tied, cases, core_area, output=path, workers=1)
    assert seen[28:] == list(range(39, 60))
    assert finished.to_dict()["area"] == approx([(490 - 2 * cover) ** 2 for cover in range(20, 60)])
    assert list(pandas.read_csv(path)["cover [mm]"]) == list(range(20, 60))
    whole = path.read_bytes()
    with pytest.raises(fs.InputError, match="other than this study"):
        run(tied.replace(mesh=2), cases, core_area, output=path, workers=1)
    assert path.read_bytes() == whole


def test_samples_are_seeded_and_have_their_moments():
    laws = {"concrete.fc": ("lognormal", 40, 6), "cover": ("uniform", "1 in", "2 in")}
    few, many = (list(fs.samples(laws, count, seed=3)) for count in (10, 5000))
    strengths = [case["concrete.fc"] for case in many]
    assert few == many[:10]
    assert (np.mean(strengths), np.std(strengths)) == approx((40, 6), rel=0.03)
    assert all(25.4 <= case["cover"] <= 50.8 for case in many)


@pytest.mark.parametrize("analysis", ["interaction", "balanced", "stub", "slender", "pushover"])
def test_each_analysis_runs(tied, analysis):
    arguments = {"slender": {"length": 5000, "eccentricity": 50}, "pushover": {"length": 3000}}
    (row,) = run(tied, [{"cover": 30}], analysis, arguments=arguments.get(analysis))
    assert row["error"] is None


def test_a_table_of_columns(tmp_path):
    text = "Columns, level 3\n\nName; Concrete.FC ;Axial [kN];bars.0.diameter\n"
    text += "007;32,5;1500;#8\nC2;;2000,5;20\n"
    (tmp_path / "t.csv").write_bytes(text.encode("utf-16"))
    assert fs.read_cases(tmp_path / "t.csv") == [
        {"name": "007", "concrete.fc": 32.5, "axial": "1500.0 kN", "bars.0.diameter": "#8"},
        {"name": "C2", "concrete.fc": None, "axial": "2000.5 kN", "bars.0.diameter": 20},
    ]
    (tmp_path / "t.csv").write_text("cover,weak_share\nin,-\n2,0.4\n")
    assert fs.read_cases(tmp_path / "t.csv") == [{"cover": "2.0 in", "weak_share": 0.4}]
    (tmp_path / "t.csv").write_text("cover,axial\n30,2000\n")
    with pytest.raises(fs.InputError, match=r"line 2.*no unit"):
        fs.read_cases(tmp_path / "t.csv")


def test_a_row_of_units_must_agree_with_the_header(tmp_path):
    (tmp_path / "t.csv").write_text("cover,axial [kN]\nin,kN\n2,500\n")
    assert fs.read_cases(tmp_path / "t.csv") == [{"cover": "2.0 in", "axial": "500.0 kN"}]
    (tmp_path / "t.csv").write_text("cover,axial [kN]\nin,kip\n2,500\n")
    with pytest.raises(fs.InputError, match=r"line 2, column 2.*'kip'.*'kN'"):
        fs.read_cases(tmp_path / "t.csv")


def test_remarks_are_carried_along_and_change_nothing(tied, tmp_path):
    table, log = tmp_path / "t.csv", tmp_path / "out.csv"
    table.write_text('cover,Remarks,Notes/source\n30,"2 bars, see 3.1",007\n40,a; b,\n')
    rows = list(run(tied, fs.read_cases(table), "stub", output=log, workers=1))
    bare = list(run(tied, fs.grid({"cover": [30.0, 40.0]}), "stub", workers=1))
    assert [row["remarks"] for row in rows] == ["2 bars, see 3.1", "a; b"]
    assert rows[0]["notes/source"] == "007"
    assert [row["squash"] for row in rows] == approx([row["squash"] for row in bare])
    assert [row["key"] for row in rows] == [row["key"] for row in bare]
    table.write_text("covr,notes\n30,a\n")
    with pytest.raises(fs.InputError, match=r"did you mean 'cover'.*headed 'notes'"):
        run(tied, fs.read_cases(table))


def test_a_study_stopped_under_the_first_release_resumes(tmp_path):
    log = shutil.copy(CASES_FOLDER / "stopped-study.csv", tmp_path / "out.csv")
    before = log.read_bytes()
    section, table = fs.load(CASES_FOLDER / "tied-square.toml"), ROOT / "docs/examples/columns.csv"
    rows = list(run(section, fs.read_cases(table), output=log, workers=1))
    assert [row["name"] for row in rows] == ["C1", "C2", "C3"]
    assert log.read_bytes().startswith(before)


def test_bar_names_and_fractions_are_not_taken_for_metres(tied, tmp_path, command):
    (tmp_path / "t.csv").write_text("bars.0.diameter,cover [in]\n25M,1 1/2\nØ20,3/4\n", "utf-8")
    cases = fs.read_cases(tmp_path / "t.csv")
    rows = list(run(tied, cases, lambda s: {"bar": s.bars[0].diameter, "c": s.cover}, workers=1))
    assert [(row["bar"], row["c"]) for row in rows] == [("25M", approx(38.1)), (20, approx(19.05))]
    vary = "--vary", "bars.0.diameter=20M,25M", "--analysis", "stub", "--workers", "1", "--json"
    result = json.loads(command("batch", CASES_FOLDER / "tied-square.toml", *vary)[1])
    assert (result["bars.0.diameter"], result["error"]) == (["20M", "25M"], [None, None])


def test_a_study_refuses_formulas_without_values(tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "cover"], ["a", 30], ["b", "=B2+10"]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(fs.InputError, match=r"line 3, column 2.*in Excel and save it"):
        fs.read_cases(tmp_path / "t.xlsx")


def test_mistakes_stop_a_study_before_it_starts(tied):
    with pytest.raises(fs.InputError, match="did you mean 'fc'"):
        run(tied, [{"concrete.fck": 30}])
    with pytest.raises(fs.InputError, match="length: the analysis needs it"):
        run(tied, [{"cover": 30}], "pushover")
    with pytest.raises(fs.InputError, match="workers=1"):
        run(tied, fs.grid({"cover": [30, 40]}), lambda section: {}, workers=2)


def test_an_empty_argument_warns_unless_a_value_stands_behind_it(tied, tmp_path):
    (tmp_path / "t.csv").write_text("concrete.fc,axial [kN]\n30,\n,1000\n")
    cases = fs.read_cases(tmp_path / "t.csv")
    empty, given = (row["warnings"] or "" for row in run(tied, cases, workers=1))
    assert "axial is empty, so the analysis's default of 0 was used" in empty
    assert "empty" not in given
    rows = run(tied, cases, workers=1, arguments={"axial": 0})
    assert not any("empty" in (row["warnings"] or "") for row in rows)


def test_units_change_what_batch_shows_and_not_its_file(tmp_path, command):
    batch = "batch", CASES_FOLDER / "tied-square.toml", "--vary", "cover=1in,2in", "--workers", "1"
    assert "peak_moment [kN·m]" in command(*batch, "--csv", tmp_path / "si.csv")[1]
    written = (tmp_path / "si.csv").read_bytes()
    for name in ("si.csv", "us.csv"):  # the first resumes, and the second starts anew
        files = "--csv", tmp_path / name, "--plot", tmp_path / "p.svg"
        status, printed, _ = command(*batch, *files, "--units", "us")
        assert (status, (tmp_path / name).read_bytes()) == (0, written)
        assert "peak_moment [kip·ft]" in printed
        assert "cover [in]" in (tmp_path / "p.svg").read_text("utf-8")
