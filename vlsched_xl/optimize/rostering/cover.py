"""The cover rows as arrays. Cells are numbered by kind of worker, day and task, and one more is for those in no row."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import numpy as np

from .arrays import Flags, Floats, Integers
from .counters import ramp_prices
from .problem import Cell, Problem, Ramp


@dataclass(frozen=True, kw_only=True)
class Cover:
    # By cell, filled up with the number of a row past the last.
    rows_of: Integers
    # By row and count.
    prices: Floats
    # A worker counts once for each day of a row that they are in.
    most_days_in_a_row: int

    @property
    def rows(self) -> int:
        return len(self.prices)

    def counts(self, cells: Integers) -> Integers:
        """By row, how many of these cells it has."""
        return np.bincount(self.rows_of[cells].ravel(), minlength=self.rows + 1)[:-1]

    def row_prices(self, counts: Integers) -> Floats:
        """What each row costs with these counts."""
        return self.prices[np.arange(self.rows), counts]

    def cell_prices(self, row_prices: Floats) -> Floats:
        """For each cell, the sum over its rows."""
        return np.append(row_prices, 0.0)[self.rows_of].sum(axis=1)

    def surplus(self, row_prices: Floats) -> Floats:
        """By row and count: its price, less what that many are charged at these prices."""
        return self.prices - row_prices[:, None] * np.arange(self.prices.shape[1])

    def remainder(self, kept: Flags, others: Integers, workers: int) -> "Cover":
        """The kept rows as so many workers see them, when all the rest give these counts."""
        numbers = np.full(self.rows + 1, kept.sum())
        numbers[:-1][kept] = np.arange(kept.sum())
        counts = others[kept, None] + np.arange(workers * self.most_days_in_a_row + 1)
        # Near the edge of a window, the same workers' other days may be among the rest.
        last = self.prices.shape[1] - 1
        prices = np.take_along_axis(self.prices[kept], np.minimum(counts, last), axis=1)
        prices += np.maximum(counts - last, 0) * np.diff(self.prices[kept, -2:])
        return Cover(rows_of=numbers[self.rows_of], prices=prices, most_days_in_a_row=self.most_days_in_a_row)


def cell_numbers(problem: Problem) -> Integers:
    """By kind, day and task. Its size is the number for a cell in no row."""
    shape = problem.kinds, problem.days, len(problem.tasks)
    return np.arange(math.prod(shape)).reshape(shape)


def cover_of(problem: Problem) -> Cover:
    """Rows with the same cells and kinds become one."""
    ramps: dict[tuple[frozenset[Cell], tuple[int, ...]], list[Ramp]] = defaultdict(list)
    all_kinds = range(problem.kinds)
    for row in problem.cover:
        ramps[row.cells, tuple(filter(row.counts, all_kinds))].append(row.ramp)
    numbers = cell_numbers(problem)
    rows_by_cell: list[list[int]] = [[] for _ in range(numbers.size + 1)]
    for number, (cells, kinds) in enumerate(ramps):
        for kind, (day, task) in product(kinds, cells):
            if 0 <= day < problem.days:
                rows_by_cell[numbers[kind, day, task]].append(number)
    rows_of = np.full((len(rows_by_cell), max(map(len, rows_by_cell)) or 1), len(ramps))
    for cell, rows in enumerate(rows_by_cell):
        rows_of[cell, : len(rows)] = rows
    most_days = max((len({cell.day for cell in cells}) for cells, _ in ramps), default=1) or 1
    counts = np.arange(len(problem.workers) * most_days + 1)
    prices = np.zeros((len(ramps), len(counts)))
    for number, row_ramps in enumerate(ramps.values()):
        for ramp in row_ramps:
            prices[number] += ramp_prices(ramp, counts)
    return Cover(rows_of=rows_of, prices=prices, most_days_in_a_row=most_days)
