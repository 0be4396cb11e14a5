"""What a cell holds, as text that can be compared. Every input sheet and `--set` read through here."""

import re
import unicodedata
from datetime import date, time, timedelta
from decimal import Decimal

Value = str | float | bool | date | time | timedelta | None

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\x00-\x08\x0e-\x1b]")
# Hyphens, dashes and minus signs, as word processors and other keyboards give them.
DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe58\ufe63\uff0d"
PLAIN_DASHES = str.maketrans(dict.fromkeys(DASHES, "-"))
_NONE = {"none", "no", "off", "no limit", "unlimited", "never", "-"}


def plain_number(number: float, digits: int = 6, grouped: bool = False) -> str:
    """To so many significant digits, but with all of its whole part, and never with an exponent."""
    grouping = "," if grouped else ""
    shown = f"{number:{grouping}.{digits}g}"
    if "e+" in shown:
        return f"{Decimal(str(number)):{grouping}.0f}"
    return f"{Decimal(shown):f}" if "e-" in shown else shown


def text(value: Value) -> str:
    """The value as one line of text, without stray or unusual spaces."""
    if value is None:
        return ""
    if isinstance(value, float):
        return plain_number(value, digits=15)
    if isinstance(value, str) and value.isascii() and value.isalnum():
        return value
    return " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", str(value))).split())


def name_key(value: Value) -> str:
    """What two spellings of one name share."""
    return text(value).casefold()


def folded(value: Value) -> str:
    """Lower case with no accents and plain dashes, for matching keywords."""
    plain = name_key(value)
    if plain.isascii():
        return plain
    letters = unicodedata.normalize("NFKD", plain.translate(PLAIN_DASHES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def means_none(value: Value) -> bool:
    return folded(value) in _NONE


def listed(value: Value) -> list[Value]:
    """The items of `a, b; c d`. A cell that is not text is one item."""
    if not isinstance(value, str):
        return [value]
    joined = re.sub(r" (?=(?:[ap]\.?m|h|hours?)\b)", "", folded(value))
    return [item for item in re.split(r"[,; ]+", joined) if item and item != "and"]
