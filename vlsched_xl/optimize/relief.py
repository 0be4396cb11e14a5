"""The fewest relief guards, and their routes.

Relief guards work the same tours as the posts, or one every three hours where the posts have many.
Each tour is a network over time in which one unit of
flow is one guard, who waits, covers a break and walks on, or takes a meal and so moves up a layer.
Walking takes the same time between any two stops, so breaks of one length are interchangeable in
the network and are matched to posts afterwards. That keeps the program small and exact.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from ..model.breaks import OWN_MEAL, TOUR, Break, ReliefDay, Stop, breaks_due, meal_windows
from ..model.clock import EVERY_DAY, HOUR
from ..model.demand import Post
from ..model.errors import NoScheduleError
from ..model.settings import Settings
from .solver import INFINITY, Deadline, Program

_MOST_TOURS = 8
_TOUR_SPACING = 3 * HOUR
_MOST_COLUMNS_BRANCHED = 2000


def plan_relief(posts: Sequence[Post], settings: Settings, deadline: Deadline) -> tuple[ReliefDay, ...]:
    alike = defaultdict(list)
    for weekday in EVERY_DAY:
        alike[tuple(post for post in posts if post.relief and weekday in post.weekdays)].append(weekday)
    plans = []
    for index, (open_posts, weekdays) in enumerate(alike.items()):
        if due := list(breaks_due(open_posts, settings)):
            routes, bound = relief_routes(due, settings, deadline.part(1 / (len(alike) - index)))
            plans.append(ReliefDay(tuple(weekdays), routes, bound))
    return tuple(plans)


def relief_routes(
    due: Sequence[Break], settings: Settings, deadline: Deadline
) -> tuple[tuple[tuple[Stop, ...], ...], int]:
    """The routes, and a lower bound on their number."""
    tours = sorted({item.tour for item in due})
    if len(tours) > _MOST_TOURS:
        tours = sorted({tour // _TOUR_SPACING * _TOUR_SPACING for tour in tours} | {tours[-1]})
    # With no slack in the meal window, a relief guard has to eat at another hour than the posts.
    for starts in (tours, sorted({tour + hours * HOUR for tour in tours for hours in (-2, 0, 2)})):
        network = _Network(due, starts, settings)
        found, bound = network.solve(deadline)
        if found >= bound + 1 - 1e-6 and math.isfinite(bound):
            exact = _Network(due, starts, settings)
            fewer, proved = exact.solve(deadline, branch_on_all=True)
            if fewer < found + 0.5:
                network, found, bound = exact, fewer, max(bound, proved)
        if math.isfinite(found):
            return network.routes(), math.ceil(bound - 1e-6)
    raise NoScheduleError("No relief guard can cover these breaks and eat too. Widen the Meal window.")


class _Network:
    def __init__(self, due: Sequence[Break], tours: Sequence[int], settings: Settings) -> None:
        self.settings, self.program, walk = settings, Program(), settings.walk_minutes
        self.meals = meal_windows(settings)
        self.waiting: dict[tuple[int, int, int], list[Break]] = defaultdict(list)
        for item in due:
            self.waiting[item.opens, item.closes, item.length].append(item)
        times = [walk, settings.meal_minutes, TOUR, *tours, *(t for key in [*self.waiting, *self.meals] for t in key)]
        self.step = math.gcd(*times)
        self.taken: dict[tuple[int, int], int] = defaultdict(lambda: self.program.row(0, 0))
        self.starts: dict[int, tuple[tuple[int, int, int], int]] = {}
        for (opens, closes, length), items in self.waiting.items():
            all_given = self.program.row(len(items), len(items))
            for start in range(opens, closes - length + 1, self.step):
                column = self.program.column(0, {all_given: 1, self.taken[start, length]: 1})
                self.starts[column] = (opens, closes, length), start
        self.total = self.program.row(0, 0)
        self.guards = self.program.column(1, {self.total: -1})
        self.crews: dict[int, int] = {}
        # Column: the tour, the layer, the start, and the break's length or None for the guard's own meal.
        self.arcs: dict[int, tuple[int, int, int, int | None]] = {}
        for tour in tours:
            self._add_tour(tour)

    def _add_tour(self, tour: int) -> None:
        program, walk, meal = self.program, self.settings.walk_minutes, self.settings.meal_minutes
        end = tour + TOUR + walk
        nodes: dict[tuple[int, int], int] = defaultdict(lambda: program.row(0, 0))
        self.crews[tour] = program.column(0, {nodes[0, tour]: 1, nodes[len(self.meals), end]: -1, self.total: 1})
        # A layer lasts from the end of the earliest meal before it to the start of the latest one after it.
        firsts = [tour, *(tour + opens + meal + walk for opens, _ in self.meals)]
        lasts = [*(tour + closes - meal for _, closes in self.meals), end]
        for layer, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
            for time in range(first, last, self.step):
                program.column(0, {nodes[layer, time]: -1, nodes[layer, time + self.step]: 1})
            for (time, length), row in self.taken.items():
                if first <= time and time + length + walk <= last:
                    column = program.column(0, {nodes[layer, time]: -1, nodes[layer, time + length + walk]: 1, row: -1})
                    self.arcs[column] = tour, layer, time, length
        for layer, (opens, closes) in enumerate(self.meals):
            for time in range(tour + opens, tour + closes - meal + 1, self.step):
                column = program.column(0, {nodes[layer, time]: -1, nodes[layer + 1, time + meal + walk]: 1})
                self.arcs[column] = tour, layer, time, None

    def solve(self, deadline: Deadline, branch_on_all: bool = False) -> tuple[float, float]:
        """The guards found, and a lower bound. Whole crews nearly always round to whole routes."""
        program, crews, rest = self.program, [self.guards, *self.crews.values()], [*self.arcs, *self.starts]
        if math.isinf(fewest := program.relax()):
            return math.inf, math.inf
        if program.size <= _MOST_COLUMNS_BRANCHED:
            outcome = program.solve(crews + rest * branch_on_all, deadline, nodes=500)
            fewest = max(fewest, outcome.bound)
            if branch_on_all:
                return outcome.objective, fewest
            for crew, guards in zip(crews, program.values[crews], strict=True) if outcome.found else ():
                program.limit([crew], round(guards), INFINITY)
        return program.dive(crews[:1], crews, list(self.arcs), list(self.starts)), fewest

    def routes(self) -> tuple[tuple[Stop, ...], ...]:
        values, walk = self.program.values, self.settings.walk_minutes
        beginning: dict[tuple[int, int], list[Break]] = defaultdict(list)
        for column, (key, start) in self.starts.items():
            beginning[start, key[2]] += [self.waiting[key].pop(0) for _ in range(round(values[column]))]
        crews: dict[int, list[list[Stop]]] = {t: [[] for _ in range(round(values[c]))] for t, c in self.crews.items()}
        for column, (tour, layer, time, length) in sorted(self.arcs.items(), key=lambda arc: arc[1][2]):
            for _ in range(round(values[column])):
                route = next(
                    route
                    for route in crews[tour]
                    if sum(stop.kind == OWN_MEAL for stop in route) == layer
                    and (not route or route[-1].end + walk <= time)
                )
                if length is None:
                    route.append(Stop("", OWN_MEAL, time, time + self.settings.meal_minutes))
                else:
                    item = beginning[time, length].pop()
                    route.append(Stop(item.post, item.kind, time, time + length))
        return tuple(tuple(route) for crew in crews.values() for route in crew)
