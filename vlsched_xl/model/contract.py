"""What a person's contract comes to in one period, and how far beyond it they may be asked to go."""

import math
from dataclasses import replace
from functools import cached_property

from .availability import clash_with
from .clock import HOUR, WEEK_DAYS, runs
from .codes import OFF, Duty, is_absence
from .period import CYCLE_WEEKS
from .row import Row
from .schedule import Schedule
from .settings import Settings
from .shifts import STANDARD_LENGTH
from .timeline import paid_spells

USUAL_FULL_TIME = 40 * HOUR


class Contract:
    """All amounts are minutes."""

    def __init__(self, schedule: Schedule, row: Row, settings: Settings) -> None:
        self.schedule = schedule
        self.row = row
        self.terms = schedule.people.named(row.name).terms
        self.settings = self.terms.applied_to(settings)
        self.week = self.terms.week_minutes or 0
        self.days = [day for day in schedule.days_in_service(row) if day < schedule.period.days]
        self._full_time = settings.period_minutes // CYCLE_WEEKS or USUAL_FULL_TIME

    @property
    def is_casual(self) -> bool:
        """Someone who is not on Staff has no contract either."""
        return not self.week

    @cached_property
    def shift_lengths(self) -> list[int]:
        """Of the shifts for which they are ever available, shortest first."""
        lengths = [
            shift.length
            for shift in self.schedule.roster.scheme.shifts
            for weekday in shift.weekdays
            if not clash_with(self.terms.unavailable, weekday, Duty(shift.start, shift.length))
        ]
        return sorted(lengths) or [STANDARD_LENGTH]

    @property
    def one_shift(self) -> int:
        """A contract is kept if the hours are no further from it than this."""
        return self.shift_lengths[-1]

    @property
    def usual_shift(self) -> int:
        return self.shift_lengths[(len(self.shift_lengths) - 1) // 2]

    @property
    def whole(self) -> int:
        """For their days of service, before any absence."""
        return round(self.week * len(self.days) / WEEK_DAYS)

    @cached_property
    def worth(self) -> list[int]:
        """By day, what an absence takes off the contract.

        That is the duty which it replaces. Booked leave is worth at least a seventh of the week for each of its days.
        """
        found = [0] * self.schedule.period.days
        if self.is_casual:
            return found
        for spell in paid_spells(self.row.plan, self.settings, training=self.row.training):
            found[spell.day] = spell.minutes
        for stretch in runs(day for day in self.days if self.row.entries[day].booked):
            unplanned = [day for day in stretch if self.row.plan[day] == OFF]
            left = max(0, round(self.week * len(stretch) / WEEK_DAYS) - sum(found[day] for day in stretch))
            for place, day in enumerate(unplanned):
                found[day] = (left + place) // len(unplanned)  # even shares that add up to what is left
        return found

    @cached_property
    def due(self) -> int:
        """The contract less absences."""
        absent = sum(minutes for minutes, code in zip(self.worth, self.row.cells, strict=True) if is_absence(code))
        return max(0, self.whole - absent)

    def worked(self, row: Row | None = None) -> int:
        """In the cells of this row, or of a changed one. Training and HOL count."""
        row = row or self.row
        return sum(spell.minutes for spell in paid_spells(row.cells, self.settings, training=row.training))

    @property
    def extra_a_week(self) -> int:
        """A casual may be needed for as much as a full-timer works, unless their own Max extra hours says less."""
        if self.is_casual and not self.terms.sets("max_extra_minutes"):
            return max(self._full_time, self.settings.max_extra_minutes)
        return self.settings.max_extra_minutes

    @property
    def week_in_whole_shifts(self) -> int:
        """Forty hours of twelves take some weeks of 48, and that is no overtime."""
        return math.ceil(self.week / self.usual_shift) * self.usual_shift

    @property
    def most_a_week(self) -> int:
        """In one pay week."""
        most = max(self.week + self.extra_a_week, self.week_in_whole_shifts)
        return min(most, self.settings.max_week_minutes or most)

    @property
    def most(self) -> int:
        """In the period."""
        extra = self.extra_a_week * len(self.days) // WEEK_DAYS
        rounding = 0 if self.is_casual else self.one_shift - 1
        return self.due + max(extra, rounding)

    @property
    def limits(self) -> Settings:
        """Their rules, with the contract's weekly limit among them."""
        return replace(self.settings, max_week_minutes=self.most_a_week)
