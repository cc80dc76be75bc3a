"""What Eurocode's check of a column can be told. The national values are the recommended ones."""

from typing import Annotated, Literal

from fibersec.analysis.interaction.ec2 import EurocodeFactors
from fibersec.common.fields import Measure
from fibersec.design.framing import SharedOptions


class Options(SharedOptions, EurocodeFactors):
    method: Literal["curvature", "general"] = "curvature"
    biaxial: Literal["section", "simplified"] = "section"
    creep: Annotated[float, Measure("number", 0, 10)] | None = None
    c: Annotated[float, Measure("number", 8, 12)] | None = None
    # National values
    theta_0: Annotated[float, Measure("number", 0.001, 0.02)] = 1 / 200
    most_cot_theta: Annotated[float, Measure("number", 1, 3)] = 2.5
    least_bar: Annotated[float, Measure("length", 4, 20)] = 8.0
    least_steel: Annotated[float, Measure("number", 0.001, 0.02)] = 0.002
    most_steel: Annotated[float, Measure("number", 0.02, 0.1)] = 0.04
    most_spacing: Annotated[float, Measure("length", 100, 600)] = 400.0
    spacing_in_bars: Annotated[float, Measure("number", 8, 25)] = 20.0
    # EN 1998-1
    q0: Annotated[float, Measure("number", 1, 8)] | None = None
    period_ratio: Annotated[float, Measure("number", 0.05, 100)] = 1.0
    steel_class: Literal["A", "B", "C"] | None = None
    at_base: bool = True
