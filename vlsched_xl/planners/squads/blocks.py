"""Blocks: the ways to fill one run of working days."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...model.period import CYCLE_DAYS
from ...model.shifts import LONGEST_PART_TIME
from .patterns import Pattern
from .spec import TRAIN, RosterSpec


@dataclass(frozen=True)
class Block:
    pattern: Pattern
    run: range
    steps: tuple[int, ...]


class _Fill(NamedTuple):
    """A run's steps so far, with the last band among them and the changes of band."""

    steps: tuple[int, ...] = ()
    band: int | None = None
    changes: int = 0

    def then(self, step: int) -> "_Fill":
        if step == TRAIN:
            return _Fill((*self.steps, step), self.band, self.changes)
        return _Fill((*self.steps, step), step, self.changes + (self.band not in (None, step)))


def blocks(spec: RosterSpec, most_changes: int) -> list[Block]:
    """Every block with at most one training day, so many changes of band, and its share of the hours."""
    found = []
    fills: dict[tuple[range, bool], list[tuple[tuple[int, ...], float]]] = {}
    for pattern in spec.patterns:
        least, too_long = spec.average_lengths(pattern)
        for run in pattern.runs:
            key = run, pattern.part_time
            if key not in fills:
                fills[key] = list(_fills(spec, run, pattern.part_time, most_changes))
            found += [Block(pattern, run, steps) for steps, mean in fills[key] if least <= mean < too_long]
    return found


def _fills(spec: RosterSpec, run: range, part_time: bool, most_changes: int) -> Iterator[tuple[tuple[int, ...], float]]:
    """Each legal sequence of bands and training, with its average length."""
    lengths = {key: band.length for key, band in spec.bands.items() if (band.length <= LONGEST_PART_TIME) == part_time}
    # The guard's other runs may hold a longer shift, and training is as long as that.
    training = max(lengths.values())

    def may_follow(fill: _Fill, day: int, step: int) -> bool:
        if step == TRAIN and TRAIN in fill.steps:
            return False
        return not fill.steps or spec.spare_rest(day - 1, fill.steps[-1], step, training) >= 0

    fills = [_Fill()]
    for day in run:
        options = [band for band in spec.steps_on[day % CYCLE_DAYS] if (day % CYCLE_DAYS, band) in lengths]
        if spec.settings.training_days and spec.may_train(day):
            options.append(TRAIN)
        longer = (fill.then(step) for fill in fills for step in options if may_follow(fill, day, step))
        fills = [fill for fill in longer if fill.changes <= most_changes]
    for fill in fills:
        if spec.keeps_rules_of_shifts(spec.codes(run.start, fill.steps)):
            worked = [min(lengths.values())] if fill.band is None else spec.lengths(run.start, fill.steps)
            yield fill.steps, sum(worked) / len(worked)
