"""The stretch of time that each entry of a requirements table stands for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...model.clock import DAY, HOUR, NOON, clock
from ...model.errors import Unreadable
from ...model.spelling.times import (
    Notation,
    any_time,
    check_half_of_the_day,
    end_time,
    means_all_day,
    notation_of,
    on_grid,
    time_range,
)
from ...model.spelling.values import Value
from ..sheet import Sheet
from .grid import Entry, Series
from .log import Log
from .vocabulary import END, HOURS, SLOT, TIME, heading_words


class _Timed(NamedTuple):
    start: int
    # None unless the table gives one.
    end: int | None
    entry: Entry


@dataclass(frozen=True)
class Span:
    """Minutes from midnight of the entry's day; the small hours of a day that starts later lie past 24:00."""

    start: int
    end: int
    entry: Entry


class SpanReader:
    """It reads all the times of a table first, as they tell how it is written and how long its slots are."""

    def __init__(self, series: Sequence[Series], sheet: Sheet, log: Log) -> None:
        self._series = series
        self._sheet = sheet
        self._log = log
        entries = [entry for day in series for entry in day.entries]
        if not any(entry.end or time_range(entry.start.value) for entry in entries):
            _refuse_end_times(sheet, log)
        notation = notation_of(spot.value for entry in entries for spot in (entry.start, entry.end) if spot)
        self._times = [_read_times(day.entries, sheet, notation, log) for day in series]
        self._step = _usual_step(self._times)

    def spans(self, place: int) -> list[Span]:
        """Of one of the series, in order."""
        times = self._times[place]
        # With an unreadable time among them, the rest would only look uneven.
        log = self._log if len(times) == len(self._series[place].entries) else Log()
        return _spans(times, self._step, self._sheet, log)


def _refuse_end_times(sheet: Sheet, log: Log) -> None:
    for position, cell in sheet.filled().items():
        words = heading_words(cell.value)
        if words & END and words <= END | TIME | HOURS | SLOT and (len(words) > 1 or words & {"to", "end", "until"}):
            log.fault(sheet.where(position), "these times end their slots", "Give each slot's start, headed Time.")


def _usual_step(days: Sequence[Sequence[_Timed]]) -> int:
    """The commonest distance between neighbouring times; with one time a day, an hour."""
    steps = Counter[int]()
    for times in days:
        starts = sorted({timed.start % DAY for timed in times})
        steps.update(later - earlier for earlier, later in pairwise(starts))
    return min(steps, key=lambda step: (-steps[step], step), default=HOUR)


def _read_times(entries: list[Entry], sheet: Sheet, notation: Notation, log: Log) -> list[_Timed]:
    """Without those that cannot be read, which are logged."""
    found = []
    for entry in entries:
        if _lasts_all_day(entry, is_alone=len(entries) == 1):
            found.append(_Timed(0, 0, entry))
            continue
        times = log.read(entry.start.cell, sheet.where(entry.start.position), partial(_times, notation=notation))
        if not times:
            continue
        start, end = times
        if entry.end:
            end = log.read(entry.end.cell, sheet.where(entry.end.position), partial(end_time, notation=notation))
            if end is None:
                continue
        found.append(_Timed(start, end, entry))
    return found


def _lasts_all_day(entry: Entry, is_alone: bool) -> bool:
    typed = entry.start.value
    has_no_end = not entry.end or entry.end.cell.blank or entry.end.value == typed
    # Among other times, 24h is midnight.
    could_be_a_length = isinstance(typed, str) and (is_alone or time_range(typed) is not None)
    return has_no_end and could_be_a_length and means_all_day(typed)


def _times(value: Value, notation: Notation) -> tuple[int, int | None]:
    if value is None:
        raise Unreadable("these minimums have no time beside them", "Type the time, or label the row Total.")
    if ends := time_range(value):
        check_half_of_the_day(value, *ends)
        return on_grid(ends[0]), on_grid(ends[1])
    return on_grid(any_time(value, notation)), None


def _spans(times: list[_Timed], step: int, sheet: Sheet, log: Log) -> list[Span]:
    times = _without_closing_midnight(times, step, sheet, log)
    has_ends = any(timed.end is not None for timed in times)
    found = []
    for start, timed in zip(_starts(times, has_ends, sheet, log), times, strict=True):
        length = step if timed.end is None else (timed.end - start) % DAY or DAY
        found.append(Span(start, start + length, timed.entry))
    found.sort(key=lambda span: span.start)
    if found and not has_ends:
        _check_steps(found, step, sheet, log)
    return found


def _without_closing_midnight(times: list[_Timed], step: int, sheet: Sheet, log: Log) -> list[_Timed]:
    """A last row for 24:00 with no minimum only closes the day."""
    if len(times) < 2:
        return times
    first, last = times[0], times[-1]
    if last.start != DAY or last.end is not None:
        return times
    if last.entry.count.cell.blank:
        return times[:-1]
    if first.start == step:
        log.fault(
            sheet.where(last.entry.start.position),
            f"the times run from {clock(step)} to 24:00, so they could be the starts or the ends of the slots",
            "Give each slot's start, from 00:00; or use ranges such as 00:00-01:00.",
        )
    return times


def _starts(times: list[_Timed], has_ends: bool, sheet: Sheet, log: Log) -> list[int]:
    """Those that follow midnight lie past 24:00."""
    starts = [timed.start % DAY for timed in times]
    steps_back = [place for place in range(1, len(starts)) if starts[place] < starts[place - 1]]
    if not steps_back:
        return starts
    back = steps_back[0]
    turns_at_noon = NOON - HOUR <= starts[back - 1] <= max(starts) < NOON + HOUR
    if turns_at_noon and starts[back] <= 2 * HOUR:
        remedy = "Add am and pm, or write 13:00 for 1 in the afternoon."
        log.fault(sheet.where(times[back].entry.start.position), "these times look like a 12-hour clock", remedy)
    # One step back is midnight. More, and the rows are merely out of order.
    passes_midnight = len(steps_back) == 1 and starts[-1] < starts[0] and not (has_ends and starts[-1] >= NOON)
    if passes_midnight:
        starts[back:] = [start + DAY for start in starts[back:]]
    return starts


def _check_steps(spans: list[Span], step: int, sheet: Sheet, log: Log) -> None:
    """Where only starts are given, a row that is missing would close the site for a slot."""
    for earlier, later in pairwise(spans):
        if later.start in (earlier.start, earlier.end):
            continue
        cause = (
            f"the times are uneven: {clock(later.start)} follows {clock(earlier.start)}, "
            f"but the other slots last {step} minutes"
        )
        mend = f"Add the missing rows from {clock(earlier.end)}" if later.start > earlier.end else "Remove the row"
        log.fault(sheet.where(later.entry.start.position), cause, f"{mend}, or give each row a From and a To.")
    first, last = spans[0], spans[-1]
    if step <= HOUR and last.end - first.start == DAY - step:
        cause = f"the day is complete but for {clock(last.end)}"
        log.fault(sheet.where(last.entry.start.position), cause, "Add that row, with 0 if nobody is needed.")
