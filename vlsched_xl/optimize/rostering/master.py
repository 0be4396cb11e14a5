"""The linear program that mixes known lines: a row for each cover row, and one for each worker."""

import numpy as np

from ..growing_program import Columns, GrowingProgram
from ..program import INFINITY
from .arrays import Flags, Floats
from .budget import Budget, Stopped
from .cover import LEAST_BEND
from .part import Part
from .pool import Mix, Pool, joined, no_lines
from .tuning import Tuning

# A line with no larger a share is not used.
_NO_SHARE = 1e-6
# The pool is cut back once it is so many times too large.
_OVERGROWN = 1.5


class Master:
    def __init__(self, part: Part, tuning: Tuning, budget: Budget) -> None:
        self._part = part
        self._tuning = tuning
        self._budget = budget
        self._rows = part.cover.rows + len(part.workers)
        self._program = GrowingProgram(np.repeat([0.0, 1.0], [part.cover.rows, len(part.workers)]))
        self._constant = part.other_costs + float(part.cover.prices[:, 0].sum())
        self._first_line = self._add_ramps()
        self._pool = no_lines(part.day_count)
        self._usable = np.zeros(0, dtype=bool)

    def _add_ramps(self) -> int:
        """A column for each straight piece of a row's price. The outer ones go on for ever, which limits the duals."""
        slopes = np.diff(self._part.cover.prices, axis=1)
        bends = np.ones(slopes.shape, dtype=bool)
        bends[:, 1:] = np.diff(slopes, axis=1) > LEAST_BEND
        rows, counts = bends.nonzero()
        is_last = np.roll(counts, -1) == 0
        lengths = np.where(is_last, INFINITY, np.roll(counts, -1) - counts)
        low = np.where(counts == 0, -INFINITY, 0.0)
        self._program.add(
            Columns(
                costs=slopes[bends],
                low=low,
                high=lengths,
                entry_columns=np.arange(len(rows)),
                entry_rows=rows,
                entry_values=-np.ones(len(rows)),
            )
        )
        return len(rows)

    def usable_lines(self) -> Pool:
        """Those that keep to what is fixed."""
        return self._pool.only(self._usable)

    def add(self, new: Pool) -> None:
        """They must keep to what is fixed."""
        cover = self._part.cover
        count = len(new.costs)
        if not count:
            return
        rows = cover.rows_of[new.cells].reshape(count, -1)
        # Each entry as one number, so that they can be sorted and their repeats counted.
        columns = np.arange(count) * self._rows
        entries = np.append((columns[:, None] + rows)[rows < cover.rows], columns + cover.rows + new.owners)
        entries, values = np.unique(entries, return_counts=True)
        columns, rows = np.divmod(entries, self._rows)
        self._program.add(
            Columns(
                costs=new.costs,
                low=np.zeros(count),
                high=np.full(count, INFINITY),
                entry_columns=columns,
                entry_rows=rows,
                entry_values=values.astype(float),
            )
        )
        self._pool = joined([self._pool, new])
        self._usable = np.append(self._usable, np.ones(count, dtype=bool))

    def allow(self, allowed: Flags, known: Pool) -> None:
        """Use only the lines that keep to these choices. Known lines that have been dropped come back."""
        usable = self._pool.keeping_to(allowed)
        for on in (False, True):
            switched = np.flatnonzero((usable == on) & (self._usable != on))
            if len(switched):
                self._program.switch(self._first_line + switched, on)
        self._usable = usable
        self.add(known.missing_from(self._pool, allowed))

    def solve(self) -> Mix:
        """The cheapest mix. Each worker must have a usable line."""
        tuning = self._tuning
        vertex = self._program.solve(self._budget.deadline) if self._budget.left else None
        if vertex is None:
            raise Stopped
        shares = vertex.values[self._first_line :]
        used = np.flatnonzero(shares > _NO_SHARE)
        seconds_a_pivot = tuning.seconds_a_pivot + vertex.entries * tuning.seconds_a_pivot_entry
        seconds_a_pivot += (len(used) - len(self._part.workers)) ** 3 * tuning.seconds_a_pivot_cube
        self._budget.spend(tuning.seconds_a_program + vertex.pivots * seconds_a_pivot)
        row_prices = -vertex.duals[: self._part.cover.rows]
        mix = Mix(self._constant + vertex.objective, self._pool.only(used), shares[used], row_prices)
        self._drop_stale(vertex.duals)
        return mix

    def _drop_stale(self, duals: Floats) -> None:
        """Pivots slow down with every column, so keep only those nearest to being used."""
        most = int(self._tuning.lines_a_row * self._rows)
        if len(self._usable) <= _OVERGROWN * most:
            return
        cover = self._part.cover
        reduced = self._pool.priced(cover.cell_prices(-duals[: cover.rows])) - duals[cover.rows + self._pool.owners]
        reduced[~self._usable] = np.inf
        basic = self._program.basic() - self._first_line
        reduced[basic[basic >= 0]] = -np.inf
        order = np.argsort(reduced, kind="stable")
        self._program.remove(self._first_line + np.sort(order[most:]))
        kept = np.sort(order[:most])
        self._pool = self._pool.only(kept)
        self._usable = self._usable[kept]
