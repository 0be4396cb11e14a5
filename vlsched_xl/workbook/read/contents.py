"""What a cell seems to hold, for telling columns and rows apart before they are read."""

import re
from collections.abc import Callable, Sequence

from ...model.spelling.amounts import number, yes_no
from ...model.spelling.day_codes import listed_days
from ...model.spelling.days import calendar_date, is_numeric_date
from ...model.spelling.moments import date_and_minute
from ...model.spelling.times import any_time, time_range
from ...model.spelling.values import Value, folded
from .day_labels import is_day
from .log import fits

Test = Callable[[Value], bool]

_TOTAL = re.compile(
    r"(grand |daily |weekly |week )?(totals?|sum|summe|gesamt|suma|somme|average|avg|mean|peak|max)\b.{0,20}"
)
_NOTE = re.compile(r"[*#].*|(notes?|remarks?|comments?|source|nb|n\.b\.|hinweis|nota|remarque)\b.*|(\S+ ){4,}\S+")


def heading(value: Value) -> str:
    """A heading without its case, punctuation or a unit in brackets."""
    return re.sub(r"\s*[(\[].*|[:?*.]", "", folded(value)).replace("_", " ").strip()


def mostly(values: Sequence[Value], test: Test) -> bool:
    """Whether there are values, and at least half pass."""
    return 2 * sum(map(test, values)) >= len(values) > 0


def is_total(value: Value) -> bool:
    """The label of a row or column that sums up the others."""
    return isinstance(value, str) and bool(_TOTAL.fullmatch(heading(value)))


def is_note(value: Value) -> bool:
    """A footnote or a sentence."""
    return isinstance(value, str) and bool(_NOTE.fullmatch(folded(value)))


def is_count(value: Value) -> bool:
    """Any number."""
    return fits(number, value)


def is_time(value: Value) -> bool:
    """A time of day or a range of them. A bare number may be one."""
    return fits(any_time, value) or time_range(value) is not None


def is_clock(value: Value) -> bool:
    """A time that could not be mistaken for a head count or a date."""
    return is_time(value) and not is_count(value) and not is_day(value)


def is_date(value: Value) -> bool:
    """With or without a time. An ambiguous date is one too: reading it will say what is wrong."""
    day, _ = date_and_minute(value)
    return not is_count(value) and (fits(calendar_date, day) or is_numeric_date(day))


def is_plain_date(value: Value) -> bool:
    """A date with no time of day."""
    return is_date(value) and date_and_minute(value)[1] is None


def is_days(value: Value) -> bool:
    """Days of the week, in any spelling."""
    return fits(listed_days, value)


def is_yes_or_no(value: Value) -> bool:
    """A tick or an answer."""
    return fits(yes_no, value)


def is_ticked(value: Value) -> bool:
    """A tick or a yes."""
    return is_yes_or_no(value) and yes_no(value)


def is_words(value: Value) -> bool:
    """Text that is no number and no date."""
    return isinstance(value, str) and not is_count(value) and not is_date(value)
