"""The rows of a typed plan, as they were issued before."""

from dataclasses import replace

from ...model.codes import OFF
from ...model.edits.carry_over import PlannedRow
from ...model.row import Entry
from ...model.schedule import Schedule
from ...model.settings import Settings
from ..staff.rows import staff_rows


def typed_rows(frame: Schedule, prior: Schedule | None, settings: Settings, first_day: int) -> list[PlannedRow]:
    """Those of a plan by staff, and the open ones: nothing is planned again, so a leaver's duties wait there."""
    found = staff_rows(frame, prior, settings, first_day)
    if not prior or not prior.is_typed:
        return found
    days_later = prior.period.day_of(frame.period.start)
    for earlier in (row for row in prior.rows if row.stint and not row.name):
        plan = dict(enumerate(earlier.plan, -days_later))
        codes = [plan.get(day, OFF) for day in range(frame.period.days)]
        if set(codes) != {OFF}:
            found.append(PlannedRow(replace(earlier, entries=tuple(Entry(code, code) for code in codes)), earlier))
    return found
