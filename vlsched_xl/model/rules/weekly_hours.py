"""Max hours a week: the hours worked in a pay week, hold-overs and training included."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..clock import HOUR, WEEK_DAYS, hours
from ..timeline import Spell, Timeline
from .rule import Breach, Rule


def spells_by_week(timeline: Timeline) -> dict[int, list[Spell]]:
    """A duty belongs wholly to the pay week in which it starts."""
    weeks = defaultdict(list)
    for spell in timeline.spells:
        weeks[timeline.pay_week(spell.day)].append(spell)
    return weeks


def spare_minutes(week: Sequence[Spell], limit: int) -> int:
    """What a week's duties leave of the limit; negative where they are over it."""
    return limit - sum(spell.minutes for spell in week)


class MaxHoursAWeek(Rule):
    name = "hours a week"
    setting = "max_week_minutes"

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for week in spells_by_week(timeline).values():
            spare = spare_minutes(week, limit)
            if spare < 0:
                detail = f"{hours(limit - spare)} hours in a pay week, over {hours(limit)}"
                yield Breach(week[-1].day, self.name, detail, week[0].day, excess=-spare)

    def reach(self, limit: int) -> int:
        return WEEK_DAYS - 1

    def gentler(self, limit: int) -> Sequence[int]:
        return [most * HOUR for most in (40, 44, 48, 50, 60) if most * HOUR > limit]

    def typed(self, limit: int) -> str:
        return hours(limit)
