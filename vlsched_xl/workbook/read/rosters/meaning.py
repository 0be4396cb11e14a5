"""What the words and times beside a code say that it means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ....model.codes import LEAVE, OFF, SICK, TRAINING
from ....model.spelling.duties import Times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.months import month_named
from ....model.spelling.times import any_time
from ....model.spelling.values import text
from ....model.spelling.words import words_in
from ..contents import is_words
from ..log import fits
from .pieces import Piece, lasting, time_span
from .words import HOURS, is_lone_time

_MEANS = {OFF: "off", LEAVE: "leave", SICK: "sick", TRAINING: "training"}


@dataclass(frozen=True)
class Meaning:
    code: str
    # As the legend words it.
    description: str
    # The cell of the code there; empty if no legend gave the meaning.
    where: str
    times: Times | None = None
    word: str = ""

    @property
    def is_clear(self) -> bool:
        return bool(self.times or self.word)

    @property
    def spelt(self) -> str:
        """Its times, or its word under Means; empty if it has neither."""
        return self.times.spelt if self.times else _MEANS.get(self.word, "")


def meaning_of(code: str, pieces: Sequence[Piece], where: str) -> Meaning:
    """Times count only if there is one pair, and no word such as `on call` beside them."""
    words = [text(piece.value) for piece in pieces if _is_words(piece)]
    description = " ".join([*words, _span(pieces)]).strip()
    found = times_in(description)
    # `Day off (weekend)` is a day off. `Late 14-22 (rest at 18)` is not.
    phrases = [*words, found.label] if found else [*words, *re.split(r"[(),/]| - ", description)]
    if len(meant := set(map(word_for, phrases)) - {""}) == 1:
        return Meaning(code, description, where, word=meant.pop())
    if found and len(found.times) == 1 and not casts_doubt(found.label) and not _names_a_month(found.label):
        return Meaning(code, description, where, times=found.times[0])
    return Meaning(code, description, where)


def _names_a_month(label: str) -> bool:
    """`May 10-13` are days, and not hours."""
    return any(map(month_named, words_in(label)))


def _is_a_time(piece: Piece) -> bool:
    return fits(any_time, piece.value) if piece.role else is_lone_time(piece.value)


def _is_words(piece: Piece) -> bool:
    return is_words(piece.value) and not _is_a_time(piece) and any(map(str.isalnum, text(piece.value)))


def _span(pieces: Sequence[Piece]) -> str:
    """From two times, or from a start and a length."""
    times = [piece.value for piece in pieces if _is_a_time(piece) and piece.role != HOURS]
    if len(times) > 1:
        return time_span(times[0], times[1])
    lengths = [piece.value for piece in pieces if piece.role == HOURS]
    return lasting(times[0], lengths[0]) if times and lengths else ""
