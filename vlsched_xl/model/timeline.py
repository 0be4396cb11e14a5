"""One person's consecutive days, as the working-time rules and the pay rules see them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .clock import DAY, WEEK_DAYS, WEEKDAYS, runs
from .codes import HOLIDAY, TRAINING, Duty, parse_duty
from .settings import Settings
from .shifts import LONGEST_PART_TIME, STANDARD_LENGTH

TRAINING_WEEKDAYS = WEEKDAYS


class Spell(NamedTuple):
    """A shift or a training day. Its times are minutes from midnight of day 0."""

    day: int
    duty: Duty
    on_post: bool

    @property
    def start(self) -> int:
        return self.day * DAY + self.duty.start

    @property
    def end(self) -> int:
        return self.day * DAY + self.duty.end

    @property
    def minutes(self) -> int:
        return self.duty.length + self.duty.hold


@dataclass(frozen=True)
class Timeline:
    spells: Sequence[Spell]
    # The weekday of day 0, and the one on which pay weeks begin.
    first_weekday: int = 0
    pay_weekday: int = 0
    # When a post closes for a day, its people are off, whatever that does to the shape of their week.
    closed_days: Collection[int] = ()

    @cached_property
    def runs(self) -> list[range]:
        """The stretches of consecutive days worked."""
        return list(runs(spell.day for spell in self.spells))

    def weekday(self, day: int) -> int:
        """Monday is 0."""
        return (self.first_weekday + day) % WEEK_DAYS

    def pay_week(self, day: int) -> int:
        """A number that the days of one pay week share."""
        return (self.first_weekday - self.pay_weekday + day) // WEEK_DAYS


def longest_shift(codes: Sequence[str]) -> int:
    """In minutes, without hold-overs; a standard shift where there is none."""
    lengths = [duty.length for code in set(codes) if (duty := parse_duty(code))]
    return max(lengths, default=STANDARD_LENGTH)


def training_minutes(codes: Sequence[str], settings: Settings) -> int:
    """The length of a training day for someone who works these."""
    return settings.training_length.beside(longest_shift(codes))


def is_part_time(codes: Sequence[str]) -> bool:
    """Whether every shift is a part-timer's."""
    return longest_shift(codes) <= LONGEST_PART_TIME


def spells_of(codes: Sequence[str], settings: Settings, first_day: int = 0, training: int = 0) -> list[Spell]:
    """Shifts and training days in order. Training lasts `training`, or else as long as these codes make it."""
    course = Duty(settings.training_start, training or training_minutes(codes, settings))
    spells = []
    for day, code in enumerate(codes, first_day):
        if duty := parse_duty(code):
            spells.append(Spell(day, duty, on_post=True))
        elif code == TRAINING:
            spells.append(Spell(day, course, on_post=False))
    return spells


def holiday_as_training(code: str) -> str:
    """A holiday is planned and paid like the training day that it replaces."""
    return TRAINING if code == HOLIDAY else code


def paid_spells(codes: Sequence[str], settings: Settings, first_day: int = 0, training: int = 0) -> list[Spell]:
    """Like `spells_of`, with holidays."""
    return spells_of([holiday_as_training(code) for code in codes], settings, first_day, training)
