"""Numbers, shares, lengths of time, and yes or no, as people type them."""

import math
import re
from datetime import time, timedelta

from ..clock import HOUR, QUARTER
from ..errors import Unreadable
from .values import Value, folded, plain_number, text
from .wording import quoted

_YES = {"yes", "y", "x", "true", "1", "ja", "si", "oui", "wahr", "vrai", "verdadero", "✓", "✔"}
_NO = {"no", "n", "false", "0", "nein", "non", "falsch", "faux", "falso", "-", ""}


def number(value: Value) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return float(value)
    typed = folded(value).lstrip("'") if isinstance(value, str) else ""
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3}|\.(?!000)[0-9]{3})", typed):
        raise Unreadable(
            f"{quoted(value)} could have decimals or thousands",
            "Type it with no thousands separator, or with fewer or more than three decimals.",
        )
    if re.fullmatch(r"[+-]?([0-9]{1,15}([.,][0-9]*)?|[.,][0-9]+)(e[+-]?[0-9]{1,2})?", typed):
        return float(typed.replace(",", "."))
    raise Unreadable(f"{quoted(value)} is not a number", "Type a number, such as 12.")


def within(value: Value, found: float, low: float, high: float) -> float:
    if not low <= found <= high:
        raise Unreadable(
            f"{quoted(value)} is out of range", f"Use a value from {plain_number(low)} to {plain_number(high)}."
        )
    return found


def whole(value: Value, low: int, high: int) -> int:
    found = within(value, number(value), low, high)
    if not math.isclose(found, round(found)):
        raise Unreadable(f"{quoted(value)} is not a whole number", "Round it up or down.")
    return round(found)


def money(value: Value) -> float:
    bare = text(value).strip("$€£ ") if isinstance(value, str) else value
    return within(value, number(bare), 0, 1_000_000)


def share(value: Value) -> float:
    """`12.5%`, `12,5 %` or 0.125."""
    typed = folded(value)
    if typed.endswith("%"):
        # With an exponent, 12.125 is not taken for thousands.
        percent = number(typed[:-1].strip().replace(",", ".") + "e0")
        return within(value, percent, 0, 100) / 100
    found = number(value)
    if 1 < found <= 100:
        raise Unreadable(f"{quoted(value)} has no percent sign", f"Type {found:g}% or {found / 100:g}.")
    return within(value, found, 0, 1)


def duration(value: Value, low: float, high: float, unit: int = HOUR) -> int:
    """Minutes from `8`, `7,5`, `8 h`, `30 min` or `7:30`. A bare number and the limits are in `unit`s."""
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    typed = folded(value)
    if isinstance(value, timedelta):
        # A bare 8 typed in a cell formatted as a time arrives as eight days.
        minutes = value.days * unit if value.days > 1 else round(value.total_seconds() / 60)
    elif match := re.fullmatch(r"([0-9]{1,3}):([0-5][0-9])(:00)?", typed):
        minutes = int(match[1]) * HOUR + int(match[2])
    elif match := re.fullmatch(r"(.+?) ?(h|hrs?|hours?|m|mins?|minutes?)", typed):
        minutes = round(number(match[1]) * (HOUR if match[2].startswith("h") else 1))
    else:
        minutes = round(number(value) * unit)
    within(value, minutes / unit, low, high)
    return minutes


def quarter_hours(value: Value, low: float, high: float) -> int:
    minutes = duration(value, low, high)
    if minutes % QUARTER:
        raise Unreadable(f"{quoted(value)} is not in quarter hours", "Use hours such as 8, 7.5 or 7:45.")
    return minutes


def yes_no(value: Value) -> bool:
    if folded(value) not in _YES | _NO:
        raise Unreadable(f"{quoted(value)} is neither yes nor no", "Type yes or no.")
    return folded(value) in _YES
