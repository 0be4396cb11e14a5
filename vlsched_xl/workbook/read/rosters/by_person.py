"""A block whose rows are people, with their duties in the cells."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from ....model.clock import date_label
from ....model.spelling.amounts import number
from ....model.spelling.nobody import is_nobody
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted
from ..contents import is_count
from ..log import Log
from .blocks import Block
from .found import Found, FoundLine, Typed
from .lines import Line
from .pieces import Piece, joined

_HOURS_OF_A_WEEK = range(4, 61)


def read_person(block: Block, line: Line, dates: Mapping[int, date], found: Found, log: Log) -> None:
    """`dates` are by column."""
    view = block.view
    days = _days(block, line, dates)
    if more := [row for row in list(line.rows)[1:] if block.entries(row) and not line.rows[row]]:
        case = f"{view.where(more[0], min(block.entries(more[0])))} ({line.label})"
        log.gather("These were read as a person's second line, and joined to the first", case, most=4)
    if is_nobody(line.label):
        for on, duty in days.items():
            found.assign("", on, duty)
        return
    person = found.person(line.label, line.team)
    if days and not person.dates.isdisjoint(days):
        log.gather("These names stand twice for the same dates, and each was taken as one person", line.label)
    read = FoundLine(line.label, days=days, dates=set(dates.values()), contract=_weekly(line.contract))
    add_days(person, read, log)


def _days(block: Block, line: Line, dates: Mapping[int, date]) -> dict[date, Typed]:
    pieces: dict[date, list[Piece]] = defaultdict(list)
    places: dict[date, str] = {}
    for row, role in line.rows.items():
        for column, value in block.entries(row).items():
            piece = Piece(value, role or line.column_roles.get(column, ""))
            # A cell that is merged over two rows stands in both.
            if column in dates and (piece.role or piece not in pieces[dates[column]]):
                pieces[dates[column]].append(piece)
                places.setdefault(dates[column], block.view.where(row, column))
    return {on: Typed(typed, places[on]) for on, parts in pieces.items() if (typed := joined(parts))}


def _weekly(contract: str) -> float | None:
    """To the quarter hour. A share, or the hours of a month, are none."""
    hours = number(contract) if is_count(contract) else 0
    return round(hours * 4) / 4 if int(hours) in _HOURS_OF_A_WEEK else None


def add_days(line: FoundLine, more: FoundLine, log: Log) -> None:
    """Where both have something for a date, it must be the same."""
    line.dates |= more.dates
    line.contract = line.contract or more.contract
    for on, typed in more.days.items():
        first = line.days.setdefault(on, typed)
        if name_key(first.text) != name_key(typed.text):
            cause = (
                f"{line.name} has {quoted(typed.text)} on {date_label(on)}, but {quoted(first.text)} in {first.where}"
            )
            remedy = "In a copy, hide or delete what does not count. If they are two people, add an initial to one."
            log.fault(typed.where, cause, remedy)
            return
