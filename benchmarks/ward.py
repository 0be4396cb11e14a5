"""Run the rostering engine on instances of Curtois and Qu's shift scheduling benchmark."""

import argparse
import csv
import json
import math
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.rostering.engine import solve
from vlsched_xl.optimize.rostering.problem import (
    DAY_OFF,
    Amount,
    Cell,
    CoverRow,
    Line,
    Problem,
    Ramp,
    Rules,
    Step,
    Tally,
    Task,
    Worker,
)
from vlsched_xl.optimize.rostering.scoring import faults

from .measure import table
from .ward_instance import Instance, read_instance

# Of the seconds given, the share asked for as counted work. The rest lets a slower machine give the same roster.
EFFORT_SHARE = 0.8
# For starting Python, for the step that the search is in, and for writing the roster.
SECONDS_KEPT_BACK, SHARE_KEPT_BACK = 2.0, 0.03


def problem_of(instance: Instance) -> Problem:
    """The shifts are tasks 1 and up, in the order of the file."""
    numbers = {shift: number for number, shift in enumerate(instance.shifts, start=1)}
    cover = []
    for demand in instance.demands:
        ramp = Ramp(under=(Step(demand.nurses, demand.under),), over=(Step(demand.nurses, demand.over),))
        cover.append(CoverRow(cells=frozenset({Cell(demand.day, numbers[demand.shift])}), ramp=ramp))
    return Problem(
        days=instance.days,
        tasks=(Task(), *(Task(shift.minutes) for shift in instance.shifts.values())),
        workers=tuple(_worker(instance, name, numbers) for name in instance.nurses),
        cover=tuple(cover),
    )


def _worker(instance: Instance, name: str, numbers: dict[str, int]) -> Worker:
    nurse = instance.nurses[name]
    prices = np.zeros((instance.days, len(numbers) + 1))
    for request in instance.on_requests:
        if request.nurse == name:
            prices[request.day] += request.weight
            prices[request.day, numbers[request.shift]] -= request.weight
    for request in instance.off_requests:
        if request.nurse == name:
            prices[request.day, numbers[request.shift]] += request.weight
    prices[instance.days_off.get(name, []), DAY_OFF + 1 :] = np.inf
    every_day = frozenset(range(instance.days))
    tallies = []
    for shift, most in nurse.most_shifts.items():
        if most == 0:
            prices[:, numbers[shift]] = np.inf
        elif most < instance.days and (most + 1) * instance.shifts[shift].minutes <= nurse.most_minutes:
            tallies.append(Tally(tasks=frozenset({numbers[shift]}), days=every_day, amount=Amount(most=most)))
    barred = {(numbers[first], numbers[then]) for first, shift in instance.shifts.items() for then in shift.barred_next}
    rules = Rules(
        barred=frozenset(barred),
        longest_run=nurse.longest_run,
        shortest_run=nurse.shortest_run,
        shortest_break=nurse.shortest_break,
    )
    return Worker(
        prices=prices,
        rules=rules,
        minutes=Amount(least=nurse.least_minutes, most=nurse.most_minutes),
        weekends=Amount(most=nurse.most_weekends),
        tallies=tuple(tallies),
    )


def write_roster(path: Path, instance: Instance, lines: Sequence[Line]) -> None:
    """A row for each nurse: the name, and then a shift or nothing for each day."""
    codes = ["", *instance.shifts]
    with path.open("w", newline="", encoding="utf-8") as file:
        for name, line in zip(instance.nurses, lines, strict=True):
            csv.writer(file).writerow([name, *(codes[task] for task in line)])


def _ours(path: Path, seconds: float, out: Path | None) -> list[object]:
    began = time.perf_counter()
    deadline = Deadline(seconds * (1 - SHARE_KEPT_BACK) - min(SECONDS_KEPT_BACK, seconds / 4))
    instance = read_instance(path)
    problem = problem_of(instance)
    answer = solve(problem, deadline, effort=EFFORT_SHARE * seconds)
    if out:
        write_roster(out / f"{path.stem}.csv" if out.is_dir() else out, instance, answer.lines)
    broken = sum(len(faults(problem, worker, line)) for worker, line in zip(problem.workers, answer.lines, strict=True))
    bound = max(answer.bound, 0.0)
    gap = f"{(answer.cost - bound) / max(answer.cost, 1):.2%}"
    taken = f"{time.perf_counter() - began:.1f}" + " (cut short)" * answer.cut_short
    return [path.stem, round(answer.cost), math.ceil(bound - 1e-6), gap, broken, taken]


def _peer(path: Path, seconds: float, python: str) -> list[object]:
    command = [python, "-m", "benchmarks.peer_ward", str(path.resolve()), str(seconds)]
    done = subprocess.run(command, capture_output=True, cwd=Path(__file__).parents[1], text=True, check=False)
    if done.returncode:
        return ["not installed" if "No module named 'ortools'" in done.stderr else "failed", ""]
    found = json.loads(done.stdout)
    return ["none" if found["cost"] is None else found["cost"], found["bound"]]


def main(arguments: Sequence[str]) -> None:
    """Print a table with a row for each instance."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks ward", description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path, metavar="INSTANCE.txt")
    parser.add_argument("--seconds", type=float, default=60, help="for each instance (default 60)")
    parser.add_argument("--out", type=Path, help="the roster's CSV file, or a folder for one file per instance")
    peer_help = "also run CP-SAT for as long, in this Python or in another that has OR-Tools"
    parser.add_argument("--peer", nargs="?", const=sys.executable, metavar="PYTHON", help=peer_help)
    options = parser.parse_args(arguments)
    if missing := [str(path) for path in options.instances if not path.is_file()]:
        parser.error(f"no such file: {', '.join(missing)}")
    if options.out and len(options.instances) > 1 and not options.out.is_dir():
        parser.error("with several instances, --out must be a folder that exists")
    if options.out and not options.out.parent.is_dir():
        parser.error(f"no such folder: {options.out.parent}")

    def row(path: Path) -> list[object]:
        ours = _ours(path, options.seconds, options.out)
        return ours + _peer(path, options.seconds, options.peer) if options.peer else ours

    headings = ["Instance", "Cost", "Bound", "Gap", "Broken rules", "s"]
    if options.peer:
        headings += ["CP-SAT", "CP-SAT's bound"]
    table("Wards", headings, map(row, options.instances))
