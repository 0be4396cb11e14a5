"""The sheet Requests."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from ....model import spelling
from ....model.clock import day_label, hhmm
from ....model.codes import OFF, Duty, parse_duty, tidy
from ....model.edits.respelling import is_respelling
from ....model.errors import Unreadable, did_you_mean
from ....model.period import DAYS_AHEAD, DateSpan, Period
from ....model.person import People, Person
from ....model.requests import Request, Wish
from ....model.schedule import Schedule
from ....model.shift_codes import ShiftCodes
from ....model.shifts import TIME_OF_DAY_WORDS, Scheme
from ....model.spelling import Value, folded, name_key, quoted, text
from ....model.spelling.times import time_of_day, time_range
from ..log import fits
from ..table import Record, Table
from .shared import date_reader, full_name, has_name_parts, name_column, same_words
from .status import OF_LEAVE, Statuses, Verdict

_DAY_OFF = ("off", "day off", "free", "frei", "libre", "repos", "rdo")
_NOT = re.compile(r"(?:not|no|nicht|kein|keine|pas) (.+)")


class WishReader:
    """Knows the site's shifts, so that a wish for any other is refused."""

    def __init__(self, schemes: Sequence[Scheme], codes: Mapping[str, ShiftCodes]) -> None:
        self.duties = sorted({Duty(shift.start, shift.length) for scheme in schemes for shift in scheme.shifts})
        self.named = [named for own in codes.values() for named in own.named]

    def __call__(self, value: Value) -> Wish:
        typed = folded(value)
        if typed in _DAY_OFF:
            return Wish()
        if against := _NOT.fullmatch(text(value).lower()):
            wish = self._shift(against[1])
            return replace(wish, words=f"not {wish.words}", against=True)
        return self._shift(value)

    def _shift(self, value: Value) -> Wish:
        if named := [named for named in self.named if tidy(named.code) == tidy(text(value))]:
            return Wish(named[0].code, tuple(dict.fromkeys(duty for _, duty in named)))
        if part := TIME_OF_DAY_WORDS.get(re.sub(" shifts?$", "", folded(value))):
            return Wish(part, part=part)
        if (ends := time_range(value)) and (duty := parse_duty("-".join(map(hhmm, ends)))):
            words, shifts = duty.code, [duty] if duty in self.duties or not self.duties else []
        elif fits(time_of_day, value):
            start = time_of_day(value)
            words = hhmm(start)
            shifts = [duty for duty in self.duties or [Duty(start)] if duty.start == start]
        else:
            words, shifts = "", []
        if shifts:
            return Wish(words, tuple(shifts))
        choices = list(dict.fromkeys(code for code, _ in self.named)) or [duty.code for duty in self.duties]
        offered = ", ".join([*choices[:8], "day", "evening", "night"])
        remedy = f"Type {OFF}, a shift ({offered}), or not and a shift. Leave goes on the sheet Leave."
        raise Unreadable(f"{quoted(value)} is no shift of this site", remedy)


def with_requests(
    staff: Sequence[Person], table: Table, wish: WishReader, period: Period, prior: Schedule | None, left_out: list[str]
) -> tuple[Person, ...]:
    """Each person with their requests for this period. Those that are over are not even read."""
    day, statuses = date_reader(table.values("From", "To")), Statuses(table, OF_LEAVE)
    names = _Names(table, staff, prior, left_out)
    dates = [period.on(day) for day in range(period.days + DAYS_AHEAD)]
    found: dict[str, dict[tuple[date, Wish], bool]] = defaultdict(dict)
    for record in table.records:
        if statuses.of(record) == Verdict.DROPPED:
            table.log.gather("Rejected or cancelled requests are left out", record.where("Wish"))
            continue
        first = record.required("From", day)
        last = record.optional("To", day, first)
        if first and last and last < first:
            table.log.fault(record.where("To"), f"To ({last}) is before From ({first})", "Swap the dates.")
        if not first or not last or last < period.start:
            continue
        person, wanted = names.person_of(record), record.required("Wish", wish)
        must = record.optional("Must", spelling.yes_no, False)
        if not person or not wanted:
            continue
        for on in (on for on in dates if on in DateSpan(first, last)):
            if on in person.service:
                found[person.key][on, wanted] = must or found[person.key].get((on, wanted), False)
            else:
                words = "Requests outside someone's First day and Last day are set aside"
                table.log.gather(words, f"{person.name} on {day_label(on)}")
    return tuple(_with(person, found[person.key]) for person in staff)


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
            # Staff may have just been corrected.
            new = [other for other in self.staff if name_key(other) not in self.known.by_key]
            matches = [other for other in new if name_key(name) in self.known.staff_keys and is_respelling(name, other)]
        if len(matches) == 1:
            return self.staff[matches[0]]
        if name_key(name) in self.gone:
            self.table.log.gather("Requests of people who are not on Staff are set aside", f"{typed} ({where})")
        else:
            remedy = f"{did_you_mean(typed, self.staff)}Use a name from Staff."
            self.table.log.fault(where, f"nobody is called {quoted(typed)}", remedy)
        return None
