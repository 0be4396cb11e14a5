"""A block whose rows are people, with their duties in the cells."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from ....model.clock import date_label
from ....model.errors import Problem
from ....model.spelling.amounts import number
from ....model.spelling.duties import has_times
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted
from ...parts import Position
from ..contents import is_count
from ..log import Log
from .blocks import Block
from .found import Found, FoundLine, Typed
from .lines import Line
from .pieces import Piece, joined
from .words import is_short_code

_HOURS_OF_A_WEEK = range(4, 61)


def read_person(block: Block, line: Line, dates: Mapping[int, date], found: Found, log: Log) -> None:
    """`dates` are by column."""
    view = block.view
    days = _days(block, line, dates, found)
    if more := [row for row in list(line.rows)[1:] if block.entries(row) and not line.rows[row]]:
        case = f"{view.where(more[0], min(block.entries(more[0])))} ({line.label})"
        log.gather("These were read as a person's second line, and joined to the first", case, most=4)
    if is_a_vacancy(line.label):
        for on, duty in days.items():
            found.assign("", on, duty)
        return
    person = found.person(line.label, line.team)
    if days and not person.dates.isdisjoint(days):
        log.gather("These names stand twice for the same dates, and each was taken as one person", line.label)
    read = FoundLine(line.label, days=days, dates=set(dates.values()), contract=_weekly(line.contract))
    found.clashes += add_days(person, read)


def _days(block: Block, line: Line, dates: Mapping[int, date], found: Found) -> dict[date, Typed]:
    view = block.view
    pieces: dict[date, dict[Position, Piece]] = defaultdict(dict)
    for row, role in line.rows.items():
        for column, value in block.entries(row).items():
            if column not in dates:
                continue
            piece, day = Piece(value, role or line.column_roles.get(column, "")), pieces[dates[column]]
            above = view.position(row - 1, column)
            if above in day and _replaces(piece, day[above]) and _is_struck_out(block, row, column):
                found.replaced.add(above)
                del day[above]
            # A cell that is merged over two rows stands in both.
            if piece.role or piece not in day.values():
                day[view.position(row, column)] = piece
    typed = {on: joined(list(day.values()), line.number_codes) for on, day in pieces.items()}
    return {on: Typed(cell, view.sheet.where(next(iter(pieces[on])))) for on, cell in typed.items() if cell}


def _replaces(lower: Piece, upper: Piece) -> bool:
    """Whether both are duties of one form, and not a duty and its place or its hours."""
    return not lower.role and any(test(lower.value) and test(upper.value) for test in (has_times, is_short_code))


def _is_struck_out(block: Block, row: int, column: int) -> bool:
    """Whether the cell above is struck through, and this one is not."""
    return block.view.cell(row - 1, column).is_struck_through and not block.view.cell(row, column).is_struck_through


def _weekly(contract: str) -> float | None:
    """To the quarter hour. A share, or the hours of a month, are none."""
    hours = number(contract) if is_count(contract) else 0
    return round(hours * 4) / 4 if int(hours) in _HOURS_OF_A_WEEK else None


def add_days(line: FoundLine, more: FoundLine) -> list[Problem]:
    """Where both have something for a date, it must be the same. Returns the first clash, if there is one."""
    line.dates |= more.dates
    line.contract = line.contract or more.contract
    for on, typed in more.days.items():
        first = line.days.setdefault(on, typed)
        if name_key(first.text) != name_key(typed.text):
            cause = (
                f"{line.name} has {quoted(typed.text)} on {date_label(on)}, but {quoted(first.text)} in {first.where}"
            )
            remedy = "In a copy, hide or delete what does not count. If they are two people, add an initial to one."
            return [Problem(typed.where, cause, remedy)]
    return []
