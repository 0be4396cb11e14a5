"""What a roster must achieve, and the bands and routes that it is made of.

A band is the shifts of one length that start close enough together for one squad. A route gives a
squad's band, training or day off for each day of the cycle. Rest is judged between whole bands, so it
holds however the squad is later split over their starts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ...model import rules
from ...model.clock import HOUR, SATURDAY
from ...model.codes import OFF, TRAINING, Duty
from ...model.demand import Demand
from ...model.pay import Tariff
from ...model.period import CYCLE_DAYS
from ...model.rules.nights import is_night
from ...model.rules.rest import spare_rest_overnight
from ...model.rules.weekly_hours import spare_minutes, spells_by_week
from ...model.settings import Settings
from ...model.shifts import LONGEST_PART_TIME, Scheme, Shift
from ...model.timeline import Timeline, spells_of
from .patterns import MOST_DAYS_A_WEEK, Pattern, patterns
from .tuning import Tuning

# The steps of a route that are no band.
DAY_OFF, TRAIN = -1, -2
Route = tuple[int, ...]
BandDay = tuple[int, int]  # a day of the cycle, and a band

SQUAD_SPREAD = 2 * HOUR
_MOST_OVERLAPPING_BANDS = 6
# Bands keep these in their own terms: `spare_rest`, and `hold_limits`.
RULES_OF_BANDS = (rules.REST, rules.HOLD_OVER)

# Preferences, in billable hours per guard. They are small enough to cost almost nothing.
_NOT_MONDAY = 1.0
_BAND_CHANGE = 0.05
_UNEVEN_WEEKS = 2.0
_HEAD = 0.05


def is_training_weekday(weekday: int) -> bool:
    """Monday to Friday."""
    return weekday < SATURDAY


class SquadSizes(NamedTuple):
    low: int
    high: int

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def nearest(self, size: float) -> float:
        """The allowed size that is nearest to this one."""
        return min(max(size, self.low), self.high)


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

    @cached_property
    def code(self) -> str:
        """The shift that stands for the band when the rules are asked: a night, if it has one."""
        return max((Duty(shift.start, shift.length) for shift in self.shifts), key=is_night).code


@dataclass(frozen=True)
class RosterSpec:
    minimum: Demand
    target: Demand
    scheme: Scheme
    settings: Settings
    # Set in a hiring freeze: the roster has exactly this many guards, and may fall short.
    force: int | None = None
    # Whether a line may make up its hours from shifts of different lengths.
    mixed: bool = True
    tuning: Tuning = field(default_factory=Tuning)

    def with_settings(self, **values: Any) -> "RosterSpec":
        """The same problem under other settings."""
        return replace(self, settings=replace(self.settings, **values))

    def frozen(self) -> "RosterSpec":
        """The same problem in a hiring freeze, with exactly the guards that are available."""
        return replace(self, force=self.settings.guards_available)

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff(self.settings, self.minimum.first_weekday)

    @cached_property
    def squad_sizes(self) -> SquadSizes:
        settings, usual = self.settings, SquadSizes(*self.tuning.usual_sizes)
        high = settings.squad_max or max(usual.high, settings.squad_min or 0)
        # Under a low maximum, sizes need some room to vary.
        low = settings.squad_min or max(1, min(usual.low, high - 2))
        return SquadSizes(low, high)

    @cached_property
    def full_time_lengths(self) -> frozenset[int]:
        return frozenset(shift.length for shift in self.scheme.shifts if not shift.part_time)

    @cached_property
    def patterns(self) -> list[Pattern]:
        """Those on which this scheme's shifts can make a legal line."""
        has_part_time = any(shift.part_time for shift in self.scheme.shifts)
        found = patterns(self.full_time_lengths, has_part_time, self.settings, self.minimum.first_weekday)
        return [pattern for pattern in found if self._can_be_filled(pattern)]

    def _can_be_filled(self, pattern: Pattern) -> bool:
        least, too_long = self.average_lengths(pattern)
        if least >= too_long:
            return False
        shortest = min(shift.length for shift in self.scheme.shifts if shift.part_time == pattern.part_time)
        if not self.mixed:
            shortest = max(shortest, round(least))
        return self.keeps_rules_of_shifts(pattern.as_day_shifts(shortest))

    def average_lengths(self, pattern: Pattern) -> tuple[float, float]:
        """The least average shift on this pattern, and the least that is too long."""
        least, too_long = pattern.average_lengths(self.settings)
        if self.mixed or pattern.part_time:
            return least, too_long
        fitting = [length for length in self.full_time_lengths if least <= length < too_long]
        return min(fitting, default=1), max(fitting, default=0) + 1e-6

    @cached_property
    def bands(self) -> dict[BandDay, Band]:
        """Each band on each day that any of its shifts runs."""
        grouped = list(self._grouped_shifts(overlap=True))
        if len(grouped) > _MOST_OVERLAPPING_BANDS:
            grouped = list(self._grouped_shifts(overlap=False))
        found = {}
        for day in range(CYCLE_DAYS):
            for band, shifts in enumerate(grouped):
                if today := tuple(shift for shift in shifts if self.minimum.weekday(day) in shift.weekdays):
                    found[day, band] = Band(today)
        return found

    @cached_property
    def steps_on(self) -> list[list[int]]:
        """Each day's bands."""
        return [[band for on, band in self.bands if on == day] for day in range(CYCLE_DAYS)]

    def _grouped_shifts(self, overlap: bool) -> Iterator[list[Shift]]:
        for length in sorted({shift.length for shift in self.scheme.shifts}):
            shifts = sorted(shift for shift in self.scheme.shifts if shift.length == length)
            # Narrow enough that a hold-over leaves rest before the same band's next day.
            room = spare_rest_overnight(length + self.settings.max_hold * HOUR, 0, self.settings.min_rest)
            width = min(max(room, 0), SQUAD_SPREAD)
            reached = -1
            for first in shifts:
                band = [shift for shift in shifts if 0 <= shift.start - first.start <= width]
                must_be_new = band[-1] if overlap else first
                if must_be_new.start > reached:
                    reached = band[-1].start
                    yield band

    def may_train(self, day: int) -> bool:
        """Whether training may fall on this day of the cycle."""
        return is_training_weekday(self.minimum.weekday(day))

    def spare_rest(self, day: int, today: int, tomorrow: int, training: int) -> int:
        """Minutes of rest beyond the least allowed, between two consecutive days' steps."""
        course = self.settings.training_start
        end = course + training if today == TRAIN else self.bands[day % CYCLE_DAYS, today].last_end
        start = course if tomorrow == TRAIN else self.bands[(day + 1) % CYCLE_DAYS, tomorrow].first_start
        return spare_rest_overnight(end, start, self.settings.min_rest)

    def rested_hold(self, day: int, today: int, tomorrow: int) -> int:
        """Hours of hold-over that leave enough rest."""
        most = self.settings.max_hold
        return most if tomorrow == DAY_OFF else min(most, self.spare_rest(day, today, tomorrow, 0) // HOUR)

    def hold_limits(self, route: Route) -> dict[int, int]:
        """For each day on post, the hours of hold-over that keep every rule, even if all of them are worked."""
        limits = {}
        for day, step in enumerate(route):
            if step >= 0:
                limits[day] = self.rested_hold(day, step, route[(day + 1) % CYCLE_DAYS])
        most_a_week = rules.HOURS_A_WEEK.limit(self.settings)
        if most_a_week is None:
            return limits
        for week in spells_by_week(Timeline(spells_of(self.codes(0, route), self.settings))).values():
            hours_left = spare_minutes(week, most_a_week) // HOUR
            days = sorted((spell.day for spell in week if spell.on_post), key=limits.__getitem__)
            for index, day in enumerate(days):
                limits[day] = min(limits[day], hours_left // (len(days) - index))
                hours_left -= limits[day]
        return limits

    def codes(self, first_day: int, steps: Sequence[int]) -> list[str]:
        """A line with these steps, and with days off for the rest of the cycle."""
        codes = [OFF] * CYCLE_DAYS
        for day, step in enumerate(steps, first_day):
            if step == TRAIN:
                codes[day % CYCLE_DAYS] = TRAINING
            elif step != DAY_OFF:
                codes[day % CYCLE_DAYS] = self.bands[day % CYCLE_DAYS, step].code
        return codes

    @cached_property
    def rules_of_shifts(self) -> list[rules.Rule]:
        """The rules in force that neither patterns nor bands keep, so that each block and route must be asked."""
        return [rule for rule in rules.in_force(self.settings) if not rule.by_days_alone and rule not in RULES_OF_BANDS]

    def keeps_rules_of_shifts(self, codes: Sequence[str]) -> bool:
        """Whether a repeating line keeps `rules_of_shifts`."""
        if not self.rules_of_shifts:
            return True
        return not rules.cycle_breaches(codes, self.settings, self.minimum.first_weekday, self.rules_of_shifts)

    def lengths(self, first_day: int, steps: Sequence[int]) -> list[int]:
        """Minutes worked on each day with a duty."""
        days = [(day % CYCLE_DAYS, step) for day, step in enumerate(steps, first_day) if step != DAY_OFF]
        longest = max((self.bands[day, step].length for day, step in days if step != TRAIN), default=0)
        return [longest if step == TRAIN else self.bands[day, step].length for day, step in days]

    def rested(self, first_day: int, steps: Sequence[int], training: int) -> bool:
        """Whether any split of these days' bands leaves enough rest."""
        return all(
            DAY_OFF in (today, tomorrow) or self.spare_rest(day, today, tomorrow, training) >= 0
            for day, (today, tomorrow) in enumerate(pairwise(steps), first_day)
        )

    def pattern_of(self, route: Route) -> Pattern:
        """Its working days."""
        days = frozenset(day for day, step in enumerate(route) if step != DAY_OFF)
        return Pattern(days, part_time=max(self.lengths(0, route)) <= LONGEST_PART_TIME)

    @cached_property
    def allows(self) -> Callable[[Route], bool]:
        """Whether a route keeps every rule."""
        return cache(self._keeps_rules)

    def _is_offered(self, day: int, step: int) -> bool:
        if step == TRAIN:
            return self.may_train(day)
        return step == DAY_OFF or (day, step) in self.bands

    def _keeps_rules(self, route: Route) -> bool:
        if route.count(TRAIN) != self.settings.training_days or max(route) < 0:
            return False
        if not all(map(self._is_offered, range(CYCLE_DAYS), route)):
            return False
        lengths = self.lengths(0, route)
        mixes_part_and_full_time = min(lengths) <= LONGEST_PART_TIME < max(lengths)
        pattern = self.pattern_of(route)
        least, too_long = self.average_lengths(pattern)
        return (
            not mixes_part_and_full_time
            and pattern in self.patterns
            and least <= sum(lengths) / len(lengths) < too_long
            and self.rested(0, (*route, route[0]), max(lengths))
            and self.keeps_rules_of_shifts(self.codes(0, route))
        )

    def dislike(self, first_day: int, steps: Sequence[int]) -> float:
        """The price of training away from Monday and of changing band between two days off."""
        off_monday = sum(step == TRAIN and self.minimum.weekday(day) > 0 for day, step in enumerate(steps, first_day))
        bands = [step for step in steps if step != TRAIN]
        changes = sum(one != other and DAY_OFF not in (one, other) for one, other in pairwise(bands))
        return _NOT_MONDAY * off_monday + _BAND_CHANGE * changes

    def pattern_dislike(self, pattern: Pattern) -> float:
        """The price of one more guard, and of weeks that differ."""
        return _HEAD + _UNEVEN_WEEKS * pattern.uneven

    def cost_beside_shifts(self, first_day: int, steps: Sequence[int]) -> float:
        """What a guard on these days costs in training and weekly overtime."""
        lengths, weekly = self.lengths(first_day, steps), self.settings.weekly_overtime
        longest_week = sum(sorted(lengths)[-MOST_DAYS_A_WEEK:])
        if not weekly or longest_week <= weekly:
            return steps.count(TRAIN) * max(lengths) / HOUR
        codes, shifts = self.codes(first_day, steps), 0.0
        for day, step in enumerate(steps, first_day):
            if step >= 0:
                shift = self.bands[day % CYCLE_DAYS, step].shifts[0]
                codes[day % CYCLE_DAYS] = Duty(shift.start, shift.length).code
                shifts += self.tariff.shift(day % CYCLE_DAYS, shift)
        return self.tariff.line(codes, self.scheme) - shifts
