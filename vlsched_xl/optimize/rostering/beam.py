"""Search for the cheapest lines of many workers at once, a day at a time.

A label is the beginning of a line, with every counter exact. Its promise is its cost so far plus the least that the
rest can cost. Each worker keeps the most promising labels, and the best one that is dropped limits what was missed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .marks import Marks

# Sorting integers that end in their own index is quick, and breaks ties alike on every machine.
_INDEX_BITS, _PROMISE_BITS = 22, 31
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
    # The part of the promise that the guide does not hold.
    outlooks: Floats
    parents: Integers
    choices: Integers

    def only(self, kept: Integers) -> "_Labels":
        return _Labels._make(field.take(kept, axis=-1) for field in self)


class Beam:
    """The workers' arrays laid end to end. A side is a worker together with whether the eve was worked."""

    def __init__(self, workers: Sequence[Marks], prices: Sequence[Floats]) -> None:
        self._workers = workers
        self._days = workers[0].guide.model.days
        self._choices = max(len(marks.guide.model.tasks) for marks in workers)
        self._slots = max(1, *(len(marks.first) for marks in workers))
        self.labels_tried = 0
        self._join_states()
        self._join_days(prices)
        self._join_marks()

    def _join_states(self) -> None:
        guides = [marks.guide for marks in self._workers]
        counts = [guide.states for guide in guides]
        firsts = np.cumsum([0, *counts])
        self._tables = np.cumsum([0, *(guide.size + guide.width for guide in guides)])
        self._owners = np.repeat(np.arange(len(guides)), counts)
        self._following = np.zeros((firsts[-1], self._choices), dtype=np.intp)
        self._arc_prices = np.full(self._following.shape, np.inf)
        for guide, first in zip(guides, firsts, strict=False):
            automaton = guide.model.automaton
            rows = slice(first, first + guide.states)
            self._following[rows] = first
            self._following[rows, : len(guide.model.tasks)] += automaton.following
            self._arc_prices[rows, : len(guide.model.tasks)] = automaton.prices
        self._sides = 2 * self._owners + np.concatenate([guide.model.automaton.worked for guide in guides])
        self._starts = firsts[:-1] + [guide.model.start for guide in guides]
        self._end_prices = np.concatenate([guide.model.end_prices for guide in guides])
        widths = np.repeat([guide.width for guide in guides], counts)
        rows_in_table = self._tables[self._owners] + (np.arange(firsts[-1]) - firsts[self._owners]) * widths
        # By day and state: where its row of the guide begins.
        self._rows = rows_in_table + np.arange(self._days + 1)[:, None] * widths * np.repeat(counts, counts)

    def _join_days(self, prices: Sequence[Floats]) -> None:
        shape = (self._days, 2 * len(self._workers), self._choices)
        self._prices = np.full(shape, np.inf)
        self._guide_prices = np.full(shape, np.inf)
        self._moves = np.zeros(shape, dtype=np.intp)
        steps = np.zeros((self._slots, *shape), dtype=np.int16)
        self._memory = np.empty(self._tables[-1])
        for number, (marks, own_prices) in enumerate(zip(self._workers, prices, strict=True)):
            guide = marks.guide
            own = np.s_[:, 2 * number : 2 * number + 2, : len(guide.model.tasks)]
            guide_prices = guide.with_multipliers(own_prices)
            guide.fill(self._memory[self._tables[number] :], guide_prices)
            self._prices[own] = own_prices
            self._guide_prices[own] = guide_prices
            self._moves[own] = guide.moves
            steps[: len(marks.first), *own] = marks.steps.transpose(3, 0, 1, 2)
        self._steps = steps.reshape(self._slots, self._days, -1).transpose(1, 0, 2).copy()

    def _join_marks(self) -> None:
        workers = self._workers
        counts = [len(marks.prices) for marks in workers]
        firsts = np.cumsum([0, *counts[:-1]])
        charges, surplus, aims = zip(*(marks.outlook() for marks in workers), strict=True)
        self._charges = np.concatenate(charges)
        self._surplus = np.concatenate(surplus)
        self._sizes = np.concatenate([marks.sizes for marks in workers])
        self._marks = np.arange(sum(counts))
        offsets = np.repeat(firsts, counts)
        self._aims = np.maximum(np.repeat(np.concatenate(aims), self._sizes) + offsets, self._marks)
        self._most_left = np.concatenate([marks.most_left for marks in workers], axis=1)
        last_days = np.concatenate([marks.last_days for marks in workers])
        self._closing_days = set(last_days.tolist())
        self._last_days = np.repeat(last_days, self._sizes)
        self._closing_prices = np.concatenate([marks.prices for marks in workers])
        self._successors = np.concatenate([marks.successors for marks in workers]) + offsets
        self._columns = np.concatenate([marks.columns for marks in workers])
        self._first_marks = np.tile(firsts, (self._slots, 1))
        for number, marks in enumerate(workers):
            self._first_marks[: len(marks.first), number] += np.array(marks.first, dtype=np.intp)
        self._hash_factors = np.cumprod(np.full(self._slots + 1, _HASH_FACTOR))[1:, None]

    def _outlooks(self, day: int) -> Floats:
        """By mark, on the morning of this day."""
        nearest = np.minimum(self._aims, self._marks + self._most_left[day].repeat(self._sizes))
        return self._surplus[nearest] + self._charges

    def relaxed_lines(self) -> Integers:
        """The lines that the guides take for the best. They may break the limits of counters not in the guides."""
        states = self._starts
        columns = np.zeros(len(states), dtype=np.intp)
        everyone = np.arange(len(states))
        lines = np.zeros((len(states), self._days), dtype=np.intp)
        for day in range(self._days):
            sides = self._sides[states]
            following = self._following[states]
            reached = columns[:, None] + self._moves[day, sides]
            rest = self._memory.take(self._rows[day + 1][following] + reached, mode="clip")
            lines[:, day] = choices = (self._guide_prices[day, sides] + self._arc_prices[states] + rest).argmin(axis=1)
            states = following[everyone, choices]
            columns = reached[everyone, choices]
            if day in self._closing_days:
                for number, marks in enumerate(self._workers):
                    columns[number] = marks.guide.after_closing(day, columns[number])
        return lines

    def search(self, cutoffs: Floats, width: int, wanted: int) -> list[Found]:
        """Up to `wanted` lines for each worker."""
        workers = np.arange(len(self._workers))
        costs = np.array([marks.guide.settled_price for marks in self._workers])
        outlooks = self._outlooks(0)[self._first_marks].sum(axis=0)
        self.floors = costs + outlooks + self._memory[self._rows[0, self._starts]]
        labels = _Labels(self._starts, costs, self._first_marks, outlooks, parents=workers, choices=workers)
        self._missed = cutoffs.copy()
        history = []
        for day in range(self._days):
            labels, promises = self._extended(labels, day, cutoffs)
            labels = labels.only(self._most_promising(labels, promises, cutoffs, width))
            if day in self._closing_days:
                labels = self._closed(labels, day)
            if day < self._days - 1:
                labels = labels.only(self._distinct(labels))
            history.append(labels)
        return self._found(history, cutoffs, wanted)

    def _extended(self, labels: _Labels, day: int, cutoffs: Floats) -> tuple[_Labels, Floats]:
        sides = self._sides[labels.states]
        following = self._following.take(labels.states, axis=0)
        arc_prices = self._arc_prices.take(labels.states, axis=0)
        places = self._rows[day + 1].take(following) + self._moves[day].take(sides, axis=0)
        places += self._columns.take(labels.marks).sum(axis=0)[:, None]
        rest = self._memory.take(places)
        # The outlook only gets worse, so yesterday's serves to drop most labels before their counters are touched.
        hopes = self._guide_prices[day].take(sides, axis=0) + arc_prices + rest
        hopes += (labels.costs + labels.outlooks)[:, None]
        kept = (hopes < cutoffs[sides >> 1][:, None]).ravel().nonzero()[0]
        parents, choices = np.divmod(kept, self._choices)
        arcs = sides[parents] * self._choices + choices
        marks = labels.marks.take(parents, axis=1) + self._steps[day].take(arcs, axis=1)
        outlooks = self._outlooks(day + 1).take(marks).sum(axis=0)
        costs = labels.costs[parents] + self._prices[day].take(arcs) + arc_prices.take(kept)
        self.labels_tried += len(kept)
        extended = _Labels(following.take(kept), costs, marks, outlooks, parents, choices)
        return extended, costs + outlooks + rest.take(kept)

    def _most_promising(self, labels: _Labels, promises: Floats, cutoffs: Floats, width: int) -> Integers:
        """By worker, and then best first."""
        owners = self._owners[labels.states]
        alive = (promises < cutoffs[owners]).nonzero()[0]
        owners = owners[alive]
        lowest = np.full(len(cutoffs), np.inf)
        np.minimum.at(lowest, owners, promises[alive])
        # The bits of a positive float sort as the float does.
        excess = (promises[alive] - lowest[owners]).astype(np.float32).view(np.int32)
        keys = (owners << _PROMISE_BITS | excess) << _INDEX_BITS | alive
        keys.sort()
        order = keys & _INDEX_MASK
        if len(order) <= width:
            return order
        # Labels come grouped by worker, so sorting left `owners` in place.
        dropped = np.zeros(len(order), dtype=bool)
        dropped[width:] = owners[width:] == owners[:-width]
        np.minimum.at(self._missed, owners[dropped], promises[order[dropped]])
        return order[~dropped]

    def _closed(self, labels: _Labels, day: int) -> _Labels:
        """Pay for the counters that end today, and start the next in their slots."""
        closing = self._last_days.take(labels.marks) == day
        paid = np.where(closing, self._closing_prices.take(labels.marks), 0).sum(axis=0)
        marks = np.where(closing, self._successors.take(labels.marks), labels.marks)
        outlooks = self._outlooks(day + 1).take(marks).sum(axis=0)
        return labels._replace(costs=labels.costs + paid, marks=marks, outlooks=outlooks)

    def _distinct(self, labels: _Labels) -> Integers:
        """Of labels with the same future, only the cheapest."""
        hashes = (labels.marks * self._hash_factors).sum(axis=0) + labels.states * _HASH_FACTOR
        keys = hashes & ~_INDEX_MASK | np.arange(len(hashes))
        keys.sort()
        order = keys & _INDEX_MASK
        hashes = hashes[order]
        costs = labels.costs[order]
        kept = np.ones(len(order), dtype=bool)
        kept[order[1:]] = (hashes[1:] != hashes[:-1]) | (costs[1:] < costs[:-1])
        return kept.nonzero()[0]

    def _found(self, history: list[_Labels], cutoffs: Floats, wanted: int) -> list[Found]:
        last = history[-1]
        costs = last.costs + self._end_prices[last.states]
        owners = self._owners[last.states]
        order = np.lexsort((costs, owners))
        ranks = np.arange(len(order)) - np.searchsorted(owners, owners)
        labels = order[(ranks < wanted) & (costs[order] < cutoffs[owners])]
        costs = costs[labels]
        ends = np.searchsorted(owners[labels], np.arange(len(cutoffs) + 1))
        lines = np.zeros((len(labels), self._days), dtype=np.intp)
        for day in reversed(range(self._days)):
            lines[:, day] = history[day].choices[labels]
            labels = history[day].parents[labels]
        found = []
        for number, marks in enumerate(self._workers):
            own = slice(ends[number], ends[number + 1])
            bound = costs[own].min(initial=self._missed[number]) if marks.guide.exact else -np.inf
            found.append(Found(lines[own], costs[own], float(bound)))
        return found
