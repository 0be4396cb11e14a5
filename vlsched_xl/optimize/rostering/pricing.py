"""Find workers' cheapest lines, given a price for each cell of cover."""

from collections.abc import Iterator, Sequence

import numpy as np

from .arrays import Floats, Integers
from .beam import MOST_LABELS, MOST_WORKERS, Beam, Found
from .guide import Guide
from .line_model import LineModel
from .marks import Marks
from .tuning import Budget, Tuning

# Costs closer than this are taken for equal.
TOLERANCE = 1e-4


class Pricer:
    def __init__(self, tuning: Tuning, budget: Budget) -> None:
        self.tuning = tuning
        self.budget = budget

    def prepare(self, model: LineModel, room: float | None = None) -> Marks:
        """Lay a model out for any number of searches."""
        self.budget.spend(self.tuning.seconds_a_layout)
        return Marks(Guide(model, room or self.tuning.guide_room))

    def search(
        self, workers: Sequence[Marks], cell_prices: Floats | None, cutoffs: Floats, *, width: int, wanted: int = 1
    ) -> list[Found]:
        """For each worker, lines that cost less than the cutoff with the prices of their cells added."""
        tuning = self.tuning
        found: list[Found] = []
        for batch in self._batches(workers, width):
            guides = [marks.guide for marks in workers[batch]]
            prices = [guide.model.prices for guide in guides]
            if cell_prices is not None:
                prices = [guide.model.prices + cell_prices[guide.model.cells][:, None] for guide in guides]
            beam = Beam(workers[batch], prices)
            results = beam.search(cutoffs[batch], width, wanted)
            if any(guide.priced for guide in guides):
                for number, line in enumerate(beam.relaxed_lines()):
                    best = results[number].costs.min(initial=cutoffs[batch][number])
                    self._adjust_multipliers(guides[number], line, float(best), float(beam.floors[number]))
            found += results
            days = guides[0].model.days
            self.budget.spend(days * (tuning.seconds_a_beam_day + len(guides) * tuning.seconds_a_guide_day))
            self.budget.spend(sum(guide.sums for guide in guides) * tuning.seconds_a_guide_sum)
            self.budget.spend(beam.labels_tried * tuning.seconds_a_label)
        return found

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

    def _adjust_multipliers(self, guide: Guide, relaxed: Integers, best: float, floor: float) -> None:
        """A subgradient step, towards multipliers with which the guide's own line has the right totals."""
        if not guide.priced or not TOLERANCE < best - floor < np.inf:
            return
        model = guide.model
        eves = np.append(model.automaton.worked[model.start], model.tasks[relaxed[:-1]] > 0)
        days = np.arange(model.days)
        excesses = []
        for counter in guide.priced:
            surplus = counter.prices - model.multipliers[counter.number] * counter.unit * np.arange(len(counter.prices))
            aims = (surplus <= surplus.min() + TOLERANCE).nonzero()[0]
            total = int(counter.steps[days, eves, relaxed].sum())
            excesses.append((total - min(max(total, aims[0]), aims[-1])) / counter.largest_step)
        length = sum(excess**2 for excess in excesses)
        for counter, excess in zip(guide.priced, excesses, strict=True):
            if excess:
                step = self.tuning.multiplier_step * (best - floor) * excess / max(length, 1) / counter.largest_step
                moved = model.multipliers[counter.number] * counter.unit + step
                model.multipliers[counter.number] = (
                    min(max(moved, counter.least_slope), counter.most_slope) / counter.unit
                )
