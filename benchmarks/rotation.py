"""Run the engine for designed rotations on instances of Musliu's rotating workforce benchmark."""

import argparse
import re
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from vlsched_xl.model.clock import WEEK_DAYS
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.rotation.engine import design_ring
from vlsched_xl.optimize.rotation.problem import Cell, CoverRow, Pair, Problem, Rules, Span, Task

_SECONDS = 60


def read_instance(text: str) -> tuple[Problem, str]:
    """The problem, and a letter for each of its tasks."""
    statements = (statement.partition("=") for statement in re.sub("%.*", "", text).split(";"))
    values = {name.strip(): value for name, _, value in statements}

    def numbers(name: str) -> list[int]:
        listed = values[name].rpartition("[")[2]
        return [int(number) for number in re.findall(r"\d+", listed)]

    def pairs(name: str) -> frozenset[Pair]:
        return frozenset(zip(numbers(name)[::2], numbers(name)[1::2], strict=True))

    days_off = Task(run=Span(*numbers("minDaysOff"), *numbers("maxDaysOff")))
    shifts = [Task(run=run) for run in map(Span, numbers("minDaysShift"), numbers("maxDaysShift"))]
    rules = Rules(
        tasks=(days_off, *shifts),
        work=Span(*numbers("minDaysWork"), *numbers("maxDaysWork")),
        barred=pairs("forbiddenShifts2"),
        barred_over_a_day_off=pairs("forbiddenShifts3"),
    )
    cover = []
    for place, people in enumerate(numbers("requirements")):
        shift, weekday = divmod(place, WEEK_DAYS)
        cover.append(CoverRow(frozenset({Cell(weekday, shift + 1)}), Span(people, people)))
    letters = "-" + "".join(re.findall(r'"(\w)"', values["shiftNames"]))
    return Problem(rules=rules, cover=tuple(cover), weeks=numbers("numberEmployees")[0]), letters


def main(arguments: Sequence[str]) -> None:
    """Solve each instance, and say how long it took."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks rotation", description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path, metavar="INSTANCE.dzn")
    parser.add_argument("--out", type=Path, metavar="RING.txt", help="write the ring there, a line for each week")
    options = parser.parse_args(arguments)
    if options.out and len(options.instances) > 1:
        parser.error("--out takes the ring of one instance")
    for path in options.instances:
        began = time.perf_counter()
        problem, letters = read_instance(path.read_text(encoding="utf-8"))
        design = design_ring(problem, Deadline(_SECONDS))
        if not design:
            sys.exit(f"{path.name}: no ring was found")
        print(f"{path.name}: {problem.weeks} weeks in {time.perf_counter() - began:.2f} s")
        if options.out:
            days = "".join(letters[task] for task in design.ring)
            options.out.write_text("\n".join(re.findall(f".{{{WEEK_DAYS}}}", days)) + "\n", encoding="utf-8")
