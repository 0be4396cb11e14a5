"""When in the day a post is open: From and To, a range in one cell, a length, or round the clock."""

import re
from functools import partial
from typing import NamedTuple

from ....model.clock import DAY, EVERY_DAY, HOUR, NOON, clock, hours
from ....model.errors import Unreadable
from ....model.spelling.amounts import number, quarter_hours
from ....model.spelling.day_codes import listed_days
from ....model.spelling.moments import date_and_minute, day_and_time
from ....model.spelling.times import (
    Notation,
    check_half_of_the_day,
    end_time,
    may_end_in_the_afternoon,
    means_all_day,
    means_all_week,
    notation_of,
    on_grid,
    time_of_day,
    time_range,
)
from ....model.spelling.values import Value, text
from ....model.spelling.wording import quoted
from ..contents import is_count, is_date, is_days
from ..table import Record, Table


class Opening(NamedTuple):
    start: int
    length: int
    # What came with the times in their cell, if anything did.
    weekdays: tuple[int, ...] = ()


class OpeningHours:
    def __init__(self, table: Table) -> None:
        self.log = table.log
        self.notation = notation_of(table.values("From", "To"))
        self.in_one_column = not {"From", "To"} <= set(table.columns)

    def of(self, record: Record) -> Opening | None:
        """None where they cannot be read, which is logged."""
        has_no_times = all(record.cell(name).blank for name in ("From", "To", "Hours"))
        if has_no_times and means_all_day(record.cell("Days").value):
            return Opening(0, DAY)
        if name := self._column_with_both_times(record):
            return record.required(name, _whole_opening)
        start = record.required("From", partial(_start, notation=self.notation))
        if self._goes_by_hours(record):
            length = record.required("Hours", _length)
        else:
            length = record.required("To", partial(self._until, start=start or 0, record=record))
        return None if start is None or length is None else Opening(start, length)

    def _goes_by_hours(self, record: Record) -> bool:
        return record.cell("To").blank and (self.in_one_column or not record.cell("Hours").blank)

    def _column_with_both_times(self, record: Record) -> str | None:
        opens, closes = record.cell("From"), record.cell("To")
        if opens.blank and self._goes_by_hours(record):
            return "Hours"
        if opens.blank and means_all_day(closes.value):
            return "To"
        is_alone = closes.blank or closes.value == opens.value
        return "From" if is_alone and (time_range(opens.value) or means_all_day(opens.value)) else None

    def _until(self, value: Value, start: int, record: Record) -> int:
        """9:00 to 5:00 is more likely an office day than a 20-hour post, so it is refused; 05:00 gets a note."""
        if time_range(value) == (0, 0):
            return DAY
        end = end_time(_without_date(value), self.notation)
        if may_end_in_the_afternoon(start, end):
            lasts = f"{clock(start)} to {clock(end)} lasts {hours((end - start) % DAY)} hours"
            hint = f"Did you mean {clock(end + NOON)}?"
            if re.fullmatch(r"[1-9]([:.][0-9]{2})?", text(value)):
                raise Unreadable(lasts, f"{hint} If it does close at night, type {clock(end)}.")
            self.log.notes.append(f"{record.where('To')}: {lasts}. {hint}")
        return (end - start) % DAY or DAY


def _without_date(value: Value) -> Value:
    if not is_date(value):
        return value
    _, minute = date_and_minute(value)
    return clock(minute or 0)


def _start(value: Value, notation: Notation) -> int:
    return time_of_day(_without_date(value), notation)


def _length(value: Value) -> int:
    return DAY if means_all_day(value) else quarter_hours(value, 0.25, 24)


def _whole_opening(value: Value) -> Opening:
    weekdays: tuple[int, ...] = EVERY_DAY if means_all_week(value) else ()
    times = value
    if not means_all_day(value) and (parts := day_and_time(value)) and is_days(parts[0]):
        weekdays, times = listed_days(parts[0]), parts[1]
    if means_all_day(times) or (is_count(times) and number(times) == DAY / HOUR):
        return Opening(0, DAY, weekdays)
    if ends := time_range(times):
        start, end = map(on_grid, ends)
        check_half_of_the_day(times, start, end)
        return Opening(start, (end - start) % DAY or DAY, weekdays)
    raise Unreadable(
        f"{quoted(value)} does not say from when to when", "Type 06:00-18:00 or 24 hours, or fill in From and To."
    )
