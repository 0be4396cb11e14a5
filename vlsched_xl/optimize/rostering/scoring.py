"""The rules and prices of `problem`, stated plainly and slowly. The search is tested against them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...model.clock import SATURDAY, WEEK_DAYS
from .problem import DAY_OFF, Amount, Line, Problem, Worker


class _Run(NamedTuple):
    on: bool
    length: int
    last_day: int
    # A day is known on each side of it, and the one after it is a day of the line.
    ended_by_the_line: bool


class _Sum(NamedTuple):
    name: str
    amount: Amount
    value: int


class _Week(NamedTuple):
    minutes: int
    minutes_in_the_line: int


def faults(problem: Problem, worker: Worker, line: Line) -> list[str]:
    """Every rule that this line breaks."""
    found = [f"day {day}: task not allowed" for day, task in enumerate(line) if math.isinf(worker.prices[day, task])]
    found += _succession_faults(worker, line)
    found += _run_faults(worker, line)
    found += _night_faults(problem, worker, line)
    found += _week_faults(problem, worker, line)
    found += _weekend_faults(problem, worker, line)
    for name, amount, value in _sums(problem, worker, line):
        if value < amount.least:
            found.append(f"too few {name}")
        if amount.most is not None and value > amount.most:
            found.append(f"too many {name}")
    return found


def cost(problem: Problem, lines: Sequence[Line]) -> float:
    """The sum of all prices. A broken rule adds nothing to it."""
    total = 0.0
    people: list[Counter[tuple[int, int]]] = [Counter() for _ in range(problem.kinds)]
    for worker, line in zip(problem.workers, lines, strict=True):
        total += line_cost(problem, worker, line)
        people[worker.kind].update((day, task) for day, task in enumerate(line) if day not in worker.uncounted)
    for row in problem.cover:
        counted = [of_a_kind for kind, of_a_kind in enumerate(people) if row.counts(kind)]
        total += row.ramp.price(sum(of_a_kind[cell] for of_a_kind in counted for cell in row.cells))
    return total


def line_cost(problem: Problem, worker: Worker, line: Line) -> float:
    """The sum of one worker's own prices, which is all but cover."""
    known = _known(worker, line)
    comforts = worker.comforts
    total = 0.0
    for day, task in enumerate(line):
        total += float(worker.prices[day, task])
        if day - 1 not in known:
            continue
        total += comforts.changes.get((known[day - 1], task), 0.0)
        if _is_saturday(problem, day - 1) and (known[day - 1] == DAY_OFF) != (task == DAY_OFF):
            total += comforts.split_weekend
    for run in _runs_of_work(worker, line):
        if run.ended_by_the_line:
            by_length = comforts.runs if run.on else comforts.breaks
            total += by_length.get(run.length, 0.0)
    total += sum(worker.weekly.price(week.minutes) for week in _weeks(problem, worker, line))
    return total + sum(own.amount.ramp.price(own.value) for own in _sums(problem, worker, line))


def _known(worker: Worker, line: Line) -> dict[int, int]:
    """The task of each day. Those before the line have negative numbers."""
    return dict(enumerate((*worker.before, *line), start=-len(worker.before)))


def _is_saturday(problem: Problem, day: int) -> bool:
    return (problem.first_weekday + day) % WEEK_DAYS == SATURDAY


def _runs(worker: Worker, flags: Sequence[bool]) -> Iterator[_Run]:
    end = 0
    for on, days in groupby(flags):
        begin = end
        end += len(list(days))
        ended_by_the_line = begin > 0 and len(worker.before) <= end < len(flags)
        yield _Run(on, length=end - begin, last_day=end - 1 - len(worker.before), ended_by_the_line=ended_by_the_line)


def _runs_of_work(worker: Worker, line: Line) -> Iterator[_Run]:
    """With the days off between them."""
    return _runs(worker, [task != DAY_OFF for task in (*worker.before, *line)])


def _succession_faults(worker: Worker, line: Line) -> Iterator[str]:
    known = _known(worker, line)
    for day, task in enumerate(line):
        if (known.get(day - 1), task) in worker.rules.barred:
            yield f"day {day}: barred after the day before"
        if known.get(day - 1) == DAY_OFF and (known.get(day - 2), task) in worker.rules.barred_across_a_day_off:
            yield f"day {day}: barred after one day off"


def _run_faults(worker: Worker, line: Line) -> Iterator[str]:
    rules = worker.rules
    for run in _runs_of_work(worker, line):
        if run.on and run.last_day >= 0 and run.length > rules.longest_run:
            yield f"day {run.last_day}: too many days in a row"
        if run.ended_by_the_line and run.on and run.length < rules.shortest_run:
            yield f"day {run.last_day}: too few days in a row"
        if run.ended_by_the_line and not run.on and run.length < rules.shortest_break:
            yield f"day {run.last_day}: too few days off"


def _night_faults(problem: Problem, worker: Worker, line: Line) -> Iterator[str]:
    most = worker.rules.longest_run_of_nights
    if most is None:
        return
    for run in _runs(worker, [problem.tasks[task].night for task in (*worker.before, *line)]):
        if run.on and run.last_day >= 0 and run.length > most:
            yield f"day {run.last_day}: too many nights in a row"


def _weeks(problem: Problem, worker: Worker, line: Line) -> Iterator[_Week]:
    """Those that have a day of the line."""
    in_all: Counter[int] = Counter()
    in_the_line: Counter[int] = Counter()
    for day, task in _known(worker, line).items():
        week = (problem.first_weekday + day - problem.week_starts) // WEEK_DAYS
        in_all[week] += problem.tasks[task].minutes
        if day >= 0:
            in_the_line[week] += problem.tasks[task].minutes
    return (_Week(in_all[week], minutes) for week, minutes in in_the_line.items())


def _week_faults(problem: Problem, worker: Worker, line: Line) -> Iterator[str]:
    most = worker.rules.most_minutes_a_week
    for number, week in enumerate(_weeks(problem, worker, line)):
        if most is not None and week.minutes > most and week.minutes_in_the_line:
            yield f"week {number}: too many minutes"


def _weekends_worked(problem: Problem, worker: Worker, line: Line) -> set[int]:
    """Their Saturdays."""
    worked = [day for day, task in _known(worker, line).items() if task != DAY_OFF]
    return {saturday for day in worked for saturday in (day - 1, day) if _is_saturday(problem, saturday)}


def _weekend_faults(problem: Problem, worker: Worker, line: Line) -> Iterator[str]:
    most = worker.rules.most_weekends
    if most is None:
        return
    worked = _weekends_worked(problem, worker, line)
    for saturday in sorted(worked - _weekends_worked(problem, worker, ())):
        latest = {saturday - WEEK_DAYS * weeks for weeks in range(problem.weekends_counted)}
        if len(latest & worked) > most:
            yield f"day {saturday}: too many weekends close together"


def _sums(problem: Problem, worker: Worker, line: Line) -> Iterator[_Sum]:
    yield _Sum("minutes", worker.minutes, sum(problem.tasks[task].minutes for task in line))
    weekends = _weekends_worked(problem, worker, line) - _weekends_worked(problem, worker, ())
    yield _Sum("weekends", worker.weekends, len(weekends))
    for number, tally in enumerate(worker.tallies):
        count = sum(day in tally.days and task in tally.tasks for day, task in enumerate(line))
        yield _Sum(f"days of tally {number}", tally.amount, count)
