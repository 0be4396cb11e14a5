"""The skilled posts as constraints on who is put on which line."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import pulp

from ...model.clock import DAY, HOUR
from ...model.codes import parse_duty
from ...model.period import DateSpan
from ...model.person import Leave, Person
from ...model.roster import Line
from ...model.schedule import Schedule
from ...model.skill_cover import SkillCover
from ...model.skills import SkillSet, skill_set
from ...model.spelling import name_key
from ...optimize.solver import sum_of

Prices = list[tuple[pulp.LpVariable, float]]


class Profile(NamedTuple):
    """All that tells people apart as far as skilled posts go."""

    # By date, from the period's first to the day after it.
    skills: tuple[SkillSet, ...]
    # The days on which they would work their line, and those of them that they have booked off.
    days: range
    away: frozenset[int]


class Filling(NamedTuple):
    """So many people of one profile, on lines with these codes."""

    profile: Profile
    codes: tuple[str, ...]
    people: pulp.LpVariable


class _Case(NamedTuple):
    """What slots that are alike share: their posts, and who would be there with which skills."""

    margins: tuple[tuple[SkillSet, int], ...]
    present: tuple[tuple[int, SkillSet], ...]


class SkilledLines:
    """`placed` are those who have their lines already, with their days on them. The others begin on `first_day`."""

    def __init__(
        self, frame: Schedule, leave: Sequence[Leave], first_day: int, placed: Iterable[tuple[Person, Line, range]]
    ) -> None:
        self.frame = frame
        self.period = frame.period
        self.grid = frame.minimum.total
        self.first_day = first_day
        self._leave = defaultdict(list)
        for entry in leave:
            self._leave[name_key(frame.people.current_name(entry.person))].append(DateSpan(entry.first, entry.last))
        self._slots = range(first_day * self.grid.per_day, self.period.days * self.grid.per_day + self._morning_after())
        self._placed = [(self._profile(person, days), line.codes) for person, line, days in placed if person.licences]

    def _morning_after(self) -> int:
        last = self.period.cycle_day(self.period.days - 1)
        ends = [duty.end for line in self.frame.roster.lines if (duty := parse_duty(line.codes[last]))]
        return (max([DAY, *ends]) - DAY) // self.grid.slot

    def profile_of(self, person: Person) -> Profile | None:
        """None for someone without a skill."""
        profile = self._profile(person, range(self.first_day, self.period.days_within(person.service).stop))
        return profile if any(profile.skills) else None

    def _profile(self, person: Person, days: range) -> Profile:
        period, skills = self.period, self.frame.minimum.skills
        away = frozenset(day for day in days if any(period.on(day) in dates for dates in self._leave[person.key]))
        by_date = tuple(skill_set(person.licences, skills, period.on(day)) for day in range(period.days + 1))
        # Whoever has a line on the first day is taken to have had its night before, as the lines go round.
        first = days.start - 1 if days.start == self.first_day else days.start
        return Profile(by_date, range(first, days.stop), away)

    def _on_post(self, profile: Profile, codes: Sequence[str], heeding_leave: bool) -> dict[int, SkillSet]:
        found: dict[int, SkillSet] = {}
        for day in profile.days:
            duty = parse_duty(codes[self.period.cycle_day(day)])
            if duty and not (heeding_leave and day in profile.away):
                slots = self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)
                found |= {slot: profile.skills[slot // self.grid.per_day] for slot in slots if slot in self._slots}
        return found

    def _cases(self, fillings: Sequence[Filling], heeding_leave: bool) -> Counter[_Case]:
        placed: dict[int, Counter[SkillSet]] = defaultdict(Counter)
        for profile, codes in self._placed:
            for slot, skills in self._on_post(profile, codes, heeding_leave).items():
                placed[slot][skills] += 1
        present = defaultdict(list)
        for number, filling in enumerate(fillings):
            for slot, skills in self._on_post(filling.profile, filling.codes, heeding_leave).items():
                present[slot].append((number, skills))
        covers = {
            slot: SkillCover(self.frame.minimum.skilled_posts(slot), frozenset(placed[slot].items()))
            for slot in self._slots
        }
        return Counter(_Case(tuple(cover.margins.items()), tuple(present[slot])) for slot, cover in covers.items())

    def hours_empty(self, problem: pulp.LpProblem, fillings: Sequence[Filling], heeding_leave: bool = False) -> Prices:
        """Variables for the skilled posts that stay empty, each with its hours."""
        name = "empty_in_leave" if heeding_leave else "empty"
        return self._lacking(problem, fillings, self._cases(fillings, heeding_leave), name, to_spare=0)

    def hours_without_a_spare(self, problem: pulp.LpProblem, fillings: Sequence[Filling]) -> Prices:
        """The same for having one more than is needed."""
        return self._lacking(problem, fillings, self._cases(fillings, heeding_leave=False), "no_spare", to_spare=1)

    def _lacking(
        self, problem: pulp.LpProblem, fillings: Sequence[Filling], cases: Mapping[_Case, int], name: str, to_spare: int
    ) -> Prices:
        found = []
        for number, (case, slots) in enumerate(cases.items()):
            lacking = problem.add_variable(f"{name}_{number:05}", 0)
            found.append((lacking, slots * self.grid.slot / HOUR))
            for skills, spare in case.margins:
                if spare < to_spare:
                    qualified = [fillings[filling].people for filling, held in case.present if held & skills]
                    problem += sum_of([*qualified, lacking]) >= to_spare - spare, f"{name}_{number}_skills_{skills}"
        return found

    def has_gaps(self) -> bool:
        """Whether those who are placed leave a skilled post empty, leave aside."""
        return any(spare < 0 for case in self._cases((), heeding_leave=False) for _, spare in case.margins)
