"""The months and years that a title or a date names, in English, German, Spanish and French."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from .values import Value, folded
from .words import words_in

MONTHS_A_YEAR = 12
_NAMES = (
    "january jan januar janner enero ene janvier janv",
    "february feb februar febrero fevrier fev fevr",
    "march mar marz maerz mrz marzo mars",
    "april apr abril abr avril avr",
    "may mai mayo",
    "june jun juni junio juin",
    "july jul juli julio juillet juil",
    "august aug agosto ago aout aou",
    "september sep sept septiembre setiembre septembre",
    "october oct oktober okt octubre octobre",
    "november nov noviembre novembre",
    "december dec dezember dez diciembre dic decembre",
)
_MONTH_OF = {name: month for month, names in enumerate(_NAMES, 1) for name in names.split()}
_YEAR = re.compile("(?<![0-9])(?:19[7-9]|2[01][0-9])[0-9](?![0-9])")
_YEAR_FIRST = re.compile(rf"({_YEAR.pattern})[-_./]([0-9]{{1,2}})(?:[-_./]([0-9]{{1,2}}))?(?![0-9])")
_YEAR_LAST = re.compile(rf"(?<![0-9])(?:([0-9]{{1,2}})([-_./]))?([0-9]{{1,2}})[-_./]({_YEAR.pattern})")
_WEEK = re.compile(r"\b(?:week|wk|kw|woche|kalenderwoche|semana|semaine)\.? ?([0-9]{1,2})\b")
_SHORT_DATE = re.compile("(?<![0-9])([0-9]{1,2})([./])([0-9]{1,2})[./]([0-9]{2})(?![0-9])")


class NamedMonth(NamedTuple):
    """The year and the day are 0 where they are not given."""

    month: int
    year: int = 0
    day: int = 0


def month_named(word: str) -> int:
    """For one word in lower case; 0 if it is no month."""
    return _MONTH_OF.get(word, 0)


def month_begun(word: str) -> int:
    """Like `month_named`, where the word must be a month: so `febuary` will do, as it begins with `feb`."""
    return next((month for name, month in _MONTH_OF.items() if word.startswith(name)), 0)


def full_year(digits: str) -> int:
    """From two digits or four; 0 from none."""
    return int(digits or 0) + (2000 if len(digits) == 2 else 0)


def years_in(title: Value) -> list[int]:
    """Those of four digits."""
    return [int(year) for year in _YEAR.findall(folded(title))]


def week_in(title: Value) -> int:
    """The number in `KW 9` or `Week 9`; 0 if there is none."""
    match = _WEEK.search(folded(title))
    return int(match[1]) if match else 0


def months_in(title: Value) -> list[NamedMonth]:
    """In their order. A date such as 03/04/2027 gives both of its readings."""
    if isinstance(title, date):
        return [NamedMonth(title.month, title.year, title.day)]
    if not isinstance(title, str):
        return []
    in_figures = [named for named in _in_figures(folded(title)) if 1 <= named.month <= MONTHS_A_YEAR]
    return _in_words(words_in(title)) or in_figures


def _in_figures(typed: str) -> Iterator[NamedMonth]:
    for year, month, day in _YEAR_FIRST.findall(typed):
        yield NamedMonth(int(month), int(year), int(day or 0))
    for day, parting, month, year in _YEAR_LAST.findall(typed) or _SHORT_DATE.findall(typed):
        yield NamedMonth(int(month), full_year(year), int(day or 0))
        if day and parting != ".":
            yield NamedMonth(int(day), full_year(year), int(month))


def _in_words(words: list[str]) -> list[NamedMonth]:
    words = [word for word in words if word not in ("de", "del", "of", "st", "nd", "rd", "th", "er")]
    found: list[NamedMonth] = []
    places = [place for place, word in enumerate(words) if month_named(word)]
    for place in reversed(places):
        named = _month_at(words, place)
        if found and found[0].year and not named.year:
            # In `Dec - Jan 2027`, December is in the year before.
            later = found[0]
            named = named._replace(year=later.year - 1 if named.month > later.month else later.year)
        found.insert(0, named)
    return found


def _month_at(words: list[str], place: int) -> NamedMonth:
    month = month_named(words[place])
    before = words[place - 1] if place else ""
    after, then = [*words[place + 1 : place + 3], "", ""][:2]
    day_before = int(before) if _is_a_day(before) else 0
    if _YEAR.fullmatch(after):
        return NamedMonth(month, int(after), day_before)
    if _is_a_day(after) and not day_before:
        # `Mar 27` may be a day or a year, so it is taken for no year.
        return NamedMonth(month, int(then) if _YEAR.fullmatch(then) else 0, int(after))
    return NamedMonth(month, int(before) if _YEAR.fullmatch(before) else 0, day_before)


def _is_a_day(word: str) -> bool:
    return bool(re.fullmatch("[0-2]?[0-9]|3[01]", word))
