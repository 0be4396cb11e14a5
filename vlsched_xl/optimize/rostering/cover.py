"""The cover rows as arrays. A cell's number is day × tasks + task, and one more number is for cells in no row."""

from collections import defaultdict

import numpy as np

from .arrays import Floats, Integers
from .counters import ramp_prices
from .problem import Cell, Problem, Ramp


class Cover:
    def __init__(self, problem: Problem) -> None:
        ramps: dict[frozenset[Cell], list[Ramp]] = defaultdict(list)
        for row in problem.cover:
            ramps[row.cells].append(row.ramp)
        self.rows = len(ramps)
        rows_by_cell: list[list[int]] = [[] for _ in range(problem.days * len(problem.tasks) + 1)]
        for number, cells in enumerate(ramps):
            for day, task in cells:
                if 0 <= day < problem.days:
                    rows_by_cell[day * len(problem.tasks) + task].append(number)
        # By cell, filled up with a row past the last.
        self.rows_of = np.full((len(rows_by_cell), max(map(len, rows_by_cell)) or 1), self.rows)
        for cell, rows in enumerate(rows_by_cell):
            self.rows_of[cell, : len(rows)] = rows
        # A worker counts once for each day of a row, so that is as high as a count can go.
        most_days = max((len({cell.day for cell in cells}) for cells in ramps), default=1)
        counts = np.arange(len(problem.workers) * most_days + 2)
        # By row and count.
        self.prices = np.zeros((self.rows, len(counts)))
        for number, row_ramps in enumerate(ramps.values()):
            for ramp in row_ramps:
                self.prices[number] += ramp_prices(ramp, counts)

    def counts(self, cells: Integers) -> Integers:
        """By row, how many of these cells it has."""
        return np.bincount(self.rows_of[cells].ravel(), minlength=self.rows + 1)[:-1]

    def row_prices(self, counts: Integers) -> Floats:
        """What each row costs with these counts."""
        return self.prices[np.arange(self.rows), counts]

    def cell_prices(self, row_prices: Floats) -> Floats:
        """For each cell, the sum over its rows."""
        return np.append(row_prices, 0.0)[self.rows_of].sum(axis=1)
