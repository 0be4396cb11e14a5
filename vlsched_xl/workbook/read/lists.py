"""The input sheets that are lists: Posts, Shifts, Staff, Leave and Sick history."""

import re
from collections import defaultdict
from datetime import date
from functools import partial

from ...model import codes, spelling
from ...model.clock import DAY, EVERY_DAY, HOUR, clock, days_label, hhmm, hours
from ...model.demand import MOST_PER_SLOT, Post
from ...model.errors import Unreadable, did_you_mean
from ...model.period import DateSpan
from ...model.person import Leave, Person
from ...model.settings import BEST
from ...model.shifts import (
    DAYS,
    DESIGNED,
    EVENINGS,
    HEURISTIC,
    NIGHTS,
    STANDARD_LENGTH,
    TIME_OF_DAY_WORDS,
    Scheme,
    Shift,
    time_of_day_of,
)
from ...model.sickness import SickRecord
from ...model.spelling import Value, folded, name_key, quoted, text
from ...model.spelling.days import calendar_date, date_order, weekdays
from ...model.spelling.times import Notation, end_time, notation_of, time_of_day
from ..layout import DATE_COLUMNS, OPEN_LINE
from .minimums import headcount
from .table import Log, Parse, Record, Table, fits, heading

MOST_SHIFTS = 2_000
_UNNAMED_SCHEME = "Shifts"
_USUAL_STARTS = {DAYS: 6 * HOUR, EVENINGS: 14 * HOUR, NIGHTS: 22 * HOUR}


def read_posts(table: Table) -> list[Post]:
    """Faults go to the table's log, as in all the readers here."""
    notation, posts = notation_of(table.values("From", "To")), []
    ticked = {} if "Days" in table.place.columns else _take_day_columns(table)
    _assume(table, "Guards", "each post counts as one guard", spelling.number)
    if not ticked and "Date" not in table.place.columns:
        _assume(table, "Days", "each post is open every day", weekdays)
    day = _date_reader(table)
    for record in table.records:
        name = record.required("Post", text)
        dates = _post_dates(record, day)
        days = _days_among(record, _ticked_days(record, ticked) if ticked else _days(record), dates)
        start = record.required("From", partial(time_of_day, notation=notation))
        end = record.required(
            "To", partial(_closing, start=start or 0, notation=notation, where=record.where("To"), log=table.log)
        )
        count = partial(headcount, where=record.where("Guards"), log=table.log)
        guards = record.required("Guards", count) if "Guards" in table.place.columns else 1
        relief = record.optional("Relief", spelling.yes_no, False)
        if name and start is not None and end is not None and guards:
            length = (end - start) % DAY or DAY
            one_off = bool(dates.short_dates())
            posts.append(Post(name, days, start, length, guards, relief=relief, dates=dates, one_off=one_off))
    return posts


def _date_reader(table: Table) -> Parse[date]:
    return partial(calendar_date, order=date_order(table.values(*DATE_COLUMNS)))


def _first_and_last(record: Record, day: Parse[date]) -> DateSpan:
    first, last = record.optional("First day", day, None), record.optional("Last day", day, None)
    if first and last and last < first:
        cause = f"Last day ({last}) is before First day ({first})"
        record.table.log.fault(record.where("Last day"), cause, "Swap the dates, or correct one.")
        return DateSpan()
    return DateSpan(first, last)


def _post_dates(record: Record, day: Parse[date]) -> DateSpan:
    span, only = _first_and_last(record, day), record.optional("Date", day, None)
    if not only:
        return span
    if {span.first, span.last} - {None, only}:
        remedy = "Use Date for one day, or First day and Last day for several."
        record.table.log.fault(record.where("Date"), "this post has both a Date and a First day or Last day", remedy)
    return DateSpan(only, only)


def _days_among(record: Record, days: tuple[int, ...], dates: DateSpan) -> tuple[int, ...]:
    """Those of a post's weekdays that occur between its dates."""
    occurring = {on.weekday() for on in dates.short_dates()} or set(EVERY_DAY)
    if days and not occurring.intersection(days):
        cause = (
            f"the post would never open: its dates fall on {days_label(occurring)}, and its Days are {days_label(days)}"
        )
        record.table.log.fault(record.where("Days"), cause, "Clear Days, or correct the dates.")
    if not days and dates.first == dates.last and dates.first:
        return (dates.first.weekday(),)  # a Date needs no day ticked
    return tuple(day for day in days if day in occurring)


def _closing(value: Value, start: int, notation: Notation, where: str, log: Log) -> int:
    """9:00 to 5:00 is more likely an office day than a 20-hour post, so it is refused; 05:00 gets a note."""
    end = end_time(value, notation)
    if 0 < end < start - HOUR <= 11 * HOUR:
        lasts = f"{clock(start)} to {clock(end)} lasts {hours((end - start) % DAY)} hours"
        hint = f"Did you mean {clock(end + 12 * HOUR)}?"
        if re.fullmatch(r"[1-9]([:.][0-9]{2})?", text(value)):
            raise Unreadable(lasts, f"{hint} If it does close at night, type {clock(end)}.")
        log.notes.append(f"{where}: {lasts}. {hint}")
    return end


def _assume(table: Table, missing: str, assumption: str, parse: Parse[object]) -> None:
    """Do without a column only where no other looks like it."""
    if missing in table.place.columns or not table.records:
        return
    table.log.notes.append(f"{table.sheet.name} has no {missing} column, so {assumption}.")
    for column, title in table.unread.items():
        if all(column in record.cells and fits(parse, record.cells[column].value) for record in table.records):
            where = table.sheet.where((table.place.header, column))
            remedy = f"Rename it {missing}, or add a column {missing}."
            table.log.fault(where, f"there is no {missing} column, and {quoted(title)} looks like one", remedy)


def _take_day_columns(table: Table) -> dict[int, tuple[int, ...]]:
    """Columns headed Mon, Tue and so on, to be ticked."""
    titles = list(table.unread.values())
    return {c: weekdays(table.unread.pop(c), titles) for c in list(table.unread) if fits(weekdays, table.unread[c])}


def _ticked_days(record: Record, columns: dict[int, tuple[int, ...]]) -> tuple[int, ...]:
    sheet, log = record.table.sheet, record.table.log
    ticked = (c for c in columns if log.read(sheet[record.row, c], sheet.where((record.row, c)), spelling.yes_no))
    return tuple(sorted({day for column in ticked for day in columns[column]}))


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
    ends = next((column for column, title in table.unread.items() if heading(title) in ("end", "to", "end time")), None)
    if ends is None or "Hours" in table.place.columns:
        _assume(table, "Hours", "each shift lasts 8 hours", _shift_length)
    else:
        del table.unread[ends]
    for record in table.records:
        # A name typed once stands for the rows below it.
        name = record.optional("Scheme", _scheme_name, name)
        start = record.required("Start", partial(time_of_day, notation=notation))
        length: int | None = STANDARD_LENGTH
        if "Hours" in table.place.columns:
            length = record.required("Hours", _shift_length)
        elif ends is not None and start is not None:
            until = partial(_length_until, start=start, notation=notation)
            length = table.log.read(table.sheet[record.row, ends], table.sheet.where((record.row, ends)), until)
        days, premium = _days(record), record.optional("Premium", spelling.share, 0.0)
        if start is not None and length:
            names.setdefault(name_key(name), name)
            shifts[name_key(name)].append(Shift(start, length, days, premium))
    return [Scheme(names[key], tuple(sorted(set(found)))) for key, found in shifts.items()]


def _shift_length(value: Value) -> int:
    return spelling.quarter_hours(value, 2, codes.LONGEST_SHIFT / HOUR)


def _length_until(value: Value, start: int, notation: Notation) -> int:
    return _shift_length((end_time(value, notation) - start) % DAY / HOUR)


def _scheme_name(value: Value) -> str:
    if name_key(value) in map(name_key, (BEST, DESIGNED, HEURISTIC)):
        raise Unreadable(f"{quoted(value)} is the name of a built-in scheme", "Give yours another name.")
    return text(value)


def read_staff(table: Table) -> list[Person]:
    staff, seen, day = [], dict[str, str](), _date_reader(table)
    for record in table.records:
        name = record.required("Name", text)
        wage = record.optional("Wage", spelling.money, 0.0) or None
        supervisor = record.optional("Supervisor", spelling.yes_no, False)
        squad, prefers = (record.optional("Squad", _squad, ""), record.optional("Prefers", _time_of_day_word, ""))
        service = _first_and_last(record, day)
        if name_key(name) in seen:
            cause = f"{quoted(name)} is a duplicate of the name in {seen[name_key(name)]}"
            table.log.fault(record.where("Name"), cause, "Add an initial or a number to one of them.")
        elif name and name_key(name) != OPEN_LINE:
            seen[name_key(name)] = record.where("Name")
            staff.append(Person(name, wage, supervisor, squad, prefers, service))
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
    hint = "" if " " in word else did_you_mean(word, TIME_OF_DAY_WORDS)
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


def read_sick_history(table: Table) -> list[SickRecord]:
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
