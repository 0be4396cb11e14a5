"""The totals of a worker's counters, numbered in one series, so that all about a total is a single look-up.

The beginning of a line holds one mark for each slot. Counter 0, with only mark 0, fills a slot that has finished.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Integers
from .guide import Guide
from .slots import Running


class ByCounter(NamedTuple):
    sizes: Integers
    slots: Integers
    first_days: Integers
    last_days: Integers
    largest_steps: Integers
    # True if it is not in the guide, and so has a multiplier, which stays between these slopes.
    priced: Flags
    least_slopes: Floats
    most_slopes: Floats
    # By day first.
    most_left: Integers


class ByMark(NamedTuple):
    totals: Integers
    # Of closing the counter at this total.
    prices: Floats
    # How far on the first mark of the slot's next counter is.
    to_next: Integers
    # Its share of the column in the guide.
    columns: Integers


class Marks:
    """All that a search needs of one worker, apart from the prices of cover."""

    def __init__(self, guide: Guide) -> None:
        self.guide = guide
        slots = guide.slots
        counters = [counter for slot in slots for counter in slot.counters]
        places = [place for place, slot in enumerate(slots) for _ in slot.counters]
        in_the_guide = {id(axis.slot) for axis in guide.axes}
        priced = [id(slots[place]) not in in_the_guide for place in places]
        self.by_counter = _by_counter(counters, places, priced, days=guide.model.days)
        # The priced counters' places among the model's, and their units.
        self.numbers = np.array([counter.number for counter in counters], dtype=np.intp)[priced]
        self.units = np.array([counter.unit for counter in counters])[priced]
        # By slot, day, eve and choice.
        self.steps = np.array([slot.steps for slot in slots], dtype=np.int16).reshape(-1, *guide.model.prices.shape)
        self._number_the_totals()

    def _number_the_totals(self) -> None:
        guide = self.guide
        sizes = self.by_counter.sizes
        zeros = sizes.cumsum() - sizes
        marks = np.arange(sizes.sum())
        by_mark = ByMark(
            totals=marks - zeros.repeat(sizes),
            prices=np.where(marks, np.inf, 0),
            to_next=-marks,
            columns=np.zeros_like(marks),
        )
        axes = {id(axis.slot): (axis, stride) for axis, stride in zip(guide.axes, guide.strides, strict=True)}
        # By slot: the mark at which a line begins.
        self.first = np.zeros(len(guide.slots), dtype=np.intp)
        zero = 1
        for place, slot in enumerate(guide.slots):
            self.first[place] = zero
            for counter in slot.counters:
                legal = slice(zero, zero + len(counter.prices))
                zero = legal.stop + counter.largest_step
                by_mark.prices[legal] = counter.prices
                if counter is not slot.counters[-1]:
                    by_mark.to_next[legal] += zero
                if id(slot) in axes:
                    axis, stride = axes[id(slot)]
                    by_mark.columns[legal] = axis.columns(by_mark.totals[legal]) * stride
        self.by_mark = by_mark


def _by_counter(counters: list[Running], places: list[int], priced: list[bool], days: int) -> ByCounter:
    """Counter 0 is put before these. `places` are their slots."""
    nothing_left = np.zeros(days + 1, np.intp)
    return ByCounter(
        sizes=np.array([1, *(len(counter.prices) + counter.largest_step for counter in counters)]),
        slots=np.array([0, *places]),
        first_days=np.array([0, *(counter.first_day for counter in counters)]),
        last_days=np.array([-1, *(counter.last_day for counter in counters)]),
        largest_steps=np.array([1, *(counter.largest_step for counter in counters)]),
        priced=np.array([False, *priced]),
        least_slopes=np.array([0.0, *(counter.least_slope for counter in counters)]),
        most_slopes=np.array([0.0, *(counter.most_slope for counter in counters)]),
        most_left=np.array([nothing_left, *(counter.most_left for counter in counters)]).T,
    )
