"""Search for the cheapest lines of many workers at once, a day at a time.

A label is the beginning of a line, with every counter exact. Its promise is its cost so far plus the least that the
rest can cost. Each worker keeps the most promising labels, and the best one that is dropped limits what was missed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .ledger import Ledger
from .marks import Marks
from .tuning import Tuning

# Sorting integers that end in their own index is quick, and breaks ties alike on every machine.
_INDEX_BITS, _MERIT_BITS = 22, 31
_INDEX_MASK = (1 << _INDEX_BITS) - 1
MOST_LABELS, MOST_WORKERS = 1 << _INDEX_BITS, 1 << 9
_HASH_FACTOR = 0x1E3779B97F4A7C15


class Found(NamedTuple):
    """One worker's lines under the cutoff, cheapest first."""

    lines: Integers
    costs: Floats
    # No line costs less.
    bound: float


class _Labels(NamedTuple):
    states: Integers
    costs: Floats
    # By slot and label.
    marks: Integers
    parents: Integers
    choices: Integers

    def only(self, kept: Integers) -> "_Labels":
        return _Labels._make(field.take(kept, axis=-1) for field in self)


class Beam:
    """The workers' arrays laid end to end. A side is a worker together with whether the eve was worked."""

    def __init__(self, workers: Sequence[Marks], cell_prices: Sequence[Floats] | None, memory: Floats, tuning: Tuning) -> None:
        self._guides = [marks.guide for marks in workers]
        self._days = self._guides[0].model.days
        self._choices = max(len(guide.model.tasks) for guide in self._guides)
        self._ledger = Ledger(workers, self._choices, tuning)
        self._steps = self._ledger.steps.reshape(*self._ledger.steps.shape[:2], -1)
        self._hash_factors = np.cumprod(np.full(self._steps.shape[1] + 1, _HASH_FACTOR))[1:, None]
        self._memory = memory
        self._any_priced = any(len(marks.numbers) for marks in workers)
        self.marks_tried = 0
        self._join_states()
        self._fill_guides(cell_prices)

    def _join_states(self) -> None:
        guides = self._guides
        counts = [guide.states for guide in guides]
        firsts = np.cumsum([0, *counts])
        self._tables = np.cumsum([0, *(guide.size for guide in guides)])
        self._owners = np.repeat(np.arange(len(guides)), counts)
        self._following = np.zeros((firsts[-1], self._choices), dtype=np.intp)
        self._arc_prices = np.full(self._following.shape, np.inf)
        for guide, first in zip(guides, firsts, strict=False):
            own = np.s_[first : first + guide.states, : len(guide.model.tasks)]
            self._following[own] = guide.model.automaton.following
            self._arc_prices[own] = guide.model.automaton.prices
        self._following += firsts[self._owners, None]
        self._sides = 2 * self._owners + np.concatenate([guide.model.automaton.worked for guide in guides])
        self._starts = firsts[:-1] + [guide.model.start for guide in guides]
        self._end_prices = np.concatenate([guide.model.end_prices for guide in guides])
        widths = np.repeat([guide.width for guide in guides], counts)
        rows_in_table = self._tables[self._owners] + (np.arange(firsts[-1]) - firsts[self._owners]) * widths
        # By day and state: where its row of the guide begins.
        self._rows = rows_in_table + np.arange(self._days + 1)[:, None] * widths * np.repeat(counts, counts)

    def _fill_guides(self, cell_prices: Sequence[Floats] | None) -> None:
        prices = self._ledger.charges()
        moves = np.zeros(prices.shape, dtype=np.intp)
        for number, guide in enumerate(self._guides):
            own = np.s_[:, number, :, : len(guide.model.tasks)]
            prices[own] += guide.model.prices
            if cell_prices is not None:
                prices[own] += cell_prices[number][guide.model.cells][:, None]
            moves[own] = guide.moves
            guide.fill(self._memory[self._tables[number] :], prices[own])
        # By day, side and choice.
        self._prices = prices.reshape(self._days, -1, self._choices)
        self._moves = moves.reshape(self._prices.shape)

    def search(self, cutoffs: Floats, widths: Integers, wanted: int) -> list[Found]:
        """Up to `wanted` lines for each worker. It also adjusts the multipliers, for the next search."""
        ledger = self._ledger
        workers = np.arange(len(self._guides))
        costs = ledger.fixed_prices + [guide.settled_price for guide in self._guides]
        floors = costs + self._memory[self._rows[0, self._starts]]
        labels = _Labels(self._starts, costs, ledger.first_marks, parents=workers, choices=workers)
        self._missed = cutoffs.copy()
        history = []
        for day in range(self._days):
            labels, promises = self._extended(labels, day, cutoffs)
            order = self._ranked(labels, promises, day, cutoffs)
            if day in ledger.closing_days:
                marks, paid = ledger.close(labels.marks, day)
                labels = labels._replace(costs=labels.costs + paid, marks=marks)
            if day < self._days - 1:
                order = self._narrowed(labels, self._distinct(labels, order), promises, widths)
            labels = labels.only(order)
            history.append(labels)
        found = self._found(history, cutoffs, wanted)
        if self._any_priced:
            best = np.array([own.costs.min(initial=cutoff) for own, cutoff in zip(found, cutoffs, strict=True)])
            gaps = np.subtract(best, floors, out=np.zeros(len(best)), where=best > floors)
            ledger.adjust_multipliers(*self._guides_own_lines(), gaps)
        return found

    def _extended(self, labels: _Labels, day: int, cutoffs: Floats) -> tuple[_Labels, Floats]:
        """Each label with each choice, and their promises."""
        sides = self._sides[labels.states]
        following = self._following.take(labels.states, axis=0)
        costs = self._prices[day].take(sides, axis=0) + self._arc_prices.take(labels.states, axis=0)
        costs += labels.costs[:, None]
        places = self._rows[day + 1].take(following) + self._moves[day].take(sides, axis=0)
        places += self._ledger.columns.take(labels.marks).sum(axis=0)[:, None]
        promises = costs + self._memory.take(places)
        # No outlook is negative, so most labels can go before their counters are touched.
        kept = (promises < cutoffs[sides >> 1][:, None]).ravel().nonzero()[0]
        parents = kept // self._choices
        choices = kept - parents * self._choices
        marks = labels.marks.take(parents, axis=1)
        marks += self._steps[day].take(sides[parents] * self._choices + choices, axis=1)
        self.marks_tried += marks.size
        extended = _Labels(following.take(kept), costs.take(kept), marks, parents, choices)
        return extended, promises.take(kept) + self._ledger.outlooks(day + 1).take(marks).sum(axis=0)

    def _ranked(self, labels: _Labels, promises: Floats, day: int, cutoffs: Floats) -> Integers:
        """Those under the cutoff, by worker and then best first."""
        owners = self._owners[labels.states]
        alive = (promises < cutoffs[owners]).nonzero()[0]
        owners = owners[alive]
        merits = promises[alive]
        if self._any_priced:
            merits += self._ledger.off_pace(day + 1).take(labels.marks).sum(axis=0)[alive]
        lowest = np.full(len(cutoffs), np.inf)
        np.minimum.at(lowest, owners, merits)
        # The bits of a positive float sort as the float does.
        excess = (merits - lowest[owners]).astype(np.float32).view(np.int32)
        keys = (owners << _MERIT_BITS | excess) << _INDEX_BITS | alive
        keys.sort()
        return keys & _INDEX_MASK

    def _distinct(self, labels: _Labels, order: Integers) -> Integers:
        """Of labels with the same future, only the cheapest."""
        hashes = ((labels.marks * self._hash_factors).sum(axis=0) + labels.states * _HASH_FACTOR)[order]
        keys = hashes & ~_INDEX_MASK | np.arange(len(order))
        keys.sort()
        places = keys & _INDEX_MASK
        hashes = hashes[places]
        costs = labels.costs[order[places]]
        kept = np.ones(len(order), dtype=bool)
        kept[places[1:]] = (hashes[1:] != hashes[:-1]) | (costs[1:] < costs[:-1])
        return order[kept]

    def _narrowed(self, labels: _Labels, order: Integers, promises: Floats, widths: Integers) -> Integers:
        """Each worker's first so many."""
        owners = self._owners[labels.states[order]]
        limits = owners.searchsorted(np.arange(len(widths))) + widths
        dropped = np.arange(len(order)) >= limits[owners]
        np.minimum.at(self._missed, owners[dropped], promises[order[dropped]])
        return order[~dropped]

    def _found(self, history: list[_Labels], cutoffs: Floats, wanted: int) -> list[Found]:
        last = history[-1]
        costs = last.costs + self._end_prices[last.states]
        owners = self._owners[last.states]
        order = np.lexsort((costs, owners))
        ranks = np.arange(len(order)) - np.searchsorted(owners, owners)
        labels: Integers = order[(ranks < wanted) & (costs[order] < cutoffs[owners])]
        costs = costs[labels]
        ends = np.searchsorted(owners[labels], np.arange(len(cutoffs) + 1))
        lines = np.zeros((len(labels), self._days), dtype=np.intp)
        for day in reversed(range(self._days)):
            lines[:, day] = history[day].choices[labels]
            labels = history[day].parents[labels]
        found = []
        for number, guide in enumerate(self._guides):
            own = slice(ends[number], ends[number + 1])
            bound = costs[own].min(initial=self._missed[number]) if guide.exact else -np.inf
            found.append(Found(lines[own], costs[own], float(bound)))
        return found

    def _guides_own_lines(self) -> tuple[Integers, Integers]:
        """The eves and choices of the lines that the guides take for best, which ignore priced counters' limits."""
        states = self._starts
        everyone = np.arange(len(states))
        columns = np.zeros(len(states), dtype=np.intp)
        eves, lines = np.zeros((2, len(states), self._days), dtype=np.intp)
        for day in range(self._days):
            sides = self._sides[states]
            following = self._following[states]
            reached = columns[:, None] + self._moves[day, sides]
            rest = self._memory.take(self._rows[day + 1][following] + reached, mode="clip")
            choices = (self._prices[day, sides] + self._arc_prices[states] + rest).argmin(axis=1)
            eves[:, day], lines[:, day] = sides & 1, choices
            states = following[everyone, choices]
            columns = reached[everyone, choices]
            if day in self._ledger.closing_days:
                columns[:] = [guide.after_closing(day, column) for guide, column in zip(self._guides, columns.tolist(), strict=True)]
        return eves, lines
