"""When in the day a post is open: From and To, a range in one cell, a length, or round the clock."""

import re
from functools import partial
from typing import NamedTuple

from ....model import spelling
from ....model.clock import DAY, EVERY_DAY, HOUR, clock, hours
from ....model.errors import Unreadable
from ....model.spelling import Value, quoted, text
from ....model.spelling.day_codes import listed_days
from ....model.spelling.moments import date_and_minute, day_and_time
from ....model.spelling.times import (
    Notation,
    check_half_of_the_day,
    end_time,
    means_all_day,
    means_all_week,
    notation_of,
    on_grid,
    time_of_day,
    time_range,
)
from ..contents import is_count, is_date, is_days
from ..log import Parse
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
        opens, closes, both = record.cell("From"), record.cell("To"), record.cell("Hours")
        if opens.blank and closes.blank:
            if both.blank and means_all_day(record.cell("Days").value):
                return Opening(0, DAY)
            if self.in_one_column or not both.blank:
                return record.required("Hours", _whole_opening)
        if opens.blank and means_all_day(closes.value):
            return record.required("To", _whole_opening)
        is_alone = closes.blank or closes.value == opens.value
        if is_alone and (time_range(opens.value) or means_all_day(opens.value)):
            return record.required("From", _whole_opening)
        start = record.required("From", partial(_start, notation=self.notation))
        name = "Hours" if closes.blank and (self.in_one_column or not both.blank) else "To"
        parse: Parse[int] = _length if name == "Hours" else partial(self._until, start=start or 0, record=record)
        length = record.required(name, parse)
        return None if start is None or length is None else Opening(start, length)

    def _until(self, value: Value, start: int, record: Record) -> int:
        """9:00 to 5:00 is more likely an office day than a 20-hour post, so it is refused; 05:00 gets a note."""
        if time_range(value) == (0, 0):
            return DAY
        end = end_time(_without_date(value), self.notation)
        if 0 < end < start - HOUR <= 11 * HOUR:
            lasts = f"{clock(start)} to {clock(end)} lasts {hours((end - start) % DAY)} hours"
            hint = f"Did you mean {clock(end + 12 * HOUR)}?"
            if re.fullmatch(r"[1-9]([:.][0-9]{2})?", text(value)):
                raise Unreadable(lasts, f"{hint} If it does close at night, type {clock(end)}.")
            self.log.notes.append(f"{record.where('To')}: {lasts}. {hint}")
        return (end - start) % DAY or DAY


def _without_date(value: Value) -> Value:
    return clock(date_and_minute(value)[1] or 0) if is_date(value) else value


def _start(value: Value, notation: Notation) -> int:
    return time_of_day(_without_date(value), notation)


def _length(value: Value) -> int:
    return DAY if means_all_day(value) else spelling.quarter_hours(value, 0.25, 24)


def _whole_opening(value: Value) -> Opening:
    weekdays: tuple[int, ...] = EVERY_DAY if means_all_week(value) else ()
    times = value
    if not means_all_day(value) and (parts := day_and_time(value)) and is_days(parts[0]):
        weekdays, times = listed_days(parts[0]), parts[1]
    if means_all_day(times) or (is_count(times) and spelling.number(times) == DAY / HOUR):
        return Opening(0, DAY, weekdays)
    if ends := time_range(times):
        start, end = map(on_grid, ends)
        check_half_of_the_day(times, start, end)
        return Opening(start, (end - start) % DAY or DAY, weekdays)
    raise Unreadable(
        f"{quoted(value)} does not say from when to when", "Type 06:00-18:00 or 24 hours, or fill in From and To."
    )
