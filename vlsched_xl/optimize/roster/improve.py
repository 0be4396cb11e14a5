"""Local search on the routes. The program's duals rank the moves, and solving it again judges them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, combinations, zip_longest

from ...model.clock import PERIOD_DAYS
from ..solver import Deadline
from .brief import DAY_OFF, TRAIN, Cell, Route
from .needs import Needs
from .sizing import Sizing

Change = tuple[tuple[int, Route | None], ...]  # each squad's new route, or None to drop it
Move = tuple[float, Change]  # with its rank, lowest first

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
        self._variants = cache(self._legal_variants)
        self._round = 0

    def run(self, solves: int, good_enough: float, deadline: Deadline) -> None:
        sizing = self.sizing
        while not (sizing.sound and sizing.objective <= good_enough):
            for change in self._changes():
                if solves <= 0 or (deadline.passed and sizing.sound):
                    return
                solves -= 1
                if sizing.attempt(dict(change)):
                    break
            else:
                return

    def _changes(self) -> Iterator[Change]:
        """Untried legal changes: the best of each kind, then the second best, and so on."""
        self._round += 1
        self._day_costs = [
            {DAY_OFF: 0.0, TRAIN: self.brief.dislike(day, (TRAIN,))} | {b: -self.sizing.worth[day, b] for b in bands}
            for day, bands in enumerate(self.brief.steps_on)
        ]
        kinds = [*self._swaps(), self._reroutes(), self._additions(), self._drops()]
        ranked = [self._legal(sorted(kind, key=lambda move: move[0])) for kind in kinds]
        return filter(None, chain.from_iterable(zip_longest(*ranked)))

    def _legal(self, moves: list[Move]) -> Iterator[Change]:
        for _, change in moves:
            key = tuple(route for squad, new in change for route in (self.sizing.routes.get(squad), new))
            if key not in self._tried and all(self.sizing.allows(squad, route) for squad, route in change if route):
                # While slots are short, the same route may be added again.
                if self.sizing.sound or key[0]:
                    self._tried.add(key)
                yield change

    def _days_cost(self, route: Route) -> float:
        return sum(map(dict.__getitem__, self._day_costs, route))

    def _reduced_cost(self, route: Route) -> float:
        worth = sum(self.sizing.worth[cell] for cell in enumerate(route) if cell[1] >= 0)
        return self.sizing.own_cost(route) - worth - self.sizing.head_worth

    def _swaps(self) -> tuple[list[Move], list[Move]]:
        """Two squads trade their duties over some days, which leaves every cell its number of squads.

        Ranked twice: by the saving at the squads' present sizes, and at the best sizes.
        """
        routes, sizes, low, high = self.sizing.routes, self.sizing.sizes, self.sizing.low, self.sizing.high
        squads = [squad for squad in routes if sizes[squad] > 1e-6]
        if (stride := -(-len(squads) // _MOST_SQUADS_PAIRED)) > 1:
            squads = squads[self._round % stride :: stride]
        costs = {squad: self._days_cost(routes[squad]) for squad in squads}
        reduced = {squad: self._reduced_cost(routes[squad]) for squad in squads}
        as_sized: list[Move] = []
        resized: list[Move] = []
        for one, other in combinations(squads, 2):
            now = reduced[one] * sizes[one] + reduced[other] * sizes[other]
            for first, second in _trades(routes[one], routes[other]):
                gain, change = self._days_cost(first) - costs[one], ((one, first), (other, second))
                if (saving := gain * (sizes[one] - sizes[other])) < _PROMISING:
                    as_sized.append((saving, change))
                a, b = reduced[one] + gain, reduced[other] - gain
                if (saving := a * (high if a < 0 else low) + b * (high if b < 0 else low) - now) < _PROMISING:
                    resized.append((saving, change))
        return as_sized, resized

    def _reroutes(self) -> Iterator[Move]:
        """One squad changes band, trains on another day, or moves its days off."""
        sizing = self.sizing
        people: dict[Cell, float] = defaultdict(float)
        for squad, route in sizing.routes.items():
            for cell in enumerate(route):
                people[cell] += sizing.sizes[squad]
        for route, squad in {route: squad for squad, route in sizing.routes.items()}.items():
            size, cost = sizing.sizes[squad], self._days_cost(route)
            for variant, left in self._variants(route):
                if (saving := self._days_cost(variant) - cost) * size < _PROMISING:
                    strains = (need / max(sum(map(people.__getitem__, cells)) - size, 0.5) for cells, need in left)
                    if (strain := max(strains, default=0.0)) <= _MOST_GROWTH:
                        yield max(strain, 0.9) + 1e-4 * saving, ((squad, variant),)

    def _legal_variants(self, route: Route) -> list[tuple[Route, list[tuple[frozenset[Cell], float]]]]:
        """Each with the needs that the squad would stop serving."""
        found = []
        for edits in self._edits(route):
            if self.brief.allows(variant := _with(route, edits)):
                rows = ((day, row) for day in edits for row in self._rows_of.get((day, route[day]), ()))
                found.append((variant, [row for day, row in rows if (day, edits[day]) not in row[0]]))
        return found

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
                yield saving, ((sizing.next_squad, route),)

    def _drops(self) -> Iterator[Move]:
        """A squad that is only there because of the least size."""
        for squad, route in self.sizing.routes.items() if self.sizing.low else ():
            if (saving := -self._reduced_cost(route)) < _PROMISING:
                yield saving, ((squad, None),)


def _with(route: Route, edits: dict[int, int]) -> Route:
    return tuple(map(edits.get, range(PERIOD_DAYS), route))


@lru_cache(maxsize=3000)
def _trades(one: Route, other: Route) -> list[tuple[Route, Route]]:
    """Both routes after trading a stretch of the days on which they differ, where both work and train as often."""
    differing = [day for day in range(PERIOD_DAYS) if one[day] != other[day]]
    found: dict[tuple[Route, Route], None] = {}
    for first in range(len(differing)):
        mine, theirs, training = list(one), list(other), 0
        for day in (differing[first:] + differing[:first])[:-1]:
            if DAY_OFF in (one[day], other[day]):
                break
            mine[day], theirs[day] = other[day], one[day]
            training += (one[day] == TRAIN) - (other[day] == TRAIN)
            if not training:
                found[tuple(mine), tuple(theirs)] = None
    return list(found)
