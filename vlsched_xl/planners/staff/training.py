"""The training days that each person is due in each fortnight, and which of them give way to holidays."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.clock import SATURDAY
from ...model.codes import HOLIDAY, TRAINING
from ...model.period import CYCLE_DAYS
from ...model.row import Row
from .site import Site


class Due(NamedTuple):
    """What is left to place in one fortnight."""

    # The free days on which it could be.
    days: list[int]
    wanted: int
    # So many of those are HOL, for the holidays on these days.
    holidays_due: int
    holidays: list[int]


def training_due(site: Site, row: Row) -> Iterator[Due]:
    """A casual has none. A fortnight that lies mostly in the next period is left to that."""
    contract, period = site.contract(row), site.period
    if contract.is_casual:
        return
    history = site.schedule.history
    earlier = history.of(row) if history.known else ()
    fixed = {day: entry.cell for day, entry in enumerate(earlier, -len(earlier))}
    fixed |= {day: code for day, code in enumerate(row.cells) if not site.is_free(row, day)}
    for first in sorted({day - period.fortnight_day(day) for day in site.open_days}):
        fortnight = range(first, first + CYCLE_DAYS)
        weekdays = [day for day in fortnight if period.weekday(day) < SATURDAY]
        if 2 * sum(day >= period.days for day in weekdays) > len(weekdays):
            continue
        had = [fixed.get(day) for day in fortnight]
        wanted = contract.settings.training_days - had.count(TRAINING) - had.count(HOLIDAY)
        around = site.settings.holidays.around(period.on(fortnight[0]), period.on(fortnight[-1]))
        holidays = sorted({day for holiday in around if (day := period.day_of(holiday.observed)) in fortnight})
        holidays_due = min(max(len(holidays) - had.count(HOLIDAY), 0), wanted)
        days = [day for day in weekdays if day in site.open_days and site.is_free(row, day)]
        if holidays_due < wanted:
            days = [day for day in days if day not in holidays]
        if wanted > 0 and days:
            yield Due(days, wanted, holidays_due, holidays)


def with_holidays(site: Site, row: Row) -> Row:
    """As for squads, each holiday replaces one training day of its fortnight: the nearest."""
    given_up = []
    for due in training_due(site, row):
        courses = [day for day in due.days if row.plan[day] == TRAINING]
        courses.sort(key=lambda day: min((abs(day - holiday) for holiday in due.holidays), default=0))
        given_up += courses[: due.holidays_due]
    return site.planned(row, dict.fromkeys(given_up, HOLIDAY))


def lacks_training(site: Site, row: Row) -> bool:
    """Whether a training day that is due has found no place."""
    return any(
        sum(row.cells[day] in (TRAINING, HOLIDAY) for day in due.days) < due.wanted for due in training_due(site, row)
    )
