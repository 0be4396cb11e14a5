"""What each code would cost in each of one person's cells: pay, wishes, and changes to what was issued."""

import calendar
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING, parse_duty
from ...model.judge import as_planned
from ...model.pay import Tariff
from ...model.person import People
from ...model.requests import part_of_day
from ...model.row import Row
from ...model.shifts import Shift
from ...model.timeline import holiday_as_training
from ...model.wages import Wages
from ...optimize.rostering.problem import DAY_OFF
from .prices import Prices
from .site import Site
from .tasks import Tasks
from .training import Due


class CellPrices:
    """`issued` are the days that people have been told of, and `known_before` their terms at that time."""

    def __init__(self, site: Site, tasks: Tasks, prices: Prices, issued: range, known_before: People) -> None:
        self.site = site
        self.tasks = tasks
        self.prices = prices
        self.issued = issued
        self.known_before = known_before
        self._tariff = Tariff.on_dates(site.settings, site.period.start, site.period.days)
        self._wages = Wages(site.schedule.people.staff, site.settings)

    def issued_to(self, row: Row) -> range:
        """A joiner has been told of no days."""
        return self.issued if row.key in self.known_before.staff_keys else range(0)

    def of(self, row: Row, training: Iterable[Due]) -> NDArray[np.float64]:
        """By day and task. Requests marked Must are left to `musts`."""
        site = self.site
        found = np.full((len(site.days), self.tasks.count), np.inf)
        training_days = {day for due in training for day in due.days}
        for place, day in enumerate(site.days):
            if not site.is_free(row, day):
                fixed = as_planned(row.entries[day]) if day in site.open_days else OFF
                found[place, self.tasks.number(row, day, fixed)] = 0
                continue
            for code in self._codes(row, day, may_train=day in training_days):
                found[place, self.tasks.number(row, day, code)] = self._price(row, day, code)
        for place, day in enumerate(site.days):
            if day in self.tasks.closed_days:
                found[place, self.tasks.closed] = found[place, DAY_OFF] + self.prices.niceties.lone_day_off
        return found

    def _codes(self, row: Row, day: int, may_train: bool) -> list[str]:
        duties = self.site.duties[day]
        codes = [OFF, *(duty.code for duty in duties)]
        if may_train:
            codes.append(TRAINING)
        if day in self.issued and (standing := parse_duty(row.plan[day])) and standing.held(0) in duties:
            codes.append(standing.code)
        return [code for code in codes if not self.site.obstacle(row, day, code)]

    def _price(self, row: Row, day: int, code: str) -> float:
        if day not in self.site.open_days:
            return self.prices.niceties.rest_owed if code == OFF else 0.0
        is_issued = day in self.issued_to(row)
        stands = is_issued and code == holiday_as_training(row.plan[day])
        days_of_notice = max(day - self.site.schedule.first_open_day, 0)
        change = self.prices.of_a_change(days_of_notice) if is_issued and not stands else 0
        return change + self._of_the_work(row, day, code) + self._of_wishes(row, day, code, stands)

    def _of_the_work(self, row: Row, day: int, code: str) -> float:
        site, prices = self.site, self.prices
        wage = self._wages.relative(site.person(row))
        if code == TRAINING:
            off_monday = 0 if site.period.weekday(day) == calendar.MONDAY else prices.niceties.training_off_monday
            return prices.niceties.paid_hour * wage * row.training / HOUR + off_monday
        duty = parse_duty(code)
        if not duty:
            return 0.0
        premium = site.schedule.roster.scheme.premium(site.period.weekday(day), duty.start, duty.length)
        billable = self._tariff.shift(day, Shift(duty.start, duty.length, premium=premium), duty.hold // HOUR)
        price = prices.niceties.paid_hour * wage * billable + prices.held_hour * duty.hold / HOUR
        if site.contract(row).is_casual:
            price += prices.casual_hour * duty.length / HOUR
        return price

    def _of_wishes(self, row: Row, day: int, code: str, stands: bool) -> float:
        """What was refused when a cell was issued is no reason to change it now."""
        person, before = self.site.person(row), self.known_before.named(row.name)
        on, duty = self.site.period.on(day), parse_duty(code)
        price = 0.0
        for request in person.terms.requests_on(on):
            is_settled = stands and request in before.terms.requests_on(on)
            if not request.wish.is_met_by(code) and not is_settled:
                price += self.prices.wish
        if not duty:
            return price
        is_settled = stands and before.prefers == person.prefers
        if person.prefers and part_of_day(duty) != person.prefers and not is_settled:
            price += self.prices.against_prefers
        if duty.end > DAY and self._has_asked_off(row, day + 1):
            price += self.prices.niceties.night_before_a_day_asked_off
        return price

    def _has_asked_off(self, row: Row, day: int) -> bool:
        requests = self.site.person(row).terms.requests_on(self.site.period.on(day))
        return any(request.wish.is_for_a_day_off for request in requests)
