"""The report's record of what was given, and of what was assumed."""

from collections.abc import Iterator

from fibersec.common.spec import Spec, given_fields
from fibersec.common.summary import Summary, Value, figure, shown_unit
from fibersec.laws.concrete import cover_law, crushing_strain
from fibersec.laws.steel import Steel
from fibersec.models.registry import MODELS
from fibersec.section.describe import composite_assumptions
from fibersec.section.details import Details
from fibersec.section.keys import kind_of
from fibersec.section.section import Section

_PARTS = ("shape", "concrete", "steel", "regions", "bars", "confinement", "profiles", "existing")
_WORDS = {
    "fc": "compressive strength fc", "fy": "yield strength fy", "fu": "tensile strength fu",
    "along_width": "bars along each side parallel to x",
    "along_depth": "bars along each side parallel to y",
    "legs_x": "legs parallel to x", "legs_y": "legs parallel to y", "bundle": "bars in a bundle",
    "deduct_bars": "bars displace concrete", "weak_share": "weak zone's share of the pressure",
    "zoning": "zones in each core", "mesh": "fineness of curves", "model": "confinement model",
    "reference": "reference point", "paths": "hoops' centrelines", "type": "kind",
}  # fmt: skip


def _in_words(key: str) -> str:
    return _WORDS.get(key) or key.replace("_", " ")


def _listed(value: float | tuple[float, ...], kind: str, units: str) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(_listed(item, kind, units) for item in value)})"
    return f"{value / shown_unit(kind, units)[1]:.6g}"


def _values(spec: Spec, units: str, prefix: str = "") -> Iterator[Value]:
    for name in type(spec).model_fields:
        value, kind = getattr(spec, name), kind_of(name)
        if value in (None, (), "") or (isinstance(spec, Details) and name in _PARTS):
            continue
        source = "" if name in spec.model_fields_set or name in ("type", "layout") else "default"
        if name in spec.model_fields_set and name not in given_fields(spec):
            source = "the grade's"
        if isinstance(value, Spec):
            yield from _values(value, units, f"{name}'s ")
        elif isinstance(value, float | tuple):
            yield Value(
                prefix + _in_words(name),
                f"{_listed(value, kind, units)} {shown_unit(kind, units)[0]}",
                "",
                source,
            )
        else:
            text = (
                ("no", "yes")[value]
                if isinstance(value, bool)
                else getattr(value, "__name__", value)
            )
            yield Value(prefix + _in_words(name), str(text), "", source)


def inputs(section: Details, units: str, prefix: str = "") -> list[Summary]:
    found = [Summary((prefix + "section").capitalize(), list(_values(section, units)))]
    for name in _PARTS[:-1]:
        part = getattr(section, name)
        named = (
            {f"{name}, entry {i}" if part[1:] else name: one for i, one in enumerate(part, 1)}
            if isinstance(part, tuple)
            else {name: part}
        )
        found += [
            Summary((prefix + title).capitalize(), list(_values(one, units)))
            for title, one in named.items()
            if one
        ]
    if section.concrete and not section.regions:
        law = cover_law(section.concrete)
        found.append(
            Summary(
                f"{prefix}unconfined concrete, as used".capitalize(),
                [
                    Value("modulus", law.modulus, "stress"),
                    Value("peak strain", law.peak_strain),
                    Value(
                        "crushing strain", crushing_strain(section.concrete), "", "spalling starts"
                    ),
                    Value("spalling strain", law.ultimate_strain, "", "no stress is left"),
                ],
            )
        )
    return found + (inputs(section.existing, units, "existing ") if section.existing else [])


def assumptions(section: Section, is_assessed: bool) -> Iterator[str]:
    if is_assessed:
        yield "The Earthquake chapter adds slip, shear and cycles by formulas. For all the rest:"
    yield "Plane sections stay plane, and the bars do not slip."
    yield (
        "Loading is monotonic and short-term, and the laws have no unloading branch. Shear, "
        "torsion, bar buckling, splices, creep and fire are not checked."
    )
    yield (
        "Compression is positive. A positive Mx compresses +y and a positive My compresses +x; "
        "moments are about the reference point."
    )
    yield (
        "Strengths are used as given, with no safety factor, except in results marked as factored."
    )
    yield (
        f"Bars {'displace' if section.deduct_bars else 'do not displace'} the concrete they lie in."
    )
    yield from composite_assumptions(section, section.layout)
    if not len(section.assembly.cracking):
        yield "Concrete carries no tension."
    for law in dict.fromkeys(section.layout.bars.laws):
        if isinstance(law, Steel) and law.fu:
            yield (
                f"Steel hardens from a strain of {figure(law.plateau_end())} on a "
                f"{(law.hardening or 'parabolic').replace('king', 'King')} curve, alike in "
                "tension and compression."
            )
    yield (
        "The ultimate state is the first of: a core's edge, or the face of a section with no core, "
        "crushes; a bar reaches its ultimate strain; the axial load can no longer be carried."
    )
    for name in dict.fromkeys(core.model for core in section.cores):
        yield (
            f"Confined concrete follows {MODELS[name].source}. Status of its equations: "
            f"{MODELS[name].status}."
        )
    if {"weak", "high"} <= {zone.kind for zone in section.zones}:
        yield (
            "The pressures of the weak and high zones are scaled together until the core carries "
            f"the published model's peak load. The weak zone's share of {section.weak_share:g} is "
            "fibersec's own assumption, but for multi-spirals, where it follows from Yang's Eq. "
            "7."
        )
    if section.cores:
        yield "Transverse steel is taken as fully anchored, and every listed leg as effective."
