"""Where an assessed column lies beyond the formulas' tests, and what its figures hide."""

from collections.abc import Iterator, Mapping

from fibersec.analysis.curvature import moment_curvature
from fibersec.common.errors import CapacityError
from fibersec.detailing.measures import JACKETS
from fibersec.member.assess import drift
from fibersec.member.assess.cantilever import Cantilever, falling_to
from fibersec.member.assess.response import Response
from fibersec.member.assess.shear import has_wide_ties

SHORTEST, _SHORT, _LONGEST = 0.75, 2.0, 10.0  # shear spans over the depth
_CRUSHING_STRESS = 0.83  # over √fc: the most that ACI 318 lets a web carry
_STRONG_TIES = 700.0
_OUTLINES = {"wall": "a wall", "hollow": "a hollow section", "other": "this outline"}
_BEYOND_TESTS = {
    "straps": "straps count in shear as ties at their yield stress",
    "tube": "a steel jacket counts in shear as ties at its yield stress",
    "wrap": "a wrap counts in shear as ties at a strain of 0.004 (ACI 440.2R, from memory)",
}


def _of_shape(end: Cantilever) -> Iterator[str]:
    sizes = end.sizes
    if end.span_ratio < _SHORT:
        yield (
            f"the shear span is only {end.span_ratio:.3g} times the depth, which is too short for "
            "beam theory to hold well: plane sections do not stay plane, and a strut carries much "
            "of the shear"
        )
    if end.curve.section.existing:
        yield (
            "the jacket and the old column count as one, at their mean strength; slip between them "
            "is not assessed, and no formula here was fitted to that"
        )
    if sizes.untested:
        yield (
            f"the formulas were fitted to plain reinforced concrete, and not to {sizes.untested}. "
            "The drift comes from strain limits alone, and its range may be too narrow. Axial "
            "failure and the connection at the end are not assessed"
            + ", and plates add half of fy over their webs in shear"
            * bool(sizes.plate_shear)
        )
    elif not sizes.is_tested:
        yield (
            f"the formulas were fitted to solid rectangles and circles, and not to "
            f"{_OUTLINES[sizes.outline]}. Shear is taken on a web {sizes.width:.0f} mm wide, the "
            "drift comes from strain limits alone, and its range may be too narrow. Bar buckling, "
            "axial failure, sliding, shear lag and buckling of a thin wall are not assessed"
        )
    elif sizes.is_skew:
        yield "the formulas were fitted to rectangles bent about an axis, and this one is skew"


def _of_steel(end: Cantilever) -> Iterator[str]:
    sizes = end.sizes
    if not (sizes.shear_steel or sizes.plate_shear):
        yield (
            "no transverse steel crosses the web, so concrete alone carries the shear, and the "
            "formulas were not fitted to that; give a wall's horizontal bars as web_ratio"
        )
    elif not sizes.bindings:
        yield "no transverse steel encloses the most compressed bar, so nothing confines it"
    if has_wide_ties(end):
        yield (
            "the ties are so far apart that a crack can pass between them; only `asce41` and "
            "`mean` count them for less in shear, and the drift formulas count them in full"
        )
    if any(
        s.strength > min(_STRONG_TIES, 25 * sizes.fc)
        for s in sizes.shear_steel
        if s.kind not in JACKETS
    ):
        yield "the ties are so strong that the web may crush first, but they are taken to yield"
    kinds = [one.kind for one in sizes.shear_steel]
    for kind in (kind for kind in _BEYOND_TESTS if kind in kinds):
        yield (
            f"{_BEYOND_TESTS[kind]}, and the jacket as restraining the bars like ties at six "
            "diameters; no formula here was fitted to that"
        )
    if "spiral" in kinds and (
        len(kinds) - sum(map(kinds.count, JACKETS)) > 1 or not sizes.is_round
    ):
        yield (
            "each spiral counts in shear by its share of the middle half of the depth; the "
            "formulas were fitted to one spiral, or to ties alone"
        )
    if sizes.tie_ratio > drift.MOST_TIE_RATIO or sizes.confinement > drift.MOST_CONFINEMENT:
        yield "no test had so much transverse steel, and the drift formulas count only part of it"


def _of_load(end: Cantilever) -> Iterator[str]:
    if not -1e-9 <= end.axial_ratio <= 0.7:
        yield f"few tests had an axial load of {end.axial_ratio:.2g}·fc·Ag; most lay from 0 to 0.7"
    if end.span_ratio > _LONGEST * 1.001:
        yield f"no tested shear span was over {_LONGEST:g} times the depth"
    if drift.shear_stress(end) > _CRUSHING_STRESS:
        yield (
            f"the shear stress at the nominal moment is {drift.shear_stress(end):.2g}√fc, at which "
            "the web may crush whatever its steel"
        )
    if end.axial and end.curve.section.layout.reference_arms.any():
        yield (
            "the load acts off the centroid, at the reference point. The force allows for its "
            "moment, but the stiffness and drift are rough"
        )
    if end.sizes.fc > 60:
        yield "above 60 MPa the tested drifts scatter more widely than the range shows"


def beyond_the_tests(response: Response) -> list[str]:
    checks = _of_shape, _of_steel, _of_load
    return list(dict.fromkeys(text for end in response.ends for of in checks for text in of(end)))


def shear_first(response: Response) -> tuple[str, ...]:
    """For an analysis that knows only flexure."""
    if response.mode == "flexure":
        return ()
    drift_then = response.shear_failure / response.span
    return (
        f"assess expects this column to fail in {response.mode} at a drift of {drift_then:.2%}, "
        "and these figures hold only up to there",
    )


def dissent(modes: Mapping[str, str], mode: str) -> Iterator[str]:
    others = [f"'{name}' gives {own}" for name, own in modes.items() if own != "flexure"]
    if mode == "flexure" and others:
        yield f"a failure in shear cannot be ruled out: {', and '.join(others)}"


def findings(response: Response) -> Iterator[str]:
    """What else happens before the ultimate displacement."""
    span, ultimate = response.span, response.ultimate
    if (loss := response.least(lambda end: end.moment_loss)) < 0.9 * ultimate:
        yield (
            f"the section's own curve loses 20% of its moment at a drift of {loss / span:.2%}. "
            "Tested columns last longer, as a footing confines the hinge; where none does, take "
            "that drift"
        )
    force = response.net_force
    if (loss := falling_to(response.curve[0], force, 0.8 * force.max())) < 0.9 * ultimate:
        yield f"with P-delta the lateral force has fallen by 20% at a drift of {loss / span:.2%}"
    for end in response.ends:
        if (share := _unbraced_share(end)) < 0.97:
            yield (
                "the neutral axis is held, which takes a moment across the push. If the column is "
                f"free to move sideways, its peak moment is {1 - share:.0%} lower"
            )
            break


def _unbraced_share(end: Cantilever) -> float:
    curve, peak = end.curve, end.curve.peak
    if peak.mx**2 + peak.my**2 < 1.001 * peak.moment**2:
        return 1.0
    try:
        free = moment_curvature(curve.section, curve.axial, curve.angle, 2, hold="moment")
    except CapacityError:
        return 0.0
    return free.peak.moment / peak.moment


def against_the_reverse(response: Response, reverse: Response | None) -> Iterator[str]:
    """An earthquake pushes both ways. `reverse` is None if the column has no strength that way."""
    if reverse is None:
        yield "pushed the other way, as an earthquake will, the column has no lateral strength"
        return
    force = reverse.net_force.max() / response.net_force.max()
    moved = reverse.ultimate / response.ultimate
    if min(force, moved) < 0.97 or reverse.mode not in (response.mode, "flexure"):
        yield (
            f"pushed the other way, as an earthquake will, the column fails in {reverse.mode} with "
            f"{force:.0%} of this force and {moved:.0%} of this displacement; add 180 to the angle"
        )
