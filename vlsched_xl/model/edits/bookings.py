"""The Leave sheet's rows, by person and day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..clock import date_label
from ..codes import is_absence
from ..period import DateSpan
from ..person import Leave, Person
from ..row import Entry, Row
from ..schedule import Schedule
from ..spelling.values import name_key


@dataclass
class Bookings:
    # By the row's ID, the code for each day.
    codes: dict[str, dict[int, str]] = field(default_factory=dict)
    # On the rows of the Leave sheet that had no effect.
    notes: list[str] = field(default_factory=list)

    def on(self, row: Row, day: int) -> str:
        """SICK, LEAVE or nothing."""
        return self.codes.get(row.id, {}).get(day, "")


def bookings_for(schedule: Schedule, leave: Sequence[Leave]) -> Bookings:
    """Leave is booked by name or by ID, and only within the person's dates of service."""
    period, people = schedule.period, schedule.people
    rows = {name_key(row.id): row for row in schedule.rows} | {row.key: row for row in schedule.rows}
    found = Bookings()
    for entry in leave:
        name = people.current_name(entry.person)
        row = rows.get(name_key(name))
        person = people.named(row.name if row else name)
        booked = DateSpan(entry.first, entry.last)
        days = [day for day, on in enumerate(period.dates) if on in booked and on in person.service]
        if row:
            found.codes.setdefault(row.id, {}).update(dict.fromkeys(days, entry.code))
        elif days:
            found.notes.append(f"{entry.where}: {entry.person} has leave booked, but no line.")
        found.notes += _after_leaving(entry, person, schedule)
    return found


def _after_leaving(entry: Leave, person: Person, schedule: Schedule) -> Iterator[str]:
    last_day = person.service.last
    if last_day and entry.last > last_day and entry.last >= schedule.period.start:
        gone = "is no longer on Staff"
        if person.key in schedule.people.staff_keys:
            gone = f"has their Last day on {date_label(last_day)}"
        yield f"{entry.where}: {entry.person} {gone}, so their later leave is set aside."


def names_with_leave(schedule: Schedule, leave: Sequence[Leave]) -> set[str]:
    """The keys of those who have leave booked in this period."""
    period = schedule.period
    in_period = [entry for entry in leave if entry.first <= period.last and entry.last >= period.start]
    return {name_key(schedule.people.current_name(entry.person)) for entry in in_period}


def _rebooked(entry: Entry, booked: str) -> Entry:
    """The entry under another booking, or none. What was typed gives way only to a new one, and no absence does."""
    new = entry._replace(booked=booked)
    if not entry.edited or gives_way(entry, booked):
        return new._replace(cell=new.untouched)
    return new


def gives_way(entry: Entry, booked: str) -> bool:
    """Whether a typed duty or day off is replaced by leave that has been booked since."""
    return bool(booked) and booked != entry.booked and not is_absence(entry.cell)


def with_bookings(schedule: Schedule, leave: Sequence[Leave]) -> Schedule:
    """The schedule with its cells as the Leave sheet now has them."""
    bookings = bookings_for(schedule, leave)
    rows = []
    for row in schedule.rows:
        if row.id in bookings.codes or any(entry.booked for entry in row.entries):
            row = row.with_entries(_rebooked(entry, bookings.on(row, day)) for day, entry in enumerate(row.entries))
        rows.append(row)
    return schedule.with_rows(rows)
