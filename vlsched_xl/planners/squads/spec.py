"""What a roster must achieve, and which routes may be part of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from ...model import rules
from ...model.clock import DAY, HOUR, SATURDAY
from ...model.codes import OFF, TRAINING, Duty
from ...model.demand import Demand
from ...model.pay import Tariff
from ...model.period import CYCLE_DAYS
from ...model.roster import headcount
from ...model.rules.rest import spare_rest_overnight
from ...model.rules.weekly_hours import spare_minutes, spells_by_week
from ...model.settings import Settings
from ...model.shifts import LONGEST_PART_TIME, Scheme, Shift
from ...model.timeline import Timeline, spells_of
from .bands import DAY_OFF, TRAIN, Band, BandDay, Route, Window, bands_of
from .patterns import MOST_DAYS_A_WEEK, Pattern, patterns
from .tuning import Tuning

# Bands keep these in their own terms: `spare_rest`, and `hold_limits`.
RULES_OF_BANDS = (rules.REST, rules.HOLD_OVER)


def is_training_weekday(weekday: int) -> bool:
    """Monday to Friday."""
    return weekday < SATURDAY


# One build makes dozens of specs under the same settings.
_tariff = lru_cache(maxsize=8)(Tariff)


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
class RosterSpec:
    minimum: Demand
    target: Demand
    scheme: Scheme
    settings: Settings
    # The minimum with the allowance that must be held without hold-overs.
    reserve: Demand | None = None
    # Set in a hiring freeze: the roster has exactly this many guards, and may fall short.
    force: int | None = None
    # Whether a line may make up its hours from shifts of different lengths.
    mixed: bool = True
    # How many people Staff puts in each squad, from A to the last that it names.
    named_sizes: tuple[int, ...] = ()
    tuning: Tuning = field(default_factory=Tuning)

    def with_settings(self, **values: Any) -> "RosterSpec":
        """The same problem under other settings."""
        return replace(self, settings=replace(self.settings, **values))

    def frozen(self) -> "RosterSpec":
        """The same problem in a hiring freeze, with exactly the guards that are available."""
        return replace(self, force=self.settings.guards_available)

    @cached_property
    def tariff(self) -> Tariff:
        return _tariff(self.settings, self.minimum.first_weekday)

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
        lengths = [shift.length for shift in self.scheme.shifts if shift.part_time == pattern.part_time]
        if not self.mixed and not pattern.part_time:
            lengths = [length for length in lengths if self.mean_length(pattern, length) >= least]
        return self.keeps_rules_of_shifts(pattern.as_day_shifts(min(lengths)))

    def training(self, longest_shift: int) -> int:
        """Minutes in the training day of someone with this shift."""
        return self.settings.training_length.beside(longest_shift)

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
        return min(fitting, default=1), max(fitting, default=0) + 1e-6

    @property
    def steady_share(self) -> float | None:
        """None where lines need not be steady. A scheme of very many shifts is so only once it has been thinned out."""
        return self.settings.steady_share if len(self.scheme.shifts) <= self.tuning.most_steady_shifts else None

    @cached_property
    def _grouped(self) -> tuple[list[list[Shift]], list[Window]]:
        return bands_of(self.scheme, self.settings, steady=self.steady_share is not None)

    @cached_property
    def bands(self) -> dict[BandDay, Band]:
        """Each band on each day that any of its shifts runs."""
        found = {}
        for day in range(CYCLE_DAYS):
            for band, shifts in enumerate(self._grouped[0]):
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
        return self._grouped[1]

    def windows_of(self, steps: Sequence[int]) -> list[int]:
        """The numbers of those that hold all these steps."""
        bands = {step for step in steps if step >= 0}
        return [number for number, window in enumerate(self.windows) if bands <= window]

    @cached_property
    def steps_on(self) -> list[list[int]]:
        """Each day's bands."""
        return [[band for on, band in self.bands if on == day] for day in range(CYCLE_DAYS)]

    @property
    def in_the_cells(self) -> Demand:
        """What the cells must hold, hold-overs included."""
        return self.reserve if self.reserve and not self.force else self.minimum

    @cached_property
    def held_by_shifts(self) -> Demand | None:
        """The reserve where it is above the minimum and a shift reaches, and 0 elsewhere. A freeze spends it."""
        if not self.reserve or self.force:
            return None
        spells = ((day * DAY + s.start, day * DAY + s.end, 1) for (day, _), b in self.bands.items() for s in b.shifts)
        slots = zip(self.reserve.people, self.minimum.people, headcount(self.minimum, spells), strict=True)
        people = tuple(reserve if reserve > minimum and shifts else 0 for reserve, minimum, shifts in slots)
        return replace(self.reserve, people=people) if any(people) else None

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

    def longest(self, first_day: int, steps: Sequence[int]) -> int:
        """Minutes in the longest shift; 0 where there is none."""
        on_post = ((day % CYCLE_DAYS, step) for day, step in enumerate(steps, first_day) if step >= 0)
        return max((self.bands[band_day].length for band_day in on_post), default=0)

    def lengths(self, first_day: int, steps: Sequence[int]) -> list[int]:
        """Minutes worked on each day with a duty."""
        training = self.training(self.longest(first_day, steps))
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
        shortest = min(self.bands[day, step].length for day, step in enumerate(route) if step >= 0)
        mixes_part_and_full_time = shortest <= LONGEST_PART_TIME < longest
        return (
            not mixes_part_and_full_time
            and all(self.windows_of([route[day % CYCLE_DAYS] for day in run]) for run in pattern.runs)
            and self.rested(0, (*route, route[0]), self.training(longest))
            and self.keeps_rules_of_shifts(self.codes(0, route))
        )

    @cached_property
    def _pattern_set(self) -> frozenset[Pattern]:
        return frozenset(self.patterns)

    def has_its_hours(self, pattern: Pattern, minutes: int) -> bool:
        """Whether a line on this pattern has enough with these minutes, and no whole shift too many."""
        least, too_long = self.average_lengths(pattern)
        return least - 1e-9 <= minutes / len(pattern.days) < too_long

    def cost_beside_shifts(self, first_day: int, steps: Sequence[int]) -> float:
        """What a guard on these days costs in training and weekly overtime."""
        lengths, weekly = self.lengths(first_day, steps), self.settings.weekly_overtime
        longest_week = sum(sorted(lengths)[-MOST_DAYS_A_WEEK:])
        if not weekly or longest_week <= weekly:
            return steps.count(TRAIN) * self.training(self.longest(first_day, steps)) / HOUR
        codes, shifts = self.codes(first_day, steps), 0.0
        for day, step in enumerate(steps, first_day):
            if step >= 0:
                shift = self.bands[day % CYCLE_DAYS, step].shifts[0]
                codes[day % CYCLE_DAYS] = Duty(shift.start, shift.length).code
                shifts += self.tariff.shift(day % CYCLE_DAYS, shift)
        return self.tariff.line(codes, self.scheme) - shifts
