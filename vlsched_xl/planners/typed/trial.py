"""A roster of ours for the same people, absences and minimums."""

from collections.abc import Mapping, Sequence

from ...model.codes import OFF, parse_duty
from ...model.demand import Demand
from ...model.inputs import Inputs
from ...model.person import People
from ...model.row import Entry, Row
from ...model.schedule import Schedule
from ...model.typed.worth import SideBySide, worth_of
from ...optimize.deadline import Deadline
from ..staff.planner import plan_staff
from ..staff.site import Site

Lines = Mapping[str, tuple[str, ...]]


def as_issued(schedule: Schedule) -> Schedule:
    """With the absences that are booked, but without what was typed on the tabs, which no plan could foresee."""
    rows = [row.with_cells({day: entry.untouched for day, entry in enumerate(row.entries)}) for row in schedule.rows]
    return schedule.with_rows(rows)


def our_lines(theirs: Schedule, inputs: Inputs, target: Demand, deadline: Deadline) -> Lines:
    """By each row's ID. Training stays where it is, and so do the days of anyone who is not on Staff."""
    staff = theirs.people.staff_keys
    rows = [_without_shifts(row) if row.key in staff else row for row in theirs.rows if not theirs.is_open(row)]
    site = Site(theirs.with_rows(rows), inputs.settings, first_day=0, leave=inputs.leave)
    planned = plan_staff(site, target, range(0), People(), deadline)
    return {row.id: row.cells for row in planned.site.schedule.rows}


def _without_shifts(row: Row) -> Row:
    """A cell that differs from its plan is one that the planner must leave."""
    return row.with_entries(Entry() if parse_duty(entry.cell) else _fixed(entry) for entry in row.entries)


def _fixed(entry: Entry) -> Entry:
    return entry if entry.booked else entry._replace(plan=OFF)


def side_by_side(theirs: Schedule, lines: Lines, inputs: Inputs) -> SideBySide:
    """Both are judged and paid by the same rules."""
    ours = theirs.with_rows([_with_codes(row, lines[row.id]) for row in theirs.rows if row.id in lines])
    return SideBySide(theirs=worth_of(theirs, inputs.settings), ours=worth_of(ours, inputs.settings))


def _with_codes(row: Row, codes: Sequence[str]) -> Row:
    days = zip(row.entries, codes, strict=True)
    return row.with_entries(entry if entry.booked else Entry(code, code) for entry, code in days)
