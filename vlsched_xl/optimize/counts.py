"""Step 6: how many people work each shift and hold-over, at the least billable hours."""

from collections.abc import Iterable

import pulp

from ..model.analyses import Counts, ShiftCount
from ..model.clock import DAY, HOUR, WEEK_DAYS
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.shifts import Scheme, Shift
from .solver import Deadline, solve, sum_of, total
from .stretches import stretches, undominated


def daily_shifts(demand: Demand, shifts: Iterable[Shift]) -> list[tuple[int, Shift]]:
    """Each shift on each day that it runs."""
    return [(day, s) for s in shifts for day in range(demand.cycle_days) if demand.weekday(day) in s.weekdays]


def uncovered(demand: Demand, shifts: Iterable[Shift], max_hold: int) -> list[int]:
    """The slots with a need that no shift reaches, even held over."""
    spells = [(day * DAY + s.start, day * DAY + s.end + max_hold * HOUR) for day, s in daily_shifts(demand, shifts)]
    return [slot for part in stretches(demand, spells, demand.cycle_days) if not part.covering for slot in part.slots]


def solve_counts(demand: Demand, scheme: Scheme, tariff: Tariff, deadline: Deadline) -> Counts:
    """The cheapest counts that cover the bare minimum, over a week or a cycle that wraps round."""
    holds = range(tariff.settings.max_hold + 1)
    if slots := uncovered(demand, scheme.shifts, holds[-1]):
        return Counts(scheme, problem=f"no shift covers {demand.describe(slots)}")
    # One variable for each length of stay says the same as S ≥ A ≥ B, with no rows to link them.
    options = [(day, shift, hold) for day, shift in daily_shifts(demand, scheme.shifts) for hold in holds]
    problem = pulp.LpProblem("counts", pulp.LpMinimize)
    people = [problem.add_variable(f"people_{index:06}", 0, cat=pulp.LpInteger) for index in range(len(options))]
    costs = [tariff.unnamed_shift(*option) for option in options]
    problem += total(zip(people, costs, strict=True))
    spells = [(day * DAY + s.start, day * DAY + s.end + hold * HOUR) for day, s, hold in options]
    for stretch in undominated(stretches(demand, spells, demand.cycle_days)):
        on_post = sum_of(people[index] for index in sorted(stretch.covering))
        problem += on_post >= stretch.need, f"minimum_from_slot_{stretch.slots[0]}"
    outcome = solve(problem, deadline)
    if not outcome.found:
        return Counts(scheme, problem="not solved within the Time limit; raise it")
    rows = []
    for first in range(0, len(options), len(holds)):
        day, shift, _ = options[first]
        staying = [round(people[first + hold].varValue) for hold in holds]
        if any(staying):
            cost = sum(count * costs[first + hold] for hold, count in enumerate(staying))
            held = tuple(sum(staying[hold:]) for hold in holds[1:])
            rows.append(ShiftCount(day, shift, sum(staying), held, costs[first], cost))
    weeks = demand.cycle_days // WEEK_DAYS
    billable = sum(row.cost for row in rows) / weeks
    rows.sort(key=lambda row: (row.day, row.shift))
    return Counts(scheme, billable, billable if outcome.optimal else max(0.0, outcome.bound / weeks), tuple(rows))
