"""Price every scheme, and roster the ones that might be cheapest."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..model.demand import Demand
from ..model.errors import NoScheduleError
from ..model.findings import Comparison, Counts
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.roster import Roster
from ..model.settings import BEST
from ..model.shifts import DESIGNED, Scheme
from ..model.spelling import name_key
from ..optimize.counts import solve_counts
from ..optimize.design import design
from ..optimize.heuristic import baseline, heuristic
from ..optimize.roster.brief import Brief
from ..optimize.roster.solve import RosterProblem
from ..optimize.solver import Deadline
from .needs import Needs

Progress = Callable[[str], None]

_DESIGN_SHARE = 0.4
_MOST_ROSTERED = 3
# A scheme whose bound is this near the best cost so far could save too little to be worth rostering.
_LEAST_GAP = 1.003
_CLEARLY_LESS = 1.01


@dataclass(frozen=True)
class Choice:
    roster: Roster
    costs: dict[str, float]


def wants_design(inputs: Inputs) -> bool:
    return name_key(inputs.settings.scheme) in (BEST, name_key(DESIGNED))


def compare_schemes(
    inputs: Inputs, minimum: Demand, designing: bool, deadline: Deadline, progress: Progress
) -> Comparison:
    tariff = Tariff(inputs.settings, minimum.first_weekday)
    progress("Pricing the schemes")
    proposed, reasoning = heuristic(minimum, tariff)
    schemes = [*(inputs.schemes or [baseline(inputs.settings)]), proposed]
    counts = [solve_counts(minimum, scheme, tariff, deadline.part(_DESIGN_SHARE)) for scheme in schemes]
    if designing:
        progress("Designing shifts")
        counts.append(design(minimum, tariff, deadline.part(_DESIGN_SHARE)))
    return Comparison(tuple(counts), reasoning)


def problem_for(inputs: Inputs, needs: Needs, scheme: Scheme) -> RosterProblem:
    return RosterProblem(Brief(needs.minimum, needs.target, scheme, inputs.settings))


def choose(inputs: Inputs, needs: Needs, comparison: Comparison, deadline: Deadline, progress: Progress) -> Choice:
    named = comparison.named(inputs.settings.scheme)
    offered = [named] if named else list(comparison.counts)
    distinct = {c.scheme.shifts: c.scheme for c in reversed(offered) if c.billable is not None}
    problems = [problem_for(inputs, needs, scheme) for scheme in reversed(distinct.values())]
    if not named and (designed := comparison.named(DESIGNED)) and designed.billable is not None:
        problems += _other_designs(inputs, needs, designed, problems, deadline)
    rosters: dict[Roster, tuple[float, float]] = {}
    for problem in sorted((problem for problem in problems if problem.estimate), key=lambda p: round(p.bound, 4)):
        cheapest = min((cost for roster, (_, cost) in rosters.items() if not roster.understaffed), default=float("inf"))
        if rosters and (deadline.passed or len(rosters) == _MOST_ROSTERED or problem.bound * _LEAST_GAP >= cheapest):
            break
        progress(f"Rostering scheme {problem.brief.scheme.name}")
        if roster := problem.solve(deadline, rival=cheapest):
            rosters[roster] = roster.missing_hours(needs.minimum), roster.weekly_cost(problem.brief.tariff)
    if not rosters:
        progress("Looking for the settings that conflict")
        raise _failure(offered, problems, deadline)
    best = min(
        rosters,
        key=lambda r: (r.understaffed, rosters[r][0], r.understaffed and r.missing_hours(needs.target), rosters[r][1]),
    )
    return Choice(best, {roster.scheme.name: cost for roster, (_, cost) in rosters.items()})


def _other_designs(
    inputs: Inputs, needs: Needs, designed: Counts, problems: list[RosterProblem], deadline: Deadline
) -> list[RosterProblem]:
    """The design that bills least may lean on more hold-overs than a roster is allowed, or fit days off badly."""
    own = next(problem for problem in problems if problem.brief.scheme.shifts == designed.scheme.shifts)
    schemes = [Scheme(f"{DESIGNED} runner-up", shifts) for shifts in designed.runners_up if not deadline.passed]
    if not own.estimate:
        tariff = Tariff(replace(inputs.settings, max_hold=0), needs.minimum.first_weekday)
        if (plain := design(needs.minimum, tariff, deadline.part(_DESIGN_SHARE))).billable is not None:
            schemes.append(Scheme(f"{DESIGNED} without hold-overs", plain.scheme.shifts))
    others = sorted((problem_for(inputs, needs, scheme) for scheme in schemes), key=lambda problem: problem.bound)
    return [problem for problem in others[:1] if problem.bound * _CLEARLY_LESS < own.bound]


def _failure(offered: list[Counts], problems: list[RosterProblem], deadline: Deadline) -> NoScheduleError:
    if problems:
        return problems[0].failure(deadline)
    reasons = " ".join(f"Scheme {counts.scheme.name}: {counts.problem}." for counts in offered)
    remedy = " Add a shift for those times on the Shifts sheet, or set Scheme to best." * (
        offered[0].scheme.name != DESIGNED
    )
    return NoScheduleError(reasons + remedy)
