"""The relief guards' tours as a flow over time.

One unit of flow is one guard, who waits, covers a break and walks on, or takes a meal and so moves up a
layer. Walking takes the same time between any two stops, so breaks of one length are interchangeable in
the network and are matched to posts afterwards. That keeps the program small and exact.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import pulp

from ..model.breaks import TOUR, Break, meal_windows
from ..model.settings import Settings
from .deadline import Deadline
from .highs import Outcome
from .relief_calls import Call, Window, by_window
from .solver import round_off, solve, sum_of

_MOST_VARIABLES_BRANCHED = 2000
_NODES = 500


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

    window: Window
    time: int
    breaks: pulp.LpVariable


def _tour_lengths(due: Sequence[Break], tours: Sequence[int]) -> dict[int, int]:
    """A relief guard stays as long as the longest shift that starts with them; if staggered, the longest of all."""
    if {item.tour for item in due}.issuperset(tours):
        return {tour: max(TOUR, *(item.tour_length for item in due if item.tour == tour)) for tour in tours}
    return dict.fromkeys(tours, max(TOUR, *(item.tour_length for item in due)))


class Network:
    def __init__(self, due: Sequence[Break], tours: Sequence[int], settings: Settings) -> None:
        self.settings = settings
        self.meals = meal_windows(settings)
        self.due = by_window(due)
        self._lengths = _tour_lengths(due, tours)
        times = [time for window in [*self.due, *self.meals] for time in window]
        # Everything happens at a multiple of this.
        self.step = math.gcd(settings.walk_minutes, settings.meal_minutes, *self._lengths.values(), *tours, *times)

        self.problem = pulp.LpProblem("relief", pulp.LpMinimize)
        self._numbers = count()
        self.starts = [
            _Start(window, time, self._variable("breaks"))
            for window in self.due
            for time in range(window.opens, window.closes - window.length + 1, self.step)
        ]
        self.guards = self._variable("guards")
        # By the start of their tour.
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
        # The flow is a circle: whoever has had every meal goes back to the beginning.
        self.crews[tour] = self._arc("crew", _Node(tour, len(self.meals), end), _Node(tour, 0, tour))
        # A layer lasts from the end of the earliest meal before it to the start of the latest one after it.
        firsts = [tour, *(tour + opens + meal + walk for opens, _ in self.meals)]
        lasts = [*(tour + closes - meal for _, closes in self.meals), end]
        for layer, (first, last) in enumerate(zip(firsts, lasts, strict=True)):
            self._add_layer(tour, layer, first, last)
        for layer, (opens, closes) in enumerate(self.meals):
            for time in range(tour + opens, tour + closes - meal + 1, self.step):
                node = _Node(tour, layer, time)
                guards = self._arc("eat", node, _Node(tour, layer + 1, time + meal + walk))
                self.visits.append(_Visit(node, length=None, guards=guards))

    def _add_layer(self, tour: int, layer: int, first: int, last: int) -> None:
        """What guards can do between two meals: wait, or cover a break."""
        for time in range(first, last, self.step):
            self._arc("wait", _Node(tour, layer, time), _Node(tour, layer, time + self.step))
        for time, length in dict.fromkeys((start.time, start.window.length) for start in self.starts):
            free_again = time + length + self.settings.walk_minutes
            if first <= time and free_again <= last:
                node = _Node(tour, layer, time)
                guards = self._arc("cover", node, _Node(tour, layer, free_again))
                self.visits.append(_Visit(node, length=length, guards=guards))

    def _every_break_is_given(self) -> None:
        given = defaultdict(list)
        for start in self.starts:
            given[start.window].append(start.breaks)
        for number, (window, items) in enumerate(self.due.items()):
            self.problem += sum_of(given[window]) == len(items), f"breaks_given_{number}"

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
        if not self.is_small:
            return self._rounded()
        whole_crews = self._solve_with_whole(self._head_counts(), deadline)
        for crew in self._head_counts():
            crew.lowBound = round(crew.varValue)
        rounded = self._rounded()
        if math.isinf(rounded.bound):
            return rounded
        # Once the crews are fixed, the relaxation bounds only what follows from them.
        return Outcome(objective=rounded.objective, bound=whole_crews.bound)

    def _head_counts(self) -> list[pulp.LpVariable]:
        return [self.guards, *self.crews.values()]

    def _rounded(self) -> Outcome:
        visits = [visit.guards for visit in self.visits]
        starts = [start.breaks for start in self.starts]
        return round_off(self.problem, [self.guards], self._head_counts(), visits, starts)

    def solve_exactly(self, deadline: Deadline) -> Outcome:
        """Branch and bound on every choice."""
        choices = [*(visit.guards for visit in self.visits), *(start.breaks for start in self.starts)]
        return self._solve_with_whole([*self._head_counts(), *choices], deadline)

    def _solve_with_whole(self, variables: Sequence[pulp.LpVariable], deadline: Deadline) -> Outcome:
        for variable in variables:
            variable.cat = pulp.LpInteger
        return solve(self.problem, deadline, nodes=_NODES)

    def crew_sizes(self) -> dict[int, int]:
        """By tour, once it is solved."""
        return {tour: round(guards.varValue) for tour, guards in self.crews.items()}

    def calls(self) -> Iterator[Call]:
        """In order of time, once it is solved."""
        beginning: dict[tuple[int, int], list[Window]] = defaultdict(list)
        for start in self.starts:
            beginning[start.time, start.window.length] += [start.window] * round(start.breaks.varValue)
        for node, length, guards in sorted(self.visits, key=lambda visit: visit.node.time):
            for _ in range(round(guards.varValue)):
                if length is None:
                    minutes, window = self.settings.meal_minutes, None
                else:
                    minutes, window = length, beginning[node.time, length].pop()
                yield Call(node.tour, node.meals_taken, start=node.time, end=node.time + minutes, window=window)
