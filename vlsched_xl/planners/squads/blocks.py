"""Blocks: the ways to fill one run of working days."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...model.period import CYCLE_DAYS
from .bands import TRAIN, Steps
from .patterns import Pattern
from .spec import RosterSpec


@dataclass(frozen=True)
class Block:
    pattern: Pattern
    run: range
    steps: Steps


class _Fill(NamedTuple):
    """A run's steps so far, with the last band among them and the changes of band."""

    steps: Steps = ()
    band: int | None = None
    changes: int = 0

    def then(self, step: int) -> "_Fill":
        if step == TRAIN:
            return _Fill((*self.steps, step), self.band, self.changes)
        is_a_change = self.band not in (None, step)
        return _Fill((*self.steps, step), step, self.changes + is_a_change)


class _Measured(NamedTuple):
    """A way to fill a run, with the minutes of its average and its longest shift."""

    steps: Steps
    mean: float
    longest: int


def blocks(spec: RosterSpec, most_changes: int) -> list[Block]:
    """Every block with at most one training day, so many changes of band, and its share of the hours."""
    found = []
    fills: dict[tuple[range, bool], list[_Measured]] = {}
    for pattern in spec.patterns:
        least, too_long = spec.average_lengths(pattern)
        for run in pattern.runs:
            key = run, pattern.part_time
            if key not in fills:
                fills[key] = list(_measured(spec, run, pattern.part_time, most_changes))
            for steps, mean, longest in fills[key]:
                # Training counts here as a shift, and what it differs by is spread over the whole line.
                if least - 1e-9 <= mean + spec.mean_length(pattern, longest) - longest < too_long:
                    found.append(Block(pattern, run, steps))
    return found


def _measured(spec: RosterSpec, run: range, part_time: bool, most_changes: int) -> Iterator[_Measured]:
    shortest = min(shift.length for shift in spec.scheme.shifts if shift.part_time == part_time)
    for steps in fills_of(spec, run, part_time, most_changes):
        longest = spec.longest(run.start, steps) or shortest
        days = zip(run, steps, strict=True)
        lengths = [longest if step == TRAIN else spec.bands[day % CYCLE_DAYS, step].length for day, step in days]
        yield _Measured(steps, mean=sum(lengths) / len(lengths), longest=longest)


def fills_of(spec: RosterSpec, run: range, part_time: bool, most_changes: int) -> Iterator[Steps]:
    """Each legal sequence of bands and training."""
    # The guard's other runs may hold a longer shift, and training is as long as that.
    training = spec.training(max(band.length for band in spec.bands.values() if band.part_time == part_time))

    def may_follow(fill: _Fill, day: int, step: int) -> bool:
        if step == TRAIN and TRAIN in fill.steps:
            return False
        if step not in (TRAIN, fill.band) and not spec.windows_of((*fill.steps, step)):
            return False
        return not fill.steps or spec.spare_rest(day - 1, fill.steps[-1], step, training) >= 0

    fills = [_Fill()]
    for day in run:
        options = _steps_on_offer(spec, day % CYCLE_DAYS, part_time)
        longer = (fill.then(step) for fill in fills for step in options if may_follow(fill, day, step))
        fills = [fill for fill in longer if fill.changes <= most_changes]
    yield from (fill.steps for fill in fills if spec.keeps_rules_of_shifts(spec.codes(run.start, fill.steps)))


def _steps_on_offer(spec: RosterSpec, day: int, part_time: bool) -> list[int]:
    steps = [band for band in spec.steps_on[day] if spec.bands[day, band].part_time == part_time]
    if spec.settings.training_days and spec.may_train(day):
        steps.append(TRAIN)
    return steps
