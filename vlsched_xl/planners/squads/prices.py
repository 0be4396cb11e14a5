"""What a site's choices cost: Steady shifts, the Reserve, and each scheme of shifts."""

from collections.abc import Sequence
from dataclasses import replace

from ...model.analyses import Advice
from ...model.codes import parse_duty
from ...model.roster import Roster
from ...optimize.deadline import Deadline
from .problem import RosterProblem
from .search import best_roster
from .spec import RosterSpec


def scheme_bounds(problems: Sequence[RosterProblem], deadline: Deadline) -> dict[str, float]:
    """By name, the least weekly cost of each scheme that has a roster under these settings."""
    bounds = {}
    for problem in problems:
        if not deadline.passed and (estimate := problem.estimate):
            # Making the guards whole takes two more solves, and only a small site would notice.
            is_small = estimate.guards < problem.spec.tuning.small_site
            bounds[problem.spec.scheme.name] = problem.bound if is_small else estimate.cost
    return bounds


def with_prices(advice: Advice, problem: RosterProblem, roster: Roster, deadline: Deadline) -> Advice:
    """`roster` is the best for the problem as it is.

    The reserve costs what it adds to the bound. Steadiness costs the rest of the difference to a roster with neither:
    most of its price lies in keeping squads whole, which no bound shows.
    """
    spec = problem.spec
    if roster.understaffed or (spec.steady_share is None and not spec.held_by_shifts):
        return advice
    unsteady = spec.unlimited().with_settings(steady_share=None)
    with_reserve, neither = RosterProblem(unsteady), RosterProblem(replace(unsteady, reserve=None))
    if not with_reserve.estimate:
        return advice  # only the days off that steady lines may have make a roster possible
    of_reserve = max(0.0, with_reserve.bound - neither.bound)
    plain = None
    bound_tells_all = roster.grouped and roster.weekly_cost(spec.tariff) <= spec.tuning.aim_ratio * problem.bound
    if not bound_tells_all and spec.steady_share is not None and not deadline.passed:
        plain = best_roster(_in_squads_like(roster, neither.spec), deadline)
    of_both = problem.bound - neither.bound
    if plain:
        of_both = roster.weekly_cost(spec.tariff) - plain.weekly_cost(spec.tariff)
    return replace(
        advice,
        price_of_steadiness=None if spec.steady_share is None else max(0.0, of_both - of_reserve),
        price_of_reserve=of_reserve if spec.held_by_shifts else None,
        priced_by_rosters=plain is not None,
    )


def _in_squads_like(roster: Roster, spec: RosterSpec) -> RosterSpec:
    lengths = ({duty.length for code in line.codes if (duty := parse_duty(code))} for line in roster.lines)
    smallest, _ = roster.squad_sizes
    in_squads = spec if roster.grouped else spec.with_settings(squad_min=smallest)
    return replace(in_squads, mixed=max(map(len, lengths)) > 1, tuning=spec.tuning.hasty())
