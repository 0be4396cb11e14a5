"""Min rest: the hours from the end of one duty to the start of the next."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..clock import DAY, HOUR, hours
from ..timeline import Timeline
from .rule import Breach, Rule


def spare_rest(end: int, next_start: int, limit: int) -> int:
    """Minutes of rest beyond the least allowed; negative where there is too little."""
    return next_start - end - limit


def spare_rest_overnight(end: int, start_next_day: int, limit: int) -> int:
    """Like `spare_rest`, with each time counted from the midnight of its own day."""
    return spare_rest(end, DAY + start_next_day, limit)


class MinRest(Rule):
    name = "rest"
    setting = "min_rest"

    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        for earlier, later in pairwise(timeline.spells):
            if spare_rest(earlier.end, later.start, limit) < 0:
                rest = max(later.start - earlier.end, 0)
                detail = f"{hours(rest)} h of rest, under {hours(limit)}"
                yield Breach(later.day, self.name, detail, earlier.day, excess=limit - rest)

    def reach(self, limit: int) -> int:
        return 2  # a long night can run well into the day off that follows it

    def gentler(self, limit: int) -> Sequence[int]:
        return [rest * HOUR for rest in (16, 14, 12, 10, 8) if rest * HOUR < limit]

    def typed(self, limit: int) -> str:
        return hours(limit)
