"""A roster in which everyone has their own days off. With no squads to keep whole, it comes close to the bound."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.clock import HOUR
from ...optimize.deadline import Deadline
from .bands import Route, Steps, route_of
from .outlines import Kind, Outline, Outlines
from .patterns import Pattern
from .preferences import CHANGING, dislike_of_changes
from .spec import RosterSpec
from .staffing import Staffing

# In place of a window: for someone who changes between runs.
_ANY = -1


class _Fill(NamedTuple):
    kind: Kind
    window: int
    steps: Steps


class OwnLines:
    """An integer program that counts the guards on each outline and each fill."""

    def __init__(self, spec: RosterSpec, outlines: Outlines) -> None:
        self.spec = spec
        self.staffing = Staffing(spec)
        self.program = program = self.staffing.program
        # The guards add up to totals, which are rounded first: in all, and on each pattern.
        self._in_all = program.balanced()
        self._guards = program.column(0, {self._in_all: -1})
        self._by_pattern: dict[Pattern, int] = defaultdict(program.balanced)
        # An outline takes a fill of each of its kinds: from its own window, or from any.
        self._taken: dict[tuple[Kind, int], int] = defaultdict(program.balanced)
        self._on_outlines = self._outline_columns(outlines)
        self._on_patterns = [program.column(0, {row: -1}) for row in self._by_pattern.values()]
        self._on_fills = self._fill_columns(outlines)

    def _outline_columns(self, outlines: Outlines) -> dict[tuple[Outline, int], int]:
        """By outline and window."""
        staffing, columns = self.staffing, {}
        may_change = len(self.spec.windows) > 1 and (self.spec.steady_share or 0) < 1
        for outline in outlines.all:
            windows = outlines.steady_in(outline)
            if may_change:
                windows.append(_ANY)
            for window in windows:
                rows = staffing.counted(steady=window != _ANY) | staffing.paid_training(outline.training / HOUR)
                rows |= {self._in_all: 1, self._by_pattern[outline.pattern]: 1}
                rows |= {self._taken[kind, window]: -1 for kind in outline.kinds}
                cost = outlines.own_price(outline) + CHANGING * (window == _ANY)
                columns[outline, window] = self.program.column(cost, rows)
        return columns

    def _fill_columns(self, outlines: Outlines) -> dict[_Fill, int]:
        columns = {}
        for kind in dict.fromkeys(kind for kind, _ in self._taken):
            for steps in outlines.fills[kind]:
                supplied = self.staffing.supplied(route_of([kind.run], [steps]))
                price = outlines.price(kind, steps)
                for window in (*self.spec.windows_of(steps), _ANY):
                    if (kind, window) in self._taken:
                        rows = supplied | {self._taken[kind, window]: 1}
                        columns[_Fill(kind, window, steps)] = self.program.column(price, rows)
        return columns

    def dive(self, turn: int, deadline: Deadline) -> Counter[Route]:
        """The guards on each route, by rounding. Later turns have their prices nudged, and go other ways."""
        trial = self.program.copy()
        reach = self.spec.tuning.dive_nudge if turn else 0
        trial.scale_costs(np.random.default_rng(turn).uniform(1 - reach, 1 + reach, trial.size))
        is_found = math.isfinite(trial.dive(*self._groups, deadline=deadline))
        return self._routes(trial.values) if is_found else Counter()

    def branch(self, deadline: Deadline) -> Counter[Route]:
        """The same by branch and bound, which takes seconds."""
        tuning = self.spec.tuning
        outcome = self.program.solve(chain(*self._groups), deadline, tuning.own_lines_nodes, gap=tuning.fair_ratio - 1)
        return self._routes(self.program.values) if outcome.found else Counter()

    def least_force(self) -> int | None:
        """The best number of guards, if all else may be fractions; None where no line is possible."""
        if math.isinf(self.program.relax()):
            return None
        trial = self.program.copy()
        if math.isinf(trial.dive([self._guards])):
            return None
        return round(trial.values[self._guards])

    @property
    def _groups(self) -> list[list[int]]:
        """In the order in which they are rounded."""
        counted = self._on_outlines, self._on_fills, self.staffing.turns
        return [[self._guards], self._on_patterns, *(list(columns.values()) for columns in counted)]

    def _routes(self, values: NDArray[np.float64]) -> Counter[Route]:
        """Give each guard a fill for each run, in the order that changes shift least, and forward."""
        free: dict[tuple[Kind, int], Counter[Steps]] = defaultdict(Counter)
        for (kind, window, steps), column in self._on_fills.items():
            if people := round(values[column]):
                free[kind, window][steps] = people
        found: Counter[Route] = Counter()
        for (outline, window), column in self._on_outlines.items():
            pools = [free[kind, window] for kind in outline.kinds]
            for _ in range(round(values[column])):
                fills = self._steadiest(outline, pools)
                for pool, steps in zip(pools, fills, strict=True):
                    pool[steps] -= 1
                found[route_of(outline.pattern.runs, fills)] += 1
        return found

    def _steadiest(self, outline: Outline, pools: Sequence[Counter[Steps]]) -> tuple[Steps, ...]:
        """One of the fills that are left in each pool."""
        options = product(*(+pool for pool in pools))
        return min(options, key=lambda fills: dislike_of_changes(self.spec, route_of(outline.pattern.runs, fills)))
