"""Local search on the routes. The program's duals rank the moves, and solving it again judges them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, combinations, zip_longest
from typing import NamedTuple

from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from ...optimize.deadline import Deadline
from .bands import DAY_OFF, TRAIN, BandDay, Route, band_days, people_in_bands
from .preferences import dislike_of_days
from .quotas import Quotas
from .sizing import Sizing

# The days of a route that change, each with its new step.
_Edits = dict[int, int]
# Counted for a group that is left with nobody.
_NEXT_TO_NOBODY = 0.5
# In the rank of a reroute, a saving only breaks ties.
_WEIGHT_OF_SAVING = 1e-4


class _Quota(NamedTuple):
    group: frozenset[BandDay]
    need: float


class _Move(NamedTuple):
    # The lowest is tried first.
    rank: float
    # Each squad's new route, or None to drop it.
    routes: dict[int, Route | None]


class LocalSearch:
    def __init__(self, sizing: Sizing, quotas: Quotas, spare_routes: Sequence[Route] = ()) -> None:
        self.sizing = sizing
        self.spec = sizing.spec
        self.tuning = sizing.spec.tuning
        self.spare_routes = spare_routes
        self._promising = -self.tuning.promising_saving
        self._quotas_of: dict[BandDay, list[_Quota]] = defaultdict(list)
        for group, need in quotas.wanted.items():
            for band_day in group:
                self._quotas_of[band_day].append(_Quota(group, need))
        self._tried: set[tuple[tuple[Route | None, Route | None], ...]] = set()
        self._variants = cache(self._legal_variants)
        self._day_costs: list[dict[int, float]] = []
        self._round = 0

    def run(self, solves: int, good_enough: float, deadline: Deadline) -> None:
        """Take the first move that pays, again and again, until none does or the solves are spent."""
        sizing = self.sizing
        while not (sizing.sound and sizing.objective <= good_enough):
            for move in self._moves():
                if solves <= 0 or (deadline.passed and sizing.sound):
                    return
                solves -= 1
                if sizing.attempt(move.routes, slack=-self.tuning.noticeable_saving):
                    break
            else:
                return

    def _moves(self) -> Iterator[_Move]:
        """Untried legal moves: the best of each kind, then the second best, and so on."""
        self._round += 1
        self._day_costs = [self._costs_on(day) for day in range(CYCLE_DAYS)]
        kinds = [*self._swaps(), self._reroutes(), self._additions(), self._drops()]
        ranked = [self._untried(sorted(kind, key=lambda move: move.rank)) for kind in kinds]
        return filter(None, chain.from_iterable(zip_longest(*ranked)))

    def _costs_on(self, day: int) -> dict[int, float]:
        costs = {band: -self.sizing.worth[day, band] for band in self.spec.steps_on[day]}
        return costs | {DAY_OFF: 0.0, TRAIN: dislike_of_days(self.spec, day, (TRAIN,))}

    def _untried(self, moves: list[_Move]) -> Iterator[_Move]:
        sizing = self.sizing
        for move in moves:
            key = tuple((sizing.routes.get(squad), route) for squad, route in move.routes.items())
            if key in self._tried:
                continue
            if all(sizing.allows(squad, route) for squad, route in move.routes.items() if route):
                # While slots are short, the same route may be added again.
                if sizing.sound or sizing.next_squad not in move.routes:
                    self._tried.add(key)
                yield move

    def _days_cost(self, route: Route) -> float:
        # The search's hottest line: each day's cost of that day's step.
        return sum(map(dict.__getitem__, self._day_costs, route))

    def _reduced_cost(self, route: Route) -> float:
        worth = sum(self.sizing.worth[band_day] for band_day in band_days(route))
        return self.sizing.own_cost(route) - worth - self.sizing.head_worth[self.spec.is_steady(route)]

    def _at_best_size(self, reduced_cost: float) -> float:
        return reduced_cost * (self.sizing.high if reduced_cost < 0 else self.sizing.low)

    def _swaps(self) -> tuple[list[_Move], list[_Move]]:
        """Two squads trade their duties over some days, which leaves every band its number of squads.

        Ranked twice: by the saving at the squads' present sizes, and at the best sizes.
        """
        routes, sizes = self.sizing.routes, self.sizing.sizes
        squads = [squad for squad in routes if sizes[squad] > 1e-6]
        stride = math.ceil(len(squads) / self.tuning.most_squads_paired)
        if stride > 1:
            squads = squads[self._round % stride :: stride]
        costs = {squad: self._days_cost(routes[squad]) for squad in squads}
        reduced = {squad: self._reduced_cost(routes[squad]) for squad in squads}
        as_sized, resized = [], []
        for one, other in combinations(squads, 2):
            now = reduced[one] * sizes[one] + reduced[other] * sizes[other]
            for first, second in _trades(routes[one], routes[other]):
                gain = self._days_cost(first) - costs[one]
                saving = gain * (sizes[one] - sizes[other])
                if saving < self._promising:
                    as_sized.append(_Move(saving, {one: first, other: second}))
                saving = self._at_best_size(reduced[one] + gain) + self._at_best_size(reduced[other] - gain) - now
                if saving < self._promising:
                    resized.append(_Move(saving, {one: first, other: second}))
        return as_sized, resized

    def _reroutes(self) -> Iterator[_Move]:
        """One squad changes band, trains on another day, or moves its days off."""
        sizing = self.sizing
        people = people_in_bands((route, sizing.sizes[squad]) for squad, route in sizing.routes.items())
        one_squad_each = {route: squad for squad, route in sizing.routes.items()}
        for route, squad in one_squad_each.items():
            size, cost = sizing.sizes[squad], self._days_cost(route)
            for variant, left in self._variants(route):
                saving = (self._days_cost(variant) - cost) * size
                if saving >= self._promising:
                    continue
                growth = max((_growth(quota, people, size) for quota in left), default=0.0)
                if growth <= self.tuning.most_growth:
                    yield _Move(max(growth, self.tuning.easy_growth) + _WEIGHT_OF_SAVING * saving, {squad: variant})

    def _legal_variants(self, route: Route) -> list[tuple[Route, list[_Quota]]]:
        """Each with the quotas that the squad would stop serving."""
        found = []
        kinds = self._other_bands, self._other_bands_for_a_run, self._other_training_days, self._other_days_off
        for edits in chain.from_iterable(kind(route) for kind in kinds):
            variant = tuple(edits.get(day, step) for day, step in enumerate(route))
            if self.spec.allows(variant):
                left = []
                for day, step in edits.items():
                    served = self._quotas_of[day, route[day]]
                    left += [quota for quota in served if (day, step) not in quota.group]
                found.append((variant, left))
        return found

    def _other_bands(self, route: Route) -> Iterator[_Edits]:
        for day, own in band_days(route):
            yield from ({day: band} for band in self.spec.steps_on[day] if band != own)

    def _other_bands_for_a_run(self, route: Route) -> Iterator[_Edits]:
        """Steady shifts let only a whole run move to another time of day."""
        if self.spec.steady_share is None:
            return
        for run in self.spec.pattern_of(route).runs:
            if days := [day % CYCLE_DAYS for day in run if route[day % CYCLE_DAYS] >= 0]:
                common = set.intersection(*(set(self.spec.steps_on[day]) for day in days))
                yield from (dict.fromkeys(days, band) for band in sorted(common) if band != route[days[0]])

    def _other_training_days(self, route: Route) -> Iterator[_Edits]:
        could_train = [day for day, _ in band_days(route) if self.spec.may_train(day)]
        for trains in (day for day, step in enumerate(route) if step == TRAIN):
            for day in could_train:
                yield from ({trains: band, day: TRAIN} for band in self.spec.steps_on[trains])

    def _other_days_off(self, route: Route) -> Iterator[_Edits]:
        """Move one day off, or one in each week. A day that is now worked takes the band beside it."""
        own = self.spec.pattern_of(route)
        for pattern in self.spec.patterns:
            freed, added = sorted(own.days - pattern.days), sorted(pattern.days - own.days)
            if pattern.part_time == own.part_time and 0 < len(freed) == len(added) <= CYCLE_WEEKS:
                beside = {day: max(route[day - 1], route[(day + 1) % CYCLE_DAYS]) for day in added}
                if all(band_day in self.spec.bands for band_day in beside.items()):
                    yield dict.fromkeys(freed, DAY_OFF) | beside

    def _additions(self) -> Iterator[_Move]:
        """A new squad, on a route known from elsewhere."""
        sizing = self.sizing
        if sizing.sound and not sizing.anchor.price:
            return
        for route in dict.fromkeys([*sizing.routes.values(), *self.spare_routes]):
            saving = self._reduced_cost(route)
            if saving < self._promising:
                yield _Move(saving, {sizing.next_squad: route})

    def _drops(self) -> Iterator[_Move]:
        """A squad that is only there because of the least size."""
        if not self.sizing.low:
            return
        for squad, route in self.sizing.routes.items():
            saving = -self._reduced_cost(route)
            if saving < self._promising:
                yield _Move(saving, {squad: None})


def _growth(quota: _Quota, people: dict[BandDay, float], leaving: float) -> float:
    """By what factor those who stay in a group would have to grow."""
    staying = sum(people[band_day] for band_day in quota.group) - leaving
    return quota.need / max(staying, _NEXT_TO_NOBODY)


@lru_cache(maxsize=3000)
def _trades(one: Route, other: Route) -> list[tuple[Route, Route]]:
    """Both routes after trading a stretch of the days on which they differ, where both work and train as often."""
    differing = [day for day in range(CYCLE_DAYS) if one[day] != other[day]]
    found: dict[tuple[Route, Route], None] = {}
    for first in range(len(differing)):
        mine, theirs, training = list(one), list(other), 0
        in_turn = differing[first:] + differing[:first]
        for day in in_turn[:-1]:
            if DAY_OFF in (one[day], other[day]):
                break
            mine[day], theirs[day] = other[day], one[day]
            training += (one[day] == TRAIN) - (other[day] == TRAIN)
            if not training:
                found[tuple(mine), tuple(theirs)] = None
    return list(found)
