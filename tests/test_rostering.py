"""The engine against brute force and the plain statement of the rules, on seeded random problems."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from vlsched_xl.optimize.rostering.engine import best_line, solve
from vlsched_xl.optimize.rostering.line_model import model_of
from vlsched_xl.optimize.rostering.problem import (
    DAY_OFF,
    Amount,
    Cell,
    Comforts,
    CoverRow,
    Problem,
    Ramp,
    Rules,
    Step,
    Tally,
    Task,
    Worker,
)
from vlsched_xl.optimize.rostering.scoring import cost, faults, line_cost
from vlsched_xl.optimize.solver import Deadline

NO_HURRY = Deadline(math.inf)


def random_ramp(rng, level, price):
    under = Step(level, rng.randint(0, 9) * price), Step(level // 2, rng.randint(0, 9) * price)
    return Ramp(under=under, over=(Step(level, rng.randint(0, 9) * price),))


def random_worker(rng, days, tasks, hard):
    """Unless it is `hard`, a line of days off is legal."""
    shifts = range(1, len(tasks))
    pairs = list(product(shifts, shifts))
    prices = np.array([[rng.randint(0, 9) for _ in tasks] for _ in range(days)], dtype=float)
    for day in range(days):
        if rng.random() < 0.2:
            prices[day, rng.choice(shifts)] = np.inf
        elif hard and rng.random() < 0.1:
            prices[day, np.arange(len(tasks)) != rng.randrange(len(tasks))] = np.inf
    rules = Rules(
        barred=frozenset(pair for pair in pairs if rng.random() < 0.2),
        barred_across_a_day_off=frozenset(pair for pair in pairs if rng.random() < 0.2),
        longest_run=rng.randint(2, 5),
        shortest_run=rng.randint(1, 2),
        shortest_break=rng.randint(1, 2),
        longest_run_of_nights=rng.choice([None, 1, 2]),
        most_minutes_a_week=rng.choice([None, 1500, 2400]),
        most_weekends=rng.choice([None, 1, 2]),
    )
    comforts = Comforts(
        changes={pair: rng.randint(0, 4) for pair in product(range(len(tasks)), repeat=2) if rng.random() < 0.3},
        runs={1: rng.randint(0, 5), 3: rng.randint(0, 2)},
        breaks={rng.randint(1, 3): rng.randint(0, 5)},
        split_weekend=rng.randint(0, 6),
    )
    before = [rng.choice([DAY_OFF, *range(len(tasks))]) for _ in range(rng.choice([0, 1, 3, 25]))]
    if before and not hard:
        before.append(DAY_OFF)
    halves = frozenset(range(days // 2)), frozenset(range(days // 2, days))
    once = Amount(most=1, ramp=Ramp(under=(Step(1, 30),)))
    tallies = [Tally(tasks=frozenset({1}), days=half, amount=once) for half in halves if rng.random() < 0.5]
    share = Amount(least=rng.randint(0, hard), ramp=random_ramp(rng, days // 4, 1))
    tallies.append(Tally(tasks=frozenset({shifts[-1]}), days=frozenset(range(days)), amount=share))
    return Worker(
        prices=prices,
        rules=rules,
        comforts=comforts,
        before=tuple(before),
        minutes=Amount(
            least=rng.randint(0, hard) * 100 * days, most=400 * days, ramp=random_ramp(rng, 280 * days, 0.01)
        ),
        weekends=Amount(most=rng.choice([None, days // 10]), ramp=random_ramp(rng, 1, 1)),
        weekly=Ramp(over=(Step(1200, rng.choice([0, 0.01])),)),
        tallies=tuple(tallies),
        uncounted=frozenset(day for day in range(days) if rng.random() < 0.1),
        start=rng.choice([None, tuple(rng.randrange(len(tasks)) for _ in range(days))]),
    )


def random_problem(seed, *, days, shifts, workers, hard=False):
    rng = random.Random(seed)
    lengths = [rng.choice([240, 450, 480, 480, 735]) for _ in range(shifts)]
    tasks = (Task(), *(Task(minutes, night=rng.random() < 0.5) for minutes in lengths))
    cover = []
    for day, shift in product(range(days), range(1, shifts + 1)):
        cells = {Cell(day, shift), Cell(max(day - rng.randint(0, 1), 0), rng.randint(1, shifts))}
        cover.append(CoverRow(cells=frozenset(cells), ramp=random_ramp(rng, rng.randint(1, workers // shifts + 1), 3)))
    return Problem(
        days=days,
        tasks=tasks,
        workers=tuple(random_worker(rng, days, tasks, hard) for _ in range(workers)),
        cover=tuple(cover),
        first_weekday=rng.randrange(7),
        week_starts=rng.randrange(7),
        weekends_counted=rng.randint(2, 4),
    )


def every_line(worker):
    return product(*(np.flatnonzero(np.isfinite(prices)).tolist() for prices in worker.prices))


def legal_lines(problem, worker):
    return [line for line in every_line(worker) if not faults(problem, worker, line)]


@pytest.mark.parametrize("seed", range(40))
def test_the_best_line_is_the_cheapest_legal_one(seed):
    days, shifts = (7, 2) if seed % 2 else (10, 1)
    problem = random_problem(seed, days=days, shifts=shifts, workers=1, hard=True)
    (worker,) = problem.workers
    model = model_of(problem, worker)
    costs = []
    for line in every_line(worker):
        costs.append(math.inf if faults(problem, worker, line) else line_cost(problem, worker, line))
        assert model.cost(np.searchsorted(model.tasks, line)) == pytest.approx(costs[-1])
    line = best_line(problem, worker)
    assert bool(faults(problem, worker, line)) == (min(costs) == math.inf)
    assert min(costs) in (math.inf, pytest.approx(line_cost(problem, worker, line)))


@pytest.mark.parametrize("seed", range(8))
def test_every_line_is_legal(seed):
    problem = random_problem(seed, days=14 + 5 * seed, shifts=2 + seed % 4, workers=6)
    answer = solve(problem, NO_HURRY, effort=0.6)
    assert [faults(problem, *pair) for pair in zip(problem.workers, answer.lines, strict=True)] == [[]] * 6
    assert answer.bound <= answer.cost == pytest.approx(cost(problem, answer.lines))


def test_a_late_roster_is_legal_and_says_that_it_was_cut_short():
    problem = random_problem(1, days=28, shifts=3, workers=5)
    answer = solve(problem, Deadline(0), effort=10)
    assert answer.cut_short
    assert not any(faults(problem, *pair) for pair in zip(problem.workers, answer.lines, strict=True))


def test_the_same_problem_gives_the_same_roster():
    problem = random_problem(2, days=21, shifts=3, workers=8)
    assert solve(problem, NO_HURRY, effort=1) == solve(problem, NO_HURRY, effort=1)


def test_fixed_days_that_break_a_rule_get_no_further_breach():
    prices = np.zeros((14, 2))
    prices[2:7, DAY_OFF] = np.inf
    worker = Worker(prices=prices, rules=Rules(longest_run=3, shortest_break=2, most_minutes_a_week=4 * 480))
    cover = tuple(CoverRow(cells=frozenset({Cell(day, 1)}), ramp=Ramp(under=(Step(1, 9000),))) for day in range(14))
    problem = Problem(days=14, tasks=(Task(), Task(480)), workers=(worker,), cover=cover)
    (line,) = solve(problem, NO_HURRY, effort=1).lines
    assert line[:9] == (0, 0, 1, 1, 1, 1, 1, 0, 0)
    assert sum(line[9:]) == 3
    assert faults(problem, replace(worker, before=line[:7], prices=prices[7:]), line[7:]) == []
