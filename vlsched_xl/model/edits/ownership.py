"""When names move between rows, each person keeps their past days and their absences.

The days to come belong to the row: they are its line, with the shifts typed on it. An absence typed
since the last build is taken as that of the name which stands beside it now.
"""

from dataclasses import dataclass, replace

from ..codes import is_absence
from ..person import People, Person
from ..row import Entry, Row, days_off, id_key
from ..schedule import Schedule
from ..spelling.values import name_key


def takes_over_the_past(person: Person, known_before: People) -> bool:
    """Whether someone who is put on a nameless row is taken to have worked its earlier days.

    Without a Staff list they did: only their name was missing. Otherwise it takes a First day, newly stated.
    """
    if not known_before.staff:
        return True
    first_day = person.service.first
    return first_day is not None and first_day != known_before.named(person.name).service.first


@dataclass(frozen=True)
class _Belongings:
    """What leaves a row with the name that was on it."""

    # The row as it was issued.
    row: Row
    past: tuple[Entry, ...]
    absences: dict[int, Entry]

    def laid_on(self, row: Row) -> Row:
        entries = list(row.entries)
        for day, entry in enumerate(self.past):
            if not entry.is_empty or entries[day].is_empty:
                entries[day] = entry
        for day, absence in self.absences.items():
            if not is_absence(entries[day].cell):
                entries[day] = entries[day]._replace(cell=absence.cell, booked=absence.booked)
            entries[day] = entries[day]._replace(note=absence.note or entries[day].note)
        return row.with_entries(entries)


def with_own_days(issued: Schedule, typed: Schedule) -> tuple[Schedule, list[str]]:
    """`typed` with everyone's days on the row that bears their name, and the names that moved."""
    return _Moves(issued, typed).followed()


class _Moves:
    def __init__(self, issued: Schedule, typed: Schedule) -> None:
        self.issued = issued
        self.typed = typed
        self.first_open = typed.first_open_day
        self.written = {row.id: row for row in issued.rows}
        self.homes = {row.key: row for row in issued.rows if row.name}
        renamed = list(filter(self._is_renamed, typed.rows))
        self.relabelled = list(filter(self._is_only_relabelled, renamed))
        self.changed_hands = [row for row in renamed if row not in self.relabelled]
        self.pasted = {row.key: row for row in self.changed_hands if self._brought_their_past(row)}

    def _is_renamed(self, row: Row) -> bool:
        return row.id in self.written and name_key(self.written[row.id].name) != name_key(row.name)

    def _is_only_relabelled(self, row: Row) -> bool:
        """The new name says who has been on the row all along."""
        was = self.written[row.id]
        if not row.name or row.key in self.homes:
            return False
        if not was.stint or was.stint.days.stop <= self.first_open:
            return all(other.key != was.key for other in self.typed.rows)
        return not was.name and takes_over_the_past(self.typed.people.named(row.name), self.issued.people)

    def _brought_their_past(self, row: Row) -> bool:
        """Whether the past cells were cut and pasted along with the name."""

        def alike(written: Row) -> int:
            return sum(row.cells[day] == written.cells[day] for day in range(self.first_open))

        return row.key in self.homes and alike(self.homes[row.key]) > alike(self.written[row.id])

    def followed(self) -> tuple[Schedule, list[str]]:
        rows = {row.id: row for row in self.typed.rows}
        left_behind = []
        for row in self.changed_hands:
            rows[row.id], belongings = self._vacated(row)
            left_behind.append(belongings)
        new_homes = self._rehouse(left_behind, rows)
        history = self.typed.history.rekeyed(self._history_keys(new_homes))
        moved = [row.name for row in self.changed_hands if row.name]
        return replace(self.typed, rows=tuple(rows.values()), history=history), moved

    def _rehouse(self, left_behind: list[_Belongings], rows: dict[str, Row]) -> dict[str, str]:
        """Lay each on the row that has its name now, or on a new one. The result is the new ID by the old."""
        new_ids = self.typed.unused_ids()
        rows_by_name = {row.key: row.id for row in rows.values() if row.name}
        nameless = (row.id for row in self.changed_hands if not row.name)
        new_homes = {}
        for belongings in left_behind:
            was = belongings.row
            row_id = rows_by_name.get(was.key) if was.name else next(nameless, None)
            if row_id:
                row = belongings.laid_on(rows[row_id])
            else:
                row = belongings.laid_on(replace(was, stint=None, entries=days_off(len(was.entries)), by_hand=False))
                if row.is_empty:
                    continue
                row = replace(row, id=next(new_ids))
            rows[row.id] = row
            new_homes[was.id] = row.id
        return new_homes

    def _vacated(self, row: Row) -> tuple[Row, _Belongings]:
        """The row without what was its former holder's, and that."""
        was = self.written[row.id]
        entries = [*days_off(self.first_open), *row.entries[self.first_open :]]
        absences = {}
        for day in range(self.first_open, len(entries)):
            written = was.entries[day]
            if not is_absence(written.cell):
                continue
            if entries[day].cell == written.cell:
                absences[day] = entries[day]
                entries[day] = Entry(written.plan, written.plan)
            else:
                absences[day] = written
                entries[day] = entries[day]._replace(booked="")
        return row.with_entries(entries), _Belongings(was, self._past_of(was, row), absences)

    def _past_of(self, was: Row, row: Row) -> tuple[Entry, ...]:
        """The past days of whoever was on a row, from wherever they stand now."""
        source = row
        if was.key in self.pasted:
            source = self.pasted[was.key]
        elif row.key in self.pasted:
            source = was
        past = zip(was.entries[: self.first_open], source.entries, strict=False)
        return tuple(written._replace(cell=now.cell, note=now.note) for written, now in past)

    def _history_keys(self, new_homes: dict[str, str]) -> dict[str, str]:
        """Days before the period that are kept by a row's ID go where its past days went."""
        history = self.typed.history
        if not history.known:
            return {id_key(old): id_key(new) for old, new in new_homes.items()} if self.first_open else {}
        if history.named:
            return {}
        return {self.written[row.id].key: row.key for row in self.relabelled}
