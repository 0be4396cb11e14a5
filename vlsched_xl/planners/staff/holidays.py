"""How many training days give way to holidays in each fortnight. That is the same for everyone."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.codes import HOLIDAY, TRAINING
from ...model.period import CYCLE_DAYS
from ...model.row import Entry, Row
from ...model.timeline import TRAINING_WEEKDAYS
from ..late_holidays import on_a_fortnight
from .site import Site


class Fortnight(NamedTuple):
    days: range
    # The days off that its holidays give.
    holidays: list[int]
    # How many training days they would replace, and how many they do, given the days that are past.
    due: int
    given: int


def fortnights(site: Site) -> Iterator[Fortnight]:
    """Those with a day to plan. One whose weekdays lie mostly in the next period is left to that."""
    period = site.period
    for first in sorted({day - period.fortnight_day(day) for day in site.open_days}):
        days = range(first, first + CYCLE_DAYS)
        weekdays = [day for day in days if period.weekday(day) in TRAINING_WEEKDAYS]
        in_the_next_period = sum(day >= period.days for day in weekdays)
        if 2 * in_the_next_period <= len(weekdays):
            yield _fortnight(site, days)


def _fortnight(site: Site, days: range) -> Fortnight:
    observed = site.settings.holidays.observed_among([site.period.on(day) for day in days])
    past = range(days.start, min(site.first_day, site.schedule.first_open_day))
    rows = [row for row in site.rows if not site.contract(row).is_casual]
    training_days = {row.id: site.contract(row).settings.training_days for row in rows}
    due = min(len(observed), max(training_days.values(), default=0))

    trained = {row.id: _had(site, row, TRAINING, past) for row in rows}
    still_to_come = min((training_days[row.id] - trained[row.id] for row in rows if trained[row.id]), default=due)
    promised = max((_had(site, row, HOLIDAY, days) for row in rows), default=0)
    let_off = max((_had(site, row, HOLIDAY, past) for row in rows), default=0)
    possible = max(still_to_come, promised)
    given = max(min(due, possible), let_off)
    return Fortnight(days, holidays=[site.period.day_of(on) for on in observed], due=due, given=given)


def _had(site: Site, row: Row, code: str, days: range) -> int:
    """On how many of these days it was issued, and stands."""
    return sum(entry.plan == entry.cell == code for entry in entries_on(site, row, days).values())


def entries_on(site: Site, row: Row, days: range) -> dict[int, Entry]:
    """By day, with those that are known from before the period."""
    history = site.schedule.history
    earlier = history.of(row) if history.known else ()
    return {day: entry for day, entry in enumerate((*earlier, *row.entries), -len(earlier)) if day in days}


def on_late_holidays(site: Site) -> Iterator[str]:
    """Where a change of Holidays has come too late for some, and so holds for none."""
    for fortnight in fortnights(site):
        first, holidays = site.period.on(fortnight.days.start), list(map(site.period.on, fortnight.holidays))
        yield from on_a_fortnight(first, holidays, due=fortnight.due, given=fortnight.given)
