"""The roster that the search holds and improves."""

from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Integers
from .cover import Cover
from .line_model import LineModel
from .tuning import TOLERANCE


class Roster:
    def __init__(self, cover: Cover, models: Sequence[LineModel], lines: Sequence[Integers]) -> None:
        self.cover = cover
        self.models = models
        self.lines = np.array(lines)
        self.line_costs = np.array([model.cost(line) for model, line in zip(models, lines, strict=True)])
        self.counts = cover.counts(np.array([self.cells(worker) for worker in range(len(models))]))

    @property
    def cost(self) -> float:
        return float(self.line_costs.sum() + self.cover.row_prices(self.counts).sum())

    def cells(self, worker: int) -> Integers:
        """The cell of each day of this worker's line."""
        return self.models[worker].cells_of(self.lines[worker])

    def offer(self, workers: Sequence[int], lines: Integers) -> None:
        """Give these workers these lines, unless that makes the roster dearer."""
        models = [self.models[worker] for worker in workers]
        costs = np.array([model.cost(line) for model, line in zip(models, lines, strict=True)])
        cells = np.array([model.cells_of(line) for model, line in zip(models, lines, strict=True)])
        present = np.array([self.cells(worker) for worker in workers])
        counts = self.counts + self.cover.counts(cells) - self.cover.counts(present)
        rise = (self.cover.row_prices(counts) - self.cover.row_prices(self.counts)).sum()
        if rise + (costs - self.line_costs[workers]).sum() <= TOLERANCE / 100:
            self.lines[workers], self.line_costs[workers], self.counts = lines, costs, counts

    def marginal_prices(self, worker: int) -> Floats:
        """For each cell, what it would add to the price of cover, were this worker to have no line."""
        others = self.counts - self.cover.counts(self.cells(worker))
        return self.cover.cell_prices(self.cover.row_prices(others + 1) - self.cover.row_prices(others))
