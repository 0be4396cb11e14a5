"""The training days that each person is due in each fortnight, and which of them give way to holidays."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...model.codes import HOLIDAY, TRAINING
from ...model.period import CYCLE_DAYS, Period
from ...model.row import Row
from ...model.timeline import TRAINING_WEEKDAYS
from .site import Site


class Due(NamedTuple):
    """What is left to place in one fortnight."""

    # The free days on which it could be.
    days: list[int]
    wanted: int
    # So many of those are HOL, for the holidays on these days.
    holidays_due: int
    holidays: list[int]

    def days_from_a_holiday(self, day: int) -> int:
        return min((abs(day - holiday) for holiday in self.holidays), default=0)


def training_due(site: Site, row: Row) -> Iterator[Due]:
    """A casual has none."""
    if site.contract(row).is_casual:
        return
    fixed = _fixed_cells(site, row)
    for fortnight in _fortnights(site):
        due = _due_in(fortnight, site, row, fixed)
        if due.wanted > 0 and due.days:
            yield due


def _fixed_cells(site: Site, row: Row) -> dict[int, str]:
    """By day, with those that are known from before the period."""
    history = site.schedule.history
    earlier = history.of(row) if history.known else ()
    fixed = {day: entry.cell for day, entry in enumerate(earlier, -len(earlier))}
    return fixed | {day: code for day, code in enumerate(row.cells) if not site.is_free(row, day)}


def _fortnights(site: Site) -> Iterator[range]:
    """Those with a day to plan. One whose weekdays lie mostly in the next period is left to that."""
    period = site.period
    for first in sorted({day - period.fortnight_day(day) for day in site.open_days}):
        fortnight = range(first, first + CYCLE_DAYS)
        weekdays = _weekdays(period, fortnight)
        in_the_next_period = sum(day >= period.days for day in weekdays)
        if 2 * in_the_next_period <= len(weekdays):
            yield fortnight


def _weekdays(period: Period, days: range) -> list[int]:
    return [day for day in days if period.weekday(day) in TRAINING_WEEKDAYS]


def _due_in(fortnight: range, site: Site, row: Row, fixed: Mapping[int, str]) -> Due:
    had = [fixed.get(day) for day in fortnight]
    wanted = site.contract(row).settings.training_days - had.count(TRAINING) - had.count(HOLIDAY)
    holidays = _holidays_observed(site, fortnight)
    holidays_due = min(max(len(holidays) - had.count(HOLIDAY), 0), wanted)
    days = [day for day in _weekdays(site.period, fortnight) if day in site.open_days and site.is_free(row, day)]
    if holidays_due < wanted:
        days = [day for day in days if day not in holidays]
    return Due(days=days, wanted=wanted, holidays_due=holidays_due, holidays=holidays)


def _holidays_observed(site: Site, days: range) -> list[int]:
    dates = [site.period.on(day) for day in days]
    return [site.period.day_of(on) for on in site.settings.holidays.observed_among(dates)]


def with_holidays(site: Site, row: Row) -> Row:
    """As for squads, each holiday replaces one training day of its fortnight: the nearest."""
    given_up = []
    for due in training_due(site, row):
        courses = [day for day in due.days if row.plan[day] == TRAINING]
        courses.sort(key=due.days_from_a_holiday)
        given_up += courses[: due.holidays_due]
    return site.planned(row, dict.fromkeys(given_up, HOLIDAY))


def lacks_training(site: Site, row: Row) -> bool:
    """Whether a training day that is due has found no place."""
    return any(
        sum(row.cells[day] in (TRAINING, HOLIDAY) for day in due.days) < due.wanted for due in training_due(site, row)
    )
