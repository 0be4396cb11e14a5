"""The search from a legal roster to a good one."""

import math

import numpy as np

from .arrays import Floats
from .dive import Dive
from .master import Mix, OutOfWork, Pool
from .part import Part, part_of
from .pricing import Pricer
from .relaxation import Relaxation, Stop
from .roster import Roster
from .tuning import TOLERANCE


class Search:
    def __init__(self, roster: Roster, pricer: Pricer, first_weekday: int, grain: float) -> None:
        self.roster = roster
        self._pricer = pricer
        self._tuning = pricer.tuning
        self._budget = pricer.budget
        self._first_weekday = first_weekday
        self._grain = grain
        self._random = np.random.default_rng(self._tuning.seed)
        self._workers, self._days = roster.lines.shape
        self.bound = self._estimate = -math.inf
        self._row_prices: Floats | None = None
        self._pool: Pool | None = None

    def log(self, what):
        if self._tuning.verbose:
            import time
            print(f"{self._budget.spent:.1f} cpu {time.process_time():.1f} {self.roster.cost:.1f} {what}", flush=True)

    def run(self) -> None:
        self.log("first")
        try:
            for _ in range(self._tuning.sweeps):
                began = self._budget.spent
                self._respond()
                self.log("respond")
            a_round = self._budget.spent - began + 1.5e-6 * self.roster.cover.rows**2
            self.log(f"round {a_round}")
            if self._tuning.root_rounds * a_round < self._budget.left:
                self._plan_all()
            self._improve()
        except OutOfWork:
            pass

    def _respond(self) -> None:
        roster = self.roster
        order = self._random.permutation(self._workers)
        for group in np.array_split(order, min(self._workers, self._tuning.response_groups)):
            if not self._budget.left:
                return
            workers = [self._pricer.prepare(roster.models[worker]) for worker in group]
            prices = [roster.marginal_prices(worker) for worker in group]
            present = [own[roster.cells(worker)].sum() for own, worker in zip(prices, group, strict=True)]
            cutoffs = roster.line_costs[group] + present - TOLERANCE
            for worker, found in zip(group, self._pricer.search(workers, prices, cutoffs, width=self._tuning.beam_width), strict=True):
                if len(found.lines):
                    roster.offer([worker], found.lines[:1])

    def _plan_all(self) -> None:
        tuning, budget = self._tuning, self._budget
        part = part_of(self.roster, list(range(self._workers)), slice(0, self._days))
        relaxation = Relaxation(part, self._pricer)
        end = budget.spent + tuning.root_share * budget.left
        mix = relaxation.improve(Stop(rounds=1000, slack=self._grain / 4, work=tuning.root_share * budget.left))
        proof_work = tuning.proof_share * budget.effort
        while True:
            began = budget.spent
            missed_some = relaxation.prove(relaxation.centre, proof_work)
            proof_work -= budget.spent - began
            self.log(f"root {mix.cost:.1f} {relaxation.estimate:.1f} {relaxation.bound:.1f}")
            if not missed_some or budget.spent > end:
                break
            mix = relaxation.improve(Stop(rounds=1000, slack=self._grain / 4, work=end - budget.spent))
        self.bound, self._estimate = relaxation.bound, min(relaxation.estimate, mix.cost)
        self._row_prices = np.zeros(self.roster.cover.rows)
        self._row_prices[part.rows] = relaxation.centre
        self._pool = mix.pool
        self._root = mix
        self.log(f"root {mix.cost:.1f} {self._estimate:.1f} {self.bound:.1f}")
        dive = Dive(relaxation, tuning, budget, self._random)
        mix = dive.run(mix, work=tuning.dive_share * budget.left, slack=self._grain / 2, cutoff=math.inf)
        part.offer(self.roster, mix.heaviest_lines())
        self.log("dive")

    def _improve(self) -> None:
        tuning, budget, roster = self._tuning, self._budget, self.roster
        sizes = [tuning.first_size] * 4
        improved_at = budget.spent
        patience = roster.lines.size * max(0.012, budget.effort / 900)
        turn = 0
        while budget.left and budget.spent - improved_at < patience and abs(roster.cost - self._estimate) > self._grain * 0.9:
            kind = tuning.kinds[turn % len(tuning.kinds)]
            turn += 1
            before, began = roster.cost, budget.spent
            part = self._pick(kind, sizes[kind])
            promising = self._replan(part)
            if roster.cost < before - self._grain / 2:
                improved_at = budget.spent
            elif promising:
                sizes[kind] /= tuning.shrink
            else:
                sizes[kind] = min(sizes[kind] * tuning.growth, roster.lines.size)
            if budget.spent - began > max(tuning.part_work, tuning.part_share * budget.effort):
                sizes[kind] /= tuning.growth
            self.log(f"kind {kind} {part.lines.shape} {promising} gain {before - roster.cost:.1f} work {budget.spent - began:.2f}")

    def _pick(self, kind: int, size: float) -> Part:
        roster, random = self.roster, self._random
        length = min([56, 7, 14, 56][kind], self._days)
        length = min(max(length, round(size / self._workers)), self._days)
        count = min(max(round(size / length), 2), self._workers)
        worker_weights = np.ones(self._workers)
        day_weights = np.ones(self._days)
        if self._row_prices is not None:
            cover = roster.cover
            cell_prices = cover.cell_prices(self._row_prices)
            cheapest = np.full(self._workers, np.inf)
            np.minimum.at(cheapest, self._pool.owners, self._pool.priced(cell_prices))
            cells = np.array([roster.cells(worker) for worker in range(self._workers)])
            regrets = np.maximum(roster.line_costs + cell_prices[cells].sum(axis=1) - cheapest, 0)
            worker_weights = regrets + regrets.mean() * self._tuning.evenness + TOLERANCE
            surplus = cover.prices - self._row_prices[:, None] * np.arange(cover.prices.shape[1])
            row_regrets = surplus[np.arange(cover.rows), roster.counts] - surplus.min(axis=1)
            day_weights = cover.cell_prices(row_regrets)[:-1].reshape(self._days, -1).max(axis=1)
            day_weights += (day_weights.sum() + regrets.sum()) / self._days + TOLERANCE
        workers = np.sort(random.choice(self._workers, count, replace=False, p=worker_weights / worker_weights.sum()))
        centre = random.choice(self._days, p=day_weights / day_weights.sum())
        first = int(np.clip(centre - random.integers(length // 4, length - length // 4), 0, self._days - length))
        last = first + length
        if last < self._days and (self._first_weekday + last) % 7 == 6:
            last += 1
        return part_of(roster, workers.tolist(), slice(first, last))

    def _replan(self, part: Part) -> bool:
        tuning, budget = self._tuning, self._budget
        cutoff = self.roster.cost - self._grain * 0.99
        centre = None if self._row_prices is None else self._row_prices[part.rows]
        relaxation = Relaxation(part, self._pricer, centre)
        if self._pool is not None and tuning.seed_pool:
            relaxation.add_pieces(self._pool)
        work = max(tuning.part_work, tuning.part_share * budget.effort)
        mix = relaxation.improve(Stop(rounds=tuning.part_rounds, slack=self._grain / 2, hopeless=cutoff, work=work))
        if mix.cost >= cutoff:
            return False
        lp = mix.cost
        slack = max(self._grain / 2, (cutoff - mix.cost) * 0.02)
        mix = Dive(relaxation, tuning, budget, self._random).run(mix, work=min(3 * work, budget.left), slack=slack, cutoff=cutoff + tuning.equal * self._grain)
        part.offer(self.roster, mix.heaviest_lines())
        return lp
