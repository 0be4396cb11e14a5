"""The working-time rules, a module each. The verifier, `check`, cover and the planners all ask these."""

from collections.abc import Iterable, Sequence

from ..settings import Settings
from ..timeline import Timeline, spells_of
from .days_off import MinDaysOff
from .hold_over import MaxHoldOver
from .max_days import MaxDaysInARow
from .min_days import MinDaysInARow
from .nights import MaxNightsInARow
from .rest import MinRest
from .rule import Breach, Rule
from .weekends import MaxWeekends
from .weekly_hours import MaxHoursAWeek

REST = MinRest()
DAYS_IN_A_ROW = MaxDaysInARow()
MIN_DAYS_IN_A_ROW = MinDaysInARow()
DAYS_OFF = MinDaysOff()
NIGHTS_IN_A_ROW = MaxNightsInARow()
HOURS_A_WEEK = MaxHoursAWeek()
WEEKENDS = MaxWeekends()
HOLD_OVER = MaxHoldOver()

RULES: tuple[Rule, ...] = (
    REST,
    DAYS_IN_A_ROW,
    MIN_DAYS_IN_A_ROW,
    DAYS_OFF,
    NIGHTS_IN_A_ROW,
    HOURS_A_WEEK,
    WEEKENDS,
    HOLD_OVER,
)
# The rules that hold whoever put a duty in a cell, and those that hold only for what is planned.
RULES_FOR_ANY_DUTY = tuple(rule for rule in RULES if not rule.binds_only_the_plan)
RULES_FOR_THE_PLAN = tuple(rule for rule in RULES if rule.binds_only_the_plan)


def in_force(settings: Settings, rules: Iterable[Rule] = RULES) -> dict[Rule, int]:
    """The rules that a site uses, each with its limit."""
    limits = {rule: rule.limit(settings) for rule in rules}
    return {rule: limit for rule, limit in limits.items() if limit is not None}


def reach(settings: Settings, rules: Iterable[Rule] = RULES) -> int:
    """How many days on either side of a duty these rules need to see."""
    return max((rule.reach(limit) for rule, limit in in_force(settings, rules).items()), default=0)


def breaches(timeline: Timeline, settings: Settings, rules: Iterable[Rule] = RULES) -> list[Breach]:
    """What breaks these rules, earliest first."""
    found: list[Breach] = []
    for rule, limit in in_force(settings, rules).items():
        found += rule.breaches(timeline, limit)
    return sorted(found)


def repeated(codes: Sequence[str], days: range) -> list[str]:
    """These days of a line that repeats for ever."""
    return [codes[day % len(codes)] for day in days]


def cycle_breaches(
    codes: Sequence[str], settings: Settings, first_weekday: int, rules: Sequence[Rule] = RULES
) -> list[Breach]:
    """What a line breaks when it repeats for ever. Its first day begins a pay week."""
    margin = reach(settings, rules)
    days = range(-margin, len(codes) + margin)
    spells = spells_of(repeated(codes, days), settings, days.start)
    timeline = Timeline(spells, first_weekday=first_weekday, pay_weekday=first_weekday)
    return [breach for breach in breaches(timeline, settings, rules) if breach.day >= 0 and breach.since < len(codes)]
