"""Find the columns of a list that has a row for each person and duty."""

from dataclasses import dataclass, replace
from itertools import count, islice, takewhile

from ....model.spelling.day_marks import DayMark, day_marks
from ....model.spelling.duties import has_times
from ....model.spelling.moments import date_and_minute
from ....model.spelling.values import Value, folded, name_key
from ....model.spelling.words import word_set
from .. import vocabulary as v
from ..contents import is_words, mostly
from ..headings import HEADER_SEARCH_ROWS
from .labels import first_column, name_parts
from .view import View
from .words import (
    END,
    HOURS,
    START,
    TEAM,
    heads_names,
    heads_numbers_of_people,
    heads_teams,
    is_duty,
    is_like_an_entry,
    is_lone_time,
    is_small_number,
    is_weekday,
    role_of,
)

_ROWS_A_DATE = 1.3
_MOST_CODE_COLUMNS = 2
_OF_A_CODE = v.SHIFT | v.KIND | word_set("code kurzel codigo dienstart schichtart shifttype slot")
_BESIDE_A_CODE = v.NAME | v.ID | v.WORKING | v.TIME | v.HOURS | v.SLOT | word_set("assigned label scheduled")
_WHO_IS_ON = ("on duty", "on shift", "im dienst", "de turno", "de service")
_NO_DUTY = v.ASIDE | v.NOTE | v.ID | v.HOURS | v.WEEK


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
    # Those that may say that a duty is not worked, such as Status, Absence and Note.
    remarks: list[int]

    @property
    def names_a_duty(self) -> bool:
        """False for a list that only says who is on."""
        return any(column is not None for column in (self.code, self.times, self.start))

    @property
    def all(self) -> set[int]:
        single = (self.code, self.times, self.start, self.end, self.hours, self.last_date, self.team)
        present = [column for column in single if column is not None]
        return {self.date, *self.names, *self.parts, *self.remarks, *present}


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
    is_headed = any(map(_heads_dates, islice(values.values(), HEADER_SEARCH_ROWS)))
    found = {}
    for row, mark in day_marks({row: date_and_minute(value)[0] for row, value in values.items()}).items():
        is_a_title = len(set(view.values(row).values())) == 1
        if mark.day and (is_headed or _is_surely_a_date(values[row], mark)) and not is_a_title:
            found[row] = mark
    found = {row: mark for row, mark in found.items() if mark.month} or found
    return found if 2 * len(found) >= len(values) else {}


def _heads_dates(heading: Value) -> bool:
    words = v.heading_words(heading)
    return bool(words) and words <= v.DATE | v.DAY


def _is_surely_a_date(value: Value, mark: DayMark) -> bool:
    """7.5 and 08-12 may be hours."""
    return bool(mark.year or (mark.month and not is_small_number(value) and not has_times(value)))


class _Finder:
    def __init__(self, view: View, header: int, dated: dict[int, dict[int, DayMark]]) -> None:
        self.view, self.header, self.dated = view, header, dated
        self.headings: dict[int, Value] = {column: view.cell(header, column).value for column in view.columns}
        self.words = {column: v.heading_words(heading) for column, heading in self.headings.items()}
        self.date = max(dated, key=self._merit_as_the_date)
        self.marks = dated[self.date]
        # The last date may stand for some rows below it too.
        below = takewhile(lambda row: row in view.rows and view.cell(row, self.date).blank, count(max(self.marks) + 1))
        rows = range(min(self.marks), max(below, default=max(self.marks)) + 1)
        self.values = {column: found for column in view.columns if (found := view.down(column, rows))}
        self.free = [column for column in self.values if column not in dated and not self._holds_weekdays(column)]
        rows_in_use = sum(row in view.rows for row in rows)
        self.has_repeats = rows_in_use >= _ROWS_A_DATE * len(set(self.marks.values()))

    def columns(self) -> ListColumns | None:
        start, end = self._timed(START), self._timed(END)
        times = first_column(self.free, self._holds_times)
        code = max((at for at in self.free if self._holds_codes(at) and at != times), key=self._merit, default=None)
        has_a_duty = any(column is not None for column in (start, times, code))
        rest = [column for column in self.free if column not in (start, end, times, code)]
        names = self._names_beside_a_duty(rest) if has_a_duty else self._only_names(rest)
        if not names:
            return None
        rest = [column for column in rest if column not in names]
        if not has_a_duty:
            code = max(filter(self._could_be_the_duty, rest), key=self._merit, default=None)
            rest = [column for column in rest if column != code]
        return ListColumns(
            header=self.header,
            date=self.date,
            marks=self._with_weekdays(),
            names=[] if self._parts(names) else names,
            parts=self._parts(names),
            code=code,
            times=times,
            start=start,
            end=end,
            hours=first_column(rest, lambda at: self._is_headed(at, v.HOURS | v.LENGTH | v.SHIFT)),
            last_date=first_column(self.dated, self._holds_last_dates),
            team=first_column(rest, lambda at: heads_teams(self.headings[at])),
            remarks=[at for at in rest if self.words[at] & (v.STATUS | v.KIND | v.LEAVE | v.NOTE)],
        )

    def _with_weekdays(self) -> dict[int, DayMark]:
        """A column of weekdays beside the dates tells their year, or that they are wrong."""
        for column in (self.date - 1, self.date + 1):
            if column in self.values and self._holds_weekdays(column):
                named = day_marks({row: self.view.cell(row, column).value for row in self.marks})
                return self.marks | {row: replace(self.marks[row], weekdays=named[row].weekdays) for row in named}
        return self.marks

    def _is_headed(self, column: int, only: v.Words) -> bool:
        return bool(self.words[column]) and self.words[column] <= only

    def _distinct(self, column: int) -> int:
        return len(set(map(name_key, self.values[column])))

    def _merit_as_the_date(self, column: int) -> tuple[bool, bool, bool]:
        words = self.words[column]
        is_plain = not words & (v.END | v.ASIDE | v.JOINING | v.WEEK)
        return is_plain, any(mark.month for mark in self.dated[column].values()), bool(words & (v.DATE | v.DAY))

    def _holds_last_dates(self, column: int) -> bool:
        return column != self.date and role_of(self.headings[column]) == END

    def _holds_weekdays(self, column: int) -> bool:
        return all(map(is_weekday, self.values[column]))

    def _timed(self, role: str) -> int | None:
        """A column of dates counts if they come with times."""
        options = [column for column in self.values if role_of(self.headings[column]) == role]
        if role == START:
            options.append(self.date)
        for column in options:
            dates = self.view.down(column, self.dated.get(column, ()))
            if not dates or any(date_and_minute(value)[1] for value in dates):
                return column
        return None

    def _holds_times(self, column: int) -> bool:
        if not self._is_headed(column, _OF_A_CODE | _BESIDE_A_CODE):
            return False
        are_starts = role_of(self.headings[column]) != HOURS and mostly(self.values[column], is_lone_time)
        return are_starts or mostly(self.values[column], has_times)

    def _holds_codes(self, column: int) -> bool:
        """Under Shift, and not under Night shift; nor under a Shift ID that numbers the rows."""
        words = self.words[column]
        if folded(self.headings[column]) in _WHO_IS_ON and self._holds_names(column):
            return False
        numbers_the_rows = bool(words & v.ID - _OF_A_CODE) and 2 * self._distinct(column) > len(self.values[column])
        return (
            self._is_headed(column, _OF_A_CODE | _BESIDE_A_CODE) and bool(words & _OF_A_CODE) and not numbers_the_rows
        )

    def _merit(self, column: int) -> tuple[bool, bool, bool]:
        """As the duty."""
        values, is_headed = self.values[column], bool(self.words[column] & (v.SHIFT | v.POST | v.PLACE))
        return mostly(values, is_words), mostly(values, is_like_an_entry), is_headed

    def _could_be_the_duty(self, column: int) -> bool:
        values = self.values[column]
        is_aside = self.words[column] & _NO_DUTY or heads_teams(self.headings[column])
        return mostly(values, is_duty) or (not is_aside and mostly(values, is_words))

    def _holds_names(self, column: int) -> bool:
        return not mostly(self.values[column], is_like_an_entry)

    def _headed_as_names(self, columns: list[int]) -> list[int]:
        """Name beats Guard. Night nurse is a duty."""
        headed = [at for at in columns if heads_names(self.headings[at]) and not is_duty(self.headings[at])]
        plain = [at for at in headed if self.words[at] & (v.NAME | v.GIVEN_NAME | v.FAMILY_NAME)]
        return plain or headed

    def _like_names(self, columns: list[int]) -> list[int]:
        topics = v.NOTE | v.ID | v.STATUS | v.KIND | v.POST | v.PLACE | TEAM | v.ASIDE - {"supervisor", "manager"}
        return [column for column in columns if self._holds_names(column) and not self.words[column] & topics]

    def _names_beside_a_duty(self, columns: list[int]) -> list[int]:
        headed = self._headed_as_names(columns)
        numbered = list(filter(self._numbers_people, columns))
        unheaded = self._like_names(columns) if self.has_repeats else []
        return list(filter(self._holds_names, headed)) or headed[:1] or numbered[:1] or unheaded

    def _numbers_people(self, column: int) -> bool:
        """An ID that never repeats numbers the rows."""
        is_theirs = bool(self.words[column] & v.PEOPLE) or 2 * self._distinct(column) <= len(self.values[column])
        return is_theirs and heads_numbers_of_people(self.headings[column])

    def _only_names(self, columns: list[int]) -> list[int]:
        """Where no heading says Shift, several columns of names are duties across, and several of codes are people."""
        headed = list(filter(self._holds_names, self._headed_as_names(columns)))
        like_names = self._like_names(columns)
        like_codes = [at for at in columns if mostly(self.values[at], is_words) and not self._holds_names(at)]
        if len(like_codes) > _MOST_CODE_COLUMNS and not self.has_repeats:
            return []
        if self._parts(headed):
            return headed
        if len(headed) == 1 and (self.has_repeats or like_names == headed):
            return headed
        if len(like_names) != 1 or len(like_codes) != 1 or is_duty(self.headings[like_names[0]]):
            return []
        names, codes = like_names[0], like_codes[0]
        is_a_pair = len(self.values[names]) == len(self.values[codes])
        return like_names if is_a_pair and bool(self.words[names]) == bool(self.words[codes]) else []

    def _parts(self, names: list[int]) -> list[int]:
        return name_parts({column: self.words[column] for column in names})
