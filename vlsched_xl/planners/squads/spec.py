"""Which routes may be part of a roster."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from ...model import rules
from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING
from ...model.period import CYCLE_DAYS
from ...model.rules.rest import spare_rest_overnight
from ...model.rules.weekly_hours import spare_minutes, spells_by_week
from ...model.shifts import LONGEST_PART_TIME
from ...model.timeline import TRAINING_WEEKDAYS, Timeline, spells_of
from .aims import Aims
from .bands import DAY_OFF, TRAIN, Band, BandDay, Grouping, Route, Window, band_days, grouping_of
from .patterns import Pattern, patterns

# Bands keep these in their own terms: `spare_rest`, and `hold_limits`.
RULES_OF_BANDS = (rules.REST, rules.HOLD_OVER)


@dataclass(frozen=True)
class RosterSpec(Aims):
    """The aims, in the search's own terms: patterns, bands and windows."""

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
        lengths = [shift.length for shift in self.scheme.shifts if shift.part_time == pattern.part_time]
        if not self.mixed and not pattern.part_time:
            lengths = [length for length in lengths if self.mean_length(pattern, length) >= least]
        return self.keeps_rules_of_shifts(pattern.as_day_shifts(min(lengths)))

    def training(self, longest_shift: int) -> int:
        """Minutes in the training day of someone with this shift."""
        return self.settings.training_length.beside(longest_shift)

    def training_beside(self, first_day: int, steps: Sequence[int]) -> int:
        """Minutes in the training day of someone who works these steps."""
        return self.training(self.longest(first_day, steps))

    def mean_length(self, pattern: Pattern, length: int) -> float:
        """The average duty of a line that has shifts of one length, and its training."""
        return pattern.mean_length(length, self.settings)

    def average_lengths(self, pattern: Pattern) -> tuple[float, float]:
        """The least average duty on this pattern, and the least that is too long."""
        least, too_long = pattern.average_lengths(self.settings)
        if self.mixed or pattern.part_time:
            return least, too_long
        means = (self.mean_length(pattern, length) for length in self.full_time_lengths)
        fitting = [mean for mean in means if least <= mean < too_long]
        # With no length that fits, the range is empty.
        return min(fitting, default=1), max(fitting, default=0) + 1e-6

    @cached_property
    def _grouping(self) -> Grouping:
        return grouping_of(self.scheme, self.settings, steady=self.steady_share is not None)

    @cached_property
    def bands(self) -> dict[BandDay, Band]:
        """Each band on each day that any of its shifts runs."""
        found = {}
        for day in range(CYCLE_DAYS):
            for band, shifts in enumerate(self._grouping.bands):
                if today := tuple(shift for shift in shifts if self.minimum.weekday(day) in shift.weekdays):
                    found[day, band] = Band(today)
        return found

    @cached_property
    def closed_bands(self) -> frozenset[BandDay]:
        """Those that would only make up a guard's hours, since no post is open."""
        return frozenset(
            (day, number)
            for (day, number), band in self.bands.items()
            if self.minimum.is_closed(day * DAY + band.first_start, day * DAY + band.last_end)
        )

    @property
    def windows(self) -> list[Window]:
        """The sets of bands that a run of days must stay within. Without Steady shifts there is one, of all."""
        return self._grouping.windows

    def windows_of(self, steps: Sequence[int]) -> list[int]:
        """The numbers of those that hold all these steps."""
        bands = {step for step in steps if step >= 0}
        return [number for number, window in enumerate(self.windows) if bands <= window]

    def is_steady(self, route: Route) -> bool:
        """Whether it keeps to one window throughout."""
        return bool(self.windows_of(route))

    @cached_property
    def steps_on(self) -> list[list[int]]:
        """Each day's bands."""
        return [[band for on, band in self.bands if on == day] for day in range(CYCLE_DAYS)]

    def may_train(self, day: int) -> bool:
        """Whether training may fall on this day of the cycle."""
        return self.minimum.weekday(day) in TRAINING_WEEKDAYS

    def spare_rest(self, day: int, today: int, tomorrow: int, training: int) -> int:
        """Minutes of rest beyond the least allowed, between two consecutive days' steps."""
        course = self.settings.training_start
        end = course + training if today == TRAIN else self.bands[day % CYCLE_DAYS, today].last_end
        start = course if tomorrow == TRAIN else self.bands[(day + 1) % CYCLE_DAYS, tomorrow].first_start
        return spare_rest_overnight(end, start, self.settings.min_rest)

    def rested_hold(self, day: int, today: int, tomorrow: int) -> int:
        """Hours of hold-over that leave enough rest."""
        most = self.settings.max_hold
        return most if tomorrow == DAY_OFF else min(most, self.spare_rest(day, today, tomorrow, training=0) // HOUR)

    def hold_limits(self, route: Route) -> dict[int, int]:
        """For each day on post, the hours of hold-over that keep every rule, even if all of them are worked."""
        limits = {day: self.rested_hold(day, band, route[(day + 1) % CYCLE_DAYS]) for day, band in band_days(route)}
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

    def longest(self, first_day: int, steps: Sequence[int]) -> int:
        """Minutes in the longest shift; 0 where there is none."""
        return max((self.bands[band_day].length for band_day in band_days(steps, first_day)), default=0)

    def lengths(self, first_day: int, steps: Sequence[int]) -> list[int]:
        """Minutes worked on each day with a duty."""
        training = self.training_beside(first_day, steps)
        days = [(day % CYCLE_DAYS, step) for day, step in enumerate(steps, first_day) if step != DAY_OFF]
        return [training if step == TRAIN else self.bands[day, step].length for day, step in days]

    def rested(self, first_day: int, steps: Sequence[int], training: int) -> bool:
        """Whether any split of these days' bands leaves enough rest."""
        return all(
            DAY_OFF in (today, tomorrow) or self.spare_rest(day, today, tomorrow, training) >= 0
            for day, (today, tomorrow) in enumerate(pairwise(steps), first_day)
        )

    def pattern_of(self, route: Route) -> Pattern:
        """Its working days."""
        days = frozenset(day for day, step in enumerate(route) if step != DAY_OFF)
        return Pattern(days, part_time=self.longest(0, route) <= LONGEST_PART_TIME)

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
        pattern, longest = self.pattern_of(route), self.longest(0, route)
        if pattern not in self._pattern_set or not self.has_its_hours(pattern, sum(self.lengths(0, route))):
            return False
        shortest = min(self.bands[band_day].length for band_day in band_days(route))
        mixes_part_and_full_time = shortest <= LONGEST_PART_TIME < longest
        return (
            not mixes_part_and_full_time
            and all(self._is_in_one_window(route, run) for run in pattern.runs)
            and self.rested(0, (*route, route[0]), self.training(longest))
            and self.keeps_rules_of_shifts(self.codes(0, route))
        )

    def _is_in_one_window(self, route: Route, run: range) -> bool:
        return bool(self.windows_of([route[day % CYCLE_DAYS] for day in run]))

    @cached_property
    def _pattern_set(self) -> frozenset[Pattern]:
        return frozenset(self.patterns)

    def has_its_hours(self, pattern: Pattern, minutes: int) -> bool:
        """Whether a line on this pattern has enough with these minutes, and no whole shift too many."""
        least, too_long = self.average_lengths(pattern)
        return least - 1e-9 <= minutes / len(pattern.days) < too_long
