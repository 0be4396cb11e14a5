"""Turn a mix of lines into a roster, by fixing the cells that it is surest of and generating lines again."""

import math
from typing import NamedTuple

import numpy as np

from .arrays import Flags, Floats
from .master import Mix, OutOfWork
from .relaxation import Relaxation, Stop
from .tuning import Budget, Tuning

_WHOLE = 1 - 1e-5


class _Fixing(NamedTuple):
    worker: int
    day: int
    choice: int


class Dive:
    def __init__(self, relaxation: Relaxation, tuning: Tuning, budget: Budget, random: np.random.Generator) -> None:
        self._relaxation = relaxation
        self._tuning = tuning
        self._budget = budget
        self._random = random

    def run(self, mix: Mix, *, work: float, slack: float, cutoff: float) -> Mix:
        """The last mix, which is whole unless the work ran out or it could not get under `cutoff`."""
        tuning, budget = self._tuning, self._budget
        self._slack, self._cutoff = slack, cutoff
        self._retries = tuning.retries
        began = budget.spent
        share = tuning.fix_share
        try:
            while mix.shares.min() < _WHOLE and mix.cost < cutoff:
                self._settle_whole_lines(mix)
                mix = self._step(mix, self._surest_cells(mix, share), patient=share == tuning.fix_share)
                # Fix more at a time as the work runs out.
                used = (budget.spent - began) / max(work, 1e-9)
                share = min(tuning.fix_share * max(1, 1 + tuning.hurry * (used - 0.4)), 0.5)
                if tuning.verbose > 1:
                    print(f"  {budget.spent:.2f} {mix.cost:.1f} {len(mix.shares)} {share:.2f} {self._retries}")
        except OutOfWork:
            pass
        return mix

    def _settle_whole_lines(self, mix: Mix) -> None:
        """Among many workers, a fraction would only pass from one to the next. A few spare ones are enough."""
        allowed = self._relaxation.allowed.copy()
        is_free = allowed.sum(axis=(1, 2)) > allowed.shape[1]
        whole = np.flatnonzero((mix.shares > _WHOLE) & is_free[mix.pool.owners])
        settled = mix.pool.only(self._random.permutation(whole)[self._tuning.spare :])
        if len(settled.owners):
            allowed[settled.owners] = settled.lines[:, :, None] == np.arange(allowed.shape[2])
            self._relaxation.allow(allowed, mix.pool)

    def _step(self, mix: Mix, fixings: list[_Fixing], patient: bool) -> Mix:
        """Fix these cells. If that is dear, fix fewer, and in the end bar the first if that is cheaper."""
        before = self._relaxation.allowed
        tolerable = mix.cost + max(min(self._tuning.tolerable_rise * (self._cutoff - mix.cost), self._tuning.rise_share * abs(mix.cost)), self._slack)
        while True:
            allowed = before.copy()
            for worker, day, choice in fixings:
                allowed[worker, day] = False
                allowed[worker, day, choice] = True
            fixed = self._solved(allowed, mix, tolerable)
            if fixed.cost < min(tolerable, self._cutoff) or not (patient and self._retries):
                return fixed
            self._retries -= 1
            if len(fixings) == 1:
                break
            fixings = fixings[: math.ceil(len(fixings) / 3)]
        without = before.copy()
        without[fixings[0]] = False
        barred = self._solved(without, mix, tolerable)
        if barred.cost < fixed.cost:
            return barred
        self._relaxation.allow(allowed, fixed.pool)
        return fixed

    def _solved(self, allowed: Flags, mix: Mix, tolerable: float) -> Mix:
        relaxation, tuning = self._relaxation, self._tuning
        relaxation.allow(allowed, mix.pool)
        after = relaxation.improve(Stop(rounds=tuning.step_rounds, slack=self._slack, hopeless=self._cutoff, enough=mix.cost + self._slack))
        if after.cost >= min(tolerable, self._cutoff):
            after = relaxation.improve(Stop(rounds=tuning.more_rounds, slack=self._slack, hopeless=tolerable, enough=tolerable))
        return after

    def _surest_cells(self, mix: Mix, share: float) -> list[_Fixing]:
        """This share of the cells in doubt, such that each worker keeps a line of the mix."""
        pool = mix.pool
        shares = cell_shares(mix, self._relaxation.allowed.shape)
        surest = shares.max(axis=2)
        workers, days = (surest < _WHOLE).nonzero()
        sureness = surest[workers, days] + self._tuning.noise * self._random.random(len(days))
        order = np.argsort(-sureness, kind="stable")[: math.ceil(share * len(days))]
        left = mix.shares.copy()
        fixings = []
        for worker, day in zip(workers[order].tolist(), days[order].tolist(), strict=True):
            choice = int(shares[worker, day].argmax())
            own = pool.owners == worker
            agrees = pool.lines[:, day] == choice
            if left[own & agrees].sum() >= left[own].sum() / 2 or left[own].sum() > _WHOLE:
                left[own & ~agrees] = 0
                fixings.append(_Fixing(worker, day, choice))
        return fixings


def cell_shares(mix: Mix, shape: tuple[int, ...]) -> Floats:
    """By worker, day and choice."""
    shares = np.zeros(shape)
    np.add.at(shares, (mix.pool.owners[:, None], np.arange(shape[1]), mix.pool.lines), mix.shares[:, None])
    return shares
