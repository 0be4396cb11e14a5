"""`read`: a schedule's duties and coverage as pandas DataFrames."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ..model.clock import DAY, HOUR
from ..model.codes import HOLIDAY, TRAINING
from ..model.coverage import Coverage
from ..model.payroll import Payroll
from ..model.schedule import Schedule
from ..model.settings import Settings
from ..results import ReadResult
from .as_typed import open_as_typed

_KINDS = {TRAINING: "training", HOLIDAY: "holiday"}
_TIME_COLUMNS = dict.fromkeys(("date", "start", "end"), "datetime64[ns]")


class _Duty(NamedTuple):
    id: str
    name: str
    squad: str
    date: datetime
    code: str
    kind: str
    start: datetime
    end: datetime
    hours: float
    overtime_hours: float
    pay: float
    manned: bool


class _Slot(NamedTuple):
    date: datetime
    start: datetime
    end: datetime
    minimum: int
    on_post: int
    on_open_lines: int
    spare: int
    status: str


def read(path: Path) -> ReadResult:
    """See `vlsched_xl.read`."""
    typed = open_as_typed(path)
    duties = pd.DataFrame(_duties(typed.schedule, typed.inputs.settings), columns=_Duty._fields)
    slots = pd.DataFrame(_slots(Coverage(typed.schedule)), columns=_Slot._fields)
    notes = list(typed.notes)
    if unknown := typed.schedule.unknown_codes():
        notes.append(f"Blank or unknown codes, read as no duty: {len(unknown)}.")
    return ReadResult(
        duties=duties.astype(_TIME_COLUMNS), coverage=slots.astype(_TIME_COLUMNS), read=typed.read, notes=tuple(notes)
    )


def _duties(schedule: Schedule, settings: Settings) -> Iterator[_Duty]:
    payroll, period = Payroll(schedule, settings), schedule.period
    for row in schedule.rows:
        days_manned = schedule.days_manned(row)
        for paid in payroll.earnings(row):
            spell = paid.spell
            yield _Duty(
                id=row.id,
                name=row.name,
                squad=row.squad,
                date=period.moment(spell.day * DAY),
                code=schedule.shown(row, spell.day),
                kind=_KINDS.get(row.cells[spell.day], "shift"),
                start=period.moment(spell.start),
                end=period.moment(spell.end),
                hours=payroll.minutes(spell) / HOUR,
                overtime_hours=float(paid.overtime),
                pay=round(paid.cost * payroll.wage(row), 2),
                manned=spell.day in days_manned,
            )


def _slots(coverage: Coverage) -> Iterator[_Slot]:
    period, length = coverage.schedule.period, coverage.grid.slot
    for slot, minimum in enumerate(coverage.minimum):
        start = slot * length
        yield _Slot(
            date=period.moment(start // DAY * DAY),
            start=period.moment(start),
            end=period.moment(start + length),
            minimum=minimum,
            on_post=coverage.on_post[slot],
            on_open_lines=coverage.on_open_lines[slot],
            spare=coverage.spare[slot],
            status=_status(coverage, slot),
        )


def _status(coverage: Coverage, slot: int) -> str:
    if coverage.spare_once_filled[slot] < 0:
        return "short"
    return "open" if coverage.spare[slot] < 0 else "covered"
