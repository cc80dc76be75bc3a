"""The editor, as a process, and its page in a real browser."""

import ast
import json
import os
import socket
import sys
import urllib.error
import urllib.request

import pytest
from builders import ties

import fibersec as fs
from fibersec.io.section_file import STARTERS
from fibersec.units import inch, kip
from validation import editor
from validation.common import ROOT, example
from validation.editor import SPACING, field, settle

TIED = ROOT / "sections" / "tied-square.toml"
EXAMPLES = ROOT / "docs" / "examples"


@pytest.fixture(scope="module")
def address():
    with editor.served(TIED) as own:
        yield own


@pytest.fixture(scope="module")
def chromium():
    if not editor.chromium_path():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with editor.browser() as own:
        yield own


@pytest.fixture
def page(chromium, address):
    """No request may leave the machine, and no script may fail."""
    context, requests, errors = chromium.new_context(), [], []
    context.on("request", lambda request: requests.append(request.url))
    context.on("weberror", lambda error: errors.append(error.error))
    own = context.new_page()
    own.goto(address)
    settle(own)
    yield own
    context.close()
    assert requests and not errors
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []


def enter(page, name, text):
    field(page, name).fill(text)
    settle(page)


def number(page, name):
    return float(page.inner_text(f"#{name}").split()[0].replace(",", ""))


def downloaded(page, name, folder):
    page.select_option("#what", name)
    with page.expect_download() as download:
        page.click("#download")
    download.value.save_as(folder / name)
    return folder / name


def zone_area(page, name):
    points = page.get_attribute(f'#drawing [data-zone="{name}"]', "d").strip("MZ").split()
    x, y = list(map(float, points[::2])), list(map(float, points[1::2]))
    return sum(x[i - 1] * y[i] - x[i] * y[i - 1] for i in range(len(x))) / 2


def spaced(spacing):
    return example("tied-square").replace(confinement=[ties(spacing=spacing, legs_x=4, legs_y=4)])


def test_the_zones_and_the_ductility_follow_the_spacing(page):
    enter(page, "load-axial", "2000")
    page.click("#pin")
    for spacing in (60, 220):
        enter(page, SPACING, str(spacing))
        section = spaced(spacing)
        ductility = fs.moment_curvature(section, 2e6).ductility
        [high] = [zone.geometry.area for zone in section.zones if zone.kind == "high"]
        assert number(page, "ductility") == pytest.approx(ductility, rel=1e-3)
        assert zone_area(page, "highly confined") == pytest.approx(high, rel=1e-3)
    change = ductility / fs.moment_curvature(spaced(100), 2e6).ductility - 1
    assert page.inner_text("#ductility-change") == f"{change:.1%} on the pinned"


def test_a_wrong_value_is_marked_at_its_field_and_can_be_mended(page):
    before = number(page, "peak")
    with pytest.raises(fs.InputError) as refusal:
        fs.Concrete(fc=4000)
    enter(page, "form-concrete.fc", "4000")
    assert field(page, "form-concrete.fc").get_attribute("aria-invalid") == "true"
    assert f"fc: {field(page, 'problem-form-concrete.fc').inner_text()}" == str(refusal.value)
    assert page.locator("#live.stale").count() and number(page, "peak") == before
    enter(page, "form-concrete.fc", "40")
    assert not page.locator(".stale, [aria-invalid]").count() and number(page, "peak") == before
    enter(page, "load-axial", "99999")
    assert "squash" in field(page, "problem-load-axial").inner_text()


def test_a_download_loads_to_the_same_section_and_a_reload_loses_nothing(page, tmp_path):
    page.select_option("#units", "us")
    enter(page, SPACING, "3")
    enter(page, "load-axial", "400")
    page.reload()
    settle(page)
    assert field(page, SPACING).input_value() == "3"
    assert fs.load(downloaded(page, "section.toml", tmp_path)) == spaced(3 * inch)
    page.click("[data-view=earthquake]")
    script, made = downloaded(page, "script.py", tmp_path).read_text("utf-8"), {}
    exec(script.replace("plt.show()", ""), made)
    assert made["section"] == spaced(3 * inch) and made["earthquake"].axial == pytest.approx(
        400 * kip
    )
    assert made["curve"].ductility == pytest.approx(number(page, "ductility"), rel=1e-3)
    for name, text in {
        "curve.csv": "kip-ft",
        "diagram.csv": "kip",
        "opensees.py": "Fiber",
        "report.html": "US units",
    }.items():
        assert text in downloaded(page, name, tmp_path).read_text("utf-8")


def test_every_kind_is_drawn_and_survives_the_form(page, command, tmp_path):
    for kind in STARTERS:
        page.select_option("#kind", kind)
        page.click("#new")
        settle(page)
        command("new", kind, tmp_path / f"{kind}.toml")
        own = fs.load(tmp_path / f"{kind}.toml")
        assert number(page, "peak") == pytest.approx(
            fs.moment_curvature(own).peak.moment / 1e6, rel=1e-3
        )
        assert fs.load(downloaded(page, "section.toml", tmp_path)) == own


def test_an_opened_files_text_stays_text(page, tmp_path):
    name = '<img src=x onerror="document.title=1">'
    example("tied-ell").replace(name=name, weak_share=0.3).save(tmp_path / "ell.json")
    page.set_input_files("#file", tmp_path / "ell.json")
    page.click("[data-view=confinement]")
    page.wait_for_selector("#view h3:has-text('<img')")
    assert page.title() == "fibersec" and not page.locator("img[src=x]").count()
    assert fs.load(downloaded(page, "section.toml", tmp_path)) == fs.load(tmp_path / "ell.json")
    page.click("#undo")
    assert field(page, "form-name").input_value() == "500 x 500 tied column"


def test_a_drawing_gives_the_outline_and_the_bars(page, tmp_path):
    page.set_input_files("#file", EXAMPLES / "column.dxf")
    page.wait_for_selector("#notes li:has-text('DXF options')")
    page.select_option("#drawing-units", "mm")
    page.wait_for_selector("#notes li:has-text('add the ties')")
    drawn, own = (
        fs.read_dxf(EXAMPLES / "column.dxf", units="mm"),
        fs.load(downloaded(page, "section.toml", tmp_path)),
    )
    assert (own.shape, own.bars, own.concrete.fc) == (drawn.shape, tuple(drawn.bars), 40)


def test_the_further_views_show_the_librarys_own_results(page):
    section = example("tied-square")
    field(page, "point").fill("100")
    moment = fs.moment_curvature(section).moment[100] / 1e6
    page.wait_for_selector(f"#readings td:text-is('{moment:.4g} kN·m')")
    force = fs.assess(section, 0, length=3000).force / 1e3
    for view, text in {"earthquake": f"{force:.4g} kN", "loops": "energy", "laws": ""}.items():
        page.click(f"[data-view={view}]")
        page.wait_for_selector("#view img", timeout=180_000)
        assert text in page.inner_text("#view")
    page.set_input_files("#table", EXAMPLES / "frame.csv")
    page.wait_for_selector("#view .grid", timeout=180_000)
    assert fs.check_column(
        section, fs.read_loads(EXAMPLES / "frame.csv"), "aci318"
    ).verdict in page.inner_text("#view")


def test_a_change_of_kind_and_back_loses_nothing(page, tmp_path):
    for name, kinds in {
        "shape": ("circle", "rectangle"),
        "confinement[0]": ("wrap", "ties"),
    }.items():
        for kind in kinds:
            field(page, f"form-{name}.type").select_option(label=kind)
    assert fs.load(downloaded(page, "section.toml", tmp_path)) == example("tied-square")
    for button in ("#new", "#new", "#undo", "#undo"):
        page.click(button)
    assert fs.load(downloaded(page, "section.toml", tmp_path)) == example("tied-square")


def test_a_pin_under_another_load_says_so(page):
    page.click("#pin")
    enter(page, "load-axial", "3000")
    assert page.inner_text("#peak-change").endswith("on the pinned, which had 0 kN at 0°")


def test_no_hidden_setting_overrides_a_field_of_the_check(page):
    page.set_input_files("#table", EXAMPLES / "loads.csv")
    enter(page, "settings-length", "20000")
    page.wait_for_selector("#verdict.fails:has-text('fails')", timeout=180_000)
    enter(page, "settings-more", '{"length": 3000}')
    assert "a field of its own" in field(page, "problem-settings-more").inner_text()
    assert page.locator("#view.stale").count() and not page.text_content("#verdict")


def test_a_slow_answer_neither_blocks_a_newer_edit_nor_replaces_it(page):
    held = []
    page.route("**/api/curve", lambda route: route.continue_() if held else held.append(route))
    field(page, SPACING).fill("300")
    page.wait_for_timeout(50)
    enter(page, SPACING, "60")
    held[0].continue_()
    page.wait_for_timeout(300)
    assert number(page, "ductility") == pytest.approx(
        fs.moment_curvature(spaced(60)).ductility, rel=1e-3
    )


def test_it_works_by_keyboard_in_a_narrow_window(page):
    page.set_viewport_size({"width": 380, "height": 700})
    before = number(page, "steel")
    field(page, "form-confinement[0].diameter").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowUp")
    settle(page)
    assert float(field(page, SPACING).input_value()) > 100 and number(page, "steel") < before
    page.wait_for_function("() => document.documentElement.scrollWidth <= 380")


def status(address, path, body=None, **headers):
    request = urllib.request.Request(
        address + path, body, {k.replace("_", "-"): v for k, v in headers.items()}
    )
    try:
        return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).status
    except urllib.error.HTTPError as error:
        return error.code


def test_it_answers_only_its_own_page(address):
    assert (
        status(address, "api/start", b"{}", Origin=address.rstrip("/"))
        == status(address, "")
        == 200
    )
    for headers in (
        {"Host": "example.org"},
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
    ):
        assert (
            status(address, "api/start", b"{}", **headers) == status(address, "", **headers) == 403
        )
    assert status(address, "../server.py") == 404


def test_a_request_can_name_no_file_and_has_a_limit(address):
    keys = example("tied-square").to_dict()
    more = {"path": str(TIED), "sway_loads": str(TIED)}
    asked = {
        "keys": keys,
        "view": "check",
        "table": str(EXAMPLES / "frame.csv"),
        "settings": {"more": more},
    }
    assert status(address, "api/view", json.dumps(asked).encode()) == 422
    assert (
        status(address, "api/curve", b"[") == status(address, "api/curve", b" " * 5_000_001) == 422
    )


def test_a_port_in_use_or_a_missing_extra_is_one_message(command, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, errors = command("app", "--port", taken.getsockname()[1], "--no-browser")
    assert code == 2 and errors.count("\n") == 1 and "cannot be used" in errors
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert "needs the 'app' extra" in command("app")[2]


def test_the_app_reaches_the_engineering_only_through_the_public_names():
    trees = [
        ast.parse(path.read_text("utf-8")) for path in (ROOT / "fibersec" / "app").glob("*.py")
    ]
    modules = {n.module for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)}
    own = {
        name.split(".")[1]
        for name in modules - {"fibersec.section.keys"}
        if name.startswith("fibersec.")
    }
    assert own == {"app", "common", "io", "views"}
