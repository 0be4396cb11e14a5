"""Where someone goes from the days worked on an old line to a new one."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model import rules
from ...model.settings import Settings
from ...model.steadiness import changes_at
from ...model.timeline import Timeline, spells_of


@dataclass(frozen=True)
class Seam:
    # The first day of the cycle that is worked on the new line.
    day: int
    settings: Settings
    first_weekday: int

    def is_legal(self, old: Sequence[str], new: Sequence[str], chosen: Sequence[rules.Rule] = rules.RULES) -> bool:
        """Whether the new line, which is legal by itself, keeps these rules after the old one."""
        reach = rules.reach(self.settings, chosen) + 1
        before = rules.repeated(old, range(self.day - reach, self.day))
        after = rules.repeated(new, range(self.day, self.day + reach))
        if self.settings.steady_share is not None and changes_at(before, after):
            return False
        spells = spells_of(before + after, self.settings, first_day=self.day - reach)
        timeline = Timeline(spells, first_weekday=self.first_weekday, pay_weekday=self.first_weekday)
        # A run that ends on the eve is cut short by the new line too.
        return all(breach.day < self.day - 1 for breach in rules.breaches(timeline, self.settings, chosen))
