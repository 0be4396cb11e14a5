"""Find the rows of a view that run through the days."""

from bisect import bisect
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise

from ....model.clock import LONGEST_MONTH, SHORTEST_MONTH, WEEK_DAYS
from ....model.spelling.day_marks import DayMark, day_marks
from ....model.spelling.months import MONTHS_A_YEAR
from ....model.spelling.values import name_key
from ..contents import is_words
from .view import View
from .words import is_weekday

Marks = Mapping[int, DayMark]

_FEWEST_DATES, _FEWEST_WEEKDAYS, _FEWEST_NUMBERS = 3, 4, 5
# A roster may leave out weekends, or have nothing else.
_LONGEST_STEP = WEEK_DAYS
_MOST_COLUMNS_A_DAY = 6
_NEARLY_ALL = 0.8
# How far a row of weekdays, or a second row of dates, may lie from the first.
_REACH = 2


class Certainty(IntEnum):
    """How sure it is that a row of marks gives a roster's days."""

    WEEKDAYS_ALONE = 0
    # These may just as well number the people.
    BARE_NUMBERS = 1
    DATES = 2


@dataclass(frozen=True)
class Axis:
    row: int
    # By column.
    marks: Marks
    # With the rows of weekdays and the like that go with it.
    rows: range

    @property
    def certainty(self) -> Certainty:
        marks = list(self.marks.values())
        if not marks[0].day:
            return Certainty.WEEKDAYS_ALONE
        says_more = _most(marks, _has_a_month) or _most(marks, _has_a_weekday)
        return Certainty.DATES if says_more else Certainty.BARE_NUMBERS


def axes_of(view: View) -> list[Axis]:
    """From the top. Rows of weekdays alone count only where no row has days."""
    marks = {row: day_marks(view.values(row)) for row in view.rows}
    found: list[Axis] = []
    for row in view.rows:
        run = _run_of_days(marks[row], view.columns[0])
        if not run or not _fills_its_stretch(run, view.rows[row]):
            continue
        axis = _in_one_row(row, run)
        if found and _are_twins(found[-1], axis):
            axis = _as_one(found.pop(), axis)
        found.append(axis)
    if found:
        return [_with_weekdays(view, axis, marks) for axis in _ShortBlocks(view, found).among(marks)]
    weekdays = {row: _weekdays_alone(_without_week_numbers(marks[row])) for row in view.rows}
    return [_in_one_row(row, run) for row, run in weekdays.items() if runs_through_the_week(run)]


def _in_one_row(row: int, marks: Marks) -> Axis:
    return Axis(row, marks, rows=range(row, row + 1))


def step(before: DayMark, after: DayMark) -> int:
    """The fewest days from one to the next, whatever the month's length."""
    days = after.day - before.day
    months = (after.month - before.month) % MONTHS_A_YEAR if before.month and after.month else int(days < 0)
    if not months:
        return days % (MONTHS_A_YEAR * LONGEST_MONTH)
    return days + max(before.day, SHORTEST_MONTH) + (months - 1) * LONGEST_MONTH


def follows(before: DayMark, after: DayMark) -> bool:
    """Whether the second is the same day, or one soon after."""
    return before.is_possible and after.is_possible and step(before, after) <= _LONGEST_STEP


def _run_of_days(marks: Marks, first_column: int) -> Marks:
    days = _of_one_form({column: mark for column, mark in marks.items() if mark.day})
    if len(days) < _FEWEST_DATES:
        return {}
    readings = days, {column: mark.month_first for column, mark in days.items()}
    reading = max(readings, key=lambda option: sum(follows(*pair) for pair in pairwise(option.values())))
    columns = _without_strays(reading, first_column)
    return {column: days[column] for column in columns} if _is_a_run([reading[at] for at in columns]) else {}


def _of_one_form(days: Marks) -> Marks:
    """Codes such as D1 and M2 head the totals beside the days."""
    if _most(days.values(), _has_a_month):
        return {column: mark for column, mark in days.items() if mark.month}
    if _most(days.values(), _has_a_weekday):
        return days
    return {column: mark for column, mark in days.items() if mark.month or not mark.weekdays}


def _fills_its_stretch(marks: Marks, cells: Collection[int]) -> bool:
    stretch = range(min(marks), max(marks) + 1)
    return 2 * len(marks) >= sum(column in stretch for column in cells)


def _most(marks: Collection[DayMark], test: Callable[[DayMark], bool]) -> bool:
    return 2 * sum(map(test, marks)) > len(marks)


def _has_a_month(mark: DayMark) -> bool:
    return bool(mark.month)


def _has_a_weekday(mark: DayMark) -> bool:
    return bool(mark.weekdays)


def _without_strays(marks: Marks, first_column: int) -> list[int]:
    """A date in the corner is a title, and a number at either end may be anything."""
    columns = list(marks)
    first, second, third = (marks[column] for column in columns[:3])
    is_doubled = not step(first, second) and step(second, third)
    is_apart = not follows(first, second)
    is_a_title = columns[0] == first_column and (is_doubled or is_apart)
    if is_a_title or (is_apart and not (first.month and second.month)):
        columns.pop(0)
    before, last = marks[columns[-2]], marks[columns[-1]]
    # The code D12 in a legend further on looks like a Sunday.
    is_a_code = last.weekdays and columns[-1] - columns[-2] > 1 and not _is_later(before, last, step(before, last))
    if not last.month and (is_a_code or not follows(before, last)):
        columns.pop()
    # Shifts that are numbered from 1 may be explained a little way after the last day.
    for place in range(max(len(columns) - _FEWEST_NUMBERS + 1, 2), len(columns)):
        is_set_off = columns[place] - columns[place - 1] > columns[1] - columns[0]
        if is_set_off and marks[columns[place]] == DayMark(day=1):
            return columns[:place]
    return columns


def _is_a_run(marks: Sequence[DayMark]) -> bool:
    moves = [(before, after) for before, after in pairwise(marks) if step(before, after)]
    days = len(moves) + 1
    is_in_order = sum(follows(*move) for move in moves) >= _NEARLY_ALL * len(moves)
    if _most(marks, _has_a_month):
        return is_in_order and days >= _FEWEST_DATES
    if not is_in_order or days < _FEWEST_NUMBERS or len(marks) > _MOST_COLUMNS_A_DAY * days:
        return False
    if _most(marks, _has_a_weekday) and not _are_in_step(marks):
        return False
    return _count_like_days(moves)


def _count_like_days(moves: Sequence[tuple[DayMark, DayMark]]) -> bool:
    """Shifts may be numbered 1 to 5, and a person may go through them."""
    by_one = sum(step(*move) == 1 for move in moves)
    restarts = sum(after.day < before.day and not follows(before, after) for before, after in moves)
    return 3 * by_one >= 2 * len(moves) and restarts * WEEK_DAYS <= len(moves)


class _ShortBlocks:
    """A block may have too few days to be seen as a run. They run on from those of another, and its labels recur."""

    def __init__(self, view: View, axes: Sequence[Axis]) -> None:
        self.view, self.axes = view, list(axes)
        self.columns = {column for axis in axes for column in axis.marks}

    def among(self, marks: Mapping[int, Marks]) -> list[Axis]:
        """All the axes, long and short. `marks` are by row."""
        view, axes = self.view, self.axes
        taken = {row for axis in axes for row in axis.rows}
        # These, such as Total, follow the last day of each block.
        ends = {axis.row: max(axis.marks) for axis in axes}
        headings = {
            one for row, end in ends.items() for at, one in view.values(row).items() if at > end and is_words(one)
        }
        for row in (row for row in view.rows if row not in taken):
            filled = [at for at, value in view.values(row).items() if at in self.columns and value not in headings]
            days = {at: marks[row][at] for at in filled if at in marks[row] and marks[row][at].day}
            if not days or list(days) != filled:
                continue
            place = bisect(axes, row, key=lambda axis: axis.row)
            axes.insert(place, _in_one_row(row, days))
            if place and axes[place - 1].rows.stop == row and axes[place - 1].marks == days:
                axes[place - 1] = _as_one(axes[place - 1], axes.pop(place))
            elif not self._heads_a_block(place):
                del axes[place]
        return axes

    def _heads_a_block(self, place: int) -> bool:
        axes, view = self.axes, self.view
        if place and view.values(axes[place].row) == view.values(axes[place - 1].row):
            return True
        for upper in (at for at in (place - 1, place) if 0 <= at < len(axes) - 1):
            neighbour = axes[upper if upper < place else upper + 1]
            if _runs_on(axes[upper], axes[upper + 1], known=neighbour):
                alike = (at for at, axis in enumerate(axes) if axis.marks == neighbour.marks)
                own, others = self._labels_under(place), set().union(*map(self._labels_under, alike))
                is_a_line = bool((self._labels([axes[place].row]) - self._labels([neighbour.row])) & (own | others))
                if 2 * len(own & others) > min(len(own), len(others)) and not is_a_line:
                    return True
        return False

    def _labels_under(self, place: int) -> set[tuple[str, ...]]:
        axis, rows = self.axes[place], self.view.rows
        end = self.axes[place + 1].row if place + 1 < len(self.axes) else max(rows) + 1
        below = (row for row in range(axis.rows.stop, end) if axis.marks.keys() & rows.get(row, {}))
        return self._labels(row for row in below if self.view.values(row) != self.view.values(axis.row))

    def _labels(self, rows: Iterable[int]) -> set[tuple[str, ...]]:
        """What stands before the days in each. Beside a name, a number may be a balance that changes."""
        before = range(min(self.columns))
        beside = (self.view.along(row, before) for row in rows)
        return {tuple(map(name_key, list(filter(is_words, values)) or values)) for values in beside if values}


def _runs_on(upper: Axis, lower: Axis, known: Axis) -> bool:
    """Whether both together are one run. Bare numbers may be hours, so they go up by one if the `known` days do."""
    days = [*upper.marks.values(), *lower.marks.values()]
    if bool(days[0].month) != bool(days[-1].month):
        return False
    if known.certainty == Certainty.BARE_NUMBERS and all(step(*pair) == 1 for pair in pairwise(known.marks.values())):
        return all(step(*pair) == 1 for pair in pairwise(days))
    join = len(upper.marks) - 1
    readings = days, [day.month_first for day in days]
    return any(step(*one[join : join + 2]) and all(follows(*pair) for pair in pairwise(one)) for one in readings)


def _are_twins(upper: Axis, lower: Axis) -> bool:
    """A spreadsheet shows weekdays by formatting a second row of dates."""
    return lower.row == upper.rows.stop and not upper.marks.keys().isdisjoint(lower.marks)


def _as_one(upper: Axis, lower: Axis) -> Axis:
    worse, better = sorted([lower, upper], key=lambda axis: (axis.certainty, len(set(axis.marks.values()))))
    marks = {**worse.marks, **better.marks} if worse.certainty == better.certainty else better.marks
    return Axis(better.row, dict(sorted(marks.items())), range(upper.rows.start, lower.rows.stop))


def _weekdays_alone(marks: Marks) -> Marks:
    return {column: mark for column, mark in marks.items() if not mark.day}


def _without_week_numbers(marks: Marks) -> Marks:
    """In `Mon 1, Tue 1`, the number is the week's."""
    are_weeks = 3 * len({mark.day for mark in marks.values()}) <= len(marks)
    return {at: DayMark(weekdays=mark.weekdays) for at, mark in marks.items() if mark.weekdays} if are_weeks else marks


def runs_through_the_week(marks: Marks) -> bool:
    changes = [(before, after) for before, after in pairwise(marks.values()) if before != after]
    in_order = sum(_is_later(before, after, 1) for before, after in changes)
    return len(set(marks.values())) >= _FEWEST_WEEKDAYS and in_order >= _NEARLY_ALL * len(changes)


def _is_later(before: DayMark, after: DayMark, days: int) -> bool:
    return any((weekday + days) % WEEK_DAYS in after.weekdays for weekday in before.weekdays)


def _with_weekdays(view: View, axis: Axis, marks: Mapping[int, Marks]) -> Axis:
    near = range(axis.rows.start - _REACH, axis.rows.stop + _REACH)
    for row in sorted(near, key=lambda row: abs(row - axis.row)):
        weekdays = _weekdays_alone(marks.get(row, {}))
        # Under a few days, someone's codes L and M may happen to be in step.
        if len(axis.marks) < _FEWEST_WEEKDAYS and min(view.rows.get(row, axis.marks)) < min(axis.marks):
            weekdays = {at: mark for at, mark in weekdays.items() if is_weekday(view.cell(row, at).value)}
        named = {at: replace(mark, weekdays=weekdays[at].weekdays) for at, mark in axis.marks.items() if at in weekdays}
        if len(named) >= _NEARLY_ALL * len(set(axis.marks.values())) and _are_in_step(list(named.values())):
            rows = range(min(row, axis.rows.start), max(row + 1, axis.rows.stop))
            return Axis(axis.row, {**axis.marks, **named}, rows)
    return axis


def _are_in_step(marks: Sequence[DayMark]) -> bool:
    """Whether these are the days' weekdays, and not someone's codes M, T and L."""
    days = len({(mark.day, mark.month) for mark in marks})
    if len({mark.weekdays for mark in marks}) < min(days - 1, _FEWEST_WEEKDAYS):
        return False
    fitting = [
        _is_later(before, after, min(step(before, after), step(before.month_first, after.month_first)))
        for before, after in pairwise(marks)
    ]
    return sum(fitting) >= _NEARLY_ALL * len(fitting)
