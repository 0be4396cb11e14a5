"""The counters of all the workers in one search, and their multipliers.

A priced counter is charged at its multiplier for each step. Its surplus at a total is the true price less that charge,
and its aim is the total with the least surplus. A line can do no better than to end as near its aim as it can.
"""

from collections.abc import Sequence

import numpy as np

from .arrays import Floats, Integers
from .marks import ByCounter, ByMark, Marks
from .tuning import TOLERANCE, Tuning

# The gap that is assumed for a worker with no line, as a multiple of their multipliers.
_PUSH = 4


class Ledger:
    def __init__(self, workers: Sequence[Marks], choices: int, tuning: Tuning) -> None:
        self._workers = workers
        self._tuning = tuning
        by_counter = zip(*(marks.by_counter for marks in workers), strict=True)
        self._counters = ByCounter._make(np.concatenate(field, axis=-1) for field in by_counter)
        self._by_mark = ByMark._make(map(np.concatenate, zip(*(marks.by_mark for marks in workers), strict=True)))
        sizes = self._counters.sizes
        self._owners = np.repeat(np.arange(len(workers)), [len(marks.by_counter.sizes) for marks in workers])
        self._zeros = sizes.cumsum() - sizes
        self._marks = np.arange(sizes.sum())
        self._last_days = self._counters.last_days.repeat(sizes)
        self.closing_days = set(self._counters.last_days.tolist())
        self.any_priced = bool(self._counters.priced.any())
        self.columns = self._by_mark.columns
        self._line_up_slots(choices)
        self._take_multipliers()
        self._price_the_marks()
        self._set_aims()

    def _line_up_slots(self, choices: int) -> None:
        """Everyone gets as many slots as the one with most. The spare ones rest on the worker's mark 0."""
        workers = self._workers
        slots = max(1, *(len(marks.first) for marks in workers))
        # By slot and worker; and by day, slot, worker, eve and choice.
        self.first_marks = np.tile(self._zeros[self._counters.last_days < 0], (slots, 1))
        self.steps = np.zeros((workers[0].guide.model.days, slots, len(workers), 2, choices), dtype=np.int16)
        for number, marks in enumerate(workers):
            self.first_marks[: len(marks.first), number] += marks.first
            self.steps[:, : len(marks.first), number, :, : marks.steps.shape[-1]] = marks.steps.swapaxes(0, 1)

    def _take_multipliers(self) -> None:
        counters = self._counters
        self._multipliers = np.zeros(len(counters.sizes))
        own = [marks.guide.model.multipliers[marks.numbers] * marks.units for marks in self._workers]
        self._multipliers[counters.priced] = np.concatenate(own)
        self._multipliers = self._multipliers.clip(counters.least_slopes, counters.most_slopes)

    def _price_the_marks(self) -> None:
        counters, by_mark = self._counters, self._by_mark
        surplus = by_mark.prices - self._multipliers.repeat(counters.sizes) * by_mark.totals
        least = np.minimum.reduceat(surplus, self._zeros) * counters.priced
        # By worker: what every line pays for its priced counters.
        self.fixed_prices = np.bincount(self._owners, least)
        self._closing_prices = surplus - least.repeat(counters.sizes)
        # The guide has the prices of its own counters, so here those have only their limits.
        self._surplus = np.where(counters.priced.repeat(counters.sizes) | (surplus == np.inf), self._closing_prices, 0)

    def _set_aims(self) -> None:
        counters, by_mark = self._counters, self._by_mark
        at_aim = self._surplus <= TOLERANCE / 100
        self._lowest_aims = np.minimum.reduceat(np.where(at_aim, by_mark.totals, len(at_aim)), self._zeros)
        self._highest_aims = np.maximum.reduceat(by_mark.totals * at_aim, self._zeros)
        # By mark: the best one that it can still get to.
        self._aims = np.maximum((self._zeros + self._lowest_aims).repeat(counters.sizes), self._marks)
        self._pace_prices = (self._tuning.pace * abs(self._multipliers) / counters.largest_steps).repeat(counters.sizes)
        # By day and counter: its total on an even way to its aim.
        self._paces = self._lowest_aims * (1 - counters.most_left / np.maximum(counters.most_left[0], 1))

    def charges(self) -> Floats:
        """By day, worker, eve and choice."""
        counters = self._counters
        days = np.arange(len(self.steps))[:, None]
        day, counter = ((counters.first_days <= days) & (days <= counters.last_days)).nonzero()
        multipliers = np.zeros(self.steps.shape[:3])
        multipliers[day, counters.slots[counter], self._owners[counter]] = self._multipliers[counter]
        return np.einsum("dsw,dswec->dwec", multipliers, self.steps)

    def outlooks(self, marks: Integers, day: int) -> Floats:
        """By label: the least surplus that its marks can reach from the morning of this day."""
        reach = self._marks + self._counters.most_left[day].repeat(self._counters.sizes)
        return self._surplus[np.minimum(self._aims, reach)].take(marks).sum(axis=0)

    def handicaps(self, marks: Integers, day: int) -> Floats:
        """By label: a price for its totals that are ahead of the calendar or behind it, on the morning of this day.

        No multiplier is quite right, so without this the beam fills with lines that all spend early, or all late.
        """
        off_pace = self._by_mark.totals - self._paces[day].repeat(self._counters.sizes)
        return (self._pace_prices * off_pace**2).take(marks).sum(axis=0)

    def close(self, marks: Integers, day: int) -> tuple[Integers, Floats]:
        """The marks once the counters that end on this day have made way for the next, and the price of that."""
        closing = self._last_days == day
        following = self._marks + self._by_mark.to_next * closing
        return following.take(marks), np.where(closing, self._closing_prices, 0).take(marks).sum(axis=0)

    def adjust_multipliers(self, eves: Integers, lines: Integers, gaps: Floats) -> None:
        """A Polyak step towards multipliers with which these lines, the guides' own, would meet their aims.

        A gap is how far a worker's best known line is above what the guide promised.
        """
        counters = self._counters
        totals = self._totals(eves, lines)
        beyond_aims = totals - totals.clip(self._lowest_aims, self._highest_aims)
        excess = beyond_aims / counters.largest_steps * counters.priced
        moved = (self._multipliers + np.sign(excess) * self._strides(excess, gaps))[counters.priced]
        first = 0
        for marks in self._workers:
            marks.guide.model.multipliers[marks.numbers] = moved[first : first + len(marks.numbers)] / marks.units
            first += len(marks.numbers)

    def _totals(self, eves: Integers, lines: Integers) -> Floats:
        """By counter, for a line of each worker."""
        counters = self._counters
        days, slots, workers = self.steps.shape[:3]
        sums = np.zeros((days + 1, workers, slots))
        sums[1:] = self.steps[np.arange(days)[:, None], :, np.arange(workers), eves.T, lines.T].cumsum(axis=0)
        at_the_end = sums[counters.last_days + 1, self._owners, counters.slots]
        return at_the_end - sums[counters.first_days, self._owners, counters.slots]

    def _strides(self, excess: Floats, gaps: Floats) -> Floats:
        """How far each multiplier moves. `excess` is by counter, in its largest steps."""
        largest_steps, share = self._counters.largest_steps, self._tuning.multiplier_step
        # With no line to compare with, push harder each time.
        pushes = 1 + _PUSH * np.bincount(self._owners, abs(self._multipliers) * largest_steps)
        gaps = np.where(gaps == np.inf, pushes, gaps)
        by_counter = share * gaps[self._owners] / largest_steps
        shared = by_counter * abs(excess) / np.maximum(np.bincount(self._owners, excess**2), 1)[self._owners]
        # A multiplier left over from far higher prices of cover must not wait for the others before it shrinks.
        alone = np.minimum(by_counter / np.maximum(abs(excess), 1), share * abs(self._multipliers))
        return np.where(excess * self._multipliers < 0, np.maximum(shared, alone), shared)
