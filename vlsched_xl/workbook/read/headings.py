"""Find a list's row of headings, and which column serves for what."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from ...model.spelling.values import Value, name_key
from ..layout import TablePlace
from ..sheet import Cell, Sheet, by_row
from .columns import LISTS, NEEDED, Column
from .contents import heading, is_words, mostly
from .vocabulary import heading_words, is_known

HEADER_SEARCH_ROWS = 60
_SAMPLED_ROWS = 200
_MOST_UNKNOWN_WORDS = 2
# How well a heading names a column: the lower, the better.
_OWN_NAME, _WITHOUT_BRACKETS, _WITH_UNKNOWN_WORDS = 0, 10, 20

Rows = Mapping[int, Mapping[int, Cell]]


class _Claim(NamedTuple):
    """That a column of the sheet is one of ours. The least comes first."""

    cells_misfit: bool
    rank: int
    order: int
    column: int
    name: str


def find_table(sheet: Sheet, kind: str) -> TablePlace | None:
    """None unless the row that fits best has all the columns that are needed."""
    place = best_row(sheet, kind)
    return place if place and not missing_columns(place, kind) else None


def missing_columns(place: TablePlace, kind: str) -> list[str]:
    """Those that a list of this kind cannot do without."""
    return [group[0] for group in NEEDED[kind] if not set(group) & set(place.columns)]


def best_row(sheet: Sheet, kind: str) -> TablePlace | None:
    """The row that looks most like this kind's headings, whether or not it has them all."""
    rows = by_row(sheet.filled())
    places = [TablePlace(row, _columns(rows, row, kind)) for row in islice(rows, HEADER_SEARCH_ROWS)]
    best = max(places, key=lambda place: _fit(rows, place, kind), default=None)
    return best if best and _fit(rows, best, kind) > 0 else None


def _fit(rows: Rows, place: TablePlace, kind: str) -> int:
    """Guard is a heading over names, but beside a name it is someone's job. So the whole row counts."""
    cells, ours = rows[place.header], set(place.columns.values())
    own_names = sum(heading(cells[column].value) == name.lower() for name, column in place.columns.items())
    others = {cell.value for column, cell in cells.items() if column not in ours}
    familiar = sum(bool(words) and all(map(is_known, words)) for words in map(heading_words, others))
    fit = 2 * len(ours) + own_names + familiar
    if ours and not missing_columns(place, kind):
        fit += 1
    if not own_names and _is_amid_data(rows, place):
        fit -= 3
    return fit


def _is_amid_data(rows: Rows, place: TablePlace) -> bool:
    cells = rows[place.header]
    above = {name_key(cell.value) for cell in rows.get(place.header - 1, {}).values()}
    return len(above) >= len(cells) > 1 or not mostly([cell.value for cell in cells.values()], is_words)


def _columns(rows: Rows, header: int, kind: str) -> dict[str, int]:
    found: dict[str, int] = {}
    for claim in sorted(_claims(rows, header, kind)):
        if claim.name not in found and claim.column not in found.values():
            found[claim.name] = claim.column
    return found


def _claims(rows: Rows, header: int, kind: str) -> Iterator[_Claim]:
    for at, title in rows[header].items():
        for order, column in enumerate(LISTS[kind]):
            rank = _rank(title.value, column)
            if rank is None:
                continue
            below = (cells[at].value for row, cells in rows.items() if row > header and at in cells)
            values = list(islice(below, _SAMPLED_ROWS))
            if not column.holds or mostly(values, column.holds):
                yield _Claim(cells_misfit=False, rank=rank, order=order, column=at, name=column.name)
            elif _heading_is_enough(column, rank, is_empty=not values):
                # An empty column gives way to a filled one, unless its heading is ours.
                misfit = bool(values) or rank != _OWN_NAME
                yield _Claim(cells_misfit=misfit, rank=rank, order=order, column=at, name=column.name)


def _heading_is_enough(column: Column, rank: int, is_empty: bool) -> bool:
    """Whether a column is taken although its cells do not bear the heading out."""
    return rank < _WITH_UNKNOWN_WORDS and (is_empty or column.vital or rank == _OWN_NAME)


def _rank(title: Value, column: Column) -> int | None:
    """How well a heading names a column, from 0 for its own name; None if not at all."""
    if name_key(title) == column.name.lower():
        return _OWN_NAME
    whole, main = heading_words(title), heading_words(title, brackets=False)
    for words, base in ((whole, _OWN_NAME), (main, _WITHOUT_BRACKETS)):
        if words and words == heading_words(column.name):
            return base
        for rank, phrase in enumerate(column.phrases, base + 1):
            if phrase.strangers(words) == frozenset():
                return rank
    if column.takes_unknown_words and (strangers := column.phrases[0].strangers(main)):
        unknown = all(word.isalpha() and not is_known(word) for word in strangers)
        return _WITH_UNKNOWN_WORDS if unknown and len(strangers) <= _MOST_UNKNOWN_WORDS else None
    return None
