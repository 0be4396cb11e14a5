"""Roster named people. docs/engine.md describes the method."""

import math

import numpy as np

from ..solver import Deadline
from .arrays import Integers
from .cover import cover_of
from .first_lines import first_lines
from .line_model import LineModel
from .pricing import Pricer
from .problem import Answer, Line, Problem, Worker
from .roster import Roster
from .scoring import cost
from .search import Search
from .tuning import TUNING, Budget, Tuning


def solve(problem: Problem, deadline: Deadline, effort: float, tuning: Tuning = TUNING) -> Answer:
    """The best roster found with `effort`, which is counted work of about that many seconds on one core."""
    if not problem.workers:
        return Answer(lines=(), cost=cost(problem, ()), bound=cost(problem, ()))
    budget = Budget(effort, deadline)
    pricer = Pricer(tuning, budget)
    models, first = first_lines(problem, problem.workers, pricer, slack=math.inf)
    roster = Roster(cover_of(problem), models, first)
    search = Search(roster, pricer, problem.first_weekday, _grain(roster))
    search.run()
    lines = tuple(_tasks(model, line) for model, line in zip(models, roster.lines, strict=True))
    return Answer(lines=lines, cost=cost(problem, lines), bound=search.bound, cut_short=budget.cut_short)


def best_line(problem: Problem, worker: Worker) -> Line:
    """The cheapest legal line of one worker, whatever the cover. With none legal, the one that breaks least."""
    pricer = Pricer(TUNING, Budget(math.inf, Deadline(math.inf)))
    (model,), (line,) = first_lines(problem, [worker], pricer, slack=0.0)
    return _tasks(model, line)


def _grain(roster: Roster) -> float:
    """The least gain worth looking for: 1 where every price is whole."""
    prices = [roster.cover.prices]
    for model in roster.models:
        prices += [model.prices, model.automaton.prices, *model.total_prices]
    return 1.0 if all((own == own.round()).all() for own in prices) else 0.01


def _tasks(model: LineModel, line: Integers) -> Line:
    return tuple(model.tasks[line].tolist())
