"""The sheet Calls, whose numbers are calls and not people; and the question to any other table that seems to be one."""

import re
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

from ...model.calls import Calls, agents_for, load_of
from ...model.demand import MOST_PER_SLOT
from ...model.errors import Unreadable
from ...model.setting_parsers import handle_time
from ...model.settings import Settings
from ...model.spelling.values import Value, folded
from ...model.spelling.wording import counted, quoted
from ..layout import CALLS, REQUIREMENTS
from ..sheet import Sheet
from . import vocabulary as v
from .day_labels import DayLabel
from .grid import Shape
from .log import Log, fits
from .shapes import find_shape
from .slot_counts import amount, read_slot_counts

_STATED_HANDLE_TIME = re.compile(r"\b(?:aht|handl\w+ time)\b[ :=]*(?:of )?([0-9][0-9:.]*(?<!\.) ?(?:s|min)?)")
LIKE_REQUIREMENTS = "Give it a column headed Time and a column for each day, with the calls offered in each slot."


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

    counts = read_slot_counts(table.shape, labels, table.sheet, start, log, lambda span: partial(agents, minutes=span))
    peak = counted(max(counts.demand.people), "agent")
    log.notes.append(
        f"{table.sheet.name} was turned into minimums of up to {peak} by Erlang C, for "
        f"{settings.handle_time:g} s a call (Handle time) and {settings.service_level} (Service level)."
    )
    return Calls(counts.demand, cautions=tuple(_on_another_handle_time(table.sheet, settings)))


def _on_another_handle_time(sheet: Sheet, settings: Settings) -> Iterator[str]:
    for position, cell in sheet.cells.items():
        stated = _STATED_HANDLE_TIME.search(folded(cell.value))
        if stated and fits(handle_time, stated[1]) and handle_time(stated[1]) != settings.handle_time:
            yield (
                f"{sheet.where(position)} gives a handle time of {handle_time(stated[1]):g} s, but the agents are "
                f"reckoned for {settings.handle_time:g} s. If that is wrong, change Handle time on Settings."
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
            f"If they are calls, name the sheet {CALLS}, and give Handle time and Service level on Settings. "
            'If they are people, type "Agents needed" above the table.'
        )
        log.doubt(where, f"{quoted(title)} suggests that these numbers are no people", remedy, "They count as people.")
