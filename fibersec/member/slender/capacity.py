"""A slender column's capacity at a given eccentricity, and its check under a given load."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from fibersec.analysis.interaction.ec2 import read_factors
from fibersec.analysis.interaction.methods import CODES, is_factored
from fibersec.common.errors import CapacityError, NotApplicable, RangeWarning, require_choice
from fibersec.common.fields import Measure
from fibersec.common.progress import progress
from fibersec.common.spec import NoOptions, read_options
from fibersec.common.summary import quantity
from fibersec.member.slender.aci318 import Aci, AciOptions
from fibersec.member.slender.biaxial import Biaxial, BiaxialOptions
from fibersec.member.slender.ec2 import Eurocode, EurocodeOptions
from fibersec.member.slender.exact import General, Sine
from fibersec.member.slender.gb50010 import Gb50010
from fibersec.member.slender.member import Eccentricity, Member, make_member
from fibersec.member.slender.method import Response, SlenderMethod
from fibersec.member.slender.nominal import JiangTeng, Ma, MaOptions
from fibersec.member.slender.result import SlenderResult
from fibersec.section.section import Section

Method = Literal["general", "sine", "ma", "jiang-teng", "ec2", "gb50010", "aci318", "biaxial"]
Support = Literal["pinned", "cantilever"]

METHODS: tuple[str, ...] = get_args(Method)
COMPRESSION = Measure("force", 1e-3, 1e15, "a slender check needs a compressive load")

_MATERIAL_SHARE = 0.99  # of the section's peak moment, above which the material governs


def make_method(
    member: Member, name: str, factored: bool | None, options: Mapping[str, object] | None
) -> SlenderMethod:
    require_choice("method", name, METHODS)
    factored, owner = is_factored(name, factored), f"method '{name}'"
    if (unusual := member.layout.unusual) and name not in ("general", "sine", "biaxial"):
        reason = f"it is for plain reinforced concrete, and the section has {unusual}"
        raise NotApplicable(f"method: '{name}' cannot apply: {reason}; use 'general'", reason)
    if name == "ma":
        return Ma(member, read_options(MaOptions, options, owner))
    if name == "ec2":
        return Eurocode(member, read_factors(EurocodeOptions, options, factored))
    if name == "aci318":
        return Aci(member, read_options(AciOptions, options, owner), factored)
    if name == "biaxial":
        return Biaxial(member, read_options(BiaxialOptions, options, owner))
    read_options(NoOptions, options, owner)
    return {"general": General, "sine": Sine, "jiang-teng": JiangTeng, "gb50010": Gb50010}[name](
        member
    )


def _failure(response: Response | None) -> str:
    return (response and response.failure) or "stability"


def _limit(method: SlenderMethod, given: float | None) -> tuple[float, Response, str]:
    """The first load at which the column fails, its response just below that, and why."""
    low, high, carried, mode = 0.0, method.most_axial, None, "material"
    # A simplified rule can fail and then pass again at a higher load, so it is scanned first.
    trials = [] if method.is_exact else (high * np.arange(1, 17) / 16).tolist()
    if given:
        trials = [*(trial for trial in trials if trial < given), given]
    for trial in trials:
        response = method.at(trial)
        if response is None or response.failure:
            high, mode = trial, _failure(response)
            break
        low, carried = trial, response
    while high - low > 1e-5 * high and high > 1e-7 * method.most_axial:
        response = method.at(trial := (low + high) / 2)
        if response is None or response.failure:
            high, mode = trial, _failure(response)
        else:
            low, carried = trial, response
    if carried is None:
        raise CapacityError("the column can carry no load at this length and eccentricity")
    if not method.is_exact:
        return low, carried, mode
    crushed = (
        carried.moment >= _MATERIAL_SHARE * carried.resistance or low > 0.999 * method.most_axial
    )
    return low, carried, "material" if crushed else "stability"


def at_capacity(method: SlenderMethod, name: str, failing: float | None = None) -> SlenderResult:
    """`failing` is a load at which the column is known to fail."""
    capacity, response, mode = _limit(method, failing)
    return _result(method, name, capacity, response, capacity, mode)


def under_load(limit: SlenderResult, axial: float) -> SlenderResult:
    """The column of `limit` under `axial`; or at its capacity, if it has no equilibrium there."""
    method, response = limit._method, limit._method.at(axial)
    if axial <= limit.capacity and (response is None or response.failure):
        limit = at_capacity(method, limit.method, axial)  # the search stepped over this failure
    if response is None:
        return limit
    loaded = _result(method, limit.method, axial, response, limit.capacity, limit.mode)
    return replace(loaded, _is_check=True)


def beside_exact(result: SlenderResult) -> SlenderResult:
    """An unfactored shortcut claims what the exact analysis gives, so it is held against that."""
    if result.method in ("general", "biaxial", *CODES):
        return result
    exact = at_capacity(General(result.member), "general")
    return replace(result, _over_exact=result.capacity / exact.capacity)


def warn_of(result: SlenderResult) -> None:
    for caution in result._cautions:
        warnings.warn(caution, RangeWarning, stacklevel=3)


def _result(
    method: SlenderMethod, name: str, axial: float, response: Response, capacity: float, mode: str
) -> SlenderResult:
    return SlenderResult(
        name,
        method.label,
        axial,
        float(response.moment),
        float(response.deflection),
        response.resistance,
        capacity,
        mode,
        tuple(response.values),
        method,
        response.shape,
    )


@progress("Slender column")
def slender_capacity(
    section: Section,
    length: float,
    eccentricity: Eccentricity,
    method: Method = "general",
    *,
    axial: float | None = None,
    angle: float = 0.0,
    bow: float = 0.0,
    effective_length_factor: float = 1.0,
    support: Support = "pinned",
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
) -> SlenderResult:
    """The largest load that a column carries, or its check under a load.

    Args:
        section: The cross-section.
        length: In mm.
        eccentricity: In mm along `angle`, from the reference point: one value, or (top, bottom), of
            opposite signs for double curvature.
        method: "general" is the second-order analysis in one plane, and "biaxial" about both axes.
            "sine", "ma", "jiang-teng" and "gb50010" are unfactored shortcuts, which may exceed
            it. "ec2" and "aci318" are the codes' rules, in one plane.
        axial: A compressive load to check, in N.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        bow: An initial half-sine's height, in mm, on whichever side is worse.
        effective_length_factor: Times the length. Above 1 it means sway.
        support: "pinned", or "cantilever", which doubles the effective length.
        factored: False drops the factors of "aci318" or "ec2". No other method has any.
        options: The method's own, such as `creep` for "ec2"; see docs/analyses.md.

    Returns:
        The `capacity` in N, and the `moment` and `deflection` under it or under `axial`.

    Raises:
        CapacityError: The column has no stable state under `axial`, or carries no load at all.
    """
    member = make_member(
        section, length, eccentricity, angle, bow, effective_length_factor, support
    )
    axial = None if axial is None else COMPRESSION.argument("axial", axial)
    result = at_capacity(make_method(member, method, factored, options), method)
    if axial is not None:
        result = under_load(result, axial)
        if not result._is_check:
            raise CapacityError(
                f"the column has no stable equilibrium under {quantity(axial, 'force')}; by "
                f"'{method}' its capacity is {quantity(result.capacity, 'force')}"
            )
    warn_of(result := beside_exact(result))
    return result
