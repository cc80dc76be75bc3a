"""One column with each confinement system in turn."""

from typing import Any

from fibersec.common.errors import InputError, NotApplicable, require_choice
from fibersec.common.spec import fields_of
from fibersec.detailing.shapes import Circle, Rectangle
from fibersec.detailing.systems import Embedded
from fibersec.section.section import Section, quiet_section

NEW = "ties", "spiral", "four-spiral", "five-spiral"
_PRODUCTS: dict[str, tuple[dict[str, Any], str]] = {
    "straps": (
        {"type": "straps", "width": 19, "thickness": 0.8, "spacing": 38, "fy": 800},
        "Straps are taken as 19 by 0.8 mm, with fy = 800 MPa and no prestress",
    ),
    "wrap": (
        {"type": "wrap", "thickness": 0.167, "modulus": 230_000, "rupture_strain": 0.015},
        "A wrap is taken as carbon of 0.167 mm a layer, with 230 GPa and a strain of 1.5%",
    ),
    "jacket": (
        {"type": "tube", "thickness": 6, "fy": 345, "carries_load": False},
        "A jacket is taken as a steel one that carries no load, with fy = 345 MPa",
    ),
}
SYSTEMS = *NEW, *_PRODUCTS
_OF_THE_STEEL = "grade", "expected", "fy", "modulus", "rupture_strain"
_OF_THE_MODEL = "model", "model_options", "core_ultimate_strain"
_ROUND_THEM = (
    "Spirals in a rectangle get a plain hoop round them. The bars stay where they are, and may "
    "have to move clear of the spirals."
)


def _new(section: Section, name: str, steel: dict[str, Any]) -> list[dict[str, Any]]:
    own, shape = {**steel, "diameter": 10, "spacing": 100}, section.shape
    if isinstance(shape, Circle) and name in NEW[:2]:
        return [{**own, "type": "hoops" if name == "ties" else "spiral"}]
    if name == "ties":
        return [{**own, "type": "ties"}]
    if not isinstance(shape, Rectangle) or shape.wall:
        reason = "it is for a solid rectangle" + " or a circle" * (name == "spiral")
        raise NotApplicable(f"systems: '{name}' cannot apply: {reason}", reason)
    pattern = {"type": "multi-spiral", "pattern": name.partition("-")[0]}
    return [
        {**own, "type": "ties"},
        {**own, **({"type": "spiral"} if name == "spiral" else pattern)},
    ]


def with_system(section: Section, name: str) -> tuple[Section, str]:
    """And what had to be assumed. A new system replaces all; a retrofit goes over the old ties."""
    require_choice("systems", name, SYSTEMS)
    fields, old = fields_of(section), [s for s in section.confinement if isinstance(s, Embedded)]
    if section.regions or section.layout.plates:
        raise InputError("systems: need a shape with bars; give each variant as a section instead")
    if name in _PRODUCTS:
        product, note = _PRODUCTS[name]
        if any(system.type == product["type"] for system in section.confinement):
            return section, ""
        systems, note = (
            [*map(fields_of, old), product],
            f"{note}; for another, add it to the section.",
        )
    else:
        steel = (
            {k: v for k, v in fields_of(old[0]).items() if k in _OF_THE_STEEL}
            if old
            else {"fy": 420}
        )
        systems = _new(section, name, steel)
        if [one["type"] for one in systems] == [
            one.type for one in section.confinement
        ] and name in NEW[:2]:
            return section, ""
        note = (
            _ROUND_THEM
            if systems[1:]
            else ""
            if old
            else "The ties are taken to have fy = 420 MPa."
        )
    kept = {key: value for key, value in fields.items() if key not in _OF_THE_MODEL}
    if any(getattr(section, key) not in (None, "auto") for key in _OF_THE_MODEL):
        note = f"{note} Another system than the section's takes the automatic model.".strip()
    return quiet_section(kept | {"confinement": systems}), note
