"""Days of the week as timetables abbreviate them: `MWF`, `MTWRF`, `L-V`, `12345` or `1111100`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ..clock import EVERY_DAY, SUNDAY
from ..errors import Unreadable
from .days import days_from_to, weekdays
from .values import Value, folded
from .wording import quoted

Days = tuple[int, ...]
# Each day's initials, from Monday.
Alphabet = Sequence[Sequence[str]]


def _alphabet(initials: str) -> Alphabet:
    return [day.split() for day in initials.split(",")]


_ENGLISH = _alphabet("m mo, t tu, w we, t r th h, f fr, s sa, s u su")
_ENGLISH_WITH_T_FOR_TUESDAY = _alphabet("m mo, t tu, w we, r th h, f fr, s sa, s u su")
_OTHERS = (
    _alphabet("l lu, m ma, x m mi me, j ju je, v vi ve, s sa, d do di"),
    _alphabet("m mo, d di, m mi, d do, f fr, s sa, s so"),
)
_SUNDAY_FIRST = (SUNDAY, *range(SUNDAY))
_FEWEST_FOR_A_RUN = 3
_MASK = re.compile(r"[a-z1-7._-]{7}")


def listed_days(value: Value, neighbours: Iterable[Value] = ()) -> Days:
    """A cell that is known to hold days: their names, their initials, or their numbers with Monday as 1."""
    neighbours = list(neighbours)
    try:
        return weekdays(value, neighbours)
    except Unreadable:
        if found := by_numbers(value) or by_initials(value, neighbours):
            return found
        raise


def by_numbers(value: Value) -> Days:
    """None for a single digit, which could as well be how many days."""
    typed = folded(value)
    if re.fullmatch("[01]{7}", typed):
        return tuple(day for day in EVERY_DAY if typed[day] == "1")
    if match := re.fullmatch("([1-7]) ?- ?([1-7])", typed):
        return days_from_to(int(match[1]) - 1, int(match[2]) - 1)
    if not isinstance(value, str) and not typed.isdigit():
        return ()
    is_a_mask = _MASK.fullmatch(typed)
    digits = re.sub("[._-]" if is_a_mask else "[,;/ ]", "", typed)
    if (len(digits) > 1 or is_a_mask) and re.fullmatch("1?2?3?4?5?6?7?", digits):
        return tuple(int(digit) - 1 for digit in digits)
    return ()


def by_initials(value: Value, neighbours: Iterable[Value] = ()) -> Days:
    """T and S are told by their place among the others; where that leaves a doubt, the cell is refused."""
    typed = folded(value)
    if not isinstance(value, str) or not re.fullmatch("[a-z,;/&+._ -]{1,27}", typed):
        return ()
    readings = _readings(typed, _english_beside([value, *neighbours]))
    if not readings and len(typed) >= _FEWEST_FOR_A_RUN:
        readings = {days for alphabet in _OTHERS for days in _readings(typed, alphabet)}
    if len(readings) > 1 or typed == "mf":
        raise Unreadable(f"{quoted(value)} could mean more than one set of days", "Type days such as Tue, Thu or Sat.")
    return next(iter(readings), ())


def _english_beside(cells: Iterable[Value]) -> Alphabet:
    """Where Thursday is R or Th, T is Tuesday."""
    has_thursday = any(re.fullmatch(r"[mtwfsau,/ -]*(r|th)[fsau,/ -]*", folded(cell)) for cell in cells)
    return _ENGLISH_WITH_T_FOR_TUESDAY if has_thursday else _ENGLISH


def days_in_order(initials: Sequence[str]) -> Days:
    """The day for each of a row of headings such as M, T, W, Th; none unless just one run of days fits them."""
    marks = [folded(initial) for initial in initials]
    runs = (week[first : first + len(marks)] for week in (EVERY_DAY, _SUNDAY_FIRST) for first in EVERY_DAY)
    fitting = {
        days
        for days in runs
        for alphabet in (_ENGLISH, *_OTHERS)
        if len(days) == len(marks) and all(mark in alphabet[day] for mark, day in zip(marks, days, strict=True))
    }
    return fitting.pop() if len(fitting) == 1 else ()


def days_with_initial(initial: str) -> frozenset[int]:
    """In any of the languages."""
    return frozenset(day for alphabet in (_ENGLISH, *_OTHERS) for day in _days_with(initial, alphabet))


def _readings(typed: str, alphabet: Alphabet) -> set[Days]:
    if _is_a_mask_in(typed, alphabet):
        days = tuple(day for day in EVERY_DAY if typed[day].isalpha())
        return {days} if days else set()
    if match := re.fullmatch("([a-z]{1,2}) ?- ?([a-z]{1,2})", typed):
        firsts, lasts = _days_with(match[1], alphabet), _days_with(match[2], alphabet)
        return {days_from_to(first, last) for first in firsts for last in lasts}
    return _as_a_list(re.sub("[^a-z]", "", typed), alphabet)


def _is_a_mask_in(typed: str, alphabet: Alphabet) -> bool:
    """Such as `M.W.F..`, with a place for each day."""
    if not _MASK.fullmatch(typed):
        return False
    return all(mark in "._-" or mark in initials for mark, initials in zip(typed, alphabet, strict=True))


def _days_with(initial: str, alphabet: Alphabet) -> list[int]:
    return [day for day in EVERY_DAY if initial in alphabet[day]]


def _as_a_list(letters: str, alphabet: Alphabet) -> set[Days]:
    """A reading that makes a run of days beats the others."""
    found = set(_in_order(letters, alphabet, EVERY_DAY)) or set(_in_order(letters, alphabet, _SUNDAY_FIRST))
    runs = {days for days in found if len(days) >= _FEWEST_FOR_A_RUN and days[-1] - days[0] == len(days) - 1}
    return {tuple(sorted(days)) for days in runs or found if days}


def _in_order(letters: str, alphabet: Alphabet, days: Days) -> Iterator[Days]:
    """Every way to read the letters as some of these days, in their order."""
    if not letters:
        yield ()
    for place, day in enumerate(days):
        for mark in alphabet[day]:
            if letters.startswith(mark):
                yield from ((day, *rest) for rest in _in_order(letters[len(mark) :], alphabet, days[place + 1 :]))
