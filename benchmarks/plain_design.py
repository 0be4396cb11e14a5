"""Shift design as one integer program with a binary per start: the yardstick for our search."""

import time

from vlsched_xl.model.clock import DAY, HOUR
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.shifts import Shift
from vlsched_xl.optimize.solver import Deadline, Program


def solve_plainly(demand: Demand, tariff: Tariff, seconds: float) -> tuple[float, bool, float]:
    """Billable hours, whether they are proved, and the seconds taken."""
    began, program, settings = time.perf_counter(), Program(), tariff.settings
    rows = [program.row(need) for need in demand.people[: 7 * demand.per_day]]
    starts, integers = program.row(high=settings.max_starts), []
    for shift in map(Shift, range(0, DAY, demand.slot)):
        opened: dict[int, float] = {starts: 1}
        for day in range(7):
            link, begins = program.row(high=0), day * DAY + shift.start
            for hold in range(settings.max_hold + 1):
                slots = [slot % len(rows) for slot in demand.slots(begins, begins + shift.length + hold * HOUR)]
                covered = {rows[slot]: 1 for slot in slots}
                integers.append(program.column(tariff.shift(day, shift, hold), covered | {link: 1}))
            opened[link] = -max(demand.people[slot] for slot in slots)
        integers.append(program.column(0, opened, shift.start in settings.keep_starts, 1))
    outcome = program.solve(integers, Deadline(seconds), nodes=10**9)
    return outcome.objective, outcome.optimal, time.perf_counter() - began
