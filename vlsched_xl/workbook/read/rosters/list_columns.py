"""Find the columns of a list that has a row for each person and duty."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from ....model.spelling import Value, name_key
from ....model.spelling.day_marks import DayMark, day_mark, day_marks
from ....model.spelling.duties import has_times
from ....model.spelling.moments import date_and_minute
from ....model.spelling.words import word_set
from .. import vocabulary as v
from ..contents import is_words, mostly
from ..headings import HEADER_SEARCH_ROWS
from .labels import name_parts
from .view import View
from .words import (
    END,
    HOURS,
    START,
    heads_names,
    heads_teams,
    is_duty,
    is_like_an_entry,
    is_lone_time,
    is_small_number,
    role_of,
)

_OF_A_CODE = v.SHIFT | v.KIND | word_set("code kurzel codigo dienstart schichtart shifttype slot")
_BESIDE_A_CODE = v.NAME | v.ID | v.WORKING | v.TIME | v.HOURS | v.SLOT | word_set("assigned label scheduled")


@dataclass(frozen=True)
class ListColumns:
    # -1 if there are no headings.
    header: int
    date: int
    # By row.
    marks: dict[int, DayMark]
    # Each person's name is in one of these, or in the parts together.
    names: list[int]
    parts: list[int]
    code: int | None
    times: int | None
    start: int | None
    end: int | None
    hours: int | None
    last_date: int | None
    team: int | None
    status: int | None

    @property
    def names_a_duty(self) -> bool:
        """False for a list that only says who is on."""
        return any(column is not None for column in (self.code, self.times, self.start))

    @property
    def all(self) -> set[int]:
        single = (self.code, self.times, self.start, self.end, self.hours, self.last_date, self.team, self.status)
        return {self.date, *self.names, *self.parts, *(column for column in single if column is not None)}


def list_columns(view: View) -> ListColumns | None:
    """None if the sheet is no such list."""
    by_column = {column: _marks_down(view, column) for column in view.columns}
    dated = {column: marks for column, marks in by_column.items() if marks}
    if not dated:
        return None
    first_row = min(min(marks) for marks in dated.values())
    above = [row for row in islice(view.rows, HEADER_SEARCH_ROWS) if row < first_row]
    header = max(reversed(above), key=lambda row: len(set(view.values(row).values())), default=-1)
    return _Finder(view, header, dated).columns()


def _marks_down(view: View, column: int) -> dict[int, DayMark]:
    """Empty unless the column holds dates, or numbers under a heading such as Day."""
    values = {row: cells[column].value for row, cells in view.rows.items() if column in cells}
    marks = day_marks({row: date_and_minute(value)[0] for row, value in values.items() if not has_times(value)})
    headings = [v.heading_words(value) for value in islice(values.values(), HEADER_SEARCH_ROWS)]
    is_headed = any(words and words <= v.DATE | v.DAY for words in headings)
    days = {
        row: mark
        for row, mark in marks.items()
        if (mark.month and mark.year)
        or (
            mark.day
            and (is_headed or (mark.month and isinstance(values[row], str) and not is_small_number(values[row])))
        )
    }
    # A date that stands alone above the headings is a title.
    days = {row: mark for row, mark in days.items() if len(set(view.values(row).values())) > 1}
    return days if days and 2 * len(days) >= len(values) else {}


class _Finder:
    def __init__(self, view: View, header: int, dated: dict[int, dict[int, DayMark]]) -> None:
        self.view, self.header, self.dated = view, header, dated
        self.headings: dict[int, Value] = {column: view.cell(header, column).value for column in view.columns}
        self.words = {column: v.heading_words(heading) for column, heading in self.headings.items()}
        self.date = max(dated, key=self._merit_as_the_date)
        self.marks = dated[self.date]
        rows = range(min(self.marks), max(self.marks) + 1)
        self.values = {column: found for column in view.columns if (found := view.down(column, rows))}
        self.free = [column for column in self.values if column not in dated]
        self.has_repeats = len(self.values[self.date]) >= 1.3 * len(set(self.marks.values()))

    def _merit_as_the_date(self, column: int) -> tuple[bool, bool, bool]:
        words = self.words[column]
        is_plain = not words & (v.END | v.ASIDE | v.JOINING | v.WEEK)
        return is_plain, any(mark.month for mark in self.dated[column].values()), bool(words & (v.DATE | v.DAY))

    def columns(self) -> ListColumns | None:
        start, end = self._timed(START), self._timed(END)
        times = _first(column for column in self.free if self._is_generic(column) and self._holds_times(column))
        code = self._code(times)
        has_a_duty = any(column is not None for column in (start, times, code))
        names = self._names(has_a_duty, taken={start, end, times, code})
        if not names:
            return None
        if not has_a_duty:
            others = [column for column in self.free if column not in names and self._could_be_the_duty(column)]
            code = max(others, key=self._merit_as_the_duty, default=None)
            if len(names) > 1 and not self._parts(names):
                return None
        ends = (at for at in self.dated if at != self.date and self.words[at] & v.END and not self.words[at] & v.ASIDE)
        return ListColumns(
            header=self.header,
            date=self.date,
            marks=self.marks,
            names=[] if self._parts(names) else names,
            parts=self._parts(names),
            code=code,
            times=times,
            start=start,
            end=end,
            hours=_first(
                at
                for at in self.free
                if self.words[at] and self.words[at] <= v.HOURS | v.LENGTH | v.SHIFT and at not in (times, code)
            ),
            last_date=_first(ends),
            team=_first(column for column in self.free if heads_teams(self.headings[column])),
            status=_first(column for column in self.free if self.words[column] & v.STATUS and column != code),
        )

    def _timed(self, role: str) -> int | None:
        """A column of dates counts if they come with times."""
        columns = [column for column in self.values if role_of(self.headings[column]) == role]
        if role == START:
            columns.append(self.date)
        return _first(
            column
            for column in columns
            if column not in self.dated or any(date_and_minute(value)[1] for value in self.values[column])
        )

    def _is_generic(self, column: int) -> bool:
        """Such as Shift or Time, and not Night shift."""
        return bool(self.words[column]) and self.words[column] <= _OF_A_CODE | _BESIDE_A_CODE

    def _holds_times(self, column: int) -> bool:
        return (
            mostly(self.values[column], lambda value: has_times(value) or is_lone_time(value))
            and role_of(self.headings[column]) != HOURS
        ) or mostly(self.values[column], has_times)

    def _code(self, times: int | None) -> int | None:
        headed = [at for at in self.free if self._is_generic(at) and self.words[at] & _OF_A_CODE and at != times]
        # Shift ID numbers the rows.
        headed = [at for at in headed if not self.words[at] & v.ID or 2 * self._distinct(at) <= len(self.values[at])]
        return max(headed, key=self._merit_as_the_duty, default=None)

    def _merit_as_the_duty(self, column: int) -> tuple[bool, bool, bool]:
        values = self.values[column]
        return (
            mostly(values, is_words),
            mostly(values, is_like_an_entry),
            bool(self.words[column] & (v.SHIFT | v.POST | v.PLACE)),
        )

    def _could_be_the_duty(self, column: int) -> bool:
        is_of_the_day = mostly(self.values[column], lambda value: bool(day_mark(value)) and len(str(value)) > 1)
        is_aside = self.words[column] & (v.ASIDE | v.NOTE | v.ID | v.HOURS | v.WEEK) or heads_teams(
            self.headings[column]
        )
        return not is_of_the_day and not is_aside and self._distinct(column) <= max(len(self.values[column]) // 2, 1)

    def _distinct(self, column: int) -> int:
        return len(set(map(name_key, self.values[column])))

    def _holds_names(self, column: int) -> bool:
        values = self.values[column]
        return not mostly(values, lambda value: is_like_an_entry(value) or bool(day_mark(value)))

    def _names(self, has_a_duty: bool, taken: set[int | None]) -> list[int]:
        free = [column for column in self.free if column not in taken]
        headed = [at for at in free if heads_names(self.headings[at]) and not is_duty(self.headings[at])]
        plain = [at for at in headed if self.words[at] & (v.NAME | v.GIVEN_NAME | v.FAMILY_NAME)]
        worded = [at for at in plain or headed if self._holds_names(at)]
        numbered = [at for at in free if self.words[at] & v.PEOPLE and self.words[at] & (v.ID | v.NUMBER)]
        like_names = [at for at in free if self._holds_names(at) and self._is_of_no_topic(at)]
        if has_a_duty:
            return worded or plain or headed[:1] or numbered[:1] or (like_names if self.has_repeats else [])
        if plain or (len(headed) == 1 and (self.has_repeats or like_names == headed) and worded):
            return worded or plain
        has_codes = any(mostly(self.values[at], is_like_an_entry) and self._could_be_the_duty(at) for at in free)
        return like_names if self.has_repeats and has_codes and len(like_names) == 1 else []

    def _is_of_no_topic(self, column: int) -> bool:
        topics = v.NOTE | v.ID | v.STATUS | v.KIND | v.POST | v.PLACE | v.ASIDE - {"supervisor", "manager"}
        return not self.words[column] & topics and not heads_teams(self.headings[column])

    def _parts(self, names: list[int]) -> list[int]:
        return name_parts({column: self.words[column] for column in names})


def _first(columns: Iterable[int]) -> int | None:
    return next(iter(columns), None)
