# The public names. Each is loaded from here on first use, as the analyses bring in Numba.
from . import units as units
from .analysis.balanced import balanced as balanced
from .analysis.compare import compare as compare
from .analysis.curvature import moment_curvature as moment_curvature
from .analysis.cyclic.curvature import cyclic as cyclic
from .analysis.interaction.check import check as check
from .analysis.interaction.diagram import interaction as interaction
from .analysis.interaction.surface import interaction_surface as interaction_surface
from .analysis.properties import properties as properties
from .analysis.solve import solve as solve
from .analysis.stress_block import stress_block as stress_block
from .analysis.stub import stub_column as stub_column
from .common.errors import (
    CapacityError as CapacityError,
    FibersecError as FibersecError,
    InputError as InputError,
    RangeWarning as RangeWarning,
)
from .common.histories import history as history
from .design.check import check_column as check_column
from .design.schedule.check import check_schedule as check_schedule
from .design.sizing.search import design as design
from .detailing.bars import (
    PerimeterBars as PerimeterBars,
    PointBars as PointBars,
    RingBars as RingBars,
    RowBars as RowBars,
)
from .detailing.profiles import (
    BoxProfile as BoxProfile,
    CrossProfile as CrossProfile,
    IProfile as IProfile,
    PipeProfile as PipeProfile,
    PolygonProfile as PolygonProfile,
)
from .detailing.shapes import Circle as Circle, Polygon as Polygon, Rectangle as Rectangle
from .detailing.systems import (
    Hoops as Hoops,
    MultiSpiral as MultiSpiral,
    Pressure as Pressure,
    Spiral as Spiral,
    Straps as Straps,
    Ties as Ties,
    Tube as Tube,
    Wrap as Wrap,
)
from .io.dxf.drawing import read_dxf as read_dxf
from .io.history import read_history as read_history
from .io.loads.reader import read_loads as read_loads
from .io.section_file import load as load
from .laws.concrete import Concrete as Concrete
from .laws.custom import FunctionLaw as FunctionLaw, Popovics as Popovics, TableLaw as TableLaw
from .laws.steel import Steel as Steel
from .member.assess.assessment import assess as assess
from .member.cyclic_pushover import cyclic_pushover as cyclic_pushover
from .member.pushover import pushover as pushover
from .member.slender.capacity import slender_capacity as slender_capacity
from .member.slender.families import (
    compare_slender as compare_slender,
    slender_interaction as slender_interaction,
)
from .models.confining import confined as confined
from .models.registry import models as models, register_model as register_model
from .opensees.export import to_opensees as to_opensees
from .section.regions import Region as Region
from .section.section import Section as Section
from .studies.case_table import read_cases as read_cases
from .studies.cases import grid as grid, samples as samples
from .studies.run import study as study
from .views.report import report as report

__version__: str
