"""The column Skill of Posts and the column Skills of Staff, which must spell each skill alike."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ....model.demand import Post
from ....model.skills import ALL_OF, MOST_SKILLS, Licence, parts_of
from ....model.spelling.skills import ends_in, licences, misspelt, skills_asked
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted, some_of
from ...layout import POSTS, SKILL, SKILLS, STAFF
from ..log import Log
from ..table import Record, Table
from .shared import date_reader

_IF_THEY_ARE_TWO = "If they are two skills, add a word to the name of one."


class _Mention(NamedTuple):
    skill: str
    where: str


class SkillsReader:
    """Give it the posts first: Staff's skills are read only if a post asks for one."""

    def __init__(self, staff: Table, log: Log) -> None:
        self._log = log
        self._day = date_reader(ends_in(staff.values(SKILLS)))
        # By the key of each licence: its first mention on Posts, all those on Staff, and the keys in a cell with it.
        self._asked: dict[str, _Mention] = {}
        self._held: dict[str, list[_Mention]] = {}
        self._listed_with: dict[str, set[str]] = defaultdict(set)
        # Where each post's skill, which may join several licences, first comes.
        self._skills: dict[str, str] = {}

    def of_post(self, record: Record) -> str:
        """Empty where anyone may stand it."""
        where = record.where(SKILL)
        typed: list[str] = record.optional(SKILL, skills_asked, [])
        self._note_together(typed)
        parts = {self._asked.setdefault(name_key(part), _Mention(part, where)).skill for part in typed}
        skill = ALL_OF.join(sorted(parts, key=name_key))
        if skill:
            self._skills.setdefault(skill, where)
        return skill

    def of_person(self, record: Record) -> tuple[Licence, ...]:
        """The licences that a post asks for, spelt as on Posts."""
        if not self._asked:
            return ()
        found = []
        typed: list[Licence] = record.optional(SKILLS, lambda value: licences(value, self._day), [])
        self._note_together([licence.skill for licence in typed])
        for licence in typed:
            key = name_key(licence.skill)
            self._held.setdefault(key, []).append(_Mention(licence.skill, record.where(SKILLS)))
            if key in self._asked:
                found.append(licence._replace(skill=self._asked[key].skill))
        return tuple(found)

    def _note_together(self, skills: Collection[str]) -> None:
        for skill in skills:
            self._listed_with[name_key(skill)].update(map(name_key, skills))

    def _meant_for(self, skill: str, others: Iterable[str]) -> str | None:
        """Whoever lists diver beside driver has shown that they are two."""
        return misspelt(skill, [other for other in others if name_key(other) not in self._listed_with[name_key(skill)]])

    def cross_check(self, posts_in_period: list[Post]) -> None:
        """Call this last."""
        self._check_the_limit(posts_in_period)
        held = [mentions[0].skill for mentions in self._held.values()]
        nobodys = {key: asked for key, asked in self._asked.items() if key not in self._held}
        for skill, where in nobodys.values():
            if meant := self._meant_for(skill, held):
                first_held = self._held[name_key(meant)][0].where
                remedy = f'Did you mean "{meant}", as in {first_held}? Spell the two alike. {_IF_THEY_ARE_TWO}'
                self._log.fault(where, f"nobody on {STAFF} has the skill {quoted(skill)}", remedy)
            elif any(skill in parts_of(post.skill) for post in posts_in_period):
                self._log.notes.append(
                    f"{where}: nobody on {STAFF} has the skill {quoted(skill)}, so its posts are short. "
                    f"Type it in the column {SKILLS} there."
                )
        self._check_the_unasked([asked.skill for key, asked in self._asked.items() if key not in nobodys])

    def _check_the_unasked(self, agreed: list[str]) -> None:
        unasked = [mentions for key, mentions in self._held.items() if key not in self._asked]
        for mentions in unasked:
            skill = mentions[0].skill
            if remedy := self._remedy_for_unasked(skill, agreed):
                for mention in mentions:
                    self._log.fault(mention.where, f"no post has the skill {quoted(skill)}", remedy)
        if unasked:
            skills = some_of([mentions[0].skill for mentions in unasked])
            self._log.notes.append(f"No post asks for these skills, so they have no effect: {skills}.")

    def _remedy_for_unasked(self, skill: str, agreed: list[str]) -> str:
        """Empty unless it seems meant for one that a post asks for."""
        for asked in self._asked.values():
            if _is_among_the_words(asked.skill, skill):
                return f'Did you mean "{asked.skill}"? Put a comma between skills.'
        meant = self._meant_for(skill, agreed)
        return f'Did you mean "{meant}"? Spell the two alike. {_IF_THEY_ARE_TWO}' if meant else ""

    def _check_the_limit(self, posts_in_period: list[Post]) -> None:
        in_use = list(dict.fromkeys(post.skill for post in posts_in_period if post.skill))
        if len(in_use) > MOST_SKILLS:
            cause = f"{POSTS} has {len(in_use)} different skills ({some_of(in_use)}), and the limit is {MOST_SKILLS}"
            remedy = "Drop those that everyone has, give one name to those that go together, or split the site."
            self._log.fault(self._skills[in_use[MOST_SKILLS]], cause, remedy)


def _is_among_the_words(skill: str, typed: str) -> bool:
    """As in "armed/driver" and "armed and driver", which are lists with other separators than ours."""
    return name_key(skill) in map(name_key, re.split("[/&|]| and ", typed))
