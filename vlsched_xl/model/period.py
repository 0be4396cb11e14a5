"""The dates of a schedule, and how they lie in pay weeks and fortnights. Days are numbered from 0 at its start."""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

from .clock import WEEK_DAYS

# Requirements, contracted hours, training and the squads' lines repeat over this cycle, whatever the period's length.
CYCLE_WEEKS = 2
CYCLE_DAYS = CYCLE_WEEKS * WEEK_DAYS
SHORTEST_PERIOD, LONGEST_PERIOD = 7, 56
# A plan by staff looks at most so far into the next period.
DAYS_AHEAD = WEEK_DAYS
ONE_DAY = timedelta(1)


@dataclass(frozen=True)
class DateSpan:
    """From the first date to the last, both included. None leaves that end open."""

    first: date | None = None
    last: date | None = None

    def __contains__(self, day: date) -> bool:
        return (self.first or date.min) <= day <= (self.last or date.max)

    def overlaps(self, first: date, last: date) -> bool:
        """Whether any date from `first` to `last` lies in the span."""
        return max(first, self.first or date.min) <= min(last, self.last or date.max)

    def short_dates(self) -> list[date]:
        """Its dates, if it lasts a week at most; else none."""
        if not self.first or not self.last:
            return []
        days = (self.last - self.first).days + 1
        return [self.first + timedelta(day) for day in range(days)] if days <= WEEK_DAYS else []


ALWAYS = DateSpan()


@dataclass(frozen=True)
class Period:
    start: date
    days: int
    # The first day of the fortnight that `start` lies in. Fortnights run on from the site's first period.
    anchor: date
    pay_weekday: int

    @property
    def last(self) -> date:
        return self.on(self.days - 1)

    @property
    def next_start(self) -> date:
        return self.on(self.days)

    @cached_property
    def dates(self) -> tuple[date, ...]:
        return tuple(self.on(day) for day in range(self.days))

    def on(self, day: int) -> date:
        """The date of a day, which may lie outside the period."""
        return self.start + timedelta(day)

    def moment(self, minute: int) -> datetime:
        """The date and the time on the clock, so many minutes from the period's first midnight."""
        return datetime.combine(self.start, time()) + timedelta(minutes=minute)

    def day_of(self, on: date) -> int:
        """The number of a date, which may lie outside the period."""
        return (on - self.start).days

    def days_before(self, on: date) -> int:
        """How many of the period's days come before a date."""
        return min(max(self.day_of(on), 0), self.days)

    def days_within(self, span: DateSpan) -> range:
        """The days in a span of dates, of the period and the day after it."""
        first = max(self.day_of(span.first), 0) if span.first else 0
        last = min(self.day_of(span.last), self.days) if span.last else self.days
        return range(first, max(first, last + 1))

    def weekday(self, day: int) -> int:
        """Monday is 0."""
        return (self.start.weekday() + day) % WEEK_DAYS

    @property
    def pay_week_lead(self) -> int:
        """The days of the first pay week that belong to the period before."""
        return (self.start.weekday() - self.pay_weekday) % WEEK_DAYS

    def fortnight_day(self, day: int) -> int:
        """A day's place in its fortnight, and so in a two-week table of Requirements."""
        return (day - self.day_of(self.anchor)) % CYCLE_DAYS

    def fortnight_of(self, day: int) -> list[date]:
        """The dates of a day's fortnight, which may reach into the periods on either side."""
        first = day - self.fortnight_day(day)
        return [self.on(first + step) for step in range(CYCLE_DAYS)]

    @cached_property
    def cycle_start(self) -> date:
        """Where a repeating roster begins: on the first day of a pay week, so that its weeks are pay weeks."""
        return self.anchor - timedelta((self.anchor.weekday() - self.pay_weekday) % WEEK_DAYS)

    def cycle_day(self, day: int) -> int:
        """A day's place in a repeating roster."""
        return (day - self.day_of(self.cycle_start)) % CYCLE_DAYS

    def code_on(self, line: Sequence[str], day: int) -> str:
        """What a line of any length holds on a day, if it repeats from the start of the cycle."""
        return line[(day - self.day_of(self.cycle_start)) % len(line)]


def period_from(start: date, days: int | None, pay_weekday: int | None, earlier: Period | None = None) -> Period:
    """`days` is None for a month. Fortnights and pay weeks run on from `earlier`, if this is it or follows it."""
    anchor = start
    if earlier and start in (earlier.start, earlier.next_start):
        anchor = start - timedelta(earlier.fortnight_day(earlier.day_of(start)))
    if days is None:
        days = (_a_month_after(start) - start).days
    if pay_weekday is None:
        pay_weekday = anchor.weekday()
    return Period(start=start, days=days, anchor=anchor, pay_weekday=pay_weekday)


def usual_start(today: date, days: int | None) -> date:
    """Next Monday, or for a month the first of the next one."""
    if days is None:
        return _a_month_after(today.replace(day=1))
    return today + timedelta(WEEK_DAYS - today.weekday())


def _a_month_after(start: date) -> date:
    """The same day of the next month; where that is too short, the first of the month after."""
    same_day = start + timedelta(monthrange(start.year, start.month)[1])
    return same_day if same_day.day == start.day else same_day.replace(day=1)
