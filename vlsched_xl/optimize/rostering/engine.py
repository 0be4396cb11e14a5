"""Roster named people. docs/engine.md describes the method."""

import math

from ..deadline import Deadline
from .arrays import Integers
from .budget import Budget
from .first_lines import first_lines
from .line_model import LineModel
from .pricing import Pricer
from .problem import Answer, Line, Problem, Worker
from .roster import Roster
from .scoring import cost
from .search import Search
from .tuning import TUNING, Tuning


def solve(problem: Problem, deadline: Deadline, effort: float, tuning: Tuning = TUNING) -> Answer:
    """The best roster found with `effort`, which is counted work of about that many seconds on one core.

    The same problem and effort give the same roster, unless the deadline cuts the search short. The first legal lines
    are found whatever the time.
    """
    if not problem.workers:
        of_nobody = cost(problem, ())
        return Answer(lines=(), cost=of_nobody, bound=of_nobody)
    budget = Budget(effort, deadline, tuning.grace)
    pricer = Pricer(tuning, budget)
    models, first = first_lines(problem, problem.workers, pricer, slack=math.inf)
    roster = Roster(problem, models, first)
    search = Search(roster, pricer)
    search.run()
    lines = tuple(_tasks(model, line) for model, line in zip(models, roster.lines, strict=True))
    total = cost(problem, lines)
    return Answer(lines=lines, cost=total, bound=min(search.bound, total), cut_short=budget.cut_short)


def best_line(problem: Problem, worker: Worker) -> Line:
    """The cheapest legal line of one worker, whatever the cover. With none legal, the one that breaks least."""
    pricer = Pricer(TUNING, Budget(math.inf, Deadline(math.inf)))
    (model,), (line,) = first_lines(problem, [worker], pricer, slack=0.0)
    return _tasks(model, line)


def _tasks(model: LineModel, line: Integers) -> Line:
    return tuple(model.tasks[line].tolist())
