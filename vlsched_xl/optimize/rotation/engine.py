"""Find a ring: the fewest weeks, then the fewest hours, the most weekends off, an even spread, and comfort."""

import math
from dataclasses import dataclass, replace

from ...model.clock import HOUR
from ..solver import Deadline
from .flow import Aim, Flow
from .network import network_of
from .problem import Problem, Ring, weeks_in
from .spread import evenly_spread, weekends_worked
from .steps import Steps

_HOURS_GAP, _COMFORT_GAP = 0.002, 0.03
# With more arcs a flow takes too long, and annealing alone sees to comfort.
_MOST_ARCS = 9_000
# Of the time that is left, for each program.
_SHARE = 0.4


@dataclass(frozen=True)
class Design:
    ring: Ring
    # What is proved: no ring has fewer weeks, and none of these weeks and hours has more weekends off.
    fewest_weeks: int
    most_weekends_off: int


def any_ring(problem: Problem, deadline: Deadline) -> Ring | None:
    """One with the fewest weeks, unless the problem gives their number."""
    found = _flow(problem).least(Aim.NOTHING if problem.weeks else Aim.WEEKS, deadline)
    return found.ring if found else None


def design_ring(problem: Problem, deadline: Deadline) -> Design | None:
    """None where no ring was found."""
    flow = _flow(problem)
    first = flow.least(Aim.NOTHING if problem.weeks else Aim.WEEKS, deadline.part(_SHARE))
    if not first:
        return None
    ring, weeks = first.ring, weeks_in(first.ring)
    design = Design(ring, fewest_weeks=math.ceil(first.bound - 1e-6), most_weekends_off=weeks)
    if not problem.comforts:
        return design

    problem = replace(problem, weeks=weeks)
    flow.keep_to(Aim.WEEKS, weeks)
    flow = _flow(problem)
    if found := flow.least(Aim.HOURS, deadline.part(_SHARE), _HOURS_GAP):
        ring = min(ring, found.ring, key=lambda option: _hours(option, problem))
    flow.keep_to(Aim.HOURS, _hours(ring, problem))
    if found := flow.least(Aim.WEEKENDS_WORKED, deadline.part(_SHARE)):
        ring = min(ring, found.ring, key=lambda option: sum(weekends_worked(option)))
        design = replace(design, most_weekends_off=weeks - math.ceil(found.bound - 1e-6))
    return replace(design, ring=_comfortable(ring, problem, deadline))


def _flow(problem: Problem) -> Flow:
    return Flow(problem, network_of(Steps(problem.rules)))


def _hours(ring: Ring, problem: Problem) -> float:
    return sum(problem.rules.tasks[task].minutes for task in ring) / HOUR


def _comfortable(ring: Ring, problem: Problem, deadline: Deadline) -> Ring:
    """One with no more hours and no more weekends worked."""
    arcs = network_of(Steps(problem.rules, problem.comforts))
    flow = Flow(problem, arcs)
    flow.keep_to(Aim.HOURS, _hours(ring, problem))
    flow.keep_to(Aim.WEEKENDS_WORKED, sum(weekends_worked(ring)))
    if len(arcs) <= _MOST_ARCS and (found := flow.least(Aim.DISCOMFORT, deadline.part(_SHARE), _COMFORT_GAP)):
        ring = found.ring
    return evenly_spread(ring, problem, flow.pricer, deadline)
