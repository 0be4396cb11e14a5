"""Times of day as people type them and as spreadsheets store them."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ..clock import DAY, HOUR, NOON, QUARTER, clock, hours
from ..errors import Unreadable
from .values import Value, folded
from .wording import quoted

# Turns a bare number into minutes, or into None where it cannot be a time.
Notation = Callable[[float], float | None]

_WORDS = {
    **dict.fromkeys(["noon", "midday", "midi", "mittag", "mediodia", "12 noon"], NOON),
    **dict.fromkeys(["midnight", "minuit", "mitternacht", "medianoche", "12 midnight"], 0),
}
_CLOCK = re.compile(
    r"([0-9]{1,2}?)(?:(?:[:.]| ?h ?)?([0-5][0-9]))?(?::([0-5][0-9](?:\.[0-9]+)?))? ?"
    r"(?:([ap])\.? ?m?\.?|h|hrs?|uhr)?"
)
_RANGE = re.compile(r"(.+?) ?(?:-| to | until | bis | a ) ?(.+)")
_ALL_WEEK = re.compile(r"24(?: ?h)? ?[/x×] ?7(?:[/x]365)?|24h/24,? (?:et )?7j/7")
_ALL_DAY = re.compile(
    r"(?:open )?24[ -]?(?:hours?|stunden|std\.?|horas|heures)(?: a day)?|24h?/24|h24|all[ -]day|a?round[ -]the[ -]clock"
    r"|ganztags|ganztagig|rund um die uhr|todo el dia|toute la journee"
)


def _day_fraction(value: float) -> float | None:
    return value * DAY if value < 2 else None


def _hhmm(value: float) -> float | None:
    return value // 100 * HOUR + value % 100 if value % 100 < HOUR and value % 1 == 0 else None


def _hours_dot_minutes(value: float) -> float | None:
    return _hhmm(round(value * 100, 3))


def _decimal_hours(value: float) -> float | None:
    return value * HOUR


def _bare_number(value: Value) -> float | None:
    if isinstance(value, timedelta) and value.days > 1 and not value.seconds:
        return value.days  # 600 typed in a cell that is formatted as a time
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value if 0 <= value <= 2400 else None
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,2}([.,][0-9]+)?|[1-9][0-9]{2,3}", folded(value)):
        return float(folded(value).replace(",", "."))
    return None


def notation_of(values: Iterable[Value]) -> Notation:
    """How to read the bare numbers of one column: 15 is 15:00 beside 14, but 00:15 beside 100."""
    numbers = [found for value in values if (found := _bare_number(value)) is not None]
    if any(number >= 100 for number in numbers):
        return lambda number: _day_fraction(number) if 0 < number < 1 else _hhmm(number)
    notations: list[Notation] = [_hours_dot_minutes, _decimal_hours, _hhmm]
    if any(number % 1 for number in numbers):
        notations.insert(0, _day_fraction)

    return min(notations, key=lambda notation: sum(not _is_likely(notation(number)) for number in numbers))


def _is_likely(minutes: float | None) -> bool:
    """On a quarter hour, and no later than the next day's noon."""
    if minutes is None or minutes > DAY + NOON:
        return False
    return abs(minutes - round(minutes / QUARTER) * QUARTER) <= 0.5


def _from_text(typed: str) -> float | None:
    if typed in _WORDS:
        return _WORDS[typed]
    match = _CLOCK.fullmatch(typed)
    if not match:
        return None
    hour, minute, second, half = int(match[1]), int(match[2] or 0), float(match[3] or 0), match[4]
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half == "p" else 0)
    return hour * HOUR + minute + second / 60


def _from_number(bare: float, notation: Notation) -> float | None:
    minutes = notation(bare)
    if minutes and bare < 2 and DAY < minutes < 2 * DAY:
        return minutes - DAY  # a column filled down past midnight
    return minutes


def _minutes_in(value: Value, notation: Notation | None) -> float | None:
    if (bare := _bare_number(value)) is not None:
        return _from_number(bare, notation or notation_of([value]))
    if isinstance(value, datetime | time):
        return value.hour * HOUR + value.minute + (value.second + value.microsecond / 1e6) / 60
    if isinstance(value, timedelta) and 0 <= value.days < 2:
        minutes = value.total_seconds() / 60
        return minutes - DAY if round(minutes) > DAY else minutes
    return _from_text(folded(value).lstrip("'")) if isinstance(value, str) else None


def any_time(value: Value, notation: Notation | None = None) -> int:
    """Minutes from 0 to 24:00, on or off the grid."""
    minutes = _minutes_in(value, notation)
    if minutes is None or round(minutes) > DAY:
        raise Unreadable(f"{quoted(value)} is not a time of day", "Type a time such as 06:00, 0600 or 6am.")
    return round(minutes)


def on_grid(minutes: int) -> int:
    if minutes % QUARTER:
        raise Unreadable(f"{clock(minutes)} is not on a quarter hour", "Use a time that ends in :00, :15, :30 or :45.")
    return minutes


def time_of_day(value: Value, notation: Notation | None = None) -> int:
    """A time on a quarter hour, with 24:00 as 00:00."""
    return on_grid(any_time(value, notation)) % DAY


def end_time(value: Value, notation: Notation | None = None) -> int:
    """A closing time on a quarter hour."""
    return on_grid(_as_an_end(any_time(value, notation))) % DAY


def _as_an_end(minutes: int) -> int:
    """Tables often write 06:29 for "up to 06:30"."""
    return minutes + 1 if minutes % QUARTER == QUARTER - 1 else minutes


def means_all_week(value: Value) -> bool:
    """`24/7`, or the 24th of July that a spreadsheet makes of it."""
    if isinstance(value, date):
        return (value.day, value.month) == (24, 7)
    return bool(_ALL_WEEK.fullmatch(folded(value)))


def means_all_day(value: Value) -> bool:
    """For a cell with no second time beside it: there, `24h` is a length and not midnight."""
    return means_all_week(value) or time_range(value) == (0, 0) or bool(re.fullmatch("24 ?(h|hrs?)", folded(value)))


def time_range(value: Value) -> tuple[int, int] | None:
    """The two ends of `06:00-06:30`, `7am–8am` or `24 hours`; None for anything else."""
    if _ALL_DAY.fullmatch(folded(value)) or _ALL_WEEK.fullmatch(folded(value)):
        return 0, 0
    # A shift's name may stand in front, as in `Early 07:00-15:00`.
    typed = re.sub(r"^[a-z]+:? \(?(?=[0-9]{1,2}:?[0-9]{2}|[0-9]{1,2} ?[ap]m)|\)$", "", folded(value))
    match = _RANGE.fullmatch(typed) if isinstance(value, str) else None
    if not match:
        return None
    with suppress(Unreadable):
        start, end = any_time(match[1]), any_time(match[2])
        only_the_end_has_a_half = re.search(r"[ap]\.? ?m?\.?$", match[2]) and not re.search("[a-z]", match[1])
        if only_the_end_has_a_half and start < NOON + HOUR:
            # In `1-2pm` the first time borrows the half of the day that makes the range shortest.
            start = min(start % NOON, start % NOON + NOON, key=lambda option: (end - option - 1) % DAY)
        return start % DAY, _as_an_end(end) % DAY
    return None


def may_end_in_the_afternoon(start: int, end: int) -> bool:
    """Whether these would last nearly round the clock, unless the end is meant 12 hours later."""
    return start <= NOON and 0 < end < start - HOUR


def check_half_of_the_day(value: Value, start: int, end: int) -> None:
    """Refuse a range such as `9-5`, which is more likely an office day than 20 hours."""
    ends_in_a_bare_hour = re.search(r"(-|to) ?[1-9]([:.][0-9]{2})?$", folded(value))
    if may_end_in_the_afternoon(start, end) and ends_in_a_bare_hour:
        raise Unreadable(
            f"{quoted(value)} would last {hours((end - start) % DAY)} hours, and looks like a 12-hour clock",
            f"Did you mean {clock(start)}-{clock(end + NOON)}? If it does end at night, type {clock(end)}.",
        )
