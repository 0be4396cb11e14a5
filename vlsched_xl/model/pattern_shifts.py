"""Which shifts the letters D, E and N stand for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product

from .clock import DAY, HOUR, QUARTER
from .codes import Duty
from .requests import part_of_day
from .shift_codes import NamedShift, ShiftCodes
from .shifts import EVENING_FROM, MORNING_FROM, STANDARD_LENGTH, Scheme
from .spelling.sequences import PART_OF_DAY_LETTERS

_HALF_A_DAY = DAY // 2
# A named pattern's twelves may be a site's elevens and thirteens.
_LEEWAY = 2 * HOUR
_MOST_TRIED = 8
_USUAL_MORNING = 6 * HOUR


def letter_of(duty: Duty) -> str:
    """D, E or N."""
    return next(letter for letter, part in PART_OF_DAY_LETTERS.items() if part == part_of_day(duty))


def usual_minutes(letters: Sequence[str]) -> int:
    """Nights with no evenings must be twelves, to go round the clock."""
    return _HALF_A_DAY if "N" in letters and "E" not in letters else STANDARD_LENGTH


def shifts_by_part_of_day(
    letters: Sequence[str], scheme: Scheme, codes: ShiftCodes, minutes: int | None = None
) -> ShiftCodes | None:
    """Where there is a choice: those with that Code, then the daily ones that fit together round the clock."""
    days_worked = Counter(Duty(shift.start, shift.length) for shift in scheme.shifts for _ in shift.weekdays)
    duties = [duty for duty, _ in days_worked.most_common() if not minutes or abs(duty.length - minutes) <= _LEEWAY]
    options = [[NamedShift(letter, duty) for duty in duties if letter_of(duty) == letter] for letter in letters]

    def merit(shifts: Sequence[NamedShift]) -> tuple[int, ...]:
        coded = sum(codes.code_of(duty).upper() == letter for letter, duty in shifts)
        reached = {minute % DAY for _, duty in shifts for minute in range(duty.start, duty.end, QUARTER)}
        daily = sum(days_worked[duty] for _, duty in shifts)
        minutes_paid = sum(duty.length for _, duty in shifts)
        return coded, daily, len(reached), -minutes_paid

    best = max(product(*(own[:_MOST_TRIED] for own in options)), key=merit, default=None)
    return ShiftCodes(best) if best else None


def made_up_shifts(letters: Sequence[str], minutes: int, starts: Iterable[int]) -> ShiftCodes:
    """Shifts of one length that follow each other round the clock, from the morning's among these starts."""
    mornings = [start for start in starts if MORNING_FROM <= start < EVENING_FROM]
    first = min(mornings, key=lambda start: abs(start - _USUAL_MORNING), default=_USUAL_MORNING)
    start_of = {"D": first, "E": first + minutes, "N": first + DAY - minutes}
    return ShiftCodes(tuple(NamedShift(letter, Duty(start_of[letter] % DAY, minutes)) for letter in letters))


def letters_for(duties: Iterable[Duty], codes: ShiftCodes) -> ShiftCodes:
    """The site's codes if it has them all. Else D, E and N, numbered where a part of the day has several shifts."""
    in_order = sorted(duties)
    if all(map(codes.code_of, in_order)):
        return ShiftCodes(tuple(NamedShift(codes.code_of(duty), duty) for duty in in_order))
    named = []
    for duty in in_order:
        alike = [other for other in in_order if letter_of(other) == letter_of(duty)]
        number = str(alike.index(duty) + 1) if len(alike) > 1 else ""
        named.append(NamedShift(letter_of(duty) + number, duty))
    return ShiftCodes(tuple(named))
