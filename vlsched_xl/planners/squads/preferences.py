"""What people would rather not have on a line, in billable hours a cycle. The prices cost a roster next to nothing."""

from collections.abc import Sequence
from itertools import pairwise

from ...model.clock import DAY, SATURDAY, WEEK_DAYS
from ...model.period import CYCLE_DAYS, CYCLE_WEEKS
from .bands import DAY_OFF, TRAIN, Route
from .patterns import Pattern
from .spec import RosterSpec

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
    return any(step == TRAIN and spec.minimum.weekday(day) == 0 for day, step in enumerate(route))


def monday_share(spec: RosterSpec) -> float:
    """Steady squads fit together in few ways, and a price alone rarely finds one with Monday training."""
    is_open_on_monday = any(steps for day, steps in enumerate(spec.steps_on) if spec.minimum.weekday(day) == 0)
    return (
        spec.tuning.monday_share
        if spec.steady_share is not None and spec.settings.training_days and is_open_on_monday
        else 0.0
    )


def dislike_of_days(spec: RosterSpec, first_day: int, steps: Sequence[int]) -> float:
    """Of training away from Monday or amid nights, changing band between two days off, and guarding a closed site."""
    days = list(enumerate(steps, first_day))
    off_monday = sum(step == TRAIN and spec.minimum.weekday(day) > 0 for day, step in days)
    bands = [step for step in steps if step != TRAIN]
    changes = sum(one != other and DAY_OFF not in (one, other) for one, other in pairwise(bands))
    while_closed = sum((day % CYCLE_DAYS, step) in spec.closed_bands for day, step in days)
    price = _NOT_MONDAY * off_monday + _BAND_CHANGE * changes + _WHILE_CLOSED * while_closed
    if spec.steady_share is not None:
        before_training = ((day % CYCLE_DAYS, step) for (day, step), (_, then) in pairwise(days) if then == TRAIN)
        price += _TRAINING_AMID_NIGHTS * sum(
            step >= 0 and spec.bands[day, step].is_night for day, step in before_training
        )
    return price


def dislike_of_pattern(spec: RosterSpec, pattern: Pattern) -> float:
    """Of one more guard, of weeks that differ, and of weekends that need not be split."""
    price = _HEAD + _UNEVEN_WEEKS * pattern.uneven
    if pattern.part_time or len(pattern.days) > _MOST_DUTIES_FOR_WHOLE_WEEKENDS:
        return price
    saturday = (SATURDAY - spec.minimum.first_weekday) % WEEK_DAYS
    weekends = [{(saturday + week * WEEK_DAYS + day) % CYCLE_DAYS for day in range(2)} for week in range(CYCLE_WEEKS)]
    worked = [len(weekend & pattern.days) for weekend in weekends]
    return price + _SPLIT_WEEKEND * worked.count(1) + _NO_WEEKEND_OFF * all(worked)


def dislike_of_changes(spec: RosterSpec, route: Route) -> float:
    """Of not being steady, and of going back from nights to evenings or from evenings to days."""
    if spec.windows_of(route):
        return 0.0
    on_post = [(day, spec.bands[day, step].first_start) for day, step in enumerate(route) if step >= 0]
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
