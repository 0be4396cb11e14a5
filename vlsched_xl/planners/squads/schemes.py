"""Price every scheme, and roster the ones that might be cheapest."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...model.analyses import Comparison, Counts
from ...model.demand import Demand
from ...model.errors import NoScheduleError
from ...model.inputs import Inputs
from ...model.pay import Tariff
from ...model.roster import Roster
from ...model.settings import BEST
from ...model.shifts import DESIGNED, Scheme, Shift
from ...model.spelling import name_key
from ...optimize.counts import solve_counts
from ...optimize.design import design
from ...optimize.heuristic import baseline, heuristic
from ...optimize.solver import Deadline
from .demand import CycleDemand
from .problem import RosterProblem
from .spec import RosterSpec

Progress = Callable[[str], None]

_DESIGN_SHARE = 0.4
_MOST_ROSTERED = 3
# A scheme whose bound is this near the best cost so far could save too little to be worth rostering.
_LEAST_GAP = 1.003
_CLEARLY_LESS = 1.01


@dataclass(frozen=True)
class Choice:
    roster: Roster
    # The weekly cost of each scheme that was rostered.
    costs: dict[str, float]


def wants_design(inputs: Inputs) -> bool:
    """Shifts are designed only where they might be used."""
    return name_key(inputs.settings.scheme) in (BEST, name_key(DESIGNED))


def compare_schemes(
    inputs: Inputs, minimum: Demand, designing: bool, deadline: Deadline, progress: Progress
) -> Comparison:
    """Step 6 for the site's own schemes, for Heuristic and, if `designing`, for Designed."""
    tariff = Tariff(inputs.settings, minimum.first_weekday)
    progress("Pricing the schemes")
    proposed, reasoning = heuristic(minimum, tariff)
    schemes = [*(inputs.schemes or [baseline(inputs.settings)]), proposed]
    counts = [solve_counts(minimum, scheme, tariff, deadline.part(_DESIGN_SHARE)) for scheme in schemes]
    if designing:
        progress("Designing shifts")
        counts.append(design(minimum, tariff, deadline.part(_DESIGN_SHARE)))
    return Comparison(tuple(counts), reasoning)


def problem_for(inputs: Inputs, demand: CycleDemand, scheme: Scheme) -> RosterProblem:
    """The roster of one scheme, yet to be solved."""
    return RosterProblem(RosterSpec(demand.minimum, demand.target, scheme, inputs.settings))


def choose(
    inputs: Inputs, demand: CycleDemand, comparison: Comparison, deadline: Deadline, progress: Progress
) -> Choice:
    """Roster the scheme that is named; or else those with the lowest bounds, and take the best."""
    named = comparison.named(inputs.settings.scheme)
    offered = [named] if named else list(comparison.counts)
    problems = [problem_for(inputs, demand, scheme) for scheme in _distinct_schemes(offered)]
    designed = comparison.named(DESIGNED)
    if not named and designed and designed.billable is not None:
        problems += _other_designs(inputs, demand, designed, problems, deadline)

    costs = _rostered(problems, deadline, progress)
    if not costs:
        progress("Looking for the settings that conflict")
        raise _failure(offered, problems, deadline)

    def shortcomings(roster: Roster) -> tuple[bool, float, float, float]:
        allowance_spent = roster.missing_hours(demand.target) if roster.understaffed else 0.0
        return roster.understaffed, roster.missing_hours(demand.minimum), allowance_spent, costs[roster]

    return Choice(min(costs, key=shortcomings), {roster.scheme.name: cost for roster, cost in costs.items()})


def _distinct_schemes(offered: list[Counts]) -> list[Scheme]:
    """Of those that cover the demand and have the same shifts, the first."""
    found: dict[tuple[Shift, ...], Scheme] = {}
    for counts in offered:
        if counts.billable is not None:
            found.setdefault(counts.scheme.shifts, counts.scheme)
    return list(found.values())


def _rostered(problems: list[RosterProblem], deadline: Deadline, progress: Progress) -> dict[Roster, float]:
    """Rosters with their weekly costs, in the order of the bounds, until no other scheme could win."""
    costs: dict[Roster, float] = {}
    possible = [problem for problem in problems if problem.estimate]
    for problem in sorted(possible, key=lambda problem: round(problem.bound, 4)):
        cheapest = min((cost for roster, cost in costs.items() if not roster.understaffed), default=math.inf)
        if costs and (deadline.passed or len(costs) == _MOST_ROSTERED or problem.bound * _LEAST_GAP >= cheapest):
            break
        progress(f"Rostering scheme {problem.spec.scheme.name}")
        if roster := problem.solve(deadline, rival=cheapest):
            costs[roster] = roster.weekly_cost(problem.spec.tariff)
    return costs


def _other_designs(
    inputs: Inputs, demand: CycleDemand, designed: Counts, problems: list[RosterProblem], deadline: Deadline
) -> list[RosterProblem]:
    """The design that bills least may lean on more hold-overs than a roster is allowed, or fit days off badly."""
    own = next(problem for problem in problems if problem.spec.scheme.shifts == designed.scheme.shifts)
    schemes = [Scheme(f"{DESIGNED} runner-up", shifts) for shifts in designed.runners_up if not deadline.passed]
    if not own.estimate:
        tariff = Tariff(replace(inputs.settings, max_hold=0), demand.minimum.first_weekday)
        if (plain := design(demand.minimum, tariff, deadline.part(_DESIGN_SHARE))).billable is not None:
            schemes.append(Scheme(f"{DESIGNED} without hold-overs", plain.scheme.shifts))
    others = sorted((problem_for(inputs, demand, scheme) for scheme in schemes), key=lambda problem: problem.bound)
    return [problem for problem in others[:1] if problem.bound * _CLEARLY_LESS < own.bound]


def _failure(offered: list[Counts], problems: list[RosterProblem], deadline: Deadline) -> NoScheduleError:
    if problems:
        return problems[0].failure(deadline)
    reasons = " ".join(f"Scheme {counts.scheme.name}: {counts.problem}." for counts in offered)
    if offered[0].scheme.name == DESIGNED:
        return NoScheduleError(reasons)
    return NoScheduleError(f"{reasons} Add a shift for those times on the Shifts sheet, or set Scheme to best.")
