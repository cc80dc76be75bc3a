"""The uniform stress block that stands for a law (Ma et al. 2016, section 4.1)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fibersec.common.errors import InputError, require_choice, shown
from fibersec.common.fields import STRAIN, Measure
from fibersec.common.result import Result
from fibersec.common.roots import find_root
from fibersec.common.summary import Column, Summary, Value
from fibersec.laws.law import Law

_STRIPS = 4000


@dataclass(frozen=True, repr=False)
class StressBlock(Result):
    """A uniform stress that stands for a law.

    Attributes:
        alpha: α1, its stress over the law's peak stress.
        beta: β1, its depth over the neutral axis's.
        strain: At the face.
    """

    alpha: float
    beta: float
    strain: float
    law: Law = field(repr=False)
    """Internal: the law that it stands for."""

    def _summary(self) -> Summary:
        values = [
            Value("α1", self.alpha),
            Value("β1", self.beta),
            Value("strain at the face", self.strain),
        ]
        return Summary("Stress block", values)

    def _columns(self) -> Sequence[Column]:
        return [Column(name, [value]) for name, value in self.to_dict().items()]


def circular_segment(depth: float) -> tuple[float, float]:
    """Area and first moment about the centre, for a depth into a circle of diameter 1."""
    theta = float(np.arccos(1 - 2 * min(1.0, max(0.0, depth))))
    return float(theta - np.sin(theta) * np.cos(theta)) / 4, float(np.sin(theta)) ** 3 / 12


def stress_block(
    law: Law,
    shape: Literal["rectangle", "circle"] = "rectangle",
    *,
    depth_ratio: float = 0.5,
    strain: float | None = None,
    beta: float | None = None,
) -> StressBlock:
    """The uniform block that has a law's force and moment.

    Args:
        law: Such as `section.cores[0].law`, or one from `confined`.
        shape: "rectangle" or "circle".
        depth_ratio: The neutral axis's depth over the diameter. It matters only in a circle.
        strain: At the face; by default the law's ultimate strain.
        beta: Fixes β1, so that the block has the law's force alone.

    Returns:
        The factors `alpha` and `beta`.
    """
    if not isinstance(law, Law):
        raise InputError(
            f"law: {shown(law)} is not a law; take one from section.cores or confined()"
        )
    require_choice("shape", shape, ("rectangle", "circle"))
    depth = Measure("number", 0.01, 1).argument("depth_ratio", depth_ratio)
    strain = law.ultimate_strain if strain is None else STRAIN.argument("strain", strain)

    def region(down: float) -> tuple[float, float]:
        return circular_segment(down) if shape == "circle" else (down, down * (1 - down) / 2)

    edges = np.linspace(0, 1, _STRIPS + 1)
    strips = np.diff([region(depth * edge) for edge in edges], axis=0)
    force, moment = law.stress(strain * (1 - (edges[1:] + edges[:-1]) / 2)) @ strips
    if beta is None:

        def lever_excess(trial: float) -> float:
            area, first_moment = region(trial * depth)
            return float(first_moment / area - moment / force)

        most = 1 / depth if shape == "circle" else 2.0
        if lever_excess(most) > 0:
            raise InputError(
                "the law's force lies too deep for any block; give beta, or a lower strain"
            )
        beta = find_root(lever_excess, 1e-3, most)
    beta = Measure("number", 1e-3, 100).argument("beta", beta)
    return StressBlock(float(force / law.peak_stress / region(beta * depth)[0]), beta, strain, law)
