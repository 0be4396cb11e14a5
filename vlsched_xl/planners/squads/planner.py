"""Choose a scheme and its roster, stay close to an earlier roster, and verify the result."""

from dataclasses import dataclass

from ...model.analyses import Comparison
from ...model.errors import SolverError
from ...model.inputs import Inputs
from ...model.report import Solved
from ...model.roster import Roster
from ...optimize.counts import solve_counts
from ...optimize.solver import Deadline
from .advice import advise
from .demand import CycleDemand
from .match import matched
from .replan import Earlier, replanned
from .schemes import Progress, choose, problem_for
from .verifier import faults


@dataclass(frozen=True)
class Replan:
    """How a new roster is to follow an earlier one."""

    earlier: Earlier
    # False to take the best new roster, and only put people on its most alike lines.
    bend: bool
    # Whether the earlier roster's shifts are still an option.
    keep_shifts: bool


def plan_roster(
    inputs: Inputs,
    demand: CycleDemand,
    comparison: Comparison,
    replan: Replan | None,
    deadline: Deadline,
    progress: Progress,
) -> tuple[Roster, Solved]:
    """The roster, and the analyses that go with it."""
    choice = choose(inputs, demand, comparison, deadline.part(0.6 if replan else 0.95), progress)
    roster = choice.roster
    if replan:
        progress("Keeping people on their lines")
        bent = _bent(inputs, demand, replan, roster, deadline) if replan.bend else None
        roster = bent or matched(roster, replan.earlier)

    problem = problem_for(inputs, demand, roster.scheme)
    if fault := next(faults(roster, problem.spec), None):
        raise SolverError(f"The roster failed its final check ({fault}), so nothing was written. Build with --fresh.")

    progress("Working out advice")
    counts = next((counts for counts in comparison.counts if counts.scheme == roster.scheme), None)
    return roster, Solved(
        comparison=comparison,
        counts=counts or solve_counts(demand.minimum, roster.scheme, problem.spec.tariff, deadline),
        advice=advise(problem.spec, len(roster.lines), deadline),
        lower_bound=problem.bound_for(roster),
        roster_costs=choice.costs | {roster.scheme.name: roster.weekly_cost(problem.spec.tariff)},
    )


def _bent(inputs: Inputs, demand: CycleDemand, replan: Replan, fresh: Roster, deadline: Deadline) -> Roster | None:
    old_scheme = replan.earlier.roster.scheme
    schemes = [fresh.scheme]
    if replan.keep_shifts and old_scheme != fresh.scheme:
        schemes.insert(0, old_scheme)
    for scheme in schemes:
        problem = problem_for(inputs, demand, scheme)
        if problem.estimate and (roster := replanned(problem.spec, replan.earlier, fresh, deadline)):
            return roster
    return None
