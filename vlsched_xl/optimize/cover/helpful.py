"""The duties that would reach a gap, and which of them someone could take in place of their own day."""

from collections.abc import Iterator
from functools import cache

from ...model.clock import DAY, HOUR
from ...model.codes import OFF, TRAINING, Duty, is_absence, parse_duty
from ...model.coverage import Coverage
from ...model.row import Row


class HelpfulDuties:
    """Those on some days that reach the `short` slots. The rules are not asked here.

    `max_hold` is the hours of the longest hold-over that anyone may work.
    """

    def __init__(self, coverage: Coverage, short: set[int], days: range, max_hold: int) -> None:
        self._schedule = coverage.schedule
        self._grid = coverage.grid
        self._holds = range(0, max_hold * HOUR + 1, HOUR)
        self._days = days
        self._short = short
        self._by_day = {day: self._duties(day) for day in self._days}
        self._instead_of = cache(self._duties_instead_of)

    def changes(self, row: Row) -> Iterator[tuple[int, Duty]]:
        """Each day with each duty that this person could work instead."""
        in_service = self._schedule.days_in_service(row)
        for day in self._days:
            if day not in in_service:
                continue
            away_next_day = any(map(is_absence, row.cells[day + 1 : day + 2]))
            for duty in self._other_duties(row, day):
                if not (away_next_day and duty.end > DAY):
                    yield day, duty

    def _other_duties(self, row: Row, day: int) -> list[Duty]:
        code = row.cells[day]
        if now := parse_duty(code):
            return self._instead_of(now, day)
        if code == TRAINING:
            return [duty for duty in self._by_day[day] if duty.length >= row.training]
        is_free = code == OFF and self._by_day[day] and not self._amid_absence(row, day)
        return self._by_day[day] if is_free else []

    def _duties_instead_of(self, now: Duty, day: int) -> list[Duty]:
        """Those that are no shorter, and reach a gap that it does not."""
        held_longer = [now.held(hold) for hold in range(now.hold + HOUR, self._holds.stop, HOUR)]
        reached = self._gaps_reached(day, now)
        candidates = dict.fromkeys([*held_longer, *self._by_day[day]])
        return [duty for duty in candidates if duty.length >= now.length and self._gaps_reached(day, duty) - reached]

    def _gaps_reached(self, day: int, duty: Duty) -> set[int]:
        return self._short.intersection(self._grid.slots(day * DAY + duty.start, day * DAY + duty.end))

    def _duties(self, day: int) -> list[Duty]:
        """The day's shifts that reach a gap; and for a gap that none reaches, a shift at its start."""
        duties = self._scheme_duties(day)
        out_of_reach = self._out_of_reach(day)
        if out_of_reach:
            # One that the site works on other days may fit better than a standard one.
            duties += [Duty(shift.start, shift.length) for shift in self._schedule.roster.scheme.shifts]
        while out_of_reach:
            extra = Duty(min(out_of_reach) % self._grid.per_day * self._grid.slot)
            # With a hold-over, someone who comes early can still stay to the end of their own shift.
            duties += [extra.held(hold) for hold in self._holds]
            out_of_reach -= self._gaps_reached(day, extra)
        return [duty for duty in dict.fromkeys(duties) if self._gaps_reached(day, duty)]

    def _scheme_duties(self, day: int) -> list[Duty]:
        weekday = self._schedule.period.weekday(day)
        shifts = [shift for shift in self._schedule.roster.scheme.shifts if weekday in shift.weekdays]
        return [Duty(shift.start, shift.length, hold) for shift in shifts for hold in self._holds]

    def _out_of_reach(self, day: int) -> set[int]:
        """The day's gaps that none of its shifts reaches, nor one of its eve unless that is past."""
        slots = {slot for slot in self._short if slot // self._grid.per_day == day}
        for earlier in range(max(self._days.start, day - 1), day + 1):
            for duty in self._scheme_duties(earlier):
                slots -= self._gaps_reached(earlier, duty)
        return slots

    def _amid_absence(self, row: Row, day: int) -> bool:
        """Days off that touch sickness or leave, also of the period before, are no time to be called in."""
        before = [*(entry.cell for entry in self._schedule.history.of(row)), *row.cells[:day]]
        earlier = next((code for code in reversed(before) if code != OFF), OFF)
        later = next((code for code in row.cells[day:] if code != OFF), OFF)
        return is_absence(earlier) or is_absence(later)
