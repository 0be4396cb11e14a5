"""How hard a change of duty is on the person. It decides between changes that cost the same."""

from itertools import pairwise

from ...model.clock import HOUR
from ...model.timeline import Timeline

# In billable hours, so few that a difference in pay comes first.
_PER_HOUR_THAT_THE_START_MOVES = 0.004
_PER_HOUR_OF_REST_LACKING = 0.002
_PER_LONE_DAY_OFF = 0.03
# What is left between standard shifts that start at the same time of day.
_AMPLE_REST = 16 * HOUR


def hardship(before: Timeline, after: Timeline, day: int) -> float:
    """Of a change on this day, between one person's days without it and with it."""
    new_lone_days = max(0, _lone_days_off(after) - _lone_days_off(before))
    return (
        _PER_HOUR_THAT_THE_START_MOVES * _hours_moved(before, after, day)
        + _PER_HOUR_OF_REST_LACKING * _hours_of_rest_lacking(after, day)
        + _PER_LONE_DAY_OFF * new_lone_days
    )


def _hours_moved(before: Timeline, after: Timeline, day: int) -> float:
    """None for a call-in."""
    starts = [spell.start for spell in (*before.spells, *after.spells) if spell.day == day]
    return (max(starts) - min(starts)) / HOUR


def _hours_of_rest_lacking(timeline: Timeline, day: int) -> float:
    """Before the day's duty and after it."""
    pairs = pairwise(timeline.spells)
    rests = [later.start - earlier.end for earlier, later in pairs if day in (earlier.day, later.day)]
    return sum(max(0, _AMPLE_REST - rest) for rest in rests) / HOUR


def _lone_days_off(timeline: Timeline) -> int:
    return sum(later.start - earlier.stop == 1 for earlier, later in pairwise(timeline.runs))
