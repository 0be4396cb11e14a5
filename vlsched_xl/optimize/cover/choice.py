"""The program that chooses among the options for cover."""

from collections import defaultdict
from collections.abc import Sequence

import pulp

from ...model.clock import HOUR
from ...model.judge import Judge
from ...model.margins import Margins, Need
from ..deadline import Deadline
from ..solver import round_off, solve, sum_of, total
from .limits import Choices, keep_the_rules
from .options import Option

# In billable hours. The second only breaks ties.
_UNMANNED_HOUR = 1000.0
_ANOTHER_FOR_THE_SAME_PERSON = 0.1
_MOST_OPTIONS_PROVED = 400
_NODES = 50
_SHARE_OF_THE_TIME = 0.1


def cheapest(
    options: Sequence[Option], slots: range, margins: Margins, judge: Judge, deadline: Deadline, one_each: bool = False
) -> list[Option] | None:
    """The options that fill as much of these slots as can be, at the least pay; None if the time ran out first.

    With `one_each`, nobody makes more than one change, so the rules need no form in the program.
    """
    for_a_proof = Deadline(min(_SHARE_OF_THE_TIME * judge.settings.time_limit, deadline.remaining))
    if not options:
        return []
    problem = pulp.LpProblem("cover", pulp.LpMinimize)
    made = {
        option: problem.add_variable(f"change_{number:06}", 0, 1, pulp.LpInteger)
        for number, option in enumerate(options)
    }
    by_person: dict[str, Choices] = defaultdict(dict)
    for option, variable in made.items():
        by_person[option.row.id][option] = variable

    costs = [(variable, option.weight) for option, variable in made.items()]
    costs += _fill_the_gaps(problem, made, slots, margins, slot_hours=judge.schedule.minimum.total.slot / HOUR)
    for number, own in enumerate(by_person.values()):
        if deadline.passed:
            return None
        if one_each:
            problem += sum_of(own.values()) <= 1, f"one_change_{number}"
            continue
        keep_the_rules(problem, f"person_{number}", own, judge)
        further = problem.add_variable(f"further_changes_{number}", 0)
        problem += sum_of(own.values()) <= 1 + further, f"first_change_is_free_{number}"
        costs.append((further, _ANOTHER_FOR_THE_SAME_PERSON))
    problem += total(costs)

    is_solved = (
        (len(options) <= _MOST_OPTIONS_PROVED and solve(problem, for_a_proof, nodes=_NODES).found)
        or round_off(problem, made.values(), give_up=deadline).found
        # Rounding can reach a dead end.
        or (not deadline.passed and solve(problem, deadline, nodes=_NODES).found)
    )
    return [option for option, variable in made.items() if variable.varValue > 0.5] if is_solved else None


def _fill_the_gaps(
    problem: pulp.LpProblem, made: Choices, to_fill: range, margins: Margins, slot_hours: float
) -> list[tuple[pulp.LpVariable, float]]:
    """No slot gets worse than it is or falls below its minimum. Returns the price of what stays unmanned."""
    effects = defaultdict(list)
    for option, variable in made.items():
        for need, people in option.effect.items():
            effects[need].append((variable, people))
    prices = []
    for slot in sorted({need.slot for need in effects}):
        left_empty = []
        if margins.spare(slot) < 0:
            unmanned = problem.add_variable(f"unmanned_{slot:05}", 0, -margins.spare(slot))
            left_empty.append((unmanned, 1))
            prices.append((unmanned, _UNMANNED_HOUR * slot_hours if slot in to_fill else 0.0))
        for skills, spare in margins.by_slot[slot].items():
            if terms := [*effects[Need(slot, skills)], *left_empty]:
                problem += total(terms) >= -spare, f"minimum_in_slot_{slot}_of_skills_{skills}"
    return prices
