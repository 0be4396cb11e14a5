"""What a history of sickness shows, and the risk that a roster runs at such rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from .clock import DAY, WEEK_DAYS
from .codes import Duty
from .demand import Demand

_TRIALS = 2000

Group = tuple[int | None, str | None]  # a weekday and a shift; None where it makes no difference


@dataclass(frozen=True)
class SickRecord:
    day: date
    rate: float
    shift: str = ""
    start: int | None = None  # of the shift, where its name tells
    # Who was scheduled, where the history has counts.
    people: int | None = None


@dataclass(frozen=True)
class GroupRate:
    label: str
    records: int
    mean: float
    allowance: float


@dataclass(frozen=True)
class SickStudy:
    records: tuple[SickRecord, ...]
    fitted: int
    weekday_p: float | None
    shift_p: float | None
    percentile: float
    exceeded: int
    groups: Mapping[Group, GroupRate]
    warnings: tuple[str, ...]
    # True where most records have nobody sick, so that their rates say little one by one.
    small_counts: bool = False

    def rate_of(self, weekday: int, shift: str) -> GroupRate:
        return rate_in(self.groups, weekday, shift)

    def _rate_at(self, weekday: int, minute: int, starts: Mapping[int, str]) -> GroupRate:
        """The group of the shift that is on at this time, which may have begun the day before."""
        if not any(shift for _, shift in self.groups):
            return self.rate_of(weekday, "")
        if begun_today := [start for start in starts if start <= minute]:
            return self.rate_of(weekday, starts[max(begun_today)])
        return self.rate_of((weekday - 1) % WEEK_DAYS, starts[max(starts)])

    def per_slot(self, grid: Demand) -> list[GroupRate]:
        starts = {record.start: record.shift for record in self.records if record.start is not None}
        times = (divmod(slot * grid.slot, DAY) for slot in range(len(grid.people)))
        return [self._rate_at(grid.weekday(day), minute, starts) for day, minute in times]


def rate_in(groups: Mapping[Group, GroupRate], weekday: int, shift: str) -> GroupRate:
    """That of the narrowest group; or the higher, of the weekday's and the shift's."""
    if (weekday, shift) in groups:
        return groups[weekday, shift]
    either = [groups[key] for key in ((weekday, None), (None, shift)) if key in groups]
    return max(either, key=lambda group: group.allowance, default=groups[None, None])


def chance_of_shortage(duties: Mapping[tuple[int, Duty], int], minimum: Demand, rates: Sequence[float]) -> list[float]:
    """Per day, the chance of a short slot if each guard is sick at the rate of their duty's middle slot.

    `duties` are people by day and duty, over days that form a ring.
    """
    random, size = np.random.default_rng(0), len(minimum.people)
    present = np.zeros((size, _TRIALS), dtype=np.int32)
    for (day, duty), people in sorted(duties.items()):
        slots = [slot % size for slot in minimum.slots(day * DAY + duty.start, day * DAY + duty.end)]
        present[slots] += people - random.binomial(people, rates[slots[len(slots) // 2]], _TRIALS)
    short = present < np.array(minimum.people)[:, None]
    return [float(chance) for chance in short.reshape(minimum.days, -1, _TRIALS).any(axis=1).mean(axis=1)]
