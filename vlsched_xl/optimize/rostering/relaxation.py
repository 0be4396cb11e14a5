"""Column generation: the cheapest mix of all legal lines for a part, within the choices still allowed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Integers
from .line_model import LineModel, cells_and_costs
from .master import Master
from .part import Part
from .pool import Mix, Pool, joined, no_lines
from .pricing import Pricer, Seeker
from .proof import prove
from .rough_master import RoughMaster
from .tuning import TOLERANCE


class Stop(NamedTuple):
    """When to stop generating lines."""

    # When the mix is this near the estimate.
    slack: float
    rounds: int = 10_000
    work: float = math.inf
    # When the estimate is up to the first, or the mix down to the second.
    hopeless: float = math.inf
    enough: float = -math.inf

    def is_reached(self, cost: float, estimate: float) -> bool:
        """By a mix of this cost, whatever the rounds and the work."""
        return cost - estimate <= self.slack or estimate >= self.hopeless or cost <= self.enough


class _Searched(NamedTuple):
    new: Pool
    # Each worker's cheapest line, and the least that a line for each can cost.
    cheapest: Floats
    bound: float


class _Lagrangian(NamedTuple):
    """What a roster would cost if cover were bought and sold at these prices."""

    cell_prices: Floats
    rest: float
    # By worker.
    cheapest: Floats

    @property
    def value(self) -> float:
        return self.rest + float(self.cheapest.sum())


class Relaxation:
    def __init__(self, part: Part, pricer: Pricer, row_prices: Floats | None = None, *, rough: bool = False) -> None:
        self.part = part
        self._pricer = pricer
        self._tuning = pricer.tuning
        kind = RoughMaster if rough and part.cover.rows else Master
        self._master: Master | RoughMaster = kind(part, pricer.tuning, pricer.budget)
        self._seekers = [self._seeker(model) for model in part.models]
        self._rounds = 0
        # By worker, day and choice.
        self.allowed = np.zeros((*part.lines.shape, max(len(model.tasks) for model in part.models)), dtype=bool)
        for worker, model in enumerate(part.models):
            self.allowed[worker, :, : len(model.tasks)] = model.allowed
        # The row prices that gave the best estimate. Pricing stays near them, as the master's own swing wildly.
        self._centre = row_prices
        self._best: _Lagrangian | None = None
        # What the cheapest mix is proved to cost at least.
        self.bound = -math.inf
        self.add_lines(range(len(part.models)), list(part.lines))

    @property
    def estimate(self) -> float:
        """What the cheapest mix costs at least, unless pricing has missed some lines."""
        return self._best.value if self._best else -math.inf

    @property
    def rough(self) -> bool:
        """Then the cost of a mix is well above the least."""
        return isinstance(self._master, RoughMaster)

    def best_prices(self, mix: Mix) -> Floats:
        """The row prices that gave the best estimate, or before there is one those of the mix."""
        return mix.row_prices if self._centre is None else self._centre

    def free_workers(self) -> Flags:
        """Which of them still have a choice on some day."""
        return self.allowed.sum(axis=(1, 2)) > self.part.day_count

    def add_lines(self, owners: Sequence[int], lines: Sequence[Integers]) -> None:
        """Offer some lines. Those that are not legal are left out."""
        if not owners:
            return
        cells, costs = cells_and_costs([self.part.models[owner] for owner in owners], lines)
        self._pricer.budget.spend(len(owners) * self._tuning.seconds_a_line)
        self._add(Pool(np.array(owners), np.array(lines), cells, costs).only(np.isfinite(costs)))

    def allow(self, allowed: Flags, known: Pool) -> None:
        """Change the choices. Each worker needs one of the known lines to keep to them."""
        for worker in np.flatnonzero((allowed != self.allowed).any(axis=(1, 2))):
            model = self.part.models[worker]
            self._seekers[worker] = self._seeker(model.restricted(allowed[worker, :, : len(model.tasks)]))
        self.allowed = allowed
        self.bound = -math.inf
        self._best = None
        self._master.allow(allowed, known)
        further_lines = len(known.owners) - len(self.part.workers)
        if self.rough and further_lines < self._tuning.exact_lines:
            lines = self._master.usable_lines()
            self._master = Master(self.part, self._tuning, self._pricer.budget)
            self._master.add(lines)

    def improve(self, stop: Stop) -> Mix:
        """Add lines and solve again, until none is found or `stop` says so."""
        budget = self._pricer.budget
        end = budget.spent + stop.work
        mix = self._master.solve()
        in_vain = False
        for _ in range(stop.rounds):
            if stop.is_reached(mix.cost, self.estimate) or budget.spent > end or not budget.left:
                break
            new = self._new_lines(mix, smoothing=0.0 if in_vain or self.rough else self._tuning.smoothing)
            self._add(new)
            if self.rough or self._any_better(new, mix):
                mix = self._master.solve()
                in_vain = False
            elif in_vain:
                break
            else:
                in_vain = True
        return mix

    def raise_bound(self, work: float) -> bool:
        """Before any choice is fixed, search harder at the best prices. True if that turned up more lines."""
        if not self._best:
            return False
        proof = prove(self.part.models, self._best.cell_prices, self._best.cheapest, self._pricer, work)
        self.bound = max(self.bound, self._best.rest + float(proof.bounds.sum()))
        self.add_lines(proof.owners, proof.lines)
        return bool(proof.owners)

    def _seeker(self, model: LineModel) -> Seeker:
        return Seeker(model, self._pricer, self._tuning.rough_seeking if self.rough else self._tuning.seeking)

    def _add(self, new: Pool) -> None:
        self._master.add(new)
        if self._best:
            # The search may have missed these lines at those prices.
            np.minimum.at(self._best.cheapest, new.owners, new.priced(self._best.cell_prices))

    def _any_better(self, new: Pool, mix: Mix) -> bool:
        cell_prices = self.part.cover.cell_prices(mix.row_prices)
        worth = np.bincount(mix.pool.owners, mix.shares * mix.pool.priced(cell_prices))
        return bool((new.priced(cell_prices) < worth[new.owners] - TOLERANCE).any())

    def _new_lines(self, mix: Mix, smoothing: float) -> Pool:
        """Lines that beat the known ones, at prices between the master's and the best so far."""
        cover = self.part.cover
        workers = len(self._seekers)
        swing = mix.row_prices - self.best_prices(mix)
        row_prices = mix.row_prices - smoothing * swing
        self._rounds += 1
        if smoothing and swing.any() and self._rounds % 2:
            # At the same prices, workers who are alike all find the same line. So every other round scatters them.
            noise = self._tuning.scatter * swing * self._pricer.random.standard_normal((workers, cover.rows))
            return self._search(np.array([cover.cell_prices(row_prices + own) for own in noise])).new
        cell_prices = cover.cell_prices(row_prices)
        searched = self._search(np.broadcast_to(cell_prices, (workers, len(cell_prices))))
        # Any prices that are the same for all give a bound.
        rest = self.part.other_costs + float(cover.surplus(row_prices).min(axis=1).sum())
        self.bound = max(self.bound, rest + searched.bound)
        lagrangian = _Lagrangian(cell_prices, rest, searched.cheapest)
        if lagrangian.value > self.estimate:
            self._best, self._centre = lagrangian, row_prices
        return searched.new

    def _search(self, cell_prices: Floats) -> _Searched:
        """The prices are by worker and cell."""
        pool = self._master.usable_lines()
        cheapest = np.full(len(self._seekers), np.inf)
        np.minimum.at(cheapest, pool.owners, pool.costs + cell_prices[pool.owners[:, None], pool.cells].sum(axis=1))
        bounds = cheapest.copy()
        free = np.flatnonzero(self.free_workers())
        results = self._pricer.search(
            [self._seekers[worker].marks() for worker in free],
            [cell_prices[worker] for worker in free],
            cheapest[free] - TOLERANCE,
            width=np.array([self._seekers[worker].width for worker in free]),
            wanted=self._tuning.lines_a_round,
        )
        pools = [no_lines(self.part.day_count)]
        for worker, found in zip(free, results, strict=True):
            bounds[worker] = found.bound
            if len(found.lines):
                self._seekers[worker].found()
                cheapest[worker] = found.costs[0]
                cells = self.part.models[worker].cells_of(found.lines)
                own_costs = found.costs - cell_prices[worker, cells].sum(axis=1)
                pools.append(Pool(np.full(len(cells), worker), found.lines, cells, own_costs))
            elif found.bound < cheapest[worker] - 2 * TOLERANCE:
                self._seekers[worker].missed()
        return _Searched(joined(pools), cheapest, float(bounds.sum()))
