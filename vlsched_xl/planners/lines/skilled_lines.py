"""What it does for the skilled posts to put a person on a line, as arrays that a search can add up quickly."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.minimum import Opening
from ...model.period import DateSpan
from ...model.person import Leave, Person
from ...model.roster import Line
from ...model.schedule import Schedule
from ...model.skills import Licence, combinations_of
from ...model.spelling.values import name_key

# People less posts: by view, by stretch of time, and by combination of skills.
Margins = NDArray[np.int16]
# The views: of the lines for the standing posts, and with booked leave and one-off posts too.
_AS_PLANNED, _AS_BOOKED = range(2)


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
        booked = frame.minimum.openings
        self._posts = self._posts_among([opening for opening in booked if not opening.one_off])
        # Where each skill alone stands among the combinations.
        self._alone = (1 << np.arange(len(self.skills))) - 1
        # With only those who are placed.
        self.margins: Margins = (-np.stack([self._posts, self._posts_among(booked)]) @ has_skill).astype(np.int16)
        for person, line, days in placed:
            self.margins += self._brought(person.licences, line.codes, days, self._away(person, days))

    def _posts_among(self, openings: Sequence[Opening]) -> NDArray[np.int_]:
        """By stretch and skill. Nobody is moved for the sake of a night before that is fixed, or that cannot serve."""
        frame, minimum = self.frame, replace(self.frame.minimum, openings=tuple(openings))
        is_assumed = not frame.history.known and not self.first_day
        found = np.zeros((len(self._starts), len(self.skills)), dtype=int)
        for skill, demand in minimum.by_skill.items():
            place = self.skills.index(skill)
            found[:, place] = np.array(demand.people)[self._starts // demand.slot]
            is_on_the_eve = frame.skills_on_the_eve >> place & 1
            if not (is_assumed and is_on_the_eve):
                found[self._ends <= self.first_day * DAY + frame.eve_ends, place] = 0
        return found

    def _stretches(self) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        """Within each, nothing changes and some post has a skill. They reach to the end of the last night."""
        period, minimum, slot = self.period, self.frame.minimum, self.frame.minimum.total.slot
        cuts = set(range(0, (period.days + 1) * DAY, DAY))
        for opening in minimum.openings:
            if opening.skill:
                cuts.add(opening.day * DAY + opening.start // slot * slot)
                cuts.add(opening.day * DAY + math.ceil(opening.end / slot) * slot)
        end = period.days * DAY
        for day in range(-1, period.days + 1):
            codes = {period.code_on(line.codes, day) for line in self.frame.roster.lines}
            for duty in filter(None, map(parse_duty, codes)):
                cuts |= {day * DAY + duty.start, day * DAY + duty.end}
                if day < period.days:
                    end = max(end, day * DAY + duty.end)
        times = sorted(time for time in {*cuts, end} if self.first_day * DAY <= time <= end)
        spans = [(start, stop) for start, stop in pairwise(times) if any(minimum.skilled_posts(start // slot))]
        first, last = np.array(spans, dtype=int).reshape(-1, 2).T
        return first, last

    def brought(self, person: Person, line: Line) -> Margins:
        """By someone who takes this line on the first day."""
        return self._brought(person.licences, line.codes, *self._days_of(person))

    def _days_to_come(self, person: Person) -> tuple[range, frozenset[int]]:
        days = range(self.first_day, self.period.days_within(person.service).stop)
        return days, self._away(person, days)

    def _away(self, person: Person, days: range) -> frozenset[int]:
        return frozenset(day for day in days if any(self.period.on(day) in dates for dates in self._leave[person.key]))

    def _brought(
        self, licences: tuple[Licence, ...], codes: tuple[str, ...], days: range, away: frozenset[int]
    ) -> Margins:
        return self._on_duty(codes, days, away)[:, :, None] * self._qualified(licences)

    def _stretches_on_duty(self, codes: tuple[str, ...], days: range, away: frozenset[int]) -> NDArray[np.int16]:
        """Whoever has a line on the first day is taken to have had its night before, as the lines go round."""
        found = np.zeros((2, len(self._starts)), dtype=np.int16)
        first = days.start - 1 if days.start == self.first_day else days.start
        for day in range(first, days.stop):
            if duty := parse_duty(self.period.code_on(codes, day)):
                within = (day * DAY + duty.start <= self._starts) & (self._ends <= day * DAY + duty.end)
                found[_AS_PLANNED] |= within
                found[_AS_BOOKED] |= within & (day not in away)
        return found

    def _combinations_served(self, licences: tuple[Licence, ...]) -> NDArray[np.int16]:
        by_day = np.array(self.frame.skills_by_day(licences, self.period.days + 1))
        return (by_day[self._starts // DAY, None] & self._combinations > 0).astype(np.int16)

    def empty_posts(self, margins: Margins) -> NDArray[np.int16]:
        """By view and stretch."""
        return np.maximum(-margins.min(axis=2), 0)

    def hours_empty(self, margins: Margins) -> float:
        """Of standing skilled posts, leave aside."""
        return float(self.empty_posts(margins)[_AS_PLANNED] @ self.hours)

    def hours_without_a_spare(self, margins: Margins) -> float:
        """Added up over the skills."""
        is_bare = (margins[_AS_PLANNED][:, self._alone] < 1) & (self._posts > 0)
        return float(is_bare.sum(axis=1) @ self.hours)

    def hours_helped(self, margins: Margins) -> dict[str, float]:
        """By skill, the hours in which one more person with it would fill a post."""
        planned = margins[_AS_PLANNED]
        wanted = np.where(planned.min(axis=1) < 0, self._combinations[planned.argmin(axis=1)], 0)
        return {skill: float((wanted >> place & 1) @ self.hours) for place, skill in enumerate(self.skills)}
