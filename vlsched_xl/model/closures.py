"""Posts that close on some dates. Each becomes a post for every stretch of days on which it is open."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta

from .clock import DAY, runs
from .demand import Post
from .period import ONE_DAY, DateSpan, Period

# The days before a period and after it on which a post bears on it, with a week to spare for the relief routes.
_MARGIN = 7


def dates_that_bear_on(period: Period) -> list[date]:
    """Closures on other dates make no difference to it."""
    return [period.start + timedelta(day) for day in range(-_MARGIN, period.days + _MARGIN)]


def open_stretches(post: Post, closed: Collection[date]) -> Iterator[Post]:
    """It does not open on these dates. A night that began the day before runs to its end."""
    first, last = post.dates.first, post.dates.last
    for run in runs(on.toordinal() for on in closed):
        closes, reopens = date.fromordinal(run.start), date.fromordinal(run.stop)
        if not first or first < closes:
            yield replace(post, dates=DateSpan(first, closes - ONE_DAY))
        first = reopens
    if not first or not last or first <= last:
        yield replace(post, dates=DateSpan(first, last))


def minutes_within(post: Post, other: Post) -> int:
    """How much of one post's hours lies in the other's, on any day."""
    starts = (other.start + days * DAY for days in (-1, 0, 1))
    return sum(max(0, min(post.start + post.length, at + other.length) - max(post.start, at)) for at in starts)
