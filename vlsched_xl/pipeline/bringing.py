"""A roster as it was read from its own file, made ready for our sheet Roster."""

from dataclasses import replace
from datetime import date, timedelta

from ..model.clock import WEEK_DAYS, day_label
from ..model.period import CYCLE_DAYS, DateSpan
from ..model.spelling.wording import counted
from ..model.typed.cells import CellReader, ends_a_night, ends_at_midnight
from ..model.typed.first_period import last_date
from ..model.typed.nights import Cells, joins_nights, with_nights_joined
from ..model.typed.roster import TypedLine, TypedRoster
from ..workbook.read.log import Log
from ..workbook.read.rosters.book import TheirRoster
from ..workbook.read.rosters.codes import TheirCodes


def typed_roster(theirs: TheirRoster, codes: TheirCodes, log: Log) -> TypedRoster:
    """Each line's `squad` is the name of its team."""
    lines, dates, reader = theirs.whole.lines, theirs.whole.dates, codes.reader
    cells: list[Cells] = [
        {on: codes.respelt.get(typed.text, typed.text) for on, typed in line.days.items()} for line in lines
    ]
    first, last = min(dates), last_date(dates)
    if any(joins_nights(line, reader) for line in cells):
        cells, last = _with_whole_nights(cells, reader, first, last, log)
    if theirs.is_undated:
        log.notes.append(f"The roster has weekdays but no dates, so it is taken to repeat, from {day_label(first)}.")
    read = [
        TypedLine(line.name, {on: reader.read(typed) for on, typed in days.items()}, line.team)
        for line, days in zip(lines, cells, strict=True)
    ]
    return TypedRoster(first, last, tuple(read))


def _with_whole_nights(
    cells: list[Cells], reader: CellReader, first: date, last: date, log: Log
) -> tuple[list[Cells], date]:
    """And the last date, which is a day earlier if that only held the ends of nights."""
    joined: list[Cells] = [with_nights_joined(line, reader, first) for line in cells]
    log.notes.append("Nights that are split at midnight were joined, and stand on the day that they start.")
    if begun := sum(ends_a_night(reader.read(line.get(first, ""))) for line in cells):
        log.notes.append(
            f"Left out, as they began before the roster: {counted(begun, 'night')} into {day_label(first)}."
        )
    if cut := sum(ends_at_midnight(reader.read(line.get(last, ""))) for line in joined):
        log.notes.append(
            f"The roster stops at midnight on {day_label(last)}, which cuts {counted(cut, 'night')} short. "
            "Type the whole times on Roster."
        )
    is_emptied = any(last in line for line in cells) and not any(last in line for line in joined)
    return joined, last - timedelta(is_emptied and (last - first).days >= WEEK_DAYS)


def twice(roster: TypedRoster) -> TypedRoster:
    """A roster without dates repeats, which shows when it is written out twice."""
    length = timedelta(len(roster.dates))
    lines = [
        replace(line, days={**line.days, **{on + length: said for on, said in line.days.items()}})
        for line in roster.lines
    ]
    return TypedRoster(roster.first, roster.last + length, tuple(lines))


def service_of(theirs: TheirRoster) -> dict[str, DateSpan]:
    """By name. Whoever is missing from the first or the last part of the roster has joined, or has left."""
    dates, found = theirs.whole.dates, {}
    for line in theirs.whole.people.values():
        own = line.dates | set(line.days) if line.dates else dates
        is_new = (min(own) - min(dates)).days >= CYCLE_DAYS
        has_left = (max(dates) - max(own)).days >= CYCLE_DAYS
        found[line.name] = DateSpan(min(own) if is_new else None, max(own) if has_left else None)
    return found
