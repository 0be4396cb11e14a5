"""A row on a tab for everyone on Staff, with what was issued to them before."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from ...model.codes import OFF
from ...model.contract import Contract
from ...model.edits.carry_over import PlannedRow
from ...model.period import Period
from ...model.person import Person
from ...model.roster import squad_name
from ...model.row import OWN_DAYS, Entry, Row, Stint
from ...model.schedule import Schedule
from ...model.settings import Settings

# As many as print on one page.
_MOST_ON_A_TAB = 40


def staff_rows(frame: Schedule, prior: Schedule | None, settings: Settings, first_day: int) -> list[PlannedRow]:
    """`frame` is the new schedule without its rows."""
    period, people = frame.period, frame.people
    before = {row.key: row for row in prior.rows if row.name} if prior else {}
    days_later = prior.period.day_of(period.start) if prior else 0
    serving = [person for person in people.staff if person.service.overlaps(period.start, period.last)]
    tabs = _tabs(serving, before if prior and prior.has_own_days else {})
    new_ids = replace(frame, rows=prior.rows if prior else ()).unused_ids()

    found = []
    for person in serving:
        earlier = before.get(person.key)
        row_id = earlier.id if earlier else next(new_ids)
        row = Row(row_id, tabs[person.key], person.name, _issued(earlier, period, days_later), _stint(person, period))
        if earlier and first_day:
            training = earlier.training
        else:
            training = settings.training_length.beside(Contract(frame, row, settings).usual_shift)
        found.append(PlannedRow(replace(row, training=training), earlier))
    return [*found, *_not_on_staff(frame, before.values(), days_later, first_day)]


def _not_on_staff(frame: Schedule, before: Iterable[Row], days_later: int, first_day: int) -> Iterator[PlannedRow]:
    """Someone whose name was only typed on a tab keeps their row while it has days to come."""
    period, people = frame.period, frame.people
    for earlier in before:
        if earlier.stint and earlier.key not in people.staff_keys:
            stint = _stint(people.named(earlier.name), period)
            row = replace(earlier, entries=_issued(earlier, period, days_later), stint=stint)
            if any(code != OFF for code in row.plan[first_day:]):
                yield PlannedRow(row, earlier)


def _issued(earlier: Row | None, period: Period, days_later: int) -> tuple[Entry, ...]:
    """Its plan, on a period that starts so many days after its own."""
    plan = dict(enumerate(earlier.plan, -days_later)) if earlier else {}
    codes = [plan.get(day, OFF) for day in range(period.days)]
    return tuple(Entry(code, code) for code in codes)


def _stint(person: Person, period: Period) -> Stint:
    days = period.days_within(person.service)
    return Stint(OWN_DAYS, range(days.start, min(days.stop, period.days)))


def _tabs(people: list[Person], before: dict[str, Row]) -> dict[str, str]:
    """By person: the Squad on Staff, or else the tab that they are on, or else one that Staff does not name."""
    found = {person.key: before[person.key].squad for person in people if person.key in before}
    found |= {person.key: person.squad for person in people if person.squad}
    named = {person.squad for person in people}
    sizes = Counter(found.values())
    size = _even_size(sum(not person.squad for person in people))
    for person in people:
        if person.key not in found:
            all_tabs = map(squad_name, count())
            found[person.key] = next(tab for tab in all_tabs if tab not in named and sizes[tab] < size)
            sizes[found[person.key]] += 1
    return found


def _even_size(people: int) -> int:
    """Of the fewest tabs that hold so many."""
    tabs = max(math.ceil(people / _MOST_ON_A_TAB), 1)
    return math.ceil(people / tabs)
