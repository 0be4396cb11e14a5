"""Recognise a requirements table, whatever its shape, as a series of entries for each day heading."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import islice

from ...model import spelling
from ...model.clock import DAY_NAMES, SUNDAY, WEEK_DAYS
from ...model.spelling import Value, folded, text
from ...model.spelling.times import any_time, time_range
from ..layout import TablePlace
from ..sheet import EMPTY, Cell, Position, Sheet
from .day_labels import is_day, week_number
from .table import HEADER_SEARCH_ROWS, by_row, fits, heading, is_note, is_total

_FROM = {
    "time",
    "times",
    "from",
    "start",
    "start time",
    "time of day",
    "hour",
    "hours",
    "slot",
    "time slot",
    "interval",
}
_FROM |= {"period", "begin", "zeit", "uhrzeit", "von", "beginn", "hora", "desde", "inicio", "heure", "de", "debut"}
_FROM |= {"timestamp", "datetime", "date and time"}
_TO = {"to", "end", "end time", "until", "till", "finish", "bis", "ende", "hasta", "fin", "a"}
_DAY = {"day", "days", "weekday", "day of week", "date", "tag", "wochentag", "datum", "dia", "fecha", "jour"}
_COUNT = {"minimum", "min", "guards", "people", "staff", "required", "requirement", "requirements", "need", "needed"}
_COUNT |= {"demand", "count", "agents", "headcount", "officers", "nurses", "posts", "bedarf", "anzahl", "personal"}
_COUNT |= {"minimo", "personas", "effectif", "besoin"}


@dataclass(frozen=True)
class Spot:
    """A cell and its place on the sheet."""

    cell: Cell
    position: Position

    @property
    def value(self) -> Value:
        return self.cell.value


@dataclass(frozen=True)
class Entry:
    start: Spot
    end: Spot | None
    count: Spot


@dataclass
class Series:
    """The entries under one day heading; with no heading they hold for every day."""

    day: Spot | None
    week: int | None = None
    entries: list[Entry] = field(default_factory=list)


@dataclass
class Shape:
    series: list[Series]
    # Headings over numbers that are neither days nor totals.
    strays: list[Spot] = field(default_factory=list)
    # Set where times run down the side and days across the top, as in the template.
    place: TablePlace | None = None
    # Set where a stray column could as well be the minimums.
    doubtful: bool = False


class _Grid:
    """A sheet's cells by row, or by column if `turned`."""

    def __init__(self, sheet: Sheet, turned: bool) -> None:
        self.turned = turned
        self.rows = by_row({(at[1], at[0]) if turned else at: cell for at, cell in sheet.filled().items()})
        for _, cells in self.top():
            # T and S name a day only by their place in the week.
            letters = {column: folded(cell.value) for column, cell in cells.items() if len(text(cell.value)) == 1}
            if (first := {"mtwtfss": 0, "smtwtfs": SUNDAY}.get("".join(letters.values()))) is not None:
                cells |= {column: Cell(DAY_NAMES[day % WEEK_DAYS]) for day, column in enumerate(letters, first)}

    def spot(self, row: int, column: int) -> Spot:
        return Spot(self.rows.get(row, {}).get(column, EMPTY), (column, row) if self.turned else (row, column))

    def entry(self, row: int, times: int, ends: int | None, counts: int) -> Entry:
        return Entry(self.spot(row, times), None if ends is None else self.spot(row, ends), self.spot(row, counts))

    def top(self) -> Iterator[tuple[int, dict[int, Cell]]]:
        return islice(self.rows.items(), HEADER_SEARCH_ROWS)

    def below(self, header: int, column: int) -> list[Cell]:
        return list(
            islice((cells[column] for row, cells in self.rows.items() if row > header and column in cells), 400)
        )

    def mostly(self, header: int, column: int, test: Callable[[Value], bool]) -> bool:
        cells = [cell for cell in self.below(header, column) if not is_total(cell.value) and not is_note(cell.value)]
        return 2 * sum(cell.unstored or test(cell.value) for cell in cells) >= len(cells) > 0

    def headed(self, header: int, words: set[str]) -> list[int]:
        """Columns whose heading, in this row or the one above where this has none, is one of these words."""
        cells = self.rows.get(header - 1, {}) | self.rows.get(header, {})
        return [column for column, cell in sorted(cells.items()) if heading(cell.value) in words]

    def body(self, header: int, times: int, counts: list[int], labels: list[int]) -> Iterator[int]:
        """The rows of data, without totals, notes, repeated headings and section titles."""
        for row, cells in self.rows.items():
            own = [cells[column] for column in counts if column in cells]
            numbers = any(cell.unstored or is_count(cell.value) or is_day(cell.value) for cell in own)
            totals = any(is_total(cells[column].value) for column in (times, *labels) if column in cells)
            repeated = bool(own) and all(
                cells.get(column) == self.rows.get(header, {}).get(column) for column in counts
            )
            timed = times in cells and (cells[times].unstored or is_time(cells[times].value))
            # A row of formulas with no time beside it can only be a total.
            summed = times not in cells and all(cell.formula for cell in own)
            if row > header and (timed or numbers) and not (totals or repeated or summed):
                yield row


def is_time(value: Value) -> bool:
    return fits(any_time, value) or time_range(value) is not None


def is_count(value: Value) -> bool:
    return fits(spelling.number, value)


def _is_count_heading(value: Value) -> bool:
    return bool(_COUNT & set(heading(value).split()))


def _is_clock(value: Value) -> bool:
    """A time that could not be mistaken for a head count or a date."""
    return is_time(value) and not is_count(value) and not is_day(value)


def find_shape(sheet: Sheet, named: bool) -> Shape | None:
    """A sheet that is not `named` as the requirements must show it by its headings."""
    grids = _Grid(sheet, False), _Grid(sheet, True)
    found = [shape for grid in grids for shape in (_list(grid, named), _matrix(grid)) if shape]
    if found:
        return max(found, key=lambda shape: sum(is_count(e.count.value) for s in shape.series for e in s.entries))
    return next(filter(None, (_single(grid, named) for grid in grids)), None)


def _time_columns(grid: _Grid, header: int, others: list[int]) -> tuple[int, int | None] | None:
    headed = [column for column in grid.headed(header, _FROM) if column in others]
    times = [column for column in others if grid.mostly(header, column, is_time)]
    clocks = [column for column in times if grid.mostly(header, column, _is_clock)]
    ends = [column for column in grid.headed(header, _TO) if column in others]
    choices = [c for c in headed if c in clocks] or clocks or [c for c in headed if c in times] or times or headed
    if not (choices := [column for column in choices if column not in ends]):
        return None
    following = [column for column in clocks if column == choices[0] + 1]
    return choices[0], next(iter(ends or following), None)


def _matrix(grid: _Grid) -> Shape | None:
    """Days along one edge and times along the other."""
    candidates = []
    for row, cells in grid.top():
        days = [column for column, cell in cells.items() if is_day(cell.value)]
        if any(grid.mostly(row, column, is_count) for column in days) or len(days) >= 5:
            candidates.append((len({text(cells[column].value) for column in days}), row, days))
    if not candidates:
        return None
    # Of two rows of headings the lower is the more exact; of two tables, the upper comes first.
    rows_of_headings = {row for _, row, _ in candidates}
    _, header, days = max(candidates, key=lambda found: (found[0], found[1] + 1 not in rows_of_headings, -found[1]))
    headings = grid.rows[header]
    columns = sorted({column for row, cells in grid.rows.items() if row >= header for column in cells})
    side = [column for column in columns if column < days[0]] or grid.headed(header, _FROM | _TO)
    if not (found := _time_columns(grid, header, side)):
        return None
    times, ends = found
    if len(days) > 1 and folded(headings[days[-1]].value) in ("all", "all days", "daily"):
        days.pop()  # a total
    rows = list(grid.body(header, times, days, side))
    weeks = [
        (c, week_number(cell.value)) for c, cell in grid.rows.get(header - 1, {}).items() if isinstance(cell.value, str)
    ]
    series = [
        Series(
            grid.spot(header, day),
            next((week for column, week in reversed(weeks) if column <= day), None),
            [grid.entry(row, times, ends, day) for row in rows],
        )
        for day in days
    ]
    strays = [
        grid.spot(header, column)
        for column in columns
        if column > times and column not in (*days, ends) and not is_total(grid.spot(header, column).value)
        if grid.mostly(header, column, is_count)
    ]
    place = TablePlace(header, {"Time": times}) if not grid.turned and ends is None else None
    # Numbers with no heading between two days belong to one of them.
    doubtful = any(stray.cell.blank and stray.position[not grid.turned] < days[-1] for stray in strays)
    return Shape(series, strays, place, doubtful) if rows else None


def _count_column(grid: _Grid, header: int, taken: set[int | None]) -> list[int]:
    """The column of minimums, then any others with numbers."""
    row = grid.rows.get(header) or next(cells for row, cells in grid.rows.items() if row > header)
    free = [column for column, cell in row.items() if column not in taken and not is_total(cell.value)]
    named = [column for column in free if _is_count_heading(grid.spot(header, column).value)]
    return named + [column for column in free if column not in named and grid.mostly(header, column, is_count)]


def _with_counts(series: list[Series], grid: _Grid, header: int, counts: list[int]) -> Shape:
    first, *others = (grid.spot(header, column) for column in counts)
    certain = _is_count_heading(first.value) and not any(_is_count_heading(other.value) for other in others)
    return Shape(series, others, doubtful=not certain)


def _list(grid: _Grid, named: bool) -> Shape | None:
    """One row for each day and time."""
    for header, cells in grid.top():
        if not grid.headed(header, _FROM | _DAY) or any(is_time(cell.value) for cell in cells.values()):
            continue
        day_columns = [column for column in cells if grid.mostly(header, column, is_day)]
        if not day_columns:
            continue
        day = next(
            (column for column in day_columns if heading(cells[column].value) in ("date", "datum")), day_columns[0]
        )
        week = next(iter(grid.headed(header, {"week", "woche", "semana", "semaine"})), None)
        stamped = any(isinstance(c.value, datetime) and c.value.hour for c in grid.below(header, day))
        others = [column for column in cells if column not in (*day_columns, week)]
        if not (found := (day, None) if stamped else _time_columns(grid, header, others)):
            continue
        times, ends = found
        if not (counts := _count_column(grid, header, {*day_columns, week, times, ends})):
            continue
        if not (named or _is_count_heading(cells[counts[0]].value) or times in grid.headed(header, _FROM)):
            continue
        series: list[Series] = []
        known: dict[tuple[str, int | None], Series] = {}
        for row in grid.body(header, times, counts[:1], [day]):
            label = grid.spot(row, day)
            # A day typed once stands for the rows below it.
            if not label.cell.blank or not series:
                number = None if week is None else week_number(grid.spot(row, week).value)
                key = f"{label.value:%F}" if isinstance(label.value, date) else folded(label.value), number
                series.append(known.setdefault(key, Series(label, number)))
            series[-1].entries.append(grid.entry(row, times, ends, counts[0]))
        if known:
            return _with_counts(list(known.values()), grid, header, counts)
    return None


def _single(grid: _Grid, named: bool) -> Shape | None:
    """Times, and one column of minimums for every day."""
    headers = [row for row, cells in grid.top() if {heading(cell.value) for cell in cells.values()} & _FROM]
    first = next((row for row, cells in grid.top() if any(_is_clock(cell.value) for cell in cells.values())), None)
    for header in headers[:1] or ([first - 1] if named and first is not None else []):
        columns = sorted({column for row, cells in grid.rows.items() if row > header for column in cells})
        if not columns or not (found := _time_columns(grid, header, columns)):
            continue
        times, ends = found
        counts = _count_column(grid, header, {times, ends})
        titled = counts and _is_count_heading(grid.spot(header, counts[0]).value)
        if counts and (named or titled) and grid.mostly(header, times, is_time):
            entries = [grid.entry(row, times, ends, counts[0]) for row in grid.body(header, times, counts[:1], [])]
            return _with_counts([Series(None, None, entries)], grid, header, counts)
    return None
