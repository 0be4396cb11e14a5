"""Max weekends: of any four in a row, those with a duty that starts on Saturday or Sunday."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..clock import SATURDAY, WEEK_DAYS
from ..timeline import Timeline
from .rule import Breach, Rule

WEEKENDS_COUNTED = 4


def weekend_of(timeline: Timeline, day: int) -> int | None:
    """A number that the two days of a weekend share, and that goes up by one each week; None for other days."""
    if timeline.weekday(day) < SATURDAY:
        return None
    return (timeline.first_weekday + day) // WEEK_DAYS


def weekends_worked(timeline: Timeline) -> dict[int, list[int]]:
    """The days worked in each weekend that has any."""
    worked = defaultdict(list)
    for spell in timeline.spells:
        weekend = weekend_of(timeline, spell.day)
        if weekend is not None:
            worked[weekend].append(spell.day)
    return dict(worked)


class MaxWeekends(Rule):
    name = "weekends"
    setting = "max_weekends"
    by_days_alone = True

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        worked = weekends_worked(timeline)
        for weekend, days in worked.items():
            recent = [other for other in worked if 0 <= weekend - other < WEEKENDS_COUNTED]
            if len(recent) > limit:
                detail = f"{len(recent)} of {WEEKENDS_COUNTED} weekends in a row worked, over {limit}"
                yield Breach(days[-1], self.name, detail, worked[recent[0]][0], excess=len(recent) - limit)

    def reach(self, limit: int) -> int:
        return (WEEKENDS_COUNTED - 1) * WEEK_DAYS + 1

    def gentler(self, limit: int) -> Sequence[int]:
        return range(limit + 1, WEEKENDS_COUNTED + 1)
