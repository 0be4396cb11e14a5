"""What a roster must achieve, and the bands and routes that it is made of.

A band is the shifts of one length that start close enough together for one squad. A route gives a
squad's band, training or day off for each of the 14 days. Rest is judged between whole bands, so it
holds however the squad is later split over their starts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from operator import lt

from ...model.clock import DAY, HOUR, PERIOD_DAYS, SATURDAY
from ...model.codes import OFF, TRAINING, Duty
from ...model.demand import Demand
from ...model.pay import Tariff
from ...model.rules import SQUAD_SPREAD
from ...model.settings import Settings
from ...model.shifts import LONGEST_PART_TIME, Scheme, Shift
from .patterns import Pattern, patterns

DAY_OFF, TRAIN = -1, -2
Route = tuple[int, ...]
Cell = tuple[int, int]  # a day and a band

# Preferences, in billable hours per guard. They are small enough to cost almost nothing.
_NOT_MONDAY = 1.0
_BAND_CHANGE = 0.05
_UNEVEN_WEEKS = 2.0
_HEAD = 0.05
_MOST_OVERLAPPING_BANDS = 6


@dataclass(frozen=True)
class Band:
    """One band on one day."""

    shifts: tuple[Shift, ...]

    @cached_property
    def length(self) -> int:
        return self.shifts[0].length

    @cached_property
    def first_start(self) -> int:
        return min(shift.start for shift in self.shifts)

    @cached_property
    def last_end(self) -> int:
        return max(shift.end for shift in self.shifts)


@dataclass(frozen=True)
class Brief:
    minimum: Demand
    target: Demand
    scheme: Scheme
    settings: Settings
    # Set in a hiring freeze: the roster has exactly this many guards, and may fall short.
    force: int | None = None
    # Whether a line may make up its hours from shifts of different lengths.
    mixed: bool = True

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff(self.settings, self.minimum.first_weekday)

    @cached_property
    def patterns(self) -> list[Pattern]:
        found = patterns(self.scheme.shifts, self.settings)
        return [pattern for pattern in found if lt(*self.average_lengths(pattern))]

    @cached_property
    def full_time_lengths(self) -> set[int]:
        return {shift.length for shift in self.scheme.shifts if not shift.part_time}

    def average_lengths(self, pattern: Pattern) -> tuple[float, float]:
        """The least average shift on this pattern, and the least that is too long."""
        least, too_long = pattern.average_lengths(self.settings)
        if self.mixed or pattern.part_time:
            return least, too_long
        fitting = [length for length in self.full_time_lengths if least <= length < too_long]
        return min(fitting, default=1), max(fitting, default=0) + 1e-6

    @cached_property
    def cells(self) -> dict[Cell, Band]:
        """Each band on each day that any of its shifts runs."""
        bands = list(self._bands(overlap=True))
        if len(bands) > _MOST_OVERLAPPING_BANDS:
            bands = list(self._bands(overlap=False))
        return {
            (day, index): Band(today)
            for day in range(PERIOD_DAYS)
            for index, band in enumerate(bands)
            if (today := tuple(shift for shift in band if self.minimum.weekday(day) in shift.weekdays))
        }

    @cached_property
    def steps_on(self) -> list[list[int]]:
        """Each day's bands."""
        return [[band for on, band in self.cells if on == day] for day in range(PERIOD_DAYS)]

    def _bands(self, overlap: bool) -> Iterator[list[Shift]]:
        for length in sorted({shift.length for shift in self.scheme.shifts}):
            shifts = sorted(shift for shift in self.scheme.shifts if shift.length == length)
            # Narrow enough that a hold-over leaves rest before the same band's next day.
            room = DAY - length - self.settings.min_rest - self.settings.max_hold * HOUR
            width, reached = min(max(room, 0), SQUAD_SPREAD), -1
            for first in shifts:
                band = [shift for shift in shifts if 0 <= shift.start - first.start <= width]
                if (band[-1] if overlap else first).start > reached:
                    reached = band[-1].start
                    yield band

    def may_train(self, day: int) -> bool:
        return self.minimum.weekday(day) < SATURDAY

    def spare_rest(self, day: int, today: int, tomorrow: int, training: int) -> int:
        """Minutes of rest beyond the least allowed, between two consecutive days' duties."""
        start = self.settings.training_start
        end = start + training if today == TRAIN else self.cells[day % PERIOD_DAYS, today].last_end
        if tomorrow != TRAIN:
            start = self.cells[(day + 1) % PERIOD_DAYS, tomorrow].first_start
        return DAY + start - end - self.settings.min_rest

    def safe_hold(self, day: int, today: int, tomorrow: int) -> int:
        """Hours of hold-over that leave enough rest."""
        most = self.settings.max_hold
        return most if tomorrow == DAY_OFF else min(most, self.spare_rest(day, today, tomorrow, 0) // HOUR)

    def lengths(self, first_day: int, steps: Sequence[int]) -> list[int]:
        """Minutes worked on each day with a duty."""
        days = [(day % PERIOD_DAYS, step) for day, step in enumerate(steps, first_day) if step != DAY_OFF]
        longest = max((self.cells[cell].length for cell in days if cell[1] != TRAIN), default=0)
        return [longest if cell[1] == TRAIN else self.cells[cell].length for cell in days]

    def rested(self, first_day: int, steps: Sequence[int], training: int) -> bool:
        return all(
            DAY_OFF in pair or self.spare_rest(day, *pair, training) >= 0
            for day, pair in enumerate(pairwise(steps), first_day)
        )

    def pattern_of(self, route: Route) -> Pattern:
        days = frozenset(day for day, step in enumerate(route) if step != DAY_OFF)
        return Pattern(days, max(self.lengths(0, route)) <= LONGEST_PART_TIME)

    @cached_property
    def allows(self) -> Callable[[Route], bool]:
        """Whether a route keeps every rule."""
        return cache(self._keeps_rules)

    def _keeps_rules(self, route: Route) -> bool:
        if route.count(TRAIN) != self.settings.training_days or max(route) < 0:
            return False
        for day, step in enumerate(route):
            if not (self.may_train(day) if step == TRAIN else step == DAY_OFF or (day, step) in self.cells):
                return False
        lengths = self.lengths(0, route)
        part_time = {length <= LONGEST_PART_TIME for length in lengths}
        pattern = self.pattern_of(route)
        least, too_long = self.average_lengths(pattern)
        return (
            len(part_time) == 1
            and pattern in self.patterns
            and least <= sum(lengths) / len(lengths) < too_long
            and self.rested(0, (*route, route[0]), max(lengths))
        )

    def dislike(self, first_day: int, steps: Sequence[int]) -> float:
        """The price of training away from Monday and of changing band between two days off."""
        off_monday = sum(s == TRAIN and self.minimum.weekday(d) > 0 for d, s in enumerate(steps, first_day))
        bands = [step for step in steps if step != TRAIN]
        changes = sum(a != b and DAY_OFF not in (a, b) for a, b in pairwise(bands))
        return _NOT_MONDAY * off_monday + _BAND_CHANGE * changes

    def pattern_dislike(self, pattern: Pattern) -> float:
        return _HEAD + _UNEVEN_WEEKS * pattern.uneven

    def cost_beside_shifts(self, first_day: int, steps: Sequence[int]) -> float:
        """What a guard on these days costs in training and weekly overtime."""
        lengths, weekly = self.lengths(first_day, steps), self.settings.weekly_overtime
        training = steps.count(TRAIN) * max(lengths) / HOUR
        if not weekly or sum(sorted(lengths)[-5:]) <= weekly:
            return training
        codes, shifts = [OFF] * PERIOD_DAYS, 0.0
        for day, step in enumerate(steps, first_day):
            day %= PERIOD_DAYS
            if step == TRAIN:
                codes[day] = TRAINING
            elif step != DAY_OFF:
                shift = self.cells[day, step].shifts[0]
                codes[day] = Duty(shift.start, shift.length).code
                shifts += self.tariff.shift(day, shift)
        return self.tariff.line(codes, self.scheme) - shifts
