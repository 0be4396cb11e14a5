"""The CSV file of duties and pay."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model.clock import DAY, HOUR
from ...model.codes import Duty
from ...model.inputs import Inputs
from ...model.pay import Earned
from ...model.payroll import Payroll
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.timeline import Spell
from .csv_file import as_text, csv_bytes

_COLUMNS = (
    "id", "name", "squad", "date", "code", "start", "end", "regular_hours", "night_hours",
    "sunday_hours", "overtime_hours", "wage", "pay",
)  # fmt: skip
_ABSENCE_COLUMN = "absence_hours"
# An earlier export is known by this, near its start.
PAY_TABLE_MARK = ",".join(_COLUMNS[:5]).encode()


class _Day(NamedTuple):
    paid: Earned
    hours_absent: float = 0.0


def pay_table(schedule: Schedule, inputs: Inputs, absences: bool) -> bytes:
    """A row for each person and paid day; with `absences`, also for each duty that an absence replaced."""
    payroll = Payroll(schedule, inputs.settings)
    table = [[*_COLUMNS, _ABSENCE_COLUMN] if absences else [*_COLUMNS]]
    for row in schedule.rows:
        days = [_Day(paid) for paid in payroll.earnings(row)]
        if absences:
            days += _missed(row, payroll)
        for paid, hours_absent in sorted(days, key=lambda day: day.paid.spell.day):
            fields = _fields(schedule, row, paid, payroll.wage(row))
            table.append([*fields, f"{hours_absent:g}"] if absences else fields)
    return csv_bytes(table)


def _missed(row: Row, payroll: Payroll) -> Iterator[_Day]:
    for spell in payroll.missed(row):
        yield _absent(spell, payroll.minutes(spell) / HOUR)
    for day, minutes in payroll.unplanned_leave(row).items():
        all_day = Spell(day, Duty(0, DAY), on_post=False)
        yield _absent(all_day, round(minutes / HOUR, 2))


def _absent(spell: Spell, hours: float) -> _Day:
    """What an absence pays is for payroll to say."""
    return _Day(Earned(spell, regular=0, night=0, sunday=0, overtime=0, cost=0), hours_absent=hours)


def _fields(schedule: Schedule, row: Row, paid: Earned, wage: float) -> list[str]:
    day = paid.spell.day
    times = map(schedule.period.moment, (paid.spell.start, paid.spell.end))
    return [
        as_text(row.id),
        as_text(row.name),
        row.squad,
        str(schedule.period.on(day)),
        as_text(schedule.shown(row, day)),
        *(f"{moment:%Y-%m-%d %H:%M}" for moment in times),
        *(f"{hours:g}" for hours in (paid.regular, paid.night, paid.sunday, paid.overtime)),
        f"{wage:.2f}",
        f"{paid.cost * wage:.2f}",
    ]
