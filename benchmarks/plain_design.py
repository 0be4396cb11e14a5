"""Shift design as one integer program with a binary per start: the yardstick for our search."""

import time
from collections import defaultdict
from typing import NamedTuple

import pulp

from vlsched_xl.model.clock import DAY, HOUR, WEEK_DAYS
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.shifts import Shift
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.solver import solve, sum_of, total


class PlainDesign(NamedTuple):
    hours: float
    is_proved: bool
    seconds: float


def solve_plainly(demand: Demand, tariff: Tariff, seconds: float) -> PlainDesign:
    """The best that it finds in so many seconds."""
    began, settings = time.perf_counter(), tariff.settings
    week = demand.people[: WEEK_DAYS * demand.per_day]
    problem = pulp.LpProblem("design", pulp.LpMinimize)
    costs, starts, on_post = [], [], defaultdict(list)
    for shift in map(Shift, range(0, DAY, demand.slot)):
        used = problem.add_variable(
            f"used_{shift.start:04}", int(shift.start in settings.keep_starts), 1, pulp.LpInteger
        )
        starts.append(used)
        for day in range(WEEK_DAYS):
            begins, on_shift = day * DAY + shift.start, []
            for hold in range(settings.max_hold + 1):
                people = problem.add_variable(f"people_{shift.start:04}_{day}_{hold}", 0, cat=pulp.LpInteger)
                on_shift.append(people)
                costs.append((people, tariff.shift(day, shift, hold)))
                slots = [slot % len(week) for slot in demand.slots(begins, begins + shift.length + hold * HOUR)]
                for slot in slots:
                    on_post[slot].append(people)
            most = max(week[slot] for slot in slots)
            problem += sum_of(on_shift) <= most * used, f"only_if_used_{shift.start}_{day}"
    problem += total(costs)
    problem += sum_of(starts) <= settings.max_starts, "start_times"
    for slot, need in enumerate(week):
        problem += sum_of(on_post[slot]) >= need, f"minimum_in_slot_{slot}"
    outcome = solve(problem, Deadline(seconds), nodes=10**9)
    return PlainDesign(outcome.objective, outcome.optimal, time.perf_counter() - began)
