"""Whether the cells beside a code explain it, or only happen to stand there."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, takewhile
from typing import NamedTuple

from .....model.codes import tidy
from .....model.spelling.day_marks import day_mark
from .....model.spelling.meanings import word_for
from .....model.spelling.months import years_in
from .....model.spelling.values import Value, name_key, text
from ... import vocabulary as v
from ...contents import is_words
from ..looks import fill_of
from ..meaning import Meaning
from ..view import View
from ..words import is_legend_title, is_like_an_entry, is_weekday, tells_times

_COLOUR_KEY, _ROSTER, _LABELS = "a key to colours", "part of a roster", "a list of labels"


@dataclass(frozen=True)
class Entry:
    """A code in one cell, and what the cells beside it would make it mean."""

    meaning: Meaning
    view: View
    row: int
    column: int
    # The columns of those cells, and those of all the codes that stand in the same stretch of the row.
    beside: Sequence[int]
    codes: Sequence[int]

    def value(self, column: int) -> Value:
        return self.view.cell(self.row, column).value


class _Column(NamedTuple):
    """What a column holds, from the top of a table to its foot."""

    is_titled: bool
    is_of_a_day: bool
    repeats_codes: bool


class LegendJudge:
    """`entries` are all those of one view, `in_use` the roster's tidied codes, and `names` the keys of its people."""

    def __init__(self, entries: Sequence[Entry], in_use: Collection[str], names: Collection[str]) -> None:
        self.in_use, self.names = in_use, names
        self._in_a_column = Counter(entry.column for entry in entries)
        self._by_place = {(entry.row, entry.column): entry.meaning for entry in entries}
        # By row and column.
        self._columns: dict[tuple[int, int], _Column] = {}

    def what_else_it_is(self, entry: Entry) -> str:
        """Empty if it is part of a legend."""
        if len({text(entry.value(column)) for column in entry.codes}) < len(entry.codes):
            return _ROSTER
        is_titled = self._column(entry, entry.column).is_titled
        if not is_titled and self._is_in_a_roster(entry):
            return _ROSTER
        if _is_in_a_colour_key(entry):
            return _COLOUR_KEY
        is_alone = self._in_a_column[entry.column] == 1
        return _LABELS if is_alone and self._is_among_labels(entry, is_titled) else ""

    def _is_in_a_roster(self, entry: Entry) -> bool:
        """It follows a person's name, or stands under a day, or in a column where the codes come again and again."""
        before = takewhile(lambda at: not entry.view.cell(entry.row, at).blank, count(entry.column - 1, -1))
        people = [value for value in map(entry.value, before) if name_key(value) in self.names]
        if any(is_words(name) and not is_like_an_entry(name) for name in people):
            return True
        own = self._column(entry, entry.column)
        return own.repeats_codes or (
            own.is_of_a_day and any(self._column(entry, at).is_of_a_day for at in entry.beside)
        )

    def _is_among_labels(self, entry: Entry, is_titled: bool) -> bool:
        """For an entry that has none under or over it. It may stand in a list of choices, such as `E, L, N, Off`."""
        word = entry.meaning.word
        if len(entry.codes) > 1:
            stretch = map(entry.value, range(min(entry.codes), max(entry.codes) + 1))
            shifts = [cell for cell in stretch if tidy(text(cell)) in self.in_use and not word_for(cell)]
            explained = sum((entry.row, column) in self._by_place for column in entry.codes)
            if word:
                return 2 * explained <= len(entry.codes) or len(shifts) > len(entry.codes) or _is_another_word(entry)
            return 2 * explained < len(entry.codes)
        labels = [value for value in map(entry.value, entry.beside) if is_words(value) and not tells_times(value)]
        has_strays = len(labels) > 1 and not all(map(word_for, labels))
        return bool(word) and not is_titled and (has_strays or _is_another_word(entry))

    def _column(self, entry: Entry, column: int) -> _Column:
        if (entry.row, column) not in self._columns:
            view = entry.view
            up, down = (list(takewhile(view.rows.__contains__, count(entry.row, way))) for way in (-1, 1))
            rows = range(up[-1], down[-1] + 1)
            values = view.down(column, rows)
            meanings = [self._by_place[row, column] for row in rows if (row, column) in self._by_place]
            found = _Column(
                is_titled=any(map(_heads_codes, values)),
                is_of_a_day=any(map(_heads_a_day, values)),
                repeats_codes=_come_again_and_again(meanings),
            )
            self._columns |= {(row, column): found for row in rows}
        return self._columns[entry.row, column]


def _is_another_word(entry: Entry) -> bool:
    """Off does not mean Sick because it stands next to it."""
    return word_for(entry.meaning.code) not in ("", entry.meaning.word)


def _come_again_and_again(meanings: Sequence[Meaning]) -> bool:
    """A legend names each code once, though the whole of it may be repeated beside each week."""
    codes = [tidy(meaning.code) for meaning in meanings]
    are_constant = len({(code, one.description) for code, one in zip(codes, meanings, strict=True)}) == len(set(codes))
    are_copies = are_constant and all(one != other for one, other in pairwise(codes))
    return 3 * len(set(codes)) <= 2 * len(codes) and not are_copies


def _heads_codes(heading: Value) -> bool:
    words = v.heading_words(heading)
    return is_legend_title(heading) or bool(words and words <= v.SHIFT | v.KIND | {"abbreviation", "symbol"})


def _heads_a_day(heading: Value) -> bool:
    mark = day_mark(heading)
    is_a_year = text(heading).isdigit() and bool(years_in(heading))
    return is_a_year or bool(mark and mark.month) or (is_weekday(heading) and len(text(heading)) > 2)


def _is_in_a_colour_key(entry: Entry) -> bool:
    """Each label has a colour of its own. In a legend, what explains a code has its colour, or that of the others."""
    view, own = entry.view, _colour(entry.view, entry.row, entry.column)
    telling = [at for at in entry.beside if word_for(entry.value(at)) or tells_times(entry.value(at))]
    for column in telling:
        others = [_colour(view, entry.row, at) for at in view.rows[entry.row] if at != column]
        others += [_colour(view, row, column) for row in (entry.row - 1, entry.row + 1)]
        if not own or _colour(view, entry.row, column) in (None, *others):
            return False
    return bool(telling)


def _colour(view: View, row: int, column: int) -> str | None:
    """A label's fill, or that of an empty cell on its left."""
    top, left = view.position(row, column)
    if view.cell(row, column).blank:
        return None
    swatch = view.sheet[top, left - 1]
    return fill_of(view.sheet[top, left]) or (fill_of(swatch) if swatch.blank else None)
