"""Turn a mix of lines into a roster, by fixing the cells that it is surest of and generating lines again."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .arrays import Flags
from .budget import Stopped
from .pool import WHOLE, Mix
from .pricing import Pricer
from .relaxation import Relaxation, Stop

# However late it is, a step fixes no larger a share of the doubtful cells.
_MOST_FIXED = 0.5
# A step that was dear is tried again with so many times fewer cells.
_FEWER = 3


class _Fixing(NamedTuple):
    worker: int
    day: int
    choice: int


class Dive:
    """It takes a rise of `slack` for none, and gives up at `cutoff`."""

    def __init__(self, relaxation: Relaxation, pricer: Pricer, *, slack: float, cutoff: float) -> None:
        self._relaxation = relaxation
        self._tuning = pricer.tuning
        self._budget = pricer.budget
        self._random = pricer.random
        self._slack = slack
        self._cutoff = cutoff
        self._retries = pricer.tuning.retries

    def run(self, mix: Mix, work: float) -> Mix:
        """The last mix, which is whole unless the dive gave up or the budget ran out."""
        tuning, budget = self._tuning, self._budget
        began = budget.spent
        with suppress(Stopped):
            while mix.shares.min() < WHOLE and mix.cost < self._cutoff:
                lateness = max((budget.spent - began) / max(work, 1e-9) - tuning.calm_share, 0)
                share = tuning.rough_fix_share if self._relaxation.rough else tuning.fix_share
                share = min(share * (1 + tuning.hurry * lateness), _MOST_FIXED)
                self._settle_whole_lines(mix)
                mix = self._step(mix, self._surest_cells(mix, share), patient=not lateness)
        return mix

    def _settle_whole_lines(self, mix: Mix) -> None:
        """Among many workers, a fraction would only pass from one to the next. A few spare ones are enough."""
        allowed = self._relaxation.allowed.copy()
        is_free = self._relaxation.free_workers()
        whole = np.flatnonzero((mix.shares > WHOLE) & is_free[mix.pool.owners])
        settled = mix.pool.only(self._random.permutation(whole)[self._tuning.spare_workers :])
        if len(settled.owners):
            allowed[settled.owners] = settled.lines[:, :, None] == np.arange(allowed.shape[2])
            self._relaxation.allow(allowed, mix.pool)

    def _surest_cells(self, mix: Mix, share: float) -> list[_Fixing]:
        """This share of the cells in doubt, such that each worker keeps a line of the mix."""
        shares = mix.cell_shares(self._relaxation.allowed.shape)
        surest = shares.max(axis=2)
        workers, days = (surest < WHOLE).nonzero()
        sureness = surest[workers, days] + self._tuning.sureness_noise * self._random.random(len(days))
        order = np.argsort(-sureness, kind="stable")[: math.ceil(share * len(days))]
        left = mix.shares.copy()
        fixings = []
        for worker, day in zip(workers[order].tolist(), days[order].tolist(), strict=True):
            choice = int(shares[worker, day].argmax())
            own = mix.pool.owners == worker
            agrees = mix.pool.lines[:, day] == choice
            if left[own].sum() > WHOLE or left[own & agrees].sum() >= left[own].sum() / 2:
                left[own & ~agrees] = 0
                fixings.append(_Fixing(worker, day, choice))
        return fixings

    def _step(self, mix: Mix, fixings: list[_Fixing], patient: bool) -> Mix:
        """Fix these cells. If that is dear, go back and fix fewer, and in the end bar the first if that is cheaper."""
        if not fixings:
            # The mix has the same line twice.
            return mix._replace(pool=mix.pool.only(mix.heaviest()), shares=np.ones(len(self._relaxation.allowed)))
        before = self._relaxation.allowed
        rise = min(self._tuning.rise_of_margin * (self._cutoff - mix.cost), self._tuning.rise_of_cost * abs(mix.cost))
        tolerable = min(mix.cost + max(rise, self._slack), self._cutoff)
        while True:
            allowed = before.copy()
            for worker, day, choice in fixings:
                allowed[worker, day] = False
                allowed[worker, day, choice] = True
            if self._relaxation.rough:
                # Its costs are too vague to judge a step by.
                self._relaxation.allow(allowed, mix.pool)
                return self._relaxation.improve(Stop(self._slack, rounds=self._tuning.rough_rounds))
            fixed = self._solved(allowed, mix, tolerable)
            if fixed.cost < tolerable or not (patient and self._retries):
                return fixed
            self._retries -= 1
            if len(fixings) == 1:
                break
            fixings = fixings[: math.ceil(len(fixings) / _FEWER)]
        without = before.copy()
        without[fixings[0]] = False
        barred = self._solved(without, mix, tolerable)
        if barred.cost < fixed.cost:
            return barred
        self._relaxation.allow(allowed, fixed.pool)
        return fixed

    def _solved(self, allowed: Flags, mix: Mix, tolerable: float) -> Mix:
        relaxation, tuning, slack = self._relaxation, self._tuning, self._slack
        relaxation.allow(allowed, mix.pool)
        after = relaxation.improve(
            Stop(slack, rounds=tuning.step_rounds, hopeless=self._cutoff, enough=mix.cost + slack)
        )
        if after.cost < tolerable:
            return after
        return relaxation.improve(Stop(slack, rounds=tuning.more_rounds, hopeless=tolerable, enough=tolerable))
