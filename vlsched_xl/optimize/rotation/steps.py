"""One person's days as a walk from state to state. A state holds all that the rules and the prices remember."""

import math
from typing import NamedTuple

from ...model.clock import SATURDAY, SUNDAY, WEEK_DAYS
from ...model.rules.weekends import WEEKENDS_COUNTED
from .problem import DAY_OFF, Cell, Comforts, Rules


class State(NamedTuple):
    """Between two days."""

    # Of the day to come.
    weekday: int
    # What the day before was, and how many in a row of that task, of work and of nights.
    task: int = DAY_OFF
    run: int = 0
    work: int = 0
    nights: int = 0
    # Through days off, the last task worked.
    last_worked: int = DAY_OFF
    week_minutes: int = 0
    # Which of the latest weekends were worked, and how many in a row.
    weekends: tuple[bool, ...] = (False,) * (WEEKENDS_COUNTED - 1)
    weekends_in_a_row: int = 0


class Steps:
    """With no `comforts` every step is free. `roughly` leaves out the prices that need a longer memory."""

    def __init__(self, rules: Rules, comforts: Comforts | None = None, roughly: bool = False) -> None:
        self.rules = rules
        self.comforts = comforts
        self._remembers = comforts is not None and not roughly
        self._longest_counted = [self._longest_run_that_matters(task) for task in range(len(rules.tasks))]

    def _longest_run_that_matters(self, task: int) -> int:
        limits = [limit for limit in self.rules.tasks[task].run if math.isfinite(limit)]
        welcome = self.comforts.welcome_days_off if self.comforts and self._remembers and task == DAY_OFF else 0
        return int(max(2, welcome, *limits))

    def rested(self) -> list[State]:
        """On each weekday, the state of someone who is just free to work again."""
        days_off = int(max(1, self.rules.tasks[DAY_OFF].run.least))
        return [State(weekday, run=days_off) for weekday in range(WEEK_DAYS)]

    def after(self, state: State, task: int) -> State | None:
        """None where a rule forbids the task."""
        if not self._may_follow(state, task):
            return None
        rules, new = self.rules, self._counted_on(state, task)
        if new.work > rules.work.most or _is_over(new.nights, rules.most_nights):
            return None
        if _is_over(new.week_minutes, rules.most_week_minutes):
            return None
        if new.week_minutes and new.weekday == rules.pay_weekday:
            new = new._replace(week_minutes=0)
        return self._with_weekend(new, works_the_weekend(state, task)) if state.weekday == SUNDAY else new

    def _counted_on(self, state: State, task: int) -> State:
        """What no rule or price asks for stays at 0, which keeps the states few."""
        rules, today = self.rules, self.rules.tasks[task]
        counts_nights = rules.most_nights is not None or self.comforts is not None
        last_worked = state.last_worked if state.task == DAY_OFF else state.task
        return State(
            weekday=(state.weekday + 1) % WEEK_DAYS,
            task=task,
            run=min(state.run + 1, self._longest_counted[task]) if task == state.task else 1,
            work=state.work + 1 if task != DAY_OFF else 0,
            nights=state.nights + 1 if today.is_night and counts_nights else 0,
            last_worked=last_worked if task == DAY_OFF else DAY_OFF,
            week_minutes=state.week_minutes + today.minutes if rules.most_week_minutes is not None else 0,
            weekends=state.weekends,
            weekends_in_a_row=state.weekends_in_a_row,
        )

    def _may_follow(self, state: State, task: int) -> bool:
        rules, run = self.rules, self.rules.tasks[state.task].run
        if state.weekday not in rules.tasks[task].weekdays or (state.task, task) in rules.barred:
            return False
        if task == state.task:
            return state.run < run.most
        if state.run < run.least:
            return False
        if task == DAY_OFF:
            return state.work >= rules.work.least
        return state.run > 1 or (state.last_worked, task) not in rules.barred_over_a_day_off

    def _with_weekend(self, state: State, is_worked: bool) -> State | None:
        rules = self.rules
        if rules.most_weekends is not None:
            if sum(state.weekends) + is_worked > rules.most_weekends:
                return None
            state = state._replace(weekends=(*state.weekends[1:], is_worked))
        if rules.most_weekends_in_a_row is not None:
            state = state._replace(weekends_in_a_row=state.weekends_in_a_row + 1 if is_worked else 0)
        return None if _is_over(state.weekends_in_a_row, rules.most_weekends_in_a_row) else state

    def price(self, state: State, task: int) -> float:
        """Of a step that is allowed."""
        if not (comforts := self.comforts):
            return 0.0
        today, yesterday = self.rules.tasks[task], self.rules.tasks[state.task]
        price = comforts.cells.get(Cell(state.weekday, task), 0.0) + comforts.change.get((state.task, task), 0.0)
        if today.is_night:
            price += comforts.too_long * max(0, state.nights + 1 - comforts.welcome_nights)
        if not self._remembers:
            return price
        if task != state.task and state.task != DAY_OFF and state.run == 1 and not yesterday.is_training:
            price += comforts.lone_shift
        if task == DAY_OFF:
            return self._with_a_day_off(price, state, comforts)
        price += comforts.change_over_days_off.get((state.last_worked, task), 0.0)
        if (state.work + 1) * today.minutes > comforts.welcome_minutes:
            price += comforts.too_long
        return price

    def _with_a_day_off(self, price: float, state: State, comforts: Comforts) -> float:
        if state.work == 1:
            price += comforts.lone_day
        if state.task == DAY_OFF and state.run >= comforts.welcome_days_off:
            price += comforts.too_long
        if state.weekday == SATURDAY and self.rules.tasks[state.task].is_night:
            price += comforts.night_before_a_weekend
        return price


def works_the_weekend(state: State, task: int) -> bool:
    """True on the Sunday of a weekend with a duty on either day."""
    return state.weekday == SUNDAY and (state.task != DAY_OFF or task != DAY_OFF)


def _is_over(count: int, most: int | None) -> bool:
    return most is not None and count > most
