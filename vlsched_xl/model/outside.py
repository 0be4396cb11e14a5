"""The duties that reach into a period from outside: those of its eve, and those of the day after, its morrow."""

from collections.abc import Iterator
from typing import NamedTuple

from .clock import past_midnight
from .codes import Duty, parse_duty
from .row import is_id_key
from .schedule import Schedule

EVE = -1


class EveDuty(NamedTuple):
    # Under which it stands in the history.
    key: str
    duty: Duty
    # True for that of an open line, which nobody worked.
    was_open: bool


class MorrowDuty(NamedTuple):
    line: str
    duty: Duty


def eve_duties(schedule: Schedule) -> Iterator[EveDuty]:
    """Those of the history's last day."""
    history = schedule.history
    for key, entries in history.days.items():
        if duty := parse_duty(entries[EVE].cell):
            yield EveDuty(key, duty, was_open=history.named and is_id_key(key))


def morrow_duties(schedule: Schedule) -> Iterator[MorrowDuty]:
    """The next period's first shifts, where the roster has lines to tell them."""
    for line in schedule.roster.lines:
        if duty := parse_duty(schedule.line_code(line.id, schedule.period.days)):
            yield MorrowDuty(line.id, duty)


def morning_after(schedule: Schedule) -> int:
    """The minutes of the morrow for which the period answers."""
    last_nights = [duty.end for row in schedule.rows if (duty := parse_duty(row.plan[-1]))]
    if not schedule.has_own_days:
        return past_midnight(last_nights)
    # The next period's shifts are not known yet, so it takes over as soon as one of them can begin.
    period, shifts = schedule.period, schedule.roster.scheme.shifts
    if not schedule.is_typed:
        last_nights = [shift.end for shift in shifts if period.weekday(period.days - 1) in shift.weekdays]
    starts = [shift.start for shift in shifts if period.weekday(period.days) in shift.weekdays]
    return min([past_midnight(last_nights), *starts])
