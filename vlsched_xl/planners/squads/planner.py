"""Choose a scheme and its roster, stay close to an earlier roster, and verify the result."""

from dataclasses import dataclass

from ...model.analyses import Comparison
from ...model.errors import SolverError
from ...model.inputs import Inputs
from ...model.report import Solved
from ...model.roster import Roster
from ...model.shifts import Scheme
from ...optimize.counts import solve_counts
from ...optimize.deadline import Deadline
from ..demand import CycleDemand
from ..progress import Progress
from .advice import advise
from .match import Earlier, matched
from .prices import scheme_bounds, with_prices
from .problem import RosterProblem
from .replan import on_these_shifts
from .schemes import choose, keep, spec_for
from .verifier import faults

# Of the time that is left.
_FOR_THE_CHOICE, _FOR_THE_CHOICE_IN_A_REPLAN = 0.85, 0.6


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
    chosen: Scheme | None = None,
) -> tuple[Roster, Solved]:
    """The roster, and the analyses that go with it. A scheme that is `chosen` already has no rivals."""
    for_the_choice = deadline.part(_FOR_THE_CHOICE_IN_A_REPLAN if replan else _FOR_THE_CHOICE)
    if chosen:
        choice = keep(inputs, demand, chosen, for_the_choice, progress)
    else:
        choice = choose(inputs, demand, comparison, for_the_choice, progress)
    roster = choice.roster
    if replan:
        progress("Keeping people on their lines")
        roster = _following(inputs, demand, replan, roster, deadline)

    def problem_of(scheme: Scheme, steady_share: float | None) -> RosterProblem:
        is_known = scheme in choice.problems and steady_share == inputs.settings.steady_share
        return choice.problems[scheme] if is_known else _problem(inputs, demand, scheme, steady_share)

    problem = problem_of(roster.scheme, roster.steady_share)
    if fault := next(faults(roster, problem.spec), None):
        raise SolverError(f"The roster failed its final check ({fault}), so nothing was written. Build with --fresh.")

    progress("Working out advice")
    counts = next((counts for counts in comparison.counts if counts.scheme == roster.scheme), None)
    covering = [other.scheme for other in comparison.counts if other.billable is not None]
    others = [problem_of(scheme, inputs.settings.steady_share) for scheme in covering]
    advice = advise(problem.spec, len(roster.lines), deadline)
    return roster, Solved(
        comparison=comparison,
        counts=counts or solve_counts(demand.minimum, roster.scheme, problem.spec.tariff, deadline),
        advice=with_prices(advice, problem_of(choice.roster.scheme, roster.steady_share), choice.roster, deadline),
        lower_bound=problem.bound_for(roster),
        roster_costs=choice.costs,
        roster_bounds=scheme_bounds(others, deadline),
    )


def _problem(inputs: Inputs, demand: CycleDemand, scheme: Scheme, steady_share: float | None) -> RosterProblem:
    return RosterProblem(spec_for(inputs, demand, scheme).with_settings(steady_share=steady_share))


def _following(inputs: Inputs, demand: CycleDemand, replan: Replan, fresh: Roster, deadline: Deadline) -> Roster:
    """The earlier roster bent to the new demand, or else the fresh one with people on its most alike lines."""
    if not replan.bend:
        return matched(fresh, replan.earlier)
    old, schemes = replan.earlier.roster, [fresh.scheme]
    if replan.keep_shifts and old.scheme != fresh.scheme:
        schemes.insert(0, old.scheme)
    for scheme in schemes:
        problem = _problem(inputs, demand, scheme, fresh.steady_share)
        if problem.estimate and (roster := on_these_shifts(problem, replan.earlier, fresh, deadline)):
            return roster
    return matched(fresh, replan.earlier)
