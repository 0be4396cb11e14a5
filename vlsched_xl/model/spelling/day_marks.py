"""What heads a day in a roster: a whole date, or a part of one such as `14`, `SA 01`, `23/02` or `1 Oct`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from ..clock import LONGEST_MONTH
from ..errors import Unreadable
from .day_codes import days_with_initial
from .days import calendar_date, weekday_named
from .months import MONTHS_A_YEAR, full_year, month_named
from .values import Value, folded

_LONGEST_MARK = 48
_FILLERS = {"of", "the", "de", "del", "le", "den", "day", "tag", "dia", "jour"}
_ASIDES = re.compile(r"[ t]00:00(:00)?$|\((?=[^)]*[a-z]{2})[^)]*\)$|\*")
_YEAR_FIRST = re.compile(r"([0-9]{4})[./-]([0-9]{1,2})[./-]([0-9]{1,2})")
# With a dash and no year, `7-3` is a duty.
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})([./]|-(?=[0-9]{1,2}-)|(?<=[0-9]{2})-(?=[0-9]{2}))([0-9]{1,2})\b")
_FOREIGN_CHARACTER = re.compile(r"[^a-z0-9 .,/()'-]")
_HOURS_OR_BALANCE = re.compile(r"-.*|[0-9]+\.[0-9]")
_BESIDE_A_TUESDAY = re.compile(r"\b(lun|mie|mer|jue|jeu)\b")


@dataclass(frozen=True)
class DayMark:
    """Each part is 0 where it is not given."""

    day: int = 0
    month: int = 0
    year: int = 0
    # Those that its letters could stand for.
    weekdays: frozenset[int] = frozenset()
    # True for `3/4`, which is held here with the day first.
    is_reversible: bool = False

    @property
    def month_first(self) -> "DayMark":
        """As it is read where the month comes first."""
        return replace(self, day=self.month, month=self.day) if self.is_reversible else self

    @property
    def is_possible(self) -> bool:
        return self.day <= LONGEST_MONTH and self.month <= MONTHS_A_YEAR


def day_marks(values: Mapping[int, Value]) -> dict[int, DayMark]:
    """Those of a row's cells that are marks. The others tell whether `mar 3` is a Tuesday or in March."""
    has_tuesdays = any(_BESIDE_A_TUESDAY.search(folded(value)) for value in values.values() if isinstance(value, str))
    return {at: mark for at, value in values.items() if (mark := day_mark(value, has_tuesdays))}


@lru_cache(maxsize=20_000, typed=True)
def day_mark(value: Value, mar_is_tuesday: bool = False) -> DayMark | None:
    """None for a cell that holds anything else too."""
    typed = folded(value)
    if isinstance(value, date) or re.fullmatch("4[0-9]{4}", typed):
        with suppress(Unreadable):
            on = calendar_date(value)
            return DayMark(on.day, on.month, on.year)
        return None
    is_whole = isinstance(value, str) or typed.isdigit()
    if not is_whole or len(typed) > _LONGEST_MARK:
        return None
    mark = _from_text(_ASIDES.sub("", typed) or typed, mar_is_tuesday)
    return mark if mark and (mark.is_possible or mark.month_first.is_possible) else None


def _from_text(typed: str, mar_is_tuesday: bool) -> DayMark | None:
    if _FOREIGN_CHARACTER.search(typed) or _HOURS_OR_BALANCE.fullmatch(typed):
        return None
    typed = re.sub("(?<=[0-9])(st|nd|rd|th|er|o)\\b", "", typed)
    words = [word for word in re.findall("[a-z]+", typed) if word not in _FILLERS]
    numeric = _numeric(re.sub("[a-z]+", " ", typed).strip(" .,/()-"))
    month = "" if numeric else _month_among(words, mar_is_tuesday)
    if month:
        words.remove(month)
    weekdays = _weekdays(words[0]) if len(words) == 1 else frozenset()
    if words and not weekdays:
        return None
    mark = numeric or _with_a_month(re.findall("[0-9]+", typed), month_named(month))
    return replace(mark, weekdays=weekdays) if mark and (mark.day or weekdays) else None


def _month_among(words: list[str], mar_is_tuesday: bool) -> str:
    if words == ["mar"] and mar_is_tuesday:
        return ""
    return next(filter(month_named, reversed(words)), "")


def _weekdays(word: str) -> frozenset[int]:
    named = weekday_named(word)
    return days_with_initial(word) | (frozenset() if named is None else {named})


def _numeric(typed: str) -> DayMark | None:
    """A day and a month in figures, with or without a year."""
    if match := _YEAR_FIRST.fullmatch(typed):
        return DayMark(int(match[3]), int(match[2]), int(match[1]))
    match = _DAY_AND_MONTH.match(typed)
    if not match:
        return None
    day, parting, month, rest = int(match[1]), match[2], int(match[3]), typed[match.end() :]
    if not re.fullmatch(rf"([{parting} ]([0-9]{{2}}|[0-9]{{4}}))?", rest):
        return None
    # No country writes month.day with dots.
    mark = DayMark(day, month, full_year(rest[1:]), is_reversible=parting != ".")
    return mark if day and month else None


def _with_a_month(numbers: list[str], month: int) -> DayMark | None:
    if not numbers:
        return None if month else DayMark()
    if len(numbers) > (2 if month else 1):
        return None
    day, *years = sorted(numbers, key=lambda number: len(number) > 2)
    if len(day) > 2 or not int(day) or any(len(year) not in (2, 4) for year in years):
        return None
    return DayMark(int(day), month, full_year("".join(years)))
