"""Decide what must be solved again, and solve only that."""

from collections.abc import Collection
from dataclasses import dataclass

from ..model.clock import HOUR, PERIOD_DAYS
from ..model.errors import SchedulerError, refuse
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.report import Solved
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.settings import BEST
from ..model.spelling import name_key
from ..optimize.advice import advise
from ..optimize.counts import solve_counts
from ..optimize.roster.match import matched
from ..optimize.roster.replan import replanned
from ..optimize.solver import Deadline
from .needs import Needs, digest, needs_of, with_relief_solved
from .schemes import Progress, choose, compare_schemes, problem_for, wants_design

MOST_GUARDS = 5_000
# A replan may cost this much more than starting afresh; on a small site, one guard more.
_PRICE_OF_STABILITY = 1.019
_ONE_GUARD = 45.0


@dataclass(frozen=True)
class Plan:
    roster: Roster
    needs: Needs
    solved: Solved
    # False where the roster was taken over as it was.
    is_new: bool


def plan(
    inputs: Inputs, prior: Schedule | None, known: Solved, first_day: int, fresh: bool, progress: Progress
) -> Plan:
    settings, deadline = inputs.settings, Deadline(inputs.settings.time_limit)
    known = with_relief_solved(inputs, Solved() if fresh else known, deadline.part(0.3))
    needs = needs_of(inputs, known.relief)
    _check_size(inputs, needs)
    choosing = digest(inputs.schemes, settings.shaping("design"), name_key(settings.scheme))
    keys = {
        **known.keys,
        "choice": choosing,
        "comparison": digest(needs.minimum, inputs.schemes, settings.shaping("pay", "design"), wants_design(inputs)),
        "roster": digest(needs.minimum, needs.target, choosing, settings.shaping("pay", "roster")),
    }
    old = prior.roster.moved((inputs.start - prior.start).days) if prior else None
    if (
        old
        and keys["roster"] == known.keys.get("roster")
        and not any(old.faults(needs.minimum, needs.target, settings))
    ):
        return Plan(old, needs, known, is_new=False)

    comparison = known.comparison
    if keys["comparison"] != known.keys.get("comparison"):
        comparison = compare_schemes(inputs, needs.minimum, wants_design(inputs), deadline, progress)
    choice = choose(inputs, needs, comparison, deadline.part(0.6 if old else 0.95), progress)
    roster = choice.roster
    if prior and old:
        progress("Keeping people on their lines")
        still_offered = name_key(settings.scheme) == BEST and old.scheme in inputs.schemes
        keep_shifts = still_offered or choosing == known.keys.get("choice")
        dear = {row.id for row in prior.rows if row.name or row.cells != row.plan}
        bent = None if fresh else _bent(inputs, needs, old, roster, keep_shifts, dear, first_day, deadline)
        roster = bent or matched(roster, old, dear, settings, first_day % PERIOD_DAYS)
    if fault := next(roster.faults(needs.minimum, needs.target, settings), None):
        raise SchedulerError(
            f"The roster failed its final check ({fault}), so nothing was written. Build with --fresh."
        )

    progress("Working out advice")
    problem = problem_for(inputs, needs, roster.scheme)
    counts = next((counts for counts in comparison.counts if counts.scheme == roster.scheme), None)
    solved = Solved(
        keys=keys,
        relief=known.relief,
        comparison=comparison,
        counts=counts or solve_counts(needs.minimum, roster.scheme, problem.brief.tariff, deadline),
        advice=advise(problem.brief, len(roster.lines), deadline),
        lower_bound=problem.bound_for(roster),
        roster_costs=choice.costs | {roster.scheme.name: roster.weekly_cost(problem.brief.tariff)},
    )
    return Plan(roster, needs, solved, is_new=True)


def _bent(
    inputs: Inputs,
    needs: Needs,
    old: Roster,
    fresh: Roster,
    keep_shifts: bool,
    dear: Collection[str],
    first_day: int,
    deadline: Deadline,
) -> Roster | None:
    cost = fresh.weekly_cost(Tariff(inputs.settings, inputs.start.weekday()))
    ceiling = max(cost * _PRICE_OF_STABILITY, cost + _ONE_GUARD)
    for scheme in dict.fromkeys([*[old.scheme] * keep_shifts, fresh.scheme]):
        problem = problem_for(inputs, needs, scheme)
        if problem.estimate and (
            roster := replanned(problem.brief, old, fresh, ceiling, dear, first_day % PERIOD_DAYS, deadline)
        ):
            return roster
    return None


def _check_size(inputs: Inputs, needs: Needs) -> None:
    guards = 2 * needs.target.weekly_hours * HOUR / max(inputs.settings.period_minutes, 80 * HOUR)
    if min(guards, inputs.settings.guards_available or guards) > MOST_GUARDS:
        cause = f"these minimums need over {guards:,.0f} guards, and the limit for one workbook is {MOST_GUARDS:,}"
        raise refuse("Requirements", cause, "Split the site into zones, a workbook for each.")
