"""Blocks: the ways to fill one run of working days."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...model.clock import PERIOD_DAYS
from ...model.shifts import LONGEST_PART_TIME
from .brief import TRAIN, Brief
from .patterns import Pattern


@dataclass(frozen=True)
class Block:
    pattern: Pattern
    run: range
    steps: tuple[int, ...]


def blocks(brief: Brief, most_changes: int) -> list[Block]:
    """Every block with at most one training day, so many changes of band, and its share of the hours."""
    found = []
    fills: dict[tuple[range, bool], list[tuple[tuple[int, ...], float]]] = {}
    for pattern in brief.patterns:
        least, too_long = brief.average_lengths(pattern)
        for run in pattern.runs:
            if (key := (run, pattern.part_time)) not in fills:
                fills[key] = list(_fills(brief, run, pattern.part_time, most_changes))
            found += [Block(pattern, run, steps) for steps, mean in fills[key] if least <= mean < too_long]
    return found


def _fills(brief: Brief, run: range, part_time: bool, most_changes: int) -> Iterator[tuple[tuple[int, ...], float]]:
    """Each rested sequence of bands and training, with its average length."""
    cells = {cell: band for cell, band in brief.cells.items() if (band.length <= LONGEST_PART_TIME) == part_time}
    # The guard's other runs may hold a longer shift, and training is as long as that.
    training = max(band.length for band in cells.values())
    partial: list[tuple[tuple[int, ...], int | None, int]] = [((), None, 0)]
    for day in run:
        options = [band for band in brief.steps_on[day % PERIOD_DAYS] if (day % PERIOD_DAYS, band) in cells]
        options += [TRAIN] * (brief.may_train(day) and brief.settings.training_days > 0)
        partial = [
            ((*steps, step), band if step == TRAIN else step, changes + changed)
            for steps, band, changes in partial
            for step in options
            if changes + (changed := band is not None and step not in (TRAIN, band)) <= most_changes
            and not (step == TRAIN and TRAIN in steps)
            and (not steps or brief.spare_rest(day - 1, steps[-1], step, training) >= 0)
        ]
    for steps, band, _ in partial:
        lengths = [min(b.length for b in cells.values())] if band is None else brief.lengths(run.start, steps)
        yield steps, sum(lengths) / len(lengths)
