"""A direct CP-SAT model of the roster's rules for Zone 1, scheme C.

It runs as its own process and imports no optimiser of ours, since OR-Tools carries a HiGHS of its own.
It prints the weekly cost, guards and seconds of each solution as JSON lines. To be fair to CP-SAT, it
counts people per squad rather than naming them, orders the squads, and drops the Monday preference.
"""

import json
import math
import sys
from collections import defaultdict
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from vlsched_xl.model.clock import DAY, HOUR
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Shift

from .measure import zone1

SQUADS, SMALLEST, LARGEST = 18, 10, 14
# Starts within two hours of each other.
BANDS = ((4, 6), (12, 14), (22,))
TRAIN, OFF = len(BANDS), len(BANDS) + 1


def _squad(model: Any, in_band: dict[tuple[int, int], list[Any]]) -> Any:
    """Add one squad, and return its size."""
    size = model.new_int_var_from_domain(cp_model.Domain.from_values([0, *range(SMALLEST, LARGEST + 1)]), "")
    days_off = [model.new_bool_var("") for _ in range(7)]
    model.add_exactly_one(days_off)
    does = [[model.new_bool_var("") for _ in range(OFF + 1)] for _ in range(14)]
    model.add(sum(day[TRAIN] for day in does) == 1)
    for day, today in enumerate(does):
        model.add_exactly_one(today)
        model.add(today[OFF] == days_off[day % 7] + days_off[(day - 1) % 7])
        if day % 7 > 4:
            model.add(today[TRAIN] == 0)
        starts = [*BANDS, (8,)]
        for one, earlier in enumerate(starts):
            for other, later in enumerate(starts):
                if 24 + min(later) - max(earlier) - 8 < 10:
                    model.add_bool_or([~today[one], ~does[(day + 1) % 14][other]])
        people = [model.new_int_var(0, LARGEST, "") for _ in today]
        model.add(sum(people) == size)
        for step, (count, chosen) in enumerate(zip(people, today, strict=True)):
            model.add(count <= LARGEST * chosen)
            in_band[day, step].append(count)
    return size


def main(seconds: float, workers: int) -> None:
    model, tariff, minimum = cp_model.CpModel(), Tariff(Settings(), 0), zone1()
    in_band: dict[tuple[int, int], list[Any]] = defaultdict(list)
    sizes = [_squad(model, in_band) for _ in range(SQUADS)]
    for larger, smaller in pairwise(sizes):
        model.add(larger >= smaller)
    guards, costs, held = sum(sizes), [], []
    covering: dict[int, list[Any]] = defaultdict(list)
    rostered: dict[int, list[Any]] = defaultdict(list)
    for day in range(14):
        for band, hours in enumerate(BANDS):
            split = []
            for shift in (Shift(hour * HOUR) for hour in hours if day % 7 < 5 or hour in (6, 14, 22)):
                for hold in range(3):
                    split.append(people := model.new_int_var(0, 100, ""))
                    costs.append(round(100 * tariff.shift(day, shift, hold)) * people)
                    held.append(hold * people)
                    for minute in range(day * DAY + shift.start, day * DAY + shift.end + hold * HOUR, 30):
                        covering[minute // 30 % 672].append(people)
                        rostered[minute // 30 % 672] += [people] * (minute < day * DAY + shift.end)
            model.add(sum(split) == sum(in_band[day, band]))
    for slot in range(672):
        need = minimum[slot // 48 % 7][slot % 48]
        model.add(sum(covering[slot]) >= math.ceil(need * 1.185 - 1e-9))
        model.add(sum(rostered[slot]) >= need)
    model.add(50 * sum(held) <= 80 * guards + sum(held))
    model.minimize(sum(costs) + 800 * guards)

    class Printer(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            print(json.dumps([self.objective_value / 200, self.value(guards), self.wall_time]), flush=True)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    solver.solve(model, Printer())


if __name__ == "__main__":
    main(float(sys.argv[1]), int(sys.argv[2]))
