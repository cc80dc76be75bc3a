"""One case of a study: an analysis run on a changed section, cut down to one row of figures."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from fibersec.analysis.balanced import balanced
from fibersec.analysis.curvature import moment_curvature
from fibersec.analysis.interaction.diagram import interaction
from fibersec.analysis.stub import stub_column
from fibersec.common.errors import FibersecError
from fibersec.common.result import Result, plain
from fibersec.member.assess.assessment import assess
from fibersec.member.pushover import pushover
from fibersec.member.slender.capacity import slender_capacity
from fibersec.models.model import Model
from fibersec.models.registry import as_worker
from fibersec.section.paths import Case, is_remark, key_parts, with_value
from fibersec.section.section import quiet_section

Analysis = str | Callable[..., Mapping[str, object]]
Figures = dict[str, tuple[str, Callable[[Any], object]]]
"""By name: the kind of quantity, and how to read it from the result."""

ANALYSES: dict[str, tuple[Callable[..., Result], Figures]] = {
    "mphi": (
        moment_curvature,
        {
            "peak_moment": ("moment", attrgetter("peak.moment")),
            "yield_moment": ("moment", lambda r: r.first_yield and r.first_yield.moment),
            "yield_curvature": ("curvature", lambda r: r.first_yield and r.first_yield.curvature),
            "ultimate_moment": ("moment", attrgetter("ultimate.moment")),
            "ultimate_curvature": ("curvature", attrgetter("ultimate.curvature")),
            "ductility": ("", attrgetter("ductility")),
            "effective_stiffness": ("stiffness", attrgetter("effective_stiffness")),
            "ended_by": ("", attrgetter("ended_by")),
        },
    ),
    "interaction": (
        interaction,
        {
            "largest_axial": ("force", lambda r: r.axial.max()),
            "tensile_capacity": ("force", lambda r: r.axial.min()),
            "largest_moment": ("moment", lambda r: r.moment.max()),
            "pure_bending": ("moment", lambda r: r.control_points["pure bending"].moment),
            "basis": ("", attrgetter("label")),
        },
    ),
    "balanced": (
        balanced,
        {
            "balanced_load": ("force", attrgetter("axial")),
            "moment": ("moment", attrgetter("moment")),
            "curvature": ("curvature", attrgetter("curvature")),
            "depth": ("length", attrgetter("depth")),
        },
    ),
    "stub": (
        stub_column,
        {
            "squash": ("force", attrgetter("squash")),
            "squash_strain": ("", attrgetter("squash_strain")),
        },
    ),
    "slender": (
        slender_capacity,
        {
            "capacity": ("force", attrgetter("capacity")),
            "moment": ("moment", attrgetter("moment")),
            "deflection": ("length", attrgetter("deflection")),
            "utilisation": ("", attrgetter("utilisation")),
            "mode": ("", attrgetter("mode")),
            "basis": ("", attrgetter("label")),
        },
    ),
    "pushover": (
        pushover,
        {
            "peak_force": ("force", lambda r: r.force.max()),
            "yield_displacement": ("length", attrgetter("yield_displacement")),
            "ultimate_displacement": ("length", lambda r: r.displacement[-1]),
            "ductility": ("", attrgetter("ductility")),
        },
    ),
    "assess": (
        assess,
        {
            "ultimate_displacement": ("length", attrgetter("ultimate_displacement")),
            "mode": ("", attrgetter("mode")),
            "peak_force": ("force", attrgetter("force")),
            "stiffness": ("spring", attrgetter("stiffness")),
            "yield_displacement": ("length", attrgetter("yield_displacement")),
            "ductility": ("", attrgetter("ductility")),
        },
    ),
}


@dataclass(frozen=True)
class Job:
    """All that a worker needs, in a form that pickles."""

    fields: dict[str, Any]
    analysis: Analysis
    arguments: dict[str, object]
    argument_names: Sequence[str]
    added_models: Sequence[Model]

    def is_argument(self, key: str) -> bool:
        return key_parts(key)[0] in self.argument_names

    def inputs(self, case: Case) -> Case:
        """Without its remarks, which change no figure and so no fingerprint."""
        return {key: v for key, v in case.items() if self.is_argument(key) or not is_remark(key)}


def parameters_of(analysis: Analysis) -> dict[str, inspect.Parameter]:
    """The analysis's arguments after the section."""
    function = ANALYSES[analysis][0] if isinstance(analysis, str) else analysis
    return dict(list(inspect.signature(function).parameters.items())[1:])


def run_cases(job: Job, cases: Sequence[Case]) -> list[dict[str, Any]]:
    with as_worker(job.added_models):
        return [_run_case(job, job.inputs(case)) for case in cases]


def _run_case(job: Job, case: Case) -> dict[str, Any]:
    fields, arguments = job.fields, job.arguments
    try:
        for key, value in case.items():
            if value is not None and job.is_argument(key):
                arguments = with_value(arguments, key_parts(key), value)
            elif value is not None:
                fields = with_value(fields, key_parts(key), value)
        section = quiet_section(fields)
        cautions = section.layout.cautions
        if isinstance(job.analysis, str):
            function, figures = ANALYSES[job.analysis]
            result = function(section, **arguments)
            cautions = tuple(dict.fromkeys((*cautions, *getattr(result, "warnings", ()))))
            row = {name: read(result) for name, (_, read) in figures.items()}
        else:
            row = dict(job.analysis(section, **arguments))
    except Exception as error:  # whatever stops one case must not stop the rest
        kind = "" if isinstance(error, FibersecError) else f"{type(error).__name__}: "
        return {"error": kind + " ".join(str(error).split())}
    cautions = (*_defaults_taken(job, case, arguments), *cautions)
    return {**plain(row), "warnings": "; ".join(cautions) or None}


def _defaults_taken(job: Job, case: Case, arguments: Mapping[str, object]) -> Iterator[str]:
    """An empty cell keeps the section's value, but an argument has none there."""
    for key in case:
        name = key_parts(key)[0]
        if case[key] is None and job.is_argument(key) and name not in arguments:
            default = parameters_of(job.analysis)[name].default
            value = f" of {default:g}" if type(default) in (int, float) else ""
            yield (
                f"{key} is empty, so the analysis's default{value} was used (fill it in, or give "
                "it with --set or in the arguments)"
            )
