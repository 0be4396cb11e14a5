"""Make one cell of what a roster spreads over several lines, rows or columns."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import time, timedelta
from typing import NamedTuple

from ....model.clock import DAY, HOUR, clock
from ....model.errors import Unreadable
from ....model.spelling.amounts import duration
from ....model.spelling.meanings import word_for
from ....model.spelling.times import any_time
from ....model.spelling.values import DASHES, Value, text
from ....model.typed.cells import AND
from ..contents import Test
from ..lists.roster import cell_text
from ..log import fits
from .words import ACTUAL, END, HOURS, START, is_lone_time, is_small_number

_BROKEN_RANGE = re.compile(rf"(?<=\S) *(?:([-{DASHES}]) *\n|\n *([-{DASHES}])) *(?=[0-9])")


class Piece(NamedTuple):
    value: Value
    # What its heading says that it is, if anything.
    role: str = ""


def joined(pieces: Sequence[Piece], number_codes: Collection[str] = ()) -> str:
    """Two times become a range, hours beside a duty are left out, and what was really worked beats the plan.

    `number_codes` are the roster's codes such as 1 and 2, which are no hours.
    """

    def is_hours(value: Value) -> bool:
        return is_small_number(value) and text(value) not in number_codes

    actual = [piece for piece in pieces if piece.role == ACTUAL and not is_hours(piece.value)]
    counting = actual or [piece for piece in pieces if piece.role not in (HOURS, ACTUAL)]
    lines = [Piece(line, piece.role) for piece in counting for line in _lines(piece.value)]
    if all(piece.role in (START, END) and text(piece.value) == "0" for piece in lines):
        return ""
    if len(lines) == 1:
        return cell_text(lines[0].value)
    if number_codes and len(counting) > 1 and not lines[-1].role and is_small_number(lines[-1].value):
        # A second duty, a change, or hours: nothing tells which, so it is asked about.
        return f"{' '.join(cell_text(piece.value) for piece in lines[:-1])} ({text(lines[-1].value)})?"
    entries = _entries(lines, is_hours) or [cell_text(piece.value) for piece in lines]
    return AND.join(dict.fromkeys(entries))


def _entries(lines: Sequence[Piece], is_hours: Test) -> list[str]:
    times = [piece for piece in lines if _is_a_time(piece)]
    others = [piece.value for piece in lines if not _is_a_time(piece)]
    ranges = [time_span(start.value, end.value) for start, end in zip(times[::2], times[1::2], strict=False)]
    words = [cell_text(value) for value in others if not is_hours(value)]
    # A start with no end is kept, so that it is asked about.
    loose = [cell_text(times[-1].value)] if len(times) % 2 and times[-1].role in (START, END) else []
    return [*ranges, *words, *loose]


def time_span(start: Value, end: Value) -> str:
    """As it is typed, so that `9` to `5` stays as doubtful as it is."""
    return f"{_spelt(start)}-{_spelt(end)}"


def lasting(start: Value, hours: Value) -> str:
    """The times of what starts then and lasts so long. Empty if either cannot be read."""
    with suppress(Unreadable):
        length = duration(hours, low=1, high=DAY / HOUR)
        return f"{clock(any_time(start))}-{clock(any_time(start) + length)}"
    return ""


def _spelt(value: Value) -> str:
    is_stored_as_a_time = isinstance(value, time | timedelta) or (isinstance(value, float) and value % 1 > 0)
    if is_stored_as_a_time and fits(any_time, value):
        return clock(any_time(value))
    return text(value)


def _is_a_time(piece: Piece) -> bool:
    return is_lone_time(piece.value) or (piece.role in (START, END) and fits(any_time, piece.value))


def _lines(value: Value) -> list[Value]:
    if not isinstance(value, str):
        return [value]
    if word_for(value):
        return [text(value)]
    return [line for line in map(text, _BROKEN_RANGE.sub("-", value).splitlines()) if line]
