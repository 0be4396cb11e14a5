"""Where a line follows other days than its own, a duty that would break a rule becomes a day off."""

from collections.abc import Sequence

from ..clock import day_label
from ..codes import OFF
from ..judge import Judge
from ..row import Entry, Row
from ..rules import Breach


def joined_legally(row: Row, joins_on: int, judge: Judge) -> tuple[Row, list[str]]:
    """The row with those days off, and a note for each rule that called for some."""
    notes = []
    while breach := _first_breach(row, joins_on, judge):
        days = _fewest_to_drop(row, breach, joins_on, judge)
        on = " and ".join(day_label(judge.schedule.period.on(day)) for day in days)
        notes.append(f"{row.who} is off on {on}, as the new line would mean: {breach.detail}.")
        row = _off_on(row, days)
    return row, notes


def _first_breach(row: Row, joins_on: int, judge: Judge) -> Breach | None:
    ahead = (breach for breach in judge.breaches(row) if joins_on <= breach.day < judge.schedule.period.days)
    return next((breach for breach in ahead if row.plan[breach.day] != OFF), None)


def _fewest_to_drop(row: Row, breach: Breach, joins_on: int, judge: Judge) -> Sequence[int]:
    """Duties one after another, without which no rule is broken up to there. Failing that, the last at fault."""
    at_fault = [day for day in range(max(joins_on, breach.since), breach.day + 1) if row.plan[day] != OFF]
    for count in range(1, len(at_fault) + 1):
        for first in reversed(range(len(at_fault) - count + 1)):
            days = at_fault[first : first + count]
            left = _first_breach(_off_on(row, days), joins_on, judge)
            if not left or left.since > breach.day:
                return days
    return [breach.day]


def _off_on(row: Row, days: Sequence[int]) -> Row:
    return row.with_entries(Entry() if day in days else entry for day, entry in enumerate(row.entries))
