"""Fill the free cells of a schedule."""

from dataclasses import dataclass, replace

from ...model.coverage import Coverage
from ...model.demand import Demand
from ...model.person import People
from ...model.settings import Settings
from ...optimize.deadline import Deadline
from ...optimize.rostering.engine import solve
from ...optimize.rostering.problem import Answer
from ...optimize.rostering.tuning import TUNING
from .hold_overs import with_hold_overs
from .site import Site
from .translation import Translation
from .verifier import Verifier

# The engine's effort is about a second's work for each unit. It is what makes a run repeat, so the clock must not
# end the search first: it stays well within the Time limit.
_EFFORT_FOR_A_CELL = 0.01
# With less, the engine has no work for its relaxation, and so no bound. It stops early on an easy site.
_LEAST_EFFORT, _MOST_EFFORT = 9.0, 30.0
_FURTHER_SEARCHES, _SHARE_FOR_A_FURTHER_SEARCH = 3, 0.5
# However late the search ends, hold-overs get this share of the Time limit, and enough for an ordinary site.
_HOLD_OVER_SHARE, _HOLD_OVER_SECONDS = 0.15, 3.0
# A roster that heeds no post takes longer to patch with hold-overs and cover than the first round takes to finish.
_TUNING = replace(TUNING, overrun=5.0)


@dataclass(frozen=True, kw_only=True)
class Planned:
    site: Site
    # The share of the roster's penalties that is not proved unavoidable.
    gap: float
    cut_short: bool


def plan_staff(site: Site, target: Demand, issued: range, known_before: People, deadline: Deadline) -> Planned:
    """On the `issued` days as few cells change as can. `target` is the minimum with the allowances."""
    if not site.open_days or not site.rows:
        return Planned(site=site, gap=0.0, cut_short=False)
    translation = Translation(site, target, issued, known_before)
    answer = _solved(translation, deadline)
    verifier = Verifier(site)
    rows = translation.rows_with(answer.lines)
    legal = site.with_rows([verifier.made_legal(row) for row in rows])
    for_hold_overs = Deadline(max(deadline.remaining, _HOLD_OVER_SHARE * site.settings.time_limit, _HOLD_OVER_SECONDS))
    planned = with_hold_overs(legal, for_hold_overs)
    gap = 1 - max(answer.bound, 0) / answer.cost if answer.cost > 0 else 0.0
    return Planned(site=planned, gap=max(gap, 0.0), cut_short=answer.cut_short or for_hold_overs.passed)


def _solved(translation: Translation, deadline: Deadline) -> Answer:
    """A combination of skills that was left out, and turns out to be short, is added for a further search."""
    site, effort = translation.site, effort_for(translation.site)
    combinations = set(translation.skill_rows.likely_to_bind())
    problem = translation.problem(sorted(combinations))
    answer = solve(problem, deadline, effort, _TUNING)
    if not combinations:
        return answer
    for _ in range(_FURTHER_SEARCHES):
        coverage = Coverage(site.with_rows(translation.rows_with(answer.lines)).schedule)
        overlooked = translation.skill_rows.short_combinations(coverage) - combinations
        if not overlooked or deadline.passed:
            break
        combinations |= overlooked
        workers = (replace(worker, start=line) for worker, line in zip(problem.workers, answer.lines, strict=True))
        problem = replace(problem, workers=tuple(workers), cover=translation.cover(sorted(combinations)))
        answer = solve(problem, deadline, effort * _SHARE_FOR_A_FURTHER_SEARCH)
    return answer


def effort_for(site: Site) -> float:
    """A Time limit above the usual one buys a longer search."""
    by_size = _EFFORT_FOR_A_CELL * len(site.rows) * len(site.open_days)
    usual = min(max(by_size, _LEAST_EFFORT), _MOST_EFFORT)
    stretch = site.settings.time_limit / Settings().time_limit
    return min(usual * max(stretch, 1), _MOST_EFFORT * stretch)
