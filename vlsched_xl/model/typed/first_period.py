"""The period with which a brought roster is first built."""

from datetime import date, timedelta

from ..clock import SHORTEST_MONTH, WEEK_DAYS
from ..period import LONGEST_PERIOD, ONE_DAY, Period, period_from

_PART_OF_A_LONG_ROSTER = 4 * WEEK_DAYS


def period_days(first: date, last: date) -> int | None:
    """None for a month. The whole roster, if one period can hold it."""
    days = (last - first).days + 1
    starts_with_a_month = first.day == 1 and days >= SHORTEST_MONTH
    if starts_with_a_month and (_ends_a_month(last) or days > LONGEST_PERIOD):
        return None
    return days if days <= LONGEST_PERIOD else _PART_OF_A_LONG_ROSTER


def first_period(first: date, last: date, today: date) -> Period:
    """The one that today lies in, if the roster has today; or else its first."""
    days = period_days(first, last)
    period = period_from(first, days, pay_weekday=None)
    while period.last < today <= last:
        period = period_from(period.next_start, days, pay_weekday=None)
    return period


def last_date(dates: set[date]) -> date:
    """A roster runs on over the weekdays that it never has, such as a last weekend, and lasts at least a week."""
    first, last = min(dates), max(dates)
    weekdays = {on.weekday() for on in dates}
    while (last + ONE_DAY).weekday() not in weekdays and not (first.day == 1 and _ends_a_month(last)):
        last += ONE_DAY
    return max(last, first + timedelta(WEEK_DAYS - 1))


def _ends_a_month(on: date) -> bool:
    return (on + ONE_DAY).day == 1
