"""What a rotation comes to over its whole cycle: for the people who work it, and for the payroll."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

from .clock import HOUR, SATURDAY, WEEK_DAYS, longest_cyclic_run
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
    pay_weeks: Counter[Codes] = Counter()
    from_monday: Counter[Codes] = Counter()
    for team in (team for team in rotation.teams if sizes.get(team.name)):
        pay_weeks[rotation.weeks_of(team, pay_weekday)] += sizes[team.name]
        from_monday[rotation.weeks_of(team, 0)] += sizes[team.name]
    tariff, people = Tariff(settings, pay_weekday, days=WEEK_DAYS), pay_weeks.total()
    weeks: list[list[Earned]] = []
    weights: list[int] = []
    for codes, size in pay_weeks.items():
        weeks += [tariff.earnings(week, scheme, training_minutes(codes, settings)) for week in _weeks(codes)]
        weights += [size] * (len(codes) // WEEK_DAYS)
    hours = [sum(day.spell.minutes for day in week) / HOUR for week in weeks]
    worked = {codes: [set(week[SATURDAY:]) != {OFF} for week in _weeks(codes)] for codes in from_monday}
    return Figures(
        people=people,
        weekly_cost=people * fmean([sum(day.cost for day in week) for week in weeks], weights),
        overtime=people * fmean([sum(day.overtime for day in week) for week in weeks], weights),
        hours=fmean(hours, weights),
        fewest_hours=min(hours),
        most_hours=max(hours),
        weekends_off=1 - fmean(map(fmean, worked.values()), list(from_monday.values())),
        weekends_in_a_row=None if any(map(all, worked.values())) else max(map(longest_cyclic_run, worked.values())),
        nights_in_a_row=max(longest_cyclic_run(list(map(_is_a_night, codes))) for codes in from_monday),
    )


def _weeks(codes: Codes) -> list[Codes]:
    return [codes[first : first + WEEK_DAYS] for first in range(0, len(codes), WEEK_DAYS)]


def _is_a_night(code: str) -> bool:
    duty = parse_duty(code)
    return duty is not None and is_night(duty)
