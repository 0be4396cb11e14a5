"""The patterns of working days and days off that a line may follow."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ...model.clock import HOUR, PERIOD_DAYS, WEEK_DAYS, cyclic_runs
from ...model.rules import LEAST_DAYS_OFF, MOST_DAYS_A_WEEK
from ...model.settings import Settings
from ...model.shifts import Shift

_TWO_TWO_THREE = (0, 1, 4, 5, 6, 9, 10)
_FULL_TIME = 80 * HOUR


@dataclass(frozen=True)
class Pattern:
    days: frozenset[int]
    part_time: bool

    @cached_property
    def runs(self) -> list[range]:
        return cyclic_runs(self.days, PERIOD_DAYS)

    @property
    def uneven(self) -> bool:
        """One week has a day more than the other, and it is not two-two-three."""
        return len(self.days) % 2 == 1 and self.days not in _two_two_threes()

    def average_lengths(self, settings: Settings) -> tuple[float, float]:
        """The least average shift that makes up the hours, and the average that is a shift too many."""
        if self.part_time:
            return 0, 24 * HOUR
        most = max(settings.period_minutes, _FULL_TIME)
        return settings.period_minutes / len(self.days), most / max(len(self.days) - 1, 1)


def _two_two_threes() -> list[frozenset[int]]:
    return [frozenset((d + turn) % PERIOD_DAYS for d in _TWO_TWO_THREE) for turn in range(PERIOD_DAYS)]


def _same_each_week(duties: int) -> list[frozenset[int]]:
    weeks = combinations(range(WEEK_DAYS), duties // 2)
    return [frozenset((*week, *(day + WEEK_DAYS for day in week))) for week in weeks]


def _with_duties(duties: int) -> list[frozenset[int]]:
    if duties % 2 == 0:
        return _same_each_week(duties)
    one_less = [days - {day} for days in _same_each_week(duties + 1) for day in sorted(days)]
    shortened = [days for days in one_less if len(cyclic_runs(days, PERIOD_DAYS)) <= 2]
    return shortened + (_two_two_threes() if duties == len(_TWO_TWO_THREE) else [])


def _legal(pattern: Pattern, settings: Settings) -> bool:
    days_off = cyclic_runs(set(range(PERIOD_DAYS)) - pattern.days, PERIOD_DAYS)
    return (
        all(len(run) >= LEAST_DAYS_OFF for run in days_off)
        and all(len(run) <= settings.max_days_in_a_row for run in pattern.runs)
        and len(pattern.days) > settings.training_days
    )


def patterns(shifts: tuple[Shift, ...], settings: Settings) -> list[Pattern]:
    """Days off are the same in both weeks, unless it takes an odd number of shifts to make up the hours."""
    counts = range(2, 2 * MOST_DAYS_A_WEEK + 1)
    found = []
    if lengths := {shift.length for shift in shifts if not shift.part_time}:
        exact = {-(-settings.period_minutes // length) for length in lengths}
        for duties in (count for count in counts if count % 2 == 0 or count in exact):
            for days in _with_duties(duties):
                least, too_long = (pattern := Pattern(days, False)).average_lengths(settings)
                if max(lengths) >= least and min(lengths) < too_long:
                    found.append(pattern)
    if any(shift.part_time for shift in shifts):
        # Three and five duties leave room for training beside a weekend-only shift.
        sizes = (count for count in counts if count % 2 == 0 or count <= 5)
        found += [Pattern(days, True) for duties in sizes for days in _with_duties(duties)]
        found = [pattern for pattern in found if not pattern.part_time or len(pattern.runs) <= 2]
    return [pattern for pattern in dict.fromkeys(found) if _legal(pattern, settings)]
