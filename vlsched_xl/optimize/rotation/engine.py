"""Find a ring: the fewest weeks, then the fewest hours, then the most weekends off that can be spread, then comfort."""

import math
from dataclasses import dataclass, replace

from ...model.clock import HOUR
from ..deadline import Deadline
from .flow import Aim, Effort, Flow, Found
from .network import network_of
from .problem import Problem, Ring, weeks_in
from .spread import evenly_spread, most_weekends_in_a_row, weekends_off
from .steps import Steps
from .walks import Pricer

_FOR_A_RING = Effort(nodes=300, rounds=40)
_FOR_HOURS = Effort(nodes=100, rounds=5, gap=0.002)
_FOR_WEEKENDS = Effort(nodes=100, rounds=8)
_FOR_COMFORT = Effort(nodes=10, rounds=3, gap=0.1)
# For the sake of more weekends off, so many more may be worked in a row than an even spread has.
_BUNCHING = 3
# A longer limit on weekends in a row makes the network too large, and annealing alone spreads them.
_LONGEST_LIMIT = 6
# Of the time that is left, for each step.
_SHARE = 0.4


@dataclass(frozen=True)
class Design:
    ring: Ring
    # What is proved: no ring has fewer weeks, and none with these weeks and hours has more weekends off.
    fewest_weeks: int
    most_weekends_off: int


def any_ring(problem: Problem, deadline: Deadline) -> Found | None:
    """One with the fewest weeks, unless the problem gives their number."""
    aim = Aim.NOTHING if problem.weeks else Aim.WEEKS
    return Flow(problem, Steps(problem.rules)).least(aim, deadline, _FOR_A_RING)


def design_ring(problem: Problem, deadline: Deadline) -> Design | None:
    """None where no ring was found."""
    if not (first := any_ring(problem, deadline)):
        return None
    weeks, fewest_weeks = weeks_in(first.ring), _whole(first.bound)
    if not problem.comforts:
        return Design(first.ring, fewest_weeks, most_weekends_off=weeks)
    search = _Search(replace(problem, weeks=weeks), first.ring, deadline)
    search.lower_the_hours()
    most_off = search.most_weekends_off()
    search.free_the_weekends(most_off)
    return Design(search.made_comfortable(), fewest_weeks, most_off)


def _whole(bound: float) -> int:
    return math.ceil(max(bound, 0) - 1e-6)


class _Search:
    """`ring` is the best so far. No step gives up what an earlier one has reached."""

    def __init__(self, problem: Problem, ring: Ring, deadline: Deadline) -> None:
        self.problem = problem
        self.ring = ring
        self.weeks = weeks_in(ring)
        self.deadline = deadline

    def _flow(self, weekends_in_a_row: int | None = None, priced: bool = False) -> Flow:
        rules = replace(self.problem.rules, most_weekends_in_a_row=weekends_in_a_row)
        flow = Flow(self.problem, Steps(rules, self.problem.comforts if priced else None, roughly=True))
        flow.keep_to(Aim.HOURS, sum(rules.tasks[task].minutes for task in self.ring) / HOUR)
        return flow

    def _least(self, flow: Flow, aim: Aim, effort: Effort = _FOR_WEEKENDS) -> Ring | None:
        if self.deadline.passed:
            return None
        found = flow.least(aim, self.deadline.part(_SHARE), effort)
        return found.ring if found else None

    def lower_the_hours(self) -> None:
        self.ring = self._least(self._flow(), Aim.HOURS, _FOR_HOURS) or self.ring

    def most_weekends_off(self) -> int:
        fewest_worked = self._flow().bound(Aim.WEEKENDS_WORKED, self.deadline.part(_SHARE), _FOR_WEEKENDS)
        return self.weeks - _whole(fewest_worked)

    def free_the_weekends(self, most_off: int) -> None:
        """The most that can be off, with as few worked in a row as that allows."""
        if not most_off:
            return
        even = math.ceil((self.weeks - most_off) / most_off)
        best = self._with_weekends_in_a_row(even) if even <= _LONGEST_LIMIT else None
        if even < _LONGEST_LIMIT and (not best or weekends_off(best) < most_off):
            bunched = self._with_weekends_in_a_row(min(even + _BUNCHING, _LONGEST_LIMIT))
            if bunched and (not best or weekends_off(bunched) > weekends_off(best)):
                best = self._least_bunched(bunched, longer_than=even)
        self.ring = best or self._least(self._flow(), Aim.WEEKENDS_WORKED) or self.ring

    def _with_weekends_in_a_row(self, most: int) -> Ring | None:
        return self._least(self._flow(most), Aim.WEEKENDS_WORKED)

    def _least_bunched(self, ring: Ring, longer_than: int) -> Ring:
        for most in range(longer_than + 1, most_weekends_in_a_row(ring)):
            other = self._with_weekends_in_a_row(most)
            if other and weekends_off(other) >= weekends_off(ring):
                return other
        return ring

    def made_comfortable(self) -> Ring:
        """A flow chooses the cells by their rough prices, and annealing puts them in order by all prices."""
        in_a_row = most_weekends_in_a_row(self.ring)
        limit = in_a_row if weekends_off(self.ring) and in_a_row <= _LONGEST_LIMIT else None
        flow = self._flow(limit, priced=True)
        flow.keep_to(Aim.WEEKENDS_WORKED, self.weeks - weekends_off(self.ring))
        ring = self._least(flow, Aim.DISCOMFORT, _FOR_COMFORT) or self.ring
        steps = Steps(replace(self.problem.rules, most_weekends_in_a_row=limit), self.problem.comforts)
        return evenly_spread(ring, self.problem, Pricer(network_of(steps)), self.deadline)
