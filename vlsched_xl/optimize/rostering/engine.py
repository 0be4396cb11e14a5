"""Roster named people. docs/engine.md describes the method."""

import math

import numpy as np

from ..solver import Deadline
from .arrays import Integers
from .cover import Cover
from .first_lines import first_lines
from .line_model import LineModel
from .pricing import TOLERANCE, Pricer
from .problem import Answer, Line, Problem, Worker
from .roster import Roster
from .scoring import cost
from .tuning import TUNING, Budget


def solve(problem: Problem, deadline: Deadline, effort: float) -> Answer:
    """The best roster found with `effort`, which is counted work of about that many seconds on one core."""
    if not problem.workers:
        return Answer(lines=(), cost=cost(problem, ()), bound=cost(problem, ()))
    budget = Budget(effort, deadline)
    pricer = Pricer(TUNING, budget)
    models, first = first_lines(problem, problem.workers, pricer, slack=math.inf)
    roster = Roster(Cover(problem), models, first)
    workers = [pricer.prepare(model) for model in models]
    before = math.inf
    while roster.cost < before - TOLERANCE:
        before = roster.cost
        for number, marks in enumerate(workers):
            if not budget.left:
                break
            prices = roster.marginal_prices(number)
            cutoff = roster.line_costs[number] + prices[roster.cells(number)].sum() - TOLERANCE
            (found,) = pricer.search([marks], prices, np.array([cutoff]), width=64)
            if len(found.lines):
                roster.put(number, found.lines[0])
    lines = tuple(_tasks(model, line) for model, line in zip(models, roster.lines, strict=True))
    return Answer(lines=lines, cost=cost(problem, lines), bound=-math.inf, cut_short=budget.cut_short)


def best_line(problem: Problem, worker: Worker) -> Line:
    """The cheapest legal line of one worker, whatever the cover. With none legal, the one that breaks least."""
    pricer = Pricer(TUNING, Budget(math.inf, Deadline(math.inf)))
    (model,), (line,) = first_lines(problem, [worker], pricer, slack=0.0)
    return _tasks(model, line)


def _tasks(model: LineModel, line: Integers) -> Line:
    return tuple(model.tasks[line].tolist())
