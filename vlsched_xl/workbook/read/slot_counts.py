"""From a recognised table to the minimum in each slot of the fortnight."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

from ...model.clock import DAY, QUARTER, clock, coarsest_slot
from ...model.demand import MOST_PER_SLOT, Demand
from ...model.errors import Unreadable
from ...model.period import CYCLE_DAYS
from ...model.spelling.amounts import number
from ...model.spelling.values import Value, folded, plain_number, text
from ...model.spelling.wording import quoted
from ..sheet import Sheet
from .day_labels import DayLabel, day_label, fortnight_days
from .grid import Entry, Shape
from .log import Log, Parse
from .spans import Span, SpanReader

_QUARTERS = CYCLE_DAYS * DAY // QUARTER
_CLOSED = ("closed", "geschlossen", "cerrado", "ferme")
# A formula's result may miss a whole number by this.
_ROUNDING = 1e-9
ADD_THEM_UP = "Add the calls of all queues up into one table, or build a workbook for each team that has its own."
# How a number is read that stands for so many minutes.
PeopleFor = Callable[[int], Parse[int]]


@dataclass(frozen=True)
class SlotCounts:
    demand: Demand
    # For each series, the days of the fortnight that it stands for.
    days: list[list[int]]
    spans: list[Span]
    # The slots for which the table gives no minimum.
    unlisted: list[int]


class _Given(NamedTuple):
    people: int
    entry: Entry


def amount(value: Value) -> float:
    """A number in the table, of whatever it counts."""
    if not text(value):
        raise Unreadable("the cell is blank amid the minimums", "Type the number, or 0 if nobody is needed.")
    found = 0 if folded(value) in _CLOSED else number(value)
    if found < 0:
        raise Unreadable(f"{quoted(value)} is negative", "Type 0 or more.")
    return found


def headcount(value: Value, where: str, log: Log) -> int:
    found = amount(value)
    if found > MOST_PER_SLOT:
        raise Unreadable(
            f"{quoted(value)} is over the limit of {MOST_PER_SLOT:,} people", "Correct it, or split the site."
        )
    if (whole := math.ceil(found - _ROUNDING)) > found + _ROUNDING:
        log.gather("Fractions were rounded up to whole people", f"{where} ({plain_number(found)} to {whole})", most=3)
    return whole


def read_slot_counts(
    shape: Shape,
    labels: list[DayLabel | None],
    sheet: Sheet,
    start: date,
    log: Log,
    people_for: PeopleFor | None = None,
) -> SlotCounts:
    """For the fortnight from `start`. The table's numbers are people, unless `people_for` turns them into that."""
    reader = SpanReader(shape.series, sheet, log)
    known = [label for label in labels if label]
    by_quarter: dict[int, _Given] = {}
    days_of_each: list[list[int]] = []
    all_spans: list[Span] = []
    for place, (series, label) in enumerate(zip(shape.series, labels, strict=True)):
        days = []
        if label:
            with log.at(sheet.where(series.day.position) if series.day else sheet.name):
                days = fortnight_days(label, known, start)
        spans = reader.spans(place)
        if not all(entry.count.cell.blank for entry in series.entries):
            _enter(spans, days, by_quarter, sheet, log, people_for)
        days_of_each.append(days)
        all_spans += spans
    demand, unlisted = _in_slots(by_quarter, all_spans, start)
    # An empty table leaves nothing out.
    _remark(shape, sheet, demand, unlisted if by_quarter else [], all_spans, log)
    return SlotCounts(demand, days_of_each, all_spans, unlisted)


def _enter(
    spans: list[Span],
    days: list[int],
    by_quarter: dict[int, _Given],
    sheet: Sheet,
    log: Log,
    people_for: PeopleFor | None,
) -> None:
    """A day that is given twice is reported once, and a time once for each of its rows."""
    remedy = ADD_THEM_UP if people_for else "Keep one. To add them up, list them on Posts."
    for span in spans:
        entry, where = span.entry, sheet.where(span.entry.count.position)
        parse = people_for(span.end - span.start) if people_for else partial(headcount, where=where, log=log)
        people = log.read(entry.count.cell, where, parse) or 0
        for minute in (day * DAY + at for day in days for at in range(span.start, span.end, QUARTER)):
            first = by_quarter.setdefault(minute // QUARTER % _QUARTERS, _Given(people, entry)).entry
            if first is entry:
                continue
            if first.start.position == entry.start.position:
                cause = f"this is a duplicate: the day is also given in {sheet.where(first.count.position)}"
                log.fault(where, cause, remedy)
                return
            other = sheet.where(first.start.position)
            cause = f"this is a duplicate: the time {clock(minute)} is also given in {other}"
            log.fault(sheet.where(entry.start.position), cause, remedy)
            if people_for:
                return  # a second queue repeats every time
            break


def _in_slots(by_quarter: dict[int, _Given], spans: list[Span], start: date) -> tuple[Demand, list[int]]:
    """The minimums in the longest slots that fit, and the slots that have none."""
    slot = coarsest_slot(minute for span in spans for minute in (span.start, span.end))
    by_slot = [by_quarter.get(quarter) for quarter in range(0, _QUARTERS, slot // QUARTER)]
    people = tuple(given.people if given else 0 for given in by_slot)
    unlisted = [index for index, given in enumerate(by_slot) if not given]
    return Demand(slot, start.weekday(), people), unlisted


def _remark(shape: Shape, sheet: Sheet, demand: Demand, unlisted: list[int], spans: list[Span], log: Log) -> None:
    """Say what was assumed, and refuse where a stray column may be a missing day."""
    unlisted_by_day = Counter(slot // demand.per_day for slot in unlisted)
    lacks_a_day = demand.per_day in unlisted_by_day.values()
    for stray in shape.strays:
        where = sheet.where(stray.position)
        if lacks_a_day and shape.strays_may_be_days:
            with log.at(where):
                day_label(stray.value)
        else:
            log.notes.append(f"{where}: {stray.title} was left out: it is neither a day nor the minimum.")
    if shape.served:
        log.notes.append(f"{sheet.name}: read {', '.join(dict.fromkeys(shape.served))}.")
    if unlisted:
        log.notes.append(f"{sheet.name} gives no minimum for {demand.describe(unlisted)}: taken as closed, with 0.")
    if late := [span for span in spans if span.start >= DAY]:
        log.notes.append(
            f"{sheet.name} runs past midnight: {clock(late[0].start)} under Monday was read as early Tuesday."
        )
