"""The engine's numbered tasks, and the codes that they stand for."""

from functools import cache
from typing import NamedTuple

from ...model.clock import DAY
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
        day_off = Task()
        return day_off, *(Task(work.minutes, work.is_night) for work in self.work.values())

    def number(self, row: Row, day: int, code: str) -> int:
        """Anything but a shift or training is a day off."""
        if duty := parse_duty(code):
            return self._numbers[self._shift(day, duty)]
        duty = self.site.duty_of(row, code)
        return self._numbers[Work(code, duty)] if duty else DAY_OFF

    def before(self, row: Row) -> Line:
        """The numbers of `days_before`."""
        return tuple(self.number(row, self.site.first_day - 1, as_planned(entry)) for entry in self.days_before(row))

    def code(self, number: int) -> str:
        return OFF if number == DAY_OFF else self.work[number].code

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
