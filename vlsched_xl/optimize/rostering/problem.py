"""What the engine is asked, and what it answers.

Each worker gets a line: a task for every day. Days count from 0, and a task is an index into `Problem.tasks`.
The best roster breaks no rule and has the least sum of all prices.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# The task of a day off. Every other task is a day worked.
DAY_OFF = 0
Line = tuple[int, ...]


class Task(NamedTuple):
    minutes: int = 0
    night: bool = False


class Cell(NamedTuple):
    day: int
    task: int


class Step(NamedTuple):
    """A price, never negative, for each unit beyond a level."""

    level: int
    price: float


@dataclass(frozen=True, kw_only=True)
class Ramp:
    """The price of an amount. Its steps add up, so it is convex."""

    under: tuple[Step, ...] = ()
    over: tuple[Step, ...] = ()

    def price(self, amount: float) -> float:
        """What this amount costs."""
        too_little = sum(step.price * max(step.level - amount, 0) for step in self.under)
        too_much = sum(step.price * max(amount - step.level, 0) for step in self.over)
        return too_little + too_much


FREE = Ramp()


@dataclass(frozen=True, kw_only=True)
class Amount:
    """The limits that are a rule for some sum over a line, and its price between them."""

    least: int = 0
    most: int | None = None
    ramp: Ramp = FREE


ANY_AMOUNT = Amount()


@dataclass(frozen=True, kw_only=True)
class Tally:
    """How many of these days have one of these tasks."""

    tasks: frozenset[int]
    days: frozenset[int]
    amount: Amount


@dataclass(frozen=True, kw_only=True)
class Rules:
    """They reach back into `Worker.before`, but what was broken there and then is no fault of the line."""

    # Pairs of tasks that may not be on consecutive days, and that may not have just one day off between them.
    barred: frozenset[tuple[int, int]] = frozenset()
    barred_across_a_day_off: frozenset[tuple[int, int]] = frozenset()
    longest_run: int
    # A run of work or of days off may be shorter if it touches the last day, or the first day that is known.
    shortest_run: int = 1
    shortest_break: int = 1
    longest_run_of_nights: int | None = None
    most_minutes_a_week: int | None = None
    # Of any `Problem.weekends_counted` in a row.
    most_weekends: int | None = None


@dataclass(frozen=True, kw_only=True)
class Comforts:
    """Prices, never negative, for the shape of a line. They reach back into `Worker.before` as the rules do."""

    # For one task on the day after another. Either may be `DAY_OFF`.
    changes: Mapping[tuple[int, int], float] = field(default_factory=dict)
    # By the length of a run of work, and of days off. One that touches the last day, or the first known, is free.
    runs: Mapping[int, float] = field(default_factory=dict)
    breaks: Mapping[int, float] = field(default_factory=dict)
    # For working just one day of a weekend.
    split_weekend: float = 0.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Worker:
    # By day and task; infinite where it is not allowed. Each day allows a task at least.
    prices: NDArray[np.float64]
    rules: Rules
    comforts: Comforts = Comforts()
    # The tasks up to the eve of day 0, oldest first.
    before: Line = ()
    # Over the line alone. A weekend is worked if either day is; one whose Saturday was worked before does not count.
    minutes: Amount = ANY_AMOUNT
    weekends: Amount = ANY_AMOUNT
    tallies: tuple[Tally, ...] = ()
    # The price of the minutes in each week that has a day of the line, with those of `before`. It has only steps over.
    weekly: Ramp = FREE
    # Days on which this worker counts in no cover row.
    uncounted: frozenset[int] = frozenset()
    # A line to start from, which may break rules. The prices say what it is worth to keep it.
    start: Line | None = None
    # Which cover rows count this worker: see `CoverRow.kinds`. Kinds are numbered from 0.
    kind: int = 0


@dataclass(frozen=True, kw_only=True)
class CoverRow:
    """The price of the number of workers in these cells."""

    cells: frozenset[Cell]
    ramp: Ramp
    # Only workers of these kinds count; with None, all do.
    kinds: frozenset[int] | None = None

    def counts(self, kind: int) -> bool:
        """Whether it counts a worker of this kind."""
        return self.kinds is None or kind in self.kinds


@dataclass(frozen=True, kw_only=True)
class Problem:
    days: int
    # The first is `DAY_OFF`.
    tasks: tuple[Task, ...]
    workers: tuple[Worker, ...]
    cover: tuple[CoverRow, ...]
    # The weekday of day 0, and the one on which the weeks of `Rules.most_minutes_a_week` begin. Monday is 0.
    first_weekday: int = 0
    week_starts: int = 0
    weekends_counted: int = 4

    @property
    def kinds(self) -> int:
        """How many kinds of worker there are."""
        return 1 + max((worker.kind for worker in self.workers), default=0)


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A worker who has no legal line at all gets one that breaks as little as it can."""

    lines: tuple[Line, ...]
    cost: float
    # No roster costs less; minus infinity where nothing was proved.
    bound: float
    # True where the clock ended the search, so that another run may differ.
    cut_short: bool = False
