import copy
import json
import math
import pickle

import jsonschema
import pytest
import shapely
from builders import circular, column, ties
from pytest import approx

import fibersec as fs
from fibersec.io.schema import schema
from validation.common import CASES, EXAMPLES, ROOT

TEXT = (ROOT / "sections" / "tied-square.toml").read_text("utf-8")
BOW_TIE = [(0, 0), (500, 500), (500, 0), (0, 500)]


def points(*centres):
    return [fs.PointBars(diameter=25, points=centres)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Concrete(fc=5000), "fc: 5000 .* psi"),
        (lambda: fs.Concrete(fc=5), "ksi"),
        (lambda: fs.Concrete(fc=40, modulus=30), "GPa"),
        (lambda: fs.Concrete(fc=40, peak_strain=0.2), "percent"),
        (lambda: fs.Concrete(fc=math.nan), "fc: nan is not finite"),
        (lambda: fs.Concrete(fc=10**400), "not finite"),
        (lambda: fs.Concrete(fc=True), "not a number"),
        (lambda: fs.Concrete(fc="40 mm"), "not a unit of stress"),
        (lambda: fs.Concrete(fc="40 MPa**9**9**9"), "not a unit"),
        (lambda: fs.Concrete(fc="__import__('os')"), "not a number"),
        (lambda: fs.Concrete(fc="4" * 100), "longer than"),
        (lambda: fs.Concrete(fc="5,000 psi"), "decimals or thousands"),
        (lambda: fs.Concrete(fck=40), "did you mean 'fc'"),
        (lambda: fs.Rectangle(width=0.5, depth=500), "width: 0.5 .* metres"),
        (lambda: fs.Rectangle(width=-500, depth=math.inf), "2 problems"),
        (lambda: fs.Circle(diameter=500, wall=250), "no void"),
        (lambda: fs.Ties(diameter=10, spacing=100), "fy: is missing"),
        (lambda: fs.RingBars(diameter="#12", count=4), "US bar size"),
        (lambda: fs.RingBars(diameter=20, count=10**6), "limit"),
        (lambda: fs.Polygon(points=BOW_TIE), "crosses itself"),
        (lambda: fs.Polygon(points=[(i, i**2) for i in range(20_001)]), "at most 20000"),
        (lambda: column(shape=shapely.box(0, 0, 0.5, 0.5)), "metres"),
        (lambda: column(bars=points((0, 0), (10, 0))), r"bars\[0\].*\(10, 0\) overlaps"),
        (lambda: column(bars=points((245, 0))), r"\(245, 0\) lies outside"),
        (
            lambda: column(bars=[fs.PerimeterBars(diameter=25, along_width=30, along_depth=2)]),
            "overlaps",
        ),
        (lambda: column(cover=260), "no room"),
        (lambda: column(cover=None), "give the section a cover"),
        (lambda: column(steel=None), "has no steel"),
        (lambda: column(model="mandr"), "did you mean 'mander'"),
        (lambda: column(model_options={"height": 3}), "unknown key"),
        (
            lambda: column(confinement=[ties(paths=[shapely.box(0, 0, 400, 400)])]),
            "leaves the concrete",
        ),
        (lambda: column(confinement=[ties(), ties(spacing=50)]), "share their spacing"),
        (lambda: circular(ties()), "'hoops' or 'spiral'"),
        (lambda: circular(fs.Straps(width=15, thickness=1)), "add spacing, fy"),
        (lambda: fs.moment_curvature(column(), "2000"), "needs a unit"),
        (lambda: fs.moment_curvature(column(), math.nan), "axial: nan"),
        (lambda: fs.moment_curvature(column(), points=10**7), "points: .* limit"),
        (lambda: fs.moment_curvature(column(), curvatures=[2e-6, 1e-6]), "must rise"),
        (lambda: fs.moment_curvature("column.toml"), "fs.load"),
        (lambda: column().fibers(10**5), "divisions"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


def test_overlapping_regions_are_refused(square):
    whole = fs.Region(points=square.regions[1].points, law=square.regions[1].law)
    with pytest.raises(fs.InputError, match=r"regions\[1\]: overlaps regions\[0\]"):
        square.replace(regions=[square.regions[0], whole])


def test_quantities_carry_units():
    assert fs.Rectangle(width="20 in", depth="0,6 m") == fs.Rectangle(width=508, depth=600)
    assert fs.Concrete(fc="5 ksi").fc == approx(34.4738, abs=1e-4)
    assert fs.Concrete(fc="400 kgf/cm^2").fc == approx(39.2266)
    assert fs.Circle(diameter="0.5 yard").diameter == approx(457.2)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("suffix", ["toml", "json"])
def test_files_round_trip_and_fit_the_schema(path, suffix, tmp_path):
    section = fs.load(path)
    section.save(tmp_path / f"saved.{suffix}")
    assert fs.load(tmp_path / f"saved.{suffix}") == section
    jsonschema.validate(json.loads(json.dumps(section.to_dict())), schema())


@pytest.mark.parametrize("path", sorted((CASES / "format-1").iterdir()), ids=lambda path: path.name)
def test_files_saved_in_format_1_open_whole(path, tmp_path):
    fs.load(path).save(tmp_path / "again.json")
    saved, again = (json.loads(p.read_text("utf-8")) for p in (path, tmp_path / "again.json"))
    assert all(again[key] == value for key, value in saved.items() if key != "format")


def test_sections_are_immutable_and_picklable(tied):
    assert pickle.loads(pickle.dumps(tied)).forces(0.001) == tied.forces(0.001)
    assert {copy.deepcopy(tied), tied} == {tied}
    with pytest.raises(ValueError, match="frozen"):
        tied.cover = 50
    for changed in (tied.replace(cover=50), tied.model_copy(update={"cover": 50})):
        assert (changed.cores[0].geometry.area, tied.cover) == (approx(390**2), 40)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("fc =", "FC =")
        .replace("legs_x", '" Legs X "')
        .replace("ties", " Ties")
        .encode(),
    ],
)
def test_a_section_file_reads_alike_however_it_was_saved(saved, tied, tmp_path):
    (tmp_path / "s.toml").write_bytes(saved)
    assert fs.load(tmp_path / "s.toml") == tied


def test_a_code_page_is_read_with_a_warning(tmp_path):
    (tmp_path / "s.toml").write_bytes(TEXT.replace("tied column", "Stütze").encode("cp1252"))
    with pytest.warns(UnicodeWarning, match="Windows-1252"):
        assert fs.load(tmp_path / "s.toml").name == "500 x 500 Stütze"


def test_all_of_a_files_errors_are_reported_at_once(tmp_path):
    broken = (
        TEXT.replace("width =", "widht =", 1)
        .replace("fc = 40", "fc = -1")
        .replace('"ties"', '"tyes"')
    )
    (tmp_path / "s.toml").write_text(broken)
    with pytest.raises(fs.InputError) as error:
        fs.load(tmp_path / "s.toml")
    for part in ("s.toml", "shape.widht", "'width'?", "concrete.fc", "confinement[0]", "'ties'?"):
        assert part in str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("cover = 40,5", "line 1.*decimals with a point"),
        ("format = 2", "upgrade"),
        ('{"cover": 1, "cover": 2}', "twice"),
        ('{"cover": 1, "Cover": 2}', "twice"),
        ('{"bars": ' + "[" * 100_000, "nested deeper"),
        ("bars = " + "[" * 30 + "]" * 30, "nested deeper"),
        (" " * 5_000_001, "larger than"),
    ],
    ids=range(8),
)
def test_bad_files(text, message, tmp_path):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(fs.InputError, match=message):
        fs.load(tmp_path / "s.toml")


def test_a_failed_write_leaves_the_old_file(tied, tmp_path, monkeypatch):
    target = tmp_path / "s.toml"
    target.write_text("old")

    def full_disk(path, data):
        path.write_text("part")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(type(target), "write_bytes", full_disk)
    with pytest.raises(fs.InputError, match="No space"):
        tied.save(target)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
