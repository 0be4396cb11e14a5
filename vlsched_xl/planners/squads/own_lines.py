"""A roster in which everyone has their own days off. With no squads to keep whole, it comes close to the bound."""

import math
from collections import Counter, defaultdict
from itertools import chain, product

import numpy as np
from numpy.typing import NDArray

from ...model.clock import HOUR
from ...optimize.solver import Deadline
from .bands import Route
from .outlines import Kind, Outline, Outlines, Steps, route_of
from .preferences import CHANGING, dislike_of_changes, dislike_of_pattern
from .spec import RosterSpec
from .staffing import Staffing

# In place of a window: for someone who changes between runs.
_ANY = -1


class OwnLines:
    """An integer program that counts the guards on each outline and each fill."""

    def __init__(self, spec: RosterSpec, outlines: Outlines) -> None:
        self.spec = spec
        self.staffing = staffing = Staffing(spec)
        self.program = program = staffing.program
        all_guards = program.balanced()
        self._guards = program.column(0, {all_guards: -1})
        # An outline takes a fill of each of its kinds: from its own window, or from any.
        taken: dict[tuple[Kind, int], int] = defaultdict(program.balanced)
        by_pattern: dict[object, int] = defaultdict(program.balanced)
        self._on_outlines: dict[tuple[Outline, int], int] = {}
        may_change = len(spec.windows) > 1 and (spec.steady_share or 0) < 1
        for outline in outlines.all:
            for window in [*outlines.steady_in(outline), *([_ANY] if may_change else [])]:
                rows = staffing.counted(steady=window != _ANY) | staffing.paid_training(outline.training / HOUR)
                rows |= {all_guards: 1, by_pattern[outline.pattern]: 1}
                rows |= {taken[kind, window]: -1 for kind in outline.kinds}
                cost = outline.training / HOUR + dislike_of_pattern(spec, outline.pattern) + CHANGING * (window == _ANY)
                self._on_outlines[outline, window] = program.column(cost, rows)
        self._on_patterns = [program.column(0, {row: -1}) for row in by_pattern.values()]
        self._on_fills: dict[tuple[Kind, int, Steps], int] = {}
        for kind in dict.fromkeys(kind for kind, _ in taken):
            for steps in outlines.fills[kind]:
                supplied, price = staffing.supplied(route_of([kind.run], [steps])), outlines.price(kind, steps)
                for window in (*spec.windows_of(steps), _ANY):
                    if (kind, window) in taken:
                        self._on_fills[kind, window, steps] = program.column(price, supplied | {taken[kind, window]: 1})

    def dive(self, turn: int, deadline: Deadline) -> Counter[Route]:
        """The guards on each route, by rounding. Later turns have their prices nudged, and go other ways."""
        trial, reach = self.program.copy(), self.spec.tuning.dive_nudge if turn else 0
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
        trial = self.program.copy() if math.isfinite(self.program.relax()) else None
        if not trial or math.isinf(trial.dive([self._guards])):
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
                options = product(*(+pool for pool in pools))
                fills = min(
                    options, key=lambda fills: dislike_of_changes(self.spec, route_of(outline.pattern.runs, fills))
                )
                for pool, steps in zip(pools, fills, strict=True):
                    pool[steps] -= 1
                found[route_of(outline.pattern.runs, fills)] += 1
        return found
