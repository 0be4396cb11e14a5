"""What the public functions return. The command line's `--json` prints the same fields."""

import datetime
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class BuildResult:
    """Hours are billable hours a week. `gap` is how far the cost may be above the best, as a share."""

    output: Path
    backup: Path | None
    start: datetime.date
    scheme: str
    guards: int
    squads: int
    billable_hours: float | None
    weekly_cost_hours: float
    lower_bound: float
    gap: float
    short_slots: int
    solved: bool
    read: str
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class ShiftResult:
    start: str
    hours: float
    days: str


@dataclass(frozen=True, kw_only=True)
class SchemeResult:
    """A scheme that cannot cover the demand has a `problem` and no figures."""

    name: str
    billable_hours: float | None
    optimal: bool
    gap: float | None
    yearly_cost: float | None
    yearly_saving: float | None
    shifts: tuple[ShiftResult, ...]
    problem: str | None


@dataclass(frozen=True, kw_only=True)
class CompareResult:
    schemes: tuple[SchemeResult, ...]
    in_use: str | None
    read: str
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class ShortageResult:
    """In JSON, `start` and `end` are `from` and `to`."""

    date: datetime.date
    start: str
    end: str
    missing: int


@dataclass(frozen=True, kw_only=True)
class CoverResult:
    """Type `code` in this guard's cell for `date`. `cost` is the extra pay, in money."""

    id: str
    name: str
    squad: str
    date: datetime.date
    code: str
    kind: str
    cost: float


@dataclass(frozen=True, kw_only=True)
class CellProblem:
    id: str
    name: str
    squad: str
    date: datetime.date
    code: str
    rule: str
    detail: str


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """`uncovered` is what stays short after every proposal in `cover`."""

    short_slots: int
    shortages: tuple[ShortageResult, ...]
    cover: tuple[CoverResult, ...]
    uncovered: tuple[ShortageResult, ...]
    unknown_codes: tuple[CellProblem, ...]
    broken_rules: tuple[CellProblem, ...]
    open_lines: int
    read: str
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class ExportResult:
    files: tuple[Path, ...]
    read: str
    notes: tuple[str, ...]
