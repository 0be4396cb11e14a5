"""What the readers of several lists have in common: dates, days, names, and columns that are missing."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date

from ....model.errors import Unreadable
from ....model.period import DateSpan
from ....model.spelling import Value, name_key, text
from ....model.spelling.day_codes import listed_days
from ....model.spelling.days import calendar_date, date_order
from ....model.spelling.moments import date_and_minute
from ....model.spelling.words import words_in
from .. import vocabulary
from ..columns import FIRST_NAME, LAST_NAME
from ..contents import Test, is_count, is_date, mostly
from ..log import Parse
from ..table import Record, Table


def date_reader(values: Sequence[Value]) -> Parse[date]:
    """Reads dates in the order of day and month that these show. A time of day is dropped."""
    order = date_order(date_and_minute(value)[0] for value in values)
    return lambda value: calendar_date(date_and_minute(value)[0], order)


def possible_dates(value: Value) -> list[date]:
    """The dates that a cell could be."""
    found = []
    for order in ("day first", "month first") if is_date(value) else ():
        with suppress(Unreadable):
            found.append(calendar_date(date_and_minute(value)[0], order))
    return found


def days_reader(table: Table) -> Parse[tuple[int, ...]]:
    """For the column Days, whose other cells tell what an initial stands for."""
    neighbours = list(dict.fromkeys(table.values("Days")))
    if any(re.fullmatch("[0-9][0-9 ,;/.-]+", text(value)) for value in neighbours):
        table.log.notes.append(f"{table.sheet.name}: days are numbered from Monday as 1 to Sunday as 7.")
    return lambda value: listed_days(value, neighbours)


def span_of(record: Record, first: date | None, last: date | None) -> DateSpan:
    """From a First day to a Last day."""
    if first and last and last < first:
        cause = f"Last day ({last}) is before First day ({first})"
        record.table.log.fault(record.where("Last day"), cause, "Swap the dates, or correct one.")
        return DateSpan()
    return DateSpan(first, last)


def do_without(table: Table, missing: str, assumption: str, holds: Test) -> None:
    """Do without a column only where no other looks like it."""
    if missing in table.columns or not table.records:
        return
    table.log.notes.append(f"{table.sheet.name} has no {missing} column, so {assumption}.")
    for other in table.others():
        is_harmless = other.is_aside or (missing == "Guards" and other.words & vocabulary.MEASURE)
        is_on_people = other.words & vocabulary.PEOPLE and not other.words & (vocabulary.NOTE | vocabulary.ID)
        if (is_on_people or not is_harmless) and mostly(other.values, holds):
            cause = f"there is no {missing} column, and {other.label} looks like one"
            other.question(cause, f"Head it {missing}, or add a column {missing}.")


def has_name_parts(table: Table) -> bool:
    """Whether first or last names have a column of their own."""
    return FIRST_NAME in table.columns or LAST_NAME in table.columns


def name_column(table: Table, whole: str) -> str:
    """The column to point at in a message about a name."""
    return next((name for name in (whole, FIRST_NAME, LAST_NAME) if name in table.columns), whole)


def full_name(record: Record, whole: str) -> str | None:
    """From the column `whole`, from first and last names, or from both: under Name, Germans put the surname."""
    first, last = record.optional(FIRST_NAME, text, ""), record.optional(LAST_NAME, text, "")
    if not first and not last:
        return record.required(name_column(record.table, whole), text)
    typed = record.optional(whole, text, "")
    is_headed_name = bool(vocabulary.heading_words(record.table.title(whole)) & vocabulary.NAME)
    if re.fullmatch(r"g\d{3,}", name_key(typed)) and whole == "Person":
        return typed
    if {FIRST_NAME, LAST_NAME} <= set(record.table.columns):
        return typed if typed and is_headed_name else f"{first} {last}".strip()
    if typed and not is_count(typed) and (not is_headed_name or set(words_in(first or last)) <= set(words_in(typed))):
        return typed
    return " ".join(part for part in (first, typed, last) if part)


def same_words(name: str, names: Iterable[str], in_parts: bool) -> list[str]:
    """Those with the same words in any order. Where a list has names `in_parts`, the other may give only one part."""
    own = set(words_in(name))
    found = []
    for other in names:
        theirs = set(words_in(other))
        if own and theirs and (own == theirs or (in_parts and (own < theirs or theirs < own))):
            found.append(other)
    return found
