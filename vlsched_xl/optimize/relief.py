"""The fewest relief guards, and their routes."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import pairwise

from ..model.breaks import Break, ReliefDay, breaks_due
from ..model.clock import DAY, EVERY_DAY, HOUR
from ..model.demand import Post
from ..model.errors import NoScheduleError
from ..model.period import ONE_DAY, DateSpan
from ..model.settings import Settings
from ..model.shifts import Shift
from ..model.tours import tours_of
from .deadline import Deadline
from .highs import Outcome
from .relief_calls import Routes, dealt_out, with_posts
from .relief_network import Network

# Relief guards work the same tours as the posts, or one every three hours where the posts have more than this.
_MOST_TOURS = 8
_TOUR_SPACING = 3 * HOUR
_STAGGER = 2 * HOUR
_TOLERANCE = 1e-6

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
    weekdays = sorted({on.weekday() for on in dates.short_dates()}) or EVERY_DAY
    for weekday in weekdays:
        tours = partial(tours_of, shifts=shifts, weekday=weekday, dates=dates)
        opening = [post for post in current if weekday in post.weekdays]
        if due := tuple(breaks_due(opening, settings, tours)):
            found[due].append(weekday)
    return found


def _spans_without_change(posts: Sequence[Post]) -> Iterator[DateSpan]:
    """A post that never closes has other tours on its first and its last day than on those between."""
    changes = set()
    for post in posts:
        own_day = ONE_DAY if post.length == DAY else timedelta()
        if first := post.dates.first:
            changes |= {first, first + own_day}
        if last := post.dates.last:
            changes |= {last + ONE_DAY - own_day, last + ONE_DAY}
    for begins, next_change in pairwise([None, *sorted(changes), None]):
        yield DateSpan(begins, next_change - ONE_DAY if next_change else None)


def _routes_by_skill(due: Due, settings: Settings, deadline: Deadline) -> tuple[Routes, int]:
    """No relief guard needs two skills: the posts without one go with the commonest, and each other has its own."""
    breaks_by_skill = Counter(item.skill for item in due if item.skill)
    skills = [skill for skill, _ in breaks_by_skill.most_common()] or [""]
    routes: Routes = ()
    bound = 0
    for number, skill in enumerate(skills):
        own = [item for item in due if (item.skill or skills[0]) == skill]
        more, least = relief_routes(own, settings, deadline.part(1 / (len(skills) - number)))
        routes, bound = routes + more, bound + least
    return routes, bound


def relief_routes(due: Sequence[Break], settings: Settings, deadline: Deadline) -> tuple[Routes, int]:
    """The routes, and a lower bound on their number."""
    for tours in _tours_to_try(due):
        network, outcome = _solved(due, tours, settings, deadline)
        if outcome.found:
            routes = dealt_out(network.calls(), network.crew_sizes(), settings.walk_minutes)
            return with_posts(routes, due), math.ceil(outcome.bound - _TOLERANCE)
    raise NoScheduleError("No relief guard can cover these breaks and eat too. Widen the Meal window.")


def _tours_to_try(due: Sequence[Break]) -> Iterator[list[int]]:
    """The times at which relief guards may start."""
    tours = sorted({item.tour for item in due})
    if len(tours) > _MOST_TOURS:
        tours = sorted({tour // _TOUR_SPACING * _TOUR_SPACING for tour in tours} | {tours[-1]})
    yield tours
    # With no slack in the meal window, a relief guard has to eat at another hour than the posts.
    yield sorted({tour + offset for tour in tours for offset in (-_STAGGER, 0, _STAGGER)})


def _solved(due: Sequence[Break], tours: list[int], settings: Settings, deadline: Deadline) -> tuple[Network, Outcome]:
    """By rounding; and where that may have cost a guard, by branch and bound if the network is small."""
    network = Network(due, tours, settings)
    rough = network.solve_roughly(deadline)
    may_save_a_guard = math.isfinite(rough.bound) and rough.objective >= rough.bound + 1 - _TOLERANCE
    if may_save_a_guard and network.is_small:
        afresh = Network(due, tours, settings)
        exact = afresh.solve_exactly(deadline)
        is_no_worse = exact.objective < rough.objective + 0.5
        if is_no_worse:
            return afresh, Outcome(objective=exact.objective, bound=max(rough.bound, exact.bound))
    return network, rough
