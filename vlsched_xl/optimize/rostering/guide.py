"""A table of the least that the rest of a line can cost, which steers the beam search.

Its rows are the automaton's states, and its columns the totals of as many slots as there is room for. The other
counters enter at a price per unit, their multiplier. So the table never overestimates, unless minutes are rounded.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .line_model import LineModel
from .slots import Running, Slot, slots_of

# Minutes are rounded only where there are more totals than this, and then to this many at most.
_FINEST_TOTALS = 64
# About this share of the columns can be reached on an average day.
_SHARE_IN_BAND = 0.5
# Rounded totals take at most this share of the columns, which leaves some for a step too many.
_SHARE_FOR_TOTALS = 0.95
# So many grains are tried, from the finest that fits to this multiple of it.
_GRAINS_TRIED, _COARSEST = 60, 3


class Axis(NamedTuple):
    """A slot that is in the table. A column stands for `grain` of its units."""

    slot: Slot
    grain: float
    totals: int
    size: int

    def columns(self, counts: Integers) -> Integers:
        """Where these totals or steps fall."""
        return counts if self.grain == 1 else np.rint(counts / self.grain).astype(np.intp)

    def prices(self, counter: Running) -> Floats:
        """What closing this counter costs, by column."""
        prices = np.full(self.size, np.inf)
        if self.grain == 1:
            prices[: len(counter.prices)] = counter.prices
        else:
            totals = np.arange(self.totals) * self.grain
            prices[: self.totals] = np.interp(totals, np.arange(len(counter.prices)), counter.prices)
        return prices


class Guide:
    def __init__(self, model: LineModel, room: float, *, skip_first: bool, exact: bool) -> None:
        """`room` limits the sums that filling the table takes.

        `skip_first` leaves out the first slot, minutes as a rule, so that the others fit. `exact` forbids rounding.
        """
        self.model = model
        self.slots, self.settled_price = slots_of(model)
        # Of each cell that is allowed.
        self._days, self._choices = model.allowed.nonzero()
        self.states = len(model.automaton.worked)
        columns = room / (len(self._days) * self.states * _SHARE_IN_BAND)
        self.axes = _axes(self.slots[1:] if skip_first else self.slots, columns, exact)
        self.exact = all(axis.grain == 1 for axis in self.axes)
        self._shape = [axis.size for axis in self.axes]
        self.width = math.prod(self._shape)
        self.strides = [math.prod(self._shape[place + 1 :]) for place in range(len(self.axes))]
        # With a row to spare, for look-ups that run over the end.
        self.size = ((model.days + 1) * self.states + 1) * self.width
        # By day, eve and choice: how many columns further on it leads.
        self.moves = np.zeros(model.prices.shape, dtype=np.intp)
        for axis, stride in zip(self.axes, self.strides, strict=True):
            self.moves += axis.columns(axis.slot.steps) * stride
        self._lay_out()

    def _lay_out(self) -> None:
        """Work out all that does not depend on the prices of cover."""
        automaton = self.model.automaton
        low, high = self._bands()
        layers = (self._days + 1) * self.states
        rows = layers[:, None] + automaton.following.T[self._choices]
        moves = self.moves[self._days, :, self._choices][:, automaton.worked]
        self._sources = rows * self.width + moves + low[self._days, None]
        ends = np.searchsorted(self._days, np.arange(self.model.days + 1)).tolist()
        # Each day with the span of its cells, and of its columns.
        self._by_day = list(zip(range(self.model.days), pairwise(ends), low.tolist(), high.tolist(), strict=True))
        self.arcs = self._sources.size
        self.sums = int((high - low)[self._days].sum()) * self.states
        # A step too many on an inner axis must not pass for a step on the next one.
        walls = np.zeros(self._shape)
        self._closings: dict[int, list[tuple[int, Floats]]] = defaultdict(list)
        for place, axis in enumerate(self.axes):
            walls.reshape(-1, axis.size, self.strides[place])[:, axis.totals :] = np.inf
            for counter in axis.slot.counters:
                self._closings[counter.last_day + 1].append((place, axis.prices(counter)[:, None]))
        self._walls = walls.ravel()

    def _bands(self) -> tuple[Integers, Integers]:
        """For each day, the columns that a legal line can be in. Only the outermost axis narrows them."""
        days = self.model.days
        if not self.axes:
            return np.zeros(days, dtype=np.intp), np.ones(days, dtype=np.intp)
        axis = self.axes[0]
        gains = np.ceil(axis.slot.steps.max(axis=(1, 2)) / axis.grain).astype(np.intp)
        high = np.minimum(gains.cumsum() - gains + 1, axis.totals)
        low = np.zeros(days, dtype=np.intp)
        if len(axis.slot.counters) == 1:
            counter = axis.slot.counters[0]
            least = np.isfinite(counter.prices).argmax()
            low = np.clip(least - counter.most_left[:-1], 0, high - 1)
            low[counter.last_day + 1 :] = 0
        return low * self.strides[0], high * self.strides[0]

    def after_closing(self, day: int, column: int) -> int:
        """The column, once the counters that end on this day are back at 0."""
        for place, _ in self._closings.get(day + 1, ()):
            stride = self.strides[place]
            column -= column // stride % self._shape[place] * stride
        return column

    def fill(self, memory: Floats, prices: Floats) -> None:
        """Write the table at the start of `memory`."""
        automaton = self.model.automaton
        arcs = prices[self._days, :, self._choices][:, automaton.worked] + automaton.prices.T[self._choices]
        arcs = arcs[:, :, None]
        memory[: self.size] = np.inf
        table = memory[: self.size - self.width].reshape(-1, self.states, self.width)
        # Row n of this view starts at cell n, so that one look-up both follows an arc and shifts the totals.
        shifted: Floats = np.ndarray((table.size + 1, self.width), buffer=memory, strides=memory.strides * 2)
        table[-1] = self.model.end_prices[:, None] + self._walls
        has_walls = len(self.axes) > 1
        for day, (first, last), low, high in reversed(self._by_day):
            for place, closing_prices in self._closings.get(day + 1, ()):
                by_total = table[day + 1].reshape(-1, self._shape[place], self.strides[place])
                by_total[:] = by_total[:, :1] + closing_prices
            options = shifted[self._sources[first:last], : high - low]
            options += arcs[first:last]
            best = np.minimum.reduce(options)
            if has_walls:
                best += self._walls[low:high]
            table[day, :, low:high] = best


def _axes(slots: list[Slot], columns: float, exact: bool) -> list[Axis]:
    """The slots with most at stake that fit. The largest is outermost, where its unreachable totals are skipped."""
    axes: list[Axis] = []
    for slot in sorted(slots, key=lambda slot: -slot.steepest_step):
        axis = Axis(slot, grain=1, totals=slot.totals, size=slot.size)
        if not exact and slot is slots[0] and axis.size > min(columns, _FINEST_TOTALS):
            axis = _rounded(axis, columns)
        if axis.size <= columns:
            axes.append(axis)
            columns /= axis.size
    return sorted(axes, key=lambda axis: (axis.grain == 1, -axis.size))


def _rounded(axis: Axis, columns: float) -> Axis:
    """Fewer columns for shifts of many lengths. Not where there is a least total, which rounding could hide."""
    counter = axis.slot.counters[0]
    if len(axis.slot.counters) > 1 or counter.prices[0] == np.inf or axis.size * _FINEST_TOTALS <= columns:
        return axis
    steps, uses = np.unique(counter.steps[counter.steps > 0], return_counts=True)
    finest = axis.size / min(_SHARE_FOR_TOTALS * columns, _FINEST_TOTALS)
    if finest > steps[-1] or steps[-1] == 1:
        return axis
    grains = np.linspace(finest, min(_COARSEST * finest, steps[-1]), _GRAINS_TRIED)[:, None]
    errors = np.abs(np.rint(steps / grains) * grains - steps) @ uses
    grain = float(grains[errors.argmin(), 0])
    totals = round((axis.totals - 1) / grain) + 1
    return Axis(axis.slot, grain=grain, totals=totals, size=totals + math.ceil(steps[-1] / grain))
