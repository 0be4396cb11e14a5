"""Try numbers and sizes of squads, and keep the best roster."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from ...model.roster import Roster
from ...model.settings import Settings
from ..solver import Deadline
from .bound import Relaxation
from .brief import Brief, Route
from .improve import Search
from .layout import Layouts
from .lines import deal
from .needs import Needs, needs_of
from .sizing import Sizing

_USUAL_SIZES = (10, 14)
_LAST_RESORT = 1.8
_SMALLER_SIZES = (8, 5.5, 4, 2.7, _LAST_RESORT, 1)
# Costs as multiples of the lower bound.
_CLOSE, _FAIR, _AIM, _MOST_WASTE, _HOPELESS = 1.005, 1.02, 1.03, 1.05, 1.2
# Prices of making squads grow, as shares of a wage: each gives another layout to start from.
_STRETCHES = (0.9, 0.5, 1.6)
_NO_STRETCH = 40.0
_FIRST_SOLVES, _FURTHER_SOLVES = 90, 150
_RELAYS, _SQUADS_RELAID, _SOLVES_AFTER_RELAY, _WORTH_POLISHING = 24, (4, 5, 7), 25, 1.012
_OTHER_STARTS, _NUDGE = 12, 0.03
_SMALL_SITE = 70


def squad_sizes(settings: Settings) -> tuple[int, int]:
    high = settings.squad_max or max(_USUAL_SIZES[1], settings.squad_min or 0)
    return settings.squad_min or max(1, min(_USUAL_SIZES[0], high - 2)), high


def with_force(brief: Brief) -> Brief:
    return replace(brief, force=brief.settings.guards_available)


@dataclass(frozen=True)
class Relaxed:
    """What the relaxation tells a search. Costs are per week; in a freeze they include the price of shortage."""

    guards: float
    needs: Needs
    cost: float
    bound: float

    @classmethod
    def of(cls, brief: Brief) -> "Relaxed | None":
        relaxation = Relaxation(brief)
        if not (estimate := relaxation.estimate()) or not estimate.sound:
            return None
        needs, cost = needs_of(relaxation.staffing), relaxation.staffing.program.relax() / 2
        return cls(estimate.guards, needs, cost, cost if brief.force else relaxation.lower_bound(estimate.guards))


def best_roster(brief: Brief, deadline: Deadline, rival: float = math.inf) -> Roster | None:
    """A legal roster. Little effort goes into one that stays well above the weekly cost of a `rival`."""
    if relaxed := Relaxed.of(brief):
        # More changes of band are tried only where one finds no roster.
        for most_changes in (1, 3):
            if roster := _Attempts(brief, relaxed, most_changes, deadline, rival).best():
                return roster
    return None


class _Attempts:
    def __init__(self, brief: Brief, relaxed: Relaxed, most_changes: int, deadline: Deadline, rival: float) -> None:
        self.brief, self.relaxed, self.deadline, self.rival = brief, relaxed, deadline, rival
        self.layouts = Layouts(brief, most_changes)
        self.routes_seen: list[Route] = []
        self.costs: dict[Roster, float] = {}

    def best(self) -> Roster | None:
        sizes, costs, bound = squad_sizes(self.brief.settings), self.costs, self.relaxed.bound
        usual = self._usual_squads(sizes)
        if self.brief.settings.squad_min or (usual and costs[usual] <= _MOST_WASTE * bound):
            return usual
        found = [usual] if usual else []
        for size in (
            size for size in _SMALLER_SIZES if size <= min(sizes[1], max(_LAST_RESORT, self.relaxed.guards / 4))
        ):
            if found and costs[found[-1]] <= _AIM * bound:
                break
            # Past the Time limit, one quick try still saves a small site from a roster of idle people.
            if found and self.deadline.passed and (size != _LAST_RESORT or min(costs.values()) < _HOPELESS * bound):
                continue
            found += filter(None, [self._small_squads(size, sizes[1])])
        # A few more squads are worth having only for a real saving.
        return min(
            found, key=lambda roster: costs[roster] + _price_of_a_squad(bound) * len(roster.squads()), default=None
        )

    def _objective_at(self, ratio: float) -> float:
        """An objective covers 14 days, and holds about an hour per guard for preferences."""
        return 2 * self.relaxed.cost * ratio + self.relaxed.guards

    def _squad_counts(self, low: int, high: int) -> list[int]:
        guards, middle = self.relaxed.guards, (low + high) / 2
        counts = [round(guards / (middle + (high - low) * step)) for step in (0, -0.12, 0.12, -0.3, 0.3)]
        counts += [math.ceil(guards / high), math.ceil(guards / middle)]
        most = (self.brief.settings.guards_available or math.inf) / low
        return [count for count in dict.fromkeys(counts) if guards / high <= count + 1e-6 and 0 < count <= most][:5]

    def _sized(self, routes: list[Route], sizes: tuple[int, int]) -> Iterator[Sizing]:
        self.routes_seen += routes
        if routes and math.isfinite((sizing := Sizing(self.brief, routes, sizes)).objective):
            yield sizing

    def _usual_squads(self, sizes: tuple[int, int]) -> Roster | None:
        low, high = sizes
        starts: list[Sizing] = []

        def lay_out(squads: int | None, stretch: float) -> None:
            if not (self.deadline.passed and any(start.sound for start in starts)):
                size = self._size(squads, sizes) if squads else (low + high) / 2
                starts.extend(self._sized(self.layouts.routes(self.relaxed.needs, size, high, stretch, squads), sizes))
                starts.sort(key=_objective)

        for squads in self._squad_counts(low, high):
            lay_out(squads, _STRETCHES[0])
        if not any(start.sound for start in starts):
            lay_out(None, _NO_STRETCH)
        if not starts:
            return None
        for stretch in _STRETCHES[1:]:
            lay_out(len(starts[0].routes), stretch)
        best = starts[0]
        if (
            best.objective < self._objective_at(_HOPELESS)
            or self.brief.settings.squad_min
            or not best.sound
            or self.brief.force
        ):
            best = self._improved(best, _FIRST_SOLVES, _CLOSE)
            if self._worth_more(best, _FAIR):
                others = {
                    start.objective: start for start in (*starts[1:], *self._other_starts(len(best.routes), sizes))
                }
                rivals = [best, *(self._improved(others[key], _FIRST_SOLVES, _FAIR) for key in sorted(others)[:2])]
                best = self._improved(min(rivals, key=_objective), _FURTHER_SOLVES, _FAIR)
            best = self._relaid(best, sizes)
        return self._whole(best, sizes)

    def _other_starts(self, squads: int, sizes: tuple[int, int]) -> Iterator[Sizing]:
        """The relaxation has many optima, and each leads to other layouts. Nudging its prices finds them."""
        relaxation, dice = Relaxation(self.brief), np.random.default_rng(0)
        program = relaxation.staffing.program
        for turn in range(_OTHER_STARTS):
            nudge = dice.uniform(1 - _NUDGE, 1 + _NUDGE, program.size)
            program.scale_costs(nudge)
            if self.deadline.passed or math.isinf(program.relax()):
                return
            needs, count = needs_of(relaxation.staffing), max(1, squads + (0, 0, -1, 1)[turn % 4])
            program.scale_costs(1 / nudge)
            routes = self.layouts.routes(needs, self._size(count, sizes), sizes[1], _STRETCHES[turn % 3], count)
            yield from self._sized(routes, sizes)

    def _size(self, squads: int, sizes: tuple[int, int]) -> float:
        return min(max(self.relaxed.guards * 1.01 / squads, sizes[0]), sizes[1])

    def _small_squads(self, size: float, high: int) -> Roster | None:
        starts: list[Sizing] = []
        for stretch in (*_STRETCHES[::2], _NO_STRETCH):
            if stretch == _NO_STRETCH and any(start.sound for start in starts):
                break
            counted = Counter(self.layouts.routes(self.relaxed.needs, size, min(high, math.ceil(size * 2)), stretch))
            # Small squads on one route may as well be one squad.
            routes = [route for route, n in counted.items() for _ in range(math.ceil(n * size * 1.3 / high))]
            starts += self._sized(routes, (1, high))
        if not starts:
            return None
        best = self._improved(min(starts, key=_objective), _FURTHER_SOLVES if size > 2 else _FIRST_SOLVES, _FAIR)
        _fold_small_squads(best, self.deadline)
        return self._whole(best, (1, high))

    def _improved(self, sizing: Sizing, solves: int, good_enough: float) -> Sizing:
        Search(sizing, self.relaxed.needs, self.routes_seen).run(solves, self._objective_at(good_enough), self.deadline)
        return sizing

    def _worth_more(self, sizing: Sizing, good_enough: float) -> bool:
        in_the_running = sizing.objective / 2 < self.rival * _AIM and not self.deadline.passed
        return not sizing.sound or (in_the_running and sizing.objective > self._objective_at(good_enough))

    def _relaid(self, best: Sizing, sizes: tuple[int, int]) -> Sizing:
        """Lay out a few squads afresh around the rest. This moves days off, which local search rarely can."""
        dice, (low, high), start = Random(0), sizes, best
        for _ in range(_RELAYS):
            if not self._worth_more(best, _AIM) or self.deadline.passed:
                break
            freed = dice.sample(list(best.routes), min(len(best.routes), dice.choice(_SQUADS_RELAID)))
            kept = [(route, best.sizes[squad]) for squad, route in best.routes.items() if squad not in freed]
            surplus = sum(best.sizes.values()) - self.relaxed.guards
            people = sum(best.sizes[squad] for squad in freed) - surplus / 2
            counts = [len(freed) + more for more in (-1, 0, 0, 1)]
            squads = dice.choice([n for n in counts if n and low * n - 3 <= people <= high * n] or [len(freed)])
            size, needs = min(high, max(low, people / squads)), self.relaxed.needs.beyond(kept, high)
            routes = self.layouts.routes(needs, size, high, dice.choice(_STRETCHES), squads)
            for trial in self._sized([route for route, _ in kept] + routes, sizes):
                if trial.objective < best.objective * _WORTH_POLISHING:
                    best = min(best, self._improved(trial, _SOLVES_AFTER_RELAY, _CLOSE), key=_objective)
        return best if best is start else self._improved(best, _FIRST_SOLVES, _FAIR)

    def _whole(self, sizing: Sizing, sizes: tuple[int, int]) -> Roster | None:
        brief, small = self.brief, self.relaxed.guards < _SMALL_SITE and not self.deadline.passed
        staffed = sizing.whole_people(self.deadline, nodes=20 if small else 0) if sizing.sound else None
        roster = deal(brief, staffed, sizes) if staffed else None
        if not staffed or not roster or any(roster.faults(brief.minimum, brief.target, brief.settings)):
            return None
        self.costs[roster] = staffed.objective / 2 if brief.force else roster.weekly_cost(brief.tariff)
        return roster


def _price_of_a_squad(weekly_cost: float) -> float:
    """The hours a week that one tab fewer is worth."""
    return max(2.0, 0.0012 * weekly_cost)


def _objective(sizing: Sizing) -> float:
    return sizing.objective


def _fold_small_squads(sizing: Sizing, deadline: Deadline) -> None:
    """Every squad is a tab to look after: drop the small ones that others can absorb almost for free."""
    for squad in sorted(sizing.routes, key=lambda squad: sizing.sizes[squad]):
        if 1e-6 < sizing.sizes[squad] < 4 and not deadline.passed:
            sizing.attempt({squad: None}, slack=_price_of_a_squad(sizing.objective / 2))
