"""From a recognised table to the minimum in each slot, and back to a sheet that formulas can look up."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from ...model import spelling
from ...model.clock import DAY, DAY_NAMES, QUARTER, WEEK_DAYS, clock, coarsest_slot
from ...model.demand import MOST_PER_SLOT, Demand
from ...model.errors import Unreadable
from ...model.period import CYCLE_DAYS
from ...model.spelling import Value, folded, quoted, text
from ...model.spelling.times import notation_of, time_range
from ..layout import REQUIREMENTS, Lookup, TablePlace
from ..sheet import Position, Sheet, sheet_of
from .contents import is_count
from .day_labels import DayLabel, day_label, fortnight_days, order_of, with_weeks
from .grid import Entry, Shape
from .log import Log
from .spans import Span, read_times, spans, usual_step
from .vocabulary import END, HOURS, SLOT, TIME, heading_words

_QUARTERS = CYCLE_DAYS * DAY // QUARTER
_MOST_ENTRIES = 5_000
_CLOSED = ("closed", "geschlossen", "cerrado", "ferme")


@dataclass(frozen=True)
class Minimums:
    demand: Demand
    sheet: Sheet
    lookup: Lookup
    # False where the table had to be laid out anew.
    in_place: bool = False
    unlisted: str = ""


def headcount(value: Value, where: str, log: Log) -> int:
    if not text(value):
        raise Unreadable("the cell is blank amid the minimums", "Type the number, or 0 if nobody is needed.")
    found = 0 if folded(value) in _CLOSED else spelling.number(value)
    if found < 0:
        raise Unreadable(f"{quoted(value)} is negative", "Type 0 or more.")
    if found > MOST_PER_SLOT:
        raise Unreadable(
            f"{quoted(value)} is over the limit of {MOST_PER_SLOT:,} people", "Correct it, or split the site."
        )
    if (whole := math.ceil(found - 1e-9)) > found + 1e-9:
        log.gather("Fractions were rounded up to whole people", f"{where} ({found:g} to {whole})", most=3)
    return whole


def read_labels(shape: Shape, sheet: Sheet, log: Log) -> list[DayLabel | None]:
    typed = [series.day.value for series in shape.series if series.day]
    parse = partial(day_label, neighbours=typed[:20], order=order_of(typed))
    labels = [
        log.read(series.day.cell, sheet.where(series.day.position), parse) if series.day else DayLabel()
        for series in shape.series
    ]
    known = [replace(label, week=label.week or s.week) for label, s in zip(labels, shape.series, strict=True) if label]
    return list(with_weeks(known)) if len(known) == len(labels) else labels


def read_minimums(shape: Shape, labels: list[DayLabel | None], sheet: Sheet, start: date, log: Log) -> Minimums:
    entries = [entry for series in shape.series for entry in series.entries]
    if len(entries) > _MOST_ENTRIES:
        log.fault(sheet.name, f"the table has over {_MOST_ENTRIES:,} minimums", "Keep 7 or 14 days in it.")
        return laid_out(Demand.empty(60, start.weekday()))
    if shape.problems:
        log.problems += shape.problems
        return laid_out(Demand.empty(60, start.weekday()))
    if not any(entry.end or time_range(entry.start.value) for entry in entries):
        _refuse_end_times(sheet, log)
    notation = notation_of(spot.value for entry in entries for spot in (entry.start, entry.end) if spot)
    times = [read_times(series.entries, sheet, notation, log) for series in shape.series]
    step = usual_step([[first for first, _, _ in day] for day in times])
    known = [label for label in labels if label]
    given: dict[int, tuple[int, Entry]] = {}
    days_of: list[list[int]] = []
    stretches: list[Span] = []
    for series, label, day_times in zip(shape.series, labels, times, strict=True):
        days_of.append([])
        with log.at(sheet.where(series.day.position) if series.day else sheet.name):
            days_of[-1] = fortnight_days(label, known, start) if label else []
        # With an unreadable time among them, the rest would only look uneven.
        found = spans(day_times, step, sheet, log if len(day_times) == len(series.entries) else Log())
        stretches += found
        if not all(entry.count.cell.blank for entry in series.entries):
            _enter(found, days_of[-1], given, sheet, log)
    slot = coarsest_slot(minute for span in stretches for minute in (span.start, span.end))
    people = tuple(given[quarter][0] if quarter in given else 0 for quarter in range(0, _QUARTERS, slot // QUARTER))
    demand = Demand(slot, start.weekday(), people)
    unlisted = [index for index in range(len(people)) if index * slot // QUARTER not in given]
    _remark(shape, sheet, demand, unlisted if given else [], stretches, log)
    simple = shape.place and all(span.end <= DAY and span.end - span.start == slot for span in stretches)
    table = (simple and _in_place(shape, sheet, demand, days_of, stretches, known)) or laid_out(demand)
    return replace(table, unlisted=demand.describe(unlisted))


def _refuse_end_times(sheet: Sheet, log: Log) -> None:
    for position, cell in sheet.filled().items():
        words = heading_words(cell.value)
        if words & END and words <= END | TIME | HOURS | SLOT and (len(words) > 1 or words & {"to", "end", "until"}):
            log.fault(sheet.where(position), "these times end their slots", "Give each slot's start, headed Time.")


def _enter(found: list[Span], days: list[int], given: dict[int, tuple[int, Entry]], sheet: Sheet, log: Log) -> None:
    for span in found:
        entry, where = span.entry, sheet.where(span.entry.count.position)
        people = log.read(entry.count.cell, where, partial(headcount, where=where, log=log)) or 0
        for minute in (day * DAY + at for day in days for at in range(span.start, span.end, QUARTER)):
            _, first = given.setdefault(minute // QUARTER % _QUARTERS, (people, entry))
            if first is not entry:
                same_time = first.start.position == entry.start.position
                one, other = (first.count, entry.count) if same_time else (first.start, entry.start)
                what = "day" if same_time else f"time {clock(minute)}"
                cause = f"this is a duplicate: the {what} is also given in {sheet.where(one.position)}"
                log.fault(sheet.where(other.position), cause, "Keep one. To add them up, list them on Posts.")
                if same_time:
                    return
                break


def _remark(shape: Shape, sheet: Sheet, demand: Demand, unlisted: list[int], stretches: list[Span], log: Log) -> None:
    """Say what was assumed, and refuse where a stray column may be a missing day."""
    whole_days = any(
        set(range(d * demand.per_day, (d + 1) * demand.per_day)) <= set(unlisted) for d in range(CYCLE_DAYS)
    )
    for stray in shape.strays:
        where = sheet.where(stray.position)
        if whole_days and shape.strays_may_be_days:
            with log.at(where):
                day_label(stray.value)
        else:
            title = "this column" if stray.cell.blank else quoted(stray.value)
            log.notes.append(f"{where}: {title} was left out: it is neither a day nor the minimum.")
    if shape.served:
        log.notes.append(f"{sheet.name}: read {', '.join(dict.fromkeys(shape.served))}.")
    if unlisted:
        log.notes.append(f"{sheet.name} gives no minimum for {demand.describe(unlisted)}: taken as closed, with 0.")
    if late := [span for span in stretches if span.start >= DAY]:
        log.notes.append(
            f"{sheet.name} runs past midnight: {clock(late[0].start)} under Monday was read as early Tuesday."
        )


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


def _must_stay(sheet: Sheet, heading: Position) -> bool:
    """Formulas know a table's columns by their headings. Ours can look up any that has no wildcard."""
    typed = sheet[heading].value
    is_plain = isinstance(typed, str) and not set(typed) & set('*?~"')
    return is_plain and any(table.has_heading_at(heading) for table in sheet.tables)


def _in_place(
    shape: Shape, sheet: Sheet, demand: Demand, days_of: list[list[int]], stretches: list[Span], labels: list[DayLabel]
) -> Minimums | None:
    """Keep a table that has a cell for every day and slot, with its formulas, and only tidy its labels."""
    days = len(shape.series)
    complete = days in (WEEK_DAYS, CYCLE_DAYS) and all(len(found) * days == CYCLE_DAYS for found in days_of)
    turned = days == CYCLE_DAYS and days_of[0] != [0]
    if not shape.place or not complete or turned or len(stretches) != days * demand.per_day or sheet.merges:
        return None
    if any(label.day for label in labels) or any(span.entry.start.cell.formula for span in stretches):
        return None
    kept, headings, columns = sheet.copy(REQUIREMENTS), _headings(demand, days), dict(shape.place.columns)
    for series, found in zip(shape.series, days_of, strict=True):
        assert series.day
        columns[headings[found[0]]] = series.day.position[1]
        if not _must_stay(sheet, series.day.position):
            kept.put(series.day.position, headings[found[0]])
    for span in stretches:
        kept.put(span.entry.start.position, clock(span.start))
        if not (count := span.entry.count).cell.formula:
            number = spelling.number(count.value) if is_count(count.value) else 0
            kept.cells[count.position] = replace(count.cell, value=number)
    return Minimums(demand, kept, Lookup(TablePlace(shape.place.header, columns), tuple(headings), demand.slot), True)
