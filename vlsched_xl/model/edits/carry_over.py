"""Lay a planner's duties on a period, keeping its past days and what the scheduler typed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..codes import OFF, is_absence, is_duty, parse_duty
from ..history import History
from ..inputs import Inputs
from ..judge import Judge
from ..row import Entry, Row, days_off
from ..schedule import Schedule
from ..timeline import holiday_as_training
from .bookings import Bookings, bookings_for, gives_way
from .changes import OFF_THE_ROSTER, ChangeRow, misfits_of
from .seam import joined_legally
from .service import within_service


@dataclass(frozen=True)
class PlannedRow:
    """What a planner gives one person, or leaves open."""

    # With the plan alone in its entries, and with the ID of `earlier`, or else one that it would like.
    row: Row
    # The row of the schedule before that this one continues.
    earlier: Row | None = None
    # The day from which the plan follows days that the planner did not give this person, so that they may clash.
    joins_on: int | None = None


@dataclass(frozen=True)
class CarriedOver:
    schedule: Schedule
    misfits: list[ChangeRow]
    notes: list[str]


def carry_over(
    inputs: Inputs, frame: Schedule, planned: Sequence[PlannedRow], prior: Schedule | None, first_day: int
) -> CarriedOver:
    """`frame` is the new schedule without its rows. The plan before `first_day` stays as `prior` has it."""
    return _CarryOver(inputs, frame, prior, first_day).onto(planned)


class _CarryOver:
    def __init__(self, inputs: Inputs, frame: Schedule, prior: Schedule | None, first_day: int) -> None:
        self.inputs = inputs
        self.frame = frame
        self.prior = prior or frame
        self.first_day = first_day
        self.period = frame.period
        self.days_later = self.prior.period.day_of(frame.period.start)
        self.misfits: list[ChangeRow] = []
        self.notes: list[str] = []

    def onto(self, planned: Sequence[PlannedRow]) -> CarriedOver:
        drafts = self._numbered(self._in_tab_order([*planned, *self._rows_without_a_line(planned)]))
        drafts = [replace(draft, row=self._with_past_plan(draft)) for draft in drafts]
        schedule = replace(self.frame.with_rows([draft.row for draft in drafts]), history=self._history(drafts))
        judge = Judge(schedule, self.inputs.settings)
        bookings = bookings_for(schedule, self.inputs.leave)
        rows = [self._finished(draft, judge, bookings) for draft in drafts]
        # Someone who took over an open row may have come after its first days.
        schedule, misfits = within_service(schedule.with_rows(rows), schedule.people)
        return CarriedOver(schedule, self.misfits + misfits, self.notes + bookings.notes)

    def _earlier_entries(self, earlier: Row | None) -> dict[int, Entry]:
        """A row of the schedule before, by the days of this period."""
        if not earlier:
            return {}
        entries = enumerate(earlier.entries, -self.days_later)
        return {day: entry for day, entry in entries if 0 <= day < self.period.days}

    def _give_up(self, row: Row, day: int, entry: Entry, reason: str) -> None:
        self.misfits += misfits_of(row, self.period.on(day), entry, reason)

    def _rows_without_a_line(self, planned: Sequence[PlannedRow]) -> list[PlannedRow]:
        continued = {draft.earlier.id for draft in planned if draft.earlier}
        found = []
        for earlier in self.prior.rows:
            if earlier.id in continued:
                continue
            earlier = self._off_the_line(earlier) if earlier.stint else earlier
            if self._still_holds_anything(earlier):
                row = replace(earlier, stint=None, entries=days_off(self.period.days))
                found.append(PlannedRow(row, earlier))
            else:
                self._give_up_other_dates(earlier)
        return found

    def _still_holds_anything(self, earlier: Row) -> bool:
        entries = self._earlier_entries(earlier)
        worked = any(entry.plan != OFF for day, entry in entries.items() if day < self.first_day)
        typed = any(entry.edited or entry.note for entry in entries.values())
        return worked or typed or (earlier.by_hand and bool(entries))

    def _off_the_line(self, row: Row) -> Row:
        """What was typed for the line's days to come no longer applies, but a person's absences do."""
        entries = list(row.entries)
        for day, entry in self._earlier_entries(row).items():
            if day >= self.first_day and not (row.name and is_absence(entry.cell)):
                self._give_up(row, day, entry, OFF_THE_ROSTER)
                entries[day + self.days_later] = Entry()
        return row.with_entries(entries)

    def _give_up_other_dates(self, earlier: Row) -> None:
        for day, entry in enumerate(earlier.entries, -self.days_later):
            if not 0 <= day < self.period.days:
                self._give_up(earlier, day, entry, "the date is outside the period")

    def _in_tab_order(self, drafts: list[PlannedRow]) -> list[PlannedRow]:
        places = {row.id: place for place, row in enumerate(self.prior.rows)}
        return sorted(drafts, key=lambda draft: places[draft.earlier.id] if draft.earlier else len(places))

    def _numbered(self, drafts: list[PlannedRow]) -> list[PlannedRow]:
        """A new row never takes an ID that the schedule before had in use."""
        taken = {row.id.upper() for row in self.prior.rows} | {key.strip() for key in self.prior.history.days}
        unused = self.frame.unused_ids()
        found = []
        for draft in drafts:
            row = draft.row
            while not draft.earlier and row.id in taken:
                row = replace(row, id=next(unused))
            taken.add(row.id)
            found.append(replace(draft, row=row))
        return found

    def _with_past_plan(self, draft: PlannedRow) -> Row:
        recorded = range(max(0, -self.days_later), min(self.first_day, self.prior.period.days - self.days_later))
        if not recorded:
            return draft.row
        entries = list(draft.row.entries)
        earlier = self._earlier_entries(draft.earlier)
        for day in recorded:
            entries[day] = earlier.get(day, Entry())
        return draft.row.with_entries(entries)

    def _history(self, drafts: Sequence[PlannedRow]) -> History:
        history = self.frame.history
        if not history.days and not history.known:
            return self.frame.with_rows([draft.row for draft in drafts]).assumed_history()
        if history.known and not history.named:
            return history.rekeyed({draft.earlier.key: draft.row.key for draft in drafts if draft.earlier})
        return history

    def _finished(self, draft: PlannedRow, judge: Judge, bookings: Bookings) -> Row:
        row = draft.row
        if draft.joins_on is not None:
            row, notes = joined_legally(row, draft.joins_on, judge)
            self.notes += notes
        earlier = self._earlier_entries(draft.earlier)
        entries = []
        for day, entry in enumerate(row.entries):
            entries.append(self._kept(row, day, earlier.get(day, Entry()), entry.plan, bookings.on(row, day)))
        row = row.with_entries(entries)
        if draft.earlier:
            self._give_up_other_dates(draft.earlier)
            row = self._without_new_breaches(row, draft.earlier, judge)
        return row

    def _kept(self, row: Row, day: int, earlier: Entry, plan: str, booked: str) -> Entry:
        """A day's new plan and booking, with what was typed and noted there if it still fits."""
        untouched = Entry(plan=plan, cell=booked or plan, booked=booked, note=earlier.note)
        if not earlier.edited or earlier.cell == untouched.cell:
            return untouched
        replanned = plan != OFF and holiday_as_training(plan) != holiday_as_training(earlier.plan)
        if gives_way(earlier, booked):
            reason = f"{booked} is booked on the Leave sheet"
        elif replanned and parse_duty(earlier.cell):
            reason = f"now planned for {plan}"
        elif plan == OFF and _is_a_hold_over(earlier) and not self.frame.has_own_days:
            reason = "now a day off"
        elif replanned and row.by_hand and not earlier.cell:
            return untouched  # a row that was added by hand need not be filled in
        else:
            return untouched._replace(cell=earlier.cell)
        self._give_up(row, day, earlier._replace(note=""), reason)
        return untouched

    def _without_new_breaches(self, row: Row, earlier: Row, judge: Judge) -> Row:
        """Give up typed duties that were legal on the old line and are not on the new one."""
        days_to_come = range(self.first_day, self.period.days)
        typed = [day for day in days_to_come if row.entries[day].edited and is_duty(row.cells[day])]
        if not typed or row.plan == earlier.plan:
            return row
        allowed = len(Judge(self.prior, self.inputs.settings).duty_breaches(earlier))
        for day in typed:
            without = row.with_cells({day: row.entries[day].untouched})
            found = len(judge.duty_breaches(row))
            if found > allowed and len(judge.duty_breaches(without)) < found:
                self._give_up(row, day, row.entries[day]._replace(note=""), "it would break a rule on the new line")
                row = without
        return row


def _is_a_hold_over(entry: Entry) -> bool:
    """Typed over the very shift that was planned."""
    typed, planned = parse_duty(entry.cell), parse_duty(entry.plan)
    return typed is not None and planned is not None and typed.held(0) == planned.held(0)
