"""Joining and leaving: nobody holds a duty before their First day or after their Last day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ..codes import OFF
from ..period import ONE_DAY, DateSpan
from ..person import People, Person
from ..row import Entry, Row, Stint, days_off
from ..schedule import Schedule
from ..spelling.values import name_key
from .changes import OFF_THE_ROSTER, ChangeRow, misfits_of


def people_now(issued: Schedule, typed: Schedule, staff: Sequence[Person], open_from: date) -> People:
    """Whoever was taken off Staff has left: they keep their wage, and their last day is the last that is past."""
    listed = {person.key for person in staff}
    others = _everyone_off_staff(issued, typed, last_past_day=min(open_from - ONE_DAY, typed.period.last))
    # An old spelling that is in use beside the new one has become another person's name.
    in_use = listed | {row.key for row in typed.rows}
    respelt = {old: name for old, name in issued.people.respelt.items() if not {old, name_key(name)} <= in_use}
    return People(
        staff=tuple(staff), others=tuple(person for person in others if person.key not in listed), respelt=respelt
    )


def _everyone_off_staff(issued: Schedule, typed: Schedule, last_past_day: date) -> list[Person]:
    """Everyone who is known, as they would be if Staff did not list them."""
    before = issued.people
    found = {person.key: person for person in before.others}
    for person in before.staff:
        last_day = min(person.service.last or date.max, last_past_day)
        found[person.key] = replace(person, service=DateSpan(person.service.first, last_day))
    there_before = before.staff_keys | {row.key for row in issued.rows}
    for row in typed.rows:
        # A leaver whose name is typed anew is back.
        if row.name and (row.key not in found or row.key not in there_before):
            found[row.key] = _come_back(found.get(row.key, Person(row.name)), row.name)
    return list(found.values())


def _come_back(known: Person, name: str) -> Person:
    """They have their wage, but only Staff can say that their licences still hold."""
    left_on = known.service.last or date.min
    licences = tuple(licence._replace(until=min(licence.until or date.max, left_on)) for licence in known.licences)
    return Person(name, wage=known.wage, licences=licences)


def within_service(schedule: Schedule, known_before: People) -> tuple[Schedule, list[ChangeRow]]:
    """The schedule with the duties outside each person's service on open rows, and what was typed there in vain."""
    rows: list[Row] = []
    misfits: list[ChangeRow] = []
    new_ids = schedule.unused_ids()
    for row in schedule.rows:
        served = schedule.days_in_service(row)
        serves_throughout = len(served) > schedule.period.days
        if serves_throughout:
            rows.append(row)
            continue
        split = _Split(schedule, row, served_before=schedule.period.days_within(known_before.named(row.name).service))
        misfits += split.misfits()
        own, open_rows = split.own_row(), split.open_rows()
        if open_rows and own.is_empty and not own.stint:
            # Nothing is left of them in this period, so the row itself is open.
            rows.append(replace(open_rows.pop(0), id=row.id))
        else:
            rows.append(own)
        rows += [replace(open_row, id=next(new_ids)) for open_row in open_rows]
    return schedule.with_rows(rows), misfits


class _Split:
    """A row cut at the ends of its person's service."""

    def __init__(self, schedule: Schedule, row: Row, served_before: range) -> None:
        self.schedule = schedule
        self.row = row
        self.served = schedule.days_in_service(row)
        # A call-in that was typed outside known dates of service was meant, and stays for `check` to report.
        self.lost = [
            day
            for day, entry in enumerate(row.entries)
            if day not in self.served and (entry.plan != OFF or day in served_before)
        ]

    def own_row(self) -> Row:
        entries = [Entry() if day in self.lost else entry for day, entry in enumerate(self.row.entries)]
        return replace(self.row, entries=tuple(entries), stint=self._stint_within(self.served))

    def open_rows(self) -> list[Row]:
        """One for the days before they come and one for those after they go, where either has anything in it."""
        everything = range(self.schedule.period.days + 1)
        parts = [everything[: self.served.start], everything[self.served.stop :]] if self.served else [everything]
        found = []
        for days in parts:
            entries = list(days_off(len(self.row.entries)))
            for day in set(self.lost).intersection(days):
                entry = self.row.entries[day]
                entries[day] = entry if day < self.schedule.first_open_day else Entry(entry.plan, entry.plan)
            row = replace(self.row, name="", entries=tuple(entries), stint=self._stint_within(days), by_hand=False)
            if not row.is_empty or (row.stint and not self.served):
                found.append(row)
        return found

    def misfits(self) -> Iterator[ChangeRow]:
        for day in self.lost:
            if day >= self.schedule.first_open_day:
                yield from misfits_of(self.row, self.schedule.period.on(day), self.row.entries[day], OFF_THE_ROSTER)

    def _stint_within(self, days: range) -> Stint | None:
        stint = self.row.stint
        if not stint:
            return None
        shared = range(max(stint.days.start, days.start), min(stint.days.stop, days.stop))
        return replace(stint, days=shared) if shared else None
