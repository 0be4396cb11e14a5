"""The conditions that make a slot covered, in a form in which a change of duty can be tried."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .coverage import Coverage
from .row import Row
from .skills import SkillSet

HEADS: SkillSet = 0


class Need(NamedTuple):
    """Enough people in a slot who have any of some skills, or with `HEADS` enough people at all."""

    slot: int
    skills: SkillSet


# By need, the people that a change adds.
Effect = Mapping[Need, int]


class Margins:
    """The people to spare for each need. A slot lacks as many people as its worst need does."""

    def __init__(self, coverage: Coverage) -> None:
        self._coverage = coverage
        self.by_slot = [{HEADS: spare} for spare in coverage.spare_heads]
        for slot, cover in enumerate(coverage.by_skill):
            self.by_slot[slot] |= cover.margins

    def spare(self, slot: int) -> int:
        """As `Coverage.spare`, with the changes that have been made."""
        return min(self.by_slot[slot].values())

    def effect(self, row: Row, gained: Iterable[int] = (), lost: Iterable[int] = ()) -> dict[Need, int]:
        """Of this person's coming on post in some slots, and going off in others."""
        return dict.fromkeys(self._needs(row, gained), 1) | dict.fromkeys(self._needs(row, lost), -1)

    def _needs(self, row: Row, slots: Iterable[int]) -> list[Need]:
        found = []
        for slot in slots:
            if slot < len(self.by_slot):
                held = self._coverage.skills_of(row, slot // self._coverage.grid.per_day)
                found += [Need(slot, skills) for skills in self.by_slot[slot] if skills == HEADS or skills & held]
        return found

    def would_help(self, row: Row, slot: int) -> bool:
        """Whether this person would fill a post that is empty in a slot."""
        return self._missing_after(self.effect(row, gained=[slot]), slot) < -self.spare(slot)

    def would_harm(self, effect: Effect) -> bool:
        """Whether a change would empty a post."""
        slots = {need.slot for need, people in effect.items() if people < 0}
        return any(self._missing_after(effect, slot) > max(0, -self.spare(slot)) for slot in slots)

    def _missing_after(self, effect: Effect, slot: int) -> int:
        margins = self.by_slot[slot].items()
        return max(0, *(-spare - effect.get(Need(slot, skills), 0) for skills, spare in margins))

    def make(self, effect: Effect) -> None:
        """Count a change as made."""
        for need, people in effect.items():
            self.by_slot[need.slot][need.skills] += people
