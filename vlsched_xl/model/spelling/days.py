"""Days of the week and dates as people type them, in English, Spanish, German and French."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Literal, NamedTuple

from ..clock import EVERY_DAY, SATURDAY, SUNDAY, WEEK_DAYS, WEEKDAYS
from ..errors import Unreadable
from .months import MONTHS_A_YEAR, full_year, month_begun, month_named
from .values import Value, folded
from .wording import quoted

DateOrder = Literal["day first", "month first"] | None

_DAYS = (
    "monday mondays mon mo lunes lun lu montag lundi",
    "tuesday tuesdays tue tues tu martes mar ma dienstag di die mardi",
    "wednesday wednesdays wed weds we miercoles mie mier mi mittwoch mit mercredi mer me",
    "thursday thursdays thu thur thurs th jueves jue ju donnerstag do don jeudi jeu je",
    "friday fridays fri fr viernes vie vi freitag fre vendredi ven ve",
    "saturday saturdays sat sa sabado sab samstag sonnabend sam samedi",
    "sunday sundays sun su domingo dom sonntag so son dimanche dim",
)
_DAY_OF = {name: day for day, names in enumerate(_DAYS) for name in names.split()}
_GROUPS = {
    WEEKDAYS: "weekday,weekdays,week day,week days,workday,workdays,working days,m-f,werktag,werktags,"
    "werktage,wochentags,laborable,laborables,entre semana,semaine,en semaine",
    (SATURDAY, SUNDAY): "weekend,weekends,week-end,week end,wochenende,fin de semana",
    EVERY_DAY: "all,all days,daily,every day,everyday,each day,any,all week,7 days,7 days a week,24/7,24x7,7/7,7j/7,"
    "taglich,jeden tag,diario,todos los dias,tous les jours",
}
_GROUP_OF = {name: days for days, names in _GROUPS.items() for name in names.split(",")}
_NUMERIC_DATE = re.compile(r"([0-9]{1,2})([./-])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})")
_SERIAL_EPOCH = date(1899, 12, 30)
_YEARS = range(1970, 2200)
# Less than the millisecond by which 23:59:59.999 falls short of the next day.
_FLOAT_NOISE = timedelta(microseconds=500)
# Two digits are a year only in `5 Jan 27` and `Jan 5, 27`: not in `5-18 Jan`, `Jan 5-18` or `Mar 08:30`.
_WITH_A_SHORT_YEAR = re.compile(r".*(?:[0-9][^0-9]*[a-z]{3}[^0-9]*|[a-z]{3}\.? [0-9]{1,2}[a-z]*, )[0-9]{2}")


def weekdays(value: Value, neighbours: Iterable[Value] = ()) -> tuple[int, ...]:
    """`Tue`, `Mon-Fri`, `Sat & Sun` or `Weekend`, with Monday as 0.

    `Do` and `Di` are Sunday in Spanish and French: the `neighbours` tell the language.
    """
    typed = folded(value).replace(".", "").rstrip(":")
    if typed in _GROUP_OF:
        return _GROUP_OF[typed]
    if " except " in typed:
        usual, _, excepted = typed.partition(" except ")
        return tuple(sorted(set(weekdays(usual)) - set(weekdays(excepted))))
    names = _day_names(typed, [value, *neighbours])
    typed = re.sub(r" ?- ?| (?:to|through|thru|bis|a|au) ", "-", typed)
    days: set[int] = set()
    for part in re.split(r" (?:and|und|y|et) |[,;/&+ ]+", typed):
        named = _GROUP_OF.get(part) or _day_or_range(part, names)
        if not named and (part or not days):
            raise Unreadable(f"{quoted(value)} names no days", "Type days such as Mon-Fri, Sat, Sun or Daily.")
        days.update(named)
    return tuple(sorted(days))


def _day_names(typed: str, column: Iterable[Value]) -> Mapping[str, int]:
    if re.search(r"\bd[io]\b", typed):
        context = " ".join(map(folded, column))
        if re.search(r"\b(lu|ma|ju|je|vi|ve)\b", context):
            return _DAY_OF | {"do": SUNDAY, "di": SUNDAY}
    return _DAY_OF


def _day_or_range(typed: str, names: Mapping[str, int]) -> tuple[int, ...]:
    ends = typed.split("-")
    if len(ends) > 2 or not all(end in names for end in ends):
        return ()
    return days_from_to(names[ends[0]], names[ends[-1]])


def days_from_to(first: int, last: int) -> tuple[int, ...]:
    """Both included, and perhaps over the weekend; in the order of the week."""
    count = (last - first) % WEEK_DAYS + 1
    return tuple(sorted((first + step) % WEEK_DAYS for step in range(count)))


def weekday_named(word: str) -> int | None:
    """For one word in lower case."""
    return _DAY_OF.get(word)


def _without_weekday(value: Value) -> str:
    first, _, rest = folded(value).partition(" ")
    return rest if first.strip(".,") in _DAY_OF and _NUMERIC_DATE.search(rest) else folded(value)


def is_numeric_date(value: Value) -> bool:
    """Such as `01/02/2027`, whichever of its numbers is the day."""
    return bool(_NUMERIC_DATE.fullmatch(_without_weekday(value)))


def date_order(values: Iterable[Value]) -> DateOrder:
    """Whether a column's dates put the day first, where one of them (25/12/2026) shows it."""
    matches = [match for value in values if (match := _NUMERIC_DATE.fullmatch(_without_weekday(value)))]
    day_first = any(int(match[1]) > MONTHS_A_YEAR for match in matches)
    month_first = any(int(match[3]) > MONTHS_A_YEAR for match in matches)
    if day_first == month_first:
        return None
    return "day first" if day_first else "month first"


class _DateParts(NamedTuple):
    """They need not make a date."""

    year: int
    month: int
    day: int


def _date_parts(value: str, order: DateOrder) -> _DateParts | None:
    typed = re.sub(r"[ t]00:00(:00)?$", "", _without_weekday(value))
    if match := re.fullmatch(r"(?:[a-z]+[.,]* )?([0-9]{4})[./-]([0-9]{1,2})[./-]([0-9]{1,2})", typed):
        return _DateParts(year=int(match[1]), month=int(match[2]), day=int(match[3]))
    match = _NUMERIC_DATE.fullmatch(typed)
    if not match:
        return _with_a_named_month(typed)
    first, parting, second = int(match[1]), match[2], int(match[3])
    # No country writes month.day.year with dots.
    order = date_order([typed]) or ("day first" if parting == "." or first == second else order)
    if order is None:
        raise Unreadable(
            f"{quoted(value)} is ambiguous: day and month could be either way round",
            "Type it as year-month-day, such as 2027-03-01.",
        )
    day, month = (first, second) if order == "day first" else (second, first)
    return _DateParts(full_year(match[4]), month, day)


def _with_a_named_month(typed: str) -> _DateParts | None:
    numbers, month = re.findall("[0-9]+", typed), _month_in(typed)
    if not month or len(numbers) != 2:
        return None
    day, year = numbers
    if len(day) > 2:
        return None
    if len(year) == 4 or (len(year) == 2 and _WITH_A_SHORT_YEAR.fullmatch(typed)):
        return _DateParts(full_year(year), month, int(day))
    return None


def _month_in(typed: str) -> int:
    """0 unless just one is named. `mardi` is a weekday, and so is `mar` in front of a date with another month."""
    words = re.findall("[a-z]+", typed)
    if re.match(r"mar\b", typed) and any(map(month_named, words[1:])):
        words = words[1:]
    months = {month_begun(word) for word in words if month_named(word) or word not in _DAY_OF} - {0}
    return months.pop() if len(months) == 1 else 0


def calendar_date(value: Value, order: DateOrder = None) -> date:
    found = None
    if isinstance(value, datetime):
        found = (value + _FLOAT_NOISE).date() if value.year in _YEARS else None
    elif isinstance(value, date):
        found = value
    elif re.fullmatch(r"[3-6][0-9]{4}", folded(value)):
        found = _SERIAL_EPOCH + timedelta(int(folded(value)))
    elif isinstance(value, str) and (parts := _date_parts(value, order)):
        with suppress(ValueError):
            found = date(*parts)
    if found is None or found.year not in _YEARS:
        raise Unreadable(f"{quoted(value)} is not a date", "Type a date such as 2027-03-01.")
    return found
