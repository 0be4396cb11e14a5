"""A requirements table with the day and the time in one cell, such as `Mon 08:30`, with or without headings."""

from collections.abc import Iterator
from datetime import datetime, time
from typing import NamedTuple

from ...model.clock import DAY, WEEK_DAYS
from ...model.errors import Problem
from ...model.spelling.moments import day_and_time
from ...model.spelling.times import any_time, time_range
from ...model.spelling.values import Value
from ..sheet import Cell
from .contents import is_clock, is_count, is_time, is_total
from .day_labels import day_key, day_label, is_day
from .grid import Entry, Grid, Series, Shape, Spot, TimeColumns
from .log import fits
from .people_column import number_columns, with_people


class _Stamp(NamedTuple):
    day: Spot
    time: Spot


def as_stamped_list(grid: Grid, named: bool) -> Shape | None:
    """By the first column that holds such stamps."""
    for row, cells in grid.top():
        for column, cell in cells.items():
            if _is_stamp(cell.value) and _holds_stamps(grid, row - 1, column):
                return _list_under(grid, row - 1, column, named)
    return None


def _holds_stamps(grid: Grid, header: int, column: int) -> bool:
    values = [cell.value for cell in grid.below(header, column)]
    only_dates = all(isinstance(value, datetime) and value.time() == time() for value in values)
    if only_dates or sum(map(_is_stamp, values)) <= sum(map(is_count, values)):
        return False
    return grid.mostly(header, column, _is_stamp_or_clock)


def _list_under(grid: Grid, header: int, column: int, named: bool) -> Shape | None:
    has_ends = _is_stamp_or_clock(grid.spot(header + 1, column + 1).value)
    times = TimeColumns(column, column + 1 if has_ends else None)
    counts = number_columns(grid, header, taken=set(times))
    if not counts or not (named or len(grid.below(header, column)) > 1):
        return None
    shape = with_people(_series(grid, header, times, counts[0]), grid, header, counts, needs_a_heading=not named)
    if times.ends is not None:
        shape.problems += _longer_than_a_day(grid, header, times.starts, times.ends)
    return shape


def _series(grid: Grid, header: int, times: TimeColumns, counts: int) -> list[Series]:
    found: list[Series] = []
    latest: dict[str, Series] = {}
    before = ""
    for row in grid.rows:
        entry = grid.entry(row, times, counts)
        if row <= header or not _is_data(entry):
            continue
        stamp = _stamp(entry.start)
        is_a_time_alone = is_clock(entry.start.value) and not _is_stamp(entry.start.value)
        key = before if before and is_a_time_alone else day_key(stamp.day.value)
        # A day that comes round again at an earlier time is in the second week, or ends the first.
        if key not in latest or (key != before and _minute(stamp.time) <= _minute(latest[key].entries[-1].start)):
            latest[key] = Series(stamp.day)
            found.append(latest[key])
        end = _stamp(entry.end).time if entry.end else None
        latest[key].entries.append(Entry(stamp.time, end, entry.count))
        before = key
    return found


def _is_data(entry: Entry) -> bool:
    if _is_stamp(entry.start.value):
        return True
    is_a_sum = is_total(entry.start.value) or (entry.start.cell.blank and entry.count.cell.formula)
    return is_count(entry.count.value) and not is_a_sum


def _longer_than_a_day(grid: Grid, header: int, starts: int, ends: int) -> Iterator[Problem]:
    for row in grid.rows:
        start, end = grid.spot(row, starts), grid.spot(row, ends)
        if row <= header or not _is_stamp(start.value) or not _is_stamp(end.value):
            continue
        first, last = _stamp(start), _stamp(end)
        if fits(day_label, first.day.value) and fits(day_label, last.day.value):
            days = (day_label(last.day.value).weekdays[0] - day_label(first.day.value).weekdays[0]) % WEEK_DAYS
            if days * DAY + _minute(last.time) - _minute(first.time) > DAY:
                yield Problem(grid.where(end), "this is over 24 hours after its start", "Give each day a row.")


def _is_stamp(value: Value) -> bool:
    parts = day_and_time(value)
    return parts is not None and is_day(parts[0])


def _is_stamp_or_clock(value: Value) -> bool:
    return _is_stamp(value) or is_clock(value)


def _stamp(spot: Spot) -> _Stamp:
    """A cell that is not both a day and a time stands for each, so that reading it reports it."""
    if not (parts := day_and_time(spot.value)):
        return _Stamp(spot, spot)
    day, time_of_day = parts
    return _Stamp(Spot(Cell(day), spot.position), Spot(Cell(time_of_day), spot.position))


def _minute(spot: Spot) -> int:
    if ends := time_range(spot.value):
        return ends[0]
    return any_time(spot.value) if is_time(spot.value) else 0
