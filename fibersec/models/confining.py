"""A model applied to one core: its pressure, its law with an ultimate strain, and its warnings."""

import warnings
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fibersec.common.errors import InputError, NotApplicable, RangeWarning, shown
from fibersec.common.fields import STRAIN
from fibersec.common.spec import Spec, read_options
from fibersec.common.summary import Value
from fibersec.detailing.measures import Measures
from fibersec.detailing.systems import Pressure
from fibersec.laws.concrete import Concrete, ConcreteLaw
from fibersec.laws.law import Law
from fibersec.models import automatic
from fibersec.models.model import Case, Lateral, Model
from fibersec.models.registry import added_models, find_model, models
from fibersec.models.ultimate import fracture_cautions, ultimate_strain_of


class Confined(NamedTuple):
    model: Model
    case: Case
    lateral: Lateral
    law: ConcreteLaw
    values: tuple[Value, ...]
    cautions: tuple[str, ...]

    def zone_law(self, pressure: float) -> ConcreteLaw:
        """The model's curve at another pressure."""
        return self.model._law(self.case, self.lateral, pressure)

    def finished(self, zone_law: ConcreteLaw) -> ConcreteLaw:
        """A zone's law ends with the whole core."""
        return _finished(zone_law, self.model, self.case, self.law.ultimate_strain)


def _finished(law: ConcreteLaw, model: Model, case: Case, ultimate_strain: float) -> ConcreteLaw:
    curve = law.backbone, law.peak_stress, law.peak_strain, law.modulus
    tension = case.concrete.tensile_strength
    return ConcreteLaw(*curve, ultimate_strain, law.kinks, law.values, tension, model.name)


def _apply(
    model: Model, concrete: Concrete, measures: Measures, options: Spec, ultimate: float | None
) -> Confined:
    if measures.system not in model.systems:
        raise InputError(f"it is for {', '.join(model.systems)}")
    if len(set(measures.given_pressure)) > 1 and not model._takes_unequal_pressures:
        raise InputError("it has no rule for unequal pressures")
    case = Case(concrete, measures, options)
    try:
        lateral = model._lateral(case)
        law = model._law(case, lateral, lateral.pressure)
    except OverflowError:
        raise InputError("its equations break down at so high a pressure") from None
    may_be_weaker = model._has_size_effect or model in added_models()
    if law.peak_stress < 0.98 * concrete.fc and not may_be_weaker:
        raise InputError("its equations break down at so high a pressure")
    strain, source = (ultimate, "given") if ultimate else ultimate_strain_of(model, case, law)
    rules = model._rules
    values = (
        *measures.values,
        *(
            Value(f"stress in the {b.kind}", stress, "stress", rules.steel_stress)
            for b, stress in zip(measures.bindings, lateral.stresses, strict=True)
        ),
        Value(
            "effectiveness", lateral.effectiveness, "", rules.effectiveness if lateral.parts else ""
        ),
        *lateral.values,
        Value(
            "effective pressure fl",
            lateral.pressure,
            "stress",
            "from ke·ρ·fs" if lateral.parts else "given",
        ),
        Value("φ = fl/fc", lateral.pressure / concrete.fc),
        Value("peak stress fcc", law.peak_stress, "stress", rules.strength),
        Value("peak strain εcc", law.peak_strain, "", rules.strain),
        Value("modulus", law.modulus, "stress"),
        *law.values,
        Value("ultimate strain εcu", strain, "", source),
    )
    cautions = [*measures.cautions, *model._outside_range(case, lateral)]
    if not ultimate:
        cautions += fracture_cautions(model, case, law.peak_stress, strain)
    return Confined(
        model, case, lateral, _finished(law, model, case, strain), values, tuple(cautions)
    )


def _applicable_models(concrete: Concrete, measures: Measures) -> list[str]:
    """The models that give a law for the core, with their default options."""
    names = []
    for model in models():
        try:
            _apply(model, concrete, measures, model._options(), None)
        except InputError:
            continue
        names.append(model.name)
    return names


def confine(
    name: str,
    concrete: Concrete,
    measures: Measures,
    options: Mapping[str, object] | None,
    ultimate_strain: float | None,
) -> Confined:
    picked = name == "auto"
    model = find_model(
        automatic.automatic_model(measures, concrete.fc, options) if picked else name
    )
    checked = read_options(model._options, options, f"model '{model.name}'")
    if picked and not model._takes_unequal_pressures:
        measures = automatic.at_smaller_pressure(measures)
    try:
        core = _apply(model, concrete, measures, checked, ultimate_strain)
    except InputError as error:
        others = ", ".join(_applicable_models(concrete, measures)) or "none"
        raise NotApplicable(
            f"model: '{model.name}' cannot apply to this core ({measures.system}): {error}. "
            f"Models that can: {others}",
            str(error),
        ) from None
    near = tuple(_switch_cautions(core, ultimate_strain)) if picked else ()
    return core._replace(cautions=core.cautions + near) if near else core


def _switch_cautions(core: Confined, ultimate: float | None) -> Iterator[str]:
    concrete = core.case.concrete
    for switch in automatic.nearby_switches(core.case.measures, concrete.fc):
        model = find_model(switch.model)
        try:
            across = _apply(model, concrete, switch.measures, model._options(), ultimate)
            other = automatic.figures(across.law)
        except InputError as error:
            other = f"'{model.name}' cannot apply, as {error}"
        yield automatic.switch_caution(switch, core.law, other)


def confined(
    model: str,
    concrete: Concrete,
    pressure: float | tuple[float, float],
    *,
    options: Mapping[str, object] | None = None,
    ultimate_strain: float | None = None,
) -> Law:
    """A model's law for concrete under a given lateral pressure.

    Args:
        model: A name from `models()`.
        concrete: The unconfined concrete.
        pressure: The effective pressure in MPa, or two unequal ones.
        options: The model's own; see docs/models.md.
        ultimate_strain: In place of the model's.

    Returns:
        The law, with `stress(strain)`, `peak_stress`, `peak_strain` and `ultimate_strain`.
    """
    if not isinstance(concrete, Concrete):
        raise InputError(f"concrete: {shown(concrete)} is not a Concrete; use Concrete(fc=...)")
    if ultimate_strain is not None:
        ultimate_strain = STRAIN.argument("ultimate_strain", ultimate_strain)
    pair = Pressure(pressure=pressure).pressure  # type: ignore[arg-type]
    core = confine(
        model, concrete, Measures("pressure", (), given_pressure=pair), options, ultimate_strain
    )
    for caution in core.cautions:
        warnings.warn(caution, RangeWarning, stacklevel=2)
    return core.law
