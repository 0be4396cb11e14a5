"""What a file says of its codes, on any sheet: `E = 07:00-15:00`, or a table of codes and their times."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

from ....model.codes import tidy
from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import word_for
from ....model.spelling.values import DASHES, Value, text
from ...parts import Position
from ...sheet import Sheet
from .. import vocabulary as v
from ..contents import is_count
from .meaning import Meaning, meaning_of
from .pieces import Piece
from .plausibility.legends import Entry, LegendJudge
from .view import View
from .words import START, is_legend_title, is_short_code, role_of, tells_times

# Cells that lie further apart have nothing to do with each other.
_WIDEST_GAP = 6
_BREAK = "break"
_TITLES = v.NOTE | v.SHIFT | v.TIME | {"dienste", "schichten", "turnos"}
_CODE = r"[^\s=:,;|()]"
_NEXT_ENTRY = re.compile(
    rf"""[\n;|•·]
    | ,(?=\ ?{_CODE}{{1,4}}[ =:])
    | (?<![-=:\s])\ +(?=[^\W\d]{_CODE}{{0,11}}\ ?=)  # before each `E =`
    | (?<=[^\s=:])\ {{3,}}(?=\w+\ ?[=:])""",
    re.VERBOSE,
)
_CODE_FIRST = (
    re.compile(r"([^=]{1,24}?) ?= ?(.+)"),
    re.compile(rf"({_CODE}{{1,12}}) ?: (.+)"),
    re.compile(rf"([^\W\d]{_CODE}{{0,11}}?)(?: ?:| [-{DASHES}] | (?=[(0-9A-Z]))(.+)"),
)
_CODE_IN_BRACKETS = re.compile(rf"(.+?) ?\(({_CODE}{{1,12}})\)(.*)")


class LegendReader:
    """`in_use` are the roster's codes, tidied, and `names` the keys of its people. `taken` are its own cells."""

    def __init__(
        self, sheet: Sheet, in_use: Collection[str], names: Collection[str], taken: Collection[Position]
    ) -> None:
        self.sheet = Sheet(sheet.name, {at: cell for at, cell in sheet.cells.items() if at not in taken})
        self.in_use, self.names = in_use, names
        # What cells that are no legend would have made of a code, each with what they are.
        self.passed_over: list[tuple[Meaning, str]] = []

    def meanings(self) -> list[Meaning]:
        """None unless the sheet explains a code that is in use. A legend may have its codes in a row."""
        found = self._plausible(View(self.sheet))
        undescribed = set(self.in_use) - {tidy(meaning.code) for meaning in found}
        across = self._plausible(View(self.sheet, is_turned=True))
        found += [meaning for meaning in across if meaning.is_clear and tidy(meaning.code) in undescribed]
        found = [meaning for meaning in found if meaning.is_clear or tidy(meaning.code) in self.in_use]
        return found if any(tidy(meaning.code) in self.in_use for meaning in found) else []

    def _plausible(self, view: View) -> list[Meaning]:
        read = list(self._in(view))
        judge = LegendJudge([entry for entry in read if isinstance(entry, Entry)], self.in_use, self.names)
        found = []
        for entry in read:
            if not isinstance(entry, Entry):
                found.append(entry)
            elif other := judge.what_else_it_is(entry):
                self.passed_over.append((entry.meaning, other))
            else:
                found.append(entry.meaning)
        return found

    def _is_a_code(self, typed: str) -> bool:
        looks_like_one = is_short_code(typed) and typed[0].isalpha() and typed.isupper() and not word_for(typed)
        return tidy(typed) in self.in_use or looks_like_one

    def _in(self, view: View) -> Iterator[Meaning | Entry]:
        """What one cell says is a meaning. What several say together has yet to be judged."""
        roles: dict[int, str] = {}
        for row in view.rows:
            values = {at: value for at, value in view.values(row).items() if not is_legend_title(value)}
            headings = {at: _BREAK if _heads_breaks(value) else role_of(value) for at, value in values.items()}
            if START in headings.values() or _BREAK in headings.values():
                roles = headings
            plain = {}
            for column, value in values.items():
                entries = list(self._within(value, view.where(row, column)))
                yield from entries
                if not entries and text(value) != "=" and roles.get(column) != _BREAK:
                    plain[column] = Piece(value, roles.get(column, ""))
            for run in _runs(list(plain)):
                yield from self._along(view, row, {column: plain[column] for column in run})

    def _along(self, view: View, row: int, pieces: Mapping[int, Piece]) -> Iterator[Entry]:
        """Each code takes the cells after it; or those before it, if the row ends with one. `pieces` are by column."""
        columns = list(pieces)
        places = self._codes_among(list(pieces.values()))
        codes = [columns[place] for place in places]
        # The columns before the first code, between each two, and after the last.
        between = [columns[one + 1 : other] for one, other in pairwise([-1, *places, len(columns)])]
        come_last = bool(between[0]) and not between[-1]
        for column, (before, after) in zip(codes, pairwise(between), strict=True):
            own = before if come_last else after
            if len(codes) == 1:
                own = [*before, *after]
            meaning = meaning_of(_bare(pieces[column].value), [pieces[at] for at in own], view.where(row, column))
            if meaning.description:
                yield Entry(meaning, view, row, column, own, codes)

    def _codes_among(self, pieces: Sequence[Piece]) -> list[int]:
        """After the first code, a number or a time is no other; nor is the word that follows a code."""
        places: list[int] = []
        for place, (value, role) in enumerate(pieces):
            is_a_figure = bool(places) and (is_count(value) or tells_times(value))
            is_its_name = place - 1 in places and (not is_short_code(value) or bool(word_for(value)))
            if not role and not is_a_figure and not is_its_name and self._is_a_code(_bare(value)):
                places.append(place)
        return places

    def _within(self, value: Value, where: str) -> Iterator[Meaning]:
        """The entries of one cell."""
        if not isinstance(value, str) or tidy(value) in self.in_use:
            return
        title, _, rest = value.partition(":")
        words = v.heading_words(title)
        is_titled = is_legend_title(title) or (bool(words) and words <= _TITLES and tidy(title) not in self.in_use)
        for entry in _NEXT_ENTRY.split(rest if is_titled else value):
            for code, description in _readings(text(entry).strip(" ,.")):
                if self._is_a_code(code):
                    yield meaning_of(code, [Piece(description)], where)
                    break


def _heads_breaks(value: Value) -> bool:
    words = v.heading_words(value)
    return bool(words & {"break", "breaks", "lunch", "pause", "pausa"}) and len(words) <= 2 and not has_times(value)


def _bare(code: Value) -> str:
    return text(code).rstrip(" =:")


def _readings(entry: str) -> Iterator[tuple[str, str]]:
    """What may be the code, and the rest."""
    if match := _CODE_IN_BRACKETS.fullmatch(entry):
        yield match[2], f"{match[1]} {match[3].strip(' :=-')}"
    for match in filter(None, (pattern.fullmatch(entry) for pattern in _CODE_FIRST)):
        yield match[1], match[2]
    if "=" in entry:
        description, _, code = entry.rpartition("=")
        yield code.strip(), description.strip()
    if (found := times_in(entry)) and found.label:
        yield entry[: len(found.label)], entry[len(found.label) :]


def _runs(columns: Sequence[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for column in columns:
        if not runs or column - runs[-1][-1] > _WIDEST_GAP:
            runs.append([])
        runs[-1].append(column)
    return runs
