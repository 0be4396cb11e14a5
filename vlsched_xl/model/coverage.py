"""Who is on post in each slot of a period, against the minimum. The live formulas mirror this."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from .clock import DAY
from .codes import OFF, Duty, parse_duty
from .row import Row, is_id_key
from .schedule import Schedule
from .skill_cover import SkillCover, skill_cover
from .skills import SkillSet


@dataclass(frozen=True)
class Shortage:
    """Consecutive slots of one day that lack the same number of people of one kind."""

    day: int
    start: int
    end: int
    missing: int
    # Empty where anyone would do.
    skill: str = ""


class Coverage:
    """The period, and the morning after up to the end of the last night as planned."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.grid = schedule.minimum.total
        self.days = schedule.period.days
        self.end = self.days * DAY + _morning_after(schedule)
        self.minimum = self.grid.people[: self.end // self.grid.slot]
        self.skills = schedule.minimum.skills
        self._skills_by_day: dict[str, tuple[SkillSet, ...]] = {}

        nobodys_nights, nights = self._nights_before()
        next_shifts = [schedule.line_code(line.id, self.days) for line in schedule.roster.lines]
        # From outside the period: the night before it, and the next period's first shifts.
        self.carried = _added(self._count_duties(nights, -1), self._count_duties(next_shifts, self.days))
        self.carried_open = self._count_duties(nobodys_nights, -1)
        by_people = self._count_rows(map(self._as_manned, schedule.rows))
        by_rows = self._count_rows(map(self.with_eve_and_morrow, schedule.rows)) if schedule.is_named else by_people
        self.on_post = _added(self.carried, by_people)
        self.on_open_lines = _added(
            self.carried_open, [rows - people for rows, people in zip(by_rows, by_people, strict=True)]
        )

    def _nights_before(self) -> tuple[list[str], list[str]]:
        """The codes of the period's eve: those of open lines, and those of people."""
        history = self.schedule.history
        nobodys: list[str] = []
        worked: list[str] = []
        for key, entries in history.days.items():
            was_open = history.named and is_id_key(key)
            (nobodys if was_open else worked).append(entries[-1].cell)
        return nobodys, worked

    def _slots(self, codes: Sequence[str], first_day: int) -> set[int]:
        """A set, so that overlapping duties of one person count once."""
        found: set[int] = set()
        for day, code in enumerate(codes, first_day):
            if duty := parse_duty(code):
                slots = self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)
                found.update(range(max(slots.start, 0), min(slots.stop, len(self.minimum))))
        return found

    def _count_duties(self, codes: Iterable[str], day: int) -> list[int]:
        count = [0] * len(self.minimum)
        for code, people in Counter(codes).items():
            for slot in self._slots([code], day):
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
        eve = before[-1].cell if before else OFF
        return (eve, *row.cells, *self.schedule.onward(row, 1))

    def _as_manned(self, row: Row) -> tuple[str, ...]:
        eve, *cells, morrow = self.with_eve_and_morrow(row)
        manned = self.schedule.days_manned(row)
        return (eve, *(code if day in manned else OFF for day, code in enumerate(cells)), morrow)

    def _slots_added(self, codes: Sequence[str]) -> set[int]:
        eve, *cells, morrow = codes
        return self._slots(cells, 0) - self._slots([eve], -1) - self._slots([morrow], self.days)

    def slots_of(self, row: Row) -> set[int]:
        """The slots that a row adds to those carried from outside the period."""
        return self._slots_added(self.with_eve_and_morrow(row))

    def skills_of(self, row: Row, day: int) -> SkillSet:
        """Those of whoever is named on a row. For the eve, those that it brings into the period's first morning."""
        if day < 0:
            return self.skills_of(row, 0) & self.schedule.skills_on_the_eve
        return self._skills_of(row.key)[day] if self.skills else 0

    def _skills_of(self, key: str) -> tuple[SkillSet, ...]:
        if key not in self._skills_by_day:
            licences = self.schedule.people.named(key).licences
            self._skills_by_day[key] = self.schedule.skills_by_day(licences, self.days + 1)
        return self._skills_by_day[key]

    @property
    def has_eve_on_rows(self) -> bool:
        """Before its first period, each row is taken to have worked the eve of its own line."""
        return not self.schedule.history.known and not self.schedule.has_own_days

    @cached_property
    def skilled_eve(self) -> list[Counter[SkillSet]]:
        """For each slot of the first day, the people of the night before whom no row accounts for, by their skills."""
        found: list[Counter[SkillSet]] = [Counter() for _ in range(self.grid.per_day)]
        for day, duty, held in self.duties_from_outside() if not self.has_eve_on_rows else ():
            for slot in self._slots([duty.code], day) if held and day < 0 else ():
                found[slot][held] += 1
        return found

    def duties_from_outside(self) -> Iterator[tuple[int, Duty, SkillSet]]:
        """Those of the period's eve and of the day after it, with their days and their people's skills."""
        schedule, history = self.schedule, self.schedule.history
        rows = {history.key_for(row): row for row in schedule.rows}
        for key, entries in history.days.items():
            if (duty := parse_duty(entries[-1].cell)) and not (history.named and is_id_key(key)):
                if history.known:
                    yield -1, duty, self._skills_of(key)[0]
                elif self.has_eve_on_rows:
                    yield -1, duty, self.skills_of(rows[key], -1) if key in rows else 0
                else:
                    yield -1, duty, schedule.skills_on_the_eve  # a morning taken as manned has its skills too
        going_on = {row.stint.line: row for row in schedule.rows if row.stint and row.carries_on}
        for line in schedule.roster.lines:
            if duty := parse_duty(schedule.line_code(line.id, self.days)):
                yield self.days, duty, self.skills_of(going_on[line.id], self.days) if line.id in going_on else 0

    @cached_property
    def by_skill(self) -> list[SkillCover]:
        """For each slot; empty where no post has a skill. An open line has none, whoever may come to fill it."""
        if not self.skills:
            return []
        present: list[Counter[SkillSet]] = [Counter() for _ in self.minimum]
        for slot, people in enumerate(self.skilled_eve):
            present[slot] += people
        for row in (row for row in self.schedule.rows if row.name and self.skills_of(row, 0)):
            codes = self._as_manned(row)
            eve = self._slots(codes[:1], -1)
            for slot in eve if self.has_eve_on_rows else ():
                present[slot][self.skills_of(row, -1)] += 1
            for slot in self._slots(codes, -1) - eve:
                present[slot][self.skills_of(row, slot // self.grid.per_day)] += 1
        posts = self.schedule.minimum.skilled_posts
        return [skill_cover(posts(slot), people) for slot, people in enumerate(present)]

    def _heeding_skills(self, heads: list[int]) -> list[int]:
        spare = list(heads)
        for slot, cover in enumerate(self.by_skill):
            if cover.tightest:
                spare[slot] = min(spare[slot], cover.tightest.spare)
        return spare

    @cached_property
    def spare_heads(self) -> list[int]:
        """People on post less the minimum. An open line is nobody."""
        return [have - need for have, need in zip(self.on_post, self.minimum, strict=True)]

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
            for place, posts in cover.empty_posts() if spare[slot] < 0 else ():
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


def _morning_after(schedule: Schedule) -> int:
    """The minutes of the day after the period for which it answers."""
    ends = [duty.end for row in schedule.rows if (duty := parse_duty(row.plan[-1]))]
    if not schedule.has_own_days:
        return max([DAY, *ends]) - DAY
    # The next period's shifts are not known yet, so it takes over as soon as one of them can begin.
    period, shifts = schedule.period, schedule.roster.scheme.shifts
    if not schedule.is_typed:
        ends = [shift.end for shift in shifts if period.weekday(period.days - 1) in shift.weekdays]
    starts = [shift.start for shift in shifts if period.weekday(period.days) in shift.weekdays]
    return min([max([DAY, *ends]) - DAY, *starts])


def _added(one: Sequence[int], other: Sequence[int]) -> list[int]:
    return [a + b for a, b in zip(one, other, strict=True)]
