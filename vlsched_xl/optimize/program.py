"""For the searches that change a linear program and solve it again thousands of times, from the basis that it has."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from .deadline import Deadline
from .highs import OPTIONS, WARM_STARTS, Outcome, branch_and_bound, copy_of, run_to_optimum, set_options

INFINITY = highspy.kHighsInf
_MOST_ROUNDINGS, _ROUNDINGS_WHEN_LATE = 20, 6
# A column this near a whole number is taken for whole.
_NEARLY_WHOLE = 1e-5
# Where rounding up costs no more than this, rounding down is not tried.
_HARMLESS_RISE = 0.01


class _Column(NamedTuple):
    cost: float
    low: float
    high: float
    rows: Mapping[int, float]


class Program:
    """A linear program to minimise. Its rows are declared first, and each column says which it enters.

    Once `give_up` has passed, it has no more solutions.
    """

    def __init__(self, highs: Any = None, give_up: Deadline | None = None) -> None:
        self._give_up = give_up
        self._highs = highs or highspy.Highs()
        set_options(self._highs, OPTIONS | WARM_STARTS)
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
        if self._give_up:
            if self._give_up.passed:
                return math.inf
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + self._give_up.remaining)
        if not run_to_optimum(self._highs):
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
            most = _ROUNDINGS_WHEN_LATE if deadline and deadline.passed else _MOST_ROUNDINGS
            if times_rounded[column] > most:
                return math.inf
            objective = self._round(column, objective)
        return objective

    def _next_to_round(self, groups: Sequence[NDArray[np.int_]]) -> int | None:
        """In the first group that has fractions, the column with the largest."""
        for group in groups:
            distance_from_whole = np.abs((self.values[group] + 0.5) % 1 - 0.5)
            fractional = group[distance_from_whole > _NEARLY_WHOLE]
            if len(fractional):
                return int(fractional[np.argmax(self.values[fractional] % 1)])
        return None

    def _round(self, column: int, objective: float) -> float:
        below = math.floor(self.values[column])
        _, _, low, high, _ = self._highs.getCol(column)
        self.limit([column], below + 1, high)
        up = self.relax()
        if up <= objective + _HARMLESS_RISE:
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
        highs = copy_of(self._highs)
        if self._highs.getBasis().valid:
            highs.setBasis(self._highs.getBasis())
        return Program(highs)

    def solve(self, integers: Iterable[int], deadline: Deadline, nodes: int, gap: float = 0.0) -> Outcome:
        """Branch and bound on a copy, so that this program stays linear and keeps its basis."""
        self._flush()
        copy = copy_of(self._highs)
        indices = np.array(list(integers), dtype=np.int32)
        copy.changeColsIntegrality(len(indices), indices, np.ones(len(indices), dtype=np.uint8))
        outcome = branch_and_bound(copy, seconds=deadline.remaining, nodes=nodes, gap=gap)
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
