"""The fewest relief guards, and their routes."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import pairwise

from ..model.breaks import Break, ReliefDay, Stop, breaks_due
from ..model.clock import DAY, EVERY_DAY, HOUR
from ..model.demand import Post
from ..model.errors import NoScheduleError
from ..model.period import ONE_DAY, DateSpan
from ..model.settings import Settings
from ..model.shifts import Shift
from ..model.tours import tours_of
from .relief_network import Network
from .solver import Deadline

# Relief guards work the same tours as the posts, or one every three hours where the posts have more than this.
_MOST_TOURS = 8
_TOUR_SPACING = 3 * HOUR

Routes = tuple[tuple[Stop, ...], ...]
Due = tuple[Break, ...]


def plan_relief(
    posts: Sequence[Post], shifts: Sequence[Shift], settings: Settings, deadline: Deadline
) -> tuple[ReliefDay, ...]:
    """Routes for each set of days with the same breaks. One-off posts get relief guards of their own."""
    days = []
    for one_off in (False, True):
        relieved = [post for post in posts if post.relief and post.one_off == one_off]
        for dates in _spans_without_change(relieved):
            for due, weekdays in _weekdays_alike(relieved, shifts, settings, dates).items():
                days.append((due, ReliefDay(tuple(weekdays), routes=(), bound=0, dates=dates, one_off=one_off)))
    solved: dict[Due, tuple[Routes, int]] = {}
    found = []
    for index, (due, day) in enumerate(days):
        if due not in solved:
            solved[due] = _routes_by_skill(due, settings, deadline.part(1 / (len(days) - index)))
        routes, bound = solved[due]
        found.append(replace(day, routes=routes, bound=bound))
    return tuple(found)


def _weekdays_alike(
    posts: Sequence[Post], shifts: Sequence[Shift], settings: Settings, dates: DateSpan
) -> dict[Due, list[int]]:
    current = [post for post in posts if (dates.first or date.min) in post.dates]
    found = defaultdict(list)
    for weekday in sorted({on.weekday() for on in dates.short_dates()}) or EVERY_DAY:
        tours = partial(tours_of, shifts=shifts, weekday=weekday, dates=dates)
        if due := tuple(breaks_due([post for post in current if weekday in post.weekdays], settings, tours)):
            found[due].append(weekday)
    return found


def _spans_without_change(posts: Sequence[Post]) -> Iterator[DateSpan]:
    """A post that never closes has other tours on its first and its last day than on those between."""
    changes = set()
    for post in posts:
        own_day = ONE_DAY * (post.length == DAY)
        if first := post.dates.first:
            changes |= {first, first + own_day}
        if last := post.dates.last:
            changes |= {last + ONE_DAY - own_day, last + ONE_DAY}
    for begins, next_change in pairwise([None, *sorted(changes), None]):
        yield DateSpan(begins, next_change - ONE_DAY if next_change else None)


def _routes_by_skill(due: Due, settings: Settings, deadline: Deadline) -> tuple[Routes, int]:
    """No relief guard needs two skills: the posts without one go with the commonest, and each other has its own."""
    skills = [skill for skill, _ in Counter(item.skill for item in due if item.skill).most_common()] or [""]
    routes: Routes = ()
    bound = 0
    for number, skill in enumerate(skills):
        own = [item for item in due if (item.skill or skills[0]) == skill]
        more, least = relief_routes(own, settings, deadline.part(1 / (len(skills) - number)))
        routes, bound = routes + more, bound + least
    return routes, bound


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
