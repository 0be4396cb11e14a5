"""The working-time rules, applied to one person's day codes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .clock import DAY, HOUR, PERIOD_DAYS, WEEK_DAYS, cyclic_runs, hours, runs
from .codes import HOLIDAY, OFF, TRAINING, Duty, is_known, parse_duty
from .settings import Settings
from .shifts import LONGEST_PART_TIME, STANDARD_LENGTH

MOST_DAYS_A_WEEK = 5
LEAST_DAYS_OFF = 2
SQUAD_SPREAD = 2 * HOUR


class Work(NamedTuple):
    day: int
    duty: Duty
    on_post: bool

    @property
    def start(self) -> int:
        return self.day * DAY + self.duty.start

    @property
    def end(self) -> int:
        return self.day * DAY + self.duty.end


class Breach(NamedTuple):
    day: int
    rule: str
    detail: str


def longest_shift(codes: Sequence[str]) -> int:
    return max((duty.length for code in codes if (duty := parse_duty(code))), default=STANDARD_LENGTH)


def is_part_time(codes: Sequence[str]) -> bool:
    return longest_shift(codes) <= LONGEST_PART_TIME


def work(codes: Sequence[str], settings: Settings, first_day: int = 0, training: int = 0) -> list[Work]:
    """Shifts and training days in order. Training lasts `training`, or else the person's longest shift."""
    course = Duty(settings.training_start, training or longest_shift(codes))
    return [
        Work(day, duty or course, duty is not None)
        for day, code in enumerate(codes, first_day)
        if (duty := parse_duty(code)) or code == TRAINING
    ]


def paid_work(codes: Sequence[str], settings: Settings, training: int = 0) -> list[Work]:
    """A holiday is paid like the training day that it replaces."""
    return work([TRAINING if code == HOLIDAY else code for code in codes], settings, training=training)


def breaches(codes: Sequence[str], settings: Settings, before: Sequence[str] = (), training: int = 0) -> list[Breach]:
    """Faults of rest, days in a row and hold-over. `before` holds the days leading up to the first."""
    spells = work([*before, *codes], settings, -len(before), training)
    found = [
        Breach(later.day, "rest", f"{hours(max(rest, 0))} h of rest, under {hours(settings.min_rest)}")
        for earlier, later in pairwise(spells)
        if (rest := later.start - earlier.end) < settings.min_rest
    ]
    found += [
        Breach(run[-1], "days in a row", f"{len(run)} days in a row, over {settings.max_days_in_a_row}")
        for run in runs(spell.day for spell in spells)
        if len(run) > settings.max_days_in_a_row
    ]
    found += [
        Breach(spell.day, "hold-over", f"held over {hours(spell.duty.hold)} h, over {settings.max_hold}")
        for spell in spells
        if spell.duty.hold > settings.max_hold * HOUR
    ]
    return sorted(breach for breach in found if breach.day >= 0)


def line_faults(codes: Sequence[str], settings: Settings) -> Iterator[str]:
    """Every rule that a planned line breaks, taking its 14 days as a cycle."""
    spells = work(codes, settings)
    yield from (breach.detail for breach in breaches(codes, settings, before=codes))
    if not all(map(is_known, codes)):
        yield "an unknown code"
    if not is_part_time(codes) and sum(spell.duty.length for spell in spells) < settings.period_minutes:
        yield "too few hours"
    if any(sum(spell.day // WEEK_DAYS == week for spell in spells) > MOST_DAYS_A_WEEK for week in (0, 1)):
        yield "too many days in a week"
    days_off = (day for day, code in enumerate(codes) if code == OFF)
    if any(len(run) < LEAST_DAYS_OFF for run in cyclic_runs(days_off, PERIOD_DAYS)):
        yield "a single day off"
    if codes.count(TRAINING) != settings.training_days:
        yield "the wrong number of training days"
