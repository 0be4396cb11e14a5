"""A list with a row for each person and duty."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import product
from typing import NamedTuple

from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import casts_doubt
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import name_key, text
from ....model.spelling.wording import quoted
from ..contents import is_note
from ..log import Log
from .dating import Dater
from .found import HEADINGS, NO_DATE, REMARK, TOTALS, Found, NameColumn, Typed
from .labels import unused_heading
from .list_columns import ListColumns
from .list_row import ListRow
from .names import Named, NameReader
from .titles import Titles
from .view import View, refuse_unstored
from .words import is_aside

_LIKE_A_DATE = re.compile("[0-9][./-][0-9]")

# By row.
_Dates = dict[int, date | None]


class _Duty(NamedTuple):
    row: ListRow
    first: date
    people: list[Named]


class ListReader:
    def __init__(self, view: View, columns: ListColumns, log: Log) -> None:
        self.view, self.columns, self.log = view, columns, log
        self.found = Found(view.sheet, layout="a row for each person and duty")
        self.rows = [ListRow(view, columns, number) for number in view.rows if number > columns.header]
        cells = [row.value(at) for at in columns.names for row in self.rows if row.value(at) is not None]
        self.names = NameReader(cells, is_a_list=True)
        # A name that leads the row, and is typed only once, stands for the rows below it.
        leads = len(columns.names) == 1 and columns.names[0] < columns.date
        self.has_dittos = leads and len(set(cells)) == len(cells) <= len(self.rows) // 2

    def read(self, dater: Dater) -> Found:
        """With a fault, and nobody, if the dates cannot be told."""
        with self.log.at(self.view.where(min(self.columns.marks), self.columns.date)):
            dates, last_dates = self._dates(dater)
            duties = list(self._duties(dates))
            explained = _codes_with_one_meaning([duty.row for duty in duties])
            self.found.explained += explained.values()
            for row, first, people in duties:
                with self.log.at(self.view.where(row.number, self.columns.last_date or self.columns.date)):
                    self._take(row, row.duty(explained), row.days(first, last_dates.get(row.number)), people)
            self._account_for_the_rest([duty.row.number for duty in duties])
            self.found.name_columns.append(self._name_column(duties))
        return self.found

    def _name_column(self, duties: list[_Duty]) -> NameColumn:
        view, header = self.view, self.columns.header
        column = (self.columns.parts or self.columns.names)[0]
        names = [Typed(named.name, view.where(row.number, column)) for row, _, people in duties for named in people]
        return NameColumn(
            names=[name for name in names if name.text],
            heading=view.text(header, column),
            unused=unused_heading(view, [header], view.columns, rows=[duty.row.number for duty in duties]),
            is_of_a_list=True,
        )

    def _dates(self, dater: Dater) -> tuple[_Dates, _Dates]:
        """The dates, and those under a heading such as Until."""
        view, marks = self.view, self.columns.marks
        last = {row.number: mark for row in self.rows if row.number in marks and (mark := row.last_mark)}
        above = [value for row in view.rows if row < self.columns.header for value in view.values(row).values()]
        dates = dater.dates(
            [*marks.values(), *last.values()], Titles(near=above, sheet=view.sheet.name), in_order=False
        )
        return dict(zip(marks, dates, strict=False)), dict(zip(last, dates[len(marks) :], strict=True))

    def _duties(self, dates: _Dates) -> Iterator[_Duty]:
        """The rows that count. A blank date is that of the row above."""
        view, amid = self.view, range(min(dates), max(dates))
        on: date | None = None
        people: list[Named] = []
        for row in self.rows:
            number, typed = row.number, row.value(self.columns.date)
            people = row.people(self.names) or (people if self.has_dittos else [])
            goes_on = not text(typed) and number - 1 in view.rows
            on = dates.get(number) or (on if goes_on else None)
            if why := self._why_not(row):
                self.found.skip_row(view, number, why)
            elif on:
                yield _Duty(row, on, people or [Named("")])
            elif number in amid or (number - 1 in dates and _LIKE_A_DATE.search(text(typed))):
                cause = f"{quoted(typed)} is not a date" if typed else "this duty has no date"
                self.log.fault(view.where(number, self.columns.date), cause, "Type a date such as 2027-03-01.")
            else:
                self.found.skip_row(view, number, NO_DATE)

    def _why_not(self, row: ListRow) -> str:
        cells, has_people = self.view.values(row.number), bool(row.people(self.names))
        values = list(cells.values())
        if cells == self.view.values(self.columns.header):
            return HEADINGS
        if row.number in self.columns.marks:
            return "" if has_people or row.code or row.times else "it has no name and no duty"
        if any(map(is_aside, values[:2])):
            return TOTALS
        return REMARK if len(set(values)) == 1 and (is_note(values[0]) or not has_people) else ""

    def _take(self, row: ListRow, duty: str, days: list[date], people: list[Named]) -> None:
        found, view = self.found, self.view
        where, team = view.where(row.number, self.columns.date), text(row.value(self.columns.team))
        found.dates.update(days)
        found.labels.update((row.number, column) for column in self.columns.all)
        for named, on in product(people, days):
            if duty:
                found.assign(named.name, on, Typed(named.duty(duty), where), team)
            elif named.name and not is_a_vacancy(named.name):
                found.person(named.name, team)

    def _account_for_the_rest(self, rows_read: list[int]) -> None:
        view, header = self.view, self.columns.header
        refuse_unstored(view, [row.number for row in self.rows], self.columns.all, self.log)
        for row in (row for row in view.rows if row < header):
            self.found.skip_row(view, row, REMARK)
        for column in (column for column in view.columns if column not in self.columns.all):
            if view.down(column, [header, *rows_read]):
                self.found.skip_column(view, column, [header, *rows_read], "it is no name, date or duty")


def _codes_with_one_meaning(rows: list[ListRow]) -> dict[str, tuple[str, Typed]]:
    """By key: each code that always stands with the same times, and those."""
    by_code: dict[str, list[ListRow]] = defaultdict(list)
    for row in rows:
        if row.code and row.times and not has_times(row.code) and not casts_doubt(row.code):
            by_code[name_key(row.code)].append(row)
    found = {}
    for key, (first, *others) in by_code.items():
        if times_in(first.times) and all(other.times == first.times for other in others):
            found[key] = first.code, Typed(first.times, first.view.where(first.number, first.columns.code or 0))
    return found
