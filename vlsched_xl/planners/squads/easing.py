"""Some shifts cannot be worked steadily, such as a night too long to repeat. The usual share then gives way."""

from collections.abc import Iterator

from ...model.clock import DAY
from ...model.demand import Demand
from ...model.roster import Roster
from ...model.settings import Settings
from ...optimize.deadline import Deadline
from .problem import RosterProblem

_GENTLER_SHARES = (0.5, 0.25, 0.0, None)
# A roster is wasteful with over this share of its duties while no post is open, and at this multiple of the cost.
_SHARE_WHILE_CLOSED, _WORTH_EASING = 0.05, 1.1


class Easing:
    """Steady guards with nothing to do would make up any share, so a share that needs them counts as impossible.

    A share that the site has chosen is never eased.
    """

    def __init__(self, as_set: RosterProblem) -> None:
        spec = self.spec = as_set.spec
        shares = _GENTLER_SHARES if spec.settings.steady_share == Settings().steady_share else ()
        self._problems = [as_set, *(RosterProblem(spec.with_settings(steady_share=share)) for share in shares)]
        self._free_roster: Roster | None = None

    @property
    def steadiest(self) -> RosterProblem:
        """As far as the bounds can tell."""
        return next(self._sensible())

    def solve(self, deadline: Deadline, rival: float) -> Roster | None:
        """The bounds leave out some rules, such as a limit on nights, so a roster may show idle guards too."""
        costs: dict[Roster, float] = {}
        for problem in self._sensible():
            if roster := problem.solve(deadline, rival):
                costs[roster] = roster.weekly_cost(self.spec.tariff)
                if roster.understaffed or not self._is_wasteful(roster, costs[roster], deadline):
                    return roster
        # Even free lines are dear, so something else is the cause.
        return next((roster for roster in costs if not self._is_far_above(costs[roster], min(costs.values()))), None)

    def _sensible(self) -> Iterator[RosterProblem]:
        return (problem for problem in self._problems if not self._has_idle_guards(problem.bound))

    def _is_wasteful(self, roster: Roster, cost: float, deadline: Deadline) -> bool:
        if self._has_idle_guards(cost):
            return True
        # A night guard who is needed only at weekends would make up the hours at a closed site.
        closed = _duties_while_closed(roster, self.spec.minimum)
        excusable = _SHARE_WHILE_CLOSED * roster.duties().total()
        if closed <= excusable or roster.steady_share is None or len(self._problems) == 1:
            return False
        if not self._free_roster:
            self._free_roster = self._problems[-1].solve(deadline)
        free = self._free_roster
        if not free or cost <= _WORTH_EASING * free.weekly_cost(self.spec.tariff):
            return False
        return closed - _duties_while_closed(free, self.spec.minimum) > excusable

    def _has_idle_guards(self, cost: float) -> bool:
        # The first test needs no solving: nothing costs less than the hours on post.
        is_dear = self._is_far_above(cost, self.spec.target.weekly_hours)
        return is_dear and self._is_far_above(cost, self._problems[-1].bound)

    def _is_far_above(self, cost: float, other: float) -> bool:
        tuning = self.spec.tuning
        return cost > tuning.idle_ratio * other + tuning.one_guard_hours


def _duties_while_closed(roster: Roster, minimum: Demand) -> int:
    found = 0
    for (day, duty), people in roster.duties().items():
        if minimum.is_closed(day * DAY + duty.start, day * DAY + duty.end):
            found += people
    return found
