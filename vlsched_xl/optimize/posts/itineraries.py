"""Duties without their people's names, and what is done in them."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...model.breaks import is_a_route
from ...model.clock import DAY
from ...model.post_plan import SPARE, Stand

# Going straight from one post to another is worse than coming from being spare, or going back to it.
_TO_ANOTHER_POST, _TO_OR_FROM_SPARE = 3, 2

Stands = tuple[Stand, ...]


class Presence(NamedTuple):
    """Someone's time on duty."""

    day: int
    start: int
    end: int
    # The skills that they have on that day, and after its midnight.
    skills: tuple[str, ...]
    skills_later: tuple[str, ...]

    def has(self, skill: str, minute: int) -> bool:
        """Whether they may stand a post with this skill in this minute."""
        return not skill or skill in (self.skills if minute < (self.day + 1) * DAY else self.skills_later)

    def can_do(self, stands: Iterable[Stand]) -> bool:
        """Licences only ever end, so the last minute tells."""
        return all(self.has(stand.skill, stand.end - 1) for stand in stands)


# Whether the breaks of the post with this name are timed for another shift than this one.
OutOfTurn = Callable[[str, Presence], bool]


class Itinerary(NamedTuple):
    presence: Presence
    # From its start to its end, with no gap.
    stands: Stands


def joined(stands: Iterable[Stand]) -> Stands:
    """With neighbours at the same post made one."""
    found: list[Stand] = []
    for stand in stands:
        if found and (found[-1].end, found[-1].post, found[-1].skill) == (stand.start, stand.post, stand.skill):
            found[-1] = found[-1]._replace(end=stand.end)
        elif stand.start < stand.end:
            found.append(stand)
    return tuple(found)


def between(stands: Sequence[Stand], start: int, end: int) -> list[Stand]:
    """Their parts that lie between two times."""
    touching = (stand for stand in stands if stand.start < end and start < stand.end)
    return [Stand(max(stand.start, start), min(stand.end, end), stand.post, stand.skill) for stand in touching]


def unrest(stands: Sequence[Stand]) -> int:
    """The changes of post, weighted. A relief guard who waits for the first break has not changed post."""
    found = 0
    for one, other in pairwise(stand.post for stand in stands):
        if SPARE not in (one, other):
            found += _TO_ANOTHER_POST
        elif not is_a_route(one) and not is_a_route(other):
            found += _TO_OR_FROM_SPARE
    return found
