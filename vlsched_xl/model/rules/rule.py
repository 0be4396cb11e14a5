"""What every working-time rule has."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..settings import DECLARED, Settings
from ..timeline import Timeline


class Breach(NamedTuple):
    """A broken rule. The duties at fault lie from the day `since` to `day`, on which it is reported."""

    day: int
    rule: str
    detail: str
    since: int
    # How far the limit is passed, in its own unit.
    excess: float = 0


class Rule(ABC):
    # As `check` reports it.
    name: str
    # The field of `Settings` that holds its limit.
    setting: str
    # True where call-ins and absences cannot break it.
    binds_only_the_plan = False
    # True where the days worked decide it, whatever the shifts are.
    by_days_alone = False

    def limit(self, settings: Settings) -> int | None:
        """None where the site does not use the rule."""
        limit: int | None = getattr(settings, self.setting)
        return limit

    @abstractmethod
    def breaches(self, timeline: Timeline, limit: int) -> Iterator[Breach]:
        """The one statement of what breaks the rule."""

    @abstractmethod
    def reach(self, limit: int) -> int:
        """How many days before or after a duty can decide whether it breaks the rule."""

    def gentler(self, limit: int) -> Sequence[int]:
        """Limits to try, nearest first, where a planner finds no roster."""
        return ()

    def typed(self, limit: int) -> str:
        """A limit as it is typed on the Settings sheet."""
        return str(limit)

    @property
    def title(self) -> str:
        """Its name on the Settings sheet."""
        return DECLARED[self.setting].name
