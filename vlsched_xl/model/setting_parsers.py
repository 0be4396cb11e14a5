"""How the values of settings are read."""

import re
from collections.abc import Callable
from datetime import time, timedelta
from functools import partial
from typing import Any, NamedTuple

from .calls import ServiceLevel
from .clock import DAY, HOUR, WEEK_DAYS
from .codes import LONGEST_HOLD
from .errors import Unreadable
from .spelling.amounts import duration, number, quarter_hours, share, whole, within
from .spelling.days import weekdays
from .spelling.values import Value, folded, listed, means_none, text
from .spelling.wording import quoted

Parser = Callable[[Value], Any]

_LONGEST_CURRENCY = 20
# In seconds. Less was meant as minutes, and more is 3:00 that a spreadsheet took for three hours.
_SHORTEST_CALL, _LONGEST_CALL = 15, 3599
_SECONDS = "s|secs?|seconds?"


def unless(word: str, parse: Parser) -> Parser:
    """None for the keyword, else the parsed value."""

    def read(value: Value) -> Any:
        if folded(value) == word or (word == "none" and means_none(value)):
            return None
        try:
            return parse(value)
        except Unreadable as error:
            raise Unreadable(error.cause, f"{error.remedy} Or type {word}.") from None

    return read


def zero_if_none(parse: Parser) -> Parser:
    """For a setting where none means 0."""
    return lambda value: 0 if means_none(value) else parse(value)


def one_if_none(parse: Parser) -> Parser:
    """For a least number of days, where none means 1."""
    return lambda value: 1 if means_none(value) else parse(value)


def list_of(parse: Parser) -> Parser:
    """The items in order, each once."""

    def read(value: Value) -> tuple[Any, ...]:
        if means_none(value):
            return ()
        return tuple(sorted({parse(item) for item in listed(value)}))

    return read


def count(low: int, high: int) -> Parser:
    """A whole number."""
    return partial(whole, low=low, high=high)


def days(low: int, high: int) -> Parser:
    """`14`, `14 days` or `2 weeks`."""

    def read(value: Value) -> int:
        with_unit = re.fullmatch(r"(?P<number>[0-9]{1,3}) ?(?P<unit>days?|weeks?)", folded(value))
        if not with_unit:
            return whole(value, low, high)
        days_in_a_unit = WEEK_DAYS if with_unit["unit"].startswith("week") else 1
        return round(within(value, int(with_unit["number"]) * days_in_a_unit, low, high))

    return read


def one_weekday(value: Value) -> int:
    """Monday is 0."""
    named = weekdays(value)
    if len(named) != 1:
        raise Unreadable(f"{quoted(value)} is more than one day", "Type one, such as Mon.")
    return named[0]


def hours(low: float, high: float) -> Parser:
    """It gives minutes."""
    return partial(quarter_hours, low=low, high=high)


def five_minutes(value: Value) -> int:
    """Minutes, in steps of five."""
    minutes = duration(value, 0, 120, unit=1)
    if minutes % 5:
        raise Unreadable(f"{quoted(value)} is not a multiple of 5 minutes", "Round it up, to 10 or 15, say.")
    return minutes


def hold_over(value: Value) -> int:
    """Whole hours."""
    return whole(duration(value, 0, LONGEST_HOLD / HOUR) / HOUR, 0, LONGEST_HOLD // HOUR)


def window(value: Value) -> tuple[int, int]:
    """Minutes into a tour, from `3 to 5.5`."""
    ends = re.split(r" ?- ?| to ", folded(value)) if isinstance(value, str) else []
    if len(ends) == 2:
        first, last = (quarter_hours(end, 0, 8) for end in ends)
        if first < last:
            return first, last
    raise Unreadable(f"{quoted(value)} is not a range of hours", "Type hours into the tour, such as 3 to 5.")


def overtime_rate(value: Value) -> float:
    """`1.5`, `1.5x` or `150%`."""
    typed = folded(value).rstrip("x× ")
    rate = number(typed[:-1].strip()) / 100 if typed.endswith("%") else number(typed)
    return within(value, rate, 1, 10)


def seconds(value: Value) -> float:
    """`90`, `90 s` or `2 min`."""
    match = re.fullmatch(r"(?P<number>.+?) ?(?:s|secs?|seconds?|(?P<minutes>mins?|minutes?))?", folded(value))
    typed = number(match["number"] if match else value)
    in_seconds = typed * 60 if match and match["minutes"] else typed
    return within(value, in_seconds, 0.1, 86_400)


def allowance(value: Value) -> float:
    """A share below the whole."""
    if (found := share(value)) >= 1:
        raise Unreadable(f"{quoted(value)} means 100%", "Type a smaller share with its sign, such as 1%.")
    return found


def holiday_share(value: Value) -> float:
    """Triple time is not unheard of."""
    typed = folded(value)
    if typed.endswith("%"):
        return within(value, number(typed[:-1].strip()), 0, 300) / 100
    return share(value)


def currency(value: Value) -> str:
    """Any short text."""
    typed = text(value)
    if not isinstance(value, str) or len(typed) > _LONGEST_CURRENCY:
        raise Unreadable(f"{quoted(value)} is not a currency", "Type a sign or a code, such as $ or EUR.")
    return typed


class TrainingLength(NamedTuple):
    """A training day lasts as long as the guard's longest shift, within these minutes."""

    least: int
    most: int

    def beside(self, longest_shift: int) -> int:
        """Minutes of training for someone with this shift."""
        return min(max(longest_shift, self.least), self.most)


def training_length(value: Value) -> TrainingLength:
    """`auto`, `shift` or hours."""
    if folded(value) == "auto":
        return TrainingLength(least=0, most=12 * HOUR)
    if folded(value) == "shift":
        return TrainingLength(least=0, most=DAY)
    minutes = unless("auto", hours(1, 12))(value)
    return TrainingLength(least=minutes, most=minutes)


def handle_time(value: Value) -> float:
    """Seconds: `180`, `180 s`, `3 min`, `3:00`, or a time cell with minutes and seconds."""
    remedy = "Type it in seconds, such as 180 for three minutes."
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        found = value.total_seconds()
    elif on_a_clock := re.fullmatch(r"(?:0?0:)?([0-9]{1,2}):([0-5][0-9])", folded(value)):
        found = 60 * int(on_a_clock[1]) + int(on_a_clock[2])
    elif with_unit := re.fullmatch(rf"([0-9.,]+) ?(?:{_SECONDS}|(min|mins|minutes?))?", folded(value)):
        found = number(with_unit[1]) * (60 if with_unit[2] else 1)
    else:
        raise Unreadable(f"{quoted(value)} is no length of a call", remedy)
    if not _SHORTEST_CALL <= found <= _LONGEST_CALL:
        raise Unreadable(f"{quoted(value)} is not from {_SHORTEST_CALL} to {_LONGEST_CALL:,} seconds", remedy)
    return found


def service_level(value: Value) -> ServiceLevel:
    """`80% in 20`, `80% within 20 seconds` or `80/20`."""
    amount = "([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
    parts = re.fullmatch(
        rf"{amount} ?%? ?(?:/|in|within) ?{amount} ?(?:{_SECONDS}|(min|mins|minutes?))?", folded(value)
    )
    if not parts or not 1 <= number(parts[1]) < 100:
        remedy = "Type the share of calls, under 100%, and the seconds within which they are answered: 80% in 20."
        raise Unreadable(f"{quoted(value)} is no service level", remedy)
    return ServiceLevel(share=number(parts[1]) / 100, seconds=number(parts[2]) * (60 if parts[3] else 1))
