"""What people would rather not have on a line, in billable hours a cycle. The prices cost a roster next to nothing."""

from collections.abc import Sequence
from itertools import pairwise

from ...model.clock import DAY
from ...model.period import CYCLE_DAYS
from .bands import DAY_OFF, TRAIN, Route, band_days
from .patterns import Pattern, weekends_of
from .spec import RosterSpec

_MONDAY = 0

_NOT_MONDAY = 1.0
_BAND_CHANGE = 0.05
_TRAINING_AMID_NIGHTS = 3.0
_WHILE_CLOSED = 1.5
_UNEVEN_WEEKS = 2.0
_HEAD = 0.05
# For lines of long shifts, which have the days off to keep weekends whole.
_SPLIT_WEEKEND, _NO_WEEKEND_OFF = 1.2, 1.0
_MOST_DUTIES_FOR_WHOLE_WEEKENDS = 7
CHANGING = 0.2
# Shared among the days off before the earlier start, so that it falls where they are most.
_BACKWARD_CHANGE = 0.3


def trains_on_monday(spec: RosterSpec, route: Route) -> bool:
    """The study wants as many as possible to."""
    return any(step == TRAIN and spec.minimum.weekday(day) == _MONDAY for day, step in enumerate(route))


def monday_share(spec: RosterSpec) -> float:
    """Steady squads fit together in few ways, and a price alone rarely finds one with Monday training."""
    if spec.steady_share is None or not spec.settings.training_days:
        return 0.0
    is_open_on_monday = any(_MONDAY in shift.weekdays for shift in spec.scheme.shifts)
    return spec.tuning.monday_share if is_open_on_monday else 0.0


def dislike_of_days(spec: RosterSpec, first_day: int, steps: Sequence[int]) -> float:
    """Of training away from Monday or amid nights, changing band between two days off, and guarding a closed site."""
    days = list(enumerate(steps, first_day))
    off_monday = sum(step == TRAIN and spec.minimum.weekday(day) != _MONDAY for day, step in days)
    bands = [step for step in steps if step != TRAIN]
    changes = sum(one != other and DAY_OFF not in (one, other) for one, other in pairwise(bands))
    while_closed = sum((day % CYCLE_DAYS, step) in spec.closed_bands for day, step in days)
    price = _NOT_MONDAY * off_monday + _BAND_CHANGE * changes + _WHILE_CLOSED * while_closed
    if spec.steady_share is not None:
        price += _TRAINING_AMID_NIGHTS * _nights_before_training(spec, first_day, steps)
    return price


def _nights_before_training(spec: RosterSpec, first_day: int, steps: Sequence[int]) -> int:
    return sum(
        spec.bands[day % CYCLE_DAYS, today].is_night
        for day, (today, tomorrow) in enumerate(pairwise(steps), first_day)
        if today >= 0 and tomorrow == TRAIN
    )


def dislike_of_pattern(spec: RosterSpec, pattern: Pattern) -> float:
    """Of one more guard, of weeks that differ, and of weekends that need not be split."""
    price = _HEAD + _UNEVEN_WEEKS * pattern.uneven
    if pattern.part_time or len(pattern.days) > _MOST_DUTIES_FOR_WHOLE_WEEKENDS:
        return price
    worked = [len(weekend & pattern.days) for weekend in weekends_of(spec.minimum.first_weekday)]
    return price + _SPLIT_WEEKEND * worked.count(1) + _NO_WEEKEND_OFF * all(worked)


def dislike_of_changes(spec: RosterSpec, route: Route) -> float:
    """Of not being steady, and of going back from nights to evenings or from evenings to days."""
    if spec.is_steady(route):
        return 0.0
    on_post = [(day, spec.bands[day, band].first_start) for day, band in band_days(route)]
    price = CHANGING
    for (day, start), (next_day, next_start) in pairwise([*on_post, on_post[0]]):
        days_off = (next_day - day) % CYCLE_DAYS - 1
        if days_off > 0 and (next_start - start) % DAY > DAY / 2:
            price += _BACKWARD_CHANGE / days_off
    return price


def dislike_of_route(spec: RosterSpec, route: Route) -> float:
    """All of them."""
    pattern = spec.pattern_of(route)
    return dislike_of_days(spec, 0, route) + dislike_of_pattern(spec, pattern) + dislike_of_changes(spec, route)
