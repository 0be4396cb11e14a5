"""What a rotation comes to over its whole cycle: for the people who work it, and for the payroll."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

from .clock import HOUR, MONDAY, SATURDAY, WEEK_DAYS, longest_cyclic_run
from .codes import OFF, parse_duty
from .pay import Earned, Tariff
from .rotation import Codes, Rotation
from .rules.nights import is_night
from .settings import Settings
from .shifts import Scheme
from .timeline import training_minutes


@dataclass(frozen=True, kw_only=True)
class Figures:
    people: int
    # Hours a week, for all of them together: billable, and of overtime.
    weekly_cost: float
    overtime: float
    # One person's hours a week: on average, and in the lightest and the heaviest pay week.
    hours: float
    fewest_hours: float
    most_hours: float
    # The share of weekends on which no duty starts, and the most that are worked in a row; None for all.
    weekends_off: float
    weekends_in_a_row: int | None
    nights_in_a_row: int


@dataclass(frozen=True, kw_only=True)
class PatternChoice:
    """A row of the Advice. A pattern that does not fit has a `problem` and no figures."""

    name: str
    sequence: str = ""
    shifts: str = ""
    figures: Figures | None = None
    breaks: tuple[str, ...] = ()
    problem: str = ""


def figures_of(
    rotation: Rotation, sizes: Mapping[str, int], scheme: Scheme, settings: Settings, pay_weekday: int
) -> Figures:
    """`sizes` are by the teams' names. Holidays and changes of the clocks are left out."""
    pay_weeks, from_monday = _people_by_line(rotation, sizes, pay_weekday), _people_by_line(rotation, sizes, MONDAY)
    tariff, people = Tariff(settings, pay_weekday, days=WEEK_DAYS), pay_weeks.total()
    weeks: list[list[Earned]] = []
    weights: list[int] = []
    for codes, size in pay_weeks.items():
        for week in _weeks(codes):
            weeks.append(tariff.earnings(week, scheme, training_minutes(codes, settings)))
            weights.append(size)
    hours = [sum(day.spell.minutes for day in week) / HOUR for week in weeks]
    costs = [sum(day.cost for day in week) for week in weeks]
    overtime = [sum(day.overtime for day in week) for week in weeks]
    weekends = [_weekends_worked(codes) for codes in from_monday]
    return Figures(
        people=people,
        weekly_cost=people * fmean(costs, weights),
        overtime=people * fmean(overtime, weights),
        hours=fmean(hours, weights),
        fewest_hours=min(hours),
        most_hours=max(hours),
        weekends_off=1 - fmean(map(fmean, weekends), list(from_monday.values())),
        weekends_in_a_row=None if any(map(all, weekends)) else max(map(longest_cyclic_run, weekends)),
        nights_in_a_row=max(map(_nights_in_a_row, from_monday)),
    )


def _people_by_line(rotation: Rotation, sizes: Mapping[str, int], first_weekday: int) -> Counter[Codes]:
    found: Counter[Codes] = Counter()
    for team in rotation.teams:
        if size := sizes.get(team.name):
            found[rotation.weeks_of(team, first_weekday)] += size
    return found


def _weeks(codes: Codes) -> list[Codes]:
    return [codes[first : first + WEEK_DAYS] for first in range(0, len(codes), WEEK_DAYS)]


def _weekends_worked(from_monday: Codes) -> list[bool]:
    return [set(week[SATURDAY:]) != {OFF} for week in _weeks(from_monday)]


def _nights_in_a_row(codes: Codes) -> int:
    return longest_cyclic_run([duty is not None and is_night(duty) for duty in map(parse_duty, codes)])
