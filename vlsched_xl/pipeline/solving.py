"""Decide what must be solved again, and solve only that."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ..model.breaks import ReliefDay, relief_posts
from ..model.clock import HOUR
from ..model.contract import USUAL_FULL_TIME
from ..model.demand import Post
from ..model.errors import NoScheduleError, refuse
from ..model.inputs import Inputs
from ..model.period import CYCLE_WEEKS
from ..model.report import Solved
from ..model.roster import Roster
from ..model.settings import BEST
from ..model.spelling.values import name_key
from ..optimize.deadline import Deadline
from ..planners.comparison import compare_schemes, repriced
from ..planners.demand import CycleDemand, cycle_demand
from ..planners.progress import Progress
from ..planners.squads.match import Earlier
from ..planners.squads.planner import Replan, plan_roster
from ..planners.squads.schemes import spec_for, wants_design
from ..planners.squads.seam import Seam
from ..planners.squads.verifier import is_legal
from ..workbook.stored import fingerprints
from .before import Before
from .relief import Relief, relief_fingerprint

_MOST_GUARDS = 5_000
# Of the time left, where the roster may have to be planned again for other relief routes.
_BEFORE_THE_ROUTES = 0.6


@dataclass(frozen=True, kw_only=True)
class Solution:
    roster: Roster
    demand: CycleDemand
    solved: Solved
    # False where the roster was taken over as it was.
    is_new: bool


def solve_what_changed(inputs: Inputs, before: Before, fresh: bool, progress: Progress) -> Solution:
    """With `fresh`, nothing that was solved before is used."""
    deadline = Deadline(inputs.settings.time_limit)
    known = Solved() if fresh else before.solved
    routes = Relief(inputs, known)
    relief = routes.expected()
    demand = _demand(inputs, relief_posts(relief), before, known)
    _check_size(inputs, demand)
    prints = _fingerprints(inputs, demand)

    earlier = _earlier(inputs, before)
    if earlier and prints.roster.is_among(known.fingerprints):
        roster = earlier.roster
        if is_legal(roster, spec_for(inputs, demand, roster.scheme)):
            return Solution(roster=roster, demand=demand, solved=_stamped(known, inputs, demand, relief), is_new=False)

    comparison = known.comparison
    if not prints.comparison.is_among(known.fingerprints):
        comparison = compare_schemes(inputs, demand.minimum, wants_design(inputs), deadline, progress)
    replan = None
    if earlier:
        is_same_offer = prints.choice.is_among(known.fingerprints)
        replan = Replan(earlier, bend=not fresh, keep_shifts=is_same_offer or _is_still_offered(earlier, inputs))
    first_try = deadline.part(_BEFORE_THE_ROUTES) if relief else deadline
    roster, solved = plan_roster(inputs, demand, comparison, replan, first_try, progress)

    if (following := routes.for_shifts(roster.scheme.shifts)) != relief:
        progress("Fitting the breaks to the shifts")
        for_these = cycle_demand(inputs, relief_posts(following), before.first_day)
        # Routes that reach beyond these shifts would leave no roster. Then the first ones stand.
        with suppress(NoScheduleError):
            if for_these != demand:
                comparison = repriced(comparison, inputs, for_these.minimum, deadline)
                replan = replace(replan, keep_shifts=False) if replan else None
                chosen = roster.scheme
                roster, solved = plan_roster(inputs, for_these, comparison, replan, deadline, progress, chosen)
            demand, relief = for_these, following
    return Solution(roster=roster, demand=demand, solved=_stamped(solved, inputs, demand, relief), is_new=True)


def _is_still_offered(earlier: Earlier, inputs: Inputs) -> bool:
    return name_key(inputs.settings.scheme) == BEST and earlier.roster.scheme in inputs.schemes


def _fingerprints(inputs: Inputs, demand: CycleDemand) -> fingerprints.RosterFingerprints:
    return fingerprints.for_roster(inputs, demand.minimum, demand.target, designing=wants_design(inputs))


def _stamped(solved: Solved, inputs: Inputs, demand: CycleDemand, relief: tuple[ReliefDay, ...]) -> Solved:
    prints = _fingerprints(inputs, demand)
    parts = relief_fingerprint(inputs), prints.choice, prints.comparison, prints.roster
    return replace(solved, fingerprints=fingerprints.by_part(*parts), relief=relief)


def _demand(inputs: Inputs, relief: Sequence[Post], before: Before, known: Solved) -> CycleDemand:
    """A roster from before sick counts were pooled keeps its allowance, until something else has it solved again."""
    demand = cycle_demand(inputs, relief, before.first_day)

    def is_as_solved(option: CycleDemand) -> bool:
        return _fingerprints(inputs, option).roster.is_among(known.fingerprints)

    if not inputs.sick_history or not known.fingerprints or is_as_solved(demand):
        return demand
    unpooled = cycle_demand(inputs, relief, before.first_day, pooling=False)
    return unpooled if is_as_solved(unpooled) else demand


def _earlier(inputs: Inputs, before: Before) -> Earlier | None:
    prior, period = before.schedule, inputs.period
    if not prior:
        return None
    seam = None
    if before.under_way:
        seam = Seam(period.cycle_day(before.first_day), inputs.settings, period.cycle_start.weekday())
    occupied = {row.stint.line for row in prior.rows if row.stint and (row.name or row.cells != row.plan)}
    return Earlier(prior.roster_from(period.cycle_start), occupied, seam)


def _check_size(inputs: Inputs, demand: CycleDemand) -> None:
    hours_each = max(inputs.settings.period_minutes / CYCLE_WEEKS, USUAL_FULL_TIME) / HOUR
    guards = demand.target.weekly_hours / hours_each
    if min(guards, inputs.settings.guards_available or guards) > _MOST_GUARDS:
        cause = f"these minimums need over {guards:,.0f} guards, and the limit for one workbook is {_MOST_GUARDS:,}"
        raise refuse("Requirements", cause, "Split the site into zones, a workbook for each.")
