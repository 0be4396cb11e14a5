"""What a post asks of whoever stands it, and what a person is licensed for."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from .spelling.values import name_key

# The live formulas test every combination of the skills in use, so each one more doubles their work.
MOST_SKILLS = 6
# Joins the parts of a skill that takes several licences at once.
ALL_OF = " + "

# Some of a site's skills, as a bit for each.
SkillSet = int
NO_SKILLS: SkillSet = 0


class Licence(NamedTuple):
    skill: str
    # The last date on which it counts.
    until: date | None = None

    def counts_on(self, on: date) -> bool:
        """A night that runs past its last date is licensed only until midnight."""
        return self.until is None or on <= self.until


def parts_of(skill: str) -> list[str]:
    """The licences that it takes."""
    return skill.split(ALL_OF) if skill else []


def is_qualified(licences: Iterable[Licence], skill: str, on: date) -> bool:
    """Whether these licences allow someone to stand a post with this skill."""
    valid = {name_key(licence.skill) for licence in licences if licence.counts_on(on)}
    return valid.issuperset(map(name_key, parts_of(skill)))


def skill_set(licences: Sequence[Licence], skills: Sequence[str], on: date) -> SkillSet:
    """Those of a site's skills that someone has on a date."""
    return sum(1 << place for place, skill in enumerate(skills) if is_qualified(licences, skill, on))


def places_in(chosen: SkillSet) -> list[int]:
    """Where its skills stand among the site's."""
    return [place for place in range(chosen.bit_length()) if chosen >> place & 1]


def combinations_of(chosen: SkillSet) -> list[SkillSet]:
    """Every set of one or more of these skills."""
    return [some for some in range(1, chosen + 1) if some & chosen == some]
