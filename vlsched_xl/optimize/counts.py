"""Step 6: how many people work each shift and hold-over, at the least billable hours."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pulp

from ..model.analyses import Counts, ShiftCount
from ..model.clock import DAY, HOUR, WEEK_DAYS
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.shifts import Scheme, Shift
from .deadline import Deadline
from .solver import solve, sum_of, total
from .stretches import Stretch, stretches, undominated


class _Stay(NamedTuple):
    """A shift on one day, with so many hours of hold-over."""

    day: int
    shift: Shift
    hold: int

    @property
    def spell(self) -> tuple[int, int]:
        midnight = self.day * DAY
        return midnight + self.shift.start, midnight + self.shift.end + self.hold * HOUR


def _stays(demand: Demand, shifts: Iterable[Shift], holds: Sequence[int]) -> list[_Stay]:
    """Each shift, on each day that it runs, with each hold-over."""
    return [
        _Stay(day, shift, hold)
        for shift in shifts
        for day in range(demand.cycle_days)
        if demand.weekday(day) in shift.weekdays
        for hold in holds
    ]


def _stretches(demand: Demand, stays: Iterable[_Stay]) -> list[Stretch]:
    return stretches(demand, [stay.spell for stay in stays], demand.cycle_days)


def uncovered(demand: Demand, shifts: Iterable[Shift], max_hold: int) -> list[int]:
    """The slots with a need that no shift reaches, even held over."""
    longest = _stays(demand, shifts, holds=[max_hold])
    return [slot for stretch in _stretches(demand, longest) if not stretch.covering for slot in stretch.slots]


def solve_counts(demand: Demand, scheme: Scheme, tariff: Tariff, deadline: Deadline) -> Counts:
    """The cheapest counts that cover the bare minimum, over a week or a cycle that wraps round."""
    max_hold = tariff.settings.max_hold
    if slots := uncovered(demand, scheme.shifts, max_hold):
        return Counts(scheme, problem=f"no shift covers {demand.describe(slots)}")
    # One variable for each length of stay says the same as S ≥ A ≥ B, with no rows to link them.
    stays = _stays(demand, scheme.shifts, holds=range(max_hold + 1))
    problem = pulp.LpProblem("counts", pulp.LpMinimize)
    people = [problem.add_variable(f"people_{index:06}", 0, cat=pulp.LpInteger) for index in range(len(stays))]
    costs = [tariff.unnamed_shift(*stay) for stay in stays]
    problem += total(zip(people, costs, strict=True))
    for stretch in undominated(_stretches(demand, stays)):
        on_post = sum_of(people[index] for index in sorted(stretch.covering))
        problem += on_post >= stretch.need, f"minimum_from_slot_{stretch.slots[0]}"
    outcome = solve(problem, deadline)
    if not outcome.found:
        return Counts(scheme, problem="not solved within the Time limit; raise it")

    staying = [round(variable.varValue) for variable in people]
    rows = _shift_counts(stays, staying, costs, max_hold)
    weeks = demand.cycle_days // WEEK_DAYS
    billable = sum(row.cost for row in rows) / weeks
    bound = billable if outcome.optimal else max(0.0, outcome.bound / weeks)
    rows.sort(key=lambda row: (row.day, row.shift))
    return Counts(scheme, billable=billable, bound=bound, rows=tuple(rows))


def _shift_counts(stays: list[_Stay], staying: list[int], costs: list[float], max_hold: int) -> list[ShiftCount]:
    """One for each shift and day on which anyone works it. The stays of such a shift follow each other."""
    rows = []
    for first in range(0, len(stays), max_hold + 1):
        by_hold = staying[first : first + max_hold + 1]
        if any(by_hold):
            cost = sum(people * costs[first + hold] for hold, people in enumerate(by_hold))
            held = tuple(sum(by_hold[hold:]) for hold in range(1, max_hold + 1))
            rows.append(ShiftCount(stays[first].day, stays[first].shift, sum(by_hold), held, costs[first], cost))
    return rows
