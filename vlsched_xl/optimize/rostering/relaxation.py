"""Column generation: the cheapest mix of all legal lines for a part, within the choices still allowed."""

import math
from collections.abc import Sequence

import numpy as np

from .arrays import Flags, Floats, Integers
from .line_model import LineModel
from .marks import Marks
from .master import Master, Mix, Pool
from .part import Part
from .pricing import Pricer
from .tuning import TOLERANCE


class _Searcher:
    """Where a guide lacks room for all counters it has blind spots, so two different ones take turns."""

    def __init__(self, model: LineModel, pricer: Pricer) -> None:
        self._model = model
        self._pricer = pricer
        self._layouts: dict[bool, Marks] = {}
        self._skip_first = False

    def marks(self) -> Marks:
        if self._skip_first not in self._layouts:
            self._layouts[self._skip_first] = self._pricer.prepare(self._model, skip_first=self._skip_first)
        return self._layouts[self._skip_first]

    def missed(self) -> None:
        """The search found no line, and could not rule one out."""
        self._skip_first = not self._skip_first and len(self.marks().numbers) > 0 and self._pricer.tuning.alternate


class Relaxation:
    def __init__(self, part: Part, pricer: Pricer, row_prices: Floats | None = None) -> None:
        self.part = part
        self._pricer = pricer
        self._tuning = pricer.tuning
        self.master = Master(part, pricer.tuning, pricer.budget)
        self._workers = [_Searcher(model, pricer) for model in part.models]
        # By worker, day and choice.
        self.allowed = np.zeros((*part.lines.shape, max(len(model.tasks) for model in part.models)), dtype=bool)
        for worker, model in enumerate(part.models):
            self.allowed[worker, :, : len(model.tasks)] = model.allowed
        # The row prices that gave the best estimate. Pricing stays near them, as the master's own swing wildly.
        self.centre = row_prices
        # What the cheapest mix is thought to cost at least, and what is proved of that.
        self.estimate = self.bound = -math.inf
        self.add_lines(range(len(part.models)), part.lines)

    def add_lines(self, owners: Sequence[int], lines: Integers) -> None:
        """Offer some lines that keep to what is allowed."""
        models = [self.part.models[owner] for owner in owners]
        cells = np.array([model.cells_of(line) for model, line in zip(models, lines, strict=True)])
        costs = np.array([model.cost(line) for model, line in zip(models, lines, strict=True)])
        self.master.add(Pool(np.array(owners), lines, cells, costs).only(np.isfinite(costs)))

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
        self.estimate = -math.inf
        self.allowed = allowed
        self.master.allow(allowed, known)

    def improve(self, *, rounds: int, slack: float, work: float = math.inf, cutoff: float = math.inf, enough: float = -math.inf) -> Mix:
        """Add lines until the mix is within `slack` of the estimate, or is seen not to get under `cutoff`."""
        budget = self._pricer.budget
        end = budget.spent + work
        mix = self.master.solve()
        smoothing = self._tuning.smoothing
        while mix.cost - self.estimate > slack and self.estimate < cutoff and mix.cost > enough:
            if self.centre is None:
                self.centre = mix.row_prices
            new = self._new_lines(smoothing * self.centre + (1 - smoothing) * mix.row_prices)
            if self._tuning.verbose > 2:
                print(f"   {budget.spent:.2f} {mix.cost:.0f} {self.estimate:.0f} {self.bound:.0f} new {len(set(new.owners))} dual {abs(mix.row_prices).max():.0f} {abs(mix.row_prices).mean():.0f} c {abs(self.centre).max():.0f}")
            self.master.add(new)
            if self._any_better(new, mix):
                mix = self.master.solve()
                smoothing = self._tuning.smoothing
            elif smoothing:
                smoothing = 0.0
            else:
                break
            rounds -= 1
            if budget.spent > end or rounds <= 0:
                break
        return mix

    def _any_better(self, new: Pool, mix: Mix) -> bool:
        cell_prices = self.part.cover.cell_prices(mix.row_prices)
        worth = np.zeros(len(self._workers))
        worth[mix.pool.owners] = mix.pool.priced(cell_prices)
        return bool((new.priced(cell_prices) < worth[new.owners] - TOLERANCE).any())

    def _new_lines(self, row_prices: Floats) -> Pool:
        """Lines that beat the known ones at these prices. Any prices also give a Lagrangian bound."""
        cover = self.part.cover
        cell_prices = cover.cell_prices(row_prices)
        pool = self.master.pool
        cheapest = np.full(len(self._workers), np.inf)
        np.minimum.at(cheapest, pool.owners, np.where(self.master.usable, pool.priced(cell_prices), np.inf))
        bounds = cheapest.copy()
        free = np.flatnonzero(self.allowed.sum(axis=(1, 2)) > self.allowed.shape[1])
        results = self._pricer.search(
            [self._workers[worker].marks() for worker in free],
            [cell_prices] * len(free),
            cheapest[free] - TOLERANCE,
            width=self._tuning.beam_width,
            wanted=self._tuning.lines_a_round,
        )
        pools = [pool.only(np.zeros(0, dtype=np.intp))]
        for worker, found in zip(free, results, strict=True):
            bounds[worker] = found.bound
            if not len(found.lines) and found.bound < cheapest[worker] - 2 * TOLERANCE:
                self._workers[worker].missed()
            if len(found.lines):
                cheapest[worker] = found.costs[0]
                cells = self.part.models[worker].cells_of(found.lines)
                own_costs = found.costs - cell_prices[cells].sum(axis=1)
                pools.append(Pool(np.full(len(cells), worker), found.lines, cells, own_costs))
        counts = np.arange(cover.prices.shape[1])
        rest = self.part.other_costs + (cover.prices - row_prices[:, None] * counts).min(axis=1).sum()
        self.bound = max(self.bound, float(rest + bounds.sum()))
        if rest + cheapest.sum() > self.estimate:
            self.estimate = float(rest + cheapest.sum())
            self.centre = row_prices
        return Pool._make(map(np.concatenate, zip(*pools, strict=True)))
