"""A schedule as the planner sees it: which cells it may fill, with what, and what stands in the way."""

from collections.abc import Sequence
from functools import cached_property

from ...model.availability import clash_with
from ...model.clock import DAY, HOUR, WEEK_DAYS
from ...model.codes import OFF, TRAINING, Duty, is_absence, parse_duty
from ...model.contract import Contract
from ...model.demand import Demand
from ...model.ledger import Ledger
from ...model.period import DateSpan
from ...model.person import Leave, Person
from ...model.row import Entry, Row
from ...model.schedule import Schedule
from ...model.settings import Settings
from ...model.spelling.values import name_key
from ...model.timeline import TRAINING_WEEKDAYS

_LEAST_DAYS_AHEAD, _MOST_DAYS_AHEAD = 2, 3


class Site:
    """Days from `first_day` are planned, and a few after the period too, which are then thrown away."""

    def __init__(self, schedule: Schedule, settings: Settings, first_day: int, leave: Sequence[Leave]) -> None:
        self.schedule = schedule
        self.settings = settings
        self.period = schedule.period
        self.leave = leave
        self.first_day = first_day
        self.days = range(first_day, self._horizon())
        self.open_days = range(first_day, self.period.days)
        self.grid = schedule.minimum.total
        self.slots_to_plan = range(first_day * self.grid.per_day, self.period.days * self.grid.per_day)
        self.ledger = Ledger(schedule, settings)
        self.rows = self.ledger.rows
        self._contracts = {row.id: self.ledger.contract(row) for row in self.rows}
        self._free_days = {row.id: {day for day in self.days if self._is_free(row, day)} for row in self.rows}

    def _horizon(self) -> int:
        """Far enough to see who must rest after the period, and any shift that someone must work just after it."""
        days_ahead = min(max(self.settings.min_days_off, _LEAST_DAYS_AHEAD), _MOST_DAYS_AHEAD)
        requests = [request for person in self.schedule.people.staff for request in person.terms.requests]
        musts = [self.period.day_of(request.on) for request in requests if request.must and request.wish.is_for_a_shift]
        return max([self.period.days + days_ahead, *(day + 1 for day in musts)])

    def with_rows(self, changed: Sequence[Row]) -> "Site":
        """The same with these rows in the place of those that have their IDs."""
        by_id = {row.id: row for row in changed}
        schedule = self.schedule.with_rows([by_id.get(row.id, row) for row in self.schedule.rows])
        return Site(schedule, self.settings, self.first_day, self.leave)

    def person(self, row: Row) -> Person:
        return self.schedule.people.named(row.name)

    def contract(self, row: Row) -> Contract:
        return self._contracts[row.id]

    def is_free(self, row: Row, day: int) -> bool:
        """Whether the planner may fill this cell: it is not past, typed or booked, and its person works here."""
        return day in self._free_days[row.id]

    def free_days(self, row: Row) -> list[int]:
        """Those within the period."""
        return [day for day in self.open_days if self.is_free(row, day)]

    def _is_free(self, row: Row, day: int) -> bool:
        if self.period.on(day) not in self.person(row).service:
            return False
        if day >= self.period.days:
            return not self._has_leave_ahead(row, day)
        return not row.entries[day].edited and not row.entries[day].booked

    def _has_leave_ahead(self, row: Row, day: int) -> bool:
        booked = [*self._leave_ahead.get(row.key, ()), *self._leave_ahead.get(name_key(row.id), ())]
        return any(self.period.on(day) in dates for dates in booked)

    @cached_property
    def _leave_ahead(self) -> dict[str, list[DateSpan]]:
        found: dict[str, list[DateSpan]] = {}
        for leave in self.leave:
            if leave.last > self.period.last:
                key = name_key(self.schedule.people.current_name(leave.person))
                found.setdefault(key, []).append(DateSpan(leave.first, leave.last))
        return found

    def planned(self, row: Row, codes: dict[int, str]) -> Row:
        """The row with these codes issued on free days."""
        entries = list(row.entries)
        for day, code in codes.items():
            entries[day] = Entry(code, code, note=entries[day].note)
        return row.with_entries(entries)

    def cleared(self, row: Row) -> Row:
        """The row with nothing in its free cells."""
        return self.planned(row, dict.fromkeys(self.free_days(row), OFF))

    def minutes_needed(self, demand: Demand) -> int:
        """By a demand on this grid, from the period's first midnight to its last."""
        return sum(demand.people[: self.slots_to_plan.stop]) * demand.slot

    def minimum(self, slot: int) -> int:
        """Also after the period."""
        return self.grid.people[self._in_the_period(slot)]

    def skilled_posts(self, slot: int) -> tuple[int, ...]:
        """Also after the period."""
        return self.schedule.minimum.skilled_posts(self._in_the_period(slot))

    def _in_the_period(self, slot: int) -> int:
        """After it, each day is taken to be like the one a week before."""
        while slot >= self.slots_to_plan.stop:
            slot -= WEEK_DAYS * self.grid.per_day
        return slot

    def slots(self, day: int, duty: Duty) -> range:
        """Those that a duty covers."""
        return self.grid.slots(day * DAY + duty.start, day * DAY + duty.end)

    def slots_added(self, day: int, shorter: Duty, longer: Duty) -> range:
        """Those that only the longer of two hold-overs of a shift covers."""
        return range(self.slots(day, shorter).stop, self.slots(day, longer).stop)

    def shifts_on(self, day: int) -> list[Duty]:
        """Those of the scheme that run on a day."""
        shifts, weekday = self.schedule.roster.scheme.shifts, self.period.weekday(day)
        return sorted({Duty(shift.start, shift.length) for shift in shifts if weekday in shift.weekdays})

    @cached_property
    def duties(self) -> dict[int, list[Duty]]:
        """By day: the shifts that man any post, and the hold-overs without which a slot would be out of reach."""
        days = range(self.first_day - 1, self.days.stop + 1)
        reached = {slot for day in days for shift in self.shifts_on(day) for slot in self.slots(day, shift)}
        found: dict[int, list[Duty]] = {day: [] for day in self.days}
        for day in self.days:
            for shift in self.shifts_on(day):
                if any(map(self._is_needed, self.slots(day, shift))):
                    found[day].append(shift)
                for hold in range(HOUR, self.settings.max_hold * HOUR + 1, HOUR):
                    last_hour = set(self.slots(day, shift.held(hold))) - set(self.slots(day, shift.held(hold - HOUR)))
                    if any(map(self._is_needed, last_hour - reached)):
                        found[day].append(shift.held(hold))
        return found

    def _is_needed(self, slot: int) -> bool:
        # The morning after the period has a minimum of its own, which a post of one night can raise.
        return bool(self.minimum(slot) or any(self.grid.people[slot : slot + 1]))

    def duty_of(self, row: Row, code: str) -> Duty | None:
        """The times of a shift or a training day."""
        return Duty(self.settings.training_start, row.training) if code == TRAINING else parse_duty(code)

    def obstacle(self, row: Row, day: int, code: str) -> str:
        """Why this person cannot have this code on a free day, whatever their other days; empty if they can."""
        duty, contract = self.duty_of(row, code), self.contract(row)
        if not duty:
            return ""
        if clash := clash_with(contract.terms.unavailable, self.period.weekday(day), duty):
            return f"they are unavailable ({clash})"
        if duty.hold > contract.settings.max_hold * HOUR:
            return "it is over their Max hold-over"
        if code == TRAINING and self.period.weekday(day) not in TRAINING_WEEKDAYS:
            return "training is on weekdays"
        if duty.end > DAY and self._is_away_after(row, day, code):
            return "it would run into their leave"
        return ""

    def _is_away_after(self, row: Row, day: int, code: str) -> bool:
        if day + 1 >= self.period.days:
            return self._has_leave_ahead(row, day + 1)
        # A night that was issued stands, though sickness has since been typed on the day after it.
        morrow = row.entries[day + 1]
        return is_absence(morrow.cell) and (bool(morrow.booked) or row.plan[day] != code)
