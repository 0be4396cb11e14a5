"""Plan a few workers together: one beam search that fills the roster cell by cell, a day at a time.

Where a handful of people must cover every shift exactly, fractions hide the difficulty and a dive ends in gaps. Here
cover is counted in whole people. A draft's promise is the Lagrangian one, at the row prices of the relaxation.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .part import Part
from .pricing import Pricer
from .sorting import best_first, distinct, order_of, repeats
from .stack import Labels

_HASHES = 1 << 62


class Woven(NamedTuple):
    # None if no roster was found under the cutoff.
    lines: Integers | None
    # No roster that differs only within the part costs less.
    bound: float


class _Drafts(NamedTuple):
    """Rosters that are filled up to the same cell."""

    promises: Floats
    # By draft and worker: the label's state and marks, the part of the promise still to be paid, and its handicap.
    states: Integers
    marks: Integers
    to_come: Floats
    handicaps: Floats
    # By draft and row.
    counts: Integers
    # Of the states and the counts of unfinished rows, which decide what can happen next; and of the marks.
    situations: Integers
    standings: Integers


class _Rows:
    """The cover rows, and how many cells that could add to each are still empty."""

    def __init__(self, part: Part, row_prices: Floats) -> None:
        cover = part.cover
        self._surplus = np.pad(cover.surplus(row_prices), ((0, 0), (0, 1)), mode="edge")
        self._aims = self._surplus.argmin(axis=1)
        self.empty = np.zeros(cover.rows, dtype=np.intp)
        # By worker and day: the rows within reach, and what each choice adds to them.
        self.reach: dict[tuple[int, int], tuple[Integers, Integers]] = {}
        for worker, model in enumerate(part.models):
            for day, (rows_of, allowed) in enumerate(zip(cover.rows_of[model.cells], model.allowed, strict=True)):
                rows = np.array(sorted(set(rows_of[allowed].ravel().tolist()) - {cover.rows}), dtype=np.intp)
                self.reach[worker, day] = rows, (rows_of[:, :, None] == rows).sum(axis=1)
                self.empty[rows] += 1

    def outlooks(self, rows: Integers, counts: Integers) -> Floats:
        """For each draft's counts, the least surplus that these rows can still end with."""
        present = np.arange(self._surplus.shape[1])
        nearest = np.minimum(np.maximum(self._aims[rows, None], present), present + self.empty[rows, None])
        by_count = self._surplus[rows[:, None], nearest]
        return by_count.take(counts + np.arange(len(rows)) * len(present)) @ np.ones(len(rows))


class Weave:
    def __init__(self, part: Part, row_prices: Floats, pricer: Pricer, *, cutoff: float, width: int) -> None:
        tuning, random = pricer.tuning, pricer.random
        self._part = part
        self._pricer = pricer
        self._cutoff = self._missed = cutoff
        self._width = width
        self._rows = _Rows(part, row_prices)
        room = random.choice(tuning.weave_rooms)
        workers = [pricer.prepare(model, room) for model in part.models]
        self._stack = pricer.stack(workers, [part.cover.cell_prices(row_prices)] * len(workers))
        self._repeat_places = int(width * random.choice(tuning.weave_repeat_shares))
        self._state_hashes = random.integers(_HASHES, size=len(self._stack.owners))
        self._mark_hashes = random.integers(_HASHES, size=len(self._stack.ledger.columns))
        self._row_hashes = random.integers(_HASHES, size=part.cover.rows)

    def search(self) -> Woven:
        """The cheapest roster found under the cutoff."""
        tuning, budget = self._pricer.tuning, self._pricer.budget
        turns = self._pricer.random.permutation(len(self._part.models)).tolist()
        cells = [(worker, day) for day in range(self._stack.days) for worker in turns]
        drafts = self._first_draft()
        history = []
        for worker, day in cells:
            if not budget.left:
                return Woven(None, -np.inf)
            a_draft = tuning.seconds_a_draft + self._stack.choices * tuning.seconds_a_draft_choice
            budget.spend(tuning.seconds_a_weave_cell + len(drafts.promises) * a_draft)
            drafts, labels = self._filled(drafts, worker, day)
            if not len(drafts.promises):
                return Woven(None, self._bound(self._cutoff))
            history.append((labels.parents, labels.choices))
        lines = np.zeros_like(self._part.lines)
        draft = int(drafts.promises.argmin())
        for cell, (parents, choices) in zip(reversed(cells), reversed(history), strict=True):
            lines[cell] = choices[draft]
            draft = parents[draft]
        return Woven(lines, self._bound(float(drafts.promises.min())))

    def _bound(self, best: float) -> float:
        return min(best, self._missed) if all(guide.exact for guide in self._stack.guides) else -np.inf

    def _first_draft(self) -> _Drafts:
        labels, promises = self._stack.first_labels()
        counts = np.zeros((1, self._part.cover.rows), dtype=np.int16)
        cover_outlook = self._rows.outlooks(np.arange(self._part.cover.rows), counts)
        return _Drafts(
            promises=self._part.other_costs + promises.sum() + cover_outlook,
            states=labels.states[None],
            marks=labels.marks.T[None].astype(np.int32),
            to_come=(promises - labels.costs)[None],
            handicaps=np.zeros((1, len(promises))),
            counts=counts,
            situations=np.zeros(1, dtype=np.int64),
            standings=np.zeros(1, dtype=np.int64),
        )

    def _filled(self, drafts: _Drafts, worker: int, day: int) -> tuple[_Drafts, Labels]:
        """The best drafts with this cell filled too, and the worker's label in each."""
        stack = self._stack
        rows, additions = self._rows.reach[worker, day]
        states = drafts.states[:, worker]
        marks = drafts.marks[:, worker].T.astype(np.intp)
        counts = drafts.counts[:, rows].astype(np.intp)
        least_outlook = self._rows.outlooks(rows, counts)
        # The label's cost stands for all of the draft's promise but what is to come of this worker's line.
        costs = drafts.promises - drafts.to_come[:, worker]
        unused = states
        labels = Labels(states, costs, marks, parents=unused, choices=unused)
        labels, promises = stack.extended(labels, day, np.full(len(stack.guides), self._cutoff))
        self._rows.empty[rows] -= 1
        new_counts = counts[labels.parents] + additions[labels.choices]
        cover_rise = self._rows.outlooks(rows, new_counts) - least_outlook[labels.parents]
        handicaps = stack.ledger.handicaps(labels.marks, day + 1)
        labels = stack.closed(labels, day)
        if day == stack.days - 1:
            promises = labels.costs + stack.end_prices[labels.states]
        draft_promises = promises + cover_rise

        # Each hash loses what this worker and these rows gave it, and gains what they give now.
        row_hashes = self._row_hashes[rows]
        situations = (drafts.situations - self._state_hashes[states] - counts @ row_hashes)[labels.parents]
        situations += self._state_hashes[labels.states] + new_counts @ (row_hashes * (self._rows.empty[rows] > 0))
        standings = (drafts.standings - self._mark_hashes.take(marks).sum(axis=0))[labels.parents]
        standings += self._mark_hashes.take(labels.marks).sum(axis=0)
        others_handicaps = drafts.handicaps.sum(axis=1) - drafts.handicaps[:, worker]
        kept = self._best(draft_promises, others_handicaps[labels.parents] + handicaps, situations, standings)

        labels = labels.only(kept)
        new = _Drafts._make(field.take(labels.parents, axis=0) for field in drafts)
        new.states[:, worker] = labels.states
        new.marks[:, worker] = labels.marks.T
        new.to_come[:, worker] = promises[kept] - labels.costs
        new.handicaps[:, worker] = handicaps[kept]
        new.counts[:, rows] = new_counts[kept]
        new = new._replace(promises=draft_promises[kept], situations=situations[kept], standings=standings[kept])
        return new, labels

    def _best(self, promises: Floats, handicaps: Floats, situations: Integers, standings: Integers) -> Integers:
        alive = (promises < self._cutoff).nonzero()[0]
        order: Integers = alive[best_first((promises + handicaps)[alive], np.zeros_like(alive))]
        order = distinct(order, situations + standings, promises)
        if len(order) <= self._width:
            return order
        # Drafts in the same situation run into the same gap tomorrow, so each repeat is set back in the queue.
        order = order[order_of(np.arange(len(order)) + repeats(situations[order]) * self._repeat_places)]
        self._missed = min(self._missed, float(promises[order[self._width :]].min()))
        return order[: self._width]
