"""A program that is solved once is written in PuLP, and handed to `solve` or `round_off`."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pulp
from numpy.typing import NDArray

from .deadline import Deadline
from .highs import Outcome, branch_and_bound
from .program import Program

_USUAL_NODES = 2000


def _loaded(problem: pulp.LpProblem, whole: bool) -> Any:
    """The problem in HiGHS. It is run here, as PuLP calls a time-out "Optimal" and cannot name a node limit."""
    solver = pulp.HiGHS(mip=whole, msg=False)
    solver.createAndConfigureSolver(problem)
    solver.buildSolverModel(problem)
    return problem.solverModel


def _store(problem: pulp.LpProblem, values: Sequence[float] | NDArray[np.float64], found: bool) -> None:
    for variable in problem.variables():
        variable.varValue = float(values[variable.index]) if found else 0.0


def solve(problem: pulp.LpProblem, deadline: Deadline, nodes: int = _USUAL_NODES, gap: float = 0.0) -> Outcome:
    """Minimise an integer program whose objective has no constant, by branch and bound."""
    highs = _loaded(problem, whole=True)
    outcome = branch_and_bound(highs, seconds=deadline.remaining, nodes=nodes, gap=gap)
    _store(problem, highs.getSolution().col_value, outcome.found)
    return outcome


def round_off(problem: pulp.LpProblem, *groups: Iterable[pulp.LpVariable], give_up: Deadline | None = None) -> Outcome:
    """Minimise with fractions, then round each group of variables in turn. For programs that are nearly whole."""
    program = Program(_loaded(problem, whole=False), give_up)
    bound = program.relax()
    columns = [[variable.index for variable in group] for group in groups]
    objective = program.dive(*columns)
    _store(problem, program.values, found=math.isfinite(objective))
    return Outcome(objective=objective, bound=bound)


def total(terms: Iterable[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
    """The sum of variables times their coefficients; each variable at most once. Far quicker than `lpSum`."""
    return pulp.LpAffineExpression(terms)


def sum_of(variables: Iterable[pulp.LpVariable]) -> pulp.LpAffineExpression:
    """Like `total`, with every coefficient 1."""
    return total((variable, 1) for variable in variables)
