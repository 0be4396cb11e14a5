"""A requirements table with days along one edge and times along the other."""

from dataclasses import dataclass
from itertools import groupby

from ...model import spelling
from ...model.errors import Problem
from ...model.spelling import folded, quoted, text
from ..layout import TablePlace
from . import vocabulary as v
from .contents import is_count, is_time, is_total, is_words
from .day_labels import is_day, week_number
from .grid import Grid, Series, Shape, heads_ends, heads_starts, is_clock, served

_FEWEST_DAYS_WITHOUT_NUMBERS = 5


@dataclass
class _Day:
    """The columns of one day: of its heading, its times, and its minimums."""

    heading: int
    times: tuple[int, int | None]
    counts: int


def as_matrix(grid: Grid) -> Shape | None:
    """None where no row of days has times beside it."""
    if not (found := _row_of_days(grid)):
        return None
    header, headings = found
    columns = grid.columns(header)
    side = [column for column in columns if column < headings[0]]
    side = side or sorted([*grid.headed(header, heads_starts), *grid.headed(header, heads_ends)])
    if not (times := grid.time_columns(header, side)):
        return None
    if len(headings) > 1 and folded(grid.spot(header, headings[-1]).value) in ("all", "all days", "daily"):
        headings.pop()  # a total
    rows = list(grid.body(header, times[0], headings, side))
    if not rows:
        return None
    shape = Shape([], strays_may_be_days=True, served=served((grid.spot(header, times[0]), "time")))
    days = [_Day(column, _nearest_times(grid, header, column, times), column) for column in headings]
    explained = {column for day in days for column in day.times}
    if _has_subheadings(grid, header, rows[0], days):
        explained |= set(columns)
        days = _by_subheadings(grid, header, days, columns, shape)
    else:
        explained |= _take_people_beside_days(grid, header, days, shape)
    _fill(shape, grid, header, days, rows)
    explained |= {column for day in days for column in (day.heading, day.counts)}
    _find_strays(shape, grid, header, [c for c in columns if c > times[0] and c not in explained], headings[-1])
    is_plain = all(day.times == (times[0], None) and day.counts == day.heading for day in days)
    if is_plain and not grid.turned:
        shape.place = TablePlace(header, {"Time": times[0]})
    return shape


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


def _nearest_times(grid: Grid, header: int, day: int, first: tuple[int, int | None]) -> tuple[int, int | None]:
    """Tables that stand side by side each have times of their own."""
    title = folded(grid.spot(header, first[0]).value)
    for column in range(day - 1, max(first[0], first[1] or 0), -1):
        is_headed_alike = folded(grid.spot(header, column).value) == title
        if is_headed_alike and grid.mostly(header, column, is_time if title else is_clock):
            return column, None if first[1] is None else column + first[1] - first[0]
    return first


def _has_subheadings(grid: Grid, header: int, first_row: int, days: list[_Day]) -> bool:
    """Such as Calls and Agents under each day."""
    below = [grid.spot(header + 1, day.heading).value for day in days]
    if header + 1 == first_row or not all(map(is_words, below)):
        return False
    return any(v.counts_people(title) or v.heading_words(title) & v.MEASURE for title in below)


def _by_subheadings(grid: Grid, header: int, days: list[_Day], columns: list[int], shape: Shape) -> list[_Day]:
    """A day whose heading is merged over several columns comes once for each."""
    firsts = [next(same) for _, same in groupby(days, key=lambda day: grid.spot(header, day.heading).value)]
    limits = [*(day.heading for day in firsts[1:]), columns[-1] + 1]
    for day, limit in zip(firsts, limits, strict=True):
        under = [c for c in range(day.heading, limit) if c == day.heading or not is_total(grid.spot(header, c).value)]
        people = [column for column in under if v.counts_people(grid.spot(header + 1, column).value)]
        if len(people) == 1:
            day.counts = people[0]
            shape.served += served((grid.spot(header + 1, people[0]), "minimum"))
            left_out = (grid.spot(header + 1, column) for column in under if column != people[0])
            shape.served += [f"{quoted(title.value)} as no people" for title in left_out if not title.cell.blank]
        else:
            titles = ", ".join(quoted(title) for c in under if (title := grid.spot(header + 1, c).value))
            cause = f"it is not clear which column under this day is the people needed: it has {titles}"
            remedy = "Head one column under each day Guards, and none of the others with a word for people."
            shape.problems[:] = shape.problems or [Problem(grid.where(grid.spot(header, day.heading)), cause, remedy)]
    return firsts


def _take_people_beside_days(grid: Grid, header: int, days: list[_Day], shape: Shape) -> set[int]:
    """With Agents to the right of each day, the day's own numbers may be calls. Returns the columns settled."""
    beside = [day.heading + 1 for day in days]
    titles = [grid.spot(header, column) for column in beside]
    if not all(v.counts_people(title.value) and not is_total(title.value) for title in titles):
        return set()
    if not all(grid.mostly(header, column, is_count) for column in beside):
        return set()
    own = (cell.value for day in days for cell in grid.below(header, day.heading))
    has_fractions = any(spelling.number(value) % 1 for value in own if is_count(value))
    if has_fractions or v.heading_words(titles[0].value) & v.NEED:
        for day in days:
            day.counts = day.heading + 1
        shape.served.append(f"{quoted(titles[0].value)} as the minimum, and not the numbers under each day's name")
    else:
        name = quoted(grid.spot(header, days[0].heading).value)
        cause = f"either {name} or {quoted(titles[0].value)} could be the people needed"
        remedy = "Delete the columns that are not, and head each of the others with its day."
        shape.problems.append(Problem(grid.where(titles[0]), cause, remedy))
    return set(beside)


def _fill(shape: Shape, grid: Grid, header: int, days: list[_Day], rows: list[int]) -> None:
    above = grid.rows.get(header - 1, {})
    weeks = {column: week_number(cell.value) for column, cell in above.items() if isinstance(cell.value, str)}
    has_own_times = len({day.times for day in days}) > 1
    for day in days:
        week = next((week for column, week in reversed(weeks.items()) if column <= day.heading), None)
        own_rows = list(grid.body(header, day.times[0], [day.counts], [])) if has_own_times else rows
        entries = [grid.entry(row, *day.times, day.counts) for row in own_rows]
        shape.series.append(Series(grid.spot(header, day.heading), week, entries))


def _find_strays(shape: Shape, grid: Grid, header: int, columns: list[int], last_day: int) -> None:
    for column in columns:
        title = grid.spot(header, column)
        if is_total(title.value) or not grid.mostly(header, column, is_count):
            continue
        # Numbers between two days, with no heading or with one for people, belong to one of them.
        if column < last_day and (title.cell.blank or v.counts_people(title.value)):
            remedy = "Add the columns up into one for each day, or head this one Total."
            shape.problems.append(Problem(grid.where(title), "this column of numbers could be minimums too", remedy))
        else:
            shape.strays.append(title)
