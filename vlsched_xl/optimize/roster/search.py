"""Try numbers and sizes of squads, and keep the best roster."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ...model.roster import Roster
from ...model.settings import Settings
from ..solver import Deadline
from .bound import Relaxation
from .brief import Brief, Route
from .improve import Search
from .layout import Layouts
from .lines import deal
from .needs import needs_of
from .sizing import Sizing

_USUAL_SIZES = (10, 14)
_MOST_WASTE = 1.05
_AIM = 1.03
_SMALLER_SQUADS = (8, 5.5, 4, 2.7, 1.8, 1)
# Prices of making squads grow, as shares of a wage: each gives another layout to start from.
_STRETCHES = (0.9, 0.5, 1.6)
# Rounds of local search: go on while the cost is above this multiple of the bound, for so many solves.
_EFFORT = ((1.005, 90), (1.02, 150), (1.03, 250))
_SMALL_SITE = 70
_PRICE_OF_A_SQUAD = 0.0012


def squad_sizes(settings: Settings) -> tuple[int, int]:
    high = settings.squad_max or max(_USUAL_SIZES[1], settings.squad_min or 0)
    return settings.squad_min or max(1, min(_USUAL_SIZES[0], high - 2)), high


class RosterSearch:
    """Set up by solving the relaxation. `feasible` says whether there is any point in going on."""

    def __init__(self, brief: Brief) -> None:
        self.brief = brief
        relaxation = Relaxation(brief)
        self.estimate = relaxation.estimate()
        self.feasible = bool(self.estimate and self.estimate.sound)
        if self.estimate and self.feasible:
            self.guards = self.estimate.guards
            self.needs = needs_of(relaxation.staffing)
            self._floor = relaxation.staffing.program.relax() / 2
            self._bound = self._floor if brief.force else relaxation.lower_bound(self.guards)
        self.routes_seen: list[Route] = []
        self._scores: dict[Roster, float] = {}

    def best(self, deadline: Deadline) -> Roster | None:
        """A legal roster. More changes of band are tried only where one change finds none."""
        for most_changes in (1, 3) if self.feasible else ():
            if roster := self._best_with(Layouts(self.brief, self.needs, most_changes), deadline):
                return roster
        return None

    def _best_with(self, layouts: Layouts, deadline: Deadline) -> Roster | None:
        sizes = squad_sizes(self.brief.settings)
        usual = self._usual_squads(layouts, sizes, deadline)
        if self.brief.settings.squad_min or (usual and self._scores[usual] <= _MOST_WASTE * self._bound):
            return usual
        found: list[Roster] = []
        for size in (size for size in _SMALLER_SQUADS if size == 1 or size <= min(sizes[1], self.guards / 4)):
            if (found or usual) and deadline.passed:
                break
            if roster := self._small_squads(layouts, size, sizes[1], deadline):
                found.append(roster)
                if self._scores[roster] <= _AIM * self._bound:
                    break
        # A few more squads are worth having only for a real saving.
        small = min(found, key=lambda r: self._scores[r] * (1 + _PRICE_OF_A_SQUAD * len(r.squads())), default=None)
        if usual and (not small or self._scores[usual] <= _MOST_WASTE * self._scores[small]):
            return usual
        return small

    def _squad_counts(self, low: int, high: int) -> list[int]:
        middle = (low + high) / 2
        counts = [round(self.guards / (middle + (high - low) * step)) for step in (0, -0.12, 0.12, -0.3, 0.3)]
        counts += [math.ceil(self.guards / high), math.ceil(self.guards / middle)]
        most = (self.brief.settings.guards_available or math.inf) / low
        return [count for count in dict.fromkeys(counts) if self.guards / high <= count + 1e-6 and 0 < count <= most][
            :5
        ]

    def _sized(self, routes: list[Route], sizes: tuple[int, int]) -> Iterator[Sizing]:
        self.routes_seen += routes
        if routes and math.isfinite((sizing := Sizing(self.brief, routes, sizes)).objective):
            yield sizing

    def _usual_squads(self, layouts: Layouts, sizes: tuple[int, int], deadline: Deadline) -> Roster | None:
        low, high = sizes
        starts: list[Sizing] = []

        def lay_out(squads: int | None, stretch: float) -> None:
            if not (deadline.passed and any(start.sound for start in starts)):
                size = min(max(self.guards * 1.01 / squads, low), high) if squads else (low + high) / 2
                starts.extend(self._sized(layouts.routes(size, high, stretch, squads), sizes))
                starts.sort(key=lambda start: start.objective)

        for squads in self._squad_counts(low, high):
            lay_out(squads, _STRETCHES[0])
        if not any(start.sound for start in starts):
            lay_out(None, _STRETCHES[-1])
        if not starts:
            return None
        if self._hopeless(starts[0]):
            return None
        for stretch in _STRETCHES[1:]:
            lay_out(len(starts[0].routes), stretch)
        return self._finish(starts, sizes, deadline, _EFFORT)

    def _hopeless(self, start: Sizing) -> bool:
        """So far above the bound that smaller squads are sure to win."""
        free_to_shrink = not self.brief.settings.squad_min and not self.brief.force
        return free_to_shrink and start.sound and start.objective / 2 > 1.25 * self._bound and start.low > 0

    def _small_squads(self, layouts: Layouts, size: float, high: int, deadline: Deadline) -> Roster | None:
        starts: list[Sizing] = []
        for stretch in _STRETCHES[::2]:
            counted = Counter(layouts.routes(size, min(high, math.ceil(size * 2)), stretch))
            # Small squads on one route may as well be one squad.
            routes = [route for route, n in counted.items() for _ in range(math.ceil(n * size * 1.3 / high))]
            starts += self._sized(routes, (1, high))
        return self._finish(starts, (1, high), deadline, _EFFORT[1:2] if size > 2 else ((_AIM, 60),))

    def _finish(
        self, starts: list[Sizing], sizes: tuple[int, int], deadline: Deadline, effort: tuple[tuple[float, int], ...]
    ) -> Roster | None:
        starts = sorted({start.objective: start for start in starts}.values(), key=lambda start: start.objective)
        searches = [Search(start, self.needs, self.routes_seen) for start in starts[: len(effort)]]
        for index, (ratio, solves) in enumerate(effort):
            good_enough = 2 * self._floor * ratio + self.guards
            # Each further round gives the next start a turn, and then goes on with the best.
            for search in searches[index : index + 1] if index else ():
                if min(other.sizing.objective for other in searches) > good_enough:
                    search.run(solves // 2, good_enough, deadline)
            for search in sorted(searches, key=lambda search: search.sizing.objective)[:1]:
                search.run(solves, good_enough, deadline)
        for search in sorted(searches, key=lambda search: search.sizing.objective):
            if roster := self._whole(search.sizing, sizes, deadline):
                return roster
        return None

    def _whole(self, sizing: Sizing, sizes: tuple[int, int], deadline: Deadline) -> Roster | None:
        brief = self.brief
        if not sizing.sound:
            return None
        if not sizing.low:
            _fold_small_squads(sizing, deadline)
        small = self.guards < _SMALL_SITE and not deadline.passed
        staffed = sizing.whole_people(deadline, nodes=20 if small else 0)
        roster = deal(brief, staffed, sizes) if staffed else None
        if not staffed or not roster or any(roster.faults(brief.minimum, brief.target, brief.settings)):
            return None
        self._scores[roster] = staffed.objective / 2 if brief.force else roster.weekly_cost(brief.tariff)
        return roster


def _fold_small_squads(sizing: Sizing, deadline: Deadline) -> None:
    """Every squad is a tab to look after: drop the small ones that others can absorb almost for free."""
    for squad in sorted(sizing.routes, key=lambda squad: sizing.sizes[squad]):
        if 1e-6 < sizing.sizes[squad] < 4 and not deadline.passed:
            sizing.attempt({squad: None}, slack=sizing.objective * _PRICE_OF_A_SQUAD / 2)


def with_force(brief: Brief) -> Brief:
    return replace(brief, force=brief.settings.guards_available)
