"""The JSON Schema of a section file, for an editor's completion and for the app's form."""

import re

from pydantic.json_schema import JsonSchemaValue

from fibersec.models.registry import MODELS
from fibersec.section.keys import FORMAT
from fibersec.section.section import Section


def _arguments(docstring: str) -> dict[str, str]:
    """What its "Args" say of each key."""
    listed = docstring.partition("\n\nArgs:\n")[2].partition("\n\n")[0]
    entries = re.findall(r"^    (\w[\w, ]*): (.*(?:\n     .*)*)", listed, re.MULTILINE)
    return {key: " ".join(text.split()) for keys, text in entries for key in keys.split(", ")}


def schema() -> JsonSchemaValue:
    """The JSON Schema of a section file."""
    described = Section.model_json_schema()
    for table in described["$defs"].values():
        if "grade" in table["properties"]:
            strength = "fc" if "fc" in table["properties"] else "fy"
            table["required"].remove(strength)
            table["anyOf"] = [{"required": [key]} for key in (strength, "grade")]
    of_a_section = _arguments(described["description"])  # an old column has the same keys
    for table in (described, *described["$defs"].values()):
        helps = _arguments(table["description"]) or of_a_section
        for key in {"concrete", "steel"} & table["properties"].keys():  # a grade's name alone
            table["properties"][key] = {"anyOf": [table["properties"][key], {"type": "string"}]}
        for key in helps.keys() & table["properties"].keys():
            table["properties"][key]["description"] = helps[key]
        # The rest of a docstring is for Python, and an editor of files would run it together.
        table["description"] = table["description"].partition("\n\nArgs:")[0]
    described["properties"]["model"]["examples"] = ["auto", *MODELS]
    described["properties"] |= {"format": {"const": FORMAT}, "$schema": {"type": "string"}}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **described}
