"""The one adapter to HiGHS.

A program that is solved once is written in PuLP, and handed to `solve` or `round_off`. `Program` is for
the searches, which change a model and solve it again thousands of times from the basis that they have.

Searches stop after a set amount of work, so the same input gives the same answer. The clock only
cuts them short at the user's Time limit.
"""

import math
import time
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp
from numpy.typing import NDArray

from ..model.errors import SolverError

INFINITY = highspy.kHighsInf
# A solve that must give an answer gets this long, even after the Time limit.
_GRACE_SECONDS = 2.0
_USUAL_NODES = 2000
_MOST_ROUNDINGS, _ROUNDINGS_WHEN_LATE = 20, 6
_OPTIONS = {"output_flag": False, "threads": 1, "random_seed": 0, "mip_heuristic_run_feasibility_jump": False}
# Presolve, scaling and steepest-edge weights all cost more than the few pivots of a warm start.
_WARM_STARTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
# For a second try. HiGHS refuses any other thread count than the process first used, unless it is 0.
_AFTER_A_FAILURE = {"threads": 0, "presolve": "on", "simplex_scale_strategy": 2}

_Status = highspy.HighsModelStatus
# The statuses that say something about the program. All others are the solver's own failures.
_ANSWERS = (
    _Status.kOptimal,
    _Status.kInfeasible,
    _Status.kUnboundedOrInfeasible,
    _Status.kObjectiveBound,
    _Status.kModelEmpty,
    _Status.kTimeLimit,
    _Status.kSolutionLimit,
)


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    def part(self, share: float) -> "Deadline":
        """A deadline that leaves the rest of the time to later steps."""
        return Deadline(self.remaining * share)


@dataclass(frozen=True)
class Outcome:
    """The objective is infinite where no solution was found."""

    objective: float
    bound: float

    @property
    def found(self) -> bool:
        return math.isfinite(self.objective)

    @property
    def optimal(self) -> bool:
        return self.found and self.objective - self.bound <= 1e-6 * max(1.0, abs(self.objective))


def _set(highs: Any, options: Mapping[str, object]) -> None:
    for name, value in options.items():
        highs.setOptionValue(name, value)


def _run(highs: Any) -> Any:
    """Solve, and return the status. A failure is tried once more from scratch, and is never taken for an answer."""
    if highs.run() == highspy.HighsStatus.kError or highs.getModelStatus() not in _ANSWERS:
        usual = {name: highs.getOptionValue(name)[1] for name in _AFTER_A_FAILURE if name != "threads"}
        highs.clearSolver()
        _set(highs, _AFTER_A_FAILURE)
        failed = highs.run() == highspy.HighsStatus.kError
        if failed or highs.getModelStatus() not in _ANSWERS:
            status = highs.modelStatusToString(highs.getModelStatus())
            raise SolverError(
                f'The solver HiGHS failed (status "{status}"), so nothing was written. A schedule may well be '
                "possible: run the command again, and report this if it stays."
            )
        _set(highs, usual)
    return highs.getModelStatus()


def _branch_and_bound(highs: Any, deadline: Deadline, nodes: int, gap: float) -> Outcome:
    seconds = max(deadline.remaining, _GRACE_SECONDS)
    _set(highs, _OPTIONS | {"mip_max_nodes": nodes, "mip_rel_gap": gap, "time_limit": seconds})
    _run(highs)
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    return Outcome(objective=info.objective_function_value if feasible else math.inf, bound=info.mip_dual_bound)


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
    outcome = _branch_and_bound(highs, deadline, nodes, gap)
    _store(problem, highs.getSolution().col_value, outcome.found)
    return outcome


def round_off(problem: pulp.LpProblem, *groups: Iterable[pulp.LpVariable]) -> Outcome:
    """Minimise with fractions, then round each group of variables in turn. For programs that are nearly whole."""
    program = Program(_loaded(problem, whole=False))
    bound = program.relax()
    objective = program.dive(*([variable.index for variable in group] for group in groups))
    _store(problem, program.values, math.isfinite(objective))
    return Outcome(objective=objective, bound=bound)


def total(terms: Iterable[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
    """The sum of variables times their coefficients; each variable at most once. Far quicker than `lpSum`."""
    return pulp.LpAffineExpression(terms)


def sum_of(variables: Iterable[pulp.LpVariable]) -> pulp.LpAffineExpression:
    """Like `total`, with every coefficient 1."""
    return total((variable, 1) for variable in variables)


class _Column(NamedTuple):
    cost: float
    low: float
    high: float
    rows: Mapping[int, float]


class Program:
    """A linear program to minimise. Its rows are declared first, and each column says which it enters."""

    def __init__(self, highs: Any = None) -> None:
        self._highs = highs or highspy.Highs()
        _set(self._highs, _OPTIONS | _WARM_STARTS)
        self._rows = self._highs.getNumRow()
        self.size = self._highs.getNumCol()
        self._new_rows: list[tuple[float, float]] = []
        self._new_columns: list[_Column] = []
        self._values: NDArray[np.float64] | None = None

    def between(self, low: float, high: float) -> int:
        """Add a row whose sum must lie in this range."""
        self._new_rows.append((low, high))
        self._rows += 1
        return int(self._rows - 1)

    def at_least(self, low: float) -> int:
        """Add a row with a lower limit."""
        return self.between(low, INFINITY)

    def at_most(self, high: float) -> int:
        """Add a row with an upper limit."""
        return self.between(-INFINITY, high)

    def balanced(self) -> int:
        """Add a row in which what is put in equals what is taken out."""
        return self.between(0, 0)

    def column(self, cost: float, rows: Mapping[int, float], low: float = 0, high: float = INFINITY) -> int:
        """Add a variable, with its coefficient in each row."""
        self._new_columns.append(_Column(cost, low, high, rows))
        self.size += 1
        return int(self.size - 1)

    def _flush(self) -> None:
        if self._new_rows:
            low, high = np.array(self._new_rows, dtype=float).T.copy()
            self._highs.addRows(len(low), low, high, 0, np.zeros(len(low), np.int32), [], [])
        if new := self._new_columns:
            cost, low, high = np.array([(column.cost, column.low, column.high) for column in new], float).T.copy()
            starts = np.cumsum([0, *(len(column.rows) for column in new[:-1])], dtype=np.int32)
            rows = np.array([row for column in new for row in column.rows], dtype=np.int32)
            values = np.array([value for column in new for value in column.rows.values()], dtype=float)
            self._highs.addCols(len(new), cost, low, high, len(rows), starts, rows, values)
        self._new_rows, self._new_columns = [], []

    def limit(self, columns: Sequence[int], low: float, high: float) -> None:
        """Change the range of some variables."""
        self._flush()
        count = len(columns)
        indices = np.array(columns, dtype=np.int32)
        self._highs.changeColsBounds(count, indices, np.full(count, float(low)), np.full(count, float(high)))

    def limit_row(self, row: int, low: float, high: float) -> None:
        """Change the range of a row."""
        self._flush()
        self._highs.changeRowBounds(row, low, high)

    def minimise_sum(self, columns: Sequence[int]) -> None:
        """Replace the objective."""
        self._flush()
        costs = np.zeros(self.size)
        costs[list(columns)] = 1
        self._highs.changeColsCost(self.size, np.arange(self.size, dtype=np.int32), costs)

    def scale_costs(self, factors: NDArray[np.float64]) -> None:
        """Multiply each column's cost by its factor."""
        self._flush()
        costs = np.array(self._highs.getLp().col_cost_) * factors
        self._highs.changeColsCost(self.size, np.arange(self.size, dtype=np.int32), costs)

    def relax(self, cutoff: float = INFINITY) -> float:
        """The optimum with fractions allowed; infinity if there is none, or none below `cutoff`."""
        self._flush()
        self._highs.setOptionValue("objective_bound", cutoff)
        self._values = None
        if _run(self._highs) != _Status.kOptimal:
            return math.inf
        return float(self._highs.getObjectiveValue())

    def dive(self, *groups: Sequence[int], deadline: Deadline | None = None) -> float:
        """Round each group of columns in turn, one at a time and the cheaper way. Quick, but no proof.

        Where no whole solution is left, columns with no upper limit can push each other up for ever. So each is
        rounded only so often, and less often once the deadline has passed.
        """
        columns = [np.array(group, dtype=int) for group in groups]
        times_rounded: Counter[int] = Counter()
        objective = self.relax()
        while math.isfinite(objective) and (column := self._next_to_round(columns)) is not None:
            times_rounded[column] += 1
            if times_rounded[column] > (_ROUNDINGS_WHEN_LATE if deadline and deadline.passed else _MOST_ROUNDINGS):
                return math.inf
            objective = self._round(column, objective)
        return objective

    def _next_to_round(self, groups: Sequence[NDArray[np.int_]]) -> int | None:
        """In the first group that has fractions, the column with the largest."""
        for group in groups:
            distance_from_whole = np.abs((self.values[group] + 0.5) % 1 - 0.5)
            fractional = group[distance_from_whole > 1e-5]
            if len(fractional):
                return int(fractional[np.argmax(self.values[fractional] % 1)])
        return None

    def _round(self, column: int, objective: float) -> float:
        below = math.floor(self.values[column])
        _, _, low, high, _ = self._highs.getCol(column)
        self.limit([column], below + 1, high)
        up = self.relax()
        if up <= objective + 0.01:
            return up
        self.limit([column], low, below)
        down = self.relax(cutoff=up)
        if down < up:
            return down
        self.limit([column], below + 1, high)
        return self.relax()

    def copy(self) -> "Program":
        """One that can be rounded while this stays as it is."""
        self._flush()
        highs = highspy.Highs()
        _set(highs, _OPTIONS)
        highs.passModel(self._highs.getLp())
        if self._highs.getBasis().valid:
            highs.setBasis(self._highs.getBasis())
        return Program(highs)

    def solve(self, integers: Iterable[int], deadline: Deadline, nodes: int, gap: float = 0.0) -> Outcome:
        """Branch and bound on a copy, so that this program stays linear and keeps its basis."""
        self._flush()
        copy = highspy.Highs()
        _set(copy, _OPTIONS)
        copy.passModel(self._highs.getLp())
        indices = np.array(list(integers), dtype=np.int32)
        copy.changeColsIntegrality(len(indices), indices, np.ones(len(indices), dtype=np.uint8))
        outcome = _branch_and_bound(copy, deadline, nodes, gap)
        self._values = np.array(copy.getSolution().col_value)
        return outcome

    @property
    def values(self) -> NDArray[np.float64]:
        if self._values is None:
            self._values = np.array(self._highs.getSolution().col_value)
        return self._values

    @property
    def duals(self) -> NDArray[np.float64]:
        return np.array(self._highs.getSolution().row_dual)

    @property
    def reduced_costs(self) -> NDArray[np.float64]:
        return np.array(self._highs.getSolution().col_dual)


class Columns(NamedTuple):
    """Many variables at once. Their entries are listed in order of column."""

    costs: NDArray[np.float64]
    low: NDArray[np.float64]
    high: NDArray[np.float64]
    entry_columns: NDArray[np.integer[Any]]
    entry_rows: NDArray[np.integer[Any]]
    entry_values: NDArray[np.float64]


class Vertex(NamedTuple):
    objective: float
    values: NDArray[np.float64]
    duals: NDArray[np.float64]
    # What it took: each pivot takes time in proportion to the entries of the program.
    pivots: int
    entries: int


class GrowingProgram:
    """A linear program of equations, for column generation: columns come and go, and the basis stays."""

    _DUAL, _PRIMAL = 1, 4

    def __init__(self, sums: NDArray[np.float64]) -> None:
        self._highs = highspy.Highs()
        _set(self._highs, _OPTIONS | _WARM_STARTS)
        self._highs.addRows(len(sums), sums, sums, 0, np.zeros(len(sums), np.int32), [], [])
        self._feasible = False

    def add(self, new: Columns) -> None:
        """They are numbered on from the last."""
        count = len(new.costs)
        starts = np.searchsorted(new.entry_columns, np.arange(count)).astype(np.int32)
        rows = new.entry_rows.astype(np.int32)
        self._highs.addCols(count, new.costs, new.low, new.high, len(rows), starts, rows, new.entry_values)

    def remove(self, columns: NDArray[np.integer[Any]]) -> None:
        """The later ones move up. The basis stays only if none of these is in it."""
        self._highs.deleteCols(len(columns), columns.astype(np.int32))

    def switch(self, columns: NDArray[np.integer[Any]], on: bool) -> None:
        """Hold these variables at 0, or let them take any positive value."""
        count = len(columns)
        high = np.full(count, INFINITY if on else 0.0)
        self._highs.changeColsBounds(count, columns.astype(np.int32), np.zeros(count), high)
        self._feasible = self._feasible and on

    def basic(self) -> NDArray[np.int32]:
        """The columns in the basis."""
        _, variables = self._highs.getBasicVariables()
        return variables[variables >= 0]

    def solve(self, deadline: Deadline) -> Vertex | None:
        """The optimum, unless there is none, the deadline comes first or HiGHS fails. Its callers have a fallback."""
        # New columns leave the last vertex feasible, which suits the primal method; new limits suit the dual.
        self._highs.setOptionValue("simplex_strategy", self._PRIMAL if self._feasible else self._DUAL)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        try:
            self._feasible = _run(self._highs) == _Status.kOptimal
        except SolverError:
            self._feasible = False
        if not self._feasible:
            return None
        solution = self._highs.getSolution()
        return Vertex(
            objective=self._highs.getObjectiveValue(),
            values=np.array(solution.col_value),
            duals=np.array(solution.row_dual),
            pivots=self._highs.getInfoValue("simplex_iteration_count")[1],
            entries=self._highs.getNumNz(),
        )
