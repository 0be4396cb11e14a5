"""A ring as an integer flow: how many of its weeks take each step. The program does not grow with the weeks."""

import math
from collections import defaultdict
from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

import pulp

from ...model.clock import HOUR, WEEK_DAYS
from ..deadline import Deadline
from ..solver import solve, sum_of, total
from .network import Arc, network_of
from .problem import Problem, Ring
from .steps import Steps
from .walks import Pricer, spliced, walks_of

_MOST_WEEKS = 260
# A row's surplus is priced in so many steps, each of this share of its need.
_SURPLUS_STEPS, _SURPLUS_STEP = 6, 0.15


class Aim(Enum):
    """What a ring should have little of."""

    NOTHING = auto()
    WEEKS = auto()
    HOURS = auto()
    WEEKENDS_WORKED = auto()
    DISCOMFORT = auto()


class Effort(NamedTuple):
    """Of branch and bound, and how often a flow that falls apart is cut off."""

    nodes: int
    rounds: int
    gap: float = 0.0


class Found(NamedTuple):
    ring: Ring
    # No ring has less of the aim.
    bound: float


class Flow:
    def __init__(self, problem: Problem, steps: Steps) -> None:
        self.problem = problem
        self.arcs = arcs = network_of(steps)
        self._is_priced = steps.comforts is not None
        self.pricer = Pricer(arcs)
        self._program = pulp.LpProblem("ring", pulp.LpMinimize)
        self._most_weeks = problem.weeks or _MOST_WEEKS
        self._weeks = self._whole_number("weeks", problem.weeks or 1, self._most_weeks)
        self._taken = {arc: self._whole_number(f"arc_{at:06}", 0, self._most_weeks) for at, arc in enumerate(arcs)}
        self._cuts = 0
        self._surplus: list[tuple[pulp.LpVariable, float]] = []

        self._what_comes_in_goes_out()
        self._cover()
        self._hours_and_training()

    def _whole_number(self, name: str, least: int, most: int) -> pulp.LpVariable:
        return self._program.add_variable(name, least, most, cat=pulp.LpInteger)

    def _what_comes_in_goes_out(self) -> None:
        terms = defaultdict(list)
        for arc, taken in self._taken.items():
            terms[arc.source].append((taken, -1))
            terms[arc.target].append((taken, 1))
        for node, own in terms.items():
            self._program += total(own) == 0, f"balance_{node}"
        mondays = sum_of(taken for arc, taken in self._taken.items() if arc.cell.weekday == 0)
        self._program += mondays == self._weeks, "a_monday_in_each_week"

    def _cover(self) -> None:
        by_cell = defaultdict(list)
        for arc, taken in self._taken.items():
            by_cell[arc.cell].append(taken)
        for number, (cells, weeks) in enumerate(self.problem.cover):
            on_post = sum_of(taken for cell in sorted(cells) for taken in by_cell[cell])
            self._program += on_post >= weeks.least, f"enough_in_row_{number}"
            if math.isfinite(weeks.most):
                self._program += on_post <= weeks.most, f"not_too_many_in_row_{number}"
            elif self._is_priced:
                self._price_the_surplus(number, on_post - weeks.least, step=math.ceil(weeks.least * _SURPLUS_STEP))

    def _price_the_surplus(self, row: int, surplus: pulp.LpAffineExpression, step: int) -> None:
        """Each step is dearer than the last, so that spare people are spread over the week."""
        assert self.problem.comforts
        steps = []
        for number in range(_SURPLUS_STEPS):
            most = step if number + 1 < _SURPLUS_STEPS else None
            steps.append(self._program.add_variable(f"surplus_{row:04}_{number}", 0, most))
            self._surplus.append((steps[-1], number * self.problem.comforts.surplus))
        self._program += surplus <= sum_of(steps), f"surplus_in_row_{row}"

    def _hours_and_training(self) -> None:
        least, most = self.problem.minutes_a_week
        tasks = self.problem.rules.tasks
        if least:
            self._program += self._measure(Aim.HOURS) >= least / HOUR * self._weeks, "least_hours"
        if math.isfinite(most):
            self._program += self._measure(Aim.HOURS) <= most / HOUR * self._weeks, "most_hours"
        if self.problem.training_a_week:
            training = sum_of(taken for arc, taken in self._taken.items() if tasks[arc.cell.task].is_training)
            due = self.problem.training_a_week * self._weeks
            self._program += training >= due, "enough_training"
            self._program += training <= due + 0.99, "training_rounded_up"

    def _measure(self, aim: Aim) -> pulp.LpAffineExpression:
        tasks, arcs = self.problem.rules.tasks, self._taken.items()
        match aim:
            case Aim.HOURS:
                return total((taken, tasks[arc.cell.task].minutes / HOUR) for arc, taken in arcs)
            case Aim.WEEKENDS_WORKED:
                return sum_of(taken for arc, taken in arcs if arc.works_the_weekend)
            case Aim.DISCOMFORT:
                return total([*((taken, arc.price) for arc, taken in arcs), *self._surplus])
            case Aim.WEEKS:
                return total([(self._weeks, 1)])
            case Aim.NOTHING:
                return total([(self._weeks, 0)])

    def keep_to(self, aim: Aim, most: float) -> None:
        """Hold on to what an earlier aim has reached."""
        self._program += self._measure(aim) <= most, f"at_most_{aim.name.lower()}"

    def bound(self, aim: Aim, deadline: Deadline, effort: Effort) -> float:
        """No ring has less of it."""
        self._program.setObjective(self._measure(aim))
        return solve(self._program, deadline, effort.nodes).bound

    def least(self, aim: Aim, deadline: Deadline, effort: Effort) -> Found | None:
        """A flow may fall into several rings. They are spliced if they can be, and else cut off."""
        self._program.setObjective(self._measure(aim))
        for _ in range(effort.rounds):
            outcome = solve(self._program, deadline, effort.nodes, effort.gap)
            if not outcome.found:
                return None
            walks = walks_of(self._solution())
            if ring := spliced([walk.ring for walk in walks], self.pricer):
                return Found(ring, outcome.bound)
            if deadline.passed:
                return None
            for walk in walks:
                self._connect(walk.nodes)
                self._connect(self._on_the_same_days(walk.nodes))
        return None

    def _solution(self) -> dict[Arc, int]:
        """How often each arc in use is taken."""
        return {arc: times for arc, taken in self._taken.items() if (times := round(taken.varValue))}

    def _on_the_same_days(self, nodes: Collection[int]) -> set[int]:
        """Else the next flow has the same ring by itself again, on another shift."""
        phases = {(arc.cell.weekday, arc.phase) for arc in self.arcs if arc.source in nodes}
        return {arc.source for arc in self.arcs if (arc.cell.weekday, arc.phase) in phases}

    def _connect(self, nodes: Collection[int]) -> None:
        """A ring that is both among these nodes and elsewhere must lead out of them."""
        self._cuts += 1
        program, arcs = self._program, self._taken.items()
        all_days = WEEK_DAYS * self._most_weeks
        inside = self._whole_number(f"inside_{self._cuts:03}", 0, 1)
        leading_out = sum_of(taken for arc, taken in arcs if arc.source in nodes and arc.target not in nodes)
        from_inside = sum_of(taken for arc, taken in arcs if arc.source in nodes)
        from_outside = sum_of(taken for arc, taken in arcs if arc.source not in nodes)
        program += from_inside <= all_days * (inside + leading_out), f"inside_or_connected_{self._cuts}"
        program += from_outside <= all_days * (1 - inside + leading_out), f"outside_or_connected_{self._cuts}"
