"""Requirements tables with one column of people: a row for each time, or for each day and time."""

from collections.abc import Collection, Iterator
from datetime import date, datetime, time

from ...model.clock import DAY, WEEK_DAYS
from ...model.errors import Problem
from ...model.spelling import Value, folded, quoted
from ...model.spelling.day_codes import by_numbers
from ...model.spelling.moments import day_and_time
from ...model.spelling.times import any_time, time_range
from ..sheet import Cell
from . import vocabulary as v
from .contents import is_count, is_time, is_total
from .day_labels import day_label, is_day, week_number
from .grid import Entry, Grid, Series, Shape, Spot, heads_days, heads_starts, is_clock, served
from .log import fits


def as_list(grid: Grid, named: bool) -> Shape | None:
    """The day and the time in columns of their own."""
    for header, cells in grid.top():
        headed = grid.headed(header, heads_days)
        if not (headed or grid.headed(header, heads_starts)) or any(is_time(cell.value) for cell in cells.values()):
            continue
        day_columns = [c for c in cells if grid.mostly(header, c, _is_listed_day if c in headed else is_day)]
        if day_columns and (shape := _list_under(grid, header, day_columns, named)):
            return shape
    return None


def _is_listed_day(value: Value) -> bool:
    return is_day(value) or bool(by_numbers(value))


def _list_under(grid: Grid, header: int, day_columns: list[int], named: bool) -> Shape | None:
    cells = grid.rows[header]
    day = next((column for column in day_columns if v.heading_words(cells[column].value) & v.DATE), day_columns[0])
    week = next(iter(grid.headed(header, lambda words: bool(words) and words <= v.WEEK)), None)
    stamped = any(isinstance(cell.value, datetime) and cell.value.hour for cell in grid.below(header, day))
    others = [column for column in cells if column not in (*day_columns, week)]
    if not (found := (day, None) if stamped else grid.time_columns(header, others)):
        return None
    times, ends = found
    if not (counts := _number_columns(grid, header, {*day_columns, week, times, ends})):
        return None
    if not (named or v.counts_people(cells[counts[0]].value) or times in grid.headed(header, heads_starts)):
        return None
    known: dict[tuple[str, int | None], Series] = {}
    series = None
    for row in grid.body(header, times, counts[:1], [day]):
        label = grid.spot(row, day)
        # A day typed once stands for the rows below it.
        if not label.cell.blank or not series:
            number = None if week is None else week_number(grid.spot(row, week).value)
            series = known.setdefault((_day_key(label.value), number), Series(label, number))
        series.entries.append(grid.entry(row, times, ends, counts[0]))
    if not known:
        return None
    shape = _with_people(list(known.values()), grid, header, counts)
    shape.served[:0] = _times_served(grid, header, times, ends) + served((grid.spot(header, day), "day"))
    return shape


def _day_key(value: Value) -> str:
    return f"{value:%F}" if isinstance(value, date) else folded(value)


def _times_served(grid: Grid, header: int, times: int, ends: int | None) -> list[str]:
    return served((grid.spot(header, times), "time"), (None if ends is None else grid.spot(header, ends), "end"))


def as_stamped_list(grid: Grid, named: bool) -> Shape | None:
    """The day and the time in one cell, such as `Mon 08:30`, with or without headings."""
    stamps = ((row, column) for row, cells in grid.top() for column, cell in cells.items() if _is_stamp(cell.value))
    for first, column in stamps:
        header = first - 1
        values = [cell.value for cell in grid.below(header, column)]
        only_dates = all(isinstance(value, datetime) and value.time() == time() for value in values)
        if only_dates or sum(map(_is_stamp, values)) <= sum(map(is_count, values)):
            continue
        if not grid.mostly(header, column, _is_stamp_or_clock):
            continue
        has_ends = column + 1 in grid.rows[first] and _is_stamp_or_clock(grid.rows[first][column + 1].value)
        ends = column + 1 if has_ends else None
        counts = _number_columns(grid, header, {column, ends})
        if not counts or not (named or len(values) > 1):
            return None
        shape = _with_people(_stamped_series(grid, header, column, ends, counts[0]), grid, header, counts)
        shape.lacks_people |= not named and not v.counts_people(grid.spot(header, counts[0]).value)
        if ends is not None:
            shape.problems += _longer_than_a_day(grid, header, column, ends)
        return shape
    return None


def _longer_than_a_day(grid: Grid, header: int, starts: int, ends: int) -> Iterator[Problem]:
    for row in (row for row in grid.rows if row > header):
        first, last = grid.spot(row, starts), grid.spot(row, ends)
        if not (_is_stamp(first.value) and _is_stamp(last.value)):
            continue
        (day, start), (last_day, end) = _parts(first), _parts(last)
        if fits(day_label, day.value) and fits(day_label, last_day.value):
            days = (day_label(last_day.value).weekdays[0] - day_label(day.value).weekdays[0]) % WEEK_DAYS
            if days * DAY + _minute(end) - _minute(start) > DAY:
                yield Problem(grid.where(last), "this is over 24 hours after its start", "Give each day a row.")


def _is_stamp(value: Value) -> bool:
    parts = day_and_time(value)
    return parts is not None and is_day(parts[0])


def _is_stamp_or_clock(value: Value) -> bool:
    return _is_stamp(value) or is_clock(value)


def _parts(spot: Spot) -> tuple[Spot, Spot]:
    """The day and the time. A cell that is not both stands for each, so that reading it reports it."""
    parts = day_and_time(spot.value)
    return (Spot(Cell(parts[0]), spot.position), Spot(Cell(parts[1]), spot.position)) if parts else (spot, spot)


def _stamped_series(grid: Grid, header: int, column: int, ends: int | None, counts: int) -> list[Series]:
    found: list[Series] = []
    latest: dict[str, Series] = {}
    before = ""
    for row in grid.rows:
        stamp, count = grid.spot(row, column), grid.spot(row, counts)
        is_data = _is_stamp(stamp.value) or (is_count(count.value) and not is_total(stamp.value))
        if row <= header or not is_data or (stamp.cell.blank and count.cell.formula):
            continue
        day, start = _parts(stamp)
        key = before if before and is_clock(stamp.value) and not _is_stamp(stamp.value) else _day_key(day.value)
        # A day that comes round again at an earlier time is in the second week, or ends the first.
        if key not in latest or (key != before and _minute(start) <= _minute(latest[key].entries[-1].start)):
            latest[key] = Series(day)
            found.append(latest[key])
        latest[key].entries.append(Entry(start, None if ends is None else _parts(grid.spot(row, ends))[1], count))
        before = key
    return found


def _minute(spot: Spot) -> int:
    if ends := time_range(spot.value):
        return ends[0]
    return any_time(spot.value) if is_time(spot.value) else 0


def as_single_day(grid: Grid, named: bool) -> Shape | None:
    """Times, and one column of minimums for every day."""
    headers = [row for row, cells in grid.top() if set(grid.headed(row, heads_starts)) & set(cells)]
    headers = [row for row in headers if len(grid.rows[row]) > 1] or headers
    first = next((row for row, cells in grid.top() if any(is_clock(cell.value) for cell in cells.values())), None)
    for header in headers[:1] or ([first - 1] if named and first is not None else []):
        columns = grid.columns(header + 1)
        if not columns or not (found := grid.time_columns(header, columns)):
            continue
        times, ends = found
        counts = _number_columns(grid, header, {times, ends})
        if counts and grid.mostly(header, times, is_time):
            entries = [grid.entry(row, times, ends, counts[0]) for row in grid.body(header, times, counts[:1], [])]
            shape = _with_people([Series(None, None, entries)], grid, header, counts)
            shape.served[:0] = _times_served(grid, header, times, ends)
            shape.lacks_people |= not named and not v.counts_people(grid.spot(header, counts[0]).value)
            shape.problems += _sections_for_days(grid, header)
            return shape
    return None


def _sections_for_days(grid: Grid, header: int) -> Iterator[Problem]:
    """A day alone on its row, among the times, heads rows that do not hold for every day."""
    for row, cells in grid.rows.items():
        title = grid.spot(row, min(cells))
        if row > header and len(cells) == 1 and isinstance(title.value, str) and is_day(title.value):
            cause = f"{quoted(title.value)} heads some of the rows, but the table has no column of days"
            yield Problem(grid.where(title), cause, "Add a column Day, or give each day a column of its own.")


def _number_columns(grid: Grid, header: int, taken: Collection[int | None]) -> list[int]:
    """Those headed as people first, then the others with numbers."""
    titles = {column: grid.spot(header, column).value for column in grid.columns(header) if column not in taken}
    numbers = [column for column in titles if grid.mostly(header, column, is_count)]
    parts = [column for column, title in titles.items() if not is_total(title)]
    people = [column for column in parts if v.counts_people(titles[column])]
    people = [column for column in people if column in numbers] or people
    found = people + [column for column in numbers if column in parts and column not in people]
    # Alone, a column such as Total staff sums up nothing that is here.
    return found or [column for column in numbers if v.counts_people(titles[column])]


def _with_people(series: list[Series], grid: Grid, header: int, counts: list[int]) -> Shape:
    """The first of the columns of numbers is the minimum only if its heading says so, or it is alone and has none."""
    first, *others = (grid.spot(header, column) for column in counts)
    shape = Shape(series, served=served((first, "minimum")))
    if not v.counts_people(first.value) and not first.cell.blank:
        shape.lacks_people = True
        titles = ", ".join(quoted(title.value) for title in (first, *others) if not title.cell.blank)
        cause = f"there is no column of people, only numbers under {titles}"
        remedy = "Add a column Guards with the number of people needed, or give that heading to the one that has it."
        shape.problems.append(Problem(grid.where(first), cause, remedy))
        return shape
    for other in others:
        if first.cell.blank or v.counts_people(other.value):
            beside = f", beside {quoted(first.value)}" if not first.cell.blank else ""
            cause = f"{quoted(other.value) if not other.cell.blank else 'this column'} could be minimums too{beside}"
            remedy = "Add the columns up into one headed Guards, and head the others Note."
            shape.problems.append(Problem(grid.where(other), cause, remedy))
        else:
            shape.strays.append(other)
    return shape
