"""Requests marked Must: as many as can hold together become rules for the engine."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...model.row import Row
from ...optimize.rostering.engine import best_line
from ...optimize.rostering.problem import DAY_OFF, Amount, Comforts, Problem, Ramp, Worker
from .site import Site
from .tasks import Tasks

# Where two clash, keeping someone from a shift is safer than putting them on it.
_WEIGHT_FOR_A_SHIFT, _WEIGHT_AGAINST = 10, 1000
# In the next period, which has its own build.
_WEIGHT_AHEAD = 1


def with_musts(problem: Problem, worker: Worker, site: Site, tasks: Tasks, row: Row) -> Worker:
    """The worker with every task barred that would break one of the requests that are kept."""
    requests = site.person(row).terms.requests
    dated = [(site.period.day_of(request.on), request.wish) for request in requests if request.must]
    musts = [(day - site.first_day, wish) for day, wish in dated if day in site.days and site.is_free(row, day)]
    if not musts:
        return worker
    codes = [tasks.code(number) for number in range(len(problem.tasks))]
    breaking = [np.array([not wish.is_met_by(code) for code in codes]) for _, wish in musts]
    unmet = np.where(np.isfinite(worker.prices), 0.0, np.inf)
    for (day, wish), breaks in zip(musts, breaking, strict=True):
        weight = _WEIGHT_FOR_A_SHIFT if wish.is_for_a_shift else _WEIGHT_AGAINST
        unmet[day, breaks] += weight if day < len(site.open_days) else _WEIGHT_AHEAD
    line = best_line(problem, _rules_alone(worker, unmet))

    prices = worker.prices.copy()
    for (day, _), breaks in zip(musts, breaking, strict=True):
        if not breaks[line[day]] or not breaks[DAY_OFF]:
            prices[day, breaks] = np.inf
    return replace(worker, prices=prices)


def _rules_alone(worker: Worker, prices: NDArray[np.float64]) -> Worker:
    return replace(
        worker,
        prices=prices,
        comforts=Comforts(),
        minutes=Amount(most=worker.minutes.most),
        weekends=Amount(),
        tallies=tuple(replace(tally, amount=Amount(most=tally.amount.most)) for tally in worker.tallies),
        weekly=Ramp(),
        start=None,
    )
