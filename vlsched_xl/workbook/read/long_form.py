"""Requirements tables with one column of people: a row for each time, or for each day and time."""

from collections.abc import Iterator
from datetime import datetime

from ...model.errors import Problem
from ...model.spelling.day_codes import by_numbers
from ...model.spelling.values import Value
from ...model.spelling.wording import quoted
from ..sheet import Cell
from . import vocabulary as v
from .contents import is_clock, is_time
from .day_labels import day_key, is_day, week_number
from .grid import Entry, Grid, Series, Shape, TimeColumns, heads_days, heads_starts, served
from .people_column import number_columns, with_people


def as_list(grid: Grid, named: bool) -> Shape | None:
    """The day and the time in columns of their own."""
    for header, cells in grid.top():
        headed = grid.headed(header, heads_days)
        if not (headed or grid.headed(header, heads_starts)) or any(is_time(cell.value) for cell in cells.values()):
            continue
        day_columns = [at for at in cells if grid.mostly(header, at, _is_listed_day if at in headed else is_day)]
        if day_columns and (shape := _list_under(grid, header, day_columns, named)):
            return shape
    return None


def _is_listed_day(value: Value) -> bool:
    return is_day(value) or bool(by_numbers(value))


def _list_under(grid: Grid, header: int, day_columns: list[int], named: bool) -> Shape | None:
    cells = grid.rows[header]
    day = next((column for column in day_columns if v.heading_words(cells[column].value) & v.DATE), day_columns[0])
    week = next(iter(grid.headed(header, _heads_weeks)), None)
    others = [column for column in cells if column not in (*day_columns, week)]
    times = TimeColumns(day) if _has_times_of_day(grid.below(header, day)) else grid.time_columns(header, others)
    if not times or not (counts := number_columns(grid, header, taken={*day_columns, week, *times})):
        return None
    is_headed = grid.is_wanted(grid.spot(header, counts[0]).value) or times.starts in grid.headed(header, heads_starts)
    if not named and not is_headed:
        return None
    entries = {row: grid.entry(row, times, counts[0]) for row in grid.body(header, times.starts, counts[:1], [day])}
    if not entries:
        return None
    shape = with_people(_by_day(grid, entries, day, week), grid, header, counts)
    shape.served = [*_times_served(grid, header, times), *served(grid.spot(header, day), "day"), *shape.served]
    return shape


def _heads_weeks(words: v.Words) -> bool:
    return bool(words) and words <= v.WEEK


def _has_times_of_day(days: list[Cell]) -> bool:
    return any(isinstance(cell.value, datetime) and cell.value.hour for cell in days)


def _by_day(grid: Grid, entries: dict[int, Entry], day: int, week: int | None) -> list[Series]:
    """`entries` are by row. A day typed once stands for the rows below it."""
    known: dict[tuple[str, int | None], Series] = {}
    series = None
    for row, entry in entries.items():
        label = grid.spot(row, day)
        if not label.cell.blank or not series:
            number = None if week is None else week_number(grid.spot(row, week).value)
            series = known.setdefault((day_key(label.value), number), Series(label, number))
        series.entries.append(entry)
    return list(known.values())


def _times_served(grid: Grid, header: int, times: TimeColumns) -> list[str]:
    found = served(grid.spot(header, times.starts), "time")
    if times.ends is not None:
        found += served(grid.spot(header, times.ends), "end")
    return found


def as_single_day(grid: Grid, named: bool) -> Shape | None:
    """Times, and one column of minimums for every day."""
    header = _header_over_times(grid, named)
    if header is None or not (times := grid.time_columns(header, grid.columns(header + 1))):
        return None
    counts = number_columns(grid, header, taken=set(times))
    if not counts or not grid.mostly(header, times.starts, is_time):
        return None
    entries = [grid.entry(row, times, counts[0]) for row in grid.body(header, times.starts, counts[:1])]
    shape = with_people([Series(day=None, entries=entries)], grid, header, counts, needs_a_heading=not named)
    shape.served = [*_times_served(grid, header, times), *shape.served]
    shape.problems += _sections_for_days(grid, header)
    return shape


def _header_over_times(grid: Grid, named: bool) -> int | None:
    """On a sheet that is `named` as the requirements, the times need no heading."""
    headers = [row for row, cells in grid.top() if set(grid.headed(row, heads_starts)) & set(cells)]
    if headers:
        return next((row for row in headers if len(grid.rows[row]) > 1), headers[0])
    timed = [row for row, cells in grid.top() if any(is_clock(cell.value) for cell in cells.values())]
    return timed[0] - 1 if named and timed else None


def _sections_for_days(grid: Grid, header: int) -> Iterator[Problem]:
    """A day alone on its row, among the times, heads rows that do not hold for every day."""
    for row, cells in grid.rows.items():
        title = grid.spot(row, min(cells))
        if row > header and len(cells) == 1 and isinstance(title.value, str) and is_day(title.value):
            cause = f"{quoted(title.value)} heads some of the rows, but the table has no column of days"
            yield Problem(grid.where(title), cause, "Add a column Day, or give each day a column of its own.")
