"""Requests marked Must: as many as can hold together become rules for the engine."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.row import Row
from ...optimize.rostering.engine import best_line
from ...optimize.rostering.problem import DAY_OFF, Amount, Comforts, Problem, Ramp, Worker
from .short_stretches import ShortStretches
from .site import Site
from .tasks import Tasks

# Where two clash, keeping someone from a shift is safer than putting them on it.
_WEIGHT_FOR_A_SHIFT, _WEIGHT_AGAINST = 10, 1000
# In the next period, which has its own build.
_WEIGHT_AHEAD = 1


class _Must(NamedTuple):
    # Of the line.
    day: int
    # By task.
    is_broken_by: NDArray[np.bool_]
    weight: int


def with_musts(problem: Problem, worker: Worker, tasks: Tasks, row: Row, stretches: ShortStretches) -> Worker:
    """The worker with every task barred that would break one of the requests that are kept."""
    musts = _musts(tasks.site, row, codes=[tasks.code(number) for number in range(len(problem.tasks))])
    if not musts:
        return worker
    unmet = np.where(np.isfinite(worker.prices), 0.0, np.inf)
    for must in musts:
        unmet[must.day, must.is_broken_by] += must.weight
    line = best_line(problem, stretches.excused(_rules_alone(worker, unmet)))

    prices = worker.prices.copy()
    for must in musts:
        is_met = not must.is_broken_by[line[must.day]]
        a_day_off_would_do = not must.is_broken_by[DAY_OFF]
        if is_met or a_day_off_would_do:
            prices[must.day, must.is_broken_by] = np.inf
    return replace(worker, prices=prices)


def _musts(site: Site, row: Row, codes: list[str]) -> list[_Must]:
    """Those on free days. `codes` are by task."""
    found = []
    for request in site.person(row).terms.requests:
        day, wish = site.period.day_of(request.on), request.wish
        if request.must and site.is_free(row, day):
            weight = _WEIGHT_FOR_A_SHIFT if wish.is_for_a_shift else _WEIGHT_AGAINST
            is_broken_by = np.array([not wish.is_met_by(code) for code in codes])
            found.append(_Must(day - site.first_day, is_broken_by, weight if day in site.open_days else _WEIGHT_AHEAD))
    return found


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
