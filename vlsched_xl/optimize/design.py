"""The scheme `Designed`: the few shifts that bill the least.

A design has a seat for each shift, and a seat may be filled from a range of the pool. Opening every
shift in those ranges gives a lower bound, so halving the ranges is a branch and bound. On one seat it
is a local-search move; on all seats, where they are few, it is a proof.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations

from ..model.analyses import Counts
from ..model.clock import DAY, HOUR
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.settings import Settings
from ..model.shifts import DESIGNED, LONGEST_PART_TIME, Scheme, Shift
from .counts import solve_counts
from .pricer import Pricer
from .solver import INFINITY, Deadline

Design = tuple[int, ...]  # an index into the pool for each seat

_STARTING_POINTS = 8
_ROUGH_SOLVES = 2600
_EXACT_SOLVES = 260
_MOST_BRANCHES = 25_000
_MOST_SEATS_PROVED, _MOST_SEATS_BRANCHED = 3, 6
_LEADERS, _ROUGHNESS, _CLOSE = 6, 1.001, 1.005


def design(demand: Demand, tariff: Tariff, deadline: Deadline) -> Counts:
    """The best shifts found, with their counts and a bound."""
    settings = tariff.settings
    starts = fewest_starts(demand, settings)
    if len(starts) > settings.max_starts:
        problem = f"{settings.max_starts} start times cannot cover the demand; set Max start times to {len(starts)}"
        return Counts(Scheme(DESIGNED, ()), problem=problem)
    return _Designer(demand, tariff, deadline).run(starts)


def fewest_starts(demand: Demand, settings: Settings) -> list[int]:
    """The kept starts, and as few others as reach every time of day that ever has a need."""
    day, reach = demand.per_day, (max(settings.shift_lengths) + settings.max_hold * HOUR) // demand.slot
    kept = [start // demand.slot for start in settings.keep_starts]
    needed = {slot % day for slot, need in enumerate(demand.people) if need}
    needed -= {(start + step) % day for start in kept for step in range(reach)}

    def from_slot(first: int) -> list[int]:
        starts: list[int] = []
        for offset in sorted((slot - first) % day for slot in needed):
            if not starts or offset >= starts[-1] + reach:
                starts.append(offset)
        return [(first + offset) % day for offset in starts]

    others = min(map(from_slot, sorted(needed)), key=len, default=[])
    return [slot * demand.slot for slot in kept + others]


class _Designer:
    def __init__(self, demand: Demand, tariff: Tariff, deadline: Deadline) -> None:
        self.demand, self.tariff, self.deadline, settings = demand, tariff, deadline, tariff.settings
        premium = settings.part_time_premium or 0.0
        self.pool = [
            Shift(start, length, premium=premium if length <= LONGEST_PART_TIME else 0.0)
            for start in range(0, DAY, demand.slot)
            for length in settings.shift_lengths
        ]
        self.lengths = len(settings.shift_lengths)
        self.kept = len(settings.keep_starts)
        self.free = min(settings.max_starts, len(self.pool)) - self.kept
        self.seats = [range(self._longest_at(start) + 1)[-self.lengths :] for start in settings.keep_starts]
        self.seats += [range(len(self.pool))] * self.free
        self.rough = Pricer(demand, self.pool, tariff, rough=True)
        self.exact = Pricer(demand, self.pool, tariff)

    def _longest_at(self, start: int) -> int:
        return (start // self.demand.slot % self.demand.per_day + 1) * self.lengths - 1

    def run(self, starts: list[int]) -> Counts:
        floor = self.exact.price(range(len(self.pool)))
        found = {self._descend(self.rough, start, _ROUGH_SOLVES) for start in self._starting_points(starts)}
        found.add(self._descend(self.rough, min(sorted(found), key=self.rough.price), _ROUGH_SOLVES, pairs=True))
        found |= self._near_best(min(map(self.rough.price, found)))
        leaders = sorted(sorted(found), key=self.rough.price)[:_LEADERS]
        best = self._descend(self.exact, min(leaders, key=self.exact.price), _EXACT_SOLVES)
        counts = self._counts(best)
        if counts.billable is None:
            return counts
        billable, proved = counts.billable, False

        def judge(candidate: Design) -> float:
            nonlocal counts, billable
            other = self._counts(candidate)
            if other.billable is not None and other.billable < billable - 1e-6:
                counts, billable = other, other.billable
            return billable

        if self.free <= _MOST_SEATS_PROVED:
            proved = self._branch(self.exact, self.seats, billable, self.exact.solves + 2 * _EXACT_SOLVES, judge)
        close = (leader for leader in leaders if self.exact.price(leader) <= _CLOSE * billable)
        others = dict.fromkeys(tuple(sorted({self.pool[index] for index in leader})) for leader in close)
        return replace(counts, bound=counts.bound if proved else min(floor, billable), runners_up=tuple(others))

    def _near_best(self, cost: float) -> set[Design]:
        """Branch on all seats at once. Rough prices are a little off, so close runners-up are kept too."""
        found = set()

        def judge(candidate: Design) -> float:
            nonlocal cost
            found.add(candidate)
            cost = min(cost, self.rough.price(candidate))
            # Where many designs tie, more of them are no use.
            return cost * (_ROUGHNESS if len(found) < 2 * _LEADERS else 1)

        if _MOST_SEATS_PROVED < self.free <= _MOST_SEATS_BRANCHED:
            self._branch(self.rough, self.seats, cost * _ROUGHNESS, self.rough.solves + _ROUGH_SOLVES, judge)
        return found

    def _counts(self, chosen: Design) -> Counts:
        shifts = sorted({self.pool[index] for index in chosen})
        counts = solve_counts(self.demand, Scheme(DESIGNED, tuple(shifts)), self.tariff, self.deadline)
        used = {row.shift for row in counts.rows} | {self.pool[index] for index in chosen[: self.kept]}
        return replace(counts, scheme=Scheme(DESIGNED, tuple(sorted(used))))

    def _starting_points(self, starts: list[int]) -> Iterator[Design]:
        """A design that covers; then evenly spread ones, turned a little further each time."""
        kept = [self._longest_at(start) for start in starts[: self.kept]]
        covering = [self._longest_at(start) for start in starts[self.kept :]]
        repeats = (kept + covering)[:1] * (self.free - len(covering))
        yield (*kept, *covering, *repeats)
        spread = max(1, min(self.free, len(covering) or self.free))
        for turn in range(_STARTING_POINTS if self.free else 0):
            if self.deadline.passed or self.rough.solves > 0.4 * _ROUGH_SOLVES:
                return
            first = turn * DAY // (spread * _STARTING_POINTS)
            yield (*kept, *(self._longest_at(first + seat % spread * DAY // spread) for seat in range(self.free)))

    def _descend(self, pricer: Pricer, start: Design, solves: int, pairs: bool = False) -> Design:
        """Move while it pays: refill a seat (or two), or slide several shifts together."""
        best, cost = start, pricer.price(start)

        def judge(candidate: Design) -> float:
            nonlocal best, cost
            best, cost = candidate, pricer.price(candidate)
            return cost

        seats = range(len(self.seats))
        groups = [*combinations(seats, 1), *(combinations(seats[self.kept :], 2) if pairs else ())]
        before = INFINITY
        while cost < before and pricer.solves < solves and not self.deadline.passed:
            before = cost
            # Spare seats that repeat a shift are filled first.
            for group in reversed(groups) if not pairs else groups:
                ranges = [self.seats[s] if s in group else range(best[s], best[s] + 1) for s in seats]
                self._branch(pricer, ranges, cost, solves, judge)
            for candidate in self._slides(best):
                if pricer.solves < solves and pricer.price(candidate, cost) < cost:
                    judge(candidate)
        return (*best[: self.kept], *sorted(best[self.kept :]))

    def _slides(self, chosen: Design) -> Iterator[Design]:
        """Shifts that hand over to each other can only move together."""
        free = range(self.kept, len(chosen))
        sizes = [size for size in {2, 3, len(free)} if size > 1] if len(free) <= 6 else [len(free)]
        for group in chain.from_iterable(combinations(free, size) for size in sorted(sizes)):
            for step in (self.lengths, -self.lengths):
                yield tuple((at + step * (seat in group)) % len(self.pool) for seat, at in enumerate(chosen))

    def _branch(
        self, pricer: Pricer, seats: Sequence[range], cutoff: float, solves: int, judge: Callable[[Design], float]
    ) -> bool:
        """Show `judge` each design that may beat the cutoff; it returns the new one. True if none was missed."""
        stack, seen = [tuple(seats)], set()
        while stack:
            ranges = stack.pop()
            key = (ranges[: self.kept], tuple(sorted((r.start, r.stop) for r in ranges[self.kept :])))
            if key in seen:
                continue
            seen.add(key)
            if pricer.solves >= solves or len(seen) > _MOST_BRANCHES or self.deadline.passed:
                return False
            widest = max(range(len(ranges)), key=lambda seat: len(ranges[seat]))
            choices = ranges[widest]
            # A seat open to over a quarter of the day bounds nothing, so it is not worth a solve.
            worth_solving = len(choices) <= max(1, len(self.pool) // 4)
            if worth_solving and pricer.price(chain.from_iterable(ranges), cutoff - 1e-6) == INFINITY:
                continue
            if len(choices) == 1:
                cutoff = judge(tuple(only[0] for only in ranges))
            else:
                halves = choices[len(choices) // 2 :], choices[: len(choices) // 2]
                stack += [(*ranges[:widest], half, *ranges[widest + 1 :]) for half in halves]
        return True
