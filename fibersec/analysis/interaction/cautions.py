"""Loads that pass a code's check as they are given, and only as they are given."""

from collections.abc import Iterator

import numpy as np

from fibersec.analysis.interaction.surface import Surface
from fibersec.analysis.loads import Loads
from fibersec.codes.ec2.strength import least_eccentricity
from fibersec.common.arrays import Floats

_NUDGE = 0.005  # of a force; no load is known better
_JUMP = 1.03  # of the utilisation, far more than such a nudge gives on a smooth surface
_LEAST_AT_RISK = 0.7  # just under the ratio of the least strength factor to the largest


def _least_eccentricity(surface: Surface, loads: Loads, used: Floats) -> Iterator[str]:
    """For loads that pass as given, but not at Eurocode's least eccentricity about either axis."""
    assembly, worst = surface._envelope.assembly, np.zeros(len(loads))
    shift = -np.outer(loads.axial, assembly.layout.reference_arms)
    given = np.column_stack([loads.mx, loads.my]) - shift
    for axis, depth in enumerate(np.ptp(assembly.face, axis=0)[::-1]):
        least = loads.axial * least_eccentricity(depth).value
        for sign in (1, -1):
            rows = (used <= 1) & (np.abs(given[:, axis]) < least) & (sign * given[:, axis] >= 0)
            moments = given[rows]
            moments[:, axis] = sign * least[rows]
            raised = surface.utilisation(loads.axial[rows], *(moments + shift[rows]).T)
            worst[rows] = np.maximum(worst[rows], raised)
    if worst.max() > 1:
        yield (
            f"At the least eccentricity of 6.1(4), {(worst > 1).sum()} of the passing loads would "
            f"FAIL: '{loads.names[worst.argmax()]}' would use {worst.max():.3f}."
        )


def _steep_factor(surface: Surface, loads: Loads, used: Floats) -> Iterator[str]:
    """For loads that pass beside a ridge of a wall's surface, where ACI's factor all but jumps."""
    rows = np.flatnonzero((used <= 1) & (used > _LEAST_AT_RISK))
    given = np.column_stack([loads.axial, loads.mx, loads.my])[rows]
    moment = np.hypot(given[:, 1], given[:, 2])
    sizes = np.column_stack([np.abs(given[:, 0]), moment, moment])
    nudges = _NUDGE * np.concatenate([np.eye(3), -np.eye(3)])
    worst = surface.utilisation(*(given + nudges[:, None] * sizes).T).max(axis=1)
    at_risk = (worst > 1) & (worst > _JUMP * used[rows])
    if at_risk.any():
        at = np.argmax(worst * at_risk)
        yield (
            f"The strength factor changes steeply here: with one force changed by {_NUDGE:.1%}, "
            f"{at_risk.sum()} of the passing loads would FAIL: '{loads.names[rows[at]]}' would use "
            f"{worst[at]:.3f}."
        )


def narrow_passes(surface: Surface, loads: Loads, used: Floats) -> Iterator[str]:
    if surface.method == "ec2":
        yield from _least_eccentricity(surface, loads, used)
    if surface.method == "aci318" and surface.scope.factored:
        yield from _steep_factor(surface, loads, used)
