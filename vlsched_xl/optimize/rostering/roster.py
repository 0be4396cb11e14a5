"""The roster that the search holds and improves."""

from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Integers
from .cover import cover_of
from .line_model import LineModel, cells_and_costs
from .problem import Problem
from .tuning import TOLERANCE


class Roster:
    def __init__(self, problem: Problem, models: Sequence[LineModel], lines: Sequence[Integers]) -> None:
        self.first_weekday = problem.first_weekday
        self.kinds = problem.kinds
        self.cover = cover_of(problem)
        self.models = models
        # By worker, and then by day.
        self.lines = np.array(lines)
        self.cells, self.line_costs = cells_and_costs(models, lines)
        self.counts = self.cover.counts(self.cells)

    @property
    def cost(self) -> float:
        return float(self.line_costs.sum() + self.cover.row_prices(self.counts).sum())

    def has_whole_prices(self) -> bool:
        """Then every roster has a whole cost."""
        prices = [self.cover.prices]
        for model in self.models:
            prices += [model.prices, model.automaton.prices, *model.total_prices]
        return all((own == own.round()).all() for own in prices)

    def offer(self, workers: Sequence[int], lines: Integers) -> None:
        """Give these workers these lines, unless that makes the roster dearer."""
        cells, costs = cells_and_costs([self.models[worker] for worker in workers], lines)
        counts = self.counts + self.cover.counts(cells) - self.cover.counts(self.cells[workers])
        cover_rise = (self.cover.row_prices(counts) - self.cover.row_prices(self.counts)).sum()
        if cover_rise + (costs - self.line_costs[workers]).sum() <= TOLERANCE / 100:
            self.lines[workers] = lines
            self.cells[workers] = cells
            self.line_costs[workers] = costs
            self.counts = counts

    def marginal_prices(self, worker: int) -> Floats:
        """For each cell, what it would add to the price of cover, were this worker to have no line."""
        others = self.counts - self.cover.counts(self.cells[worker])
        return self.cover.cell_prices(self.cover.row_prices(others + 1) - self.cover.row_prices(others))
