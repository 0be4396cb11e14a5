"""How many people each time slot needs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from .clock import DAY, HOUR, WEEK_DAYS, days_label, runs, span
from .period import ALWAYS, CYCLE_DAYS, DateSpan

MOST_PER_SLOT = 5_000
# So that 10% on top of 50 people is 55, and not a hair more.
_FLOAT_NOISE = 1e-9


@dataclass(frozen=True)
class Post:
    name: str
    weekdays: tuple[int, ...]
    start: int
    length: int
    guards: int
    relief: bool = False
    # The days on which it may open; its last opening can run into the day after.
    dates: DateSpan = ALWAYS
    # True for an event: a post that lasts a week at most.
    one_off: bool = False
    # What whoever stands it must have; empty for nothing.
    skill: str = ""

    def opens_on(self, day: date) -> bool:
        """Whether it opens on this date, as against running on from the night before."""
        return day.weekday() in self.weekdays and day in self.dates


@dataclass(frozen=True)
class Demand:
    """People per slot over whole days. Planning takes them as a cycle."""

    slot: int
    first_weekday: int
    people: tuple[int, ...]

    @classmethod
    def empty(cls, slot: int, first_weekday: int) -> "Demand":
        """A cycle that needs nobody."""
        return cls(slot, first_weekday, (0,) * (CYCLE_DAYS * DAY // slot))

    @property
    def per_day(self) -> int:
        return DAY // self.slot

    @property
    def days(self) -> int:
        return len(self.people) // self.per_day

    @property
    def weekly_hours(self) -> float:
        return sum(self.people) * self.slot / HOUR * WEEK_DAYS / self.days

    @property
    def cycle_days(self) -> int:
        """7 when both weeks of a cycle are alike, else 14."""
        week = WEEK_DAYS * self.per_day
        return WEEK_DAYS if self.people[:week] == self.people[week:] else CYCLE_DAYS

    def weekday(self, day: int) -> int:
        """Monday is 0."""
        return (self.first_weekday + day) % WEEK_DAYS

    def day(self, day: int) -> tuple[int, ...]:
        """One day's slots."""
        return self.people[day * self.per_day : (day + 1) * self.per_day]

    def slots(self, start: int, end: int) -> range:
        """The slots that lie wholly between two times."""
        return range(-(-start // self.slot), end // self.slot)

    def is_closed(self, start: int, end: int) -> bool:
        """Whether nobody is needed between two times of the cycle."""
        return not any(self.people[slot % len(self.people)] for slot in self.slots(start, end))

    def refined(self, slot: int) -> "Demand":
        """The same demand in shorter slots."""
        split = self.slot // slot
        return replace(self, slot=slot, people=tuple(need for need in self.people for _ in range(split)))

    def turned(self, days: int) -> "Demand":
        """The same cycle, begun `days` later."""
        cut = days * self.per_day % len(self.people)
        return Demand(self.slot, self.weekday(days), self.people[cut:] + self.people[:cut])

    def plus(self, spells: Iterable[tuple[int, int, int]], wrap: bool = True) -> "Demand":
        """Add people in every slot that each (start, end, people) touches, round the cycle if `wrap`."""
        people = list(self.people)
        for start, end, count in spells:
            for slot in range(start // self.slot, -(-end // self.slot)):
                if wrap or 0 <= slot < len(people):
                    people[slot % len(people)] += count
        return replace(self, people=tuple(people))

    def with_posts(self, posts: Iterable[Post]) -> "Demand":
        """Add each post on all its weekdays, whatever its dates."""
        return self.plus(
            (day * DAY + post.start, day * DAY + post.start + post.length, post.guards)
            for post in posts
            for day in range(self.days)
            if self.weekday(day) in post.weekdays
        )

    def added_to(self, other: "Demand") -> "Demand":
        """The sum of the two, in the shorter slots."""
        slot = min(self.slot, other.slot)
        both = zip(self.refined(slot).people, other.refined(slot).people, strict=True)
        return replace(self, slot=slot, people=tuple(map(sum, both)))

    def at_least(self, other: "Demand") -> "Demand":
        """The higher of the two in each slot."""
        return replace(self, people=tuple(map(max, self.people, other.people)))

    def with_allowance(self, shares: Sequence[float]) -> "Demand":
        """The target: each slot's minimum with its share on top, rounded up."""
        raised = (need * (1 + share) for need, share in zip(self.people, shares, strict=True))
        return replace(self, people=tuple(math.ceil(need - _FLOAT_NOISE) for need in raised))

    def describe(self, slots: Iterable[int]) -> str:
        """These slots as days and times, such as `Mon-Fri 00:00–06:00`."""
        by_day = defaultdict(list)
        for slot in slots:
            by_day[slot // self.per_day].append(slot % self.per_day)
        by_time = defaultdict(set)
        for day, times in by_day.items():
            for run in runs(times):
                by_time[run.start * self.slot, run.stop * self.slot].add(self.weekday(day))
        return "; ".join(f"{days_label(days)} {span(*times)}" for times, days in sorted(by_time.items()))
