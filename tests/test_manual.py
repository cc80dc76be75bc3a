"""Runs the examples in the README, the docs and the notebooks."""

import re
import shlex
import shutil
import tomllib

import nbformat
import pytest

import fibersec as fs
from fibersec.models.registry import MODELS
from validation import guide, notebooks
from validation.common import ROOT, anchor

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = re.compile(r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?")
MACHINE_PATH = re.compile(
    r"(?<![\w.<])/(?:home|Users|root|tmp|var|private|opt|usr|mnt)/|\b[A-Z]:\\\\|site-packages|\.py:\d"
)
each_notebook = pytest.mark.parametrize("path", notebooks.PATHS, ids=lambda path: path.stem)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.fixture
def workplace(tmp_path, monkeypatch):
    for folder in ("sections", "docs/examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    known = dict(MODELS)
    yield tmp_path
    MODELS.clear()
    MODELS.update(known)


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if p != guide.PAGE and "```" in p.read_text("utf-8")],
    ids=lambda p: p.name,
)
def test_examples_run(page, workplace, command, request):
    if page.name == "opensees.md":
        request.getfixturevalue("ops")
    namespace = {}
    for code in blocks(page, "python"):
        exec(code, namespace)
    for text in blocks(page, "toml"):
        assert fs.Section.from_dict(tomllib.loads(text)).zones
    for line in re.findall(r"(?:^|&& )fibersec (.*)", "".join(blocks(page, "sh")), re.MULTILINE):
        status, _, errors = command(*shlex.split(line, comments=True))
        assert status == 0, f"{line}: {errors}"


def words_and_numbers(text):
    """Without the spaces and rules, whose lengths follow the numbers'."""
    numbers = [float(number.replace(",", "")) for number in NUMBER.findall(text)]
    return NUMBER.sub("#", text).replace("─", "").split(), numbers


@pytest.mark.usefixtures("ops")
def test_the_guide_shows_what_fibersec_prints(tmp_path):
    page, cure = guide.PAGE.read_text("utf-8"), "run python -m validation.manual"
    shown_words, shown_numbers = words_and_numbers(page)
    words, numbers = words_and_numbers(guide.followed(tmp_path))
    assert shown_words == words, cure
    assert shown_numbers == pytest.approx(numbers, rel=0.01), cure
    assert all(blocks(guide.PAGE, "text"))
    drawn = {picture.name for picture in tmp_path.glob("*.png")}
    assert drawn == set(re.findall(r"figures/guide-(.*?)\)", page))


def test_ci_ends_with_the_readme_test_command():
    _, testing = blocks(ROOT / "README.md", "sh")
    assert (ROOT / ".ci" / "run").read_text("utf-8").endswith("\n" + testing)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings_find_them(page):
    for name, heading in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8")):
        text = (page.parent / (name or page.name)).read_text("utf-8")
        assert heading in map(anchor, re.findall(r"^#+ (.*)", text, re.MULTILINE))


def test_the_models_page_names_every_model():
    text = (ROOT / "docs" / "models.md").read_text("utf-8")
    assert [model.name for model in fs.models() if f"| `{model.name}` |" not in text] == []


def shows_a_picture(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return any("image/png" in output.get("data", {}) for output in outputs)


@each_notebook
def test_notebooks_run_and_show_a_picture(path, request):
    if "opensees" in path.name:
        request.getfixturevalue("ops")
    assert shows_a_picture(notebooks.executed(path))


@each_notebook
def test_notebooks_can_be_read_without_being_run(path):
    notebook = nbformat.read(path, as_version=4)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert shows_a_picture(notebook)
    assert path.stat().st_size < 150_000


@each_notebook
def test_notebooks_hold_no_path_of_a_machine(path):
    text = re.sub(r"[\w+/=]{200,}", "", path.read_text("utf-8"))  # without the pictures
    assert MACHINE_PATH.findall(text) == []
