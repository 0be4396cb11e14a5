"""What any way of planning has to say about skills: where they are lacking, and which licences are about to end."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from ..model.clock import DAY, HOUR, LONGEST_MONTH, SHORTEST_MONTH, WEEK_DAYS, date_label, day_label, span
from ..model.coverage import Coverage, Shortage
from ..model.period import ONE_DAY
from ..model.schedule import Schedule
from ..model.spelling.wording import some_of

_MOST_TIMES_NAMED = 8


def ending_licences(schedule: Schedule) -> Iterator[str]:
    """Those that have ended, and those that end in this period or the next."""
    period = schedule.period
    ahead = LONGEST_MONTH if SHORTEST_MONTH <= period.days <= LONGEST_MONTH else period.days
    horizon = period.last + timedelta(ahead)
    ended: list[str] = []
    ending: list[str] = []
    for person in schedule.people.staff:
        for skill, last in person.licences:
            if not last or last > horizon:
                continue
            if person.service.overlaps(max(last + ONE_DAY, period.start), horizon + ONE_DAY):
                words = f"{person.name} ({skill} until {date_label(last)})"
                (ended if last < period.start else ending).append(words)
    if ending:
        yield f"Licences that expire in this period or the next, and then stop counting: {', '.join(ending)}."
    if ended:
        yield f"Licences that have expired, and do not count: {some_of(ended)}."


def more_needed(people: int, skill: str) -> str:
    """`2 more armed are needed`."""
    return f"{people} more {skill} {'is' if people == 1 else 'are'} needed"


def skill_gaps(coverage: Coverage, first_day: int, minute: int = 0) -> dict[str, list[Shortage]]:
    """By skill, those that last beyond this time."""
    found = defaultdict(list)
    for shortage in coverage.shortages():
        if shortage.skill and (shortage.day, shortage.end) > (first_day, minute):
            found[shortage.skill].append(shortage)
    return found


def when(coverage: Coverage, gaps: list[Shortage]) -> str:
    """Such as `Mon 1 Mar 22:00–06:00, Tue 2 Mar 06:00–14:00`."""
    stretches: list[range] = []
    for gap in gaps:
        start, end = gap.day * DAY + gap.start, gap.day * DAY + gap.end
        if stretches and stretches[-1].stop == start and end - stretches[-1].start < DAY:
            start = stretches.pop().start
        stretches.append(range(start, end))
    period = coverage.schedule.period
    times = [f"{day_label(period.on(one.start // DAY))} {span(one.start, one.stop)}" for one in stretches]
    return some_of(times, _MOST_TIMES_NAMED)


def weekly_hours(gaps: list[Shortage], days: int) -> int:
    """The hours on post that are lacking in a week, on average over so many days."""
    return math.ceil(sum((gap.end - gap.start) * gap.missing for gap in gaps) / HOUR * WEEK_DAYS / days)
