"""What every attempt at a roster shares: the relaxation's guidance, and the steps from routes to a verified roster."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ...model.period import CYCLE_WEEKS
from ...model.roster import Roster
from ...optimize.deadline import Deadline
from .aims import SquadSizes
from .bands import BandDay, Route
from .bound import Relaxation
from .improve import LocalSearch
from .layout import Layouts
from .lines import deal
from .outlines import Outlines
from .quotas import Quotas, quotas_of
from .route_pool import RoutePool
from .sizing import Sizing
from .spec import RosterSpec
from .verifier import is_legal


@dataclass(frozen=True)
class Relaxed:
    """What the relaxation tells a search. Costs are per week; in a freeze they include the price of shortage."""

    guards: float
    quotas: Quotas
    # What one more guard in each band would save.
    worth: Mapping[BandDay, float]
    cost: float
    bound: float

    @classmethod
    def of(cls, spec: RosterSpec) -> "Relaxed | None":
        """None where even the relaxation breaks a rule."""
        relaxation = Relaxation(spec)
        estimate = relaxation.estimate()
        if not estimate or not estimate.sound:
            return None
        quotas = quotas_of(relaxation.staffing)
        cost = relaxation.staffing.program.relax() / CYCLE_WEEKS
        worth = relaxation.staffing.worth()
        bound = cost if spec.force else relaxation.lower_bound(estimate.guards)
        return cls(guards=estimate.guards, quotas=quotas, worth=worth, cost=cost, bound=bound)


@dataclass(frozen=True)
class Candidate:
    """A verified roster, with its cost as `Relaxed` counts it."""

    roster: Roster
    cost: float


class Workshop:
    def __init__(self, spec: RosterSpec, relaxed: Relaxed, band_changes: int, deadline: Deadline) -> None:
        self.spec = spec
        self.tuning = spec.tuning
        self.relaxed = relaxed
        self.deadline = deadline
        self._band_changes = band_changes
        self._routes_seen: list[Route] = []

    @cached_property
    def layouts(self) -> Layouts:
        return Layouts(self.spec, self._band_changes, self.deadline)

    @cached_property
    def outlines(self) -> Outlines:
        return Outlines(self.spec, self._band_changes)

    @cached_property
    def pool(self) -> RoutePool:
        return RoutePool(self.spec, self.outlines, self.relaxed.worth)

    def fewest_squads(self, sizes: SquadSizes) -> int:
        """That can hold the relaxation's guards."""
        return max(1, math.ceil(self.relaxed.guards / sizes.high - 1e-6))

    def most_squads(self, sizes: SquadSizes) -> float:
        """That Guards available can fill."""
        return (self.spec.settings.guards_available or math.inf) / sizes.low

    def objective_at(self, ratio: float) -> float:
        """A sizing's objective covers a cycle, and holds about an hour per guard for preferences."""
        return CYCLE_WEEKS * self.relaxed.cost * ratio + self.relaxed.guards

    def sized(self, routes: list[Route], sizes: SquadSizes) -> Sizing | None:
        """The best sizes for squads on these routes; None where there are none."""
        self._routes_seen += routes
        if not routes:
            return None
        sizing = Sizing(self.spec, routes, sizes)
        return sizing if math.isfinite(sizing.objective) else None

    def improved(self, sizing: Sizing, solves: int, until_ratio: float) -> Sizing:
        """The same sizing, after local search."""
        search = LocalSearch(sizing, self.relaxed.quotas, self._routes_seen)
        search.run(solves, good_enough=self.objective_at(until_ratio), deadline=self.deadline)
        return sizing

    def finished(self, sizing: Sizing, sizes: SquadSizes, branching: bool = True) -> Candidate | None:
        """Round to whole people, deal the lines, and verify them."""
        if not sizing.sound:
            return None
        worth_branching = branching and self.relaxed.guards < self.tuning.small_site and not self.deadline.passed
        staffed = sizing.whole_people(self.deadline, nodes=self.tuning.rounding_nodes if worth_branching else 0)
        if not staffed:
            return None
        roster = deal(self.spec, staffed, sizes)
        if not is_legal(roster, self.spec):
            return None
        cost = staffed.objective / CYCLE_WEEKS if self.spec.force else roster.weekly_cost(self.spec.tariff)
        return Candidate(roster, cost)


def cheapest(*sizings: Sizing) -> Sizing:
    """The first of those with the lowest objective."""
    return min(sizings, key=lambda sizing: sizing.objective)
