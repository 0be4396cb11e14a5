"""The sheet Calls, whose numbers are calls and not people; and the question to any other table that seems to be one."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

from ...model.calls import Calls, agents_for, load_of
from ...model.clock import HOUR
from ...model.demand import MOST_PER_SLOT
from ...model.errors import Unreadable
from ...model.period import CYCLE_DAYS
from ...model.setting_parsers import handle_time
from ...model.settings import Settings
from ...model.spelling.values import Value, folded
from ...model.spelling.wording import counted, quoted
from ..layout import CALLS, REQUIREMENTS
from ..sheet import Sheet
from . import vocabulary as v
from .day_labels import DayLabel, day_key
from .grid import Shape
from .headings import HEADER_SEARCH_ROWS
from .log import Log, fits
from .shapes import find_shape
from .slot_counts import ADD_THEM_UP, amount, read_slot_counts
from .spans import Span

_HANDLE_TIME = re.compile(r"\b(?:aht|handl\w+ time)\b[ :=]*(?:of )?([0-9][0-9:.]*(?<!\.) ?(?:s|min)?)?")
_PER_SLOT = re.compile(r"\bper (?:([0-9]{2})[ -]?min\w*|(half[ -])?hour)")
LIKE_REQUIREMENTS = f"Give it a column headed Time and one for each day, with the calls in each slot. {ADD_THEM_UP}"


class CallsTable(NamedTuple):
    sheet: Sheet
    shape: Shape


def calls_table(sheet: Sheet) -> CallsTable | None:
    """None where the sheet has no table of times, days and calls."""
    shape = find_shape(sheet, named=True, is_wanted=_heads_calls)
    return CallsTable(sheet, shape) if shape and not shape.problems else None


def _heads_calls(title: Value) -> bool:
    words = v.heading_words(title)
    return (v.counts_calls(title) or words == {"forecast"}) and not words & {"aht", "erlangs", "abandoned", "answered"}


def read_calls(table: CallsTable, labels: list[DayLabel | None], start: date, settings: Settings, log: Log) -> Calls:
    """For the fortnight from `start`. A note says what was made of them."""

    def agents(value: Value, minutes: int) -> int:
        load = load_of(amount(value), minutes, settings.handle_time)
        if load > MOST_PER_SLOT:
            cause = f"{quoted(value)} calls need over {MOST_PER_SLOT:,} agents, which is the limit"
            raise Unreadable(cause, "Correct it, or Handle time on Settings.")
        return agents_for(load, settings.handle_time, settings.service_level)

    _ask_about_two_tables(table, log)
    counts = read_slot_counts(table.shape, labels, table.sheet, start, log, lambda span: partial(agents, minutes=span))
    peak = counted(max(counts.demand.people), "agent")
    log.notes.append(
        f"{table.sheet.name} was turned into minimums of up to {peak} by Erlang C, for "
        f"{settings.handle_time:g} s a call (Handle time) and {settings.service_level} (Service level)."
    )
    cautions = (*_on_another_handle_time(table.sheet, settings), *_on_another_slot(table.sheet, counts.spans))
    return Calls(counts.demand, cautions)


def _ask_about_two_tables(table: CallsTable, log: Log) -> None:
    """Days that come twice are two weeks only in one plain table of 14 columns, or where they say so."""
    days = [series.day for series in table.shape.series if series.day and not series.week]
    columns = sorted(day.position[1] for day in days)
    is_a_fortnight = table.shape.place and len(days) == CYCLE_DAYS and columns[-1] - columns[0] < CYCLE_DAYS
    first = {day_key(day.value): day for day in reversed(days)}
    again = [day for day in days if first[day_key(day.value)] is not day]
    if again and not is_a_fortnight:
        cause = f"{again[0].title} comes twice, which could be a second week or a second queue"
        log.fault(
            table.sheet.where(again[0].position), cause, f"For weeks, head the days Mon 1 and Mon 2. {ADD_THEM_UP}"
        )


def _on_another_handle_time(sheet: Sheet, settings: Settings) -> Iterator[str]:
    """It may stand in a title, or in a column of its own."""
    for (row, column), cell in sheet.cells.items():
        if not (named := _HANDLE_TIME.search(folded(cell.value))):
            continue
        below = (other.value for at, other in sheet.cells.items() if at[1] == column and at[0] > row)
        values = [named[1]] if named[1] else [*below] if row < HEADER_SEARCH_ROWS else []
        stated = sorted({handle_time(value) for value in values if fits(handle_time, value)})
        if set(stated) - {settings.handle_time}:
            seconds = " to ".join(f"{value:g}" for value in dict.fromkeys((stated[0], stated[-1])))
            yield (
                f"{sheet.where((row, column))} gives a handle time of {seconds} s, but the agents are reckoned for "
                f"{settings.handle_time:g} s. If that is wrong, change Handle time on Settings."
            )


def _on_another_slot(sheet: Sheet, spans: Sequence[Span]) -> Iterator[str]:
    lengths = {span.end - span.start for span in spans}
    for position, cell in sheet.cells.items():
        per = _PER_SLOT.search(folded(cell.value))
        if per and lengths != {int(per[1] or 0) or (HOUR // 2 if per[2] else HOUR)}:
            yield (
                f"{sheet.where(position)} says {quoted(per[0])}, but each number was taken as the calls in its own "
                "slot, and the slots have another length. If the numbers are rates, turn them into calls."
            )


def speaks_of_calls(sheet: Sheet, shape: Shape) -> tuple[str, str] | None:
    """The place and the words of a name, title or heading that does, unless another says that these are people."""
    counts = [entry.count.position for series in shape.series for entry in series.entries]
    if not counts or shape.problems:
        return None
    top, left = (min(edges) for edges in zip(*counts, strict=True))
    cells = {at: cell.value for at, cell in sorted(sheet.cells.items()) if at[0] < top or at[1] < left}
    titles = {sheet.where(at): value for at, value in cells.items() if isinstance(value, str)}
    titles[f"Sheet {quoted(sheet.name)}"] = sheet.name
    if any(map(_says_people, titles.values())):
        return None
    return next(((where, title) for where, title in titles.items() if v.counts_calls(title)), None)


def _says_people(title: str) -> bool:
    words = v.heading_words(title)
    return bool(words & v.PEOPLE and words & v.NEED) or (v.counts_people(title) and title != REQUIREMENTS)


def ask_about_calls(sheet: Sheet, shape: Shape, log: Log) -> None:
    """Read as people, calls ask for many times too many."""
    if found := speaks_of_calls(sheet, shape):
        where, title = found
        remedy = (
            f"If they are calls, name the sheet {CALLS}, or add them to the sheet of that name if you have one. "
            "Then give Handle time and Service level on Settings. "
            'If they are people, type "Agents needed" above the table.'
        )
        log.doubt(where, f"{quoted(title)} suggests that these numbers are no people", remedy, "They count as people.")
