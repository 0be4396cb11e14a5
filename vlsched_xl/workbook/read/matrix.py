"""A requirements table with days along one edge and times along the other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ...model.errors import Problem
from ...model.spelling.amounts import number
from ...model.spelling.values import folded, text
from ...model.spelling.wording import quoted
from ..layout import TablePlace
from . import vocabulary as v
from .contents import is_clock, is_count, is_time, is_total, is_words
from .day_labels import is_day, week_number
from .grid import Grid, Series, Shape, Spot, TimeColumns, heads_ends, heads_starts, served

_FEWEST_DAYS_WITHOUT_NUMBERS = 5
# After the days, these head a total.
_ALL_DAYS = ("all", "all days", "daily")


@dataclass
class _Day:
    """The columns of one day: of its heading, its times, and its minimums."""

    heading: int
    times: TimeColumns
    counts: int


def as_matrix(grid: Grid) -> Shape | None:
    """None where no row of days has times beside it."""
    if not (found := _row_of_days(grid)):
        return None
    header, headings = found
    side = [column for column in grid.columns(header) if column < headings[0]]
    side = side or sorted([*grid.headed(header, heads_starts), *grid.headed(header, heads_ends)])
    if not (times := grid.time_columns(header, side)):
        return None
    if len(headings) > 1 and folded(grid.spot(header, headings[-1]).value) in _ALL_DAYS:
        headings.pop()
    rows = list(grid.body(header, times.starts, headings, side))
    return _Matrix(grid, header, headings, times, rows).read() if rows else None


def _row_of_days(grid: Grid) -> tuple[int, list[int]] | None:
    candidates = {}
    for row, cells in grid.top():
        days = [column for column, cell in cells.items() if is_day(cell.value)]
        if len(days) >= _FEWEST_DAYS_WITHOUT_NUMBERS or any(grid.mostly(row, column, is_count) for column in days):
            candidates[row] = days

    def merit(row: int) -> tuple[int, bool, int]:
        """Of two rows of headings the lower is the more exact; of two tables, the upper comes first."""
        different_days = {text(grid.spot(row, column).value) for column in candidates[row]}
        return len(different_days), row + 1 not in candidates, -row

    header = max(candidates, key=merit, default=None)
    return None if header is None else (header, candidates[header])


class _Matrix:
    """`headings` are the columns of the days, and `rows` those with data."""

    def __init__(self, grid: Grid, header: int, headings: list[int], times: TimeColumns, rows: list[int]) -> None:
        self.grid = grid
        self.header = header
        self.headings = headings
        self.times = times
        self.rows = rows
        self.columns = grid.columns(header)
        self.days = [_Day(heading=column, times=self._nearest_times(column), counts=column) for column in headings]
        self.shape = Shape([], strays_may_be_days=True, served=served(self._title(times.starts), "time"))

    def read(self) -> Shape:
        if self._has_subheadings():
            self._go_by_subheadings()
        else:
            self._find_strays(settled=self._take_people_beside_days())
        self._fill()
        only_starts = TimeColumns(self.times.starts)
        is_plain = all(day.times == only_starts and day.counts == day.heading for day in self.days)
        if is_plain and not self.grid.turned:
            self.shape.place = TablePlace(self.header, {"Time": self.times.starts})
        return self.shape

    def _title(self, column: int) -> Spot:
        return self.grid.spot(self.header, column)

    def _subtitle(self, column: int) -> Spot:
        return self.grid.spot(self.header + 1, column)

    def _refuse(self, column: int, cause: str, remedy: str) -> None:
        self.shape.problems.append(Problem(self.grid.where(self._title(column)), cause, remedy))

    def _nearest_times(self, day: int) -> TimeColumns:
        """Tables that stand side by side each have times of their own."""
        starts, ends = self.times
        title = folded(self._title(starts).value)
        for column in range(day - 1, max(starts, ends or 0), -1):
            is_headed_alike = folded(self._title(column).value) == title
            if is_headed_alike and self.grid.mostly(self.header, column, is_time if title else is_clock):
                return TimeColumns(column, None if ends is None else column + ends - starts)
        return self.times

    def _has_subheadings(self) -> bool:
        """Such as Calls and Agents under each day."""
        below = [self._subtitle(day.heading).value for day in self.days]
        if self.rows[0] == self.header + 1 or not all(map(is_words, below)):
            return False
        return any(self.grid.is_wanted(title) or v.heading_words(title) & v.MEASURE for title in below)

    def _go_by_subheadings(self) -> None:
        # A day whose heading is merged over several columns has come once for each.
        self.days = [next(same) for _, same in groupby(self.days, key=lambda day: self._title(day.heading).value)]
        limits = [*(day.heading for day in self.days[1:]), self.columns[-1] + 1]
        for day, limit in zip(self.days, limits, strict=True):
            more = [column for column in range(day.heading + 1, limit) if not is_total(self._title(column).value)]
            self._take_people_among([day.heading, *more], day)

    def _take_people_among(self, columns: Sequence[int], day: _Day) -> None:
        titles = {column: self._subtitle(column) for column in columns}
        people = [column for column, title in titles.items() if self.grid.is_wanted(title.value)]
        if len(people) == 1:
            day.counts = people[0]
            self.shape.served += served(titles.pop(day.counts), "minimum")
            self.shape.served += [f"{title.title} as no people" for title in titles.values() if not title.cell.blank]
        elif not self.shape.problems:
            listed = ", ".join(quoted(title.value) for title in titles.values() if title.value)
            cause = f"it is not clear which column under this day is the people needed: it has {listed}"
            remedy = "Head one column under each day Guards, and none of the others with a word for people."
            self._refuse(day.heading, cause, remedy)

    def _take_people_beside_days(self) -> list[int]:
        """With Agents to the right of each day, the day's own numbers may be calls. Returns the columns settled."""
        beside = [day.heading + 1 for day in self.days]
        if not all(map(self._holds_people, beside)):
            return []
        title = self._title(beside[0]).value
        own = (cell.value for day in self.days for cell in self.grid.below(self.header, day.heading))
        has_fractions = any(number(value) % 1 for value in own if is_count(value))
        if has_fractions or v.heading_words(title) & v.NEED:
            for day in self.days:
                day.counts = day.heading + 1
            self.shape.served.append(f"{quoted(title)} as the minimum, and not the numbers under each day's name")
        else:
            cause = f"either {self._title(self.headings[0]).title} or {quoted(title)} could be the people needed"
            remedy = "Delete the columns that are not, and head each of the others with its day."
            self._refuse(beside[0], cause, remedy)
        return beside

    def _holds_people(self, column: int) -> bool:
        title = self._title(column).value
        return self.grid.is_wanted(title) and not is_total(title) and self.grid.mostly(self.header, column, is_count)

    def _find_strays(self, settled: Sequence[int]) -> None:
        explained = {*settled, *self.headings, *(column for day in self.days for column in day.times)}
        for column in self.columns:
            title = self._title(column)
            if column <= self.times.starts or column in explained or is_total(title.value):
                continue
            if not self.grid.mostly(self.header, column, is_count):
                continue
            # Numbers between two days, with no heading or with one for people, belong to one of them.
            if column < self.headings[-1] and (title.cell.blank or self.grid.is_wanted(title.value)):
                remedy = "Add the columns up into one for each day, or head this one Total."
                self._refuse(column, "this column of numbers could be minimums too", remedy)
            else:
                self.shape.strays.append(title)

    def _fill(self) -> None:
        has_own_times = len({day.times for day in self.days}) > 1
        for day in self.days:
            rows = self.grid.body(self.header, day.times.starts, [day.counts]) if has_own_times else self.rows
            entries = [self.grid.entry(row, day.times, day.counts) for row in rows]
            self.shape.series.append(Series(self._title(day.heading), self._week_over(day.heading), entries))

    def _week_over(self, day: int) -> int | None:
        """A heading such as Week 2 holds up to the next."""
        above = self.grid.rows.get(self.header - 1, {})
        titles = [cell.value for column, cell in above.items() if column <= day and isinstance(cell.value, str)]
        return week_number(titles[-1]) if titles else None
