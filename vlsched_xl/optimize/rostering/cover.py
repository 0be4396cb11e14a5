"""The cover rows as arrays. Cells are numbered by kind of worker, day and task, and one more is for those in no row."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Integers
from .counters import ramp_prices
from .problem import Cell, Problem, Ramp

# A row's price bends where its slope rises by more than this.
LEAST_BEND = 1e-6


class _Row(NamedTuple):
    cells: frozenset[Cell]
    kinds: tuple[int, ...]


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
    ramps: dict[_Row, list[Ramp]] = defaultdict(list)
    all_kinds = range(problem.kinds)
    for row in problem.cover:
        ramps[_Row(row.cells, kinds=tuple(filter(row.counts, all_kinds)))].append(row.ramp)
    days_in_each = [len({cell.day for cell in row.cells}) for row in ramps]
    most_days = max([1, *days_in_each])
    counts = np.arange(len(problem.workers) * most_days + 1)
    prices = np.zeros((len(ramps), len(counts)))
    for number, row_ramps in enumerate(ramps.values()):
        for ramp in row_ramps:
            prices[number] += ramp_prices(ramp, counts)
    return Cover(rows_of=_rows_of_each_cell(problem, ramps), prices=prices, most_days_in_a_row=most_days)


def _rows_of_each_cell(problem: Problem, rows: Collection[_Row]) -> Integers:
    numbers = cell_numbers(problem)
    by_cell: list[list[int]] = [[] for _ in range(numbers.size + 1)]
    for number, row in enumerate(rows):
        for kind, (day, task) in product(row.kinds, row.cells):
            if 0 <= day < problem.days:
                by_cell[numbers[kind, day, task]].append(number)
    most_rows = max(1, *map(len, by_cell))
    rows_of = np.full((len(by_cell), most_rows), len(rows))
    for cell, own in enumerate(by_cell):
        rows_of[cell, : len(own)] = own
    return rows_of
