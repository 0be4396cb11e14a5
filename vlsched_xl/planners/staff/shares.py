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
from .site import Site

_DEAD_OF_NIGHT = DAY + 3 * HOUR
# Beyond so many from a fair share the price rises no faster, so that it stays below that of a wish.
_STEPS = {"nights": 7, "weekends": 5, "holidays": 3}


class Share(NamedTuple):
    """For the days that are planned. None for someone who is outside the sharing."""

    nights: float | None
    weekends: float | None
    holidays: float | None


def around(share: Share, what: str, price: float) -> Ramp:
    """The price times the square of the distance from the share, less that of the nearest whole number."""
    fair: float | None = getattr(share, what)
    if fair is None:
        return FREE
    # Whoever has had far too many or too few must still feel each further one.
    fair = max(fair, -1.0)
    nearest = max(round(fair), 0)
    over = [Step(nearest, price * (2 * (nearest - fair) + 1))]
    under = [Step(nearest, price * (2 * (fair - nearest) + 1))]
    for further in range(1, _STEPS[what]):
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
        past = {row.id: row.with_cells(dict.fromkeys(site.open_days, OFF)) for row in self.contracted}
        self._had = {row.id: self.ledger.before(row) + self.ledger.of(past[row.id]) for row in self.contracted}
        self._nights = self._of_nights()
        weekends = [[day for day in days if day in site.open_days] for days in self.ledger.weekends]
        self._weekends = self._shared(
            sum(max(map(self._people_on, days), default=0) for days in weekends),
            [row for row in self.contracted if self._works_weekends(row)],
            lambda tally: tally.weekends,
        )
        holidays = [day for day in self.ledger.holidays if day in site.open_days]
        self._holidays = self._shared(
            sum(map(self._people_on, holidays)), self.contracted if holidays else [], lambda tally: tally.holidays
        )

    def of(self, row: Row) -> Share:
        return Share(self._nights.get(row.id), self._weekends.get(row.id), self._holidays.get(row.id))

    def _people_expected(self, target: Demand) -> list[float]:
        """By slot: the minimum, and as much of the allowance as the contracts leave hours for."""
        site = self.site
        slots = site.period.days * site.grid.per_day
        least, most = (sum(demand.people[:slots]) * demand.slot for demand in (site.grid, target))
        courses = sum(site.contract(row).settings.training_days * row.training for row in self.contracted)
        on_post = sum(site.contract(row).due for row in self.contracted) - courses * site.period.days / CYCLE_DAYS
        filled = min(max((on_post - least) / (most - least), 0), 1) if most > least else 0
        return [low + filled * (high - low) for low, high in zip(site.grid.people, target.people, strict=True)]

    def _people_on(self, day: int) -> float:
        site = self.site
        if not site.duties[day]:
            return 0
        first = (day * DAY + site.duties[day][0].start) // site.grid.slot
        by_slot = self._expected[first : first + site.grid.per_day]
        return max(*by_slot, sum(by_slot) * site.grid.slot / fmean(duty.length for duty in site.duties[day]))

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

    def _of_nights(self) -> dict[str, float]:
        """Those who prefer nights take theirs first. Those who prefer anything else have none as their share."""
        site = self.site
        with_nights = [day for day in site.open_days if any(map(is_night, site.duties[day]))]
        total = sum(self._expected[(day * DAY + _DEAD_OF_NIGHT) // site.grid.slot] for day in with_nights)
        able = [row for row in self.contracted if self._can_work(row, lambda _, duty: is_night(duty))]
        for row in able:
            if site.person(row).prefers == NIGHTS:
                shifts = site.contract(row).due / site.contract(row).usual_shift
                total -= math.floor(shifts * len(site.open_days) / site.period.days)
        sharing = [row for row in able if not site.person(row).prefers]
        averse = [row.id for row in able if site.person(row).prefers not in ("", NIGHTS)]
        return dict.fromkeys(averse, 0.0) | self._shared(max(total, 0), sharing, lambda tally: tally.nights)

    def _shared(self, to_come: float, rows: Sequence[Row], count: Callable[[Tally], int]) -> dict[str, float]:
        """In proportion to each one's contract over all the periods, less what they have had."""
        due = {row.id: self.ledger.before(row).due + self.site.contract(row).due for row in rows}
        total = to_come + sum(count(self._had[row.id]) for row in rows)
        per_minute = total / (sum(due.values()) or 1)
        return {row.id: per_minute * due[row.id] - count(self._had[row.id]) for row in rows}
