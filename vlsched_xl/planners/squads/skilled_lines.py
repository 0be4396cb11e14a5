"""What it does for the skilled posts to put a person on a line, as arrays that a search can add up quickly."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.period import DateSpan
from ...model.person import Leave, Person
from ...model.roster import Line
from ...model.schedule import Schedule
from ...model.skills import Licence, combinations_of, skill_set
from ...model.spelling import name_key

# People, by whether booked leave is heeded, by stretch of time, and by combination of skills.
People = NDArray[np.int16]
AS_PLANNED, IN_LEAVE = range(2)


class SkilledLines:
    """`placed` are those who have their lines already, with their days on them. The others begin on `first_day`."""

    def __init__(
        self, frame: Schedule, leave: Sequence[Leave], first_day: int, placed: Iterable[tuple[Person, Line, range]]
    ) -> None:
        self.frame = frame
        self.period = frame.period
        self.skills = frame.minimum.skills
        self.first_day = first_day
        self._leave = defaultdict(list)
        for entry in leave:
            self._leave[name_key(frame.people.current_name(entry.person))].append(DateSpan(entry.first, entry.last))
        self._on_duty = cache(self._stretches_on_duty)
        self._qualified = cache(self._combinations_served)
        self._days_of = cache(self._days_to_come)

        self._starts, self._ends = self._stretches()
        self.hours = (self._ends - self._starts) / HOUR
        self._combinations = np.array(combinations_of((1 << len(self.skills)) - 1))
        has_skill = self._combinations >> np.arange(len(self.skills))[:, None] & 1
        slot = frame.minimum.total.slot
        posts = np.array([frame.minimum.skilled_posts(start // slot) for start in self._starts.tolist()])
        self._posts = posts.reshape(len(self._starts), len(self.skills))
        # Where each skill alone stands among the combinations.
        self._alone = (1 << np.arange(len(self.skills))) - 1
        # People less posts, with only those who are placed.
        self.margins: People = np.stack([-self._posts @ has_skill] * 2).astype(np.int16)
        for person, line, days in placed:
            self.margins += self._brought(person.licences, line.codes, days, self._away(person, days))

    def _stretches(self) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        """Within each, nothing changes and some post has a skill. They reach to the end of the last night."""
        period, minimum, slot = self.period, self.frame.minimum, self.frame.minimum.total.slot
        cuts = set(range(0, (period.days + 1) * DAY, DAY))
        end = period.days * DAY
        for day in range(-1, period.days + 1):
            codes = {line.codes[period.cycle_day(day)] for line in self.frame.roster.lines}
            for duty in filter(None, map(parse_duty, codes)):
                cuts |= {day * DAY + duty.start, day * DAY + duty.end}
                end = max(end, day * DAY + duty.end) if day < period.days else end
        times = range(self.first_day * DAY, end, slot)
        posts = {time: minimum.skilled_posts(time // slot) for time in times}
        starts = [time for time in times if time in cuts or posts[time] != posts[time - slot]]
        spans = [span for span in zip(starts, [*starts[1:], end], strict=False) if any(posts[span[0]])]
        first, last = np.array(spans, dtype=int).reshape(-1, 2).T
        return first, last

    def brought(self, person: Person, line: Line) -> People:
        """By someone who takes this line on the first day."""
        return self._brought(person.licences, line.codes, *self._days_of(person))

    def _days_to_come(self, person: Person) -> tuple[range, frozenset[int]]:
        days = range(self.first_day, self.period.days_within(person.service).stop)
        return days, self._away(person, days)

    def _away(self, person: Person, days: range) -> frozenset[int]:
        return frozenset(day for day in days if any(self.period.on(day) in dates for dates in self._leave[person.key]))

    def _brought(
        self, licences: tuple[Licence, ...], codes: tuple[str, ...], days: range, away: frozenset[int]
    ) -> People:
        return self._on_duty(codes, days, away)[:, :, None] * self._qualified(licences)

    def _stretches_on_duty(self, codes: tuple[str, ...], days: range, away: frozenset[int]) -> NDArray[np.int16]:
        """Whoever has a line on the first day is taken to have had its night before, as the lines go round."""
        found = np.zeros((2, len(self._starts)), dtype=np.int16)
        for day in range(days.start - (days.start == self.first_day), days.stop):
            if duty := parse_duty(codes[self.period.cycle_day(day)]):
                within = (day * DAY + duty.start <= self._starts) & (self._ends <= day * DAY + duty.end)
                found[AS_PLANNED] |= within
                found[IN_LEAVE] |= within & (day not in away)
        return found

    def _combinations_served(self, licences: tuple[Licence, ...]) -> NDArray[np.int16]:
        by_day = np.array(
            [skill_set(licences, self.skills, self.period.on(day)) for day in range(self.period.days + 1)]
        )
        return (by_day[self._starts // DAY, None] & self._combinations > 0).astype(np.int16)

    def empty_posts(self, margins: People) -> NDArray[np.int16]:
        """By whether leave is heeded, and by stretch."""
        return np.maximum(-margins.min(axis=2), 0)

    def hours_empty(self, margins: People) -> float:
        """Of skilled posts, leave aside."""
        return float(self.empty_posts(margins)[AS_PLANNED] @ self.hours)

    def hours_without_a_spare(self, margins: People) -> float:
        """Added up over the skills."""
        is_bare = (margins[AS_PLANNED][:, self._alone] < 1) & (self._posts > 0)
        return float(is_bare.sum(axis=1) @ self.hours)

    def hours_helped(self, margins: People) -> dict[str, float]:
        """By skill, the hours in which one more person with it would fill a post."""
        planned = margins[AS_PLANNED]
        wanted = np.where(planned.min(axis=1) < 0, self._combinations[planned.argmin(axis=1)], 0)
        return {skill: float((wanted >> place & 1) @ self.hours) for place, skill in enumerate(self.skills)}
