"""Stage 2: with the routes fixed, find each squad's size, its split over starts, and the hold-overs."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...model.clock import HOUR, runs
from ...model.codes import Duty
from ..solver import Deadline
from .brief import DAY_OFF, TRAIN, Brief, Route
from .staffing import Staffing, Work

_NOTICEABLE = 0.2


@dataclass(frozen=True)
class Anchor:
    """An earlier roster to stay close to. Squads are known by their index."""

    routes: Sequence[Route] = ()
    sizes: Sequence[int] = ()
    duties: Mapping[tuple[int, Duty], int] = field(default_factory=dict)
    price: float = 0.0  # of one changed cell
    first_day: int = 0  # earlier days are worked on the old routes


@dataclass(frozen=True)
class Staffed:
    """Whole people: each squad's route and size, and how many work each shift and hold-over."""

    squads: dict[int, tuple[Route, int]]
    work: dict[Work, int]
    objective: float


class Sizing:
    def __init__(
        self, brief: Brief, routes: Iterable[Route], sizes: tuple[int, int], anchor: Anchor | None = None
    ) -> None:
        self.brief, self.anchor = brief, anchor or Anchor()
        # Where a squad may be a single guard, it may as well be nobody.
        self.low, self.high = sizes[0] if sizes[0] > 1 else 0, sizes[1]
        self.staffing = Staffing(brief, tally=self.anchor.duties)
        self.program = self.staffing.program
        self._counted = self.program.row(0, 0)
        self._guards = self.program.column(0, {self._counted: -1})
        self._kept_rows = self._reward_keeping()
        self._own_costs: dict[Route, float] = {}
        self.routes = dict(enumerate(routes))
        self._columns = {squad: self._column(squad, route) for squad, route in self.routes.items()}
        self._squads_ever = len(self.routes)
        self._accept(self.program.relax())

    def _reward_keeping(self) -> dict[int, int]:
        anchor, program = self.anchor, self.program
        for key, row in self.staffing.tally.items():
            program.column(-anchor.price, {row: -1}, 0, anchor.duties[key])
        rows = {}
        for squad, (route, size) in enumerate(zip(anchor.routes, anchor.sizes, strict=True)):
            rows[squad] = program.row(0)
            program.column(-anchor.price * (len(route) - route.count(DAY_OFF)), {rows[squad]: -1}, 0, size)
        return rows

    def own_cost(self, route: Route) -> float:
        if route not in self._own_costs:
            brief = self.brief
            liking = brief.dislike(0, route) + brief.pattern_dislike(brief.pattern_of(route))
            self._own_costs[route] = brief.cost_beside_shifts(0, route) + liking
        return self._own_costs[route]

    def allows(self, squad: int, route: Route) -> bool:
        """Whether a route is legal, and for an old squad also legal after the days that it has worked."""
        brief, day = self.brief, self.anchor.first_day
        if not brief.allows(route) or not day or squad not in self._kept_rows:
            return brief.allows(route)
        joined = (*self.anchor.routes[squad][:day], *route[day:])
        working = runs(on for on, step in enumerate(joined) if step != DAY_OFF)
        in_a_row = max(map(len, working), default=0) <= brief.settings.max_days_in_a_row
        return in_a_row and brief.rested(0, joined, max(brief.lengths(0, route)))

    def _column(self, squad: int, route: Route) -> int:
        rows = self.staffing.supplied(0, route, then=route[0]) | {self.staffing.heads: 1, self._counted: 1}
        rows |= self.staffing.paid_training(route.count(TRAIN) * max(self.brief.lengths(0, route)) / HOUR)
        cost = self.own_cost(route)
        if squad in self._kept_rows:
            rows[self._kept_rows[squad]] = 1
            cost += self.anchor.price * sum(map(int.__ne__, route, self.anchor.routes[squad]))
        return self.program.column(cost, rows, self.low, self.high)

    def _accept(self, objective: float) -> None:
        self.objective = objective
        self.sound = math.isfinite(objective) and self.staffing.sound
        self.sizes = {squad: float(self.program.values[column]) for squad, column in self._columns.items()}
        duals = self.program.duals
        # What one more guard in each cell would save.
        self.worth = {cell: -float(duals[row]) for cell, row in self.staffing.supply.items()}
        self.head_worth = float(duals[self.staffing.heads] + duals[self._counted])

    @property
    def next_squad(self) -> int:
        return self._squads_ever

    def attempt(self, change: Mapping[int, Route | None], slack: float = -_NOTICEABLE) -> bool:
        """Reroute, add or (with None) drop squads, and keep that if it costs less than `slack` more."""
        old = [self._columns[squad] for squad in change if squad in self._columns]
        new = {squad: self._column(squad, route) for squad, route in change.items() if route}
        self.program.limit(old, 0, 0)
        objective = self.program.relax(cutoff=self.objective + slack)
        if objective >= self.objective + slack:
            self.program.limit(list(new.values()), 0, 0)
            self.program.limit(old, self.low, self.high)
            return False
        self.routes = {squad: route for squad, route in (self.routes | dict(change)).items() if route}
        self._columns = {squad: (self._columns | new)[squad] for squad in self.routes}
        self._squads_ever = max(self._squads_ever, max(change) + 1)
        self._accept(objective)
        return True

    def whole_people(self, deadline: Deadline, nodes: int = 0) -> Staffed | None:
        """Round to whole people, by branch and bound too if given `nodes`. This ends the search."""
        program, sizes, work = self.program, list(self._columns.values()), list(self.staffing.work.values())
        staffed = None
        if nodes:
            outcome = program.solve([self._guards, *sizes, *work], deadline, nodes, gap=0.002)
            if outcome.found and self.staffing.sound:
                staffed = self._staffed(outcome.objective)
        objective = program.dive([self._guards], sizes, work)
        if objective < (staffed.objective if staffed else math.inf) and self.staffing.sound:
            staffed = self._staffed(objective)
        return staffed

    def _staffed(self, objective: float) -> Staffed:
        values = self.program.values
        sizes = {squad: round(values[column]) for squad, column in self._columns.items()}
        work = Counter({work: round(values[column]) for work, column in self.staffing.work.items()})
        return Staffed({squad: (self.routes[squad], n) for squad, n in sizes.items() if n}, dict(+work), objective)
