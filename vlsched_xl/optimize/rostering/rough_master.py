"""The master solved roughly, by a first-order method, for rosters on which each simplex solve would take too long.

The method is the primal-dual hybrid gradient, with Halpern's anchoring and restarts. Each solve goes on from the last.
"""

import math

import numpy as np

from .arrays import Flags, Floats
from .budget import Budget, Stopped
from .cover import LEAST_BEND
from .part import Part
from .pool import Mix, Pool, joined, no_lines
from .tuning import Tuning

# The step is this share of the longest with which the method converges.
_SAFE_STEP = 0.9
_NORM_ITERATIONS = 12
# At a restart, the weight goes this share of the way to its aim, on a logarithmic scale.
_REWEIGHTING = 0.2
# Setting a solve up takes as long as so many steps.
_STEPS_TO_SET_UP = 30


class _Matrix:
    """Which rows each line of a pool counts in."""

    def __init__(self, part: Part, pool: Pool) -> None:
        cover = part.cover
        rows = cover.rows_of[pool.cells].reshape(len(pool.costs), -1)
        # No sum may be empty, so each line gets an entry in a row -1 that is worth nothing, and each row in a line -1.
        rows = np.column_stack([rows, np.full(len(rows), -1)])
        lines, places = (rows < cover.rows).nonzero()
        self._rows = rows[lines, places]
        self._line_starts = lines.searchsorted(np.arange(len(rows)))
        real = self._rows >= 0
        all_rows = np.append(self._rows[real], np.arange(cover.rows))
        by_row = np.argsort(all_rows, kind="stable")
        self._lines = np.append(lines[real], np.full(cover.rows, -1))[by_row]
        self._row_starts = all_rows[by_row].searchsorted(np.arange(cover.rows))
        self.entries = len(lines)

    def counts(self, shares: Floats) -> Floats:
        """By row."""
        return np.add.reduceat(np.append(shares, 0).take(self._lines), self._row_starts)

    def charges(self, row_prices: Floats) -> Floats:
        """By line."""
        return np.add.reduceat(np.append(row_prices, 0).take(self._rows), self._line_starts)


class RoughMaster:
    def __init__(self, part: Part, tuning: Tuning, budget: Budget) -> None:
        self._part = part
        self._tuning = tuning
        self._budget = budget
        self._pool = no_lines(part.day_count)
        self._shares = np.zeros(0)
        self._row_prices = np.zeros(part.cover.rows)
        # By worker: where the last projection ended, and the next begins.
        self._levels = np.full(len(part.workers), -np.inf)
        # The counts at which any row's price bends, and each row's slope on either side.
        slopes = np.diff(part.cover.prices, axis=1)
        bends = np.diff(slopes, axis=1) > LEAST_BEND
        places = np.argsort(~bends, axis=1, kind="stable")[:, : bends.sum(axis=1).max(initial=1)]
        self._bends = places.T + 1
        self._below = np.take_along_axis(slopes, places, axis=1).T
        self._above = np.take_along_axis(slopes, places + 1, axis=1).T
        self._first_slopes = slopes[:, 0]
        # How far prices move in a step, for a move of 1 in the shares.
        self._weight = float(np.abs(slopes[:, 0]).mean()) + 1

    def usable_lines(self) -> Pool:
        """Those that keep to what is fixed."""
        return self._pool

    def add(self, new: Pool) -> None:
        """They must keep to what is fixed."""
        self._pool = joined([self._pool, new])
        self._shares = np.append(self._shares, np.zeros(len(new.costs)))

    def allow(self, allowed: Flags, known: Pool) -> None:
        """Use only the lines that keep to these choices. Known lines that have been dropped come back."""
        self._keep(self._pool.keeping_to(allowed))
        self.add(known.missing_from(self._pool, allowed))

    def _keep(self, kept: Flags) -> None:
        self._pool, self._shares = self._pool.only(kept), self._shares[kept]

    def solve(self) -> Mix:
        """A mix that is near the cheapest."""
        tuning, pool = self._tuning, self._pool
        if not self._budget.left:
            raise Stopped
        matrix = _Matrix(self._part, pool)
        step = _SAFE_STEP / self._norm(matrix)
        self._levels.fill(-np.inf)
        self._shares = self._projected(self._shares)
        for _ in range(tuning.rough_restarts):
            shares, row_prices = self._iterated(matrix, step)
            moved_prices = np.linalg.norm(row_prices - self._row_prices)
            moved_shares = np.linalg.norm(shares - self._shares)
            if moved_prices > 1e-6 and moved_shares > 1e-6:
                self._weight *= (tuning.rough_lean * moved_prices / moved_shares / self._weight) ** _REWEIGHTING
            self._shares, self._row_prices = shares, row_prices
        steps = tuning.rough_restarts * tuning.rough_steps + _STEPS_TO_SET_UP
        self._budget.spend(steps * (tuning.seconds_a_rough_step + matrix.entries * tuning.seconds_a_rough_entry))
        used = self._shares > tuning.least_share
        shares = self._shares[used] / np.bincount(pool.owners[used], self._shares[used])[pool.owners[used]]
        mix = Mix(self._cost(matrix), pool.only(used), shares, self._row_prices)
        self._drop_stale(matrix)
        return mix

    def _norm(self, matrix: _Matrix) -> float:
        """Of the matrix, on changes that keep each worker's shares adding up to 1. By power iteration."""
        owners = self._pool.owners
        sizes = np.bincount(owners)
        vector = np.sin(np.arange(len(owners)) ** 2.0)
        for _ in range(_NORM_ITERATIONS):
            vector -= (np.bincount(owners, vector) / sizes)[owners]
            counts = matrix.counts(vector / (math.sqrt((vector**2).sum()) + 1e-12))
            vector = matrix.charges(counts)
        return max(math.sqrt((counts**2).sum()), 1.0)

    def _iterated(self, matrix: _Matrix, step: float) -> tuple[Floats, Floats]:
        share_step, price_step = step / self._weight, step * self._weight
        bends = price_step * self._bends
        base = self._first_slopes - self._below.sum(axis=0)
        shares, prices = self._shares, self._row_prices
        for number in range(self._tuning.rough_steps):
            new_shares = self._projected(shares - share_step * (self._pool.costs + matrix.charges(prices)))
            ahead = 2 * new_shares - shares
            pushed = prices + price_step * matrix.counts(ahead)
            new_prices = base + np.minimum(np.maximum(pushed - bends, self._below), self._above).sum(axis=0)
            pull = 1 / (number + 2)
            shares = (1 - pull) * ahead + pull * self._shares
            prices = (1 - pull) * (2 * new_prices - prices) + pull * self._row_prices
        return new_shares, new_prices

    def _projected(self, values: Floats) -> Floats:
        """The nearest shares that add up to 1 for each worker: the values less a level, found by Newton's method."""
        owners = self._pool.owners
        highest = np.full(len(self._levels), -np.inf)
        np.maximum.at(highest, owners, values)
        levels = np.minimum(np.maximum(self._levels, highest - 1), highest - 1e-6)
        while True:
            shares = np.maximum(values - levels[owners], 0)
            excess = np.bincount(owners, shares) - 1
            if np.abs(excess).max() < 1e-4:
                self._levels = levels
                return shares
            levels += excess / np.bincount(owners, shares > 0)

    def _cost(self, matrix: _Matrix) -> float:
        counts = matrix.counts(self._shares)
        rows = self._part.cover.prices[:, 0] + self._first_slopes * counts
        rows += ((self._above - self._below) * np.maximum(counts - self._bends, 0)).sum(axis=0)
        return self._part.other_costs + float(rows.sum() + (self._pool.costs * self._shares).sum())

    def _drop_stale(self, matrix: _Matrix) -> None:
        most = int(self._tuning.lines_a_row * (self._part.cover.rows + len(self._part.workers)))
        prices = self._pool.costs + matrix.charges(self._row_prices)
        worth = np.bincount(self._pool.owners, self._shares * prices)
        kept = self._shares > 0
        kept[np.argsort(prices - worth[self._pool.owners], kind="stable")[:most]] = True
        self._keep(kept)
