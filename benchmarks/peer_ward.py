"""A direct CP-SAT model of a ward instance, with a Boolean for each nurse, day and shift.

It runs as its own process and imports no optimiser of ours, since OR-Tools carries a HiGHS of its own.
It prints its cost and bound as JSON. Building the model is not counted in its seconds.
"""

import json
import math
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from .ward_instance import Instance, read_instance

# CP-SAT runs more of its strategies with 8 workers, even on fewer cores.
WORKERS = 8
SATURDAY = 5


def _line(model: Any, instance: Instance, name: str) -> list[dict[str, Any]]:
    nurse = instance.nurses[name]
    line = [{shift: model.new_bool_var("") for shift in instance.shifts} for _ in range(instance.days)]
    works = [model.new_bool_var("") for _ in line]
    for shifts, working in zip(line, works, strict=True):
        model.add_exactly_one([*shifts.values(), ~working])
    for day in instance.days_off.get(name, []):
        model.add(works[day] == 0)
    for today, tomorrow in pairwise(line):
        for code, shift in instance.shifts.items():
            model.add_at_most_one([today[code], *(tomorrow[barred] for barred in shift.barred_next)])
    for code, most in nurse.most_shifts.items():
        model.add(sum(shifts[code] for shifts in line) <= most)
    minutes = sum(shift.minutes * shifts[code] for shifts in line for code, shift in instance.shifts.items())
    model.add_linear_constraint(minutes, nurse.least_minutes, nurse.most_minutes)
    for first in range(instance.days - nurse.longest_run):
        model.add_bool_or([~working for working in works[first : first + nurse.longest_run + 1]])
    _no_short_runs(model, works, nurse.shortest_run)
    _no_short_runs(model, [~working for working in works], nurse.shortest_break)
    weekends = []
    for saturday in range(SATURDAY, instance.days, 7):
        weekends.append(model.new_bool_var(""))
        model.add_max_equality(weekends[-1], works[saturday : saturday + 2])
    model.add(sum(weekends) <= nurse.most_weekends)
    return line


def _no_short_runs(model: Any, flags: list[Any], shortest: int) -> None:
    for length in range(1, shortest):
        for first in range(1, len(flags) - length):
            inside = [~flag for flag in flags[first : first + length]]
            model.add_bool_or([flags[first - 1], *inside, flags[first + length]])


def main(path: Path, seconds: float) -> None:
    """Solve one instance."""
    instance = read_instance(path)
    model = cp_model.CpModel()
    lines = {name: _line(model, instance, name) for name in instance.nurses}
    costs = [wish.weight * (1 - lines[wish.nurse][wish.day][wish.shift]) for wish in instance.on_requests]
    costs += [wish.weight * lines[wish.nurse][wish.day][wish.shift] for wish in instance.off_requests]
    for demand in instance.demands:
        under = model.new_int_var(0, demand.nurses, "")
        over = model.new_int_var(0, len(lines), "")
        model.add(sum(line[demand.day][demand.shift] for line in lines.values()) + under - over == demand.nurses)
        costs += [demand.under * under, demand.over * over]
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = WORKERS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = round(solver.objective_value) if found else None
    print(json.dumps({"cost": cost, "bound": math.ceil(solver.best_objective_bound - 1e-6)}))


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]))
