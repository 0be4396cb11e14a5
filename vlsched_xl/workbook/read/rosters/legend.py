"""What a file says of its codes, on any sheet: `E = 07:00-15:00`, or a table of codes and their times."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ....model import spelling
from ....model.clock import DAY, HOUR, clock
from ....model.codes import tidy
from ....model.errors import Unreadable
from ....model.spelling import DASHES, Value, text
from ....model.spelling.duties import Times, has_times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.times import any_time
from ...parts import Position
from ...sheet import Sheet
from ..contents import is_count
from ..log import fits
from .pieces import Piece, joined
from .view import View
from .words import END, HOURS, START, is_legend_title, is_lone_time, is_short_code, role_of

_WIDEST_GAP = 6
_CODE = r"[^\s=:,;|()]{1,12}"
# Before each `E =`, and between the parts of a list.
_NEXT_ENTRY = re.compile(
    rf"[\n;|•·]|,(?= ?[^\s=:,]{{1,4}}[ =:])|(?<![-=:\s]) +(?=[^\s=:,;|()0-9]{_CODE}? ?=)|(?<=\S) {{3,}}(?=\S)".replace(
        "{1,12}?", "{0,11}"
    )
)
_CODE_FIRST = re.compile(
    rf"([^=]{{1,24}}?) ?= ?(.+)|({_CODE}?)(?: ?: | ?:(?=[^0-9])| [-{DASHES}] | (?=[(0-9A-Z]))(.+)|([^\W\d]{{1,4}}):(.+)"
)
_CODE_IN_BRACKETS = re.compile(rf"(.+?) ?\(({_CODE})\)(.*)")
_TITLE = re.compile(r"([^\W\d][\w ]*?) ?: ?(.+)", re.DOTALL)


@dataclass(frozen=True)
class Meaning:
    code: str
    # As the legend words it.
    description: str
    where: str
    times: Times | None = None
    word: str = ""

    @property
    def is_clear(self) -> bool:
        return bool(self.times or self.word)


def meaning_of(code: str, pieces: Sequence[Piece], where: str) -> Meaning:
    """Times count only if there is one pair, and no word such as `on call` beside them."""
    words = [text(piece.value) for piece in pieces if _is_words(piece)]
    timed = joined([piece for piece in _with_an_end(pieces) if not _is_words(piece)])
    description = " ".join([*words, timed]).strip()
    found = times_in(description)
    phrases = [*words, *re.split(r"[(),/]| - ", found.label if found else description)]
    meant = set(filter(None, map(word_for, phrases)))
    if len(meant) == 1 and (not found or word_for(found.label) or any(map(word_for, words))):
        return Meaning(code, description, where, word=meant.pop())
    is_sure = found and len(found.times) == 1 and not casts_doubt(found.label)
    return Meaning(code, description, where, times=found.times[0] if found and is_sure else None)


def _is_words(piece: Piece) -> bool:
    is_a_time = is_lone_time(piece.value) or (bool(piece.role) and fits(any_time, piece.value))
    return (
        isinstance(piece.value, str)
        and not is_count(piece.value)
        and not is_a_time
        and piece.value.strip(DASHES + "- ") != ""
    )


def _with_an_end(pieces: Sequence[Piece]) -> list[Piece]:
    """A start and a length give one. Other numbers say nothing."""
    by_role = {piece.role: piece.value for piece in reversed(pieces)}
    if START in by_role and HOURS in by_role and END not in by_role:
        with suppress(Unreadable):
            start, length = any_time(by_role[START]), spelling.duration(by_role[HOURS], low=1, high=DAY / HOUR)
            return [Piece(clock(start), START), Piece(clock(start + length), END)]
    times = [piece for piece in pieces if piece.role in (START, END) or (not piece.role and is_lone_time(piece.value))]
    return times[:2] if len(times) > 1 and all(fits(any_time, piece.value) for piece in times[:2]) else []


class LegendReader:
    """`in_use` are the roster's codes, tidied. `taken` are the cells of the roster itself."""

    def __init__(self, sheet: Sheet, in_use: Collection[str], taken: Collection[Position]) -> None:
        self.sheet = Sheet(sheet.name, {at: cell for at, cell in sheet.cells.items() if at not in taken})
        self.in_use = in_use

    def meanings(self) -> list[Meaning]:
        """None unless the sheet explains a code that is in use. A legend may run across, with the codes in a row."""
        found = list(self._in(View(self.sheet)))
        described = {tidy(meaning.code) for meaning in found}
        across = self._in(View(self.sheet, is_turned=True))
        found += [
            one for one in across if one.is_clear and tidy(one.code) in self.in_use and tidy(one.code) not in described
        ]
        found = [meaning for meaning in found if meaning.is_clear or tidy(meaning.code) in self.in_use]
        return found if any(tidy(meaning.code) in self.in_use for meaning in found) else []

    def _is_a_code(self, value: Value, is_first: bool = True) -> bool:
        typed = text(value).rstrip(" =:") if not is_lone_time(value) or is_first else ""
        if tidy(typed) in self.in_use:
            return is_first or not (is_count(value) or word_for(typed) or has_times(typed))
        return is_short_code(typed) and typed[0].isalpha() and typed.isupper() and not word_for(typed)

    def _in(self, view: View) -> Iterator[Meaning]:
        roles: dict[int, str] = {}
        for row in view.rows:
            values = {
                at: value for at, value in view.values(row).items() if not is_legend_title(value) and text(value) != "="
            }
            headings = {column: role_of(value) for column, value in values.items()}
            if START in headings.values():
                roles = headings
            for column, value in values.items():
                yield from self._within(value, view.where(row, column))
            # Cells that lie well apart have nothing to do with each other.
            for run in _runs(list(values)):
                yield from self._along([Piece(values[at], roles.get(at, "")) for at in run], view.where(row, run[0]))

    def _along(self, pieces: Sequence[Piece], where: str) -> Iterator[Meaning]:
        """Each code takes the cells after it; or those before it, if the row ends with one."""
        codes: list[int] = []
        for place, piece in enumerate(pieces):
            follows_a_code = bool(codes) and codes[-1] == place - 1
            is_its_name = follows_a_code and not is_short_code(piece.value)
            if not piece.role and not is_its_name and self._is_a_code(piece.value, is_first=not codes):
                codes.append(place)
        if not codes:
            return
        comes_last = codes[-1] == len(pieces) - 1 and codes[0] > 0
        bounds = (
            zip([-1, *codes], codes, strict=False) if comes_last else zip(codes, [*codes[1:], len(pieces)], strict=True)
        )
        for place, (after, before) in zip(codes, bounds, strict=True):
            own = pieces[0 if len(codes) == 1 else after + 1 : before]
            own = [piece for piece in own if piece is not pieces[place] and not self._is_an_entry(piece.value)]
            meaning = meaning_of(text(pieces[place].value).rstrip(" =:"), own, where)
            if meaning.description:
                yield meaning

    def _is_an_entry(self, value: Value) -> bool:
        return any(self._within(value, ""))

    def _within(self, value: Value, where: str) -> Iterator[Meaning]:
        """The entries of one cell."""
        if not isinstance(value, str):
            return
        titled = _TITLE.fullmatch(value.strip())
        is_titled = titled and (
            is_legend_title(titled[1]) or titled[1].casefold() in ("shifts", "note", "dienste", "turnos")
        )
        for entry in map(text, _NEXT_ENTRY.split(titled[2] if titled and is_titled else value)):
            for code, description in _readings(entry.strip(" ,.")):
                if (
                    self._is_a_code(code)
                    and not is_lone_time(code)
                    and (not code.isdigit() or "=" in entry or ": " in entry)
                ):
                    yield meaning_of(code, [Piece(description)], where)
                    break


def _readings(entry: str) -> Iterator[tuple[str, str]]:
    """What may be the code, and the rest."""
    if match := _CODE_FIRST.fullmatch(entry):
        code, description = (part for part in match.groups() if part)
        yield code, description
    if match := _CODE_IN_BRACKETS.fullmatch(entry):
        yield match[2], f"{match[1]} {match[3].strip(' :=-')}"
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
