"""The duties that may be in people's calendars. An import never deletes, so those that are gone must be cancelled."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from .codes import is_duty
from .row import Row, id_key
from .schedule import Schedule
from .spelling.values import name_key


@dataclass(frozen=True)
class CalendarEntry:
    # Whose calendar it is in: a person's, or that of a row with no name.
    name: str
    row_id: str
    # With the date, this makes the event's ID.
    key: str
    on: date
    # Empty where the duty is not known.
    code: str

    @property
    def owner(self) -> str:
        """As `Row.key`."""
        return name_key(self.name) or id_key(self.row_id)


def event_key(row: Row) -> str:
    """The person; or the row's ID, where there is nobody to name."""
    return f"person {row.key}" if row.name else row.id


def entries_of(schedule: Schedule) -> Iterator[CalendarEntry]:
    """Every duty that stands in a cell or was planned for it."""
    for row in schedule.rows:
        for on, entry in zip(schedule.period.dates, row.entries, strict=True):
            if code := next(filter(is_duty, (entry.cell, entry.plan)), None):
                yield CalendarEntry(row.name, row.id, event_key(row), on, code)


def entries_by_id(schedule: Schedule) -> Iterator[CalendarEntry]:
    """Calendars of format 1 knew a duty by its row, and left no record. So any day may have had one."""
    for row in schedule.rows:
        for on in schedule.period.dates:
            yield CalendarEntry(row.name, row.id, row.id, on, code="")


class _Identity(NamedTuple):
    """What makes two entries the same event in the same calendar."""

    owner: str
    key: str
    on: date


def _standing(schedule: Schedule) -> Iterator[_Identity]:
    for row in schedule.rows:
        for on, code in zip(schedule.period.dates, row.cells, strict=True):
            if is_duty(code):
                yield _Identity(row.key, event_key(row), on)


def withdrawn(earlier: Iterable[CalendarEntry], schedule: Schedule) -> tuple[CalendarEntry, ...]:
    """Those of this period that no longer stand, each for the calendar that must cancel it."""
    period, standing = schedule.period, set(_standing(schedule))
    names = {row.id: row.name for row in schedule.rows}
    found: dict[_Identity, CalendarEntry] = {}
    for entry in earlier:
        name = schedule.people.current_name(entry.name) or names.get(entry.row_id, "")
        # Names are put on most rosters before any calendar goes out.
        is_only_named_since = name and not entry.name and entry.code
        was_an_open_line = schedule.is_named and not name and entry.row_id not in names
        if is_only_named_since or was_an_open_line or not period.start <= entry.on <= period.last:
            continue
        entry = replace(entry, name=name)
        identity = _Identity(entry.owner, entry.key, entry.on)
        if identity not in standing and (entry.code or identity not in found):
            found[identity] = entry
    return tuple(found.values())
