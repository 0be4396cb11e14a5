"""The scheme `Designed`: the few shifts that bill the least.

A design has a seat for each shift, and a seat may be filled from a range of the pool. Opening every
shift in those ranges gives a lower bound, so halving the ranges is a branch and bound. On one seat it
is a local-search move; on all seats, where they are few, it is a proof.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations

from ..model.analyses import Counts
from ..model.clock import DAY, EVERY_DAY, HOUR, QUARTER
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.settings import Settings
from ..model.shifts import DESIGNED, LONGEST_PART_TIME, MORNING_FROM, Scheme, Shift
from .counts import solve_counts
from .pricer import Pricer
from .solver import INFINITY, Deadline

Design = tuple[int, ...]  # an index into the pool for each seat

_STARTING_POINTS = 8
_ROUGH_SOLVES = 2600
_EXACT_SOLVES = 260
_MOST_BRANCHES = 25_000
_MOST_SEATS_PROVED, _MOST_SEATS_BRANCHED = 3, 6
# One start time fewer is worth this multiple of the cost. The others are moved to make up for it only up to the second.
_TRIFLE, _WORTH_MOVING = 1.005, 1.03
_LEADERS, _ROUGHNESS, _CLOSE = 6, 1.001, 1.005


def design(demand: Demand, tariff: Tariff, deadline: Deadline, proving: bool = True) -> Counts:
    """The best shifts found, with their counts and a bound, which is tight only if `proving`."""
    settings = tariff.settings
    starts = fewest_starts(demand, settings)
    if len(starts) > settings.max_starts:
        problem = f"{settings.max_starts} start times cannot cover the demand; set Max start times to {len(starts)}"
        return Counts(Scheme(DESIGNED, ()), problem=problem)
    return _Designer(demand, tariff, deadline).run(starts, proving)


def unwelcome_starts(demand: Demand, settings: Settings) -> set[int]:
    """Those in the small hours, unless the settings name them or the site opens then every day."""
    if max(settings.shift_lengths) <= MORNING_FROM:
        return set()  # nothing else would reach those hours
    ever_needed = [any(demand.people[slot :: demand.per_day]) for slot in range(demand.per_day)]
    opens = {slot * demand.slot for slot, needed in enumerate(ever_needed) if needed and not ever_needed[slot - 1]}
    return set(range(0, MORNING_FROM, QUARTER)) - opens - {*settings.keep_starts, *settings.baseline_starts}


def fewest_starts(demand: Demand, settings: Settings) -> list[int]:
    """The kept starts, and as few others as reach every time of day that ever has a need."""
    day, reach = demand.per_day, (max(settings.shift_lengths) + settings.max_hold * HOUR) // demand.slot
    kept = [start // demand.slot for start in settings.keep_starts]
    needed = {slot % day for slot, need in enumerate(demand.people) if need}
    needed -= {(start + step) % day for start in kept for step in range(reach)}

    unwelcome = unwelcome_starts(demand, settings)

    def from_slot(first: int) -> list[int]:
        starts: list[int] = []
        for offset in sorted((slot - first) % day for slot in needed):
            if not starts or offset >= starts[-1] + reach:
                earlier = range(offset, offset - day, -1)
                starts.append(next(at for at in earlier if (first + at) % day * demand.slot not in unwelcome))
        return [(first + offset) % day for offset in starts]

    others = min(map(from_slot, sorted(needed)), key=len, default=[])
    return [slot * demand.slot for slot in kept + others]


class _Designer:
    def __init__(self, demand: Demand, tariff: Tariff, deadline: Deadline) -> None:
        self.demand, self.tariff, self.deadline, settings = demand, tariff, deadline, tariff.settings
        premium = settings.part_time_premium or 0.0
        unwelcome = unwelcome_starts(demand, settings)
        # A shift that runs on no day keeps its place, so that neighbours in the pool are neighbours in time.
        self.pool = [
            Shift(
                start, length, () if start in unwelcome else EVERY_DAY, premium if length <= LONGEST_PART_TIME else 0.0
            )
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

    def run(self, starts: list[int], proving: bool) -> Counts:
        floor = self.exact.price(range(len(self.pool)))
        found = {self._descend(self.rough, start, _ROUGH_SOLVES) for start in self._starting_points(starts)}
        found.add(self._descend(self.rough, min(sorted(found), key=self.rough.price), _ROUGH_SOLVES, pairs=True))
        if proving:
            found |= self._near_best(min(map(self.rough.price, found)))
        leaders = sorted(sorted(found), key=self.rough.price)[:_LEADERS]
        best = self._descend(self.exact, min(leaders, key=self.exact.price), _EXACT_SOLVES)
        counts = self._counts(best)
        if counts.billable is None:
            return counts
        billable, proved = counts.billable, False

        def judge(candidate: Design) -> float:
            nonlocal best, counts, billable
            other = self._counts(candidate)
            if other.billable is not None and other.billable < billable - 1e-6:
                best, counts, billable = candidate, other, other.billable
            return billable

        if proving and self.free <= _MOST_SEATS_PROVED:
            proved = self._branch(self.exact, self.seats, billable, self.exact.solves + 2 * _EXACT_SOLVES, judge)
        bound = counts.bound if proved else min(floor, billable)
        close = [leader for leader in leaders if self.exact.price(leader) <= _CLOSE * billable]
        fewer = self._counts(self._without_trifles(best))
        if fewer.billable is not None and fewer.billable <= _TRIFLE * billable:
            counts = min(counts, fewer, key=lambda option: len(option.scheme.shifts))
        others = dict.fromkeys(self._shifts(leader) for leader in close)
        others_as_few = (shifts for shifts in others if len(shifts) <= len(counts.scheme.shifts))
        return replace(counts, bound=bound, runners_up=tuple(others_as_few))

    def _shifts(self, chosen: Design) -> tuple[Shift, ...]:
        return tuple(sorted({self.pool[index] for index in chosen if self.pool[index].weekdays}))

    def _without_trifles(self, chosen: Design) -> Design:
        """Drop the least missed shift and move the others, for as long as that costs next to nothing."""
        price, kept = self.exact.price, chosen[: self.kept]
        most = _TRIFLE * price(chosen)
        chosen = (*kept, *dict.fromkeys(chosen[self.kept :]))
        while len(chosen) > max(self.kept, 1) and not self.deadline.passed:
            fewer = min((chosen[:seat] + chosen[seat + 1 :] for seat in range(self.kept, len(chosen))), key=price)
            if most < price(fewer) <= _WORTH_MOVING * most:
                fewer = self._descend(self.exact, fewer, self.exact.solves + _EXACT_SOLVES // 2)
            if price(fewer) > most:
                break
            chosen = fewer
        return chosen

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
        counts = solve_counts(self.demand, Scheme(DESIGNED, self._shifts(chosen)), self.tariff, self.deadline)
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

        seats = range(len(start))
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
