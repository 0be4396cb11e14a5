"""What a ring of weeks must keep to, and what makes one better than another. Its weeks run from Monday."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.clock import EVERY_DAY, HOUR, WEEK_DAYS

# A task's number for each day. The last day is followed by the first.
Ring = bytes
DAY_OFF = 0
Pair = tuple[int, int]


class Span(NamedTuple):
    least: float = 0
    most: float = math.inf


ANY = Span()


@dataclass(frozen=True)
class Task:
    """A shift, training, or a day off."""

    minutes: int = 0
    # Days of this very task in a row.
    run: Span = ANY
    weekdays: tuple[int, ...] = EVERY_DAY
    is_night: bool = False
    is_training: bool = False


@dataclass(frozen=True, kw_only=True)
class Rules:
    """What binds one person's days. The first task is the day off."""

    tasks: tuple[Task, ...]
    # Days of work in a row.
    work: Span
    # Tasks that may not follow each other: on the next day, and with one day off between.
    barred: frozenset[Pair] = frozenset()
    barred_over_a_day_off: frozenset[Pair] = frozenset()
    most_nights: int | None = None
    most_week_minutes: int | None = None
    pay_weekday: int = 0
    # Weekends worked: of any four in a row, and one after another.
    most_weekends: int | None = None
    most_weekends_in_a_row: int | None = None


class Cell(NamedTuple):
    weekday: int
    task: int


class CoverRow(NamedTuple):
    """So many of the ring's weeks must have one of these cells."""

    cells: frozenset[Cell]
    weeks: Span


@dataclass(frozen=True, kw_only=True)
class Comforts:
    """The prices of what is legal but unwelcome."""

    # Of going from one task to another: on the next day, and across days off.
    change: Mapping[Pair, float] = field(default_factory=dict)
    change_over_days_off: Mapping[Pair, float] = field(default_factory=dict)
    # Of a cell, such as for its differential.
    cells: Mapping[Cell, float] = field(default_factory=dict)
    # A shift that is worked for one day only, and a working day between two days off.
    lone_shift: float = 2.0
    lone_day: float = 6.0
    # For each day of a run beyond what is welcome.
    welcome_nights: int = 4
    welcome_minutes: int = 48 * HOUR
    welcome_days_off: int = 4
    too_long: float = 4.0
    # A Friday night takes half of a weekend off.
    night_before_a_weekend: float = 2.0
    # For each further step by which a row of cover has more than it needs.
    surplus: float = 1.5
    # Minutes in a pay week from which hours are dearer.
    overtime_after: int | None = None


@dataclass(frozen=True, kw_only=True)
class Problem:
    rules: Rules
    cover: tuple[CoverRow, ...]
    # None for the fewest.
    weeks: int | None = None
    # On average over the ring.
    minutes_a_week: Span = ANY
    training_a_week: float = 0.0
    # With None, any ring will do.
    comforts: Comforts | None = None


def weeks_in(ring: Ring) -> int:
    """Its length."""
    return len(ring) // WEEK_DAYS
