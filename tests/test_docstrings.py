"""What an editor shows: each public name's docstring gives its arguments, fields and result."""

import ast
import dataclasses
import doctest
import inspect
import itertools
import json
import re
import typing
from functools import cached_property

import pytest
from matplotlib.axes import Axes

import fibersec as fs
from fibersec.common.spec import Spec
from fibersec.io.schema import schema
from validation.common import ROOT

WRAPPERS = {property: "fget", cached_property: "func", classmethod: "__func__"}
TAGS = {"type", "layout"}  # they name an input's class in a file, and are not typed in Python


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("fibersec.")


def docstring(thing):
    """Its own. A dataclass or a named tuple that has none is given its signature."""
    text = inspect.cleandoc(thing.__doc__ or "")
    return "" if text.startswith(f"{thing.__name__}(") else text


def is_internal(text):
    return text.startswith("Internal:")


def entries(text, heading):
    """The names that a Google-style section describes. One entry may have several."""
    body = "".join(re.findall(rf"^{heading}:\n((?: .*\n?)+)", text, re.MULTILINE))
    return set(re.findall(r"\w+", " ".join(re.findall(r"^    ([\w*][\w*, ]*):\s", body, re.M))))


def methods(kind):
    """Public methods and properties, each as the function that defines it."""
    found = {}
    for base in filter(is_ours, reversed(kind.__mro__)):
        for name, member in vars(base).items():
            member = getattr(member, WRAPPERS[type(member)]) if type(member) in WRAPPERS else member
            if inspect.isfunction(member) and is_ours(member):
                found[name] = member
    return {name: one for name, one in found.items() if not name.startswith(("_", "model_"))}


def fields(kind):
    """The public ones. A string under a field is its docstring, which may make it internal."""
    if issubclass(kind, Spec):
        return set(kind.model_fields) - TAGS
    if not dataclasses.is_dataclass(kind):
        return set(getattr(kind, "_fields", ()))
    internal = {
        field.target.id
        for base in filter(is_ours, kind.__mro__)
        for field, below in itertools.pairwise(ast.parse(inspect.getsource(base)).body[0].body)
        if isinstance(field, ast.AnnAssign)
        and isinstance(below, ast.Expr)
        and is_internal(below.value.value)
    }
    return {one.name for one in dataclasses.fields(kind) if one.name[0] != "_"} - internal


def hints(thing):
    return typing.get_type_hints(thing, localns={"Axes": Axes})


def classes_in(hint):
    if inspect.isclass(hint) and is_ours(hint):
        yield hint
    for inner in typing.get_args(hint):
        yield from classes_in(inner)


def public():
    """The exported classes and functions, and all that their results lead to."""
    waiting, found = [getattr(fs, name) for name in fs.__all__ if name != "units"], set()
    while waiting:
        thing = waiting.pop()
        if thing in found or is_internal(docstring(thing)):
            continue
        found.add(thing)
        if inspect.isfunction(thing):
            waiting += classes_in(hints(thing)["return"])
            continue
        waiting += methods(thing).values()
        if not issubclass(thing, Spec):
            waiting += [kind for name in fields(thing) for kind in classes_in(hints(thing)[name])]
    return sorted(found, key=lambda thing: thing.__qualname__)


PUBLIC = public()
CLASSES = list(filter(inspect.isclass, PUBLIC))
FUNCTIONS = list(filter(inspect.isfunction, PUBLIC))


def each(things):
    return pytest.mark.parametrize("thing", things, ids=lambda thing: thing.__qualname__)


def test_the_search_reaches_the_results_of_results():
    names = {thing.__qualname__ for thing in PUBLIC}
    assert {"study", "Comparison", "State.depth", "Contour", "LimitState", "Value"} <= names
    assert not names & {"Layout", "Member", "Scope", "MomentCurvature.states"}


@each(CLASSES)
def test_a_class_describes_each_field(thing):
    text = docstring(thing)
    assert text
    if issubclass(thing, Spec):
        assert entries(text, "Args") == fields(thing)
    else:
        assert fields(thing) - entries(text, "Attributes") == set()


@each(FUNCTIONS)
def test_a_function_describes_each_argument_and_its_result(thing):
    text = docstring(thing)
    assert text
    assert entries(text, "Args") == set(inspect.signature(thing).parameters) - {"self", "cls"}
    is_property = re.match(r"\s*@(cached_)?property", inspect.getsource(thing))
    if not is_property and hints(thing)["return"] is not type(None):
        assert re.search(r"\b[Rr]eturns?\b", text)


@each([kind for kind in CLASSES if kind is fs.Section or not issubclass(kind, Spec)])
def test_an_attribute_is_in_the_manual_or_marked_internal(thing):
    manual = (ROOT / "docs" / "python.md").read_text("utf-8")
    names = {name for name, method in methods(thing).items() if method in FUNCTIONS}
    names |= set() if thing is fs.Section else fields(thing)
    assert {name for name in names if not re.search(rf"[`.]{name}[`(]", manual)} == set()


def test_the_example_runs():
    example = doctest.DocTestParser().get_doctest(fs.Section.__doc__, {}, "Section", None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_the_schema_keeps_each_summary_and_leaves_out_the_python():
    described = schema()
    assert described["$defs"]["Circle"]["description"].startswith("A circle about the origin.")
    assert not re.search("Args:|>>>", json.dumps(described))
