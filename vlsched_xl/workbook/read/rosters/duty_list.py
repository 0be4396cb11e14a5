"""A list with a row for each person and duty."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from ....model.clock import DAY, clock
from ....model.errors import Unreadable
from ....model.period import LONGEST_PERIOD, ONE_DAY
from ....model.spelling import Value, name_key, quoted, text
from ....model.spelling.day_marks import day_mark
from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.moments import date_and_minute
from ....model.spelling.times import any_time
from ....model.typed.roster import dates_between
from ..contents import is_note
from ..lists.roster import cell_text
from ..log import Log, fits
from .dating import Dater, Titles
from .found import HEADINGS, NO_DATE, REMARK, TOTALS, Found, Typed
from .list_columns import ListColumns
from .names import Named, NameReader
from .pieces import lasting, time_span
from .view import View
from .words import is_aside

# The code of a list that only says who is on.
_ON_DUTY = "Duty"
_LIKE_A_DATE = re.compile("[0-9][./-][0-9]")
_MOST_DAYS_IN_A_ROW = 7 * LONGEST_PERIOD


class ListReader:
    def __init__(self, view: View, columns: ListColumns, log: Log) -> None:
        self.view, self.columns, self.log = view, columns, log
        self.found = Found(view.sheet, layout="a row for each person and duty")
        self.rows = [row for row in view.rows if row > columns.header]
        cells = [value for column in columns.names for value in view.down(column, self.rows)]
        self.names = NameReader(cells)
        # A name that leads the row, and is typed only once, stands for the rows below it.
        leads = len(columns.names) == 1 and columns.names[0] < columns.date
        self.has_dittos = leads and len(set(cells)) == len(cells) <= len(self.rows) // 2

    def read(self, dater: Dater) -> Found:
        view, found = self.view, self.found
        for row in (row for row in view.rows if row < self.columns.header):
            found.skip_row(view, row, REMARK)
        try:
            dates, last_dates = self._dates(dater)
        except Unreadable as error:
            self.log.problems.append(error.at(view.where(min(self.columns.marks), self.columns.date)))
            return found
        duties = list(self._duties(dates))
        plain = _codes_with_one_meaning(
            [(self._value(row, self.columns.code), self._times(row)) for row, _, _ in duties]
        )
        for row, on, people in duties:
            where, team = view.where(row, self.columns.date), text(self._value(row, self.columns.team))
            duty = self._duty(row, plain)
            for day in self._days(row, on, last_dates.get(row)):
                found.dates.add(day)
                for named in people:
                    if duty:
                        found.assign(named.name, day, Typed(named.duty(duty), where), team)
                    elif named.name:
                        found.person(named.name, team)
            found.labels.update((row, column) for column in self.columns.all)
        read_rows = [self.columns.header, *(row for row, _, _ in duties)]
        for column in (column for column in view.columns if column not in self.columns.all):
            if view.down(column, read_rows):
                found.skip_column(view, column, read_rows, "it is no name, date or duty")
        return found

    def _value(self, row: int, column: int | None) -> Value:
        if column is None:
            return None
        return self.log.read(self.view.cell(row, column), self.view.where(row, column), lambda value: value)

    def _dates(self, dater: Dater) -> tuple[dict[int, date | None], dict[int, date | None]]:
        """By row: the dates, and those under a heading such as Until."""
        view, marks = self.view, self.columns.marks
        ends = {row: day_mark(date_and_minute(self._value(row, self.columns.last_date))[0]) for row in marks}
        last = {row: mark for row, mark in ends.items() if mark and mark.day}
        above = [value for row in view.rows if row < self.columns.header for value in view.values(row).values()]
        titles = Titles(near=above, sheet=view.sheet.name)
        dates = dater.dates([*marks.values(), *last.values()], titles, in_order=False)
        return dict(zip(marks, dates, strict=False)), dict(zip(last, dates[len(marks) :], strict=True))

    def _duties(self, dates: dict[int, date | None]) -> Iterator[tuple[int, date, list[Named]]]:
        """The rows that count. A blank date is that of the row above."""
        view, column = self.view, self.columns.date
        on: date | None = None
        people: list[Named] = []
        for row in self.rows:
            typed, values = self._value(row, column), list(view.values(row).values())
            people = self._people(row) or (people if self.has_dittos else [])
            if why := self._why_not(row, values):
                self.found.skip_row(view, row, why)
                on = dates.get(row)
                continue
            on = dates.get(row) or (on if typed is None and row - 1 in view.rows else None)
            if on:
                yield row, on, people or [Named("")]
            elif not min(dates) < row < max(dates) and not (row - 1 in dates and _LIKE_A_DATE.search(text(typed))):
                self.found.skip_row(view, row, NO_DATE)
            else:
                cause = f"{quoted(typed)} is not a date" if typed else "this duty has no date"
                self.log.fault(view.where(row, column), cause, "Type a date such as 2027-03-01.")

    def _why_not(self, row: int, values: list[Value]) -> str:
        if self.view.values(row) == self.view.values(self.columns.header):
            return HEADINGS
        if row in self.columns.marks:
            has_nothing = not self._people(row) and not self._duty(row, set()).replace(_ON_DUTY, "")
            return "it has no name and no duty" if has_nothing else ""
        if any(map(is_aside, values[:2])):
            return TOTALS
        return REMARK if len(set(values)) == 1 and (is_note(values[0]) or not self._people(row)) else ""

    def _people(self, row: int) -> list[Named]:
        if self.columns.parts:
            name = text(" ".join(text(self._value(row, column)) for column in self.columns.parts))
            return [Named(name)] if name else []
        return [named for column in self.columns.names for named in self.names.names(self._value(row, column))]

    def _times(self, row: int) -> str:
        start, end = (_time_of(self._value(row, at)) for at in (self.columns.start, self.columns.end))
        if start is None:
            start = self._value(row, self.columns.times)
        if end is None and (times := lasting(start, self._value(row, self.columns.hours))):
            return times
        if fits(any_time, start) and fits(any_time, end):
            return "" if any_time(start) == any_time(end) == 0 else time_span(start, end)
        return cell_text(start)

    def _duty(self, row: int, plain: set[str]) -> str:
        """`plain` are the keys of the codes that always stand with the same times."""
        code, times = cell_text(self._value(row, self.columns.code)), self._times(row)
        status = text(self._value(row, self.columns.status))
        if word := next(filter(word_for, (status, code)), ""):
            return word
        if name_key(code) in plain:
            self.found.explained.append((code, times))
            duty = code
        elif has_times(times) and casts_doubt(code):
            duty = f"{times} {code}"
        else:
            duty = times if has_times(times) else code or times
        if not duty and not self.columns.names_a_duty:
            duty = _ON_DUTY
        return f"{duty} ({status})?" if duty and casts_doubt(status) else duty

    def _days(self, row: int, first: date, last: date | None) -> list[date]:
        """A last date repeats the duty, unless it only says when a night ends."""
        found = times_in(self._times(row))
        if last and found and found.times[0].end >= DAY:
            last -= ONE_DAY
        if not last or last <= first:
            return [first]
        has_a_moment = date_and_minute(self._value(row, self.columns.last_date))[1] is not None
        if (has_a_moment and not word_for(self._duty(row, set()))) or (last - first).days > _MOST_DAYS_IN_A_ROW:
            assert self.columns.last_date is not None
            where = self.view.where(row, self.columns.last_date)
            self.log.fault(where, "this duty lasts over 24 hours", "Correct it, or give each day a row of its own.")
            return [first]
        return dates_between(first, last)


def _time_of(value: Value) -> Value:
    """A cell may hold the date too."""
    day, minute = date_and_minute(value)
    mark = day_mark(day)
    return clock(minute or 0) if mark and mark.year else value


def _codes_with_one_meaning(pairs: list[tuple[Value, str]]) -> set[str]:
    times: dict[str, set[str]] = defaultdict(set)
    for code, span in pairs:
        if text(code) and span and not has_times(code) and not casts_doubt(code):
            times[name_key(code)].add(span)
    return {code for code, spans in times.items() if len(spans) == 1 and times_in(min(spans))}
