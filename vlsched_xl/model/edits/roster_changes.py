"""Lay the sheet Roster on a schedule. Only what changed there since the last build counts: the tabs keep the rest."""

from dataclasses import replace
from typing import NamedTuple

from ..codes import OFF, is_absence
from ..period import DateSpan
from ..row import OWN_DAYS, Entry, Row, Stint, days_off, id_key, is_id_key
from ..schedule import Schedule
from ..spelling.values import name_key
from ..typed.brought import Brought
from ..typed.roster import TypedLine, TypedRoster
from .changes import ChangeRow, misfits_of
from .service import within_service


class _Change(NamedTuple):
    day: int
    # None for a date that the last build did not take from the Roster.
    old: str | None
    new: str


def with_roster(schedule: Schedule, roster: TypedRoster) -> tuple[Schedule, list[ChangeRow]]:
    """The schedule, and what was typed on its tabs and had to give way. A typed absence never does."""
    return _Laying(schedule, roster).laid()


class _Laying:
    def __init__(self, schedule: Schedule, roster: TypedRoster) -> None:
        self.schedule = schedule
        self.period = schedule.period
        self.brought = schedule.brought or Brought()
        self.dates = [on for on in self.period.dates if roster.first <= on <= roster.last]
        self.lines = self._by_key(roster)
        self.rows = {row.id: row for row in schedule.rows}
        self.new_ids = schedule.unused_ids()
        self.misfits: list[ChangeRow] = []
        self.spellings = dict(schedule.spellings)

    def _key(self, name: str) -> str:
        return name if is_id_key(name) else name_key(self.schedule.people.current_name(name))

    def _by_key(self, roster: TypedRoster) -> dict[str, TypedLine]:
        vacant = enumerate((line for line in roster.lines if not line.name), 1)
        named = {self._key(line.name): line for line in roster.lines if line.name}
        return named | {id_key(str(number)): line for number, line in vacant}

    def laid(self) -> tuple[Schedule, list[ChangeRow]]:
        codes = {key: tuple(line.on(on).code for on in self.dates) for key, line in self.lines.items()}
        before = {self._key(key): old for key, old in self.brought.codes.items()}
        homes = {row.key: row.id for row in self.schedule.rows if row.name}
        self._clear_open_rows()
        for key in dict.fromkeys([*codes, *before, *homes]):
            self._lay_line(key, self._changes(before.get(key, ()), codes.get(key, ())), homes.get(key))
        dates = DateSpan(self.dates[0], self.dates[-1]) if self.dates else None
        brought = replace(self.brought, dates=dates, codes=codes)
        laid = replace(self.schedule, rows=tuple(self.rows.values()), brought=brought, spellings=self.spellings)
        laid, outside_service = within_service(laid, laid.people)
        return laid, self.misfits + outside_service

    def _open_rows(self) -> list[Row]:
        return [row for row in self.rows.values() if not row.name]

    def _clear_open_rows(self) -> None:
        """On the dates that are taken from the Roster for the first time."""
        days_cleared = self._changes(old_codes=(), new_codes=())
        for row in self._open_rows():
            self._apply(row.id, days_cleared)

    def _lay_line(self, key: str, changes: list[_Change], home: str | None) -> None:
        """`home` is the ID of the row that has this name."""
        self._withdraw(changes, self.rows[home] if home else None)
        row_id = home or self._home_for(key, changes)
        if not row_id:
            return
        # A line without a name may share its row, whose other duties stay.
        self._apply(row_id, [change for change in changes if change.new != OFF] if is_id_key(key) else changes)
        self._spell(key, self.rows[row_id], changes)

    def _changes(self, old_codes: tuple[str, ...], new_codes: tuple[str, ...]) -> list[_Change]:
        was_brought, found = self.brought.dates, []
        for place, on in enumerate(self.dates):
            old = None
            if was_brought and was_brought.first and on in was_brought:
                old = old_codes[(on - was_brought.first).days] if old_codes else OFF
            new = new_codes[place] if new_codes else OFF
            if new != old:
                found.append(_Change(self.period.day_of(on), old, new))
        return found

    def _withdraw(self, changes: list[_Change], own: Row | None) -> None:
        """A duty that its person does not have any more may stand on an open row."""
        for day, old, _ in changes:
            if old in (None, OFF) or (own and own.plan[day] == old):
                continue
            if holder := next((row for row in self._open_rows() if row.plan[day] == old), None):
                self._apply(holder.id, [_Change(day, old, OFF)])

    def _home_for(self, key: str, changes: list[_Change]) -> str | None:
        """For someone who has no row, or for duties that nobody has."""
        days = [change.day for change in changes if change.new != OFF]
        if not days:
            return None
        line = self.lines[key]
        squad = line.squad or min((row.squad for row in self.rows.values()), default="A")
        if not line.name and (free := self._open_row_free_on(days, squad)):
            return free.id
        name = self.schedule.people.current_name(line.name)
        row = Row(next(self.new_ids), squad, name, days_off(self.period.days), Stint(OWN_DAYS, range(self.period.days)))
        self.rows[row.id] = row
        return row.id

    def _open_row_free_on(self, days: list[int], squad: str) -> Row | None:
        on_the_tab = (row for row in self._open_rows() if row.squad == squad)
        return next((row for row in on_the_tab if all(row.entries[day].is_empty for day in days)), None)

    def _apply(self, row_id: str, changes: list[_Change]) -> None:
        row = self.rows[row_id]
        entries = list(row.entries)
        for change in changes:
            entries[change.day] = self._entry(row, change)
        self.rows[row_id] = row.with_entries(entries)

    def _entry(self, row: Row, change: _Change) -> Entry:
        """An absence on the Roster is booked like leave, over the duty that it replaces."""
        was, plan = row.entries[change.day], change.new
        if is_absence(plan):
            plan = OFF if change.old is None else was.plan
        entry = was._replace(plan=plan, cell=was.booked or plan)
        if was.edited and is_absence(was.cell):
            return entry._replace(cell=was.cell)
        if was.cell != entry.cell:
            reason = f"the sheet Roster has {self.schedule.codes.shown(change.new)} now"
            self.misfits += misfits_of(row, self.period.on(change.day), was._replace(note=""), reason)
        return entry

    def _spell(self, key: str, row: Row, changes: list[_Change]) -> None:
        if key not in self.lines:
            return
        changed = {change.day for change in changes}
        for on in self.dates:
            day, said = self.period.day_of(on), self.lines[key].on(on)
            # An absence that outlasts a change on the Roster keeps the code in which it was typed.
            is_outlasted = is_absence(row.cells[day]) and row.cells[day] != said.code
            if (day in changed and not is_outlasted) or (row.key, on) not in self.spellings:
                self.spellings[row.key, on] = said.typed
