"""A site's minimum, shifts and rules, in the terms of the engine that designs rings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from ...model.clock import DAY, HOUR, WEEK_DAYS
from ...model.codes import OFF, TRAINING, Duty
from ...model.contract import USUAL_FULL_TIME
from ...model.demand import Demand
from ...model.pay import Tariff
from ...model.period import CYCLE_WEEKS
from ...model.rotation import Codes
from ...model.rules.nights import is_night
from ...model.rules.rest import spare_rest
from ...model.settings import Settings
from ...model.shifts import Shift
from ...model.steadiness import SPREAD
from ...model.timeline import TRAINING_WEEKDAYS
from ...optimize.rotation.problem import Cell, Comforts, CoverRow, Pair, Problem, Ring, Rules, Span, Task
from ...optimize.stretches import stretches, undominated

# Four teams round the clock work 42 hours for a contract's 40, so that much is no cause to hire.
_LEEWAY = 1.05
# Of a change of shift, beside the prices of `Comforts`: on the next day, and across days off.
_SMALL_CHANGE, _FORWARD, _BACKWARD = 0.5, 1.5, 20.0
_BACKWARD_OVER_DAYS_OFF = 4.0
_NIGHT_AFTER_A_DAY = 3.0
_NOT_ON_MONDAY = 0.5
# For a billable hour of differential.
_DIFFERENTIAL = 1.0


@dataclass(frozen=True, kw_only=True)
class RingSpec:
    """`target` is a week from Monday."""

    target: Demand
    shifts: Sequence[Shift]
    settings: Settings
    pay_weekday: int
    # None for the fewest.
    weeks: int | None
    team_size: int = 1
    # People who are here already may work extra hours, where a force that is being sized would get more people.
    has_staff: bool = False

    @cached_property
    def _weekdays(self) -> dict[Duty, tuple[int, ...]]:
        """Nobody is put on a shift on a day when it meets no need."""
        found: dict[Duty, set[int]] = {}
        for shift in sorted(self.shifts):
            for day in shift.weekdays:
                if not self.target.is_closed(day * DAY + shift.start, day * DAY + shift.end):
                    found.setdefault(Duty(shift.start, shift.length), set()).add(day)
        return {duty: tuple(sorted(days)) for duty, days in found.items()}

    @cached_property
    def _duties(self) -> dict[int, Duty]:
        """By their tasks. Training is the last, if there is any."""
        duties, settings = list(self._weekdays), self.settings
        if settings.training_days:
            longest = max(duty.length for duty in duties)
            duties.append(Duty(settings.training_start, settings.training_length.beside(longest)))
        return dict(enumerate(duties, 1))

    def codes(self, ring: Ring) -> Codes:
        """As cells have them."""
        by_task = [OFF, *(duty.code for duty in self._weekdays), TRAINING]
        return tuple(by_task[task] for task in ring)

    def problem(self) -> Problem:
        """Hours and training are held on average over the ring."""
        settings = self.settings
        least = settings.period_minutes / CYCLE_WEEKS
        with_extra = (least or USUAL_FULL_TIME) + settings.max_extra_minutes * self.has_staff
        return Problem(
            rules=self._rules(),
            cover=self._cover(),
            weeks=self.weeks,
            minutes_a_week=Span(least, max(usual_minutes(settings), with_extra)),
            training_a_week=settings.training_days / CYCLE_WEEKS,
            comforts=self._comforts(),
        )

    def _rules(self) -> Rules:
        settings = self.settings
        tasks = [Task(run=Span(least=settings.min_days_off))]
        tasks += [Task(duty.length, weekdays=days, is_night=is_night(duty)) for duty, days in self._weekdays.items()]
        if settings.training_days:
            tasks.append(Task(self._duties[len(tasks)].length, Span(most=1), TRAINING_WEEKDAYS, is_training=True))
        return Rules(
            tasks=tuple(tasks),
            work=Span(settings.min_days_in_a_row, settings.max_days_in_a_row),
            barred=self._too_little_rest(days_later=1),
            barred_over_a_day_off=self._too_little_rest(days_later=2) if settings.min_days_off < 2 else frozenset(),
            most_nights=settings.max_nights_in_a_row,
            most_week_minutes=settings.max_week_minutes,
            pay_weekday=self.pay_weekday,
            most_weekends=settings.max_weekends,
        )

    def _too_little_rest(self, days_later: int) -> frozenset[Pair]:
        return frozenset(
            (first, second)
            for (first, earlier), (second, later) in product(self._duties.items(), repeat=2)
            if spare_rest(earlier.end, days_later * DAY + later.start, self.settings.min_rest) < 0
        )

    def _cells_on_post(self) -> list[Cell]:
        return [Cell(day, task) for task, days in enumerate(self._weekdays.values(), 1) for day in days]

    def _cover(self) -> tuple[CoverRow, ...]:
        cells = self._cells_on_post()
        spells = [(day * DAY + self._duties[task].start, day * DAY + self._duties[task].end) for day, task in cells]
        return tuple(
            CoverRow(frozenset(cells[index] for index in part.covering), Span(math.ceil(part.need / self.team_size)))
            for part in undominated(stretches(self.target, spells))
        )

    def _prices_of_differentials(self) -> dict[Cell, float]:
        tariff = Tariff(self.settings, first_weekday=0, days=WEEK_DAYS)
        prices = {}
        for cell in self._cells_on_post():
            duty, midnight = self._duties[cell.task], cell.weekday * DAY
            differential = tariff.regular(midnight + duty.start, midnight + duty.end) - duty.length / HOUR
            prices[cell] = round(_DIFFERENTIAL * differential, 2)
        return prices

    def _comforts(self) -> Comforts:
        cells = self._prices_of_differentials()
        shifts = dict(enumerate(self._weekdays, 1))
        pairs = [(first, second) for first, second in product(shifts, repeat=2) if first != second]
        change = {(first, second): _price_of_change(shifts[first], shifts[second]) for first, second in pairs}
        over_days_off = {pair: _BACKWARD_OVER_DAYS_OFF for pair in pairs if change[pair] == _BACKWARD}
        if self.settings.training_days:
            training = len(self._duties)
            cells |= {Cell(day, training): _NOT_ON_MONDAY for day in TRAINING_WEEKDAYS[1:]}
            for task, duty in shifts.items():
                change[task, training] = _price_of_change(duty, self._duties[training])
                change[training, task] = _NIGHT_AFTER_A_DAY * is_night(duty)
        return Comforts(
            change=change, change_over_days_off=over_days_off, cells=cells, overtime_after=self.settings.weekly_overtime
        )


def _price_of_change(earlier: Duty, later: Duty) -> float:
    """Forward is with the clock: from days to evenings, to nights, and to days again."""
    forward = (later.start - earlier.start) % DAY
    if min(forward, DAY - forward) <= SPREAD:
        return _SMALL_CHANGE
    return _FORWARD if forward <= DAY // 2 else _BACKWARD


def usual_minutes(settings: Settings) -> float:
    """The most a week, on average, that counts as no extra hours."""
    return (settings.period_minutes / CYCLE_WEEKS or USUAL_FULL_TIME) * _LEEWAY


def one_week(cycle: Demand) -> Demand:
    """From Monday. Where a cycle's two weeks differ, a ring's week must do for either."""
    from_monday = cycle.turned(-cycle.first_weekday % WEEK_DAYS)
    either = from_monday.at_least(from_monday.turned(WEEK_DAYS))
    return replace(either, people=either.people[: WEEK_DAYS * either.per_day])
