"""One column with each confinement system in turn."""

from collections.abc import Sequence
from typing import Any

from fibersec.common.errors import InputError
from fibersec.common.spec import fields_of
from fibersec.design.sizing.usual import round_the_concrete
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
RETROFITS = tuple(_PRODUCTS)
SYSTEMS = *NEW, *RETROFITS
_OF_THE_STEEL = "grade", "expected", "fy", "modulus", "rupture_strain"
_OF_THE_MODEL = "model", "model_options", "core_ultimate_strain"
_ROUND_THEM = (
    "Spirals in a rectangle get a plain hoop round them. The bars are not laid out anew for them."
)


def _new(section: Section, name: str, steel: dict[str, Any]) -> list[dict[str, Any]]:
    own, shape = {**steel, "diameter": 10, "spacing": 100}, section.shape
    if isinstance(shape, Circle) and name in NEW[:2]:
        return [{**own, "type": "hoops" if name == "ties" else "spiral"}]
    if name == "ties":
        return [{**own, "type": "ties"}]
    if not isinstance(shape, Rectangle) or shape.wall:
        raise InputError("it is for a solid rectangle" + " or a circle" * (name == "spiral"))
    pattern = {"type": "multi-spiral", "pattern": name.partition("-")[0]}
    return [
        {**own, "type": "ties"},
        {**own, **({"type": "spiral"} if name == "spiral" else pattern)},
    ]


def _replaced(section: Section, name: str, old: Sequence[Embedded]) -> tuple[dict[str, Any], str]:
    given = fields_of(old[0]) if old else {"fy": 420}
    systems = _new(section, name, {key: given[key] for key in _OF_THE_STEEL if key in given})
    if name in NEW[:2] and [s["type"] for s in systems] == [s.type for s in section.confinement]:
        return {}, ""
    notes = [_ROUND_THEM] * (len(systems) > 1) + ["New ties have fy = 420 MPa."] * (not old)
    return {"confinement": systems}, " ".join(notes)


def _retrofitted(
    section: Section, name: str, old: Sequence[Embedded]
) -> tuple[dict[str, Any], str]:
    product, note = _PRODUCTS[name]
    if any(system.type == product["type"] for system in section.confinement):
        return {}, ""
    changes: dict[str, Any] = {"confinement": [*map(fields_of, old), product]}
    if name == "jacket" and section.shape:
        changes["shape"] = fields_of(section.shape) | round_the_concrete(
            section.shape, product["thickness"]
        )
    return changes, f"{note}; for another, add it to the section."


def with_system(section: Section, name: str) -> tuple[Section, str]:
    """And what had to be assumed. A new system replaces all; a retrofit goes over the old ties."""
    if section.regions or section.layout.plates:
        raise InputError("it needs a shape with bars; give each variant as a section instead")
    old = [system for system in section.confinement if isinstance(system, Embedded)]
    changes, note = (_retrofitted if name in RETROFITS else _replaced)(section, name, old)
    if any(getattr(section, key) not in (None, "auto") for key in _OF_THE_MODEL):
        note = f"{note} Each system takes the automatic model and its strain.".strip()
    kept = {key: value for key, value in fields_of(section).items() if key not in _OF_THE_MODEL}
    return quiet_section(kept | changes), note
