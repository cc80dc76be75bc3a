"""The models by name, and users' own."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from fibersec.common.errors import InputError, require_choice, shown
from fibersec.common.progress import no_progress
from fibersec.common.threads import one_thread
from fibersec.laws.concrete import Concrete, ConcreteLaw, as_concrete
from fibersec.laws.law import Law
from fibersec.models import (
    awang,
    cusson_paultre,
    ec2,
    kent_park,
    lam_teng,
    legeron_paultre,
    li_park_tanaka,
    mander,
    montoya,
    razvi_saatcioglu,
    saatcioglu_razvi,
    sakino,
    shahbeyk,
    triaxial,
    wang,
    yang,
)
from fibersec.models.model import Case, Lateral, Model, Range
from fibersec.models.passive import passive_model


def find_model(name: str, field: str = "model") -> Model:
    require_choice(field, name, MODELS)
    return MODELS[name]


_FILES = (
    mander, wang, yang, montoya, shahbeyk, awang, cusson_paultre, razvi_saatcioglu, li_park_tanaka,
    legeron_paultre, saatcioglu_razvi, kent_park, ec2, lam_teng, sakino,
)  # fmt: skip
_BUILT_IN = (*(file.MODEL for file in _FILES), *triaxial.MODELS, passive_model(find_model))
MODELS: dict[str, Model] = {model.name: model for model in _BUILT_IN}


def models() -> list[Model]:
    """Returns every confinement model, with its source, status, systems and calibrated range."""
    return list(MODELS.values())


def added_models() -> list[Model]:
    return models()[len(_BUILT_IN) :]


def register_model(
    name: str,
    law: Callable[[Concrete, float], Law],
    *,
    source: str = "the user's",
    fc_range: Range | None = None,
    pressure_range: Range | None = None,
) -> None:
    """Add a confinement model until Python exits. Outside a range it gives a `RangeWarning`.

    Args:
        name: Lower-case letters, digits and hyphens. It replaces an earlier one of your own.
        law: `law(concrete, pressure)` gives a `Popovics`, `TableLaw` or `FunctionLaw` for a
            `Concrete` under Mander's effective pressure in MPa; of two unequal ones, the smaller.
        source: Its paper, to be shown with it.
        fc_range: (least, most) in MPa.
        pressure_range: (least, most) of the pressure over fc.
    """
    if not isinstance(name, str) or not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name):
        raise InputError(f"name: {shown(name)} must be lower-case letters, digits and hyphens")
    if name == "auto" or any(model.name == name for model in _BUILT_IN):
        raise InputError(f"name: '{name}' is built in; choose another")
    if not callable(law):
        raise InputError(f"law: {shown(law)} is not a function of (concrete, pressure)")
    MODELS[name] = Model(
        name,
        source,
        "unverified",
        partial(_users_law, law),
        triaxial.weaker_pressure,
        fc_range=fc_range,
        pressure_range=pressure_range,
    )


def _users_law(
    function: Callable[[Concrete, float], Law], case: Case, _: Lateral, pressure: float
) -> ConcreteLaw:
    law = function(case.concrete, pressure)
    if not isinstance(law, Law):
        raise InputError(
            f"it gave {shown(law)}, not a law such as Popovics, TableLaw or FunctionLaw"
        )
    return as_concrete(law)


@contextmanager
def as_worker(added: Sequence[Model]) -> Iterator[None]:
    """For one batch of many. A worker process starts without the user's own models; and its
    caller shares out the cores, and has its own bar."""
    MODELS.update({model.name: model for model in added})
    with one_thread(), no_progress():
        yield
