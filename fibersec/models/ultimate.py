"""Where a core's law ends: by its model's own rule, or when the transverse steel fractures."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from fibersec.detailing.measures import Binding
from fibersec.laws.concrete import ConcreteLaw, crushing_strain
from fibersec.models.model import Case, Model

_PRIESTLEY = "Priestley: 0.004 + 1.4·ρs·fyh·εsu/fcc"
_MILD_RUPTURE_STRAIN = 0.1  # the default of ties and spirals
_HIGH_GRADE = 700.0
_TRIAL_RUPTURE_STRAIN = 0.03  # only to show how much the value matters


def fracture_strain(steel: Sequence[Binding], fcc: float) -> float:
    """Priestley's core strain at the first fracture of the transverse steel."""
    work = sum(b.volume_ratio * b.strength / b.hoop_share * b.rupture_strain for b in steel)
    return 0.004 + 1.4 * work / fcc


def ultimate_strain_of(model: Model, case: Case, law: ConcreteLaw) -> tuple[float, str]:
    """The strain, and the rule that gives it."""
    own = law.ultimate_strain
    if case.measures.system != "pressure" and (math.isinf(own) or model._ends_by_fracture):
        fracture = fracture_strain(case.measures.bindings, law.peak_stress)
        if fracture < own:
            return fracture, _PRIESTLEY
    if math.isfinite(own):
        return own, "the model's own"
    # A fluid cannot fracture, so the concrete's own softening ends the law.
    strain = law.peak_strain * np.linspace(1, 5, 401)
    standing = np.cumprod(law.backbone(strain) > 0.5 * law.peak_stress).sum()
    end = max(float(strain[min(standing, 400)]), crushing_strain(case.concrete))
    return end, "at half the peak stress, at most 5·εcc"


def fracture_cautions(model: Model, case: Case, fcc: float, ultimate: float) -> Iterator[str]:
    """Reasons why the steel may fracture before the ultimate strain."""
    if case.measures.system in ("pressure", "wrap"):
        return
    steel = case.measures.bindings
    fracture = fracture_strain(steel, fcc)
    if fracture < ultimate:
        yield (
            f"the '{model.name}' model's ultimate strain of {ultimate:.3g} takes no account of "
            f"rupture_strain; by Priestley's rule the steel fractures at {fracture:.3g}, which "
            "core_ultimate_strain can set"
        )
    # Saved files write the default out, so it is known by its value.
    doubtful = [
        b for b in steel if b.strength > _HIGH_GRADE and b.rupture_strain >= _MILD_RUPTURE_STRAIN
    ]
    trial = [
        b._replace(rupture_strain=_TRIAL_RUPTURE_STRAIN) if b in doubtful else b for b in steel
    ]
    for b in doubtful:
        yield (
            f"a rupture_strain of {b.rupture_strain:g} suits mild steel, not the {b.kind} of "
            f"{b.strength:g} MPa; give that steel's own. The core's ultimate strain is "
            f"{ultimate:.3g}; with {_TRIAL_RUPTURE_STRAIN:g} the steel would fracture at "
            f"{fracture_strain(trial, fcc):.3g}"
        )
