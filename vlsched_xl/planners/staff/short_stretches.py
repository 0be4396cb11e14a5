"""Short runs and breaks that `check` allows: those that a call-in makes, or that joining or leaving cuts short.

The engine has one rule for a whole line, and would move people to mend them. So for such a line the rule becomes a
price that nothing outweighs, which is paid back for each stretch that is allowed, as long as it stands.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...model.judge import Judge
from ...model.row import Row
from ...model.rules.days_off import MinDaysOff
from ...model.rules.min_days import MinDaysInARow
from ...optimize.rostering.problem import DAY_OFF, Worker
from .prices import Prices
from .site import Site
from .tasks import Tasks


class Stretch(NamedTuple):
    is_work: bool
    days: range


class ShortStretches:
    """Of one person's line as it stands. `worker` has that as its start, or has none."""

    def __init__(self, site: Site, tasks: Tasks, judge: Judge, row: Row, worker: Worker) -> None:
        self.site = site
        self.row = row
        self.rules = worker.rules
        first_known = site.first_day - len(worker.before)
        line = (*worker.before, *worker.start) if worker.start else ()
        self._works = {day: task != DAY_OFF for day, task in enumerate(line, first_known)}
        entries = enumerate((*tasks.days_before(row), *row.entries[site.first_day :]), first_known)
        self._call_ins = {day for day, entry in entries if entry.is_call_in}
        self._allowed = [stretch for stretch in self._too_short() if self._is_allowed(stretch, judge)]

    def _too_short(self) -> Iterator[Stretch]:
        """Those that the engine would count against the line."""
        for is_work, group in groupby(self._works, self._works.get):
            days = list(group)
            stretch = Stretch(bool(is_work), range(days[0], days[-1] + 1))
            is_whole = stretch.days.start - 1 in self._works and stretch.days.stop in self.site.days
            if is_whole and len(days) < self._least(stretch):
                yield stretch

    def _least(self, stretch: Stretch) -> int:
        return self.rules.shortest_run if stretch.is_work else self.rules.shortest_break

    def _is_allowed(self, stretch: Stretch, judge: Judge) -> bool:
        days, service = stretch.days, self.site.person(self.row).service
        bounds = (days.start - 1, days.stop)
        if stretch.is_work:
            is_cut_short = any(self.site.period.on(day) not in service for day in bounds)
            has_a_reason = is_cut_short or self._call_ins.issuperset(days)
        else:
            has_a_reason = not self._call_ins.isdisjoint(bounds)
        if not has_a_reason:
            return False
        rule = MinDaysInARow.name if stretch.is_work else MinDaysOff.name
        reported = [breach for breach in judge.plan_breaches(self.row) if breach.rule == rule]
        return not any(breach.since < days.stop and days.start <= breach.day for breach in reported)

    def _resting_on(self, stretch: Stretch) -> Sequence[int]:
        """The free days that keep it as it is. A break is long enough only with those beyond its call-in."""
        first, last = stretch.days.start - 1, stretch.days.stop
        beyond = 0 if stretch.is_work else self._least(stretch) - len(stretch.days) - 1
        if first in self._call_ins:
            first -= beyond
        if last in self._call_ins:
            last += beyond
        return [day for day in range(first, last + 1) if self.site.is_free(self.row, day)]

    def excused(self, worker: Worker) -> Worker:
        """Changing a day of a stretch costs as much as mending it saves, so neither is a reason for a change."""
        price = Prices.broken_rule
        rules, comforts, prices = worker.rules, worker.comforts, worker.prices.copy()
        for stretch in self._allowed:
            too_short = dict.fromkeys(range(1, self._least(stretch)), price)
            if stretch.is_work:
                rules = replace(rules, shortest_run=1)
                comforts = replace(comforts, runs={**comforts.runs, **too_short})
            else:
                rules = replace(rules, shortest_break=1)
                comforts = replace(comforts, breaks={**comforts.breaks, **too_short})
            # Every line pays one of a day's prices.
            prices[0] -= price
            for day in self._resting_on(stretch):
                the_opposite = DAY_OFF if self._works[day] else slice(DAY_OFF + 1, None)
                prices[day - self.site.first_day, the_opposite] += price
        return replace(worker, rules=rules, comforts=comforts, prices=prices)
