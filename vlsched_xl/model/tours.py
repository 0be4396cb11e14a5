"""Whose turn it is at a post: the shifts that stand it one after another. Breaks are counted from their starts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .clock import DAY, WEEK_DAYS
from .demand import Post
from .period import ALWAYS, DateSpan
from .shifts import STANDARD_LENGTH, Shift


class Tour(NamedTuple):
    """A shift, and the part of it that is spent at the post. Times count from midnight of the post's day."""

    start: int
    length: int
    takes_over: int
    hands_over: int


def tours_from_opening(post: Post) -> list[Tour]:
    """Where no shifts are known."""
    return list(_chain([], post.start, post.start + post.length))


def tours_of(post: Post, shifts: Sequence[Shift], weekday: int, dates: DateSpan = ALWAYS) -> list[Tour]:
    """Those of one opening, on a weekday among `dates`. At a post that never closes, those that start in it."""
    opens, closes = post.start, post.start + post.length
    days_before = _days_open_before(post, weekday, dates)
    days_after = 1 if _stays_open(post, weekday, dates) else 0
    spells = [
        (day * DAY + shift.start, day * DAY + shift.end)
        for day in range(-days_before - 1, days_after + 3)
        for shift in shifts
        if (weekday + day) % WEEK_DAYS in shift.weekdays
    ]
    chain = _chain(spells, opens - days_before * DAY, closes + days_after * DAY)
    return [tour for tour in chain if opens <= tour.takes_over < closes]


def _days_open_before(post: Post, weekday: int, dates: DateSpan) -> int:
    """Those for which it has not closed."""
    is_first = post.dates.first is not None and dates.first == post.dates.first
    if post.length != DAY or is_first:
        return 0
    # Every weekday counts from the same Monday, so that each day's tours follow on from the day before's.
    days = 0
    while days < WEEK_DAYS + weekday and _opens(post, weekday - days - 1):
        days += 1
    return days


def _stays_open(post: Post, weekday: int, dates: DateSpan) -> bool:
    """Whether this opening runs straight into the next."""
    is_last = post.dates.last is not None and dates.last == post.dates.last
    return post.length == DAY and not is_last and _opens(post, weekday + 1)


def _opens(post: Post, weekday: int) -> bool:
    return weekday % WEEK_DAYS in post.weekdays


def _chain(spells: Sequence[tuple[int, int]], opens: int, closes: int) -> Iterator[Tour]:
    """Best is a shift that ends just as another starts, and then the one that stands the post longest."""
    starts = {start for start, _ in spells}

    def merit(spell: tuple[int, int]) -> tuple[bool, int, int, int]:
        start, end = spell
        return end in starts or end >= closes, min(end, closes), -end, start

    now = opens
    while now < closes:
        if on_duty := [(start, end) for start, end in spells if start <= now < end]:
            start, end = max(on_duty, key=merit)
            tour = Tour(start, end - start, takes_over=now, hands_over=min(end, closes))
        else:
            until = min(now + STANDARD_LENGTH, closes, *(start for start in starts if start > now))
            tour = Tour(now, STANDARD_LENGTH, takes_over=now, hands_over=until)
        yield tour
        now = tour.hands_over
