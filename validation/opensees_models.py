"""regions-square.toml and its members, modelled by hand in OpenSees, apart from the exporter."""

import math

import numpy as np
import openseespy.opensees as ops

BAR_AREA = math.pi * 25**2 / 4
LEVELS = (-187.5, -62.5, 62.5, 187.5)


def _square_section(ndm: int) -> None:
    """100 strips in 2D; 40 x 40 cells in 3D."""
    ops.wipe()
    ops.model("basic", "-ndm", ndm, "-ndf", 3 * (ndm - 1))
    ops.uniaxialMaterial("Concrete04", 1, -52.0, -0.005, -0.02, 31600.0)
    ops.uniaxialMaterial("Concrete04", 2, -40.0, -0.002, -0.005, 31600.0)
    ops.uniaxialMaterial("Steel01", 3, 450.0, 200e3, 0.01)
    ops.section("Fiber", 1, *(("-GJ", 1e12) if ndm == 3 else ()))
    if ndm == 2:
        ops.patch("rect", 1, 82, 1, -205, -205, 205, 205)
        ops.patch("rect", 2, 82, 1, -205, -45, 205, 45)
        bars = [(y, 0.0, (4 if abs(y) > 100 else 2) * BAR_AREA) for y in LEVELS]
    else:
        ops.patch("rect", 1, 32, 32, -205, -205, 205, 205)
        for z in (-250, 205):
            ops.patch("rect", 2, 32, 4, -205, z, 205, z + 45)
        bars = [(y, z, BAR_AREA) for y in LEVELS for z in LEVELS if max(abs(y), abs(z)) > 100]
    for y in (-250, 205):
        ops.patch("rect", 2, *((9, 1) if ndm == 2 else (4, 40)), y, -250, y + 45, 250)
    for y, z, area in bars:
        ops.fiber(y, z, area, 3)
        ops.fiber(y, z, -area, 1)


def _start_analysis(tolerance: float) -> None:
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", tolerance, 30)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def square_curve(axial: float, last_curvature: float, angle: float | None = None) -> np.ndarray:
    """200 moments. With an angle it is 3D, and the moment keeps that direction."""
    ndm = 2 if angle is None else 3
    _square_section(ndm)
    for node in (1, 2):
        ops.node(node, *[0.0] * ndm)
    ops.fix(1, *[1] * 3 * (ndm - 1))
    ops.fix(2, *((0, 1, 0) if ndm == 2 else (0, 1, 1, 1, 0, 0)))
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -float(axial), *[0.0] * (2 if ndm == 2 else 5))
    _start_analysis(1.0)
    ops.analyze(1)
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    turn = math.radians(angle or 0)
    ops.load(2, *((0, 0, 1.0) if ndm == 2 else (0, 0, 0, 0, -math.sin(turn), math.cos(turn))))
    ops.integrator("DisplacementControl", 2, 3 * (ndm - 1), float(last_curvature) / 199)
    moments = [0.0]
    while len(moments) < 200 and ops.analyze(1) == 0:
        moments.append(ops.getLoadFactor(2))
    ops.wipe()
    return np.array(moments)


def square_column_peak(length: float, eccentricity: float, step: float) -> float:
    """A pinned column of 20 corotational elements, pushed in steps of deflection to its peak."""
    _square_section(2)
    for node in range(21):
        ops.node(node, 0.0, length * node / 20)
    ops.fix(0, 1, 1, 0)
    ops.fix(20, 1, 0, 0)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Legendre", 1, 1, 3)
    for element in range(20):
        ops.element("dispBeamColumn", element + 1, element, element + 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(20, 0.0, -1.0, float(eccentricity))
    ops.load(0, 0.0, 0.0, -float(eccentricity))
    _start_analysis(10.0)
    ops.integrator("DisplacementControl", 10, 1, step)
    peak = 0.0
    while ops.analyze(1) == 0 and ops.getLoadFactor(1) > peak:
        peak = ops.getLoadFactor(1)
    ops.wipe()
    return peak


def _fibers_of(section) -> None:
    """Each law as a nonlinear elastic material. Local y is the section's y, and local z its x."""
    fibers, (x0, y0) = section.fibers(24), section.layout.reference
    for tag, (_, law) in enumerate(section.layout.named_laws, 1):
        half = np.concatenate([np.linspace(0, 0.006, 121), np.linspace(0.0065, 0.1, 188)])
        strains = np.concatenate([-half[:0:-1], half])
        stresses = -law.stress(-strains)
        ops.uniaxialMaterial(
            "ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses
        )
    ops.section("Fiber", 1, "-GJ", 1e16)
    for x, y, area, law in zip(fibers.x, fibers.y, fibers.area, fibers.law_index, strict=True):
        ops.fiber(float(y - y0), float(x - x0), float(area), int(law) + 1)


def spatial_column_peak(section, length: float, top, bottom, pushed: str, step: float) -> float:
    """A pinned column of 20 corotational elements in 3D. `top` and `bottom` are the load's (y, x).
    The upper third point is pushed along "x" or "y", away from the load, until the peak."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    _fibers_of(section)
    for node in range(21):
        ops.node(node, length * node / 20, 0.0, 0.0)
    ops.fix(0, 1, 1, 1, 1, 0, 0)
    ops.fix(20, 0, 1, 1, 1, 0, 0)
    ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
    ops.beamIntegration("Legendre", 1, 1, 3)
    for element in range(20):
        ops.element("dispBeamColumn", element + 1, element, element + 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(20, -1.0, 0.0, 0.0, 0.0, -float(top[1]), float(top[0]))
    ops.load(0, 0.0, 0.0, 0.0, 0.0, float(bottom[1]), -float(bottom[0]))
    _start_analysis(1.0)
    ops.test("NormDispIncr", 1e-6, 50)
    ops.integrator("LoadControl", 1e3)
    ops.analyze(1)
    ops.integrator("DisplacementControl", 13, 2 if pushed == "y" else 3, -step)
    peak = 0.0
    while (status := ops.analyze(1)) == 0 and ops.getLoadFactor(1) > peak:
        peak = ops.getLoadFactor(1)
    ops.wipe()
    if status:
        raise RuntimeError(f"OpenSees did not converge at {peak:.0f} N")
    return peak


def cycled_cantilever(export, axial: float, length: float, drifts) -> np.ndarray:
    """Rows of tip displacement and lateral force, for one force-based element."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    export.apply(ops)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, float(length))
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("PDelta", 1)
    ops.beamIntegration("Lobatto", 1, export.tag, 4)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -float(axial), 0.0)
    _start_analysis(1.0)
    ops.test("NormDispIncr", 1e-7, 50)
    ops.analyze(1)
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(2, 1.0, 0.0, 0.0)
    history = [(0.0, 0.0)]
    for target in [side * drift * length for drift in drifts for side in (1, -1)] + [0.0]:
        distance = target - history[-1][0]
        steps = math.ceil(abs(distance) / (length * 2e-4))
        ops.integrator("DisplacementControl", 2, 1, distance / steps)
        for _ in range(steps):
            if ops.analyze(1) != 0:
                ops.wipe()
                raise RuntimeError(f"OpenSees did not converge at {history[-1][0]:.1f} mm")
            history.append((ops.nodeDisp(2, 1), ops.getLoadFactor(2)))
    ops.wipe()
    return np.array(history)
