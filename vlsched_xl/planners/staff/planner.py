"""Fill the free cells of a schedule."""

from dataclasses import dataclass

from ...model.demand import Demand
from ...model.person import People
from ...model.settings import Settings
from ...optimize.rostering.engine import solve
from ...optimize.solver import Deadline
from .hold_overs import with_hold_overs
from .site import Site
from .translation import Translation
from .verifier import Verifier

# The engine's effort is about a second's work for each unit. It is what makes a run repeat, so the clock must not
# end the search first: it stays well within the Time limit.
_EFFORT_FOR_A_CELL = 0.01
# With less, the engine has no work for its relaxation, and so no bound. It stops early on an easy site.
_LEAST_EFFORT, _MOST_EFFORT = 9.0, 30.0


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
    answer = solve(translation.problem(), deadline, effort_for(site))
    verifier = Verifier(site)
    rows = [translation.row_with(row, line) for row, line in zip(site.rows, answer.lines, strict=True)]
    planned = with_hold_overs(site.with_rows([verifier.made_legal(row) for row in rows]))
    gap = 1 - max(answer.bound, 0) / answer.cost if answer.cost > 0 else 0.0
    return Planned(site=planned, gap=max(gap, 0.0), cut_short=answer.cut_short)


def effort_for(site: Site) -> float:
    """A Time limit above the usual one buys a longer search."""
    usual = min(max(_EFFORT_FOR_A_CELL * len(site.rows) * len(site.open_days), _LEAST_EFFORT), _MOST_EFFORT)
    time = site.settings.time_limit / Settings().time_limit
    return min(usual * max(time, 1), _MOST_EFFORT * time)
