"""Put the sheet Roster on a schedule: its days in the period, its cycle beyond them, and its days before as history."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from ...model.clock import day_label
from ...model.codes import tidy
from ...model.edits.bookings import with_bookings
from ...model.edits.changes import ChangeRow
from ...model.edits.roster_changes import with_roster
from ...model.history import History
from ...model.inputs import Inputs
from ...model.ledger import Ledger
from ...model.period import LONGEST_PERIOD, ONE_DAY
from ...model.row import Entry, id_key
from ...model.schedule import Schedule
from ...model.spelling.wording import some_of
from ...model.typed.brought import Brought
from ...model.typed.cycle import Cycle, continued, find_cycle
from ...model.typed.former_times import as_it_was_worked
from ...model.typed.roster import TypedRoster
from ...model.typed.usual import usual_eve


class Laying:
    def __init__(self, inputs: Inputs) -> None:
        assert inputs.typed
        self.inputs = inputs
        self.period = inputs.period
        self.given = inputs.typed
        self.codes = inputs.codes_for(inputs.scheme_at_hand)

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

    def with_former_codes(self, brought: Brought, issued: Schedule) -> Brought:
        """With what the codes of the schedule before meant, where Shifts has redefined them since."""
        assert issued.brought
        earlier = replace(brought, former_codes=issued.brought.former_codes)
        is_set = self.inputs.settings.replan_from is not None
        return earlier.with_codes_changed(issued.codes, self.codes, self.inputs.open_from, is_set=is_set)

    def on_former_codes(self, schedule: Schedule) -> Iterator[str]:
        """Say so where days of the period do not count with the times that Shifts now gives."""
        for before, codes in schedule.brought.former_codes if schedule.brought else ():
            changed = [
                code for code, duty in codes.named if self.codes.meanings.get(tidy(code), duty.code) != duty.code
            ]
            if changed and before > max(self.period.start, self.given.first):
                yield (
                    f"Before {day_label(before)}, {some_of(changed)} had other times. Those days keep them, and the "
                    "tabs show them written out. If the new times began earlier, set Replan from to that day."
                )

    def on(self, schedule: Schedule) -> tuple[Schedule, list[ChangeRow]]:
        """The schedule with what has changed on the Roster, and what was typed on the tabs and had to give way."""
        if schedule.brought and schedule.brought.with_history:
            schedule = replace(schedule, history=self.history(schedule))
        laid, misfits = with_roster(schedule, self._as_worked(schedule))
        return with_bookings(laid, self.inputs.leave), misfits

    def _as_worked(self, schedule: Schedule) -> TypedRoster:
        return as_it_was_worked(self.roster, schedule.brought.former_codes if schedule.brought else (), self.codes)

    def history(self, schedule: Schedule) -> History:
        """The Roster's days before the period; without any, nameless people on a usual night."""
        roster, start = self._as_worked(schedule), self.period.start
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
