"""Max nights in a row: night shifts on consecutive days."""

from collections.abc import Iterator, Sequence

from ..clock import DAY, HOUR, WEEK_DAYS, runs
from ..codes import Duty
from ..timeline import Timeline
from .rule import Breach, Rule

NIGHT_FROM, NIGHT_UNTIL = 23 * HOUR, DAY + 6 * HOUR
LEAST_AT_NIGHT = 3 * HOUR


def is_night(duty: Duty) -> bool:
    """A shift with three hours or more between 23:00 and 06:00. A hold-over does not make one."""
    end = duty.start + duty.length
    tonight = min(end, NIGHT_UNTIL) - max(duty.start, NIGHT_FROM)
    this_morning = min(end, NIGHT_UNTIL - DAY) - duty.start
    return max(tonight, this_morning) >= LEAST_AT_NIGHT


def nights_worked(timeline: Timeline) -> set[int]:
    """The days on which a night shift starts."""
    return {spell.day for spell in timeline.spells if spell.on_post and is_night(spell.duty)}


class MaxNightsInARow(Rule):
    name = "nights in a row"
    setting = "max_nights_in_a_row"

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for run in runs(nights_worked(timeline)):
            if len(run) > limit:
                detail = f"{len(run)} nights in a row, over {limit}"
                yield Breach(run[-1], self.name, detail, run[0], excess=len(run) - limit)

    def reach(self, limit: int) -> int:
        return limit

    def gentler(self, limit: int) -> Sequence[int]:
        return range(limit + 1, WEEK_DAYS)
