"""The linear program that mixes known lines: a row for each cover row, and one for each worker."""

from typing import NamedTuple

import numpy as np

from ..solver import INFINITY, Columns, GrowingProgram
from .arrays import Flags, Floats, Integers
from .part import Part
from .tuning import Budget, Tuning


class Pool(NamedTuple):
    """The known lines."""

    owners: Integers
    lines: Integers
    cells: Integers
    costs: Floats

    def only(self, kept: Flags | Integers) -> "Pool":
        """Some of them."""
        return Pool._make(field[kept] for field in self)

    def keeping_to(self, allowed: Flags) -> Flags:
        """Which lines have only these choices, by worker and day."""
        return np.all(allowed[self.owners[:, None], np.arange(self.lines.shape[1]), self.lines], axis=1)

    def hashes(self) -> Integers:
        """A number for each line."""
        return self.lines @ np.cumprod(np.full(self.lines.shape[1], 1_000_003)) + self.owners

    def priced(self, cell_prices: Floats) -> Floats:
        """The cost of each line with that of its cells."""
        return self.costs + cell_prices[self.cells].sum(axis=1)


class Mix(NamedTuple):
    cost: float
    # The lines that are in it, and their shares.
    pool: Pool
    shares: Floats
    # What one more person in each row would cost.
    row_prices: Floats

    def heaviest_lines(self) -> Integers:
        """For each worker, the line with the largest share."""
        order = np.lexsort((-self.shares, self.pool.owners))
        _, firsts = np.unique(self.pool.owners[order], return_index=True)
        return self.pool.lines[order[firsts]]


class OutOfWork(Exception):
    """The effort is spent or the deadline has passed."""


class Master:
    def __init__(self, part: Part, tuning: Tuning, budget: Budget) -> None:
        self._part = part
        self._tuning = tuning
        self._budget = budget
        self._rows = part.cover.rows + len(part.workers)
        self._program = GrowingProgram(np.repeat([0.0, 1.0], [part.cover.rows, len(part.workers)]))
        self._constant = part.other_costs + float(part.cover.prices[:, 0].sum())
        self._first_line = self._add_ramps()
        no_lines = part.lines[:0]
        self.pool = Pool(np.zeros(0, dtype=np.intp), no_lines, no_lines, np.zeros(0))
        self.usable = np.zeros(0, dtype=bool)

    def _add_ramps(self) -> int:
        """A column for each straight piece of a row's price. The outer ones go on for ever, which limits the duals."""
        slopes = np.diff(self._part.cover.prices, axis=1)
        bends = np.ones(slopes.shape, dtype=bool)
        bends[:, 1:] = np.diff(slopes, axis=1) > 1e-6
        rows, counts = bends.nonzero()
        is_last = np.roll(counts, -1) == 0
        lengths = np.where(is_last, INFINITY, np.roll(counts, -1) - counts)
        low = np.where(counts == 0, -INFINITY, 0.0)
        self._program.add(Columns(slopes[bends], low, lengths, np.arange(len(rows)), rows, -np.ones(len(rows))))
        return len(rows)

    def add(self, new: Pool) -> None:
        """They must keep to what is fixed."""
        cover = self._part.cover
        count = len(new.costs)
        if not count:
            return
        rows = cover.rows_of[new.cells].reshape(count, -1)
        columns = np.arange(count) * self._rows
        entries = np.append((columns[:, None] + rows)[rows < cover.rows], columns + cover.rows + new.owners)
        entries, values = np.unique(entries, return_counts=True)
        columns, rows = np.divmod(entries, self._rows)
        self._program.add(Columns(new.costs, np.zeros(count), np.full(count, INFINITY), columns, rows, 1.0 * values))
        self.pool = Pool._make(map(np.concatenate, zip(self.pool, new, strict=True)))
        self.usable = np.append(self.usable, np.ones(count, dtype=bool))

    def allow(self, allowed: Flags, known: Pool) -> None:
        """Use only the lines that keep to these choices. Known lines that have been dropped come back."""
        usable = self.pool.keeping_to(allowed)
        for on in (False, True):
            switched = np.flatnonzero((usable == on) & (self.usable != on))
            if len(switched):
                self._program.switch(self._first_line + switched, on)
        self.usable = usable
        self.add(known.only(known.keeping_to(allowed) & ~np.isin(known.hashes(), self.pool.hashes())))

    def solve(self) -> Mix:
        """The cheapest mix. Each worker must have a usable line."""
        tuning = self._tuning
        vertex = self._program.solve(self._budget.deadline) if self._budget.left else None
        if vertex is None:
            raise OutOfWork
        shares = vertex.values[self._first_line :]
        used = np.flatnonzero(shares > 1e-6)
        seconds_a_pivot = tuning.seconds_a_pivot + vertex.entries * tuning.seconds_a_pivot_entry
        self._budget.spend(tuning.seconds_a_program + vertex.pivots * seconds_a_pivot)
        row_prices = -vertex.duals[: self._part.cover.rows]
        mix = Mix(self._constant + vertex.objective, self.pool.only(used), shares[used], row_prices)
        self._drop_stale(vertex.duals)
        return mix

    def _drop_stale(self, duals: Floats) -> None:
        """Pivots slow down with every column, so keep only those nearest to being used."""
        most = int(self._tuning.lines_a_row * self._rows)
        if len(self.usable) <= 1.5 * most:
            return
        cover = self._part.cover
        reduced = self.pool.priced(cover.cell_prices(-duals[: cover.rows])) - duals[cover.rows + self.pool.owners]
        reduced[~self.usable] = np.inf
        basic = self._program.basic() - self._first_line
        reduced[basic[basic >= 0]] = -np.inf
        order = np.argsort(reduced, kind="stable")
        self._program.remove(self._first_line + np.sort(order[most:]))
        kept = np.sort(order[:most])
        self.pool = self.pool.only(kept)
        self.usable = self.usable[kept]
