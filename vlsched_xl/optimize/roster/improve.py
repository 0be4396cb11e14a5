"""Local search on the routes. The program's duals rank the moves, and solving it again judges them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, zip_longest

from ...model.clock import PERIOD_DAYS
from ..solver import Deadline
from .brief import DAY_OFF, TRAIN, Cell, Route
from .needs import Needs
from .sizing import Sizing

Change = dict[int, Route | None]
Move = tuple[float, Change]  # with the most that it may save, as a negative number

_PROMISING = -0.5
_MOST_SQUADS_PAIRED = 28
# A cell cannot lose a squad if the rest would have to grow by more than this.
_MOST_GROWTH = 1.35


class Search:
    def __init__(self, sizing: Sizing, needs: Needs, spare_routes: Sequence[Route] = ()) -> None:
        self.sizing, self.brief, self.spare_routes = sizing, sizing.brief, spare_routes
        self._rows_of = {
            cell: [(cells, need) for cells, need in needs.wanted.items() if cell in cells] for cell in self.brief.cells
        }
        self._tried: set[tuple[Route | None, ...]] = set()
        self._round = 0

    def run(self, solves: int, good_enough: float, deadline: Deadline) -> None:
        sizing = self.sizing
        while not (sizing.sound and sizing.objective <= good_enough):
            for change in self._changes():
                if solves <= 0 or (deadline.passed and sizing.sound):
                    return
                solves -= 1
                if sizing.attempt(change):
                    break
            else:
                return

    def _changes(self) -> Iterator[Change]:
        """Untried legal changes: the best of each kind, then the second best, and so on."""
        self._round += 1
        kinds = [self._swaps(), self._swaps(fixed_sizes=False), self._reroutes(), self._additions(), self._drops()]
        ranked = [self._legal(sorted(kind, key=lambda move: move[0])) for kind in kinds]
        return filter(None, chain.from_iterable(zip_longest(*ranked)))

    def _legal(self, moves: list[Move]) -> Iterator[Change]:
        for _, change in moves:
            key = (*(self.sizing.routes.get(squad) for squad in change), *change.values())
            if key not in self._tried and all(self.brief.allows(route) for route in change.values() if route):
                # While slots are short, the same route may be needed again.
                if self.sizing.sound or self.sizing.next_squad not in change:
                    self._tried.add(key)
                yield change

    def _day_cost(self, day: int, step: int) -> float:
        if step == TRAIN:
            return self.brief.dislike(day, (TRAIN,))
        return 0.0 if step == DAY_OFF else -self.sizing.worth[day, step]

    def _reduced_cost(self, route: Route) -> float:
        worth = sum(self.sizing.worth[cell] for cell in enumerate(route) if cell[1] >= 0)
        return self.sizing.own_cost(route) - worth - self.sizing.head_worth

    def _at_best_size(self, reduced_cost: float) -> float:
        return reduced_cost * (self.sizing.high if reduced_cost < 0 else self.sizing.low)

    def _swaps(self, fixed_sizes: bool = True) -> Iterator[Move]:
        """Two squads trade their duties over some days, which leaves every cell its number of squads."""
        routes, sizes = self.sizing.routes, self.sizing.sizes
        squads = [squad for squad in routes if sizes[squad] > 1e-6]
        if (stride := -(-len(squads) // _MOST_SQUADS_PAIRED)) > 1:
            squads = squads[self._round % stride :: stride]
        costs = {squad: [self._day_cost(*cell) for cell in enumerate(routes[squad])] for squad in squads}
        reduced = {squad: self._reduced_cost(routes[squad]) for squad in squads}
        for one, other in combinations(squads, 2):
            now = reduced[one] * sizes[one] + reduced[other] * sizes[other]
            for days in _tradable(routes[one], routes[other]):
                gain = sum(costs[other][day] - costs[one][day] for day in days)
                if fixed_sizes:
                    saving = gain * (sizes[one] - sizes[other])
                else:
                    saving = self._at_best_size(reduced[one] + gain) + self._at_best_size(reduced[other] - gain) - now
                if saving < _PROMISING:
                    first = _with(routes[one], {day: routes[other][day] for day in days})
                    yield saving, {one: first, other: _with(routes[other], {d: routes[one][d] for d in days})}

    def _reroutes(self) -> Iterator[Move]:
        """One squad changes band, trains on another day, or moves its days off."""
        sizing = self.sizing
        people: dict[Cell, float] = defaultdict(float)
        for squad, route in sizing.routes.items():
            for cell in enumerate(route):
                people[cell] += sizing.sizes[squad]
        for route, squad in {route: squad for squad, route in sizing.routes.items()}.items():
            size = sizing.sizes[squad]
            for edits in self._edits(route):
                saving = sum(self._day_cost(d, step) - self._day_cost(d, route[d]) for d, step in edits.items())
                if saving * size < _PROMISING:
                    strain = max(
                        (
                            need / max(sum(people[cell] for cell in cells) - size, 0.5)
                            for day, step in edits.items()
                            for cells, need in self._rows_of.get((day, route[day]), ())
                            if (day, step) not in cells
                        ),
                        default=0.0,
                    )
                    if strain <= _MOST_GROWTH:
                        yield max(strain, 0.9) + 1e-4 * saving, {squad: _with(route, edits)}

    def _edits(self, route: Route) -> Iterator[dict[int, int]]:
        brief = self.brief
        working = [day for day, step in enumerate(route) if step >= 0]
        for day in working:
            yield from ({day: band} for band in brief.steps_on[day] if band != route[day])
        for trains in (day for day, step in enumerate(route) if step == TRAIN):
            for day in filter(brief.may_train, working):
                yield from ({trains: band, day: TRAIN} for band in brief.steps_on[trains])
        own = brief.pattern_of(route)
        for pattern in brief.patterns:
            freed, added = own.days - pattern.days, sorted(pattern.days - own.days)
            if pattern.part_time == own.part_time and len(freed) == len(added) in (1, 2):
                beside = {day: max(route[day - 1], route[(day + 1) % PERIOD_DAYS]) for day in added}
                if all(cell in brief.cells for cell in beside.items()):
                    yield dict.fromkeys(sorted(freed), DAY_OFF) | beside

    def _additions(self) -> Iterator[Move]:
        """A new squad, on a route known from elsewhere."""
        sizing = self.sizing
        if sizing.sound and not sizing.anchor.price:
            return
        for route in dict.fromkeys([*sizing.routes.values(), *self.spare_routes]):
            if (saving := self._reduced_cost(route)) < _PROMISING:
                yield saving, {sizing.next_squad: route}

    def _drops(self) -> Iterator[Move]:
        """A squad that is only there because of the least size."""
        sizing = self.sizing
        for squad, route in sizing.routes.items() if sizing.low else ():
            if (saving := -self._reduced_cost(route)) < _PROMISING:
                yield saving, {squad: None}


def _with(route: Route, edits: dict[int, int]) -> Route:
    return tuple(edits.get(day, step) for day, step in enumerate(route))


def _tradable(one: Route, other: Route) -> Iterator[list[int]]:
    """Stretches of the days on which two routes differ, where both work and they train equally often."""
    differing = [day for day in range(PERIOD_DAYS) if one[day] != other[day]]
    for first in range(len(differing)):
        days, training = [], 0
        for day in (differing[first:] + differing[:first])[:-1]:
            if DAY_OFF in (one[day], other[day]):
                break
            days.append(day)
            training += (one[day] == TRAIN) - (other[day] == TRAIN)
            if not training:
                yield days.copy()
