"""The scheme `Designed`: the few shifts that bill the least."""

from collections.abc import Iterator
from dataclasses import replace

from ..model.analyses import Counts
from ..model.clock import DAY, HOUR, QUARTER
from ..model.demand import Demand
from ..model.pay import Tariff
from ..model.settings import Settings
from ..model.shifts import DESIGNED, MORNING_FROM, Scheme
from .counts import solve_counts
from .deadline import Deadline
from .design_search import LEAST_GAIN, Design, Search, Seats
from .pricer import Pricer

_ROUGH_SOLVES = 2600
_EXACT_SOLVES = 260
# So many evenly spread designs are tried, within this share of the rough solves.
_STARTING_POINTS, _SHARE_FOR_STARTING_POINTS = 8, 0.4
_MOST_SEATS_PROVED, _MOST_SEATS_BRANCHED = 3, 6
# So many of the best designs at rough prices are priced exactly.
_LEADERS = 6

# The rest are multiples of a cost. A rough price may be off by this one.
_ROUGHNESS = 1.001
# A leader within this is a runner-up.
_CLOSE = 1.005
# One start time fewer is worth the first. The others are moved to make up for it only up to the second.
_TRIFLE, _WORTH_MOVING = 1.005, 1.03


def design(demand: Demand, tariff: Tariff, deadline: Deadline, proving: bool = True) -> Counts:
    """The best shifts found, with their counts and a bound, which is tight only if `proving`."""
    settings = tariff.settings
    starts = _fewest_starts(demand, settings)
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


def _fewest_starts(demand: Demand, settings: Settings) -> list[int]:
    """The kept starts, and as few others as reach every time of day that ever has a need."""
    day = demand.per_day
    reach = (max(settings.shift_lengths) + settings.max_hold * HOUR) // demand.slot
    kept = [start // demand.slot for start in settings.keep_starts]
    needed = {slot % day for slot, need in enumerate(demand.people) if need}
    needed -= {(start + step) % day for start in kept for step in range(reach)}
    unwelcome = unwelcome_starts(demand, settings)

    def going_round_from(first: int) -> list[int]:
        """Each start is as late as it can be."""
        starts: list[int] = []
        for slot in range(first, first + day):
            is_reached = bool(starts) and slot < starts[-1] + reach
            if slot % day in needed and not is_reached:
                earlier = range(slot, slot - day, -1)
                starts.append(next(start for start in earlier if start % day * demand.slot not in unwelcome))
        return [start % day for start in starts]

    others = min(map(going_round_from, sorted(needed)), key=len, default=[])
    return [slot * demand.slot for slot in kept + others]


class _Designer:
    def __init__(self, demand: Demand, tariff: Tariff, deadline: Deadline) -> None:
        self.demand = demand
        self.tariff = tariff
        self.deadline = deadline
        self.seats = seats = Seats(tariff.settings, demand.slot, unwelcome_starts(demand, tariff.settings))
        self.rough = Search(seats, Pricer(demand, seats.pool, tariff, rough=True), deadline)
        self.exact = Search(seats, Pricer(demand, seats.pool, tariff), deadline)

    def run(self, starts: list[int], proving: bool) -> Counts:
        with_every_start = self.exact.price(range(len(self.seats.pool)))
        leaders = self._leaders(starts, proving)
        best = self.exact.descend(min(leaders, key=self.exact.price), _EXACT_SOLVES)
        counts = self._counts(best)
        if counts.billable is None:
            return counts
        billable = counts.billable

        def take_if_cheaper(candidate: Design) -> float:
            nonlocal best, counts, billable
            other = self._counts(candidate)
            if other.billable is not None and other.billable < billable - LEAST_GAIN:
                best, counts, billable = candidate, other, other.billable
            return billable

        proved = False
        if proving and self.seats.free <= _MOST_SEATS_PROVED:
            solves = self.exact.solves + 2 * _EXACT_SOLVES
            proved = self.exact.branch(self.seats.ranges, cutoff=billable, most_solves=solves, judge=take_if_cheaper)
        bound = counts.bound if proved else min(with_every_start, billable)
        close = [self.seats.shifts(leader) for leader in leaders if self.exact.price(leader) <= _CLOSE * billable]
        counts = _the_plainer(counts, self._counts(self._without_trifles(best)))
        as_few = [shifts for shifts in dict.fromkeys(close) if len(shifts) <= len(counts.scheme.shifts)]
        return replace(counts, bound=bound, runners_up=tuple(as_few))

    def _leaders(self, starts: list[int], proving: bool) -> list[Design]:
        """The best few at rough prices, cheapest first."""
        rough = self.rough
        found = {rough.descend(start, _ROUGH_SOLVES) for start in self._starting_points(starts)}
        cheapest = min(sorted(found), key=rough.price)
        found.add(rough.descend(cheapest, _ROUGH_SOLVES, pairs=True))
        if proving and _MOST_SEATS_PROVED < self.seats.free <= _MOST_SEATS_BRANCHED:
            found |= self._near_best(min(map(rough.price, found)))
        return sorted(sorted(found), key=rough.price)[:_LEADERS]

    def _starting_points(self, starts: list[int]) -> Iterator[Design]:
        """A design that covers; then evenly spread ones, turned a little further each time."""
        seats = self.seats
        covering = [seats.longest_at(start) for start in starts]
        spare_seats = len(seats.ranges) - len(covering)
        yield (*covering, *covering[:1] * spare_seats)
        if not seats.free:
            return
        free_seats_needed = len(covering) - seats.kept
        spread = min(free_seats_needed, seats.free) or seats.free
        for turn in range(_STARTING_POINTS):
            if self.deadline.passed or self.rough.solves > _SHARE_FOR_STARTING_POINTS * _ROUGH_SOLVES:
                return
            first = turn * DAY // (spread * _STARTING_POINTS)
            times = [first + seat % spread * DAY // spread for seat in range(seats.free)]
            yield (*covering[: seats.kept], *map(seats.longest_at, times))

    def _near_best(self, cost: float) -> set[Design]:
        """Branch on all seats at once. Rough prices are a little off, so close runners-up are kept too."""
        found = set()

        def collect(candidate: Design) -> float:
            nonlocal cost
            found.add(candidate)
            cost = min(cost, self.rough.price(candidate))
            # Where many designs tie, more of them are no use.
            return cost * _ROUGHNESS if len(found) < 2 * _LEADERS else cost

        solves = self.rough.solves + _ROUGH_SOLVES
        self.rough.branch(self.seats.ranges, cutoff=cost * _ROUGHNESS, most_solves=solves, judge=collect)
        return found

    def _without_trifles(self, chosen: Design) -> Design:
        """Drop the least missed shift and move the others, for as long as that costs next to nothing."""
        price, kept = self.exact.price, self.seats.kept
        most = _TRIFLE * price(chosen)
        chosen = (*chosen[:kept], *dict.fromkeys(chosen[kept:]))
        while len(chosen) > max(kept, 1) and not self.deadline.passed:
            without_one = [chosen[:seat] + chosen[seat + 1 :] for seat in range(kept, len(chosen))]
            fewer = min(without_one, key=price)
            if most < price(fewer) <= _WORTH_MOVING * most:
                fewer = self.exact.descend(fewer, self.exact.solves + _EXACT_SOLVES // 2)
            if price(fewer) > most:
                break
            chosen = fewer
        return chosen

    def _counts(self, chosen: Design) -> Counts:
        """Its scheme has only the shifts that someone works, and those that are kept."""
        counts = solve_counts(self.demand, Scheme(DESIGNED, self.seats.shifts(chosen)), self.tariff, self.deadline)
        worked = {row.shift for row in counts.rows}
        kept = {self.seats.pool[index] for index in chosen[: self.seats.kept]}
        return replace(counts, scheme=Scheme(DESIGNED, tuple(sorted(worked | kept))))


def _the_plainer(best: Counts, other: Counts) -> Counts:
    """The other, if it has fewer shifts and costs only a trifle more."""
    if best.billable is None or other.billable is None or other.billable > _TRIFLE * best.billable:
        return best
    return other if len(other.scheme.shifts) < len(best.scheme.shifts) else best
