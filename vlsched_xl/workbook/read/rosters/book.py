"""Find the roster in a file, on however many sheets, and put it together."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from ....model.clock import day_label
from ....model.errors import InputError
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted, some_of
from ....model.spelling.words import word_set, words_in
from ....model.typed.roster import dates_between
from ...layout import HISTORY, LEAVE, POSTS, REQUESTS, REQUIREMENTS, SETTINGS
from ...sheet import Book, Sheet
from ..lists.roster import MOST_DAYS
from ..log import Log
from ..sheet_kinds import is_called
from ..vocabulary import heading_words
from .axes import Certainty
from .by_person import add_days
from .dating import Dater
from .duty_list import ListReader
from .found import Found
from .grid import Grid, grid_on
from .grid_reader import GridReader
from .list_columns import ListColumns, list_columns
from .looks import on_looks
from .plausibility.check import check_plausibility
from .view import View

_NOT_WORKED = word_set(
    "availability available unavailability preferences template example sample draft old backup verfugbarkeit "
    "verfugbarkeiten wunschplan vorlage muster beispiel entwurf alt disponibilidad ejemplo borrador disponibilite "
    "disponibilites modele exemple brouillon"
)
_PLAIN_LAYOUT = (
    "This plain layout is always read: Name in A1, the dates from B1 to the right, and below them a row for each "
    "person, with the name and then a code or times such as 07:00-15:00 under each date."
)


@dataclass(frozen=True)
class TheirRoster:
    # All the sheets' lines and dates together.
    whole: Found
    by_sheet: Sequence[Found]
    # True where it has weekdays and no dates.
    is_undated: bool


class _Rank(NamedTuple):
    """Only the sheets that compare highest hold the roster."""

    has_words: bool
    has_dates: bool


def read_roster_book(book: Book, today: date, log: Log) -> TheirRoster:
    """Raises `InputError` if it holds none, or if any of it cannot be told. That shows a layout that can be."""
    try:
        return _read(book, today, log)
    except InputError as error:
        *others, last = error.problems
        raise InputError(*others, replace(last, remedy=f"{last.remedy} {_PLAIN_LAYOUT}")) from None


def _read(book: Book, today: date, log: Log) -> TheirRoster:
    shapes = _shapes(book, log)
    dater = Dater(book.name, today, log)
    known = {key for shape in shapes.values() if isinstance(shape, Grid) for key in shape.with_duties}
    readers = [
        GridReader(shape, known, log) if isinstance(shape, Grid) else ListReader(View(sheet), shape, log)
        for sheet, shape in shapes.items()
    ]
    by_sheet = [reader.read(dater) for reader in readers]
    check_plausibility(book, readers, log)
    log.notes += [note for found in by_sheet for note in on_looks(found)]
    by_sheet = [found for found in by_sheet if any(line.days for line in found.people.values())]
    whole = _together(by_sheet, log)
    _check_dates(whole, book, log)
    _remark_on_spellings(whole, log)
    log.raise_problems()
    return TheirRoster(whole, by_sheet, dater.is_undated)


def _shapes(book: Book, log: Log) -> dict[Sheet, Grid | ListColumns]:
    """The sheets that hold the roster. Tables of weekdays or of hours count only where nothing better is found."""
    if hidden := [quoted(sheet.name) for sheet in book.sheets if sheet.hidden and sheet.filled()]:
        log.notes.append(f"These sheets are hidden, so no duties were read from them: {some_of(hidden)}.")
    sheets = [sheet for sheet in book.sheets if not sheet.hidden and sheet.filled()]
    sheets = [sheet for sheet in sheets if not _is_named_as_no_roster(sheet)] or sheets
    shapes = {sheet: shape for sheet in sheets if (shape := _shape(sheet))}
    best = max(map(_rank, shapes.values()), default=None)
    return {sheet: shape for sheet, shape in shapes.items() if _rank(shape) == best}


def _rank(shape: Grid | ListColumns) -> _Rank:
    if isinstance(shape, ListColumns):
        return _Rank(has_words=True, has_dates=True)
    return _Rank(has_words=not shape.is_in_numbers, has_dates=shape.certainty > Certainty.WEEKDAYS_ALONE)


def _is_named_as_no_roster(sheet: Sheet) -> bool:
    is_named_so = name_key(sheet.name) in map(name_key, (REQUIREMENTS, POSTS, SETTINGS, REQUESTS, HISTORY))
    is_not_worked = bool(heading_words(sheet.name) & _NOT_WORKED)
    return is_named_so or is_not_worked or is_called(sheet, LEAVE) or is_called(sheet, REQUESTS)


def _shape(sheet: Sheet) -> Grid | ListColumns | None:
    """A list that is in order of date looks like dates down the side."""
    grid = grid_on(sheet)
    if grid and not grid.view.is_turned and grid.certainty > Certainty.WEEKDAYS_ALONE:
        return grid
    columns = list_columns(View(sheet))
    return columns if columns and columns.names_a_duty else grid or columns


def _together(by_sheet: Sequence[Found], log: Log) -> Found:
    whole = Found(by_sheet[0].sheet, layout="; ".join(dict.fromkeys(found.layout for found in by_sheet)))
    for found in by_sheet:
        for line in found.people.values():
            log.problems += add_days(whole.person(line.name, line.team), line)
        for line in found.open_lines:
            for on, typed in line.days.items():
                whole.assign("", on, typed)
        whole.dates |= found.dates
        whole.explained += found.explained
    return whole


def _check_dates(whole: Found, book: Book, log: Log) -> None:
    first, last = min(whole.dates), max(whole.dates)
    if (last - first).days >= MOST_DAYS:
        cause = f"its dates run from {first} to {last}, which is over {MOST_DAYS} days"
        log.fault(book.name, cause, "In a copy, correct the date that is wrong, or delete the oldest part.")
    elif missing := [day_label(on) for on in dates_between(first, last) if on not in whole.dates]:
        log.notes.append(f"These dates are not in the roster, so everyone is off on them: {some_of(missing, 6)}.")


def _remark_on_spellings(whole: Found, log: Log) -> None:
    by_words: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for line in whole.people.values():
        by_words[tuple(sorted(words_in(line.name)))].append(quoted(line.name))
    for names in (names for names in by_words.values() if len(names) > 1):
        log.gather("These names are nearly the same, but count as different people", " and ".join(names))
