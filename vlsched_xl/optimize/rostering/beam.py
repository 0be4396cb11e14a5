"""Search for the cheapest lines of many workers at once, each on their own, a day at a time.

Each worker keeps the most promising labels, and the best one that is dropped limits what can have been missed.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .sorting import HASH_FACTOR, best_first, distinct
from .stack import Labels, Stack


class Found(NamedTuple):
    """One worker's lines under the cutoff, cheapest first."""

    lines: Integers
    costs: Floats
    # No line costs less.
    bound: float


class Beam:
    """Cutoffs and widths are by worker."""

    def __init__(self, stack: Stack, cutoffs: Floats, widths: Integers) -> None:
        self._stack = stack
        self._cutoffs = cutoffs
        self._widths = widths
        self._missed = cutoffs.copy()
        self._hash_factors = np.cumprod(np.full(len(stack.ledger.first_marks) + 1, HASH_FACTOR))[1:, None]

    def search(self, wanted: int) -> list[Found]:
        """Up to `wanted` lines for each worker. It also adjusts the multipliers, for the next search."""
        stack = self._stack
        labels, floors = stack.first_labels()
        history = []
        for day in range(stack.days):
            labels, promises = stack.extended(labels, day, self._cutoffs)
            order = self._ranked(labels, promises, day)
            labels = stack.closed(labels, day)
            if day < stack.days - 1:
                hashes = (labels.marks * self._hash_factors).sum(axis=0) + labels.states * HASH_FACTOR
                order = self._narrowed(labels, distinct(order, hashes, labels.costs), promises)
            labels = labels.only(order)
            history.append(labels)
        found = self._found(history, wanted)
        if stack.ledger.any_priced:
            best = np.array([own.costs.min(initial=cutoff) for own, cutoff in zip(found, self._cutoffs, strict=True)])
            gaps = np.subtract(best, floors, out=np.zeros(len(best)), where=best > floors)
            stack.ledger.adjust_multipliers(*stack.guides_own_lines(), gaps)
        return found

    def _ranked(self, labels: Labels, promises: Floats, day: int) -> Integers:
        """Those under the cutoff, by worker and then best first."""
        ledger = self._stack.ledger
        owners = self._stack.owners[labels.states]
        alive = (promises < self._cutoffs[owners]).nonzero()[0]
        merits = promises + ledger.handicaps(labels.marks, day + 1) if ledger.any_priced else promises
        return alive[best_first(merits[alive], owners[alive])]

    def _narrowed(self, labels: Labels, order: Integers, promises: Floats) -> Integers:
        """Each worker's first so many."""
        owners = self._stack.owners[labels.states[order]]
        limits = owners.searchsorted(np.arange(len(self._widths))) + self._widths
        dropped = np.arange(len(order)) >= limits[owners]
        np.minimum.at(self._missed, owners[dropped], promises[order[dropped]])
        return order[~dropped]

    def _found(self, history: list[Labels], wanted: int) -> list[Found]:
        stack = self._stack
        last = history[-1]
        costs = last.costs + stack.end_prices[last.states]
        owners = stack.owners[last.states]
        order = np.lexsort((costs, owners))
        ranks = np.arange(len(order)) - np.searchsorted(owners, owners)
        labels: Integers = order[(ranks < wanted) & (costs[order] < self._cutoffs[owners])]
        costs = costs[labels]
        ends = np.searchsorted(owners[labels], np.arange(len(stack.guides) + 1))
        lines = np.zeros((len(labels), stack.days), dtype=np.intp)
        for day in reversed(range(stack.days)):
            lines[:, day] = history[day].choices[labels]
            labels = history[day].parents[labels]
        found = []
        for number, guide in enumerate(stack.guides):
            own = slice(ends[number], ends[number + 1])
            bound = costs[own].min(initial=self._missed[number]) if guide.exact else -np.inf
            found.append(Found(lines[own], costs[own], float(bound)))
        return found
