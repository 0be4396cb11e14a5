"""The one adapter to HiGHS.

Shift counts are written in PuLP. The other models use `Program`, which is quicker to build and keeps
the solver's basis between solves, as the searches change a model and solve it again thousands of times.

Searches stop after a set amount of work, so the same input gives the same answer. The clock only
cuts them short at the user's Time limit.
"""

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import highspy
import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pulp

INFINITY = highspy.kHighsInf
# A solve that must give an answer gets this long, even after the Time limit.
_GRACE_SECONDS = 2.0
_PULP_NODES = 2000
_OPTIONS = {"output_flag": False, "threads": 1, "random_seed": 0, "mip_heuristic_run_feasibility_jump": False}

# Presolve, scaling and steepest-edge weights all cost more than the few pivots of a warm start.
_WARM_STARTS = {"presolve": "off", "simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}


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
    objective: float
    bound: float

    @property
    def found(self) -> bool:
        return math.isfinite(self.objective)

    @property
    def optimal(self) -> bool:
        return self.found and self.objective - self.bound <= 1e-6 * max(1.0, abs(self.objective))


def _outcome(highs: Any, integer: bool) -> Outcome:
    # PuLP calls a time-out with a solution "Optimal", so ask HiGHS itself.
    info = highs.getInfo()
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    objective = info.objective_function_value if feasible else math.inf
    if integer:
        return Outcome(objective, info.mip_dual_bound)
    return Outcome(objective, objective if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else 0)


def solve(problem: "pulp.LpProblem", deadline: Deadline) -> Outcome:
    """Minimise a PuLP problem whose objective has no constant."""
    import pulp  # not needed to check or refresh a schedule

    seconds = max(deadline.remaining, _GRACE_SECONDS)
    options = {name: value for name, value in _OPTIONS.items() if name != "threads"}
    solver = pulp.HiGHS(msg=False, threads=1, gapRel=0.0, timeLimit=seconds, mip_max_nodes=_PULP_NODES, **options)
    solver.createAndConfigureSolver(problem)
    solver.buildSolverModel(problem)
    solver.callSolver(problem)
    outcome = _outcome(problem.solverModel, bool(problem.isMIP()))
    # Read here because PuLP cannot name the status of a solve that stopped at the node limit.
    values = problem.solverModel.getSolution().col_value
    for variable in problem.variables():
        variable.varValue = values[variable.index] if outcome.found else 0.0
    return outcome


class Program:
    """A linear program to minimise, built row by row and column by column."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        for name, value in (_OPTIONS | _WARM_STARTS).items():
            self._highs.setOptionValue(name, value)
        self._rows = self.size = 0
        self._new_rows: list[tuple[float, float]] = []
        self._new_columns: list[tuple[float, float, float, Mapping[int, float]]] = []
        self._values: NDArray[np.float64] | None = None

    def row(self, low: float = -INFINITY, high: float = INFINITY) -> int:
        self._new_rows.append((low, high))
        self._rows += 1
        return self._rows - 1

    def column(self, cost: float, rows: Mapping[int, float], low: float = 0, high: float = INFINITY) -> int:
        self._new_columns.append((cost, low, high, rows))
        self.size += 1
        return self.size - 1

    def _flush(self) -> None:
        if self._new_rows:
            low, high = np.array(self._new_rows, dtype=float).T.copy()
            self._highs.addRows(len(low), low, high, 0, np.zeros(len(low), np.int32), [], [])
        if new := self._new_columns:
            cost, low, high = np.array([column[:3] for column in new], dtype=float).T.copy()
            starts = np.cumsum([0, *(len(column[3]) for column in new[:-1])], dtype=np.int32)
            rows = np.array([row for column in new for row in column[3]], dtype=np.int32)
            values = np.array([value for column in new for value in column[3].values()], dtype=float)
            self._highs.addCols(len(new), cost, low, high, len(rows), starts, rows, values)
        self._new_rows, self._new_columns = [], []

    def limit(self, columns: Sequence[int], low: float, high: float) -> None:
        self._flush()
        count = len(columns)
        indices = np.array(columns, dtype=np.int32)
        self._highs.changeColsBounds(count, indices, np.full(count, float(low)), np.full(count, float(high)))

    def limit_row(self, row: int, low: float, high: float) -> None:
        self._flush()
        self._highs.changeRowBounds(row, low, high)

    def minimise_sum(self, columns: Sequence[int]) -> None:
        """Replace the objective."""
        self._flush()
        costs = np.zeros(self.size)
        costs[list(columns)] = 1
        self._highs.changeColsCost(self.size, np.arange(self.size, dtype=np.int32), costs)

    def scale_costs(self, factors: NDArray[np.float64]) -> None:
        self._flush()
        costs = np.array(self._highs.getLp().col_cost_) * factors
        self._highs.changeColsCost(self.size, np.arange(self.size, dtype=np.int32), costs)

    def relax(self, cutoff: float = INFINITY) -> float:
        """The optimum with fractions allowed; infinity if there is none, or none below `cutoff`."""
        self._flush()
        self._highs.setOptionValue("objective_bound", cutoff)
        self._highs.run()
        self._values = None
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return math.inf
        return float(self._highs.getObjectiveValue())

    def dive(self, *groups: Sequence[int]) -> float:
        """Round each group of columns in turn, one at a time and the cheaper way. Quick, but no proof."""
        columns = [np.array(group, dtype=int) for group in groups]
        objective = self.relax()
        while math.isfinite(objective):
            loose = (group[np.abs((self.values[group] + 0.5) % 1 - 0.5) > 1e-5] for group in columns)
            fractional = next((group for group in loose if len(group)), None)
            if fractional is None:
                break
            objective = self._round(int(fractional[np.argmax(self.values[fractional] % 1)]), objective)
        return objective

    def _round(self, column: int, objective: float) -> float:
        below = math.floor(self.values[column])
        _, _, low, high, _ = self._highs.getCol(column)
        self.limit([column], below + 1, high)
        up = self.relax()
        if up <= objective + 0.01:
            return up
        self.limit([column], low, below)
        if (down := self.relax(cutoff=up)) < up:
            return down
        self.limit([column], below + 1, high)
        return self.relax()

    def solve(self, integers: Iterable[int], deadline: Deadline, nodes: int, gap: float = 0.0) -> Outcome:
        """Branch and bound on a copy, so that this program stays linear and keeps its basis."""
        self._flush()
        copy = highspy.Highs()
        seconds = max(deadline.remaining, _GRACE_SECONDS)
        limits = {"mip_max_nodes": nodes, "mip_rel_gap": gap, "time_limit": seconds}
        for name, value in (_OPTIONS | limits).items():
            copy.setOptionValue(name, value)
        copy.passModel(self._highs.getLp())
        indices = np.array(list(integers), dtype=np.int32)
        copy.changeColsIntegrality(len(indices), indices, np.ones(len(indices), dtype=np.uint8))
        copy.run()
        self._values = np.array(copy.getSolution().col_value)
        return _outcome(copy, integer=len(indices) > 0)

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
