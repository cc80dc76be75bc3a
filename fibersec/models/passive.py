"""Passive confinement by strain compatibility (Shahbeyk et al. 2017, Fig. 2).

Each point lies on the active curve for the pressure that the jacket exerts at that lateral strain.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal, cast

import numpy as np

from fibersec.common.errors import InputError
from fibersec.common.roots import find_root
from fibersec.common.spec import Spec, read_options
from fibersec.common.summary import Value
from fibersec.detailing.measures import Measures
from fibersec.laws.concrete import ConcreteLaw, Unconfined, through, unconfined
from fibersec.models.model import STEADY, Case, Lateral, Model, at_strain, zone_share
from fibersec.models.montoya import lateral_strain_at_peak

_POINTS = 120


class Options(Spec):
    active: str = "jiang-teng"
    active_options: dict[str, object] | None = None
    dilation: Literal["teng", "montoya-eq2", "montoya-eq3", "spoelstra-monti"] = "teng"


def axial_strain(
    rule: str, plain: Unconfined, active: ConcreteLaw, phi: float, lateral: float
) -> float:
    """The axial strain that goes with a lateral strain."""
    if rule == "teng":
        x = lateral / plain.peak_strain
        shape = math.pow(1 + 0.75 * x, 0.7) - math.exp(-7 * x)
        return plain.peak_strain * 0.85 * (1 + 8 * phi) * shape
    if rule == "spoelstra-monti":
        beta = 5700 / math.sqrt(plain.fc) - 500
        if beta <= 0:
            raise InputError("Spoelstra and Monti's dilation holds only below 130 MPa")

        def excess(strain: float) -> float:
            stress = float(active.backbone(np.array([strain]))[0])
            return active.modulus * strain - stress * (1 + 2 * beta * lateral)

        beyond = 1.01 * active.peak_stress * (1 + 2 * beta * lateral) / active.modulus
        return find_root(excess, 1e-12, beyond) if excess(1e-12) < 0 else 0.0
    growth = lateral_strain_at_peak(phi) / active.peak_strain**2
    poisson = 0.2 if rule == "montoya-eq3" else 0.0
    return (math.sqrt(poisson**2 + 4 * growth * lateral) - poisson) / (2 * growth)


def _last_lateral_strain(measures: Measures) -> float:
    return min((b.rupture_strain for b in measures.bindings), default=0.0)


def lateral(case: Case) -> Lateral:
    if not case.measures.stiffness_is_known:
        raise InputError("it needs the straps' sizes and strength, not only their ratio")
    return at_strain(case, _last_lateral_strain(case.measures))


def law(find: Callable[[str], Model], case: Case, last: Lateral, pressure: float) -> ConcreteLaw:
    own = cast(Options, case.options)
    model, plain = find(own.active), unconfined(case.concrete)
    if model.name == "passive" or model.systems != STEADY:
        raise InputError(f"'{model.name}' is not an active model; name one that takes any pressure")
    options = read_options(model._options, own.active_options, f"'{model.name}'")
    active_case = Case(case.concrete, Measures("pressure", ()), options)
    # The starting pressure fixes Montoya's category, whose jump would break the curve.
    start = Lateral(at_strain(case, 0.0).pressure, 1.0, balance=last.balance)
    if not case.measures.bindings:
        return model._law(active_case, start, pressure)
    scale = zone_share(last, pressure)
    if not model._takes_unequal_pressures:
        scale *= last.weaker_share
    strains, stresses = [0.0], [0.0]
    for expansion in np.geomspace(1e-6, _last_lateral_strain(case.measures), _POINTS).tolist():
        now = scale * at_strain(case, expansion).pressure
        active = model._law(active_case, start, now)
        strain = axial_strain(own.dilation, plain, active, now / plain.fc, expansion)
        if strain > strains[-1]:
            strains.append(strain)
            stresses.append(float(active.backbone(np.array([strain]))[0]))
    top = int(np.argmax(stresses))
    curve = ConcreteLaw(
        through(np.array(strains), np.array(stresses)),
        stresses[top],
        strains[top],
        plain.modulus,
        kinks=tuple(strains),
        values=(Value("active model", model.name), Value("dilation", own.dilation)),
    )
    return replace(curve, ultimate_strain=strains[-1]) if case.measures.system == "wrap" else curve


def passive_model(find: Callable[[str], Model]) -> Model:
    return Model(
        "passive",
        "Strain compatibility, after Shahbeyk et al. 2017",
        "that of its parts",
        partial(law, find),
        lateral,
        (*STEADY, "wrap"),
        pressure_range=(0, 1),
        _options=Options,
    )
