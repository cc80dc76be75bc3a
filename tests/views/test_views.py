import csv
import json
import re
from html.parser import HTMLParser

import pytest
from matplotlib import pyplot

import fibersec as fs
from validation.common import ROOT

AWKWARD = "=1+1 <script>alert(1)</script> $\\bad{$ [bold]"
LOADS = ROOT / "docs" / "examples" / "loads.csv"
COLUMN = {"length": 6000, "eccentricity": 80}
RESULTS = {
    "curve": lambda s: fs.moment_curvature(s, 2e6),
    "state": lambda s: fs.solve(s, 1e6, 2e8, 1e8),
    "fibers": lambda s: s.fibers(8),
    "bilinear": lambda s: fs.moment_curvature(s).bilinear(),
    "diagram": lambda s: fs.interaction(s, method="aci318"),
    "surface": lambda s: fs.interaction_surface(s, 8, 5),
    "contour": lambda s: fs.interaction_surface(s, 8, 5).contour(1e6),
    "stub": fs.stub_column,
    "check": lambda s: fs.check(s, fs.read_loads(LOADS), "ec2"),
    "comparison": lambda s: fs.compare(s, models=["mander", "wang"]),
    "slender": lambda s: fs.slender_capacity(s, **COLUMN),
    "methods": lambda s: fs.compare_slender(s, **COLUMN, axial=7e6),
    "lengths": lambda s: fs.slender_interaction(s, lengths=[5000], points=3),
    "pushover": lambda s: fs.pushover(s, length=3000),
    "block": lambda s: fs.stress_block(s.cores[0].law),
    "export": fs.to_opensees,
    "study": lambda s: fs.study(s, fs.grid({"cover": [30, 40]}), workers=1, progress=False),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_plots_and_writes_itself(name, tied, tmp_path):
    result = RESULTS[name](tied.replace(name=AWKWARD))
    assert json.dumps(result.to_dict(), allow_nan=False) != "{}"
    assert len(repr(result)) < 250
    assert "<table" in result._repr_html_()
    result.to_csv(tmp_path / "r.csv")
    header, *rows = csv.reader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines())
    assert rows
    assert all(len(row) == len(header) for row in rows)
    ax = result.plot(units="us")
    ax.figure.canvas.draw()
    assert "[" in ax.get_xlabel()
    assert "[" in ax.get_ylabel() or name == "methods"
    if ax.get_legend():
        assert not ax.get_legend().get_window_extent().overlaps(ax.get_window_extent())


def test_diagrams_share_axes_and_say_what_they_are(tied):
    ax = pyplot.figure().add_subplot()
    for method in ("peak", "aci318"):
        assert fs.interaction(tied, method=method).plot(ax) is ax
    labels = ax.get_legend_handles_labels()[1]
    assert {"moment-curvature peaks, unfactored", "ACI 318-19, factored (tied)"} <= set(labels)


def test_csv_has_labelled_units(square, tmp_path):
    fs.moment_curvature(square, 2e6).to_csv(tmp_path / "c.csv", units="us")
    last = list(csv.DictReader((tmp_path / "c.csv").read_text().splitlines()))[-1]
    assert float(last["moment [kip-ft]"]) == pytest.approx(725.9 / 1.355818, rel=1e-3)


def test_a_users_text_stays_text(square, tmp_path):
    regions = [region.model_copy(update={"name": AWKWARD}) for region in square.regions]
    section = square.replace(name=AWKWARD, regions=regions)
    assert "<script>" not in section._repr_html_()
    section.fibers(2).to_csv(tmp_path / "f.csv")
    assert ",'=1+1" in (tmp_path / "f.csv").read_text()
    section.plot_laws().figure.canvas.draw()


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_report_is_whole_and_self_contained(tied, tmp_path):
    section = tied.replace(name=AWKWARD, model="wang")
    fs.report(
        section,
        tmp_path / "r.html",
        axial=2e6,
        method="aci318",
        loads=fs.read_loads(LOADS),
        **COLUMN,
    )
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert not {"script", "link"} & {tag for tag, _ in page.tags}
    assert [attributes["src"][:5] for tag, attributes in page.tags if tag == "img"] == ["data:"] * 5
    assert "GB 50010" not in page.text and "Ma et al" not in page.text
    for words in (
        AWKWARD,
        fs.__version__,
        "Wang, Huang and Xu",
        "outside the range",
        "Load check",
        "Slenderness",
        "Plane sections",
    ):
        assert words in page.text


def test_the_report_in_us_units(tied, tmp_path):
    fs.report(tied, tmp_path / "r.html", units="us")
    text = Page((tmp_path / "r.html").read_text("utf-8")).text
    assert "19.685 in" in text
    assert not re.search(r"\b(kN|MPa|mm)\b", text)
