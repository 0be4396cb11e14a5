"""Min days off: the shortest run of days off that is planned."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..spelling.wording import counted
from ..timeline import Timeline
from .rule import Breach, Rule


class MinDaysOff(Rule):
    name = "days off"
    setting = "min_days_off"
    binds_only_the_plan = True
    by_days_alone = True

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for earlier, later in pairwise(timeline.runs):
            days_off = later.start - earlier.stop
            if days_off < limit and not set(range(earlier.stop, later.start)) <= set(timeline.closed_days):
                detail = f"back after {counted(days_off, 'day')} off, under {limit}"
                yield Breach(later.start, self.name, detail, earlier[-1], excess=limit - days_off)

    def reach(self, limit: int) -> int:
        return limit

    def gentler(self, limit: int) -> Sequence[int]:
        return range(limit - 1, 0, -1)
