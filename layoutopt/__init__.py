"""Find the layout of clinics or machines with the least walking. Only the names in `__all__` are public."""

from layoutopt.api import bench, read, read_drawing, savings_curve, solve, tune, walks, write, write_report
from layoutopt.model.errors import InputError, LayoutError, NoLayoutFoundError, RuleConflictError
from layoutopt.model.parts import Facility, Location
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result
from layoutopt.model.traffic import Traffic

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
