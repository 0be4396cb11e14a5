"""The stretch of time that each entry of a requirements table stands for."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from ...model.clock import DAY, HOUR, clock
from ...model.errors import Unreadable
from ...model.spelling import Value
from ...model.spelling.times import (
    Notation,
    any_time,
    check_half_of_the_day,
    end_time,
    means_all_day,
    on_grid,
    time_range,
)
from ..sheet import Sheet
from .grid import Entry
from .log import Log

_NOON = 12 * HOUR


@dataclass(frozen=True)
class Span:
    """Minutes from midnight of the entry's day; the small hours of a day that starts later lie past 24:00."""

    start: int
    end: int
    entry: Entry


def usual_step(starts: list[list[int]]) -> int:
    """The commonest distance between neighbouring times; with one time a day, an hour."""
    steps = Counter(b - a for day in starts for a, b in pairwise(sorted({start % DAY for start in day})))
    return min(steps, key=lambda step: (-steps[step], step), default=HOUR)


def read_times(entries: list[Entry], sheet: Sheet, notation: Notation, log: Log) -> list[tuple[int, int | None, Entry]]:
    """Each entry's start, and its end if the table gives one."""
    found: list[tuple[int, int | None, Entry]] = []
    for entry in entries:
        has_no_end = not entry.end or entry.end.cell.blank or entry.end.value == entry.start.value
        # Among other times, 24h is midnight.
        could_be_a_length = isinstance(entry.start.value, str) and (len(entries) == 1 or time_range(entry.start.value))
        if has_no_end and could_be_a_length and means_all_day(entry.start.value):
            found.append((0, 0, entry))
            continue
        times = log.read(entry.start.cell, sheet.where(entry.start.position), partial(_times, notation=notation))
        if times and entry.end:
            end = log.read(entry.end.cell, sheet.where(entry.end.position), partial(end_time, notation=notation))
            times = None if end is None else (times[0], end)
        if times:
            found.append((*times, entry))
    return found


def _times(value: Value, notation: Notation) -> tuple[int, int | None]:
    if value is None:
        raise Unreadable("these minimums have no time beside them", "Type the time, or label the row Total.")
    if ends := time_range(value):
        check_half_of_the_day(value, *ends)
        return on_grid(ends[0]), on_grid(ends[1])
    return on_grid(any_time(value, notation)), None


def spans(times: list[tuple[int, int | None, Entry]], step: int, sheet: Sheet, log: Log) -> list[Span]:
    if len(times) > 1 and times[-1][1] is None and times[-1][0] == DAY:
        if times[-1][2].count.cell.blank:
            times = times[:-1]  # it only closes the day
        elif times[0][0] == step:
            log.fault(
                sheet.where(times[-1][2].start.position),
                f"the times run from {clock(step)} to 24:00, so they could be the starts or the ends of the slots",
                "Give each slot's start, from 00:00; or use ranges such as 00:00-01:00.",
            )
    starts = [start % DAY for start, _, _ in times]
    ranged = any(end is not None for _, end, _ in times)
    wraps = [index for index, (a, b) in enumerate(pairwise(starts), 1) if b < a]
    if wraps and _NOON - HOUR <= starts[wraps[0] - 1] <= max(starts) < _NOON + HOUR and starts[wraps[0]] <= 2 * HOUR:
        where = sheet.where(times[wraps[0]][2].start.position)
        log.fault(
            where, "these times look like a 12-hour clock", "Add am and pm, or write 13:00 for 1 in the afternoon."
        )
    # One step back is midnight. More, and the rows are merely out of order.
    if len(wraps) == 1 and starts[-1] < starts[0] and not (ranged and starts[-1] >= _NOON):
        starts[wraps[0] :] = [start + DAY for start in starts[wraps[0] :]]
    found = sorted(
        (
            Span(start, start + (step if end is None else (end - start) % DAY or DAY), entry)
            for start, (_, end, entry) in zip(starts, times, strict=True)
        ),
        key=lambda span: span.start,
    )
    for earlier, later in pairwise(found) if not ranged else ():
        if later.start not in (earlier.start, earlier.end):
            log.fault(
                sheet.where(later.entry.start.position),
                f"the times are uneven: {clock(later.start)} follows {clock(earlier.start)}, "
                f"but the other slots last {step} minutes",
                f"Add the missing rows from {clock(earlier.end)}, or give each row a From and a To."
                if later.start > earlier.end
                else "Remove the row, or give each row a From and a To.",
            )
    if not ranged and found and step <= HOUR and found[-1].end - found[0].start == DAY - step:
        log.fault(
            sheet.where(found[-1].entry.start.position),
            f"the day is complete but for {clock(found[-1].end)}",
            "Add that row, with 0 if nobody is needed.",
        )
    return found
