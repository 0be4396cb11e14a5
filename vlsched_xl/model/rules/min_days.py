"""Min days in a row: the shortest run of working days that is planned."""

from collections.abc import Iterator, Sequence

from ..period import CYCLE_DAYS
from ..spelling.wording import counted
from ..timeline import Timeline
from .rule import Breach, Rule


class MinDaysInARow(Rule):
    name = "min days in a row"
    setting = "min_days_in_a_row"
    binds_only_the_plan = True
    by_days_alone = True

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        # The first and last runs may go on out of sight, or be cut short by joining or leaving.
        for run in timeline.runs[1:-1]:
            if len(run) < limit and {run.start - 1, run.stop}.isdisjoint(timeline.closed_days):
                detail = f"{counted(len(run), 'day')} in a row, under {limit}"
                yield Breach(run[-1], self.name, detail, run[0], excess=limit - len(run))

    def reach(self, limit: int) -> int:
        # Far enough to see the run on either side, beyond the longest time off that a line has.
        return 0 if limit == 1 else limit + CYCLE_DAYS

    def gentler(self, limit: int) -> Sequence[int]:
        return range(limit - 1, 0, -1)
