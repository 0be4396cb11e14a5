"""A recognised table's minimums, on a sheet that formulas can look up: the user's own, or one laid out anew."""

from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from ...model.clock import DAY, DAY_NAMES, HOUR, WEEK_DAYS, clock
from ...model.demand import Demand
from ...model.period import CYCLE_DAYS
from ...model.spelling.amounts import number
from ...model.spelling.values import Value
from ..layout import REQUIREMENTS, Lookup, TablePlace
from ..sheet import Position, Sheet, sheet_of
from .contents import is_count
from .day_labels import DayLabel, day_label, order_of, with_weeks
from .grid import Shape
from .log import Log
from .slot_counts import SlotCounts, read_slot_counts
from .spans import Span

_MOST_ENTRIES = 5_000
_MOST_NEIGHBOURS = 20


@dataclass(frozen=True)
class Minimums:
    demand: Demand
    sheet: Sheet
    lookup: Lookup
    # The sheet that they were read from, as it was typed.
    source: Sheet | None = None
    # False where the table had to be laid out anew.
    in_place: bool = False
    unlisted: str = ""


def read_labels(shape: Shape, sheet: Sheet, log: Log) -> list[DayLabel | None]:
    """One for each series; None where it cannot be read. A table with problems has none."""
    if shape.problems:
        return []
    typed = [series.day.value for series in shape.series if series.day]
    parse = partial(day_label, neighbours=typed[:_MOST_NEIGHBOURS], order=order_of(typed))
    labels = [
        log.read(series.day.cell, sheet.where(series.day.position), parse) if series.day else DayLabel()
        for series in shape.series
    ]
    known = []
    for label, series in zip(labels, shape.series, strict=True):
        if not label:
            return labels
        known.append(replace(label, week=label.week or series.week))
    return list(with_weeks(known))


def read_minimums(shape: Shape, labels: list[DayLabel | None], sheet: Sheet, start: date, log: Log) -> Minimums:
    """For the fortnight from `start`."""
    if sum(len(series.entries) for series in shape.series) > _MOST_ENTRIES:
        log.fault(sheet.name, f"the table has over {_MOST_ENTRIES:,} minimums", "Keep 7 or 14 days in it.")
        return laid_out(Demand.empty(HOUR, start.weekday()))
    if shape.problems:
        log.problems += shape.problems
        return laid_out(Demand.empty(HOUR, start.weekday()))
    counts = read_slot_counts(shape, labels, sheet, start, log)
    is_dated = any(label and label.day for label in labels)
    if shape.place and not is_dated and not sheet.merges and _can_stay(counts):
        minimums = _in_place(shape, shape.place, sheet, counts)
    else:
        minimums = laid_out(counts.demand)
    return replace(minimums, source=sheet, unlisted=counts.demand.describe(counts.unlisted))


def _headings(demand: Demand, days: int) -> list[str]:
    """The heading for each day of the fortnight."""
    return [
        DAY_NAMES[demand.weekday(day)] + (f" {day // WEEK_DAYS + 1}" if days == CYCLE_DAYS else "")
        for day in range(CYCLE_DAYS)
    ]


def laid_out(demand: Demand) -> Minimums:
    """The template's layout."""
    days = demand.cycle_days
    order = range(days) if days == CYCLE_DAYS else sorted(range(days), key=demand.weekday)
    headings = _headings(demand, days)
    rows: list[list[Value]] = [["Time", *(headings[day] for day in order)]]
    rows += [[clock(slot * demand.slot), *(demand.day(day)[slot] for day in order)] for slot in range(demand.per_day)]
    place = TablePlace(0, {str(name): column for column, name in enumerate(rows[0])})
    return Minimums(demand, sheet_of(REQUIREMENTS, rows), Lookup(place, tuple(headings), demand.slot))


def _heading_must_stay(sheet: Sheet, heading: Position) -> bool:
    """Formulas know a table's columns by their headings. Ours can look up any that has no wildcard."""
    typed = sheet[heading].value
    is_plain = isinstance(typed, str) and not set(typed) & set('*?~"')
    return is_plain and any(table.has_heading_at(heading) for table in sheet.tables)


def _can_stay(counts: SlotCounts) -> bool:
    """Whether the table has a column for each day and a row for each slot, with times that are no formulas."""
    demand, days = counts.demand, len(counts.days)
    has_each_day = days in (WEEK_DAYS, CYCLE_DAYS) and all(len(own) * days == CYCLE_DAYS for own in counts.days)
    is_turned = days == CYCLE_DAYS and counts.days[0] != [0]
    has_each_slot = len(counts.spans) == days * demand.per_day

    def is_a_plain_slot(span: Span) -> bool:
        return span.end <= DAY and span.end - span.start == demand.slot and not span.entry.start.cell.formula

    return has_each_day and not is_turned and has_each_slot and all(map(is_a_plain_slot, counts.spans))


def _in_place(shape: Shape, place: TablePlace, sheet: Sheet, counts: SlotCounts) -> Minimums:
    """Keep the table with its formulas, and only tidy its labels."""
    kept, columns = sheet.copy(REQUIREMENTS), dict(place.columns)
    headings = _headings(counts.demand, days=len(shape.series))
    for series, days in zip(shape.series, counts.days, strict=True):
        assert series.day
        heading = headings[days[0]]
        _, columns[heading] = series.day.position
        if not _heading_must_stay(sheet, series.day.position):
            kept.put(series.day.position, heading)
    for span in counts.spans:
        kept.put(span.entry.start.position, clock(span.start))
        count = span.entry.count
        if not count.cell.formula:
            needed = number(count.value) if is_count(count.value) else 0
            kept.cells[count.position] = replace(count.cell, value=needed)
    lookup = Lookup(TablePlace(place.header, columns), tuple(headings), counts.demand.slot)
    return Minimums(counts.demand, kept, lookup, in_place=True)
