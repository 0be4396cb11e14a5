"""Max days in a row: the days worked without a day off, training included."""

from collections.abc import Iterator, Sequence

from ..clock import WEEK_DAYS
from ..timeline import Timeline
from .rule import Breach, Rule


class MaxDaysInARow(Rule):
    name = "days in a row"
    setting = "max_days_in_a_row"
    by_days_alone = True

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for run in timeline.runs:
            if len(run) > limit:
                detail = f"{len(run)} days in a row, over {limit}"
                yield Breach(run[-1], self.name, detail, run[0], excess=len(run) - limit)

    def reach(self, limit: int) -> int:
        return limit

    def gentler(self, limit: int) -> Sequence[int]:
        return range(limit + 1, WEEK_DAYS + 1)
