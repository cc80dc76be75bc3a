"""`assess` against the tested columns, with its constants judged on groups that were left out."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import fibersec as fs
from fibersec.member.assess.drift import ESTIMATES
from fibersec.member.assess.response import FITTED, Fit, Response
from fibersec.member.assess.shear import MODELS
from validation.common import FIGURES, Chapter, Finding, page, table
from validation.experiments import cell, mean_and_variation
from validation.peer_columns import Specimen, read_specimens

MODES = ("flexure", "flexure-shear", "shear")


class Score(NamedTuple):
    """Tested over predicted for each test, NaN where it does not count; and shares of the tests."""

    displacement: np.ndarray
    force: np.ndarray
    flexibility: np.ndarray
    right_mode: float
    missed_shear: float
    in_range: float


def responses_of(specimens: list[Specimen]) -> list[Response]:
    return [fs.assess(s.section(), s.axial, length=s.length).response for s in specimens]


def score(specimens: list[Specimen], responses: list[Response]) -> Score:
    pairs = list(zip(specimens, responses, strict=True))
    stiffness = np.array([r.plastic_shear / r.yield_displacement / s.stiffness for s, r in pairs])
    lost = [(s.displacement_at_loss, r) for s, r in pairs if s.displacement_at_loss > 0]
    return Score(
        np.array([s.displacement_at_loss / r.ultimate for s, r in pairs]),
        np.array([s.peak_force / r.net_force.max() for s, r in pairs]),
        np.where([s.mode == "shear" for s in specimens], np.nan, stiffness),
        np.mean([s.mode == r.mode for s, r in pairs]),
        np.mean([r.mode == "flexure" for s, r in pairs if s.mode != "flexure"]),
        np.mean([r.ultimate_range[0] <= moved <= r.ultimate_range[1] for moved, r in lost]),
    )


def fitted(specimens: list[Specimen], responses: list[Response]) -> Fit:
    pairs = zip(specimens, responses, strict=True)
    moments = [s.peak_moment / r.ends[0].curve.peak.moment for s, r in pairs if s.mode == "flexure"]
    fit = Fit(float(np.median(moments)), 1.0, 0.0)
    for _ in range(2):  # the factor moves some modes, and so itself
        errors = np.log(score(specimens, [replace(r, fit=fit) for r in responses]).displacement)
        factor = fit.drift_factor * np.exp(np.nanmean(errors))
        fit = Fit(fit.overstrength, float(factor), float(np.nanstd(errors, ddof=1)))
    return fit


def with_groups_left_out(specimens: list[Specimen], responses: list[Response]) -> list[Response]:
    """Each with the constants that the other research groups' tests give."""
    fits = {}
    for group in {s.group for s in specimens}:
        others = [i for i, s in enumerate(specimens) if s.group != group]
        fits[group] = fitted([specimens[i] for i in others], [responses[i] for i in others])
    return [replace(r, fit=fits[s.group]) for s, r in zip(specimens, responses, strict=True)]


def _headline(scores: dict[str, Score]) -> str:
    rows = [
        (name, *(cell(ratios, 3) for ratios in one[:3]), *(f"{share:.1%}" for share in one[3:]))
        for name, one in scores.items()
    ]
    counts = [np.isfinite(ratios).sum() for ratios in next(iter(scores.values()))[:3]]
    names = "displacement at 20% loss", "peak force", "flexibility"
    header = ["", *(f"{name} ({count})" for name, count in zip(names, counts, strict=True))]
    return table([*header, "mode right", "shear called flexure", "within the range"], rows)


def _draw(specimens: list[Specimen], responses: list[Response]) -> None:
    figure = Figure(figsize=(5.2, 4.8), layout="constrained")
    ax, ends, spread = figure.subplots(), np.array([0.4, 20]), np.exp(1.2816 * FITTED.scatter)
    ax.fill_between(ends, ends / spread, ends * spread, color="0.92", label="10 to 90%")
    for mode, marker, colour in zip(MODES, "os^", ("#0072B2", "#009E73", "#D55E00"), strict=True):
        drifts = [
            (100 * r.ultimate / s.length, 100 * s.displacement_at_loss / s.length)
            for s, r in zip(specimens, responses, strict=True)
            if s.mode == mode
        ]
        ax.loglog(*np.transpose(drifts), marker, color=colour, mfc="none", ms=4.5, label=mode)
    ax.plot(ends, ends, color="black", linewidth=0.8)
    ax.set(xlim=ends, ylim=ends, xlabel="predicted drift [%]", ylabel="tested drift [%]")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks([0.5, 1, 2, 5, 10], ["0.5", "1", "2", "5", "10"])
    ax.legend(frameon=False, title="failed in", loc="upper left")
    figure.savefig(FIGURES / "drift.png", dpi=100)


def _plain_hinge(specimen: Specimen) -> float:
    states = fs.pushover(specimen.section(), specimen.axial, length=specimen.length).states
    return states.get("20% loss", states["ultimate"]).displacement


def _by_method(specimens: list[Specimen], responses: list[Response]) -> str:
    tested = np.array([s.displacement_at_loss for s in specimens])
    predicted = {"best estimate": [r.ultimate for r in responses]}
    predicted |= {name: [r.estimates[name] for r in responses] for name in ESTIMATES}
    predicted["`pushover`"] = list(map(_plain_hinge, specimens))
    members = {mode: [s.mode == mode for s in specimens] for mode in MODES}
    members["rectangular"] = [s.shape == "rectangular" for s in specimens]
    members["spiral"] = [s.shape == "spiral" for s in specimens]
    members["fc ≥ 60"] = [s.fc >= 60 for s in specimens]
    rows = [
        (name, *(cell((tested / values)[own]) for own in members.values()))
        for name, values in predicted.items()
    ]
    return table(["", *(f"{n} ({np.isfinite(tested[m]).sum()})" for n, m in members.items())], rows)


def _by_shear_model(specimens: list[Specimen], responses: list[Response]) -> str:
    sheared, rows = [s.mode != "flexure" for s in specimens], []
    for name in MODELS:
        one = score(specimens, [replace(r, shear_model=name) for r in responses])
        rows.append((f"`{name}`", cell(one.force[sheared]), *(f"{v:.0%}" for v in one[3:5])))
    header = f"peak force of the {sum(sheared)} with shear failure"
    return table(["", header, "mode right", "shear called flexure"], rows)


def chapter(data: Path | None) -> Chapter:
    if data is None:
        return Chapter("", [])
    specimens = read_specimens(data)
    responses = responses_of(specimens)
    own, fit = score(specimens, responses), fitted(specimens, responses)
    left_out = score(specimens, with_groups_left_out(specimens, responses))
    _draw(specimens, responses)
    doubtful = np.array(
        [s.axial > 0 and s.peak_force > 1.001 * s.peak_moment / s.length for s in specimens]
    )
    groups = len({s.group for s in specimens})
    text = page(
        "## Columns in an earthquake",
        f"[`assess`](earthquake.md) on all {len(specimens)} clean tests of that database, from "
        f"{groups} research groups. Each cell is the mean of tested over predicted, with its "
        "coefficient of variation; below 1 is unsafe for a displacement or force. Flexibility is "
        "at 75% of the peak, without the shear failures.",
        _headline({"as released": own, "each group left out of the fit": left_out}),
        f"Three constants are fitted to these tests: an overstrength of {fit.overstrength:.3f}, "
        "the median of tested over the section's peak moment in flexure; a drift factor of "
        f"{fit.drift_factor:.3f}, which makes the geometric mean 1; and a scatter of "
        f"{fit.scatter:.3f}. Leaving a group out refits only those. Which formulas to average was "
        "also chosen on these tests, and most of the formulas were themselves fitted to some of "
        "them, so new tests may scatter more.",
        f"In {doubtful.sum()} tests (numbers "
        f"{', '.join(str(s.number) for s, d in zip(specimens, doubtful, strict=True) if d)}) the "
        "table's peak force net of P-delta exceeds its peak moment over the length, which no push "
        "under compression can give. They are counted above. Without them the peak force has "
        f"{cell(own.force[~doubtful], 3)}.",
        "![Tested against predicted drift at a 20% loss of moment](figures/drift.png)",
        "### Displacement by each method",
        "By the mode in which the column failed, and by its kind. `pushover` runs to a 20% loss "
        "of moment, or to its end.",
        _by_method(specimens, responses),
        "### Each shear model",
        _by_shear_model(specimens, responses),
    )
    mean, variation = mean_and_variation(own.displacement)
    findings = [
        Finding(
            "Drift and failure mode",
            "Columns in an earthquake",
            f"{len(specimens)} tested columns, which also gave three constants",
            f"Tested over predicted drift has a mean of {mean:.2f} and a coefficient of variation "
            f"of {variation:.2f}. The mode is right for {own.right_mode:.0%}.",
        )
    ]
    return Chapter(text, findings)
