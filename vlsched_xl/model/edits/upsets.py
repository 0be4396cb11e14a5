"""What a build does to people that they must hear of at once, or that the tabs do not make plain."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ..codes import TRAINING, is_absence, is_duty
from ..row import Row, days_off
from ..schedule import Schedule
from ..settings import Settings
from ..spelling.values import name_key
from ..timeline import paid_spells


class ChangedDuty(NamedTuple):
    row: Row
    was: str
    now: str


class Workload(NamedTuple):
    """What is planned for someone in a period."""

    minutes: int
    training_days: int


class ChangedWorkload(NamedTuple):
    row: Row
    was: Workload
    now: Workload


def changed_duties(told: Schedule, schedule: Schedule, on: date) -> Iterator[ChangedDuty]:
    """On a date, if both have it. People know of their own absences, and that they have left."""
    if on not in told.period.dates or on not in schedule.period.dates:
        return
    for earlier, row in _then_and_now(told, schedule):
        was, now = earlier.cells[told.period.day_of(on)], row.cells[schedule.period.day_of(on)]
        is_news = not is_absence(now) and on in schedule.people.named(row.name).service
        if was != now and is_news and (is_duty(was) or is_duty(now)):
            yield ChangedDuty(row=row, was=was, now=now)


def changed_workloads(issued: Schedule, schedule: Schedule, settings: Settings) -> Iterator[ChangedWorkload]:
    """Of those who go to another line. Part of one line and the rest of another need not add up to a whole."""
    if issued.period != schedule.period:
        return
    for earlier, row in _then_and_now(issued, schedule):
        if earlier.stint and row.stint and earlier.stint.line != row.stint.line:
            was, now = _workload(earlier, settings), _workload(row, settings)
            if was != now:
                yield ChangedWorkload(row=row, was=was, now=now)


def _workload(row: Row, settings: Settings) -> Workload:
    spells = paid_spells(row.plan, settings, training=row.training)
    return Workload(minutes=sum(spell.minutes for spell in spells), training_days=row.plan.count(TRAINING))


def _then_and_now(prior: Schedule, schedule: Schedule) -> Iterator[tuple[Row, Row]]:
    """Each person's row in both, with an empty one where they have none."""
    guards = [row for row in prior.rows if not prior.is_open(row)]
    by_name = {name_key(schedule.people.current_name(row.name)): row for row in guards if row.name}
    nameless = {row.id: row for row in guards if not row.name}
    for row in schedule.rows:
        if not schedule.is_open(row):
            earlier = by_name.pop(row.key, None) or nameless.pop(row.id, None)
            yield earlier or _without_days(row, prior), row
    for earlier in (*by_name.values(), *nameless.values()):
        if not schedule.is_open(earlier):
            yield earlier, _without_days(earlier, schedule)


def _without_days(row: Row, schedule: Schedule) -> Row:
    return Row(row.id, row.squad, row.name, days_off(schedule.period.days))
