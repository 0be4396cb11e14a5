"""Who is on post in each slot of a period, against the minimum. The live formulas mirror this."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from .clock import DAY
from .codes import OFF, Duty, parse_duty
from .outside import EVE, eve_duties, morning_after, morrow_duties
from .row import Row
from .schedule import Schedule
from .skill_cover import SkillCover, skill_cover
from .skills import NO_SKILLS, SkillSet


@dataclass(frozen=True)
class Shortage:
    """Consecutive slots of one day that lack the same number of people of one kind."""

    day: int
    start: int
    end: int
    missing: int
    # Empty where anyone would do.
    skill: str = ""


class OutsideDuty(NamedTuple):
    """One that is worked on the eve or the morrow, with the skills of whoever works it."""

    day: int
    duty: Duty
    skills: SkillSet


class Coverage:
    """The period, and the morning after up to the end of the last night as planned."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.grid = schedule.minimum.total
        self.days = schedule.period.days
        self.end = self.days * DAY + morning_after(schedule)
        self.minimum = self.grid.people[: self.end // self.grid.slot]
        self.skills = schedule.minimum.skills
        self._skills_by_day: dict[str, tuple[SkillSet, ...]] = {}

        self._eve = list(eve_duties(schedule))
        self.carried = self._count_duties((outside.day, outside.duty) for outside in self.duties_from_outside())
        self.carried_open = self._count_duties((EVE, night.duty) for night in self._eve if night.was_open)
        by_people = self._count_rows(map(self._as_manned, schedule.rows))
        by_rows = self._count_rows(map(self.with_eve_and_morrow, schedule.rows)) if schedule.is_named else by_people
        self.on_post = _added(self.carried, by_people)
        self.on_open_lines = _added(self.carried_open, _less(by_rows, by_people))

    def _slots_of_duty(self, day: int, duty: Duty) -> range:
        slots = self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)
        return range(max(slots.start, 0), min(slots.stop, len(self.minimum)))

    def _slots(self, codes: Sequence[str], first_day: int) -> set[int]:
        """A set, so that overlapping duties of one person count once."""
        found: set[int] = set()
        for day, code in enumerate(codes, first_day):
            if duty := parse_duty(code):
                found.update(self._slots_of_duty(day, duty))
        return found

    def _count_duties(self, duties: Iterable[tuple[int, Duty]]) -> list[int]:
        count = [0] * len(self.minimum)
        for (day, duty), people in Counter(duties).items():
            for slot in self._slots_of_duty(day, duty):
                count[slot] += people
        return count

    def _count_rows(self, rows: Iterable[tuple[str, ...]]) -> list[int]:
        count = [0] * len(self.minimum)
        for codes, people in Counter(rows).items():
            for slot in self._slots_added(codes):
                count[slot] += people
        return count

    def with_eve_and_morrow(self, row: Row) -> tuple[str, ...]:
        """The row's cells, between the codes of the day before the period and of the day after."""
        before = self.schedule.history.of(row)
        eve = before[EVE].cell if before else OFF
        return (eve, *row.cells, *self.schedule.onward(row, 1))

    def _as_manned(self, row: Row) -> tuple[str, ...]:
        eve, *cells, morrow = self.with_eve_and_morrow(row)
        manned = self.schedule.days_manned(row)
        return (eve, *(code if day in manned else OFF for day, code in enumerate(cells)), morrow)

    def _slots_added(self, codes: Sequence[str]) -> set[int]:
        eve, *cells, morrow = codes
        return self._slots(cells, 0) - self._slots([eve], EVE) - self._slots([morrow], self.days)

    def slots_of(self, row: Row) -> set[int]:
        """The slots that a row adds to those carried from outside the period."""
        return self._slots_added(self.with_eve_and_morrow(row))

    def skills_of(self, row: Row, day: int) -> SkillSet:
        """Those of whoever is named on a row. For the eve, those that it brings into the period's first morning."""
        if day < 0:
            return self.skills_of(row, 0) & self.schedule.skills_on_the_eve
        return self._skills_of(row.key, day)

    def _skills_of(self, key: str, day: int) -> SkillSet:
        if not self.skills:
            return NO_SKILLS
        if key not in self._skills_by_day:
            licences = self.schedule.people.named(key).licences
            self._skills_by_day[key] = self.schedule.skills_by_day(licences, self.days + 1)
        return self._skills_by_day[key][day]

    @property
    def has_eve_on_rows(self) -> bool:
        """Before its first period, each row is taken to have worked the eve of its own line."""
        return not self.schedule.history.known and not self.schedule.has_own_days

    def duties_from_outside(self) -> list[OutsideDuty]:
        """The night before the period, and the next period's first shifts."""
        return [*self._worked_on_the_eve(), *self._worked_on_the_morrow()]

    def _worked_on_the_eve(self) -> Iterator[OutsideDuty]:
        schedule = self.schedule
        rows = {schedule.history.key_for(row): row for row in schedule.rows}
        for key, duty, was_open in self._eve:
            if was_open:
                continue
            if schedule.history.known:
                skills = self._skills_of(key, 0)
            elif self.has_eve_on_rows:
                skills = self.skills_of(rows[key], EVE) if key in rows else NO_SKILLS
            else:
                skills = schedule.skills_on_the_eve  # a morning taken as manned has its skills too
            yield OutsideDuty(EVE, duty, skills)

    def _worked_on_the_morrow(self) -> Iterator[OutsideDuty]:
        going_on = {row.stint.line: row for row in self.schedule.rows if row.stint and row.carries_on}
        for line, duty in morrow_duties(self.schedule):
            skills = self.skills_of(going_on[line], self.days) if line in going_on else NO_SKILLS
            yield OutsideDuty(self.days, duty, skills)

    @cached_property
    def skilled_eve(self) -> list[Counter[SkillSet]]:
        """For each slot of the first day, the people of the night before whom no row accounts for, by their skills."""
        found: list[Counter[SkillSet]] = [Counter() for _ in range(self.grid.per_day)]
        if self.has_eve_on_rows:
            return found
        for night in self._worked_on_the_eve():
            if night.skills:
                for slot in self._slots_of_duty(EVE, night.duty):
                    found[slot][night.skills] += 1
        return found

    @cached_property
    def by_skill(self) -> list[SkillCover]:
        """For each slot; empty where no post has a skill. An open line has none, whoever may come to fill it."""
        if not self.skills:
            return []
        present: list[Counter[SkillSet]] = [Counter() for _ in self.minimum]
        for slot, people in enumerate(self.skilled_eve):
            present[slot] += people
        for row in self.schedule.rows:
            if row.name and self.skills_of(row, 0):
                for slot, skills in self._skills_by_slot(row).items():
                    present[slot][skills] += 1
        posts = self.schedule.minimum.skilled_posts
        return [skill_cover(posts(slot), people) for slot, people in enumerate(present)]

    def _skills_by_slot(self, row: Row) -> dict[int, SkillSet]:
        """What a row brings to each slot in which it is on post, and in which `skilled_eve` does not count it."""
        eve, *later = self._as_manned(row)
        of_the_eve = self._slots([eve], EVE)
        found = {slot: self.skills_of(row, slot // self.grid.per_day) for slot in self._slots(later, 0) - of_the_eve}
        if self.has_eve_on_rows:
            found |= dict.fromkeys(of_the_eve, self.skills_of(row, EVE))
        return found

    def _heeding_skills(self, heads: list[int]) -> list[int]:
        spare = list(heads)
        for slot, cover in enumerate(self.by_skill):
            if cover.tightest:
                spare[slot] = min(spare[slot], cover.tightest.spare)
        return spare

    @cached_property
    def spare_heads(self) -> list[int]:
        """People on post less the minimum. An open line is nobody."""
        return _less(self.on_post, self.minimum)

    @cached_property
    def spare(self) -> list[int]:
        """How many could be away, whoever they are; below 0, the posts that are empty."""
        return self._heeding_skills(self.spare_heads)

    @cached_property
    def spare_once_filled(self) -> list[int]:
        """What the spare would be with someone on every open line."""
        return self._heeding_skills(_added(self.spare_heads, self.on_open_lines))

    @property
    def short_slots(self) -> int:
        """Those below the minimum even with every open line filled."""
        return sum(spare < 0 for spare in self.spare_once_filled)

    @property
    def open_slots(self) -> int:
        """Those that reach the minimum only by counting open lines."""
        return sum(spare < 0 <= filled for spare, filled in zip(self.spare, self.spare_once_filled, strict=True))

    @property
    def is_complete(self) -> bool:
        return min(self.spare) >= 0

    def shortages(self) -> list[Shortage]:
        """The people missing even with every open line filled."""
        return self._by_kind(self.spare_once_filled)

    def open_duties(self) -> list[Shortage]:
        """The people missing because a line is open."""
        needed = [min(filled, 0) - spare for spare, filled in zip(self.spare, self.spare_once_filled, strict=True)]
        return list(self._stretches(needed))

    def gaps(self) -> list[Shortage]:
        """The people missing, for either reason."""
        return self._by_kind(self.spare)

    def _by_kind(self, spare: Sequence[int]) -> list[Shortage]:
        """Each empty post is in one of them: under its skill, or else under none."""
        plain = [-people for people in spare]
        skilled = [[0] * len(spare) for _ in self.skills]
        for slot, cover in enumerate(self.by_skill):
            if spare[slot] >= 0:
                continue
            for place, posts in cover.empty_posts():
                skilled[place][slot] = posts
                plain[slot] -= posts
        kinds = zip((*self.skills, ""), (*skilled, plain), strict=True)
        found = [shortage for skill, missing in kinds for shortage in self._stretches(missing, skill)]
        return sorted(found, key=lambda shortage: (shortage.day, shortage.start))

    def _stretches(self, missing: Sequence[int], skill: str = "") -> Iterator[Shortage]:
        grid = self.grid
        for (day, people), group in groupby(range(len(missing)), lambda slot: (slot // grid.per_day, missing[slot])):
            if people > 0:
                slots = list(group)
                start, end = slots[0] * grid.slot, (slots[-1] + 1) * grid.slot
                yield Shortage(day=day, start=start - day * DAY, end=end - day * DAY, missing=people, skill=skill)


def _added(one: Sequence[int], other: Sequence[int]) -> list[int]:
    return [a + b for a, b in zip(one, other, strict=True)]


def _less(one: Sequence[int], other: Sequence[int]) -> list[int]:
    return [a - b for a, b in zip(one, other, strict=True)]
