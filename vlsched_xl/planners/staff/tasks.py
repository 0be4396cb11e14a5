"""The engine's numbered tasks, and the codes that they stand for."""

from functools import cache
from typing import NamedTuple

from ...model.clock import DAY, runs
from ...model.codes import OFF, TRAINING, Duty, parse_duty
from ...model.judge import as_planned
from ...model.row import Entry, Row
from ...model.rules.nights import is_night
from ...model.rules.rest import spare_rest
from ...optimize.rostering.problem import DAY_OFF, Line, Task
from .site import Site


class Work(NamedTuple):
    code: str
    duty: Duty
    # After the period, where it counts towards nobody's hours.
    ahead: bool = False

    @property
    def minutes(self) -> int:
        return 0 if self.ahead else self.duty.length + self.duty.hold

    @property
    def is_night(self) -> bool:
        return self.code != TRAINING and is_night(self.duty)


class Tasks:
    """It numbers whatever is worked in the schedule or its history, or could be."""

    def __init__(self, site: Site) -> None:
        self.site = site
        found = {self._shift(day, duty) for day, duties in site.duties.items() for duty in duties}
        for row in site.rows:
            codes = {TRAINING, *map(as_planned, {*self.days_before(row), *row.entries})}
            found |= {Work(code, duty) for code in codes if (duty := site.duty_of(row, code))}
        self.work = dict(enumerate(sorted(found), DAY_OFF + 1))
        self._numbers = {work: number for number, work in self.work.items()}
        self.barred = cache(self._barred)
        self.closed_days = set(site.schedule.minimum.closed_days)
        # A day off for a closed post. The engine takes it for work of no length, so that it parts no run of days.
        self.closed = len(self.work) + 1
        self.count = self.closed + bool(self.closed_days)

    def days_before(self, row: Row) -> tuple[Entry, ...]:
        """What is known of the person's days up to the first that is planned."""
        history = self.site.schedule.history
        earlier = history.of(row)
        if not history.known and set(earlier) <= {Entry()}:
            earlier = ()
        return (*earlier, *row.entries[: self.site.first_day])

    def _shift(self, day: int, duty: Duty) -> Work:
        return Work(duty.code, duty, ahead=day >= self.site.period.days)

    def for_the_engine(self) -> tuple[Task, ...]:
        day_off, closed = Task(), [Task()] if self.closed_days else []
        return day_off, *(Task(work.minutes, work.is_night) for work in self.work.values()), *closed

    def number(self, row: Row, day: int, code: str) -> int:
        """Anything but a shift or training is a day off."""
        if duty := parse_duty(code):
            return self._numbers[self._shift(day, duty)]
        duty = self.site.duty_of(row, code)
        return self._numbers[Work(code, duty)] if duty else DAY_OFF

    def before(self, row: Row) -> Line:
        """The numbers of `days_before`."""
        return tuple(self.number(row, self.site.first_day - 1, as_planned(entry)) for entry in self.days_before(row))

    def with_closed_days(self, line: Line, first_day: int, least_off: int) -> Line:
        """A break that is too short, or may yet be, is marked as the closure that it is."""
        found = list(line)
        for run in runs(place for place, task in enumerate(line) if task == DAY_OFF):
            if run.start and len(run) < least_off and {first_day + place for place in run} <= self.closed_days:
                found[run.start : run.stop] = [self.closed] * len(run)
        return tuple(found)

    def code(self, number: int) -> str:
        return self.work[number].code if number in self.work else OFF

    def shifts_on(self, day: int) -> dict[int, Duty]:
        """By number, those that could be worked on a day."""
        ahead = day >= self.site.period.days
        return {
            number: work.duty for number, work in self.work.items() if work.ahead == ahead and work.code != TRAINING
        }

    def _barred(self, min_rest: int, days_later: int) -> frozenset[tuple[int, int]]:
        return frozenset(
            (one, other)
            for one, first in self.work.items()
            for other, second in self.work.items()
            if spare_rest(first.duty.end, days_later * DAY + second.duty.start, min_rest) < 0
        )
