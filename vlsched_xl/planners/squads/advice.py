"""Management's what-ifs: peaks worth trimming, and a hiring freeze."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...model.analyses import Advice, Force, Peak
from ...model.clock import DAY, HOUR
from ...model.demand import Demand
from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from ...optimize.counts import solve_counts
from ...optimize.deadline import Deadline
from .bound import Relaxation
from .spec import RosterSpec

_PEAKS_TRIED, _PEAKS_SHOWN = 10, 6
_LONGEST_PEAK = 8 * HOUR
# Billable hours a week.
_LEAST_SAVING = 0.05
_POINTS_ON_CURVE = 12
# The curve goes down to about this share of the smallest force that meets the minimum.
_DEEPEST_FREEZE = 0.88


class _Top(NamedTuple):
    """The slots of a day from `start` to before `end`."""

    start: int
    end: int


def advise(spec: RosterSpec, guards: int, deadline: Deadline) -> Advice:
    """For a roster of so many guards."""
    free = spec.unlimited()
    bare = replace(free, target=free.minimum, reserve=None)
    with_allowance, without = _smallest_force(free), _smallest_force(bare)
    forces = _freeze_curve(bare, max(guards, with_allowance), without) if without else ()
    return Advice(_peaks(spec, deadline), forces, with_allowance, without)


def _smallest_force(spec: RosterSpec) -> int:
    fewest = Relaxation(spec).fewest_guards()
    return math.ceil(fewest - 1e-6) if math.isfinite(fewest) else 0


def _freeze_curve(bare: RosterSpec, most: int, smallest: int) -> tuple[Force, ...]:
    """The allowance is spent first, so only the bare minimum has to be met."""
    least = max(1, round(smallest * _DEEPEST_FREEZE) - 1)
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
    if before is None:
        return ()
    days_of = defaultdict(list)
    for day in range(CYCLE_DAYS):
        for top in _tops(demand, day):
            days_of[top].append(day)

    def height(top: _Top) -> int:
        return max(max(demand.day(day)[top.start : top.end]) for day in days_of[top])

    found: list[Peak] = []
    for top in sorted(days_of, key=lambda top: -height(top) * len(days_of[top]))[:_PEAKS_TRIED]:
        if found and deadline.passed:
            break
        start, end, days = top.start * demand.slot, top.end * demand.slot, days_of[top]
        trimmed = demand.plus((day * DAY + start, day * DAY + end, -1) for day in days)
        after = solve_counts(trimmed, spec.scheme, spec.tariff, deadline).billable
        if after is not None and before - after > _LEAST_SAVING:
            weekdays = tuple(sorted({demand.weekday(day) for day in days}))
            post_hours = len(days) * (end - start) / HOUR / CYCLE_WEEKS
            found.append(Peak(weekdays, start, end, height(top), post_hours=post_hours, saving=before - after))
    return tuple(_best_of_each(found)[:_PEAKS_SHOWN])


def _tops(demand: Demand, day: int) -> Iterator[_Top]:
    """Each local peak: its plateau, then with the next step down."""
    needs, first = demand.day(day), day * demand.per_day
    for level, group in groupby(range(len(needs)), needs.__getitem__):
        slots = list(group)
        plateau = _Top(slots[0], slots[-1] + 1)
        before = demand.people[first + plateau.start - 1]
        after = demand.people[(first + plateau.end) % len(demand.people)]
        if level <= max(before, after):
            continue
        for top in (plateau, _with_the_next_step(plateau, needs)):
            if top and (top.end - top.start) * demand.slot <= _LONGEST_PEAK:
                yield top


def _with_the_next_step(top: _Top, needs: Sequence[int]) -> _Top | None:
    """None where nobody is needed on either side."""
    start, end = top
    step = max(needs[start - 1] if start else 0, needs[end] if end < len(needs) else 0)
    if not step:
        return None
    while start and needs[start - 1] == step:
        start -= 1
    while end < len(needs) and needs[end] == step:
        end += 1
    return _Top(start, end)


def _best_of_each(found: list[Peak]) -> list[Peak]:
    """Of overlapping trims, keep the one that saves most beyond the post's own hours."""
    kept: list[Peak] = []
    for peak in sorted(found, key=lambda peak: peak.post_hours - peak.saving):
        if not any(_overlap(peak, other) for other in kept):
            kept.append(peak)
    return sorted(kept, key=lambda peak: -peak.saving)


def _overlap(one: Peak, other: Peak) -> bool:
    return one.start < other.end and other.start < one.end and not set(one.weekdays).isdisjoint(other.weekdays)
