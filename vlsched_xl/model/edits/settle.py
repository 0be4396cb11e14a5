"""Turn the tabs as they were typed into a record by person and date. Every command starts from this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ..clock import day_label
from ..person import Leave, People, Person
from ..schedule import Schedule
from ..spelling.wording import some_of
from .bookings import with_bookings
from .changes import ChangeRow
from .ownership import with_own_days
from .respelling import respellings, respelt, with_current_names
from .service import people_now, within_service
from .trades import with_trades_as_typed


@dataclass(frozen=True)
class Settled:
    schedule: Schedule
    # The people as the last build knew them, under today's spellings.
    known_before: People
    misfits: list[ChangeRow]
    notes: list[str]

    def with_leave(self, leave: Sequence[Leave]) -> Schedule:
        """The schedule with its cells as the Leave sheet now has them."""
        return with_bookings(self.schedule, leave)

    def on_earlier_terms(self, schedule: Schedule) -> Schedule:
        """For closing a period's books: a contract that is changed for the next one must not reach back."""
        return replace(schedule, people=schedule.people.with_terms_of(self.known_before.by_key.values()))


def settle(issued: Schedule, typed: Schedule, staff: Sequence[Person], open_from: date) -> Settled:
    """`issued` is what the last build wrote. Whatever has happened to people since then counts from `open_from`."""
    staff = with_current_names(staff, issued.people.respelt)
    new_names = respellings(issued, typed, staff)
    notes = list(_respelling_notes(issued, new_names))
    issued, typed = respelt(issued, new_names), respelt(typed, new_names)
    staff = with_current_names(staff, new_names)

    people = people_now(issued, typed, staff, open_from)
    # Staff has the last word on capitals and spaces.
    rows = [
        replace(row, name=people.by_key[row.key].name) if row.key in people.staff_keys else row for row in typed.rows
    ]
    typed = replace(typed, rows=tuple(rows), people=people, first_open_day=typed.period.days_before(open_from))
    notes += [*_taken_off_notes(issued, typed), *_on_strangers(issued, typed)]

    schedule, moved = with_own_days(issued, typed)
    if issued.has_own_days:
        schedule = with_trades_as_typed(issued, schedule)
    if moved and schedule.first_open_day:
        since = day_label(schedule.period.on(schedule.first_open_day))
        notes.append(
            f"Names that are new on their rows count from {since}: {some_of(moved)}. Earlier days stay with whoever "
            "had them. If the change was earlier, set Replan from to that day before you build."
        )
    schedule, misfits = within_service(schedule, issued.people)
    return Settled(schedule=schedule, known_before=issued.people, misfits=misfits, notes=notes)


def _respelling_notes(issued: Schedule, new_names: dict[str, str]) -> Iterator[str]:
    for key, name in new_names.items():
        old = issued.people.named(key).name
        yield f'"{name}" is taken as a new spelling of "{old}". If it is someone else, give them a First day on Staff.'


def _on_strangers(issued: Schedule, typed: Schedule) -> Iterator[str]:
    """Any word that is typed for a name is taken for a person, so a new one is named."""
    known = {*typed.people.staff_keys, *(row.key for row in issued.rows)}
    if typed.is_named and (new := [row.who for row in typed.rows if row.name and row.key not in known]):
        yield f"These are not on Staff, but count as people who are present: {some_of(new)}."


def _taken_off_notes(issued: Schedule, typed: Schedule) -> Iterator[str]:
    """A name that was cleared or typed over on a tab is still on Staff, and gets a line again if one is open."""
    off_the_tabs = typed.people.staff_keys - {row.key for row in typed.rows}
    for row in issued.rows:
        if row.key in off_the_tabs and row.carries_on and not typed.people.named(row.name).service.last:
            yield (
                f"{row.name} was taken off the line {row.id}, but is still on Staff. "
                "If they have left, give them a Last day there."
            )
