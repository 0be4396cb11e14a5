"""The period with which a brought roster is first built."""

from datetime import date, timedelta

from ..clock import WEEK_DAYS
from ..period import LONGEST_PERIOD, ONE_DAY, Period, period_from

_PART_OF_A_LONG_ROSTER = 4 * WEEK_DAYS
_SHORTEST_MONTH = 28


def period_days(first: date, last: date) -> int | None:
    """None for a month. The whole roster, if one period can hold it."""
    days = (last - first).days + 1
    if first.day == 1 and days >= _SHORTEST_MONTH and ((last + ONE_DAY).day == 1 or days > LONGEST_PERIOD):
        return None
    return days if days <= LONGEST_PERIOD else _PART_OF_A_LONG_ROSTER


def first_period(first: date, last: date, today: date) -> Period:
    """The one that today lies in, if the roster has today; or else its first."""
    days = period_days(first, last)
    period = period_from(first, days, pay_weekday=None)
    while period.last < today <= last:
        period = period_from(period.next_start, days, pay_weekday=None)
    return period


def last_of_whole_weeks(dates: set[date]) -> date:
    """A roster that is under a week long, or never has some weekday, runs on to the end of its last week."""
    first, last = min(dates), max(dates)
    days = (last - first).days + 1
    has_every_weekday = len({on.weekday() for on in dates}) == WEEK_DAYS
    return last if has_every_weekday else last + timedelta(-days % WEEK_DAYS)
