"""One period's schedule: who works when, by person and date, with whatever the scheduler typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count

from .clock import past_midnight
from .codes import OFF, is_duty, is_known, tidy
from .history import HISTORY_DAYS, History
from .minimum import Minimum
from .period import Period
from .person import People
from .roster import Roster, guard_id, squad_order
from .row import OWN_DAYS, Entry, Row, id_key
from .settings import BY_SQUADS, BY_STAFF, TYPED
from .shift_codes import NO_CODES, ShiftCodes
from .skills import Licence, SkillSet, skill_set
from .typed.brought import Brought


@dataclass(frozen=True)
class Schedule:
    period: Period
    roster: Roster
    rows: tuple[Row, ...]
    people: People
    history: History
    minimum: Minimum
    # The days before this one are past.
    first_open_day: int = 0
    planned_by: str = BY_SQUADS
    codes: ShiftCodes = NO_CODES
    # None unless the workbook has a sheet Roster that is read.
    brought: Brought | None = None
    # How cells were last written, by a row's key and the date: a site may have several codes with one meaning.
    spellings: Mapping[tuple[str, date], str] = field(default_factory=dict, compare=False)

    @property
    def has_own_days(self) -> bool:
        """By staff or typed. Then the roster has its shifts, but no lines."""
        return self.planned_by in (BY_STAFF, TYPED)

    @property
    def is_typed(self) -> bool:
        return self.planned_by == TYPED

    @property
    def is_by_squads(self) -> bool:
        return self.planned_by == BY_SQUADS

    @property
    def is_named(self) -> bool:
        """Where Staff has names, a row without one is nobody. Otherwise it is a guard whose name we are not told."""
        return bool(self.people.staff)

    def is_open(self, row: Row) -> bool:
        """Whether nobody works this row's duties."""
        return self.is_named and not row.name

    def shown(self, row: Row, day: int) -> str:
        """A cell in the site's own code for it, and of several in the one that stood there."""
        code = row.cells[day]
        spelt = self.spellings.get((row.key, self.period.on(day))) if self.spellings else None
        if spelt and self.codes.on_the_tabs.get(tidy(spelt)) == code:
            return self.codes.as_listed(spelt)
        return self.codes.shown(code)

    def open_lines(self) -> int:
        """The rows that nobody works and that have duties still to come."""
        return sum(self.is_open(row) and self.has_duties_ahead(row) for row in self.rows)

    def has_duties_ahead(self, row: Row) -> bool:
        """Whether it has a shift or training on a day that is not past."""
        return any(is_duty(code) for code in row.cells[self.first_open_day :])

    def days_in_service(self, row: Row) -> range:
        """The days from the person's First day to their Last day."""
        return self.period.days_within(self.people.named(row.name).service)

    def days_manned(self, row: Row) -> range:
        """The days on which a duty in this row is somebody's."""
        return range(0) if self.is_open(row) else self.days_in_service(row)

    def squads(self) -> dict[str, list[Row]]:
        """The rows of each tab, in order."""
        found: dict[str, list[Row]] = {name: [] for name in self.roster.squads()}
        for row in self.rows:
            found.setdefault(row.squad, []).append(row)
        return {name: found[name] for name in sorted(found, key=squad_order)}

    @cached_property
    def _line_codes(self) -> dict[str, tuple[str, ...]]:
        return {line.id: line.codes for line in self.roster.lines}

    def line_code(self, line: str, day: int) -> str:
        """What a line of the repeating roster holds on a day, which may lie outside the period."""
        return OFF if line == OWN_DAYS else self.period.code_on(self._line_codes[line], day)

    def roster_from(self, cycle_start: date) -> Roster:
        """The same duties on the same dates, as a cycle that begins on another day."""
        return self.roster.moved((cycle_start - self.period.cycle_start).days)

    def onward(self, row: Row, days: int) -> tuple[str, ...]:
        """What is planned for this row on the first days after the period."""
        if not row.stint or not row.carries_on:
            return (OFF,) * days
        last_day = self.people.named(row.name).service.last
        codes = []
        for day in range(self.period.days, self.period.days + days):
            has_left = last_day is not None and self.period.on(day) > last_day
            codes.append(OFF if has_left else self.line_code(row.stint.line, day))
        return tuple(codes)

    def assumed_history(self) -> History:
        """Before a site's first period, each line is taken to have been worked by the first row that is on it."""
        first_on_line: dict[str, Row] = {}
        for row in sorted(self.rows, key=lambda row: row.stint.days.start if row.stint else 0):
            is_made_for_a_joiner = self.roster.rotation and self.days_in_service(row).start > 0
            if row.stint and not is_made_for_a_joiner:
                first_on_line.setdefault(row.stint.line, row)
        days = {}
        for line, row in first_on_line.items():
            codes = (self.line_code(line, day) for day in range(-HISTORY_DAYS, 0))
            days[id_key(row.id)] = tuple(Entry(code, code) for code in codes)
        return History(days)

    def skills_by_day(self, licences: Sequence[Licence], days: int) -> tuple[SkillSet, ...]:
        """Which of the skills in use someone has, on so many days from the period's first."""
        return tuple(skill_set(licences, self.minimum.skills, self.period.on(day)) for day in range(days))

    @property
    def eve_ends(self) -> int:
        """The minute of any day until which a shift of the day before can last, hold-overs aside."""
        return past_midnight(shift.end for shift in self.roster.scheme.shifts)

    @cached_property
    def skills_on_the_eve(self) -> SkillSet:
        """Those that the night before the period can bring. One that is only assumed brings none for a new post."""
        lacking = set()
        if not self.history.known:
            first_day = [opening for opening in self.minimum.openings if opening.day == 0]
            lacking = {opening.skill for opening in first_day if opening.is_new and opening.start < self.eve_ends}
        return sum(1 << place for place, skill in enumerate(self.minimum.skills) if skill not in lacking)

    def unknown_codes(self) -> list[tuple[Row, int]]:
        """Each row and day whose cell is blank or holds no code of ours."""
        return [(row, day) for row in self.rows for day, code in enumerate(row.cells) if not is_known(code)]

    def unused_ids(self) -> Iterator[str]:
        """IDs that no row, no line and no earlier day has."""
        taken = {row.id.upper() for row in self.rows} | set(self._line_codes)
        taken |= {key.strip() for key in self.history.days}
        return (row_id for row_id in map(guard_id, count(1)) if row_id not in taken)

    def cut_to(self, days: int) -> "Schedule":
        """Only its first days."""
        rows = tuple(row.with_entries(row.entries[:days]) for row in self.rows)
        return replace(self, period=replace(self.period, days=days), rows=rows)

    def with_codes(self, codes: ShiftCodes) -> "Schedule":
        """A cell that holds a word which has just become a shift's code is that shift."""
        rows = {row.id: row for row in self.rows}
        if codes.meanings:
            for row, day in self.unknown_codes():
                rows[row.id] = rows[row.id].with_cells({day: codes.read(row.cells[day])})
        return replace(self, rows=tuple(rows.values()), codes=codes)

    def with_rows(self, rows: list[Row]) -> "Schedule":
        """The same schedule with other rows."""
        return replace(self, rows=tuple(rows))
