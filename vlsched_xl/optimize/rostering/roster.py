"""The roster that the search holds and improves."""

from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Integers
from .cover import Cover
from .line_model import LineModel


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

    def put(self, worker: int, line: Integers) -> None:
        """Give a worker another line."""
        self.counts = self.counts - self.cover.counts(self.cells(worker))
        self.lines[worker] = line
        self.counts += self.cover.counts(self.cells(worker))
        self.line_costs[worker] = self.models[worker].cost(line)

    def marginal_prices(self, worker: int) -> Floats:
        """For each cell, what it would add to the price of cover, were this worker to have no line."""
        others = self.counts - self.cover.counts(self.cells(worker))
        return self.cover.cell_prices(self.cover.row_prices(others + 1) - self.cover.row_prices(others))
