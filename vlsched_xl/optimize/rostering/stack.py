"""The models and filled guides of several workers laid end to end, so that one array operation serves them all.

A label is the beginning of a line, with every counter exact. Its promise is its cost so far plus the least that the
rest can cost. A side is a worker together with whether the eve was worked: twice the worker's number,
plus 1 if it was.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .ledger import Ledger
from .marks import Marks
from .tuning import Tuning


class Labels(NamedTuple):
    states: Integers
    costs: Floats
    # By slot and label.
    marks: Integers
    # The label of the day before, and what was added to it.
    parents: Integers
    choices: Integers

    def only(self, kept: Integers) -> "Labels":
        """These, in this order."""
        return Labels._make(field.take(kept, axis=-1) for field in self)


class Stack:
    def __init__(
        self, workers: Sequence[Marks], cell_prices: Sequence[Floats] | None, memory: Floats, tuning: Tuning
    ) -> None:
        self.guides = [marks.guide for marks in workers]
        self.days = self.guides[0].model.days
        self.choices = max(len(guide.model.tasks) for guide in self.guides)
        self.ledger = Ledger(workers, self.choices, tuning)
        self.marks_tried = 0
        self._steps = self.ledger.steps.reshape(*self.ledger.steps.shape[:2], -1)
        self._memory = memory
        self._join_states()
        self._fill_guides(cell_prices)

    def _join_states(self) -> None:
        guides = self.guides
        counts = [guide.states for guide in guides]
        firsts = np.cumsum([0, *counts])
        self._tables = np.cumsum([0, *(guide.size for guide in guides)])
        # By state.
        self.owners = np.repeat(np.arange(len(guides)), counts)
        self.end_prices = np.concatenate([guide.model.end_prices for guide in guides])
        self._sides = 2 * self.owners + np.concatenate([guide.model.automaton.worked for guide in guides])
        self._following = np.zeros((firsts[-1], self.choices), dtype=np.intp)
        self._arc_prices = np.full(self._following.shape, np.inf)
        for guide, first in zip(guides, firsts, strict=False):
            own = np.s_[first : first + guide.states, : len(guide.model.tasks)]
            self._following[own] = guide.model.automaton.following
            self._arc_prices[own] = guide.model.automaton.prices
        self._following += firsts[self.owners, None]
        self._starts = firsts[:-1] + [guide.model.start for guide in guides]
        widths = np.repeat([guide.width for guide in guides], counts)
        rows_in_table = self._tables[self.owners] + (np.arange(firsts[-1]) - firsts[self.owners]) * widths
        # By day and state: where its row of the guide begins.
        self._rows = rows_in_table + np.arange(self.days + 1)[:, None] * widths * np.repeat(counts, counts)

    def _fill_guides(self, cell_prices: Sequence[Floats] | None) -> None:
        prices = self.ledger.charges()
        moves = np.zeros(prices.shape, dtype=np.intp)
        for number, guide in enumerate(self.guides):
            own = np.s_[:, number, :, : len(guide.model.tasks)]
            prices[own] += guide.model.prices
            if cell_prices is not None:
                prices[own] += cell_prices[number][guide.model.cells][:, None]
            moves[own] = guide.moves
            guide.fill(self._memory[self._tables[number] :], prices[own])
        # By day, side and choice.
        self._prices = prices.reshape(self.days, -1, self.choices)
        self._moves = moves.reshape(self._prices.shape)

    def first_labels(self) -> tuple[Labels, Floats]:
        """An empty line for each worker, and its promise."""
        costs = self.ledger.fixed_prices + [guide.settled_price for guide in self.guides]
        nothing = np.zeros(len(costs), dtype=np.intp)
        labels = Labels(self._starts, costs, self.ledger.first_marks, parents=nothing, choices=nothing)
        return labels, costs + self._memory[self._rows[0, self._starts]]

    def extended(self, labels: Labels, day: int, cutoffs: Floats) -> tuple[Labels, Floats]:
        """Each label with each choice that may stay under its worker's cutoff, and their promises."""
        sides = self._sides[labels.states]
        following = self._following.take(labels.states, axis=0)
        costs = self._prices[day].take(sides, axis=0) + self._arc_prices.take(labels.states, axis=0)
        costs += labels.costs[:, None]
        places = self._rows[day + 1].take(following) + self._moves[day].take(sides, axis=0)
        places += self.ledger.columns.take(labels.marks).sum(axis=0)[:, None]
        promises = costs + self._memory.take(places)
        # No outlook is negative, so most labels can go before their counters are touched.
        kept = (promises < cutoffs[sides >> 1][:, None]).ravel().nonzero()[0]
        parents = kept // self.choices
        choices = kept - parents * self.choices
        marks = labels.marks.take(parents, axis=1)
        marks += self._steps[day].take(sides[parents] * self.choices + choices, axis=1)
        self.marks_tried += marks.size
        extended = Labels(following.take(kept), costs.take(kept), marks, parents, choices)
        return extended, promises.take(kept) + self.ledger.outlooks(marks, day + 1)

    def closed(self, labels: Labels, day: int) -> Labels:
        """Having paid for the counters that end on this day."""
        if day not in self.ledger.closing_days:
            return labels
        marks, paid = self.ledger.close(labels.marks, day)
        return labels._replace(costs=labels.costs + paid, marks=marks)

    def guides_own_lines(self) -> tuple[Integers, Integers]:
        """The eves and choices of the lines that the guides take for best, which ignore priced counters' limits."""
        states = self._starts
        everyone = np.arange(len(states))
        columns = np.zeros(len(states), dtype=np.intp)
        eves, lines = np.zeros((2, len(states), self.days), dtype=np.intp)
        for day in range(self.days):
            sides = self._sides[states]
            following = self._following[states]
            reached = columns[:, None] + self._moves[day, sides]
            rest = self._memory.take(self._rows[day + 1][following] + reached, mode="clip")
            choices = (self._prices[day, sides] + self._arc_prices[states] + rest).argmin(axis=1)
            eves[:, day] = sides & 1
            lines[:, day] = choices
            states = following[everyone, choices]
            columns = reached[everyone, choices]
            if day in self.ledger.closing_days:
                for number, guide in enumerate(self.guides):
                    columns[number] = guide.after_closing(day, columns.item(number))
        return eves, lines
