"""The posts as places for one person each."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cached_property

from ...model.breaks import is_a_route
from ...model.clock import DAY
from ...model.minimum import Minimum
from ...model.post_plan import GENERAL_DUTY


class Rank(IntEnum):
    """Where people are too few, the seats are filled in this order."""

    SKILLED = auto()
    ON_A_SKILLED_ROUTE = auto()
    NAMED = auto()
    ON_A_ROUTE = auto()
    GENERAL = auto()


@dataclass(frozen=True, eq=False)
class Seat:
    """It is open without a break, for days on end at a post that never closes."""

    post: str
    skill: str
    start: int
    end: int

    @cached_property
    def is_on_a_route(self) -> bool:
        return is_a_route(self.post)

    @cached_property
    def rank(self) -> Rank:
        if self.is_on_a_route:
            return Rank.ON_A_SKILLED_ROUTE if self.skill else Rank.ON_A_ROUTE
        if self.skill:
            return Rank.SKILLED
        return Rank.GENERAL if self.post == GENERAL_DUTY else Rank.NAMED


def seats_of(minimum: Minimum) -> list[Seat]:
    """From the period's first midnight on."""
    changes: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)
    for opening in minimum.openings:
        midnight = opening.day * DAY
        at_the_post = changes[opening.post or GENERAL_DUTY, opening.skill]
        at_the_post[max(midnight + opening.start, 0)] += opening.guards
        at_the_post[max(midnight + opening.end, 0)] -= opening.guards
    required = minimum.required
    for slot, people in enumerate(required.people):
        changes[GENERAL_DUTY, ""][slot * required.slot] += people
        changes[GENERAL_DUTY, ""][(slot + 1) * required.slot] -= people
    return [Seat(post, skill, start, end) for (post, skill), own in changes.items() for start, end in _spans(own)]


def _spans(changes: Counter[int]) -> Iterator[tuple[int, int]]:
    """The seat that opened last closes first."""
    opened: list[int] = []
    for time, people in sorted(changes.items()):
        opened += [time] * people
        for _ in range(-people):
            yield opened.pop(), time
