"""A shift scheduler that lives in Excel. The names below are the whole public API."""

from .api import build, check, compare, export, new, new_from_roster, read
from .model.errors import FileOpenError, InputError, NoScheduleError, Problem, SchedulerError
from .results import (
    BuildResult,
    CellProblem,
    CheckResult,
    CompareResult,
    CoverResult,
    ExportResult,
    ReadResult,
    RosterResult,
    SchemeResult,
    ShiftResult,
    ShortageResult,
)

__version__ = "1.0.0"
__all__ = [
    "BuildResult",
    "CellProblem",
    "CheckResult",
    "CompareResult",
    "CoverResult",
    "ExportResult",
    "FileOpenError",
    "InputError",
    "NoScheduleError",
    "Problem",
    "ReadResult",
    "RosterResult",
    "SchedulerError",
    "SchemeResult",
    "ShiftResult",
    "ShortageResult",
    "build",
    "check",
    "compare",
    "export",
    "new",
    "new_from_roster",
    "read",
]
