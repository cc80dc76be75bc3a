"""The engine against itself at finer resolution, and against OpenSees through the export."""

import numpy as np
from scipy.optimize import brentq

import fibersec as fs
from validation.common import EXAMPLES, Chapter, Finding, crushing_load, example, page, table

LOW_AND_HIGH = (0.05, 0.5)
UP_TO_CYCLIC_LIMIT = (0.0, 0.2, 0.4)


def mesh_change(section: fs.Section, axial: float, angle: float = 0.0) -> float:
    """The largest change in the curve, over the peak moment, and in the ultimate curvature."""
    coarse, fine = (
        fs.moment_curvature(s, axial, angle) for s in (section, section.replace(mesh=2))
    )
    shared = coarse.curvature[coarse.curvature < fine.ultimate.curvature]
    moment = fs.moment_curvature(section.replace(mesh=2), axial, angle, curvatures=shared).moment
    along = np.abs(moment - coarse.moment[: len(shared)]).max() / coarse.peak.moment
    return max(along, abs(fine.ultimate.curvature / coarse.ultimate.curvature - 1))


def zoned_load_ratio(section: fs.Section) -> float:
    """The zones' peak concentric load over that of the published law on the whole core."""
    section = section.replace(profiles=(), existing=None, preload=None)
    strain = np.linspace(0, min(core.law.ultimate_strain for core in section.cores), 2000)
    confined = [zone for zone in section.zones if zone.kind in ("weak", "high")]
    zoned, whole = (
        sum(p.geometry.area * p.law.stress(strain) for p in parts).max()
        for parts in (confined, section.cores)
    )
    return zoned / whole


def direct_utilisation(
    section: fs.Section, axial: float, mx: float, my: float, guess: float
) -> float:
    """From moment-curvature runs that hold the moment's direction."""
    angle, moment = np.degrees(np.arctan2(my, mx)), np.hypot(mx, my)

    def spare(scale):
        try:
            return (
                fs.moment_curvature(section, scale * axial, angle, 2, hold="moment").peak.moment
                - scale * moment
            )
        except fs.CapacityError:
            return -moment

    return 1 / brentq(spare, 0.7 / guess, 1.3 / guess, xtol=1e-6 / guess)


def utilisation_errors(section: fs.Section, count: int) -> np.ndarray:
    surface, random = fs.interaction_surface(section), np.random.default_rng(7)
    axial = random.uniform(0.6 * surface.axial.min(), 0.8 * surface.axial.max(), count)
    turn, size = random.uniform(0, 2 * np.pi, count), random.uniform(0.3, 1, count)
    mx, my = size * np.cos(turn) * surface.mx.max(), size * np.sin(turn) * surface.my.max()
    loads = zip(axial, mx, my, surface.utilisation(axial, mx, my), strict=True)
    return np.array([load[3] / direct_utilisation(section, *load) - 1 for load in loads])


def export_differences(section: fs.Section, ndm: int) -> tuple[float, float]:
    """Of the `exact` curve and of the `cyclic` peak, over the peak moment."""
    exact, cyclic = (
        fs.to_opensees(section, ndm=ndm, materials=kind) for kind in ("exact", "cyclic")
    )
    runs = [exact.verify(share * crushing_load(section)) for share in LOW_AND_HIGH]
    if not all(run.completed for run in runs):
        raise RuntimeError(f"OpenSees stopped early on {section}")
    peaks = [
        cyclic.verify(share * crushing_load(section)).peak_difference
        for share in UP_TO_CYCLIC_LIMIT
    ]
    return max(run.largest_difference for run in runs), max(peaks, key=abs)


def chapter() -> Chapter:
    sections = {path.stem: fs.load(path) for path in EXAMPLES}
    mesh = max(
        mesh_change(s, share * crushing_load(s), angle)
        for s in sections.values()
        for share in (0, 0.3)
        for angle in (0, 30)
    )
    zoned = max(abs(zoned_load_ratio(s) - 1) for s in sections.values() if s.cores)
    names = "regions-square", "regions-ell", "tied-square", "tied-ell"
    errors = np.concatenate([utilisation_errors(example(name), 100) for name in names])
    exports = {
        name: np.transpose([export_differences(section, ndm) for ndm in (2, 3)])
        for name, section in sections.items()
    }
    rows = [
        (name, *(f"{one:.2%}" for one in exact), *(f"{one:+.1%}" for one in cyclic))
        for name, (exact, cyclic) in exports.items()
    ]
    worst_exact, worst_cyclic = np.abs(list(exports.values())).max(axis=(0, 2))
    text = page(
        "## Numerical accuracy",
        table(
            ["check", "largest difference", "allowed"],
            [
                (
                    "every example's curve and ultimate curvature with `mesh = 2`, at 0 and "
                    "0.3·fc·Ag, 0° and 30°",
                    f"{mesh:.2%}",
                    "0.3%",
                ),
                (
                    "every example's zoned peak load against the published law's, on gross areas",
                    f"{zoned:.2%}",
                    "1%",
                ),
                (
                    f"`peak` utilisation against a direct solve, {len(errors)} random loads on "
                    f"{', '.join(names)}",
                    f"{errors.min():+.2%} to {errors.max():+.2%}",
                    "1%",
                ),
            ],
        ),
        "## OpenSees",
        "Each example, exported with the default mesh and run in openseespy. `exact` is the "
        "largest difference up to the ultimate state at 0.05 and 0.5·fc·Ag (0.5% allowed). "
        "`cyclic` is the largest difference of the peaks at 0, 0.2 and 0.4·fc·Ag (3% allowed). "
        "Both are over our peak moment.",
        table(["section", "`exact`, 2D", "`exact`, 3D", "`cyclic`, 2D", "`cyclic`, 3D"], rows),
    )
    findings = [
        Finding(
            "The default resolution",
            "Numerical accuracy",
            f"Twice the resolution, on {len(sections)} sections",
            f"The curves change by at most {mesh:.2%}.",
        ),
        Finding(
            "Utilisation on the `peak` surface",
            "Numerical accuracy",
            f"A direct solution, for {len(errors)} loads",
            f"It agrees within {abs(errors).max():.2%}. [Realistic columns](realistic-columns.md) "
            "tries harder sections and every method.",
        ),
        Finding(
            "The OpenSees export",
            "OpenSees",
            f"OpenSees, on {len(sections)} sections in 2D and 3D",
            f"`exact` curves agree within {worst_exact:.2%}, and `cyclic` peaks within "
            f"{worst_cyclic:.1%}.",
        ),
    ]
    return Chapter(text, findings)
