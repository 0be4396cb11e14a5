"""The column Skill of Posts and the column Skills of Staff, which must spell each skill alike."""

import re

from ....model.demand import Post
from ....model.skills import ALL_OF, MOST_SKILLS, Licence, parts_of
from ....model.spelling import name_key, quoted, some_of
from ....model.spelling.skills import ends_in, licences, misspelt, skills_asked
from ...layout import POSTS, SKILL, SKILLS, STAFF
from ..log import Log
from ..table import Record, Table
from .shared import date_reader


class SkillsReader:
    """Give it the posts first: Staff's skills are read only if a post asks for one."""

    def __init__(self, staff: Table, log: Log) -> None:
        self._log = log
        self._day = date_reader(ends_in(staff.values(SKILLS)))
        # By its key, each licence that is asked for: as it was first spelt, and where.
        self._asked: dict[str, tuple[str, str]] = {}
        self._held: dict[str, list[tuple[str, str]]] = {}
        self._skills: dict[str, str] = {}

    def of_post(self, record: Record) -> str:
        """Empty where anyone may stand it."""
        where = record.where(SKILL)
        typed: list[str] = record.optional(SKILL, skills_asked, [])
        parts = {self._asked.setdefault(name_key(part), (part, where))[0] for part in typed}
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
        for licence in typed:
            key = name_key(licence.skill)
            self._held.setdefault(key, []).append((licence.skill, record.where(SKILLS)))
            if key in self._asked:
                found.append(licence._replace(skill=self._asked[key][0]))
        return tuple(found)

    def cross_check(self, posts_in_period: list[Post]) -> None:
        """Call this last."""
        self._check_the_limit(posts_in_period)
        held = [cases[0][0] for cases in self._held.values()]
        nobodys = {key: asked for key, asked in self._asked.items() if key not in self._held}
        for skill, where in nobodys.values():
            if meant := misspelt(skill, held):
                first_held = self._held[name_key(meant)][0][1]
                remedy = f'Did you mean "{meant}", as in {first_held}? Spell the two alike.'
                self._log.fault(where, f"nobody on {STAFF} has the skill {quoted(skill)}", remedy)
            elif any(skill in parts_of(post.skill) for post in posts_in_period):
                self._log.notes.append(
                    f"{where}: nobody on {STAFF} has the skill {quoted(skill)}, so its posts are short. "
                    f"Type it in the column {SKILLS} there."
                )
        self._check_the_unasked([skill for key, (skill, _) in self._asked.items() if key not in nobodys])

    def _check_the_unasked(self, agreed: list[str]) -> None:
        unasked = []
        for cases in (cases for key, cases in self._held.items() if key not in self._asked):
            skill = cases[0][0]
            in_a_list = (one for one, _ in self._asked.values() if _is_among_the_words(one, skill))
            meant = misspelt(skill, agreed) or next(in_a_list, None)
            remedy = f'Did you mean "{meant}"? Put a comma between skills, and leave out any that only looks like it.'
            for _, where in cases if meant else ():
                self._log.fault(where, f"no post has the skill {quoted(skill)}", remedy)
            unasked.append(skill)
        if unasked:
            self._log.notes.append(f"No post asks for these skills, so they have no effect: {some_of(unasked)}.")

    def _check_the_limit(self, posts_in_period: list[Post]) -> None:
        in_use = list(dict.fromkeys(post.skill for post in posts_in_period if post.skill))
        if len(in_use) > MOST_SKILLS:
            cause = f"{POSTS} has {len(in_use)} different skills ({some_of(in_use)}), and the limit is {MOST_SKILLS}"
            remedy = "Drop those that everyone has, give one name to those that go together, or split the site."
            self._log.fault(self._skills[in_use[MOST_SKILLS]], cause, remedy)


def _is_among_the_words(skill: str, typed: str) -> bool:
    """As in "armed/driver" and "armed and driver", which are lists with other separators than ours."""
    return name_key(skill) in map(name_key, re.split("[/&|]| and ", typed))
