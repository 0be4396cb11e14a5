"""A line for each worker alone: a legal one where there is any, and else the one that breaks least."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Integers
from .line_model import BREACH_PRICE, LineModel, model_of
from .pricing import Pricer
from .problem import Problem, Worker
from .tuning import TOLERANCE, Try

# The layouts of a long period are large.
_AT_A_TIME = 50
# For a worker with no legal line, a breach that is smaller by less than this is not looked for.
_BREACH_SLACK = BREACH_PRICE / 1000
# The room of a try is for a period of so many days.
_USUAL_DAYS = 28


@dataclass
class _Alone:
    """The search for one worker's line, as far as it has got."""

    model: LineModel
    line: Integers | None = None
    cost: float = np.inf
    bound: float = -np.inf

    def offer(self, line: Integers) -> None:
        """Keep this line if it is the best so far."""
        if (cost := self.model.cost(line)) < self.cost:
            self.line, self.cost = line, cost


def first_lines(
    problem: Problem, workers: Sequence[Worker], pricer: Pricer, slack: float
) -> tuple[list[LineModel], list[Integers]]:
    """The search for a worker's line ends once none can be cheaper by more than `slack`."""
    searches = [_begun(worker, model_of(problem, worker)) for worker in workers]
    _search(searches, pricer, slack)
    stuck = [number for number, alone in enumerate(searches) if alone.line is None]
    for number in stuck:
        searches[number] = _begun(workers[number], model_of(problem, workers[number], BREACH_PRICE))
    _search([searches[number] for number in stuck], pricer, min(slack, _BREACH_SLACK))
    models, lines = [], []
    for number, alone in enumerate(searches):
        assert alone.line is not None
        lines.append(alone.line)
        models.append(_excused(problem, workers[number], alone.model, alone.line) if number in stuck else alone.model)
    return models, lines


def _begun(worker: Worker, model: LineModel) -> _Alone:
    alone = _Alone(model)
    if worker.start is not None and set(worker.start) <= set(model.tasks.tolist()):
        alone.offer(np.searchsorted(model.tasks, worker.start))
    return alone


def _search(searches: list[_Alone], pricer: Pricer, slack: float) -> None:
    for attempt in pricer.tuning.tries_alone:
        searches = [alone for alone in searches if _is_open(alone, slack)]
        chosen = [alone for alone in searches if alone.line is None or not attempt.eager]
        for first in range(0, len(chosen), _AT_A_TIME):
            _try(chosen[first : first + _AT_A_TIME], attempt, pricer)


def _try(searches: list[_Alone], attempt: Try, pricer: Pricer) -> None:
    workers = []
    for alone in searches:
        model = _eager(alone.model) if attempt.eager else alone.model
        if model is alone.model:
            workers.append(pricer.prepare(model, attempt.room))
        else:
            # It needs no guide to its minutes, but must spend its weekends well. Both they and the days grow.
            room = min(attempt.room * max(model.days / _USUAL_DAYS, 1) ** 2, pricer.tuning.most_room)
            workers.append(pricer.prepare(model, room, skip_first=True))
    cutoffs = np.array([alone.cost for alone in searches]) - TOLERANCE / 2
    for alone, found in zip(searches, pricer.search(workers, None, cutoffs, width=attempt.width), strict=True):
        if not attempt.eager or found.bound == np.inf:
            alone.bound = max(alone.bound, found.bound)
        if len(found.lines):
            alone.offer(found.lines[0])


def _eager(model: LineModel) -> LineModel:
    """With multipliers that outweigh the prices, for the counters that have a least total."""
    has_least = np.array([prices[0] == np.inf for prices in model.total_prices], dtype=bool)
    if not has_least.any():
        return model
    weight = 10 * (1 + np.ptp(model.prices[np.isfinite(model.prices)]))
    largest_steps = np.maximum(model.steps.max(axis=(1, 2, 3)), 1)
    slopes = weight / largest_steps * has_least
    # Past the least total, more is no better. That leaves room to finish a run.
    total_prices = [
        prices + 2 * slope * np.arange(len(prices)) for prices, slope in zip(model.total_prices, slopes, strict=True)
    ]
    return replace(model, total_prices=tuple(total_prices), multipliers=np.where(has_least, -slopes, weight / 100))


def _is_open(alone: _Alone, slack: float) -> bool:
    if alone.line is None:
        return alone.bound < np.inf
    return alone.cost - alone.bound > slack + TOLERANCE


def _excused(problem: Problem, worker: Worker, lenient: LineModel, line: Integers) -> LineModel:
    """A model in which the breaches of this line are free, and no line may break more."""
    unpriced = model_of(problem, worker, breach_price=0)
    total_prices = []
    for with_breaches, without, total in zip(
        lenient.total_prices, unpriced.total_prices, lenient.totals(line), strict=True
    ):
        breaches = with_breaches - without
        total_prices.append(np.where(breaches > breaches[total] + 1, np.inf, without))
    strict = replace(model_of(problem, worker), total_prices=tuple(total_prices))
    if strict.cost(line) < np.inf:
        return strict
    model = replace(strict, automaton=lenient.automaton, end_prices=lenient.end_prices)
    forced = round((model.cost(line) - unpriced.cost(line)) / BREACH_PRICE) * BREACH_PRICE
    return replace(model, end_prices=model.end_prices - forced)
