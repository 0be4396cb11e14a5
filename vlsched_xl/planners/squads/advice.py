"""Management's what-ifs: peaks worth trimming, and a hiring freeze."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ...model.analyses import Advice, Force, Peak
from ...model.clock import DAY, HOUR
from ...model.demand import Demand
from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from ...optimize.counts import solve_counts
from ...optimize.solver import Deadline
from .bound import Relaxation
from .spec import RosterSpec

_PEAKS_TRIED, _PEAKS_SHOWN = 10, 6
_LONGEST_PEAK = 8 * HOUR
_POINTS_ON_CURVE = 12


def advise(spec: RosterSpec, guards: int, deadline: Deadline) -> Advice:
    """For a roster of so many guards."""
    free = spec.with_settings(guards_available=None)
    bare = replace(free, target=free.minimum, reserve=None)
    with_allowance, without = _smallest_force(free), _smallest_force(bare)
    forces = _freeze_curve(bare, max(guards, with_allowance), without) if without else ()
    return Advice(_peaks(spec, deadline), forces, with_allowance, without)


def _smallest_force(spec: RosterSpec) -> int:
    fewest = Relaxation(spec).fewest_guards()
    return math.ceil(fewest - 1e-6) if math.isfinite(fewest) else 0


def _freeze_curve(bare: RosterSpec, most: int, smallest: int) -> tuple[Force, ...]:
    """The allowance is spent first, so only the bare minimum has to be met."""
    least = max(1, round(smallest * 0.88) - 1)
    step = max(1, round((most - least) / _POINTS_ON_CURVE))
    relaxation = Relaxation(replace(bare, force=most))
    return tuple(
        Force(guards, at.cost, at.hold_hours, at.hold_hours / at.paid_hours, at.short_hours)
        for guards in sorted({*range(most, least - 1, -step), smallest}, reverse=True)
        if (at := relaxation.estimate(guards))
    )


def _peaks(spec: RosterSpec, deadline: Deadline) -> tuple[Peak, ...]:
    """Each saving is the difference between two whole solves of step 6."""
    demand = spec.minimum
    before = solve_counts(demand, spec.scheme, spec.tariff, deadline).billable
    candidates = defaultdict(list)
    for day in range(CYCLE_DAYS):
        for times in _tops(demand, day):
            candidates[times].append(day)

    def height(times: tuple[int, int]) -> int:
        return max(max(demand.day(day)[times[0] : times[1]]) for day in candidates[times])

    found: list[Peak] = []
    for times in sorted(candidates, key=lambda times: -height(times) * len(candidates[times]))[:_PEAKS_TRIED]:
        start, end, days = times[0] * demand.slot, times[1] * demand.slot, candidates[times]
        if before is None or (found and deadline.passed):
            break
        weekdays = sorted({demand.weekday(day) for day in days})
        trimmed = demand.plus((day * DAY + start, day * DAY + end, -1) for day in days)
        after = solve_counts(trimmed, spec.scheme, spec.tariff, deadline).billable
        if after is not None and before - after > 0.05:
            post_hours = len(days) * (end - start) / HOUR / CYCLE_WEEKS
            found.append(Peak(tuple(weekdays), start, end, height(times), post_hours, before - after))
    return tuple(_best_of_each(found)[:_PEAKS_SHOWN])


def _tops(demand: Demand, day: int) -> Iterator[tuple[int, int]]:
    """Slot ranges of each local peak: its plateau, then with the next steps down."""
    needs, first = demand.day(day), day * demand.per_day
    for level, group in groupby(range(len(needs)), needs.__getitem__):
        slots = list(group)
        start, end = slots[0], slots[-1] + 1
        if level <= max(demand.people[first + start - 1], demand.people[(first + end) % len(demand.people)]):
            continue
        for _ in range(2):
            if (end - start) * demand.slot <= _LONGEST_PEAK:
                yield start, end
            step = max(needs[start - 1] if start else 0, needs[end] if end < len(needs) else 0)
            if not step:
                break
            while start and needs[start - 1] == step:
                start -= 1
            while end < len(needs) and needs[end] == step:
                end += 1


def _best_of_each(found: list[Peak]) -> list[Peak]:
    """Of overlapping trims, keep the one that saves most beyond the post's own hours."""
    kept: list[Peak] = []
    for peak in sorted(found, key=lambda peak: peak.post_hours - peak.saving):
        if not any(p.start < peak.end and peak.start < p.end and set(p.weekdays) & set(peak.weekdays) for p in kept):
            kept.append(peak)
    return sorted(kept, key=lambda peak: -peak.saving)
