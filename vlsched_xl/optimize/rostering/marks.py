"""The totals of one worker's counters, numbered in one series, so that all about a total is a single look-up.

A part of a line holds one mark for each slot. Mark 0 stands for a slot with nothing left to count.
"""

import numpy as np

from .arrays import Floats, Integers
from .guide import Guide
from .slots import Running


class Marks:
    def __init__(self, guide: Guide) -> None:
        self.guide = guide
        self._counters = [counter for slot in guide.slots for counter in slot.counters]
        # By counter, after the empty one.
        self.sizes = np.array([1, *(len(counter.prices) + counter.largest_step for counter in self._counters)])
        self.last_days = np.array([-1, *(counter.last_day for counter in self._counters)])
        self.most_left = np.zeros((guide.model.days + 1, len(self.sizes)), dtype=np.intp)
        self._zeros = {}
        # By mark: the price of closing there, the mark that follows, and its share of the column in the guide.
        count = int(self.sizes.sum())
        self.prices = np.full(count, np.inf)
        self.prices[0] = 0
        self.successors = np.zeros(count, dtype=np.intp)
        self.columns = np.zeros(count, dtype=np.intp)
        zero = 1
        for place, counter in enumerate(self._counters, start=1):
            self._zeros[counter.number] = zero
            self.most_left[:, place] = counter.most_left
            self.prices[self._legal(counter)] = counter.prices
            zero += int(self.sizes[place])
        self.first = [self._zeros[slot.counters[0].number] for slot in guide.slots]
        self.steps = np.zeros((*guide.model.prices.shape, len(guide.slots)), dtype=np.int16)
        for place, slot in enumerate(guide.slots):
            self.steps[..., place] = slot.steps
            for earlier, later in zip(slot.counters, slot.counters[1:], strict=False):
                self.successors[self._legal(earlier)] = self._zeros[later.number]
        # The guide has the prices of its own counters, so here they have only their limits.
        self._limits = np.where(np.isfinite(self.prices), 0.0, np.inf)
        self._aims = np.zeros(len(self.sizes), dtype=np.intp)
        self._aims[1:] = [self._legal(counter).stop - 1 for counter in self._counters]
        for axis, stride in zip(guide.axes, guide.strides, strict=True):
            for counter in axis.slot.counters:
                self.columns[self._legal(counter)] = axis.columns(np.arange(len(counter.prices))) * stride
        self._places = {counter.number: place for place, counter in enumerate(self._counters, start=1)}

    def _legal(self, counter: Running) -> slice:
        zero = self._zeros[counter.number]
        return slice(zero, zero + len(counter.prices))

    def outlook(self) -> tuple[Floats, Floats, Integers]:
        """What the guide leaves out of a counter's price.

        By mark, the multiplier's charge for a total, and the true price less that charge. By counter, the mark where
        the latter is least. A line can do no better than to end as near to that mark as it can still get.
        """
        charges = np.zeros(len(self.prices))
        surplus = self._limits.copy()
        aims = self._aims.copy()
        for counter in self.guide.priced:
            marks = self._legal(counter)
            multiplier = self.guide.model.multipliers[counter.number] * counter.unit
            charges[marks] = multiplier * np.arange(len(counter.prices))
            surplus[marks] = counter.prices - charges[marks]
            aims[self._places[counter.number]] = marks.start + surplus[marks].argmin()
        return charges, surplus, aims
