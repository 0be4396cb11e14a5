"""The last step of reading a roster: ask whether the result can be right, and give the true cause if not."""

from collections.abc import Sequence

from .....model.errors import InputError, Problem
from ....sheet import Book
from ...log import Log
from ..duty_list import ListReader
from ..grid_reader import GridReader
from ..view import View, refuse_unstored
from .layouts import list_of_other_dates, mistaken_layout, our_schedule, unread_layout, why_nothing_was_read
from .lines import fault_in_the_lines, unnamed_duties
from .names import codes_for_names, fault_in_the_names, remark_on_names

Reader = GridReader | ListReader


def check_plausibility(book: Book, readers: Sequence[Reader], log: Log) -> None:
    """Raises `InputError`. A misread layout comes first, as other faults are then only its symptoms."""
    if problem := our_schedule(book):
        raise InputError(problem)
    if problems := list(filter(None, (_misreading(book, reader) for reader in readers))):
        raise InputError(*problems)
    log.problems += [clash for reader in readers for clash in reader.found.clashes]
    if not any(line.days for reader in readers for line in reader.found.people.values()):
        log.problems = _why_it_is_empty(book, readers, log)
    log.raise_problems()
    for reader in readers:
        remark_on_names(reader.found, log)


def _misreading(book: Book, reader: Reader) -> Problem | None:
    if problem := fault_in_the_names(reader.found) or codes_for_names(book, reader.found):
        return unread_layout(reader.found.sheet) or problem
    if isinstance(reader, ListReader):
        return list_of_other_dates(reader.found)
    return mistaken_layout(reader.tables) or fault_in_the_lines(reader.tables)


def _why_it_is_empty(book: Book, readers: Sequence[Reader], log: Log) -> list[Problem]:
    sheets = [reader.found.sheet for reader in readers] or [sheet for sheet in book.sheets if not sheet.hidden]
    tables = [table for reader in readers if isinstance(reader, GridReader) for table in reader.tables]
    has_lines = any(table.lines for table in tables) or any(isinstance(one, ListReader) for one in readers)
    if has_lines and log.problems:
        # The lines were found, and it is their dates that could not be told.
        return log.problems
    if layout := next(filter(None, map(unread_layout, sheets)), None):
        return [layout]
    of_formulas = Log()
    for view in map(View, book.sheets):
        refuse_unstored(view, view.rows, view.columns, of_formulas)
    unnamed = list(filter(None, map(unnamed_duties, tables)))
    return of_formulas.problems or unnamed[:1] or log.problems or [why_nothing_was_read(book, sheets)]
