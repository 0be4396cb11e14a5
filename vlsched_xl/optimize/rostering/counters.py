"""Every rule and price on a sum over a line, in one form: what each day adds, and the price of each total."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.clock import SATURDAY, SUNDAY, WEEK_DAYS
from .arrays import Flags, Floats, Integers
from .problem import ANY_AMOUNT, DAY_OFF, Amount, Problem, Ramp, Step, Worker


class Counter(NamedTuple):
    # By day, by whether the day before was worked, and by choice. A Sunday adds a weekend only after a free Saturday.
    steps: Integers
    # By total. It falls, if at all, before it rises.
    prices: Floats


def ramp_prices(ramp: Ramp, amounts: Integers) -> Floats:
    """`Ramp.price` for many amounts at once."""
    prices = np.zeros(len(amounts))
    for step in ramp.under:
        prices += step.price * np.maximum(step.level - amounts, 0)
    for step in ramp.over:
        prices += step.price * np.maximum(amounts - step.level, 0)
    return prices


def counters_of(problem: Problem, worker: Worker, choices: Integers, breach_price: float) -> list[Counter]:
    """Those that matter most to the shape of a line come first."""
    minutes = np.array([problem.tasks[task].minutes for task in choices])
    every_day = np.ones(problem.days, dtype=bool)
    sums = [
        (_steps(every_day, minutes), worker.minutes),
        (_weekend_steps(problem, every_day, choices), worker.weekends),
    ]
    sums += _tallies(problem, worker, choices)
    sums += _weeks(problem, worker, minutes)
    sums += _spans_of_weekends(problem, worker, choices)
    return [_counter(steps, amount, breach_price) for steps, amount in sums if amount != ANY_AMOUNT]


def _counter(steps: Integers, amount: Amount, breach_price: float) -> Counter:
    unit = max(int(np.gcd.reduce(np.unique(steps))), 1)
    totals = np.arange(0, steps.max(axis=(1, 2)).sum() + 1, unit)
    prices = ramp_prices(amount.ramp, totals)
    outside = np.abs(totals - np.clip(totals, amount.least, amount.most))
    broken = outside > 0
    # A breach grows with its size, so that one that is forced is no licence to add to it.
    largest_step = max(int(steps.max()), 1)
    prices[broken] += breach_price * (1 + outside[broken] / largest_step)
    return Counter((steps // unit).astype(np.min_scalar_type(largest_step // unit)), prices)


def _steps(days: Flags, by_choice: Integers | Flags) -> Integers:
    steps = np.zeros((len(days), 2, len(by_choice)), dtype=np.int32)
    steps[days] = by_choice
    return steps


def _weekend_steps(problem: Problem, days: Flags, choices: Integers) -> Integers:
    weekdays = (problem.first_weekday + np.arange(problem.days)) % WEEK_DAYS
    steps = _steps(days & (weekdays >= SATURDAY), choices != DAY_OFF)
    steps[weekdays == SUNDAY, 1] = 0
    return steps


def _tallies(problem: Problem, worker: Worker, choices: Integers) -> Iterator[tuple[Integers, Amount]]:
    # The lower the limit, the sooner it binds.
    for tally in sorted(worker.tallies, key=lambda tally: tally.amount.most or problem.days):
        days = np.array([day in tally.days for day in range(problem.days)])
        yield _steps(days, np.array([task in tally.tasks for task in choices])), tally.amount


def _weeks(problem: Problem, worker: Worker, minutes: Integers) -> Iterator[tuple[Integers, Amount]]:
    most = worker.rules.most_minutes_a_week
    days_gone = (problem.first_weekday - problem.week_starts) % WEEK_DAYS
    minutes_before = sum(problem.tasks[task].minutes for task in worker.before[::-1][:days_gone])
    weeks = (days_gone + np.arange(problem.days)) // WEEK_DAYS
    for week in range(weeks[-1] + 1):
        used = minutes_before if week == 0 else 0
        ramp = Ramp(over=tuple(Step(step.level - used, step.price) for step in worker.weekly.over))
        yield _steps(weeks == week, minutes), Amount(most=None if most is None else max(most - used, 0), ramp=ramp)


def _spans_of_weekends(problem: Problem, worker: Worker, choices: Integers) -> Iterator[tuple[Integers, Amount]]:
    most = worker.rules.most_weekends
    if most is None or most >= problem.weekends_counted:
        return
    worked_before = set()
    for day, task in enumerate(worker.before, start=-len(worker.before)):
        week, weekday = divmod(problem.first_weekday + day, WEEK_DAYS)
        if task != DAY_OFF and weekday >= SATURDAY:
            worked_before.add(week)
    weeks = (problem.first_weekday + np.arange(problem.days)) // WEEK_DAYS
    for last in range(weeks[-1] + 1):
        first = last - problem.weekends_counted + 1
        used = sum(week >= first for week in worked_before)
        days = (first <= weeks) & (weeks <= last)
        yield _weekend_steps(problem, days, choices), Amount(most=max(most - used, 0))
