"""The fewest relief guards, and their routes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from ..model.breaks import Break, ReliefDay, Stop, breaks_due
from ..model.clock import EVERY_DAY, HOUR
from ..model.demand import Post
from ..model.errors import NoScheduleError
from ..model.period import ONE_DAY, DateSpan
from ..model.settings import Settings
from .relief_network import Network
from .solver import Deadline

# Relief guards work the same tours as the posts, or one every three hours where the posts have more than this.
_MOST_TOURS = 8
_TOUR_SPACING = 3 * HOUR

Routes = tuple[tuple[Stop, ...], ...]


def plan_relief(posts: Sequence[Post], settings: Settings, deadline: Deadline) -> tuple[ReliefDay, ...]:
    """Routes for each set of posts that are open together. One-off posts get relief guards of their own."""
    standing = [post for post in posts if post.relief and not post.one_off]
    one_offs = [post for post in posts if post.relief and post.one_off]
    days = [*_days_alike(standing), *_days_alike(one_offs)]
    solved: dict[tuple[Post, ...], tuple[Routes, int]] = {}
    found = []
    for index, (open_posts, weekdays, dates) in enumerate(days):
        due = list(breaks_due(open_posts, settings))
        if not due:
            continue
        if open_posts not in solved:
            solved[open_posts] = relief_routes(due, settings, deadline.part(1 / (len(days) - index)))
        routes, bound = solved[open_posts]
        found.append(ReliefDay(weekdays, routes, bound, dates=dates, one_off=open_posts[0].one_off))
    return tuple(found)


def _days_alike(posts: Sequence[Post]) -> Iterator[tuple[tuple[Post, ...], tuple[int, ...], DateSpan]]:
    """Each set of posts that are open together, with its weekdays and dates."""
    for dates in _spans_without_change(posts):
        weekdays = defaultdict(list)
        current = [post for post in posts if (dates.first or date.min) in post.dates]
        for weekday in EVERY_DAY:
            weekdays[tuple(post for post in current if weekday in post.weekdays)].append(weekday)
        for open_posts, alike in weekdays.items():
            if open_posts:
                yield open_posts, tuple(alike), dates


def _spans_without_change(posts: Sequence[Post]) -> Iterator[DateSpan]:
    changes = {post.dates.first for post in posts if post.dates.first}
    changes |= {post.dates.last + ONE_DAY for post in posts if post.dates.last}
    for first, next_change in pairwise([None, *sorted(changes), None]):
        yield DateSpan(first, next_change - ONE_DAY if next_change else None)


def relief_routes(due: Sequence[Break], settings: Settings, deadline: Deadline) -> tuple[Routes, int]:
    """The routes, and a lower bound on their number."""
    tours = sorted({item.tour for item in due})
    if len(tours) > _MOST_TOURS:
        tours = sorted({tour // _TOUR_SPACING * _TOUR_SPACING for tour in tours} | {tours[-1]})
    # With no slack in the meal window, a relief guard has to eat at another hour than the posts.
    staggered = sorted({tour + hours * HOUR for tour in tours for hours in (-2, 0, 2)})
    for starts in (tours, staggered):
        network = Network(due, starts, settings)
        outcome = network.solve_roughly(deadline)
        guards, bound = outcome.objective, outcome.bound
        if math.isfinite(bound) and guards >= bound + 1 - 1e-6 and network.is_small:
            exact = Network(due, starts, settings)
            proved = exact.solve_exactly(deadline)
            if proved.objective < guards + 0.5:
                network, guards, bound = exact, proved.objective, max(bound, proved.bound)
        if math.isfinite(guards):
            return network.routes(), math.ceil(bound - 1e-6)
    raise NoScheduleError("No relief guard can cover these breaks and eat too. Widen the Meal window.")
