"""The engine against brute force and the plain statement of the rules, on seeded random problems."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from vlsched_xl.optimize.deadline import Deadline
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
from vlsched_xl.optimize.rostering.tuning import Seeking, Try, Tuning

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


def all_legal(problem, answer):
    return not any(faults(problem, worker, line) for worker, line in zip(problem.workers, answer.lines, strict=True))


@pytest.mark.parametrize("seed", range(30))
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


def cheapest_cost(problem):
    """Of all legal rosters, by trying each."""
    totals, counts = np.zeros(1), np.zeros((1, len(problem.cover)), dtype=np.int8)
    for worker in problem.workers:
        lines = legal_lines(problem, worker)
        cells = [{cell for cell in enumerate(line) if cell[0] not in worker.uncounted} for line in lines]
        own_counts = np.array([[len(own & row.cells) for row in problem.cover] for own in cells], dtype=np.int8)
        own_counts *= [row.kinds is None or worker.kind in row.kinds for row in problem.cover]
        totals = np.add.outer(totals, [line_cost(problem, worker, line) for line in lines]).ravel()
        counts = (counts[:, None] + own_counts).reshape(len(totals), -1)
    for row, row_counts in zip(problem.cover, counts.T, strict=True):
        totals += np.array([row.ramp.price(count) for count in range(row_counts.max() + 1)])[row_counts]
    return totals.min()


@pytest.mark.parametrize("seed", range(24))
def test_a_tiny_roster_is_the_cheapest_and_its_bound_is_not_above_it(seed):
    days, shifts, workers = [(6, 2, 2), (7, 1, 3), (4, 2, 3)][seed % 3]
    problem = random_problem(seed, days=days, shifts=shifts, workers=workers)
    answer = solve(problem, NO_HURRY, effort=2)
    assert all_legal(problem, answer)
    assert answer.cost == pytest.approx(cheapest_cost(problem))
    assert 0 < answer.bound <= answer.cost


@pytest.mark.parametrize("seed", range(8))
def test_rows_that_count_only_some_kinds_of_worker(seed):
    rng, problem = random.Random(seed), random_problem(seed, days=4, shifts=2, workers=3)
    workers = tuple(replace(worker, kind=kind) for kind, worker in enumerate(problem.workers))
    for_some = (replace(row, kinds=frozenset(rng.sample(range(3), rng.randint(1, 2)))) for row in problem.cover)
    problem = replace(problem, workers=workers, cover=(*problem.cover, *for_some))
    answer = solve(problem, NO_HURRY, effort=2)
    assert answer.bound <= answer.cost == pytest.approx(cheapest_cost(problem))


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(12))
def test_no_bound_from_narrow_searches_is_above_the_cheapest(seed):
    problem = random_problem(seed, days=7, shifts=2, workers=2)
    narrow = Seeking(room=1 + 400 * (seed % 3), width=1, widest=2)
    tuning = Tuning(seeking=narrow, tries_to_prove=(Try(room=1, width=2),), weave_rooms=(1,), first_weave_width=2)
    assert -math.inf < solve(problem, NO_HURRY, 0.2, tuning).bound <= cheapest_cost(problem) + 1e-6


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rough_seconds", [0, math.inf])
def test_a_dive_gets_near_the_bound_with_either_master(seed, rough_seconds):
    problem = random_problem(seed, days=7, shifts=2, workers=12)
    answer = solve(problem, NO_HURRY, 1.5, Tuning(rough_seconds=rough_seconds, exact_lines=3, weave_days=()))
    assert all_legal(problem, answer)
    assert answer.cost <= 1.03 * answer.bound


@pytest.mark.parametrize("seed", range(10))
def test_a_window_prices_a_piece_as_the_whole_line_would_be(seed):
    problem = replace(random_problem(seed, days=16, shifts=1, workers=1), first_weekday=seed % 2 * 2)
    (worker,) = problem.workers
    model = model_of(problem, worker)
    line = np.searchsorted(model.tasks, best_line(problem, worker))
    window = model.window(line, slice(4, 10))
    for piece in product(range(2), repeat=6):
        assert window.cost(np.array(piece)) == pytest.approx(model.cost(np.array([*line[:4], *piece, *line[10:]])))


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(8))
def test_every_line_is_legal(seed):
    problem = random_problem(seed, days=14 + 5 * seed, shifts=2 + seed % 4, workers=6)
    answer = solve(problem, NO_HURRY, effort=0.6)
    assert all_legal(problem, answer)
    assert answer.bound <= answer.cost == pytest.approx(cost(problem, answer.lines))


def test_a_late_roster_is_legal_and_says_that_it_was_cut_short():
    problem = random_problem(1, days=28, shifts=3, workers=5)
    answer = solve(problem, Deadline(0), effort=10)
    assert answer.cut_short
    assert all_legal(problem, answer)


def test_with_an_overrun_a_late_roster_still_heeds_the_posts():
    problem = random_problem(1, days=28, shifts=3, workers=5)
    answer = solve(problem, Deadline(0), effort=10, tuning=Tuning(overrun=math.inf))
    assert answer.cut_short and all_legal(problem, answer)
    assert answer.cost < solve(problem, Deadline(0), effort=10).cost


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


@pytest.mark.parametrize("seed", range(6))
def test_only_a_worker_with_no_legal_line_breaks_a_rule(seed):
    problem = random_problem(seed, days=14, shifts=2, workers=5, hard=True)
    answer = solve(problem, NO_HURRY, effort=0.4)
    for worker, line in zip(problem.workers, answer.lines, strict=True):
        assert np.isfinite(worker.prices[range(14), line]).all()
        assert bool(faults(problem, worker, line)) == bool(faults(problem, worker, best_line(problem, worker)))


def test_a_rebuild_changes_only_the_cells_that_it_must():
    starts = [(1, 1, 1, 0, 0, 0, 0), (0, 0, 0, 1, 1, 1, 1)]
    workers = []
    for start in starts:
        prices = 40.0 * (np.arange(2) != np.array(start)[:, None])
        workers.append(Worker(prices=prices, rules=Rules(longest_run=6, shortest_break=2), start=start))
    workers[0].prices[2, 1] = np.inf
    cover = tuple(CoverRow(cells=frozenset({Cell(day, 1)}), ramp=Ramp(under=(Step(1, 9000),))) for day in range(7))
    answer = solve(Problem(days=7, tasks=(Task(), Task(480)), workers=tuple(workers), cover=cover), NO_HURRY, effort=1)
    assert answer.lines == ((1, 1, 0, 0, 0, 0, 0), (0, 0, 1, 1, 1, 1, 1))
    assert answer.bound == answer.cost == 80


def test_a_half_year_with_tight_hours_gets_a_legal_line():
    prices = np.random.default_rng(0).integers(0, 3, (182, 3)).astype(float)
    prices[::23, 1:] = np.inf
    worker = Worker(
        prices=prices,
        rules=Rules(barred=frozenset({(2, 1)}), longest_run=5, shortest_run=2, shortest_break=2),
        minutes=Amount(least=56_000, most=56_900),
        weekends=Amount(most=13),
        tallies=(Tally(tasks=frozenset({2}), days=frozenset(range(182)), amount=Amount(most=20)),),
    )
    problem = Problem(days=182, tasks=(Task(), Task(480), Task(600)), workers=(worker,), cover=())
    assert all_legal(problem, solve(problem, NO_HURRY, effort=0.3))


@pytest.mark.parametrize("workers", [0, 2])
def test_rosters_with_nobody_or_nothing_to_cover(workers):
    problem = random_problem(3, days=7, shifts=2, workers=workers)
    problem = replace(problem, cover=()) if workers else problem
    assert solve(problem, NO_HURRY, effort=1).cost == pytest.approx(
        cost(problem, [best_line(problem, worker) for worker in problem.workers])
    )
