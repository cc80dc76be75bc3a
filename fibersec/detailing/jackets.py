"""Confinement from outside, which takes in the cover: straps, wraps, tubes or a pressure."""

from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.arches import Span, high_zone, plan_factor, vertical_factor
from fibersec.detailing.bars import Cage
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import areal
from fibersec.detailing.measures import Binding, CoreDetail, Measures
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.shapes import Circle, Rectangle, Shape
from fibersec.detailing.systems import External, Pressure, Straps, Tube, Wrap

_NOMINAL_STRAP_STRENGTH = 800.0  # cancels out of every result for straps given by their ratio
_HOOP_SHARE = 0.19  # of fy, in a round wall that carries load: Sakino et al. 2004


def inside_of(shape: Shape, tube: Tube | None) -> Shape:
    """The concrete's own outline."""
    if tube is None:
        return shape
    if not isinstance(shape, Circle | Rectangle) or shape.wall:
        raise InputError("shape: a tube's is its outside, a circle or a rectangle with no wall")
    sizes = {
        name: getattr(shape, name)
        for name in ("diameter", "width", "depth")
        if hasattr(shape, name)
    }
    if min(sizes.values()) - 2 * tube.thickness < 20:
        raise InputError(f"confinement: a tube {tube.thickness:g} mm thick leaves no concrete")
    inner = {name: size - 2 * tube.thickness for name, size in sizes.items()}
    if isinstance(shape, Rectangle):
        inner["corner_radius"] = max(0.0, shape.corner_radius - tube.thickness)
    return shape.model_copy(update=inner)


def jacketed_core(
    jacket: External, cage: Cage, bars: PlacedBars, fc: float, mesh: int
) -> CoreDetail:
    outline, shape = cage.outline, cage.shape
    if isinstance(jacket, Pressure):
        return CoreDetail(
            outline, outline, Measures("pressure", (), given_pressure=jacket.pressure)
        )
    if not isinstance(shape, Circle | Rectangle) or shape.wall:
        raise InputError(
            "straps and wraps need a solid circle or rectangle; give a pressure instead"
        )
    cautions = []
    spans: list[Span] = []
    if isinstance(shape, Circle):
        width = depth = shape.diameter
        radius = None
    else:
        width, depth, radius = shape.width, shape.depth, shape.corner_radius
        x, y, a, b = width / 2, depth / 2, width / 2 - radius, depth / 2 - radius
        sides = [(-a, -y, a, -y), (x, -b, x, b), (a, y, -a, y), (-x, b, -x, -b)]
        spans = [(complex(x0, y0), complex(x1, y1)) for x0, y0, x1, y1 in sides]
        if radius < 13 and not isinstance(jacket, Tube):
            cautions.append(f"corners of radius {radius:g} mm can cut a jacket; 13 mm is the least")
        if max(width, depth) > 2 * min(width, depth):
            cautions.append("jackets are untested on sides more unequal than 2 to 1")
    plan = plan_factor(outline, spans)
    if isinstance(jacket, Wrap):
        binding = _wrap(jacket, width, depth, plan)
    elif isinstance(jacket, Tube):
        binding = _tube(jacket, width, depth, plan, radius is None)
    else:
        binding = _straps(jacket, width, depth, plan, fc)
    values = (
        Value("jacket ratio ρx", binding.ratio_x, "", "2t/depth"),
        Value("jacket ratio ρy", binding.ratio_y, "", "2t/width"),
        Value("plan factor", plan, "", "1 − Σw'²/(6·Ag)"),
    )
    by_ratio = isinstance(jacket, Straps) and jacket.ratio is not None
    measures = Measures(
        jacket.type,
        (binding,),
        width,
        depth,
        plan,
        corner_radius=radius,
        bar_ratio=float(bars.area.sum()) / outline.area,
        is_bearing=isinstance(jacket, Tube) and jacket.carries_load,
        stiffness_is_known=not by_ratio,
        values=values[2:] if by_ratio else values,
        cautions=tuple(cautions),
    )
    return CoreDetail(
        outline, high_zone(outline, spans, plan, mesh, go_round=radius == 0), measures
    )


def _wrap(wrap: Wrap, width: float, depth: float, plan: float) -> Binding:
    thickness, strain = wrap.thickness * wrap.layers, wrap.efficiency * wrap.rupture_strain
    x, y = 2 * thickness / depth, 2 * thickness / width
    return Binding("wrap", x, y, x + y, plan, wrap.modulus * strain, wrap.modulus, strain)


def _tube(tube: Tube, width: float, depth: float, plan: float, is_round: bool) -> Binding:
    """A flat wall holds only what it can in bending: Sakino's σre = 2t²(B − t)·fy/b³."""
    thickness, side = tube.thickness, max(width, depth)
    x, y = 2 * thickness / depth, 2 * thickness / width
    share = _HOOP_SHARE if tube.carries_load else 1.0
    if not is_round:
        share = min(
            share, 2 * thickness**2 * (side + thickness) / side**3 / (max(plan, 0.01) * (x + y) / 2)
        )
    steel = share * tube.fy, tube.modulus, tube.rupture_strain
    return Binding("tube", x, y, x + y, plan, *steel, hoop_share=share)


def _straps(straps: Straps, width: float, depth: float, plan: float, fc: float) -> Binding:
    fy, vertical = straps.fy or _NOMINAL_STRAP_STRENGTH, 1.0
    if straps.width and straps.thickness and straps.spacing:
        thickness = straps.thickness * straps.layers * straps.width / straps.spacing
        clear = straps.spacing - straps.width
        vertical = vertical_factor(clear, width, depth)
    else:
        thickness = (straps.ratio or 0.0) * fc / fy / (2 / depth + 2 / width)
    x, y = 2 * thickness / depth, 2 * thickness / width
    return Binding(
        "straps",
        x,
        y,
        x + y,
        plan * vertical,
        fy,
        straps.modulus,
        straps.rupture_strain,
        straps.spacing or 0.0,
        prestress=straps.prestress,
        vertical_factor=vertical,
    )


def retrofit(jacketed: CoreDetail, inner: list[CoreDetail]) -> list[CoreDetail]:
    """The old cores under both pressures, then the old cover under the jacket's alone."""
    outer, cover = jacketed.measures, jacketed.figure.without([core.figure for core in inner])
    caution = (
        f"{outer.system} over inner steel goes beyond the models' tests; "
        "the two lateral pressures are added"
    )
    cores = []
    for core in inner:
        own = core.measures
        measures = outer._replace(
            bindings=(*outer.bindings, *own.bindings),
            values=(*outer.values, *own.values),
            cautions=(*outer.cautions, *own.cautions, caution),
        )
        cores.append(core._replace(measures=measures))
    high = Figure(areal(jacketed.high.geometry.intersection(cover.geometry)))
    return [*cores, CoreDetail(cover, high, outer)]
