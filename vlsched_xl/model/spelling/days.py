"""Days of the week and dates as people type them, in English, Spanish, German and French."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Literal

from ..clock import EVERY_DAY, SATURDAY, SUNDAY, WEEK_DAYS, WEEKDAYS
from ..errors import Unreadable
from . import Value, folded, quoted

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
_MONTHS = (
    "jan ene", "feb fev", "mar mrz", "apr abr avr", "may mai", "jun juin",
    "jul juil", "aug ago aou", "sep", "oct okt", "nov", "dec dez dic",
)  # fmt: skip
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
    names = _DAY_OF
    if re.search(r"\bd[io]\b", typed):
        context = " ".join(map(folded, [value, *neighbours]))
        if re.search(r"\b(lu|ma|ju|je|vi|ve)\b", context):
            names = names | {"do": SUNDAY, "di": SUNDAY}
    typed = re.sub(r" ?- ?| (?:to|through|thru|bis|a|au) ", "-", typed)
    days: set[int] = set()
    for part in re.split(r" (?:and|und|y|et) |[,;/&+ ]+", typed):
        ends = [names.get(name) for name in part.split("-")]
        if part in _GROUP_OF:
            days.update(_GROUP_OF[part])
        elif len(ends) <= 2 and ends[0] is not None and ends[-1] is not None:
            days.update((ends[0] + step) % WEEK_DAYS for step in range((ends[-1] - ends[0]) % WEEK_DAYS + 1))
        elif part or not days:
            raise Unreadable(f"{quoted(value)} names no days", "Type days such as Mon-Fri, Sat, Sun or Daily.")
    return tuple(sorted(days))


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
    matches = [m for value in values if (m := _NUMERIC_DATE.fullmatch(_without_weekday(value)))]
    day_first = any(int(match[1]) > 12 for match in matches)
    month_first = any(int(match[3]) > 12 for match in matches)
    return None if day_first == month_first else "day first" if day_first else "month first"


def _date_parts(value: str, order: DateOrder) -> tuple[int, int, int] | None:
    typed = re.sub(r"[ t]00:00(:00)?$", "", _without_weekday(value))
    if match := re.fullmatch(r"(?:[a-z]+[.,]* )?([0-9]{4})[./-]([0-9]{1,2})[./-]([0-9]{1,2})", typed):
        return int(match[1]), int(match[2]), int(match[3])
    if match := _NUMERIC_DATE.fullmatch(typed):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        # No country writes month.day.year with dots.
        order = date_order([typed]) or ("day first" if match[2] == "." or first == second else order)
        if order is None:
            raise Unreadable(
                f"{quoted(value)} is ambiguous: day and month could be either way round",
                "Type it as year-month-day, such as 2027-03-01.",
            )
        day, month = (first, second) if order == "day first" else (second, first)
        return year + (2000 if year < 100 else 0), month, day
    numbers = re.findall("[0-9]+", typed)
    months = [
        month
        for word in re.findall("[a-z]{3,}", typed)
        for month, stems in enumerate(_MONTHS, 1)
        if word.startswith(tuple(stems.split()))
    ]
    if not months or len(numbers) != 2 or len(numbers[0]) > 2:
        return None
    day, year = map(int, numbers)
    if len(numbers[1]) == 4:
        return year, months[-1], day
    return (2000 + year, months[-1], day) if _WITH_A_SHORT_YEAR.fullmatch(typed) else None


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
