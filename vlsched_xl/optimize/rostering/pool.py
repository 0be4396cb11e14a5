"""The lines known to column generation, and mixes of them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Integers
from .sorting import HASH_FACTOR

# A share above this is taken for 1.
WHOLE = 1 - 1e-5


class Pool(NamedTuple):
    """Each field has a row for each line."""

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

    def missing_from(self, other: "Pool", allowed: Flags) -> "Pool":
        """Those that keep to these choices, and that the other does not have."""
        return self.only(self.keeping_to(allowed) & ~np.isin(self._hashes(), other._hashes()))

    def _hashes(self) -> Integers:
        return self.lines @ np.cumprod(np.full(self.lines.shape[1], HASH_FACTOR)) + self.owners

    def priced(self, cell_prices: Floats) -> Floats:
        """The cost of each line with that of its cells."""
        return self.costs + cell_prices[self.cells].sum(axis=1)


def no_lines(days: int) -> Pool:
    """An empty pool."""
    lines = np.zeros((0, days), dtype=np.intp)
    return Pool(owners=np.zeros(0, dtype=np.intp), lines=lines, cells=lines, costs=np.zeros(0))


def joined(pools: Iterable[Pool]) -> Pool:
    """One after the other."""
    return Pool._make(map(np.concatenate, zip(*pools, strict=True)))


class Mix(NamedTuple):
    """A roster in which a worker may have several lines, with shares that add up to 1."""

    cost: float
    pool: Pool
    shares: Floats
    # What one more person in each row would cost.
    row_prices: Floats

    def heaviest(self) -> Integers:
        """For each worker, the place of the line with the largest share."""
        order = np.lexsort((-self.shares, self.pool.owners))
        _, firsts = np.unique(self.pool.owners[order], return_index=True)
        return order[firsts]

    def heaviest_lines(self) -> Integers:
        """Those lines."""
        return self.pool.lines[self.heaviest()]

    def cell_shares(self, shape: tuple[int, ...]) -> Floats:
        """By worker, day and choice."""
        shares = np.zeros(shape)
        np.add.at(shares, (self.pool.owners[:, None], np.arange(shape[1]), self.pool.lines), self.shares[:, None])
        return shares
