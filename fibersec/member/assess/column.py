"""A column's arguments, checked and turned into its cantilevers."""

from fibersec.common.errors import CapacityError, InputError
from fibersec.common.fields import Measure
from fibersec.common.summary import quantity
from fibersec.member.assess.cantilever import Cantilever, cantilever
from fibersec.member.assess.cautions import SHORTEST
from fibersec.member.supports import end_angles, read_member
from fibersec.section.section import Section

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
    if section.regions:
        raise InputError(
            "regions: they describe no transverse steel, on which shear, slip and drift depend; "
            "give a shape with its confinement, or use pushover"
        )
    span, angles = length / cantilevers, end_angles(section, angle, cantilevers)
    ends = [cantilever(section, axial, span, one, web_ratio) for one in angles]
    if ends[0].span_ratio < SHORTEST:
        raise InputError(
            f"length: a shear span of {span:g} mm is {ends[0].span_ratio:.2g} times the depth, "
            "which is too short for beam theory; use a strut-and-tie model"
        )
    spare = sum(
        end.curve.elastic_limit.moment - end.axial * end.displacement_at(end.curve.elastic_limit)
        for end in ends
    )
    if spare <= 0:
        raise CapacityError(
            f"under {quantity(ends[0].axial, 'force')}, P-delta leaves the column no lateral "
            "strength at first yield; see slender_capacity"
        )
    return ends, cantilevers
