"""Each person's fair share of the nights, weekends and holidays, given what they have had so far."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

from ...model.availability import clash_with
from ...model.clock import DAY, HOUR, SATURDAY, WEEK_DAYS
from ...model.codes import OFF, Duty
from ...model.demand import Demand
from ...model.period import CYCLE_DAYS
from ...model.row import Row
from ...model.rules.nights import is_night
from ...model.shifts import NIGHTS
from ...model.tally import Tally
from ...optimize.rostering.problem import FREE, Ramp, Step
from .prices import Niceties
from .site import Site

_DEAD_OF_NIGHT = DAY + 3 * HOUR
# Beyond so many from a fair share the price rises no faster, so that it stays below that of a wish.
_NIGHT_STEPS, _WEEKEND_STEPS, _HOLIDAY_STEPS = 7, 5, 3


class Share(NamedTuple):
    """For the days that are planned. None for someone who is outside the sharing."""

    nights: float | None
    weekends: float | None
    holidays: float | None

    def nights_ramp(self, niceties: Niceties) -> Ramp:
        return _around(self.nights, niceties.nights, _NIGHT_STEPS)

    def weekends_ramp(self, niceties: Niceties) -> Ramp:
        return _around(self.weekends, niceties.weekends, _WEEKEND_STEPS)

    def holidays_ramp(self, niceties: Niceties) -> Ramp:
        return _around(self.holidays, niceties.holidays, _HOLIDAY_STEPS)


def _around(fair: float | None, price: float, steps: int) -> Ramp:
    """The price times the square of the distance from the share, less that of the nearest whole number."""
    if fair is None:
        return FREE
    # Whoever has had far too many or too few must still feel each further one.
    fair = max(fair, -1.0)
    nearest = max(round(fair), 0)
    over = [Step(nearest, price * (2 * (nearest - fair) + 1))]
    under = [Step(nearest, price * (2 * (fair - nearest) + 1))]
    for further in range(1, steps):
        over.append(Step(nearest + further, 2 * price))
        under.append(Step(nearest - further, 2 * price))
    return Ramp(under=tuple(step for step in under if step.level > 0), over=tuple(over))


class Shares:
    """The totals are estimates. An error in one moves everyone's share alike, and so favours nobody."""

    def __init__(self, site: Site, target: Demand) -> None:
        self.site = site
        self.ledger = site.ledger
        self.contracted = [row for row in site.rows if not site.contract(row).is_casual]
        self._expected = self._people_expected(target)
        self._had = {row.id: self._had_so_far(row) for row in self.contracted}
        self._nights = self._of_nights()
        self._weekends = self._of_weekends()
        self._holidays = self._of_holidays()

    def of(self, row: Row) -> Share:
        return Share(self._nights.get(row.id), self._weekends.get(row.id), self._holidays.get(row.id))

    def _had_so_far(self, row: Row) -> Tally:
        past = row.with_cells(dict.fromkeys(self.site.open_days, OFF))
        return self.ledger.before(row) + self.ledger.of(past)

    def _people_expected(self, target: Demand) -> list[float]:
        """By slot: the minimum, and as much of the allowance as the contracts leave hours for."""
        site = self.site
        least, most = site.minutes_needed(site.grid), site.minutes_needed(target)
        courses = sum(site.contract(row).settings.training_days * row.training for row in self.contracted)
        on_post = sum(site.contract(row).due for row in self.contracted) - courses * site.period.days / CYCLE_DAYS
        filled = min(max((on_post - least) / (most - least), 0), 1) if most > least else 0
        return [low + filled * (high - low) for low, high in zip(site.grid.people, target.people, strict=True)]

    def _people_on(self, day: int) -> float:
        """As many as its busiest slot takes, or as its hours do."""
        site = self.site
        if not site.duties[day]:
            return 0
        first = (day * DAY + site.duties[day][0].start) // site.grid.slot
        by_slot = self._expected[first : first + site.grid.per_day]
        mean_shift = fmean(duty.length for duty in site.duties[day])
        return max(*by_slot, sum(by_slot) * site.grid.slot / mean_shift)

    def _can_work(self, row: Row, counts: Callable[[int, Duty], bool]) -> bool:
        site, unavailable = self.site, self.site.contract(row).terms.unavailable
        return any(
            counts(day, duty) and not clash_with(unavailable, site.period.weekday(day), duty)
            for day in range(WEEK_DAYS)
            for duty in site.shifts_on(day)
        )

    def _works_weekends(self, row: Row) -> bool:
        if self.site.contract(row).settings.max_weekends == 0:
            return False
        return self._can_work(row, lambda day, _: self.site.period.weekday(day) >= SATURDAY)

    def _of_weekends(self) -> dict[str, float]:
        weekends = [[day for day in days if day in self.site.open_days] for days in self.ledger.weekends]
        to_come = sum(max(map(self._people_on, days), default=0) for days in weekends)
        sharing = [row for row in self.contracted if self._works_weekends(row)]
        return self._shared(to_come, sharing, lambda tally: tally.weekends)

    def _of_holidays(self) -> dict[str, float]:
        holidays = [day for day in self.ledger.holidays if day in self.site.open_days]
        if not holidays:
            return {}
        to_come = sum(map(self._people_on, holidays))
        return self._shared(to_come, self.contracted, lambda tally: tally.holidays)

    def _of_nights(self) -> dict[str, float]:
        """Those who prefer nights take theirs first. Those who prefer anything else have none as their share."""
        site = self.site
        with_nights = [day for day in site.open_days if any(map(is_night, site.duties[day]))]
        total = sum(self._expected[(day * DAY + _DEAD_OF_NIGHT) // site.grid.slot] for day in with_nights)
        able = [row for row in self.contracted if self._can_work(row, lambda _, duty: is_night(duty))]
        sharing, averse = [], []
        for row in able:
            prefers = site.person(row).prefers
            if prefers == NIGHTS:
                shifts = site.contract(row).due / site.contract(row).usual_shift
                total -= math.floor(shifts * len(site.open_days) / site.period.days)
            elif prefers:
                averse.append(row.id)
            else:
                sharing.append(row)
        return dict.fromkeys(averse, 0.0) | self._shared(max(total, 0), sharing, lambda tally: tally.nights)

    def _shared(self, to_come: float, rows: Sequence[Row], count: Callable[[Tally], int]) -> dict[str, float]:
        """In proportion to each one's contract over all the periods, less what they have had."""
        due = {row.id: self.ledger.before(row).due + self.site.contract(row).due for row in rows}
        total = to_come + sum(count(self._had[row.id]) for row in rows)
        per_minute = total / (sum(due.values()) or 1)
        return {row.id: per_minute * due[row.id] - count(self._had[row.id]) for row in rows}
