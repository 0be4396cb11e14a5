"""The input sheets that are lists: Posts, Shifts, Staff, Leave and Sick history."""

import re
from collections import defaultdict
from datetime import date
from functools import partial

from ...model import codes, spelling
from ...model.clock import DAY, EVERY_DAY, HOUR, hhmm
from ...model.demand import MOST_PER_SLOT, Post
from ...model.errors import Unreadable, did_you_mean
from ...model.people import DAYS, EVENINGS, NIGHTS, TIME_OF_DAY_WORDS, Leave, Person, time_of_day_of
from ...model.settings import BEST
from ...model.shifts import DESIGNED, HEURISTIC, STANDARD_LENGTH, Scheme, Shift
from ...model.sickness import SickRecord
from ...model.spelling import Value, folded, name_key, quoted, text
from ...model.spelling_days import calendar_date, date_order, weekdays
from ...model.spelling_times import end_time, notation_of, time_of_day
from ..layout import OPEN_LINE
from .minimums import headcount
from .table import Record, Table, fits

MOST_SHIFTS = 2_000
_UNNAMED_SCHEME = "Shifts"
_USUAL_STARTS = {DAYS: 6 * HOUR, EVENINGS: 14 * HOUR, NIGHTS: 22 * HOUR}


def read_posts(table: Table) -> list[Post]:
    notation, posts = notation_of(table.values("From", "To")), []
    for record in table.records:
        name, days = record.required("Post", text), _days(record)
        start = record.required("From", partial(time_of_day, notation=notation))
        end = record.required("To", partial(end_time, notation=notation))
        count = partial(headcount, where=record.where("Guards"), log=table.log)
        guards = record.required("Guards", count) if "Guards" in table.place.columns else 1
        relief = record.optional("Relief", spelling.yes_no, False)
        if name and start is not None and end is not None and guards:
            posts.append(Post(name, days, start, (end - start) % DAY or DAY, guards, relief))
    if table.records and "Guards" not in table.place.columns:
        table.log.notes.append(f"{table.sheet.name} has no Guards column, so each post counts as one guard.")
    return posts


def _days(record: Record) -> tuple[int, ...]:
    return record.optional("Days", weekdays, EVERY_DAY)


def read_schemes(table: Table) -> list[Scheme]:
    notation = notation_of(table.values("Start"))
    shifts: dict[str, list[Shift]] = defaultdict(list)
    names, name = dict[str, str](), _UNNAMED_SCHEME
    if len(table.records) > MOST_SHIFTS:
        table.log.fault(
            table.sheet.name, f"it has over {MOST_SHIFTS:,} shifts", "Let the scheme Designed pick instead."
        )
        return []
    for record in table.records:
        # A name typed once stands for the rows below it.
        name = record.optional("Scheme", _scheme_name, name)
        start = record.required("Start", partial(time_of_day, notation=notation))
        hours = partial(spelling.quarter_hours, low=2, high=codes.LONGEST_SHIFT / HOUR)
        length = record.required("Hours", hours) if "Hours" in table.place.columns else STANDARD_LENGTH
        days, premium = _days(record), record.optional("Premium", spelling.share, 0.0)
        if start is not None and length:
            names.setdefault(name_key(name), name)
            shifts[name_key(name)].append(Shift(start, length, days, premium))
    if table.records and "Hours" not in table.place.columns:
        table.log.notes.append(f"{table.sheet.name} has no Hours column, so each shift lasts 8 hours.")
    return [Scheme(names[key], tuple(sorted(set(found)))) for key, found in shifts.items()]


def _scheme_name(value: Value) -> str:
    if name_key(value) in map(name_key, (BEST, DESIGNED, HEURISTIC)):
        raise Unreadable(f"{quoted(value)} is the name of a built-in scheme", "Give yours another name.")
    return text(value)


def read_staff(table: Table) -> list[Person]:
    staff, seen = [], dict[str, str]()
    for record in table.records:
        name = record.required("Name", text)
        wage = record.optional("Wage", spelling.money, 0.0) or None
        supervisor = record.optional("Supervisor", spelling.yes_no, False)
        squad, prefers = (record.optional("Squad", _squad, ""), record.optional("Prefers", _time_of_day_word, ""))
        if name_key(name) in seen:
            cause = f"{quoted(name)} is a duplicate of the name in {seen[name_key(name)]}"
            table.log.fault(record.where("Name"), cause, "Add an initial or a number to one of them.")
        elif name and name != OPEN_LINE:
            seen[name_key(name)] = record.where("Name")
            staff.append(Person(name, wage, supervisor, squad, prefers))
    return staff


def _squad(value: Value) -> str:
    if match := re.fullmatch(r"(?:squad )?([a-z]{1,2})", folded(value)):
        return match[1].upper()
    raise Unreadable(f"{quoted(value)} is not a squad", "Type a squad's letter, such as A, or leave it blank.")


def _time_of_day_word(value: Value) -> str:
    word = folded(value).removesuffix(" shift")
    if word in ("any", "no preference") or spelling.means_none(value):
        return ""
    if word in TIME_OF_DAY_WORDS or fits(time_of_day, value):
        return TIME_OF_DAY_WORDS.get(word) or time_of_day_of(time_of_day(value))
    hint = did_you_mean(word, TIME_OF_DAY_WORDS)
    raise Unreadable(f"{quoted(value)} is not a time of day", f"{hint}Type day, evening or night.")


def read_leave(table: Table) -> list[Leave]:
    day, booked = partial(calendar_date, order=date_order(table.values("From", "To"))), []
    for record in table.records:
        person, first = record.required("Person", text), record.required("From", day)
        last = record.optional("To", day, first or date.max)
        code = (
            codes.SICK if re.search("sick|ill|krank|malad|enferm", folded(record.cell("Kind").value)) else codes.LEAVE
        )
        if first and last < first:
            cause = f"the leave ends ({last}) before it starts ({first})"
            table.log.fault(record.where("To"), cause, "Swap the dates, or correct one.")
        elif person and first:
            booked.append(Leave(person, first, last, code, record.where("Person")))
    return booked


def read_history(table: Table) -> list[SickRecord]:
    day, history = partial(calendar_date, order=date_order(table.values("Date"))), []
    for record in table.records:
        when, rate = record.required("Date", day), _sick_rate(record)
        if when and rate is not None:
            history.append(SickRecord(when, rate, *_shift(record.cell("Shift").value)))
    return history


def _sick_rate(record: Record) -> float | None:
    if not record.cell("Rate").blank or "Sick" not in record.table.place.columns:
        return record.required("Rate", spelling.share)
    scheduled = record.required("Scheduled", partial(spelling.whole, low=1, high=10 * MOST_PER_SLOT))
    sick = record.required("Sick", partial(spelling.whole, low=0, high=scheduled or 10 * MOST_PER_SLOT))
    return sick / scheduled if scheduled and sick is not None else None


def _shift(value: Value) -> tuple[str, int | None]:
    """A shift's label, and its start where the label tells. 1, 2 and 3 are names, not times."""
    if word := TIME_OF_DAY_WORDS.get(folded(value).removesuffix(" shift")):
        return word, _USUAL_STARTS[word]
    if duty := codes.parse_duty(text(value)):
        return hhmm(duty.start), duty.start
    if folded(value) not in ("1", "2", "3") and fits(time_of_day, value):
        return hhmm(time_of_day(value)), time_of_day(value)
    return name_key(value), None
