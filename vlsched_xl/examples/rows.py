"""What the invented samples share."""

from datetime import date, timedelta

from ..model.spelling.values import Value

# By sheet, its rows. Only Requirements has its headings.
Tables = dict[str, list[list[Value]]]

START = date(2027, 3, 1)


def on(day: int) -> date:
    """Day 0 is the first."""
    return START + timedelta(day)


def post(
    name: str, days: str, start: str, end: str, guards: int, *, relief: str | None = None, skill: str | None = None
) -> list[Value]:
    """A row of Posts."""
    first_day = last_day = single_day = None
    return [name, days, start, end, guards, relief, first_day, last_day, single_day, skill]


def daily_shift(scheme: str, start: str, hours: int, code: str) -> list[Value]:
    """A row of Shifts."""
    premium = None
    return [scheme, start, hours, "Daily", premium, code]


def person(
    name: str,
    *,
    wage: float,
    supervisor: str | None = None,
    squad: str | None = None,
    prefers: str | None = None,
    hours_a_week: int | None = None,
    unavailable: str | None = None,
    skills: str | None = None,
) -> list[Value]:
    """A row of Staff."""
    first_day = last_day = None
    return [name, wage, supervisor, squad, prefers, first_day, last_day, hours_a_week, unavailable, skills]
