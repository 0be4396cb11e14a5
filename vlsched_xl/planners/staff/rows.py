"""A row on a tab for everyone on Staff, with what was issued to them before."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from ...model.codes import OFF
from ...model.contract import Contract
from ...model.edits.carry_over import PlannedRow
from ...model.person import Person
from ...model.roster import squad_name
from ...model.row import OWN_DAYS, Entry, Row, Stint
from ...model.schedule import Schedule
from ...model.settings import Settings

# As many as print on one page.
_MOST_ON_A_TAB = 40


def staff_rows(frame: Schedule, prior: Schedule | None, settings: Settings, first_day: int) -> list[PlannedRow]:
    """`frame` is the new schedule without its rows. Someone whose name was only typed on a tab keeps their days."""
    period, people = frame.period, frame.people
    before = {row.key: row for row in prior.rows if row.name} if prior else {}
    days_later = prior.period.day_of(period.start) if prior else 0
    serving = [person for person in people.staff if person.service.overlaps(period.start, period.last)]
    tabs = _tabs(serving, before if prior and prior.has_own_days else {})
    new_ids = replace(frame, rows=prior.rows if prior else ()).unused_ids()

    def issued(earlier: Row | None) -> tuple[Entry, ...]:
        plan = dict(enumerate(earlier.plan, -days_later)) if earlier else {}
        return tuple(Entry(plan.get(day, OFF), plan.get(day, OFF)) for day in range(period.days))

    def stint(person: Person) -> Stint:
        days = period.days_within(person.service)
        return Stint(OWN_DAYS, range(days.start, min(days.stop, period.days)))

    found = []
    for person in serving:
        earlier = before.get(person.key)
        row_id = earlier.id if earlier else next(new_ids)
        row = Row(row_id, tabs[person.key], person.name, issued(earlier), stint(person))
        training = settings.training_length.beside(Contract(frame, row, settings).usual_shift)
        found.append(
            PlannedRow(replace(row, training=earlier.training if earlier and first_day else training), earlier)
        )
    for earlier in before.values():
        row = replace(earlier, entries=issued(earlier), stint=stint(people.named(earlier.name)))
        if earlier.stint and earlier.key not in people.staff_keys and set(row.plan[first_day:]) - {OFF}:
            found.append(PlannedRow(row, earlier))
    return found


def _tabs(people: list[Person], before: dict[str, Row]) -> dict[str, str]:
    """By person: the Squad on Staff, or else the tab that they are on, or else one that Staff does not name."""
    found = {person.key: before[person.key].squad for person in people if person.key in before}
    found |= {person.key: person.squad for person in people if person.squad}
    named = {person.squad for person in people}
    sizes = Counter(found.values())
    without = sum(not person.squad for person in people)
    size = -(-without // max(-(-without // _MOST_ON_A_TAB), 1))
    for person in people:
        if person.key not in found:
            found[person.key] = next(tab for tab in _tab_names() if tab not in named and sizes[tab] < size)
            sizes[found[person.key]] += 1
    return found


def _tab_names() -> Iterator[str]:
    return map(squad_name, count())
