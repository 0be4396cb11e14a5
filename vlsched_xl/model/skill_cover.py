"""Whether the people present can stand all the skilled posts at once.

They can just if every combination of skills has as many people with any of them as it has posts (Hall's condition).
The most that any combination lacks is the number of posts that stay empty.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from .skills import SkillSet, combinations_of, places_in


class Tightest(NamedTuple):
    """The combination with the least to spare, and of those the smallest. If it is short, any of its skills helps."""

    spare: int
    skills: SkillSet


@dataclass(frozen=True)
class SkillCover:
    """Of one slot."""

    # By the place of their skill.
    posts: tuple[int, ...]
    # How many people have each set of skills.
    people: frozenset[tuple[SkillSet, int]]

    @cached_property
    def asked(self) -> SkillSet:
        """The skills that have a post now."""
        return sum(1 << place for place, posts in enumerate(self.posts) if posts)

    def needed(self, skills: SkillSet) -> int:
        """The posts that have one of these skills."""
        return sum(self.posts[place] for place in places_in(skills))

    def present(self, skills: SkillSet) -> int:
        """The people who have any of them."""
        return sum(people for held, people in self.people if held & skills)

    @cached_property
    def margins(self) -> dict[SkillSet, int]:
        """People less posts, for each combination of the skills that are asked."""
        return {skills: self.present(skills) - self.needed(skills) for skills in combinations_of(self.asked)}

    @cached_property
    def tightest(self) -> Tightest | None:
        """None where no post asks for a skill."""
        return min((Tightest(spare, skills) for skills, spare in self.margins.items()), default=None)

    def empty_posts(self) -> Iterator[tuple[int, int]]:
        """By the place of their skill. Where one person could stand either of two, the later skill goes without."""
        empty_so_far = 0
        for place in places_in(self.asked):
            up_to_here = self.asked & ((2 << place) - 1)
            empty = max(0, *(-self.margins[skills] for skills in combinations_of(up_to_here)))
            if empty > empty_so_far:
                yield place, empty - empty_so_far
            empty_so_far = empty


def skill_cover(posts: tuple[int, ...], people: Counter[SkillSet]) -> SkillCover:
    """Slots that are alike share one, so that its sums are worked out once."""
    return _shared(SkillCover(posts, frozenset(people.items())))


@lru_cache(maxsize=4096)
def _shared(cover: SkillCover) -> SkillCover:
    return cover
