"""Some workers on some days, to be planned afresh while the rest of the roster stands."""

from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Integers
from .cover import Cover
from .line_model import LineModel
from .roster import Roster


@dataclass(frozen=True, kw_only=True)
class Part:
    """Its workers are numbered from 0, its days too, and it has only the cover rows that they can reach."""

    workers: list[int]
    days: slice
    models: list[LineModel]
    # What the roster has now.
    lines: Integers
    cover: Cover
    # Which of the roster's rows those are.
    rows: Flags
    # The price of the rest, so that a plan for the part has the cost of the whole roster.
    other_costs: float

    @property
    def day_count(self) -> int:
        return self.days.stop - self.days.start

    def offer(self, roster: Roster, pieces: Integers) -> None:
        """Put these lines of the part into the roster, unless that makes it dearer."""
        lines = roster.lines[self.workers]
        lines[:, self.days] = pieces
        roster.offer(self.workers, lines)


def part_of(roster: Roster, workers: list[int], days: slice) -> Part:
    """The days may not end between Saturday and Sunday."""
    models = [roster.models[worker].window(roster.lines[worker], days) for worker in workers]
    present = roster.cells[workers, days]
    others = roster.counts - roster.cover.counts(present)
    reach = roster.cover.counts(np.concatenate([model.cells[model.allowed] for model in models]))
    other_costs = roster.cover.row_prices(others)[reach == 0].sum() + np.delete(roster.line_costs, workers).sum()
    return Part(
        workers=workers,
        days=days,
        models=models,
        lines=roster.lines[workers, days],
        cover=roster.cover.remainder(reach > 0, others, len(workers)),
        rows=reach > 0,
        other_costs=float(other_costs),
    )
