"""Find workers' cheapest lines, given a price for each cell of cover, and count the work that it takes."""

from collections.abc import Iterator, Sequence

import numpy as np

from .arrays import Floats, Integers
from .beam import Beam, Found
from .budget import Budget
from .guide import Guide
from .line_model import LineModel
from .marks import Marks
from .sorting import MOST_GROUPS, MOST_LABELS
from .stack import Stack
from .tuning import Seeking, Tuning

# A search is so many times as wide after one in vain, and so many tenths as wide after a find.
_WIDER, _TENTHS_KEPT = 4, 7


class Pricer:
    """It also carries what every step of one search shares: the tuning, the budget and the random numbers."""

    def __init__(self, tuning: Tuning, budget: Budget) -> None:
        self.tuning = tuning
        self.budget = budget
        self.random = np.random.default_rng(tuning.seed)
        # For the guides. Fresh memory for each search would cost as much as filling them.
        self._memory = np.empty(0)

    def prepare(self, model: LineModel, room: float, *, skip_first: bool = False, exact: bool = False) -> Marks:
        """Lay a model out for any number of searches."""
        self.budget.spend(self.tuning.seconds_a_layout + model.steps.size * self.tuning.seconds_a_layout_step)
        return Marks(Guide(model, room, skip_first=skip_first, exact=exact))

    def stack(self, workers: Sequence[Marks], cell_prices: Sequence[Floats] | None) -> Stack:
        """Fill these workers' guides, which overwrites those of the last stack."""
        tuning = self.tuning
        guides = [marks.guide for marks in workers]
        if len(self._memory) < (cells := sum(guide.size for guide in guides)):
            self._memory = np.empty(cells)
        for guide in guides:
            self.budget.spend(tuning.seconds_a_guide + guide.model.days * tuning.seconds_a_guide_day)
            self.budget.spend(guide.arcs * tuning.seconds_a_guide_arc + guide.sums * tuning.seconds_a_guide_sum)
        return Stack(workers, cell_prices, self._memory, tuning)

    def search(
        self,
        workers: Sequence[Marks],
        cell_prices: Sequence[Floats] | None,
        cutoffs: Floats,
        *,
        width: int | Integers,
        wanted: int = 1,
    ) -> list[Found]:
        """For each worker, lines that cost less than the cutoff with the prices of their cells added."""
        found: list[Found] = []
        widths = np.broadcast_to(width, len(workers))
        for batch in self._batches(workers, int(widths.max(initial=1))):
            stack = self.stack(workers[batch], None if cell_prices is None else cell_prices[batch])
            found += Beam(stack, cutoffs[batch], widths[batch]).search(wanted)
            self.budget.spend(stack.days * self.tuning.seconds_a_beam_day)
            self.budget.spend(stack.marks_tried * self.tuning.seconds_a_mark)
        return found

    def _batches(self, workers: Sequence[Marks], width: int) -> Iterator[slice]:
        first = cells = 0
        choices = max((len(marks.guide.model.tasks) for marks in workers), default=1)
        most_workers = min(MOST_GROUPS, MOST_LABELS // (width * choices))
        for number, marks in enumerate(workers):
            size = marks.guide.size + marks.steps.size + width * marks.guide.model.days * len(marks.first)
            if number > first and (cells + size > self.tuning.batch_cells or number - first >= most_workers):
                yield slice(first, number)
                first, cells = number, 0
            cells += size
        if workers:
            yield slice(first, len(workers))


class Seeker:
    """How one worker's lines are sought, round after round. It tries harder after a search in vain."""

    def __init__(self, model: LineModel, pricer: Pricer, seeking: Seeking) -> None:
        self._model = model
        self._pricer = pricer
        self._seeking = seeking
        self._layouts: dict[bool, Marks] = {}
        self._skip_first = False
        self.width = seeking.width

    def marks(self) -> Marks:
        """The layout whose turn it is."""
        if self._skip_first not in self._layouts:
            layout = self._pricer.prepare(self._model, self._seeking.room, skip_first=self._skip_first)
            self._layouts[self._skip_first] = layout
        return self._layouts[self._skip_first]

    def missed(self) -> None:
        """No line was found, and none ruled out. A guide has blind spots, so one with other counters gets a turn."""
        self._skip_first = not self._skip_first and len(self.marks().numbers) > 0
        self.width = min(_WIDER * self.width, self._seeking.widest)

    def found(self) -> None:
        """A line was found, so a narrower search may do."""
        self.width = max(self.width * _TENTHS_KEPT // 10, self._seeking.width)
