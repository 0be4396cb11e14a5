"""The moves by which shifts are designed.

A design has a seat for each shift, and a seat may be filled from a range of the pool. Opening every
shift in those ranges gives a lower bound, so halving the ranges is a branch and bound. On one seat it
is a local-search move; on all seats, where they are few, it is a proof.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain, combinations

from ..model.clock import DAY, EVERY_DAY
from ..model.settings import Settings
from ..model.shifts import LONGEST_PART_TIME, Shift
from .deadline import Deadline
from .pricer import Pricer
from .program import INFINITY

# An index into the pool for each seat.
Design = tuple[int, ...]
# It is shown a design that may beat the cutoff, and returns the new cutoff.
Judge = Callable[[Design], float]

# A smaller saving is none.
LEAST_GAIN = 1e-6
_MOST_BRANCHES = 25_000
# With more free seats than this, the shifts slide only all together.
_MOST_SEATS_SLID_IN_GROUPS = 6


class Seats:
    """The first seats are for the starts that are kept, and the others are free."""

    def __init__(self, settings: Settings, slot: int, unwelcome: Collection[int]) -> None:
        self._slot = slot
        self.lengths = len(settings.shift_lengths)
        # By start, and then by length.
        self.pool: list[Shift] = []
        for start in range(0, DAY, slot):
            # A shift that runs on no day keeps its place, so that neighbours in the pool are neighbours in time.
            weekdays = () if start in unwelcome else EVERY_DAY
            for length in settings.shift_lengths:
                premium = settings.part_time_premium if length <= LONGEST_PART_TIME else None
                self.pool.append(Shift(start, length, weekdays, premium or 0.0))
        self.kept = len(settings.keep_starts)
        self.free = min(settings.max_starts, len(self.pool)) - self.kept
        # What each seat may be filled from.
        self.ranges = [self._starting_at(start) for start in settings.keep_starts]
        self.ranges += [range(len(self.pool))] * self.free

    def _starting_at(self, start: int) -> range:
        first = start % DAY // self._slot * self.lengths
        return range(first, first + self.lengths)

    def longest_at(self, start: int) -> int:
        """Its index in the pool."""
        return self._starting_at(start)[-1]

    def shifts(self, chosen: Design) -> tuple[Shift, ...]:
        """Those that run, each once."""
        return tuple(sorted({self.pool[index] for index in chosen if self.pool[index].weekdays}))


class Search:
    """A move stops once the pricer has made `most_solves` solves, counted from its very first."""

    def __init__(self, seats: Seats, pricer: Pricer, deadline: Deadline) -> None:
        self._seats = seats
        self._deadline = deadline
        self._pricer = pricer
        self.price = pricer.price

    @property
    def solves(self) -> int:
        return self._pricer.solves

    def descend(self, start: Design, most_solves: int, *, pairs: bool = False) -> Design:
        """Move while it pays: refill a seat (or two), or slide several shifts together."""
        best, cost = start, self.price(start)

        def take(candidate: Design) -> float:
            nonlocal best, cost
            best, cost = candidate, self.price(candidate)
            return cost

        before = INFINITY
        while cost < before and not self._is_spent(most_solves):
            before = cost
            for group in self._groups_to_refill(len(start), pairs):
                self.branch(self._opened(best, group), cutoff=cost, most_solves=most_solves, judge=take)
            for candidate in self._slides(best):
                if self.solves < most_solves and self.price(candidate, cutoff=cost) < cost:
                    take(candidate)
        kept = self._seats.kept
        return (*best[:kept], *sorted(best[kept:]))

    def _is_spent(self, most_solves: int) -> bool:
        return self.solves >= most_solves or self._deadline.passed

    def _groups_to_refill(self, seats: int, pairs: bool) -> list[tuple[int, ...]]:
        singles = [(seat,) for seat in range(seats)]
        if pairs:
            return [*singles, *combinations(range(self._seats.kept, seats), 2)]
        # Spare seats that repeat a shift are the last, and are filled first.
        return [*reversed(singles)]

    def _opened(self, chosen: Design, group: Collection[int]) -> list[range]:
        """The ranges in which only this group of seats can change."""
        ranges = [range(index, index + 1) for index in chosen]
        for seat in group:
            ranges[seat] = self._seats.ranges[seat]
        return ranges

    def _slides(self, chosen: Design) -> Iterator[Design]:
        """Shifts that hand over to each other can only move together."""
        seats = self._seats
        free = range(seats.kept, len(chosen))
        sizes = {len(free)}
        if len(free) <= _MOST_SEATS_SLID_IN_GROUPS:
            sizes |= {2, 3}
        for size in sorted(sizes - {0, 1}):
            for group in combinations(free, size):
                for one_slot in (seats.lengths, -seats.lengths):
                    slid = list(chosen)
                    for seat in group:
                        slid[seat] = (chosen[seat] + one_slot) % len(seats.pool)
                    yield tuple(slid)

    def branch(self, seats: Sequence[range], *, cutoff: float, most_solves: int, judge: Judge) -> bool:
        """Show `judge` each design in these ranges that may beat the cutoff. True if none was missed."""
        stack = [tuple(seats)]
        seen = set()
        while stack:
            ranges = stack.pop()
            if (key := self._in_standard_order(ranges)) in seen:
                continue
            seen.add(key)
            if len(seen) > _MOST_BRANCHES or self._is_spent(most_solves):
                return False
            if self._is_ruled_out(ranges, cutoff):
                continue
            if all(len(choices) == 1 for choices in ranges):
                cutoff = judge(tuple(choices.start for choices in ranges))
            else:
                stack += _halves(ranges)
        return True

    def _in_standard_order(self, ranges: tuple[range, ...]) -> tuple[range, ...]:
        """It makes no difference which free seat has which range."""
        kept = self._seats.kept
        return (*ranges[:kept], *sorted(ranges[kept:], key=lambda choices: (choices.start, choices.stop)))

    def _is_ruled_out(self, ranges: Sequence[range], cutoff: float) -> bool:
        # A seat open to over a quarter of the day bounds nothing, so it is not worth a solve.
        if max(map(len, ranges)) > max(1, len(self._seats.pool) // 4):
            return False
        return self.price(chain.from_iterable(ranges), cutoff - LEAST_GAIN) == INFINITY


def _halves(ranges: tuple[range, ...]) -> list[tuple[range, ...]]:
    """With the later half of the widest range, and with its earlier half."""
    widest = max(ranges, key=len)
    seat, middle = ranges.index(widest), len(widest) // 2
    return [(*ranges[:seat], half, *ranges[seat + 1 :]) for half in (widest[middle:], widest[:middle])]
