"""A column's arguments, checked and turned into its cantilevers."""

from fibersec.common.errors import InputError
from fibersec.common.fields import Measure
from fibersec.common.spec import given_fields
from fibersec.member.assess.cantilever import Cantilever, cantilever
from fibersec.member.assess.cautions import SHORTEST
from fibersec.member.supports import bends_alike, end_angles, read_member
from fibersec.section.section import Section, quiet_section

_WEB_RATIO = Measure(
    "number", 0, 0.05, "", "was percent meant? It is a plain ratio, such as 0.0025"
)


def column_ends(
    section: Section,
    axial: float,
    length: float,
    angle: float,
    support: str,
    web_ratio: float = 0.0,
) -> tuple[list[Cantilever], int]:
    """The ends that differ, and the number of cantilevers."""
    length, cantilevers = read_member(section, length, support)
    web_ratio = _WEB_RATIO.argument("web_ratio", web_ratio)
    if cantilevers == 2 and section.reference:  # fixed ends take the load's moment
        section = quiet_section(given_fields(section) | {"reference": None})
    span, angles = length / cantilevers, end_angles(section, angle, cantilevers)
    ends = [cantilever(section, axial, span, one, web_ratio) for one in angles]
    if ends[0].span_ratio < SHORTEST:
        raise InputError(
            f"length: a shear span of {span:g} mm is {ends[0].span_ratio:.2g} times the depth, "
            "which is too short for beam theory; use a strut-and-tie model"
        )
    return ends, cantilevers


def reversed_end(end: Cantilever) -> Cantilever:
    section = end.curve.section
    if bends_alike(section):
        return end
    return cantilever(section, end.axial, end.span, end.curve.angle + 180, end.sizes.web_ratio)
