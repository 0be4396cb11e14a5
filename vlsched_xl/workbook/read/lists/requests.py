"""The sheet Requests."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from ....model.clock import day_label
from ....model.edits.respelling import is_respelling
from ....model.errors import did_you_mean
from ....model.period import DAYS_AHEAD, DateSpan, Period
from ....model.person import People, Person
from ....model.requests import Request, Wish
from ....model.schedule import Schedule
from ....model.spelling.amounts import yes_no
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted
from ..log import Parse
from ..table import Record, Table
from .names import full_name, has_name_parts, name_column, same_words
from .shared import date_reader
from .status import OF_REQUESTS, Statuses, Verdict
from .wishes import WishReader


def with_requests(
    staff: Sequence[Person], table: Table, wish: WishReader, period: Period, prior: Schedule | None, left_out: list[str]
) -> tuple[Person, ...]:
    """Each person with their requests for this period. Those that are over are not even read."""
    day, statuses = date_reader(table.values("From", "To")), Statuses(table, OF_REQUESTS)
    names = _Names(table, staff, prior, left_out)
    dates = [period.on(day) for day in range(period.days + DAYS_AHEAD)]
    # By each person's key, their dates and wishes, and whether each is a must.
    found: dict[str, dict[tuple[date, Wish], bool]] = defaultdict(dict)
    for record in table.records:
        if statuses.of(record) == Verdict.DROPPED:
            table.log.gather("Rejected or cancelled requests are left out", record.where("Wish"))
            continue
        if not (span := _span(record, day, since=period.start)):
            continue
        person, wanted = names.person_of(record), record.required("Wish", wish)
        must = record.optional("Must", yes_no, False)
        if not person or not wanted:
            continue
        for on in (on for on in dates if on in span):
            if on in person.service:
                found[person.key][on, wanted] = must or found[person.key].get((on, wanted), False)
            else:
                words = "Requests outside someone's First day and Last day are set aside"
                table.log.gather(words, f"{person.name} on {day_label(on)}")
    return tuple(_with(person, found[person.key]) for person in staff)


def _span(record: Record, day: Parse[date], since: date) -> DateSpan | None:
    """None if it is over, or has no first day."""
    first = record.required("From", day)
    last = record.optional("To", day, first)
    if not first or not last:
        return None
    if last < first:
        record.table.log.fault(record.where("To"), f"To ({last}) is before From ({first})", "Swap the dates.")
    return DateSpan(first, last) if last >= since else None


def _with(person: Person, asked: Mapping[tuple[date, Wish], bool]) -> Person:
    requests = [Request(on, wish, must) for (on, wish), must in asked.items()]
    requests.sort(key=lambda request: (request.on, request.wish.words))
    return replace(person, terms=replace(person.terms, requests=tuple(requests)))


class _Names:
    def __init__(self, table: Table, staff: Sequence[Person], prior: Schedule | None, left_out: list[str]) -> None:
        self.table = table
        self.known = prior.people if prior else People()
        self.staff = {person.name: person for person in staff}
        self.by_key = {name_key(self.known.current_name(person.name)): person for person in staff}
        self.by_key |= {person.key: person for person in staff}
        self.name_by_id = {name_key(row.id): row.name for row in prior.rows if row.name} if prior else {}
        self.gone = {*self.known.by_key, *map(name_key, left_out)}

    def person_of(self, record: Record) -> Person | None:
        """None for someone who has left, and for a name that is nobody's, which is a fault."""
        typed, where = full_name(record, "Person"), record.where(name_column(self.table, "Person"))
        if not typed:
            return None
        name = self.known.current_name(self.name_by_id.get(name_key(typed), typed))
        if person := self.by_key.get(name_key(typed)) or self.by_key.get(name_key(name)):
            return person
        matches = same_words(name, self.staff, has_name_parts(self.table))
        if name_key(name) in self.gone and not matches:
            matches = self._respellings(name)
        if len(matches) == 1:
            return self.staff[matches[0]]
        if name_key(name) in self.gone:
            self.table.log.gather("Requests of people who are not on Staff are set aside", f"{typed} ({where})")
        else:
            remedy = f"{did_you_mean(typed, self.staff)}Use a name from Staff."
            self.table.log.fault(where, f"nobody is called {quoted(typed)}", remedy)
        return None

    def _respellings(self, name: str) -> list[str]:
        """Staff may have just been corrected."""
        if name_key(name) not in self.known.staff_keys:
            return []
        new = [other for other in self.staff if name_key(other) not in self.known.by_key]
        return [other for other in new if is_respelling(name, other)]
