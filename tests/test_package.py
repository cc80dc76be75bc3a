"""The package as a whole: its public names, and what its parts may know of each other."""

import ast
import subprocess
import sys

import fibersec as fs
from validation.common import ROOT


def test_importing_and_building_load_nothing_heavy():
    code = (
        "import sys, fibersec as fs; fs.load('sections/hooped-us.toml').zones;"
        "print([m for m in ('numba', 'scipy', 'matplotlib', 'pint') if m in sys.modules])"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"
    )


def test_every_public_name_resolves_and_is_in_the_manual():
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    assert [name for name in fs.__all__ if not getattr(fs, name) or f"`{name}" not in manual] == []


def _private_names(folder):
    """Those that a package defines, and those that it reads from some other object."""
    defined, read = set(), set()
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef):
                defined.add(node.name)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined.add(node.id)
            elif isinstance(node, ast.Attribute):
                is_own = isinstance(node.value, ast.Name) and node.value.id == "self"
                (defined if is_own else read).add(node.attr)
    return defined, {name for name in read if name[0] == "_" and name[1] != "_"}


def test_no_package_reaches_for_the_private_names_of_another():
    of_libraries = {
        "_replace",
        "_asdict",
        "_fields",
        "_cache",
        "_get_source",
        "_shared_strings",
        "_date_formats",
        "_timedelta_formats",
    }
    packages = [path.parent for path in (ROOT / "fibersec").glob("*/__init__.py")]
    found = {folder.name: _private_names(folder) for folder in packages}
    foreign = {name: read - defined - of_libraries for name, (defined, read) in found.items()}
    assert {name: names for name, names in foreign.items() if names} == {}
