"""The cheapest legal cover for a schedule's gaps, by name."""

from collections import defaultdict
from collections.abc import Collection, Sequence

import pulp

from ...model.clock import HOUR
from ...model.codes import parse_duty
from ...model.coverage import Coverage
from ...model.inputs import Inputs
from ...model.judge import Judge
from ...model.payroll import Payroll
from ...model.proposals import Cover, Proposal
from ..solver import Deadline, round_off, solve, sum_of, total
from .limits import Choices, keep_the_rules
from .options import Option, OptionFinder

# In billable hours. The second only breaks ties.
_UNMANNED_HOUR = 1000.0
_ANOTHER_FOR_THE_SAME_PERSON = 0.1
_MOST_OPTIONS_PROVED = 400
_NODES = 50


def propose_cover(coverage: Coverage, inputs: Inputs, on_the_tabs: Collection[str]) -> Cover:
    """Nothing is proposed for a past day, for an open line, or for a row whose ID is not `on_the_tabs` to type in."""
    schedule = coverage.schedule
    first_day = max(schedule.first_open_day, schedule.period.days_before(inputs.today))
    if coverage.is_complete:
        return Cover(first_day=first_day)
    judge, payroll = Judge(schedule, inputs.settings), Payroll(schedule, inputs.settings)
    people = [row for row in schedule.rows if row.id in on_the_tabs and not schedule.is_open(row)]
    finder = OptionFinder(coverage, judge, payroll, first_day)
    chosen = _cheapest(finder.options(people), coverage, judge, Deadline(inputs.settings.time_limit / 10))

    rows = {row.id: row for row in schedule.rows}
    proposals = []
    for option in sorted(chosen, key=lambda option: (option.day, option.duty.code, option.row.id)):
        row = rows[option.row.id]
        changed = row.with_cells({option.day: option.duty.code})
        if not finder.is_legal(option.row, changed):
            continue  # the rules have the last word over the program's form of them
        rows[row.id] = changed
        pay = (payroll.hours(changed) - payroll.hours(row)) * payroll.wage(row)
        proposals.append(Proposal(row=row, day=option.day, code=option.duty.code, kind=_kind(option), pay=pay))
    remaining = Coverage(schedule.with_rows(list(rows.values()))).gaps()
    return Cover(proposals=tuple(proposals), remaining=tuple(remaining), first_day=first_day)


def _kind(option: Option) -> str:
    now = parse_duty(option.row.cells[option.day])
    if not now:
        return "call-in"
    return "hold-over" if now.held(0) == option.duty.held(0) else "move"


def _cheapest(options: Sequence[Option], coverage: Coverage, judge: Judge, deadline: Deadline) -> list[Option]:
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
    costs += _fill_the_gaps(problem, made, coverage)
    for number, own in enumerate(by_person.values()):
        keep_the_rules(problem, f"person_{number}", own, judge)
        further = problem.add_variable(f"further_changes_{number}", 0)
        problem += sum_of(own.values()) <= 1 + further, f"first_change_is_free_{number}"
        costs.append((further, _ANOTHER_FOR_THE_SAME_PERSON))
    problem += total(costs)

    if len(options) > _MOST_OPTIONS_PROVED or not solve(problem, deadline, nodes=_NODES).found:
        round_off(problem, made.values())
    return [option for option, variable in made.items() if variable.varValue > 0.5]


def _fill_the_gaps(problem: pulp.LpProblem, made: Choices, coverage: Coverage) -> list[tuple[pulp.LpVariable, float]]:
    """No slot gets worse than it is or falls below its minimum. Returns the price of what stays unmanned."""
    effects = defaultdict(list)
    for option, variable in made.items():
        for slot, people in option.effect.items():
            effects[slot].append((variable, people))
    prices = []
    for slot, terms in sorted(effects.items()):
        missing = -coverage.spare[slot]
        if missing > 0:
            unmanned = problem.add_variable(f"unmanned_{slot:05}", 0, missing)
            terms.append((unmanned, 1))
            prices.append((unmanned, _UNMANNED_HOUR * coverage.grid.slot / HOUR))
        problem += total(terms) >= missing, f"minimum_in_slot_{slot}"
    return prices
