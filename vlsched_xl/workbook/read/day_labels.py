"""The day headings of a requirements table, and the days of the fortnight that each stands for."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from ...model.clock import DAY_NAMES, EVERY_DAY, LONG_DAY_NAMES, SHORTEST_MONTH, WEEK_DAYS
from ...model.errors import Unreadable, did_you_mean
from ...model.period import CYCLE_DAYS
from ...model.spelling.day_codes import by_initials, by_numbers
from ...model.spelling.days import DateOrder, calendar_date, date_order, weekdays
from ...model.spelling.values import Value, folded, text
from ...model.spelling.wording import quoted
from .log import fits

_WEEK = r"(?:week|wk|w|woche|semana|semaine) ?([12])"
_LOOKS_LIKE_A_DATE = re.compile(r"(?:[a-z]+[.,]* )?[0-9]{1,2}([./-])[0-9]{1,2}\1[0-9]{2,4}")
_WEEK_BESIDE_A_DAY = re.compile(rf"\(?\b{_WEEK}\b\)?|(?<=[a-z]) ?\(?([12])\)?$")
# `Mon.1` is how pandas names a second Mon.
_SECOND_OF_ITS_NAME = re.compile(r"(?<=[a-z])\.1$")
# `Mon 5 Jan` is just a Monday.
_DATE_AFTER_A_DAY = re.compile(r"(?<=[a-z.,]) [0-9]{1,2}[ ./-]+(?:[a-z]{3,}|[0-9]{1,2})\.?$")
_LONG_NAMES = (*LONG_DAY_NAMES, "Weekday", "Weekend")


@dataclass(frozen=True)
class DayLabel:
    weekdays: tuple[int, ...] = EVERY_DAY
    week: int | None = None
    day: date | None = None
    number: int | None = None  # of the day in the fortnight, from 0


def day_key(value: Value) -> str:
    """The same for all the cells that name one day alike, whatever time comes with a date."""
    return f"{value:%F}" if isinstance(value, date) else folded(value)


def week_number(value: Value) -> int | None:
    match = re.fullmatch(f"{_WEEK}|([12])", folded(value))
    return int(match[1] or match[2]) if match else None


def day_label(value: Value, neighbours: Sequence[Value] = (), order: DateOrder = None) -> DayLabel:
    typed = folded(value)
    if _is_dated(value):
        day = calendar_date(value, order)
        return DayLabel((day.weekday(),), day=day)
    if (match := re.fullmatch(r"day ?([0-9]{1,2})", typed)) and 1 <= int(match[1]) <= CYCLE_DAYS:
        return DayLabel(number=int(match[1]) - 1)
    typed, week = _without_the_week(typed)
    with suppress(Unreadable):
        return DayLabel(weekdays(_DATE_AFTER_A_DAY.sub("", typed), neighbours), week)
    # One letter could be anything.
    if len(typed) > 1 and (days := _abbreviated_days(value, neighbours)):
        return DayLabel(days)
    hint = did_you_mean(text(value), (*DAY_NAMES, *_LONG_NAMES))
    raise Unreadable(f"{quoted(value)} is not a day", f"{hint}Use a day such as Mon, Mon-Fri or a date.")


def _is_dated(value: Value) -> bool:
    if isinstance(value, date) or _LOOKS_LIKE_A_DATE.fullmatch(folded(value)):
        return True
    return isinstance(value, str) and not folded(value).isdigit() and fits(calendar_date, value)


def _without_the_week(typed: str) -> tuple[str, int | None]:
    """The rest, and the week's number."""
    if match := _WEEK_BESIDE_A_DAY.search(typed):
        week = int(match[1] or match[2])
    elif match := _SECOND_OF_ITS_NAME.search(typed):
        week = 2
    else:
        return typed, None
    return typed.replace(match[0], "").strip(" ,:-"), week


def _abbreviated_days(value: Value, neighbours: Sequence[Value]) -> tuple[int, ...] | None:
    """Max is a word, although Ma and X are Spanish initials."""
    if days := by_numbers(value):
        return days
    is_a_word = not text(value)[:1].isupper() or re.fullmatch("[A-Z][a-z]{2,}|MAX", text(value))
    return None if is_a_word else by_initials(value, neighbours)


@lru_cache(maxsize=20_000, typed=True)
def is_day(value: Value) -> bool:
    """An ambiguous date is a day too; reading it will say what is wrong."""
    if not isinstance(value, str | date) or re.fullmatch(r"[0-9]*[:.,]?[0-9]*|[0-9] ?- ?[0-9]", folded(value)):
        return False
    return bool(_LOOKS_LIKE_A_DATE.fullmatch(folded(value))) or fits(day_label, value)


def order_of(values: Sequence[Value]) -> DateOrder:
    """Dated columns are days apart, not months, which nearly always settles their order."""
    if order := date_order(values):
        return order
    close: list[DateOrder] = []
    for option in ("day first", "month first"):
        with suppress(Unreadable):
            days = {calendar_date(value, option) for value in values if _LOOKS_LIKE_A_DATE.fullmatch(folded(value))}
            if len(days) > 1 and (max(days) - min(days)).days < SHORTEST_MONTH:
                close.append(option)
    return close[0] if len(close) == 1 else None


def with_weeks(labels: list[DayLabel]) -> list[DayLabel]:
    """Where every day comes twice, the second time is week 2."""
    counts = Counter(label.weekdays for label in labels if label.day is None and label.number is None)
    if len(counts) < 2 or set(counts.values()) != {2} or all(label.week for label in labels):
        return labels
    seen: Counter[tuple[int, ...]] = Counter()
    numbered = []
    for label in labels:
        seen[label.weekdays] += 1
        numbered.append(replace(label, week=label.week or seen[label.weekdays]))
    return numbered


def fortnight_days(label: DayLabel, labels: Sequence[DayLabel], start: date) -> list[int]:
    """The days of the fortnight from `start` that one of a table's labels stands for."""
    if label.number is not None:
        two_weeks = any(other.number and other.number >= WEEK_DAYS for other in labels)
        return [label.number] if two_weeks else [label.number, label.number + WEEK_DAYS]
    if label.day:
        dates = [other.day for other in labels if other.day]
        if (label.day - min(dates)).days >= CYCLE_DAYS:
            cause = f"{label.day} is more than 14 days after the first date"
            raise Unreadable(cause, "Keep 7 or 14 days in the table.")
        if (max(dates) - min(dates)).days >= WEEK_DAYS:
            return [(label.day - start).days % CYCLE_DAYS]
    if not label.week:
        return [day for day in range(CYCLE_DAYS) if (start.weekday() + day) % WEEK_DAYS in label.weekdays]
    return _days_of_one_week(label.week, label.weekdays, first=labels[0].weekdays[0], start=start)


def _days_of_one_week(week: int, days: Sequence[int], first: int, start: date) -> list[int]:
    """The two weeks are a cycle that begins on the table's `first` weekday; the fortnight joins it on its own."""
    joins = (start.weekday() - first) % WEEK_DAYS
    places = ((week - 1) * WEEK_DAYS + (weekday - first) % WEEK_DAYS for weekday in days)
    return [(place - joins) % CYCLE_DAYS for place in places]
