"""Make dates of a roster's day marks, with the months and years that its titles give."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from ....model.clock import DAY_NAMES, WEEK_DAYS, day_label
from ....model.errors import Unreadable
from ....model.period import ONE_DAY, usual_start
from ....model.spelling import Value
from ....model.spelling.day_marks import DayMark
from ....model.spelling.months import MONTHS_A_YEAR, NamedMonth, month_named, months_in, week_in, years_in
from ....model.spelling.words import words_in
from ..log import Log

# None for a day that its month does not have.
Dates = list[date | None]

_YEARS_TRIED = 14
_MOST_WRONG_WEEKDAYS = 0.2
# A month with no year lies at most so many before the last that was read.
_MONTHS_BACK = 3
_NAME_THE_MONTH = "In a copy of the file, type the month and year above the days, such as March 2027."


@dataclass(frozen=True)
class Titles:
    """What may name the month of a run of marks."""

    # By the place of the mark that each stands over.
    over: Mapping[int, Value] = field(default_factory=dict)
    near: Sequence[Value] = ()
    # The name of the sheet, if this is its first run of marks.
    sheet: str = ""


class _Start(NamedTuple):
    """A reading: the first mark's month, counted from the year 0."""

    month: int
    is_year_given: bool = True


class Dater:
    """Each run of marks may go on from the one before."""

    def __init__(self, file_name: str, today: date, log: Log) -> None:
        self.file_name = file_name
        self.today = today
        self.log = log
        self.is_undated = False
        self._marks: Sequence[DayMark] = ()
        self._dates: Dates = []
        self._is_month_first: bool | None = None

    def dates(self, marks: Sequence[DayMark], titles: Titles, in_order: bool = True) -> Dates:
        """Raises `Unreadable` where they cannot be told."""
        if not any(mark.day for mark in marks):
            found = self._of_weekdays(marks, titles)
        else:
            found = self._of_days(self._day_first(marks), titles, in_order)
        self._marks, self._dates = marks, found
        return found

    @property
    def _last(self) -> date | None:
        return max(filter(None, self._dates), default=None)

    def _day_first(self, marks: Sequence[DayMark]) -> Sequence[DayMark]:
        """A roster's dates are days apart and not months, which settles their order."""
        readings = {False: list(marks), True: [mark.month_first for mark in marks]}
        if readings[False] == readings[True]:
            return marks
        spans = {order: _span(read) for order, read in readings.items() if all(mark.is_possible for mark in read)}
        best = [order for order, span in spans.items() if span == min(spans.values())]
        if not best:
            raise Unreadable("some dates have the day first, and others the month", "Type them all in one way.")
        if len(best) == 1:
            self._is_month_first = best[0]
        if self._is_month_first is None:
            raise Unreadable("day and month could be either way round", "Type the dates as 2027-03-01.")
        return readings[self._is_month_first]

    def _of_days(self, marks: Sequence[DayMark], titles: Titles, in_order: bool) -> Dates:
        offsets = _month_offsets(marks, in_order)
        starts = list(self._starts(marks, offsets, titles))
        if not starts:
            raise Unreadable("the days are bare numbers, and nothing says of which month", _NAME_THE_MONTH)
        for start in starts:
            dates = [_date(start.month + offset, mark.day) for mark, offset in zip(marks, offsets, strict=True)]
            if len(_wrong_weekdays(marks, dates)) <= _MOST_WRONG_WEEKDAYS * len(marks) and any(dates):
                self._remark(start, marks, dates)
                return dates
        dates = [_date(starts[0].month + offset, mark.day) for mark, offset in zip(marks, offsets, strict=True)]
        for on in _wrong_weekdays(marks, dates)[:1]:
            cause = f"the weekdays do not fit the dates: {on} is a {DAY_NAMES[on.weekday()]}"
            raise Unreadable(cause, "Correct the month, the year or the weekdays.")
        raise Unreadable("these dates do not exist", "Correct them.")

    def _remark(self, start: _Start, marks: Sequence[DayMark], dates: Dates) -> None:
        if not start.is_year_given:
            year, by = start.month // MONTHS_A_YEAR, "that fits the weekdays" if marks[0].weekdays else "to today"
            self.log.notes.append(
                f"No year is given, so {year} was taken, as the nearest {by}. If that is wrong, type the year above "
                "the days in a copy of the file, and read that."
            )
        for on in _wrong_weekdays(marks, dates):
            self.log.gather("These dates stand with another weekday, and the date was believed", day_label(on))

    def _starts(self, marks: Sequence[DayMark], offsets: Sequence[int], titles: Titles) -> Iterator[_Start]:
        """The likeliest first."""
        own = [(NamedMonth(mark.month, mark.year), offset) for mark, offset in zip(marks, offsets, strict=True)]
        named, offset = max(own, key=lambda pair: (bool(pair[0].year), bool(pair[0].month)))
        if named.month:
            yield from self._in_years(named, offset, titles)
            return
        for named, offset in _named_by(titles, marks, offsets):
            yield from self._in_years(named, offset, titles)
        if self._last and self._dates[0]:
            is_as_before = [mark.day for mark in marks] == [mark.day for mark in self._marks]
            if is_as_before and not titles.sheet:
                yield _Start(_month_of(self._dates[0]))
            for on in (self._last + timedelta(days) for days in range(1, WEEK_DAYS + 1)):
                if on.day == marks[0].day and not is_as_before:
                    yield _Start(_month_of(on))
        for named, offset in _named_by(Titles(near=[self.file_name]), marks, offsets):
            yield from self._in_years(named, offset, titles)

    def _in_years(self, named: NamedMonth, offset: int, titles: Titles) -> Iterator[_Start]:
        """`named` is the month of the marks that lie `offset` months after the first."""

        def start(year: int, is_given: bool = True) -> _Start:
            return _Start(year * MONTHS_A_YEAR + named.month - 1 - offset, is_given)

        beside = [*titles.near, *titles.over.values(), titles.sheet]
        same = [other.year for title in beside for other in months_in(title) if other.month == named.month]
        if given := list(filter(None, [named.year] if named.year else same)):
            yield start(given[0])
            return
        loose = [year for title in beside for year in years_in(title)]
        if self._last:
            loose.append((_month_of(self._last) - _MONTHS_BACK - named.month) // MONTHS_A_YEAR + 1)
        loose += years_in(self.file_name)
        yield from map(start, loose)
        years = range(self.today.year - _YEARS_TRIED, self.today.year + 3)
        options = [start(year, is_given=False) for year in years if not loose or abs(year - loose[0]) == 1]
        yield from sorted(options, key=lambda option: (abs(option.month - _month_of(self.today)), -option.month))

    def _of_weekdays(self, marks: Sequence[DayMark], titles: Titles) -> Dates:
        """By a title that gives the first date, the last or the week's number; or else on the weeks to come."""
        for named in self._dates_in(titles):
            dates = _laid_from(named, marks)
            if dates[0] == named:
                return [*dates]
            if (dates[-1] - named).days % WEEK_DAYS == 0:
                return [on - (dates[-1] - named) for on in dates]
        monday = _monday_named_by([*titles.near, titles.sheet], self.file_name)
        self.is_undated |= not (monday or self._last)
        following = self._last + ONE_DAY if self._last else usual_start(self.today, WEEK_DAYS)
        return [*_laid_from(monday or following, marks)]

    def _dates_in(self, titles: Titles) -> Iterator[date]:
        for named in (month for title in [*titles.near, titles.sheet] for month in months_in(title) if month.day):
            yield from filter(None, (_date(start.month, named.day) for start in self._in_years(named, 0, titles)))


def _monday_named_by(titles: Sequence[Value], file_name: str) -> date | None:
    """In `KW 9 / 2027`. Beside a month, the number may count its weeks."""
    years = [year for title in [*titles, file_name] for year in years_in(title)]
    weeks = list(filter(None, map(week_in, titles)))
    with suppress(ValueError):
        if years and weeks and not any(month_named(word) for title in titles for word in words_in(title)):
            return date.fromisocalendar(years[0], weeks[0], 1)
    return None


def _laid_from(first: date, marks: Sequence[DayMark]) -> list[date]:
    """Each weekday on the next date that it fits."""
    found: list[date] = []
    for place, mark in enumerate(marks):
        is_the_same_day = place and mark == marks[place - 1] and len(mark.weekdays) == 1
        on = found[-1] + timedelta(not is_the_same_day) if found else first
        while on.weekday() not in mark.weekdays:
            on += ONE_DAY
        found.append(on)
    return found


def _month_of(on: date) -> int:
    return on.year * MONTHS_A_YEAR + on.month - 1


def _date(month: int, day: int) -> date | None:
    with suppress(ValueError):
        return date(month // MONTHS_A_YEAR, month % MONTHS_A_YEAR + 1, day)
    return None


def _month_offsets(marks: Sequence[DayMark], in_order: bool) -> list[int]:
    """How many months after the first mark's each lies."""
    offsets, dated = [0], 0
    for place, (before, mark) in enumerate(pairwise(marks), 1):
        known = marks[dated]
        if mark.month and known.month:
            months = mark.month - known.month
            half = MONTHS_A_YEAR // 2
            if mark.year and known.year:
                months += (mark.year - known.year) * MONTHS_A_YEAR
            else:
                months = (months + half) % MONTHS_A_YEAR - half
            offsets.append(offsets[dated] + months)
        else:
            offsets.append(offsets[-1] + (in_order and mark.day < before.day))
        dated = place if mark.month else dated
    return offsets


def _span(marks: Sequence[DayMark]) -> tuple[int, int]:
    """The months and the days from the earliest to the latest."""
    days = [(offset, mark.day) for mark, offset in zip(marks, _month_offsets(marks, in_order=True), strict=True)]
    return max(days)[0] - min(days)[0], max(days)[1] - min(days)[1]


def _wrong_weekdays(marks: Sequence[DayMark], dates: Dates) -> list[date]:
    pairs = zip(marks, dates, strict=True)
    return [on for mark, on in pairs if on and mark.weekdays and on.weekday() not in mark.weekdays]


def _named_by(titles: Titles, marks: Sequence[DayMark], offsets: Sequence[int]) -> Iterator[tuple[NamedMonth, int]]:
    """The months in the titles, each with the offset of the marks that it may be meant for."""
    by_size = [offset for offset, _ in Counter(offsets).most_common()]
    over = {place: months for place, title in titles.over.items() if (months := months_in(title))}
    if len({months[0].month for months in over.values()}) > 1:
        yield from ((months[0], offsets[place]) for place, months in over.items())
    other_dates: list[NamedMonth] = []
    for months in _months_by_title([*titles.over.values(), *titles.near, titles.sheet]):
        yield from ((named, 0) for named in months if named.day == marks[0].day)
        if len(months) > 1 and len(by_size) > 1:
            yield months[0], 0
        # A date that is not the first, as in `Printed 25 February`, says least.
        other_dates += [named for named in months if named.day > 1 and named.year]
        yield from ((named, offset) for named in months if named not in other_dates for offset in by_size)
    yield from ((named, by_size[0]) for named in other_dates if named.day != marks[0].day)


def _months_by_title(titles: Iterable[Value]) -> list[list[NamedMonth]]:
    return [months for title in dict.fromkeys(titles) if (months := months_in(title))]
