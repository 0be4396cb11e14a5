"""Step 6 without whole numbers, set up once to price many subsets of a pool of shifts quickly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..model.clock import DAY, HOUR, WEEK_DAYS
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.shifts import Shift
from .program import INFINITY, Program

# The price of each person who is missing from a slot.
_UNCOVERED = 1000.0
_MOST_KINDS_OF_DAY = 3
_TOLERANCE = 1e-6
# A reduced cost is negative below this.
_NEGATIVE = -1e-7
# The tables of lessons grow by so many at a time.
_MORE_LESSONS = 256


class Pricer:
    """Shifts are known by their index in the pool.

    A `rough` pricer takes each kind of day once, as a cycle of its own: close, and several times faster.
    """

    def __init__(self, demand: Demand, pool: Sequence[Shift], tariff: Tariff, rough: bool = False) -> None:
        if rough:
            self._cycles = [_Cycle(demand, pool, tariff, layout=[kind]) for kind in _kinds(demand)]
        else:
            every_day = [[day] for day in range(demand.cycle_days)]
            self._cycles = [_Cycle(demand, pool, tariff, layout=every_day)]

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
    """A cycle of days, each of which stands for the real days that `layout` lists for it.

    Every solve teaches a lesson: no set of shifts is cheaper unless it has one with a negative reduced
    cost. Those lessons answer most questions without a solve.
    """

    def __init__(self, demand: Demand, pool: Sequence[Shift], tariff: Tariff, layout: list[list[int]]) -> None:
        self._demand = demand
        self._tariff = tariff
        self._program = Program()
        needs = np.concatenate([_mean_needs(demand, days) for days in layout])
        # Each slot's row less the row before, so that a shift touches two rows rather than all it covers.
        self._rows = [self._program.between(step, step) for step in np.diff(needs, prepend=0)]
        self._add_surplus_and_shortage(needs)
        # By shift.
        self._columns: list[list[int]] = [[] for _ in pool]
        for position, days in enumerate(layout):
            for columns, shift in zip(self._columns, pool, strict=True):
                columns += self._closed_columns(shift, position, days)
        self._all_columns = np.array([column for columns in self._columns for column in columns], dtype=int)
        self._shift_of = np.repeat(np.arange(len(pool)), [len(columns) for columns in self._columns])
        self._open: frozenset[int] = frozenset()
        self.known: dict[frozenset[int], float] = {}
        # By lesson: its cost; and by shift and lesson, whether that shift could lower it.
        self._costs = np.zeros(_MORE_LESSONS)
        self._helpful = np.zeros((len(pool), _MORE_LESSONS), dtype=bool)
        self.solve(frozenset(range(len(pool))))

    def _add_surplus_and_shortage(self, needs: NDArray[np.float64]) -> None:
        for slot, need in enumerate(needs):
            one_slot = self._covering(range(slot, slot + 1))
            self._program.column(0, {row: -sign for row, sign in one_slot.items()})
            if need:
                self._program.column(_UNCOVERED, one_slot)

    def _closed_columns(self, shift: Shift, position: int, days: list[int]) -> Iterator[int]:
        """Add one for each hold-over of a shift on this day of the cycle, held at 0 until the shift is chosen."""
        demand, midnight = self._demand, position * DAY
        worked = [day for day in days if demand.weekday(day) in shift.weekdays]
        if not worked:
            return
        for hold in range(self._tariff.settings.max_hold + 1):
            slots = demand.slots(midnight + shift.start, midnight + shift.end + hold * HOUR)
            cost = sum(self._tariff.unnamed_shift(day, shift, hold) for day in worked)
            yield self._program.column(cost * WEEK_DAYS / demand.cycle_days, self._covering(slots), high=0)

    def _covering(self, slots: range) -> dict[int, float]:
        """1 in the row where someone comes on post, and -1 where they go off."""
        size = len(self._rows)
        first = slots.start % size
        after = first + len(slots)
        signs: dict[int, float] = defaultdict(float)
        signs[first] += 1
        if after > size:
            signs[0] += 1
            after -= size
        if after < size:
            signs[after] -= 1
        return {self._rows[slot]: sign for slot, sign in signs.items() if sign}

    def bound(self, chosen: frozenset[int]) -> float:
        if chosen in self.known:
            return self.known[chosen]
        could_beat = self._helpful[list(chosen)].any(axis=0)
        return float(self._costs[~could_beat].max(initial=0))

    def solve(self, chosen: frozenset[int]) -> float:
        if chosen not in self.known:
            self._limit(self._open - chosen, most=0)
            self._limit(chosen - self._open, most=INFINITY)
            self._open = chosen
            cost = self._program.relax()
            self._learn(cost)
            self.known[chosen] = cost
        return self.known[chosen]

    def _limit(self, shifts: frozenset[int], most: float) -> None:
        self._program.limit([column for shift in sorted(shifts) for column in self._columns[shift]], 0, most)

    def _learn(self, cost: float) -> None:
        lesson = len(self.known)
        if lesson == len(self._costs):
            self._costs = np.pad(self._costs, (0, _MORE_LESSONS))
            self._helpful = np.pad(self._helpful, ((0, 0), (0, _MORE_LESSONS)))
        self._costs[lesson] = cost
        would_enter = self._program.reduced_costs[self._all_columns] < _NEGATIVE
        self._helpful[self._shift_of[would_enter], lesson] = True


def _mean_needs(demand: Demand, days: list[int]) -> NDArray[np.float64]:
    return np.mean([demand.day(day) for day in days], axis=0)


def _kinds(demand: Demand) -> list[list[int]]:
    """Days with the same needs, busiest first, with the most alike kinds merged until few are left."""
    same = defaultdict(list)
    for day in range(demand.cycle_days):
        same[demand.day(day)].append(day)
    kinds = [days for needs, days in same.items() if any(needs)]
    while len(kinds) > _MOST_KINDS_OF_DAY:
        one, other = _most_alike([_mean_needs(demand, kind) for kind in kinds])
        kinds[one] += kinds.pop(other)
    return sorted(kinds, key=lambda kind: -sum(sum(demand.day(day)) for day in kind))


def _most_alike(needs: list[NDArray[np.float64]]) -> tuple[int, int]:
    """Their places, the earlier first."""
    distances = {
        (one, other): np.abs(needs[one] - needs[other]).sum() for other in range(len(needs)) for one in range(other)
    }
    return min(distances, key=distances.__getitem__)
