"""Deal the calls that each crew of relief guards must make out to its guards, and name the post of each."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..model.breaks import OWN_MEAL, Break, Stop

Routes = tuple[tuple[Stop, ...], ...]


class Window(NamedTuple):
    """Breaks with the same window are interchangeable."""

    opens: int
    closes: int
    length: int


class Call(NamedTuple):
    """A stop whose guard and post are yet to be named."""

    # The guard must be of this tour's crew, and have had so many meals.
    tour: int
    meals_taken: int
    start: int
    end: int
    # None for the guard's own meal.
    window: Window | None


def by_window(due: Iterable[Break]) -> dict[Window, list[Break]]:
    """In the order in which they come."""
    found = defaultdict(list)
    for item in due:
        found[Window(item.opens, item.closes, item.length)].append(item)
    return found


def dealt_out(calls: Iterable[Call], crew_sizes: Mapping[int, int], walk_minutes: int) -> list[list[Call]]:
    """Each guard's calls. They must come in order of time, and each goes to the first of its crew who is free."""
    crews: dict[int, list[list[Call]]] = {}
    for tour, size in crew_sizes.items():
        crews[tour] = [[] for _ in range(size)]
    for call in calls:
        route = next(route for route in crews[call.tour] if _is_free_for(route, call, walk_minutes))
        route.append(call)
    return [route for crew in crews.values() for route in crew]


def _is_free_for(route: Sequence[Call], call: Call, walk_minutes: int) -> bool:
    meals_taken = sum(not earlier.window for earlier in route)
    has_arrived = not route or route[-1].end + walk_minutes <= call.start
    return meals_taken == call.meals_taken and has_arrived


def with_posts(routes: Iterable[Iterable[Call]], due: Iterable[Break]) -> Routes:
    """The first routes take the skilled posts' breaks, so that few relief guards need a skill."""
    waiting = by_window(sorted(due, key=lambda item: not item.skill))

    def stop(call: Call) -> Stop:
        if not call.window:
            return Stop("", OWN_MEAL, call.start, call.end)
        item = waiting[call.window].pop(0)
        return Stop(item.post, item.kind, call.start, call.end, item.skill)

    return tuple(tuple(map(stop, route)) for route in routes)
