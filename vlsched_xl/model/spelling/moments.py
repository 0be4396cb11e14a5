"""A day and a time in one cell."""

import re
from contextlib import suppress
from datetime import date, datetime, time

from ..clock import DAY
from ..errors import Unreadable
from .times import any_time, time_range
from .values import Value, folded

# A bare number after a day may be a week or a day of the month, so it takes minutes, am or pm, or a second time.
_IS_A_TIME = re.compile(r"[0-9][:h][0-5][0-9]|^[0-9]{1,2}\.[0-5][05]$|^[01][0-9][0-5][05]$|^2[1-4][0-5][05]$|[a-z]$")
_ISO = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})t([0-9:.]+)")
_FOUR_DIGIT_YEAR = re.compile(r"20[0-9]{2}")
_PARTING = re.compile(r",? (?:at|um|from|von|de|a las|a) |[,:]? (?:- )?|_|(?<=[a-z])[-:]?(?=[0-9])")
_DAY_AFTER_A_TIME = re.compile(r"(?![ap]\.?m\b|h\b|uhr\b)[a-z][a-z .,-]*")
_LONGEST = 80


def day_and_time(value: Value) -> tuple[Value, Value] | None:
    """The two parts of `Mon 08:30`, `Sat-Sun 8-16` or `2027-03-01 08:30`. The first is not checked to be a day."""
    if isinstance(value, datetime):
        return value.date(), value.time()
    typed = folded(value)
    if not isinstance(value, str) or len(typed) > _LONGEST:
        return None
    if match := _ISO.fullmatch(typed):
        return match[1], match[2]
    for parting in _PARTING.finditer(typed):
        before, after = typed[: parting.start()], typed[parting.end() :].strip("()")
        if _is_time(after, after_a_date=bool(re.search("[0-9]", before))) and not _is_time(before):
            return before, after
        if _is_time(before) and _DAY_AFTER_A_TIME.fullmatch(after) and not _is_time(typed):
            return after, before
    return None


def _is_time(typed: str, after_a_date: bool = False) -> bool:
    if time_range(typed) and not re.match("[a-z]+:? [(0-9]", typed):
        return not after_a_date or ":" in typed
    if _FOUR_DIGIT_YEAR.fullmatch(typed):
        return not after_a_date and typed.endswith(("00", "15", "30", "45"))
    with suppress(Unreadable):
        any_time(typed)
        return bool(_IS_A_TIME.search(typed))
    return False


def date_and_minute(value: Value) -> tuple[Value, int | None]:
    """What should be a date, and the time of day that comes with it, if any but midnight does."""
    if isinstance(value, float) and value % 1 and value > 1:
        minute = min(round(value % 1 * DAY), DAY - 1)
        return int(value), minute or None
    if isinstance(value, datetime):
        return value, (None if value.time() == time() else any_time(value))
    parts = None if isinstance(value, date) else day_and_time(value)
    if parts and not time_range(parts[1]):
        with suppress(Unreadable):
            return parts[0], any_time(parts[1]) or None
    return value, None
