"""Column generation: the cheapest mix of all legal lines for a part, within the choices still allowed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats, Integers
from .line_model import LineModel
from .marks import Marks
from .master import Master, Mix, Pool
from .part import Part
from .pricing import Pricer
from .tuning import TOLERANCE


class Stop(NamedTuple):
    """When to stop generating lines."""

    rounds: int
    # When the mix is this near the estimate.
    slack: float
    work: float = math.inf
    # When the estimate is up to the first, or the mix down to the second.
    hopeless: float = math.inf
    enough: float = -math.inf


class _Searched(NamedTuple):
    new: Pool
    # Each worker's cheapest line, and the least that a line for each can cost.
    cheapest: Floats
    bound: float


class _Lagrangian(NamedTuple):
    """What a roster would cost if cover were bought and sold at these prices."""

    row_prices: Floats
    cover: float
    # By worker.
    cheapest: Floats

    @property
    def value(self) -> float:
        return self.cover + float(self.cheapest.sum())


class _Searcher:
    """Where a guide lacks room for all counters it has blind spots, so two different ones take turns."""

    def __init__(self, model: LineModel, pricer: Pricer) -> None:
        self._model = model
        self._pricer = pricer
        self._layouts: dict[bool, Marks] = {}
        self._skip_first = False
        self.width = pricer.tuning.beam_width

    def marks(self) -> Marks:
        if self._skip_first not in self._layouts:
            self._layouts[self._skip_first] = self._pricer.prepare(self._model, skip_first=self._skip_first)
        return self._layouts[self._skip_first]

    def missed(self) -> None:
        """The search found no line, and could not rule one out."""
        tuning = self._pricer.tuning
        if self._skip_first or self.width >= tuning.widest_beam or tuning.alternate == 1:
            self._skip_first = not self._skip_first and len(self.marks().numbers) > 0 and tuning.alternate > 0
        self.width = min(4 * self.width, tuning.widest_beam)

    def found(self) -> None:
        self.width = max(int(self.width * self._pricer.tuning.narrowing), self._pricer.tuning.beam_width)


class Relaxation:
    def __init__(self, part: Part, pricer: Pricer, row_prices: Floats | None = None) -> None:
        self.part = part
        self._pricer = pricer
        self._tuning = pricer.tuning
        self._random = pricer.random
        self._rounds = 0
        self.master = Master(part, pricer.tuning, pricer.budget)
        self._workers = [_Searcher(model, pricer) for model in part.models]
        # By worker, day and choice.
        self.allowed = np.zeros((*part.lines.shape, max(len(model.tasks) for model in part.models)), dtype=bool)
        for worker, model in enumerate(part.models):
            self.allowed[worker, :, : len(model.tasks)] = model.allowed
        # The row prices that gave the best estimate. Pricing stays near them, as the master's own swing wildly.
        self.centre = row_prices
        self._best: _Lagrangian | None = None
        # What the cheapest mix is proved to cost at least.
        self.bound = -math.inf
        self.add_lines(range(len(part.models)), part.lines)

    def add_lines(self, owners: Sequence[int], lines: Integers) -> None:
        """Offer some lines that keep to what is allowed."""
        models = [self.part.models[owner] for owner in owners]
        cells = np.array([model.cells_of(line) for model, line in zip(models, lines, strict=True)])
        costs = np.array([model.cost(line) for model, line in zip(models, lines, strict=True)])
        self._add(Pool(np.array(owners), lines, cells, costs).only(np.isfinite(costs)))

    def _add(self, new: Pool) -> None:
        self.master.add(new)
        if self._best:
            # The search may have missed these lines at those prices.
            np.minimum.at(self._best.cheapest, new.owners, new.priced(self.part.cover.cell_prices(self._best.row_prices)))

    @property
    def estimate(self) -> float:
        """What the cheapest mix is thought to cost at least."""
        return self._best.value if self._best else -math.inf

    def add_pieces(self, pool: Pool) -> None:
        """Offer the legal pieces of whole lines of the whole roster."""
        places = {worker: place for place, worker in enumerate(self.part.workers)}
        pool = pool.only(np.isin(pool.owners, self.part.workers))
        self.add_lines([places[owner] for owner in pool.owners.tolist()], pool.lines[:, self.part.days])

    def allow(self, allowed: Flags, known: Pool) -> None:
        """Change the choices. Each worker needs one of the known lines to keep to them."""
        for worker in np.flatnonzero((allowed != self.allowed).any(axis=(1, 2))):
            model = self.part.models[worker]
            self._workers[worker] = _Searcher(model.restricted(allowed[worker, :, : len(model.tasks)]), self._pricer)
        if (allowed & ~self.allowed).any():
            self.bound = -math.inf
        self._best = None
        self.allowed = allowed
        self.master.allow(allowed, known)

    def improve(self, stop: Stop) -> Mix:
        """Add lines and solve again, until none is found or `stop` says so."""
        budget = self._pricer.budget
        end = budget.spent + stop.work
        mix = self.master.solve()
        misses = 0
        for _ in range(stop.rounds):
            near_the_least = mix.cost - self.estimate <= stop.slack
            if near_the_least or self.estimate >= stop.hopeless or mix.cost <= stop.enough or budget.spent > end:
                break
            new = self._new_lines(mix, smoothing=0.0 if misses else self._tuning.smoothing)
            self._add(new)
            if self._any_better(new, mix):
                mix = self.master.solve()
                misses = 0
            elif (misses := misses + 1) > self._tuning.misses:
                break
        return mix

    def prove(self, row_prices: Floats, work: float) -> bool:
        """Search ever harder at these prices, to raise the bound. True if that turned up lines that were missed."""
        tuning, budget = self._tuning, self._pricer.budget
        end = budget.spent + min(work, budget.left)
        cell_prices = self.part.cover.cell_prices(row_prices)
        cheapest = self._cheapest(np.broadcast_to(cell_prices, (len(self._workers), len(cell_prices))))
        bounds = np.full(len(cheapest), -np.inf)
        known = cheapest.sum()
        for attempt in tuning.tries_to_prove:
            gaps = cheapest - bounds
            unproved = np.argsort(-gaps, kind="stable")[: np.count_nonzero(gaps > 2 * TOLERANCE)]
            for first in range(0, len(unproved), 12):
                if budget.spent > end or not budget.left:
                    break
                group = unproved[first : first + 12]
                layouts = [self._pricer.prepare(self.part.models[worker], attempt.room, attempt.skip_first, exact=True) for worker in group]
                results = self._pricer.search(layouts, [cell_prices] * len(group), cheapest[group] - TOLERANCE, width=attempt.width)
                for worker, found in zip(group, results, strict=True):
                    bounds[worker] = max(bounds[worker], found.bound)
                    if len(found.lines):
                        cheapest[worker] = found.costs[0]
                        self.add_lines([worker], found.lines)
            if tuning.verbose > 1:
                print("  prove", attempt, len(unproved), f"{budget.spent:.2f}", known - cheapest.sum(), known - bounds.sum())
        rest = self.part.other_costs + float(self.part.cover.surplus(row_prices).min(axis=1).sum())
        self.bound = max(self.bound, rest + float(bounds.sum()))
        return bool(cheapest.sum() < known - TOLERANCE)

    def _cheapest(self, cell_prices: Floats) -> Floats:
        """Each worker's cheapest known line, with prices by worker and cell."""
        pool = self.master.pool.only(self.master.usable)
        cheapest = np.full(len(self._workers), np.inf)
        np.minimum.at(cheapest, pool.owners, pool.costs + cell_prices[pool.owners[:, None], pool.cells].sum(axis=1))
        return cheapest

    def _any_better(self, new: Pool, mix: Mix) -> bool:
        cell_prices = self.part.cover.cell_prices(mix.row_prices)
        worth = np.zeros(len(self._workers))
        worth[mix.pool.owners] = mix.pool.priced(cell_prices)
        return bool((new.priced(cell_prices) < worth[new.owners] - TOLERANCE).any())

    def _new_lines(self, mix: Mix, smoothing: float) -> Pool:
        """Lines that beat the known ones, at prices between the master's and the best so far."""
        cover = self.part.cover
        centre = mix.row_prices if self.centre is None else self.centre
        swing = mix.row_prices - centre
        row_prices = mix.row_prices - smoothing * swing
        self._rounds += 1
        if smoothing and swing.any() and self._rounds % self._tuning.plain_every:
            # At the same prices, workers who are alike all find the same line.
            noise = self._tuning.scatter * swing * self._random.standard_normal((len(self._workers), cover.rows))
            return self._search(np.array([cover.cell_prices(row_prices + own) for own in noise])).new
        cell_prices = cover.cell_prices(row_prices)
        searched = self._search(np.broadcast_to(cell_prices, (len(self._workers), len(cell_prices))))
        # Any prices that are the same for all give a Lagrangian bound.
        rest = self.part.other_costs + float(cover.surplus(row_prices).min(axis=1).sum())
        self.bound = max(self.bound, rest + searched.bound)
        if (lagrangian := _Lagrangian(row_prices, rest, searched.cheapest)).value > self.estimate:
            self._best = lagrangian
            self.centre = row_prices
        return searched.new

    def _search(self, cell_prices: Floats) -> _Searched:
        """The prices are by worker and cell."""
        cheapest = self._cheapest(cell_prices)
        bounds = cheapest.copy()
        free = np.flatnonzero(self.allowed.sum(axis=(1, 2)) > self.allowed.shape[1])
        results = self._pricer.search(
            [self._workers[worker].marks() for worker in free],
            [cell_prices[worker] for worker in free],
            cheapest[free] - TOLERANCE,
            width=np.array([self._workers[worker].width for worker in free]),
            wanted=self._tuning.lines_a_round,
        )
        pools = [self.master.pool.only(np.zeros(0, dtype=np.intp))]
        for worker, found in zip(free, results, strict=True):
            bounds[worker] = found.bound
            if len(found.lines):
                self._workers[worker].found()
                cheapest[worker] = found.costs[0]
                cells = self.part.models[worker].cells_of(found.lines)
                own_costs = found.costs - cell_prices[worker, cells].sum(axis=1)
                pools.append(Pool(np.full(len(cells), worker), found.lines, cells, own_costs))
            elif found.bound < cheapest[worker] - 2 * TOLERANCE:
                self._workers[worker].missed()
        new = Pool._make(map(np.concatenate, zip(*pools, strict=True)))
        return _Searched(new, cheapest=cheapest, bound=float(bounds.sum()))
