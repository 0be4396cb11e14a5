"""One worker's rules and prices as arrays. Inside the engine a line is an array of choices, not of tasks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.clock import SUNDAY, WEEK_DAYS
from .arrays import Flags, Floats, Integers
from .automaton import Automaton, automaton_of
from .counters import counters_of
from .cover import cell_numbers
from .problem import DAY_OFF, Problem, Worker

# For a worker with no legal line: far above any real price, yet small enough to leave cents in a float.
BREACH_PRICE = 1e10


@dataclass(frozen=True, kw_only=True, eq=False)
class LineModel:
    """The cost of a line is infinite if it breaks a rule."""

    # The task of each choice.
    tasks: Integers
    automaton: Automaton
    start: int
    # By the state after the last day.
    end_prices: Floats
    # By day, by whether the day before was worked, and by choice.
    prices: Floats
    # The counters: their steps, each shaped as `prices`, and their prices by total.
    steps: Integers
    total_prices: tuple[Floats, ...]
    # What a unit of each counter is thought to be worth. Searches adjust it, and models made from this one share it.
    multipliers: Floats
    # By day and choice: the number that `Cover` knows the cell by.
    cells: Integers

    @property
    def days(self) -> int:
        return len(self.prices)

    @property
    def allowed(self) -> Flags:
        """By day and choice."""
        return np.isfinite(self.prices[:, 0])

    def cells_of(self, lines: Integers) -> Integers:
        """For one line, or for a row of each."""
        return self.cells[np.arange(self.days), lines]

    def cost(self, line: Integers) -> float:
        """All of this worker's own prices."""
        states = self._states(line)
        total = self._path_prices(line, states).sum() + self.end_prices[states[-1]]
        totals = self._steps_taken(line, states).sum(axis=1)
        return float(total + sum(prices[count] for prices, count in zip(self.total_prices, totals, strict=True)))

    def totals(self, line: Integers) -> Integers:
        """By counter."""
        return self._steps_taken(line, self._states(line)).sum(axis=1)

    def restricted(self, allowed: Flags) -> "LineModel":
        """With only these choices on each day."""
        return replace(self, prices=np.where(allowed[:, None, :], self.prices, np.inf))

    def window(self, line: Integers, days: slice) -> "LineModel":
        """The model of these days, with the others as in `line`. They may not end between Saturday and Sunday.

        A piece of a line costs here what the whole line would.
        """
        if days.stop - days.start == self.days:
            return self
        states = self._states(line)
        outside = np.ones(self.days, dtype=bool)
        outside[days] = False
        counted = self._steps_taken(line, states)[:, outside].sum(axis=1)
        price_before = self._path_prices(line, states)[: days.start].sum()
        return replace(
            self,
            start=int(states[days.start]),
            end_prices=price_before + self._prices_from(days.stop, line),
            prices=self.prices[days],
            steps=self.steps[:, days],
            total_prices=tuple(prices[count:] for prices, count in zip(self.total_prices, counted, strict=True)),
            cells=self.cells[days],
        )

    def _states(self, line: Integers) -> Integers:
        """Before each day, and after the last."""
        states = [self.start]
        for choice in line.tolist():
            states.append(self.automaton.following.item(states[-1], choice))
        return np.array(states)

    def _path_prices(self, line: Integers, states: Integers) -> Floats:
        worked = self.automaton.worked[states[:-1]]
        return self.prices[np.arange(self.days), worked, line] + self.automaton.prices[states[:-1], line]

    def _steps_taken(self, line: Integers, states: Integers) -> Integers:
        return self.steps[:, np.arange(self.days), self.automaton.worked[states[:-1]], line]

    def _prices_from(self, first_day: int, line: Integers) -> Floats:
        """For each state, the price of following the line from this day to its end."""
        automaton = self.automaton
        choices = line[first_day:]
        by_day = self.prices[np.arange(first_day, self.days), :, choices][:, automaton.worked]
        by_day += automaton.prices.T[choices]
        prices = self.end_prices
        for day_prices, following in zip(by_day[::-1], automaton.following.T[choices[::-1]], strict=True):
            prices = day_prices + prices[following]
        return prices


def cells_and_costs(models: Sequence[LineModel], lines: Iterable[Integers]) -> tuple[Integers, Floats]:
    """Of one line in each model."""
    pairs = list(zip(models, lines, strict=True))
    cells = np.array([model.cells_of(line) for model, line in pairs])
    costs = np.array([model.cost(line) for model, line in pairs])
    return cells, costs


def model_of(problem: Problem, worker: Worker, breach_price: float = np.inf) -> LineModel:
    """With a finite price for a breach, every line of allowed tasks has a finite cost."""
    tasks = np.flatnonzero(np.isfinite(worker.prices).any(axis=0))
    automaton = automaton_of(problem, worker, tuple(tasks.tolist()), breach_price)
    counters = counters_of(problem, worker, tasks, breach_price)
    prices = np.repeat(worker.prices[:, None, tasks], 2, axis=1).astype(float)
    for day in range(0 if worker.before else 1, problem.days):
        if (problem.first_weekday + day) % WEEK_DAYS == SUNDAY:
            prices[day, 0, tasks != DAY_OFF] += worker.comforts.split_weekend
            prices[day, 1, tasks == DAY_OFF] += worker.comforts.split_weekend
    numbers = cell_numbers(problem)
    cells = np.ascontiguousarray(numbers[worker.kind][:, tasks])
    cells[[day in worker.uncounted for day in range(problem.days)]] = numbers.size
    no_steps = np.zeros((0, *prices.shape), dtype=np.uint8)
    return LineModel(
        tasks=tasks,
        automaton=automaton,
        start=0,
        end_prices=np.zeros(len(automaton.worked)),
        prices=prices,
        steps=np.stack([counter.steps for counter in counters]) if counters else no_steps,
        total_prices=tuple(counter.prices for counter in counters),
        multipliers=np.zeros(len(counters)),
        cells=cells,
    )
