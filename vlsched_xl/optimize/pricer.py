"""Step 6 without whole numbers, set up once to price many subsets of a pool of shifts quickly."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from ..model.clock import DAY, HOUR, WEEK_DAYS
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.shifts import Shift
from .solver import INFINITY, Program

_UNCOVERED = 1000.0
_MOST_KINDS_OF_DAY = 3
_TOLERANCE = 1e-6


class Pricer:
    """Shifts are known by their index in the pool.

    A `rough` pricer takes each kind of day once, as a cycle of its own: close, and several times faster.
    """

    def __init__(self, demand: Demand, pool: Sequence[Shift], tariff: Tariff, rough: bool = False) -> None:
        layouts = [[kind] for kind in _kinds(demand)] if rough else [[[day] for day in range(demand.cycle_days)]]
        self._cycles = [_Cycle(demand, pool, tariff, layout) for layout in layouts]

    @property
    def solves(self) -> int:
        return sum(len(cycle.known) for cycle in self._cycles)

    def price(self, shifts: Iterable[int], cutoff: float = INFINITY) -> float:
        """Billable hours a week with these shifts; anything at or above `cutoff` comes back as infinity."""
        chosen = frozenset(shifts)
        parts = [cycle.bound(chosen) for cycle in self._cycles]
        for index, cycle in enumerate(self._cycles):
            if sum(parts) < cutoff - _TOLERANCE:
                parts[index] = cycle.solve(chosen)
        return sum(parts) if sum(parts) < cutoff - _TOLERANCE else INFINITY


class _Cycle:
    """A cycle of days, each of which stands for one or more real days.

    Every solve teaches a lesson: no set of shifts is cheaper unless it has one with a negative reduced
    cost. Those lessons answer most questions without a solve.
    """

    def __init__(self, demand: Demand, pool: Sequence[Shift], tariff: Tariff, layout: list[list[int]]) -> None:
        self._program = program = Program()
        needs = np.concatenate([np.mean([demand.day(day) for day in days], axis=0) for days in layout])
        # Each slot's row less the row before, so that a shift touches two rows rather than all it covers.
        self._rows = [program.between(step, step) for step in np.diff(needs, prepend=0)]
        for slot, need in enumerate(needs):
            one_slot = self._covering(range(slot, slot + 1))
            program.column(0, {row: -sign for row, sign in one_slot.items()})
            if need:
                program.column(_UNCOVERED, one_slot)
        self._columns: list[list[int]] = [[] for _ in pool]
        for position, days in enumerate(layout):
            for columns, shift in zip(self._columns, pool, strict=True):
                worked = [day for day in days if demand.weekday(day) in shift.weekdays]
                for hold in range(tariff.settings.max_hold + 1) if worked else ():
                    slots = demand.slots(position * DAY + shift.start, position * DAY + shift.end + hold * HOUR)
                    cost = sum(tariff.unnamed_shift(day, shift, hold) for day in worked)
                    columns.append(program.column(cost * WEEK_DAYS / demand.cycle_days, self._covering(slots), 0, 0))
        self._all_columns = np.array([column for columns in self._columns for column in columns], dtype=int)
        self._shift_of = np.repeat(np.arange(len(pool)), [len(columns) for columns in self._columns])
        self._open: frozenset[int] = frozenset()
        self.known: dict[frozenset[int], float] = {}
        self._values = np.zeros(256)
        self._helpful = np.zeros((len(pool), 256), dtype=bool)
        self.solve(frozenset(range(len(pool))))

    def _covering(self, slots: range) -> dict[int, float]:
        size = len(self._rows)
        first, after = slots.start % size, slots.start % size + len(slots)
        signs: dict[int, float] = defaultdict(float)
        for slot, sign in [(first, 1), (after, -1)] if after <= size else [(first, 1), (0, 1), (after - size, -1)]:
            if slot < size:
                signs[self._rows[slot]] += sign
        return {row: sign for row, sign in signs.items() if sign}

    def bound(self, chosen: frozenset[int]) -> float:
        if chosen in self.known:
            return self.known[chosen]
        return float(self._values[~self._helpful[list(chosen)].any(axis=0)].max(initial=0))

    def solve(self, chosen: frozenset[int]) -> float:
        if chosen not in self.known:
            for change, most in ((self._open - chosen, 0), (chosen - self._open, INFINITY)):
                self._program.limit([column for shift in sorted(change) for column in self._columns[shift]], 0, most)
            self._open, lesson = chosen, len(self.known)
            if lesson == len(self._values):
                self._values = np.pad(self._values, (0, 256))
                self._helpful = np.pad(self._helpful, ((0, 0), (0, 256)))
            self._values[lesson] = self.known[chosen] = self._program.relax()
            self._helpful[self._shift_of[self._program.reduced_costs[self._all_columns] < -1e-7], lesson] = True
        return self.known[chosen]


def _kinds(demand: Demand) -> list[list[int]]:
    """Days with the same needs, busiest first, with the most alike kinds merged until few are left."""
    same = defaultdict(list)
    for day in range(demand.cycle_days):
        same[demand.day(day)].append(day)
    kinds = [days for needs, days in same.items() if any(needs)]
    while len(kinds) > _MOST_KINDS_OF_DAY:
        means = [np.mean([demand.day(day) for day in kind], axis=0) for kind in kinds]
        pairs = ((one, other) for other in range(len(kinds)) for one in range(other))
        one, other = min(pairs, key=lambda pair: np.abs(means[pair[0]] - means[pair[1]]).sum())
        kinds[one] += kinds.pop(other)
    return sorted(kinds, key=lambda kind: -sum(sum(demand.day(day)) for day in kind))
