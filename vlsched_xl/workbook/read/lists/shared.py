"""What the readers of several lists have in common: dates, days, and columns that are missing."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from ....model.errors import Unreadable
from ....model.period import DateSpan
from ....model.spelling.day_codes import listed_days
from ....model.spelling.days import calendar_date, date_order
from ....model.spelling.moments import date_and_minute
from ....model.spelling.values import Value, text
from .. import vocabulary
from ..contents import Test, is_date, mostly
from ..log import Parse
from ..table import Record, Table


def date_reader(values: Sequence[Value]) -> Parse[date]:
    """Reads dates in the order of day and month that these show. A time of day is dropped."""
    order = date_order(date_and_minute(value)[0] for value in values)
    return lambda value: calendar_date(date_and_minute(value)[0], order)


def possible_dates(value: Value) -> list[date]:
    """The dates that a cell could be."""
    if not is_date(value):
        return []
    found = []
    for order in ("day first", "month first"):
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
