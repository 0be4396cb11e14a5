"""A sheet as rows of cells, and the parts that every shape of requirements table is made of."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...model.clock import DAY_NAMES, SUNDAY, WEEK_DAYS
from ...model.errors import Problem
from ...model.spelling.values import Value, folded, name_key, text
from ...model.spelling.wording import quoted
from ...model.spelling.words import Words
from ..layout import TablePlace
from ..sheet import EMPTY, Cell, Position, Sheet, by_row
from . import vocabulary as v
from .contents import Test, is_clock, is_count, is_note, is_time, is_total
from .day_labels import is_day
from .headings import HEADER_SEARCH_ROWS

_SAMPLED_ROWS = 400
_OF_A_TIME = v.TIME | v.HOURS | v.SLOT | v.SHIFT | v.DAY | v.DATE | {"half", "local"}
# The weekday with which each row of initials begins.
_WEEKS_IN_INITIALS = {"mtwtfss": 0, "smtwtfs": SUNDAY}
# By purpose, the headings that need no remark.
_OUR_HEADINGS = {
    "time": ("time", "from"),
    "minimum": ("minimum", "guards"),
    "end": ("to",),
    "day": ("day", "days", "date"),
}


def heads_starts(words: Words) -> bool:
    """Time, From, Interval start and the like."""
    return bool(words & (v.TIME | v.HOURS | v.SLOT | v.START)) and words <= _OF_A_TIME | v.START


def heads_ends(words: Words) -> bool:
    """To, End time and the like."""
    return bool(words & v.END) and words <= _OF_A_TIME | v.END


def heads_days(words: Words) -> bool:
    """Day, Weekday, Date and the like."""
    meaning = v.DAY | v.DAYS | v.WEEKDAY | v.DATE
    return bool(words & meaning) and words <= meaning | v.WEEK | v.NAME


@dataclass(frozen=True)
class Spot:
    """A cell and its place on the sheet."""

    cell: Cell
    position: Position

    @property
    def value(self) -> Value:
        return self.cell.value

    @property
    def title(self) -> str:
        """For messages on the column that it heads."""
        return "this column" if self.cell.blank else quoted(self.value)


class TimeColumns(NamedTuple):
    starts: int
    ends: int | None = None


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
    # Set where the other headings are days, so that a stray may be a misspelt one.
    strays_may_be_days: bool = False
    # Set where times run down the side and days across the top, as in the template.
    place: TablePlace | None = None
    # What must be settled before the table can be read.
    problems: list[Problem] = field(default_factory=list)
    # Set where no heading says that the numbers are people.
    lacks_people: bool = False
    # Which heading served for what, such as `"Agents" as the minimum`.
    served: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        """How many times have a number."""
        entries = (entry for series in self.series for entry in series.entries)
        return sum(is_count(entry.count.value) and is_time(entry.start.value) for entry in entries)


def served(title: Spot, purpose: str) -> list[str]:
    """For `Shape.served`: nothing, if the heading is blank or the word that we would use."""
    if title.cell.blank or name_key(title.value) in _OUR_HEADINGS[purpose]:
        return []
    return [f"{quoted(title.value)} as the {purpose}"]


def _spell_out_initials(row: dict[int, Cell]) -> None:
    """T and S name a day only by their place in the week."""
    letters = {column: folded(cell.value) for column, cell in row.items() if len(text(cell.value)) == 1}
    first = _WEEKS_IN_INITIALS.get("".join(letters.values()))
    if first is not None:
        for day, column in enumerate(letters, first):
            row[column] = Cell(DAY_NAMES[day % WEEK_DAYS])


class Grid:
    """A sheet's cells by row, or by column if `turned`. `is_wanted` tells the heading of the numbers to be read."""

    def __init__(self, sheet: Sheet, turned: bool, is_wanted: Test = v.counts_people) -> None:
        self.is_wanted = is_wanted
        self.sheet = sheet
        self.turned = turned
        total_rows = sheet.total_rows()
        filled = sheet.filled().items()
        self.rows = by_row({self._position(row, at): cell for (row, at), cell in filled if row not in total_rows})
        for _, cells in self.top():
            _spell_out_initials(cells)

    def _position(self, row: int, column: int) -> Position:
        return (column, row) if self.turned else (row, column)

    def spot(self, row: int, column: int) -> Spot:
        """An empty cell where there is none."""
        return Spot(self.rows.get(row, {}).get(column, EMPTY), self._position(row, column))

    def where(self, spot: Spot) -> str:
        """For messages. A table with no headings has them, in thought, before its first row."""
        row, column = spot.position
        return self.sheet.where((max(row, 0), max(column, 0)))

    def entry(self, row: int, times: TimeColumns, counts: int) -> Entry:
        """From these columns of a row."""
        end = None if times.ends is None else self.spot(row, times.ends)
        return Entry(self.spot(row, times.starts), end, self.spot(row, counts))

    def top(self) -> Iterator[tuple[int, dict[int, Cell]]]:
        """The rows among which the headings must be."""
        return islice(self.rows.items(), HEADER_SEARCH_ROWS)

    def columns(self, first_row: int) -> list[int]:
        """Those with anything in them from this row down."""
        return sorted({column for row, cells in self.rows.items() if row >= first_row for column in cells})

    def below(self, header: int, column: int) -> list[Cell]:
        """The first of a column's filled cells."""
        cells = (cells[column] for row, cells in self.rows.items() if row > header and column in cells)
        return list(islice(cells, _SAMPLED_ROWS))

    def mostly(self, header: int, column: int, test: Test) -> bool:
        """Whether at least half of a column passes, totals and notes aside."""
        cells = [cell for cell in self.below(header, column) if not is_total(cell.value) and not is_note(cell.value)]
        return 2 * sum(cell.unstored or test(cell.value) for cell in cells) >= len(cells) > 0

    def headed(self, header: int, test: Callable[[Words], bool]) -> list[int]:
        """Columns whose heading, in this row or the one above where this has none, passes."""
        cells = self.rows.get(header - 1, {}) | self.rows.get(header, {})
        return [column for column, cell in sorted(cells.items()) if test(v.heading_words(cell.value, brackets=False))]

    def time_columns(self, header: int, among: Sequence[int]) -> TimeColumns | None:
        """None where no column holds times, or is headed as if it did."""
        times = [column for column in among if self.mostly(header, column, is_time)]
        clocks = [column for column in times if self.mostly(header, column, is_clock)]
        headed = [column for column in self.headed(header, heads_starts) if column in among]
        ends = [column for column in self.headed(header, heads_ends) if column in among]
        if set(clocks or times) <= set(ends):
            ends = []  # alone, "Hour ending" is the table's times; reading them will refuse it
        surest = clocks or times or headed
        choices = [column for column in headed if column in surest] or surest
        starts = next((column for column in choices if column not in ends), None)
        if starts is None:
            return None
        if ends:
            return TimeColumns(starts, ends[0])
        return TimeColumns(starts, starts + 1 if starts + 1 in clocks else None)

    def body(self, header: int, times: int, counts: Sequence[int], labels: Sequence[int] = ()) -> Iterator[int]:
        """The rows of data, without totals, notes, repeated headings and section titles."""
        headings = self.rows.get(header, {})
        for row, cells in self.rows.items():
            if row <= header or not _has_data(cells.get(times), [cells[at] for at in counts if at in cells]):
                continue
            is_a_total = any(is_total(cells[column].value) for column in (times, *labels) if column in cells)
            has_counts = any(column in cells for column in counts)
            repeats_headings = has_counts and all(cells.get(column) == headings.get(column) for column in counts)
            if not is_a_total and not repeats_headings:
                yield row


def _has_data(time: Cell | None, counts: Sequence[Cell]) -> bool:
    if time and (time.unstored or is_time(time.value)):
        return True
    # A row of formulas with no time beside it can only be a total.
    if not time and all(cell.formula for cell in counts):
        return False
    return any(cell.unstored or is_count(cell.value) or is_day(cell.value) for cell in counts)
