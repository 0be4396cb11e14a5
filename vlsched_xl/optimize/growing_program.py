"""The linear program of column generation, in HiGHS."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from ..model.errors import SolverError
from .deadline import Deadline
from .highs import OPTIONS, WARM_STARTS, run_to_optimum, set_options
from .program import INFINITY

# As HiGHS numbers its strategies.
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4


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
    """Its rows are equations. Columns come and go, and the basis stays."""

    def __init__(self, sums: NDArray[np.float64]) -> None:
        self._highs = highspy.Highs()
        set_options(self._highs, OPTIONS | WARM_STARTS)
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
        self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX if self._feasible else _DUAL_SIMPLEX)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        try:
            self._feasible = run_to_optimum(self._highs)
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
