"""Who stands which post, from when to when."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .row import Row

# What Requirements asks for is at no named post.
GENERAL_DUTY, SPARE = "General duty", "Spare"


class Stand(NamedTuple):
    """A stretch at one post, on one relief route, or spare. Times count from the period's first midnight."""

    start: int
    end: int
    post: str
    skill: str = ""


# By the key of each row.
StandsByPerson = Mapping[str, Sequence[Stand]]


class Posting(NamedTuple):
    """One duty, from its start to its end."""

    row: Row
    day: int
    stands: tuple[Stand, ...]


@dataclass(frozen=True)
class PostPlan:
    """Of the duties that start in the period."""

    postings: tuple[Posting, ...]
    # One for each person who is missing.
    unmanned: tuple[Stand, ...]

    def by_person(self) -> StandsByPerson:
        """As a later plan needs it, to stay close to this one."""
        found: dict[str, list[Stand]] = defaultdict(list)
        for posting in self.postings:
            found[posting.row.key] += posting.stands
        return {key: tuple(stands) for key, stands in found.items()}
