"""The relief guards' tours as a flow over time.

One unit of flow is one guard, who waits, covers a break and walks on, or takes a meal and so moves up a
layer. Walking takes the same time between any two stops, so breaks of one length are interchangeable in
the network and are matched to posts afterwards. That keeps the program small and exact.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import pulp

from ..model.breaks import OWN_MEAL, TOUR, Break, Stop, meal_windows
from ..model.settings import Settings
from .solver import Deadline, Outcome, round_off, solve, sum_of

_MOST_VARIABLES_BRANCHED = 2000
_NODES = 500


class _Window(NamedTuple):
    opens: int
    closes: int
    length: int


class _Node(NamedTuple):
    tour: int
    meals_taken: int
    time: int


class _Visit(NamedTuple):
    """Guards who leave a node to cover a break of this length, or with None to take their own meal."""

    node: _Node
    length: int | None
    guards: pulp.LpVariable


class _Start(NamedTuple):
    """Breaks of one window that begin at this time."""

    window: _Window
    time: int
    breaks: pulp.LpVariable


class _Call(NamedTuple):
    """A stop whose post is yet to be named. One's own meal has no window."""

    start: int
    end: int
    window: _Window | None


def _tour_lengths(due: Sequence[Break], tours: Sequence[int]) -> dict[int, int]:
    """A relief guard stays as long as the longest shift that starts with them; if staggered, the longest of all."""
    if {item.tour for item in due}.issuperset(tours):
        return {tour: max(TOUR, *(item.tour_length for item in due if item.tour == tour)) for tour in tours}
    return dict.fromkeys(tours, max(TOUR, *(item.tour_length for item in due)))


class Network:
    def __init__(self, due: Sequence[Break], tours: Sequence[int], settings: Settings) -> None:
        self.settings = settings
        self.meals = meal_windows(settings)
        self.due: dict[_Window, list[Break]] = defaultdict(list)
        for item in due:
            self.due[_Window(item.opens, item.closes, item.length)].append(item)
        self._lengths = _tour_lengths(due, tours)
        times = [time for window in [*self.due, *self.meals] for time in window]
        self.step = math.gcd(settings.walk_minutes, settings.meal_minutes, *self._lengths.values(), *tours, *times)

        self.problem = pulp.LpProblem("relief", pulp.LpMinimize)
        self._numbers = count()
        self.starts = [
            _Start(window, time, self._variable("breaks"))
            for window in self.due
            for time in range(window.opens, window.closes - window.length + 1, self.step)
        ]
        self.guards = self._variable("guards")
        self.crews: dict[int, pulp.LpVariable] = {}
        self.visits: list[_Visit] = []
        self._arriving: dict[_Node, list[pulp.LpVariable]] = defaultdict(list)
        self._leaving: dict[_Node, list[pulp.LpVariable]] = defaultdict(list)
        for tour in tours:
            self._add_tour(tour)

        self.problem += self.guards
        self._every_break_is_given()
        self._a_guard_covers_each_break()
        self._crews_make_up_the_guards()
        self._guards_who_arrive_leave()

    def _variable(self, name: str) -> pulp.LpVariable:
        return self.problem.add_variable(f"x{next(self._numbers):06}_{name}", 0)

    def _arc(self, name: str, source: _Node, target: _Node) -> pulp.LpVariable:
        guards = self._variable(name)
        self._leaving[source].append(guards)
        self._arriving[target].append(guards)
        return guards

    def _add_tour(self, tour: int) -> None:
        walk, meal = self.settings.walk_minutes, self.settings.meal_minutes
        end = tour + self._lengths[tour] + walk
        self.crews[tour] = self._arc("crew", _Node(tour, len(self.meals), end), _Node(tour, 0, tour))
        # A layer lasts from the end of the earliest meal before it to the start of the latest one after it.
        firsts = [tour, *(tour + opens + meal + walk for opens, _ in self.meals)]
        lasts = [*(tour + closes - meal for _, closes in self.meals), end]
        breaks = dict.fromkeys((start.time, start.window.length) for start in self.starts)
        for layer, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
            for time in range(first, last, self.step):
                self._arc("wait", _Node(tour, layer, time), _Node(tour, layer, time + self.step))
            for time, length in breaks:
                if first <= time and time + length + walk <= last:
                    node = _Node(tour, layer, time)
                    guards = self._arc("cover", node, _Node(tour, layer, time + length + walk))
                    self.visits.append(_Visit(node, length, guards))
        for layer, (opens, closes) in enumerate(self.meals):
            for time in range(tour + opens, tour + closes - meal + 1, self.step):
                node = _Node(tour, layer, time)
                guards = self._arc("eat", node, _Node(tour, layer + 1, time + meal + walk))
                self.visits.append(_Visit(node, None, guards))

    def _every_break_is_given(self) -> None:
        by_window = defaultdict(list)
        for start in self.starts:
            by_window[start.window].append(start.breaks)
        for number, (window, items) in enumerate(self.due.items()):
            self.problem += sum_of(by_window[window]) == len(items), f"breaks_given_{number}"

    def _a_guard_covers_each_break(self) -> None:
        beginning, covering = defaultdict(list), defaultdict(list)
        for start in self.starts:
            beginning[start.time, start.window.length].append(start.breaks)
        for visit in self.visits:
            covering[visit.node.time, visit.length].append(visit.guards)
        for number, (key, breaks) in enumerate(beginning.items()):
            self.problem += sum_of(breaks) == sum_of(covering[key]), f"breaks_covered_{number}"

    def _crews_make_up_the_guards(self) -> None:
        self.problem += sum_of(self.crews.values()) == self.guards, "all_guards"

    def _guards_who_arrive_leave(self) -> None:
        for number, node in enumerate({**self._arriving, **self._leaving}):
            self.problem += sum_of(self._arriving[node]) == sum_of(self._leaving[node]), f"flow_{number}"

    @property
    def is_small(self) -> bool:
        """Small enough for branch and bound."""
        return len(self.problem.variables()) <= _MOST_VARIABLES_BRANCHED

    def solve_roughly(self, deadline: Deadline) -> Outcome:
        """Whole crews nearly always round to whole routes."""
        crews = [self.guards, *self.crews.values()]
        bound = 0.0
        if self.is_small:
            whole_crews = self._solve_with_whole(crews, deadline)
            bound = whole_crews.bound
            for crew in crews:
                crew.lowBound = round(crew.varValue)
        visits = [visit.guards for visit in self.visits]
        rounded = round_off(self.problem, [self.guards], crews, visits, [start.breaks for start in self.starts])
        # Once the crews are fixed, the relaxation bounds only what follows from them.
        proves_more = not self.is_small or math.isinf(rounded.bound)
        return Outcome(objective=rounded.objective, bound=rounded.bound if proves_more else bound)

    def solve_exactly(self, deadline: Deadline) -> Outcome:
        """Branch and bound on every choice."""
        choices = [*(visit.guards for visit in self.visits), *(start.breaks for start in self.starts)]
        return self._solve_with_whole([self.guards, *self.crews.values(), *choices], deadline)

    def _solve_with_whole(self, variables: Sequence[pulp.LpVariable], deadline: Deadline) -> Outcome:
        for variable in variables:
            variable.cat = pulp.LpInteger
        return solve(self.problem, deadline, nodes=_NODES)

    def routes(self) -> tuple[tuple[Stop, ...], ...]:
        """Deal the solution's visits out to guards, and its breaks to posts."""
        beginning: dict[tuple[int, int], list[_Window]] = defaultdict(list)
        for start in self.starts:
            beginning[start.time, start.window.length] += [start.window] * round(start.breaks.varValue)

        crews: dict[int, list[list[_Call]]] = {}
        for tour, guards in self.crews.items():
            crews[tour] = [[] for _ in range(round(guards.varValue))]
        for node, length, guards in sorted(self.visits, key=lambda visit: visit.node.time):
            for _ in range(round(guards.varValue)):
                route = next(route for route in crews[node.tour] if self._is_free_at(route, node))
                if length is None:
                    route.append(_Call(node.time, node.time + self.settings.meal_minutes, window=None))
                else:
                    route.append(_Call(node.time, node.time + length, beginning[node.time, length].pop()))
        return self._with_posts([route for crew in crews.values() for route in crew])

    def _with_posts(self, routes: Sequence[Sequence[_Call]]) -> tuple[tuple[Stop, ...], ...]:
        """The first routes take the skilled posts' breaks, so that few relief guards need a skill."""
        waiting = {window: iter(sorted(items, key=lambda item: not item.skill)) for window, items in self.due.items()}

        def stop(call: _Call) -> Stop:
            if not call.window:
                return Stop("", OWN_MEAL, call.start, call.end)
            item = next(waiting[call.window])
            return Stop(item.post, item.kind, call.start, call.end, item.skill)

        return tuple(tuple(map(stop, route)) for route in routes)

    def _is_free_at(self, route: Sequence[_Call], node: _Node) -> bool:
        meals_taken = sum(not call.window for call in route)
        has_arrived = not route or route[-1].end + self.settings.walk_minutes <= node.time
        return meals_taken == node.meals_taken and has_arrived
