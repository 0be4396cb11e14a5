"""Where posts have skills: helper formulas that test every combination of them in every slot, as `SkillCover` does.

A count for each combination would take 15 passes over the rows for four skills. So several combinations share one
number, a *dial*, in which each has a digit of its own, and one SUMIFS counts them all.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from ...model.clock import DAY
from ...model.coverage import Coverage
from ...model.row import Row
from ...model.skill_cover import SkillCover
from ...model.skills import SkillSet, combinations_of, places_in
from ..sheet import address
from .calc import NEVER
from .calc_guards import Guards
from .page import Live, area, fixed

# Spreadsheets round to 15 digits, and the digits of a dial must come apart exactly.
_LARGEST_DIAL = 10**13


class _Dial(NamedTuple):
    """Its digits, the lowest first: whom each counts, and the base that no count reaches."""

    combinations: tuple[SkillSet, ...]
    bases: tuple[int, ...]

    @property
    def units(self) -> list[int]:
        """What one person adds in each digit, and last the size of the whole."""
        return list(accumulate(self.bases, mul, initial=1))

    def reading(self, present: Callable[[SkillSet], int]) -> int:
        """With so many people for each combination."""
        return sum(present(skills) * unit for skills, unit in zip(self.combinations, self.units, strict=False))


class SkillFormulas:
    def __init__(self, coverage: Coverage, guards: Guards) -> None:
        self.coverage = coverage
        self.guards = guards
        self.calc = guards.calc
        self.schedule = coverage.schedule
        self.grid = coverage.grid
        self.all_skills: SkillSet = (1 << len(coverage.skills)) - 1
        self._days = range(-1, self.schedule.period.days + 1)
        self._rows = [watched for squad in guards.squads for watched in guards.watched(squad)]
        self.table = self._write_table()
        self._starts = self.calc.region(2 * len(self._days[1:]))
        for at, row in self._rows:
            self._write_holders(at, row)
            self._write_starts(at, row)

        self._dials = list(self._fewest_dials())
        self._weights = cache(self._write_weights)
        self._digit_constants = cache(self._write_digit_constants)
        self._scores = cache(self._write_scores)
        self._first_days = self._first_days_alike()
        self._readings = self.calc.region(len(self._dials) + 1)

    def held(self, row: Row | None, day: int) -> SkillSet:
        """The skills that a duty in this row brings, if it starts on this day."""
        if not row or not row.name:
            return 0
        if day < 0:
            return self.coverage.skills_of(row, day) if self.coverage.has_eve_on_rows else 0
        return self.coverage.skills_of(row, day) if day in self.schedule.days_in_service(row) else 0

    def _write_table(self) -> str:
        """`held`, by entry in the table of people and by day."""
        everyone, left = self.guards.people.everyone, self.calc.region(len(self._days))
        for number, row in enumerate(everyone, 1):
            for column, day in enumerate(self._days, left):
                self.calc.page.put(number, column, self.held(row, day), None)
        return area(1, left, len(everyone), left + len(self._days) - 1)

    def _write_holders(self, at: int, row: Row | None) -> None:
        """A name that stands on two rows brings its skills to neither."""
        guards, people = self.guards, self.guards.people
        name, issued = guards.own(at, "name"), guards.own(at, "issued")
        is_alone = f"COUNTIF({guards.single('name')},{name})=1"
        holder = f"IFERROR(IF({is_alone},{guards.own(at, 'active')}*MATCH({name},{people.names},0),0),0)"
        number = people.numbers[row.id] if row else 0
        guards.write(at, "holder", holder, number if row and row.name else 0)
        if self.schedule.first_open_day:
            guards.write(at, "past holder", f"IF({issued}=0,{guards.own(at, 'holder')},{issued})", number)

    def _holder_on(self, day: int) -> str:
        """Past days stay with whoever had them at the build."""
        return "past holder" if max(day, 0) < self.schedule.first_open_day else "holder"

    def _write_starts(self, at: int, row: Row | None) -> None:
        """For each day, two cells: from when the duty of the day before brings its skills, and that day's own.

        The second waits until the first has ended, so that nobody counts twice.
        """
        guards, slot = self.guards, self.grid.slot
        for day in self._days[1:]:
            eve = self._starts + 2 * day
            eve_counts = self.brings_skills(row, day - 1)
            self.calc.formula(
                at, eve, f"IF({self._brings_skills_formula(at, day - 1)},0,{NEVER})", 0 if eve_counts else NEVER
            )

            is_counted = f"{address((at, eve))}=0"
            if day == 0 and not self.coverage.has_eve_on_rows:
                is_counted, eve_counts = f"{guards.on_day(at, 'length', -1)}>0", guards.times(row, -1).length > 0
            counted_until = f"IF({is_counted},INT({guards.on_day(at, 'end', day - 1)}/{slot})*{slot},0)"
            counts = self._brings_skills_formula(at, day)
            start = f"IF({counts},MAX({guards.on_day(at, 'start', day)},{counted_until}),{NEVER})"
            value = max(guards.times(row, day).start, guards.times(row, day - 1).end // slot * slot * eve_counts)
            self.calc.formula(at, eve + 1, start, value if self.brings_skills(row, day) else NEVER)

    def count_on_duty(self, squad: str, day: int) -> Live:
        """The rows of a tab that have a shift and a skill."""
        rows, column = self.guards.watched(squad), self._starts + 2 * day + 1
        formula = f'COUNTIF({area(rows[0][0], column, rows[-1][0], column)},"<{NEVER}")'
        return Live(formula, sum(self.brings_skills(row, day) for _, row in rows))

    def _brings_skills_formula(self, at: int, day: int) -> str:
        held = f"INDEX({self.table},{self.guards.own(at, self._holder_on(day))}+1,{day + 2})"
        return f"{self.guards.on_day(at, 'length', day)}*{held}>0"

    def brings_skills(self, row: Row | None, day: int) -> bool:
        """Whether a row has a shift on this day, and its person a skill."""
        return self.guards.times(row, day).length > 0 and self.held(row, day) > 0

    def _fewest_dials(self) -> Iterator[_Dial]:
        """Someone who has been moved can be on two rows at once: on one with a past night, and on their new one."""
        held = [self.coverage.skills_of(row, 0) for row in self.guards.people.everyone if row.name]
        dial = _Dial((), ())
        for skills in combinations_of(self.all_skills):
            base = 2 * sum(bool(own & skills) for own in held) + 1
            if dial.units[-1] * base > _LARGEST_DIAL:
                yield dial
                dial = _Dial((), ())
            dial = _Dial((*dial.combinations, skills), (*dial.bases, base))
        yield dial

    def _first_days_alike(self) -> list[int]:
        """For each day, the first on which everyone has the same skills."""
        first: dict[tuple[SkillSet, ...], int] = {}
        everyone = self.guards.people.everyone
        by_day = (tuple(self.coverage.skills_of(row, day) for row in everyone) for day in self._days[1:])
        return [first.setdefault(skills, day) for day, skills in enumerate(by_day)]

    def _write_weights(self, dial: _Dial, *columns: tuple[int, str]) -> str:
        """What each row adds to a dial: a column for each day's skills, and each holder of them."""

        def weight(day: int, row: Row) -> int:
            held = self.coverage.skills_of(row, day) if row.name else 0
            return dial.reading(lambda skills: bool(held & skills))

        guards, left = self.guards, self.calc.region(len(columns))
        for at, row in self._rows:
            for column, (day, holder) in enumerate(columns, left):
                formula = guards.people.look_up(f"{dial} on day {day}", partial(weight, day), guards.own(at, holder))
                self.calc.formula(at, column, formula, weight(day, row) if row else 0)
        return area(1, left, guards.last_row, left + 1)

    def _write_digit_constants(self, dial: _Dial) -> tuple[str, ...]:
        return tuple(map(self.calc.constants, (dial.units[:-1], dial.units[1:], dial.bases)))

    def _score(self, spare: int, skills: SkillSet) -> int:
        """Highest for the tightest combination. It is positive, and tells both the spare and the skills."""
        return (NEVER - spare) * (self.all_skills + 1) + self.all_skills - skills

    def _write_scores(self, dial: _Dial, before_rows: SkillCover) -> str:
        """Each combination's score with nobody on the rows; 0 for one that has a skill without a post."""
        margins = before_rows.margins
        return self.calc.constants(
            [self._score(margins[skills], skills) if skills in margins else 0 for skills in dial.combinations]
        )

    def tightest(self, slot: int) -> tuple[Live, Live] | None:
        """Write a slot's formulas. Returns those for the spare and the skills of its tightest combination."""
        cover, day = self.coverage.by_skill[slot], slot // self.grid.per_day
        if not cover.tightest:
            return None
        eve = self.coverage.skilled_eve[slot].items() if day == 0 else ()
        before_rows = SkillCover(cover.posts, frozenset(eve))
        step, scores = self.all_skills + 1, []
        for column, dial in enumerate(self._dials, self._readings + 1):
            if cover.margins.keys() & dial.combinations:
                value = dial.reading(cover.present) - dial.reading(before_rows.present)
                self.calc.formula(slot + 1, column, self._count(dial, slot), value)
                reading, (unit, next_unit, base) = fixed(slot + 1, column), self._digit_constants(dial)
                present = f"INT({reading}/{unit})-INT({reading}/{next_unit})*{base}"
                scores.append(f"SUMPRODUCT(MAX({self._scores(dial, before_rows)}-{step}*({present})))")
        self.calc.formula(slot + 1, self._readings, f"MAX({','.join(scores)})", self._score(*cover.tightest))
        score = fixed(slot + 1, self._readings)
        return (
            Live(f"{NEVER}-INT({score}/{step})", cover.tightest.spare),
            Live(f"{self.all_skills}-MOD({score},{step})", cover.tightest.skills),
        )

    def _count(self, dial: _Dial, slot: int) -> str:
        start = slot * self.grid.slot
        day = start // DAY
        # The duty of the day before counts with today's licences, as they end at midnight.
        alike = self._first_days[day]
        weights = self._weights(dial, (alike if day else -1, self._holder_on(day - 1)), (alike, self._holder_on(day)))
        starts = area(1, self._starts + 2 * day, self.guards.last_row, self._starts + 2 * day + 1)
        ends = self.guards.day_and_eve("end", day)
        return f'SUMIFS({weights},{starts},"<={start}",{ends},">={start + self.grid.slot}")'

    def label(self, skills: SkillSet) -> str:
        """`armed`, or `armed / driver`."""
        return " / ".join(self.coverage.skills[place] for place in places_in(skills))
