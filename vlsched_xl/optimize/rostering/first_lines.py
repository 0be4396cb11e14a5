"""A line for each worker alone: a legal one where there is any, and else the one that breaks least."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Integers
from .line_model import BREACH_PRICE, LineModel, model_of
from .pricing import TOLERANCE, Pricer
from .problem import Problem, Worker


@dataclass
class Alone:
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
    _search([searches[number] for number in stuck], pricer, min(slack, BREACH_PRICE / 1000))
    models, lines = [], []
    for number, alone in enumerate(searches):
        assert alone.line is not None
        lines.append(alone.line)
        models.append(_excused(problem, workers[number], alone.model, alone.line) if number in stuck else alone.model)
    return models, lines


def _begun(worker: Worker, model: LineModel) -> Alone:
    alone = Alone(model)
    if worker.start is not None and set(worker.start) <= set(model.tasks.tolist()):
        alone.offer(np.searchsorted(model.tasks, worker.start))
    return alone


def _search(searches: list[Alone], pricer: Pricer, slack: float) -> None:
    for room, width in pricer.tuning.tries_alone:
        searches = [alone for alone in searches if _is_open(alone, slack)]
        workers = [pricer.prepare(alone.model, room) for alone in searches]
        cutoffs = np.array([alone.cost for alone in searches]) - TOLERANCE / 2
        for alone, found in zip(searches, pricer.search(workers, None, cutoffs, width=width), strict=True):
            alone.bound = max(alone.bound, found.bound)
            if len(found.lines):
                alone.offer(found.lines[0])


def _is_open(alone: Alone, slack: float) -> bool:
    if alone.line is None:
        return alone.bound < np.inf
    return alone.cost - alone.bound > slack + TOLERANCE


def _excused(problem: Problem, worker: Worker, model: LineModel, line: Integers) -> LineModel:
    """Take off the price of the breaches that cannot be helped, so that only further ones cost anything."""
    forced = model.cost(line) - model_of(problem, worker, breach_price=0).cost(line)
    model.multipliers[:] = 0
    return replace(model, end_prices=model.end_prices - forced)
