"""Find workers' cheapest lines, given a price for each cell of cover."""

from collections.abc import Iterator, Sequence

import numpy as np

from .arrays import Floats, Integers
from .beam import MOST_LABELS, MOST_WORKERS, Beam, Found
from .guide import Guide
from .line_model import LineModel
from .marks import Marks
from .tuning import Budget, Tuning


class Pricer:
    def __init__(self, tuning: Tuning, budget: Budget) -> None:
        self.tuning = tuning
        self.budget = budget
        self.random = np.random.default_rng(tuning.seed)
        # For the guides. Fresh memory for each search would cost as much as filling them.
        self._memory = np.empty(0)

    def prepare(self, model: LineModel, room: float | None = None, skip_first: bool = False, exact: bool = False) -> Marks:
        """Lay a model out for any number of searches."""
        self.budget.spend(self.tuning.seconds_a_layout + model.steps.size * self.tuning.seconds_a_layout_step)
        return Marks(Guide(model, room or self.tuning.guide_room, skip_first, exact))

    def search(
        self, workers: Sequence[Marks], cell_prices: Sequence[Floats] | None, cutoffs: Floats, *, width: int | Integers, wanted: int = 1
    ) -> list[Found]:
        """For each worker, lines that cost less than the cutoff with the prices of their cells added."""
        tuning = self.tuning
        found: list[Found] = []
        widths = np.broadcast_to(width, len(workers))
        for batch in self._batches(workers, int(widths.max(initial=1))):
            guides = [marks.guide for marks in workers[batch]]
            if len(self._memory) < (cells := sum(guide.size for guide in guides)):
                self._memory = np.empty(cells)
            beam = Beam(workers[batch], cell_prices and cell_prices[batch], self._memory, tuning)
            found += beam.search(cutoffs[batch], widths[batch], wanted)
            self.budget.spend(guides[0].model.days * tuning.seconds_a_beam_day)
            self.budget.spend(sum(map(self._filling_work, guides)) + beam.marks_tried * tuning.seconds_a_label_slot)
        return found

    def _filling_work(self, guide: Guide) -> float:
        tuning = self.tuning
        overhead = tuning.seconds_a_guide + guide.model.days * tuning.seconds_a_guide_day
        return overhead + guide.arcs * tuning.seconds_a_guide_row + guide.sums * tuning.seconds_a_guide_sum

    def _batches(self, workers: Sequence[Marks], width: int) -> Iterator[slice]:
        first = cells = 0
        choices = max((len(marks.guide.model.tasks) for marks in workers), default=1)
        most_workers = min(MOST_WORKERS, MOST_LABELS // (width * choices))
        for number, marks in enumerate(workers):
            size = marks.guide.size + marks.steps.size
            if number > first and (cells + size > self.tuning.batch_cells or number - first >= most_workers):
                yield slice(first, number)
                first, cells = number, 0
            cells += size
        if workers:
            yield slice(first, len(workers))

