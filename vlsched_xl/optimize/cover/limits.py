"""The working-time rules as constraints, since changes that are legal alone may clash.

Each form here is keyed by its rule. A rule without one is still kept, as the result is checked against
all of them, but the cover that is found may then be dearer or less complete than it need be.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import pulp

from ...model import rules
from ...model.judge import Judge
from ...model.rules.nights import is_night, nights_worked
from ...model.rules.rest import spare_rest_overnight
from ...model.rules.weekends import WEEKENDS_COUNTED, weekend_of, weekends_worked
from ...model.rules.weekly_hours import spare_minutes, spells_by_week
from ...model.timeline import Timeline
from ..solver import sum_of, total
from .options import Option

# Each option with the variable that is 1 if it is made.
Choices = dict[Option, pulp.LpVariable]


@dataclass(frozen=True)
class _Person:
    problem: pulp.LpProblem
    name: str
    # The days as they stand.
    timeline: Timeline
    by_day: dict[int, Choices]


def keep_the_rules(problem: pulp.LpProblem, name: str, choices: Choices, judge: Judge) -> None:
    """Add the constraints on one person's choices."""
    by_day: dict[int, Choices] = defaultdict(dict)
    for option, variable in choices.items():
        by_day[option.day][option] = variable
    row = next(iter(choices)).row
    person = _Person(problem, name, judge.timeline(row), dict(by_day))
    if math.isfinite(spare := judge.spare_minutes(row)):
        added = [term for terms in _minutes_added(person).values() for term in terms]
        problem += total(added) <= max(spare, 0), f"{name}_extra_hours"
    for day, today in person.by_day.items():
        problem += sum_of(today.values()) <= 1, f"{name}_one_change_on_day_{day}"
    for rule, limit in rules.in_force(judge.settings_for(row), FORMS).items():
        for number, constraint in enumerate(FORMS[rule](person, limit)):
            problem += constraint, f"{name}_{rule.setting}_{number}"


def _rest(person: _Person, limit: int) -> Iterator[pulp.LpConstraint]:
    for day, today in person.by_day.items():
        tomorrow = person.by_day.get(day + 1, {})
        for end in sorted({option.duty.end for option in today}):
            late = [made for option, made in today.items() if option.duty.end >= end]
            early = [
                made for option, made in tomorrow.items() if spare_rest_overnight(end, option.duty.start, limit) < 0
            ]
            if early:
                yield sum_of(late + early) <= 1


def _no_run_longer(
    person: _Person, limit: int, taken: Collection[int], counts: Callable[[Option], bool]
) -> Iterator[pulp.LpConstraint]:
    """In any `limit` + 1 days, one that is not `taken` yet stays free."""
    for first in range(min(person.by_day) - limit, max(person.by_day) + 1):
        free = [day for day in range(first, first + limit + 1) if day not in taken]
        filling = [[made for option, made in person.by_day.get(day, {}).items() if counts(option)] for day in free]
        if free and all(filling):
            yield sum_of(made for on_one_day in filling for made in on_one_day) <= len(free) - 1


def _days_in_a_row(person: _Person, limit: int) -> Iterator[pulp.LpConstraint]:
    worked = {spell.day for spell in person.timeline.spells}
    return _no_run_longer(person, limit, taken=worked, counts=lambda option: True)


def _nights_in_a_row(person: _Person, limit: int) -> Iterator[pulp.LpConstraint]:
    nights = nights_worked(person.timeline)
    return _no_run_longer(person, limit, taken=nights, counts=lambda option: is_night(option.duty))


def _minutes_added(person: _Person) -> dict[int, list[tuple[pulp.LpVariable, int]]]:
    """By pay week, what each option adds."""
    timeline = person.timeline
    minutes_now = {spell.day: spell.minutes for spell in timeline.spells}
    added = defaultdict(list)
    for day, today in person.by_day.items():
        for option, made in today.items():
            minutes = option.duty.end - option.duty.start
            added[timeline.pay_week(day)].append((made, minutes - minutes_now.get(day, 0)))
    return added


def _hours_a_week(person: _Person, limit: int) -> Iterator[pulp.LpConstraint]:
    weeks = spells_by_week(person.timeline)
    for week, terms in _minutes_added(person).items():
        yield total(terms) <= max(0, spare_minutes(weeks.get(week, []), limit))


def _weekends(person: _Person, limit: int) -> Iterator[pulp.LpConstraint]:
    worked = weekends_worked(person.timeline)
    newly_worked: dict[int, pulp.LpVariable] = {}
    for day, today in person.by_day.items():
        weekend = weekend_of(person.timeline, day)
        if weekend is not None and weekend not in worked:
            if weekend not in newly_worked:
                newly_worked[weekend] = person.problem.add_variable(f"{person.name}_weekend_{weekend}", 0, 1)
            yield sum_of(today.values()) <= newly_worked[weekend]
    for last in sorted({weekend + later for weekend in newly_worked for later in range(WEEKENDS_COUNTED)}):
        counted = range(last - WEEKENDS_COUNTED + 1, last + 1)
        room = limit - sum(weekend in worked for weekend in counted)
        yield sum_of(newly_worked[weekend] for weekend in counted if weekend in newly_worked) <= max(0, room)


# A hold-over is judged option by option, and the two minimums do not bind cover.
FORMS: dict[rules.Rule, Callable[[_Person, int], Iterator[pulp.LpConstraint]]] = {
    rules.REST: _rest,
    rules.DAYS_IN_A_ROW: _days_in_a_row,
    rules.NIGHTS_IN_A_ROW: _nights_in_a_row,
    rules.HOURS_A_WEEK: _hours_a_week,
    rules.WEEKENDS: _weekends,
}
