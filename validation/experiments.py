"""Tested over predicted peak moment, for the PEER columns that failed in flexure."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import fibersec as fs
from validation import peer_predictions as predictions
from validation.common import FIGURES, Chapter, Finding, page, table
from validation.papers import TIE_MODELS
from validation.peer_columns import ASSUMED_FU_OVER_FY, read_specimens
from validation.peer_predictions import peak

GROUPS = {
    "rectangular": lambda s: s.shape == "rectangular",
    "spiral": lambda s: s.shape == "spiral",
    "N < 0.2": lambda s: s.axial_ratio < 0.2,
    "0.2 to 0.4": lambda s: 0.2 <= s.axial_ratio < 0.4,
    "N ≥ 0.4": lambda s: s.axial_ratio >= 0.4,
    "fc < 60": lambda s: s.fc < 60,
    "fc ≥ 60": lambda s: s.fc >= 60,
}


def ratios(specimens, predict=peak) -> np.ndarray:
    """NaN where a model does not apply."""
    found = []
    for specimen in specimens:
        try:
            found.append(specimen.peak_moment / predict(specimen))
        except (fs.InputError, fs.CapacityError):
            found.append(np.nan)
    return np.array(found)


def mean_and_variation(values: np.ndarray) -> tuple[float, float]:
    values = values[~np.isnan(values)]
    return values.mean(), values.std(ddof=1) / values.mean()


def cell(values: np.ndarray, digits: int = 2) -> str:
    if (~np.isnan(values)).sum() < 3:
        return "-"
    return "{:.{d}f} ({:.{d}f})".format(*mean_and_variation(values), d=digits)


def _breakdown(specimens, named: dict[str, np.ndarray], groups=tuple(GROUPS)) -> str:
    members = [np.array([GROUPS[group](s) for s in specimens]) for group in groups]
    header = [
        "",
        "tests",
        "all",
        *(f"{n} ({m.sum()})" for n, m in zip(groups, members, strict=True)),
    ]
    rows = [
        (n, (~np.isnan(r)).sum(), cell(r, 3), *(cell(r[m]) for m in members))
        for n, r in named.items()
    ]
    return table(header, [row for row in rows if row[1]])


def _scatter_shares(specimens, values: np.ndarray) -> float:
    """The share of the variance that lies between test programmes."""
    groups = np.array([s.group for s in specimens])
    return np.var([values[groups == group].mean() for group in groups]) / values.var()


def _draw(specimens, values: np.ndarray) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes = figure.subplots(1, 2, sharey=True)
    for ax, name, label in zip(
        axes, ("axial_ratio", "fc"), ("N/(fc·Ag) [-]", "fc [MPa]"), strict=True
    ):
        for shape, marker, colour in (("rectangular", "s", "#0072B2"), ("spiral", "o", "#D55E00")):
            points = [
                (getattr(s, name), v)
                for s, v in zip(specimens, values, strict=True)
                if s.shape == shape
            ]
            ax.plot(
                *np.transpose(points),
                marker,
                color=colour,
                markerfacecolor="none",
                markersize=5,
                label=shape,
            )
        ax.axhline(1, color="black", linewidth=0.8)
        ax.set_xlabel(label)
    axes[0].set_ylabel("tested / predicted peak moment [-]")
    figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2, frameon=False
    )
    figure.savefig(FIGURES / "peer.png", dpi=100)


def _by_model(specimens, names, zoning: str = "three") -> dict[str, np.ndarray]:
    found = {
        f"`{name}`": ratios(specimens, lambda s, name=name: peak(s, model=name, zoning=zoning))
        for name in names
    }
    return {name: values for name, values in found.items() if not np.isnan(values).all()}


def _choosing_a_model(specimens) -> str:
    listed = ["auto", *TIE_MODELS]
    three, two = (_by_model(specimens, listed, zoning) for zoning in ("three", "two"))
    zoning = max(abs(np.nanmean(three[name]) - np.nanmean(two[name])) for name in three)
    rest = [model.name for model in fs.models() if model.name not in (*listed, "composed")]
    means, variations = np.transpose(
        [mean_and_variation(values) for values in _by_model(specimens, rest).values()]
    )
    return page(
        "### Choosing a model",
        "The model matters little for the peak moment, so keep `auto` unless you need a "
        "particular one. The table has the models for ties and spirals. Most are used here "
        "outside their calibrated range, and a row with fewer tests covers only the columns that "
        "its model applies to. These figures say nothing of ductility; `fibersec compare` shows "
        "how far the models differ on that for your section.",
        _breakdown(specimens, three, ("fc < 60", "fc ≥ 60", "N ≥ 0.4")),
        f"Two zones in place of three change none of these overall means by more than "
        f"{zoning:.3f}. The other {len(means)} models that apply have means of {means.min():.2f} "
        f"to {means.max():.2f} and variations of {variations.min():.3f} to "
        f"{variations.max():.3f}. A few of those for fluid pressure scatter 0.01 less than "
        "`auto`, but that is about the sampling error of so many tests, so `auto` uses models "
        "that were fitted to ties and spirals.",
    )


def _sources_of_error(specimens, default: np.ndarray) -> str:
    def figures(predict) -> str:
        return cell(ratios(specimens, predict), 3)

    inputs = [(name, figures(predict)) for name, predict in predictions.INPUTS.items()]
    return page(
        "### Where the error comes from",
        f"{_scatter_shares(specimens, default):.0%} of the variance lies between test programmes "
        "rather than within them, which points to set-ups and unreported material data more than "
        "to the section model.",
        "The footing explains most of the bias, and most of its growth with axial load. It "
        "confines the concrete beside it, and a critical section half a compression depth away "
        f"gives {figures(predictions.with_footing)}. Only `assess` allows for this, as it "
        "belongs to a column on a heavy footing and would be unsafe elsewhere. fibersec also "
        "leaves out two "
        "effects that do not help: losing high-strength cover at a strain of 0.003 gives "
        f"{figures(predictions.with_early_spalling)}, and letting bars buckle between ties over "
        f"six diameters apart gives {figures(predictions.with_buckling)}.",
        "Of the inputs, the steel matters most, so a measured steel curve is worth giving. Steel "
        "that hardens sooner lowers the mean and widens the scatter. `weak_share` hardly matters.",
        table(["one input changed", "tested over predicted"], inputs),
    )


def chapter(data: Path | None) -> Chapter:
    if data is None:
        skipped = "Skipped: no folder with the PEER tests was given."
        finding = Finding("Peak moment", "Tested columns", "Tested columns", skipped)
        return Chapter(page("## Tested columns", skipped), [finding])
    specimens = read_specimens(data, "flexure")
    default = ratios(specimens)
    _draw(specimens, default)
    headline = {
        "defaults": default,
        "classical Mander cover and core": ratios(
            specimens, lambda s: peak(s, model="mander", zoning="two")
        ),
        "ACI 318's block, unfactored": ratios(specimens, predictions.by_aci),
    }
    text = page(
        "## Tested columns",
        f"These are the {len(specimens)} clean flexural tests from the PEER Structural "
        "Performance Database (Berry, Parrish and Eberhard). Each cell is the mean of tested over "
        "predicted peak moment, with its coefficient of variation; above 1 is safe. N is the axial "
        f"load over fc·Ag. {sum(not s.reports_fu for s in specimens)} tests report no fu, and get "
        f"{ASSUMED_FU_OVER_FY}·fy.",
        _breakdown(specimens, headline),
        "The defaults do not meet the aim of a mean within 0.05 of 1 and a variation of 0.08. "
        f"The ratios run from {default.min():.2f} to {default.max():.2f}, and "
        f"{(default < 1).mean():.0%} are below 1: this is an expected strength, not a design one.",
        "Most of these tests served to choose the default concrete's stiffness, so they are not a "
        "wholly independent check. It has a tangent modulus, which is what Popovics' curve takes. "
        "A secant modulus of 3320√fc + 6900, with its own peak strain, gives "
        f"{cell(ratios(specimens, predictions.with_secant_modulus), 3)}. The models and inputs "
        "below are compared on the same tests.",
        "![Tested over predicted peak moment, against axial load and concrete "
        "strength](figures/peer.png)",
        _choosing_a_model(specimens),
        _sources_of_error(specimens, default),
    )
    spread = "Tested over predicted has a mean of {:.2f} and a coefficient of variation of {:.{}f}."
    findings = [
        Finding(
            "Peak moment",
            "Tested columns",
            f"{len(specimens)} tested columns, which also chose the default modulus",
            spread.format(*mean_and_variation(default), 3),
        )
    ]
    return Chapter(text, findings)
