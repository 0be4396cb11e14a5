"""Put the sheet Roster on a schedule: its days in the period, its cycle beyond them, and its days before as history."""

from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from ...model.edits.bookings import with_bookings
from ...model.edits.changes import ChangeRow
from ...model.edits.roster_changes import with_roster
from ...model.history import History
from ...model.inputs import Inputs
from ...model.ledger import Ledger
from ...model.period import LONGEST_PERIOD, ONE_DAY
from ...model.row import Entry, id_key
from ...model.schedule import Schedule
from ...model.typed.cycle import Cycle, continued, find_cycle
from ...model.typed.roster import TypedRoster
from ...model.typed.usual import usual_eve


class Laying:
    def __init__(self, inputs: Inputs) -> None:
        assert inputs.typed
        self.inputs = inputs
        self.period = inputs.period
        self.given = inputs.typed

    @cached_property
    def cycle(self) -> Cycle | None:
        return find_cycle(self.given, {person.key: person.service for person in self.inputs.staff})

    @cached_property
    def roster(self) -> TypedRoster:
        """To the end of the period, if it has a cycle."""
        if self.given.last < self.period.last and self.cycle:
            return continued(self.given, self.cycle, self.period.last)
        return self.given

    @property
    def days_given(self) -> int:
        """From the period's first. The rest are planned by staff."""
        return self.period.days_before(self.roster.last + ONE_DAY)

    def on(self, schedule: Schedule) -> tuple[Schedule, list[ChangeRow]]:
        """The schedule with what has changed on the Roster, and what was typed on the tabs and had to give way."""
        if schedule.brought and schedule.brought.with_history:
            schedule = replace(schedule, history=self.history(schedule))
        laid, misfits = with_roster(schedule, self.roster)
        return with_bookings(laid, self.inputs.leave), misfits

    def history(self, schedule: Schedule) -> History:
        """The Roster's days before the period; without any, nameless people on a usual night."""
        roster, start = self.roster, self.period.start
        if not roster.first < start <= roster.last + ONE_DAY:
            codes = [duty.code for duty in usual_eve(roster, start)]
            return History({id_key(f"eve {number}"): (Entry(code, code),) for number, code in enumerate(codes)})
        days = min((start - roster.first).days, LONGEST_PERIOD)
        period = replace(self.period, start=start - timedelta(days), days=days)
        empty = replace(schedule, period=period, rows=(), history=History(), brought=None, first_open_day=0)
        laid, _ = with_roster(empty, roster)
        earlier = with_bookings(laid, self.inputs.leave)
        # The ID of an open row back then is nobody's now.
        rows = tuple(row if row.name else replace(row, id=f"earlier {row.id}") for row in earlier.rows)
        history = History().extended(rows, days, named=True)
        return replace(history, tallies=Ledger(earlier, self.inputs.settings).carried_forward())
