"""The patterns of working days and days off that a line may follow."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import combinations, permutations

from ...model import rules
from ...model.clock import DAY, HOUR, SATURDAY, WEEK_DAYS, cyclic_runs
from ...model.codes import OFF, Duty
from ...model.contract import USUAL_FULL_TIME
from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from ...model.settings import Settings

MOST_DAYS_A_WEEK = 5
_DUTY_COUNTS = range(CYCLE_WEEKS, CYCLE_WEEKS * MOST_DAYS_A_WEEK + 1)
_TWO_TWO_THREE = (0, 1, 4, 5, 6, 9, 10)
_FULL_TIME = CYCLE_WEEKS * USUAL_FULL_TIME
_MIDDAY = 12 * HOUR
_RULES_OF_DAYS = tuple(rule for rule in rules.RULES if rule.by_days_alone)

Days = frozenset[int]


@dataclass(frozen=True)
class Pattern:
    days: Days
    part_time: bool

    @cached_property
    def runs(self) -> list[range]:
        return cyclic_runs(self.days, CYCLE_DAYS)

    @property
    def uneven(self) -> bool:
        """One week has a day more than the other, and it is not two-two-three."""
        return len(self.days) % CYCLE_WEEKS != 0 and self.days not in _two_two_threes()

    def average_lengths(self, settings: Settings) -> tuple[float, float]:
        """The least average shift that makes up the hours, and the average that is a shift too many."""
        if self.part_time:
            return 0, DAY
        most = max(settings.period_minutes, _FULL_TIME)
        return settings.period_minutes / len(self.days), most / max(len(self.days) - 1, 1)

    def mean_length(self, length: int, settings: Settings) -> float:
        """The average duty of a line that has shifts of one length, and its training."""
        beyond_a_shift = settings.training_days * (settings.training_length.beside(length) - length)
        return (len(self.days) * length + beyond_a_shift) / len(self.days)

    def as_day_shifts(self, length: int) -> list[str]:
        """A line on this pattern, for asking the rules."""
        hours_before_midday = length // HOUR // 2
        code = Duty(_MIDDAY - hours_before_midday * HOUR, length).code
        return [code if day in self.days else OFF for day in range(CYCLE_DAYS)]


@lru_cache(maxsize=64)
def patterns(
    full_time_lengths: frozenset[int], part_time: bool, settings: Settings, first_weekday: int
) -> list[Pattern]:
    """Days off are the same in both weeks, unless the hours take an odd number of shifts or weekends are limited."""
    found = list(_full_time(full_time_lengths, settings, first_weekday))
    if part_time:
        found += _part_time(settings, first_weekday)
    return [pattern for pattern in dict.fromkeys(found) if _is_legal(pattern, settings, first_weekday)]


def weekends_of(first_weekday: int) -> list[Days]:
    """Each Saturday of the cycle, with its Sunday."""
    saturdays = range((SATURDAY - first_weekday) % WEEK_DAYS, CYCLE_DAYS, WEEK_DAYS)
    return [frozenset((saturday, (saturday + 1) % CYCLE_DAYS)) for saturday in saturdays]


def most_days_in_a_week(days: Iterable[int]) -> int:
    """Of these days of the cycle, how many fall in its fuller week."""
    return max(Counter(day // WEEK_DAYS for day in days).values(), default=0)


def _full_time(lengths: frozenset[int], settings: Settings, first_weekday: int) -> Iterator[Pattern]:
    def duties_needed(length: int) -> int:
        training = settings.training_days * settings.training_length.beside(length)
        return settings.training_days + math.ceil((settings.period_minutes - training) / length)

    just_enough = set(map(duties_needed, lengths))
    for duties in _DUTY_COUNTS:
        if not lengths or (duties % CYCLE_WEEKS and duties not in just_enough):
            continue
        any_days = Pattern(frozenset(range(duties)), part_time=False)
        least, too_long = any_days.average_lengths(settings)
        means = [any_days.mean_length(length, settings) for length in lengths]
        if max(means) >= least and min(means) < too_long:
            yield from (Pattern(days, part_time=False) for days in _with_duties(duties, settings, first_weekday))


def _part_time(settings: Settings, first_weekday: int) -> Iterator[Pattern]:
    for duties in _DUTY_COUNTS:
        # Three and five duties leave room for training beside a weekend-only shift.
        if duties % CYCLE_WEEKS == 0 or duties <= MOST_DAYS_A_WEEK:
            options = (Pattern(days, part_time=True) for days in _with_duties(duties, settings, first_weekday))
            yield from (pattern for pattern in options if len(pattern.runs) <= CYCLE_WEEKS)


def _with_duties(duties: int, settings: Settings, first_weekday: int) -> list[Days]:
    if duties % CYCLE_WEEKS == 0:
        found = _same_each_week(duties)
        if settings.steady_share is not None:
            found += _with_one_break_moved(found)
    else:
        one_less = [days - {day} for days in _same_each_week(duties + 1) for day in sorted(days)]
        found = [days for days in one_less if len(cyclic_runs(days, CYCLE_DAYS)) <= CYCLE_WEEKS]
    if duties == len(_TWO_TWO_THREE):
        found += _two_two_threes()
    if settings.max_weekends is not None:
        found += _one_weekend_off(duties, first_weekday)
    return found


@cache
def _two_two_threes() -> list[Days]:
    return [frozenset((day + turn) % CYCLE_DAYS for day in _TWO_TWO_THREE) for turn in range(CYCLE_DAYS)]


def _same_each_week(duties: int) -> list[Days]:
    weeks = combinations(range(WEEK_DAYS), duties // CYCLE_WEEKS)
    return [frozenset(day for day in range(CYCLE_DAYS) if day % WEEK_DAYS in week) for week in weeks]


def _with_one_break_moved(weekly: list[Days]) -> list[Days]:
    """Six days and four, in place of five and five. Steady squads can rarely fill a fortnight without them."""
    found = []
    for runs in (cyclic_runs(days, CYCLE_DAYS) for days in weekly):
        if len(runs) != CYCLE_WEEKS:
            continue
        for longer, shorter in permutations(runs):
            days = frozenset(day % CYCLE_DAYS for day in (*longer, longer.stop, *shorter[1:]))
            if len(shorter) > 1 and most_days_in_a_week(days) == len(longer):
                found.append(days)
    return found


@cache
def _one_weekend_off(duties: int, first_weekday: int) -> list[Days]:
    """Those that work one weekend of the two, in up to three runs."""
    found = []
    for weekend_off, other_weekend in permutations(weekends_of(first_weekday)):
        other_days = [day for day in range(CYCLE_DAYS) if day not in weekend_off]
        for days in map(frozenset, combinations(other_days, duties)):
            is_even = most_days_in_a_week(days) <= min(MOST_DAYS_A_WEEK, duties // CYCLE_WEEKS + 1)
            if is_even and days & other_weekend and len(cyclic_runs(days, CYCLE_DAYS)) <= CYCLE_WEEKS + 1:
                found.append(days)
    return found


def _is_legal(pattern: Pattern, settings: Settings, first_weekday: int) -> bool:
    if len(pattern.days) <= settings.training_days:
        return False
    return not rules.cycle_breaches(pattern.as_day_shifts(HOUR), settings, first_weekday, _RULES_OF_DAYS)
