"""Find the layout of clinics or machines with the least walking. Only the names in `__all__` are public."""

from layoutopt.analysis.curve import savings_curve
from layoutopt.building.ways import walks
from layoutopt.files.drawings.reading import read_drawing
from layoutopt.files.reading import read
from layoutopt.files.workbook.writing import write
from layoutopt.model.errors import InputError, LayoutError, NoLayoutFoundError, RuleConflictError
from layoutopt.model.parts import Facility, Location
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result
from layoutopt.model.traffic import Traffic
from layoutopt.reports.formats import write_report
from layoutopt.solvers.solve import solve
from layoutopt.study.running import bench, tune

__version__ = "1.0.0"

__all__ = [
    "Facility",
    "InputError",
    "LayoutError",
    "Location",
    "NoLayoutFoundError",
    "Problem",
    "Result",
    "RuleConflictError",
    "Traffic",
    "bench",
    "read",
    "read_drawing",
    "savings_curve",
    "solve",
    "tune",
    "walks",
    "write",
    "write_report",
]
