"""What the public functions return. The command line's `--json` prints the same fields."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class BuildResult:
    """Hours are billable hours a week. `gap` is how far the cost may be above the best, as a share.

    `short_slots` are below the minimum; `open_slots` reach it only by counting lines that nobody is on.
    Where `plan_by` is staff, cost is not what comes first: `gap` is of the roster's penalties, and `lower_bound` is 0.
    Where it is pattern, both are 0, and `pattern` gives the rotation's name and sequence.
    Where it is typed, both are 0 too. `cautions` are those of the notes that qualify an "all covered".
    """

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
    days: int = 14
    open_slots: int = 0
    plan_by: str = "squads"
    pattern: str | None = None
    cautions: tuple[str, ...] = ()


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
    """`wage` is what turns the schemes' hours into money: the mean of Staff, or else the Hourly wage."""

    schemes: tuple[SchemeResult, ...]
    in_use: str | None
    read: str
    notes: tuple[str, ...]
    currency: str = ""
    wage: float = 0.0


@dataclass(frozen=True, kw_only=True)
class ShortageResult:
    """In JSON, `start` and `end` are `from` and `to`. `skill` is empty where anyone would do."""

    date: datetime.date
    start: str
    end: str
    missing: int
    skill: str = ""


@dataclass(frozen=True, kw_only=True)
class CoverResult:
    """Type `code` in this guard's cell for `date`. `cost` is the extra pay, in money.

    With `new_row`, the person is on no tab yet: add a row with this `id` and `name` to the tab of `squad`.
    """

    id: str
    name: str
    squad: str
    date: datetime.date
    code: str
    kind: str
    cost: float
    new_row: bool = False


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
    """The posts are manned only if `short_slots` and `open_slots` are both 0.

    `shortages` are there even with every line filled, and `open_duties` are what only lines with nobody on them cover.
    `uncovered` is what stays of both after every proposal in `cover`. Nothing is proposed before `cover_from`.
    `cover_stopped_at` is the day at which the Time limit ended the search, if it did: gaps from then on may have cover.
    `cover_by_day` is true where there was so much to cover that it was sought a day at a time, which can cost more.
    `cautions` are those of the notes that qualify an "all covered".
    """

    short_slots: int
    shortages: tuple[ShortageResult, ...]
    cover: tuple[CoverResult, ...]
    uncovered: tuple[ShortageResult, ...]
    unknown_codes: tuple[CellProblem, ...]
    broken_rules: tuple[CellProblem, ...]
    open_lines: int
    read: str
    notes: tuple[str, ...]
    open_slots: int = 0
    open_duties: tuple[ShortageResult, ...] = ()
    cover_from: datetime.date = datetime.date.min
    currency: str = ""
    cautions: tuple[str, ...] = ()
    cover_stopped_at: datetime.date | None = None
    cover_by_day: bool = False

    @property
    def without_cover(self) -> tuple[ShortageResult, ...]:
        """Of `uncovered`, those for which everyone was tried."""
        end = self.cover_stopped_at or datetime.date.max
        return tuple(gap for gap in self.uncovered if self.cover_from <= gap.date < end)

    @property
    def unsearched(self) -> tuple[ShortageResult, ...]:
        """Of `uncovered`, those for which the time ran out."""
        return tuple(gap for gap in self.uncovered if gap.date >= (self.cover_stopped_at or datetime.date.max))


@dataclass(frozen=True, kw_only=True)
class ExportResult:
    files: tuple[Path, ...]
    read: str
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class RosterResult:
    """What was read from a roster. `start` and `days` are those of the period that will be built first.

    `unknown_codes` gives how often each occurs; `duties` and `hours` leave them out.
    `skipped` has a line for each row or column that was not read.
    """

    output: Path
    people: int
    names: tuple[str, ...]
    first: datetime.date
    last: datetime.date
    duties: int
    hours: float
    start: datetime.date
    days: int
    unknown_codes: dict[str, int]
    minimums_inferred: bool
    skipped: tuple[str, ...]
    read: str
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class ReadResult:
    """`duties` has a row for each person and paid day, and `coverage` one for each slot.

    It unpacks into those two: `duties, coverage = read(path)`.
    """

    duties: "DataFrame"
    coverage: "DataFrame"
    read: str
    notes: tuple[str, ...]

    def __iter__(self) -> Iterator["DataFrame"]:
        return iter((self.duties, self.coverage))
