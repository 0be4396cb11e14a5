"""Make dates of a roster's day marks, with the months and years that its titles give."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from ....model.clock import DAY_NAMES, SHORTEST_MONTH, WEEK_DAYS, date_label, day_label
from ....model.errors import Unreadable
from ....model.period import ONE_DAY, usual_start
from ....model.spelling.day_marks import DayMark
from ....model.spelling.months import MONTHS_A_YEAR, NamedMonth, months_in, years_in
from ....model.spelling.values import Value
from ....model.spelling.wording import quoted
from ..log import Log
from .titles import Hint, Titles, month_hints, names_a_start, names_an_end

# None for a day that its month does not have.
Dates = list[date | None]

_YEARS_BACK, _YEARS_AHEAD = 14, 2
_MOST_WRONG_WEEKDAYS = 0.2
# A month with no year lies at most so many before the last that was read.
_MONTHS_BACK = 3
_NAME_THE_MONTH = "In a copy of the file, type the month and year above the days, such as March 2027."
_CORRECT_ONE = "In a copy of the file, correct the title or the days, whichever is wrong."


class _Start(NamedTuple):
    """A reading: the first mark's month, counted from the year 0."""

    month: int
    is_year_given: bool = True
    # True where only the days before tell the month.
    is_borrowed: bool = False


class Dater:
    """Each run of marks may go on from the one before."""

    def __init__(self, file_name: str, today: date, log: Log) -> None:
        self.file_name = file_name
        self.today = today
        self.log = log
        self.is_undated = False
        # Whether the last marks were given the same dates as those before, for want of a month.
        self.has_borrowed = False
        # On this sheet. Blocks that stand side by side may share the title of the first.
        self._titles_borne_out: set[Value] = set()
        self._marks: Sequence[DayMark] = ()
        self._dates: Dates = []
        self._is_month_first: bool | None = None

    def dates(self, marks: Sequence[DayMark], titles: Titles, in_order: bool = True) -> Dates:
        """Raises `Unreadable` where they cannot be told."""
        self.has_borrowed = False
        if not any(mark.day for mark in marks):
            found = self._of_weekdays(marks, titles)
        else:
            found = self._of_days(self._day_first(marks), titles, in_order)
        self._marks, self._dates = marks, found
        return found

    def learn_the_order(self, runs: Sequence[Sequence[DayMark]]) -> None:
        """A first block of one or two dates may not show whether the day comes first."""
        for marks in reversed(runs):
            with suppress(Unreadable):
                self._day_first(marks)

    @property
    def _last(self) -> date | None:
        return max(filter(None, self._dates), default=None)

    def _day_first(self, marks: Sequence[DayMark]) -> Sequence[DayMark]:
        """A roster's dates are days apart and not months, which settles their order."""
        swapped = [mark.month_first for mark in marks]
        if swapped == list(marks):
            return marks
        as_they_are, if_swapped = _span(marks), _span(swapped)
        if not as_they_are and not if_swapped:
            raise Unreadable("some dates have the day first, and others the month", "Type them all in one way.")
        if not as_they_are or not if_swapped:
            self._is_month_first = not as_they_are
        elif as_they_are != if_swapped:
            self._is_month_first = if_swapped < as_they_are
        if self._is_month_first is None:
            raise Unreadable("day and month could be either way round", "Type the dates as 2027-03-01.")
        return swapped if self._is_month_first else marks

    def _of_days(self, marks: Sequence[DayMark], titles: Titles, in_order: bool) -> Dates:
        offsets = _month_offsets(marks, in_order)
        starts = list(self._starts(marks, offsets, titles))
        if not starts:
            raise Unreadable("the days are bare numbers, and nothing says of which month", _NAME_THE_MONTH)
        readings = {start: _dates_from(start, marks, offsets) for start in starts}
        if fitting := [start for start, dates in readings.items() if _fit_the_weekdays(marks, dates)]:
            start = max(fitting, key=lambda start: _merit(readings[start], titles))
            self._check_against_the_titles(start, list(filter(None, readings[start])), titles)
            self._remark(start, marks, readings[start])
            self.has_borrowed = start.is_borrowed
            return readings[start]
        if wrong := _wrong_weekdays(marks, _dates_from(starts[0], marks, offsets)):
            cause = f"the weekdays do not fit the dates: {wrong[0]} is a {DAY_NAMES[wrong[0].weekday()]}"
            raise Unreadable(cause, "Correct the month, the year or the weekdays.")
        raise Unreadable("these dates do not exist", "Correct them.")

    def _check_against_the_titles(self, start: _Start, dates: Sequence[date], titles: Titles) -> None:
        """A file that is copied from month to month may have either one left over."""
        days, spans, years = f"{date_label(min(dates))} to {date_label(max(dates))}", titles.spans(), titles.years()
        if titles.sheet:
            self._titles_borne_out.clear()
        self._titles_borne_out |= {title for title, span in spans.items() if _lie_in(span, dates)}
        if spans and self._titles_borne_out.isdisjoint(spans):
            raise Unreadable(f"the days run from {days}, but the title says {quoted(next(iter(spans)))}", _CORRECT_ONE)
        if years and not start.is_year_given and not any(on.year in years for on in dates):
            raise Unreadable(f"the weekdays are those of {days}, but the title says {years[0]}", _CORRECT_ONE)

    def _remark(self, start: _Start, marks: Sequence[DayMark], dates: Dates) -> None:
        if not start.is_year_given:
            year = start.month // MONTHS_A_YEAR
            by = "that fits the weekdays" if marks[0].weekdays else "to today"
            self.log.notes.append(
                f"No year is given, so {year} was taken, as the nearest {by}. If that is wrong, type the year above "
                "the days in a copy of the file, and read that."
            )
        for on in _wrong_weekdays(marks, dates):
            self.log.gather("These dates stand with another weekday, and the date was believed", day_label(on))

    def _starts(self, marks: Sequence[DayMark], offsets: Sequence[int], titles: Titles) -> Iterator[_Start]:
        """The likeliest first."""
        own = [Hint(NamedMonth(mark.month, mark.year), offset) for mark, offset in zip(marks, offsets, strict=True)]
        fullest = max(own, key=lambda hint: (bool(hint.named.year), bool(hint.named.month)))
        if fullest.named.month:
            yield from self._in_years(fullest, titles)
            return
        for hint in month_hints(titles, marks[0].day, offsets):
            yield from self._in_years(hint, titles)
        yield from self._going_on(marks, is_a_new_sheet=bool(titles.sheet))
        for hint in month_hints(Titles(near=[self.file_name]), marks[0].day, offsets):
            yield from self._in_years(hint, titles)

    def _going_on(self, marks: Sequence[DayMark], is_a_new_sheet: bool) -> Iterator[_Start]:
        """The same days as before, for more people; or the days that follow."""
        if not self._last or not self._dates[0]:
            return
        if [mark.day for mark in marks] != [mark.day for mark in self._marks]:
            week = [self._last + timedelta(days) for days in range(1, WEEK_DAYS + 1)]
            yield from (_Start(_month_of(on)) for on in week if on.day == marks[0].day)
        elif not is_a_new_sheet:
            yield _Start(_month_of(self._dates[0]), is_borrowed=True)

    def _in_years(self, hint: Hint, titles: Titles) -> Iterator[_Start]:
        """The readings that a month allows, the likeliest year first."""
        named = hint.named

        def start(year: int, is_given: bool = True) -> _Start:
            return _Start(year * MONTHS_A_YEAR + named.month - 1 - hint.offset, is_given)

        if year := named.year or titles.year_of(named.month):
            yield start(year)
            return
        loose = titles.years_for(named.month)
        if self._last:
            loose.append((_month_of(self._last) - _MONTHS_BACK - named.month) // MONTHS_A_YEAR + 1)
        loose += years_in(self.file_name)
        yield from map(start, loose)
        years = range(self.today.year - _YEARS_BACK, self.today.year + _YEARS_AHEAD + 1)
        options = [start(year, is_given=False) for year in years if not loose or abs(year - loose[0]) == 1]
        yield from sorted(options, key=lambda option: (abs(option.month - _month_of(self.today)), -option.month))

    def _of_weekdays(self, marks: Sequence[DayMark], titles: Titles) -> Dates:
        """By a title that gives the first date, the last or the week's number; or else on the weeks to come."""
        for named in self._dates_in(titles):
            dates = _laid_from(named, marks)
            if dates[0] == named:
                return [*dates]
            if (dates[-1] - named).days % WEEK_DAYS == 0 and not names_a_start(titles.names_a_week()):
                return [on - (dates[-1] - named) for on in dates]
        monday = titles.monday(self.file_name)
        if not monday and (title := titles.names_a_week()):
            return [*self._of_a_part_of_the_week(marks, titles, title)]
        self.is_undated |= not (monday or self._last)
        following = self._last + ONE_DAY if self._last else usual_start(self.today, WEEK_DAYS)
        return [*_laid_from(monday or following, marks)]

    def _of_a_part_of_the_week(self, marks: Sequence[DayMark], titles: Titles, title: Value) -> list[date]:
        """Monday to Friday may stand under `Week ending Sunday 7 March`."""
        named = next(self._dates_in(replace(titles, near=[title])), None)
        if not named or len(set(months_in(title))) > 1 or any(mark.weekdays == {named.weekday()} for mark in marks):
            raise Unreadable(f"the weekdays neither begin nor end on the date in {quoted(title)}", _CORRECT_ONE)
        dates = _laid_from(named, marks)
        weeks = (dates[-1] - named).days // WEEK_DAYS + 1 if names_an_end(title) else 0
        return [on - timedelta(weeks * WEEK_DAYS) for on in dates]

    def _dates_in(self, titles: Titles) -> Iterator[date]:
        for named in titles.days():
            for start in self._in_years(Hint(named, offset=0), titles):
                if on := _date(start.month, named.day):
                    yield on


def _fit_the_weekdays(marks: Sequence[DayMark], dates: Dates) -> bool:
    return any(dates) and len(_wrong_weekdays(marks, dates)) <= _MOST_WRONG_WEEKDAYS * len(marks)


def _merit(dates: Dates, titles: Titles) -> tuple[int, bool]:
    """Of readings that are as good, the likeliest is taken. A form for a whole month may have a day too many."""
    has_every_day = all(dates) and len(dates) < SHORTEST_MONTH
    return titles.borne_out_by(list(filter(None, dates))), has_every_day


def _lie_in(span: tuple[date, date], dates: Sequence[date]) -> bool:
    """A week or two may lead into the month of their title, or out of it. A whole month cannot."""
    slack = timedelta(WEEK_DAYS if (max(dates) - min(dates)).days < 2 * WEEK_DAYS else 0)
    return any(span[0] - slack <= on <= span[1] + slack for on in dates)


def _laid_from(first: date, marks: Sequence[DayMark]) -> list[date]:
    """Each weekday on the next date that it fits. One that is repeated, and is no doubtful initial, is the same day."""
    found: list[date] = []
    on = first
    for place, mark in enumerate(marks):
        if place > 0 and (mark != marks[place - 1] or len(mark.weekdays) != 1):
            on += ONE_DAY
        while on.weekday() not in mark.weekdays:
            on += ONE_DAY
        found.append(on)
    return found


def _dates_from(start: _Start, marks: Sequence[DayMark], offsets: Sequence[int]) -> Dates:
    return [_date(start.month + offset, mark.day) for mark, offset in zip(marks, offsets, strict=True)]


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
            begins_a_month = in_order and mark.day < before.day
            offsets.append(offsets[-1] + 1 if begins_a_month else offsets[-1])
        if mark.month:
            dated = place
    return offsets


def _span(marks: Sequence[DayMark]) -> tuple[int, int] | None:
    """The months and the days from the earliest to the latest; None if one is no date."""
    if not all(mark.is_possible for mark in marks):
        return None
    days = [(offset, mark.day) for mark, offset in zip(marks, _month_offsets(marks, in_order=True), strict=True)]
    (first_month, first_day), (last_month, last_day) = min(days), max(days)
    return last_month - first_month, last_day - first_day


def _wrong_weekdays(marks: Sequence[DayMark], dates: Dates) -> list[date]:
    pairs = zip(marks, dates, strict=True)
    return [on for mark, on in pairs if on and mark.weekdays and on.weekday() not in mark.weekdays]
