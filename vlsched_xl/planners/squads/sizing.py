"""Stage 2: with the routes fixed, find each squad's size, its split over starts, and the hold-overs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model import rules
from ...model.codes import Duty
from ...optimize.deadline import Deadline
from .aims import SquadSizes
from .bands import DAY_OFF, Route
from .preferences import dislike_of_route, monday_share, trains_on_monday
from .route_costs import cost_beside_shifts, training_hours
from .seam import Seam
from .spec import RULES_OF_BANDS, RosterSpec
from .staffing import Staffing, Turn

_ROUNDING_GAP = 0.002


@dataclass(frozen=True)
class Anchor:
    """An earlier roster to stay close to. Squads are known by their index."""

    routes: Sequence[Route] = ()
    sizes: Sequence[int] = ()
    duties: Mapping[tuple[int, Duty], int] = field(default_factory=dict)
    price: float = 0.0  # of one changed cell
    seam: Seam | None = None


class Squad(NamedTuple):
    route: Route
    size: int


@dataclass(frozen=True)
class Staffed:
    """Whole people: the squads by their index, and how many work each turn."""

    squads: dict[int, Squad]
    turns: dict[Turn, int]
    objective: float


class Sizing:
    def __init__(
        self, spec: RosterSpec, routes: Iterable[Route], sizes: SquadSizes, anchor: Anchor | None = None
    ) -> None:
        self.spec = spec
        self.anchor = anchor or Anchor()
        # Where a squad may be a single guard, it may as well be nobody.
        self.low = sizes.low if sizes.low > 1 else 0
        self.high = sizes.high
        self.staffing = Staffing(spec, tally=self.anchor.duties)
        self.program = self.staffing.program
        # The squads add up to one variable, so that the force can be rounded first.
        self._all_guards = self.program.balanced()
        self._guards = self.program.column(0, {self._all_guards: -1})
        self._monday_share = monday_share(spec) if self.low and not anchor else 0.0
        if self._monday_share:
            self._on_monday = self.program.at_least(0)
            self.program.column(spec.tuning.price_of_no_monday, {self._on_monday: 1})
        self._kept_rows = self._reward_keeping()
        self._own_costs: dict[Route, float] = {}
        self.routes = dict(enumerate(routes))
        self._columns = {squad: self._column(squad, route) for squad, route in self.routes.items()}
        self.next_squad = len(self.routes)
        self._accept(self.program.relax())

    def _reward_keeping(self) -> dict[int, int]:
        """Reward people who stay on a shift and in their squad. Returns each old squad's row."""
        anchor, program = self.anchor, self.program
        for key, row in self.staffing.tally.items():
            program.column(-anchor.price, {row: -1}, high=anchor.duties[key])
        rows = {}
        for squad, (route, size) in enumerate(zip(anchor.routes, anchor.sizes, strict=True)):
            rows[squad] = program.at_least(0)
            duties = len(route) - route.count(DAY_OFF)
            program.column(-anchor.price * duties, {rows[squad]: -1}, high=size)
        return rows

    def own_cost(self, route: Route) -> float:
        """What a guard on this route costs beside the shifts, preferences included."""
        if route not in self._own_costs:
            self._own_costs[route] = cost_beside_shifts(self.spec, 0, route) + dislike_of_route(self.spec, route)
        return self._own_costs[route]

    def allows(self, squad: int, route: Route) -> bool:
        """Whether a route is legal, and for an old squad also legal after the days that it has worked."""
        spec, seam = self.spec, self.anchor.seam
        if not spec.allows(route):
            return False
        if not seam or squad not in self._kept_rows:
            return True
        old = self.anchor.routes[squad]
        training = spec.training_beside(0, old)
        others = [rule for rule in rules.RULES if rule not in RULES_OF_BANDS]
        is_rested = spec.rested(seam.day - 1, (old[seam.day - 1], route[seam.day]), training)
        return is_rested and seam.is_legal(spec.codes(0, old), spec.codes(0, route), others)

    def _column(self, squad: int, route: Route) -> int:
        spec, staffing = self.spec, self.staffing
        rows = staffing.supplied(route) | staffing.counted(steady=spec.is_steady(route)) | {self._all_guards: 1}
        rows |= staffing.paid_training(training_hours(spec, 0, route))
        if self._monday_share:
            rows[self._on_monday] = trains_on_monday(spec, route) - self._monday_share
        cost = self.own_cost(route)
        if squad in self._kept_rows:
            rows[self._kept_rows[squad]] = 1
            changed_days = sum(new != old for new, old in zip(route, self.anchor.routes[squad], strict=True))
            cost += self.anchor.price * changed_days
        return self.program.column(cost, rows, self.low, self.high)

    def _accept(self, objective: float) -> None:
        self.objective = objective
        self.sound = math.isfinite(objective) and self.staffing.sound
        self.sizes = {squad: float(self.program.values[column]) for squad, column in self._columns.items()}
        self.worth = self.staffing.worth()
        # What a steady guard, and one who changes, is worth whatever their days.
        self.head_worth = {steady: self._head_worth(steady) for steady in (True, False)}

    def _head_worth(self, steady: bool) -> float:
        duals, counted = self.program.duals, self.staffing.counted(steady)
        return float(duals[self._all_guards] + sum(duals[row] * weight for row, weight in counted.items()))

    def attempt(self, routes: Mapping[int, Route | None], slack: float) -> bool:
        """Reroute, add or (with None) drop squads, and keep that if it costs less than `slack` more."""
        old = [self._columns[squad] for squad in routes if squad in self._columns]
        new = {squad: self._column(squad, route) for squad, route in routes.items() if route}
        self.program.limit(old, 0, 0)
        objective = self.program.relax(cutoff=self.objective + slack)
        if objective >= self.objective + slack:
            self.program.limit(list(new.values()), 0, 0)
            self.program.limit(old, self.low, self.high)
            return False
        columns = self._columns | new
        self.routes = {squad: route for squad, route in (self.routes | dict(routes)).items() if route}
        self._columns = {squad: columns[squad] for squad in self.routes}
        self.next_squad = max(self.next_squad, max(routes) + 1)
        self._accept(objective)
        return True

    def attempt_instead(self, routes: Sequence[Route]) -> bool:
        """Like `attempt`, with these in place of all the squads."""
        dropped: dict[int, Route | None] = dict.fromkeys(self.routes)
        return self.attempt(dropped | dict(enumerate(routes, self.next_squad)), slack=0)

    def fix(self, sizes: Sequence[int]) -> None:
        """Give each squad exactly this size."""
        for column, size in zip(self._columns.values(), sizes, strict=True):
            self.program.limit([column], size, size)
        self._accept(self.program.relax())

    def whole_people(self, deadline: Deadline, nodes: int = 0) -> Staffed | None:
        """Round to whole people, by branch and bound too if given `nodes`. This ends the search."""
        sizes, turns = list(self._columns.values()), list(self.staffing.turns.values())
        staffed = None
        if nodes:
            outcome = self.program.solve([self._guards, *sizes, *turns], deadline, nodes, gap=_ROUNDING_GAP)
            if outcome.found and self.staffing.sound:
                staffed = self._staffed(outcome.objective)
        objective = self.program.dive([self._guards], sizes, turns, deadline=deadline)
        if objective < (staffed.objective if staffed else math.inf) and self.staffing.sound:
            staffed = self._staffed(objective)
        return staffed

    def _staffed(self, objective: float) -> Staffed:
        sizes = {squad: round(self.program.values[column]) for squad, column in self._columns.items()}
        return Staffed(
            squads={squad: Squad(self.routes[squad], size) for squad, size in sizes.items() if size},
            turns={turn: round(people) for turn, people in self.staffing.people().items() if round(people) > 0},
            objective=objective,
        )
