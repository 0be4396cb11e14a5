"""Put a ring's days in a better order, by annealing. Every weekday keeps its cells, so the cover stays as it is."""

import math
from random import Random

import numpy as np
from numpy.typing import NDArray

from ...model.clock import HOUR, SATURDAY, SUNDAY, WEEK_DAYS, longest_cyclic_run
from ..deadline import Deadline
from .problem import DAY_OFF, Problem, Ring, weeks_in
from .walks import Pricer

# Beside the prices of `Comforts`. Unevenness is the sum of squares by which stretches of weeks differ from the mean.
_A_WEEKEND_LOST = 1_000.0
_UNEVEN_WEEKENDS, _UNEVEN_NIGHTS, _UNEVEN_TRAINING, _UNEVEN_HOURS = 6.0, 0.1, 2.0, 0.004
_AN_HOUR_OF_OVERTIME = 0.25
_STRETCHES = (2, 3, 4, 6, 9, 13)
_HOTTEST, _COOLEST = 4.0, 0.2
_TRIES_FOR_A_WEEK, _MOST_TRIES = 1_500, 40_000
_LONGEST_SWAP = 10


def _weekends_worked(ring: Ring) -> list[bool]:
    return [any(ring[saturday : saturday + 2]) for saturday in range(SATURDAY, len(ring), WEEK_DAYS)]


def weekends_off(ring: Ring) -> int:
    """Those with no duty on either day."""
    return _weekends_worked(ring).count(False)


def most_weekends_in_a_row(ring: Ring) -> int:
    """That are worked."""
    return longest_cyclic_run(_weekends_worked(ring))


class _Unevenness:
    """The price of what only the order of the weeks decides."""

    def __init__(self, problem: Problem, weeks: int) -> None:
        assert problem.comforts
        tasks = problem.rules.tasks
        self._pay_weekday = problem.rules.pay_weekday
        self._overtime_after = (problem.comforts.overtime_after or math.inf) / HOUR
        # By task: its hours, nights and training days.
        self._amounts = np.array([(task.minutes / HOUR, task.is_night, task.is_training) for task in tasks], float)
        self._weights = np.array([_UNEVEN_HOURS, _UNEVEN_NIGHTS, _UNEVEN_TRAINING, _UNEVEN_WEEKENDS])
        # How many of the stretches hold both of two weeks, with long stretches counting for less.
        apart = (np.arange(weeks)[:, None] - np.arange(weeks)) % weeks
        self._together: NDArray[np.float64] = np.zeros((weeks, weeks))
        for length in (length for length in _STRETCHES if length < weeks):
            within = (apart < length).astype(float)
            self._together += within @ within.T / length

    def price(self, ring: Ring) -> float:
        days = np.frombuffer(ring, np.uint8)
        pay_weeks = np.frombuffer(ring[self._pay_weekday :] + ring[: self._pay_weekday], np.uint8)
        by_week = self._amounts[pay_weeks].reshape(weeks_in(ring), WEEK_DAYS, -1).sum(axis=1)
        weekends = (days[SATURDAY::WEEK_DAYS] | days[SUNDAY::WEEK_DAYS]) != DAY_OFF
        amounts = np.column_stack([by_week, weekends])
        from_the_mean = amounts - amounts.sum(axis=0) / len(amounts)
        unevenness = (self._together @ from_the_mean * from_the_mean).sum(axis=0) @ self._weights
        overtime = np.maximum(by_week[:, 0] - self._overtime_after, 0).sum()
        return float(unevenness + _AN_HOUR_OF_OVERTIME * overtime + _A_WEEKEND_LOST * weekends.sum())


def evenly_spread(ring: Ring, problem: Problem, pricer: Pricer, deadline: Deadline) -> Ring:
    """With its weekends off, nights, training and hours as far apart as the rules and the comforts allow."""
    weeks, dice = weeks_in(ring), Random(0)
    if weeks < 2:
        return ring
    unevenness = _Unevenness(problem, weeks)

    def price(option: Ring) -> float:
        discomfort = pricer.price(option)
        return math.inf if discomfort is None else discomfort + unevenness.price(option)

    best = ring
    least = now = price(ring)
    tries = min(_TRIES_FOR_A_WEEK * weeks, _MOST_TRIES)
    for attempt in range(tries):
        if deadline.passed:
            break
        option = _changed(ring, dice)
        if option == ring:
            continue
        heat = _HOTTEST * (_COOLEST / _HOTTEST) ** (attempt / tries)
        tolerated_rise = -heat * math.log(1 - dice.random())
        if (then := price(option)) < now + tolerated_rise:
            ring, now = option, then
            if now < least:
                best, least = ring, now
    return best


def _changed(ring: Ring, dice: Random) -> Ring:
    """Two stretches that begin on the same weekday trade places. The ring is also turned by some weeks."""
    weeks = weeks_in(ring)
    turn, weekday = dice.randrange(weeks) * WEEK_DAYS, dice.randrange(WEEK_DAYS)
    days = ring[turn + weekday :] + ring[: turn + weekday]
    second = dice.randrange(1, weeks) * WEEK_DAYS
    if dice.random() < 0.5:
        end = dice.randrange(second, len(ring), WEEK_DAYS) + WEEK_DAYS
        days = days[second:end] + days[:second] + days[end:]
    else:
        length = min(dice.randint(1, _LONGEST_SWAP), second, len(ring) - second)
        days = days[second : second + length] + days[length:second] + days[:length] + days[second + length :]
    monday = len(ring) - weekday
    return days[monday:] + days[:monday]
