"""The lines that someone cannot take straight after the days that they have worked."""

from collections.abc import Sequence
from functools import cache

from ...model.judge import Judge
from ...model.person import Person
from ...model.roster import Line
from ...model.row import Entry, Row, days_off
from ...model.schedule import Schedule
from ...model.settings import Settings
from ...model.steadiness import changes_at
from .workforce import Workforce


class TooSoon:
    """For lines that are taken from `day` on."""

    def __init__(self, frame: Schedule, workforce: Workforce, settings: Settings, day: int) -> None:
        self.frame = frame
        self.workforce = workforce
        self.settings = settings
        self.day = day

    def lines_for(self, person: Person, lines: Sequence[Line]) -> frozenset[str]:
        """The IDs of those that would break a rule."""
        frame, row = self.frame, self.workforce.rows_before.get(person.key)
        has_history = frame.history.known and person.key in frame.history.days
        if not has_history and not (row and self.workforce.first_day):
            return frozenset()
        past, judge = self._days_before(row), Judge(frame, self.settings)

        @cache
        def clashes(codes: tuple[str, ...]) -> bool:
            if frame.roster.steady_share is not None and changes_at([entry.cell for entry in past], codes):
                return True
            entries = (*past, *(Entry(code, code) for code in codes))
            trial = Row(id=row.id if row else "", squad="", name=person.name, entries=entries)
            return any(breach.day >= self.day for breach in judge.breaches(trial))

        return frozenset(line.id for line in lines if clashes(self._days_to_come(line)))

    def _days_before(self, row: Row | None) -> list[Entry]:
        """Those that are past as they were worked, and any others off."""
        entries = list(days_off(self.day))
        for day, entry in enumerate(row.entries if row else (), -self.workforce.days_later):
            if 0 <= day < self.workforce.first_day:
                entries[day] = entry
        return entries

    def _days_to_come(self, line: Line) -> tuple[str, ...]:
        return tuple(self.frame.line_code(line.id, day) for day in range(self.day, self.frame.period.days))
