"""The search from a legal roster to a good one: plan everything once, and then parts of it again and again."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..deadline import Deadline
from .budget import Stopped
from .choosing import Relaxed, choose_part
from .dive import Dive
from .part import Part, part_of
from .pricing import Pricer
from .relaxation import Relaxation, Stop
from .roster import Roster
from .tuning import TOLERANCE
from .weave import Weave

# Of the least gain: how near its relaxation a roster is done, and how far under its cost the cutoff lies.
_NEAR_ENOUGH, _BELOW_THE_COST = 0.9, 0.99
# A part's dive gets so many times the work of its relaxation.
_WORK_FOR_A_DIVE = 3


@dataclass
class _Way:
    """One way of planning a part again. The way that has used least work has the next turn."""

    weaves: bool
    days: int
    # The cells of a part for a dive, or the width of a weave.
    size: float
    used: float = 0.0


class Search:
    def __init__(self, roster: Roster, pricer: Pricer) -> None:
        self._roster = roster
        self._pricer = pricer
        self._tuning = pricer.tuning
        self._budget = pricer.budget
        self._workers, self._days = roster.lines.shape
        # The least gain worth looking for.
        self._grain = 1.0 if roster.has_whole_prices() else self._tuning.least_gain
        self._relaxed: Relaxed | None = None
        self._estimate = -math.inf
        self._bound = -math.inf

    @property
    def bound(self) -> float:
        """No roster costs less."""
        if self._grain == 1 and math.isfinite(self._bound):
            return math.ceil(self._bound - TOLERANCE)
        return self._bound

    def run(self) -> None:
        """Improve the roster in place."""
        budget, tuning = self._budget, self._tuning
        began = budget.spent
        self._respond(tuning.overrun)
        rows = self._roster.cover.rows
        a_solve = tuning.seconds_a_row_squared * rows**2
        a_round = budget.spent - began + min(a_solve, tuning.seconds_a_rough_row * rows)
        if tuning.least_rounds * a_round < budget.left or self._workers <= tuning.few_workers:
            with suppress(Stopped):
                self._plan_all(rough=a_solve > tuning.rough_seconds)
        else:
            self._respond()
        self._plan_parts()

    def _respond(self, overrun: float = 0.0) -> None:
        """Give each worker their best line, given the others'.

        With an `overrun`, the effort does not end the round, and the deadline only so many seconds later.
        """
        latest = Deadline(self._budget.deadline.remaining + overrun)
        roster, tuning = self._roster, self._tuning
        order = self._pricer.random.permutation(self._workers)
        groups = max(min(self._workers, tuning.response_groups), math.ceil(roster.lines.size / tuning.response_cells))
        for group in np.array_split(order, min(groups, self._workers)):
            if not self._budget.left and not overrun:
                return
            if latest.passed:
                self._budget.cut_short = True
                return
            workers = [self._pricer.prepare(roster.models[worker], tuning.seeking.room) for worker in group]
            prices = [roster.marginal_prices(worker) for worker in group]
            present = [own[roster.cells[worker]].sum() for own, worker in zip(prices, group, strict=True)]
            cutoffs = roster.line_costs[group] + present - TOLERANCE
            results = self._pricer.search(workers, prices, cutoffs, width=tuning.seeking.width)
            for worker, found in zip(group, results, strict=True):
                if len(found.lines):
                    roster.offer([worker], found.lines[:1])

    def _plan_all(self, rough: bool) -> None:
        tuning, budget = self._tuning, self._budget
        part = part_of(self._roster, list(range(self._workers)), slice(0, self._days))
        relaxation = Relaxation(part, self._pricer, rough=rough)
        end = budget.spent + tuning.relaxation_share * budget.left
        proof_work = tuning.proof_share * budget.effort
        while True:
            mix = relaxation.improve(Stop(self._grain / 4, work=end - budget.spent))
            began = budget.spent
            worth_a_proof = not rough or relaxation.estimate > tuning.proof_nearness * mix.cost
            missed_some = worth_a_proof and relaxation.raise_bound(proof_work)
            proof_work -= budget.spent - began
            self._bound = relaxation.bound
            if not missed_some or budget.spent > end:
                break
        if mix.cost - relaxation.estimate < self._grain:
            self._estimate = mix.cost
        row_prices = np.zeros(self._roster.cover.rows)
        row_prices[part.rows] = relaxation.best_prices(mix)
        self._relaxed = Relaxed(row_prices, mix.pool)
        part.offer(self._roster, mix.heaviest_lines())
        if self._workers > tuning.few_workers:
            dive = Dive(relaxation, self._pricer, slack=self._grain / 2, cutoff=math.inf)
            part.offer(self._roster, dive.run(mix, tuning.dive_share * budget.left).heaviest_lines())

    def _plan_parts(self) -> None:
        tuning, budget, roster = self._tuning, self._budget, self._roster
        ways = self._ways()
        patience = max((roster.lines.size / tuning.patience_cells) ** 2, tuning.least_patience)
        patience *= max(1, budget.effort / tuning.patience_effort)
        improved_at = budget.spent
        while budget.left and budget.spent - improved_at < patience and not self._is_done():
            way = min(ways, key=lambda way: way.used)
            before, began = roster.cost, budget.spent
            with suppress(Stopped):
                if way.weaves:
                    self._weave_a_part(way)
                else:
                    self._dive_in_a_part(way)
            if roster.cost < before - self._grain / 2:
                improved_at = budget.spent
                way.used += (budget.spent - began) * tuning.success_discount
            else:
                way.used += budget.spent - began

    def _ways(self) -> list[_Way]:
        """Weaves need the relaxation's prices. They are quick, so they get a head start."""
        tuning = self._tuning
        ways = []
        if self._relaxed:
            ways += [_Way(weaves=True, days=days, size=tuning.first_weave_width) for days in tuning.weave_days]
        for days in tuning.dive_days:
            ways.append(_Way(weaves=False, days=days, size=tuning.first_part_cells, used=tuning.part_seconds))
        return ways

    def _is_done(self) -> bool:
        """The roster is as cheap as the bound, or as a relaxation to which no line could be added."""
        cost = self._roster.cost
        return cost - self.bound < self._grain or abs(cost - self._estimate) < _NEAR_ENOUGH * self._grain

    def _cutoff(self) -> float:
        return self._roster.cost - _BELOW_THE_COST * self._grain

    def _weave_a_part(self, way: _Way) -> None:
        tuning = self._tuning
        assert self._relaxed
        workers = int(self._pricer.random.choice(tuning.weave_workers))
        part = choose_part(self._roster, self._relaxed, self._pricer, workers=workers, days=way.days)
        row_prices = self._relaxed.row_prices[part.rows]
        woven = Weave(part, row_prices, self._pricer, cutoff=self._cutoff(), width=int(way.size)).search()
        if part.lines.size == self._roster.lines.size:
            self._bound = max(self._bound, woven.bound)
        if woven.lines is not None:
            part.offer(self._roster, woven.lines)
        elif woven.bound < self._cutoff():
            way.size = min(way.size * tuning.growth, tuning.widest_weave)

    def _dive_in_a_part(self, way: _Way) -> None:
        """The part grows while the relaxation sees no gain in it, and shrinks if the dive fails or takes too long."""
        tuning, budget, roster = self._tuning, self._budget, self._roster
        days = min(max(way.days, round(way.size / self._workers)), self._days)
        part = choose_part(roster, self._relaxed, self._pricer, workers=max(round(way.size / days), 2), days=days)
        work = max(tuning.part_seconds, tuning.part_share * budget.effort)
        began, cutoff = budget.spent, self._cutoff()
        relaxation = self._relaxation_of(part)
        mix = relaxation.improve(Stop(self._grain / 2, rounds=tuning.part_rounds, work=work, hopeless=cutoff))
        if mix.cost >= cutoff:
            way.size = min(way.size * tuning.growth, roster.lines.size)
        else:
            # A roster of equal cost is taken too, as it opens other doors.
            slack = max(self._grain / 2, (cutoff - mix.cost) * tuning.slack_of_margin)
            dive = Dive(relaxation, self._pricer, slack=slack, cutoff=cutoff + self._grain)
            part.offer(roster, dive.run(mix, min(_WORK_FOR_A_DIVE * work, budget.left)).heaviest_lines())
            if roster.cost >= cutoff:
                way.size /= tuning.shrinkage
        if budget.spent - began > work:
            way.size /= tuning.growth

    def _relaxation_of(self, part: Part) -> Relaxation:
        """It starts from the prices and lines of the whole roster's."""
        if not self._relaxed:
            return Relaxation(part, self._pricer)
        relaxation = Relaxation(part, self._pricer, self._relaxed.row_prices[part.rows])
        pool = self._relaxed.pool.only(np.isin(self._relaxed.pool.owners, part.workers))
        relaxation.add_lines(np.searchsorted(part.workers, pool.owners).tolist(), list(pool.lines[:, part.days]))
        return relaxation
