"""How people write a rotation: `DDNN----`, or `D12 D12 N12 N12 OFF OFF OFF OFF`."""

import re
from collections.abc import Collection

from ..clock import WEEK_DAYS
from ..codes import OFF, TRAINING
from ..errors import Unreadable, did_you_mean
from ..named_patterns import DAY_OFF_SIGN, DESIGNED_RING, NAMED_PATTERNS
from ..shifts import DAYS, EVENINGS, NIGHTS
from .values import PLAIN_DASHES
from .wording import quoted

PART_OF_DAY_LETTERS = {"D": DAYS, "E": EVENINGS, "N": NIGHTS}
MOST_WEEKS = 26
_BETWEEN_SEQUENCES = ";"
_BETWEEN_DAYS = r"[\s,/|]+"
_NAMES = (*(pattern.name for pattern in NAMED_PATTERNS), DESIGNED_RING)
# Typing two hyphens can give this one.
_LONG_DASH = "—"


def read_sequences(typed: str, shifts: Collection[str], has_codes: bool) -> list[list[str]]:
    """Each day as one of `shifts`, TRG or the sign for a day off. Teams with other sequences follow semicolons."""
    if _LONG_DASH in typed:
        cause = f"the long dash in {quoted(typed)} could be one day off or two"
        raise Unreadable(cause, "Type - for each day off. If the spreadsheet joins them, put spaces between the days.")
    meanings = {OFF: DAY_OFF_SIGN, DAY_OFF_SIGN: DAY_OFF_SIGN, TRAINING: TRAINING}
    meanings |= {shift.upper(): shift for shift in shifts}
    sequences = []
    for part in typed.translate(PLAIN_DASHES).upper().split(_BETWEEN_SEQUENCES):
        words = [word for chunk in re.split(_BETWEEN_DAYS, part) for word in _words_in(chunk, meanings)]
        if unknown := next((word for word in words if word not in meanings), ""):
            raise _unknown(typed, unknown, shifts, has_codes)
        if words:
            sequences.append([meanings[word] for word in words])
    _check(typed, sequences)
    return sequences


def _words_in(chunk: str, known: Collection[str]) -> list[str]:
    """The longest word that fits comes first, so that LD is not read as L and D."""
    longest_first = sorted(known, key=len, reverse=True)
    return re.findall("|".join([*map(re.escape, longest_first), "."]), chunk)


def _unknown(typed: str, word: str, shifts: Collection[str], has_codes: bool) -> Unreadable:
    letters = f"the Codes on Shifts ({', '.join(shifts)})" if has_codes else "D, E and N for day, evening and night"
    remedy = f"Write a sequence with {letters}, and - for each day off. Or type one of: {', '.join(_NAMES)}."
    cause = f"{quoted(typed)} is not the name of a pattern, and {quoted(word)} in it is no shift"
    return Unreadable(cause, did_you_mean(typed, _NAMES) + remedy)


def _check(typed: str, sequences: list[list[str]]) -> None:
    lengths = sorted({len(sequence) for sequence in sequences})
    if not sequences or any(set(sequence) <= {DAY_OFF_SIGN, TRAINING} for sequence in sequences):
        raise Unreadable(f"{quoted(typed)} has no shift in it", "Type a sequence such as DDNN----.")
    if len(lengths) > 1:
        cause = f"its sequences have {lengths[0]} and {lengths[-1]} days"
        raise Unreadable(cause, "Give them all one length, by repeating the shorter if need be.")
    if lengths[0] > MOST_WEEKS * WEEK_DAYS:
        cause = f"it has {lengths[0]} days, and the most is {MOST_WEEKS * WEEK_DAYS}"
        raise Unreadable(cause, "Type the sequence once: it repeats by itself.")
    if any(DAY_OFF_SIGN not in sequence for sequence in sequences):
        raise Unreadable(f"{quoted(typed)} has no day off", "Type - for each day off, as in DDNN----.")
